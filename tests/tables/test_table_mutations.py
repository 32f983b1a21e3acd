"""Seeded damage: a reader gives finite numbers or a diagnostic, and loses no row without a word."""

import math
import os
import random
from functools import partial

import pytest

from bogey.tables import read_history
from bogey_schema.diagnostics import InvalidInput
from table_kit import read_lives, read_log, read_results, read_spectrum

ROUNDS = int(os.environ.get("BOGEY_MUTATIONS", "200"))
CASES = {
    "spectrum": (
        partial(read_spectrum, load="torque"),
        "Mode,Torque (Nm),Speed (rpm),Time (h)\nA,120.5,1000,2\nB,-1300,250,0.5\nC,77,10,9\nD,8,1,3",
        lambda read: (read.cycles, read.loads),
    ),
    "lives": (
        partial(read_lives, by="lot", stress="kV"),
        "lot,kV,cycles,status\na,26,116934,F\na,28,200000,S\nb,30,5,F\nb,30,71,F",
        lambda read: (read.lower, read.stresses),
    ),
    "intervals": (read_lives, "from,to\n1,5\n5,9\n9,\n20,31", lambda read: (read.lower,)),
    "results": (
        partial(read_results, measure="cycles"),
        "sample,cycles,status\nA,116934,failed\nB,200000,survived\nC,9,rig fault\nD,70,F",
        lambda read: ([row.reached for row in read.rows],),
    ),
    "log": (
        partial(read_log, value="presses", by=["road"]),
        "road,presses,km\ncity,5,1\ncity,3,2.5\nhill,0,4\nhill,11,4",
        lambda read: (read.values,),
    ),
    "history": (
        partial(read_history, counting="revolutions"),
        "Time (s),Torque (Nm),rpm\n0,5,60\n0.5,-7,120\n1,3,0\n4,9,5",
        lambda read: (read.loads, read.seconds, read.turns_per_second),
    ),
}
JUNK = [
    *"\"',;\t\n\r .-+%#=()e09|\0\ufeff\u2028²١",
    *("", "nan", "inf", "1e999", "1e-320", "1e18", "-0", "1,200", "1.200", "9" * 400, "Total", "Mean", "합계", "n/a"),
    *("#N/A", "=1/0", "TRUE", "5 kN", "3 h", "2k", "(x1000)", "10^99", "cycles", "status", "Nm", "sep=;\n", "F", "°C"),
]


def read_safely(kind, data):
    reader, _, numbers = CASES[kind]
    try:
        read = reader(data, "t")
    except InvalidInput as invalid:
        assert invalid.diagnostics and all(error.place.file == "t" and str(error) for error in invalid.diagnostics)
        return None
    columns = numbers(read)
    assert len({len(column) for column in columns}) == 1 and len(columns[0]), data
    assert all(math.isfinite(value) for column in columns for value in column), data
    return read


def rows_of(kind):
    return [line.split(",") for line in CASES[kind][1].split("\n")]


@pytest.mark.parametrize("kind", CASES)
def test_damaged_text(kind):
    chance = random.Random(kind)
    for _ in range(ROUNDS):
        text = CASES[kind][1].replace(",", chance.choice(",,;\t"))
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(text) + 1)
            text = text[:at] + chance.choice(JUNK) + text[at + chance.choice((0, 0, 1, 3, 12)) :]
        data = text.encode(chance.choice(("utf-8", "utf-8", "utf-16", "cp949")), errors="replace")
        read_safely(kind, data[: chance.randrange(len(data) + 1)] if chance.random() < 0.1 else data)


@pytest.mark.parametrize("kind", CASES)
def test_a_damaged_cell_changes_no_other_row_in_silence(kind):
    chance, numbers = random.Random(kind), CASES[kind][2]
    expected = list(zip(*numbers(read_safely(kind, CASES[kind][1].encode())), strict=True))
    for _ in range(ROUNDS):
        rows = rows_of(kind)
        line = chance.randrange(1, len(rows))
        rows[line][chance.randrange(len(rows[0]))] = '"' + chance.choice(JUNK).replace('"', '""') + '"'
        text = "\n".join(map(",".join, rows))
        read = read_safely(kind, text.encode())
        if read and not read.warnings and any(cell.strip('" \t\r\n\ufeff\u2028-') for cell in rows[line]):
            found = list(zip(*numbers(read), strict=True))
            assert len(found) == len(expected), text
            assert found[: line - 1] + found[line:] == expected[: line - 1] + expected[line:], text


@pytest.mark.parametrize("kind", CASES)
def test_damaged_workbook(kind, workbook, repack):
    chance = random.Random(kind)
    whole = workbook([[float(cell) if cell[-1:].isdigit() else cell for cell in row] for row in rows_of(kind)])
    assert read_safely(kind, whole)

    def damage(data):
        at = chance.randrange(len(data))
        return data[:at] + chance.choice(JUNK).encode() + data[at + chance.randint(0, 2) :]

    for _ in range(ROUNDS // 10):
        part = chance.choice(("xl/worksheets/sheet1.xml",) * 4 + ("xl/workbook.xml", "xl/styles.xml", None))
        read_safely(kind, repack(whole, damage, part) if part else damage(whole))
