"""A fitted life distribution of any family, and the lives and reliabilities that it gives, with bounds."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from bogey.engine.bounds import Bounds, BoundsMethod, Estimate, Limits, from_log
from bogey.engine.conditional import Conditional
from bogey.engine.distributions import DISTRIBUTIONS, LOGNORMAL, WEIBULL, Distribution
from bogey.engine.likelihood import Likelihood
from bogey.engine.lives import Floats, LifeData, NoEstimate


@dataclass(frozen=True)
class Bounded:
    """An estimate between two-sided bounds. None is an open side, or a value that no float can hold."""

    value: float | None
    lower: float | None
    upper: float | None

    @classmethod
    def reliability(cls, distribution: Distribution, height: float, heights: Bounds) -> "Bounded":
        """The reliability at a height on probability paper, from the bounds on that height. An open side is 0 or 1."""
        lower = 0.0 if heights.upper is None else math.exp(-distribution.hazard(heights.upper))
        upper = 1.0 if heights.lower is None else math.exp(-distribution.hazard(heights.lower))
        return cls(math.exp(-distribution.hazard(height)), lower, upper)


@dataclass(frozen=True)
class LifeFit:
    """A line on probability paper. For a lognormal, `shape` is σ and `log_scale` is μ.

    A `regressed` line borrows the limits of maximum likelihood, widened where they would leave it outside.
    """

    distribution: Distribution
    shape: float
    log_scale: float
    log_likelihood: float | None
    failures: int
    suspensions: int
    limits: Limits
    regressed: bool = False

    @classmethod
    def of(cls, data: LifeData, distribution: Distribution, estimate: Estimate, limits: Limits) -> "LifeFit":
        """The line of maximum likelihood."""
        shape, log_scale = distribution.shape(estimate.shape), estimate.log_life(0)
        return cls(distribution, shape, log_scale, estimate.log_likelihood, data.failures, data.suspensions, limits)

    def bounded_shape(self) -> Bounded:
        """β, or σ for a lognormal."""
        return self._bounded(self.shape, shape_bounds_of(self.distribution, self.limits))

    def scale(self) -> Bounded:
        """The characteristic life, or the median e^μ for a lognormal."""
        return self._bounded(self._life(0), self.limits.life_bounds(0))

    def life(self, probability: float) -> Bounded:
        """The life by which this share has failed: 0.1 for B10."""
        height = self.distribution.paper_height(probability)
        return self._bounded(self._life(height), self.limits.life_bounds(height))

    def mean(self) -> Bounded:
        """The mean life."""
        height = self.distribution.mean_height(self.distribution.slope(self.shape))
        return self._bounded(self._life(height), self.limits.mean_bounds())

    def reliability(self, length: float) -> Bounded:
        """The share that survives a length above 0. Its bounds are never None: an open side is 0 or 1."""
        height, heights = self.height_at(length), self.limits.height_bounds(length)
        if self.regressed:
            heights = heights.including(height)
        return Bounded.reliability(self.distribution, height, heights)

    def height_at(self, length: float) -> float:
        """The height of the line on probability paper at a length above 0."""
        return self.distribution.slope(self.shape) * (math.log(length) - self.log_scale)

    def hazard_rate(self, length: float) -> float:
        """The share of the survivors that fails in a unit of length: dH/dt, by a central difference in the height."""
        hazard, height, step = self.distribution.hazard, self.height_at(length), 1e-5
        rise = (hazard(height + step) - hazard(height - step)) / (2 * step)
        return rise * self.distribution.slope(self.shape) / length

    def density(self, length: float) -> float:
        """The share of all parts that fails in a unit of length."""
        return self.hazard_rate(length) * math.exp(-self.distribution.hazard(self.height_at(length)))

    def line(self, probabilities: Iterable[float]) -> list[float]:
        """The life at each failure probability, held between about 1e−300 and 1e300 for plotting."""
        log_lives = (self._log_life(self.distribution.paper_height(probability)) for probability in probabilities)
        return [math.exp(min(max(log_life, -690), 690)) for log_life in log_lives]

    def band(self, probabilities: Iterable[float]) -> list[Bounds]:
        """Pointwise bounds on the life at each failure probability."""
        return [Bounds(life.lower, life.upper) for life in map(self.life, probabilities)]

    def _log_life(self, height: float) -> float:
        return self.log_scale + height / self.distribution.slope(self.shape)

    def _life(self, height: float) -> float | None:
        return from_log(self._log_life(height))

    def _bounded(self, value: float | None, bounds: Bounds) -> Bounded:
        if self.regressed:
            bounds = bounds.including(value)
        return Bounded(value, bounds.lower, bounds.upper)


@dataclass(frozen=True)
class Score:
    """How well a family fits: the lower the AICc, the better. It is None on too few samples."""

    log_likelihood: float
    aicc: float | None


def fit_distribution(
    data: LifeData,
    distribution: Distribution = WEIBULL,
    confidence: float = 0.9,
    bounds: BoundsMethod = "likelihood",
    shape: float | None = None,
) -> LifeFit:
    """Fit a family by maximum likelihood, with a free or a given shape.

    >>> fit = fit_distribution(LifeData.of([10, 1000], [10, 1000]), LOGNORMAL)
    >>> round(fit.life(0.5).value), round(fit.shape, 4)
    (100, 2.3026)
    """
    return LifeFit.of(data, distribution, *estimate_with_limits(data, distribution, confidence, bounds, shape))


def compare_distributions(data: LifeData) -> dict[str, Score]:
    """The score of each family by its name, leaving out any that has no estimate."""
    scores = {}
    for name, distribution in DISTRIBUTIONS.items():
        with suppress(NoEstimate):
            peak = estimate_with_limits(data, distribution, 0.9, "fisher")[0].log_likelihood
            scores[name] = Score(peak, aicc(peak, 1 if distribution.fixed_shape else 2, data))
    return scores


def aicc(log_likelihood: float, parameters: int, data: LifeData) -> float | None:
    """−2ℓ + 2k + 2k(k + 1) / (n − k − 1), for n samples, failed or suspended. None unless n > k + 1."""
    spare = float(data.counts[data.informative].sum()) - parameters - 1
    if spare <= 0:
        return None
    return -2 * log_likelihood + 2 * parameters + 2 * parameters * (parameters + 1) / spare


def estimate_with_limits(
    data: LifeData,
    distribution: Distribution,
    confidence: float,
    bounds: BoundsMethod,
    shape: float | None = None,
    stress: Floats | None = None,
) -> tuple[Estimate, Estimate | Conditional]:
    """The peak of the likelihood, and what bounds it. ValueError for conditional bounds on a lognormal."""
    shape = distribution.fixed_shape or shape
    slope = None if shape is None else distribution.slope(shape)
    if bounds == "conditional":
        if distribution == LOGNORMAL:
            raise ValueError("conditional bounds are for the Weibull and the exponential")
        conditional = Conditional(data, confidence, slope, stress)
        return conditional.estimate, conditional
    estimate = Estimate(likelihood_of(data, distribution, stress), confidence, bounds, slope)
    return estimate, estimate


def likelihood_of(data: LifeData, distribution: Distribution, stress: Floats | None = None) -> Likelihood:
    """The family's likelihood. Only the lognormal's loads scipy."""
    if distribution != LOGNORMAL:
        return Likelihood(data, stress)
    from bogey.engine.lognormal_likelihood import LognormalLikelihood

    return LognormalLikelihood(data, stress)


def shape_bounds_of(distribution: Distribution, limits: Limits) -> Bounds:
    """Bounds on β, or on σ for a lognormal, from those on the slope of the line."""
    slopes = limits.shape_bounds()
    if distribution == LOGNORMAL:
        return Bounds(slopes.upper and 1 / slopes.upper, slopes.lower and 1 / slopes.lower)
    return slopes
