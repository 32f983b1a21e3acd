"""The five papers' figures, from the examples. docs/papers.md says where a print differs from its own inputs."""

import pytest

import bogey
from kit import CLUTCH, SPECS, planned


@pytest.fixture(scope="module")
def plans():
    checked = bogey.plan(SPECS)
    assert checked.diagnostics == ()
    return checked.to_json()["specs"]


@pytest.mark.parametrize(
    ("cycles", "table_9"),
    [
        (1_071_231.5, [2075621, 1679152, 1483335, 1358413, 1268807, 1200000, 1144744, 1098939, 1060061, 1026450]),
        (1_938_000, [3755073, 3037808, 2683551, 2457549, 2295441, 2170959, 2070993, 1988127, 1917790, 1856983]),
    ],
)
def test_clutch_table_9(cycles, table_9):
    options = planned(life={"cycles": cycles}, samples={"max": 10})["options"]
    assert [option["test_length"] for option in options] == pytest.approx(table_9, abs=1)


@pytest.mark.parametrize(("rate", "km"), [(9.69, 110_550), (5.40, 198_376)])
def test_clutch_tables_7_and_8(rate, km):
    plan = planned(CLUTCH, life={"mileage": "100000 km", "cycles_per_km": rate}, samples=6, test_length=1_200_000)
    assert plan["demonstrated_life"] == pytest.approx(1_071_232, abs=1)
    assert int(plan["demonstrated_mileage_km"]) == km


def test_clutch_road_mix(plans):
    assert plans["CMC-001"]["tests"]["endurance"]["cycles_per_km"] == pytest.approx(9.69, abs=0.005)


def test_input_shaft(plans):
    plan = plans["ISH-001"]["tests"]["fatigue"]
    assert plan["unaccelerated_length"] == pytest.approx(12_084_009, abs=1)
    assert plan["acceleration_factor"] == pytest.approx(22.77, abs=0.005)
    assert (plan["samples"], plan["test_length"]) == (6, 540_000)
    assert plans["ISH-002"]["tests"]["fatigue"]["weibull_shape"] == pytest.approx(5.91, abs=0.001)


def test_drive_shaft(plans):
    plan = plans["DSH-001"]["tests"]["fatigue"]
    assert plan["required_life"] == pytest.approx(55_677_350, abs=1.01)
    assert plan["b10_life"] == pytest.approx(30_125_043, abs=1)
    assert plan["stresses"]["torque"]["field"] == pytest.approx(1115.1, abs=0.05)
    assert (plan["samples"], plan["test_length"]) == (2, 60_000)


def test_drive_shaft_as_printed():
    torque = {"model": "inverse_power", "exponent": 5, "field": "1140 Nm", "test": "4513 Nm"}
    plan = planned(
        life={"cycles": 3e7}, confidence="80%", weibull_shape=3.1, samples=2, acceleration={"torque": torque}
    )
    assert plan["unaccelerated_length"] == pytest.approx(57_802_831, abs=1)
    assert (round(plan["acceleration_factor"], 1), plan["test_length"]) == (972.3, 59_450)


def test_parking_brake(plans):
    tests = plans["EPB-001"]["tests"]
    assert (tests["endurance"]["required_life"], tests["endurance"]["test_length"]) == (116_800, 273_013)
    assert tests["compression"]["required_load"] == 1020.5
    assert plans["EPB-002"]["tests"]["endurance"]["weibull_shape"] == pytest.approx(2.0207, abs=5e-5)


def test_ravigneaux(plans):
    wide, narrow = (plans[key]["analyses"]["train"]["ranges"] for key in ("RGT-001", "RGT-002"))
    assert wide["first"]["gears"]["annulus"]["l10"] == pytest.approx(3448, abs=0.5)
    assert wide["first"]["system_l10"] == pytest.approx(4.77, abs=0.005)
    assert wide["first"]["gears"]["reverse_sun"]["l10"] is wide["third"]["system_l10"] is None
    for name in ("first", "second", "fourth", "reverse"):
        ratio = wide[name]["gears"]["annulus"]["l10"] / narrow[name]["gears"]["annulus"]["l10"]
        assert ratio == pytest.approx(4.75, abs=0.005)
        assert narrow[name]["system_l10"] == pytest.approx(wide[name]["system_l10"], rel=1e-4)
        assert wide[name]["oversized_gear"] == "annulus"
        assert (wide[name]["weibull_shape"], wide[name]["load_life_exponent"]) == pytest.approx((2.5, 4.3))
