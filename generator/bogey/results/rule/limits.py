"""A reading against its limits, and against the sample's first reading. A bound such as `<0.1` may settle neither."""

import math

from bogey.core.entry_rules import SLACK
from bogey.results.records import Value
from bogey_schema.measurement import Measurement


def is_inside(value: Value, measurement: Measurement) -> bool:
    """Whether it is sure to meet `min` and `max`. A reading on a limit does."""
    low, high = _span(measurement)
    return low <= value.low and value.high <= high


def is_outside(value: Value, measurement: Measurement) -> bool:
    """Whether it is sure to miss `min` or `max`."""
    low, high = _span(measurement)
    return value.high < low or value.low > high


def least_change(first: Value, value: Value, measurement: Measurement) -> float:
    """How far a reading has surely moved, in a way that has a limit."""
    rise = value.low - first.high if measurement.rise else 0.0
    fall = first.low - value.high if measurement.fall else 0.0
    return max(0.0, rise, fall)


def has_drifted(first: Value, value: Value, measurement: Measurement) -> bool:
    """Whether it is sure to have risen or fallen by more than it may."""
    for allowance, change in ((measurement.rise, value.low - first.high), (measurement.fall, first.low - value.high)):
        if allowance:
            allowed = allowance.from_reading(first.number)
            if change > allowed + SLACK * (allowed + abs(first.number)):
                return True
    return False


def _span(measurement: Measurement) -> tuple[float, float]:
    low, high = measurement.bound("min"), measurement.bound("max")
    return (
        -math.inf if low is None else low - abs(low) * SLACK,
        math.inf if high is None else high + abs(high) * SLACK,
    )
