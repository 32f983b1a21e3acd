"""Lawless's conditional distribution of a Weibull shape, and of a stress slope, with the bounds that follow.

With r failures among lives t, each shape has the weight p(β) ∝ β^(r−2) · Π(failed) t^β / (Σ(all) t^β)^r.
That is the likelihood integrated over ln η, under the measure d(ln η) d(ln β), and in this form it carries over
to intervals and to lives at several stresses. The distribution is held as weights on a grid.
"""

import math
from collections.abc import Callable

import numpy as np

from bogey.engine.distributions import LOGNORMAL, WEIBULL
from bogey.engine.estimate import DEFAULT_FIT, LIFE_REACH, Ends, Estimate, FitOptions, from_log
from bogey.engine.likelihood import STRESS
from bogey.engine.lives import Floats, LifeData, NoEstimate
from bogey.engine.solvers import find_rising_root

_CELLS_AT_ONCE = 500_000


class Conditional(Estimate):
    """The joint weights of `shapes` (rows) and `slopes` (columns), and the bounds that they give.

    Without a stress variable the one slope is 0; a given shape is the one shape. NoEstimate if the failures
    are too few, which is under two for a shape and under three for a shape and a slope, or have no spread.

    >>> lives = [61_000, 98_000, 120_000, 171_000]
    >>> round(Conditional(LifeData.of(lives, lives)).life_quantile(WEIBULL.paper_height(0.1), 0.05))
    9059
    """

    def __init__(self, data: LifeData, options: FitOptions = DEFAULT_FIT) -> None:
        if options.distribution == LOGNORMAL:
            raise ValueError("conditional bounds are for the Weibull and the exponential")
        super().__init__(data, options)
        parameters = self._likelihood.parameters - self.is_shape_given
        if data.failures < parameters:
            raise NoEstimate("needs-three-failures" if parameters == 3 else "needs-two-failures")
        self._below, self._above = (1 - options.confidence) / 2, (1 + options.confidence) / 2
        timed_failures = float(data.counts @ (data.failed & (data.lower > 0)))

        self.shapes, shape_widths = np.array([self.shape]), np.ones(1)
        if not self.is_shape_given:
            steps = np.linspace(-4, 3, 281 if data.stress is None else 71)
            self.shapes = self.shape * np.exp(min(self.log_shape_error(), 1) * np.sinh(steps))
            shape_widths = np.cosh(steps)
            # Failures known only to lie before an inspection do not rule out β = 0, where the measure is infinite.
            shape_widths *= (self.shapes / self.shape) ** max(parameters - timed_failures, 0)
        self.slopes, slope_widths = np.zeros(1), np.ones(1)
        if data.stress is not None:
            # The tails are those of Student's t, on as many degrees of freedom as there are failures to spare.
            steps = np.linspace(-1, 1, 241) * (3 + 6 / max(timed_failures - 2, 1))
            self.slopes, slope_widths = self.slope() + self._ratio_error(STRESS, 0) * np.sinh(steps), np.cosh(steps)

        self._origin = self.log_life(0)
        rows = _Rows(data, self._origin)
        shapes, slopes = (grid.ravel() for grid in np.meshgrid(self.shapes, self.slopes, indexing="ij"))
        batches = min(math.ceil(len(shapes) * len(data.lower) / _CELLS_AT_ONCE), len(shapes))
        nodes = zip(np.array_split(shapes, batches), np.array_split(slopes, batches), strict=True)
        log_weights, orders, log_sums = np.hstack([rows.integrate_scale(*batch) for batch in nodes])
        weights = np.exp(log_weights - log_weights.max()).reshape(len(self.shapes), -1)
        weights *= np.outer(shape_widths, slope_widths)
        self.weights: Floats = weights / weights.sum()
        kept = self.weights.ravel() > 1e-14
        self._nodes = np.array([self.weights.ravel(), shapes, orders, log_sums])[:, kept]

    def shape_bounds(self) -> Ends:
        """The quantiles of p(β)."""
        lower, upper = self._quantiles(np.log(self.shapes), self.weights.sum(axis=1))
        return from_log(lower), from_log(upper)

    def slope_bounds(self) -> Ends:
        """The quantiles of the slope's distribution."""
        return self._quantiles(self.slopes, self.weights.sum(axis=0))

    def life_bounds(self, height: float | None) -> Ends:
        """Bounds on the life whose log cumulative hazard is `height`, or on the mean for None."""
        return self.life_quantile(height, self._below), self.life_quantile(height, self._above)

    def mean_bounds(self) -> Ends:
        """Bounds on the mean life."""
        return self.life_bounds(None)

    def height_bounds(self, life: float) -> Ends:
        """Bounds on the log cumulative hazard at a life."""
        log_life = math.log(life)
        centre = self.shape * (log_life - self._origin)

        def end(tail: float) -> float | None:
            reach = LIFE_REACH + abs(centre)
            return find_rising_root(lambda height: self._outlasts(log_life, height) - tail, centre, 1, reach)

        return end(self._below), end(self._above)

    def life_quantile(self, height: float | None, below: float) -> float | None:
        """The x that the life at `height`, or the mean for None, lies under with the chance `below`."""
        heights = self._heights(height)

        def excess(log_life: float) -> float:
            return 1 - self._outlasts(log_life, heights) - below

        start = self.log_life(height or 0)
        return from_log(find_rising_root(excess, start, 1 / self.shape, LIFE_REACH))

    def confidence_in(self, life: float, height: float | None) -> float:
        """The chance that the life at `height`, or the mean for None, is at least `life`."""
        return self._outlasts(math.log(life), self._heights(height))

    def _heights(self, height: float | None) -> Floats | float:
        if height is None:
            return np.array([WEIBULL.mean_height(shape) for shape in self._nodes[1]])
        return height

    def _outlasts(self, log_life: float, heights: Floats | float) -> float:
        """∫ p(β) · P(r, h · Σ t^β / x^β) dβ."""
        from scipy.special import gammainc

        weights, shapes, orders, log_sums = self._nodes
        expected = WEIBULL.hazards(heights + log_sums - shapes * (log_life - self._origin))
        return min(float(np.sum(weights * gammainc(orders, expected))), 1.0)

    def _quantiles(self, values: Floats, weights: Floats) -> Ends:
        # The second term lifts the trapezoid rule's running sum from second order to fourth.
        below = np.maximum.accumulate(np.cumsum(weights) - weights / 2 - np.gradient(weights) / 12)
        places = np.arange(len(values))

        def cubic(table: Floats, around: int) -> Callable[[float], float]:
            near = slice(max(around - 2, 0), around + 2)
            curve = np.polynomial.Polynomial.fit(places[near], table[near], len(places[near]) - 1)
            return lambda place: float(curve(place))

        def quantile(tail: float) -> float:
            after = int(np.clip(np.searchsorted(below, tail), 1, len(values) - 1))
            share = cubic(below, after)
            place = find_rising_root(lambda place: share(place) - tail, after - 0.5, 0.5, 0.5)
            return cubic(values, after)(after if place is None else place)

        return quantile(self._below), quantile(self._above)


class _Rows:
    """Life data in logs, for the likelihood at many shapes and slopes at once."""

    def __init__(self, data: LifeData, origin: float) -> None:
        informative = data.informative
        x = np.zeros(len(data.lower)) if data.stress is None else data.stress
        ran, exact = informative & (data.lower > 0), informative & (data.lower == data.upper)
        between = informative & data.failed & ~exact
        self._ran = np.log(data.lower[ran]) - origin, x[ran], data.counts[ran]
        self._exact = np.log(data.upper[exact]) - origin, x[exact], data.counts[exact]
        self._between = np.log(data.upper[between]) - origin, x[between], data.counts[between]
        with np.errstate(divide="ignore"):
            self._widths = np.log1p((data.upper[between] - data.lower[between]) / data.lower[between])

    def integrate_scale(self, shapes: Floats, slopes: Floats) -> Floats:
        """For each shape and slope: ln of the likelihood's integral over ln η, and the r and ln Σ t^β to use.

        With exact failures, Σ t^β / η^β has a gamma distribution of order r. With intervals it is given the gamma
        distribution that has the same peak and curvature.
        """
        from scipy.special import gammaln

        def powers(log_lives: Floats, x: Floats) -> Floats:
            return shapes[:, None] * (log_lives - slopes[:, None] * x)

        log_lives, x, counts = self._ran
        ran = powers(log_lives, x)
        top = ran.max(axis=1)
        log_sum = top + np.log(np.einsum("kn,n->k", np.exp(ran - top[:, None]), counts))
        log_lives, x, counts = self._exact
        exact = float(counts.sum())
        log_density = exact * (np.log(shapes) - log_sum) + shapes * (counts @ log_lives - slopes * (counts @ x))

        # `expected` is Σ t^β / η^β at the likeliest η. An interval's hazard is that times its `log_spans`.
        log_lives, x, counts = self._between
        log_spans = powers(log_lives, x) + np.log(-np.expm1(-shapes[:, None] * self._widths)) - log_sum[:, None]
        log_expected = np.full(len(shapes), math.log(exact + counts.sum()))
        for _ in range(50):
            log_hazards = log_spans + log_expected[:, None]
            hazards, expected = np.exp(np.clip(log_hazards, -100, 6)), np.exp(log_expected)
            shares = hazards / np.expm1(hazards)
            order = expected + np.einsum("kn,n->k", shares * (hazards + shares - 1), counts)
            step = np.clip((exact + np.einsum("kn,n->k", shares, counts) - expected) / order, -1, 1)
            if np.abs(step).max() < 1e-7:
                break
            log_expected += step
        log_chances = np.log(-np.expm1(-hazards)) + np.minimum(log_hazards + 100, 0)
        peak = log_density + exact * log_expected - expected + np.einsum("kn,n->k", log_chances, counts)
        log_integral = peak + gammaln(order) + order * (1 - np.log(order)) - np.log(shapes)
        return np.array([log_integral, order, log_sum + np.log(order) - log_expected])
