"""A test to failure → its plan and its rule."""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from bogey.chart import Chart
from bogey.core.context import Context
from bogey.core.decision_rule import DecisionRule
from bogey.core.kind import TestPlan
from bogey.core.phases import Applied
from bogey.core.plan import AnalysisPlan
from bogey.core.verdict import Assessment, Entry, Verdict
from bogey.kinds import targets
from bogey.kinds.covering import field_length_of
from bogey.kinds.draft import Draft
from bogey.kinds.running import ReliabilityPlan
from bogey.language import ENGLISH
from bogey.tables.words import find_word
from bogey.wording import Amount, Text, _, bracketed
from bogey_schema.kinds.to_failure import ToFailureTest
from bogey_schema.numbers import NOISE

if TYPE_CHECKING:
    from bogey.kinds.to_failure.results import Results


@dataclass(frozen=True, kw_only=True)
class ToFailurePlan(ReliabilityPlan):
    """Its length is that at which survivors stop, and 0 where all run until they fail."""

    test: ToFailureTest

    @property
    def rig_life(self) -> float:
        """The required life, at the load on the rig."""
        return self.life.value / self.acceleration_factor

    @property
    def may_overstate(self) -> bool:
        """Whether survivors stop at a length, and the target may lie late among the failures or past them.

        The conditional bound is then too high more often than it states. docs/methods.md has the simulation.
        """
        if not self.test_length:
            return False
        target = self.test.target
        return target.kind != "quantile" or 2 * target.failed * self.samples > self.test.min_failures

    @functools.cached_property
    def rule(self) -> DecisionRule:
        counting = super().rule
        inspects = counting.needs_inspection and self.test_length > 0
        return _LivesRule(**vars(replace(counting, needs_inspection=inspects, decides_by_count=False)), plan=self)

    def claims(self) -> tuple[Text, Text, Text]:
        target, confidence = self.test.target, self.test.required_confidence
        requirement = targets.requirement(target, confidence, self.life.shown)
        if self.has_fits:
            requirement = _("{claim}, if the fitted values are exact", claim=requirement)
        method = _("Accelerated test to failure") if self.stresses else _("Test to failure")
        code = targets.target_code(target, confidence)
        if self.may_overstate:
            code = bracketed(code, _("approximate"))
        return method, self._with_caveat(requirement), code

    def goal_in_words(self) -> Text:
        return _("failure, or {length} at most", length=super().goal_in_words()) if self.test_length else _("failure")

    def passes_when(self) -> Text:
        life = replace(self.amount(self.rig_life), rounding="up", digits=6)
        return _(
            "At least {failures} of the {samples} samples fail, and the lives on the rig show: {claim}",
            failures=self.test.min_failures,
            samples=self.samples,
            claim=self._with_caveat(targets.life_claim(self.test.target, self.test.required_confidence, life)),
        )

    def field_length(self, reached: float) -> float:
        return super().field_length(reached) if self.test_length else reached * self.acceleration_factor

    def to_json(self, *, costs: bool) -> dict[str, Any]:
        return super().to_json(costs=costs) | {
            "test_length": self.test_length or None,
            "allowed_failures": None,
            "min_failures": self.test.min_failures,
            "target": str(self.test.target),
            "confidence": self.test.required_confidence,
            "rig_life": self.rig_life,
        }

    def canonical(self) -> dict[str, Any]:
        return super().canonical() | {"samples": self.test.samples if self.lots > 1 else self.samples}

    def citable(self) -> dict[str, Text]:
        return super().citable() | {"allowed_failures": None, "min_failures": self.test.min_failures}

    def view(self) -> dict[str, object]:
        return super().view() | {"stops": self.test_length > 0}

    def assess(self, entries: tuple[Entry, ...], verdict: Verdict) -> Assessment:
        return self.results(entries).assess(verdict)

    def result_chart(self, entries: tuple[Entry, ...], assessment: Assessment) -> Chart | None:
        return self.results(entries).chart()

    def is_covered_by(self, run: Applied, claim: TestPlan | None = None) -> bool:
        """A returned sheet holds lives, which are judged afresh. A pass of another revision must claim as much."""
        factor = self._factor_of(run)
        if factor is None or run.samples < self.samples or not self.has_parts_of(run):
            return False
        if not isinstance(claim, ToFailurePlan):
            return True
        own, slack = self.test, 1 - 2 * NOISE
        stop, own_stop = run.length * factor or math.inf, self.whole_in_the_field or math.inf
        return (
            claim.rig_life * factor >= self.life.value * slack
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
        in_the_field = field_length_of(self, run)
        return in_the_field and in_the_field / run.length

    def _with_caveat(self, claim: Text) -> Text:
        if not self.may_overstate:
            return claim
        return _(
            "{claim}. That is as calculated: where survivors stop at a length, the true confidence is lower, and 90 %"
            " can be nearer 80 %",
            claim=claim,
        )

    def results(self, entries: tuple[Entry, ...]) -> "Results":
        """The lives that a lab sent back. Judging them takes numpy."""
        from bogey.kinds.to_failure.results import Results

        return Results(self, self.test, entries)


@dataclass(frozen=True, kw_only=True)
class _LivesRule(DecisionRule):
    plan: ToFailurePlan

    def has_failed(self, entry: Entry) -> bool:
        return entry.is_failure

    def has_finished(self, entry: Entry) -> bool:
        """A sample that was taken off early counts as a suspension."""
        if entry.is_failure:
            return True
        is_on_the_rig = entry.is_running or find_word("running", entry.status.casefold())
        is_running = is_on_the_rig and not 0 < self.length <= entry.reached
        return entry.reached > 0 and not (is_running or entry.spoilt or entry.lacks)

    def decide(self, entries: tuple[Entry, ...], needed: int) -> Verdict:
        """The bound would credit a survivor's whole length, so one that was not seen sound there holds it up."""
        if any(entry.lacks and entry.can_run_on and 0 < self.length <= entry.reached for entry in entries):
            return "incomplete"
        return self.plan.results(entries).decide(needed)


def plan(name: str, test: ToFailureTest, analyses: Mapping[str, AnalysisPlan], context: Context) -> ToFailurePlan:
    """The life that the samples must show on the rig, and the length at which survivors stop, if there is one."""
    draft, samples = Draft(name, test, analyses, context), test.samples.fewest or 0
    assert draft.life  # The model requires one.
    draft.add_loads()
    required = Amount(draft.life.value / draft.factor, draft.unit, "up")
    if test.acceleration:
        inputs = {"L": draft.life.value, "AF": draft.factor}
        draft.out.add("rig_life", _("Required life on the rig"), "Lt = {L} / {AF}", inputs, required, _("Rounded up"))
    # With so many failures before the required life, no bound could reach it.
    is_past_target = test.target.kind == "quantile" and test.min_failures >= test.target.failed * samples
    if is_past_target and 0 < draft.length <= required.value:
        message = f"{test.min_failures} samples must fail by this length, and yet show a life of {ENGLISH(required)}"
        hint = "stop the survivors well past the required life, or leave test_length out"
        raise context.error("no-feasible-plan", message, hint, "test_length" if test.test_length else "phases")
    if draft.length:
        draft.fix_length(_("Survivors stop here"))
    planned = ToFailurePlan(**draft.finish(samples))
    _warn_if_overstated(planned, context)
    return planned


def _warn_if_overstated(planned: ToFailurePlan, context: Context) -> None:
    target = planned.test.target
    if planned.has_fits:
        message = "the bound takes a fitted exponent as exact, so a narrow pass gives less than the stated confidence"
        hint = "the report gives the confidence that is left; waive this with a reason"
        context.warn("confidence-overstated", message, hint, planned.test.confidence_key)
    if planned.may_overstate:
        message = f"with survivors stopped at a length, a pass gives less than the stated confidence in a {target} life"
        hint = "run every sample to failure"
        if 0 < target.failed < 0.5:
            hint = "raise min_failures to twice the number that may fail within the life"
        context.warn("confidence-overstated", message, f"{hint}, or waive this with a reason", "target")
