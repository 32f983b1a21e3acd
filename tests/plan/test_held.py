"""The band within which a lab must hold a condition or a stress."""

import pytest

import bogey
from kit import spec

SOAK = {"type": "exposure", "test_length": "100 h", "samples": 3}


def held(**changes):
    (found,) = bogey.plan(spec(SOAK, **changes)).specs["S"].tests["t"].describe().held
    return found


@pytest.mark.parametrize(
    ("tolerance", "band"),
    [("3 %RH", (90, 96)), ("+2/-3 %RH", (90, 95)), ("+3 %RH", (93, 96)), ("-3 %RH", (90, 93)), ("tight", None)],
)
def test_a_tolerance_goes_only_the_ways_that_its_signs_say(tolerance, band):
    assert held(conditions={"humidity": {"value": "93 %RH", "tolerance": tolerance}}).band == band


@pytest.mark.parametrize(("tolerance", "band"), [("5 %", (80, 90)), ("+2/-3 %", (82, 87)), ("+2/-0 °C", (60, 62))])
def test_a_climate_s_tolerance_in_per_cent_is_the_humidity_s(tolerance, band):
    damp = {"model": "peck", "activation_energy": "0.8 eV", "exponent": 2.7, "tolerance": tolerance}
    damp |= {"field": {"temperature": "25 °C", "humidity": "60%"}, "test": {"temperature": "60 °C", "humidity": "85%"}}
    assert held(acceleration={"damp": damp}).band == pytest.approx(band)
