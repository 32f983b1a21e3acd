"""Cycles, vibration and shock: their figures, their tables and their pictures."""

import math
from itertools import pairwise

from bogey.chart import Axis, Chart, Series
from bogey.core.kind import Section
from bogey.core.steps import Derivation, Summation
from bogey.engine import profiles
from bogey.kinds.sweep import plan_sweep
from bogey.wording import Amount, Exhibit, Text, _, bracketed, unit_name
from bogey_schema.cycles import Course, ThermalCycle
from bogey_schema.kinds.base import RunTest
from bogey_schema.profiles import DENSITIES, Shock, Slope, Vibration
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
        found.append(plan_sweep(test.vibration, out))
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
