"""`type: static`: each sample must carry a load once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from bogey.core import describing, held
from bogey.core.context import Context
from bogey.core.kind import Description, TestPlan
from bogey.core.phases import Applied, Phase
from bogey.core.plan import AnalysisPlan
from bogey.core.steps import Derivation, stated
from bogey.core.verdict import Assessment, Entry, Verdict
from bogey.engine.selection import round_up
from bogey.kinds.counted import CountedPlan, sample_count
from bogey.wording import Amount, Text, _, bracketed
from bogey_schema.kinds.static import StaticTest
from bogey_schema.units import UNITS, Quantity
from bogey_schema.values import Reading


@dataclass(frozen=True, kw_only=True)
class StaticPlan(CountedPlan):
    """Its one phase is as long as the load is high."""

    test: StaticTest

    @property
    def required_load(self) -> Quantity:
        """The load that each sample must hold."""
        return Quantity(self.bogey.value, UNITS[self.unit])

    def _describe(self) -> Description:
        label = self.test.load.label
        goal: Text = self.bogey
        if self.hold:
            goal = _("{load} held for {hold}", load=goal, hold=self.hold)
        load = bracketed(goal, label) if label else goal
        rule = describing.all_reach(self.samples, self.allowed_failures, goal)
        least: list[describing.ConditionRow] = [(label or _("Required load"), self.bogey, _("minimum"), None)]
        if self.hold:
            least.append((_("Hold"), self.hold, _("minimum"), None))
        requirement, target = self.with_target(_("Carries {load} without failure", load=goal))
        conditions = describing.condition_rows(self.test.conditions)
        claim = requirement if self.test.target else None
        rows = [(_("Load each sample to"), load, True), *describing.as_instructions(conditions)]
        return Description(
            method=_("Static test"),
            requirement=requirement,
            target=target,
            load=load,
            passes_when=rule,
            instructions=describing.box(rows, rule, claim),
            goal=goal,
            claim=claim,
            conditions=(*least, *conditions),
            held=tuple(held.conditions(self.test.conditions)),
            reached=_("Load reached ({unit})", unit=self.unit),
            final_inspection=_("Inspection after the load is released"),
        )

    def assess(self, entries: tuple[Entry, ...], verdict: Verdict) -> Assessment:
        """The breaking strength, where every sample broke. With one that did not, the others would understate it."""
        counted_in = [entry for entry in entries if not entry.spoilt]
        if len(counted_in) < 2 or not all(entry.failed and entry.reached for entry in counted_in):
            return Assessment(details={"strength": None})
        from statistics import mean, stdev

        from bogey.engine.capability import tolerance_factor

        loads = [entry.reached for entry in counted_in]
        strength = {"mean": mean(loads), "deviation": stdev(loads)}
        strength["lower"] = strength["mean"] - tolerance_factor(len(loads)) * strength["deviation"]
        found = _(
            "Mean {mean}, standard deviation {deviation}. If strength is normal, 90 % of parts exceed {lower}, with"
            " 90 % confidence",
            mean=Amount(strength["mean"], self.unit, digits=4),
            deviation=Amount(strength["deviation"], self.unit, digits=3),
            lower=Amount(max(strength["lower"], 0), self.unit, "down", 4),
        )
        return Assessment(facts=((_("Breaking strength"), found),), details={"strength": strength})

    def is_covered_by(self, run: Applied, claim: TestPlan | None = None) -> bool:
        load = Reading(run.length, run.unit).to(self.unit)
        # Each load is rounded up to seven digits in its own unit.
        slack = 0 if run.unit == self.unit else 1e-6
        return load is not None and load >= self.bogey.value * (1 - slack) and super().is_covered_by(run)

    def settings(self) -> dict[str, tuple[float, str]]:
        return {"required load": (self.bogey.value, self.unit)}

    def to_json(self, *, costs: bool) -> dict[str, Any]:
        document = super().to_json(costs=costs) | {"required_load": self.bogey.value}
        if self.test.hold:
            document["hold_seconds"] = self.test.hold.to("s")
        return document

    def canonical(self) -> dict[str, Any]:
        return super().canonical() | {"inspections": ["start"] if 0 in self.inspections else []}

    def view(self) -> dict[str, object]:
        return {"starts_inspected": 0 in self.inspections, "hold": self.hold}


def plan(name: str, test: StaticTest, analyses: Mapping[str, AnalysisPlan], context: Context) -> StaticPlan:
    """The required load: basis × factor / shared_by."""
    load, unit = test.load, test.load.basis.unit.symbol
    exact = load.basis.value * load.factor / load.shared_by
    # Up, to seven digits: the lab types the printed figure, and that must be enough to pass.
    value = round_up(exact, 10.0 ** min(0, math.floor(math.log10(exact)) - 6))
    out = Derivation(legend={"W": _("Basis load"), "k": _("Factor"), "n": _("Parts that share the load")})
    inputs = {"W": load.basis.value, "k": load.factor, "n": load.shared_by}
    formula = "F = {W} × {k} / {n}"
    out.add("required_load", _("Required load"), formula, inputs, Amount.exact(value, unit), stated(load.source))
    return StaticPlan(
        name=name,
        test=test,
        unit=unit,
        samples=sample_count(test, context, out),
        allowed_failures=test.allowed_failures,
        phases=(Phase("", value),),
        inspections=(0.0, value) if test.tracks_change or "start" in test.inspections else (value,),
        derivation=out,
        margin=load.tolerance,
        hold=Amount.exact(test.hold.value, test.hold.unit.symbol) if test.hold else None,
    )
