"""How many of the units in service are expected to fail in the periods to come."""

import math
from collections.abc import Iterator
from functools import partial
from statistics import NormalDist

import numpy as np

from bogey.engine.bounds import LIFE_REACH, likelihood_end
from bogey.engine.distributions import Distribution
from bogey.engine.life_fit import Bounded, LifeFit, likelihood_of
from bogey.engine.likelihood import LEVEL, SHAPE, Likelihood
from bogey.engine.lives import Floats, LifeData

_SHAPES = 41


def forecast(data: LifeData, fit: LifeFit, periods: int, confidence: float) -> list[Bounded]:
    """The failures among the suspensions within 1, 2, … more periods: Σ n·(1 − R(age + k) / R(age)).

    The bounds are the least and the most along the edge of the likelihood region. They hold the expected number, around
    which the real count scatters further.
    """
    distribution, slopes = fit.distribution, fit.limits.shape_bounds()
    slope = distribution.slope(fit.shape)
    expected = partial(_expected, data.rows(data.informative & ~data.failed), distribution, periods)
    values = expected(slope, fit.log_scale)
    if slopes.lower == slopes.upper == slope:
        scale = fit.scale()
        edge = [(slope, math.log(scale.lower or 1e-300)), (slope, math.log(scale.upper or 1e300))]
    else:
        least, most = slopes.lower or slope / 100, slopes.upper or slope * 100
        edge = list(_edge(likelihood_of(data, distribution), least, most, confidence))
    found = np.array([values, *(expected(*line) for line in edge)])
    return [Bounded(*map(float, row)) for row in zip(values, found.min(axis=0), found.max(axis=0), strict=True)]


def _expected(in_service: LifeData, distribution: Distribution, periods: int, slope: float, log_scale: float) -> Floats:
    ages = in_service.lower[:, None] + np.arange(periods + 1)
    hazards = distribution.hazards(slope * (np.log(ages) - log_scale))
    return in_service.counts @ -np.expm1(hazards[:, :1] - hazards[:, 1:])


def _edge(likelihood: Likelihood, least: float, most: float, confidence: float) -> Iterator[tuple[float, float]]:
    """Lines on the edge, as slope and log scale. The slopes lie closer together at the ends, where the edge turns."""
    peak, z = likelihood.peak().value, NormalDist().inv_cdf((1 + confidence) / 2)
    for angle in np.linspace(0, math.pi, _SHAPES):
        best = likelihood.peak_at_shape(least * (most / least) ** ((1 - math.cos(angle)) / 2))
        slope, level = float(best.at[SHAPE]), float(best.at[LEVEL])

        def loss(level: float, slope: float = slope) -> float:
            return peak - likelihood(np.array([slope, level])).value

        for step in (-0.1, 0.1):
            end = level if loss(level) >= z * z / 2 else likelihood_end(loss, level, step, LIFE_REACH, z)
            if end is not None:
                yield slope, likelihood.origin - end / slope
