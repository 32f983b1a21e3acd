"""The time that a length takes on the rig."""

import math
from collections.abc import Iterable

from bogey.core.context import Context
from bogey.core.kind import RigTime
from bogey.core.steps import Derivation
from bogey.wording import Amount, Text, _
from bogey_schema.kinds.base import RunTest
from bogey_schema.numbers import NOISE, figure
from bogey_schema.units import Quantity


def stated_lengths(test: RunTest) -> list[Quantity]:
    """The lengths that a test or its phases fix, where they have a unit."""
    stated = [getattr(test, "test_length", None), *(phase.length for phase in test.phases)]
    return [length for length in stated if isinstance(length, Quantity)]


def unit_of_time(test: RunTest, hours: Iterable[float]) -> str:
    """A test that is stated in minutes or seconds stays in them, as does one that is no plain number of hours."""
    symbols = {length.unit.symbol for length in stated_lengths(test)}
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


def axes_of(test: RunTest) -> tuple[str, ...]:
    """The axes or directions, each of which gets the whole length."""
    if test.vibration:
        return tuple(test.vibration.axes)
    return tuple(test.shock.directions) if test.shock else ()


def pace(test: RunTest, unit: str, context: Context) -> float | None:
    """The length that the rig covers in an hour, on all axes, where that is known. A profile must suit the unit."""
    if test.vibration and (test.vibration.psd or test.course) and unit != "h":
        message, hint = "vibration runs for a time, but this test counts cycles", "give its length or life in h"
        raise context.error("wrong-unit", message, hint, "vibration")
    if test.shock and unit != "cycles":
        message, hint = "shocks are counted, but this test runs for a time", "write test_length: 3 for three shocks"
        raise context.error("wrong-unit", message, hint, "shock")
    if (periods := _periods(test)) and test.rig.frequency and unit == "cycles":
        message = f"{next(iter(periods))} and rig.frequency each say how long a cycle takes"
        hint = "remove one; to work a part in a changing climate, give the temperatures as phases"
        raise context.error("conflicting-keys", message, hint, "rig", "frequency")
    axes = len(axes_of(test)) or 1
    if unit == "h":
        return 1 / axes
    if periods:
        return 60 / next(iter(periods.values())) / axes
    if test.rig.frequency:
        return test.rig.frequency.base * 3600 / axes
    if test.rig.max_days:
        raise needs_frequency(context, "rig", "max_days")
    return None


def _periods(test: RunTest) -> dict[str, float]:
    """The minutes that one cycle of each profile takes, by its key. A test that counts cycles has one at most."""
    periods = {}
    if test.course:
        periods[test.course.key] = test.course.minutes
    if test.vibration and test.vibration.sweep:
        periods["vibration"] = test.vibration.sweep_minutes
    return periods


def needs_frequency(context: Context, *keys: str) -> Exception:
    """The error for a key that counts in hours, in a test that counts in cycles."""
    hint = "add rig: {frequency: 1 Hz}, so that cycles become hours"
    return context.error("missing-key", f"{keys[-1]} needs the rig's frequency", hint, *keys)


def derive_time(test: RunTest, length: Amount, samples: int, context: Context, out: Derivation) -> RigTime | None:
    """The rig time with its steps, where the length and the pace are known."""
    per_hour = pace(test, length.unit, context)
    if not (per_hour and length.value):
        return None
    time = RigTime(float(f"{length.value / per_hour:.15g}"), test.rig.stations, test.rig.hours_per_day)
    pattern, inputs, digits = "{t}", {"t": length.value}, 7
    for key, minutes in _periods(test).items():
        if length.unit != "h":
            symbol = "ts" if key == "vibration" else "tc"
            pattern, inputs[symbol], digits = f"{{t}} × {{{symbol}}} / 60", minutes, 5
        elif minutes > 60 * length.value * (1 + NOISE):
            message = f"one cycle takes {figure(minutes, 4)} min, which is longer than the test"
            raise context.error("out-of-range", message, "check its times, or count cycles", key)
    if length.unit != "h" and test.rig.frequency:
        pattern, inputs["f"], digits = "{t} / (3600 × {f})", test.rig.frequency.base, 4
    if len(axes_of(test)) > 1:
        pattern, inputs["x"] = "{x} × " + pattern, len(axes_of(test))
    hours = Amount(time.hours, "h", "up", digits)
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
