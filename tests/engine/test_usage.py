import statistics
from dataclasses import astuple

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from bogey.engine.percentile import percentile_of
from bogey.engine.usage import L9, FactorEffect, Summary, correlation, main_effects, summarise


def labels(codes):
    return [f"level {code}" for code in codes]


def least_squares(values, factors):
    """Residual sum of squares and rank from the full dummy matrix."""
    design = np.column_stack([np.ones(len(values)), *(np.equal.outer(f, np.unique(f)) for f in factors)])
    coefficients, _, rank, _ = np.linalg.lstsq(design, values, rcond=1e-10)
    return np.sum((values - design @ coefficients) ** 2), rank


def test_summary():
    values = [3, 9, 1, 4, 4, 12, 7]
    percentile = statistics.quantiles(values, n=20, method="inclusive")[-1]
    assert astuple(summarise(values, 95)) == approx((7, 40 / 7, statistics.stdev(values), 1, 12, percentile))


def test_one_value_has_no_deviation():
    assert summarise([4], 95) == Summary(1, 4, None, 4, 4, 4)


def test_l9_is_the_clutch_papers_table_2():
    assert " ".join("".join(str(level + 1) for level in run) for run in L9) == "111 122 133 212 223 231 313 321 332"


def test_clutch_papers_f_values():
    # Table 3's nine cells of 71 km each. An ANOVA sees nothing of a cell but its mean and deviation.
    means = [5.324, 6.282, 5.634, 0.1408, 0.268, 0.2394, 2.085, 1.437, 1.31]
    # Presses are whole numbers, which restores the digits that the printed means drop.
    means = np.round(np.array(means) * 71) / 71
    deviations = [3.714, 4.054, 4.29, 0.723, 1.434, 0.6429, 2.215, 1.574, 1.582]
    values = np.repeat(means, 71) + np.outer(deviations, stats.zscore(np.arange(71), ddof=1)).ravel()
    effects, rest = main_effects(values, [labels(column) for column in np.repeat(L9, 71, axis=0).T])
    assert [effect.f for effect in effects] == approx([256.317, 0.556, 0.902], rel=1e-4, abs=5e-4)
    assert rest.degrees_of_freedom == 632


@pytest.mark.parametrize("seed", range(12))
def test_unbalanced_and_confounded_data_agree_with_dummy_regression(seed):
    rng = np.random.default_rng(seed)
    factors = [rng.binomial(levels, 0.3, 40) for levels in rng.integers(1, 9, seed % 4 + 1)]
    if seed % 3 == 0:
        factors.append(np.where(factors[0] == 0, 2, rng.integers(2, size=40)))
    values = rng.normal(size=40) + factors[0]
    residual, rank = least_squares(values, factors)
    effects, rest = main_effects(values + 1e6, [labels(factor) for factor in factors])
    assert (rest.sum_of_squares, rest.degrees_of_freedom) == approx((residual, 40 - rank))
    for index, effect in enumerate(effects):
        without, lower_rank = least_squares(values, factors[:index] + factors[index + 1 :])
        freedom = rank - lower_rank
        f = (without - residual) / freedom / (residual / (40 - rank)) if freedom else None
        p_value = stats.f.sf(f, freedom, 40 - rank) if freedom else None
        assert astuple(effect) == approx((freedom, without - residual, f, p_value))


def test_confounded_and_one_level_factors_have_no_test():
    effects, _rest = main_effects([1, 2, 4, 7, 3, 3], ["aabbcc", "xxyyzz", "kkkkkk", "pqpqpq"])
    assert effects[:3] == [FactorEffect(0, 0, None, None)] * 3
    assert effects[3].f == approx(stats.ttest_rel([1, 4, 3], [2, 7, 3]).statistic ** 2)


@pytest.mark.parametrize(
    ("values", "factors"),
    [([5], ["a"]), ([1, 2, 4], ["abc"]), ([0.1] * 6, ["aabbcc"]), ([0.1, 0.3, 0.8, 1.0], ["aabb", "pqpq"])],
)
def test_no_residual_means_no_test(values, factors):
    assert all(effect.f is None and effect.p_value is None for effect in main_effects(values, factors)[0])


def test_a_factor_with_very_many_levels():
    before, after = np.random.default_rng(0).normal(size=(2, 50_000))
    effects, _rest = main_effects(
        np.append(before, after), [["before"] * 50_000 + ["after"] * 50_000, labels(range(50_000)) * 2]
    )
    assert effects[0].f == approx(stats.ttest_rel(before, after).statistic ** 2)


def test_correlation_skips_blanks():
    x, y = np.random.default_rng(0).normal(size=(2, 30)).cumsum(axis=0)
    result = correlation(x, [None] * 5 + y[5:].tolist())
    assert astuple(result) == approx((*stats.pearsonr(x[5:], y[5:]), 25))


def test_perfect_correlation():
    assert astuple(correlation([1, 2, 3], [0.3, 0.2, 0.1])) == approx((-1, 0, 3), abs=1e-7)


@pytest.mark.parametrize("y", [[0.1, 0.1, 0.1], [1, None, 2], [None] * 3])
def test_no_correlation_without_enough_varying_pairs(y):
    assert correlation([1, 2, 3], y) is None


def test_the_percentile_is_numpys_to_the_last_digit():
    rng = np.random.default_rng(1)
    for count in (1, 2, 7, 100):
        values = rng.lognormal(size=count).tolist()
        for rank in (1, 37.5, 50, 95, 100):
            assert percentile_of(values, rank) == np.percentile(values, rank)
