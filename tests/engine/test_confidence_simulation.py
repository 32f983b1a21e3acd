"""A short run of benchmarks/confidence.py. Each tolerance is about three standard errors of so few runs."""

import runpy
from pathlib import Path

from pytest import approx

BENCHMARK = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "confidence.py"))
simulate, PLANS, BOUNDS = (BENCHMARK[name] for name in ("simulate", "PLANS", "BOUNDS"))


def test_calibration_gives_a_fitted_shape_its_stated_risk():
    plain, calibrated = simulate(PLANS["Shape from 4 failures"], 400).risks
    assert plain > 16
    assert calibrated == approx(10, abs=2.5)


def test_calibration_gives_a_fitted_exponent_its_stated_risk():
    plain, calibrated = simulate(PLANS["Exponent from 2 loads × 3"], 150).risks
    assert plain > 22
    assert calibrated == approx(10, abs=6)


def test_conditional_bounds_miss_as_often_as_they_state():
    fisher, *conditional = simulate(BOUNDS["4 failures"], 300).risks
    assert fisher > 20
    assert conditional == approx([10] * 5, abs=5)
