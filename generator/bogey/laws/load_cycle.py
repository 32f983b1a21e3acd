"""What a level measures of a load cycle: its peak, its amplitude or its range."""

from typing import Literal

from bogey.laws.working import Working
from bogey.wording import Amount, Text, _
from bogey_schema.numbers import without_noise
from bogey_schema.units import Quantity

Measure = Literal["peak", "amplitude", "range"]
NAMES = {"peak": _("peak"), "amplitude": _("amplitude"), "range": _("range")}
_SAY_WHICH = "add load: peak, amplitude or range, or waive this with a reason"
_SAY_RATIO = "add waveform: {load_ratio: 0} for a one-way load, or -1 for a fully reversed one"


def extremes(level: Quantity, measure: Measure | None, working: Working) -> tuple[float, float] | None:
    """The lowest and the highest load on the rig, in the level's unit. Warns where the spec leaves them open."""
    ratio, context = _load_ratio(working), working.context
    if measure is None:
        if ratio is not None:
            message = f"{working.name} does not say whether its level is a peak, an amplitude or a range"
            context.warn("load-undefined", message, _SAY_WHICH, "test")
        return None
    if ratio is None:
        context.warn("load-undefined", "without a load ratio, the rig's lowest load is open", _SAY_RATIO, "load")
        return None
    highest = level.value * _range_of(measure, ratio, working) / _range_of("peak", ratio, working)
    return without_noise(ratio * highest) + 0.0, without_noise(highest)


def describe(measure: Measure | None, ends: tuple[float, float] | None, unit: str) -> Text:
    """What follows the level where the lab reads it."""
    if measure is None or ends is None:
        return measure and NAMES[measure]
    return _(
        "{measure}; from {low} to {high}",
        measure=NAMES[measure],
        low=Amount(ends[0], unit),
        high=Amount(ends[1], unit),
    )


def conversion(given: Measure | None, wanted: Measure | None, working: Working) -> float:
    """What brings a spectrum's loads to the measure of the rig's level, at the rig's load ratio."""
    if given is None or given == wanted:
        return 1.0
    if wanted is None:
        if given != "peak":
            message = f"the spectrum holds {given}s, but {working.name} does not say what its test level is"
            working.context.warn("load-undefined", message, _SAY_WHICH, "field")
        return 1.0
    ratio = _load_ratio(working)
    if ratio is None and "peak" in (given, wanted):
        message = f"the spectrum holds {given}s, which only a load ratio turns into {wanted}s"
        raise working.context.error("missing-key", message, _SAY_RATIO, "load")
    return _range_of(given, ratio or 0, working) / _range_of(wanted, ratio or 0, working)


def _load_ratio(working: Working) -> float | None:
    return working.test.waveform.load_ratio if working.test.waveform else None


def _range_of(measure: Measure, ratio: float, working: Working) -> float:
    """The range of a cycle whose level, in this measure, is 1."""
    if ratio == 1:
        hint = "lower waveform.load_ratio, or remove load"
        raise working.context.error("out-of-range", "at a load ratio of 1 the load does not cycle", hint, "load")
    return {"peak": 1 - ratio, "amplitude": 2.0, "range": 1.0}[measure]
