"""A life distribution fitted to data, and the lives and reliabilities that it gives, with bounds."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bogey.engine.conditional import Conditional
from bogey.engine.distributions import DISTRIBUTIONS, LOGNORMAL, WEIBULL, Distribution
from bogey.engine.estimate import DEFAULT_FIT, Ends, Estimate, FitOptions, from_log
from bogey.engine.likelihood import Likelihood
from bogey.engine.lives import LifeData, NoEstimate
from bogey.engine.ranks import rank_regression

FEW_FAILURES = 20  # Below this, likelihood and Fisher bounds are too narrow.


@dataclass(frozen=True)
class Bounded:
    """An estimate between two-sided bounds. None is an open side, or a value that no float can hold."""

    value: float | None
    lower: float | None
    upper: float | None

    @classmethod
    def reliability(cls, distribution: Distribution, height: float, low: float | None, high: float | None) -> "Bounded":
        """The reliability at a height on probability paper, from the bounds on that height. An open side is 0 or 1."""
        lower = 0.0 if high is None else math.exp(-distribution.hazard(high))
        upper = 1.0 if low is None else math.exp(-distribution.hazard(low))
        return cls(math.exp(-distribution.hazard(height)), lower, upper)


@dataclass(frozen=True)
class Score:
    """How well a distribution fits: the lower the AICc, the better. None where the data are too few for a figure."""

    log_likelihood: float | None = None
    aicc: float | None = None


class LifeFit:
    """A line on probability paper, for one failure mode. For a lognormal, `shape` is σ and `log_scale` is μ.

    A regression line has no valid error estimate of its own, because ranked points are not independent.
    So it is given the bounds of maximum likelihood, widened where they would leave the line outside.
    `log_likelihood` is not finite where no sample failed, or where a regression line misses the data by far.

    >>> fit = LifeFit(LifeData.of([116_934, 200_000], [116_934, math.inf], counts=[1, 4]))
    >>> round(fit.shape, 4), round(fit.scale().value)
    (2.0207, 413444)
    >>> fit = LifeFit(LifeData.of([10, 1000], [10, 1000]), FitOptions(distribution=LOGNORMAL))
    >>> round(fit.life(0.5).value), round(fit.shape, 4)
    (100, 2.3026)
    """

    def __init__(self, data: LifeData, options: FitOptions = DEFAULT_FIT) -> None:
        self.data, self.options, self.distribution = data, options, options.distribution
        self.method = "weibayes" if options.shape and data.stress is None else options.method
        line = None if options.method == "mle" else rank_regression(data, options.method, options.ranks)
        self.estimate: Estimate
        if options.shape and not data.failures:
            self.estimate = _Survivors(data, options)
        elif options.bounds == "conditional":
            self.estimate = Conditional(data, options)
        else:
            self.estimate = Estimate(data, options)
        self.shape, self.log_scale = self.distribution.slope(self.estimate.shape), self.estimate.log_life(0)
        self.log_likelihood = self.estimate.log_likelihood
        self.r_squared: float | None = None
        if line:
            self.shape, self.log_scale, self.r_squared = line
            likelihood = Likelihood(data)
            level = self.shape * (likelihood.origin - self.log_scale)
            self.log_likelihood = likelihood(np.array([self.shape, level])).value

    def bounded_shape(self) -> Bounded:
        """β, or σ for a lognormal."""
        if self.estimate.is_shape_given:
            return Bounded(self.shape, self.shape, self.shape)
        lower, upper = self.estimate.shape_bounds()
        if self.distribution == LOGNORMAL:
            lower, upper = upper and 1 / upper, lower and 1 / lower
        return Bounded(self.shape, *self._widened(self.shape, lower, upper))

    def scale(self) -> Bounded:
        """The characteristic life, or the median e^μ for a lognormal."""
        return self._life(0, self.estimate.life_bounds(0))

    def life(self, probability: float) -> Bounded:
        """The life by which this share has failed: 0.1 for B10."""
        height = self.distribution.paper_height(probability)
        return self._life(height, self.estimate.life_bounds(height))

    def mean(self) -> Bounded:
        """The mean life."""
        height = self.distribution.mean_height(self.distribution.slope(self.shape))
        return self._life(height, self.estimate.mean_bounds())

    def reliability(self, length: float) -> Bounded:
        """The share that survives a length above 0. Its bounds are never None: an open side is 0 or 1."""
        height = self.height_at(length)
        heights = self._widened(height, *self.estimate.height_bounds(length))
        return Bounded.reliability(self.distribution, height, *heights)

    def height_at(self, length: float) -> float:
        """The height of the line on probability paper at a length above 0."""
        return self.distribution.slope(self.shape) * (math.log(length) - self.log_scale)

    def length_at(self, height: float, shift: float = 0) -> float:
        """The inverse of `height_at`, times e^shift. It is held between about 1e−300 and 1e300, for plotting."""
        return math.exp(min(max(self._log_life(height) + shift, -690), 690))

    def hazard_rate(self, length: float) -> float:
        """The share of the survivors that fails in a unit of length: dH/dt, by a central difference in the height."""
        hazard, height, step = self.distribution.hazard, self.height_at(length), 1e-5
        rise = (hazard(height + step) - hazard(height - step)) / (2 * step)
        return rise * self.distribution.slope(self.shape) / length

    def density(self, length: float) -> float:
        """The share of all parts that fails in a unit of length."""
        return self.hazard_rate(length) * math.exp(-self.distribution.hazard(self.height_at(length)))

    @cached_property
    def conditional_b10(self) -> float | None:
        """The lower of the two-sided conditional bounds on B10, where a fitted Weibull shape rests on few failures."""
        if self.distribution == WEIBULL and not self.options.shape and self.data.failures < FEW_FAILURES:
            with suppress(NoEstimate):
                below = (1 - self.options.confidence) / 2
                return Conditional(self.data).life_quantile(WEIBULL.paper_height(0.1), below) or 0.0
        return None

    def _log_life(self, height: float) -> float:
        return self.log_scale + height / self.distribution.slope(self.shape)

    def _life(self, height: float, ends: Ends) -> Bounded:
        life = from_log(self._log_life(height))
        return Bounded(life, *self._widened(life, *ends))

    def _widened(self, value: float | None, lower: float | None, upper: float | None) -> Ends:
        if value is None or self.options.method == "mle":
            return lower, upper
        return None if lower is None else min(lower, value), None if upper is None else max(upper, value)


class _Survivors(Estimate):
    """Weibayes without a failure. One is assumed, which makes η = (Σ t^β)^(1/β) a 63 % lower bound.

    The lower bound puts −ln((1 − C) / 2), or χ²/2 on 2 degrees of freedom, in its place. The upper side is open.

    >>> round(LifeFit(LifeData.of([1000], [math.inf], counts=[4]), FitOptions(shape=2)).scale().value)
    2000
    """

    def __init__(self, data: LifeData, options: FitOptions) -> None:
        ran = data.rows(data.informative)
        if not len(ran.lower):
            raise NoEstimate("no-failures")
        # One sample of the longest run counts as a failure at its end.
        last, counts = ran.lower.argmax(), np.append(ran.counts, 1)
        counts[last] -= 1
        assumed = LifeData(np.append(ran.lower, ran.lower[last]), np.append(ran.upper, ran.lower[last]), counts)
        super().__init__(assumed, options)
        self.log_likelihood = math.nan
        # Below 26 % confidence the bound would pass the assumed failure's estimate.
        self._margin = math.log(max(-math.log((1 - options.confidence) / 2), 1))

    def life_bounds(self, height: float) -> Ends:
        return from_log(self.log_life(height - self._margin)), None

    def height_bounds(self, life: float) -> Ends:
        return None, self.shape * (math.log(life) - self.log_life(0)) + self._margin


def compare_distributions(data: LifeData) -> dict[str, Score]:
    """The score of each distribution by its name. AICc = −2ℓ + 2k + 2k(k + 1) / (n − k − 1), for n samples in all."""
    scores = dict.fromkeys(DISTRIBUTIONS, Score())
    for name, distribution in DISTRIBUTIONS.items():
        with suppress(NoEstimate):
            peak = Estimate(data, FitOptions(distribution=distribution)).log_likelihood
            k = 1 + (distribution.fixed_shape is None) + (data.stress is not None)
            spare = float(data.counts[data.informative].sum()) - k - 1
            scores[name] = Score(peak, -2 * peak + 2 * k + 2 * k * (k + 1) / spare if spare > 0 else None)
    return scores


def shape_p_value(data: LifeData, shape: float) -> float:
    """Likelihood-ratio test that the true shape is `shape`: twice the loss in ℓ against χ² on 1 degree of freedom."""
    likelihood = Likelihood(data)
    loss = likelihood.peak().value - likelihood.peak_at_shape(shape).value
    return math.erfc(math.sqrt(max(loss, 0)))
