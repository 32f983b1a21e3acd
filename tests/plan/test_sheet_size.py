"""The sizes past which a returned sheet would be too large to read."""

import pytest

import bogey
from kit import codes, spec

SOAK = {"type": "exposure", "test_length": 1000, "samples": 3}


def gauges(count, **keys):
    return {f"gauge_{number}": {"max": "1 mm", **keys} for number in range(count)}


def inspected(times, samples):
    """With its two spares, each sample takes ten cells at each inspection: three readings, and seven others."""
    points = [f"{length} cycles" for length in range(1, times)]
    return SOAK | {"samples": samples, "inspections": points, "measurements": gauges(3)}


def only_error(path):
    (found,) = bogey.check(path).diagnostics
    assert found.code == "limit"
    return found.message


def test_a_grid_may_fill_the_limit_but_not_pass_it():
    assert codes(spec(inspected(100, 498))) == []  # 500 × 100 × 10
    assert "500,000 cells" in only_error(spec(inspected(100, 499)))


def test_a_grid_counts_the_parts_that_its_sequence_brings():
    sequences = {"s": {"tests": ["t", "t"], "samples": 499}}
    assert "500,000 cells" in only_error(spec(inspected(100, 3), top={"sequences": sequences}))


def test_the_whole_sheet_counts_each_run():
    """A run takes 500 × 98 × 10 cells in its grid, and 500 × 11 beside it. So two fit into a million."""
    assert codes(spec(inspected(98, 498), top={"sequences": {"s": {"tests": ["t", "t"]}}})) == []
    assert "1,000,000 cells" in only_error(spec(inspected(99, 498), top={"sequences": {"s": {"tests": ["t", "t"]}}}))


@pytest.mark.parametrize(("count", "voltages", "limit"), [(51, 1, "50 measurements"), (2, 101, "200 readings")])
def test_measurements_and_their_combinations_have_limits(count, voltages, limit):
    at = {"supply": [f"{volts} V" for volts in range(voltages)]}
    assert limit in only_error(spec(SOAK, measurements=gauges(count, at=at)))


def test_the_hint_for_a_step_stays_within_its_sequence():
    def with_step_of(samples):
        tests = {"a": SOAK | {"samples": {"lots": 4, "per_lot": 2}}, "b": SOAK | {"samples": {"lots": 3, "per_lot": 2}}}
        steps = ["a", {"test": "b", "samples": samples}]
        return spec(None, top={"tests": tests, "sequences": {"s": {"tests": steps}}})

    (found,) = bogey.check(with_step_of(7)).diagnostics
    assert codes(with_step_of(int(found.hint.removeprefix("write samples: ")))) == []
