"""A plan as a supplier may see it: what to run and how it is judged, with nothing of the field or the design.

It is built up from what is known to be shared, and not by taking out what is known to be private. So a key, a step or a
figure that is added later stays private until someone says otherwise.
"""

import functools
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from datetime import date
from typing import Any, Self

from bogey.core.context import KeyPath
from bogey.core.decision_rule import DecisionRule
from bogey.core.inputs import Input
from bogey.core.kind import Description, TestPlan
from bogey.core.phases import Applied
from bogey.core.plan import Plan
from bogey.core.steps import Derivation
from bogey.planning.citations import cited_names, prose_of
from bogey.wording import Amount, Text
from bogey_schema.diagnostics import Diagnostic, InvalidInput
from bogey_schema.model import Model, keys_of
from bogey_schema.spec import Spec

_JSON_KEYS = (
    *("type", "unit", "samples", "lots", "allowed_failures", "min_failures", "test_length", "required_load"),
    *("inspections", "phases", "repeat", "cycle_minutes", "vibration", "shock"),
    *("rig_hours", "calendar_days", "batches", "hold_seconds", "length_tolerance"),
)
_VIEW_KEYS = ("cycle", "inspections", "starts_inspected", "stops", "hold", "until", "length_range")
_VALUES = re.compile(
    r"samples|lots|spares|allowed_failures|min_failures|target|confidence|test_length|required_load|frequency|rig_hours"
    r"|hold|calendar_days|cycle_minutes|(conditions|vibration|shock)\..*|stresses\..*\.test|phases\..*\.length"
)


@dataclass(frozen=True, kw_only=True)
class SharedTest(TestPlan):
    """A test without its workings. It answers from `whole`, which no template or sheet can reach."""

    whole: TestPlan

    @property
    def applied(self) -> Applied:
        return self.whole.applied

    @functools.cached_property
    def rule(self) -> DecisionRule:
        return self.whole.rule

    @property
    def entry_unit(self) -> str:
        return self.whole.entry_unit

    def as_entered(self) -> Self:
        return replace(super().as_entered(), whole=self.whole.as_entered())

    def amount(self, length: float) -> Amount:
        return self.whole.amount(length)

    def with_samples(self, samples: int) -> TestPlan:
        if samples == self.samples:
            return self
        return replace(self, samples=samples, whole=self.whole.with_samples(samples))

    def _describe(self) -> Description:
        wording = self.whole.describe()
        return replace(
            wording,
            requirement=wording.passes_when,
            claim=None,
            instructions=tuple(row for row in wording.instructions if row[1] is not wording.requirement),
            conditions=tuple((name, value, tolerance, None) for name, value, tolerance, _source in wording.conditions),
        )

    def is_covered_by(self, run: Applied, claim: TestPlan | None = None) -> bool:
        return self.whole.is_covered_by(run, claim)

    def settings(self) -> dict[str, tuple[float, str]]:
        return self.whole.settings()

    def to_json(self, *, costs: bool) -> dict[str, Any]:
        return _picked(self.whole.to_json(costs=False), _JSON_KEYS)

    def view(self) -> dict[str, object]:
        return _picked(self.whole.view(), _VIEW_KEYS)


def for_supplier(plan: Plan) -> Plan:
    """The same tests and the same fingerprint, so that the returned sheet is judged as ever."""
    spec = _shared(plan.spec).model_copy(update={"date": issue_date(plan.spec)})
    citations = {}
    for (scope, name), value in plan.citations.items():
        if scope in plan.tests and is_shared_value(name):
            citations[scope, name] = citations["", f"{scope}.{name}"] = value
    _check_prose(spec, citations)
    tests = {name: _shared_test(test, spec) for name, test in plan.tests.items()}
    runs = {key: replace(run, plan=tests[run.plan.name]) for key, run in plan.runs.items()}
    sequences = {
        name: replace(sequence, runs=tuple(runs[run.key] for run in sequence.runs))
        for name, sequence in plan.sequences.items()
    }
    return replace(
        plan,
        spec=spec,
        tests=tests,
        analyses={},
        sequences=sequences,
        runs=runs,
        inputs=shared_inputs(plan),
        citations=citations,
        fmea=None,
        audience="supplier",
    )


def issue_date(spec: Spec) -> date | None:
    """The spec's date, or else that of its revision in the history, which a supplier does not get."""
    dates = {line.revision: line.date for line in spec.revision_history}
    return spec.date or dates.get(spec.revision or "")


def shared_inputs(plan: Plan) -> dict[KeyPath, Input]:
    """The inputs that a supplier may see."""
    return {path: given for path, given in plan.inputs.items() if given.is_shared}


def is_shared_value(name: str) -> bool:
    """Whether a supplier may see a test's derived value, by the name that prose cites it with."""
    return _VALUES.fullmatch(name) is not None


def _shared_test(plan: TestPlan, spec: Spec) -> SharedTest:
    numbers = {field.name: getattr(plan, field.name) for field in fields(TestPlan)}
    numbers.update(test=spec.tests[plan.name], derivation=Derivation(), stresses={})
    return SharedTest(**numbers, whole=plan)


def _shared(node: Any) -> Any:
    """A copy in which each key that is not declared shared is as if the spec had left it out."""
    if isinstance(node, dict):
        return {name: _shared(value) for name, value in node.items()}
    if isinstance(node, list):
        return [_shared(item) for item in node]
    if not isinstance(node, Model):
        return node
    values = {}
    for name, key in keys_of(type(node)).items():
        field = type(node).model_fields[name]
        left_out = None if field.is_required() else field.default
        values[name] = _shared(getattr(node, name)) if key.shared else left_out
    return node.model_copy(update=values)


def _picked(values: Mapping[str, Any], keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: values[key] for key in keys if key in values}


def _check_prose(spec: Spec, citations: Mapping[tuple[str, str], Text]) -> None:
    faults = []
    for prose in prose_of(spec):
        for name in sorted(cited_names(prose)):
            if (prose.scope, name) not in citations and ("", name) not in citations:
                message = f"this text goes to the supplier, but cites {name}, which does not"
                faults.append(Diagnostic("private-value", message, prose.place, "move it to notes, or leave it out"))
    if faults:
        raise InvalidInput(*dict.fromkeys(faults))
