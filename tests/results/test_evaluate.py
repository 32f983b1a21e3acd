import json
import math
from pathlib import Path

import openpyxl
import pytest
from scipy import stats

import bogey
from kit import (
    BRAKE,
    ROOT,
    SPECS,
    STATIC,
    TORQUE,
    built_sheet,
    fill,
    format_2_sheet,
    libreoffice,
    refused,
    spec,
    text_of,
    write,
)

RELEASED = ROOT / "tests" / "released"
LENGTH = 273_013
DONE = (LENGTH, "Survived")
MEASURED = BRAKE | {"inspections": ["50%"], "measurements": {"gap": {"max": "2 mm"}}}


def judged(rows, test=BRAKE, header="cycles", **changes):
    table = write("r.csv", f"sample,{header},status\n" + "".join(f"{n},{a},{b}\n" for n, (a, b) in enumerate(rows, 1)))
    return bogey.evaluate(spec(test, **changes), table).to_json()["tests"]["t"]


def warnings(evaluation):
    """But for those of a sheet that nobody dated or signed."""
    return [each for each in evaluation.warnings if each.code not in ("no-dates", "no-laboratory", "no-sign-off")]


def edited(path, change):
    workbook = openpyxl.load_workbook(path)
    change(workbook)
    workbook.save(path)
    return path


@pytest.mark.parametrize(
    ("rows", "changes", "verdict", "failures"),
    [
        ([DONE] * 4, {}, "pass", 0),
        ([*[DONE] * 3, (LENGTH, "failed")], {}, "fail", 1),
        ([*[DONE] * 3, (LENGTH + 1, "failed")], {}, "pass", 0),
        ([*[DONE] * 3, (LENGTH, "rig fault")], {}, "incomplete", 0),
        ([*[DONE] * 4, (LENGTH - 1, "failed")], {}, "fail", 1),
        ([*[DONE] * 3, (LENGTH - 1, "rig fault")], {}, "incomplete", 0),
        ([*[(9e5, "survived")] * 3, (5, "failed")], {"allowed_failures": 1}, "pass", 1),
        ([*[(9e5, "survived")] * 2, (5, "failed")], {"allowed_failures": 1}, "incomplete", 1),
        ([(5, "failed"), (6, "failed")], {"allowed_failures": 1}, "fail", 2),
    ],
)
def test_the_decision_rule(rows, changes, verdict, failures):
    result = judged(rows, **changes)
    assert (result["verdict"], result["failures"]) == (verdict, failures)


def test_static_and_hours_tests_convert_their_units():
    assert judged([(10.01, "held"), (60, "broke"), (10.01, "held")], STATIC, "load (kN)")["verdict"] == "pass"
    assert judged([(10.0, "broke")], STATIC, "load (kN)")["verdict"] == "fail"
    assert judged([(11.4, "survived")] * 4, header="time (days)", life={"hours": 116.8})["verdict"] == "pass"  # 273.1 h


def test_demonstrated_life_and_confidence_by_weibayes():
    rows = [(3000, "failed"), (9000, "failed"), (8000, "suspended")]
    result = judged(rows, acceleration={"x": TORQUE})
    total = sum((32 * life) ** 2 for life, _status in rows) * -math.log(0.9)
    assert result["demonstrated_life"] == pytest.approx(math.sqrt(2 * total / stats.chi2.ppf(0.9, 6)))
    assert result["achieved_confidence"] == pytest.approx(stats.chi2.cdf(2 * total / 116_800**2, 6))


def test_what_now_is_just_enough():
    advice = judged([(116_934, "failed"), *[(200_000, "suspended")] * 4])["what_now"]
    needed = stats.chi2.ppf(0.9, 4) / 2 / -math.log(0.9) * 116_800**2 - 116_934**2
    assert advice["run_survivors_to"] == math.ceil(math.sqrt(needed / 4))
    assert advice["add_samples"] == math.ceil((needed - 4 * 200_000**2) / LENGTH**2)
    assert advice["needs_customer_agreement"] is True


def test_the_assumed_shape_is_tested():
    lives = [(life, "failed") for life in (553286, 596345, 667530, 725365, 772325, 858977, 919690)]
    assert judged(lives, weibull_shape=5.28)["shape_check"]["credible"] is True
    assert judged(lives, weibull_shape=1.5)["shape_check"]["credible"] is False
    assert judged(lives[:2])["shape_check"] is None


def test_build_fill_resave_evaluate_and_report(run):
    def add_rows(workbook):
        rows = workbook["Samples"]
        rows.insert_rows(8)
        for row, values in ((8, (7, LENGTH, "Survived")), (13, (None, 5000, "Failed"))):
            rows.cell(row, 1).value, rows.cell(row, 7).value, rows.cell(row, 8).value = values
        rows["I13"] = "<b>Seized</b>"
        workbook["Laboratory"]["B2"] = "North lab"
        workbook["Incidents"]["F4"] = "Power cut"
        workbook["Summary"]["B14"] = "PASS"  # The sheet's own results count for nothing.

    (returned,) = libreoffice(edited(fill(format_2_sheet("brake"), [DONE] * 3), add_rows))
    result = run("evaluate", "spec.yaml", returned, "--format", "json", "-o", "out")
    test = json.loads(result.out)["tests"]["t"]
    assert (result.code, test["verdict"], test["failures"], test["finished"]) == (3, "fail", 1, 5)
    for path in ("out/S_report.pdf", "out/S_report.html"):
        assert all(
            said in text_of(path)
            for said in ("FAIL", "<b>Seized</b>", "North lab", "Power cut", "customer's agreement")
        )
    assert run("evaluate", "spec.yaml", returned, "-o", "korean.html", "--language", "ko").code == 3
    assert "불합격" in text_of("korean.html")


def test_a_measurement_out_of_limits_is_a_failure_since_the_last_clean_inspection():
    sheet = built_sheet(spec(MEASURED))
    for grid, life in (([(2, 1, None, 2.5)], 0), ([(2, 1, None, 2), (2, 2, None, 2.5)], 136_507)):
        test = bogey.evaluate("spec.yaml", fill(sheet, [DONE] * 4, grid)).to_json()["tests"]["t"]
        assert (test["verdict"], test["samples"][1]) == ("fail", {"sample": "2", "life": life, "failed": True})
    gaps = warnings(bogey.evaluate("spec.yaml", fill(sheet, [DONE], [(1, 2, "OK", 2)])))
    assert [gap.message for gap in gaps] == ["Some planned inspections or readings are missing for sample 1."]


@pytest.mark.parametrize(
    ("changes", "code", "said"),
    [
        ({"top": {"id": "T"}}, "other-spec", "S, not T"),
        ({"confidence": "95%"}, "stale-sheet", "test length 273,013 cycles → 311,"),
        ({"measurements": {"gap": {"max": "1 mm"}}}, "stale-sheet", "measurements.gap.max 2 mm → 1 mm"),
        ({"acceleration": {"x": TORQUE}}, "stale-sheet", "x stress none → 2,000 Nm"),
    ],
)
def test_a_sheet_that_no_longer_fits_is_named(changes, code, said):
    returned = fill(built_sheet(spec(MEASURED)), [DONE] * 4)
    (error,) = refused(bogey.evaluate, spec(MEASURED, **changes), returned)
    assert (error.code, said in error.message) == (code, True)


def test_rewording_or_another_unit_does_not_make_a_sheet_stale():
    grid = [(sample, number, "OK", 2) for sample in (1, 2, 3, 4) for number in (1, 2)]
    returned = fill(built_sheet(spec(MEASURED)), [DONE] * 4, grid)
    spec(MEASURED, top={"title": "New", "revision": "B"}, title="New", measurements={"gap": {"max": "0.2 cm"}})
    evaluation = bogey.evaluate("spec.yaml", returned)
    assert (evaluation.verdict, warnings(evaluation)) == ("pass", [])


@pytest.mark.parametrize(
    ("cell", "value", "code"),
    [
        ("Summary!B10", 1000, "edited-sheet"),
        ("Inspections!F5", 9, "edited-sheet"),
        ("Inspections!C6", 999_999, "edited-sheet"),
        ("Samples!G7", "plenty", "bad-entry"),
        ("Samples!G7", -5, "bad-entry"),
        ("Samples!G7", None, "bad-entry"),
        ("Samples!H7", "meh", "bad-entry"),
        ("Samples!H7", None, "bad-entry"),
        ("Samples!A7", 1, "bad-entry"),
        ("Inspections!F6", "1,5 or so", "bad-entry"),
        ("Inspections!E6", "maybe", "bad-entry"),
        ("Inspections!A6", 99, "bad-entry"),
        ("Samples!A5", "Number", "edited-sheet"),
        ("Samples!AZ5", "Status", "edited-sheet"),
    ],
)
def test_a_bad_cell_is_named(cell, value, code):
    returned = fill(format_2_sheet("measured"), [DONE] * 4, [(1, 1, "OK", 1)])
    sheet, address = cell.split("!")
    (error,) = refused(
        bogey.evaluate, "spec.yaml", edited(returned, lambda book: book[sheet].__setitem__(address, value))
    )
    assert (error.code, error.place.cell) == (code, cell)


def test_a_sheet_of_format_2_is_read_without_the_names_of_its_cells_but_not_without_a_page():
    returned = edited(fill(format_2_sheet("brake"), [DONE] * 4), lambda book: book.defined_names.clear())
    assert bogey.evaluate("spec.yaml", returned).verdict == "pass"
    (error,) = refused(bogey.evaluate, "spec.yaml", edited(returned, lambda book: book.remove(book["Incidents"])))
    assert (error.code, "Incidents!A3" in error.message) == ("edited-sheet", True)


def test_each_test_of_a_sheet_is_judged(run):
    path = SPECS / "parking-brake-screw" / "as-published.yaml"
    returned = fill(built_sheet(path), [(1020.5, "Survived")] * 3, [(n, 1, "OK", 0.01) for n in (1, 2, 3)])
    assert {name: each.verdict for name, each in bogey.evaluate(path, returned).tests.items()} == {
        "compression": "pass",
        "endurance": "incomplete",
    }
    assert (run("evaluate", path, returned).code, run("evaluate", path, returned, "--test", "compression").code) == (
        3,
        0,
    )
    assert "--test" in run("evaluate", path, path.with_name("lives.csv")).err


@pytest.mark.parametrize(("folder", "name"), [("input-shaft", "as-published"), ("drive-shaft", "drive-shaft")])
def test_the_papers_results_pass(folder, name):
    assert bogey.evaluate(SPECS / folder / f"{name}.yaml", SPECS / folder / "results.csv").verdict == "pass"


@pytest.mark.parametrize("sheet", sorted(RELEASED.glob("format-1/*.xlsx")), ids=lambda path: path.name)
def test_sheets_of_format_1_still_open_whole(sheet):
    """These files are never rebuilt. A new format adds a folder."""
    evaluation = bogey.evaluate(Path(sheet).with_name("spec.yaml"), sheet)
    endurance = evaluation.to_json()["tests"]["endurance"]
    assert (evaluation.tests["proof"].verdict, endurance["verdict"]) == ("pass", "fail")
    assert {warning.message for warning in warnings(evaluation)} == {"The incident log says: “Synthetic incident”."}
    assert [each["life"] for each in endurance["samples"]] == [LENGTH, 0, 1000]
    assert (evaluation.returned.laboratory[0][1], len(evaluation.returned.incidents)) == ("Synthetic lab", 1)


@pytest.mark.parametrize("language", ["en", "ko"])
def test_sheets_of_format_2_still_open_whole(language):
    evaluation = bogey.evaluate(RELEASED / "format-2" / "spec.yaml", RELEASED / "format-2" / f"filled-{language}.xlsx")
    runs, endurance = evaluation.tests, evaluation.tests["endurance"]
    verdicts = {key: judged.verdict for key, judged in runs.items()}
    assert verdicts == {"read": "pass", "heat": "pass", "read#2": "fail", "endurance": "fail"}
    assert [found.code for found in warnings(evaluation)] == ["few-readings", "deviation", "few-readings"]
    assert [key for key in runs if any(found.is_a_remark for found in runs[key].reservations)] == ["heat"]
    assert [(entry.serial, entry.lot, entry.reached) for entry in runs["heat"].entries[:2]] == [
        ("SN1", "A", 10.5),
        ("SN2", "B", 10.5),
    ]
    assert [entry.life for entry in endurance.entries] == [8532, 4266, 1000]
    assert runs["read"].points[0].cpk == pytest.approx(0.5 / (3 * 0.0816497))
    assert evaluation.returned.report_number == "R-1"


def test_a_row_of_a_misspelt_test_is_not_dropped():
    spec(None, top={"tests": {"endurance": BRAKE, "other": BRAKE}})
    rows = "test,sample,cycles,status\n" + "".join(f"endurance,{n},{LENGTH},S\n" for n in range(4))
    assert bogey.evaluate("spec.yaml", write("r.csv", rows + "other,9,5,F"), test="endurance").verdict == "pass"
    (error,) = refused(bogey.evaluate, "spec.yaml", write("r.csv", rows + "endurence,9,5,F"), test="endurance")
    assert (error.place.line, error.hint) == (6, "did you mean endurance?")


@pytest.mark.parametrize(("status", "survivors"), [("rig fault", 2), ("장비 이상", 2), ("suspended", 3)])
def test_a_sample_that_the_rig_spoilt_is_not_run_on(status, survivors):
    assert judged([(1e5, "S"), (1e5, "S"), (1000, status)])["what_now"]["survivors"] == survivors


def test_a_sample_is_not_credited_beyond_what_it_reached():
    returned = fill(built_sheet(spec(MEASURED)), [(1000, "Rig fault")], [(1, 1, "OK", 1), (1, 2, "NG")])
    (sample,) = bogey.evaluate("spec.yaml", returned).to_json()["tests"]["t"]["samples"]
    assert (sample["life"], sample["failed"]) == (1000, True)


@pytest.mark.parametrize(("load", "verdict"), [(534.95, "pass"), (534.94, "incomplete")])
def test_a_static_sheet_keeps_its_verdict_when_the_spec_changes_unit(load, verdict):
    factors = {"factor": 1.3, "shared_by": 3}
    returned = fill(built_sheet(spec(STATIC, load=factors | {"basis": "1234.5 kgf"})), [(load, "Survived")] * 3)
    assert bogey.evaluate(spec(STATIC, load=factors | {"basis": "12106.309425 N"}), returned).verdict == verdict


def test_a_formula_without_a_stored_result_is_named():
    returned = fill(format_2_sheet("brake"), [*[DONE] * 4, ("=100", '="Failed"')])
    (error,) = refused(bogey.evaluate, "spec.yaml", returned)
    assert (error.code, error.place.cell) == ("uncalculated", "Samples!G10")


@pytest.mark.parametrize(
    ("cells", "codes"),
    [
        ({"Incidents!C4": "2", "Incidents!E4": "Failure"}, ["uncounted-failure"]),
        ({"Incidents!E4": "Failure"}, ["uncounted-failure"]),
        ({"Incidents!C4": "2", "Incidents!E4": "Rig fault"}, ["deviation"]),
        ({"Samples!I6": "Cracked at the root"}, ["uncounted-failure"]),
        ({"Samples!I10": "Thread stripped"}, ["uncounted-failure"]),
        ({"Samples!I6": "None", "Samples!I7": "OK", "Samples!I10": "-"}, []),
        ({}, ["unused-sheet"]),  # A copy of the samples sheet
    ],
)
def test_a_failure_noted_elsewhere_gets_a_reservation(cells, codes):
    def change(workbook):
        for address, value in cells.items():
            workbook[address.split("!")[0]][address.split("!")[1]] = value
        if not cells:
            workbook.copy_worksheet(workbook["Samples"])

    evaluation = bogey.evaluate("spec.yaml", edited(fill(format_2_sheet("brake"), [DONE] * 4), change))
    assert [each.code for each in warnings(evaluation)] == codes
    bogey.write_report(evaluation, "report.md")
    assert all(each.message[:40] in text_of("report.md") for each in warnings(evaluation))
