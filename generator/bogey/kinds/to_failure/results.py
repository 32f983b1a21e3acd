"""The verdict of a test to failure, and what stands beside it."""

import math
from dataclasses import replace
from functools import cached_property

from bogey.chart import Chart, Series
from bogey.core.verdict import Assessment, Entry, Reservation, Verdict
from bogey.engine.conditional import Conditional
from bogey.engine.distributions import WEIBULL
from bogey.engine.lives import LifeData, NoEstimate
from bogey.engine.uncertainty import Uncertainty
from bogey.kinds.life.confidence import TOLERATED_SHORTFALL, fitted_exponents, with_fits
from bogey.kinds.result_plot import ResultPlot, life_data
from bogey.kinds.running import ReliabilityPlan
from bogey.kinds.targets import life_claim, target_hazard
from bogey.studies.paper import shares_between
from bogey.wording import Amount, Text, _
from bogey_schema.kinds.to_failure import ToFailureTest
from bogey_schema.life import Target

_METHOD = _(
    "The demonstrated life is the one-sided lower bound from a Weibull fit to these samples, by Lawless's conditional"
    " method, in field units. It allows for the uncertain shape, and it decides the verdict."
)


class Bound:
    """The Weibull fit to lives in field units, and the lower conditional bound on the target life.

    `shape` and `estimate` are the shape and the target life of maximum likelihood, and `hazard` is the cumulative
    hazard at that life. `life` is the one-sided bound, and is 0 if too small for a float.
    """

    def __init__(self, lives: LifeData, target: Target, confidence: float) -> None:
        self.conditional, self.confidence = Conditional(lives), confidence
        self.shape = self.conditional.shape
        self.hazard = target_hazard(target, self.shape)
        self.estimate = math.exp(min(self.conditional.log_life(math.log(self.hazard)), 690))
        self._height = None if target.kind == "mean" else math.log(self.hazard)
        self.life = self.conditional.life_quantile(self._height, 1 - confidence) or 0.0

    def life_at(self, share: float) -> float | None:
        """The same bound on the life by which another share has failed."""
        return self.conditional.life_quantile(WEIBULL.paper_height(share), 1 - self.confidence)

    def confidence_in(self, life: float) -> float:
        """The confidence that the target life is at least this."""
        return self.conditional.confidence_in(life, self._height)


class Results:
    """A test to failure with its results.

    `finished` counts the samples that will run no further, and `failures` those that failed, at whatever length.
    The `lifeless` failed with no length to their credit, so a fit would leave them out.
    """

    def __init__(self, plan: ReliabilityPlan, test: ToFailureTest, entries: tuple[Entry, ...]) -> None:
        self.plan, self.test, self.entries = plan, test, entries
        self.finished = sum(map(plan.rule.has_finished, entries))
        self.failures = sum(entry.is_failure for entry in entries)
        self.lifeless = tuple(entry.sample for entry in entries if entry.is_failure and not entry.life)

    @cached_property
    def bound(self) -> Bound | None:
        """None while the lives give no fit, or too few failures for one to be trusted."""
        if self.lifeless or self.failures < self.test.min_failures:
            return None
        try:
            return Bound(
                life_data(self.entries, self.plan.field_length), self.test.target, self.test.required_confidence
            )
        except NoEstimate:
            return None

    def decide(self, needed: int) -> Verdict:
        """A sample that is still to come may move the bound either way, so all must have finished."""
        if self.finished < needed or self.failures < self.test.min_failures:
            return "incomplete"
        if self.lifeless:
            return "fail"
        if self.bound is None:
            return "incomplete"
        return "pass" if self.bound.life >= self.plan.life.value else "fail"

    def assess(self, verdict: Verdict) -> Assessment:
        """The bound, and what to do where it does not pass."""
        bound = self.bound
        if bound is None:
            reason, advice = self._without_a_bound()
            details = {"fit": None, "effective_confidence": None}
            return Assessment(reason=reason, advice=(*self._to_finish(), *advice), details=details)
        required, life = self.plan.life, bound.life
        confidence = bound.confidence_in(required.value)
        effective: float | None = confidence
        achieved: Text = _("{chance} that the required life is met", chance=Amount.chance(confidence))
        if self.plan.has_fits:
            effective = self._effective_confidence(bound)
            achieved = with_fits(achieved, effective)
        claim = life_claim(self.test.target, bound.confidence, required.in_words(life))
        return Assessment(
            demonstrated_life=life,
            demonstrated_mileage_km=required.in_km(life),
            achieved_confidence=confidence,
            demonstrated=required.in_words(life),
            facts=((_("Demonstrated"), claim), (_("Confidence achieved"), achieved)),
            advice=self._advice(bound, verdict),
            remark=_(
                "The fitted shape is {shape}, and the best estimate of the life is {life}.",
                shape=Amount(bound.shape, digits=3),
                life=required.in_words(bound.estimate),
            ),
            reason=self._reason(life, verdict),
            method=_METHOD,
            reservations=self._reservations(effective) if verdict == "pass" else (),
            details={"fit": {"shape": bound.shape, "life": bound.estimate}, "effective_confidence": effective},
        )

    def chart(self) -> Chart | None:
        """On the rig's own scale, where the technician can find each sample."""
        bound, factor = self.bound, self.plan.acceleration_factor
        if bound is None:
            return None
        plot = ResultPlot(self.entries, WEIBULL, self.plan.life.value / factor, bound.hazard)
        line = plot.line(bound.estimate / factor, bound.shape)
        leftmost = min(line[0][0], plot.life) / 10
        shares = shares_between(WEIBULL, line[0][1], line[1][1])
        band = [(life, share) for share in shares if (life := (bound.life_at(share) or 0) / factor) > leftmost]
        level = Amount.percent(bound.confidence, digits=10)
        series = [
            Series("line", line, _("Fit, β = {shape}", shape=Amount(bound.shape, digits=3))),
            Series("dashed", band, _("Lower bound, {level}", level=level)),
            Series("marker", [plot.required], _("Required"), 1),
        ]
        caption = _("Weibull plot at the test load. The test passes where the dashed line lies right of the diamond.")
        if self.test.target.kind == "mean":
            # The bound on a mean life lies on no curve of quantiles.
            point = (max(bound.life / factor, leftmost), plot.required[1])
            series[1] = replace(series[1], kind="marker", points=[point])
            caption = _("Weibull plot at the test load. The test passes where the bound lies right of the requirement.")
        return plot.chart(caption, self.plan.life.unit, series)

    def _reason(self, life: float, verdict: Verdict) -> Text:
        if verdict == "incomplete":
            return self._counts()
        values = {"count": self.failures, "bound": self.plan.life.in_words(life), "life": self.plan.life.shown}
        if verdict == "pass":
            return _("{count} failures give a lower bound of {bound}, which reaches {life}", **values)
        return _("{count} failures give a lower bound of {bound}, short of {life}", **values)

    def _counts(self) -> Text:
        return _(
            "{failures} {failures:failure|failures}, with {least} needed; {finished} finished, with {samples} planned",
            failures=self.failures,
            least=self.test.min_failures,
            finished=self.finished,
            samples=self.test.samples.fewest,
        )

    def _without_a_bound(self) -> tuple[Text, tuple[Text, ...]]:
        if self.lifeless:
            reason = _(
                "Sample {names} failed before it was ever seen sound, so no life can be shown", names=self.lifeless
            )
            return reason, ()
        missing = self.test.min_failures - self.failures
        if missing <= 0:
            advice = _("Enter the exact length at which each sample failed, or run another sample to failure.")
            return _("The failures all have the same life, so they give no Weibull shape"), (advice,)
        if self._to_finish():
            return self._counts(), ()
        advice = _(
            "With the customer's agreement: run survivors on, or add samples, until {count} more {count:has|have}"
            " failed.",
            count=missing,
        )
        return self._counts(), (advice,)

    def _to_finish(self) -> tuple[Text, ...]:
        count = (self.test.samples.fewest or 0) - self.finished
        if count <= 0:
            return ()
        return (_("To finish as planned, complete {count} more {count:sample|samples}.", count=count),)

    def _advice(self, bound: Bound, verdict: Verdict) -> tuple[Text, ...]:
        if verdict != "fail":
            return self._to_finish()
        if bound.estimate <= self.plan.life.value:
            return (_("Even the best estimate is short of the required life, so more samples are unlikely to help."),)
        second_chance = _(
            "The best estimate reaches the required life, and more failures would narrow the bound. Adding samples"
            " after a fail needs the customer's agreement, and gives less than the stated confidence."
        )
        return (second_chance,)

    def _effective_confidence(self, bound: Bound) -> float | None:
        """The confidence, averaged over the factors that fitted exponents allow. None if they have too few failures."""
        try:
            cases = Uncertainty.of(exponents=fitted_exponents(self.plan.raised, self.plan.phases))
            lives = (math.exp(min(max(math.log(self.plan.life.value) - shift, -690), 690)) for shift in cases.shifts)
            pairs = zip(cases.weights, lives, strict=True)
            return math.fsum(weight * bound.confidence_in(life) for weight, life in pairs)
        except (NoEstimate, ArithmeticError):
            return None

    def _reservations(self, effective: float | None) -> tuple[Reservation, ...]:
        if effective is not None and effective >= self.test.required_confidence - TOLERATED_SHORTFALL:
            return ()
        text = _("Allowing for the fitted exponent, this pass does not give the stated confidence.")
        return (Reservation("confidence-overstated", text),)
