"""Plans that would show less than they say are corrected, refused or warned of. All data are synthetic."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import optimize

import bogey
from kit import BRAKE, SPECS, TORQUE, codes, planned, refused, spec, text_of, write

LOADS = np.repeat([400.0, 480, 560], 6)
LIVES = np.round(4e5 * (400 / LOADS) ** 6 * np.random.default_rng(3).weibull(4, 18))
FITTED = {
    "model": "inverse_power",
    "exponent": {"fit": "tn.csv", "stress": "Torque"},
    "field": "300 Nm",
    "test": "380 Nm",
}
HEAT = {"model": "arrhenius", "activation_energy": "0.4 eV", "field": "40 °C", "test": "60 °C"}
DAMP = {
    "model": "peck",
    "exponent": 3,
    "activation_energy": "0.4 eV",
    "test": {"temperature": "60 °C", "humidity": "85%"},
}
SWING = {"model": "coffin_manson", "exponent": 2, "field": "50 K", "test": "100 K"}
HALF = BRAKE | {"life": {"cycles": 100000, "portion": "50%"}}
TO_FAILURE = {"type": "to_failure", "life": {"cycles": 1000}, "target": "B10/C90", "samples": 7, "test_length": 9000}


def table(heading="Torque (Nm)", levels=LOADS, lives=LIVES, name="tn.csv"):
    write(
        name,
        f"{heading},Cycles\n" + "".join(f"{level:g},{life:.0f}\n" for level, life in zip(levels, lives, strict=True)),
    )


def joint_shape(variable):
    """By a general optimiser, on the Weibull likelihood with ln η linear in the variable."""
    x, logs = (variable - variable.mean()) / variable.std(), np.log(LIVES)

    def loss(at):
        z = math.exp(at[0]) * (logs - at[1] - at[2] * x)
        return -(at[0] + z - np.exp(z)).sum()

    return math.exp(optimize.minimize(loss, [0, logs.mean(), 0]).x[0])


def procedure():
    bogey.build("spec.yaml", formats="md")
    return text_of(next(Path("build").glob("S/*procedure*.md")))


def test_a_shape_from_the_exponents_table_is_that_of_the_joint_fit():
    table()
    test = planned(BRAKE, weibull_shape={"fit": "tn.csv"}, acceleration={"torque": FITTED})
    assert test["weibull_shape"] == approx(joint_shape(np.log(LOADS)), rel=1e-4)
    spec(BRAKE, weibull_shape={"fit": "tn.csv", "method": "rrx"}, acceleration={"torque": FITTED})
    assert "method-unused" in codes()


@pytest.mark.parametrize(
    ("heading", "levels", "variable"),
    [("Torque (Nm)", LOADS, np.log(LOADS)), ("Oven (°C)", LOADS / 4, 1 / (LOADS / 4 + 273.15))],
)
def test_a_shape_names_its_own_stress_and_is_calibrated_by_it(heading, levels, variable):
    table(heading, levels)
    test = planned(BRAKE, weibull_shape={"fit": "tn.csv", "stress": heading}, calibrate=True)
    assert test["weibull_shape"] == approx(joint_shape(variable), rel=1e-4)
    # Pooled lives, with their shape near 1, would ask for several times the length.
    nominal = 116_800 * (math.log(10) / 4 / -math.log(0.9)) ** (1 / test["weibull_shape"])
    assert nominal < test["test_length"] < 1.2 * nominal


@pytest.mark.parametrize(
    ("heading", "levels"), [("Torque (Nm)", LOADS), ("Drehmoment", LOADS), ("Oven (°C)", LOADS - 440)]
)
def test_pooled_lives_are_refused_by_the_columns_name(heading, levels):
    table(heading, levels)
    (error,) = refused(bogey.plan, spec(BRAKE, weibull_shape={"fit": "tn.csv"}))
    assert error.code == "lives-pooled" and heading in error.message


@pytest.mark.parametrize(
    ("heading", "levels", "is_warned"),
    [("Rig", [1, 2] * 3, False), ("Torque (Nm)", [400] * 6, False), ("Room (°C)", [22, 23] * 3, True)],
)
def test_a_column_that_does_not_move_the_lives_stops_nothing(heading, levels, is_warned):
    table(heading, levels, LIVES[:6])
    spec(BRAKE, weibull_shape={"fit": "tn.csv"}, calibrate=True)
    assert bogey.check("spec.yaml").ok and ("lives-pooled" in codes()) == is_warned


def test_a_load_that_is_written_only_where_it_changes_is_warned_of():
    write("tn.csv", "Torque (Nm),Cycles\n400,400000\n,300000\n560,50000\n,43000\n")
    spec(BRAKE, weibull_shape={"fit": "tn.csv"})
    assert "lives-pooled" in codes()


@pytest.mark.parametrize(
    ("words", "is_warned"), [(np.repeat(["low", "mid", "high"], 6), True), (["left", "right"] * 9, False)]
)
def test_levels_that_are_named_in_words_are_warned_of_if_they_move_the_lives(words, is_warned):
    lives = np.sort(LIVES)
    write("tn.csv", "Level,Cycles\n" + "".join(f"{word},{life:.0f}\n" for word, life in zip(words, lives, strict=True)))
    spec(BRAKE, weibull_shape={"fit": "tn.csv"})
    assert ("lives-pooled" in codes()) == is_warned
    assert any(found.code == "lives-pooled" for found in bogey.fit("tn.csv").warnings) == is_warned


def test_run_outs_count_towards_the_difference_between_named_levels():
    rows = [f"high,{life},F" for life in range(900, 1700, 100)] + ["low,20000,S"] * 8
    write("tn.csv", "Level,Cycles,Status\n" + "\n".join(rows))
    assert "lives-pooled" in [found.code for found in bogey.fit("tn.csv").warnings]


def test_run_outs_that_bend_the_line_are_warned_of_and_can_be_left_out():
    lives = [3e6, 2.5e6, 5e6]
    rows = [f"{load:g},{life:.0f},failed" for load, life in zip([*LOADS, 280, 280, 260], [*LIVES, *lives], strict=True)]
    write("tn.csv", "Torque (Nm),Cycles,Status\n" + "\n".join(rows + ["280,1e8,runout"] * 2 + ["260,1e8,runout"] * 5))
    spec(BRAKE, acceleration={"torque": FITTED})
    assert "poor-fit" in codes()
    above = FITTED | {"exponent": FITTED["exponent"] | {"endurance_limit": True}}
    test = planned(BRAKE, weibull_shape={"fit": "tn.csv"}, acceleration={"torque": above}, calibrate=True)
    steps = {step["name"]: step["value"] for step in test["steps"]}
    assert codes() == []
    assert test["weibull_shape"] == approx(joint_shape(np.log(LOADS)), rel=1e-4)
    assert steps["stresses.torque.exponent"] == approx(6, abs=1)
    assert steps["stresses.torque.endurance_limit"] == approx(280, rel=0.01)  # Half of them broke there.


def test_the_input_shaft_shows_its_endurance_limit_among_its_limits():
    bogey.build(SPECS / "input-shaft" / "endurance-limit.yaml", formats="html")
    page = next(Path("build").glob("*/*.html")).read_text("utf-8")
    assert all(words in page for words in ("Level in the field: 340 Nm", "Endurance limit: 3", "Design limit: 600 Nm"))


@pytest.mark.parametrize(
    ("first", "second", "is_twice"),
    [
        (HEAT, DAMP | {"field": {"temperature": "40 °C", "humidity": "65%"}}, True),
        (HEAT, DAMP | {"field": {"temperature": "60 °C", "humidity": "65%"}}, False),
        (HEAT, HEAT, True),
        (SWING, SWING, True),
        (TORQUE | {"exponent": 2}, TORQUE | {"exponent": 1}, True),
        (HEAT, SWING, False),
        (HEAT, TORQUE, False),
    ],
)
def test_two_laws_on_one_stress(first, second, is_twice):
    spec(BRAKE, acceleration={"a": first, "b": second})
    assert codes() == ["stress-counted-twice"] * is_twice


@pytest.mark.parametrize(
    ("other", "differs"),
    [
        (HALF | {"samples": 3}, None),
        ({"type": "exposure", "samples": 4, "life": HALF["life"]}, "type"),
        (HALF | {"life": {"hours": 100000, "portion": "50%"}}, "life"),
        (HALF | {"life": {"cycles": 5000, "portion": "50%"}}, "life"),
        (HALF | {"confidence": "50%"}, "confidence"),
        (HALF | {"target": "B50"}, "target"),
        (HALF | {"weibull_shape": 5}, "weibull_shape"),
        (HALF | {"allowed_failures": 1}, "allowed_failures"),
    ],
)
def test_portions_add_up_only_for_one_claim(other, differs):
    spec(None, top={"tests": {"a": HALF, "b": other}, "sequences": {"leg": {"tests": ["a", "b"]}}})
    found = bogey.check("spec.yaml").diagnostics
    assert [each.code for each in found] == ["portion-alone"] * (2 if differs else 0)
    assert all(f"same {differs}," in each.hint for each in found)


@pytest.mark.parametrize(("busy", "expected"), [(3, ["percentile-below-mean"]), (10, [])])
def test_a_percentile_below_the_mean(busy, expected):
    write("log.csv", "road,presses\n" + "highway,20\n" * busy + "highway,0.1\n" * (100 - busy))
    data = {"file": "log.csv", "value": "presses", "by": "road", "percentile": 95}
    spec(BRAKE, life={"mileage": "1000 km", "roads": {"highway": {"share": "100%"}}, "field_data": data})
    assert codes() == expected
    assert "not a percentile of drivers" in procedure()


@pytest.mark.parametrize(
    ("changes", "is_doubted"),
    [
        ({}, False),
        ({"target": "mean/C90"}, True),
        ({"target": "B50/C90"}, True),
        ({"samples": 100}, True),
        ({"target": "mean/C90", "test_length": None}, False),
    ],
)
def test_a_test_to_failure_that_stops_at_a_length_says_where_its_bound_is_rough(changes, is_doubted):
    spec(TO_FAILURE, **changes)
    assert codes() == ["confidence-overstated"] * is_doubted
    assert ("the true confidence is lower" in procedure()) == is_doubted


def test_the_knee_is_in_the_sensitivity_table():
    stress = {"model": "inverse_power", "exponent": 5, "field": "100 MPa", "test": "200 MPa", "knee": "150 MPa"}
    test = planned(BRAKE, acceleration={"s": stress})
    row = next(row for row in test["sensitivity"] if row["input"] == "acceleration.s.knee")
    assert (row["assumed"], row["true"]) == approx((150, 120))
    # The factor goes with knee^(m − 1), and the hazard with its square.
    assert row["confidence"] == approx(1 - 0.1 ** (0.8**8), abs=1e-3)


def test_the_premises_of_a_compressed_vibration_and_of_a_thermal_cycle_are_printed():
    shaken = {"model": "inverse_power", "exponent": 4, "field": "1 grms"}
    exposure = {"type": "exposure", "samples": 3, "life": {"hours": 1000}}
    spec(exposure, acceleration={"shaking": shaken}, vibration={"psd": [[10, 0.01], [500, 0.01]], "unit": "g²/Hz"})
    assert "the field's PSD has the shape of the test's" in procedure()
    cycle = {"low": "-40 °C", "high": "85 °C", "transfer": "30 s", "dwell": "30 min"}
    spec(exposure, life=None, test_length=100, thermal_cycle=cycle)
    assert "the part itself reaches the chamber's temperature" in procedure()
