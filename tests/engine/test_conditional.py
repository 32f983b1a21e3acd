import math
from dataclasses import replace
from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

from bogey.engine.conditional import Conditional
from bogey.engine.demonstration import Goal, Prior
from bogey.engine.distributions import EXPONENTIAL, LOGNORMAL
from bogey.engine.estimate import FitOptions
from bogey.engine.extension import extended_confidence
from bogey.engine.fit import LifeFit
from bogey.engine.life_stress import StressFit
from bogey.engine.lives import LifeData, NoEstimate
from bogey.engine.uncertainty import FittedExponent, Uncertainty

B10 = -math.log(0.9)
CONDITIONAL = FitOptions(bounds="conditional")


def ends(bounded):
    return bounded.lower, bounded.upper


def lives(failures, suspensions=()):
    return LifeData.of([*failures, *suspensions], [*failures, *[inf] * len(suspensions)])


FOUR = lives([0.61, 0.98, 1.2, 1.71])
EXACT = [FOUR, lives([0.8, 1.3]), lives([0.5, 0.7, 0.9], [1] * 30), lives(np.linspace(0.3, 2, 25))]
LOADS = np.array([2, 2, 2, 3, 3, 3, 3])
AT_LOADS = lives([0.9, 1.6, 2.1, 0.15, 0.22, 0.4], [0.45])


def average(data, function, most=60):
    """∫ p(β) · function(β) dβ up to `most`, by adaptive quadrature of Lawless's formula."""
    failed = data.lower[data.failed]

    def density(shape):
        return shape ** (len(failed) - 2) * np.prod(failed**shape / np.sum(data.lower**shape))

    def integral(integrand, end):
        return integrate.quad(integrand, 0, end, epsabs=0, epsrel=1e-7, limit=200)[0]

    return integral(lambda shape: density(shape) * function(shape), most) / integral(density, 60)


def mean_hazard(shape):
    return math.exp(shape * math.lgamma(1 + 1 / shape))


@pytest.mark.parametrize("data", EXACT)
def test_bounds_solve_lawless_integral(data):
    fit = LifeFit(data, CONDITIONAL)

    def outlasts(life, hazard):
        return average(data, lambda b: special.gammainc(data.failures, hazard(b) * np.sum((data.lower / life) ** b)))

    for bounds, hazard in [
        (fit.life(0.1), lambda b: B10),
        (fit.scale(), lambda b: 1),
        (fit.mean(), mean_hazard),
    ]:
        assert [outlasts(bounds.lower, hazard), outlasts(bounds.upper, hazard)] == approx([0.95, 0.05], abs=1e-4)
    assert [average(data, lambda b: 1, end) for end in ends(fit.bounded_shape())] == approx([0.05, 0.95], abs=1e-5)
    assert fit.reliability(fit.life(0.1).lower).lower == approx(0.9)
    assert fit.reliability(fit.life(0.1).upper).upper == approx(0.9)
    assert Conditional(data).life_quantile(None, 0.05) == approx(fit.mean().lower)
    assert Conditional(data).confidence_in(fit.life(0.1).lower, math.log(B10)) == approx(0.95)


def test_conditional_bounds_on_an_exponential_are_chi_square():
    mean = LifeFit(lives([3, 5, 9], [9, 9]), replace(CONDITIONAL, distribution=EXPONENTIAL)).mean()
    assert [mean.lower, mean.upper] == approx(2 * 35 / stats.chi2.ppf([0.95, 0.05], 6))


def test_bounds_on_intervals_agree_with_the_likelihood_summed_over_a_grid():
    data = LifeData.of([0, 1, 2, 2.5, 3], [1, 2, 3, 2.5, inf], [2, 3, 2, 1, 2])
    log_shape, log_b10 = np.meshgrid(np.linspace(-2.5, 2, 400), np.linspace(-14, 1.5, 2500))
    low, high = (
        B10 * (life[:, None, None] / np.exp(log_b10)) ** np.exp(log_shape) for life in (data.lower, data.upper)
    )
    chances = np.exp(-low) - np.exp(-high)
    chances[3] = np.exp(log_shape - low[3]) * low[3]
    weights = np.prod(chances ** data.counts[:, None, None], axis=0)
    fit = LifeFit(data, CONDITIONAL)
    for grid, bounds in [(log_b10, fit.life(0.1)), (log_shape, fit.bounded_shape())]:
        shares = [weights[grid < math.log(end)].sum() / weights.sum() for end in ends(bounds)]
        assert shares == approx([0.05, 0.95], abs=0.004)


@pytest.mark.parametrize("data", EXACT)
@pytest.mark.parametrize(("failures", "method"), [(0, "binomial"), (2, "binomial"), (1, "chi_square")])
@pytest.mark.parametrize("hazard", [lambda b: B10, lambda b: 1, mean_hazard])
def test_effective_confidence_is_the_integral_and_calibration_restores_it(data, failures, method, hazard):
    shape = LifeFit(data).shape
    uncertainty = Uncertainty.of(data, mean_target=hazard is mean_hazard)
    goal = Goal(10, hazard(shape), shape, 0.9, failures, method, uncertainty=uncertainty)

    def confidence(length):
        return 1 - average(data, lambda b: special.bdtr(failures, 6, -math.expm1(-hazard(b) * (length / 10) ** b)))

    nominal, calibrated = goal.length(6), replace(goal, calibrated=True).length(6)
    assert goal.effective_confidence(6, nominal) == approx(confidence(nominal), abs=1e-5)
    assert calibrated >= nominal
    assert confidence(calibrated) == approx(max(0.9, confidence(nominal)), abs=1e-5)


def test_a_prior_is_weighed_at_each_shape():
    goal = Goal(1, B10, 3, 0.9, prior=Prior(4, 1.5, 0.5), uncertainty=Uncertainty.of(FOUR), calibrated=True)
    length = goal.length(3)
    assert average(FOUR, lambda b: 0.9 ** (3 * length**b + 2 * 1.5**b)) == approx(0.1, abs=1e-5)
    assert goal.demonstrated_life(3, length) == approx(1, abs=1e-5)


def test_calibrating_chi_square_gives_the_binomial():
    assert Goal(1, B10, 2, 0.9, 2, "chi_square", calibrated=True).length(6) == Goal(1, B10, 2, 0.9, 2).length(6)


@pytest.mark.parametrize("data", EXACT[:2])
@pytest.mark.parametrize("failures", [0, 3])
def test_interpolated_calibration_is_never_short_and_falls_with_the_count(data, failures):
    goal = Goal(1, 0.001, LifeFit(data).shape, 0.9, failures, uncertainty=Uncertainty.of(data), calibrated=True)
    counts = [*range(55, 200), *range(200, 10_000, 97)]
    lengths = [goal.length(samples) for samples in counts]
    assert lengths == sorted(lengths, reverse=True)
    for samples, length in zip(counts, lengths, strict=True):
        confidence = goal.effective_confidence(samples, length)
        assert confidence >= 0.9
        assert confidence < 0.901 or length < goal.nominal_length(samples) * 1.01


def joint_weights():
    """Shapes, exponents and weights of AT_LOADS on a plain grid, with the lives carried to a load of 1."""
    shape, exponent = np.meshgrid(np.linspace(0.02, 14, 180), np.linspace(-10, 20, 700))
    powers = (AT_LOADS.lower * LOADS ** exponent[..., None]) ** shape[..., None]
    weights = shape**4 * np.prod(powers[..., :6] / powers.sum(axis=-1, keepdims=True), axis=-1)
    return shape, exponent, weights / weights.sum(), powers.sum(axis=-1)


def test_a_fitted_exponent_is_integrated_over_alone_and_with_a_shape():
    shape, exponent, weights, _ = joint_weights()
    fit = StressFit(AT_LOADS, LOADS, "inverse_power")
    fitted = FittedExponent(fit, lambda m: 2.5**m)
    true_length = 2 * 2.5 ** (exponent - fit.slope)

    def risk(uncertainty, **more):
        return 1 - Goal(1, B10, 2, 0.9, uncertainty=uncertainty, **more).effective_confidence(6, 2)

    def passes(true_shape, length=true_length):
        return np.sum(weights * 0.9 ** (6 * length**true_shape))

    assert risk(Uncertainty.of(exponents=[fitted])) == approx(passes(2), abs=5e-4)
    assert risk(Uncertainty.of(exponents=[replace(fitted, gives_shape=True)])) == approx(passes(shape), abs=5e-4)
    marginal, lengths = weights.sum(axis=1), true_length[:, 0]
    expected = average(FOUR, lambda b: marginal @ 0.9 ** (6 * np.exp(np.minimum(b * np.log(lengths), 50))))
    assert risk(Uncertainty.of(FOUR, [fitted])) == approx(expected, abs=5e-4)
    twice = marginal @ 0.9 ** (6 * np.outer(lengths, lengths / 2) ** 2) @ marginal
    assert risk(Uncertainty.of(exponents=[fitted, fitted])) == approx(twice, abs=5e-4)
    survives = stats.norm.sf(stats.norm.ppf(0.1) + np.log(lengths) / 2) ** 6
    assert risk(Uncertainty.of(exponents=[fitted]), distribution=LOGNORMAL) == approx(marginal @ survives, abs=5e-4)


def test_conditional_bounds_at_a_service_stress():
    shape, exponent, weights, sums = joint_weights()
    b10 = StressFit(AT_LOADS, LOADS, "inverse_power", CONDITIONAL).at(1).life(0.1)
    chances = [np.sum(weights * special.gammainc(6, B10 * sums / end**shape)) for end in (b10.lower, b10.upper)]
    assert chances == approx([0.95, 0.05], abs=1e-3)
    slopes = StressFit(AT_LOADS, LOADS, "inverse_power", CONDITIONAL).bounded_slope()
    assert [weights[exponent < end].sum() for end in ends(slopes)] == approx([0.05, 0.95], abs=4e-3)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (lives([], [5]), "no-failures"),
        (lives([3], [5, 5]), "needs-two-failures"),
        (lives([5, 5, 5]), "no-spread"),
        (LifeData.of([1, 1], [2, 2]), "no-spread"),
    ],
)
def test_data_that_cannot_weigh_a_shape_are_refused(data, reason):
    for attempt in (Uncertainty.of, Conditional):
        with pytest.raises(NoEstimate, match=reason):
            attempt(data)


def test_two_failures_cannot_weigh_an_exponent():
    fit = StressFit(lives([8, 1], [9, 2]), [1, 2, 1, 2], "inverse_power")
    with pytest.raises(NoEstimate, match="needs-three-failures"):
        Uncertainty.of(exponents=[FittedExponent(fit, lambda m: 2**m)])


@pytest.mark.parametrize(
    ("samples", "failures", "true_shape", "shift"),
    [(6, 0, 2, 0), (2, 0, 2, 0), (40, 0, 2, 0), (6, 2, 2, 0), (12, 1, 2, 0), (6, 0, 1.3, 0), (6, 0, 2.6, -0.3)],
)
def test_extended_confidence_agrees_with_simulated_extensions(samples, failures, true_shape, shift):
    truth = Uncertainty(np.ones(1), np.array([shift]), np.array([true_shape]))
    goal = Goal(1, B10, 2, 0.9, failures, uncertainty=truth)
    length, scale = goal.length(samples), B10 ** (-1 / true_shape) / math.exp(shift)
    drawn = scale * np.random.default_rng(1).weibull(true_shape, (100_000, samples))
    failed = (drawn < length).sum(axis=1)
    shown = B10 * (np.minimum(drawn, length) ** 2).sum(axis=1)
    shortfall = np.maximum(stats.chi2.ppf(0.9, 2 * np.arange(samples + 1) + 2)[failed] / 2 - shown, 0)
    run_to = np.sqrt(length**2 + shortfall / B10 / np.maximum(samples - failed, 1))
    run_on = ((drawn < run_to[:, None]).sum(axis=1) == failed) & (failed < samples)
    added = np.exp(-shortfall / (B10 * length**2) * (length / scale) ** true_shape)
    second = sum(max(run_on[failed == r].sum(), added[failed == r].sum()) for r in range(failures + 1, samples + 1))
    passes = ((failed <= failures).sum() + second) / len(drawn)
    assert extended_confidence(goal, samples, length) == approx(1 - passes, abs=0.005)
