from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import constants, optimize, stats

from bogey.engine.distributions import WEIBULL
from bogey.engine.estimate import FitOptions
from bogey.engine.life_stress import StressFit
from bogey.engine.lives import LifeData, NoEstimate

Z = stats.norm.ppf(0.95)
STRESSES = np.repeat([340.0, 380, 420, 460], 8)
MODELS = {
    "inverse_power": (np.log(400 / STRESSES), 11.36),
    "arrhenius": ((1 / STRESSES - 1 / 400) * constants.e / constants.k, 0.45),
}


def ends(bounded):
    return bounded.lower, bounded.upper


def trial(model, intervals=False):
    """Lives at four stresses with run-outs, and their textbook log-likelihood in (ln shape, ln scale at 400, slope)."""
    x, slope = MODELS[model]
    life = 1e6 * np.exp(slope * x) * np.random.default_rng(0).weibull(3, len(x))
    lower, upper = (np.floor(life / 2e5) * 2e5, np.ceil(life / 2e5) * 2e5) if intervals else (life, life)
    lower, upper = np.minimum(lower, 4e6), np.where(life < 4e6, upper, inf)

    def log_likelihood(log_shape, log_scale, slope):
        shape, scale = np.exp(log_shape), np.exp(log_scale + slope * x)
        with np.errstate(all="ignore"):
            low, high = (lower / scale) ** shape, (upper / scale) ** shape
            return np.sum(np.log(np.where(lower == upper, shape * low / lower, -np.expm1(low - high))) - low)

    return LifeData.of(lower, upper), log_likelihood


def search(function, start):
    found = optimize.minimize(lambda p: -function(*p), start, method="Nelder-Mead", tol=1e-7)
    return -found.fun, found.x


@pytest.mark.parametrize("intervals", [False, True])
@pytest.mark.parametrize("model", MODELS)
def test_estimate_and_likelihood_bounds_agree_with_a_direct_search(model, intervals):
    data, log_likelihood = trial(model, intervals)
    peak, (log_shape, log_scale, slope) = search(log_likelihood, [1, 14, MODELS[model][1]])
    fit = StressFit(data, STRESSES, model)
    assert fit.data.suspensions > 0
    assert (fit.shape, fit.slope, fit.log_likelihood) == approx((np.exp(log_shape), slope, peak), rel=1e-5)
    assert fit.length_under(400, 0) == approx(np.exp(log_scale), rel=1e-5)
    scale = np.exp(log_scale + slope * MODELS[model][0][0])
    assert fit.length_under(340, WEIBULL.paper_height(0.1)) == approx(
        stats.weibull_min.ppf(0.1, fit.shape, scale=scale), rel=1e-5
    )
    edge = approx(peak - Z**2 / 2, abs=1e-6)
    assert fit.bounded_slope().lower < fit.slope < fit.bounded_slope().upper
    for end in ends(fit.bounded_slope()):
        assert search(lambda a, b, end=end: log_likelihood(a, b, end), [log_shape, log_scale])[0] == edge
    for end in ends(fit.bounded_shape()):
        assert search(lambda b, c, end=end: log_likelihood(np.log(end), b, c), [log_scale, slope])[0] == edge


def test_fisher_bounds_follow_a_numerical_hessian():
    data, log_likelihood = trial("inverse_power")
    fit = StressFit(data, STRESSES, "inverse_power", FitOptions(bounds="fisher"))

    def at(offset):
        return log_likelihood(*(offset + np.array([np.log(fit.shape), np.log(fit.length_under(400, 0)), fit.slope])))

    steps = 1e-3 * np.eye(3)
    hessian = [[(at(a + b) - at(a - b) - at(b - a) + at(-a - b)) / 4e-6 for a in steps] for b in steps]
    shape_error, _, slope_error = Z * np.sqrt(np.diag(np.linalg.inv(-np.array(hessian))))
    assert ends(fit.bounded_shape()) == approx(fit.shape * np.exp([-shape_error, shape_error]), rel=1e-4)
    assert ends(fit.bounded_slope()) == approx((fit.slope - slope_error, fit.slope + slope_error), rel=1e-4)


def test_given_shape():
    data, log_likelihood = trial("inverse_power")
    peak, (_, slope) = search(lambda b, c: log_likelihood(np.log(2), b, c), [14, 11])
    fit = StressFit(data, STRESSES, "inverse_power", FitOptions(shape=2))
    assert (fit.shape, fit.slope) == approx((2, slope), rel=1e-5)
    for end in ends(fit.bounded_slope()):
        assert search(lambda b, end=end: log_likelihood(np.log(2), b, end), [14])[0] == approx(peak - Z**2 / 2)


def test_two_failures_fix_the_slope_of_a_given_shape():
    fit = StressFit(LifeData.of([800, 100], [800, 100]), [10, 20], "inverse_power", FitOptions(shape=2))
    assert (fit.slope, fit.length_under(10, 0)) == approx((3, 800))


def test_tiny_scatter_about_a_steep_curve():
    scatter = np.array([1, 2, 4.0]) ** 1e-7
    lives = np.concatenate([1e7 * scatter, 1e7 / 2**11 * scatter])
    fit = StressFit(LifeData.of(lives, lives), np.repeat([1, 2], 3), "inverse_power")
    assert fit.slope == approx(11)
    assert fit.shape == approx(1e7 * stats.weibull_min.fit([1, 2, 4], floc=0)[0], rel=1e-3)


def test_far_extrapolation_stays_finite():
    fit = StressFit(trial("arrhenius")[0], STRESSES, "arrhenius")
    assert 0 < fit.length_under(1e9, 0) < fit.length_under(1, 0) < inf


@pytest.mark.parametrize(
    ("lower", "upper", "stresses", "reason"),
    [
        ([5, 5], [inf, inf], [1, 2], "no-failures"),
        ([5, 7, 90], [5, 7, inf], [2, 2, 1], "one-level"),
        ([5, 7, 0], [5, 7, 1], [1, 1, 2], "one-level"),
        ([800, 100], [800, 100], [1, 2], "no-spread"),
        ([6400, 800, 100, 9000], [6400, 800, 100, inf], [1, 2, 4, 0.5], "no-spread"),
        ([5000, 700, 0], [7000, 900, 150], [1, 2, 4], "no-spread"),
    ],
)
def test_says_why_there_is_no_estimate(lower, upper, stresses, reason):
    with pytest.raises(NoEstimate, match=reason):
        StressFit(LifeData.of(lower, upper), stresses, "inverse_power")


@pytest.mark.parametrize("stresses", [[1], [0, 1], [1, inf]])
def test_refuses_impossible_stresses(stresses):
    with pytest.raises(ValueError, match="stress"):
        StressFit(LifeData.of([1, 2], [1, 2]), stresses, "arrhenius")
