"""`type: inspection`: every sample is read, with no load or length."""

from collections.abc import Mapping
from dataclasses import dataclass

from bogey.core import describing, held
from bogey.core.context import Context
from bogey.core.kind import Description
from bogey.core.phases import Phase
from bogey.core.plan import AnalysisPlan
from bogey.core.steps import Derivation
from bogey.kinds.counted import CountedPlan, sample_count
from bogey.wording import _
from bogey_schema.kinds.inspection import InspectionTest
from bogey_schema.words import label_of


@dataclass(frozen=True, kw_only=True)
class InspectionPlan(CountedPlan):
    """Its one phase has no length."""

    test: InspectionTest

    def _describe(self) -> Description:
        requirement, target = self.with_target(_("Meets every limit and criterion"))
        conditions = describing.condition_rows(self.test.conditions)
        rule = _("Every sample is read, and meets every limit and criterion")
        if self.allowed_failures:
            rule = _("Every sample is read, and at most {count} {count:fails|fail}", count=self.allowed_failures)
        measured = tuple(label_of(name, measurement.label) for name, measurement in self.test.measurements.items())
        claim = requirement if self.test.target else None
        rows = [*describing.as_instructions(conditions), (_("Measure"), measured, True)]
        return Description(
            method=_("Inspection"),
            requirement=requirement,
            target=target,
            load=describing.in_a_line(conditions),
            passes_when=rule,
            instructions=describing.box(rows, rule, claim),
            conditions=conditions,
            held=tuple(held.conditions(self.test.conditions)),
            claim=claim,
        )


def plan(name: str, test: InspectionTest, analyses: Mapping[str, AnalysisPlan], context: Context) -> InspectionPlan:
    """There is only the number of samples to derive."""
    out = Derivation()
    return InspectionPlan(
        name=name,
        test=test,
        unit="",
        samples=sample_count(test, context, out),
        allowed_failures=test.allowed_failures,
        phases=(Phase("", 0),),
        inspections=(0.0,),
        derivation=out,
    )
