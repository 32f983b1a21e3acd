"""Tests to failure. The expected bounds come from Lawless's integral, by scipy's quadrature."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, special

import bogey
from kit import SPECS, TORQUE, built_sheet, codes, fill, planned, spec, text_of, write

TEST = {"type": "to_failure", "life": {"cycles": 100_000}, "target": "B10", "confidence": "95%", "samples": 7}
FAILURES = [(life, "failed") for life in (410_000, 520_000, 580_000, 660_000, 730_000)]
ROWS = [*FAILURES, (730_000, "suspended"), (730_000, "suspended")]


def confidence_in(life, rows, hazard=lambda shape: -math.log(0.9)):
    every = np.array([at for at, _status in rows]) / 6e5
    failed = np.array([at for at, status in rows if status == "failed"]) / 6e5

    def weight(shape):
        return shape ** (len(failed) - 2) * np.prod(failed**shape) / np.sum(every**shape) ** len(failed)

    def outlasts(shape):
        return weight(shape) * special.gammainc(len(failed), hazard(shape) * np.sum((every * 6e5 / life) ** shape))

    return integrate.quad(outlasts, 0.02, 60)[0] / integrate.quad(weight, 0.02, 60)[0]


def evaluated(rows, **changes):
    write("r.csv", "sample,cycles,status\n" + "".join(f"{n},{at},{status}\n" for n, (at, status) in enumerate(rows, 1)))
    return bogey.evaluate(spec(TEST, **changes), "r.csv")


def judged(rows, **changes):
    return evaluated(rows, **changes).to_json()["tests"]["t"]


@pytest.mark.parametrize("changes", [{}, {"test_length": 730_000}, {"target": "R90/C95", "confidence": None}])
def test_the_conditional_bound_decides(changes):
    result = judged(ROWS, **changes)
    bound = result["demonstrated_life"]
    assert confidence_in(bound, ROWS) == pytest.approx(0.95, abs=1e-4)
    assert result["achieved_confidence"] == pytest.approx(confidence_in(1e5, ROWS), abs=1e-4)
    verdicts = [judged(ROWS, life={"cycles": int(bound) + more}, **changes)["verdict"] for more in (0, 1)]
    assert verdicts == ["pass", "fail"]


def test_a_mean_life_is_bounded_too():
    bound = judged(ROWS, target="mean")["demonstrated_life"]
    level = confidence_in(bound, ROWS, lambda shape: math.gamma(1 + 1 / shape) ** shape)
    assert level == pytest.approx(0.95, abs=1e-4)


def test_lives_count_at_the_levels_that_each_sample_saw():
    assert confidence_in(judged(ROWS, acceleration={"x": TORQUE})["demonstrated_life"] / 32, ROWS) == pytest.approx(
        0.95, abs=1e-4
    )
    phases = [{"name": "easy", "length": 500_000, "stresses": {"x": "1000 Nm"}}, {"name": "hard", "length": 230_000}]
    in_the_field = [(min(at, 5e5) + 32 * max(at - 5e5, 0), status) for at, status in ROWS]
    bound = judged(ROWS, acceleration={"x": TORQUE}, phases=phases)["demonstrated_life"]
    assert bound == pytest.approx(judged(in_the_field)["demonstrated_life"])


@pytest.mark.parametrize(
    ("rows", "changes", "verdict"),
    [
        (ROWS, {"min_failures": 6}, "incomplete"),
        (ROWS[:6], {}, "incomplete"),
        ([*ROWS[:6], (500_000, "running")], {}, "incomplete"),
        ([*ROWS[:6], (500_000, "läuft")], {}, "incomplete"),
        ([*ROWS[:6], (500_000, "OK (still running)")], {}, "incomplete"),
        ([*ROWS[:6], (500_000, "rig fault")], {}, "incomplete"),
        ([*ROWS[:6], (500_000, "suspended")], {"test_length": 730_000}, "pass"),
        ([(730_000, "failed")] * 7, {}, "incomplete"),
        ([(730_000, "suspended")] * 7, {}, "incomplete"),
    ],
)
def test_it_is_incomplete_until_the_lives_give_a_bound(rows, changes, verdict):
    assert judged(rows, **changes)["verdict"] == verdict


@pytest.mark.parametrize(("lots", "verdict"), [("AAABBBB", "pass"), ("AABBBBB", "incomplete")])
def test_every_lot_must_be_there(lots, verdict):
    rows = (f"{n},{at},{status},{lot}\n" for n, ((at, status), lot) in enumerate(zip(ROWS, lots, strict=True), 1))
    write("r.csv", "sample,cycles,status,lot\n" + "".join(rows))
    result = bogey.evaluate(spec(TEST, samples={"lots": 2, "per_lot": 3}), "r.csv")
    assert result.to_json()["tests"]["t"]["verdict"] == verdict


def test_a_fault_at_the_first_inspection_cannot_drop_out_of_the_fit():
    evaluated(ROWS)
    write("m.csv", "sample,cycles,wear (mm)\n1,400000,9\n6,730000,1\n7,730000,1\n")
    path = spec(TEST, test_length=730_000, inspections=["400000 cycles"], measurements={"wear": {"max": "2 mm"}})
    assert bogey.evaluate(path, "r.csv", measurements="m.csv").to_json()["tests"]["t"]["verdict"] == "fail"


def test_a_fitted_exponent_lowers_the_confidence_of_a_pass():
    lives = ((1500, 90_000), (1500, 160_000), (1500, 230_000), (2000, 21_000), (2000, 33_000), (2000, 61_000))
    write("tn.csv", "Torque (Nm),cycles,status\n" + "".join(f"{load},{life},F\n" for load, life in lives))
    raised = {"acceleration": {"x": TORQUE | {"exponent": {"fit": "tn.csv", "stress": "Torque"}}}}
    assert codes(spec(TEST, **raised)) == ["confidence-overstated"]
    result = judged(ROWS, life={"cycles": int(judged(ROWS, **raised)["demonstrated_life"])}, **raised)
    assert (result["verdict"], result["reservations"][0]["code"]) == ("pass", "confidence-overstated")
    assert 0.5 < result["effective_confidence"] < 0.9


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"samples": 2}, "too-few-samples"),
        ({"samples": {"max": 7}}, "missing-key"),
        ({"min_failures": 1}, "out-of-range"),
        ({"weibull_shape": 2}, "unknown-key"),
        ({"inspections": ["50%"]}, "missing-key"),
        ({"test_length": 1e6, "rig": {"frequency": "1 Hz", "max_days": 2}}, "no-feasible-plan"),
    ],
)
def test_keys_that_do_not_fit(changes, code):
    assert codes(spec(TEST, **changes)) == [code]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"life": {"cycles": 90_000}}, "looser"),
        ({"confidence": "90%"}, "looser"),
        ({"target": "B20"}, "looser"),
        ({"min_failures": 2}, "looser"),
        ({"samples": 6}, "looser"),
        ({"test_length": 1e6}, "looser"),
        ({"acceleration": {"x": TORQUE | {"exponent": 6}}}, "looser"),
        ({"target": "B1"}, "stricter"),
        ({"target": "mean"}, "mixed"),
        ({"acceleration": {"x": TORQUE | {"test": "1900 Nm"}}}, "equivalent"),
    ],
)
def test_the_diff_judges_the_claim(changes, expected):
    test = TEST | {"acceleration": {"x": TORQUE}}
    changed = bogey.diff(spec(test, "old.yaml"), spec(test, "new.yaml", **changes))
    assert changed.to_json()["specs"]["S"]["effect"] == expected


def test_the_plan_gives_the_life_to_show_on_the_rig():
    plan = planned(TEST, acceleration={"x": TORQUE}, life={"cycles": 640_000, "portion": "50%"})
    assert (plan["rig_life"], plan["test_length"], plan["min_failures"]) == (pytest.approx(10_000), None, 3)


def test_the_input_shaft_report_has_the_bound_and_its_plot(run):
    """Seven shafts that each outlast the life still fall short at 95 %, once their shape is not taken as known."""
    folder = SPECS / "input-shaft"
    assert run("evaluate", folder / "to-failure.yaml", folder / "results.csv", "-o", "r.html").code != 0
    lives = [(life, "failed") for life in (553286, 596345, 667530, 725365, 772325, 858977, 919690)]
    assert f"{int(1000 * confidence_in(395_231, lives)) / 10} % that the required life is met" in text_of("r.html")
    assert "Lower bound, 95 %" in Path("r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("changes", [{"failure_criteria": ["It leaks."]}, {"test_length": 730_000}])
@pytest.mark.parametrize(("last", "verdict"), [("Suspended", "pass"), ("Running", "incomplete")])
def test_a_returned_sheet_is_judged_by_the_bound_and_afresh_for_another_life(changes, last, verdict):
    rows = [*((at, "Failed") for at, _status in FAILURES), (730_000, "Suspended"), (700_000, last)]
    returned = fill(built_sheet(spec(TEST, **changes)), rows)
    assert bogey.evaluate("spec.yaml", returned).verdict == verdict
    longer = bogey.evaluate(spec(TEST, **changes, life={"cycles": 400_000}), returned)
    assert longer.verdict == verdict.replace("pass", "fail")


def test_hours_without_a_stop_are_an_unknown_time_in_a_sequence_and_not_none():
    until_failure = {"type": "to_failure", "life": {"hours": 500}, "target": "B10", "confidence": "90%", "samples": 7}
    tests = {"soak": {"type": "exposure", "test_length": "48 h", "samples": 7}, "wear": until_failure}
    path = spec(None, top={"tests": tests, "sequences": {"s": {"tests": ["soak", "wear"]}}})
    found = bogey.plan(path).to_json()["specs"]["S"]["sequences"]["s"]
    assert (found["calendar_days"], found["untimed_tests"]) == (2, ["wear"])
