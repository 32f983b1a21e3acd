from math import inf

import numpy as np
from pytest import approx

from bogey.engine.lives import LifeData
from bogey.engine.ranks import plotting_positions


def benard(ranks, samples):
    return approx((np.array(ranks) - 0.3) / (samples + 0.4), abs=1e-4)


def test_suspensions_raise_later_ranks():
    lives, probabilities = plotting_positions(LifeData.of([40, 20, 30, 10], [40, inf, 30, 10]), "benard")
    assert lives == (10, 30, 40)
    assert probabilities == benard([1, 7 / 3, 11 / 3], 4)


def test_no_failures_give_no_points():
    assert plotting_positions(LifeData.of([5], [inf])) == ((), ())
    assert plotting_positions(LifeData.of([], [])) == ((), ())


def test_thinning_keeps_both_tails():
    sample = np.arange(1.0, 50_001)
    lives, probabilities = plotting_positions(LifeData.of(sample, sample), "benard")
    assert 200 < len(lives) <= 400
    assert (lives[:3], lives[-1]) == ((1, 2, 3), 50_000)
    assert probabilities == benard(lives, 50_000)


def test_shared_inspections_plot_the_count_failed_by_each():
    data = LifeData.of([0, 100, 300, 400], [100, 200, 400, inf], [2, 5, 4, 9])
    assert plotting_positions(data, "benard") == ((100, 200, 400), benard([2, 7, 11], 20))


def test_a_wide_interval_is_shared_out_in_proportion():
    data = LifeData.of([0, 100, 0, 200], [100, 200, 200, inf], [1, 3, 4, 2])
    assert plotting_positions(data, "benard") == ((100, 200), benard([2, 8], 10))


def test_an_exact_failure_at_the_start_of_an_interval_lies_outside_it():
    data = LifeData.of([100, 100], [100, 200])
    assert plotting_positions(data, "benard") == ((100, 200), benard([1, 2], 2))
