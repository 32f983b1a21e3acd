"""`type: inspection`: every sample is read, with no load or length."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from bogey.core import describing, held
from bogey.core.context import Context
from bogey.core.kind import Description, TestPlan
from bogey.core.phases import Phase
from bogey.core.plan import AnalysisPlan
from bogey.core.steps import Derivation
from bogey.kinds import counted
from bogey.wording import Text, _
from bogey_schema.kinds.inspection import InspectionTest
from bogey_schema.words import label_of


@dataclass(frozen=True, kw_only=True)
class InspectionPlan(TestPlan):
    """Its one phase has no length."""

    test: InspectionTest

    def _describe(self) -> Description:
        requirement, target = counted.claims(self.test, _("Meets every limit and criterion"))
        conditions = describing.condition_rows(self.test.conditions)
        rule = _("Every sample is read, and meets every limit and criterion")
        if self.allowed_failures:
            rule = _("Every sample is read, and at most {count} {count:fails|fail}", count=self.allowed_failures)
        measured = tuple(label_of(name, measurement.label) for name, measurement in self.test.measurements.items())
        instructions: list[tuple[Text, Text, bool]] = [
            *describing.as_instructions(conditions),
            (_("Measure"), measured, True),
            (_("Passes when"), rule, True),
            (_("Requirement"), requirement if self.test.target else None, False),
        ]
        return Description(
            method=_("Inspection"),
            requirement=requirement,
            target=target,
            load=describing.in_a_line(conditions),
            passes_when=rule,
            instructions=tuple(row for row in instructions if row[1]),
            conditions=conditions,
            held=tuple(held.conditions(self.test.conditions)),
            claim=requirement if self.test.target else None,
            goal=None,
            reached=None,
        )

    def settings(self) -> dict[str, tuple[float, str]]:
        return {}

    def to_json(self, *, costs: bool) -> dict[str, Any]:
        return super().to_json(costs=costs) | counted.to_json(self.test)

    def canonical(self) -> dict[str, Any]:
        return counted.canonical(self.test, self.samples)


def plan(name: str, test: InspectionTest, analyses: Mapping[str, AnalysisPlan], context: Context) -> InspectionPlan:
    """There is only the number of samples to derive."""
    out = Derivation()
    return InspectionPlan(
        name=name,
        test=test,
        unit="",
        samples=counted.sample_count(test, context, out),
        allowed_failures=test.allowed_failures,
        phases=(Phase("", 0),),
        inspections=(0.0,),
        derivation=out,
    )
