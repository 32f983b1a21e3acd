import math
import subprocess
import sys
from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from bogey.chart import Series
from bogey.engine.estimate import FitOptions
from bogey.engine.fit import LifeFit, shape_p_value
from bogey.engine.lives import LifeData, NoEstimate
from bogey.engine.ranks import plotting_positions
from bogey.studies.charts import band_series

Z = stats.norm.ppf(0.95)


def fit_weibull(data, *options, **named):
    return LifeFit(data, FitOptions(*options, **named))


def weibayes(data, shape, **options):
    return fit_weibull(data, shape=shape, **options)


def ends(bounded):
    return bounded.lower, bounded.upper


def lives(failures, suspensions=(), counts=None):
    return LifeData.of([*failures, *suspensions], [*failures, *[inf] * len(suspensions)], counts)


INPUT_SHAFT = lives([553_286, 596_345, 667_530, 725_365, 772_325, 858_977, 919_690])
PARKING_BRAKE = lives([116_934], [200_000] * 4)
MOSTLY_SUSPENDED = lives([11, 19, 32, 44, 47], [50], [1, 1, 1, 1, 1, 4000])
TIED = lives([100, 200, 300], [200], [3, 4, 2, 5])
INSPECTED = LifeData.of([0, 100, 200, 250, 300], [100, 200, 300, 250, inf], [2, 5, 4, 1, 6])
LOOKED_AT_ONCE = LifeData.of([0, 100, 0, 300], [100, inf, 300, inf], [2, 18, 15, 5])
DATA_SETS = [INPUT_SHAFT, PARKING_BRAKE, MOSTLY_SUSPENDED, TIED, INSPECTED, LOOKED_AT_ONCE]


def log_likelihood(data, shape, scale):
    """The textbook sum of log densities and log probabilities."""
    with np.errstate(all="ignore"):
        low, high = (data.lower / scale) ** shape, (data.upper / scale) ** shape
        density = np.log(shape * low / data.lower) - low
        terms = np.where(data.lower == data.upper, density, np.log(-np.expm1(low - high)) - low)
        return float(np.nan_to_num(data.counts @ terms, nan=-1e12, posinf=-1e12, neginf=-1e12))


def best(function, centre):
    """Maximum over a positive argument: a wide grid around `centre`, then refinement."""
    grid = math.log(centre) + np.linspace(-1, 1, 61) ** 3 * 60
    start = grid[np.argmax([function(math.exp(log)) for log in grid])]
    return -optimize.minimize_scalar(lambda log: -function(math.exp(log)), (start, start + 1e-3)).fun


def scale_for(life, probability, shape):
    return life * math.exp(min(-math.log(-math.log1p(-probability)) / shape, 600))


def censored_sample(rng, size, shape=2.5):
    life, stop = 1000 * rng.weibull(shape, size), 1300 * rng.weibull(shape, size)
    return LifeData.of(np.minimum(life, stop), np.where(life <= stop, life, inf))


def holds(bounds, value):
    return (bounds.lower or 0) <= value <= (bounds.upper or inf)


@pytest.mark.parametrize(
    ("method", "ranks", "shape"), [("rrx", "exact", 5.910), ("rrx", "benard", 5.896), ("mle", "exact", 6.581)]
)
def test_input_shaft_paper(method, ranks, shape):
    assert fit_weibull(INPUT_SHAFT, method, ranks).shape == approx(shape, abs=5e-4)


def test_parking_brake_paper_has_an_estimate_from_one_failure():
    fit = fit_weibull(PARKING_BRAKE)
    assert (fit.shape, fit.scale().value) == (approx(2.0207, abs=5e-5), approx(413_444, abs=0.5))
    assert (fit.data.failures, fit.data.suspensions) == (1, 4)


@pytest.mark.parametrize("intervals", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_scipy(seed, intervals):
    data = censored_sample(np.random.default_rng(seed), 40, shape=[0.7, 1.5, 3, 8][seed])
    lower, upper = data.lower.copy(), data.upper.copy()
    if intervals:
        lower[:30] = np.floor(lower[:30] / 250) * 250
        upper[:30] = np.ceil(upper[:30] / 250) * 250
    censored = stats.CensoredData.interval_censored(lower, upper)
    shape, _, scale = stats.weibull_min.fit(censored, 2, floc=0, scale=1000)
    fit = fit_weibull(LifeData.of(lower, upper))
    assert (fit.shape, fit.scale().value) == approx((shape, scale), rel=2e-4)
    assert fit.life(0.1).value == approx(stats.weibull_min.ppf(0.1, shape, scale=scale), rel=5e-4)


@pytest.mark.parametrize("data", DATA_SETS)
def test_estimate_is_the_peak(data):
    fit = fit_weibull(data)
    assert fit.log_likelihood == approx(log_likelihood(data, fit.shape, fit.scale().value), abs=1e-9)
    start = np.log([fit.shape, fit.scale().value]) + 0.2
    found = optimize.minimize(lambda logs: -log_likelihood(data, *np.exp(logs)), start, method="Nelder-Mead")
    assert fit.log_likelihood >= -found.fun - 1e-9


@pytest.mark.parametrize("data", DATA_SETS)
def test_likelihood_bounds_lie_on_the_brute_force_profile(data):
    fit = fit_weibull(data)
    edge = approx(fit.log_likelihood - Z**2 / 2, abs=1e-6)
    for shape in ends(fit.bounded_shape()):
        assert best(lambda scale, shape=shape: log_likelihood(data, shape, scale), fit.scale().value) == edge
    bands = {1 - 1 / math.e: fit.scale(), 0.1: fit.life(0.1), 0.9: fit.life(0.9)}
    for p, bounds in bands.items():
        assert bounds.lower < stats.weibull_min.ppf(p, fit.shape, scale=fit.scale().value) < bounds.upper
        for life in ends(bounds):
            assert best(lambda b, t=life, p=p: log_likelihood(data, b, scale_for(t, p, b)), fit.shape) == edge


@pytest.mark.parametrize("data", DATA_SETS)
def test_fisher_bounds_follow_a_numerical_hessian(data):
    fit = fit_weibull(data, bounds="fisher")

    def errors(life, probability):
        def at(offset):
            shape, moved = np.exp(offset) * [fit.shape, life]
            return log_likelihood(data, shape, scale_for(moved, probability, shape))

        steps = 1e-4 * np.eye(2)
        hessian = [[(at(a + b) - at(a - b) - at(b - a) + at(-a - b)) / 4e-8 for a in steps] for b in steps]
        return np.sqrt(np.diag(np.linalg.inv(-np.array(hessian))))

    for estimate, bounds, error in [
        (fit.shape, fit.bounded_shape(), errors(fit.life(0.1).value, 0.1)[0]),
        (fit.life(0.1).value, fit.life(0.1), errors(fit.life(0.1).value, 0.1)[1]),
        (fit.scale().value, fit.scale(), errors(fit.scale().value, 1 - 1 / math.e)[1]),
    ]:
        assert ends(bounds) == approx(estimate * np.exp([-Z * error, Z * error]), rel=1e-3)


@pytest.mark.parametrize("bounds", ["likelihood", "fisher"])
def test_bounds_cover_the_truth_at_their_confidence(bounds):
    rng = np.random.default_rng(1)
    fits = [fit_weibull(censored_sample(rng, 60), confidence=0.8, bounds=bounds) for _ in range(200)]
    b10 = stats.weibull_min.ppf(0.1, 2.5, scale=1000)
    hits = [(holds(f.bounded_shape(), 2.5), holds(f.scale(), 1000), holds(f.life(0.1), b10)) for f in fits]
    assert np.mean(hits, axis=0) == approx(0.8, abs=0.08)


@pytest.mark.parametrize("spread", [1e-3, 1e-5, 1e-7])
@pytest.mark.parametrize("bounds", ["likelihood", "fisher"])
def test_tightly_grouped_lives(spread, bounds):
    # A power of a Weibull life is a Weibull life, so an ordinary fit says what the tight one must be.
    wide = censored_sample(np.random.default_rng(2), 12)
    tight = LifeData.of(1e7 * wide.lower**spread, 1e7 * wide.upper**spread)
    expected, fit = fit_weibull(wide, bounds=bounds), fit_weibull(tight, bounds=bounds)
    assert fit.shape * spread == approx(expected.shape, rel=1e-5)
    assert np.array(ends(fit.bounded_shape())) * spread == approx(ends(expected.bounded_shape()), rel=1e-5)
    assert (np.array(ends(fit.life(0.1))) / 1e7) ** (1 / spread) == approx(ends(expected.life(0.1)), rel=1e-5)


def test_a_very_narrow_interval_acts_as_an_exact_failure():
    narrow = LifeData.of(INPUT_SHAFT.lower, INPUT_SHAFT.upper * (1 + 1e-13))
    assert fit_weibull(narrow).shape == approx(6.581, abs=5e-4)


def test_bounds_are_open_when_a_zero_shape_cannot_be_ruled_out():
    # 3 of 10 failed by 100 and 4 of 10 by 300: a constant 35 % fits nearly as well as any Weibull.
    fit = fit_weibull(LifeData.of([0, 100, 0, 300], [100, inf, 300, inf], [3, 7, 4, 6]))
    assert fit.bounded_shape().lower is None and fit.bounded_shape().upper > fit.shape
    assert fit.scale().upper is None and fit.scale().lower < fit.scale().value
    assert fit.life(0.1).lower is None and fit.life(0.1).upper > fit.life(0.1).value


def test_a_bound_too_large_for_a_float_is_open():
    fit = fit_weibull(lives([1], [1e6], [1, 1000]), confidence=0.99)
    assert fit.scale().upper is None and fit.scale().lower < fit.scale().value


@pytest.mark.parametrize(
    ("data", "method", "reason"),
    [
        (lives([]), "mle", "no-failures"),
        (lives([], [5, 6]), "mle", "no-failures"),
        (lives([], [5, 6]), "rrx", "no-failures"),
        (lives([9100], [4000, 6500, 8800]), "mle", "no-spread"),
        (lives([7, 7], [7]), "mle", "no-spread"),
        (lives([7, 7], [9]), "rry", "too-few-failures"),
        (LifeData.of([0, 0], [5, 9]), "mle", "no-spread"),
        (LifeData.of([50, 100], [100, 200]), "mle", "no-spread"),
        (LifeData.of([0, 100], [100, inf], [3, 5]), "mle", "no-spread"),
        (LifeData.of([0, 100, 0, 300], [100, inf, 300, inf], [4, 6, 4, 6]), "mle", "no-spread"),
        (LifeData.of([0, 300], [100, inf]), "mle", "no-spread"),
        (PARKING_BRAKE, "rrx", "too-few-failures"),
        (INSPECTED, "rrx", "intervals"),
    ],
)
def test_says_why_there_is_no_estimate(data, method, reason):
    with pytest.raises(NoEstimate) as refusal:
        fit_weibull(data, method)
    assert refusal.value.reason == reason


@pytest.mark.parametrize("method", ["mle", "rrx", "rry"])
def test_counts_repeat_rows_and_empty_rows_change_nothing(method):
    written_out = fit_weibull(lives([300, 100, 200] * 2 + [100, 200, 200], [200] * 5), method)
    counted = fit_weibull(lives([100, 200, 300, 5], [200, 0], [3, 4, 2, 0, 5, 7]), method)
    assert (counted.shape, counted.scale().value) == approx((written_out.shape, written_out.scale().value))


def test_rank_regression_agrees_with_least_squares():
    line = stats.linregress(np.log(INPUT_SHAFT.lower), np.log(-np.log1p(-(np.arange(1, 8) - 0.3) / 7.4)))
    fit = fit_weibull(INPUT_SHAFT, "rry", "benard")
    assert (fit.shape, fit.r_squared) == approx((line.slope, line.rvalue**2))
    assert fit.scale().value == approx(math.exp(-line.intercept / line.slope))
    assert fit.log_likelihood == approx(log_likelihood(INPUT_SHAFT, fit.shape, fit.scale().value))
    assert ends(fit.bounded_shape()) == ends(fit_weibull(INPUT_SHAFT).bounded_shape())


def test_regression_bounds_are_widened_to_hold_the_line():
    data = lives([99, 100, 101], [1000], [1, 1, 1, 20])
    fit, likeliest = fit_weibull(data, "rrx"), fit_weibull(data)
    assert fit.shape > likeliest.bounded_shape().upper
    assert ends(fit.bounded_shape()) == (likeliest.bounded_shape().lower, fit.shape)


def test_weibayes_with_failures():
    scale = ((116_934**2 + 4 * 200_000**2) / 1) ** (1 / 2)
    fit = weibayes(PARKING_BRAKE, 2)
    assert (fit.method, fit.shape, fit.scale().value, fit.data.failures) == ("weibayes", 2, approx(scale), 1)
    for end in ends(fit.scale()):
        assert log_likelihood(PARKING_BRAKE, 2, end) == approx(fit.log_likelihood - Z**2 / 2)
    assert ends(weibayes(PARKING_BRAKE, 2, bounds="fisher").scale()) == approx(scale * np.exp([-Z / 2, Z / 2]))


def test_weibayes_with_intervals():
    fit = weibayes(INSPECTED, 3)
    assert log_likelihood(INSPECTED, 3, fit.scale().value) == approx(
        best(lambda s: log_likelihood(INSPECTED, 3, s), 200)
    )


@pytest.mark.parametrize("shape", [0.5, 3.27, 5000])
def test_weibayes_without_failures(shape):
    fit = weibayes(lives([], [1.2e6, 0], [6, 1]), shape)
    assert not fit.data.failures and fit.scale().upper is None and fit.life(0.1).upper is None
    assert stats.weibull_min.sf(1.2e6, shape, scale=fit.scale().value) ** 6 == approx(1 / math.e)
    assert stats.weibull_min.sf(1.2e6, shape, scale=fit.scale().lower) ** 6 == approx(0.05)
    assert stats.weibull_min.cdf(fit.life(0.1).lower, shape, scale=fit.scale().lower) == approx(0.1)


def test_weibayes_needs_some_running_time():
    with pytest.raises(NoEstimate):
        weibayes(lives([], [0, 0]), 2)


@pytest.mark.parametrize("bounds", ["likelihood", "fisher"])
def test_band_passes_through_the_b10_bounds(bounds):
    survivors = lives([], [5, 8])
    for fit in [
        fit_weibull(TIED, bounds=bounds),
        fit_weibull(TIED, "rrx", bounds=bounds),
        weibayes(TIED, 4, bounds=bounds),
        weibayes(survivors, 4, bounds=bounds),
    ]:
        band = band_series(fit, Series("line", [(1e-9, 0.1), (1e9, 0.9)]))
        assert [side.points[0][0] if side.points else None for side in band] == approx(ends(fit.life(0.1)))


@pytest.mark.parametrize("shape", [0.5, 3, 6.5, 12])
@pytest.mark.parametrize("data", [INPUT_SHAFT, INSPECTED])
def test_shape_p_value(data, shape):
    fit = fit_weibull(data)
    loss = fit.log_likelihood - best(lambda scale: log_likelihood(data, shape, scale), fit.scale().value)
    assert shape_p_value(data, shape) == approx(stats.chi2.sf(2 * loss, 1), rel=1e-5)


def test_awkward_data_give_finite_numbers_or_a_reason():
    rng = np.random.default_rng(3)
    for _ in range(40):
        size, shape = rng.integers(2, 8), 10 ** rng.uniform(-1, 5)
        life, kind = 10 ** rng.uniform(-3, 9) * rng.weibull(shape, size), rng.integers(4, size=size)
        lower = np.choose(kind, [life, life, 0, life * rng.random(size)])
        data = LifeData.of(lower, np.where(kind == 1, inf, life), np.ceil(10 ** rng.uniform(-4, 6, size)))
        assert all(0 < probability < 1 for probability in plotting_positions(data)[1])
        try:
            fits = [weibayes(data, 3), fit_weibull(data, confidence=0.99)]
        except NoEstimate as refusal:
            assert refusal.reason == ("no-spread" if data.failures else "no-failures")
            continue
        for fit in fits:
            assert math.isfinite(fit.log_likelihood)
            for value, bounds in [(fit.shape, fit.bounded_shape()), (fit.life(0.1).value, fit.life(0.1))]:
                assert all(x is None or (type(x) is float and 0 < x < inf) for x in (value, *ends(bounds)))
                assert value is None or holds(bounds, value)


def test_a_likelihood_fit_does_not_import_scipy():
    script = (
        "import sys; from bogey.engine.fit import LifeData, LifeFit;"
        "LifeFit(LifeData.of([1, 2], [1, 2])).life(0.1); sys.exit('scipy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
