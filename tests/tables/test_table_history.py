"""Recordings, cut into pieces small enough that a few hundred rows use both the fast and the careful path."""

import io
import random

import pytest

from bogey.tables import ReadOptions, read_history
from bogey.tables.recordings import blocks, pieces
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput

HEADER = "Time (ms),Torque (kNm),Speed (rpm),Note"
LOADS = [(row * 37 % 101 - 50) / 4 for row in range(400)]


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    for name, size in (("HEAD_LINES", 8), ("PIECE_BYTES", 500), ("TAIL_BYTES", 100)):
        monkeypatch.setattr(pieces, name, size)


def recording(changes=None):
    lines = [HEADER, *(f"{row * 500},{load},120,주행" for row, load in enumerate(LOADS))]
    return "\n".join((changes or {}).get(number, line) for number, line in enumerate(lines, 1)) + "\n"


FORMS = {
    "plain": recording().encode(),
    "windows": recording().replace("\n", "\r\n").encode("utf-8-sig"),
    "spaces": recording().replace(",", "   ").replace("\n", " \n ").encode(),
    "blocks": ("Buffer,0.5,s\n" + recording())
    .replace("주행\n50000,", f"주행\n\nBuffer,50.5,s\n{HEADER}\n50000,")
    .encode(),
    "old mac": recording().replace("\n", "\r").encode(),
    "unicode text": recording().replace(",", "\t").encode("utf-16"),
    "decimal comma": recording().replace(",", ";").replace(".", ",").encode(),
    "quoted": ('"' + recording().replace(",", '","').replace("\n", '"\n"')[:-1]).encode(),
    "line breaks": recording().replace("주행", '"a\nb"').encode(),
    "blank lines": recording().replace("\n", "\n\n").encode() + b",,,\n" * 500,
    "units in cells": recording().replace(" (rpm)", "").replace(",120,", ",120 rpm,").encode(),
    "multiplier": recording().replace("(rpm)", "(x10 rpm)").replace(",120,", ",12,").encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_the_same(form):
    done = []
    read = read_history(FORMS[form], "t.csv", counting="revolutions", progress=done.append)
    assert (read.loads.tolist(), read.load_unit.symbol, read.warnings) == (LOADS, "kNm", ())
    assert read.seconds == pytest.approx([row / 2 for row in range(400)])
    assert read.turns_per_second == pytest.approx([2] * 400)
    assert (done == sorted(done), len(done) > 5, done[-1]) == (True, True, 1)


@pytest.mark.parametrize(
    "form", ["plain", "windows", "unicode text", "decimal comma", "quoted", "blank lines", "spaces", "blocks"]
)
def test_only_the_last_piece_of_a_regular_file_is_read_slowly(form, monkeypatch):
    slow, data_rows = [], blocks.data_rows
    monkeypatch.setattr(blocks, "data_rows", lambda *rest, final: slow.append(1) or data_rows(*rest, final=final))
    read_history(FORMS[form], "t.csv", counting="revolutions")
    assert len(slow) == 1


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("{},err,120,x", "not-a-number"),
        ("{},-nan,120,x", "not-a-number"),
        ("{},1e-200,120,x", "limit"),
        ("{},1e400,120,x", "limit"),
        (",1,120,x", "empty-cell"),
        ("{},1,200,120,x", "ragged-row"),
        ("0,1,120,x", "time-backwards"),
    ],
)
def test_a_bad_row_is_named_wherever_it_lies(refused, row, code):
    for line in (5, *range(190, 225), 401):
        [error] = refused(read_history, recording({line: row.format((line - 2) * 500)}), counting="revolutions")
        assert (error.code, error.place.line) == (code, line)


def outcome(data, counting):
    try:
        read = read_history(io.BytesIO(data), "t.csv", counting=counting)
    except InvalidInput as invalid:
        return invalid.diagnostics
    return read.loads.tolist(), read.seconds is None or read.seconds.tolist(), read.warnings


def test_the_fast_path_gives_what_the_careful_one_does(monkeypatch):
    chance = random.Random(1)
    junk = [
        "",
        "-",
        "NaN",
        "nAn",
        "inf",
        "0x10",
        "1_0",
        "+5",
        " 5 ",
        ".5",
        "5.",
        "1e3",
        "1,5",
        "1.200",
        '"7"',
        '"',
        "\r",
    ]
    junk += ["\n", "\n,,,\n", "5 kNm", "−5", "\0", "#N/A", "1e19", "\ufeff", "\nnote\n"]
    cases = []
    for _ in range(120):
        rows = [line.split(",") for line in recording().splitlines()[:120]]
        for _ in range(chance.randint(1, 2)):
            rows[chance.randrange(20, 110)][chance.randrange(4)] = chance.choice(junk)
        text = chance.choice(("\n", "\r\n")).join(map(chance.choice(",;\t").join, rows))
        cases.append((text.encode(), chance.choice(("rainflow", "revolutions"))))
    fast = [outcome(*case) for case in cases]
    monkeypatch.setattr(blocks.BlockReader, "_read_plain", lambda reader, piece, marks: None)
    assert fast == [outcome(*case) for case in cases]


def test_loads_can_be_counted_as_they_are_read():
    parts = []
    read = read_history(io.BytesIO(FORMS["plain"]), "t.csv", counting="rainflow", on_loads=parts.append)
    assert ([load for part in parts for load in part], len(parts) > 5, len(read.loads)) == (LOADS, True, 0)


def test_a_named_wide_encoding():
    data, options = recording().encode("utf-32-be"), ReadOptions(encoding="utf-32-be")
    assert read_history(data, "t.csv", options, counting="rainflow").loads.tolist() == LOADS


def test_a_late_number_that_reads_two_ways(refused):
    text = "Time (s);Load\n" + "".join(f"{row};{'1.200' if row == 200 else 5}\n" for row in range(400))
    [error] = refused(read_history, text, counting="rainflow")
    assert (error.code, error.place.line) == ("ambiguous-number", 202)


def test_missing_units_are_assumed_with_a_warning():
    read = read_history(b"time,torque,speed\n0,5,60\n2,6,30", "t.csv", counting="revolutions")
    assert (read.seconds.tolist(), read.turns_per_second.tolist(), read.load_unit) == ([0, 2], [1, 0.5], None)
    assert [warning.code for warning in read.warnings] == ["unit-assumed"] * 2


@pytest.mark.parametrize("text", ["1\n-2", "Channel 3\n1\n-2", "Time,Force (N)\n10:00:01,1\n10:00:02,-2"])
def test_rainflow_needs_only_the_load(text):
    read = read_history(text.encode(), "t.csv", counting="rainflow")
    assert (read.loads.tolist(), read.seconds, read.turns_per_second) == ([1, -2], None, None)


def test_a_workbook(workbook):
    assert read_history(workbook([["Load"], [1], [-2]]), "t.xlsx", counting="rainflow").loads.tolist() == [1, -2]


def test_revolutions_need_the_speed_of_the_shaft(refused):
    [error] = refused(read_history, "Time (s),Torque (Nm),Speed (km/h)\n0,1,2", counting="revolutions")
    assert (error.code, "--column speed=NAME" in error.hint) == ("missing-column", True)


@pytest.mark.parametrize("limit", ["HISTORY_ROWS", "HISTORY_BYTES"])
def test_limits(refused, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 100)
    assert refused(read_history, recording(), counting="rainflow")[0].code == "limit"
