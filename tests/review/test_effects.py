import json
import math
import random

import pytest

import bogey
from kit import BRAKE, CLUTCH, SPECS, STATIC, TORQUE, spec, text_of, write

SHAFT = BRAKE | {"acceleration": {"x": TORQUE}, "round_up_to": 100}
STEPS = CLUTCH | {"steps": ["Run it"]}
SCREW = {"type": "power_screw", "lead": "1.25 mm", "pitch_diameter": "8 mm", "torque": "12.5 Nm", "friction": 0.12}


def compared(test, **changes):
    return bogey.diff(spec(test, name="old.yaml"), spec(test, name="new.yaml", **changes))


def change(test, **changes):
    return compared(test, **changes).to_json()["specs"]["S"]["tests"]["t"]


@pytest.mark.parametrize(
    ("test", "changes", "effect"),
    [
        (CLUTCH, {"confidence": "90%"}, "stricter"),
        (CLUTCH, {"target": "B20"}, "looser"),
        (CLUTCH, {"weibull_shape": 4}, "looser"),
        (CLUTCH, {"samples": {"max": 4}}, "equivalent"),
        (CLUTCH, {"allowed_failures": 1}, "equivalent"),
        (CLUTCH, {"rig": {"frequency": "1 Hz"}}, "equivalent"),
        (CLUTCH, {"cost": {"per_sample": 5}}, "equivalent"),
        (CLUTCH, {"test_length": 3_000_000}, "equivalent"),
        (CLUTCH, {"life": {"hours": 100}}, "mixed"),
        (CLUTCH, {"acceleration": {"x": TORQUE}}, "mixed"),
        (CLUTCH, {"weibull_shape": 1, "samples": 1, "target": "B12"}, "stricter"),
        # 1 × 1.31 lives falls short of the 8.7 that a shape of 1 needs, and 100 × 0.087 of the 0.74 that 8 needs.
        (CLUTCH | {"weibull_shape": 8, "samples": 1}, {"weibull_shape": 1, "samples": 100}, "mixed"),
        (CLUTCH, {"steps": ["Run it"]}, "mixed"),
        (CLUTCH, {"conditions": {"heat": "80 °C"}}, "mixed"),
        (STEPS, {"steps": ["Run it now"]}, "mixed"),
        (STEPS, {"spares": 3, "cost": {"per_sample": 5}, "max_test_length": 10**9}, "procedure"),
        (STEPS, {"spares": 3, "samples": 4}, "equivalent"),
        (STEPS, {"steps": [{"en": "Run it", "ko": "작동한다"}]}, "mixed"),
        (CLUTCH, {"top": {"part": {"number": "2"}}}, "procedure"),
        (CLUTCH, {"top": {"title": "Other"}}, "editorial"),
        (CLUTCH, {"weibull_shape": {"value": 3.27, "source": "Field"}}, "editorial"),
        (SHAFT, {"acceleration": {"x": TORQUE | {"test": "1500 Nm"}}}, "equivalent"),
        (SHAFT, {"acceleration": {"renamed": TORQUE}}, "mixed"),
        (SHAFT, {"acceleration": {"x": TORQUE | {"exponent": 6}}}, "looser"),
        (SHAFT, {"acceleration": {"x": TORQUE | {"field": "1100 Nm"}}}, "stricter"),
        (STATIC, {"samples": 4}, "stricter"),
        (STATIC, {"load": {"basis": "10 kN"}}, "looser"),
        (STATIC, {"load": {"basis": "11 kN"}, "samples": 2}, "mixed"),
        (STATIC, {"load": {"basis": "1020.5 kgf"}}, "equivalent"),
    ],
)
def test_effect(test, changes, effect):
    found = change(test, **changes)
    assert (found["effect"], found["earlier_results_cover"]) == (effect, effect not in ("stricter", "mixed"))


@pytest.mark.parametrize(
    ("test", "changes"),
    [
        (CLUTCH, {"target": "R90", "confidence": None, "consumer_risk": 0.4, "weibull_shape": {"value": "3.270"}}),
        (CLUTCH, {"life": {"cycles_per_km": 9.69, "mileage": "2e8 m"}, "samples": {"min": 1, "max": 6}}),
        (
            CLUTCH,
            {"allowed_failures": 0, "round_up_to": "1 cycle", "inspections": ["100%"], "rig": {"hours_per_day": 24}},
        ),
        (SHAFT, {"acceleration": {"x": TORQUE | {"test": "2 kNm"}}, "samples": {"min": 4, "max": 4}}),
        (STATIC, {"load": {"basis": "15396.4405 N", "factor": 1.3, "shared_by": 2}}),
        (
            CLUTCH | {"conditions": {"a": {"value": "100 °C", "tolerance": "5 °C"}}},
            {"conditions": {"a": {"value": "212 °F", "tolerance": "9 °F"}}},
        ),
    ],
)
def test_another_spelling_is_no_change(test, changes):
    assert compared(test, **changes).specs == {}


def test_swapping_the_sides_swaps_stricter_and_looser():
    rng, seen = random.Random(1), set()
    choices = {
        "life": [{"cycles": n} for n in (1e5, 1.02e5, 2e5)],
        "target": ["B10", "B5", "mean"],
        "confidence": [0.8, 0.9],
        "weibull_shape": [1, 2, 6],
        "samples": [2, 6, 200],
        "allowed_failures": [0, 1],
        "method": ["binomial", "chi_square"],
        "acceleration": [{"x": TORQUE | each} for each in ({}, {"exponent": 4}, {"test": "1500 Nm"})],
    }
    for _ in range(150):
        old = {key: rng.choice(values) for key, values in choices.items()}
        new = old | {key: rng.choice(choices[key]) for key in rng.sample(list(choices), rng.choice([1, 3, 8]))}
        a, b = spec(old, name="a.yaml"), spec(new, name="b.yaml")
        there, back = (
            next((each.effect for each in bogey.diff(*pair).specs.values()), None) for pair in ((a, b), (b, a))
        )
        assert back == {"stricter": "looser", "looser": "stricter"}.get(there, there)
        seen.add(there)
    assert seen >= {"stricter", "looser", "equivalent", "mixed"}


def test_inputs_derived_values_and_the_cause_of_each_part():
    found = change(CLUTCH, life={"mileage": "400000 km", "cycles_per_km": 9.69}, samples=3)
    assert {"path": "life.mileage", "old": "200,000 km", "new": "400,000 km", "effect": "stricter"} in found["inputs"]
    assert (found["derived"]["samples"]["new"], found["derived"]["required_life"]["percent"]) == (3, pytest.approx(100))
    assert "weibull_shape" not in found["derived"]
    causes = {each["path"]: each["factor"] for each in found["length_causes"]}
    assert causes == pytest.approx({"life.mileage": 2, "samples": 2 ** (1 / 3.27)})
    length = found["derived"]["test_length"]
    assert math.prod(causes.values()) == pytest.approx(length["new"] / length["old"])


def test_every_format_tells_the_story(run):
    rig = {"rig": {"frequency": "1 Hz"}}
    spec(
        name="old.yaml",
        life={"mileage": "100000 km", "cycles_per_km": 9.69},
        steps=["Fill it", "Run <slowly> now"],
        **rig,
    )
    spec(name="new.yaml", steps=["Fill it", "Run a|b now"], **rig)
    text = run("diff", "old.yaml", "new.yaml").out
    assert text.startswith("S t: mixed, so it may be weaker, and earlier results no longer cover it\n")
    for said in (
        "100,000 km → 200,000 km",
        "1,085,480 cycles → 2,170,960 cycles (+100 %)",
        "steps 2: Run [-<slowly>-] {+a|b+} now",
    ):
        assert said in text
    markdown = run("diff", "old.yaml", "new.yaml", "--format", "markdown").out
    assert markdown.split("\n")[4].startswith("| S | t | mixed | 1,085,480 cycles → 2,170,960 cycles | 12.6 days")
    assert run("diff", "old.yaml", "new.yaml", "--format", "html", "-o", "n.html").code == 0
    assert "Run <slowly> a|b now" in text_of("n.html") and "life.mileage" not in text_of("n.html")
    assert "재시험" in run("diff", "old.yaml", "new.yaml", "--format", "html", "--language", "ko").out


def test_gates(run):
    spec(name="old.yaml", top={"revision": "A"})
    spec(name="new.yaml", top={"revision": "A"}, confidence="50%")
    exits = [
        run("diff", "old.yaml", "new.yaml", *gate).code
        for gate in ([], ["--fail-on", "looser,mixed"], ["--fail-on", "stricter"])
    ]
    assert exits == [0, 3, 0]
    assert run("diff", "old.yaml", "new.yaml", "--fail-on", "loser").code == 2
    for changes, code in (
        ({"confidence": "50%"}, 3),
        ({"steps": ["a"]}, 3),
        ({"title": "a"}, 0),
        ({"cost": {"per_sample": 1}}, 0),
    ):
        for revision in "AB":
            spec(name="new.yaml", top={"revision": revision}, **changes)
            assert run("diff", "old.yaml", "new.yaml", "--require-revision").code == (code if revision == "A" else 0)


def test_an_invalid_side_is_reported_and_the_rest_compared(run):
    for name in "ABC":
        spec(name=f"old/{name}.yaml", top={"id": name})
    spec(name="new/A.yaml", top={"id": "A"}, confidence=60)
    write("new/B.yaml", "format: 1\nid: [")
    spec(name="new/C.yaml", top={"id": "C"}, confidence="90%")
    result = run("diff", "old", "new", "--format", "json")
    assert (result.code, list(json.loads(result.out)["specs"])) == (1, ["C"])
    assert "new/A.yaml:" in result.err and "new/B.yaml:" in result.err


def test_analyses_and_added_or_removed_tests():
    spec(name="old.yaml", top={"analyses": {"a": SCREW}})
    spec(None, name="new.yaml", top={"tests": {"u": STATIC}, "analyses": {"a": SCREW | {"friction": 0.04}}})
    found = bogey.diff("old.yaml", "new.yaml").to_json()["specs"]["S"]
    assert {name: each["effect"] for name, each in found["tests"].items()} == {"t": "removed", "u": "added"}
    assert found["analyses"]["a"]["derived"]["self_locking"] == {"old": True, "new": False, "percent": None}


def test_the_narrow_annulus_tells_the_papers_story(run):
    text = " ".join(
        run(
            "diff", *(SPECS / "ravigneaux-gears" / f"{name}.yaml" for name in ("gear-train", "narrow-annulus"))
        ).out.split()
    )
    assert "27.3 mm → 19 mm" in text and "First: Annulus L10 3,400 → 720 (−79 %)" in text
    assert "First: Train L10 (million output turns) 4.7 → 4.7 (< 0.01 %)" in text


def test_the_fingerprint_is_the_same_in_any_unit():
    for kgf in range(1010, 2000, 40):
        loads = (f"{kgf} kgf", f"{kgf * 9.80665:.4f} N")
        assert len({bogey.plan(spec(STATIC, load={"basis": each})).specs["S"].fingerprint for each in loads}) == 1


def test_a_new_translation_is_shown_as_one(run):
    (step,) = change(CLUTCH | {"steps": ["Mount it"]}, steps=[{"en": "Mount it", "ko": "장착"}])["inputs"]
    assert (step["old"], step["new"]) == ("Mount it", "장착")
    assert "steps (ko)" in run("diff", "old.yaml", "new.yaml").out


@pytest.mark.parametrize(
    ("written", "shown"),
    [("±2%", "± 2 %"), ("+/- 5 °C", "± 5 °C"), ("±a little", "± a little"), ("+2/-0 K", "+2/-0 K")],
)
def test_a_tolerance_gets_one_sign(written, shown):
    bogey.build(spec(conditions={"heat": {"value": "23 °C", "tolerance": written}}), formats="md")
    assert f"Heat 23 °C {shown} " in text_of("build/S/S_procedure.md")


def blocks(room, hot):
    phases = [
        {"name": name, "share": "50%", "conditions": {"air": air}, "stresses": {"x": f"{level} Nm"}}
        for name, air, level in (("room", "23 °C", room), ("hot", "85 °C", hot))
    ]
    return {"phases": phases}


CHAMBER = {"low": "-40 °C", "high": "85 °C", "ramp": "4 K/min", "dwell": "30 min"}
CYCLED = {"type": "exposure", "samples": 3, "test_length": 100, "thermal_cycle": CHAMBER}
LIMITED = SHAFT | {"acceleration": {"x": TORQUE | {"limit": "3000 Nm"}}}


@pytest.mark.parametrize(
    ("test", "changes", "effect"),
    [
        (CYCLED, {"thermal_cycle": CHAMBER | {"dwell": "10 h"}}, "stricter"),
        (CYCLED | {"test_length": "100 h"}, {"thermal_cycle": CHAMBER | {"dwell": "10 h"}}, "mixed"),
        (SHAFT | blocks(2000, 2000), blocks(2000, 1), "mixed"),
        (SHAFT | blocks(2000, 2000), blocks(2200, 2200), "equivalent"),
        (LIMITED, {"acceleration": {"x": TORQUE | {"limit": "6000 Nm"}}}, "looser"),
        (LIMITED, {"acceleration": {"x": TORQUE}}, "looser"),
        (CLUTCH | {"samples": 6, "measurements": {"gap": {"max": 1, "min_cpk": 1.33}}}, {"samples": 2}, "looser"),
    ],
)
def test_a_trade_that_no_law_weighs_is_not_equivalent(test, changes, effect):
    assert change(test, **changes)["effect"] == effect


def test_more_samples_in_one_step_age_the_parts_less_for_the_next():
    def side(name, samples):
        tests = {"before": STATIC, "wear": BRAKE | {"samples": samples}, "after": STATIC}
        return spec(None, name=name, top={"tests": tests, "sequences": {"s": {"tests": list(tests)}}})

    tests = bogey.diff(side("old.yaml", 4), side("new.yaml", 16)).to_json()["specs"]["S"]["tests"]
    assert (tests["before"]["effect"], tests["after"]["effect"]) == ("stricter", "mixed")


FIXED = BRAKE | {"life": {"cycles": 100_000}, "samples": 6, "test_length": 500_000}  # 190,851 cycles would do.
AT_FIELD_LOAD = BRAKE | {"acceleration": {"x": TORQUE | {"test": "1000 Nm"}}}
HEAT = {"model": "arrhenius", "activation_energy": "0.7 eV", "field": "40 °C", "test": "60 °C"}
HOTTER = HEAT | {"test": "150 °C"}
SHAKEN = {"type": "exposure", "samples": 3, "life": {"hours": 8000}, "acceleration": {"h": HEAT}}
SHAKEN |= {"vibration": {"psd": [[20, 0.04], [2000, 0.04]], "unit": "g²/Hz"}}
AGED = SHAKEN | {"vibration": None}
SALT = {"salt": {"value": "5 %", "harsher": "higher"}}
WORKED = {"type": "exposure", "samples": 3, "test_length": 1000, "rig": {"frequency": "1 /h"}}


@pytest.mark.parametrize(
    ("test", "changes", "effect"),
    [
        (FIXED, {"allowed_failures": 3}, "looser"),
        (FIXED, {"samples": 1}, "looser"),
        (FIXED, {"test_length": None}, "looser"),
        (FIXED, {"life": {"cycles": 50_000}}, "looser"),
        (FIXED, {"confidence": "50%"}, "looser"),
        (FIXED, {"test_length": 499_999}, "looser"),
        (FIXED, {"test_length": 600_000}, "equivalent"),
        # With a shape of 2, the fair length for 4 samples is 500,000 × √1.5 = 612,372.4, and for 8 it is 433,012.7.
        (FIXED, {"test_length": 612_372, "samples": 4}, "equivalent"),
        (FIXED, {"test_length": 612_371, "samples": 4}, "looser"),
        (FIXED, {"test_length": 433_013, "samples": 8}, "equivalent"),
        (FIXED, {"test_length": 200_000, "samples": 8}, "looser"),
        (FIXED, {"test_length": None, "round_up_to": 500_000}, "looser"),
        (FIXED, {"confidence": "89.9%"}, "looser"),
        (FIXED, {"confidence": "95%"}, "equivalent"),
        (FIXED | {"test_length": 190_851}, {"test_length": None, "samples": 1}, "equivalent"),
        (AGED | {"round_up_to": "1000 h"}, {"round_up_to": None}, "looser"),
        (AGED | {"min_test_length": "5000 h"}, {"life": {"hours": 4000}}, "looser"),
        (STATIC | {"samples": 30, "target": "R90/C90"}, {"target": "R80/C90"}, "looser"),
        (STATIC | {"samples": 30, "target": "R90/C90"}, {"target": None}, "looser"),
        (STATIC | {"samples": 30, "target": "R80/C90"}, {"target": "R90/C90"}, "equivalent"),
        (SHAFT, {"acceleration": {"x": TORQUE | {"exponent": 9, "field": "1400 Nm"}}}, "mixed"),
        (SHAFT, {"acceleration": {"x": TORQUE | {"exponent": 4}}}, "stricter"),
        (SHAFT, {"samples": 1}, "equivalent"),
        (SHAFT, {"round_up_to": 1000}, "equivalent"),
        (SHAFT, {"round_up_to": None}, "looser"),
        (BRAKE | {"weibull_shape": 1, "conditions": SALT, "rig": {"frequency": "1 Hz"}}, {"samples": 7}, "equivalent"),
        (AT_FIELD_LOAD, {"acceleration": {"x": TORQUE | {"test": "1000 Nm", "exponent": 5.1}}}, "mixed"),
        (AT_FIELD_LOAD, {"acceleration": {"x": TORQUE | {"test": "1000 Nm", "exponent": 10}}}, "mixed"),
        (SHAKEN, {"acceleration": {"h": HOTTER}}, "looser"),
        (SHAKEN | {"vibration": None}, {"acceleration": {"h": HOTTER}}, "equivalent"),
        (
            BRAKE | {"acceleration": {"x": TORQUE, "h": HEAT}},
            {"acceleration": {"x": TORQUE | {"test": "900 Nm"}, "h": HOTTER}},
            "looser",
        ),
        (WORKED | {"conditions": {"air": "125 °C"}}, {"rig": {"frequency": "10 Hz"}}, "mixed"),
        (SHAKEN | {"vibration": None, "conditions": SALT}, {"acceleration": {"h": HOTTER}}, "looser"),
        (BRAKE | {"conditions": SALT, "rig": {"frequency": "1 Hz"}}, {"rig": {"frequency": "20 Hz"}}, "mixed"),
        (FIXED, {"allowed_failures": 3, "test_length": 500_001}, "looser"),
        (FIXED, {"samples": 1, "test_length": 500_001}, "looser"),
        (WORKED | {"conditions": {"air": "125 °C"}}, {"rig": {"frequency": "10 Hz"}, "test_length": 1001}, "mixed"),
        (
            BRAKE | {"conditions": SALT, "rig": {"frequency": "1 Hz"}},
            {"rig": {"frequency": "20 Hz"}, "samples": 5},
            "mixed",
        ),
        (WORKED, {"rig": {"frequency": "1.01 /h"}}, "mixed"),
        (WORKED, {"rig": None}, "mixed"),
        (WORKED, {"rig": {"frequency": "0.5 /h"}}, "equivalent"),
    ],
)
def test_a_weakening_cannot_hide_behind_a_requirement_that_both_plans_meet(test, changes, effect):
    assert change(test, **changes)["effect"] == effect


@pytest.mark.parametrize(
    ("keys", "old", "new", "effect"),
    [
        ({"conditions": SALT}, 24, 23, "mixed"),
        ({"conditions": SALT}, 8, 24, "equivalent"),
        ({}, 24, 8, "equivalent"),
    ],
)
def test_hours_in_a_condition_cannot_gain_a_nightly_rest_unseen(keys, old, new, effect):
    test = {"type": "exposure", "samples": 3, "test_length": "480 h", "rig": {"hours_per_day": old}} | keys
    assert change(test, rig={"hours_per_day": new})["effect"] == effect
