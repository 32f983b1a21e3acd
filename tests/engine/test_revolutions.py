import numpy as np
import pytest
from pytest import approx

from bogey.engine.revolutions import revolutions


@pytest.mark.parametrize(
    ("seconds", "torques", "speeds", "loads", "turns"),
    [
        ([], [], [], [], []),
        ([0], [50], [10], [], []),
        ([0, 2], [50, -80], [10, -20], [50, 80], [10, 20]),
        ([0, 1, 2], [900, 900, 900], [0, 0, 0], [], []),
        ([0, 1, 1, 5], [10, 0, 30, 40], [2, 2, 2, 2], [10, 0, 30, 40], [1, 1, 4, 4]),
    ],
)
def test_each_sample_takes_half_of_the_steps_beside_it(seconds, torques, speeds, loads, turns):
    assert [column.tolist() for column in revolutions(seconds, torques, speeds)] == [loads, turns]


def test_total_is_the_trapezoidal_integral():
    rng = np.random.default_rng(0)
    seconds, speeds = rng.exponential(size=500).cumsum(), rng.integers(-5, 6, 500)
    assert revolutions(seconds, rng.normal(size=500), speeds)[1].sum() == approx(np.trapezoid(abs(speeds), seconds))


def test_refuses_time_that_runs_backwards():
    with pytest.raises(ValueError, match="backwards"):
        revolutions([0, 2, 1], [1, 1, 1], [1, 1, 1])
