"""Seeded: adding, renaming or reordering columns and re-saving gives the same result, or names the cause."""

import csv
import io
import os
import random
from functools import partial
from math import inf

import pytest

from bogey.tables import read_history
from bogey_schema.diagnostics import InvalidInput
from table_kit import read_lives, read_log, read_results, read_spectrum

ROUNDS = int(os.environ.get("BOGEY_MUTATIONS", "200"))
CYCLES = [116_934, 200_500, 310_250, 480_000, 520_750]
STATUS = ["failed", "failed", "suspended", "failed", "suspended"]
TORQUE = [120.5, 1300, 77.25, 410, 8.5]
# Each kind's reader, columns, what is taken from the result, and what that must be.
KINDS = {
    "lives": (
        read_lives,
        {"Cycles": CYCLES, "Status": STATUS, "Count": [2, 1, 7, 3, 12]},
        lambda read: (read.lower, read.upper, read.counts),
        (tuple(CYCLES), (116_934, 200_500, inf, 480_000, inf), (2, 1, 7, 3, 12)),
    ),
    "tallies": (
        read_lives,
        {"Cycles": CYCLES, "Failures": [2, 1, 0, 3, 0], "Suspensions": [0, 0, 7, 0, 12]},
        lambda read: (read.lower, read.upper, read.counts),
        (tuple(CYCLES), (116_934, 200_500, inf, 480_000, inf), (2, 1, 7, 3, 12)),
    ),
    "intervals": (
        read_lives,
        {"From": [0, 150, 400, 900, 1200], "To": [150, 400, 900, 1200, ""], "Count": [2, 1, 7, 3, 12]},
        lambda read: (read.lower, read.upper, read.counts),
        ((0, 150, 400, 900, 1200), (150, 400, 900, 1200, inf), (2, 1, 7, 3, 12)),
    ),
    "results": (
        partial(read_results, measure="cycles"),
        {"Sample": ["A1", "A2", "A3", "A4", "A5"], "Cycles": CYCLES, "Failed": [1, 1, 0, 1, 0]},
        lambda read: [(row.reached, row.failed) for row in read.rows],
        list(zip(CYCLES, [True, True, False, True, False], strict=True)),
    ),
    "spectrum": (
        partial(read_spectrum, load="torque"),
        {"Torque (Nm)": TORQUE, "Cycles": CYCLES},
        lambda read: (read.loads, read.cycles),
        (tuple(TORQUE), tuple(CYCLES)),
    ),
    "history": (
        partial(read_history, counting="rainflow"),
        {"Time (s)": [0, 0.5, 1, 1.5, 2], "Torque (Nm)": TORQUE},
        lambda read: read.loads.tolist(),
        TORQUE,
    ),
    "log": (
        partial(read_log, value="Presses", by=["Road"]),
        {"Road": ["city", "hill", "city", "hill", "city"], "Presses": [5, 3, 9, 4, 11]},
        lambda read: read.values,
        (5, 3, 9, 4, 11),
    ),
}
ADDED = {
    "Rig": [2, 1, 2, 1, 1],
    "Operator": ["Kim", "Lee", "Kim", "Kim", "Lee"],
    "Date": ["2024-01-02"] * 5,
    "Temp (°C)": [85, 85, 125, 125, 85],
    "Remarks": ["", "oil changed", "", "", "see photo"],
    "Target cycles": [500_000] * 5,
    "Ambient pressure (kPa)": [101.2, 101.3, 101.2, 101.4, 101.1],
    "Speed (rpm)": [700, 1250, 980, 1810, 1420],
    "Hours": [11.5, 20.1, 31.7, 48.2, 52.9],
    "No": [1, 2, 3, 4, 5],
    "q": [0.3, 0.1, 0.4, 0.1, 0.5],
    "비고": ["", "", "교체", "", ""],
}
UNKNOWN = ["Xq", "Wert", "колонка", "col_7", "값", "w", "V2", ""]
# A heading that says its numbers are something else, and the numbers to match.
DISGUISES = {
    "Half {}": lambda value: 2 * value,
    "{} x2": lambda value: 2 * value,
    "Doubled {}": lambda value: 2 * value,
    "log10 {}": lambda value: len(str(value)),
    "{} squared": lambda value: value**2,
}


def rearranged(columns, chance):
    """The columns as pairs, and the headings that were touched."""
    pairs, touched = list(columns.items()), []
    if chance.random() < 0.7:
        position = chance.randrange(len(pairs))
        heading, cells = pairs[position]
        disguise = chance.choice(list(DISGUISES))
        if heading in ("Cycles", "Torque (Nm)") and chance.random() < 0.5:
            pairs[position] = disguise.format(heading), list(map(DISGUISES[disguise], cells))
        else:
            pairs[position] = chance.choice([*UNKNOWN, heading.upper(), heading.lower(), f" {heading} "]), cells
        touched += [heading, pairs[position][0].strip()]
    added = chance.sample(list(ADDED.items()), chance.randint(0, 3))
    pairs += added
    chance.shuffle(pairs)
    touched += [f"column {number}" for number, (heading, _cells) in enumerate(pairs, 1) if not heading]
    return pairs, [heading for heading in (*touched, *dict(added)) if heading]


def saved(pairs, chance, workbook):
    rows = list(zip(*([heading, *cells] for heading, cells in pairs), strict=True))
    if chance.random() < 0.3:
        rows = [("Rig 2 export of week 14",), (), *rows]
    if chance.random() < 0.05:
        return workbook(rows)
    delimiter = chance.choice(",;\t|")
    if delimiter == ";":
        rows = [[str(cell).replace(".", ",") for cell in row] for row in rows]
    stream = io.StringIO()
    quoting, line_end = chance.choice((csv.QUOTE_MINIMAL, csv.QUOTE_ALL)), chance.choice(("\n", "\r\n"))
    csv.writer(stream, delimiter=delimiter, quoting=quoting, lineterminator=line_end).writerows(rows)
    return stream.getvalue().encode(chance.choice(("utf-8", "utf-8-sig", "utf-16")))


@pytest.mark.parametrize("kind", KINDS)
def test_the_same_result_or_a_message_that_names_the_cause(kind, workbook):
    reader, columns, taken, expected = KINDS[kind]
    chance, same = random.Random(kind), 0
    for _ in range(ROUNDS):
        pairs, touched = rearranged(columns, chance)
        try:
            read = reader(saved(pairs, chance, workbook), "t")
        except InvalidInput as invalid:
            messages = invalid.diagnostics
        else:
            account = [heading for _role, heading in read.columns.roles] + list(read.columns.unused)
            assert len(set(account)) == len(pairs), pairs
            if taken(read) == expected:
                same += 1
                continue
            if (
                ("life", "Hours") in read.columns.roles
                and touched[0] == "Cycles"
                and "cycles" not in touched[1].lower()
            ):
                continue  # Beside cycles under an unknown heading, the added hours are the only lives.
            messages = read.warnings
        said = " ".join(found.message for found in messages).casefold()
        assert any(heading.casefold() in said for heading in touched), (pairs, said)
    assert same > ROUNDS / 4
