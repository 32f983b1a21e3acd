"""`type: exposure`: a length that a standard fixes, or a life divided by an acceleration factor."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from bogey.core import describing
from bogey.core.context import Context
from bogey.core.kind import TestPlan
from bogey.core.phases import Applied
from bogey.core.plan import AnalysisPlan
from bogey.kinds.counted import CountedPlan, sample_count
from bogey.kinds.covering import field_length_of
from bogey.kinds.draft import Draft
from bogey.kinds.running import RunPlan
from bogey.wording import Amount, Text, _
from bogey_schema.kinds.exposure import ExposureTest
from bogey_schema.numbers import NOISE, figure, is_less, without_noise
from bogey_schema.values import Proportion


@dataclass(frozen=True, kw_only=True)
class ExposurePlan(CountedPlan, RunPlan):
    """`shortest` is the length below which no test will do, whatever its levels."""

    test: ExposureTest
    shortest: float

    def goal_in_words(self) -> Text:
        goal = super().goal_in_words()
        return _("{length} or the ending event", length=goal) if self.until else goal

    def length_in_words(self) -> Text:
        length = super().length_in_words()
        if not self.test.length_tolerance:
            return length
        minus, plus = (self.amount(self.test_length * share) for share in (self.shortfall, self.margin))
        if self.shortfall == self.margin:
            return describing.toleranced(length, describing.plus_minus(minus))
        return describing.toleranced(length, _("+{plus} / −{minus}", plus=plus, minus=minus))

    def claims(self) -> tuple[Text, Text, Text]:
        requirement = _("Withstands {length} without failure", length=self.goal_in_words())
        if self.life:
            requirement = _("Withstands the equivalent of {life} in service", life=self.life.shown)
        method = _("Accelerated exposure") if self.stresses else _("Exposure")
        return method, *self.with_target(requirement)

    def is_covered_by(self, run: Applied, claim: TestPlan | None = None) -> bool:
        in_the_field = field_length_of(self, run)
        # Where the shortest length binds, a milder level would show the life and still be a milder test.
        needed = max(self.life.value if self.life else 0, self.shortest * self.acceleration_factor)
        is_long_enough = in_the_field is not None and in_the_field >= needed * (1 - 2 * NOISE)
        return is_long_enough and run.length >= self.shortest and super().is_covered_by(run)

    def gives_away(self, old: TestPlan) -> bool:
        """A shortest length can hide a lesser life, and a finer rounding step can be a shorter test."""
        if not (isinstance(old, ExposurePlan) and old.life):
            return False
        if self.life is None or is_less(self.life.value, old.life.value):
            return True
        is_finer = self.derivation.rounding("test_length") < old.derivation.rounding("test_length")
        return is_finer and is_less(self.whole_in_the_field, old.whole_in_the_field)

    def to_json(self, *, costs: bool) -> dict[str, Any]:
        document = super().to_json(costs=costs)
        if self.test.length_tolerance:
            document["length_tolerance"] = {key: length.value for key, length in self._deviations().items()}
        return document

    def canonical(self) -> dict[str, Any]:
        values = super().canonical() | self.lengths("min_test_length")
        if self.test.length_tolerance:
            values["length_tolerance"] = self.test.length_tolerance.model_copy(update=self._deviations())
        return values

    def view(self) -> dict[str, object]:
        ends = (self.amount(self.rule.least_length), self.amount(self.test_length * (1 + self.margin)))
        return super().view() | {"until": self.until, "length_range": ends if self.test.length_tolerance else None}

    def _deviations(self) -> dict[str, Amount]:
        shares = {"minus": self.shortfall, "plus": self.margin}
        return {key: Amount.exact(without_noise(self.test_length * each), self.unit) for key, each in shares.items()}


def plan(name: str, test: ExposureTest, analyses: Mapping[str, AnalysisPlan], context: Context) -> ExposurePlan:
    """The length, its phases and the rig time."""
    draft = Draft(name, test, analyses, context)
    samples = sample_count(test, context, draft.out)
    draft.add_loads()
    least, fixed = draft.given("min_test_length"), draft.length
    life = draft.life.value if draft.life else 0
    if fixed:
        _check_fixed(draft, max(life / draft.factor, least))
    draft.cover("L", life, least)
    shortfall, margin = _tolerance(draft, least)
    return ExposurePlan(
        **draft.finish(samples),
        allowed_failures=test.allowed_failures,
        shortest=max(least, fixed),
        shortfall=shortfall,
        margin=margin,
        until=test.until,
    )


def _tolerance(draft: Draft[ExposureTest], least: float) -> tuple[float, float]:
    """How far below and above its length a run may end, as shares of it."""
    tolerance, shares = draft.test.length_tolerance, []
    if tolerance is None:
        return 0.0, 0.0
    for given in (tolerance.minus, tolerance.plus):
        if not isinstance(given, Proportion):
            given = draft.in_unit(given, "length_tolerance") / draft.length
        shares.append(float(given))
    shortest = draft.length * (1 - shares[0])
    if shortest <= 0 or shortest < least * (1 - NOISE):
        message = f"with this tolerance a sample could stop at {figure(max(shortest, 0))} {draft.unit}"
        hint = "narrow it, or lower min_test_length" if shortest > 0 else "narrow it"
        raise draft.context.error("out-of-range", message, hint, "length_tolerance")
    return shares[0], shares[1]


def _check_fixed(draft: Draft[ExposureTest], needed: float) -> None:
    test, fixed, unit, context = draft.test, draft.length, draft.unit, draft.context
    if fixed < needed * (1 - NOISE):
        message = f"the test runs {figure(fixed)} {unit}, but needs at least {figure(needed, rounding='up')} {unit}"
        key = "test_length" if test.test_length else "phases"
        raise context.error("no-feasible-plan", message, "lengthen it", key)
    if test.round_up_to:
        raise context.error("conflicting-keys", "a fixed length is not rounded", "remove round_up_to", "round_up_to")
