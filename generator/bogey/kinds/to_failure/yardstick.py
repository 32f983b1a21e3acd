"""A test to failure as the measure of another revision."""

import math
from dataclasses import dataclass, replace

from bogey.core.phases import Applied
from bogey.core.yardstick import Yardstick
from bogey.kinds import targets
from bogey.kinds.covering import RunYardstick
from bogey.kinds.running import ReliabilityPlan
from bogey.wording import Amount, Text, _
from bogey_schema.kinds.to_failure import ToFailureTest
from bogey_schema.numbers import NOISE


@dataclass(frozen=True)
class ToFailureYardstick(RunYardstick):
    """A returned sheet holds lives, which are judged afresh. A pass of another revision must claim as much."""

    test: ToFailureTest
    plan: ReliabilityPlan

    def is_covered_by(self, run: Applied, claim: Yardstick | None = None) -> bool:
        factor = self._factor_of(run)
        if factor is None or run.samples < self.plan.samples or not self.has_parts_of(run):
            return False
        if not isinstance(claim, ToFailureYardstick):
            return True
        own, slack = self.test, 1 - 2 * NOISE
        stop, own_stop = run.length * factor or math.inf, self.plan.field_length(self.plan.test_length) or math.inf
        return (
            claim.plan.life.value / claim.plan.acceleration_factor * factor >= self.plan.life.value * slack
            and targets.implies(claim.test.target, own.target)
            and claim.test.required_confidence >= own.required_confidence
            and claim.test.min_failures >= own.min_failures
            and stop >= own_stop * slack
        )

    def figures(self) -> dict[str, tuple[Text, Amount]]:
        figures = super().figures()
        del figures["allowed_failures"]
        return figures | {"min_failures": (_("Failures needed"), Amount(self.test.min_failures))}

    def _factor_of(self, run: Applied) -> float | None:
        """That test's acceleration factor by this test's laws, where they can tell."""
        if not run.length:
            run = replace(run, phases=tuple(replace(phase, length=1) for phase in run.phases))
        in_the_field = self.field_length_of(run)
        return in_the_field and in_the_field / run.length
