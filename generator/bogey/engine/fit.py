"""Two-parameter Weibull fits: maximum likelihood, rank regression and Weibayes."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from bogey.engine.bounds import Bounds, BoundsMethod, Estimate, from_log, log_hazard
from bogey.engine.likelihood import Likelihood
from bogey.engine.lives import LifeData, NoEstimate
from bogey.engine.positions import plotting_positions
from bogey.engine.ranks import Ranks, rank_regression

__all__ = [
    "Bounds",
    "BoundsMethod",
    "Method",
    "Ranks",
    "WeibullFit",
    "fit_weibull",
    "life_band",
    "plotting_positions",
    "shape_p_value",
    "weibayes",
]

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
    likelihood = Likelihood(data)
    fit = _fit(data, "mle", Estimate(likelihood, confidence, bounds), confidence, bounds)
    if line is None:
        return fit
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
        return _fit(data, "weibayes", Estimate(Likelihood(data), confidence, bounds, shape), confidence, bounds)
    log_scale = _log_exposure(data, shape)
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
        shape_bounds=Bounds(float(shape), float(shape)),
        scale_bounds=_survival_bounds(log_scale, shape, confidence, 0),
        b10_bounds=_survival_bounds(log_scale, shape, confidence, _B10),
        assumed_failure=True,
    )


def life_band(data: LifeData, fit: WeibullFit, probabilities: Iterable[float]) -> list[Bounds]:
    """Pointwise bounds on the life at each failure probability, found as those of `fit` were from `data`."""
    heights = [log_hazard(probability) for probability in probabilities]
    if fit.bounds_method == "chi-square":
        log_scale = _log_exposure(data, fit.shape)
        return [_survival_bounds(log_scale, fit.shape, fit.confidence, height) for height in heights]
    given_shape = fit.shape if fit.method == "weibayes" else None
    estimate = Estimate(Likelihood(data), fit.confidence, fit.bounds_method, given_shape)
    return [
        estimate.life_bounds(height).including(fit.scale and from_log(math.log(fit.scale) + height / fit.shape))
        for height in heights
    ]


def shape_p_value(data: LifeData, shape: float) -> float:
    """Likelihood-ratio test that the true shape is `shape`: twice the loss in ℓ against χ² on 1 degree of freedom."""
    likelihood = Likelihood(data)
    loss = likelihood.peak().value - likelihood.peak_at_shape(shape).value
    return math.erfc(math.sqrt(max(loss, 0)))


def _fit(
    data: LifeData, method: Literal["mle", "weibayes"], estimate: Estimate, confidence: float, bounds: BoundsMethod
) -> WeibullFit:
    return WeibullFit(
        method=method,
        shape=estimate.shape,
        scale=from_log(estimate.log_life(0)),
        b10=from_log(estimate.log_life(_B10)),
        log_likelihood=estimate.log_likelihood,
        failures=data.failures,
        suspensions=data.suspensions,
        confidence=confidence,
        bounds_method=bounds,
        shape_bounds=estimate.shape_bounds(),
        scale_bounds=estimate.life_bounds(0),
        b10_bounds=estimate.life_bounds(_B10),
    )


def _log_exposure(data: LifeData, shape: float) -> float:
    """ln (Σ t^β)^(1/β) over suspensions."""
    data = data.rows(data.informative & ~data.failed)
    if not len(data.lower):
        raise NoEstimate("no-failures")
    longest = float(data.lower.max())
    return math.log(longest) + math.log(np.sum(data.counts * (data.lower / longest) ** shape)) / shape


def _survival_bounds(log_exposure: float, shape: float, confidence: float, height: float) -> Bounds:
    # Below 26 % confidence the bound would pass the assumed failure's estimate.
    failures = max(-math.log((1 - confidence) / 2), 1)
    return Bounds(from_log(log_exposure + (height - math.log(failures)) / shape), None)
