"""Independent Weibull parts in series: reliabilities multiply, so cumulative hazards add."""

import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bogey.engine.weibull import B10_HAZARD, convert_life, hazard_at, quantile_hazard


@dataclass(frozen=True)
class SeriesPart:
    """One part of a system, with a Weibull life."""

    b10: float
    shape: float

    def hazard(self, life: float) -> float:
        """The cumulative hazard at a life."""
        return hazard_at(life, self.b10, B10_HAZARD, self.shape)

    def life(self, hazard: float) -> float:
        """The life at a cumulative hazard."""
        return convert_life(self.b10, B10_HAZARD, hazard, self.shape)


def system_life(parts: Sequence[SeriesPart], hazard: float = B10_HAZARD) -> float:
    """The life at which the parts' hazards sum to `hazard`; by default, the system's B10.

    >>> round(system_life([SeriesPart(100, 2)] * 4), 6)
    50.0
    """
    low = min(part.life(hazard / len(parts)) for part in parts)
    high = min(part.life(hazard) for part in parts)
    return solve_rising(lambda life: sum(part.hazard(life) for part in parts) - hazard, low, high)


def system_shape(parts: Sequence[SeriesPart]) -> float:
    """The slope of the system's Weibull plot, by regression over ten reliabilities from 50 to 95 %."""
    hazards = [quantile_hazard(percent / 100) for percent in range(5, 51, 5)]
    lives = [math.log(system_life(parts, hazard)) for hazard in hazards]
    return statistics.linear_regression(lives, [math.log(hazard) for hazard in hazards]).slope


def solve_rising(function: Callable[[float], float], low: float, high: float) -> float:
    """The root of a rising function between two positive numbers. Bisection spares the half second of scipy."""
    while low < (middle := math.sqrt(low) * math.sqrt(high)) < high:
        low, high = (middle, high) if function(middle) < 0 else (low, middle)
    return high
