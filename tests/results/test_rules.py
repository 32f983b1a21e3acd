"""The decision rule on plain tables: inspections, drift, Cpk, lots and sequences."""

import json
import math

import pytest
from scipy import stats

import bogey
from kit import BRAKE, STATIC, refused, spec, text_of, write

RUN = {"type": "exposure", "samples": 2, "test_length": 1000}
GAP = {"measurements": {"gap": {"max": "2 mm"}}}
SURVIVED = "sample,cycles,status\n1,1000,survived\n2,1000,survived\n"
HEAD = "sample,cycles,gap (mm)\n"


def evaluate(results, readings=None, **options):
    measurements = readings and write("readings.csv", readings)
    return bogey.evaluate("spec.yaml", write("results.csv", results), measurements=measurements, **options)


def codes(judged):
    return [found.code for found in judged.reservations]


@pytest.mark.parametrize(
    ("broke_at", "tolerance", "verdict"),
    [(10, None, "fail"), (10.2, None, "fail"), (10.21, None, "pass"), (10.5, "5%", "fail"), (10.51, "5%", "pass")],
)
def test_a_static_load_is_held_only_above_its_margin(broke_at, tolerance, verdict):
    spec(STATIC, load={"basis": "10 kN", "tolerance": tolerance}, samples=1)
    assert evaluate(f"sample,load (kN),status\n1,{broke_at},broken").verdict == verdict


@pytest.mark.parametrize(
    ("second", "verdict", "life"),
    [
        ("2,500,1\n2,1000,1", "pass", 1200),
        ("2,500,1\n2,1200,3", "fail", 500),
        ("2,500,1\n2,1000,n/a\n2,1200,3", "fail", 500),
        ("2,500,1\n2,1000,1\n2,1200,3", "pass", 1000),
        ("2,500,1\n2,1000,3\n2,1000,1", "fail", 500),
        ("2,500,3\n2,1000,1", "fail", 0),
        ("2,500,1\n2,999,1", "incomplete", 1200),
        ("2,500,1\n2,1000,", "incomplete", 1200),
        ("2,500,1\n2,end,<0.1", "pass", 1200),
    ],
)
def test_a_fault_arose_after_the_last_clean_inspection(second, verdict, life):
    spec(RUN | GAP, inspections=["50%"])
    judged = evaluate(SURVIVED.replace("2,1000", "2,1200"), HEAD + "1,500,1\n1,1000,1\n" + second).tests["t"]
    assert (judged.verdict, judged.entries[1].life) == (verdict, life)


def test_a_bound_credits_only_the_last_clean_inspection():
    spec(BRAKE | GAP, samples=1, inspections=["50%"])
    judged = evaluate("sample,cycles,status\n1,6e5,survived", HEAD + "1,273013,1\n1,6e5,3").tests["t"]
    assert judged.demonstrated_life == pytest.approx(273_013 * math.sqrt(-2 * math.log(0.9) / stats.chi2.ppf(0.9, 4)))


def test_a_table_without_inspections_stands_with_a_reservation(run):
    spec(RUN | GAP)
    write("results.csv", SURVIVED)
    plain, strict = (
        run("evaluate", "spec.yaml", "results.csv", *more) for more in ((), ("--strict", "--format", "json"))
    )
    assert (plain.code, strict.code) == (0, 3)
    assert "PASS, with 1 reservation" in plain.out and "Columns read" in plain.out
    document = json.loads(strict.out)
    assert [found["code"] for found in document["tests"]["t"]["reservations"]] == ["missing-measurements"]
    assert (document["columns"]["reached"], document["unused_columns"]) == ("cycles", [])
    spec(RUN)
    assert run("evaluate", "spec.yaml", "results.csv", "--strict").code == 0


def test_readings_in_the_table_of_results_are_judged():
    spec(RUN | GAP)
    table = "sample,cycles,status,Gap (µm)\n1,1000,survived,1900\n2,1000,survived,{}\n"
    assert [evaluate(table.format(gap)).verdict for gap in (2000, 2001, "")] == ["pass", "fail", "incomplete"]


@pytest.mark.parametrize(
    ("result", "verdict", "reserved"),
    [(None, "pass", 1), ("Pass", "pass", 0), ("NG", "fail", 0), ("", "incomplete", 0)],
)
def test_criteria_need_a_result(result, verdict, reserved):
    spec(RUN | GAP, failure_criteria=["It cracks."])
    table = (
        HEAD + "1,1000,1\n2,1000,1"
        if result is None
        else f"sample,cycles,gap (mm),result\n1,1000,1,OK\n2,1000,1,{result}"
    )
    judged = evaluate(SURVIVED, table).tests["t"]
    assert (judged.verdict, len(judged.reservations)) == (verdict, reserved)


@pytest.mark.parametrize(
    ("limit", "first", "last", "verdict"),
    [
        ("20%", 10, 12, "pass"),
        ("20%", 10, 7.99, "fail"),
        ("20%", -10, -12, "pass"),
        ("20%", 0, 0.001, "fail"),
        ("300 um", 10, 10.3, "pass"),
        ("300 um", 10, 10.31, "fail"),
        ("20%", "n/a", 10, "incomplete"),
        ("20%", 10, "<10", "incomplete"),
        ("20%", 10, "<0.1", "fail"),
    ],
)
def test_drift_counts_from_the_first_reading(limit, first, last, verdict):
    spec(RUN, measurements={"gap": {"unit": "mm", "max_change": limit}})
    assert evaluate(SURVIVED, HEAD + f"1,0,5\n1,1000,5\n2,0,{first}\n2,500,{last}\n2,1000,{last}").verdict == verdict


@pytest.mark.parametrize(
    ("readings", "verdict", "cpk", "reserved"),
    [
        ((9.9, 10, 10.1), "pass", 1 / 0.3, ["few-readings"]),
        ((10.3, 10.5, 10.7), "fail", 0.5 / 0.6, ["few-readings"]),
        ((9.1, 10.9, "n/a"), "incomplete", 1 / (3 * 0.9 * math.sqrt(2)), ["few-readings"]),
        ((10, 10, 10), "pass", None, ["no-spread"]),
        ((11, 11, 11), "fail", 0, ["few-readings"]),
    ],
)
def test_cpk_of_an_inspection(readings, verdict, cpk, reserved):
    spec({"type": "inspection", "samples": 3}, measurements={"gap": {"min": "9 mm", "max": "11 mm", "min_cpk": 1.67}})
    evaluation = evaluate("sample,gap (mm)\n" + "".join(f"{n},{gap}\n" for n, gap in enumerate(readings, 1)))
    found = evaluation.to_json()["tests"]["t"]["measurements"]["gap"]["cpk"]
    assert (evaluation.verdict, found, codes(evaluation.tests["t"])) == (verdict, pytest.approx(cpk), reserved)


def test_the_worst_point_gives_the_cpk_and_every_point_is_needed():
    spec(
        {"type": "inspection", "samples": 2},
        measurements={"i": {"max": "9 A", "min_cpk": 1, "at": {"u": ["9 V", "16 V"]}}},
    )
    judged = evaluate("sample,i at 9 V (A),i at 16 V (mA)\n1,1,6000\n2,2,8000").to_json()["tests"]["t"]
    assert (judged["verdict"], judged["measurements"]["i"]["cpk"]) == ("fail", pytest.approx(2 / (3 * math.sqrt(2))))
    assert evaluate("sample,i at 9 V (A)\n1,1\n2,2").verdict == "incomplete"
    assert evaluate("sample,status\n1,pass\n2,pass").verdict == "incomplete"


@pytest.mark.parametrize(
    ("lots", "verdict"),
    [("A A b B", "pass"), ("A A A B", "incomplete"), ("A A B C", "incomplete"), ("A A B ", "incomplete")],
)
def test_every_lot_must_be_there_in_full(lots, verdict):
    spec(RUN, samples={"lots": 2, "per_lot": 2})
    rows = "".join(f"{n},{lot},1000,survived\n" for n, lot in enumerate(lots.split(" "), 1))
    assert evaluate("sample,lot,cycles,status\n" + rows).verdict == verdict


def test_each_lot_may_number_its_own_samples():
    spec(RUN | GAP, samples={"lots": 2, "per_lot": 1})
    results = "sample,lot,cycles,status\n1,A,1000,survived\n1,B,1000,survived"
    judged = evaluate(results, "sample,lot,cycles,gap (mm)\n1,A,1000,1\n1,B,1000,3").tests["t"]
    assert [(entry.sample, entry.is_failure) for entry in judged.entries] == [("A/1", False), ("B/1", True)]
    assert "more than one lot" in refused(evaluate, results, HEAD + "1,1000,1")[0].message


def sequence(first, second):
    """Three parts go through `a`, in cycles, and `b`, in hours. Each test needs two, and `a` allows a failure."""
    tests = {"a": RUN | {"allowed_failures": 1}, "b": RUN | {"test_length": "8 h"}}
    spec(None, top={"tests": tests, "sequences": {"s": {"tests": ["a", "b"], "samples": 3}}})
    words = {"S": "survived", "F": "failed", "R": "rig fault"}
    rows = [f"a,{n},1000,,{words[mark]}" for n, mark in enumerate(first, 1) if mark in words]
    rows += [f"b,{n},,8:00,{words[mark]}" for n, mark in enumerate(second, 1) if mark in words]
    return "test,sample,cycles,hours,status\n" + "\n".join(rows)


@pytest.mark.parametrize(
    ("first", "second", "verdict", "left_out", "reserved"),
    [
        ("SSS", "SSS", "pass", [], []),
        ("SSS", "SS-", "incomplete", [], []),
        ("FSS", "-SS", "pass", [], []),
        ("FSS", "SS-", "incomplete", ["1"], []),
        ("FSS", "FSS", "pass", ["1"], ["uncounted-failure"]),
        ("FFS", "--S", "incomplete", [], []),
        ("RSS", "SSS", "incomplete", ["1"], []),
        ("RSSS", "-SSS", "pass", [], []),
        ("SSS", "-SSS", "incomplete", ["4"], []),
        ("SSS", "SSSF", "fail", [], []),
        ("", "SSS", "incomplete", ["1", "2", "3"], []),
    ],
)
def test_a_step_counts_only_parts_that_came_through_those_before(first, second, verdict, left_out, reserved):
    (judged,) = evaluate(sequence(first, second), test="b").tests.values()
    assert (judged.verdict, judged.to_json()["left_out"], codes(judged)) == (verdict, left_out, reserved)


def test_drift_in_a_sequence_counts_from_its_first_step():
    read = {"type": "inspection", "samples": 1, "measurements": {"r": {"max": "1 Ohm", "max_change": "10%"}}}
    spec(
        None,
        top={
            "tests": {"read": read, "age": RUN | {"samples": 1}},
            "sequences": {"s": {"tests": ["read", "age"] * 2 + ["read"]}},
        },
    )
    results = "test,sample,cycles,status\nread,1,,ok\nage,1,1000,ok\nread#2,1,,ok\nage#2,1,1000,ok\nread#3,1,,ok"
    readings = "test,sample,r (mOhm)\nread,1,100\nread#2,1,108\nread#3,1,116"
    evaluation = evaluate(results, readings, test="read")
    verdicts = {key: judged.verdict for key, judged in evaluation.tests.items()}
    assert verdicts == {"read": "pass", "read#2": "pass", "read#3": "fail"}
    assert evaluation.to_json()["tests"]["read#3"]["measurements"]["r"]["largest_change"] == pytest.approx(0.16)
    assert list(evaluate(results, readings, test="read#2").tests) == ["read#2"]


def test_a_break_counts_where_the_axes_may_have_been_added_up():
    spec(RUN, samples=1, test_length="8 h", vibration={"psd": [[10, 1], [99, 1]], "unit": "g²/Hz", "axes": ["X", "Y"]})
    assert [evaluate(f"sample,hours,status\n1,{at},failed").verdict for at in (12, 16, 17)] == ["fail", "fail", "pass"]


def test_a_sample_is_known_in_a_data_frames_spelling():
    spec(RUN | GAP)
    assert evaluate(SURVIVED, HEAD + "1.0,1000.0,1\n2.0,1000.0,1").verdict == "pass"


def test_what_cannot_be_matched_or_read_is_refused_at_its_line():
    spec(RUN | GAP, inspections=["50%"])
    for readings, line in (("3,1000,1", 2), ("1,1000,1\n2,1000,950 980", 3), ("1,1000,<3", 2), ("1,1000,1 kg", 2)):
        (error,) = refused(evaluate, SURVIVED, HEAD + readings)
        assert (error.code, error.place.file, error.place.line) == ("bad-entry", "readings.csv", line)
    assert refused(evaluate, SURVIVED, "sample,gap (mm)\n1,1")[0].code == "missing-column"
    spec(STATIC)
    assert refused(evaluate, "sample,load (kgf),status\n1,950 980,held")[0].code == "ambiguous-number"


def test_a_failure_in_a_column_that_is_not_read_is_a_reservation():
    spec(RUN)
    judged = evaluate("sample,cycles,status,Visual\n1,1000,survived,fine\n2,1000,survived,NG").tests["t"]
    assert (judged.verdict, codes(judged)) == ("pass", ["uncounted-failure", "unused-column"])
    spec(RUN | GAP)
    readings = "sample,cycles,gap (mm),Gap again (mm)\n1,1000,1,\n2,1000,1,3.5"
    assert codes(evaluate(SURVIVED, readings).tests["t"]) == ["unused-column"]
    assert evaluate(SURVIVED, readings, table=bogey.ReadOptions(columns={"gap": "Gap again"})).verdict == "fail"


def test_a_measurement_may_be_called_as_the_load_is():
    spec(STATIC, load="10 Nm", samples=1, measurements={"torque": {"max": "1 Nm"}})
    assert evaluate("sample,Torque (Nm),status\n1,10,held", "sample,Torque (Nm)\n1,0.5").verdict == "pass"


def test_the_report_shows_reservations_and_plots_each_measurement():
    spec(RUN, measurements={"gap": {"max": "2 mm", "max_change": "50%"}})
    results = "sample,cycles,status,remarks\n1,1000,survived,\n2,1000,survived,<b>oil</b> on the housing"
    evaluation = evaluate(results, HEAD + "1,0,1\n2,0,1\n1,1000,1.2\n2,1000,1.4")
    for name in ("report.html", "korean.md"):
        bogey.write_report(evaluation, name, language="ko" if name[0] == "k" else "en")
    said = ("PASS, with reservations", "<b>oil</b> on the housing", "1 mm to 1.4 mm", "40 %", "change from each sample")
    assert [words for words in said if words not in text_of("report.html")] == []
    assert "합격 (유의 사항 있음)" in text_of("korean.md")


@pytest.mark.parametrize(("length", "unit"), [(30, "s"), (2, "min"), (10, "min"), (20, "min"), (100, "min")])
def test_a_short_test_is_reached_exactly_in_its_own_unit(length, unit):
    spec(RUN, samples=1, test_length=f"{length} {unit}")
    for heading in (f"reached ({unit})", "reached"):
        assert evaluate(f"sample,{heading},status\n1,{length},survived").verdict == "pass"
        assert evaluate(f"sample,{heading},status\n1,{length},failed").verdict == "fail"
        assert evaluate(f"sample,{heading},status\n1,{length - 0.01},survived").verdict == "incomplete"


def test_a_footnote_and_missing_statuses_are_reservations():
    spec(RUN)
    assert codes(evaluate(SURVIVED + "\nNote: a third sample cracked\n")) == ["deviation"]
    late = "Note: all samples were inspected and measured as planned after the test and one cracked"
    assert codes(evaluate(f"{SURVIVED}\n{late}\n")) == ["deviation"]
    assert codes(evaluate("sample,Strokes completed\n1,1200\n2,1200\n")) == ["no-status"]


def test_a_table_that_gives_a_lower_stress_is_a_reservation():
    torque = {"model": "inverse_power", "exponent": 3, "field": "50 Nm", "test": "100 Nm"}
    spec(RUN, samples=1, test_length=None, life={"cycles": 8000}, acceleration={"x": torque})
    table = "sample,cycles,status,Torque (kNm)\n1,1000,survived,{}\n"
    assert [codes(evaluate(table.format(level))) for level in (0.1, 0.05)] == [[], ["deviation"]]


def test_a_lower_stress_counts_in_a_column_that_is_also_a_measurement():
    torque = {"model": "inverse_power", "exponent": 3, "field": "50 Nm", "test": "100 Nm"}
    keys = {"acceleration": {"x": torque}, "measurements": {"torque": {"unit": "Nm"}}}
    spec(RUN, samples=1, test_length=None, life={"cycles": 8000}, **keys)
    assert codes(evaluate("sample,cycles,status,Torque (Nm)\n1,1000,survived,50\n")) == ["deviation"]
