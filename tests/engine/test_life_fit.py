import math
from dataclasses import astuple
from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special, stats

from bogey.engine.distributions import EXPONENTIAL, LOGNORMAL, WEIBULL
from bogey.engine.estimate import FitOptions
from bogey.engine.fit import LifeFit, Score, compare_distributions
from bogey.engine.life_stress import StressFit
from bogey.engine.lives import LifeData, NoEstimate
from bogey.engine.modes import CompetingModes, split_modes

Z = stats.norm.ppf(0.95)
COMPLETE = LifeData.of(*[[52, 71, 88, 104, 139, 215]] * 2)
SUSPENDED = LifeData.of([11, 19, 32, 44, 47, 50], [11, 19, 32, 44, 47, inf], [1, 1, 1, 1, 1, 40])
INSPECTED = LifeData.of([0, 100, 200, 250, 300], [100, 200, 300, 250, inf], [2, 5, 4, 1, 6])
LOOKED_AT_ONCE = LifeData.of([0, 100, 0, 300], [100, inf, 300, inf], [2, 18, 15, 5])
DATA_SETS = [COMPLETE, SUSPENDED, INSPECTED, LOOKED_AT_ONCE]
SCIPY = {WEIBULL: stats.weibull_min, LOGNORMAL: stats.lognorm}


def fit_distribution(data, family=WEIBULL, **options):
    return LifeFit(data, FitOptions(distribution=family, **options))


def fit_modes(data, labels, **options):
    return {name: fit_distribution(own, **options) for name, own in split_modes(data, labels).items()}


def log_likelihood(data, family, shape, scale):
    """The textbook sum of log densities and log probabilities."""
    with np.errstate(all="ignore"):
        low, high = data.lower / scale, data.upper / scale
        if family == WEIBULL:
            density, chance = shape * low**shape * np.exp(-(low**shape)), np.exp(-(low**shape)) - np.exp(-(high**shape))
        else:
            density = np.exp(-((np.log(low) / shape) ** 2) / 2) / shape / math.sqrt(math.tau)
            chance = special.ndtr(-np.log(low) / shape) - special.ndtr(-np.log(high) / shape)
        terms = np.log(np.where(data.lower == data.upper, density / data.lower, chance))
    return float(data.counts @ np.nan_to_num(terms, nan=-1e9, neginf=-1e9))


def highest(function, start):
    options = {"xatol": 1e-6, "fatol": 1e-9}
    return -optimize.minimize(lambda at: -function(*at), start, method="Nelder-Mead", options=options).fun


def held_values(family, fit):
    """Bounded quantities, each with the scale that a shape and that quantity imply."""
    lives = SCIPY[family]
    return [
        (fit.life(0.01), lambda shape, life: life / lives.ppf(0.01, shape)),
        (fit.mean(), lambda shape, life: life / lives.mean(shape)),
        (fit.reliability(45), lambda shape, share: 45 / lives.isf(share, shape)),
    ]


@pytest.mark.parametrize("data", DATA_SETS)
@pytest.mark.parametrize("family", [WEIBULL, LOGNORMAL])
def test_likelihood_bounds_lie_where_the_profile_has_fallen_by_half_z_squared(data, family):
    fit = fit_distribution(data, family)
    start, scale = math.log(fit.shape), math.exp(fit.log_scale)
    peak = highest(lambda s, m: log_likelihood(data, family, math.exp(s), math.exp(m)), [0.1, 5])
    assert fit.log_likelihood == approx(peak) == log_likelihood(data, family, fit.shape, scale)
    for bounded, scale_for in held_values(family, fit):
        assert scale_for(fit.shape, bounded.value) == approx(scale)
        assert bounded.lower < bounded.value < bounded.upper
        for end in (bounded.lower, bounded.upper):

            def profile(s, end=end, scale_for=scale_for):
                return log_likelihood(data, family, math.exp(s), scale_for(math.exp(s), end))

            assert highest(profile, [start]) == approx(peak - Z * Z / 2, abs=1e-4)
    for end in astuple(fit.bounded_shape())[1:]:
        best = highest(lambda m, end=end: log_likelihood(data, family, end, math.exp(m)), [fit.log_scale])
        assert best == approx(peak - Z * Z / 2, abs=1e-4)


def test_fisher_bounds_on_complete_lognormal_lives_have_a_closed_form():
    logs = np.log(COMPLETE.lower)
    mu, sigma, count = logs.mean(), logs.std(), len(logs)
    fit, sides = fit_distribution(COMPLETE, LOGNORMAL, bounds="fisher"), np.array([0, -Z, Z])
    assert astuple(fit.scale()) == approx(np.exp(mu + sides * sigma / math.sqrt(count)))
    assert astuple(fit.bounded_shape()) == approx(sigma * np.exp(sides / math.sqrt(2 * count)))
    error = math.sqrt(sigma**2 / count + sigma**4 / (2 * count))
    assert astuple(fit.mean()) == approx(np.exp(mu + sigma**2 / 2 + sides * error))
    z = (math.log(60) - mu) / sigma
    assert astuple(fit.reliability(60)) == approx(stats.norm.sf(z - sides * math.sqrt((1 + z * z / 2) / count)))


def test_the_exponential_mean_is_total_life_over_failures():
    mean = fit_distribution(SUSPENDED, EXPONENTIAL, bounds="fisher").mean()
    assert astuple(mean) == approx(2153 / 5 * np.exp(np.array([0, -Z, Z]) / math.sqrt(5)))


def test_aicc_of_each_family():
    scores = compare_distributions(COMPLETE)
    for name, lives, count in [
        ("weibull", stats.weibull_min, 2),
        ("lognormal", stats.lognorm, 2),
        ("exponential", stats.expon, 1),
    ]:
        peak = lives.logpdf(COMPLETE.lower, *lives.fit(COMPLETE.lower, floc=0)).sum()
        assert scores[name].aicc == approx(-2 * peak + 2 * count + 2 * count * (count + 1) / (5 - count))
    assert compare_distributions(LifeData.of([1, 2, 3], [1, 2, 3]))["weibull"].aicc is None
    tied = compare_distributions(LifeData.of([2, 2], [2, 2]))
    assert [name for name in tied if tied[name] != Score()] == ["exponential"]


def test_lives_follow_a_regression_line_and_survivors_alone():
    fit = fit_distribution(COMPLETE, method="rrx")
    assert fit.mean().value == approx(stats.weibull_min.mean(fit.shape, scale=fit.scale().value))
    survivors = LifeData.of([1000], [inf], [4])
    reliability = fit_distribution(survivors, shape=2).reliability(1000)
    assert (reliability.lower, reliability.upper) == approx((0.05**0.25, 1))


@pytest.mark.parametrize("family", [WEIBULL, LOGNORMAL])
def test_bounds_at_a_service_stress_allow_for_the_slope(family):
    loads = np.array([2, 2, 2, 2, 3, 3, 3, 3])
    data = LifeData.of([9, 16, 21, 25, 0, 2, 3, 4], [9, 16, 21, inf, 1.5, 2, 3.5, 4])
    whole = StressFit(data, loads, "inverse_power", FitOptions(distribution=family))
    fit = whole.at(1.2)
    assert fit.life(0.1).value == approx(whole.length_under(1.2, family.paper_height(0.1)))
    for bounded, scale_for in held_values(family, fit):
        for end, fall in zip(astuple(bounded), (0, Z * Z / 2, Z * Z / 2), strict=True):

            def profile(s, m, end=end, scale_for=scale_for):
                return log_likelihood(data, family, math.exp(s), scale_for(math.exp(s), end) * (1.2 / loads) ** m)

            assert highest(profile, [math.log(fit.shape), whole.slope]) == approx(fit.log_likelihood - fall, abs=1e-4)


MODES = LifeData.of([41, 63, 70, 56, 78, 99, 108.9], [41, 63, 70, 56, 78, 99, inf])
LABELS = ["seal"] * 3 + ["spring"] * 3 + [""]


def test_competing_modes_multiply_and_are_bounded_together():
    modes = fit_modes(MODES, LABELS)
    seal, spring, part = modes["seal"], modes["spring"], CompetingModes(list(modes.values()))
    censored = stats.CensoredData(MODES.lower[:3], right=MODES.lower[3:])
    assert (seal.shape, 0, seal.scale().value) == approx(stats.weibull_min.fit(censored, floc=0), rel=1e-4)
    b10 = part.life(0.1)
    assert math.prod(
        stats.weibull_min.sf(b10.value, mode.shape, scale=mode.scale().value) for mode in (seal, spring)
    ) == approx(0.9)
    for end in (b10.lower, b10.upper):

        def profile(first, second, logit, end=end):
            hazards, shapes = -math.log(0.9) * special.expit([logit, -logit]), np.exp([first, second])
            rows = zip((seal, spring), shapes, end / hazards ** (1 / shapes), strict=True)
            return sum(log_likelihood(mode.data, WEIBULL, shape, scale) for mode, shape, scale in rows)

        best = max(highest(profile, [1, 1, logit]) for logit in (-3, 3))
        assert best == approx(seal.log_likelihood + spring.log_likelihood - Z * Z / 2, abs=1e-3)
    assert part.reliability(b10.lower).lower == approx(0.9, abs=1e-4)
    assert part.probability(b10.value) == approx(0.1)


def test_a_given_shape_mends_a_mode_without_an_estimate():
    data, labels = LifeData.of([1, 2, 3], [1, 2, 3]), ["seal", "seal", "spring"]
    with pytest.raises(NoEstimate, match="no-spread"):
        fit_distribution(split_modes(data, labels)["spring"])
    part = CompetingModes(list(fit_modes(data, labels, shape=2).values()))
    assert astuple(part.life(0.1)) == approx(astuple(fit_distribution(data, shape=2).life(0.1)), 1e-4)


def awkward_data(seed):
    rng = np.random.default_rng(seed)
    size = rng.integers(2, 9)
    life = 10 ** rng.uniform(-3, 9) * rng.weibull(10 ** rng.uniform(-0.7, 2), size)
    kind = rng.choice(4, size, p=rng.dirichlet([2, 1, 1, 1]))
    lower = np.select([kind == 2, kind == 3], [0, life * (1 - 10 ** rng.uniform(-9, -0.1))], life)
    return LifeData.of(lower, np.where(kind == 1, inf, life), rng.choice([1, 1, 1, 3, 1000], size)), rng


@pytest.mark.parametrize("seed", range(12))
def test_awkward_data_give_finite_numbers_or_a_reason(seed):
    data, rng = awkward_data(seed)
    length = data.lower.max() * 10 ** rng.uniform(-2, 1) or 1
    for family, bounds in [
        (WEIBULL, "conditional"),
        (WEIBULL, "likelihood"),
        (LOGNORMAL, "likelihood"),
        (LOGNORMAL, "fisher"),
        (EXPONENTIAL, "likelihood"),
    ]:
        try:
            fit = fit_distribution(data, family, bounds=bounds)
        except NoEstimate as refusal:
            assert refusal.reason in ("no-failures", "no-spread", "needs-two-failures")
            continue
        for bounded in (fit.bounded_shape(), fit.life(0.01), fit.mean(), fit.reliability(length)):
            assert all(number is None or (type(number) is float and 0 <= number < inf) for number in astuple(bounded))
            assert (bounded.lower or 0) <= (inf if bounded.upper is None else bounded.upper)


@pytest.mark.parametrize("family", [WEIBULL, LOGNORMAL])
def test_reliability_far_from_tight_lives_is_certain(family):
    fit = fit_distribution(LifeData.of(*[np.linspace(99, 101, 20)] * 2), family)
    assert astuple(fit.reliability(1e9)) == approx((0, 0, 0))
    assert astuple(fit.reliability(1e-9)) == approx((1, 1, 1))
