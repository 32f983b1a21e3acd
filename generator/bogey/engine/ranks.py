"""Where life data fall on a probability plot, and the straight line through them on Weibull paper."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bogey.engine.likelihood import SAME_LOG_LIFE
from bogey.engine.lives import Floats, LifeData, NoEstimate

Ranks = Literal["exact", "benard"]

_MAX_POINTS = 400
_MAX_TIED_POINTS = 200_000


@dataclass(frozen=True, eq=False)
class RankedFailures:
    """Failures in order of life, with their ranks among `samples`. Each stands for `weights` failures."""

    lives: Floats
    ranks: Floats
    weights: Floats
    samples: float


def adjusted_ranks(data: LifeData) -> RankedFailures:
    """Johnson's ranks for exact failures and suspensions.

    Each failure adds (n + 1 − previous rank) / (1 + samples still running). Tied failures take successive
    ranks, and come before suspensions at the same life.

    >>> adjusted_ranks(LifeData.of([10, 20, 30, 40], [10, np.inf, 30, 40])).ranks.round(3).tolist()
    [1.0, 2.333, 3.667]
    """
    data = data.rows(data.informative)
    order = np.lexsort((data.upper, data.lower))
    failed, counts = data.failed[order], data.counts[order]
    samples = float(counts.sum())
    running = np.cumsum(counts[::-1])[::-1][failed]
    lives, counts = data.lower[order][failed], counts[failed]
    # n + 1 − rank shrinks by a known factor over each row, within which the increment is constant.
    shrinkage = (running - counts + 1) / (running + 1)
    increments = (samples + 1) * np.cumprod(np.append(1.0, shrinkage))[:-1] / (running + 1)
    previous = np.cumsum(np.append(0.0, increments * counts))[:-1]

    # A count of millions is stood in for by evenly spaced ranks, so that memory does not grow with counts.
    points = np.ceil(counts * min(1.0, _MAX_TIED_POINTS / max(counts.sum(), 1))).astype(np.intp)
    row = np.repeat(np.arange(len(counts)), points)
    within = np.arange(len(row)) - (np.cumsum(points) - points)[row]
    weights = (counts / points)[row]
    ranks = previous[row] + increments[row] * ((within + 0.5) * weights + 0.5)
    return RankedFailures(lives[row], ranks, weights, samples)


def median_ranks(ranks: Floats, samples: float, method: Ranks) -> Floats:
    """Failure probability at rank i of n: the median of Beta(i, n − i + 1), or Benard's (i − 0.3) / (n + 0.4)."""
    if method == "benard":
        probabilities = (ranks - 0.3) / (samples + 0.4)
    else:
        from scipy.special import betaincinv

        probabilities = np.asarray(betaincinv(ranks, np.maximum(samples - ranks, 0) + 1, 0.5), dtype=float)
    return np.minimum(probabilities, 1 - 1e-16)


def rank_regression(data: LifeData, method: Literal["rrx", "rry"], ranks: Ranks) -> tuple[float, float, float]:
    """β, ln η and r², by least squares on y = β·(x − ln η), for x = ln t and y = ln(−ln(1 − F)).

    "rrx" takes the error to lie in x, "rry" in y. A suspension acts only through the ranks.
    """
    if data.failures == 0:
        raise NoEstimate("no-failures")
    if data.has_intervals:
        raise NoEstimate("intervals")
    ranked = adjusted_ranks(data)
    x = np.log(ranked.lives)
    if x[-1] - x[0] <= SAME_LOG_LIFE:
        raise NoEstimate("too-few-failures")
    y = np.log(-np.log1p(-median_ranks(ranked.ranks, ranked.samples, ranks)))
    (xx, xy), (_, yy) = np.cov(x, y, aweights=ranked.weights, ddof=0)
    shape = yy / xy if method == "rrx" else xy / xx
    log_scale = np.average(x, weights=ranked.weights) - np.average(y, weights=ranked.weights) / shape
    return float(shape), float(log_scale), min(float(xy * xy / (xx * yy)), 1.0)


def plotting_positions(data: LifeData, ranks: Ranks = "exact") -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Ascending lives and their failure probabilities, which lie strictly between 0 and 1.

    Exact failures stand at the median of Johnson's rank. With intervals, each step of Turnbull's estimate
    stands at the life by which it is complete. Over 400 points are thinned evenly along the probability
    axis of Weibull paper, which keeps the tails.

    >>> plotting_positions(LifeData.of([100], [100]))
    ((100.0,), (0.5,))
    """
    data = data.rows(data.informative)
    samples = float(data.counts.sum())
    if data.has_intervals:
        lives, shares = _turnbull(data)
        order = samples * shares
    else:
        ranked = adjusted_ranks(data)
        lives, order = ranked.lives, ranked.ranks
    if len(lives) > _MAX_POINTS:
        heights = np.log(-np.log1p(-median_ranks(order, samples, "benard")))
        kept = np.unique(np.searchsorted(heights, np.linspace(heights[0], heights[-1], _MAX_POINTS)))
        lives, order = lives[kept], order[kept]
    return tuple(lives.tolist()), tuple(median_ranks(order, samples, ranks).tolist())


def _turnbull(data: LifeData) -> tuple[Floats, Floats]:
    """Lives at which the nonparametric maximum-likelihood distribution steps up, and its height there."""
    # Probability can lie only where the start of one interval is directly followed by the end of one.
    starts = np.where(data.lower == data.upper, data.lower, np.nextafter(data.lower, np.inf))
    ends = np.unique(data.upper)
    ends = ends[np.unique(np.searchsorted(ends, starts))]
    size = len(ends) + 1
    spans, row = np.unique(
        np.searchsorted(ends, starts) * size + np.searchsorted(ends, data.upper, side="right"), return_inverse=True
    )
    first, beyond = np.divmod(spans, size)
    samples = float(data.counts.sum())
    shares = np.bincount(row, data.counts) / samples

    # Self-consistency: share each row out over the steps it covers. A plot needs no more than these rounds.
    steps = np.full(len(ends), 1 / len(ends))
    for _ in range(500):
        heights = np.append(0.0, np.cumsum(steps))
        claims = shares / np.maximum(heights[beyond] - heights[first], shares / 2)
        previous = steps
        steps = steps * np.cumsum(np.bincount(first, claims, size) - np.bincount(beyond, claims, size))[:-1]
        if np.abs(steps - previous).sum() < 1e-6 * steps[0]:
            break
    shown = np.isfinite(ends) & (steps * samples > 0.01)
    return ends[shown], np.clip(np.cumsum(steps)[shown], 1 / samples, 1)
