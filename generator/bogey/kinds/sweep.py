"""A sine sweep: its crossover and its time, its table and its picture."""

import math
from itertools import pairwise

from bogey.chart import Axis, Chart, Series
from bogey.core.kind import Section
from bogey.core.steps import Derivation
from bogey.wording import Amount, Exhibit, Text, _, bracketed, joined
from bogey_schema.profiles import Vibration
from bogey_schema.sweeps import OCTAVES, Band


def plan_sweep(vibration: Vibration, out: Derivation) -> Section:
    """The table has a row for each stretch in which the shaker holds one level."""
    time = Amount(vibration.sweep_minutes, "min", digits=4)
    details = {"crossover_hz": _derive(vibration, time, out), "sweep_minutes": time.value, "axes": vibration.axes}
    rows: list[tuple[Text, ...]] = []
    points: list[tuple[float, float]] = []
    for band in vibration.bands:
        edges = [band.low, *filter(None, [band.crossover]), band.high]
        shown = [Amount(hertz, "Hz", digits=4 if hertz == band.crossover else 12) for hertz in edges]
        rate = Amount(band.rate.value, band.rate.unit, digits=4)
        for low, high in pairwise(shown):
            rows.append((low, high, _level(band, math.sqrt(low.value * high.value)), rate))
        points += [(hertz, band.peak_at(hertz).to("g")) for hertz in edges]
    levels = [_("{level} up to {high}", level=level, high=high) for _low, high, level, _rate in rows]
    summary = _(
        "Sine sweep, {low} to {high} and back in {time}: {levels}",
        low=rows[0][0],
        high=rows[-1][1],
        time=time,
        levels=joined(levels, ", ") if len(rows) > 1 else rows[0][2],
    )
    header = (_("Lowest frequency"), _("Highest frequency"), _("Level"), _("Sweep rate"))
    note = _("One cycle goes up to the highest frequency and back, and takes {time}.", time=time)
    x = Axis(_("Frequency (Hz)"), "decades")
    y = Axis(bracketed(_("Peak acceleration"), "g"), "decades")
    chart = Chart(_("The sine sweep"), x, y, [Series("line", points), Series("dots", points)], 200)
    return Section(
        _("Vibration"), summary, (Exhibit(_("One sweep"), header, tuple(rows), note),), chart, {"vibration": details}
    )


def _derive(vibration: Vibration, time: Amount, out: Derivation) -> float | None:
    """The steps. Gives the first crossover, if there is one."""
    bands = vibration.bands
    crossovers: list[float] = []
    for band in bands:
        acceleration, travel = band.written.acceleration, band.written.peak_to_peak
        if band.crossover and acceleration and travel:
            name = "vibration.crossover_hz" + (f"_{len(crossovers) + 1}" if crossovers else "")
            formula, inputs = "fx = ({ap} / (2 × {dp}))^0.5 / π", {"ap": acceleration.base, "dp": travel.base}
            result, source = Amount(band.crossover, "Hz", digits=4), _("Where the two levels meet, in m/s² and m")
            crossovers.append(out.add(name, _("Crossover frequency"), formula, inputs, result, source))
            out.legend.update(ap=_("Peak acceleration"), dp=_("Travel, peak to peak"))
    terms, inputs = [], {"f1": bands[0].low}
    for index, band in enumerate(bands, 1):
        low, high, rate = f"{{f{index}}}", f"{{f{index + 1}}}", f"{{v{index}}}"
        if band.rate.unit == OCTAVES:
            terms.append(f"ln({high} / {low}) / (ln(2) × {rate})")
        else:
            terms.append(f"({high} − {low}) / {rate}")
        inputs |= {f"f{index + 1}": band.high, f"v{index}": band.rate.value}
    formula, source = f"ts = 2 × ({' + '.join(terms)})", _("Up and back")
    if vibration.sweep_time:
        formula, inputs = "ts", {}
    else:
        out.legend.update({"f#": _("Frequency (Hz)"), "v#": _("Sweep rate")})
    out.add("vibration.sweep_minutes", _("Time of one sweep"), formula, inputs, time, source)
    return next(iter(crossovers), None)


def _level(band: Band, hertz: float) -> Text:
    """The one of the band's levels that holds at a frequency, as the spec gives it."""
    acceleration = band.written.acceleration
    if acceleration and band.peak_at(hertz).base == acceleration.base:
        return _("{level} peak", level=acceleration)
    return _("{level} peak to peak", level=band.written.peak_to_peak)
