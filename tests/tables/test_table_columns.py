"""Every column is accounted for, and a heading is taken only when all of it is understood."""

from math import inf

import pytest

from bogey.language import ENGLISH
from bogey.tables import ReadOptions, parse_file, read_returns
from table_kit import read_lives, read_log, read_readings, read_results, read_spectrum


def lives(text, modes=None, **options):
    return read_lives(text.encode(), "t.csv", ReadOptions(**options), modes=modes)


def entries(read):
    return list(zip(read.lower, read.upper, read.counts, strict=True))


def beside(heading, cells, status=True):
    """Four lives, with one more column."""
    rows = ["Hours,Status", "10,F", "20,F", "30,F", "45,S"] if status else ["Hours", "10", "20", "30", "45"]
    return "\n".join(f"{row},{cell}" for row, cell in zip(rows, [heading, *cells.split(",")], strict=True))


def test_the_account_names_each_role_and_each_column_left():
    use = lives("Rig,Cycles,Status,,\n2,10,F,,a\n1,20,S,,").columns
    assert use.to_json() == {"columns": {"life": "Cycles", "status": "Status"}, "unused_columns": ["Rig", "column 5"]}
    assert ENGLISH(use.exhibit().note) == "Not used: Rig, column 5"
    log = read_log(b"Road,km,Presses\ncity,1,5", "t.csv", value="presses", by=["road"]).columns
    assert (log.roles, log.unused) == ((("factor road", "Road"), ("value", "Presses")), ("km",))


@pytest.mark.parametrize(
    "heading",
    [
        *(
            "log10 cycles",
            "ln(hours)",
            "Life (log)",
            "LogLife",
            "lgN",
            "sqrt(hours)",
            "로그 수명",
            "Reversals to failure",
        ),
        *("2Nf", "Halbwellen", "Remaining hours", "Hours since overhaul", "Cycles to go", "Double cycles"),
        *("Cycles in pairs", "Cycles/2", "Cycles per day", "Predicted life", "Weighted hours"),
    ],
)
def test_a_heading_that_may_mean_something_else_is_refused_by_name(refused, heading):
    text = f"{heading},Status\n5.1,F\n5.9,S"
    for errors in (refused(read_lives, text), refused(read_results, text, measure="cycles")):
        assert any(heading in error.message for error in errors)


@pytest.mark.parametrize(
    "heading",
    [
        *("Months in service", "Kilocycles", "Millions of Cycles", "Cycles to pitting", "Hours at 85 °C", "Miles"),
        *("State End Time", "Time to F or S", "Time (F/S)", "Betriebsstunden", "고장시간", "Life (10^6 cycles)", "Nf"),
    ],
)
def test_a_plain_heading_needs_no_word(heading):
    read = lives(f"{heading},Status\n5,F\n9,S")
    assert (read.lower[1] / read.lower[0], read.unit != "s", read.warnings) == (1.8, True, ())


def test_the_user_may_vouch_for_a_heading_but_not_for_logarithms(refused):
    assert lives("Reversals,Status\n5,F", columns={"life": "Reversals"}).lower == (5,)
    assert refused(read_lives, "log N,Status\n5,F", ReadOptions(columns={"life": "1"}))[0].code == "unclear-heading"


def test_a_released_spec_gets_a_warning_for_a_word_that_is_only_unknown():
    assert [warning.code for warning in lives("Pedal cycles,Status\n5,F", in_spec=True).warnings] == ["unclear-heading"]


@pytest.mark.parametrize("heading", ["Half cycles", "Life (half-cycles)", "half_cycles"])
def test_half_cycles_are_halved(heading):
    [row] = read_results(f"{heading},Status\n310000,F".encode(), "t.csv", measure="cycles").rows
    assert row.reached == 155_000


@pytest.mark.parametrize(
    ("heading", "cells", "status"),
    [
        ("Number of starts", "2,10,1,4", True),
        ("Effectif", "2,10,1,4", True),
        ("k", "5,5,5,5", True),
        ("Number failed", "2,1,1,0", True),
        ("Excluded", "no,no,yes,no", True),
        ("Remarks", ",,exclude: wrong batch,", True),
        ("Quality", "Good,Good,Bad,Good", True),
        ("d", "1,1,1,0", False),
        ("Mark", ",,,x", False),
        ("Notes", ",,,run-out", False),
        ("Etat", "cassé,cassé,cassé,bon", False),
        ("Truncation Hours", "0,5,5,9", True),
        ("Entry age", "0,5,5,9", True),
        ("tl", "0,5.5,5,9", True),
        ("Group size", "2,10,1,4", True),
        ("Code", "1,1,1,0", False),
        ("Location", "seal,seal,pin,no failure", False),
        ("Visual", "NG,NG,NG,NG", True),
        ("Hours when bought", "2.5,11,0,30", True),
        ("Lower", "5,10,20,45", True),
    ],
)
def test_a_column_that_could_change_the_result_stops_the_read(refused, heading, cells, status):
    text = beside(heading, cells, status)
    [error] = refused(read_lives, text, ReadOptions(columns={"life": "Hours"}))
    assert (error.code, heading in error.message, "--ignore-column" in error.hint) == ("unused-column", True, True)
    read = lives(text, ignore_columns=[heading])
    assert (read.lower, read.counts, read.columns.unused) == ((10, 20, 30, 45), (1,) * 4, (heading,))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Rig", "1,0,1,1"),
        ("Temp (°C)", "85,85,125,125"),
        ("Operator", "Kim,Lee,Kim,Lee"),
        ("Built", "2019,2020,2019,2021"),
        ("Wear", "0.1,0.25,0.3,0.2"),
        ("Start date", "2024-01-02,2024-01-03,2024-01-04,2024-01-05"),
    ],
)
def test_labels_and_conditions_are_only_listed(heading, cells):
    read = lives(beside(heading, cells))
    assert (read.counts, read.warnings, read.columns.unused) == ((1,) * 4, (), (heading,))


@pytest.mark.parametrize(
    "text",
    [
        "time,event,n_events\n10,1,2\n20,0,3",
        "Hours,Failures,Suspensions\n10,2,0\n20,0,3",
        "Hours,Number censored,Number failed\n10,,2\n20,3,",
        "시간,고장 수,관측중단 수\n10,2,0\n20,0,3",
        "cycles,fracture,qty\n10,True,2\n20,False,3",
        "cycles,Durchläufer,Anzahl\n10,nein,2\n20,ja,3",
        "Cycles,Failure mode,Count\n10,Seal,2\n20,Censored,3",
        "Years Lower,Years Upper,Count\n10,10,2\n20,,3",
        "left,right,n\n10,10,2\n20,inf,3",
    ],
)
def test_two_failures_and_three_suspensions(text):
    assert entries(lives(text)) == [(10, 10, 2), (20, inf, 3)]


def test_a_row_may_hold_failures_and_suspensions():
    text = "Hours,Failures,Suspensions\n10,1,2"
    assert entries(lives(text)) == [(10, 10, 1), (10, inf, 2)]
    assert [row.failed for row in read_results(text.encode(), "t.csv", measure="time").rows] == [True, False, False]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("x,status,n\n1250,F,2\n3400,F,5", '"x" or "n"'),
        ("Load (kN),status,n\n12.5,F,2\n34,F,5", '"Load (kN)" or "n"'),
        ("Hours,Failures,Survivors\n10,2,8\n20,3,5", "Survivors"),
        ("Hours,Failures,Inspected\n10,2,8\n20,3,5", "Inspected"),
        ("Hours,Failures,Count\n10,1,8\n20,0,5", "Failures"),
        ("Hours,Mode\n10,A\n20,B\n30,C", "Mode"),
        ("Hours,Mode\n10,Seal\n20,\n30,Spring", "Mode"),
        ("Hours,Status,Mode\n10,F,Seal\n20,F,Censored", "Mode"),
        ("From,To,Status\n5,9,Left", "left-censored"),
    ],
)
def test_what_has_two_readings_is_refused(refused, text, named):
    assert named in refused(read_lives, text)[0].message


def test_n_beside_a_stress_and_strengths_alone():
    assert lives("Stress,N,Status\n300,5000,F\n200,90000,S").lower == (5000, 90000)
    assert lives("Strength (MPa),Status\n310,F\n295,F").lower == (310, 295)


def test_a_remark_in_an_incomplete_first_row_is_no_heading(refused):
    assert refused(read_lives, "Sample,Hours,Remarks\nA,,time not recorded\nB,5,\nC,9,")[0].place.line == 2


def test_left_censored_with_both_bounds_alike():
    assert entries(lives("Hours Lower,Hours Upper,Censoring\n50,50,Left\n90,90,Right")) == [(0, 50, 1), (90, inf, 1)]


def test_several_failed_values():
    read = lives("Weeks,Status\n1,Mode A\n2,Mode B\n3,Censored", failed_value=["Mode A", "mode b"])
    assert (read.upper, read.warnings) == ((1, 2, inf), ())
    assert lives("Weeks,Mark\n1,\n2,x", failed_value="", columns={"status": "Mark"}).upper == (1, inf)


def test_failure_modes():
    text = "Hours,Status,Mode\n10,F,Seal\n20,F,Spring\n35,S,"
    assert [warning.code for warning in lives(text).warnings] == ["modes-pooled"]
    assert (lives(text, "Mode").modes, lives(text, "Mode").warnings) == (("Seal", "Spring", ""), ())
    assert lives("Hours,Why\n10,Seal\n20,Spring\n30,censored", "Why").modes == ("Seal", "Spring", "")


@pytest.mark.parametrize("row", ["A1,,failed", "A1,n/a,F", "N,,S", ",,suspended", "A1,,"])
def test_an_incomplete_first_row_is_an_error(refused, row):
    assert refused(read_lives, f"Sample,Cycles,Status\n{row}\nA2,5,failed\nA3,7,failed")[0].place.line == 2


@pytest.mark.parametrize(
    ("heading", "kind"),
    [
        ("Torque (Nm)", None),
        ("Peak torque (Nm)", "peak"),
        ("Torque amplitude (Nm)", "amplitude"),
        ("Half range (Nm)", "amplitude"),
        ("토크 진폭 (Nm)", "amplitude"),
        ("Range (Nm)", "range"),
        ("Torque peak-to-peak (Nm)", "range"),
    ],
)
def test_what_the_loads_of_a_spectrum_are(heading, kind):
    read = read_spectrum(f"{heading},Cycles\n5,1".encode(), "t.csv", load="torque")
    assert (read.load_kind, read.warnings) == (kind, ())


@pytest.mark.parametrize(
    "header", ["Torque RMS (Nm),Cycles,Gear", "log torque (Nm),Cycles,Gear", "Torque (Nm),Cycles,Repeats"]
)
def test_a_spectrum_that_says_more_than_is_read(refused, header):
    assert refused(read_spectrum, header + "\n5,10,2\n6,20,3", load="torque")[0].place.line == 1


def test_results_by_lot_and_without_a_length():
    read = read_results(b"Lot,Sample,Result\nA,a,OK\nB,a,NG\n", "t.csv", measure=None)
    assert [(row.lot, row.sample, row.failed) for row in read.rows] == [("A", "a", False), ("B", "a", True)]
    assert read.columns.to_json()["columns"] == {"lot": "Lot", "sample": "Sample", "status": "Result"}


def test_readings():
    text = "Sample;Hours;Pressure drop (bar);leak [mA];Result;Notes;Rig\nA;0;0,5;<0,1;OK;;1\nA;12,5;n/a;;NG;wet;1"
    columns = {"pressure_drop": [], "current": ["Leak"], "absent": []}
    read = read_readings(text.encode(), "t.csv", measure="time", columns=columns)
    first, last = read.rows
    assert (read.unit.symbol, last.length, last.result.value, last.remarks) == ("h", 12.5, "NG", "wet")
    read_as = first.cells["current"]
    assert (read_as.cell.value, read_as.unit, read_as.decimal) == ("<0,1", "mA", "comma")
    assert (read_as.cell.place.line, read_as.cell.place.column) == (2, 4)
    assert ({key: read_as.cell.value for key, read_as in last.cells.items()}, read.columns.unused) == (
        {"pressure_drop": "n/a", "current": ""},
        ("Rig",),
    )


def test_readings_without_a_number(refused):
    read = read_readings(b"sample,result\nA,OK\nB,NG", "t.csv", measure=None, columns={})
    assert [(row.sample, row.length, row.result.value) for row in read.rows] == [("A", None, "OK"), ("B", None, "NG")]
    [error] = refused(read_readings, "sample,gap,Visual\nA,1,OK\nB,2,NG", measure=None, columns={"gap": []})
    assert (error.code, "Visual" in error.message) == ("unused-column", True)


@pytest.mark.parametrize("heading", ["Failed at", "Failure cycle", "Broke at (h)", "Crack length (mm)"])
def test_a_column_that_may_date_a_failure_stops_a_verdict(refused, heading):
    text = f"Sample,Test cycles,Result,{heading}\n1,6000,OK,\n2,6000,Fail,40.5"
    (error,) = refused(read_results, text, measure="cycles")
    assert heading in error.message and '"Test cycles"' in error.hint and "from=" not in error.hint


def test_failures_found_at_inspections_are_not_taken_as_exact(refused):
    text = "Inspection time (h),Failures,Suspensions\n500,2,0\n1000,5,3"
    assert refused(read_lives, text)[0].code == "unclear-heading"
    assert lives(text, columns={"life": "1"}).lower == (500, 1000, 1000)


def test_the_hint_for_a_last_inspection_gives_the_intervals(refused):
    text = "Last Inspected,State End Time,Status\n0,500,F\n500,1000,F"
    (error,) = refused(read_lives, text)
    assert '--column from="Last Inspected" --column to="State End Time"' in error.hint
    read = lives(text, columns={"from": "Last Inspected", "to": "State End Time"})
    assert entries(read) == [(0, 500, 1), (500, 1000, 1)]


def test_a_running_total_is_not_offered_as_a_count(refused):
    (error,) = refused(read_lives, "Hours,Cumulative failures\n500,2\n1000,7")
    assert "running total" in error.message and "count=" not in error.hint


@pytest.mark.parametrize("text", ['"time" "event"\n"1" 410 1\n"2" 760 0', "  time event\n1  410     1\n2  760     0"])
def test_a_data_frame_as_r_writes_it(text):
    assert entries(lives(text)) == [(410, 410, 1), (760, inf, 1)]


def test_subtotals_and_ditto_marks_are_no_levels(refused):
    text = "Road,Presses\ncity,4\ncity,6\ncity Average,5\nrural,1\nrural Average,1"
    log = read_log(text.encode(), "t.csv", value="presses", by=["road"])
    assert (log.values, [found.place.line for found in log.warnings]) == ((4, 6, 1), [4, 6])
    (error,) = refused(read_log, "Road,Presses\ncity,4\n〃,6", value="presses", by=["road"])
    assert "ditto" in error.message


@pytest.mark.parametrize(
    ("shown", "codes"),
    [('0"k"', ["cell-format"]), ("#,##0,", ["cell-format"]), ("#,##0", []), ('0" cycles"', []), ("0.00E+00", [])],
)
def test_a_multiplier_in_a_number_format_is_named(workbook, shown, codes):
    def edit(sheet):
        sheet["A3"].number_format = shown

    read = read_lives(workbook([["Cycles", "Status"], [410, "F"], [760, "F"]], edit), "t.xlsx")
    assert (read.lower, [found.code for found in read.warnings]) == ((410, 760), codes)


def test_a_samples_number_is_not_taken_for_a_row_name(refused):
    assert refused(read_lives, "Sample Cycles Status\n1 410 500 F\n2 760 250 F\n3 980 125 S")


def test_a_remark_may_strike_out_a_row_of_a_spectrum(refused):
    table = "Torque (Nm),Cycles,Remarks\n100,5000,\n900,20,{}\n"
    [error] = refused(read_spectrum, table.format("outlier"), load="torque")
    assert (error.code, '"outlier"' in error.message) == ("unused-column", True)
    for harmless in ("bad road", "not an outlier"):
        assert read_spectrum(table.format(harmless).encode(), "t.csv", load="torque").columns.unused == ("Remarks",)


@pytest.mark.parametrize("heading", ["DegreesC", "Setpoint", "Coated"])
@pytest.mark.parametrize("cells", ["170,180", "0,1"])
def test_a_role_that_is_taken_is_not_asked_for_again(heading, cells):
    first, second = cells.split(",")
    read = lives(f"Hours,Censoring Indicator,Count,{heading}\n10,Failure,2,{first}\n20,Suspend,3,{second}")
    assert (entries(read), read.warnings) == ([(10, 10, 2), (20, inf, 3)], ())


def test_a_life_with_an_unknown_word_is_read_with_a_warning():
    read = lives("Toaster Cycles,Status\n90,F\n95,S")
    assert (read.lower, "toaster" in read.warnings[0].message) == ((90, 95), True)


@pytest.mark.parametrize("sizes", ["length,width", "gauge,thickness", "Laenge,Breite", "depth,b", "l0,b (mm)"])
def test_a_size_is_no_life(refused, sizes):
    text = f"specimen,maximum stress,run out,{sizes}\n1,60,No,160.2,25.1\n2,45,Yes,159.6,25.0"
    assert "no life column" in refused(read_lives, text)[0].message


@pytest.mark.parametrize("open_bound", ["NULL", "None", "", "NA"])
@pytest.mark.parametrize("header", ["start,end,count", "Start time (h),End time (h),n"])
def test_a_start_and_an_end(header, open_bound):
    text = f"{header}\n{open_bound},12,4\n12,24,3\n24,{open_bound},5"
    assert entries(lives(text)) == [(0, 12, 4), (12, 24, 3), (24, inf, 5)]


@pytest.mark.parametrize("text", ["start,stop,event\n5,12,1\n24,24,0", "start,end\n5,12\n12,24"])
def test_a_start_may_be_a_truncation_time_or_a_counter(refused, text):
    [error] = refused(read_lives, text)
    assert "truncation" in error.message and "--column from=" in error.hint


@pytest.mark.parametrize(
    "rows",
    ["F,Fail\n20,S,Pass", "Completed,NG\n20,Completed,OK", "Stopped,Fail\n20,Running,", "Failed,-\n20,Suspend,-"],
)
def test_status_beside_result(rows):
    assert lives(f"Hours,Status,Result\n10,{rows}").upper == (10, inf)


def test_status_against_result(refused):
    [error] = refused(read_lives, "Hours,Status,Result\n10,F,Fail\n20,Survived,Fail")
    assert (error.code, error.place.line) == ("unknown-status", 3)
    [error] = refused(read_lives, "Hours,Status,Failed\n10,F,1\n20,S,1")
    assert "contradicts" in error.message


def test_further_words_in_a_status_are_a_warning_in_a_fit_and_a_remark_in_results():
    text = 'Hours,Status\n10,seal cracked\n20,"survived, shaft in two"\n30,survived'
    assert (lives(text).upper, [found.place.line for found in lives(text).warnings]) == ((10, inf, inf), [2, 3])
    rows = read_results(text.encode(), "t.csv", measure="time").rows
    assert [row.remarks for row in rows] == ["seal cracked", "survived, shaft in two", ""]


@pytest.mark.parametrize("cells", ["rompu,rompu,intacte,intacte", "rompu,rompu,rompu,intacte"])
def test_two_unknown_words_may_be_statuses_however_they_split_the_rows(refused, cells):
    assert [error.code for error in refused(read_lives, beside("Etat", cells, False))] == ["unused-column"]


def test_a_column_that_looks_like_a_condition_is_only_a_warning():
    lives = read_lives(beside("Dose", "40,40,60,60", True).encode(), "t.csv")
    assert (lives.lower, lives.counts) == ((10, 20, 30, 45), (1, 1, 1, 1))
    assert ["Dose" in each.message for each in lives.warnings if each.code == "unused-column"] == [True]


@pytest.mark.parametrize("cells", ["1,1,4,4", "5,8,8,12"])
def test_unknown_numbers_with_a_one_or_a_lone_value_may_count_samples(refused, cells):
    assert [error.code for error in refused(read_lives, beside("Menge", cells, True))] == ["unused-column"]


def test_a_size_with_a_symbol_is_no_life_and_no_bound(refused):
    [error] = refused(read_lives, "L [mm],b [mm],failed\n160.2,25.1,1\n159.6,25.0,0")
    assert "no life column" in error.message
    sizes = b"length,t,failed\n160.2,2.1,1\n159.6,2.0,0"
    assert "thickness" in read_lives(sizes, "t.csv").warnings[0].message
    assert not read_lives(sizes, "t.csv", ReadOptions(columns={"life": "t"})).warnings


@pytest.mark.parametrize("header", ["시작,종료,수량", "start,stop,count"])
def test_a_start_and_an_end_that_never_meet_may_be_counter_readings(header):
    inspected = read_lives(f"{header}\n-,10,4\n10,25,3\n25,-,2".encode(), "t.csv")
    assert (inspected.lower, inspected.upper, inspected.warnings) == ((0, 10, 25), (10, 25, float("inf")), ())
    readings = read_lives(f"{header}\n700,1110,1\n300,820,2\n1200,-,1".encode(), "t.csv")
    assert [warning.code for warning in readings.warnings] == ["column-assumed"]


def test_an_empty_failure_mode_is_never_offered_as_the_failure(refused):
    text = "Hours,Failure mode\n10,wear\n20,\n30,wear"
    [error] = refused(read_lives, text)
    assert "--failed-value WORD" in error.hint and '""' not in error.hint
    assert read_lives(text.encode(), "t.csv", ReadOptions(failed_value="wear")).upper == (10, float("inf"), 30)


@pytest.mark.parametrize("word", ["不通过", "未通过", "未合格", "失败"])
def test_a_pass_that_is_denied_in_chinese_is_a_failure(word):
    assert read_lives(f"Hours,判定\n10,{word}\n20,通过".encode(), "t.csv").upper == (10, float("inf"))


def test_columns_of_one_name_are_offered_by_number(refused):
    text = "Status,Hours,Hours\nF,10,10\nF,20,20"
    assert "--column life=2" in refused(read_lives, text)[0].hint
    assert read_lives(text.encode(), "t.csv", ReadOptions(columns={"life": "2"})).lower == (10, 20)


@pytest.mark.parametrize(("last", "offered"), [("3,30,0", False), ("30,30,0", True)])
def test_bounds_are_offered_only_if_the_suspensions_fit_them(refused, last, offered):
    text = f"start,stop,event\n5,10,1\n7,20,1\n{last}"
    [error] = refused(read_lives, text)
    assert ("--column from=" in error.hint) is offered
    if offered:
        lives = read_lives(text.encode(), "t.csv", ReadOptions(columns={"from": "start", "to": "stop"}))
        assert lives.upper == (10, 20, float("inf"))


def test_an_interval_without_failures_may_be_left_out_of_the_inspections():
    read = lives("start,end,count\n0,10,4\n10,25,3\n40,60,1\n60,-,2")
    assert (entries(read), read.warnings) == ([(0, 10, 4), (10, 25, 3), (40, 60, 1), (60, inf, 2)], ())


def test_modes_that_hold_statuses_keep_a_column_of_failures_from_counting(refused):
    [error] = refused(read_lives, "Hours,Failures,Mode\n410,2,OK\n520,1,OK\n700,3,NG")
    assert (error.code, "Failures" in error.message) == ("unused-column", True)


def test_returns_whose_units_shipped_are_set_aside(refused):
    def read(data, name):
        return read_returns(parse_file(data, name, ReadOptions(ignore_columns=["Shipped"])))

    assert refused(read, "Month,Shipped,Jan,Feb\nJan,100,1,3\nFeb,50,,0")[0].code == "missing-column"
