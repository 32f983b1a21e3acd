"""What a few readings from a normal population show of all of it, by the noncentral t distribution."""

import math
from statistics import NormalDist

CONFIDENCE = 0.9
_SHARE_ABOVE = 0.9
_FAR = 1000.0  # From this t on, the error of the mean is lost in that of the deviation, and scipy's search may fail.


def cpk_lower(cpk: float, readings: int) -> float:
    """The one-sided lower bound on the index for one limit: 3·√n·Cpk is noncentral t on n − 1 degrees of freedom.

    >>> round(cpk_lower(1.67, 3), 2)
    0.51
    """
    from scipy.special import chdtri, nctdtrinc

    scale, freedom = 3 * math.sqrt(readings), readings - 1
    if abs(scale * cpk) < _FAR:
        bound = float(nctdtrinc(freedom, CONFIDENCE, scale * cpk)) / scale
        if math.isfinite(bound):
            return bound
    beyond = CONFIDENCE if cpk > 0 else 1 - CONFIDENCE
    return cpk * math.sqrt(chdtri(freedom, beyond) / freedom)


def tolerance_factor(readings: int) -> float:
    """The k for which 90 % of the population exceed mean − k × deviation, with 90 % confidence.

    >>> round(tolerance_factor(3), 3)
    4.258
    """
    from scipy.special import nctdtrit

    root = math.sqrt(readings)
    return float(nctdtrit(readings - 1, NormalDist().inv_cdf(_SHARE_ABOVE) * root, CONFIDENCE)) / root
