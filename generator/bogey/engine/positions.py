"""Where life data fall on a probability plot, with no distribution assumed."""

import numpy as np

from bogey.engine.lives import Floats, LifeData
from bogey.engine.ranks import Ranks, adjusted_ranks, median_ranks

_MAX_POINTS = 400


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
