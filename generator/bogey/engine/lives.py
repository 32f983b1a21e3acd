"""Life data: failures, suspensions and inspection intervals."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Reason = Literal[
    "no-failures",
    "no-spread",
    "too-few-failures",
    "intervals",
    "one-level",
    "no-convergence",
    "needs-two-failures",
    "needs-three-failures",
]


class NoEstimate(Exception):
    """The data are valid, but do not determine what was asked for."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason: Reason = reason


@dataclass(frozen=True, eq=False)
class LifeData:
    """Rows of `counts` samples whose life lies above `lower` and at or below `upper`.

    An exact failure has lower = upper, a suspension has upper = ∞, and a failure found at the first
    inspection has lower = 0. With a `stress` variable for each row, ln life is fitted as a straight line in it.

    >>> data = LifeData.of([120, 200], [120, float("inf")], counts=[1, 4])
    >>> data.failures, data.suspensions, data.has_intervals
    (1, 4, False)
    """

    lower: Floats
    upper: Floats
    counts: Floats
    stress: Floats | None = None

    @classmethod
    def of(cls, lower: ArrayLike, upper: ArrayLike, counts: ArrayLike | None = None) -> LifeData:
        """Life data from sequences; ValueError unless each row could have been observed."""
        low, high = np.array(lower, dtype=float), np.array(upper, dtype=float)
        repeats = np.ones_like(low) if counts is None else np.array(counts, dtype=float)
        if low.ndim != 1 or not low.shape == high.shape == repeats.shape:
            raise ValueError("lower, upper and counts must be sequences of one length")
        if not np.all(np.isfinite(low) & (low >= 0) & (high >= low) & (high > 0)):
            raise ValueError("each row needs a finite lower, 0 <= lower <= upper and 0 < upper")
        if not np.all(np.isfinite(repeats) & (repeats >= 0)):
            raise ValueError("counts must be finite and not negative")
        return cls(low, high, repeats)

    @property
    def failed(self) -> NDArray[np.bool_]:
        """Which rows are failures, exact or within an interval."""
        return np.isfinite(self.upper)

    @property
    def informative(self) -> NDArray[np.bool_]:
        """Which rows say anything: not those with a count of 0, nor suspensions at 0."""
        return (self.counts > 0) & (self.failed | (self.lower > 0))

    @property
    def failures(self) -> int:
        """How many samples failed."""
        return round(float(np.sum(self.counts * self.failed)))

    @property
    def suspensions(self) -> int:
        """How many samples did not fail."""
        return round(float(np.sum(self.counts * ~self.failed)))

    @property
    def has_intervals(self) -> bool:
        """Whether any failure is known only to lie between two lengths."""
        return bool(np.any(self.failed & (self.lower < self.upper) & (self.counts > 0)))

    def rows(self, chosen: NDArray[np.bool_]) -> LifeData:
        """The chosen rows alone."""
        if chosen.all():
            return self
        stress = None if self.stress is None else self.stress[chosen]
        return LifeData(self.lower[chosen], self.upper[chosen], self.counts[chosen], stress)
