from dataclasses import astuple
from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from bogey.engine.common_shape import common_shape
from bogey.engine.lives import LifeData, NoEstimate

LIVES = np.array([120.0, 180, 260, 300, 410])


def complete(lives):
    return LifeData.of(lives, lives)


def test_agrees_with_a_direct_search():
    rng = np.random.default_rng(0)
    samples = [scale * rng.weibull(shape, 12) for shape, scale in [(1.5, 100), (3, 2000), (4, 50)]]
    stops = [np.quantile(sample, 0.8) for sample in samples]

    def loss(log_shapes, log_scales):
        total = 0
        for sample, stop, shape, scale in zip(samples, stops, np.exp(log_shapes), np.exp(log_scales), strict=True):
            failed = sample[sample <= stop]
            total += np.sum((np.minimum(sample, stop) / scale) ** shape)
            total -= np.sum(np.log(shape / scale * (failed / scale) ** (shape - 1)))
        return total

    own = optimize.minimize(lambda p: loss(p[:3], p[3:]), [1, 1, 1, *np.log(stops)])
    shared = optimize.minimize(lambda p: loss([p[0]] * 3, p[1:]), [1, *np.log(stops)])
    statistic = 2 * (shared.fun - own.fun)
    result = common_shape(
        [LifeData.of(np.minimum(s, stop), np.where(s <= stop, s, inf)) for s, stop in zip(samples, stops, strict=True)]
    )
    assert (result.shape, result.statistic) == approx((np.exp(shared.x[0]), statistic), rel=1e-4)
    assert (result.degrees_of_freedom, result.p_value) == (2, approx(stats.chi2.sf(statistic, 2), rel=1e-4))


def test_groups_that_differ_only_in_scale_share_their_shape():
    result = common_shape([complete(LIVES), complete(LIVES * 1e6)])
    assert result.shape == approx(stats.weibull_min.fit(LIVES, floc=0)[0], rel=1e-4)
    assert result.p_value == approx(1, abs=1e-5)


def test_shapes_far_apart():
    assert common_shape([complete(LIVES), complete(1e7 + LIVES)]).p_value < 1e-12


def test_groups_without_a_shape_are_left_out():
    result = common_shape([LifeData.of([9], [inf]), complete(LIVES), complete([7]), complete(LIVES + 50)])
    assert astuple(result) == approx(astuple(common_shape([complete(LIVES), complete(LIVES + 50)])))
    assert result.degrees_of_freedom == 1


@pytest.mark.parametrize(("other", "reason"), [(LifeData.of([9], [inf]), "one-level"), (complete([7]), "no-spread")])
def test_needs_two_groups_with_a_shape(other, reason):
    with pytest.raises(NoEstimate, match=reason):
        common_shape([complete(LIVES), other])
