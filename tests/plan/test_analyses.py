import math
from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy import optimize

import bogey
from kit import BRAKE, SPECS, analysed, codes, spec, text_of

SCREW = {"type": "power_screw", "lead": "1.25 mm", "pitch_diameter": "8 mm", "torque": "12.5 Nm"}
PARTS = {"seal": {"b10": "2e5 km", "weibull_shape": 1.5}, "spring": {"b10": "3e5 km", "weibull_shape": 4}}
SIMPLE = {
    "type": "gear_train",
    "layout": "simple",
    "input_torque": "200 Nm",
    "planets": 4,
    "module": "2 mm",
    "pressure_angle": "20 deg",
    "material_constant": "135 MPa",
    "load_life_exponent": 4.3,
    "weibull_shape": 2.5,
    "gears": {
        "sun": {"teeth": 30, "width": "20 mm"},
        "planet": {"teeth": 21, "width": "18 mm"},
        "annulus": {"teeth": 72, "width": "22 mm"},
    },
}


def test_screw_against_the_inclined_plane():
    slope, friction = math.atan(1.25 / (8 * math.pi)), math.atan(0.12)
    screw = analysed(**SCREW, friction=0.12)
    assert screw["efficiency"] == pytest.approx(math.tan(slope) / math.tan(slope + friction))
    assert screw["thrust_n"] == pytest.approx(12.5 / 0.004 / math.tan(slope + friction))
    assert screw["self_locking"] is True
    measured = analysed(**SCREW, measured_thrust=f"{screw['thrust_n']} N")
    assert (measured["friction"], measured["efficiency"]) == pytest.approx((0.12, screw["efficiency"]))


def test_a_slippery_screw_does_not_lock_and_an_impossible_thrust_is_refused():
    assert analysed(**SCREW, friction=0.04)["self_locking"] is False
    assert codes(spec(None, top={"analyses": {"a": SCREW | {"measured_thrust": "70 kN"}}})) == ["out-of-range"]


def test_system_against_simulation_and_regression():
    rng, hazard = np.random.default_rng(1), -math.log(0.9)
    seal, spring = (b10 / hazard ** (1 / shape) * rng.weibull(shape, 10**6) for b10, shape in ((2e5, 1.5), (3e5, 4)))
    system = analysed(type="system", parts=PARTS)
    lives = np.minimum(seal, spring)
    assert system["b10"] == pytest.approx(np.quantile(lives, 0.1), rel=0.005)
    early = lives < system["b10"]
    assert system["parts"]["seal"]["failure_share"] == pytest.approx((seal < spring)[early].mean(), abs=0.01)
    failed = np.linspace(0.05, 0.5, 10)
    slope = np.polyfit(np.log(np.quantile(lives, failed)), np.log(-np.log(1 - failed)), 1)[0]
    assert system["weibull_shape"] == pytest.approx(slope, rel=0.01)


def test_allocated_parts_together_meet_the_target_and_feed_a_test():
    parts = {"seal": {"weibull_shape": 2, "weight": 3}, "body": {"weibull_shape": 3}, "spring": PARTS["spring"]}
    system = {"type": "system", "target_b10": "2e5 km", "parts": parts}
    life = {"allocation": {"analysis": "a", "part": "seal"}, "cycles_per_km": 5}
    plan = bogey.plan(spec(BRAKE, life=life, top={"analyses": {"a": system}})).to_json()["specs"]["S"]
    found = plan["analyses"]["a"]["parts"]
    used = {name: (2e5 / found[name]["b10"]) ** part["weibull_shape"] for name, part in parts.items()}
    assert (math.prod(0.9**each for each in used.values()), used["seal"] / used["body"]) == pytest.approx((0.9, 3))
    assert plan["tests"]["t"]["required_life"] == pytest.approx(5 * found["seal"]["b10"])
    for changes, code in (({"target": "B1"}, "unknown-target"), ({"weibull_shape": 3}, "shape-differs")):
        assert codes(spec(BRAKE, life=life, top={"analyses": {"a": system}}, **changes)) == [code]
    assert codes(spec(BRAKE, life=life, top={"analyses": {"a": system | {"target_b10": "4e5 km"}}})) == [
        "no-feasible-plan"
    ]


def simple_train_reliability(turns, torque):
    """First range, tooth by tooth: the sun drives, and the annulus is held."""
    load = torque / (4 * 0.030 * math.cos(math.radians(20)))
    outer, inner = (
        135e6 * 0.018 * math.sin(math.radians(20)) / c for c in (1 / 0.03 + 1 / 0.021, 1 / 0.021 - 1 / 0.072)
    )
    flanks = [(30, outer, 4 * 72 / 30), (4 * 21, outer, 72 / 21), (4 * 21, inner, 72 / 21), (72, inner, 4)]
    return math.prod(
        0.9 ** (count * (turns * rate / (capacity / load) ** 4.3) ** 2.5) for count, capacity, rate in flanks
    )


def test_a_simple_set_tooth_by_tooth():
    first = analysed(**SIMPLE)["ranges"]["first"]
    assert first["system_l10"] == pytest.approx(
        optimize.brentq(lambda t: simple_train_reliability(t, 200) - 0.9, 1e-3, 1e6)
    )
    assert simple_train_reliability(1 / 3.4, first["dynamic_capacity_nm"] / 3.4) == pytest.approx(0.9)


def test_duty_life_in_km():
    duty = {
        "tyre_radius": "0.3 m",
        "final_drive": 4,
        "ranges": {"first": {"share": "10%", "input_torque": "300 Nm"}, "third": "90%"},
    }
    km = analysed(**SIMPLE, duty=duty)["duty"]["system_l10_km"]
    assert simple_train_reliability(0.1 * km * 1000 / (2 * math.pi * 0.3) * 4 / 1e6, 300) == pytest.approx(0.9)


@pytest.mark.parametrize(("planets", "teeth", "fits"), [(6, 21, True), (7, 21, False), (3, 20, True), (3, 40, False)])
def test_gears_that_cannot_be_assembled_get_a_warning(planets, teeth, fits):
    """Planet centres lie 51 modules across, and their tips span 23: 51 sin(π/7) is 22.1."""
    train = SIMPLE | {"planets": planets, "gears": SIMPLE["gears"] | {"planet": {"teeth": teeth, "width": "18 mm"}}}
    assert codes(spec(None, top={"analyses": {"a": train}})) == ([] if fits else ["gear-geometry"])


@pytest.mark.parametrize(
    ("name", "load", "sun_turns"),
    [("fifth", 200 * 30 / 102 / 0.030, 72 / 102), ("fast_reverse", 200 / 0.072, 1)],
)
def test_the_sun_as_output(name, load, sun_turns):
    """`sun_turns` is against the carrier, for each output turn. Each of its teeth then meets four planets."""
    normal = load / (4 * math.cos(math.radians(20)))
    capacity = 135e6 * 0.018 * math.sin(math.radians(20)) / (1 / 0.03 + 1 / 0.021)
    sun = analysed(**SIMPLE)["ranges"][name]["gears"]["sun"]
    assert sun["tooth_load_n"] == pytest.approx(normal)
    assert sun["l10"] == pytest.approx((capacity / normal) ** 4.3 / (4 * sun_turns) / 30**0.4)


def test_a_ravigneaux_set_has_no_fifth():
    train = yaml.safe_load((SPECS / "ravigneaux-gears/gear-train.yaml").read_bytes())["analyses"]["train"]
    train["duty"]["ranges"] = {"fifth": "100%"}
    assert codes(spec(None, top={"analyses": {"a": train}})) == ["unknown-key"]


def test_gear_lives_are_printed_to_two_digits_and_as_unconfirmed():
    bogey.build(SPECS / "ravigneaux-gears/gear-train.yaml", formats="md")
    text = text_of(next(Path("build").glob("*/*.md")))
    assert "No outside figure confirms" in text and "L10 of 4.7 million" in text and " 3,400 " in text


@pytest.mark.parametrize(
    ("train", "wide", "narrow", "expected"),
    [(57.5, 3840.2, 802.7, 57.47), (32.2, 48087, 10052, 32.20), (11.3, 12171, 2544.1, 11.30)],
)
def test_the_gear_papers_table_5_by_its_own_equation_18(train, wide, narrow, expected):
    parts = {"rest": (train**-2.5 - wide**-2.5) ** -0.4, "annulus": narrow}
    system = analysed(type="system", parts={name: {"b10": b10, "weibull_shape": 2.5} for name, b10 in parts.items()})
    assert system["b10"] == pytest.approx(expected, abs=0.005)


def test_the_fmea_has_the_columns_that_are_filled():
    ratings = {"severity": 7, "occurrence": 2, "detection": 3}
    modes = [{"mode": "Leaks", **ratings}, {"component": "Nut", "mode": "Jams", "mechanism": "Wear", **ratings}]
    modes[1]["occurrence"] = 5
    bogey.build(spec(top={"failure_modes": modes}), formats="md")
    text = text_of("build/S/S_procedure.md")
    assert "Component Failure mode Mechanism S O D" in text
    assert text.index("Nut Jams Wear 7 5 3 105") < text.index("Leaks 7 2 3 42")
