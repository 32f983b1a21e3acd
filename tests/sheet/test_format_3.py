"""Test sheet format 3: what it asks once, what a lab may do to it, and how it prints."""

import io
import json
import re
import subprocess
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image
from openpyxl.styles import Font
from PIL import Image as Picture

import bogey
from kit import ROOT, SPECS, TORQUE, Lab, built_sheet, cell_values, need, refused, sheet_verdict, spec, text_of, write
from synthetic_lab import run_whole_plan

RUN = {"type": "exposure", "samples": 2, "test_length": 1000}
MEASURED = RUN | {"measurements": {"gap": {"max": "2 mm"}}}
DAY = datetime(2027, 3, 1)


def complete(test=MEASURED, **changes):
    lab = Lab(built_sheet(spec(test, **changes))).sign(DAY)
    lab.for_all("t", reached="1,000", start=datetime(2027, 1, 1), end=DAY, station="Rig 2")
    for number in (1, 2):
        lab.sample("t", number, serial=f"SN{number}")
        if "measurements" in test:
            lab.inspect("t", number, 1, f"1.{number}")
    return lab


def judged(lab):
    return bogey.evaluate("spec.yaml", lab.save()).tests["t"]


def reserved(lab):
    return [found.code for found in judged(lab).reservations]


def error_of(lab):
    (error,) = refused(bogey.evaluate, "spec.yaml", lab.save())
    return error.code, error.place.cell


def address(cell):
    return f"{cell.parent.title}!{cell.coordinate}"


def test_the_door_module_takes_14_tabs_and_750_entries():
    (plan,) = bogey.plan(SPECS / "door-module").specs.values()
    sheet = built_sheet(plan.path, audience="supplier")
    lab = run_whole_plan(plan, sheet)
    cells = [cell for page in lab.workbook for row in page.iter_rows() for cell in row]
    entries = [cell for cell in cells if not cell.protection.locked and cell.value is not None]
    assert len(lab.workbook.sheetnames) <= 14
    assert 314 < len(entries) <= 750
    evaluation = bogey.evaluate(plan.path, lab.save())
    assert (evaluation.verdict, evaluation.reservations) == ("pass", ())


def test_what_is_entered_for_all_samples_stands_unless_a_sample_has_its_own():
    found = judged(complete().sample("t", 2, "1200", station="Rig 3", start=datetime(2027, 1, 5)))
    entries = [(entry.serial, entry.reached, entry.station, entry.started.day) for entry in found.entries]
    assert entries == [("SN1", 1000, "Rig 2", 1), ("SN2", 1200, "Rig 3", 5)]
    assert (found.verdict, found.reservations) == ("pass", ())


def test_nothing_is_filled_in_as_passed():
    lab = Lab(built_sheet(spec(RUN))).for_all("t", reached="1000").sample("t", 1)
    assert (judged(lab).verdict, judged(lab).finished) == ("incomplete", 1)


@pytest.mark.parametrize("status", ["Failed", "Suspended", "Rig fault", "removed"])
def test_a_sample_that_did_not_survive_needs_its_own_length(status):
    lab = complete().for_all("t", reached="1100").sample("t", 2, None, status)
    assert error_of(lab) == ("bad-entry", address(lab.sample_cells("t", 2)["reached"]))


def test_an_event_ends_a_run_and_a_load_must_be_held():
    lab = Lab(built_sheet(spec(RUN, test_length="6 h", until="The case has cooled."))).sample("t", 1, "6")
    verdicts = [judged(lab.sample("t", 2, "2:30", status)).verdict for status in ("Survived", "Event came")]
    assert verdicts == ["incomplete", "pass"]
    lab = Lab(built_sheet(spec({"type": "static", "samples": 1, "load": "9 bar", "hold": "2 min"}))).sample("t", 1, "9")
    assert [judged(lab.for_all("t", hold=time)).verdict for time in ("2", "119 s")] == ["pass", "incomplete"]


def test_any_of_the_parts_may_go_through_a_step_for_some():
    steps = {"tests": [{"test": "t", "samples": 2}, "u"]}
    lab = Lab(built_sheet(spec(None, top={"tests": {"t": RUN, "u": RUN | {"samples": 5}}, "sequences": {"s": steps}})))
    found = judged(lab.sample("t", 2, 1000).sample("t", 5, 1000))
    assert (found.verdict, "uncounted-failure" in reserved(lab)) == ("pass", False)


def test_a_rig_fault_stands_for_ok_or_ng_where_there_is_no_status():
    lab = Lab(built_sheet(spec({"type": "inspection", "samples": 1, "spares": 1, "failure_criteria": ["It leaks."]})))
    found = judged(lab.inspect("t", 1, 1, check="Rig fault").inspect("t", 2, 1))
    assert (found.verdict, [entry.spoilt for entry in found.entries]) == ("pass", [True, False])


@pytest.mark.parametrize(
    ("value", "tolerance", "inside", "outside"),
    [
        ("85 °C", "2 K", ("83", "87,0"), ("82.9", "85")),
        ("-14 V", "2%", ("-14.28", "−13.72 V"), ("-14", "-13.7")),
        ("93 %RH", "3 %", ("90", "96%"), ("90", "96.1")),
        ("125 °C", "+3/-0 °C", ("125", "128"), ("124.9", "126")),
        ("2 bar", "100 mbar", ("190 kPa", "2.1"), ("2.2", "2")),
        ("85 °C", "2 K", ("85", "85"), ("about 85", "85")),
    ],
)
def test_an_actual_value_outside_its_tolerance_is_a_reservation(value, tolerance, inside, outside):
    lab = complete(RUN, conditions={"air": {"value": value, "tolerance": tolerance}, "water": "none"})
    assert reserved(lab.actual("t", inside)) == []
    assert reserved(lab.actual("t", outside)) == ["deviation"]


def test_each_stress_and_phase_with_a_tolerance_asks_for_its_actual_values():
    phases = [{"name": "low", "share": "50%", "stresses": {"x": "1500 Nm"}}, {"name": "high", "share": "50%"}]
    stress = TORQUE | {"label": "Torque", "tolerance": "2%"}
    path = spec(RUN, test_length=None, life={"cycles": 9000}, acceleration={"x": stress}, phases=phases)
    lab = Lab(built_sheet(path, audience="supplier")).sample("t", 1, 10, "Suspended")
    held = [(level["label"], level["band"]) for level in lab.stamp["form"]["held"]["t"]]
    assert held == [("Torque", [1960, 2040]), ("Low: Torque", [1470, 1530])]
    assert reserved(lab.actual("t", ("1990", "2010"), ("1500", None))).count("no-actual-values") == 1


def test_the_part_that_was_tested_must_be_the_specs():
    lab = complete(top={"part": {"number": "P-1", "revision": "B"}})
    assert reserved(lab) == ["no-part", "no-part"]
    lab.field("part_number").value, lab.field("part_revision").value = "p-1", "A"
    (found,) = judged(lab).reservations
    assert found.place.cell == address(lab.field("part_revision"))
    lab.field("part_revision").value = "B"
    assert reserved(lab) == []


@pytest.mark.parametrize("change", [{"stage": "PV"}, {"sample_level": "Off-tool"}])
def test_a_sheet_is_stale_for_another_stage_or_level_of_sample(change):
    told = RUN | {"stage": "DV", "sample_level": "B-sample"}
    lab = complete(told)
    assert bogey.plan(spec(told, **change)).specs["S"].fingerprint == lab.stamp["fingerprint"]
    assert error_of(lab)[0] == "stale-sheet"


def test_a_sheet_without_a_stage_does_not_pass_for_one():
    lab = complete(RUN)
    spec(RUN, stage="PV")
    assert error_of(lab)[0] == "stale-sheet"


def test_a_unit_counts_as_the_lab_spells_it_and_as_its_cell_shows_it():
    lab = complete(test_length="96 h").for_all("t", reached="96 Std.").sample("t", 1, status="완료")
    assert judged(lab.inspect("t", 1, 1, (0.3, '0.0 "mm"'))).verdict == "pass"
    lab.inspect("t", 1, 1, (0.3, '0.0 "cm"'))
    assert error_of(lab) == ("bad-entry", address(lab.inspection_cells("t", 1, 1)["measure:gap"]))


def test_text_comes_back_as_it_went_in():
    long = " ".join(f"w{number}" for number in range(7000))
    lab = complete(conditions={"air": "dry_x000D_ _x005F_x0041_ <r>"}, failure_criteria=[long], top={"title": long})
    texts = [value for value in cell_values(built_sheet()) if isinstance(value, str)]
    assert long in " ".join(" ".join(texts).split())
    assert texts[len(lab.workbook["Summary"][1]) - 6].endswith("… (cut here: see the procedure)")
    assert bogey.evaluate("spec.yaml", built_sheet()).verdict == "incomplete"
    assert (judged(lab).verdict, reserved(lab)) == ("pass", [])


def test_rows_columns_and_tabs_may_be_added_and_renamed():
    lab = complete(RUN)
    page, row = lab.workbook["1 T"], lab.sample_cells("t", 2)["status"].row
    for area in list(page.merged_cells.ranges):
        page.unmerge_cells(str(area))
    page.insert_rows(row)
    for column, value in ((1, 7), (3, "Failed"), (4, "500")):
        page.cell(row, column, value)
    page.insert_cols(3)
    page.insert_rows(1)
    page.title = "Ours"
    found = judged(lab)
    assert [(entry.sample, entry.reached) for entry in found.entries] == [("1", 1000), ("7", 500), ("2", 1000)]
    assert (found.verdict, found.reservations) == ("fail", ())


def _picture():
    stream = io.BytesIO()
    Picture.new("RGB", (4, 4)).save(stream, "png")
    return Image(stream)


def _set(cell, **attributes):
    for name, value in attributes.items():
        setattr(cell, name, value)


def test_what_the_lab_writes_anywhere_is_a_reservation():
    blank = (
        complete(conditions={"air": {"value": "20 °C", "tolerance": "2 K"}}).actual("t", ("19", "21")).save("ok.xlsx")
    )
    assert reserved(Lab(blank)) == []
    for change, code in [
        (lambda lab: lab.workbook["1 T"].cell(90, 1, "No. 2 cracked"), "deviation"),
        (lambda lab: lab.workbook["1 T"].cell(9, 90, "No. 2 cracked"), "deviation"),
        (lambda lab: lab.workbook["Summary"].cell(60, 2, "FAIL"), "deviation"),
        (lambda lab: _set(lab.workbook["1 T"], title="1 T FAILED"), "deviation"),
        (lambda lab: [lab.workbook["1 T"].cell(row, 90, 0.9) for row in (12, 13)], "unused-column"),
        (lambda lab: lab.sample("t", 1, result="replaced"), "deviation"),
        (lambda lab: lab.inspect("t", 1, 1, result="Out of limits"), "deviation"),
        (lambda lab: lab.enter(lab.rows("signatures")[2], {"signature": "No. 2 cracked"}), "deviation"),
        (lambda lab: lab.enter(lab.rows("photographs")[0], {"file": "No. 2 cracked"}), "deviation"),
        (lambda lab: lab.sample("t", 1, status="Survived, scuffed"), "uncounted-failure"),
        (lambda lab: lab.sample("t", 1, failure_mode="weeps"), "uncounted-failure"),
        (lambda lab: lab.inspect("t", 1, 1, echo="SN9"), "other-part"),
        (lambda lab: lab.enter(lab.rows("held", "t")[0], {"remarks": "door was open"}), "deviation"),
        (lambda lab: lab.enter(lab.rows("photographs")[0], {"remarks": "shows the crack"}), "deviation"),
        (lambda lab: _set(lab.field("verdict t"), value="FAIL"), "uncounted-failure"),
        (lambda lab: _set(lab.field("listed verdict t"), value="FAIL"), "uncounted-failure"),
        (lambda lab: _set(lab.field("contact"), comment=Comment("It leaked", "Lab")), "deviation"),
        (lambda lab: lab.log("Failure", "Cracked", test="1 T", sample="2"), "uncounted-failure"),
        (lambda lab: lab.workbook.copy_worksheet(lab.workbook["1 T"]), "unused-sheet"),
        (lambda lab: lab.workbook["Photographs"].add_image(_picture(), "A28"), "unused-sheet"),
        (lambda lab: lab.enter(lab.rows("equipment")[0], {"date": datetime(2027, 2, 1)}), "calibration-expired"),
        (lambda lab: lab.sign(datetime(2027, 2, 1)), "too-quick"),
    ]:
        lab = Lab(blank)
        change(lab)
        assert reserved(lab) == [code]


@pytest.mark.parametrize("address", ["K20", "L20", "J90", "AZ1"])
def test_text_in_a_hidden_cell_is_a_reservation(address):
    lab = complete()
    lab.workbook["1 T"][address] = "Riss"
    (found,) = judged(lab).reservations
    assert (found.code, found.place.cell, found.entered) == ("deviation", f"1 T!{address}", "Riss")


def test_a_pass_with_a_sample_that_is_still_running_is_a_reservation():
    found = judged(complete().sample("t", 2, status="Running"))
    assert (found.verdict, [each.code for each in found.reservations]) == ("pass", ["no-status"])


def test_one_decision_accepts_a_tab_name_hidden_text_an_overrun_and_a_running_sample():
    lab = complete(length_tolerance="1%").sample("t", 1, 1011).sample("t", 2, status="Running")
    lab.workbook["1 T"]["L20"] = "Riss"
    lab.workbook["1 T"].title = "1 T FAILED"
    assert sorted(reserved(lab)) == ["deviation", "deviation", "deviation", "no-status"]
    bogey.accept_results("spec.yaml", "returned.xlsx", reason="Asked the lab", by="Test")
    assert bogey.evaluate("spec.yaml", "returned.xlsx").open == ()


def test_a_table_of_inspections_may_come_beside_a_sheet():
    sheet = complete().save()
    tables = [write(f"{gap}.csv", f"sample,cycles,gap (µm)\n2,500,{gap}") for gap in (2000, 2001)]
    assert [bogey.evaluate("spec.yaml", sheet, measurements=table).verdict for table in tables] == ["pass", "fail"]


def test_a_bad_or_edited_cell_is_named():
    blank = complete().save("ok.xlsx")
    for find, change, code in [
        (lambda lab: lab.inspection_cells("t", 1, 1)["measure:gap"].offset(row=-2), {"value": "9"}, "edited-sheet"),
        (lambda lab: lab.field("verdict t").offset(column=-8), {"value": None}, "edited-sheet"),
        (lambda lab: lab.inspection_cells("t", 1, 1)["measure:gap"], {"value": "1,500"}, "bad-entry"),
        (lambda lab: lab.inspection_cells("t", 1, 1)["measure:gap"], {"value": "=1+1"}, "uncalculated"),
        (lambda lab: lab.inspection_cells("t", 1, 1)["sample"], {"value": 99}, "bad-entry"),
        (lambda lab: lab.sample_cells("t", 2)["status"], {"font": Font(strike=True)}, "bad-entry"),
        (lambda lab: lab.rows("all samples", "t")[0]["reached"], {"value": "plenty"}, "bad-entry"),
    ]:
        lab = Lab(blank)
        _set(cell := find(lab), **change)
        assert error_of(lab) == (code, address(cell))
    lab = Lab(blank)
    del lab.workbook["Incidents"]
    assert error_of(lab)[0] == "edited-sheet"


def test_a_printed_page_never_starts_inside_a_table():
    tests = {
        "a": MEASURED | {"samples": 90, "inspections": ["50%"]},
        "b": RUN | {"failure_criteria": ["It leaks. " * 900]},
    }
    lab = Lab(built_sheet(spec(None, top={"tests": tests})))
    breaks = [[each.id for each in page.row_breaks.brk] for page in lab.workbook]
    assert len(breaks[1]) >= 5
    for table in lab.stamp["form"]["tables"]:
        assert not set(breaks[table["page"]]) & set(range(table["first"] - 1, table["first"] + table["rows"] - 1))
    need("soffice")
    command = ["soffice", f"-env:UserInstallation={Path('profile').absolute().as_uri()}", "--headless"]
    subprocess.run([*command, "--convert-to", "pdf", lab.save()], check=True, capture_output=True)
    pages = subprocess.run(["pdftotext", "-layout", "returned.pdf", "-"], capture_output=True, text=True, check=True)
    with_rows = [page for page in pages.stdout.split("\f") if re.search(r"^ *\d+$", page, re.MULTILINE)]
    assert len(with_rows) >= 6
    assert all(re.search(r"No\. +Serial number", re.split(r"(?m)^ *\d+$", page)[0]) for page in with_rows)


def test_no_line_can_end_after_a_minus():
    measurements = {"leak": {"min": "-2 mA", "at": {"temperature": ["-40 °C"]}}}
    texts = [
        value for value in cell_values(built_sheet(spec(RUN, measurements=measurements))) if isinstance(value, str)
    ]
    assert {"Leak at −40\u00a0°C (mA)", "at least −2\u00a0mA"} <= set(texts)


TYPIST = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">
Sub Fill(source, target, entries)
  book = StarDesktop.loadComponentFromURL(source, "_blank", 0, Array())
  Dim typed(0) As New com.sun.star.beans.PropertyValue
  typed(0).Name = "StringName"
  For Each entry In entries
    book.CurrentController.select(book.Sheets.getByIndex(entry(0)).getCellRangeByName(entry(1)))
    typed(0).Value = entry(2)
    createUnoService("com.sun.star.frame.DispatchHelper").executeDispatch( _
      book.CurrentController.Frame, ".uno:EnterString", "", 0, typed())
  Next
  book.calculateAll()
  typed(0).Name = "FilterName"
  typed(0).Value = "Calc MS Excel 2007 XML"
  book.storeToURL(target, typed())
  book.close(True)
End Sub
Sub Main
{calls}
End Sub
</script:module>"""
GERMAN = """<oor:items xmlns:oor="http://openoffice.org/2001/registry"><item oor:path="/org.openoffice.Setup/L10N">
<prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>de-DE</value></prop></item></oor:items>"""


def typed_in_german(source, cases):
    """Type each case's (cell, text) pairs into a copy of the sheet, as a keyboard would."""
    need("soffice")
    command = ["soffice", f"-env:UserInstallation={Path('profile').absolute().as_uri()}", "--headless"]
    write("profile/user/registrymodifications.xcu", GERMAN)
    subprocess.run([*command, "--terminate_after_init"], check=True, capture_output=True)
    targets, calls = [Path(f"{index}.xlsx").absolute() for index in range(len(cases))], []
    for target, case in zip(targets, cases, strict=True):
        places = [(cell.parent.parent.index(cell.parent), cell.coordinate, text) for cell, text in case]
        entries = ", ".join(f"Array({json.dumps(place)[1:-1]})" for place in places)
        calls.append(f'Fill("{source.absolute().as_uri()}", "{target.as_uri()}", Array({entries}))')
    write("profile/user/basic/Standard/Module1.xba", TYPIST.replace("{calls}", "\n".join(calls)))
    subprocess.run([*command, "macro:///Standard.Module1.Main"], check=True, capture_output=True, timeout=200)
    return targets


def test_either_decimal_mark_is_right_or_flagged_in_a_german_spreadsheet():
    lab = complete(measurements={"gap": {"min": "1 mm", "max": "2 mm"}})
    gap, mark, start = (
        lab.inspection_cells("t", 1, 1)["measure:gap"],
        lab.field("decimal"),
        lab.sample_cells("t", 1)["start"],
    )
    length = lab.rows("all samples", "t")[0]["reached"]
    cases = {
        ("Point", "1.250", "1,000"): ("PASS", 1.25),
        ("Point", "1,25", "1000"): ("PASS", 1.25),
        ("Point", "2,5", "1000"): ("FAIL", 2.5),
        ("Point", "1,250", "1000"): ("Check entry", None),
        ("Comma", "1,250", "1.000"): ("PASS", 1.25),
        ("Comma", "1.250", "1000"): ("Check entry", None),
    }
    typed = [[*zip((mark, gap, length), case, strict=True), (start, "02.01.2027")] for case in cases]
    for path, (shown, number) in zip(typed_in_german(lab.save(), typed), cases.values(), strict=True):
        assert sheet_verdict(path) == shown
        assert openpyxl.load_workbook(path)["1 T"][start.coordinate].value == datetime(2027, 1, 2)  # It is German.
        if number is None:
            assert refused(bogey.evaluate, "spec.yaml", path)[0].code == "bad-entry"
        else:
            found = bogey.evaluate("spec.yaml", path).tests["t"]
            assert (found.verdict, found.points[0].traces["1"][0][1].number) == (shown.lower(), number)


@pytest.mark.parametrize("language", ["en", "ko"])
def test_sheets_of_format_3_still_open_whole(language):
    """These files are never rebuilt. The Korean one has decimal commas."""
    folder = ROOT / "tests" / "released" / "format-3"
    evaluation = bogey.evaluate(folder / "spec.yaml", folder / f"filled-{language}.xlsx")
    runs, returned = evaluation.tests, evaluation.returned
    assert [key for key, found in runs.items() if found.verdict != "pass"] == ["read#2", "endurance"]
    assert [(entry.serial, entry.lot, entry.reached) for entry in runs["heat"].entries[:2]] == [
        ("SN1", "B", 10),
        ("SN2", "A", 10),
    ]
    assert [trace[0][1].number for trace in runs["read"].points[0].traces.values()] == [1.25, 1.4, 1.5, 1.6]
    assert [(entry.sample, entry.seconds_held) for entry in runs["proof"].entries] == [("1", 120), ("3", 180)]
    assert [(entry.reached, entry.event_came) for entry in runs["short"].entries] == [(2.5, True), (6, False)]
    assert [entry.life for entry in runs["endurance"].entries] == [9000, 6000, 1000]
    assert [found.code for found in evaluation.reservations] == ["deviation", "deviation"]
    assert [actual[2:4] for actual in returned.records["heat"].actuals] == [("84", "88")]
    assert (returned.part_revision, returned.report_number, returned.files[0][2]) == ("B", "R-1", "IMG_0412.jpg")


def test_the_battery_cell_goes_from_its_sheet_to_its_dvpr():
    folder = SPECS / "battery-cell"
    assert bogey.build(folder, formats="xlsx", results=folder / "results").diagnostics == ()
    listed = text_of("build/DVPR.xlsx")
    assert "when new at most 30 mΩ" in listed and "PASS" in listed
    assert not any(word in listed for word in ("FAIL", "INCOMPLETE", "with reservations"))


@pytest.mark.parametrize(
    ("example", "texts"),
    [
        (
            "battery-cell",
            {
                "Run 2: Inspection before the test",
                "Run 3: What each sample reached",
                "Let the samples recover for 24 h before each inspection.",
                "Pick 5 of the 10 parts at random. Leave the rows of the others empty.",
                "Inspection after the load is released",
            },
        ),
        ("window-actuator", {"Level 1: Output torque (amplitude)", "25 Nm (Torque on the output)"}),
    ],
)
def test_a_table_names_its_run_and_asks_what_the_procedure_asks(example, texts):
    workbook = openpyxl.load_workbook(built_sheet(SPECS / example / f"{example}.yaml", audience="supplier"))
    assert texts <= {cell.value for page in workbook for row in page.iter_rows() for cell in row}
