"""The planning that the kinds share whose samples run for a length."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Generic, TypeVar

from bogey.core.context import Context, Faults
from bogey.core.phases import Phase, total_length
from bogey.core.plan import AnalysisPlan
from bogey.core.steps import Derivation
from bogey.engine.selection import round_up
from bogey.kinds import rig
from bogey.kinds.profiles import plan_profiles
from bogey.kinds.required_life import RequiredLife, required_life
from bogey.kinds.running import ShapeFit
from bogey.kinds.stresses import Raised, joint_factor, plan_stresses
from bogey.wording import Amount, Text, _
from bogey_schema.kinds.base import RunTest
from bogey_schema.numbers import NOISE, figure
from bogey_schema.units import UNITS, Quantity
from bogey_schema.words import label_of

RESOLUTION = {"cycles": 1.0, "h": 0.1}
_LONGEST = 1e15  # Past this, a float or an Excel cell no longer holds every whole cycle.
_STEPS_OF_TIME = (RESOLUTION["h"], 1 / 60, 1 / 3600)
_SLIGHT_GROWTH, _MUCH_GROWTH = 0.01, 0.1
_Kind = TypeVar("_Kind", bound=RunTest)


def read_inputs(
    test: RunTest, analyses: Mapping[str, AnalysisPlan], context: Context
) -> tuple[RequiredLife | None, Derivation, ShapeFit, Raised]:
    """The life with its steps, a fitted shape, and the stresses. They stand alone, so one run reports all faults."""
    faults, out = Faults(), Derivation()
    stated, shape = getattr(test, "life", None), getattr(test, "weibull_shape", None)
    with faults.apart():
        life = required_life(stated, analyses, context.inside("life"), out) if stated else None
    fit = None
    if shape and shape.fit:
        from bogey.spec_data.fits import fitted_shape

        with faults.apart():
            fit = fitted_shape(shape, context.inside("weibull_shape"))
    with faults.apart():
        raised = plan_stresses(test, context)
    faults.check()
    return life, out, fit, raised


class Draft(Generic[_Kind]):
    """A plan in the making. A kind calls `add_loads`, then `cover` or `fix_length`, and then `finish`.

    `length` is what the spec fixes, or 0, until one of those two settles it.
    """

    def __init__(self, name: str, test: _Kind, analyses: Mapping[str, AnalysisPlan], context: Context) -> None:
        self.name, self.test, self.context = name, test, context
        self.life, self.out, self.shape_fit, self.raised = read_inputs(test, analyses, context)
        self.unit = self.life.unit if self.life else self._unit_of_lengths()
        self.phases = self._outline()
        self.labels = tuple(label_of(phase.name, phase.label) for phase in test.phases)
        self.factor = joint_factor(self.raised, self.phases, context)
        self.length = self.given("test_length") or total_length(self.phases, test.repeat)
        self.per_hour = rig.pace(test, self.unit, context)

    @property
    def step(self) -> float:
        """A derived length goes up to a multiple of this."""
        return self.given("round_up_to") or RESOLUTION[self.unit]

    def given(self, key: str) -> float:
        """The length under a key of the test, or 0."""
        return self.in_unit(getattr(self.test, key), key)

    def in_unit(self, length: Quantity | float | None, *keys: str | int) -> float:
        """A length of the spec in the test's unit, or 0. A bare number is in that unit already."""
        name = next(key for key in reversed(keys) if isinstance(key, str))
        if isinstance(length, Quantity):
            if length.unit.dimension != UNITS[self.unit].dimension:
                message = f"{name} is in {length.unit.symbol}, but this test runs in {self.unit}"
                hint = f"give it in {self.unit}; rig.max_days limits the time"
                raise self.context.error("wrong-unit", message, hint, *keys)
            length = float(f"{length.to(self.unit):.14g}")
        if length and self.unit == "cycles" and not length.is_integer():
            raise self.context.error("not-a-number", f"{name} is not a whole number of cycles", "", *keys)
        return length or 0

    def exact(self, length: float) -> Amount:
        """A length with all its digits."""
        return Amount.exact(length, self.unit)

    def add_loads(self) -> None:
        """The steps of the profiles, and of the raised stresses."""
        self.profiles = plan_profiles(self.test, self.out)
        self.out.steps += self.raised.steps.steps
        self.out.exhibits += self.raised.steps.exhibits
        self.out.legend |= self.raised.steps.legend

    def fix_length(self, source: Text) -> None:
        """Run for the length that the spec gives."""
        self.out.add("test_length", _("Test length"), "t", {}, self.exact(self.length), source)
        self._divide()

    def cover(self, symbol: str, in_the_field: float, least: float = 0) -> None:
        """Run for the length that the spec gives; or else for one that comes to this in the field, and to `least`."""
        if self.length:
            self.fix_length(_("Fixed by the requirement"))
            return
        pattern, inputs = f"{{{symbol}}}", {symbol: in_the_field}
        if self.test.acceleration:
            pattern, inputs["AF"] = f"{pattern} / {{AF}}", self.factor
        if least:
            pattern, inputs["tmin"] = f"max({pattern}; {{tmin}})", least
            self.out.legend["tmin"] = _("Shortest test length")
        self.length = round_up(max(in_the_field / self.factor, least), self.step)
        result, source = self.exact(self.length), _("Rounded up to a multiple of {step}", step=self.exact(self.step))
        self.out.add("test_length", _("Test length"), f"t = {pattern}", inputs, result, source, multiple=self.step)
        self._divide()

    def finish(self, samples: int, inspection_step: float = 0) -> dict[str, Any]:
        """The steps of the rig time, and the fields of a `RunPlan`."""
        return {
            "name": self.name,
            "test": self.test,
            "unit": self.unit,
            "samples": samples,
            "phases": self.phases,
            "phase_labels": self.labels,
            "repeat": self.test.repeat,
            "axes": rig.axes_of(self.test),
            "time": rig.derive_time(self.test, self.exact(self.length), samples, self.context, self.out),
            "inspections": self._inspections(inspection_step),
            "derivation": self.out,
            "stresses": self.raised.stresses,
            "raised": self.raised,
            "profiles": self.profiles,
            "life": self.life,
            "shape_fit": self.shape_fit,
        }

    def _unit_of_lengths(self) -> str:
        """Without a life, the lengths say whether the test counts hours or cycles."""
        stated = rig.stated_lengths(self.test)
        return "h" if stated and stated[0].unit.dimension == "time" else "cycles"

    def _outline(self) -> tuple[Phase, ...]:
        """The phases with their shares and levels. Their lengths are 0 until `_divide`, unless the spec gives them."""
        phases = []
        for index, (phase, stresses) in enumerate(zip(self.test.phases, self.raised.in_phases, strict=True)):
            length = self.in_unit(phase.length, "phases", index, "length")
            levels = {name: stress.law.inputs["test"] for name, stress in stresses.items()}
            phases.append(Phase(phase.name, length, phase.share or length, levels))
        whole = math.fsum(phase.share for phase in phases)
        return tuple(replace(phase, share=phase.share / whole) for phase in phases) or (Phase("", 0),)

    def _divide(self) -> None:
        """Share out the length, whose step is the last. Each phase is rounded up, so the test may grow a little."""
        test, out, undivided = self.test, self.out, self.length
        if undivided >= _LONGEST:
            message = f"the test would run {figure(undivided, 3)} {self.unit}, past the limit of 1e15"
            raise self.context.error("limit", message, "check the life, the shape and the acceleration")
        if not test.phases:
            self.phases = (Phase("", undivided),)
            self.length = total_length(self.phases, 1)
            return
        last = out.steps.pop()
        if not test.has_phase_lengths:
            out.steps.append(replace(last, name="undivided_length", label=_("Length before it is divided")))
        step = self._phase_step()
        self.phases = tuple(self._with_length(index, step) for index in range(len(self.phases)))
        self.length = total_length(self.phases, test.repeat)
        lengths = {f"l{number}": phase.length for number, phase in enumerate(self.phases, 1)}
        formula = "t = {r} × (" + " + ".join(f"{{{symbol}}}" for symbol in lengths) + ")"
        inputs, source = {"r": test.repeat, **lengths}, _("All phases, in all passes")
        out.add("test_length", _("Test length"), formula, inputs, self.exact(self.length), source)
        out.legend.update({"r": _("Passes"), "w#": _("Share")})
        if self.length > undivided * (1 + _MUCH_GROWTH):
            grown = f"from {figure(undivided)} to {figure(self.length)} {self.unit}"
            message = f"rounding each pass up takes the test {grown}, and moves its shares"
            self.context.warn("phases-rounded", message, "lower repeat, or give each phase a length", "repeat")

    def _with_length(self, index: int, step: float) -> Phase:
        phase, symbol, share = self.phases[index], f"l{index + 1}", f"w{index + 1}"
        name, label = f"phases.{phase.name}.length", _("{phase}: length of one pass", phase=self.labels[index])
        if phase.length:
            self.out.add(name, label, symbol, {}, self.exact(phase.length), _("Fixed by the requirement"))
            return phase
        length = self.exact(round_up(phase.share * self.length / self.test.repeat, step))
        inputs = {share: phase.share, "t": self.length, "r": self.test.repeat}
        formula = f"{symbol} = {{{share}}} × {{t}} / {{r}}"
        return replace(phase, length=self.out.add(name, label, formula, inputs, length, _("Rounded up"), multiple=step))

    def _phase_step(self) -> float:
        """Short passes in hours go up to a minute or a second. A length that the spec fixes is kept, if a step can."""
        if self.unit != "h":
            return RESOLUTION[self.unit]
        passes = [phase.share * self.length / self.test.repeat for phase in self.phases]
        for growth in (NOISE, _SLIGHT_GROWTH) if self.given("test_length") else (_SLIGHT_GROWTH,):
            for step in _STEPS_OF_TIME:
                if self.test.repeat * math.fsum(round_up(one, step) for one in passes) <= self.length * (1 + growth):
                    return step
        return _STEPS_OF_TIME[-1]

    def _inspections(self, step: float) -> tuple[float, ...]:
        """The lengths at which to inspect. The end is always one, and so is the start where a change counts from it.

        A share is rounded up to `step`. By default that is a cycle, or a tenth of the unit in which time is entered.
        """
        points = {0.0, self.length} if self.test.tracks_change else {self.length}
        if not step:
            step = RESOLUTION[self.unit]
            if self.unit == "h":
                step *= UNITS[rig.unit_of_time(self.test, [self.length])].scale / UNITS["h"].scale
        for index, point in enumerate(self.test.inspections):
            if not isinstance(point, Quantity):
                at = point and round_up(point * self.length, step)
                points.add(self.length if point == 1 else min(at, self.length))
            elif (at := self.in_unit(point, "inspections", index)) <= self.length:
                points.add(at)
            else:
                message = f"this inspection lies past the end of the test, at {figure(self.length)} {self.unit}"
                raise self.context.error("out-of-range", message, "remove it, or write end", "inspections", index)
        return tuple(sorted(map(float, points)))
