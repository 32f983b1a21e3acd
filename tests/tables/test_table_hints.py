"""Seeded: following a hint never leads to another error about the same column."""

import os
import random
import re
import shlex
from dataclasses import replace
from functools import partial
from itertools import pairwise

import pytest

from bogey.tables import ReadOptions, read_history
from bogey_schema.diagnostics import InvalidInput
from table_kit import read_lives, read_readings, read_results, read_spectrum

ROUNDS = int(os.environ.get("BOGEY_MUTATIONS", "100"))
LIVES = {"Hours": "410,520,640,700,900"}
STATUS = {"Status": "F,F,S,F,S"}
KINDS = {
    "lives": (read_lives, LIVES),
    "lives with a status": (read_lives, LIVES | STATUS),
    "counted lives": (read_lives, LIVES | STATUS | {"Count": "1,2,1,3,9"}),
    "tallies": (read_lives, LIVES | {"Failures": "2,1,0,3,0", "Suspensions": "0,0,7,0,12"}),
    "failures": (read_lives, LIVES | {"Failures": "2,1,0,3,0"}),
    "intervals": (read_lives, {"From": "0,10,20,30,40", "To": "10,20,30,40,", "Count": "1,2,1,3,9"}),
    "no lives": (read_lives, STATUS),
    "results": (partial(read_results, measure="time"), {"Sample": "a,b,c,d,e"} | LIVES | STATUS),
    "results without a status": (partial(read_results, measure="time"), {"Sample": "a,b,c,d,e"} | LIVES),
    "readings": (
        partial(read_readings, measure="time", columns={"gap": []}),
        {"Sample": "a,b,c,d,e", "Gap (mm)": "1,1.1,1,1.2,1"} | LIVES,
    ),
    "spectrum": (partial(read_spectrum, load="torque"), {"Torque (Nm)": "5,6,7,8,9", "Cycles": "90,80,70,60,50"}),
    "recording": (partial(read_history, counting="rainflow"), {"Time (s)": "0,1,2,3,4", "Torque (Nm)": "5,9,2,8,1"}),
}
HEADINGS = [
    *("Stk", "DegreesC", "Quantity", "Number failed", "Survivors", "Cumulative failures", "Inspected", "N", "Weight"),
    *("Valid", "Failed", "Censored", "Result", "Visual", "Mode", "Notes", "Etat", "Mark", "Rig", "Start", "End"),
    *("Lower", "Upper", "Entry age", "Truncation", "Failed at", "Cycles", "Hours when bought", "Reversals", "Load", ""),
    *("Inspection time", "Remaining hours", "Toaster cycles", "Length", "Torque RMS (Nm)", "Channel"),
]
CELLS = [
    *("2,10,1,4,3", "85,85,85,125,125", "1,0,1,1,0", "0,0,0,0,0", "9,7,5,3,2", "2,,1,4,3", "2,1.5,1,4,3", "x,,x,,"),
    *("300,400,640,650,900", "500,600,640,800,900", "1000,2000,3000,4000,5000", "NG,NG,OK,NG,OK", "OK,OK,OK,NG,NG"),
    *("yes,no,yes,no,no", "cassé,cassé,bon,cassé,bon", ",,run-out,,", ",,outlier,,", "Seal,Pin,Censored,Seal,None"),
]


def errors_of(reader, text, options):
    try:
        reader(text.encode(), "t.csv", options)
    except InvalidInput as invalid:
        return invalid.diagnostics
    return ()


def ways_on(error, options, columns):
    """The options that each remedy in the hint gives. VALUE is a cell of the column."""
    for remedy in re.findall(r"pass (--[^;]*)", error.hint):
        arguments, changed, named = shlex.split(remedy), options, []
        for flag, value in pairwise(arguments):
            if flag == "--ignore-column":
                changed, named = replace(changed, ignore_columns=[*changed.ignore_columns, value]), [value]
            elif flag == "--column":
                role, _equals, name = value.partition("=")
                changed, named = replace(changed, columns={**changed.columns, role: name}), [*named, name]
            elif flag == "--failed-value":
                cells = list(columns.values())[error.place.column - 1].split(",")
                changed = replace(changed, failed_value=value and next(filter(None, cells)))
        if "NAME" not in named:  # There the user picks the column.
            yield changed


@pytest.mark.parametrize("kind", KINDS)
def test_following_a_hint_settles_its_column(kind):
    (reader, base), chance, followed = KINDS[kind], random.Random(kind), 0
    for _ in range(ROUNDS):
        columns = base | {chance.choice(HEADINGS): chance.choice(CELLS) for _ in range(chance.randint(1, 2))}
        text = "\n".join(map(",".join, [columns, *zip(*(cells.split(",") for cells in columns.values()), strict=True)]))
        first = errors_of(reader, text, ReadOptions())
        for error in first:
            for options in ways_on(error, ReadOptions(), columns):
                followed += 1
                again = [
                    found for found in errors_of(reader, text, options) if found.place.column == error.place.column
                ]
                assert error not in again and set(again) <= set(first), (text, error, options)
    assert followed > ROUNDS / 20
