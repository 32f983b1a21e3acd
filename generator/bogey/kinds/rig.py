"""Lengths on the rig, and the time that they take."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from bogey.core.context import Context
from bogey.core.kind import RigTime
from bogey.core.steps import Derivation
from bogey.engine.selection import round_up
from bogey.wording import Amount, Text, _
from bogey_schema.kinds.base import RunTest
from bogey_schema.numbers import NOISE, figure
from bogey_schema.units import UNITS, Quantity

RESOLUTION = {"cycles": 1.0, "h": 0.1}
_LONGEST = 1e15  # Past this, a float or an Excel cell no longer holds every whole cycle.


def in_unit(length: Quantity | float | None, unit: str, context: Context, *keys: str | int) -> float | None:
    """A length of the spec in the test's unit. A bare number is in that unit already."""
    name = next(key for key in reversed(keys) if isinstance(key, str))
    if isinstance(length, Quantity):
        if length.unit.dimension != UNITS[unit].dimension:
            message = f"{name} is in {length.unit.symbol}, but this test runs in {unit}"
            raise context.error("wrong-unit", message, f"give it in {unit}; rig.max_days limits the time", *keys)
        length = float(f"{length.to(unit):.14g}")
    if length and unit == "cycles" and not length.is_integer():
        raise context.error("not-a-number", f"{name} is not a whole number of cycles", "", *keys)
    return length


def unit_of_time(test: RunTest, hours: Iterable[float]) -> str:
    """A test that is stated in minutes or seconds stays in them, as does one that is no plain number of hours."""
    stated = [getattr(test, "test_length", None), *(phase.length for phase in test.phases)]
    symbols = {length.unit.symbol for length in stated if isinstance(length, Quantity)}
    if symbols and symbols <= {"min", "s", "ms"}:
        return "min" if symbols == {"min"} else "s"
    return plain_unit(hours)


def plain_unit(hours: Iterable[float]) -> str:
    """The largest unit of time in which all these lengths have few decimals.

    >>> plain_unit([1.5, 0.25]), plain_unit([1 / 3]), plain_unit([1 / 360])
    ('h', 'min', 's')
    """
    lengths = list(hours)
    for unit, per_hour in (("h", 1), ("min", 60)):
        if all(math.isclose(round(per_hour * length, 6), per_hour * length, rel_tol=1e-11) for length in lengths):
            return unit
    return "s"


def check_days(test: RunTest, time: RigTime | None, samples: int, context: Context) -> None:
    """Refuse a test of a set length that does not fit into `rig.max_days`."""
    if time and test.rig.max_days and time.days(samples) > test.rig.max_days * (1 + NOISE):
        days, hint = figure(time.days(samples), 4, "up"), "shorten the test"
        if time.batches(samples) > 1 or time.hours_per_day < 24:
            hint = "add stations" if time.batches(samples) > 1 else "run more hours a day"
        message = f"the test takes {days} days"
        raise context.error("no-feasible-plan", message, f"raise it to {days}, or {hint}", "rig", "max_days")


def rounding_step(test: RunTest, unit: str, context: Context) -> float:
    """Lengths go up to a multiple of this."""
    return in_unit(test.round_up_to, unit, context, "round_up_to") or RESOLUTION[unit]


def check_length(length: float, unit: str, context: Context) -> None:
    """Refuse a length that no sheet could hold."""
    if length >= _LONGEST:
        message = f"the test would run {figure(length, 3)} {unit}, past the limit of 1e15"
        raise context.error("limit", message, "check the life, the shape and the acceleration")


def axes_of(test: RunTest) -> tuple[str, ...]:
    """The axes or directions, each of which gets the whole length."""
    if test.vibration:
        return tuple(test.vibration.axes)
    return tuple(test.shock.directions) if test.shock else ()


def pace(test: RunTest, unit: str, context: Context) -> float | None:
    """The length that the rig covers in an hour, on all axes, where that is known."""
    _check_profiles(test, unit, context)
    axes = len(axes_of(test)) or 1
    if unit == "h":
        return 1 / axes
    if periods := _periods(test):
        return 60 / periods[0].minutes / axes
    if test.rig.frequency:
        return test.rig.frequency.base * 3600 / axes
    if test.rig.max_days:
        raise needs_frequency(context, "rig", "max_days")
    return None


class _Period(NamedTuple):
    """The time of one cycle of the profile under `key`, and its symbol in the derivation."""

    key: str
    symbol: str
    minutes: float


def _periods(test: RunTest) -> list[_Period]:
    periods = []
    if test.course:
        periods.append(_Period(test.course.key, "tc", test.course.minutes))
    if test.vibration and test.vibration.sweep:
        periods.append(_Period("vibration", "ts", test.vibration.sweep_minutes))
    return periods


def _check_profiles(test: RunTest, unit: str, context: Context) -> None:
    if test.vibration and (test.vibration.psd or test.course) and unit != "h":
        message, hint = "vibration runs for a time, but this test counts cycles", "give its length or life in h"
        raise context.error("wrong-unit", message, hint, "vibration")
    if test.shock and unit != "cycles":
        message, hint = "shocks are counted, but this test runs for a time", "write test_length: 3 for three shocks"
        raise context.error("wrong-unit", message, hint, "shock")
    if (periods := _periods(test)) and test.rig.frequency and unit == "cycles":
        message = f"{periods[0].key} and rig.frequency each say how long a cycle takes"
        hint = "remove one; to work a part in a changing climate, give the temperatures as phases"
        raise context.error("conflicting-keys", message, hint, "rig", "frequency")


def needs_frequency(context: Context, *keys: str) -> Exception:
    """The error for a key that counts in hours, in a test that counts in cycles."""
    hint = "add rig: {frequency: 1 Hz}, so that cycles become hours"
    return context.error("missing-key", f"{keys[-1]} needs the rig's frequency", hint, *keys)


def derive_time(test: RunTest, length: Amount, samples: int, context: Context, out: Derivation) -> RigTime | None:
    """The rig time with its steps, where the pace is known."""
    per_hour = pace(test, length.unit, context)
    if per_hour is None:
        return None
    periods = _periods(test)
    for period in periods:
        if length.unit == "h" and period.minutes > 60 * length.value * (1 + NOISE):
            message = f"one cycle takes {figure(period.minutes, 4)} min, which is longer than the test"
            raise context.error("out-of-range", message, "check its times, or count cycles", period.key)
    time = RigTime(float(f"{length.value / per_hour:.15g}"), test.rig.stations, test.rig.hours_per_day)
    pattern, inputs, hours = "{t}", {"t": length.value}, Amount(time.hours, "h", "up", 4)
    if length.unit == "h":
        hours = Amount(time.hours, "h", "up", 7)
    elif periods:
        pattern, inputs[periods[0].symbol] = f"{{t}} × {{{periods[0].symbol}}} / 60", periods[0].minutes
        hours = Amount(time.hours, "h", "up", 5)
    elif test.rig.frequency:
        pattern, inputs["f"] = "{t} / (3600 × {f})", test.rig.frequency.base
    if len(axes_of(test)) > 1:
        pattern, inputs["x"] = "{x} × " + pattern, len(axes_of(test))
    out.add("rig_hours", _("Running time for one sample"), f"T = {pattern}", inputs, hours, _("Rig data"))
    inputs = {"b": time.batches(samples), "T": time.hours, "d": time.hours_per_day}
    days, source = Amount(time.days(samples), "days", "up", 3), _("b batches at d hours a day, without stops")
    out.add("calendar_days", _("Rig time"), "Td = {b} × {T} / {d}", inputs, days, source)
    out.legend.update(f=_("Frequency (Hz)"), b=_("Batches"), d=_("Hours a day"), x=_("Axes"))
    return time


def describe_time(time: RigTime, samples: int, derivation: Derivation) -> Text:
    """The rig time in words."""
    hours = derivation.result("rig_hours") if time.hours >= 1 else Amount.calendar(time.hours / 24)
    days = Amount.calendar(time.days(samples))
    values = {"hours": hours, "days": days, "daily": Amount(time.hours_per_day, "h")}
    if time.batches(samples) == 1 and time.hours <= time.hours_per_day / 2:
        return hours
    if time.batches(samples) == 1:
        return _("{hours} for each sample; {days} with all running at once, {daily} a day", **values)
    return _(
        "{hours} for each sample; {days} in {batches} batches on {stations} {stations:station|stations}, {daily} a day",
        batches=time.batches(samples),
        stations=time.stations,
        **values,
    )


def inspection_points(test: RunTest, length: Amount, context: Context, step: float | None = None) -> tuple[float, ...]:
    """The lengths at which to inspect. The end is always one, and so is the start where a change counts from it.

    A share is rounded up to `step`. By default that is a cycle, or a tenth of the unit in which the time is entered.
    """
    points = {0.0, length.value} if test.tracks_change else {length.value}
    if step is None:
        step = RESOLUTION[length.unit]
        if length.unit == "h":
            step *= UNITS[unit_of_time(test, [length.value])].scale / UNITS["h"].scale
    for index, point in enumerate(test.inspections):
        if not isinstance(point, Quantity):
            at = point and round_up(point * length.value, step)
            points.add(length.value if point == 1 else min(at, length.value))
        elif (at := in_unit(point, length.unit, context, "inspections", index) or 0) <= length.value:
            points.add(at)
        else:
            message = f"this inspection lies past the end of the test, at {figure(length.value)} {length.unit}"
            raise context.error("out-of-range", message, "remove it, or write end", "inspections", index)
    return tuple(sorted(map(float, points)))
