"""Tests whose samples only pass or fail: how many it takes, and what a pass claims."""

import math
from dataclasses import dataclass
from typing import Any

from bogey.core.context import Context
from bogey.core.kind import TestPlan
from bogey.core.steps import Derivation
from bogey.engine.demonstration import Goal
from bogey.engine.weibull import quantile_hazard
from bogey.kinds.targets import target_code
from bogey.wording import Amount, Text, _
from bogey_schema import limits
from bogey_schema.kinds.base import CountedTest
from bogey_schema.values import Proportion


@dataclass(frozen=True, kw_only=True)
class CountedPlan(TestPlan):
    """What the kinds share whose samples only pass or fail."""

    test: CountedTest

    def with_target(self, requirement: Text) -> tuple[Text, Text]:
        """The requirement, with the reliability where there is a target, and the target as a DVP&R writes it."""
        target, confidence, allowed = self.test.target, _confidence(self.test), self.test.allowed_failures
        if target is None:
            return requirement, _("At most {count} failed", count=allowed) if allowed else _("All pass")
        share, sure = Amount.percent(1 - target.failed, digits=10), Amount.percent(confidence, digits=10)
        values = {"requirement": requirement, "share": share, "confidence": sure}
        claim = _("{requirement}: {share} of parts, with {confidence} confidence", **values)
        return claim, target_code(target, confidence)

    def to_json(self, *, costs: bool) -> dict[str, Any]:
        document = super().to_json(costs=costs)
        if self.test.target:
            document |= {"target": str(self.test.target), "confidence": _confidence(self.test)}
        return document

    def canonical(self) -> dict[str, Any]:
        has_lots = self.test.samples and self.test.samples.lots
        return super().canonical() | {
            "samples": self.test.samples if has_lots else self.samples,
            "confidence": self.test.target and Proportion(_confidence(self.test)),
        }


def sample_count(test: CountedTest, context: Context, out: Derivation) -> int:
    """The number that the spec gives; or, for a target, the fewest that show it by the binomial, with their step."""
    fewest, most = (test.samples.fewest, test.samples.most) if test.samples else (None, None)
    if test.target is None:
        return fewest or 0
    # Every sample runs exactly the stated test, so the shape has no effect.
    goal = Goal(1, quantile_hazard(test.target.failed), 1, _confidence(test), test.allowed_failures)
    needed = goal.fewest_samples(1, limits.SAMPLES)
    code = target_code(test.target, goal.confidence)
    if needed is None:
        message = f"{code} needs more than {limits.SAMPLES:,} samples"
        raise context.error("no-feasible-plan", message, "lower the target, or use type: life", "target")
    if most and most < needed:
        message = f"{code} needs {needed:,} samples, but the test has at most {most:,}"
        raise context.error("too-few-samples", message, f"allow {needed:,}, or lower the target", "samples")
    inputs, label = {"C": goal.confidence, "R": 1 - test.target.failed}, _("Samples that the target needs")
    if test.allowed_failures:
        source = _("The fewest with which a part on target passes at most 1 − C of the time, by the binomial")
        out.add("fewest_samples", label, "n", {}, Amount(needed), source)
    else:
        source = _("Success run, rounded up")
        out.add("fewest_samples", label, "n = ln(1 − {C}) / ln({R})", inputs, Amount(needed), source, multiple=1)
    out.legend.update(C=_("Confidence"), R=_("Reliability"))
    return max(needed, fewest or 0)


def _confidence(test: CountedTest) -> float:
    return test.confidence or (test.target and test.target.confidence) or math.nan
