"""A load spectrum: how many cycles are spent at each load."""

import re
from dataclasses import dataclass
from typing import Literal

from bogey.tables.cells.headings import Heading, folded
from bogey.tables.files.parsing import ParsedFile
from bogey.tables.layout.column_values import Numbers, check_unit, read_numbers, read_numbers_leniently
from bogey.tables.layout.finding import find_table
from bogey.tables.layout.heading_checks import check_length_heading, check_load_heading
from bogey.tables.layout.roles import LOAD_DIMENSIONS, SPEED, TIME, ColumnRole, headed, measuring, with_unit, with_word
from bogey.tables.layout.table import Table, TableData
from bogey.tables.layout.unused_columns import check_unused, repeats_rows
from bogey.tables.words import find_word
from bogey_schema.units import UNITS, Dimension, Unit, symbols_of

LoadKind = Literal["peak", "amplitude", "range"]

_LOAD_KINDS: dict[str, LoadKind] = {
    "half_range": "amplitude",
    "range": "range",
    "amplitude": "amplitude",
    "peak": "peak",
}
_MISMATCH = 0.05
_LOAD_BY_NAME = with_word("load", None), headed("level", None), with_word("load"), measuring(*LOAD_DIMENSIONS)
_CYCLES = ColumnRole(
    "cycles", (with_unit("cycles", unless="cumulative"), headed("cycles_count", None), headed("cycles_symbol", None))
)
_SHARE = ColumnRole(
    "share",
    (
        with_word("share", unless="no_share"),
        headed("share_in_percent", "percent"),
        headed("share_of", None, "time", "length"),
    ),
)


@dataclass(frozen=True)
class Spectrum(TableData):
    """One entry for each row. If `counted` is false, `cycles` are only weights.

    `load_kind` is what the heading of the loads says they are, if it does.
    """

    cycles: tuple[float, ...]
    loads: tuple[float, ...]
    load_unit: Unit | None
    lines: tuple[int, ...]
    counted: bool
    load_kind: LoadKind | None


def read_spectrum(file: ParsedFile, *, load: Dimension | None) -> Spectrum:
    """Read the cycles of each row and, unless `load` is None, its load in that dimension.

    >>> from bogey.tables import parse_file
    >>> spectrum = read_spectrum(parse_file(b"Torque (Nm),Speed (rpm),Time (h)\\n-120,1000,2", "a.csv"), load="torque")
    >>> spectrum.loads, spectrum.cycles
    ((-120.0,), (120000.0,))
    """
    dimensions = (load,) if load else LOAD_DIMENSIONS
    role = ColumnRole("load", (with_unit(*dimensions), measuring(*dimensions), *_LOAD_BY_NAME))
    table = find_table(file, (role, _CYCLES, SPEED, TIME, _SHARE))
    loads, kind = Numbers([], None), None
    if load:
        symbol = symbols_of(load)[0]
        heading = table.need(role, f'"{load.capitalize()} ({symbol})"')
        kind = _load_kind(heading)
        if kind is None or not re.search("half|double", heading.name):
            check_load_heading(table, "load")
        loads = read_numbers(table, heading)
        check_unit(table, "load", loads.unit, load)
    cycles, counted = _cycles(table)
    check_unused(table, repeats_rows)
    table.findings.check()
    if not any(cycles):
        raise table.findings.refusal("no-data", "every row has zero cycles", table.heading_place())
    has_true_zero = load not in (None, "temperature")
    if has_true_zero and not any(count and value for count, value in zip(cycles, loads.known, strict=True)):
        raise table.findings.refusal("no-data", "every cycle is at zero load", table.heading_place())
    lines = tuple(row.line for row in table.rows)
    return table.finish(Spectrum(cycles, loads.known, loads.unit, lines, counted, kind))


def _load_kind(heading: Heading) -> LoadKind | None:
    """The first kind that the heading names: the "peak amplitude" of a block is an amplitude."""
    text = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", heading.text))
    return next((kind for words, kind in _LOAD_KINDS.items() if find_word(words, text)), None)


def _cycles(table: Table) -> tuple[tuple[float, ...], bool]:
    chosen = table.options.columns
    if ("cycles" in chosen or "share" not in chosen) and (heading := table.find(_CYCLES)):
        cycles = read_numbers(table, heading, signed=False)
        if cycles.unit == UNITS["%"]:
            return cycles.known, False
        check_length_heading(table, "cycles")
        check_unit(table, "cycles", cycles.unit, "cycles")
        _compare_with_speed(table, heading, cycles)
        return cycles.known, True
    if "share" not in chosen and table.candidates(SPEED) and table.candidates(TIME):
        speeds, to_hertz = _with_unit(table, SPEED, "frequency", "rpm")
        times, to_seconds = _with_unit(table, TIME, "time", "h")
        table.findings.check()
        factor = to_hertz * to_seconds
        return tuple(float(f"{abs(rate) * span * factor:.15g}") for rate, span in zip(speeds, times, strict=True)), True
    weight = (table.find(_SHARE) if "time" not in chosen else None) or table.find(TIME)
    if not weight:
        raise table.missing("cycles", '"Cycles", or give a shaft speed and a time')
    return _weights(table, weight), False


def _with_unit(table: Table, role: ColumnRole, dimension: Dimension, example: str) -> tuple[tuple[float, ...], float]:
    """The role's numbers, and what turns them into base units. Only a speed may be negative."""
    heading = table.need(role, f'"{role.name.capitalize()} ({example})"')
    numbers = read_numbers(table, heading, signed=role is SPEED)
    if numbers.unit is None and not heading.stray:
        message, hint = f"{heading.label} has no unit", f'write it in the heading, as in "{heading.text} ({example})"'
        table.findings.error("missing-unit", message, table.heading_place(heading), hint)
    check_unit(table, role.name, numbers.unit, dimension)
    return numbers.known, numbers.unit.scale if numbers.unit else 1.0


def _weights(table: Table, heading: Heading) -> tuple[float, ...]:
    weights = read_numbers(table, heading, signed=False).known
    if find_word("time", heading.name) and (speed := table.find(SPEED)) and speed.dimension == "frequency":
        speeds = read_numbers(table, speed).known
        table.findings.check()
        return tuple(weight * abs(rate) for weight, rate in zip(weights, speeds, strict=True))
    has_speed = any(map(with_unit("frequency", "speed"), table.header.headings))
    if has_speed and heading.name not in ("cycles", "distance"):
        message = f"{heading.label} is taken as each row's share of the cycles, whatever its speed"
        hint = "add a column of cycles, or of shaft speed and of time"
        table.findings.warn("spectrum-speed-unused", message, table.heading_place(heading), hint)
    return weights


def _compare_with_speed(table: Table, heading: Heading, cycles: Numbers) -> None:
    found = table.candidates(SPEED), table.candidates(TIME)
    if any(len(headings) != 1 for headings in found):
        return
    speeds, times = (read_numbers_leniently(table, headings[0]) for headings in found)
    if not (speeds.unit and times.unit and (speeds.unit.dimension, times.unit.dimension) == ("frequency", "time")):
        return
    for row, stated, speed, time in zip(table.rows, cycles.values, speeds.values, times.values, strict=True):
        if stated is not None and speed is not None and time is not None:
            expected = abs(speed) * speeds.unit.scale * time * times.unit.scale
            if abs(stated - expected) > max(_MISMATCH * expected, 0.5):  # half a cycle is only rounding
                message = f"the row has {stated:,.0f} cycles, but its speed × time is {expected:,.0f}"
                hint = "the cycles column is used; correct whichever figure is wrong"
                table.findings.warn("spectrum-row-mismatch", message, table.place(row, heading), hint)
