"""Lives of a two-parameter Weibull distribution, R(t) = exp(−(t/η)^β).

Each kind of life is named by its cumulative hazard H = (t/η)^β, so one formula converts between any two.
"""

import math


def quantile_hazard(failed: float) -> float:
    """Cumulative hazard at the life by which a share has failed: H = −ln(1 − p)."""
    return -math.log1p(-failed)


B10_HAZARD = quantile_hazard(0.1)
CHARACTERISTIC_HAZARD = 1.0


def convert_life(life: float, hazard: float, to_hazard: float, shape: float) -> float:
    """The life at another cumulative hazard: t₂ = t₁ · (H₂ / H₁)^(1/β).

    >>> mean_hazard = math.gamma(1 + 1 / 3.1) ** 3.1
    >>> round(convert_life(55_677_350, mean_hazard, B10_HAZARD, 3.1))
    30125043
    """
    return life * math.pow(to_hazard / hazard, 1 / shape)


def hazard_at(time: float, life: float, hazard: float, shape: float) -> float:
    """Cumulative hazard at `time`, given the hazard at `life`. Capped where failure is long since certain."""
    return hazard * math.exp(min(shape * math.log(time / life), 300)) if time > 0 else 0.0
