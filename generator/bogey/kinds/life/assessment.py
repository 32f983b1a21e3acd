"""What the running time of a life test shows, beyond its verdict."""

import bisect
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from bogey.chart import Chart, Series
from bogey.core.verdict import Assessment, Entry, Verdict
from bogey.engine.demonstration import Goal, poisson_bound
from bogey.engine.distributions import WEIBULL
from bogey.engine.selection import round_up
from bogey.engine.system import solve_rising
from bogey.kinds.life.confidence import counting_a_prior, with_fits
from bogey.kinds.life.goal import GoalPlan
from bogey.kinds.targets import life_claim
from bogey.wording import Amount, Text, _
from bogey_schema import limits

_FAILURES_FOR_SHAPE = 3
_SHAPE_SIGNIFICANCE = 0.1
_REACH = 1e12  # A search for a length spans this factor either way.
_CREDIBLE = _("The assumed shape of {assumed} is credible: these failures give {fitted} (likelihood ratio, p = {p}).")
_DOUBTFUL = _(
    "The assumed shape of {assumed} is doubtful: these failures give {fitted} (likelihood ratio, p = {p})."
    " Review the plan."
)


class Demonstration:
    """A life test with its results.

    `whole` is the test's length in the field, and `factor` the acceleration factor of that length. `failures` counts
    the samples that failed, within the test or after it.
    """

    def __init__(self, plan: GoalPlan, entries: tuple[Entry, ...]) -> None:
        self.plan, self.goal, self.entries, self.whole = plan, plan.goal, entries, plan.whole_in_the_field
        self.factor = self.whole / plan.test_length
        self.failures = sum(entry.is_failure for entry in entries)

    def assess(self, verdict: Verdict) -> Assessment:
        """The Weibayes bound over all running time, and what to do about a test that did not pass."""
        goal, lengths = self.goal, self._lengths()
        life, confidence = self._demonstrated_life(lengths), self._confidence(goal, lengths)
        advice, what_now = self._what_now(verdict, life) if verdict != "pass" and any(lengths) else ((), None)
        (remark, shape_check), effective = self._check_shape(), self._effective_confidence(goal, lengths)
        return Assessment(
            demonstrated_life=life,
            demonstrated_mileage_km=self.plan.life.in_km(life),
            achieved_confidence=confidence,
            demonstrated=self.plan.life.in_words(life) if life else None,
            facts=self._facts(life, confidence, effective) if life else (),
            advice=advice if life else (),
            remark=remark,
            details={"what_now": what_now, "shape_check": shape_check, "effective_confidence": effective},
        )

    def chart(self, demonstrated_life: float) -> Chart:
        """On the rig's own scale, where the technician can find each sample."""
        from bogey.kinds.result_plot import ResultPlot

        goal = self.goal
        plot = ResultPlot(self.entries, goal.distribution, goal.life / self.factor, goal.hazard)
        series = [
            Series("dashed", plot.line(goal.life / self.factor, goal.shape), _("Required"), 1),
            Series("marker", [plot.required], colour=1),
            Series("line", plot.line(demonstrated_life / self.factor, goal.shape), _("Demonstrated")),
        ]
        caption = _("Probability plot at the test load. The requirement is met where the solid line lies to the right.")
        return plot.chart(caption, self.plan.unit, series)

    def _lengths(self, run_on_to: float = 0) -> list[float]:
        """Each sample's length in the field, if the survivors run on."""
        lives = [max(entry.life, run_on_to) if entry.can_run_on else entry.life for entry in self.entries]
        return list(map(self.plan.field_length, lives))

    def _effective_confidence(self, goal: Goal, lengths: Sequence[float]) -> float | None:
        if not self.plan.has_fits:
            return goal.weibayes_confidence(lengths, self.failures)
        from bogey.engine.uncertainty import effective_weibayes_confidence

        return effective_weibayes_confidence(goal, lengths, self.failures) if goal.uncertainty else None

    def _confidence(self, goal: Goal, lengths: Sequence[float]) -> float:
        """A calibrated test allows for its fits in what it claims afterwards too."""
        nominal = goal.weibayes_confidence(lengths, self.failures)
        return min(nominal, self._effective_confidence(goal, lengths) or 0) if goal.calibrated else nominal

    def _demonstrated_life(self, lengths: Sequence[float]) -> float:
        goal = self.goal
        nominal = goal.weibayes_life(lengths, self.failures)
        if not (nominal and goal.calibrated and self.plan.has_fits):
            return nominal

        def shortfall(life: float) -> float:
            return goal.confidence - self._confidence(replace(goal, life=life), lengths)

        return solve_rising(shortfall, nominal / _REACH, nominal)

    def _facts(self, life: float, confidence: float, effective: float | None) -> tuple[tuple[Text, Text], ...]:
        goal = self.goal
        claim = life_claim(self.plan.test.target, goal.confidence, self.plan.life.in_words(life))
        achieved: Text = _("{chance} that the required life is met", chance=Amount.chance(confidence))
        if self.plan.has_fits and not goal.calibrated:
            claim = _("{claim}, if the fitted values are exact", claim=claim)
            achieved = with_fits(achieved, effective)
        if goal.prior and not self.failures:
            alone = self._effective_confidence(replace(goal, prior=None), self._lengths())
            achieved = counting_a_prior(achieved, alone)
        return (_("Demonstrated"), claim), (_("Confidence achieved"), achieved)

    def _what_now(self, verdict: Verdict, life: float) -> tuple[tuple[Text, ...], dict[str, Any] | None]:
        """Ways to demonstrate the life after all, with no further failure: in words, and for the JSON."""
        extended = self._extended_confidence() if verdict == "fail" and life else None
        caveat = []
        if extended is not None:
            second_chance = _(
                "Accepting a failed test on its running time is a second chance, which the plan did not count on. Such"
                " a pass gives as little as {extended} confidence, where the requirement states {stated}.",
                extended=Amount.chance(extended),
                stated=Amount.percent(self.goal.confidence),
            )
            caveat.append(second_chance)
        if life >= self.goal.life:
            enough = _(
                "The running time so far demonstrates the required life. Accepting the part on that needs the"
                " customer's agreement."
            )
            return (enough, *caveat), None
        survivors, more, target = [entry.life for entry in self.entries if entry.can_run_on], self._to_add(), None
        ways = []
        if survivors:
            target = self._length_for_survivors()
            run_on = _(
                "With the customer's agreement: run the {count} {count:survivor|survivors} on to {length}, up to"
                " {more} more, without another failure.",
                count=len(survivors),
                length=Amount.exact(target, self.plan.unit),
                more=Amount(target - min(survivors), self.plan.unit, "up"),
            )
            ways.append(run_on)
        add = _(
            "With the customer's agreement: add {count} new {count:sample|samples}, and run each to {bogey}"
            " without a failure.",
            count=more,
            bogey=self.plan.bogey,
        )
        details = {"survivors": len(survivors), "run_survivors_to": target, "add_samples": more}
        return (*ways, add, *caveat), details | {"needs_customer_agreement": True, "effective_confidence": extended}

    def _length_for_survivors(self) -> float:
        goal = self.goal
        # This would do for one survivor alone. Part of a pass may do less damage than its share.
        enough = goal.length_at(poisson_bound(self.failures, goal.confidence)) / self.factor + self.plan.test_length

        def surplus(length: float) -> float:
            return self._confidence(goal, self._lengths(length)) - goal.confidence

        return round_up(solve_rising(surplus, enough / _REACH, enough * _REACH), self.plan.problem.step)

    def _to_add(self) -> int:
        """The new samples that would do, each run for the whole length."""
        goal, lengths = self.goal, self._lengths()
        credit = goal.expected_failures(lengths) + (0 if self.failures else goal.prior_failures)
        more = max(0, math.ceil((poisson_bound(self.failures, goal.confidence) - credit) / goal.hazard_at(self.whole)))

        def suffices(count: int) -> bool:
            return self._confidence(goal, lengths + [self.whole] * count) >= goal.confidence

        if goal.calibrated and self.plan.has_fits and more < limits.SAMPLES:
            more += bisect.bisect_left(range(more, more + 100 * self.plan.samples), True, key=suffices)
        return more

    def _extended_confidence(self) -> float | None:
        from bogey.engine.extension import extended_confidence

        if self.plan.has_fits and self.goal.uncertainty is None:
            return None
        return extended_confidence(self.goal, self.plan.samples, self.whole)

    def _check_shape(self) -> tuple[Text, dict[str, Any] | None]:
        """The shape that the failures give, and a test of the assumed one against it: in words, and for the JSON."""
        timed_failures = sum(entry.is_failure and entry.life > 0 for entry in self.entries)
        if timed_failures < _FAILURES_FOR_SHAPE or self.goal.distribution != WEIBULL:
            return None, None
        from bogey.engine.fit import LifeFit, shape_p_value
        from bogey.engine.lives import NoEstimate
        from bogey.kinds.result_plot import life_data

        data, assumed = life_data(self.entries), self.goal.shape
        try:
            fitted, p_value = LifeFit(data).shape, shape_p_value(data, assumed)
        except NoEstimate:
            return None, None
        check = {"fitted": fitted, "p_value": p_value, "credible": p_value >= _SHAPE_SIGNIFICANCE}
        shapes = {"assumed": Amount(assumed, digits=3), "fitted": Amount(fitted, digits=3)}
        finding = _CREDIBLE if check["credible"] else _DOUBTFUL
        return replace(finding, values={**shapes, "p": Amount(p_value, digits=2)}), check
