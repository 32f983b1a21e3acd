"""Whether one line, with one shape, describes life at every stress that was tested."""

import math
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from bogey.engine.distributions import WEIBULL, Distribution
from bogey.engine.estimate import Estimate, FitOptions
from bogey.engine.life_stress import Model, StressFit
from bogey.engine.lives import Floats, LifeData, NoEstimate


def one_line_p_value(
    data: LifeData, stresses: ArrayLike, model: Model, distribution: Distribution = WEIBULL
) -> float | None:
    """The lesser p of two likelihood-ratio tests: against a line that bends, and against an endurance limit.

    Each statistic is scaled to its mean for normal scatter (Bartlett's correction), without which it would reject far
    too often on few failures. None where the failures are too few for either test.
    """
    options = FitOptions(distribution=WEIBULL if distribution.fixed_shape else distribution)
    levels, data = np.asarray(stresses, dtype=float)[data.informative], data.rows(data.informative)
    found = []
    for test in (_against_two_lines, _against_a_limit):
        with suppress(NoEstimate):
            found.append(test(data, levels, model, options))
    return min(found, default=None)


def _against_two_lines(data: LifeData, levels: Floats, model: Model, options: FitOptions) -> float:
    """The rows are cut at the stress that best halves the failures, and each half gets its own line and shape."""
    distinct, level = np.unique(levels, return_inverse=True)
    failed_by = np.cumsum(np.bincount(level, data.counts * data.failed))
    is_low = levels <= distinct[np.argmin(np.abs(failed_by - data.failures / 2))]
    statistic, expected, freedom = 0.0, 0.0, 0
    for sign, chosen in ((-1, np.ones_like(is_low)), (1, is_low), (1, ~is_low)):
        rows, terms = data.rows(chosen), min(len(np.unique(levels[chosen])), 2)
        expected += sign * _expected_gain(rows.failures, terms)
        statistic += sign * 2 * _peak(rows, levels[chosen], model, options)
        freedom += sign * (terms + 1)
    return _chi_square_tail(max(statistic, 0) * freedom / expected, freedom)


def _against_a_limit(data: LifeData, levels: Floats, model: Model, options: FitOptions) -> float:
    """Up to the highest stress with a suspension, a share of the parts never fails. The rest follow one line."""
    if not data.suspensions:
        raise NoEstimate("no-spread")
    near = data.rows(levels <= levels[~data.failed].max())
    outcomes = sum(count * math.log(count / near.counts.sum()) for count in (near.failures, near.suspensions) if count)
    correction = 3 / _expected_gain(data.failures, 2)
    with_limit = outcomes + _peak(data.rows(data.failed), levels[data.failed], model, options)
    return _chi_square_tail(2 * max(with_limit - _peak(data, levels, model, options), 0) * correction, 2)


def _peak(data: LifeData, levels: Floats, model: Model, options: FitOptions) -> float:
    """The highest log-likelihood of a line. With failures at one level, a line steep enough explains the rest."""
    failing = np.unique(levels[data.failed])
    if len(failing) == 1:
        return Estimate(data.rows(levels == failing[0]), options).log_likelihood
    return StressFit(data, levels, model, options).log_likelihood


def _expected_gain(failures: int, terms: int) -> float:
    """The mean of 2·(ℓ at its peak − ℓ at the truth) in a normal regression: n·(ln(n/2) − ψ((n − terms)/2))."""
    if failures <= terms:
        raise NoEstimate("too-few-failures")
    half = (failures - terms) / 2
    # ψ(x) = ψ(x + 2) − 1/x − 1/(x + 1), and the series for ψ holds from 2 on.
    far = half + 2
    digamma = math.log(far) - 1 / (2 * far) - 1 / (12 * far * far) - 1 / half - 1 / (half + 1)
    return failures * (math.log(failures / 2) - digamma)


def _chi_square_tail(statistic: float, freedom: int) -> float:
    """For 1 to 3 degrees of freedom, so that a spec with a fitted exponent need not load scipy."""
    if freedom == 2:
        return math.exp(-statistic / 2)
    tail = math.erfc(math.sqrt(statistic / 2))
    if freedom == 3:
        tail += math.sqrt(2 * statistic / math.pi) * math.exp(-statistic / 2)
    return tail
