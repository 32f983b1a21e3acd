"""How many of the units in service are expected to fail in the periods to come."""

import math
from collections.abc import Iterator

import numpy as np

from bogey.engine.fit import Bounded, LifeFit
from bogey.engine.lives import Floats

_SHAPES = 41


def expected_failures(fit: LifeFit, periods: int) -> list[Bounded]:
    """The failures among the suspensions within 1, 2, … more periods: Σ n·(1 − R(age + k) / R(age)).

    The bounds are the least and the most along the edge of the likelihood region. They hold the expected number, around
    which the real count scatters further.
    """
    in_service = fit.data.rows(fit.data.informative & ~fit.data.failed)
    log_ages = np.log(in_service.lower[:, None] + np.arange(periods + 1))

    def expected(slope: float, log_scale: float) -> Floats:
        hazards = fit.distribution.hazards(slope * (log_ages - log_scale))
        return in_service.counts @ -np.expm1(hazards[:, :1] - hazards[:, 1:])

    values = expected(fit.estimate.shape, fit.log_scale)
    found = np.array([values, *(expected(*line) for line in _edge(fit))])
    return [Bounded(*map(float, row)) for row in zip(values, found.min(axis=0), found.max(axis=0), strict=True)]


def _edge(fit: LifeFit) -> Iterator[tuple[float, float]]:
    """Lines on the edge, as slope and log scale. The slopes lie closer together at the ends, where the edge turns."""
    estimate = fit.estimate
    if estimate.is_shape_given:
        lower, upper = estimate.life_bounds(0)
        yield estimate.shape, math.log(lower or 1e-300)
        yield estimate.shape, math.log(upper or 1e300)
        return
    least, most = estimate.shape_bounds()
    least, most = least or estimate.shape / 100, most or estimate.shape * 100
    for angle in np.linspace(0, math.pi, _SHAPES):
        slope = least * (most / least) ** ((1 - math.cos(angle)) / 2)
        for log_scale in estimate.edge(slope, -1, 1):
            yield slope, log_scale
