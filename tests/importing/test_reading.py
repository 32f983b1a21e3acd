"""Which column and which row is what, and what a cell's text is. The forms are synthetic."""

import csv
import datetime
import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
import yaml

import bogey
from bogey.language import Language
from bogey.output.listing import listing_of
from bogey.render.dvpr import Accepted, Reported
from bogey.render.style import load_style
from bogey.sheet.dvpr import dvpr_workbook
from bogey_schema.project import Project
from kit import ROOT, SPECS

_ = None
HEAD = ["No.", "Test", "Criteria", "Samples"]
TESTS = [[1, "Salt spray", "No rust", 12], [2, "Burst", "No leak", 6], [3, "Pulses", "No leak", 30]]


def imported(rows, merges="", formats=(), **options):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for area in merges.split():
        book.active.merge_cells(area)
    for address, form in dict(formats).items():
        book.active[address].number_format = form
    book.save("plan.xlsx")
    (spec,) = bogey.import_plan("plan.xlsx", "drafts", **options).specs
    return spec, yaml.safe_load(spec.path.read_text("utf-8"))


@pytest.mark.parametrize(
    ("heading", "numbers"),
    [
        ("N°", [10, 20, 40]),
        ("N", [1, 2, 3]),
        ("N.", [14, 15, 16]),
        ("Qty", ["1.1", "1.2", "2.1"]),
        ("Item", [1, 2, 1]),
        ("Item", [10, 20, 25]),
        ("Item", ["T-01", "T-02", "T-07"]),
        ("Test", [1, 2, 3]),
        ("Reference", [1, 2, 3]),
        ("Lfd.", [1, 2, 3]),
    ],
)
def test_a_column_that_numbers_the_rows_is_no_data(heading, numbers):
    rows = [[number, *row[1:]] for number, row in zip(numbers, TESTS, strict=True)]
    spec, draft = imported([[heading, "Test name", "Criteria", "Sample N."], *rows])
    assert spec.columns[:2] == (("id", heading), ("title", "Test name"))
    assert [test["samples"] for test in draft["tests"].values()] == [12, 6, 30]
    assert draft["tests"]["burst"]["notes"] == [f"{heading}: {numbers[1]}"]


@pytest.mark.parametrize(
    ("rows", "samples"),
    [
        ([["No.", "Test", "Samples"], [1, "A b", 1], [2, "C d", 2], [3, "E f", 3]], [1, 2, 3]),
        ([["Qty", "Test"], [3, "A b"], [6, "C d"], [12, "E f"]], [3, 6, 12]),
        ([["Qty", "Test"], [3, "A b"], [4, "C d"], [12, "E f"]], [3, 4, 12]),
        ([["Samples", "Test"], [5, "A b"], [6, "C d"], [10, "E f"], [30, "G h"]], [5, 6, 10, 30]),
        ([["N", "Test"], [1, "A b"], [1, "C d"]], [1, 1]),
    ],
)
def test_counts_that_only_look_like_numbering(rows, samples):
    assert [test["samples"] for test in imported(rows)[1]["tests"].values()] == samples


# The text that Excel shows for each, by ECMA-376 part 1, 18.8.31.
@pytest.mark.parametrize(
    ("stored", "form", "shown"),
    [
        (4512, "0000000", "0004512"),
        (3.1, "0.00", "3.10"),
        (3, "0.0", "3.0"),
        (3.14159, "0.0#", "3.14"),
        (2.5, "0", "3"),
        (7, '"REQ-"000', "REQ-007"),
        (7, r"\R\-00;\R\-00", "R-07"),
        (1234567, "00000-0000", "00123-4567"),
        (310, r"0\.00", "3.10"),
        (12345, "[Blue]#,##0_)", "12,345"),
        (81310000123, "General", "81310000123"),
        ("12a", '"R"@', "R12a"),
        (datetime.date(2027, 10, 3), r"d\.m", "3.10"),
    ],
)
def test_an_identifier_is_taken_as_the_cell_shows_it(stored, form, shown):
    rows = [
        ["Part number", stored],
        ["Revision", stored],
        ["Test", "Requirement ID", "Drawing"],
        ["Soak", stored, stored],
    ]
    draft = imported(rows, formats=dict.fromkeys(("B1", "B2", "B4", "C4"), form))[1]
    soak = draft["tests"]["soak"]
    assert (draft["part"]["number"], draft["revision"], soak["requirement"]) == (shown, shown, shown)
    assert soak["notes"] == [f"Drawing: {shown}"]


def test_a_quantity_keeps_the_digits_that_its_format_hides():
    rows = [["Test", "Duration", "Samples", "Pressure"], ["Soak", 1.25, 6, 0.125]]
    soak = imported(rows, formats={"B2": '0.0" h"', "C2": "000", "D2": '0.0" bar"'})[1]["tests"]["soak"]
    assert (soak["test_length"], soak["samples"], soak["conditions"]["pressure"]["value"]) == ("1.25 h", 6, "0.125 bar")


@pytest.mark.parametrize(
    ("footer", "merges"),
    [
        ([[], ["Agreed", _, "Maker"], [], ["Seen", _, "Buyer"]], "A6:B6 C6:D6 A8:B8 C8:D8"),
        ([["Agreed", "Maker", "Buyer", "Date"], [_, "Design lead", "Quality lead", "2027-01-20"]], ""),
        ([[], [_, "DV", "Design validation"], [_, "PV", "Process validation"]], ""),
        ([[_, "Legend"], [_, "A", "Prototype"], [_, "B", "Off tool"]], ""),
        ([[_, "P = passed"], [_, "F = failed"]], ""),
        ([[], [_, _, "Green is done"], [_, "Stamp"]], ""),
    ],
)
def test_rows_below_the_tests_are_notes(footer, merges):
    spec, draft = imported([HEAD, *TESTS, *footer], merges)
    assert spec.tests == ("salt_spray", "burst", "pulses")
    assert spec.other_rows == tuple(number for number, row in enumerate(footer, 5) if row)
    assert [cell for row in footer for cell in row if cell and cell not in " ".join(draft["notes"])] == []


def test_gaps_in_a_plan_without_numbers():
    rows = [["Soak", "Dry", "Wipe"], [], ["Key", "Turns"], ["Drop", "Whole", "Look"], [], ["DV", "Design validation"]]
    spec, _draft = imported([["Test", "Criteria", "Method"], *rows])
    assert (spec.tests, spec.other_rows) == (("soak", "key", "drop"), (7,))


def test_boxes_to_sign_at_the_foot_of_a_page():
    spec, _draft = imported([HEAD, TESTS[0], ["Agreed", _, "Maker"], *TESTS[1:]], "A3:B3 C3:D3")
    assert (len(spec.tests), spec.other_rows) == (3, (3,))


@pytest.mark.parametrize(
    "late",
    [[[], [_, "Drop", "No crack", "TBD"]], [[], [4, "Drop"]], [[_, "Drop"]], [["Approved by"], [4, "Drop", _, 3]]],
)
def test_a_late_test_is_still_a_test(late):
    assert imported([HEAD, *TESTS, *late])[0].tests[3:] == ("drop",)


@pytest.mark.parametrize("units", [["-", "-", "[h]", "[pcs]"], [_, "Units", "h", "ea"], [_, _, "h", _, "dd/mm/yy"]])
def test_a_row_of_units_belongs_to_the_header(units):
    tests = imported([["No.", "Test", "Duration", "Qty", "Start"], units, [1, "Soak", 48, 3]])[1]["tests"]
    assert [(name, test["test_length"], test["samples"]) for name, test in tests.items()] == [("soak", "48 h", 3)]


@pytest.mark.parametrize(
    ("heading", "role"),
    [
        ("Success Criteria", "criteria"),
        ("Criteria for success", "criteria"),
        ("Customer's sign-off criterion", "criteria"),
        ("Expected result", "criteria"),
        ("Pass/fail criteria", "criteria"),
        ("Reject criteria", "failure_criteria"),
        ("Methodology", "method"),
        ("Proposed method of verification", "method"),
        ("세부 시험 방법", "method"),
        ("Date of test", None),
        ("Actual method", None),
    ],
)
def test_a_column_of_text_goes_by_its_noun(heading, role):
    spec, _draft = imported([["Test", "Samples", heading], ["Soak", 3, "Some words"]])
    assert {heading: role for role, heading in spec.columns}.get(heading) == role


@pytest.mark.parametrize(
    ("headings", "cells", "name"),
    [
        (["Failure mode", "Recommended validation test"], ["Crack", "Drop"], "drop"),
        (["Item", "Test"], ["Door latch", "Drop"], "drop"),
        (["Link", "Parameter"], ["FM-001", "Flatness"], "flatness"),
        (["Verification ID", "Remarks"], ["V-7", "Soon"], "test_v_7"),
        (["Stage", "Remarks"], ["DV", "Soon"], "test_2"),
    ],
)
def test_a_plan_without_a_title(headings, cells, name):
    assert imported([[*headings, "Method", "Criteria"], [*cells, "Look at it", "No crack"]])[0].tests == (name,)


def test_only_a_column_that_cannot_be_placed_is_asked_for():
    asked = []

    def ask(heading, cells, guess):
        asked.append((heading, cells, guess))
        return {"Prüfung": "title", "Anzahl": "samples"}.get(heading)

    rows = [["Lfd.", "Gruppe", "Prüfung", "Anzahl", "Status", "Leer"], [1, "Umwelt", "Salznebel", 3, "Open"]]
    test = imported(rows, ask=ask)[1]["tests"]["salznebel"]
    assert asked == [("Gruppe", ["Umwelt"], "title"), ("Prüfung", ["Salznebel"], None), ("Anzahl", ["3"], None)]
    assert (test["samples"], test["notes"]) == (3, ["Lfd.: 1", "Gruppe: Umwelt", "Status: Open"])


def test_a_terminal_is_asked_and_a_pipe_is_not(run):
    pty = pytest.importorskip("pty")
    with Path("plan.csv").open("w", newline="") as file:
        csv.writer(file).writerows([["Test", "Criteria", "Anzahl"], ["Soak", "Dry", 3]])
    assert json.loads(run("import", "plan.csv", "-o", "a", "--format", "json").out)["unused_columns"] == ["Anzahl"]
    user, terminal = pty.openpty()
    os.write(user, b"?\nsamples\n")
    command = [sys.executable, "-m", "bogey", "import", "plan.csv"]
    subprocess.run(command, stdin=terminal, stdout=terminal, stderr=terminal, check=True, timeout=60)
    shown = os.read(user, 10_000).decode()
    os.close(user)
    os.close(terminal)
    assert "The column Anzahl holds: 3" in shown and "Type one of: note, id, title" in shown
    assert yaml.safe_load(Path("plan.yaml").read_text("utf-8"))["tests"]["soak"]["samples"] == 3


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_dvpr_of_an_earlier_release(language):
    (spec,) = bogey.import_plan(ROOT / "tests" / "released" / "dvpr-1" / f"{language}.xlsx").specs
    draft = yaml.safe_load(spec.path.read_text("utf-8"))
    assert (spec.id, [test["samples"] for test in draft["tests"].values()]) == ("WLA-001", [8, 4, 3, 4])


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_record_below_our_own_plan_is_no_test(language):
    (plan,) = bogey.plan(SPECS / "window-actuator").specs.values()
    say, decision = (
        Language(language),
        Accepted(key=("d", "m"), what="A remark", by="Design lead", date="2027-03-01", reason="Harmless"),
    )
    failed = Reported(verdict="fail", file="first.xlsx", tested=8, failed=1, accepted=[decision])
    results = {key: Reported(verdict="pass", earlier=[failed]) for key in plan.runs}
    listing = replace(listing_of(plan, say), results=results, missing=["A requirement has no test"])
    Path("DVPR.xlsx").write_bytes(dvpr_workbook([listing], say, load_style(Project(Path.cwd()), Path.cwd())))
    (spec,) = bogey.import_plan("DVPR.xlsx").specs
    text = spec.path.read_text("utf-8")
    assert len(spec.tests) == 4 and all(words in text for words in ("first.xlsx", "Harmless", "has no test"))


@pytest.mark.parametrize(
    ("heading", "marks"), [("n", [1, 2, 4, 5]), ("Test item", "ABCD"), ("Test", ["I", "II", "III", "IV"])]
)
def test_rows_that_are_lettered_or_skip_a_number(heading, marks):
    names = ["Salt spray", "Burst", "Pulses", "Drop"]
    rows = [[mark, name, "No leak"] for mark, name in zip(marks, names, strict=True)]
    tests = imported([[heading, "Description", "Criteria"], *rows])[1]["tests"].values()
    assert [test["title"] for test in tests] == names
    assert all(test["samples"].startswith("TODO") for test in tests)


def test_codes_under_requirement_beside_the_criteria_are_identifiers():
    rows = [["Test", "Requirement", "Criteria"], ["Burst", 3.1, "No leak"], ["Drop", 4.25, "No crack"]]
    tests = imported(rows, formats={"B2": "0.00"})[1]["tests"].values()
    assert [(test["requirement"], len(test["failure_criteria"])) for test in tests] == [("3.10", 1), ("4.25", 1)]


def test_a_first_column_under_one_letter_that_counts_on_once_is_no_number_of_samples():
    rows = [["N", "Test"], [14, "Burst"], [15, "Drop"], [20, "Soak"], [31, "Pulses"]]
    assert imported(rows)[0].columns[0] == ("id", "N")
