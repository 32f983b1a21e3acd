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


def least_change(first: Value, value: Value) -> float:
    """How far a reading has surely moved, either way."""
    return max(0.0, value.low - first.high, first.low - value.high)


def has_drifted(first: Value, value: Value, measurement: Measurement) -> bool:
    """Whether it is sure to have moved by more than `max_change`."""
    share = measurement.change_share
    allowed = measurement.change_amount or 0.0 if share is None else share * abs(first.number)
    return least_change(first, value) > allowed + SLACK * (allowed + abs(first.number))


def _span(measurement: Measurement) -> tuple[float, float]:
    low, high = measurement.bound("min"), measurement.bound("max")
    return (
        -math.inf if low is None else low - abs(low) * SLACK,
        math.inf if high is None else high + abs(high) * SLACK,
    )
