"""How a reading moves with length, and when it reaches a limit."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

PathForm = Literal["linear", "power", "exponential"]

_FURTHEST = 1e30  # A path that takes longer than this is flat.


@dataclass(frozen=True)
class FittedPath:
    """A straight line: of the reading (`linear`) or its log (`exponential`) on length, or of log on log (`power`)."""

    form: PathForm
    intercept: float
    slope: float

    @classmethod
    def through(cls, lengths: Sequence[float], values: Sequence[float], form: PathForm = "linear") -> "FittedPath":
        """Least squares. It needs two different lengths, and numbers above 0 wherever it takes their logs.

        >>> round(FittedPath.through([1, 4], [3, 6], "power").crossing(12, is_rising=True), 9)
        16.0
        """
        x = list(map(math.log, lengths)) if form == "power" else lengths
        y = values if form == "linear" else list(map(math.log, values))
        if min(y) == max(y):
            return cls(form, y[0], 0.0)
        slope, intercept = statistics.linear_regression(x, y)
        return cls(form, intercept, slope)

    def value_at(self, length: float) -> float:
        """The reading on the path at a length, which must be above 0 for a power path."""
        y = self.intercept + self.slope * (math.log(length) if self.form == "power" else length)
        return y if self.form == "linear" else math.exp(min(y, 690))

    def crossing(self, limit: float, *, is_rising: bool) -> float | None:
        """The length at which it rises, or falls, to the limit: 0 if it starts there, and None if it never comes."""
        if not self.slope or (self.slope > 0) != is_rising:
            return None
        x = ((limit if self.form == "linear" else math.log(limit)) - self.intercept) / self.slope
        length = math.exp(min(x, 690)) if self.form == "power" else max(x, 0.0)
        return length if length < _FURTHEST else None
