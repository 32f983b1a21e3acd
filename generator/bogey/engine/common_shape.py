"""Whether groups of lives share one Weibull shape, as they should if they share a failure mode."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from bogey.engine.likelihood import SHAPE, Likelihood
from bogey.engine.lives import LifeData, NoEstimate
from bogey.engine.solvers import find_rising_root


@dataclass(frozen=True)
class CommonShape:
    """The pooled shape and its test. Groups with no shape of their own are left out."""

    shape: float
    statistic: float
    degrees_of_freedom: int
    p_value: float


def common_shape(groups: Sequence[LifeData]) -> CommonShape:
    """Likelihood-ratio test of one shape for all k groups against one each; every group keeps its own scale.

    The statistic 2·(Σ ℓ(own shape) − Σ ℓ(common shape)) is compared with χ² on k − 1 degrees of freedom,
    a large-sample result that rejects too readily on few failures.
    """
    from scipy.special import chdtrc

    if sum(group.failures > 0 for group in groups) < 2:
        raise NoEstimate("one-level")
    peaks = {}
    for group in groups:
        with suppress(NoEstimate):
            likelihood = Likelihood(group)
            peaks[likelihood] = likelihood.peak()
    if len(peaks) < 2:
        raise NoEstimate("no-spread")
    failures = sum(group.failures for group in groups)

    def score(log_shape: float) -> float:
        shape = math.exp(log_shape)
        slope = sum(float(each.peak_at_shape(shape).gradient[SHAPE]) for each in peaks)
        # asinh keeps the root, and tames the steep side when the groups' shapes are far apart.
        return -math.asinh(shape * slope / failures)

    # Each profile is concave, so their sum peaks between the groups' own shapes.
    own = [math.log(peak.at[SHAPE]) for peak in peaks.values()]
    shape = math.exp(find_rising_root(score, min(own), max(own) - min(own) + 0.01, math.inf) or 0)
    loss = sum(peak.value - each.peak_at_shape(shape).value for each, peak in peaks.items())
    statistic, freedom = 2 * max(loss, 0.0), len(peaks) - 1
    return CommonShape(shape, statistic, freedom, float(chdtrc(freedom, statistic)))
