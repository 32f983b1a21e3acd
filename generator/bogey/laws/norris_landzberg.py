"""Norris-Landzberg: solder joints tire by the swing, the rate and the upper temperature of a cycle."""

import math

from bogey.core.stress import Law, Level, Stress
from bogey.engine import acceleration
from bogey.laws.working import HEAT, IN_THE_FIELD, OF_THE_PART, ON_THE_RIG, Working
from bogey.wording import Amount, _
from bogey_schema.laws.norris_landzberg import Cycling, NorrisLandzberg
from bogey_schema.numbers import figure
from bogey_schema.units import UNITS, from_base

_MINUTES_A_DAY = 1440


def factor(field: Level, test: Level, exponent: float, frequency_exponent: float, activation_energy: float) -> float:
    """AF = (ΔT_test / ΔT_field)^n × (f_field / f_test)^m × Arrhenius of the highs. See `_level` for the sides.

    A faster cycle leaves the solder less time to creep, so it does less damage. Some sources invert that term.
    """
    swing = acceleration.inverse_power(field[0] + field[1], test[0] + test[1], exponent)
    rate = acceleration.inverse_power(test[2], field[2], frequency_exponent)
    return swing * rate * acceleration.arrhenius(field[1], test[1], activation_energy)


def plan(spec: NorrisLandzberg, working: Working) -> Stress:
    """The stress, with its steps."""
    cycle, energy = _cycle(spec, working), spec.activation_energy.to("eV")
    field, test = _level(spec.field), _level(cycle)
    daily = getattr(getattr(working.test, "life", None), "cycles_per_day", None)
    if daily and not math.isclose(daily, field[2]):
        message = f"the life has {figure(daily)} cycles a day, but this has {figure(field[2])}"
        hint = "make them agree, or waive this with a reason"
        working.context.warn("level-conflict", message, hint, "field", "cycles_per_day")
    constants = {"exponent": spec.exponent, "frequency_exponent": spec.frequency_exponent, "activation_energy": energy}
    law = Law(factor, {"field": field, "test": test, **constants})
    inputs = {"ΔTt": test[0] + test[1], "ΔTf": field[0] + field[1], "m": spec.exponent}
    inputs |= {"ff": field[2], "ft": test[2], "mf": spec.frequency_exponent}
    inputs |= {"Ea": energy, "k": acceleration.BOLTZMANN, "Tf": field[1], "Tt": test[1]}
    source = (_("Norris-Landzberg model, in kelvin and cycles a day"), OF_THE_PART, spec.source)
    working.add_factor(law, "({ΔTt} / {ΔTf})^{m} × ({ff} / {ft})^{mf} × " + HEAT, inputs, source)
    working.out.legend.update(ff=IN_THE_FIELD, ft=ON_THE_RIG, mf=_("Frequency exponent"))
    rate = Amount(cycle.cycles_per_day, digits=4)
    return Stress(
        spec=spec,
        label=working.label,
        law=law,
        field=from_base(inputs["ΔTf"], UNITS["K"]),
        test=from_base(inputs["ΔTt"], UNITS["K"]),
        level=_("{low} to {high}, {rate} cycles a day", low=cycle.low, high=cycle.high, rate=rate),
        rests_on=("temperature swing", "temperature"),
        limit=(-spec.limit.low.base, spec.limit.high.base) if spec.limit else None,
        settings={"low": (cycle.low.base, "K"), "high": (cycle.high.base, "K"), "rate": (test[2], "cycles/day")},
        assumptions={
            "exponent": working.exponent,
            "frequency_exponent": _("{stress}: frequency exponent", stress=working.label),
            "activation_energy": working.energy,
        },
    )


def _level(cycle: Cycling) -> Level:
    """Minus the low, the high, and the cycles a day. So the first two add up to the swing, and rise with severity."""
    return -cycle.low.base, cycle.high.base, cycle.cycles_per_day


def _cycle(spec: NorrisLandzberg, working: Working) -> Cycling:
    course = working.test.course
    if not (course and course.swing):
        if spec.test is None:
            raise working.lacks_level("a thermal_cycle")
        return spec.test
    low, high = course.swing
    cycle = Cycling.model_construct(low=low, high=high, cycles_per_day=_MINUTES_A_DAY / course.minutes)
    for given, derived in zip(_level(spec.test or cycle), _level(cycle), strict=True):
        if not math.isclose(given, derived, rel_tol=1e-3):
            raise working.disagrees(course.key)
    return cycle
