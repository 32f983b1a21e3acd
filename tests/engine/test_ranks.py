from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from bogey.engine.lives import LifeData
from bogey.engine.ranks import adjusted_ranks, median_ranks, rank_regression


@pytest.mark.parametrize("seed", range(10))
def test_ranks_follow_johnsons_rule_sample_by_sample(seed):
    rng = np.random.default_rng(seed)
    lives, suspended, counts = rng.integers(1, 8, 15), rng.random(15) < 0.4, rng.integers(1, 5, 15)
    samples = sorted(zip(np.repeat(lives, counts), np.repeat(suspended, counts), strict=True))
    rank, expected = 0, []
    for before, (life, is_suspension) in enumerate(samples):
        if not is_suspension:
            rank += (len(samples) + 1 - rank) / (1 + len(samples) - before)
            expected.append((life, rank))
    ranked = adjusted_ranks(LifeData.of(lives, np.where(suspended, inf, lives), counts))
    assert np.column_stack([ranked.lives, ranked.ranks]) == approx(np.array(expected))


def test_exact_median_ranks_give_even_odds():
    ranks = np.arange(1.0, 8)
    assert stats.binom.sf(ranks - 1, 7, median_ranks(ranks, 7, "exact")) == approx(0.5)


def test_huge_counts_are_not_written_out():
    lives, counts = [10, 20, 40], np.array([1, 3, 2])
    x = np.log(np.repeat(lives, counts * 100_000))
    y = np.log(-np.log1p(-(np.arange(len(x)) + 0.5) / len(x)))
    shape, _log_scale, _r_squared = rank_regression(LifeData.of(lives, lives, counts * 1e12), "rry", "benard")
    assert shape == approx(stats.linregress(x, y).slope, rel=1e-4)
