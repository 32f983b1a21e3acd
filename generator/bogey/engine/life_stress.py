"""Life against load or temperature: a Weibull whose scale follows the stress and whose shape does not."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bogey.engine.acceleration import BOLTZMANN
from bogey.engine.bounds import Bounds, BoundsMethod, Estimate, log_hazard
from bogey.engine.likelihood import SAME_LOG_LIFE, Likelihood
from bogey.engine.lives import Floats, LifeData, NoEstimate

Model = Literal["inverse_power", "arrhenius"]


@dataclass(frozen=True)
class LifeStressFit:
    """ln η = intercept + slope·x, where x is −ln S (slope: the exponent) or 1/kT (slope: Ea in eV)."""

    model: Model
    shape: float
    slope: float
    log_likelihood: float
    failures: int
    suspensions: int
    shape_bounds: Bounds
    slope_bounds: Bounds
    intercept: float

    def scale_at(self, stress: float) -> float:
        """The Weibull scale at a stress, held between about 1e−300 and 1e300."""
        return self._life(stress, 0)

    def life_at(self, stress: float, probability: float) -> float:
        """The life by which this share has failed at a stress, held between about 1e−300 and 1e300."""
        return self._life(stress, log_hazard(probability))

    def _life(self, stress: float, height: float) -> float:
        log_life = self.intercept + self.slope * float(_variable(self.model, stress)) + height / self.shape
        return math.exp(min(max(log_life, -690), 690))


def fit_life_stress(
    data: LifeData,
    stresses: ArrayLike,
    model: Model,
    confidence: float = 0.9,
    bounds: BoundsMethod = "likelihood",
    shape: float | None = None,
) -> LifeStressFit:
    """Maximum likelihood for η = A·S^−m or η = A·exp(Ea / kT), from one stress for each row; T in kelvin.

    Assumes a constant stress on each sample and one failure mode, so one shape, at all stresses.

    >>> lives = [800, 1600, 100, 200]
    >>> round(fit_life_stress(LifeData.of(lives, lives), [10, 10, 20, 20], "inverse_power").slope, 6)
    3.0
    """
    levels = np.asarray(stresses, dtype=float)
    if levels.shape != data.lower.shape or not np.all(np.isfinite(levels) & (levels > 0)):
        raise ValueError("each row needs one finite stress above 0")
    if data.failures == 0:
        raise NoEstimate("no-failures")
    known, x = data.rows(data.informative), _variable(model, levels[data.informative])
    if not _fixes_slope(known, x):
        raise NoEstimate("one-level")
    centre, span = float(x[known.failed].mean()), float(np.ptp(x))
    x = (x - centre) / span
    if shape is None and _one_line_fits(known, x):
        raise NoEstimate("no-spread")
    estimate = Estimate(Likelihood(known, x), confidence, bounds, shape)
    slope, ends = estimate.slope() / span, estimate.slope_bounds()
    return LifeStressFit(
        model=model,
        shape=estimate.shape,
        slope=slope,
        log_likelihood=estimate.log_likelihood,
        failures=data.failures,
        suspensions=data.suspensions,
        shape_bounds=estimate.shape_bounds(),
        slope_bounds=Bounds(*(None if end is None else end / span for end in (ends.lower, ends.upper))),
        intercept=estimate.log_life(0) - slope * centre,
    )


def _variable(model: Model, stress: ArrayLike) -> Floats:
    levels = np.asarray(stress, dtype=float)
    x: Floats = -np.log(levels) if model == "inverse_power" else 1 / (BOLTZMANN * levels)
    return x


def _fixes_slope(data: LifeData, x: Floats) -> bool:
    """Whether there are failures at two levels, and no level parts all failures from all known survival."""
    failed, ran = x[data.failed], x[data.lower > 0]
    if len(ran) == 0 or np.ptp(failed) <= 1e-12 * np.abs(failed).max():
        return False
    return bool(ran.max() > failed.min() and failed.max() > ran.min())


def _one_line_fits(data: LifeData, x: Floats) -> bool:
    """Whether a line with no scatter at all agrees with every row, so that the best shape is infinite."""
    levels, level = np.unique(x, return_inverse=True)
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
