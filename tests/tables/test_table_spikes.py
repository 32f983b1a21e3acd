"""One invalid sample can outweigh a whole recording, so it is pointed out by its row. The signals are synthetic."""

import numpy as np
import pytest

import bogey
from kit import write


def spikes(loads, counting="rainflow", speeds=None, exponent=5):
    speeds = [600] * len(loads) if speeds is None else speeds
    rows = (f"{step / 100},{load:.2f},{speed}\n" for step, (load, speed) in enumerate(zip(loads, speeds, strict=True)))
    table = write("a.csv", "Time (s),Torque (Nm),Speed (rpm)\n" + "".join(rows))
    found = bogey.spectrum(table, counting=counting, exponent=exponent).warnings
    return [warning for warning in found if warning.code == "dominant-sample"]


def signal(length=3000, mean=200):
    return mean + 60 * np.sin(np.arange(length) / 2) + np.random.default_rng(1).normal(0, 15, length)


@pytest.mark.parametrize("counting", ["rainflow", "revolutions"])
@pytest.mark.parametrize(("position", "load"), [(0, 1e8), (700, -3e4), (2500, 2500), (2999, 1e17)])
def test_one_sample_is_named_by_its_row(counting, position, load):
    loads = signal()
    loads[position] = load
    [warning] = spikes(loads, counting)
    assert (warning.place.line, warning.place.column, "one sample" in warning.message) == (position + 2, 2, True)


@pytest.mark.parametrize("counting", ["rainflow", "revolutions"])
def test_several_alike_do_not_hide_each_other(counting):
    loads = signal()
    loads[[10, 11, 2000]] = 5e4
    assert "rows 12, 13, 2002" in spikes(loads, counting)[0].message


def test_an_invalid_speed():
    speeds = [0] * 5 + [600] * 2995
    speeds[1500] = 10**9
    assert spikes(signal(), "revolutions", speeds)[0].place.line == 1502


@pytest.mark.parametrize("counting", ["rainflow", "revolutions"])
@pytest.mark.parametrize(("length", "mean", "exponent"), [(60, 200, 5), (3000, 0, 3), (3000, 0, 12)])
def test_a_sound_signal_gets_no_warning(counting, length, mean, exponent):
    assert spikes(signal(length, mean), counting, exponent=exponent) == []
