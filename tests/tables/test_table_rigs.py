"""Recordings as rigs and loggers write them. All are synthetic."""

import pytest

from bogey.tables import ReadOptions, read_history
from table_kit import read_lives


def recorded(text, counting="rainflow", **options):
    return read_history(text.encode(), "t.txt", ReadOptions(**options), counting=counting)


def codes(read):
    return [warning.code for warning in read.warnings]


DETAILS = "Time from the rate\tTorque transducer\ndt =100 ms\tdt =100 ms\n-\tfg = 20 Hz\n0\t1234\nCH=1\tCH=2\n\n"
BLOCK = "\nData Header:\t\t\tTime:\t{}\tSec\t3/4/2024 {}\nTime\tAxial Displacement\tAxial Force\nSec\tmm\tkN\n"
EXPORTS = {
    "channel details": (
        f"DATAFILE\nCHANNELS: 2\n\nTime\tShaft torque\ns\tNm\n{DETAILS}0,0\t-2,5\n0,1\t1,25\n0,2\t3",
        ["row-left-out"],
    ),
    "blocks": (
        "RIG|1|2|.|/|:\n"
        + BLOCK.format(0.1, "11:59:59 AM")
        + "0\t1\t-2.5\n0.1\t2\t1.25\n"
        + BLOCK.format(10.25, "12:00:09 PM")
        + "0.2\t3\t3\n",
        [],
    ),
    "gaps": ("Time (s),Force (N),Temp (°C)\n0,-,20\n1,-2.5,\n2,,21\n3,1.25,\n4,NaN,21\n5,3,", ["channel-gaps"]),
    "spaces": ("time force\n0 -2.5\n0.1 1.25\n0.2 3", []),
    "spaces in the headings": ("Time (s) Axial force (kN)\n0 -2.5\n0.1 1.25\n0.2 3", []),
    "wide gaps": ("Running time   Axial force\n   0.0   -2.5\n   0.1   1.25\n   0.2   3", []),
    "a commented header": ("# logger 4\n# time force\n0 -2.5\n0.1 1.25\n0.2 3", []),
    "spaces and a row of units": ("Rate 10\n\nTime Force\ns kN\n0,0 -2,5\n0,1 1,25\n0,2 3", []),
    "spaces and stamps": ("Time Force\n2024-01-02 10:00:00 -2.5\n2024-01-02 10:00:01 1.25\n2024-01-02 10:00:02 3", []),
    "spaces, date and time": ("Date Time Force\n2.1.24 10:00:00 -2.5\n2.1.24 10:00:01 1.25\n2.1.24 10:00:02 3", []),
    "stamps": ("Timestamp,Channel 1\n2024-01-02T10:00:00Z,-2.5\n2024-01-02T10:00:01Z,1.25\n2024-01-02T10:00:02Z,3", []),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_every_export_gives_the_same_loads(name):
    text, warnings = EXPORTS[name]
    read = recorded(text)
    assert (read.loads.tolist(), codes(read)) == ([-2.5, 1.25, 3], warnings)


def test_a_block_in_another_unit_is_an_error(refused):
    text = EXPORTS["blocks"][0].replace("kN\n0.2", "N\n0.2")
    assert refused(read_history, text, counting="rainflow")[0].place.line == 11


def test_a_space_may_divide_columns_or_thousands(refused):
    text = "Step Force\n1 120.5\n2 450.5"
    assert refused(read_history, text, counting="rainflow")[0].code == "ambiguous-spaces"
    assert recorded(text, columns={"load": "Force"}).loads.tolist() == [120.5, 450.5]
    assert recorded(text, columns={"load": "Step Force"}).loads.tolist() == [1120.5, 2450.5]
    assert recorded("Force (N)\n1 120.5\n2 450.5").loads.tolist() == [1120.5, 2450.5]
    assert recorded("Axial force\n5 kN\n7 kN").loads.tolist() == [5, 7]


def test_lives_between_spaces(refused):
    assert read_lives(b"Hours Status\n100 F\n250 S", "t.txt").lower == (100, 250)
    [error, *_] = refused(read_lives, "Hours Status Count\n100 F 2\n250 7\n300 S 1\n410 S 1")
    assert (error.code, error.place.line) == ("ragged-row", 3)


@pytest.mark.parametrize(
    "channels",
    [
        "Strain (um/m),Ambient pressure (kPa)",
        "SG1 (µm/m),Force (kN)",
        "Ch1,Oil pressure (bar)",
        "Barometer (hPa),Temp (°C)",
        "Engine speed,Power (kW)",
        "<n>,<Pe>",
        "n (rpm),Ch2",
        "Ch1,Ch2",
    ],
)
def test_a_load_that_is_not_certain_is_asked_for(refused, channels):
    text = f"Time (s),{channels}\n0,700,101.2\n1,-5,101.3"
    assert "--column load=" in refused(read_history, text, counting="rainflow")[0].hint
    assert recorded(text, columns={"load": "2"}).loads.tolist() == [700, -5]


@pytest.mark.parametrize(
    "channels", ["Force (kN),Travel (mm)", "Torque (Nm),Speed (rpm)", "Pressure (bar),Temp (°C)", "SG1 (µm/m),n"]
)
def test_a_load_beside_other_channels(channels):
    assert recorded(f"Time (s),{channels}\n0,700,2\n1,-5,3").loads.tolist() == [700, -5]


@pytest.mark.parametrize(
    "stamps",
    [
        ("23:59:59.5", "00:00:00", "00:00:02"),
        ("59:50.0", "59:50.5", "59:52.5"),
        ("2024-02-29 23:59:59.5", "2024-03-01 00:00:00", "2024-03-01 00:00:02"),
        ("2024-03-31T01:59:59.5+01:00", "2024-03-31T03:00:00+02:00", "2024-03-31T03:00:02+02:00"),
        ("01/02/2024 11:59:59.5 PM", "01/03/2024 12:00:00 AM", "01/03/2024 12:00:02 AM"),
        ("01.02.2024 23:59:59,5", "02.02.2024 00:00:00,0", "02.02.2024 00:00:02,0"),
        ("31-Jan-2024 23:59:59.500", "01-Feb-2024 00:00:00.000", "01-Feb-2024 00:00:02.000"),
        ("2024-01-02 오전 11:59:59.5", "2024-01-02 오후 12:00:00", "2024-01-02 오후 12:00:02"),
    ],
)
def test_clock_times(stamps):
    read = recorded("Device time;Torque (Nm);rpm\n" + "".join(f"{stamp};5;60\n" for stamp in stamps), "revolutions")
    assert (read.seconds.tolist(), read.warnings) == ([0, 0.5, 2.5], ())


def test_a_date_in_a_column_of_its_own():
    read = recorded("Date,Time,Torque (Nm),rpm\n2024-01-02,10:00:00,5,60\n2024-01-04,10:00:01,5,60", "revolutions")
    assert read.seconds.tolist() == [0, 2 * 86_400 + 1]


@pytest.mark.parametrize(
    ("stamps", "code"),
    [
        (("10:00", "10:01"), "not-a-number"),
        (("01/02/2024 10:00:00", "01/05/2024 10:00:00"), "not-a-number"),
        (("45352.99997", "45352.99998"), "missing-unit"),
        (("10:00:05", "10:00:01"), "time-backwards"),
    ],
)
def test_clock_times_that_do_not_tell(refused, stamps, code):
    text = "Time,Torque (Nm),rpm\n" + "".join(f"{stamp},5,60\n" for stamp in stamps)
    assert refused(read_history, text, counting="revolutions")[0].code == code


def test_a_slow_channel_holds_its_last_sample():
    read = recorded("Time (s),Torque (Nm),rpm\n0,5,\n1,6,60\n2,7,\n3,,120", "revolutions")
    assert (read.loads.tolist(), read.turns_per_second.tolist()) == ([5, 6, 7, 7], [1, 1, 1, 2])
    assert codes(read) == ["channel-gaps"] * 2


def test_channels_with_their_own_times_are_not_paired_by_row(refused):
    text, options = "Time (s),Torque (Nm),Time 2 (s),rpm\n0,5,0,60\n1,6,2,70\n2,7,,", ReadOptions(columns={"time": "1"})
    assert refused(read_history, text, options, counting="revolutions")[0].code == "empty-cell"


def test_a_clock_too_coarse_for_the_samples():
    rows = "".join(f"10:00:0{row // 4},5,60\n" for row in range(12))
    assert codes(recorded("Time,Torque (Nm),rpm\n" + rows, "revolutions")) == ["coarse-time"]


@pytest.mark.parametrize(
    "details",
    ["dt =100 ms\tdt =100 ms\n", "31.01.24 13:05:09\t31.01.24 13:05:09\nFilter: none\tFilter: Bessel 10 Hz\n"],
)
def test_channel_details_need_no_empty_line_below_them(details):
    read = recorded(f"Zeit 1\tDrehmoment\ns\tNm\n{details}0,0\t-2,5\n0,1\t1,25\n0,2\t3")
    assert (read.loads.tolist(), read.load_unit.symbol, codes(read)) == ([-2.5, 1.25, 3], "Nm", ["row-left-out"])


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("Time (s),Side,Force (N)\n0,L,5\n0,R,-5\n1,L,6\n1,R,-6\n2,L,5\n2,R,-5", "Side"),
        ("Sensor,Force (N)\n1,5\n2,-5\n1,6\n2,-6", "Sensor"),
        ("Torque (Nm),Cycles\n100,90000\n300,2000\n200,30000", "Cycles"),
    ],
)
def test_a_table_that_is_not_one_signal_stops_by_name(refused, text, column):
    (error,) = refused(read_history, text, counting="rainflow")
    assert (error.code, column in error.message) == ("unused-column", True)
    assert len(recorded(text, ignore_columns=[column]).loads) == text.count("\n")


def test_peaks_and_valleys_in_turn_are_one_signal_and_peaks_alone_are_not():
    assert codes(recorded("Time (s),Kind,Force (N)\n0,peak,5\n1,valley,-5\n2,peak,6\n3,valley,-6")) == []
    assert codes(recorded("Cycles,Force (N)\n1,5\n1,-5\n2,6\n2,-6\n3,5")) == []
    assert codes(recorded("Cycle,Peak force (N)\n1,5\n2,7\n3,6")) == ["unclear-heading"]


@pytest.mark.parametrize("code", ["-9999", "65535", "-999.25", "-1000000"])
def test_a_loggers_code_for_no_value_is_named_at_its_row(code):
    (found,) = recorded(f"Force (N)\n5\n-3\n{code}\n4").warnings
    assert (found.code, found.place.line) == ("no-value-code", 4)


def test_a_frequency_is_not_taken_for_the_shafts_speed_while_another_channel_may_be_that(refused):
    text = "Time (s),Torque (Nm),MotorSpd (x),Frequency (Hz)\n0,5,1500,50\n1,6,1500,50"
    assert refused(read_history, text, counting="revolutions")[0].code == "unclear-heading"
    read = recorded("Temps (s);Couple (Nm);Vitesse (tr/min)\n0;5;1500\n1;6;1500", "revolutions")
    assert read.turns_per_second.tolist() == [25, 25]


def test_one_column_of_decimal_commas_without_a_header():
    assert recorded("2,5\n-1,25\n3,5", decimal="comma").loads.tolist() == [2.5, -1.25, 3.5]
    assert codes(recorded("2,5\n-1,25\n3,5", columns={"load": "1"})) == ["decimal-assumed"]


def labview(rows, separator="\t", mark=".", units=("N", "mm"), segment=10**9):
    """A synthetic file in the layout that LabVIEW's "Write To Measurement File" gives."""
    top = [["LabVIEW Measurement", ""], ["Separator", "Tab" if separator == "\t" else "Comma"]]
    top += [["Decimal_Separator", mark], ["Time", "09:15:02"], ["***End_of_Header***", ""]]
    block = [["", ""], ["Channels", "2", "", ""], ["Samples", "9", "9", ""], ["Y_Unit_Label", *units, ""]]
    block += [["X_Dimension", "Time", "Time", ""], ["Delta_X", "0.5", "0.5", ""], ["***End_of_Header***", "", "", ""]]
    block += [["X_Value", "Force", "Stroke", "Comment"]]
    for position, row in enumerate(rows):
        top += block * (position % segment == 0) + [[cell.replace(".", mark) for cell in row]]
    return "\r\n".join(map(separator.join, top)).encode()


@pytest.mark.parametrize("form", [{}, {"mark": ","}, {"separator": ","}, {"segment": 400}, {"segment": 1}])
@pytest.mark.parametrize("timed", [True, False])
def test_labview_text(form, timed):
    loads = [round(1.125 * (step % 7) - 3, 3) for step in range(1500)]
    rows = [[f"{step / 2:.3f}" * timed, f"{load:.3f}", "0.100"] for step, load in enumerate(loads)]
    history = read_history(labview(rows, **form), "t.lvm", counting="rainflow")
    assert (history.loads.tolist(), history.load_unit.symbol, history.warnings) == (loads, "N", ())


def test_labview_rows_keep_their_lines_and_a_change_of_unit_is_refused(refused):
    rows = [["0.0", "1.0", "2.0"], ["0.5", "over", "2.0"], ["1.0", "3.0", "2.0"]]
    assert refused(read_history, labview(rows), counting="rainflow")[0].place.line == 15
    later = labview(rows[2:], units=("kN", "mm")).partition(b"***End_of_Header***\t")[2]
    assert "(kN)" in str(refused(read_history, labview(rows[:1]) + later, counting="rainflow"))


@pytest.mark.parametrize(
    ("start", "name"),
    [
        (b"MDF     4.10    ", "MDF"),
        (b"UnFinMF 4.10    ", "MDF"),
        (b"TDSm\x0e\0\0\0\x69\x12\0\0", "TDMS"),
        (b"FORMAT".ljust(32, b"\0") + b"BINARY_IEEE_LITTLE_END".ljust(96, b"\0"), "RPC III"),
        (b"FORMAT".ljust(32) + b"BINARY".ljust(96), "RPC III"),
    ],
)
def test_a_binary_recording_is_named(refused, start, name):
    data = start + bytes(range(256))
    for [error] in (refused(read_history, data, counting="rainflow"), refused(read_lives, data)):
        assert name in error.message and "CSV" in error.hint and "UTF-8" not in error.hint


@pytest.mark.parametrize("form", [{}, {"mark": ","}, {"separator": ","}, {"segment": 2}])
def test_labview_rows_without_times_are_timed_by_their_step(form):
    data = labview([["", "3.0", "120.0"]] * 5, units=("Nm", "rpm"), **form).replace(b"Force", b"Torque")
    separator = form.get("separator", "\t").encode()
    data = data.replace(b"\r\nTime", b"\r\nX_Columns" + separator + b"No\r\nTime").replace(b"Stroke", b"Speed")
    history = read_history(data, "t.lvm", counting="revolutions")
    assert history.seconds.tolist() == [0, 0.5, 1, 1.5, 2]
