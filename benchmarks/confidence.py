"""Simulate plans and bounds on synthetic lives, and print how often they are wrong: confidence.py [plans|bounds].

Each run draws tables from a known distribution. A plan comes from `bogey.plan`, on a spec that names those tables as
files; a bound comes from the engine. Both are judged against the known truth alone.
"""

import json
import math
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import NormalDist

import numpy as np

import bogey
from bogey.engine.estimate import FitOptions
from bogey.engine.fit import LifeFit
from bogey.engine.lives import LifeData, NoEstimate

# The truth: lives have this shape, or this lognormal σ, and a scale of load^−EXPONENT. The field load is 1.
SHAPE, SIGMA, EXPONENT, RIG_LOAD = 2.0, 0.5, 5.0, 2.0
HAZARDS = {"B10": -math.log(0.9), "B1": -math.log(0.99), "mean": math.gamma(1 + 1 / SHAPE) ** SHAPE}
LIFE = 1_000_000  # cycles, so that rounding to a whole cycle does not count


def complete(count, rng):
    """Every sample runs to failure."""
    lives = rng.weibull(SHAPE, count)
    return LifeData.of(lives, lives)


def stopped_at_failure(count, failures, rng):
    """Type II: the test stops at a given failure."""
    lives = np.sort(rng.weibull(SHAPE, count))
    return _stopped(lives, lives[failures - 1])


def stopped_at_length(count, expected_failures, rng):
    """Type I: the test stops at a given length."""
    return _stopped(rng.weibull(SHAPE, count), (-math.log1p(-expected_failures / count)) ** (1 / SHAPE))


def inspected(count, inspections, rng):
    """Failures are found at evenly spaced inspections, the last at 1.5 times the scale."""
    edges = np.append(np.linspace(0, 1.5, inspections + 1), np.inf)
    return LifeData.of(edges[:-1], edges[1:], np.histogram(rng.weibull(SHAPE, count), edges)[0])


def _stopped(lives, length):
    failures = lives[lives <= length]
    counts = [1] * len(failures) + [len(lives) - len(failures)]
    return LifeData.of([*failures, length], [*failures, np.inf], counts)


def fitted_shape(draw, rng, method="mle", **keys):
    """The chance that a part on target passes a plan whose shape is fitted: as it is, and calibrated."""
    keys["weibull_shape"] = {"fit": "pilot.csv", "method": method}
    return _pass_chances(keys, {"pilot.csv": _as_table(draw(rng))})


def fitted_exponent(shape_from, rng, loads=(2, 2, 2, 3, 3, 3), **keys):
    """The same with a fitted exponent. The shape is "known", "lognormal", or from the "same" table or "another"."""
    scatter = rng.lognormal(0, SIGMA, len(loads)) if shape_from == "lognormal" else rng.weibull(SHAPE, len(loads))
    rows = [f"{load},{LIFE * each / load**EXPONENT:.4f}\n" for load, each in zip(loads, scatter, strict=True)]
    tables = {"tn.csv": "Torque (Nm),Cycles\n" + "".join(rows), "pilot.csv": _as_table(complete(6, rng))}
    exponent = {"fit": "tn.csv", "stress": "Torque"}
    torque = {"model": "inverse_power", "exponent": exponent, "field": "1 Nm", "test": f"{RIG_LOAD} Nm"}
    keys |= {
        "known": {"weibull_shape": SHAPE},
        "lognormal": {"lognormal_sigma": SIGMA},
        "same": {"weibull_shape": {"fit": "tn.csv"}},
        "another": {"weibull_shape": {"fit": "pilot.csv"}},
    }[shape_from]
    return _pass_chances(keys | {"acceleration": {"torque": torque}}, tables)


def _as_table(data):
    rows = ["From,To,Count"]
    for lower, upper, count in zip(data.lower, data.upper, data.counts, strict=True):
        end = f"{LIFE * upper:.4f}" if upper < math.inf else ""
        rows.append(f"{LIFE * lower:.4f},{end},{count:.0f}")
    return "\n".join(rows)


def _pass_chances(keys, tables):
    test = {"life": {"cycles": LIFE}, "target": "B10", "confidence": "90%", "samples": 6, "calibrate": True} | keys
    with tempfile.TemporaryDirectory() as folder:
        for name, text in tables.items():
            Path(folder, name).write_text(text)
        Path(folder, "spec.yaml").write_text(json.dumps({"format": 1, "id": "S", "title": "Run", "tests": {"t": test}}))
        plan = bogey.plan(Path(folder, "spec.yaml")).to_json()["specs"]["S"]["tests"]["t"]
    nominal = next(step["value"] for step in plan["steps"] if step["name"] == "nominal_length")
    true_factor = RIG_LOAD**EXPONENT if "acceleration" in test else 1
    lengths = (nominal / plan["acceleration_factor"], plan["test_length"])
    return [_pass_chance(test, length * true_factor / LIFE) for length in lengths]


def _pass_chance(test, lives):
    """By the binomial, where each sample runs so many required lives."""
    survives = math.exp(-HAZARDS[test["target"]] * lives**SHAPE)
    if "lognormal_sigma" in test:
        survives = NormalDist().cdf(NormalDist().inv_cdf(0.9) - math.log(lives) / SIGMA)
    samples, passing = test["samples"], range(test.get("allowed_failures", 0) + 1)
    return sum(math.comb(samples, r) * (1 - survives) ** r * survives ** (samples - r) for r in passing)


def missed_bounds(draw, rng):
    """Whether the truth is outside each end of 80 % bounds, each of which states a risk of 10 %."""
    data, b10 = draw(rng), HAZARDS["B10"] ** (1 / SHAPE)
    fit = LifeFit(data, FitOptions(confidence=0.8, bounds="conditional"))
    misses = [(LifeFit(data, FitOptions(confidence=0.8, bounds="fisher")).life(0.1).lower or 0) > b10]
    for bounds, truth in ((fit.life(0.1), b10), (fit.bounded_shape(), SHAPE)):
        misses += [(bounds.lower or 0) > truth, (bounds.upper or math.inf) < truth]
    return [*misses, (fit.mean().lower or 0) > HAZARDS["mean"] ** (1 / SHAPE)]


@dataclass(frozen=True)
class Outcome:
    """Mean risks in per cent, over the runs whose table was not refused, and the standard error of the last."""

    risks: list[float]
    error: float
    refused: float


def simulate(run: Callable, runs: int, seed: int = 1) -> Outcome:
    """Average `run` over so many tables."""
    rng, results = np.random.default_rng(seed), []
    for _ in range(runs):
        try:
            results.append(run(rng))
        except (NoEstimate, bogey.InvalidInput):
            continue
    shares = 100 * np.array(results, dtype=float)
    return Outcome(
        shares.mean(axis=0).tolist(), shares[:, -1].std() / math.sqrt(len(shares)), 100 * (1 - len(results) / runs)
    )


TABLES = {
    "4 failures": partial(complete, 4),
    "10 failures": partial(complete, 10),
    "12 samples, stopped at the 4th failure": partial(stopped_at_failure, 12, 4),
    "200 samples, stopped at the 4th failure": partial(stopped_at_failure, 200, 4),
    "12 samples, stopped at a length where 8 should fail": partial(stopped_at_length, 12, 8),
    "200 samples, stopped at a length where 10 should fail": partial(stopped_at_length, 200, 10),
    "200 samples, stopped at a length where 3 should fail": partial(stopped_at_length, 200, 3),
    "12 samples, 3 inspections": partial(inspected, 12, 3),
}
STOPPED_PILOT = TABLES["12 samples, stopped at a length where 8 should fail"]
PLANS = {
    "Shape from 4 failures": partial(fitted_shape, partial(complete, 4)),
    "… for B1": partial(fitted_shape, partial(complete, 4), target="B1"),
    "… for the mean life": partial(fitted_shape, partial(complete, 4), target="mean"),
    "… by `rrx`": partial(fitted_shape, partial(complete, 4), method="rrx"),
    "… with 2 failures allowed": partial(fitted_shape, partial(complete, 4), allowed_failures=2),
    "Shape from 10 failures": partial(fitted_shape, partial(complete, 10)),
    "Shape from 12 samples, 3 inspections": partial(fitted_shape, TABLES["12 samples, 3 inspections"]),
    "Shape from 12 samples, stopped at a length": partial(fitted_shape, STOPPED_PILOT),
    "… for 60 samples": partial(fitted_shape, STOPPED_PILOT, samples=60),
    "Exponent from 2 loads × 3": partial(fitted_exponent, "known"),
    "… with lognormal lives": partial(fitted_exponent, "lognormal"),
    "… and the shape from 6 other failures": partial(fitted_exponent, "another"),
    "… and the shape from the same table": partial(fitted_exponent, "same"),
    "… likewise, for 60 samples": partial(fitted_exponent, "same", samples=60),
}
BOUNDS = {name: partial(missed_bounds, draw) for name, draw in TABLES.items()}
OTHER_RUNS = dict.fromkeys([*list(BOUNDS)[5:], "… for 60 samples", "… with lognormal lives"], 1000)


def print_table(cases, runs, heads):
    """Print one row of Markdown for each case."""
    print("\n| " + " | ".join(heads) + " | Its error | Refused | Runs |\n|---|" + "--:|" * (len(heads) + 2))
    for name, run in cases.items():
        count = OTHER_RUNS.get(name, runs)
        outcome = simulate(run, count)
        cells = [f"{risk:.1f}" for risk in (*outcome.risks, outcome.error, outcome.refused)]
        print("| " + " | ".join([name, *cells, f"{count:,}"]) + " |", flush=True)


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["plans", "bounds"]
    if "plans" in wanted:
        print_table(PLANS, 400, ["Plan", "Not calibrated", "Calibrated"])
    if "bounds" in wanted:
        ends = ["B10 lower", "B10 upper", "Shape lower", "Shape upper", "Mean lower"]
        print_table(BOUNDS, 4000, ["Data", "Fisher B10 lower", *ends])
