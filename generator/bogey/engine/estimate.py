"""The peak of a likelihood, and two-sided confidence bounds around it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

import numpy as np

from bogey.engine.distributions import LOGNORMAL, WEIBULL, Distribution
from bogey.engine.likelihood import LEVEL, SHAPE, STRESS, Likelihood, LognormalLikelihood
from bogey.engine.lives import Floats, LifeData
from bogey.engine.ranks import Ranks
from bogey.engine.solvers import Point, find_root, invert, maximise

FitMethod = Literal["mle", "rrx", "rry"]
BoundsMethod = Literal["likelihood", "fisher", "conditional"]
Ends = tuple[float | None, float | None]
"""A lower and an upper bound. None is an open side: the data set no limit there, or none that a float can hold."""

# How far from the estimate, in logs, a bound is sought before that side is called open.
_SHAPE_REACH, LIFE_REACH = 30.0, 1400.0
# Beyond this height either way, a float holds the reliability as 0 or 1.
_DECISIVE_HEIGHT = 40.0


@dataclass(frozen=True)
class FitOptions:
    """How to fit. A `shape` is taken as known. Rank regression is for the Weibull alone."""

    method: FitMethod = "mle"
    ranks: Ranks = "exact"
    shape: float | None = None
    confidence: float = 0.9
    bounds: BoundsMethod = "likelihood"
    distribution: Distribution = WEIBULL

    @property
    def z(self) -> float:
        """The normal quantile of (1 + confidence) / 2."""
        return -NormalDist().inv_cdf((1 - self.confidence) / 2)


DEFAULT_FIT = FitOptions()


class Estimate:
    """The line of maximum likelihood on probability paper, where the stress variable is 0. `shape` is its slope.

    Likelihood bounds hold the values whose profile log-likelihood is within z²/2 of the peak. Fisher bounds
    are ± z standard errors from the observed information, on the log of a shape or a life. Both are
    large-sample results.
    """

    def __init__(self, data: LifeData, options: FitOptions = DEFAULT_FIT) -> None:
        likelihood = LognormalLikelihood(data) if options.distribution == LOGNORMAL else Likelihood(data)
        shape = options.distribution.fixed_shape or options.shape
        self._likelihood, self._options, self._z = likelihood, options, options.z
        self._axes = free = np.eye(likelihood.parameters)
        if shape is None:
            self._peak = likelihood.peak()
        else:
            self._peak, free = likelihood.peak_at_shape(options.distribution.slope(shape)), self._axes[LEVEL:]
        self._covariance = free.T @ invert(free @ self._peak.curvature @ free.T) @ free
        self.is_shape_given = shape is not None
        self.shape = float(self._peak.at[SHAPE])
        self.log_likelihood = self._peak.value

    def log_shape_error(self) -> float:
        """The standard error of ln β."""
        return self._error(self._axes[SHAPE] / self.shape)

    def shape_bounds(self) -> Ends:
        """Bounds on β, or on 1/σ for a lognormal, if it is not given."""
        lower, upper = self._ends(
            math.log(self.shape),
            self.log_shape_error(),
            _SHAPE_REACH,
            lambda log: self._likelihood.peak_at_shape(math.exp(log)),
        )
        return from_log(lower), from_log(upper)

    def log_life(self, height: float) -> float:
        """ln t at a height on probability paper."""
        return self._likelihood.origin + self._ratio(LEVEL, height)

    def life_bounds(self, height: float) -> Ends:
        """Bounds on the life whose log is `log_life(height)`."""
        lower, upper = self._ratio_ends(LEVEL, height, self._likelihood.origin)
        return from_log(lower), from_log(upper)

    def mean_bounds(self) -> Ends:
        """Bounds on the mean life, whose height depends on the shape."""
        mean_height = self._options.distribution.mean_height
        height = mean_height(self.shape)
        if self.is_shape_given:
            return self.life_bounds(height)
        if self._options.bounds == "likelihood":
            return self._furthest_mean(-1), self._furthest_mean(1)
        rise = (mean_height(self.shape * 1.0001) - mean_height(self.shape * 0.9999)) / (0.0002 * self.shape)
        error = self._error(((self._ratio(LEVEL, height) - rise) * self._axes[SHAPE] + self._axes[LEVEL]) / self.shape)
        return from_log(self.log_life(height) - self._z * error), from_log(self.log_life(height) + self._z * error)

    def height_bounds(self, life: float) -> Ends:
        """Bounds on the height at a life, and so on the reliability there."""
        log_life = math.log(life)
        gradient = (log_life - self._likelihood.origin) * self._axes[SHAPE] + self._axes[LEVEL]
        centre = float(gradient @ self._peak.at)
        margin = self._z * self._error(gradient)
        if self._options.bounds == "fisher":
            return centre - margin, centre + margin

        def loss(height: float) -> float:
            return self._peak.value - self.peak_through(log_life, height).value

        return likelihood_heights(loss, centre, min(max(margin, 1e-15), 1.0), self._z)

    def peak_through(self, log_life: float, height: float) -> Point:
        """The maximum over the lines that pass through this point of probability paper, whose height is at most 40."""
        return self._peak_at_ratio(LEVEL, height, log_life - self._likelihood.origin)

    def edge(self, shape: float, *sides: int) -> Iterator[float]:
        """The least (−1) or greatest (1) log scale that the likelihood region holds at a shape, unless it is open."""
        likelihood = self._likelihood
        best = likelihood.peak_at_shape(shape)

        def loss(level: float) -> float:
            start = likelihood(best.at + (level - best.at[LEVEL]) * self._axes[LEVEL])
            if not math.isfinite(start.value):
                return math.inf
            return self._peak.value - maximise(likelihood, start, self._axes[STRESS:]).value

        for side in sides:
            level: float | None = float(best.at[LEVEL])
            if self._peak.value - best.value < self._z**2 / 2:
                level = likelihood_end(loss, float(best.at[LEVEL]), -side * 0.5, LIFE_REACH, self._z)
            if level is not None:
                yield likelihood.origin - level / shape

    def slope(self) -> float:
        """The rise in ln t for each unit of the stress variable."""
        return self._likelihood.trend + self._ratio(STRESS, 0)

    def slope_bounds(self) -> Ends:
        """Bounds on `slope`."""
        return self._ratio_ends(STRESS, 0, self._likelihood.trend)

    def _ratio(self, place: int, height: float) -> float:
        """(height − parameter) / β: the form that both a log life and the slope take."""
        return (height - float(self._peak.at[place])) / self.shape

    def _error(self, gradient: Floats) -> float:
        return math.sqrt(abs(gradient @ self._covariance @ gradient))

    def _ratio_error(self, place: int, height: float) -> float:
        return self._error((self._ratio(place, height) * self._axes[SHAPE] + self._axes[place]) / self.shape)

    def _ratio_ends(self, place: int, height: float, offset: float) -> Ends:
        ratio, error = self._ratio(place, height), self._ratio_error(place, height)
        ends = self._ends(ratio, error, LIFE_REACH, lambda held: self._peak_at_ratio(place, height, held))
        lower, upper = (None if end is None else offset + end for end in ends)
        return lower, upper

    def _peak_at_ratio(self, place: int, height: float, ratio: float) -> Point:
        likelihood = self._likelihood
        tilt = self._axes[SHAPE] - ratio * self._axes[place]
        others = np.delete(self._axes, [SHAPE, place], axis=0)

        def start_at(shape: float) -> Point:
            parameters: Floats = shape * tilt + height * self._axes[place]
            return likelihood(parameters) if place == LEVEL else likelihood.levelled(parameters)

        start = start_at(self.shape)
        if self.is_shape_given:
            return maximise(likelihood, start, others) if math.isfinite(start.value) else start
        # Newton's method crawls down an exponential wall, so get off it first: a small shape flattens it.
        while start.value < self._peak.value - 20:
            flatter = start_at(start.at[SHAPE] / 2)
            if math.isfinite(start.value) and flatter.value <= start.value:
                break
            start = flatter
        peak = maximise(likelihood, start, np.vstack([tilt, others]))
        return peak if peak.at[SHAPE] > 0 else maximise(likelihood, start_at(0), others)

    def _furthest_mean(self, side: int) -> float | None:
        """The shortest (−1) or longest (1) mean life along the edge of the likelihood region."""
        from scipy.optimize import minimize_scalar

        least, most = self.shape_bounds()
        if least is None and side > 0:
            return None

        def inwards(log_shape: float) -> float:
            shape = math.exp(log_shape)
            log_scale = next(self.edge(shape, side), None)
            if log_scale is None:
                return -LIFE_REACH
            return -side * (log_scale + self._options.distribution.mean_height(shape) / shape)

        span = math.log(least or self.shape / 1000), math.log(most or self.shape * 1000)
        return from_log(-side * float(minimize_scalar(inwards, bounds=span, method="bounded").fun))

    def _ends(self, centre: float, error: float, reach: float, peak_at: Callable[[float], Point]) -> Ends:
        if self._options.bounds == "fisher":
            return centre - self._z * error, centre + self._z * error

        def loss(value: float) -> float:
            return self._peak.value - peak_at(value).value

        step = min(max(self._z * error, 1e-15), 1.0)
        return likelihood_end(loss, centre, -step, reach, self._z), likelihood_end(loss, centre, step, reach, self._z)


def from_log(value: float | None) -> float | None:
    """e^value, or None outside about 1e−300 to 1e300."""
    return math.exp(value) if value is not None and abs(value) < 690 else None


def likelihood_heights(loss: Callable[[float], float], centre: float, step: float, z: float) -> Ends:
    """The heights at which the loss in log-likelihood reaches z²/2, sought only where the reliability can tell."""
    start = min(max(centre, -_DECISIVE_HEIGHT), _DECISIVE_HEIGHT)
    if start != centre and loss(start) >= z * z / 2:
        return (start, None) if centre > 0 else (None, start)
    lower, upper = (likelihood_end(loss, start, side * step, _DECISIVE_HEIGHT - side * start, z) for side in (-1, 1))
    return lower, upper


def likelihood_end(loss: Callable[[float], float], centre: float, step: float, reach: float, z: float) -> float | None:
    """Where the loss in log-likelihood reaches z²/2, on the side of `step`. None if not within `reach`."""

    def excess(value: float) -> float:
        # The root of the deviance is nearly straight; the cap keeps an overshoot from stalling the search.
        return min(math.sqrt(2 * max(loss(value), 0)) - z, 10)

    return find_root(excess, centre, -z, step, reach)
