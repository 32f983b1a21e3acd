import pytest

from kit import codes, planned, spec

SOAK = {"type": "exposure", "samples": 3, "life": {"hours": "16000 h"}}


def heat(**changes):
    return {"heat": {"model": "doubling", "every": "8 K", "field": "68 °C", "test": "100 °C"} | changes}


@pytest.mark.parametrize("every", ["8 K", "8 °C", "14.4 °F"])
def test_four_steps_halve_the_length_four_times(every):
    test = planned(SOAK, acceleration=heat(every=every))
    assert (test["acceleration_factor"], test["test_length"]) == pytest.approx((16, 1000))


def test_each_temperature_of_a_profile_ages_the_part_at_its_own_rate():
    """12,000 h at a sixteenth of the rig's rate, and 4,000 h at a quarter of it."""
    profile = [{"temperature": "68 °C", "share": "75%"}, {"temperature": "84 °C", "share": "25%"}]
    assert planned(SOAK, acceleration=heat(field=profile))["test_length"] == pytest.approx(750 + 1000)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"every": "0 K"}, "out-of-range"),
        ({"every": "8"}, "missing-unit"),
        ({"every": "0.001 K"}, "out-of-range"),
        ({"every": "0.001 K", "field": "120 °C"}, "out-of-range"),
        ({"limit": "90 °C"}, "above-limit"),
    ],
)
def test_bad_input(changes, code):
    assert codes(spec(SOAK, acceleration=heat(**changes))) == [code]
