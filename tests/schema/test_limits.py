import pytest

from kit import codes, spec

SOAK = {"type": "exposure", "samples": 1, "test_length": "200 h"}


@pytest.mark.parametrize(
    "law", [{"model": "arrhenius", "activation_energy": "0.3 eV"}, {"model": "doubling", "every": "20 K"}]
)
@pytest.mark.parametrize(("count", "expected"), [(100, []), (101, ["limit"])])
def test_the_temperatures_of_a_profile(law, count, expected):
    field = [{"temperature": f"{300 + row / 10} K", "share": 1 / count} for row in range(count)]
    stress = law | {"field": field, "test": "85 °C"}
    assert codes(spec(SOAK, test_length=None, life={"hours": "9000 h"}, acceleration={"x": stress})) == expected


@pytest.mark.parametrize("value", ["2e18 V", "1e999 V", "1e-19 V", "-2e18 Ω"])
def test_the_size_of_a_number_wherever_a_quantity_may_be_text(value):
    assert codes(spec(SOAK, conditions={"x": value})) == ["limit"]
    assert codes(spec(SOAK, conditions={"x": {"value": "as drawn", "tolerance": value}})) == ["limit"]
    assert codes(spec(SOAK, measurements={"gap": {"max": "1 mm", "at": {"supply": [value]}}})) == ["limit"]


def test_a_long_code_is_still_text():
    assert codes(spec(SOAK, conditions={"software": "20270115093000123456"})) == []


@pytest.mark.parametrize(("steps", "expected"), [(20, []), (21, ["limit"])])
def test_phases_times_steps(steps, expected):
    phases = [{"name": f"p{number}", "length": "1 h"} for number in range(200)]
    assert (
        codes(spec(SOAK, test_length=None, phases=phases, top={"sequences": {"a": {"tests": ["t"] * steps}}}))
        == expected
    )


@pytest.mark.parametrize(
    ("tolerance", "warns"),
    [("+5 °C", True), ("-5 °C", True), ("+2%", True), ("5 °C", False), ("+/-5 °C", False), ("+5/-0 °C", False)],
)
def test_a_tolerance_with_one_sign_is_not_read_both_ways_in_silence(tolerance, warns):
    heat = {"value": "85 °C", "tolerance": tolerance}
    assert codes(spec(SOAK, conditions={"heat": heat})) == ["one-sided-tolerance"] * warns
    assert codes(spec(SOAK, conditions={"load": heat})) == ["one-sided-tolerance"] * warns
