"""Cycles, vibration and shock: their figures, their tables and their pictures."""

import math
from itertools import pairwise

from bogey.chart import Axis, Chart, Series
from bogey.core.kind import Section
from bogey.core.steps import Derivation, Summation
from bogey.engine import profiles
from bogey.wording import Amount, Exhibit, Text, _, bracketed, joined, unit_name
from bogey_schema.cycles import Course, ThermalCycle
from bogey_schema.kinds.base import RunTest
from bogey_schema.profiles import DENSITIES, Shock, Slope, Vibration
from bogey_schema.sweeps import OCTAVES, Band
from bogey_schema.units import UNITS
from bogey_schema.words import label_of

# Each pulse's name, the share of peak × duration that lies under it as a number and as a formula, and its corners.
_PULSES: dict[str, tuple[Text, float, str, list[tuple[float, float]]]] = {
    "half_sine": (_("half-sine"), 2 / math.pi, "2 / π × ", [(n / 40, math.sin(math.pi * n / 40)) for n in range(41)]),
    "sawtooth": (_("terminal-peak sawtooth"), 0.5, "0.5 × ", [(0, 0), (1, 1), (1, 0)]),
    "triangle": (_("triangle"), 0.5, "0.5 × ", [(0, 0), (0.5, 1), (1, 0)]),
    "square": (_("square"), 1.0, "", [(0, 0), (0, 1), (1, 1), (1, 0)]),
}
# A cycle's quantities have no label, so the usual ones are translated.
_QUANTITIES = {
    "temperature": _("Temperature"),
    "humidity": _("Humidity"),
    "pressure": _("Pressure"),
    "voltage": _("Voltage"),
}


def plan_profiles(test: RunTest, out: Derivation) -> tuple[Section, ...]:
    """Each profile of a test, with its steps."""
    found = []
    if test.thermal_cycle:
        found.append(_thermal_cycle(test.thermal_cycle, out))
    elif test.course:
        found += _cycle(test.course, out)
    if test.vibration and test.vibration.sweep:
        found.append(_sweep(test.vibration, out))
    elif test.vibration:
        found.append(_random(test.vibration, out))
    if test.shock:
        found.append(_shock(test.shock, out))
    return tuple(found)


def _thermal_cycle(cycle: ThermalCycle, out: Derivation) -> Section:
    dwell, change = cycle.dwell.to("min"), cycle.change_minutes
    formula, inputs = "tc = 2 × ({tx} + {td})", {"tx": change, "td": dwell}
    rate, how = _("Transfer time"), _("transfer within {time}", time=cycle.transfer)
    if cycle.ramp:
        formula = "tc = 2 × ({ΔT} / {v} + {td})"
        inputs = {"ΔT": cycle.kelvin, "v": cycle.ramp.to("K/min"), "td": dwell}
        rate, how = _("Ramp rate"), _("ramps of {rate}", rate=cycle.ramp)
    minutes = Amount(cycle.course.minutes, "min")
    out.add("cycle_minutes", _("Time of one cycle"), formula, inputs, minutes, _("Two changes and two dwells"))
    out.legend.update({"ΔT": _("Swing (K)"), "v": _("Ramp rate"), "td": _("Dwell"), "tx": _("Transfer time")})
    header = (_("Lower temperature"), _("Upper temperature"), rate, _("Dwell at each"), _("Time of one cycle"))
    row = (cycle.low, cycle.high, cycle.ramp or cycle.transfer, cycle.dwell, minutes)
    premise = _("The test assumes that the part itself reaches the chamber's temperature in each dwell.")
    table = Exhibit(_("One cycle"), header, (row,), premise)
    chart = _course_chart(_("One temperature cycle"), cycle.course, "temperature", _("Temperature"))
    summary = _("{low} to {high}, {how}, {dwell} at each", low=cycle.low, high=cycle.high, how=how, dwell=cycle.dwell)
    return Section(_("Temperature cycle"), summary, (table,), chart, {"cycle_minutes": minutes.value})


def _cycle(course: Course, out: Derivation) -> list[Section]:
    """A section for each quantity, since their units differ. The first has the table and the summary of them all."""
    out.add(
        "cycle_minutes", _("Time of one cycle"), "tc", {}, Amount(course.minutes, "min"), _("The cycle's last point")
    )
    labels: dict[str, Text] = {name: _QUANTITIES.get(name) or label_of(name, None) for name in course.traces}
    columns = [[Amount.exact(time, course.time_unit) for time in course.times]]
    columns += [[Amount.exact(value, trace.unit) for value in trace.values] for trace in course.traces.values()]
    note = _("Go from each point to the next in a straight line. The next cycle starts again at the first point.")
    rows = tuple(zip(*columns, strict=True))
    table = Exhibit(_("One cycle"), (_("Time"), *labels.values()), rows, note)
    spans, sections = [], []
    for name, trace in course.traces.items():
        low, high = (Amount.exact(end(trace.values), trace.unit) for end in (min, max))
        span = low if low == high else _("{low} to {high}", low=low, high=high)
        spans.append(_("{name} {value}", name=labels[name], value=span))
        title = _("{name} over one cycle", name=labels[name])
        sections.append(Section(title, None, (), _course_chart(title, course, name, labels[name])))
    summary = _("{spans}, in a cycle of {time}", spans=tuple(spans), time=columns[0][-1])
    sections[0] = Section(_("Cycle"), summary, (table,), sections[0].chart, {"cycle_minutes": course.minutes})
    return sections


def _course_chart(caption: Text, course: Course, name: str, label: Text) -> Chart:
    trace = course.traces[name]
    x = Axis(bracketed(_("Time"), unit_name(course.time_unit)))
    y = Axis(bracketed(label, trace.unit))
    return Chart(caption, x, y, [Series("line", list(zip(course.times, trace.values, strict=True)))], 170)


def _derive_ends(vibration: Vibration, out: Derivation) -> None:
    """The level of each end point that gives a slope."""
    points = vibration.points
    assert isinstance(vibration.psd, list) and vibration.unit
    for name, end, inner in (("first_level", 0, 1), ("last_level", -1, -2)):
        hertz, slope = vibration.psd[end]
        if isinstance(slope, Slope):
            inputs = {"Gn": points[inner][1], "s": float(slope), "fe": hertz, "fn": points[inner][0]}
            formula = "Ge = {Gn} × 10^({s} / 10 × ln({fe} / {fn}) / ln(2))"
            label = _("PSD at {hertz}", hertz=Amount.exact(hertz, "Hz"))
            source = _("The slope s from the next point, in dB/octave")
            out.add(f"vibration.{name}", label, formula, inputs, Amount(points[end][1], vibration.unit), source)
            out.legend.update(Gn=_("PSD"), fe=_("Frequency (Hz)"), fn=_("Frequency (Hz)"))


def _random(vibration: Vibration, out: Derivation) -> Section:
    _derive_ends(vibration, out)
    psd, unit = vibration.points, vibration.unit or ""
    bands = [(*first, *second) for first, second in pairwise(psd)]
    areas = [profiles.band_area(*band) * DENSITIES[unit] for band in bands]
    summation = Summation(_("PSD"), {"A": (_("Area of the band, in (m/s²)²"), areas)}, {"ΣA": "{A}"})
    rms, inputs = Amount(math.sqrt(math.fsum(areas)), "m/s²", digits=4), {"ΣA": math.fsum(areas)}
    label, source = _("R.m.s. acceleration"), _("ΣA is the area under the PSD, in (m/s²)²")
    out.add("vibration.rms_m_s2", label, "a = {ΣA}^0.5", inputs, rms, source, summation=summation)
    in_g = Amount(rms.value / UNITS["g"].scale, "g", digits=4)
    out.add("vibration.rms_g", _("The same in g"), "ag = {a} / 9.80665", {"a": rms.value}, in_g, _("Standard gravity"))
    slopes: list[Text] = [Amount(round(profiles.slope(*band), 2) + 0.0) for band in bands]
    rows = tuple(
        (Amount.exact(hertz), Amount.exact(level), slope)
        for (hertz, level), slope in zip(psd, [*slopes, "–"], strict=True)
    )
    density = bracketed(_("PSD"), unit)
    header = (_("Frequency (Hz)"), density, _("Slope to the next point (dB/octave)"))
    band = {"low": Amount.exact(psd[0][0], "Hz"), "high": Amount.exact(psd[-1][0], "Hz")}
    summary = _("Random, {low} to {high}, {rms} ({si}) r.m.s.", **band, rms=in_g, si=rms)
    table = Exhibit(summary, header, rows, _("Join the points by straight lines on log-log axes."))
    points = [(hertz, level) for hertz, level in psd]
    x, y = Axis(_("Frequency (Hz)"), "decades"), Axis(density, "decades")
    chart = Chart(_("Power spectral density"), x, y, [Series("line", points), Series("dots", points[:50])], 200)
    details = {"rms_g": in_g.value, "rms_m_s2": rms.value, "axes": vibration.axes}
    return Section(_("Vibration"), summary, (table,), chart, {"vibration": details})


def _sweep(vibration: Vibration, out: Derivation) -> Section:
    """The table has a row for each stretch in which the shaker holds one level."""
    time = Amount(vibration.sweep_minutes, "min", digits=4)
    details = {"crossover_hz": _derive_sweep(vibration, time, out), "sweep_minutes": time.value, "axes": vibration.axes}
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


def _derive_sweep(vibration: Vibration, time: Amount, out: Derivation) -> float | None:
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


def _shock(shock: Shock, out: Derivation) -> Section:
    name, share, prefix, corners = _PULSES[shock.shape]
    change = Amount(share * shock.peak.base * shock.duration.base, "m/s", digits=4)
    inputs, label = {"A": shock.peak.base, "D": shock.duration.base}, _("Velocity change")
    source = _("The area under the pulse, in m/s² and s")
    out.add("shock.velocity_change_m_s", label, f"Δv = {prefix}{{A}} × {{D}}", inputs, change, source)
    out.legend.update(A=_("Peak"), D=_("Duration"))
    header = (_("Shape"), _("Peak"), _("Duration"), label)
    table = Exhibit(_("One shock"), header, ((name, shock.peak, shock.duration, change),))
    width, height = shock.duration.to("ms"), shock.peak.value
    points = [(-0.2 * width, 0.0), *((at * width, level * height) for at, level in corners), (1.2 * width, 0.0)]
    y = Axis(bracketed(_("Acceleration of the table"), shock.peak.unit.symbol))
    chart = Chart(_("The shock pulse"), Axis(_("Time (ms)")), y, [Series("line", points)], 170)
    summary = _("{peak} for {duration}, {shape}", peak=shock.peak, duration=shock.duration, shape=name)
    details = {"velocity_change_m_s": change.value, "directions": shock.directions}
    return Section(_("Shock"), summary, (table,), chart, {"shock": details})
