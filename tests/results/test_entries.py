"""What a lab writes in a sheet: cells with one plain meaning, cells without, and words beside them."""

import subprocess
from datetime import datetime, time, timedelta
from pathlib import Path

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

import bogey
from bogey.results.intake.dates import Calendar
from bogey.results.intake.typed_values import read_length, read_value
from bogey.tables import Cell, Percent
from bogey_schema.diagnostics import Place
from bogey_schema.measurement import Measurement
from kit import BRAKE, Lab, built_sheet, format_2_sheet, need, refused, spec, write

HERE = Place("sheet.xlsx", cell="A1")
RUN = {"type": "exposure", "samples": 2, "test_length": 1000}


PAPERWORK = ("no-dates", "no-laboratory", "no-sign-off")


def cell(stored):
    return Cell(stored if isinstance(stored, float) else str(stored or ""), HERE, stored)


def reading(value, limits):
    return read_value(cell(value), Measurement.model_validate(limits).recorded_in, None)


@pytest.mark.parametrize(
    ("typed", "limit", "number"),
    [
        ("0.2 mA", "1 mA", 0.2),
        ("200 µA", "1 mA", 0.2),
        ("0,2", "1 mA", 0.2),
        ("1.250", "9 %", 1.25),
        ("7%", "9 %", 7),
        ("1,020.5", "9 kgf", 1020.5),
        ("2 000", "9 kgf", 2000),
        ("5 MΩ", "9 mΩ", 5e9),
        ("3 dB(A)", "9 dB(A)", 3),
        ("−0.5", "1 mm", -0.5),
        ("< 0.1", "1 mA", 0.1),
    ],
)
def test_a_reading_with_one_meaning(typed, limit, number):
    assert reading(typed, {"max": limit}).number == number


@pytest.mark.parametrize(
    "typed",
    ["950 980", "950/980", "950, 980", "950~980", "1,250", "7%", "5 mm", "OK", "about 5", True, "1e400"],
)
def test_a_reading_without_one_is_refused(typed):
    (error,) = refused(reading, typed, {"min": "1020.5 kgf"})
    assert (error.code, error.place) == ("bad-entry", HERE)


def test_missing_readings_and_percent_formats():
    assert [reading(typed, {"max": "1"}) for typed in (None, "n/a", "N/A", " - ", "미측정")] == [None] * 5
    assert reading(Percent(7), {"max": "5 %"}).number == 7
    assert refused(reading, Percent(7), {"max": "5 mm"})


@pytest.mark.parametrize(
    ("typed", "unit", "length"),
    [
        ("974,000", "cycles", 974_000),
        ("974k", "cycles", 974_000),
        ("974000 cycles", "cycles", 974_000),
        ("915:00", "h", 915),
        ("682:06", "h", 682.1),
        (timedelta(hours=915), "h", 915),
        (datetime(1900, 2, 7, 3), "h", 915),
        (time(8, 30), "h", 8.5),
        ("1,021", "kgf", 1021),
        ("9.80665 kN", "kgf", 1000),
    ],
)
def test_a_length_with_one_meaning(typed, unit, length):
    assert read_length(cell(typed), unit, 1000) == length


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        ("10,100", "kN"),
        ("950 980", "kN"),
        ("273.013", "cycles"),
        ("9:00", "cycles"),
        (datetime(2027, 1, 1), "h"),
        (">10", "h"),
    ],
)
def test_a_length_without_one_is_refused(typed, unit):
    assert refused(read_length, cell(typed), unit, 10)[0].code == "bad-entry"


def complete(test=RUN, **changes):
    return Lab(built_sheet(spec(test, **changes))).sample("t", 1, 1000).sample("t", 2, 1000)


def complete_in_format_2(name="run"):
    return format_2_sheet(name).sample("t", 1, 1000).sample("t", 2, 1000)


def reserved(lab, key="t"):
    """The codes, but for those of a sheet that nobody dated or signed."""
    reservations = bogey.evaluate("spec.yaml", lab.save()).tests[key].reservations
    return [found.code for found in reservations if found.code not in PAPERWORK]


def test_words_beside_the_entries_are_reservations():
    def comment(lab):
        lab.workbook["Samples"]["H6"].comment = Comment("It leaked", "Lab")

    for change, codes in [
        (lambda lab: lab.log("Deviation", "Ran at 85 °C"), ["deviation"]),
        (lambda lab: lab.log(None, "Ran at 85 °C"), ["deviation"]),
        (lambda lab: lab.log("Interruption", "Power failure, restarted"), ["deviation"]),
        (lambda lab: lab.log("Interruption", "Stopped as the housing cracked", sample="2"), ["deviation"]),
        (lambda lab: lab.log(None, "none").inspect("t", 1, 1, remarks="이상 없음"), []),
        (
            lambda lab: lab.sample("t", 2, 2000, "Failed").log("Failure", "Broke", sample="2", at=900),
            ["uncounted-failure"],
        ),
        (lambda lab: lab.sample("t", 3, 500, "Rig fault", failure_mode="Shaft cracked"), ["uncounted-failure"]),
        (lambda lab: lab.inspect("t", 1, 1, check=None, remarks="Does not boot"), ["uncounted-failure"]),
        (lambda lab: lab.sample("t", 1, 1000, serial="A1").sample("t", 2, 1000, serial="a1"), ["repeated-serial"]),
        (lambda lab: lab.workbook["Samples"].cell(6, 60, "cracked"), ["deviation"]),
        (lambda lab: lab.workbook.create_sheet("Notes").cell(1, 1, "No. 2 burst"), ["unused-sheet"]),
        (comment, ["deviation"]),
    ]:
        lab = complete_in_format_2()
        change(lab)
        assert reserved(lab) == codes


def test_dates_that_leave_too_little_time_are_a_reservation():
    for end, codes in (("2027-01-02", []), ("2027-01-01", ["too-quick"])):
        lab = complete(test_length="48 h").sample("t", 2, 48).sample("t", 1, 48, start="2027-01-01", end=end)
        assert reserved(lab) == codes


def test_an_incident_stays_with_the_test_that_it_names():
    lab = Lab(built_sheet(spec(None, top={"tests": {"a": RUN, "b": RUN}})))
    lab.sample("a", 1, 1000).sample("b", 1, 1000).log("Deviation", "Too cold", test="2 B")
    assert (reserved(lab, "a"), reserved(lab, "b")) == ([], ["deviation"])


@pytest.mark.parametrize(
    ("tracked", "reached", "status", "verdict", "codes"),
    [
        ((700, 300), 1000, "Survived", "pass", []),
        ((701, 299), 1000, "Survived", "incomplete", []),
        ((1000,), 1000, "Survived", "incomplete", []),
        ((), 1000, "Survived", "pass", ["untracked"]),
        ((1100, 0), 1100, "Failed", "fail", []),
    ],
)
def test_a_sample_short_in_any_phase_is_unfinished(tracked, reached, status, verdict, codes):
    lab = complete(phases=[{"name": "hot", "share": "70%"}, {"name": "cold", "share": "30%"}], repeat=10)
    lab.sample("t", 1, 1000, tracked=(700, 300)).sample("t", 2, reached, status, tracked)
    assert (reserved(lab), bogey.evaluate("spec.yaml", "returned.xlsx").verdict) == (codes, verdict)


def test_a_part_keeps_its_identity_through_a_sequence():
    tests = {"a": RUN | {"samples": {"lots": 2, "per_lot": 1}}, "b": RUN}
    lab = Lab(built_sheet(spec(None, top={"tests": tests, "sequences": {"s": {"tests": ["a", "b"]}}})))
    for sample, lot in ((1, "L1"), (2, "L2")):
        lab.sample("a", sample, 1000, serial=f"SN{sample}", lot=lot).sample("b", sample, 1000, end=f"2027-01-0{sample}")
    judged = bogey.evaluate("spec.yaml", lab.save()).tests["b"]
    assert [(entry.serial, entry.lot) for entry in judged.entries] == [("SN1", "L1"), ("SN2", "L2")]
    assert (judged.verdict, judged.ended.day) == ("pass", 2)


@pytest.mark.parametrize(
    ("page", "cell", "text"),
    [
        ("Samples", "A14", "Note: sample 2 cracked"),
        ("Samples", "C6", "SN 1, leaking"),
        ("Samples", "D7", "broke on station 2"),
        ("Samples", "J6", "FAIL"),
        ("Samples", "J6", "remplacée"),
        ("Samples", "B7", "Ersatzteil"),
        ("Samples", "L6", "Teil getauscht"),
        ("Inspections", "F5", "limit waived"),
        ("Incidents", "C4", "kaputt"),
        ("Samples", "F3", "half load"),
        ("Summary", "A6", "Sample 2 cracked"),
        ("Summary", "C9", "only two"),
        ("Incidents", "J2", "see the e-mail"),
        ("Inspections", "A30", "Sample 2 cracked"),
        ("Summary", "A40", "Sample 2 cracked"),
        ("Laboratory", "G3", "Sample 2 cracked"),
    ],
)
def test_free_text_counts_wherever_it_is_written(page, cell, text):
    lab = complete_in_format_2().sample("t", 2, 1000, serial="NG-02")
    lab.workbook["Laboratory"]["A10"] = "Leak detector"
    lab.workbook["Laboratory"]["B2"] = "Failure Analysis Laboratory"
    lab.workbook["Laboratory"]["B6"] = "Production lot 7, line 2"
    assert reserved(lab) == []
    lab.workbook[page][cell] = text
    assert reserved(lab)


def test_a_verdict_typed_over_a_swap_and_a_vanished_sample_are_reservations():
    lab = complete_in_format_2()
    page, cell = lab.stamp["named"]["verdict_1"]
    lab.workbook[page][cell] = "FAIL"
    assert reserved(lab) == ["uncounted-failure"]
    assert reserved(complete_in_format_2().log("Interruption", "Sample 2 swapped for a new one")) == ["deviation"]
    assert reserved(complete_in_format_2().sample("t", 3, 1000).sample("t", 2, None, " ")) == ["uncounted-failure"]


def test_an_entry_that_is_struck_out_is_refused():
    lab = complete_in_format_2()
    lab.workbook["Samples"]["G7"].font = Font(strike=True)
    (error,) = refused(bogey.evaluate, "spec.yaml", lab.save())
    assert (error.code, error.place.cell) == ("bad-entry", "Samples!G7")


@pytest.mark.parametrize(
    ("typed", "day"),
    [("2027.01.13", 13), ("13/01/2027", 13), ("1/13/2027", 13), ("13 Jan 2027", 13), ("02/01/2027", None), ("x", None)],
)
def test_a_date_in_text_is_read_if_it_has_one_meaning(typed, day):
    assert Calendar([]).day(cell(typed)) == (day and datetime(2027, 1, day).date())


def test_a_part_that_changes_its_serial_number_or_comes_early_is_a_reservation():
    def sequence(**second):
        lab = format_2_sheet("sequence")
        return lab.sample("a", 1, 1000, serial="A1", end="2027-02-01").sample("b", 1, 1000, **second)

    assert reserved(sequence(serial="a1", start="2027-02-01"), "b") == []
    assert reserved(sequence(serial="B9"), "b") == ["other-part"]
    assert reserved(sequence(start="2027-01-31"), "b") == ["too-quick"]


@pytest.mark.parametrize(
    ("second", "verdict", "codes"),
    [("B", "pass", []), ('"', "incomplete", []), ("Unknown", "incomplete", []), ("Lot A", "pass", ["similar-lots"])],
)
def test_a_second_lot_must_be_another_lot(second, verdict, codes):
    lab = complete(samples={"lots": 2, "per_lot": 1}).sample("t", 1, 1000, lot="A").sample("t", 2, 1000, lot=second)
    assert (reserved(lab), bogey.evaluate("spec.yaml", "returned.xlsx").verdict) == (codes, verdict)


def test_a_load_far_above_the_required_one_may_be_in_another_unit():
    lab = Lab(built_sheet(spec({"type": "static", "samples": 1, "load": "10 kN"})))
    assert reserved(lab.sample("t", 1, 49, "Failed")) == []
    assert reserved(lab.sample("t", 1, 95, "Failed")) == ["doubtful-unit"]
    (error,) = refused(bogey.evaluate, "spec.yaml", lab.sample("t", 1, 9500, "Failed").save())
    assert (error.code, error.place.cell) == ("bad-entry", "1 T!D" + str(lab.sample_cells("t", 1)["reached"].row))


@pytest.mark.parametrize("audience", ["internal", "supplier"])
@pytest.mark.parametrize(
    ("typed", "status", "verdict"),
    [("20", "Survived", "pass"), ("20 mins", "Survived", "pass"), ("0:20:00", "Survived", "pass"),
     ("1200 s", "Failed", "fail"), ("0:20:00", "Failed", "fail"), ("5", "Failed", "fail"),
     ("19.9", "Survived", "incomplete")],
)  # fmt: skip
def test_a_test_in_minutes_is_entered_in_minutes(typed, status, verdict, audience):
    lab = Lab(built_sheet(spec(RUN, test_length="20 min", samples=1), audience=audience))
    assert lab.sample_cells("t", 1)["reached"].offset(row=-2).value == "Minutes reached"
    assert bogey.evaluate("spec.yaml", lab.sample("t", 1, typed, status).save()).verdict == verdict


def test_a_clock_reads_two_ways_in_a_column_of_minutes():
    assert refused(read_length, cell("9:30"), "min", 10)[0].code == "bad-entry"


STOPS = ["Sample 2 came apart; reassembled", "Found in two pieces", "Ended early; not resumed", "Regreased all parts",
         "Sample 2 overloaded to 3x; continued", "Power failure. Sample 2 found in two pieces",
         "Y run in the Z direction",
         "Z axis not run, shaker unavailable", "Chamber restarted at 105 °C", "정전 후 챔버 온도 105℃로 재설정",
         "Power cut, 60 h, timer kept running", "Lunch break"]  # fmt: skip


def test_each_line_of_the_log_is_a_reservation_whatever_it_says():
    lab = complete()
    for number, words in enumerate(STOPS):
        lab.log(("Interruption", "Rig fault")[number % 2], words)
    assert reserved(lab) == ["deviation"] * len(STOPS)


def test_a_spare_may_stand_in_only_after_a_rig_fault():
    for status, codes in (("Rig fault", []), ("Suspended", ["uncounted-failure"]), ("Running", ["uncounted-failure"])):
        lab = complete().sample("t", 2, 400, status).sample("t", 3, 1000)
        assert reserved(lab) == codes
    lab.sample("t", 2, 400, "Rig fault").log("Rig fault", "Sample 2 overloaded; sample replaced", sample="2")
    assert reserved(lab) == ["deviation"]


def test_an_unmarked_part_is_no_reservation_and_words_for_a_date_are():
    lab = complete().sample("t", 1, 1000, serial="not marked").sample("t", 2, 1000, serial="Not marked")
    assert reserved(lab) == []
    assert reserved(lab.sample("t", 2, 1000, end="still running")) == ["too-quick"]


def test_a_clean_sheet_saved_as_ods_has_no_reservation():
    need("soffice")
    command = ["soffice", f"-env:UserInstallation={Path('profile').absolute().as_uri()}", "--headless"]
    subprocess.run([*command, "--convert-to", "ods", complete().save()], check=True, capture_output=True)
    evaluation = bogey.evaluate("spec.yaml", "returned.ods")
    assert (evaluation.verdict, len(evaluation.reservations)) == ("pass", 3)
    assert {found.code for found in evaluation.reservations} == set(PAPERWORK)


REMARKS = ["see photo", "OK, oil on the housing", "measured after gluing", "Photo shows a hole",
           "completed with a new seal",
           "Good. Cover came off", "OK once warm", "사진 참조", "시험 완료, 기름 묻음", "final reading estimated",
           "Tested at 85 °C", "Stopped at 900 cycles", "0.9 mm", "0.62", "OK 0.62", "barely passed", "half load OK",
           "glued part OK", "others fine", "2nd try passed", "겨우 합격", "did not boot", "Thread stripped", "smells",
           "weeping at the seal", "OK after retest", "누유 흔적", "출력 없음", "작동 없음", "no output",
           "Not within spec", "Leak check failed", "규격 불만족", "균열 및 누유", "no cracks",
           "OK?", "not measured"]  # fmt: skip


def test_a_remark_is_a_reservation_unless_the_whole_cell_is_on_the_short_list():
    said = [*REMARKS, "OK", "ok.", "None", "N/A", "-", "이상 없음", "smells"]
    lab = Lab(built_sheet(spec(RUN, samples=len(said))))
    for number, words in enumerate(said, 1):
        lab.sample("t", number, 1000, failure_mode=words)
    reservations = bogey.evaluate("spec.yaml", lab.save()).reservations
    assert [found.entered for found in reservations if found.code == "uncounted-failure"] == REMARKS


@pytest.mark.parametrize("serial", ["E-002 -> E-007", "E-002→E-007", "E-002/E-007", "E2 (E17)", "1207, now 1311"])
def test_two_serial_numbers_for_one_sample_are_a_reservation(serial):
    assert reserved(complete().sample("t", 2, 1000, serial="E-002 / 2027-01")) == []
    assert reserved(complete().sample("t", 2, 1000, serial=serial)) == ["other-part"]


@pytest.mark.parametrize(("days", "codes"), [((1, 6, 11), []), ((1, 1, 1), ["too-quick"]), ((1, 9, 11), ["too-quick"])])
def test_the_dates_of_inspections_must_leave_time_to_run(days, codes):
    lab = Lab(built_sheet(spec(RUN, samples=1, test_length="240 h", inspections=["start", "50%"])))
    for number, day in enumerate(days, 1):
        lab.inspect("t", 1, number, date=datetime(2027, 3, day))
    assert reserved(lab.sample("t", 1, 240)) == codes


def test_readings_outside_the_inspections_are_a_reservation():
    def inspected():
        lab = complete_in_format_2("gap")
        return lab.inspect("t", 1, 1, 0.2).inspect("t", 2, 1, 0.2)

    lab = inspected()
    raw = lab.workbook.create_sheet("Raw")
    assert reserved(lab) == []
    raw["A1"] = 0.9
    assert reserved(lab) == ["unused-sheet"]
    for heading in ("유격", "2nd reading", "Rig play (μm)"):
        lab = inspected()
        lab.workbook["Inspections"].cell(3, 40, heading)
        lab.workbook["Inspections"].cell(6, 40, 0.9)
        assert reserved(lab) == ["unused-column"]


@pytest.mark.parametrize("words", ["broke at 300 cycles", "Cracked, probably earlier", "300회에서 파손"])
def test_words_that_may_date_a_late_failure_within_the_test_are_a_reservation(words):
    assert reserved(complete().sample("t", 2, 1200, "Failed", failure_mode=words)) == ["uncounted-failure"]


@pytest.mark.parametrize(
    ("status", "codes"),
    [("failed", []), ("interval-censored", ["uncounted-failure"]), ("left censored", ["uncounted-failure"])],
)
def test_a_status_that_dates_a_late_failure_earlier_is_a_reservation(status, codes):
    assert reserved(complete().sample("t", 2, 1200, status)) == codes


def test_a_comment_or_a_footnote_is_a_reservation():
    lab = complete_in_format_2().sample("t", 3, None, "Not used")
    lab.workbook["Samples"]["G6"].comment = Comment("OK", "Lab")
    assert reserved(lab) == []
    lab.workbook["Samples"]["G6"].comment = Comment("planned value, counter shows 231", "Lab")
    assert reserved(lab) == ["deviation"]
    lab = complete_in_format_2()
    lab.workbook["Samples"]["A14"] = "* The second ran at half load"
    assert reserved(lab) == ["deviation"]


def test_a_test_to_failure_may_not_credit_a_life_past_a_logged_failure():
    def broken():
        lab = Lab(built_sheet(spec(BRAKE, type="to_failure", weibull_shape=None, life={"cycles": 1000})))
        for number, life in enumerate((61_000, 64_000, 66_000, 70_000), 1):
            lab.sample("t", number, life, "Failed")
        return lab

    assert reserved(broken()) == []
    assert reserved(broken().sample("t", 1, 61_000, "Failed", failure_mode="fixture bolt broke, part intact"))
    assert reserved(broken().log("Failure", "Cracked", sample="1", at=5000)) == ["uncounted-failure"]
    assert reserved(broken().sample("t", 1, 61_000, "Failed", failure_mode="crack since 6,000")) == [
        "uncounted-failure"
    ]


@pytest.mark.parametrize(
    ("heading", "cells", "codes"),
    [
        ("Axis", ("X", "Z"), ["untracked"]),
        ("Serial", ("SN-1", "sn 1"), ["repeated-serial"]),
        ("Serial", ("1-23", "12-3"), []),
        ("Temperature (°C)", ("125", "85"), ["deviation"]),
        ("Temperature (°C)", ("127", "123"), []),
        ("Befund", ("i.O.", "Haarriss"), ["unused-column"]),
        ("Operator", ("KL", "MN"), []),
        ("Start,End", ("2027-01-01,2027-01-04", "2027-01-01,2027-01-04"), []),
        ("Start,End", ("2027-01-01,2027-01-04", "01-Jan-27,01-Jan-27"), ["too-quick"]),
    ],
)
def test_a_column_beside_plain_results_may_put_them_in_doubt(heading, cells, codes):
    shaken = {"psd": [[10, 1], [100, 1]], "unit": "g²/Hz", "axes": ["X", "Y"]}
    spec(RUN, test_length="24 h", vibration=shaken, conditions={"air": {"value": "125 °C", "tolerance": "3 K"}})
    write("r.csv", f"Sample,Hours,Status,{heading}\n1,24,OK,{cells[0]}\n2,24,OK,{cells[1]}")
    assert [found.code for found in bogey.evaluate("spec.yaml", "r.csv").reservations] == codes


@pytest.mark.parametrize(
    ("start", "end", "codes"),
    [
        (datetime(2027, 1, 1, 9), datetime(2027, 1, 3, 9), []),
        (datetime(2027, 1, 1, 9), datetime(2027, 1, 2, 17), ["too-quick"]),
        ("9/1", "9/2", ["too-quick"]),
    ],
)
def test_times_of_day_count_and_a_date_without_a_year_shows_nothing(start, end, codes):
    lab = complete(test_length="48 h").sample("t", 2, 48).sample("t", 1, 48, start=start, end=end)
    assert reserved(lab) == codes


def test_a_calibration_must_outlast_the_test():
    lab = complete_in_format_2().sample("t", 2, 1000, end=datetime(2027, 3, 1))
    lab.workbook["Laboratory"]["E10"] = datetime(2027, 3, 1)
    assert reserved(lab) == []
    lab.workbook["Laboratory"]["E11"] = datetime(2027, 2, 28)
    assert reserved(lab) == ["calibration-expired"]


@pytest.mark.parametrize(("signed", "codes"), [(datetime(2027, 3, 1), []), (datetime(2027, 2, 20), ["too-quick"])])
def test_a_test_cannot_end_after_it_was_signed_for(signed, codes):
    lab = complete_in_format_2().sample("t", 2, 1000, end=datetime(2027, 3, 1))
    row = next(row for row in lab.workbook["Laboratory"].iter_rows() if row[0].value == "Test engineer")
    row[2].value = signed
    assert reserved(lab) == codes


def test_a_lot_or_a_title_in_free_text_is_a_reservation():
    for words, codes in (("none", []), ("best 6 selected from 20", ["deviation"])):
        lab = complete_in_format_2()
        lab.workbook["Laboratory"]["B6"] = words
        assert reserved(lab) == codes
        write("r.csv", f'"{words}"\n\nSample,Cycles,Status\n1,1000,OK\n2,1000,OK')
        assert [found.code for found in bogey.evaluate("spec.yaml", "r.csv").reservations] == codes


def test_a_break_after_the_test_does_not_clear_a_vague_note_or_an_added_sheet():
    def late():
        return complete().sample("t", 2, 2000, "Failed")

    assert reserved(late().log("Interruption", "Greased and tightened, rig restarted", sample="2")) == ["deviation"]
    lab = late()
    lab.workbook.create_sheet("Notes").cell(1, 1, "No. 1 cracked")
    assert reserved(lab) == ["unused-sheet"]


def test_dates_with_times_give_one_reservation():
    times = {"start": datetime(2027, 1, 1, 9), "end": datetime(2027, 1, 1, 17)}
    assert reserved(complete(test_length="48 h").sample("t", 2, 48).sample("t", 1, 48, **times)) == ["too-quick"]


def test_a_column_that_is_set_aside_names_no_part(run):
    spec(RUN, test_length="24 h")
    write("r.csv", "Sample,Hours,Status,Serial\n1,24,OK,A7\n2,24,OK,A7")
    command = ("evaluate", "spec.yaml", "r.csv", "--strict")
    assert (run(*command).code, run(*command, "--ignore-column", "Serial").code) == (3, 0)
