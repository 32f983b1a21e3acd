"""Two-sided confidence bounds around the peak of a Weibull likelihood."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

import numpy as np

from bogey.engine.likelihood import LEVEL, SHAPE, STRESS, Likelihood
from bogey.engine.lives import Floats
from bogey.engine.solvers import Point, find_root, invert, maximise

BoundsMethod = Literal["likelihood", "fisher"]

# How far from the estimate, in logs, a bound is sought before that side is called open.
_SHAPE_REACH, _LIFE_REACH = 30.0, 1400.0


@dataclass(frozen=True)
class Bounds:
    """None is an open side: the data set no limit there, or none that a float can hold."""

    lower: float | None
    upper: float | None

    def including(self, value: float | None) -> "Bounds":
        """These bounds, widened if need be to hold `value`."""
        if value is None:
            return self
        return Bounds(
            None if self.lower is None else min(self.lower, value),
            None if self.upper is None else max(self.upper, value),
        )


def from_log(value: float | None) -> float | None:
    """e^value, or None outside about 1e−300 to 1e300."""
    return math.exp(value) if value is not None and abs(value) < 690 else None


def log_hazard(probability: float) -> float:
    """ln(−ln(1 − p)): the height of a failure probability on Weibull paper."""
    return math.log(-math.log1p(-probability))


class Estimate:
    """The maximum-likelihood estimate, for a free or a given shape, and the bounds around it.

    Likelihood bounds hold the values whose profile log-likelihood is within z²/2 of the peak. Fisher bounds
    are ± z standard errors from the observed information, on the log of a shape or a life. Both are
    large-sample results; z is the normal quantile of (1 + confidence) / 2.
    """

    def __init__(
        self, likelihood: Likelihood, confidence: float, method: BoundsMethod, shape: float | None = None
    ) -> None:
        self._likelihood, self._method, self._shape_given = likelihood, method, shape is not None
        self._z = -NormalDist().inv_cdf((1 - confidence) / 2)
        self._peak = likelihood.peak() if shape is None else likelihood.peak_at_shape(shape)
        self._axes = np.eye(len(self._peak.at))
        free = self._axes[LEVEL:] if self._shape_given else self._axes
        self._covariance = free.T @ invert(free @ self._peak.curvature @ free.T) @ free
        self.shape = float(self._peak.at[SHAPE])
        self.log_likelihood = self._peak.value

    def shape_bounds(self) -> Bounds:
        if self._shape_given:
            return Bounds(self.shape, self.shape)
        error = math.sqrt(self._covariance[SHAPE, SHAPE]) / self.shape
        ends = self._ends(
            math.log(self.shape), error, _SHAPE_REACH, lambda log: self._likelihood.peak_at_shape(math.exp(log))
        )
        return Bounds(*map(from_log, ends))

    def log_life(self, height: float) -> float:
        """ln t at which the log cumulative hazard is `height`, where the stress variable is 0."""
        return self._likelihood.origin + self._ratio(LEVEL, height)

    def life_bounds(self, height: float) -> Bounds:
        """Bounds on the life whose log is `log_life(height)`."""
        origin = self._likelihood.origin
        return Bounds(*(None if end is None else from_log(origin + end) for end in self._ratio_ends(LEVEL, height)))

    def slope(self) -> float:
        """The rise in ln t for each unit of the stress variable."""
        return self._likelihood.trend + self._ratio(STRESS, 0)

    def slope_bounds(self) -> Bounds:
        return Bounds(*(None if end is None else self._likelihood.trend + end for end in self._ratio_ends(STRESS, 0)))

    def _ratio(self, place: int, height: float) -> float:
        """(height − parameter) / β: the form that both a log life and the slope take."""
        return (height - float(self._peak.at[place])) / self.shape

    def _ratio_ends(self, place: int, height: float) -> list[float | None]:
        ratio = self._ratio(place, height)
        gradient = (ratio * self._axes[SHAPE] + self._axes[place]) / self.shape
        error = math.sqrt(abs(gradient @ self._covariance @ gradient))
        return self._ends(ratio, error, _LIFE_REACH, lambda held: self._peak_at_ratio(place, height, held))

    def _peak_at_ratio(self, place: int, height: float, ratio: float) -> Point:
        likelihood = self._likelihood
        tilt = self._axes[SHAPE] - ratio * self._axes[place]
        others = np.delete(self._axes, [SHAPE, place], axis=0)

        def start_at(shape: float) -> Point:
            parameters: Floats = shape * tilt + height * self._axes[place]
            return likelihood(parameters) if place == LEVEL else likelihood.levelled(parameters)

        start = start_at(self.shape)
        if self._shape_given:
            return maximise(likelihood, start, others) if math.isfinite(start.value) else start
        # Newton's method crawls down an exponential wall, so get off it first: a small shape flattens it.
        while start.value < self._peak.value - 20:
            flatter = start_at(start.at[SHAPE] / 2)
            if math.isfinite(start.value) and flatter.value <= start.value:
                break
            start = flatter
        peak = maximise(likelihood, start, np.vstack([tilt, others]))
        return peak if peak.at[SHAPE] > 0 else maximise(likelihood, start_at(0), others)

    def _ends(self, centre: float, error: float, reach: float, peak_at: Callable[[float], Point]) -> list[float | None]:
        if self._method == "fisher":
            return [centre - self._z * error, centre + self._z * error]

        def excess(value: float) -> float:
            # The root of the deviance is nearly straight; the cap keeps an overshoot from stalling the search.
            return min(math.sqrt(2 * max(self._peak.value - peak_at(value).value, 0)) - self._z, 10)

        def end(side: int) -> float | None:
            inside, distance = (centre, -self._z), min(max(self._z * error, 1e-15), 1.0)
            while True:
                value = centre + side * min(distance, reach)
                beyond = excess(value)
                if beyond >= 0:
                    return find_root(excess, inside, (value, beyond))
                if distance >= reach:
                    return None
                inside, distance = (value, beyond), 2 * distance

        return [end(-1), end(1)]
