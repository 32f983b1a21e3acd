"""Two-parameter Weibull fits: maximum likelihood, rank regression and Weibayes."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from bogey.engine.bounds import Bounds, BoundsMethod, from_log, log_hazard
from bogey.engine.distributions import WEIBULL
from bogey.engine.life_fit import LifeFit, estimate_with_limits
from bogey.engine.likelihood import Likelihood
from bogey.engine.lives import LifeData, NoEstimate
from bogey.engine.ranks import Ranks, rank_regression

Method = Literal["mle", "rrx", "rry"]

_B10 = log_hazard(0.1)


@dataclass(frozen=True)
class WeibullFit:
    """A fitted distribution with two-sided bounds. A scale or B10 is None only if no float can hold it."""

    method: Method | Literal["weibayes"]
    shape: float
    scale: float | None
    b10: float | None
    log_likelihood: float | None
    failures: int
    suspensions: int
    confidence: float
    bounds_method: BoundsMethod | Literal["chi-square"]
    shape_bounds: Bounds
    scale_bounds: Bounds
    b10_bounds: Bounds
    r_squared: float | None = None
    assumed_failure: bool = False


def fit_weibull(
    data: LifeData,
    method: Method = "mle",
    ranks: Ranks = "exact",
    confidence: float = 0.9,
    bounds: BoundsMethod = "likelihood",
) -> WeibullFit:
    """Fit F(t) = 1 − exp(−(t/η)^β), assuming one failure mode and censoring independent of life.

    A regression line has no valid error estimate of its own, because ranked points are not independent.
    So it is given the bounds of the maximum-likelihood fit, widened where they would leave the line outside.

    >>> fit = fit_weibull(LifeData.of([116_934, 200_000], [116_934, math.inf], counts=[1, 4]))
    >>> round(fit.shape, 4), round(fit.scale)
    (2.0207, 413444)
    """
    line = None if method == "mle" else rank_regression(data, method, ranks)
    fit = _fit(data, None, confidence, bounds)
    if line is None:
        return fit
    likelihood = Likelihood(data)
    scale, b10 = from_log(line.log_scale), from_log(line.log_scale + _B10 / line.shape)
    value = likelihood(np.array([line.shape, line.shape * (likelihood.origin - line.log_scale)])).value
    return replace(
        fit,
        method=method,
        shape=line.shape,
        scale=scale,
        b10=b10,
        log_likelihood=value if math.isfinite(value) else None,
        shape_bounds=fit.shape_bounds.including(line.shape),
        scale_bounds=fit.scale_bounds.including(scale),
        b10_bounds=fit.b10_bounds.including(b10),
        r_squared=line.r_squared,
    )


def weibayes(data: LifeData, shape: float, confidence: float = 0.9, bounds: BoundsMethod = "likelihood") -> WeibullFit:
    """Fit the scale for a shape taken as known: η = (Σ t^β / r)^(1/β) for r exact failures.

    With no failure, r = 1 is assumed, which makes the scale a 63 % lower bound. The lower bound then puts
    −ln((1 − C) / 2), or χ²/2 on 2 degrees of freedom, in place of r, and the upper side is open.

    >>> round(weibayes(LifeData.of([1000], [math.inf], counts=[4]), shape=2).scale)
    2000
    """
    if data.failures:
        return _fit(data, shape, confidence, bounds)
    limits = _Survival.of(data, shape, confidence)
    log_scale = limits.log_scale
    return WeibullFit(
        method="weibayes",
        shape=float(shape),
        scale=from_log(log_scale),
        b10=from_log(log_scale + _B10 / shape),
        log_likelihood=None,
        failures=0,
        suspensions=data.suspensions,
        confidence=confidence,
        bounds_method="chi-square",
        shape_bounds=limits.shape_bounds(),
        scale_bounds=limits.life_bounds(0),
        b10_bounds=limits.life_bounds(_B10),
        assumed_failure=True,
    )


def weibull_lives(data: LifeData, fit: WeibullFit) -> LifeFit:
    """Any life or reliability on the line of `fit`, with bounds found as those of `fit` were from `data`."""
    if fit.bounds_method == "chi-square":
        survival = _Survival.of(data, fit.shape, fit.confidence)
        return LifeFit(WEIBULL, fit.shape, survival.log_scale, None, fit.failures, fit.suspensions, survival)
    given_shape = fit.shape if fit.method == "weibayes" else None
    estimate, limits = estimate_with_limits(data, WEIBULL, fit.confidence, fit.bounds_method, given_shape)
    log_scale, regressed = estimate.log_life(0), fit.method in ("rrx", "rry")
    if regressed and fit.scale:
        log_scale = math.log(fit.scale)
    return LifeFit(WEIBULL, fit.shape, log_scale, fit.log_likelihood, fit.failures, fit.suspensions, limits, regressed)


def shape_p_value(data: LifeData, shape: float) -> float:
    """Likelihood-ratio test that the true shape is `shape`: twice the loss in ℓ against χ² on 1 degree of freedom."""
    likelihood = Likelihood(data)
    loss = likelihood.peak().value - likelihood.peak_at_shape(shape).value
    return math.erfc(math.sqrt(max(loss, 0)))


def _fit(data: LifeData, shape: float | None, confidence: float, bounds: BoundsMethod) -> WeibullFit:
    estimate, limits = estimate_with_limits(data, WEIBULL, confidence, bounds, shape)
    return WeibullFit(
        method="mle" if shape is None else "weibayes",
        shape=estimate.shape,
        scale=from_log(estimate.log_life(0)),
        b10=from_log(estimate.log_life(_B10)),
        log_likelihood=estimate.log_likelihood,
        failures=data.failures,
        suspensions=data.suspensions,
        confidence=confidence,
        bounds_method=bounds,
        shape_bounds=limits.shape_bounds(),
        scale_bounds=limits.life_bounds(0),
        b10_bounds=limits.life_bounds(_B10),
    )


@dataclass(frozen=True)
class _Survival:
    """The limits that survivors alone set at a given shape. `log_scale` is ln (Σ t^β)^(1/β)."""

    shape: float
    log_scale: float
    most_failures: float

    @classmethod
    def of(cls, data: LifeData, shape: float, confidence: float) -> "_Survival":
        data = data.rows(data.informative & ~data.failed)
        if not len(data.lower):
            raise NoEstimate("no-failures")
        longest = float(data.lower.max())
        log_scale = math.log(longest) + math.log(np.sum(data.counts * (data.lower / longest) ** shape)) / shape
        # Below 26 % confidence the bound would pass the assumed failure's estimate.
        return cls(float(shape), log_scale, max(-math.log((1 - confidence) / 2), 1))

    def shape_bounds(self) -> Bounds:
        return Bounds(self.shape, self.shape)

    def life_bounds(self, height: float) -> Bounds:
        return Bounds(from_log(self.log_scale + (height - math.log(self.most_failures)) / self.shape), None)

    def mean_bounds(self) -> Bounds:
        return self.life_bounds(WEIBULL.mean_height(self.shape))

    def height_bounds(self, life: float) -> Bounds:
        return Bounds(None, self.shape * (math.log(life) - self.log_scale) + math.log(self.most_failures))
