"""Verdicts on a hold, an ending event, a tolerance on the length, and on strength and capability."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import bogey
from bogey.engine.capability import cpk_lower, tolerance_factor
from kit import BRAKE, refused, spec, write

SOAK = {"type": "exposure", "samples": 2, "test_length": "1000 h", "length_tolerance": "12 h"}
SHORT = {"type": "exposure", "samples": 2, "test_length": "6 h", "until": "The case has cooled"}
PROOF = {"type": "static", "samples": 2, "load": "200 bar", "hold": "2 min"}


def judged(table, run="t"):
    return bogey.evaluate("spec.yaml", write("results.csv", table)).to_json()["tests"][run]


def outcome(test):
    return test["verdict"], [found["code"] for found in test["reservations"]]


@pytest.mark.parametrize(
    ("row", "verdict"),
    [
        ("988,survived", "pass"),
        ("987.9,survived", "incomplete"),
        ("995,failed", "fail"),
        ("1012,failed", "fail"),
        ("1013,failed", "pass"),
    ],
)
def test_a_sample_must_reach_the_lower_end_of_the_tolerance_and_not_fail_within_it(row, verdict):
    spec(SOAK)
    assert outcome(judged(f"sample,hours,status\n1,{row}\n2,1000,survived\n")) == (verdict, [])


@pytest.mark.parametrize(
    ("tolerance", "hours", "codes"), [("12 h", 1012, []), ("12 h", 1012.1, ["deviation"]), (None, 1500, [])]
)
def test_a_run_past_the_upper_end_of_the_tolerance_is_a_reservation(tolerance, hours, codes):
    spec(SOAK, length_tolerance=tolerance)
    assert outcome(judged(f"sample,hours,status\n1,{hours},survived\n2,1000,survived\n")) == ("pass", codes)


@pytest.mark.parametrize(
    ("written", "ends"),
    [
        ("+/- 12 h", (988, 1012)),
        ("+48/-0 h", (1000, 1048)),
        ("-0/+48 h", (1000, 1048)),
        ("+2 days −6 h", (994, 1048)),
        ("+48 h", (1000, 1048)),
        ("-2%", (980, 1000)),
    ],
)
def test_each_sign_of_a_tolerance_names_its_end(written, ends):
    rule = bogey.plan(spec(SOAK, length_tolerance=written)).specs["S"].tests["t"].rule
    assert (rule.least_length, rule.last_counted_break) == pytest.approx(ends)


@pytest.mark.parametrize("written", ["0/+48 h", "+1/+48 h", "-0/-5 h"])
def test_a_tolerance_without_a_lower_and_an_upper_end_is_refused(written):
    assert {error.code for error in refused(bogey.plan, spec(SOAK, length_tolerance=written))} == {"unknown-unit"}


@pytest.mark.parametrize(
    ("row", "verdict"),
    [
        ("2.5,survived,yes", "pass"),
        ("2.5,survived,no", "incomplete"),
        ("2.5,survived,", "incomplete"),
        ("0,survived,yes", "incomplete"),
        ("2.5,rig fault,yes", "incomplete"),
        ("2.5,failed,yes", "fail"),
    ],
)
def test_a_run_ends_early_only_where_the_lab_says_that_the_event_came(row, verdict):
    spec(SHORT)
    assert outcome(judged(f"sample,hours,status,Ending event\n1,6,survived,no\n2,{row}\n")) == (verdict, [])


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("200,survived,120", ("pass", [])),
        ("200,survived,2 min", ("pass", [])),
        ("200,survived,119", ("incomplete", [])),
        ("300,failed,120", ("pass", [])),
        ("300,failed,10", ("fail", [])),
        ("200,survived,", ("pass", ["untracked"])),
    ],
)
def test_a_load_must_be_held_for_its_time(row, expected):
    spec(PROOF)
    assert outcome(judged(f"sample,Pressure (bar),status,Held (s)\n1,200,survived,125\n2,{row}\n")) == expected


def test_a_hold_that_the_table_does_not_give_is_a_reservation():
    spec(PROOF)
    assert outcome(judged("sample,Pressure (bar),status\n1,200,survived\n2,200,survived\n")) == ("pass", ["untracked"])


@pytest.mark.parametrize(
    ("test", "table"),
    [
        (PROOF, "sample,Pressure (bar),status,Held\n1,200,survived,2\n"),
        (SHORT, "sample,hours,status,Ending event\n1,2,survived,nearly\n"),
    ],
)
def test_an_ending_with_two_meanings_is_refused_at_its_cell(test, table):
    spec(test)
    (error,) = refused(judged, table)
    assert (error.code, error.place.line) == ("bad-entry", 2)


def test_the_breaking_strength_needs_every_sample_broken():
    spec(PROOF, hold=None)
    table = "sample,Pressure (bar),status\n1,390,broken\n2,400,broken\n3,410,"
    # The one-sided tolerance factor for three readings, 90 % and 90 %, is tabled as 4.258.
    assert judged(table + "broken")["strength"] == approx({"mean": 400, "deviation": 10, "lower": 357.42}, rel=1e-4)
    assert judged(table + "survived")["strength"] is None


@pytest.mark.parametrize(("count", "cpk"), [(3, 1.0), (12, 1.67), (5, 400.0)])
def test_the_normal_bounds_miss_one_time_in_ten(count, cpk):
    readings = np.random.default_rng(1).normal(size=(100_000, count))
    means, deviations = readings.mean(axis=1), readings.std(axis=1, ddof=1)
    assert np.mean(means - tolerance_factor(count) * deviations > -1.28155) == approx(0.1, abs=0.004)
    # The bound rises with the estimate, so it is the truth at the estimate's 90th percentile.
    assert cpk_lower(np.quantile((3 * cpk - means) / (3 * deviations), 0.9), count) == approx(cpk, rel=0.015)


@pytest.mark.parametrize(("count", "codes"), [(9, ["few-readings"]), (10, [])])
def test_a_cpk_from_few_readings_is_a_reservation(count, codes):
    spec({"type": "inspection", "samples": count, "measurements": {"gap": {"max": "9 mm", "min_cpk": 1.33}}})
    test = judged("sample,gap (mm)\n" + "".join(f"{n + 1},{8 + n / 100}\n" for n in range(count)))
    assert outcome(test) == ("pass", codes)
    gap = test["measurements"]["gap"]
    assert stats.nct.cdf(3 * count**0.5 * gap["cpk"], count - 1, 3 * count**0.5 * gap["cpk_lower"]) == approx(0.9)


def test_the_last_inspection_comes_where_the_run_ends():
    measured = {"inspections": ["start", "50%"], "measurements": {"mass": {"max_change": "1%", "unit": "g"}}}
    for test, ended, column in ((SHORT, 2, ",yes"), (SOAK | {"inspections": ["start"]}, 990, "")):
        spec(measured | test, samples=1)
        results = write("results.csv", f"sample,hours,status{',until' * bool(column)}\n1,{ended},survived{column}\n")
        for at, expected in ((ended, ("pass", [])), (ended - 1 if column else 900, ("incomplete", []))):
            readings = write("readings.csv", f"sample,hours,mass (g)\n1,0,50\n1,{at},49.9\n")
            assert (
                outcome(bogey.evaluate("spec.yaml", results, measurements=readings).to_json()["tests"]["t"]) == expected
            )


def rows(run, samples, rest):
    return "".join(f"{run},{sample},{rest}\n" for sample in samples)


@pytest.mark.parametrize(
    ("picked", "later", "verdicts"),
    [
        (rows("b", "24", "10,survived"), "12345", ("pass", "pass")),
        (rows("b", "2", "10,survived"), "12345", ("incomplete", "pass")),
        (rows("b", "29", "10,survived"), "12345", ("incomplete", "pass")),
        (rows("b", "24", "20,failed"), "135", ("pass", "pass")),
        (rows("b", "24", "10,survived"), "135", ("pass", "incomplete")),
        (rows("b", "24", "10,survived") + rows("b", "5", "3,survived"), "12345", ("pass", "incomplete")),
    ],
)
def test_any_of_the_parts_may_take_a_step_for_some_and_the_others_go_on(picked, later, verdicts):
    test = {"type": "exposure", "samples": 2, "test_length": 10}
    leg = {"tests": ["a", {"test": "b", "samples": 2}, "c"], "samples": 5}
    spec(None, top={"tests": dict.fromkeys("abc", test), "sequences": {"leg": leg}})
    table = "test,sample,cycles,status\n" + rows("a", "12345", "10,survived") + picked + rows("c", later, "10,survived")
    assert (judged(table, "b")["verdict"], judged(table, "c")["verdict"]) == verdicts


@pytest.mark.parametrize(("second", "verdict", "failures"), [("900000,survived", "pass", 1), ("10,failed", "fail", 2)])
def test_failures_count_over_the_whole_of_a_split_life(second, verdict, failures):
    half = BRAKE | {"life": {"cycles": 100000, "portion": "50%"}, "allowed_failures": 1}
    spec(None, top={"tests": {"a": half, "b": half}, "sequences": {"leg": {"tests": ["a", "b"]}}})
    table = "test,sample,cycles,status\na,1,10,failed\n" + rows("a", "234", "900000,survived")
    test = judged(table + rows("b", "2", second) + rows("b", "34", "900000,survived"), "b")
    assert (test["verdict"], test["failures"]) == (verdict, failures)
