"""The inverse power law: life falls with a power of the load."""

import math

from bogey.core.steps import stated
from bogey.core.stress import Law, Level, Stress
from bogey.engine import acceleration, miner
from bogey.engine.profiles import mean_square
from bogey.laws import load_cycle, spectrum
from bogey.laws.working import Working
from bogey.wording import Amount, _
from bogey_schema.laws.inverse_power import InversePower
from bogey_schema.numbers import figure
from bogey_schema.profiles import DENSITIES, Vibration
from bogey_schema.units import UNITS, Quantity, Unit, from_base


def factor(field: spectrum.Rows, test: Level, exponent: float, knee: float) -> float:
    """AF = (test / field)^m, with a spectrum's equivalent load by Miner's rule. Without a knee, `knee` is 0."""
    on_the_rig = miner.haibach_load(test[0], knee, exponent)
    return acceleration.inverse_power(spectrum.equivalent_load(field, exponent, knee), on_the_rig, exponent)


def plan(spec: InversePower, working: Working) -> Stress:
    """The stress, with its steps."""
    level, highest = _levels(spec, working)
    exponent, unit, knee = _exponent(spec, working), level.unit, spec.knee.base if spec.knee else 0.0
    damage = []
    if isinstance(spec.field, Quantity):
        rows: spectrum.Rows = ((spec.field.base,), (1.0,))
        field = from_base(spec.field.base, unit)
        in_the_field = _above_the_knee("Sf", field, knee, exponent, working)
    else:
        if "field" not in working.tables:
            working.tables["field"] = spectrum.read(spec.field, highest, spec.load, working)
        rows = working.tables["field"]
        damage = spectrum.derive(rows, exponent, knee, unit, working)
        field = from_base(spectrum.equivalent_load(rows, exponent, knee), unit)
        in_the_field = ("Sf", field.value)
    on_the_rig = _above_the_knee("St", level, knee, exponent, working)
    law = Law(factor, {"field": rows, "test": (level.base,), "exponent": exponent, "knee": knee})
    pattern = f"({{{on_the_rig[0]}}} / {{{in_the_field[0]}}})^{{m}}"
    premise = None
    if working.test.vibration and unit.dimension == "acceleration":
        premise = _("assumes that the field's PSD has the shape of the test's")
    source = (_("Inverse power law"), premise, spec.source)
    working.add_factor(law, pattern, dict((on_the_rig, in_the_field, ("m", exponent))), source)
    assumptions = {"exponent": working.exponent}
    if spec.knee:
        assumptions["knee"] = _("{stress}: knee ({unit})", stress=working.label, unit=unit.symbol)
    endurance_limit = _endurance_limit(unit, working)
    working.out.legend["Sk"] = _("Knee")
    ends, details = load_cycle.extremes(level, spec.load, working), dict[str, object]()
    if ends:
        details |= {"lowest": ends[0], "highest": ends[1]}
    if damage:
        details["spectrum"] = [{"load": load, "cycle_share": used, "damage_share": done} for load, used, done in damage]
    return Stress(
        spec=spec,
        label=working.label,
        law=law,
        field=field,
        test=level,
        level=level if spec.test else Amount(level.value, unit.symbol, digits=4),
        limit=(spec.limit.base,) if spec.limit else None,
        settings={"stress": (level.value, unit.symbol)},
        assumptions=assumptions,
        endurance_limit=endurance_limit,
        remark=load_cycle.describe(spec.load, ends, unit.symbol),
        measure=load_cycle.NAMES[spec.load] if spec.load else None,
        details=details,
        charts=(spectrum.damage_chart(damage, unit, working.label),) if damage else (),
        fit=working.tables.get("exponent"),
    )


def _endurance_limit(unit: Unit, working: Working) -> Quantity | None:
    """It is shown, and earns no credit: a load below it is still taken to do damage."""
    fit = working.tables.get("exponent")
    if not (fit and fit.endurance and fit.endurance.limit.value):
        return None
    own = fit.lives.stress_unit or unit
    if own.dimension != unit.dimension:
        return None
    limit = from_base(Quantity(fit.endurance.limit.value, own).base, unit)
    label, source = _("{stress}: endurance limit", stress=working.label), _("Median strength, from the same lives")
    working.add("endurance_limit", label, "Se", {}, Amount(limit.value, unit.symbol, digits=4), source)
    return limit


def _level_of(vibration: Vibration) -> tuple[Quantity, str]:
    if vibration.unit:
        rms = math.sqrt(mean_square(vibration.points) * DENSITIES[vibration.unit])
        return from_base(rms, UNITS["grms"]), "the r.m.s. of the vibration"
    peak = max(band.peak_at(band.high).base for band in vibration.bands)
    return from_base(peak, UNITS["g"]), "the highest peak of the sweep"


def _levels(spec: InversePower, working: Working) -> tuple[Quantity, Quantity]:
    """The `test` level, and the highest that any phase applies."""
    phases, vibration = working.test.phases, working.test.vibration
    given = [phase.stresses.get(working.name) for phase in phases]
    own = [level for level in given if isinstance(level, Quantity)]
    level = spec.test
    if vibration:
        shaken, what = _level_of(vibration)
        if level and level.unit.dimension == "acceleration" and not math.isclose(level.base, shaken.base, rel_tol=0.01):
            raise working.disagrees(what)
        level = level or shaken
    if level is None and own and all(given):
        level = max(own, key=lambda load: load.base)
    if level is None:
        raise working.lacks_level("a level in every phase, or a vibration")
    for key in ("field", "limit", "knee"):
        load = getattr(spec, key)
        if isinstance(load, Quantity) and load.unit.dimension != level.unit.dimension:
            message = f"{key} measures {load.unit.dimension}, but the level on the rig measures {level.unit.dimension}"
            raise working.context.error("wrong-unit", message, "give both in the same kind of unit", key)
    applied = own if phases and all(given) else [level, *own]
    return level, from_base(max(load.base for load in applied or [level]), level.unit)


def _exponent(spec: InversePower, working: Working) -> float:
    exponent, source = spec.exponent.value or 0, stated(spec.source)
    if spec.exponent.fit:
        from bogey.spec_data.fits import fitted_exponent

        if "exponent" not in working.tables:
            working.tables["exponent"] = fitted_exponent(spec.exponent, working.context.inside("exponent"))
        exponent, source = working.tables["exponent"].fit.slope, _("Fit to lives at several loads")
    if spec.knee and exponent <= 1:
        message = f"with an exponent of {figure(exponent)}, the slope below the knee would be no flatter"
        raise working.context.error("out-of-range", message, "remove knee", "knee")
    return working.add("exponent", working.exponent, "m", {}, Amount(exponent), spec.exponent.source or source)


def _above_the_knee(symbol: str, load: Quantity, knee: float, exponent: float, working: Working) -> tuple[str, float]:
    """A load's symbol and value for the factor. One below the knee first gets a step that brings it to the slope m."""
    if load.base >= knee:
        return symbol, load.value
    inputs = {"Sk": from_base(knee, load.unit).value, symbol: load.value, "m": exponent}
    formula = f"{symbol}e = {{Sk}} × ({{{symbol}}} / {{Sk}})^((2 × {{m}} − 1) / {{m}})"
    result = Amount(from_base(miner.haibach_load(load.base, knee, exponent), load.unit).value, load.unit.symbol)
    label = _(
        "{stress}: {load}, brought to the slope above the knee",
        stress=working.label,
        load=Amount(load.value, load.unit.symbol),
    )
    key = "test_above_knee" if symbol == "St" else "field_above_knee"
    return f"{symbol}e", working.add(key, label, formula, inputs, result, _("Haibach's slope 2m − 1 below the knee"))
