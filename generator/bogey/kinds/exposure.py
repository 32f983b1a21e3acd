"""`type: exposure`: a length that a standard fixes, or a life divided by an acceleration factor."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from bogey.core import describing
from bogey.core.context import Context
from bogey.core.kind import Description
from bogey.core.phases import Applied, total_length
from bogey.core.plan import AnalysisPlan
from bogey.core.steps import Derivation
from bogey.core.yardstick import Yardstick
from bogey.engine.selection import round_up
from bogey.kinds import counted, covering, rig, schedule
from bogey.kinds.profiles import plan_profiles
from bogey.kinds.required_life import RequiredLife
from bogey.kinds.running import RunPlan, read_inputs
from bogey.kinds.stresses import joint_factor
from bogey.wording import Amount, Text, _, joined
from bogey_schema.kinds.exposure import ExposureTest
from bogey_schema.numbers import NOISE, figure, is_less, without_noise
from bogey_schema.units import Quantity
from bogey_schema.values import Proportion


@dataclass(frozen=True)
class _ExposureYardstick(covering.RunYardstick):
    shortest: float

    def is_covered_by(self, run: Applied, claim: Yardstick | None = None) -> bool:
        in_the_field, life = covering.field_length_of(self.plan, run), self.plan.life
        # Where the shortest length binds, a milder level would show the life and still be a milder test.
        needed = max(life.value if life else 0, self.shortest * self.plan.acceleration_factor)
        is_long_enough = in_the_field is not None and in_the_field >= needed * (1 - 2 * NOISE)
        return is_long_enough and run.length >= self.shortest and super().is_covered_by(run)

    def gives_away(self, old: Yardstick) -> bool:
        """A shortest length can hide a lesser life, and a finer rounding step can be a shorter test."""
        if not (isinstance(old, _ExposureYardstick) and old.plan.life):
            return False
        if self.plan.life is None or is_less(self.plan.life.value, old.plan.life.value):
            return True
        before, after = (plan.field_length(plan.test_length) for plan in (old.plan, self.plan))
        steps = [plan.derivation.rounding("test_length") for plan in (old.plan, self.plan)]
        return steps[1] < steps[0] and is_less(after, before)


@dataclass(frozen=True, kw_only=True)
class ExposurePlan(RunPlan):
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

    def _describe(self) -> Description:
        wording = super()._describe()
        if not self.until:
            return wording
        event = (_("Ending event"), self.until, None, None)
        rows = list(wording.instructions)
        rows.insert([is_bold for _label, _value, is_bold in rows].index(True) + 1, (event[0], self.until, False))
        load = joined([part for part in (wording.load, describing.in_a_line([event])) if part])
        return replace(wording, instructions=tuple(rows), conditions=(*wording.conditions, event), load=load)

    def claims(self) -> tuple[Text, Text, Text]:
        requirement = _("Withstands {length} without failure", length=self.goal_in_words())
        if self.life:
            requirement = _("Withstands the equivalent of {life} in service", life=self.life.shown)
        method = _("Accelerated exposure") if self.stresses else _("Exposure")
        return method, *counted.claims(self.test, requirement)

    @property
    def yardstick(self) -> Yardstick:
        return _ExposureYardstick(self.test, self.applied, self, self.shortest)

    def to_json(self, *, costs: bool) -> dict[str, Any]:
        document = super().to_json(costs=costs) | counted.to_json(self.test)
        if self.test.length_tolerance:
            document["length_tolerance"] = {key: length.value for key, length in self._deviations().items()}
        return document

    def canonical(self) -> dict[str, Any]:
        values = super().canonical() | counted.canonical(self.test, self.samples) | self.lengths("min_test_length")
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
    life, raised, out = read_inputs(test, analyses, context)
    unit = life.unit if life else _unit_of(test)
    samples, profiles = counted.sample_count(test, context, out), plan_profiles(test, out)
    phases = schedule.outline(test, raised, unit, context)
    factor = joint_factor(raised, phases, context)
    out.extend(raised.steps)
    least = rig.in_unit(test.min_test_length, unit, context, "min_test_length") or 0
    fixed = rig.in_unit(test.test_length, unit, context, "test_length") or total_length(phases, test.repeat)
    if life and not fixed:
        length = _derive_length(test, life, factor, least, context, out)
    else:
        length = out.add(
            "test_length", _("Test length"), "t", {}, Amount.exact(fixed, unit), _("Fixed by the requirement")
        )
        _check_fixed(test, fixed, max(least, life.value / factor if life else 0), unit, context)
    rig.check_length(length, unit, context)
    phases = schedule.divide(test, phases, Amount.exact(length, unit), context, out)
    whole = Amount.exact(total_length(phases, test.repeat), unit)
    time = rig.derive_time(test, whole, samples, context, out)
    rig.check_days(test, time, samples, context)
    shortfall, margin = _tolerance(test, whole, least, context)
    return ExposurePlan(
        name=name,
        test=test,
        unit=unit,
        samples=samples,
        allowed_failures=test.allowed_failures,
        phases=phases,
        repeat=test.repeat,
        axes=rig.axes_of(test),
        inspections=rig.inspection_points(test, whole, context),
        derivation=out,
        stresses=raised.stresses,
        raised=raised,
        profiles=profiles,
        life=life,
        time=time,
        shortest=max(least, fixed),
        shortfall=shortfall,
        margin=margin,
        until=test.until,
    )


def _tolerance(test: ExposureTest, length: Amount, least: float, context: Context) -> tuple[float, float]:
    """How far below and above its length a run may end, as shares of it."""
    if test.length_tolerance is None:
        return 0.0, 0.0
    shares = []
    for given in (test.length_tolerance.minus, test.length_tolerance.plus):
        if not isinstance(given, Proportion):
            given = (rig.in_unit(given, length.unit, context, "length_tolerance") or 0) / length.value
        shares.append(float(given))
    shortest = length.value * (1 - shares[0])
    if shortest <= 0 or shortest < least * (1 - NOISE):
        message = f"with this tolerance a sample could stop at {figure(max(shortest, 0))} {length.unit}"
        hint = "narrow it, or lower min_test_length" if shortest > 0 else "narrow it"
        raise context.error("out-of-range", message, hint, "length_tolerance")
    return shares[0], shares[1]


def _unit_of(test: ExposureTest) -> str:
    """Without a life, the lengths say whether the test counts hours or cycles."""
    lengths = [test.test_length, *(phase.length for phase in test.phases)]
    given = next((length for length in lengths if isinstance(length, Quantity)), None)
    return "h" if given and given.unit.dimension == "time" else "cycles"


def _derive_length(
    test: ExposureTest, life: RequiredLife, factor: float, least: float, context: Context, out: Derivation
) -> float:
    step, pattern, inputs = rig.rounding_step(test, life.unit, context), "{L}", {"L": life.value}
    if test.acceleration:
        pattern, inputs["AF"] = "{L} / {AF}", factor
    if least:
        pattern, inputs["tmin"] = f"max({pattern}; {{tmin}})", least
        out.legend["tmin"] = _("Shortest test length")
    length = Amount.exact(round_up(max(life.value / factor, least), step), life.unit)
    source = _("Rounded up to a multiple of {step}", step=Amount.exact(step, life.unit))
    return out.add("test_length", _("Test length"), f"t = {pattern}", inputs, length, source, multiple=step)


def _check_fixed(test: ExposureTest, fixed: float, needed: float, unit: str, context: Context) -> None:
    if fixed < needed * (1 - NOISE):
        message = f"the test runs {figure(fixed)} {unit}, but needs at least {figure(needed, rounding='up')} {unit}"
        key = "test_length" if test.test_length else "phases"
        raise context.error("no-feasible-plan", message, "lengthen it", key)
    if test.round_up_to:
        raise context.error("conflicting-keys", "a fixed length is not rounded", "remove round_up_to", "round_up_to")
