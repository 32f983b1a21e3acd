"""`bogey import`, on synthetic forms laid out as suppliers lay theirs out."""

import csv
import datetime
import io
import json
import re
import shutil
import textwrap
from pathlib import Path

import openpyxl
import pytest
import yaml
from openpyxl.comments import Comment
from openpyxl.styles import Font

import bogey
from kit import ROOT, SPECS, STATIC, refused, snapshot, spec, text_of, write

_ = None
SUPPLIER = [
    ["Design Verification Plan and Report"],
    ["Part name:", "Door latch", _, "Part No.", "0081-A", _, "DVP&R No.", "DV-204"],
    ["Supplier", "Latch works", _, "Program: X1", _, _, "Revision", "C"],
    ["Originator", "Test engineering", _, "Date", datetime.date(2027, 1, 15), _, "Model year", 2028],
    [],
    ["Test plan", _, _, _, _, _, _, _, _, _, "Test report"],
    ["Item No.", "Test description", "Procedure or standard", "Acceptance criteria", "Target requirements",
     "Duration", "Samples", _, "Timing", _, "Samples tested", _, "Actual results"],
    [_, _, _, _, _, _, "Qty", "Type", "Start", "Compl.", "Qty", "Type"],
    ["Environmental"],
    [1, "Salt spray", "ISO 9227", "No red rust", "All must pass", "480 h", 3, "B", datetime.date(2027, 2, 1),
     "2027.03.05", 4, "C", "Passed"],
    [2, "Heat", _, "Opens with 50 N\nor less", "R97 C50", "1,000 hrs", "23 pcs", "B", "01/02/2027"],
    ["Mechanical"],
    [3, "Slam", "ES-12 §4", "No crack", "10 years", "100k cycles", "3 per side"],
    ["Total", _, _, _, _, _, 26],
    ["Approved by:", "Chief engineer", _, "Date:", "2027-01-20"],
]  # fmt: skip
MERGES = "A1:M1 A6:J6 K6:M6 A7:A8 B7:B8 C7:C8 D7:D8 E7:E8 F7:F8 G7:H7 I7:J7 K7:L7 M7:M8 A9:M9 A12:M12"
KOREAN = [
    ["신뢰성 시험 계획서"],
    ["차종", "품명", "품번", "협력사", "작성일"],
    ["X1", "도어 래치", "81310-A", "래치 공업", "2027년 1월 15일"],
    ["순번", "구분", "시험 항목\n(Test item)", "시험 조건", _, "판정 기준", "시료수(EA)", "시험 결과"],
    [_, _, _, "온도", "시간"],
    [1, "환경", "고온 방치", "85 ℃", "96시간", "변형 없을 것", 5, "합격"],
    [2, _, "저온 방치", "-40 ℃", "10만 회", _, "5개"],
]
KOREAN_MERGES = "A4:A5 B4:B5 C4:C5 D4:E4 F4:F5 G4:G5 H4:H5 B6:B7 F6:F7"


def workbook(rows, merges="", book=None, title="Plan"):
    sheet = book.create_sheet() if book else openpyxl.Workbook().active
    sheet.title = title
    for row in rows:
        sheet.append(row)
    for area in merges.split():
        sheet.merge_cells(area)
    return sheet.parent


def as_csv(rows, delimiter=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return write("plan.csv", stream.getvalue())


def drafts(source, **options):
    if not isinstance(source, Path):
        source.save("plan.xlsx")
        source = "plan.xlsx"
    imported = bogey.import_plan(source, "drafts", table=bogey.ReadOptions(**options))
    return [yaml.safe_load(draft.path.read_text("utf-8")) for draft in imported.specs]


def one_test(*rows, delimiter=","):
    (draft,) = drafts(as_csv(rows, delimiter))
    (test,) = draft["tests"].values()
    return test


def choose_kind(path, kind):
    return write(path, re.sub("type: TODO.*", f"type: {kind}", Path(path).read_text("utf-8")))


@pytest.mark.parametrize("make", [lambda: workbook(SUPPLIER, MERGES), lambda: as_csv(SUPPLIER)], ids=["xlsx", "csv"])
def test_a_suppliers_form(make):
    (draft,) = drafts(make())
    salt, heat, slam = draft.pop("tests").values()
    assert draft == {
        "format": 1,
        "id": "DV-204",
        "revision": "C",
        "title": "Door latch",
        "language": "en",
        "project": "X1",
        "originator": "Test engineering",
        "date": datetime.date(2027, 1, 15),
        "part": {"name": "Door latch", "number": "0081-A", "supplier": "Latch works"},
        "notes": [
            "Design Verification Plan and Report",
            "Model year: 2028",
            "Total · 26",
            "Approved by: · Chief engineer · Date: · 2027-01-20",
        ],
    }
    assert salt.pop("type").startswith("TODO")
    assert salt == {
        "title": "Salt spray",
        "standard": "ISO 9227",
        "samples": 3,
        "test_length": "480 h",
        "failure_criteria": ["The acceptance criterion “No red rust” is not met."],
        "sample_level": "B",
        "planned": {"start": datetime.date(2027, 2, 1), "end": datetime.date(2027, 3, 5)},
        "notes": [
            "Section: Environmental",
            "Item No.: 1",
            "Target requirements: All must pass",
            "Timing / Compl.: 2027.03.05",
            "Test report / Samples tested / Qty: 4",
            "Test report / Samples tested / Type: C",
            "Test report / Actual results: Passed",
        ],
    }
    assert (heat["target"], heat["test_length"], heat["samples"]) == ("R97/C50", "1,000 h", 23)
    assert "planned" not in heat and "Timing / Start: 01/02/2027" in heat["notes"]
    assert [slam[key][:4] for key in ("target", "test_length", "samples")] == ["TODO"] * 3
    assert {"Section: Mechanical", "Duration: 100k cycles", "Samples / Qty: 3 per side"} < set(slam["notes"])


def test_a_korean_form():
    (draft,) = drafts(workbook(KOREAN, KOREAN_MERGES))
    assert (draft["language"], draft["title"], draft["project"]) == ("ko", "신뢰성 시험 계획서", "X1")
    assert draft["part"] == {"name": "도어 래치", "number": "81310-A", "supplier": "래치 공업"}
    hot, cold = draft["tests"]["고온_방치"], draft["tests"]["저온_방치"]
    assert (hot["test_length"], hot["samples"], cold["samples"], cold["test_length"][:4]) == ("96 h", 5, 5, "TODO")
    assert [condition["value"] for condition in cold["conditions"].values()] == ["-40 ℃"]
    assert (
        cold["failure_criteria"] == ["합격 기준 “변형 없을 것”을(를) 만족하지 못한다."]
        and "구분: 환경" in cold["notes"]
    )


@pytest.mark.parametrize(("rows", "merges"), [(SUPPLIER, MERGES), (KOREAN, KOREAN_MERGES)], ids=["en", "ko"])
def test_every_cell_is_in_the_draft(rows, merges):
    drafts(workbook(rows, merges))
    text = " ".join(next(Path("drafts").glob("*.yaml")).read_text("utf-8").split())
    words = [word for row in rows for cell in row if cell for word in str(cell).replace(":", "").split()]
    assert [word for word in words if word not in text] == []


def test_check_fails_at_each_line_to_fill_in_and_nowhere_else():
    drafts(workbook(SUPPLIER, MERGES))
    lines = Path("drafts/DV-204.yaml").read_text("utf-8").splitlines()
    blanks = {number: line for number, line in enumerate(lines, 1) if ": TODO " in line}
    faults = bogey.check("drafts").diagnostics
    assert len(blanks) == 6 and sorted(fault.place.line for fault in faults) == list(blanks)
    for fault in faults:
        assert fault.message.endswith("is still to fill in") and blanks[fault.place.line].endswith(fault.hint)
    choose_kind("drafts/DV-204.yaml", "exposure")
    unfinished = [fault.message.split()[0] for fault in bogey.check("drafts").diagnostics if "fill in" in fault.message]
    assert unfinished == ["target", "samples", "test_length"]


def test_text_may_still_say_to_do():
    assert bogey.check(spec(STATIC, title="TODO", responsible="TODO ask the lab")).ok


@pytest.mark.parametrize(
    "text",
    ["${test_length} $${x}", "a #1: b", "=SUM(A1:A2)", "one\n  two: 2\n# three", "- [x", "null", "*a &b !c", "010",
     "Ｎｏ： ｛가｝", 'it\'s 5" \\n', "{{ 7*7 }} <b>", "en: x", "TODO later"],
)  # fmt: skip
def test_text_stays_text_all_the_way_to_the_procedure(text):
    headings = ["Test", "Samples", "Test length", "Standard", "Conditions", "Method", "Criteria", "Remarks"]
    drafts(workbook([["Project:", text], headings, [text, 3, "48 h", *[text] * 5], ["Soak", 3, "2 h"]]))
    bogey.build(choose_kind("drafts/plan.yaml", "exposure"), formats="html")
    (plan,) = bogey.plan("drafts").specs.values()
    test, _soak = plan.spec.tests.values()
    kept = [plan.spec.project, test.title, test.standard, test.steps[0], test.conditions["conditions"].value]
    assert [words.text() for words in kept] == [text.replace("${", "$${")] * 5
    assert " ".join(f"Remarks: {text}".split()) in text_of(next(Path("build").glob("*/*.html")))


@pytest.mark.parametrize(
    ("heading", "cell", "key", "value"),
    [
        ("Duration (h)", "480", "test_length", "480 h"),
        ("Cycles", "200,000", "test_length", "200,000 cycles"),
        ("Exposure time", "21 days", "test_length", "21 days"),
        ("Duration", "480", "test_length", None),
        ("Duration", "21 days", "test_length", None),
        ("Duration", "1.000 h", "test_length", None),
        ("Duration", "8 h per axis", "test_length", None),
        ("Duration", "96-120 h", "test_length", None),
        ("Duration", "10⁶ cycles", "test_length", None),
        ("Duration", "5 m", "test_length", None),
        ("Cycles", "30 min", "test_length", None),
        ("Sample size", "n=6", "samples", 6),
        ("Sample size", "3 lots x 77", "samples", {"lots": 3, "per_lot": 77}),
        ("Sample size", "6.0", "samples", 6),
        ("Sample size", "30 (3 lots of 10)", "samples", {"lots": 3, "per_lot": 10}),
        ("Sample size", "31 (3 lots of 10)", "samples", None),
        ("Sample size", "6\nper axis", "samples", None),
        ("Duration", "1,200.5 h", "test_length", "1,200.5 h"),
        ("Sample size", "3x77", "samples", None),
        ("Sample size", "≥6", "samples", None),
        ("Sample size", "TBD", "samples", None),
        ("Sample size", "", "samples", None),
        ("Samples (per lot)", "6", "samples", None),
        ("로트당 (Qty)", "6", "samples", None),
        ("Samples tested", "6", "samples", None),
        ("Target", "R95%/C90%", "target", "R95/C90"),
        ("Target", "95%", "target", None),
        ("Target", "R97/C50 or R90/C90", "target", None),
        ("Reliability", "0.97", "target", "R97"),
        ("Confidence", "50 %", "confidence", "50%"),
        ("Test type", "Inspection", "type", "inspection"),
        ("Test type", "Durability", "type", None),
    ],
)
def test_a_value_is_taken_only_where_it_has_one_reading(heading, cell, key, value):
    test = one_test(["No.", "Test", "Stage", heading], [1, "Soak", "DV", cell])
    assert test[key] == value if value else test[key].startswith("TODO")
    assert not cell or str(test[key]) == cell or f"{heading}: {cell}" in test["notes"]


@pytest.mark.parametrize(
    ("headings", "cells", "key"),
    [
        (["Hours", "Cycles"], [100, 500], "test_length"),
        (["Samples", "Lots"], [10, 3], "samples"),
        (["Stage", "Duration"], ["DV", "1,500 h"], "test_length"),
    ],
)
def test_cells_that_leave_two_readings(headings, cells, key):
    assert one_test(["No.", "Test", *headings], [1, "Soak", *cells], delimiter=";")[key].startswith("TODO")


def test_what_a_workbook_shows_besides_its_values():
    book = workbook([["Test", "Duration", "Samples"], ["Soak", 480, 6], ["Old", "2 h", 3]])
    sheet = book.active
    sheet["B2"].number_format, sheet["C2"].font = '#,##0" h"', Font(strike=True)
    sheet["A2"].comment = Comment("Ask the lab", "")
    sheet.row_dimensions[3].hidden = True
    soak, old = drafts(book)[0]["tests"].values()
    assert (soak["test_length"], soak["samples"][:4]) == ("480 h", "TODO")
    assert soak["notes"] == ["Test: Ask the lab (comment)", "Samples: 6 (struck out)"]
    assert old["notes"] == ["This row is hidden in the imported table."]


def test_several_sheets_under_one_cover():
    book = workbook([["Part name", "Latch"], ["Keep dry"]], title="Cover")
    for title in ("DV", "PV", "Old"):
        workbook([["Test", "Qty"], ["Soak", 3], ["Test", "Qty"], ["Soak", 4]], book=book, title=title)
    book["Old"].sheet_state = "hidden"
    first, second = drafts(book)
    assert (first["id"], second["id"], second["part"]) == ("plan DV", "plan PV", {"name": "Latch"})
    assert {name: test["samples"] for name, test in second["tests"].items()} == {"soak": 3, "soak_2": 4}
    assert [doubt.code for doubt in bogey.import_plan("plan.xlsx", "again").diagnostics] == ["not-imported"]
    assert [draft["id"] for draft in drafts(book, sheet="Old")] == ["plan"]


def test_a_second_table_with_the_results():
    plan = [["No.", "Test", "Criteria", "Qty"], [1, "Soak", "Dry", 3]]
    test = one_test(*plan, ["No.", "Report no.", "Samples tested", "Result"], [1, "R-7", 2, "Pass"])
    assert (test["samples"], test["notes"]) == (3, ["No.: 1", "Report no.: R-7", "Samples tested: 2", "Result: Pass"])


def test_a_row_of_units_and_a_table_of_signatures():
    signatures = [["Approvals"], ["Engineering", "Chief engineer", "2027-01-20"]]
    test = one_test(["Test", "Duration", "Qty"], [_, "[h]", "pcs"], ["Soak", 48, 3], *signatures)
    assert (test["test_length"], test["samples"]) == ("48 h", 3)


def test_a_long_plan_is_split_at_the_limit_of_a_spec():
    written = drafts(as_csv([["Test", "Qty"], *([f"Soak {number}", 3] for number in range(101))]))
    assert [(draft["id"], len(draft["tests"])) for draft in written] == [("plan", 100), ("plan-2", 1)]


@pytest.mark.parametrize("language", ["en", "ko"])
def test_our_own_dvpr_as_forms_and_as_a_list(language):
    folder = SPECS / "window-actuator"
    bogey.build(folder, formats="xlsx", language=language)
    (plan,) = bogey.plan(folder).specs.values()
    for sheet in (None, "DVP&R"):
        shutil.rmtree("drafts", ignore_errors=True)
        (draft,) = drafts(next(Path("build").glob("DVPR*.xlsx")), sheet=sheet)
        assert (draft["id"], draft["language"]) == (plan.id, language)
        assert [test["samples"] for test in draft["tests"].values()] == [run.samples for run in plan.runs.values()]
        assert {fault.code for fault in bogey.check("drafts").diagnostics} == {"missing-key"}


def test_no_file_is_overwritten():
    write("drafts/spec.schema.json", "mine")
    drafts(as_csv(SUPPLIER))
    before = snapshot("drafts")
    assert refused(bogey.import_plan, "plan.csv", "drafts")[0].code == "cannot-write"
    assert snapshot("drafts") == before and before["spec.schema.json"] == b"mine"


@pytest.mark.parametrize(("number", "name"), [("../DV/7", "DV-7"), ("bogey", "bogey-2"), ("CON", "plan")])
def test_a_document_number_that_cannot_name_a_spec(number, name):
    (draft,) = drafts(as_csv([["Document no.", number], ["Test", "Qty"], ["Soak", 3]]))
    assert draft["id"] == name and Path("drafts", f"{name}.yaml").exists()


def test_the_command_names_each_heading(run):
    as_csv([["Prüfung", "Anzahl", "Rig"], ["Salznebel", 3, "K2"]])
    assert "missing-column" in run("import", "plan.csv").err
    assert run("import", "plan.csv", "--column", "colour=Rig").code == 2
    assert (
        "did you mean Anzahl" in run("import", "plan.csv", "--column", "title=Prüfung", "--column", "samples=Anzal").err
    )
    options = ("--column", "title=Prüfung", "--column", "samples=2")
    printed = " ".join(run("import", "plan.csv", *options).out.split())
    assert "Prüfung title Anzahl samples Rig a note wrote plan.yaml: 1 test, 1 value to fill in" in printed
    found = json.loads(run("import", "plan.csv", "-o", "b", "--format", "json", *options).out)
    assert (found["columns"], found["unused_columns"]) == ({"title": "Prüfung", "samples": "Anzahl"}, ["Rig"])


def test_an_empty_form():
    assert refused(bogey.import_plan, as_csv([["Test", "Qty"]]))[0].code == "no-data"


def test_the_manuals_example(run):
    page = (ROOT / "docs" / "starting.md").read_text("utf-8")
    blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```", page, re.MULTILINE | re.DOTALL))
    write("dvpr.csv", blocks["csv"])
    command, _newline, printed = blocks["console"].partition("\n")
    assert run(*command.split()[2:]).out == printed
    assert textwrap.indent(blocks["yaml"], "  ") in Path("drafts/DV-204.yaml").read_text("utf-8")
