"""Coffin-Manson: wider temperature swings speed up fatigue."""

import math

from bogey.core.stress import Law, Level, Stress
from bogey.engine import acceleration
from bogey.laws.working import OF_THE_PART, Working
from bogey.wording import _
from bogey_schema.laws.coffin_manson import CoffinManson
from bogey_schema.numbers import without_noise
from bogey_schema.units import UNITS, Quantity, from_base


def factor(field: float, test: Level, exponent: float) -> float:
    """AF = (test / field)^m, of swings in kelvin."""
    return acceleration.inverse_power(field, test[0], exponent)


def plan(spec: CoffinManson, working: Working) -> Stress:
    """The stress, with its steps."""
    swing = _swing(spec, working)
    law = Law(factor, {"field": spec.field.base, "test": (swing.base,), "exponent": spec.exponent})
    field = from_base(spec.field.base, swing.unit)
    inputs = {"ΔTt": swing.value, "ΔTf": field.value, "m": spec.exponent}
    working.add_factor(law, "({ΔTt} / {ΔTf})^{m}", inputs, (_("Coffin-Manson model"), OF_THE_PART, spec.source))
    return Stress(
        spec=spec,
        label=working.label,
        law=law,
        field=field,
        test=swing,
        level=_("a swing of {swing}", swing=swing),
        rests_on=("temperature swing",),
        limit=(spec.limit.base,) if spec.limit else None,
        settings={"stress": (swing.base, "K")},
        assumptions={"exponent": working.exponent},
    )


def _swing(spec: CoffinManson, working: Working) -> Quantity:
    course = working.test.course
    if not (course and course.swing):
        if spec.test is None:
            raise working.lacks_level("a thermal_cycle")
        return spec.test.as_difference()
    low, high = course.swing
    chamber = Quantity(without_noise(high.base - low.base), UNITS["K"])
    if spec.test and not math.isclose(spec.test.as_difference().base, chamber.base, rel_tol=1e-6):
        raise working.disagrees(course.key)
    return (spec.test or chamber).as_difference()
