"""The log-likelihood of life data, with or without one stress variable.

The height on probability paper is written z = β·y + a + g·x, for log life y and stress variable x.
In the parameters (β, a, g) the log-likelihood is concave under every kind of censoring, so it has no
false peaks, and holding the shape, a percentile or the stress slope is a linear constraint.
"""

import math

import numpy as np
from numpy.typing import NDArray

from bogey.engine.lives import Floats, LifeData, NoEstimate
from bogey.engine.solvers import Point, maximise

SHAPE, LEVEL, STRESS = range(3)
"""Places of β, a and g among the parameters."""

SAME_LOG_LIFE = 1e-12
"""Log lives closer than this differ by rounding alone."""

_LOG_ROOT_TAU = math.log(math.tau) / 2
_NARROW = 1e-7  # An interval of this relative width is taken as density × width, since its ends would cancel.


class Likelihood:
    """Weibull: ℓ = −Σ H(lower) + Σ ln h(t) over exact failures + Σ ln(1 − exp(H(lower) − H(upper))) over intervals.

    H is the cumulative hazard and h the hazard. Censoring is taken to be independent of life.
    Log life is measured as y = ln t − `origin` − `trend`·x, which puts the longest life at 0: powers of
    lives then neither overflow nor cancel, however large the shape.
    """

    def __init__(self, data: LifeData) -> None:
        self._data = data = data.rows(data.informative)
        failed, ran = data.failed, data.lower > 0
        if not failed.any():
            raise NoEstimate("no-failures")
        if not ran.any():
            raise NoEstimate("no-spread")
        self._ran_counts, failed_counts = data.counts[ran], data.counts[failed]
        self._failures = float(failed_counts.sum())
        starts, ends = data.lower[failed], data.upper[failed]
        log_ends = np.log(ends)

        self.trend = self.origin = 0.0
        if data.stress is not None:
            centred = data.stress[failed] - data.stress[failed].mean()
            self.trend = float(centred @ (log_ends - log_ends.mean()) / (centred @ centred))
        self._ran, failures = self._columns(np.log(data.lower[ran]), ran), self._columns(log_ends, failed)
        self.parameters, self.origin = len(self._ran), float(self._ran[SHAPE].max())
        self._ran[SHAPE] -= self.origin
        failures[SHAPE] -= self.origin
        self._first_failure = float(failures[SHAPE].min())
        self._spread = float(np.sum(np.abs(failures[SHAPE]) * failed_counts)) / self._failures

        exact = starts == ends
        exact_counts = failed_counts * exact
        self._exact_count = float(exact_counts.sum())
        self._exact_sums = np.einsum("in,n->i", failures, exact_counts)
        self._exact_log_lives = float(np.sum(log_ends * exact_counts))
        self._intervals, self._interval_counts = failures[:, ~exact], failed_counts[~exact]
        starts, log_ends = starts[~exact], log_ends[~exact]
        self._closed = starts > 0
        self._widths = np.maximum(log_ends[self._closed] - np.log(starts[self._closed]), 1e-16)
        # When each sample was only looked at once, ℓ carries on smoothly through β = 0.
        self._needs_positive_shape = bool(exact.any() or self._closed.any())

    def _columns(self, log_lives: Floats, rows: NDArray[np.bool_] | slice) -> Floats:
        """For each of these rows, what multiplies the parameters in its z."""
        if self._data.stress is None:
            return np.array([log_lives - self.origin, np.ones_like(log_lives)])
        x = self._data.stress[rows]
        return np.array([log_lives - self.trend * x - self.origin, np.ones_like(x), x])

    def __call__(self, parameters: Floats) -> Point:
        shape = float(parameters[SHAPE])
        # einsum, because threaded BLAS is far slower on such thin matrices when the cores are busy.
        z = np.einsum("i,in->n", parameters, self._ran)
        if (shape < 1e-100 and self._needs_positive_shape) or z.max() > 200:
            return Point.outside(parameters)
        curvature = _products(self._ran, self._ran_counts * np.exp(z))
        value, gradient = -float(curvature[LEVEL, LEVEL]), -curvature[LEVEL]
        if self._exact_count:
            value += self._exact_count * math.log(shape) + float(parameters @ self._exact_sums) - self._exact_log_lives
            gradient += self._exact_sums
            gradient[SHAPE] += self._exact_count / shape
            curvature[SHAPE, SHAPE] += self._exact_count / shape / shape
        point = Point(parameters, value, gradient, curvature)
        return self._with_intervals(point) if len(self._interval_counts) else point

    def _with_intervals(self, point: Point) -> Point:
        """Add ln(1 − e^−D), working from ln D = z(upper) + ln(1 − e^(−β·width)) so that nothing cancels."""
        counts, closed = self._interval_counts, self._closed
        spans = np.minimum(point.at[SHAPE] * self._widths, 700)
        log_hazard = np.einsum("i,in->n", point.at, self._intervals)
        log_hazard[closed] += np.log(-np.expm1(-spans))
        stretch = self._widths / np.expm1(spans)
        slopes = self._intervals.copy()
        slopes[SHAPE, closed] += stretch

        hazard = np.exp(np.clip(log_hazard, -100, 6))
        value = np.sum(counts * (np.log(-np.expm1(-hazard)) + np.minimum(log_hazard + 100, 0)))
        share = hazard / np.expm1(hazard)
        first = counts * share
        curvature = _products(slopes, first * np.maximum(hazard + share - 1, hazard / 2))
        curvature[SHAPE, SHAPE] += np.sum(first[closed] * stretch * (stretch + self._widths))
        gradient = np.einsum("in,n->i", slopes, first)
        return Point(point.at, point.value + float(value), point.gradient + gradient, point.curvature + curvature)

    def levelled(self, parameters: Floats) -> Point:
        """The point with `a` reset so that the cumulative hazards sum to the number of failures.

        That is the best `a` for exact failures and suspensions, and a safe start with intervals.
        """
        z = np.einsum("i,in->n", parameters, self._ran)
        top = float(z.max())
        moved = parameters.copy()
        moved[LEVEL] += math.log(self._failures / float(np.sum(self._ran_counts * np.exp(z - top)))) - top
        return self(moved)

    def peak_at_shape(self, shape: float) -> Point:
        """The maximum with the shape held."""
        axes = np.eye(self.parameters)
        return maximise(self, self.levelled(shape * axes[SHAPE]), axes[LEVEL:])

    def peak(self) -> Point:
        """The maximum over all parameters; NoEstimate if it lies at an infinite or zero shape."""
        if self._first_failure > -SAME_LOG_LIFE or _one_line_fits(self._data):
            raise NoEstimate("no-spread")
        axes = np.eye(self.parameters)
        # For exact failures and suspensions the shape is never below 1 / spread, and seldom far above.
        peak = maximise(self, self.levelled(axes[SHAPE] / self._spread), axes)
        if not self._needs_positive_shape and peak.at[SHAPE] * self._spread < 1e-6:
            raise NoEstimate("no-spread")
        return peak


class LognormalLikelihood(Likelihood):
    """ℓ = Σ ln(β·φ(z) / t) over exact failures + Σ ln(Φ(z(upper)) − Φ(z(lower))) over the rest, with β = 1/σ."""

    def __init__(self, data: LifeData) -> None:
        super().__init__(data)
        data = self._data
        # An open end borrows the other's life, to stay finite; it is masked out later.
        lower = self._columns(np.log(np.where(data.lower > 0, data.lower, data.upper)), slice(None))
        upper = self._columns(np.log(np.where(data.failed, data.upper, data.lower)), slice(None))
        widths = data.upper - data.lower
        exact = widths <= _NARROW * data.lower
        self._points, self._point_counts = upper[:, exact], data.counts[exact]
        log_widths = np.log(np.where(widths[exact] > 0, widths[exact], 1))
        self._constant = float(self._point_counts @ (log_widths - np.log(data.upper[exact]) - _LOG_ROOT_TAU))
        self._lower, self._upper, self._counts = lower[:, ~exact], upper[:, ~exact], data.counts[~exact]
        self._has_lower, self._has_upper = data.lower[~exact] > 0, data.failed[~exact]
        self._middle = np.average(upper, axis=1, weights=data.counts)

    def __call__(self, parameters: Floats) -> Point:
        shape = float(parameters[SHAPE])
        if shape < 1e-100 and self._needs_positive_shape:
            return Point.outside(parameters)
        low, high = (np.einsum("i,in->n", parameters, ends) for ends in (self._lower, self._upper))
        log_chances = _log_between(np.where(self._has_lower, low, -np.inf), np.where(self._has_upper, high, np.inf))
        if np.any(log_chances < -1e12):
            return Point.outside(parameters)
        # Each end pulls by φ(z) / chance.
        low_pull = np.exp(np.where(self._has_lower, -low * low / 2 - _LOG_ROOT_TAU - log_chances, -np.inf))
        high_pull = np.exp(np.where(self._has_upper, -high * high / 2 - _LOG_ROOT_TAU - log_chances, -np.inf))
        slopes = high_pull * self._upper - low_pull * self._lower
        value, gradient = float(np.sum(self._counts * log_chances)), np.einsum("in,n->i", slopes, self._counts)
        curvature = (
            _products(slopes, self._counts)
            + _products(self._upper, self._counts * high_pull * high)
            - _products(self._lower, self._counts * low_pull * low)
        )
        if count := float(self._point_counts.sum()):
            z = np.einsum("i,in->n", parameters, self._points)
            value += count * math.log(shape) - float(np.sum(self._point_counts * z * z)) / 2 + self._constant
            gradient -= np.einsum("in,n->i", self._points, self._point_counts * z)
            gradient[SHAPE] += count / shape
            curvature += _products(self._points, self._point_counts)
            curvature[SHAPE, SHAPE] += count / shape / shape
        return Point(parameters, value, gradient, curvature)

    def levelled(self, parameters: Floats) -> Point:
        """The point with `a` reset so that the heights average 0, which is the best `a` for exact failures alone."""
        moved = parameters.copy()
        moved[LEVEL] -= parameters @ self._middle
        return self(moved)


def _products(columns: Floats, weights: Floats) -> Floats:
    products: Floats = np.einsum("in,jn->ij", columns * weights, columns)
    return products


def _log_between(low: Floats, high: Floats) -> Floats:
    """ln(Φ(high) − Φ(low)), worked in the lower tail, where nothing cancels."""
    from scipy.special import log_ndtr

    mirrored = low > 0
    larger, smaller = log_ndtr(np.where(mirrored, -low, high)), log_ndtr(np.where(mirrored, -high, low))
    with np.errstate(divide="ignore"):
        log_chances: Floats = larger + np.log(-np.expm1(np.minimum(smaller - larger, 0)))
    return log_chances


def _one_line_fits(data: LifeData) -> bool:
    """Whether a line against stress with no scatter at all agrees with every row: the best shape is then infinite."""
    if data.stress is None:
        return False
    levels, level = np.unique(data.stress, return_inverse=True)
    floor, ceiling = np.full(len(levels), -np.inf), np.full(len(levels), np.inf)
    ran = data.lower > 0
    np.maximum.at(floor, level[ran], np.log(data.lower[ran]) - SAME_LOG_LIFE)
    np.minimum.at(ceiling, level, np.log(data.upper))
    if np.any(floor > ceiling):
        return False
    # Passing under one level's ceiling and over another's floor limits the slope on one side.
    least, most = -math.inf, math.inf
    for i in np.flatnonzero(np.isfinite(ceiling)):
        rises, runs = floor - ceiling[i], levels - levels[i]
        least = np.max(rises[i + 1 :] / runs[i + 1 :], initial=least)
        most = np.min(rises[:i] / runs[:i], initial=most)
        if least > most:
            return False
    return True
