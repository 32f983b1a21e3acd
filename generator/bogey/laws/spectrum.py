"""A load spectrum as the field side of a law: reading it, and its equivalent load by Miner's rule."""

import math
from collections.abc import Sequence

from bogey.chart import Axis, Chart, Series
from bogey.core.steps import Summation
from bogey.engine import miner
from bogey.laws import load_cycle
from bogey.laws.load_cycle import Measure
from bogey.laws.working import IN_THE_FIELD, Working
from bogey.spec_data.files import parse_named
from bogey.wording import Amount, Exhibit, Text, _, bracketed
from bogey_schema.laws.inverse_power import FieldSpectrum
from bogey_schema.numbers import NOISE, figure
from bogey_schema.units import UNITS, Quantity, Unit, from_base

_DAMAGE_BANDS = 12
# Loads in the base unit, and the cycles at each.
Rows = tuple[Sequence[float], Sequence[float]]


def equivalent_load(rows: Rows, exponent: float, knee: float) -> float:
    """The one load that does the same damage in the same cycles, on the slope above the knee."""
    return miner.equivalent_load([miner.haibach_load(load, knee, exponent) for load in rows[0]], rows[1], exponent)


def read(field: FieldSpectrum, highest: Quantity, measure: Measure | None, working: Working) -> Rows:
    """The spectrum's loads in the stress's own `measure`. `highest` is the most that the rig applies."""
    context = working.context
    from bogey.tables import read_spectrum

    table = read_spectrum(parse_named(field.spectrum, context), load=highest.unit.dimension)
    context.report(*table.warnings)
    unit = table.load_unit or UNITS[highest.unit.symbol]
    if table.load_unit is None:
        message = f"the spectrum's load column names no unit, so it is read in {unit.symbol}"
        context.warn("unit-assumed", message, f"put the unit in its header: Load ({unit.symbol})", "field")
    scale = unit.scale * load_cycle.conversion(table.load_kind, measure, working)
    loads = tuple(abs(load) * scale for load in table.loads)
    context.note_table(("field", "spectrum"), table.columns, loads, table.cycles)
    peak = from_base(miner.peak_load(loads, table.cycles), highest.unit)
    if not peak.value:
        raise context.error("out-of-range", "every load in the spectrum is 0", "", "field")
    if peak.base > highest.base * (1 + NOISE):
        message = f"the spectrum peaks at {figure(peak.value)} {highest.unit.symbol}, above the test load"
        hint = "the rig never applies that load: raise it, add a static test, or waive this with a reason"
        context.warn("peak-above-test-load", message, hint, "test")
    return loads, table.cycles


def derive(rows: Rows, exponent: float, knee: float, unit: Unit, working: Working) -> list[tuple[float, ...]]:
    """Write the step of the equivalent load. Gives each row as its load, share of cycles and share of damage."""
    loads, cycles = [from_base(load, unit).value for load in rows[0]], rows[1]
    shares = miner.damage_shares([miner.haibach_load(load, knee, exponent) for load in rows[0]], cycles, exponent)
    total = math.fsum(cycles)
    lines: list[tuple[Text, ...]] = []
    for index, (load, count, share) in enumerate(zip(loads, cycles, shares, strict=True), 1):
        used, done = Amount.percent(round(count / total, 5)), Amount.percent(round(share, 5))
        lines.append((index, Amount(load, unit.symbol), count, used, done))
    header = (_("Row"), _("Load"), _("Cycles"), _("Share of cycles"), _("Share of damage"))
    working.out.exhibits.append(Exhibit(_("{stress}: load spectrum", stress=working.label), header, tuple(lines)))
    label = _("{stress}: equivalent field load", stress=working.label)
    if unit.dimension == "torque":
        label = _("{stress}: equivalent field torque", stress=working.label)
    load = from_base(equivalent_load(rows, exponent, knee), unit).value
    inputs = {"Σ(N·S^m)": total * math.pow(load, exponent), "ΣN": total, "m": exponent}
    columns = {
        "S": (bracketed(IN_THE_FIELD, unit.symbol), loads),
        "N": (_("Cycles"), cycles),
    }
    term, source = "{N} × {S}^{m}", _("Miner's rule")
    if knee:
        inputs["Sk"] = from_base(knee, unit).value
        columns["e"] = (_("Exponent"), [exponent if row >= knee else 2 * exponent - 1 for row in rows[0]])
        term, source = (
            "{N} × {Sk}^{m} × ({S} / {Sk})^{e}",
            _("Miner's rule, with Haibach's slope 2m − 1 below the knee"),
        )
    summation = Summation(working.label, columns, {"Σ(N·S^m)": term, "ΣN": "{N}"})
    formula = "Sf = ({Σ(N·S^m)} / {ΣN})^(1/{m})"
    working.add("field", label, formula, inputs, Amount(load, unit.symbol), source, summation=summation)
    return [(load, count / total, share) for load, count, share in zip(loads, cycles, shares, strict=True)]


def damage_chart(damage: Sequence[tuple[float, ...]], unit: Unit, label: Text) -> Chart:
    """Where a spectrum's cycles lie, and where its damage does."""
    peak = max(row[0] for row in damage)
    decade = 10.0 ** math.floor(math.log10(peak / _DAMAGE_BANDS))
    band = next(decade * digit for digit in (1, 2, 5, 10, 20) if decade * digit * _DAMAGE_BANDS > peak)
    used, done = [0.0] * (int(peak / band) + 1), [0.0] * (int(peak / band) + 1)
    for load, cycle_share, damage_share in damage:
        used[int(load / band)] += 100 * cycle_share
        done[int(load / band)] += 100 * damage_share
    left = [((index + 0.3) * band, share) for index, share in enumerate(used)]
    right = [((index + 0.7) * band, share) for index, share in enumerate(done)]
    return Chart(
        _("Cycles and damage by load: {stress}", stress=label),
        Axis(_("Load ({unit})", unit=unit.symbol), span=(0, band * len(used))),
        Axis(_("Share (%)"), span=(0, max(*used, *done))),
        [
            Series("bars", left, _("Share of cycles"), 0, 0.38 * band),
            Series("bars", right, _("Share of damage"), 1, 0.38 * band),
        ],
    )
