"""The plan of a test to failure."""

import functools
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from bogey.chart import Chart
from bogey.core.decision_rule import DecisionRule
from bogey.core.verdict import Assessment, Entry, Verdict
from bogey.kinds import targets
from bogey.kinds.life.confidence import fitted_exponents
from bogey.kinds.required_life import RequiredLife
from bogey.kinds.running import RunPlan
from bogey.kinds.to_failure.yardstick import ToFailureYardstick
from bogey.tables.words import find_word
from bogey.wording import Amount, Text, _, bracketed
from bogey_schema.kinds.to_failure import ToFailureTest
from bogey_schema.values import Proportion

if TYPE_CHECKING:
    from bogey.kinds.to_failure.results import Results


@dataclass(frozen=True, kw_only=True)
class ToFailurePlan(RunPlan):
    """Its length is that at which survivors stop, and 0 where all run until they fail."""

    test: ToFailureTest
    life: RequiredLife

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

    @property
    def yardstick(self) -> ToFailureYardstick:
        return ToFailureYardstick(self.test, self.applied, self, self.life)

    @functools.cached_property
    def rule(self) -> DecisionRule:
        counting = self._counting_rule()
        inspects = counting.needs_inspection and self.test_length > 0
        return _LivesRule(**vars(replace(counting, needs_inspection=inspects, decides_by_count=False)), plan=self)

    def claims(self) -> tuple[Text, Text, Text]:
        target, confidence = self.test.target, self.test.required_confidence
        requirement = targets.requirement(target, confidence, self.life.shown)
        if any(stress.fit for stress in self.stresses.values()):
            requirement = _("{claim}, if the fitted values are exact", claim=requirement)
        method = _("Accelerated test to failure") if self.stresses else _("Test to failure")
        code = targets.target_code(target, confidence)
        if self.may_overstate:
            code = bracketed(code, _("approximate"))
        return method, self._with_caveat(requirement), code

    def goal_in_words(self) -> Text:
        return _("failure, or {length} at most", length=super().goal_in_words()) if self.test_length else _("failure")

    def passes_when(self) -> Text:
        return _(
            "At least {failures} of the {samples} samples fail, and the lives on the rig show: {claim}",
            failures=self.test.min_failures,
            samples=self.samples,
            claim=self._claim_on_the_rig(),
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
        return super().canonical() | {
            "confidence": Proportion(self.test.required_confidence),
            "consumer_risk": None,
            "samples": self.test.samples if self.lots > 1 else self.samples,
        }

    def citable(self) -> dict[str, Text]:
        values = super().citable()
        del values["allowed_failures"]
        values["confidence"], values["target"] = Amount.percent(self.test.required_confidence), str(self.test.target)
        values["min_failures"] = self.test.min_failures
        return values

    def view(self) -> dict[str, object]:
        return super().view() | {"stops": self.test_length > 0}

    def _claim_on_the_rig(self) -> Text:
        shown = self.amount(self.rig_life)
        life = Amount(shown.value, shown.unit, "up")
        return self._with_caveat(targets.life_claim(self.test.target, self.test.required_confidence, life))

    def _with_caveat(self, claim: Text) -> Text:
        if not self.may_overstate:
            return claim
        return _(
            "{claim}. That is as calculated: where survivors stop at a length, the true confidence is lower, and 90 %"
            " can be nearer 80 %",
            claim=claim,
        )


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
        return self._results(entries).decide(needed)

    def assess(self, entries: tuple[Entry, ...], verdict: Verdict) -> Assessment:
        return self._results(entries).assess(verdict)

    def result_chart(self, entries: tuple[Entry, ...], assessment: Assessment) -> Chart | None:
        return self._results(entries).chart(self.plan.acceleration_factor)

    def _results(self, entries: tuple[Entry, ...]) -> "Results":
        from bogey.kinds.to_failure.results import Results

        finished = sum(map(self.has_finished, entries))
        exponents = fitted_exponents(self.plan.stresses, self.plan.phases)
        return Results(self.plan.test, self.plan.life, entries, finished, self.plan.field_length, exponents)
