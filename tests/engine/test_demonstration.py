import math
import random

import numpy as np
import pytest
from scipy import stats

from bogey.engine import weibull
from bogey.engine.demonstration import Goal
from bogey.engine.distributions import WEIBULL
from bogey.engine.selection import Problem, round_up


def random_goals(count, seed):
    rng = random.Random(seed)
    for _ in range(count):
        failures = rng.choice([0, 0, 1, 2, 5])
        hazard = -math.log(rng.choice([0.9, 0.95, 0.99, 0.999]))
        method = rng.choice(["binomial", "chi_square"])
        goal = Goal(10 ** rng.uniform(2, 8), hazard, rng.uniform(0.6, 8), rng.uniform(0.5, 0.99), failures, method)
        yield goal, failures + rng.randint(1, 60), rng


def test_the_solvers_invert_each_other():
    for goal, samples, _ in random_goals(400, seed=1):
        length = goal.length(samples)
        assert goal.fewest_samples(length, 1000) == samples
        assert goal.fewest_samples(length * (1 - 1e-6), 1000) == samples + 1
        assert goal.demonstrated_life(samples, length) == pytest.approx(goal.life)
        assert goal.achieved_confidence(samples, length) == pytest.approx(goal.confidence)


def test_lengths_agree_with_scipys_distributions():
    for goal, samples, _ in random_goals(200, seed=2):
        hazard = goal.hazard * (goal.length(samples) / goal.life) ** goal.shape
        if goal.method == "binomial":
            assert stats.binom.cdf(goal.failures, samples, -math.expm1(-hazard)) == pytest.approx(1 - goal.confidence)
        else:
            assert 2 * samples * hazard == pytest.approx(stats.chi2.ppf(goal.confidence, 2 * goal.failures + 2))


def test_rounding_never_weakens_a_test():
    for goal, samples, rng in random_goals(400, seed=3):
        factor, step = rng.uniform(1, 500), rng.choice([0.1, 1, 50, 10_000])
        length = Problem(goal, factor, step, samples, samples).shortest(samples).length
        assert goal.achieved_confidence(samples, length * factor) >= goal.confidence - 1e-9
        assert length - step < goal.length(samples) / factor
        assert length / step == pytest.approx(round(length / step), abs=1e-4)


@pytest.mark.parametrize(("value", "step", "expected"), [(100.0000001, 1, 101), (100, 1, 100), (1e-9, 1, 1)])
def test_round_up(value, step, expected):
    assert round_up(value, step) == expected


@pytest.mark.parametrize(("samples", "failures", "confidence"), [(6, 0, 0.6), (4, 0, 0.9), (8, 2, 0.8), (30, 1, 0.95)])
def test_a_part_on_target_passes_with_one_minus_the_confidence(samples, failures, confidence):
    shape, b10, runs = 2.5, 1e5, 200_000
    goal = Goal(b10, -math.log(0.9), shape, confidence, failures)
    lives = b10 / (-math.log(0.9)) ** (1 / shape) * np.random.default_rng(4).weibull(shape, (runs, samples))
    for multiple, expected in ((1, 1 - confidence), (2, goal.pass_probability(samples, goal.length(samples), 2))):
        passed = ((multiple * lives < goal.length(samples)).sum(axis=1) <= failures).mean()
        assert passed == pytest.approx(expected, abs=4 * math.sqrt(0.25 / runs))


@pytest.mark.parametrize("shape", [0.5, 1, 3.1, 12])
def test_life_conversions_agree_with_scipy(shape):
    lives = stats.weibull_min(shape, scale=1000)
    assert weibull.convert_life(1000, 1, WEIBULL.mean_hazard(shape), shape) == pytest.approx(lives.mean())
    b1 = weibull.convert_life(lives.mean(), WEIBULL.mean_hazard(shape), weibull.quantile_hazard(0.01), shape)
    assert b1 == pytest.approx(lives.ppf(0.01))


def test_each_suggested_relaxation_works_and_is_the_smallest():
    from dataclasses import replace

    suggested = set()
    for goal, samples, rng in random_goals(120, seed=5):
        free = Problem(
            goal, 1, 1, goal.failures + 1, samples, stations=rng.randint(1, 4), per_hour=3600, hours_per_day=8
        )
        free = replace(free, sample_price=100, hour_price=2)
        best = free.shortest(samples)
        limit, measure = rng.choice([("max_length", best.length), ("max_days", best.days), ("max_cost", best.cost)])
        tight = replace(free, **{limit: measure * rng.uniform(0.3, 0.95)})
        for name, value in tight.relaxations(200).items() if not tight.feasible() else ():
            nearer = value - 1 if name in ("max_samples", "stations") else value * 0.999
            assert replace(tight, **{name: value}).feasible()
            assert not replace(tight, **{name: nearer}).feasible()
            suggested.add(name)
    assert suggested == {"max_samples", "max_length", "max_days", "max_cost", "stations", "hours_per_day"}
