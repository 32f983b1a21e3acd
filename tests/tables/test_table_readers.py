"""What each kind of table means: spectra, lives, results and logs."""

from math import inf

import pytest

from bogey.tables import ReadOptions
from table_kit import read_lives, read_log, read_results, read_spectrum


def codes(read):
    return [warning.code for warning in read.warnings]


def lives(text, options=None, **keywords):
    return read_lives(text.encode(), "t.csv", ReadOptions(**options or {}), **keywords)


@pytest.mark.parametrize(
    ("text", "cycles", "counted", "unit"),
    [
        ("Torque (Nm),Cycles\n-5,10.5\n7,0", (10.5, 0), True, "Nm"),
        ("Range (kNm),Cycles\n-5,1e6\n7,2", (1e6, 2), True, "kNm"),
        ("Load,Cycles\n-5,1\n7,2", (1, 2), True, None),
        ("Torque (Nm),Cumulative cycles,Count\n-5,1,1\n7,3,2", (1, 2), True, "Nm"),
        ("Speed (km/h),Load (Nm),Speed (rpm),Time (min)\n9,-5,-100,3\n9,7,50,2", (300, 100), True, "Nm"),
        ("Torque (Nm),Share (%)\n-5,30\n7,70", (30, 70), False, "Nm"),
        ("Torque (Nm),Time (%)\n-5,30%\n7,70%", (30, 70), False, "Nm"),
        ("Torque (Nm),Hours\n-5,3\n7,4", (3, 4), False, "Nm"),
    ],
)
def test_spectrum(text, cycles, counted, unit):
    read = read_spectrum(text.encode(), "t.csv", load="torque")
    assert (read.loads, read.cycles, read.counted, read.lines, read.warnings) == ((-5, 7), cycles, counted, (2, 3), ())
    assert (read.load_unit and read.load_unit.symbol) == unit


def test_vehicle_speed_gives_no_cycles():
    read = read_spectrum(b"Torque (Nm),Vehicle speed (km/h),Time (h)\n5,60,2\n7,30,1", "t.csv", load=None)
    assert (read.cycles, read.loads, read.counted, codes(read)) == ((2, 1), (), False, ["spectrum-speed-unused"])


def test_shares_of_time_are_weighted_by_shaft_speed():
    read = read_spectrum(b"Torque (Nm),Speed (rpm),Time (%)\n5,100,75\n7,600,25", "t.csv", load="torque")
    assert (read.cycles[1] / read.cycles[0], read.counted, read.warnings) == (2, False, ())


def test_cycles_win_over_speed_and_time():
    text = b"Cycles,Speed (rpm),Time (h)\n6290,100,1\n6310,100,1\n5,n/a,1"
    read = read_spectrum(text, "t.csv", load=None)
    assert read.cycles == (6290, 6310, 5)
    assert [(warning.code, warning.place.line) for warning in read.warnings] == [("spectrum-row-mismatch", 3)]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Torque (Nm),Cycles\n5,0\n6,0", "no-data"),
        ("Torque (Nm),Cycles\n0,5\n6,0", "no-data"),
        ("Load (kN),Cycles\n5,1", "wrong-unit"),
        ("Force,Cycles\n5,1", "wrong-unit"),
        ("Torque (ozf-in),Cycles\n5,1", "unknown-unit"),
        ("Torque,Cycles\n500,1\n1.2 kNm,1", "wrong-unit"),
        ("Torque (Nm),Speed,Time\n5,1,1", "missing-unit"),
        ("Torque (Nm),Efficiency (%)\n5,1", "missing-column"),
        ("Range (Nm),Mean (Nm),Cycles\n5,1,1", "ambiguous-column"),
    ],
)
def test_bad_spectrum(refused, text, code):
    assert refused(read_spectrum, text, load="torque")[0].code == code


def test_choosing_a_column(refused):
    text = "Left (Nm),Right (Nm),Cycles\n5,6,1"
    assert "--column load=NAME" in refused(read_spectrum, text, load="torque")[0].hint
    assert "`columns: {load: NAME}`" in refused(read_spectrum, text, ReadOptions(in_spec=True), load="torque")[0].hint
    for name in ("right", "Right (Nm)", "2"):
        assert read_spectrum(text.encode(), "t.csv", ReadOptions(columns={"load": name}), load="torque").loads == (6,)
    for columns, code in (({"lode": "2"}, "unknown-role"), ({"load": "Rihgt"}, "missing-column")):
        assert refused(read_spectrum, text, ReadOptions(columns=columns), load="torque")[0].code == code


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("cycles,status\n100,F\n200,S", {}),
        ("No,Life,Remark\n1,100,failed\n2,200,run-out", {}),
        ("cycles,failed\n100,1\n200,0", {}),
        ("time,event\n100,1.0\n200,0.0", {}),
        ("cycles,censored\n100,0\n200,1", {}),
        ("cycles,Suspended?\n100,no\n200,yes", {}),
        ("cycles,failed\n100,T\n200,F", {}),
        ("횟수,파손 여부\n100,유\n200,무", {}),
        ('cycles,"Status (0 = failed, 1 = running)"\n100,0\n200,1', {}),
        ("cycles,Censored (1=yes)\n100,0\n200,1", {}),
        ("cycles,status\n100,0\n200,1", {"failed_value": "0"}),
        ("cycles,flag\n100,1\n200,0", {"failed_value": "1"}),
        ("cycles,status\n100,kaputt\n200,heil", {"failed_value": "Kaputt"}),
        ("Target cycles,Cycles,Result\n500,100,NG\n500,200,OK", {}),
        ("Zyklenzahl,Status\n100,F\n200,S", {}),
        ("cycles,hours,status\n100,1,F\n200,2,S", {"columns": {"life": "cycles"}}),
    ],
)
def test_one_failure_and_one_suspension(text, options):
    read = lives(text, options)
    assert (read.lower, read.upper, read.counts, read.warnings) == ((100, 200), (100, inf), (1, 1), ())


@pytest.mark.parametrize("heading", ["status", "Censoring indicator", "censor", "flag"])
def test_a_flag_must_say_which_way_it_runs(refused, heading):
    [error] = refused(read_lives, f"cycles,{heading}\n100,1\n150,0\n210,1")
    assert error.code == "ambiguous-status"
    assert "--failed-value" in error.hint


@pytest.mark.parametrize("text", ["cycles\n100\n200", "100\n200", "Sample,Cycles to failure\n1,100\n2,200"])
def test_without_a_status_all_fail(text):
    assert (lives(text).upper, codes(lives(text))) == ((100, 200), ["no-status"])


@pytest.mark.parametrize(
    ("heading", "life", "unit"),
    [("Thousands of cycles", 273_013, "cycles"), ("minutes", 273.013, "min"), ("Life", 273.013, "")],
)
def test_lives_are_in_the_unit_of_the_file(heading, life, unit):
    read = lives(f"{heading},status\n273.013,F")
    assert (read.lower, read.unit) == ((life,), unit)


def test_counts():
    assert lives("cycles,status,qty\n1,F,2\n2,F,0\n3,S,400").counts == (2, 400)
    assert lives("N,cycles,status\n1,10,F\n2,20,S").counts == (1, 1)
    assert codes(lives("cycles,status,N\n10,F,1\n20,S,7")) == ["count-assumed"]


@pytest.mark.parametrize("header", ["from (h),to (h)", "Hours from,Hours to", "Life (h),\nFrom,To"])
def test_intervals(header):
    read = lives(header + "\n,10\n0,20\n10,20\n30,30\n40,\n50,inf")
    assert (read.lower, read.upper) == ((0, 0, 10, 30, 40, 50), (10, 20, 20, 30, inf, inf))
    assert (read.unit, read.warnings) == ("h", ())


def test_censoring_words():
    assert lives("from,to,status\n5,9,Interval\n9,9,Right\n7,,F").upper == (9, inf, 7)
    read = lives("hours,censoring\n5,Left\n9,Right")
    assert (read.lower, read.upper) == ((0, 9), (5, inf))


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("cycles,status\n0,F", "bad-life"),
        ("cycles,status\n5,Interval", "bad-life"),
        ("from,to\n9,5", "bad-life"),
        ("from,to,status\n5,9,S", "bad-life"),
        ("from,to\n5,soon\n5,6", "not-a-number"),
        ("cycles,status\n5,maybe", "unknown-status"),
        ("cycles,status\n5,\n6,F", "empty-cell"),
        ("cycles,failed\n5,2", "unknown-status"),
        ("cycles,status,count\n5,F,1.5", "out-of-range"),
        ("cycles,status\n5,F\n200000+,S", "not-a-number"),
        ("cycles,hours,status\n5,1,F", "ambiguous-column"),
        ("sample,cycles,status\nA,100,F\nB,200,F\nC,300,", "doubtful-total"),
    ],
)
def test_bad_lives(refused, text, code):
    assert [error.code for error in refused(read_lives, text)] == [code]


def test_groups_and_stresses():
    read = lives("Lot,Temp C,Hours,Status\nA,85,10,F\n a ,125,5,S", by="lot", stress="temp")
    assert (read.groups, read.stresses, read.lower) == (("A", "A"), (85, 125), (10, 5))
    assert (read.stress_unit.symbol, read.stress_name) == ("°C", "Temp C")
    read = lives("minutes,kV\n5.79,26", by="kV", stress="kv")
    assert (read.groups, read.stresses, read.stress_unit.symbol) == (("26",), (26,), "kV")


def test_results():
    text = "Test,Sample,Required cycles,Cycles,Result,Failure mode\na,#1,9,5,파손,leak\nb,#1,9,0,장비 고장,\n"
    read = read_results(text.encode(), "t.csv", measure="cycles")
    assert [(row.test, row.sample, row.reached, row.failed, row.status, row.failure_mode) for row in read.rows] == [
        ("a", "#1", 5, True, "파손", "leak"),
        ("b", "#1", 0, False, "장비 고장", ""),
    ]
    assert (read.rows[1].place.line, read.rows[1].place.column, read.unit.symbol) == (3, 4, "cycles")


def test_results_of_a_static_test_with_counts():
    read = read_results(b"Load reached (kN),Status,Count\n12,held,2\n9,broke,1", "t.csv", measure="force")
    assert [(row.reached, row.failed) for row in read.rows] == [(12, False), (12, False), (9, True)]
    assert (len({row.sample for row in read.rows}), read.unit.symbol) == (3, "kN")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("sample,hours,status\n1,5,S", "wrong-unit"),
        ("sample,cycles,status\nA,5,S\na ,6,S", "repeated-sample"),
        ("sample,cycles,status\n1,5,Left", "unknown-status"),
        ("sample,status\n1,S", "missing-column"),
        ("cycles,status,count\n5,S,10001", "limit"),
    ],
)
def test_bad_results(refused, text, code):
    assert [error.code for error in refused(read_results, text, measure="cycles")] == [code]


def test_log():
    text = "Road,Time,Driver,Presses (1/km),Speed (km/h)\ncity,am,average,5,30\nCITY ,pm,expert,3,\nhill,am,average,4,9"
    read = read_log(text.encode(), "t.csv", value="presses", by=["ROAD", "driver"])
    assert read.factors == {"ROAD": ("city", "city", "hill"), "driver": ("average", "expert", "average")}
    assert (read.values, read.value_unit, read.warnings) == ((5, 3, 4), "1/km", ())
    assert read.numeric == {"Speed (km/h)": (30, None, 9)}


def test_a_level_named_like_a_summary_is_a_level():
    read = read_log(b"driver,presses\naverage,2\nexpert,4\naverage,3", "t.csv", value="presses", by=["driver"])
    assert (read.values, read.warnings) == ((2, 4, 3), ())


def test_bad_log(refused):
    [error] = refused(read_log, "road,presses\ncity,5", value="preses", by=["road"])
    assert (error.code, error.hint) == ("missing-column", "did you mean presses?")
    assert refused(read_log, "road,presses\n,5\ncity,4", value="presses", by=["road"])[0].code == "empty-cell"


@pytest.mark.parametrize(
    ("heading", "counts", "warned"),
    [
        ("Number of Devices", (2, 10), False),
        ("Pieces", (2, 10), True),
        ("Units", (2, 10), True),
    ],
)
def test_a_column_that_may_count_samples_is_never_ignored_in_silence(heading, counts, warned):
    read = lives(f"Hours,Status,{heading}\n100,F,2\n200,S,10")
    assert (tuple(read.counts), codes(read)) == (counts, ["count-assumed"] * warned)


def test_bounds_in_two_units_take_that_of_the_first():
    read = lives("From (h),To (min)\n1,90\n2,")
    assert (read.lower, read.upper, read.unit) == ((1, 2), (1.5, inf), "h")
