"""Numbers with units, compared whatever their spelling."""

import bisect
import math
from collections.abc import Sequence

from bogey_schema.values import Reading


def compare(old: Reading, new: Reading, *, is_difference: bool = False) -> int | None:
    """1 if the new one is higher, -1 if it is lower, 0 if they are equal, and None if their units do not convert.

    >>> compare(Reading(1000, "mΩ"), Reading(1, "Ω")), compare(Reading(1, "bar"), Reading(1, "psi"))
    (0, -1)
    >>> compare(Reading(5, "°C"), Reading(9, "°F"), is_difference=True), compare(Reading(2, "bar"), Reading(2, "%"))
    (0, None)
    """
    before, after, zero = old.to(new.unit), new.value, Reading(0, old.unit).to(new.unit)
    if before is None or zero is None:
        return None
    if is_difference:
        before, after = abs(before - zero), abs(after)
    if math.isclose(before, after, rel_tol=1e-9, abs_tol=1e-11 * abs(zero)):
        return 0
    return 1 if after > before else -1


def level_at(curve: Sequence[tuple[float, float]], frequency: float) -> float:
    """The level of a curve of straight lines on log-log axes. Its points rise in frequency; outside, it is 0.

    >>> round(level_at([(10, 1), (1000, 100)], 100), 9), level_at([(10, 1), (1000, 100)], 5)
    (10.0, 0.0)
    """
    if len(curve) < 2 or not curve[0][0] <= frequency <= curve[-1][0]:
        return 0.0
    index = bisect.bisect_left(curve, frequency, lo=1, key=lambda point: point[0])
    (start, first), (end, last) = curve[index - 1], curve[index]
    return first * math.pow(last / first, math.log(frequency / start) / math.log(end / start))
