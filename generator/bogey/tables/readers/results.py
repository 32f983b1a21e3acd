"""Plain tables from a lab: of results, with a row for each sample, or of inspections, with one for each look at it."""

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Generic, TypeVar

from bogey.tables.cells.clock import read_hours
from bogey.tables.cells.headings import Heading, folded
from bogey.tables.cells.status import Status, split_status
from bogey.tables.cells.values import quoted, read_numeral
from bogey.tables.files.sheet import Cell, Row, over_limit
from bogey.tables.layout.column_values import Numbers, check_unit, decimal_mark, read_labels, read_numbers, read_role
from bogey.tables.layout.heading_checks import check_length_heading, check_load_heading
from bogey.tables.layout.roles import LOT, OUTCOMES, REMARKS, RESULT, SAMPLE, TEST
from bogey.tables.layout.table import Table, TableData
from bogey.tables.layout.unused_columns import Objection, Unused, check_unused, check_unused_beside_samples
from bogey.tables.options import Mark
from bogey.tables.readers.outcomes import RowOutcome, check_failures_are_exact, find_outcomes, read_outcomes, survivors
from bogey.tables.readers.survey import Survey, length_role, reached_role
from bogey.tables.words import is_word
from bogey_schema import limits
from bogey_schema.diagnostics import Place
from bogey_schema.units import UNITS, Dimension, Unit, find_unit, symbols_of

_Row = TypeVar("_Row")


@dataclass(frozen=True)
class ResultRow:
    """One sample. `status` is the file's own wording, and `place` is the cell that holds `reached`.

    In a table without lengths, `reached` is 0 and `place` is the status cell. A status with further words, which no
    code can judge, is among the `remarks` too.
    """

    sample: str
    reached: float
    failed: bool
    status: str
    test: str
    failure_mode: str
    place: Place
    lot: str = ""
    remarks: str = ""


@dataclass(frozen=True)
class MeasuredCell:
    """A reading as the file holds it, such as `<0.1`, with what its column says about it.

    `unit` is the heading's, known or not. `multiplier` is the heading's too, and has not been applied. `decimal` is
    the column's mark, or None if nothing shows it.
    """

    cell: Cell
    decimal: Mark | None = None
    unit: str = ""
    multiplier: float = 1.0


@dataclass(frozen=True)
class ReadingRow:
    """One inspection of one sample. `cells` has the measurements that the table has a column for, by their keys."""

    sample: str
    test: str
    lot: str
    length: float | None
    result: Cell | None
    remarks: str
    cells: Mapping[str, MeasuredCell]
    place: Place


@dataclass(frozen=True)
class Rows(TableData, Generic[_Row]):
    """A table as read. `unit` is that of the lengths, if their heading or cells name one."""

    rows: Sequence[_Row]
    unit: Unit | None


def read_results(
    found: Survey, *, measure: Dimension | None, tests: Collection[str] | None = None, others: Collection[Heading] = ()
) -> Rows[ResultRow]:
    """Read one row for each sample, with the cycles, time or load that it reached; or, without `measure`, its status.

    With `tests`, only the rows that name one of them are read. `others` are the columns that hold inspections.

    >>> from bogey.tables import parse_file, survey
    >>> found = survey(parse_file(b"sample,cycles,status\\nA,250000,rig fault", "a.csv"))
    >>> [row] = read_results(found, measure="cycles").rows
    >>> row.sample, row.reached, row.failed
    ('A', 250000.0, False)
    """
    roles = [*OUTCOMES, reached_role(measure)] if measure else OUTCOMES
    table = found.table_for(roles, tests, others, final=measure is not None)
    _check_size(table, len(table.rows) // 3)  # Some rows may count no sample.
    samples, names, lots = read_role(table, SAMPLE), read_role(table, TEST), read_role(table, LOT, required=False)
    reached = _reached(table, measure)
    outcomes = _outcomes(table)
    if not (anchor := table.taken.get("reached") or table.taken.get("status") or table.taken.get("failures")):
        raise table.missing("status", '"Status"')
    remarks = _remarks(table)
    _check_repeats(table, list(zip(names, lots, samples, strict=True)))
    check_unused_beside_samples(table, survivors(outcomes))
    table.findings.check()
    _check_size(table, sum(outcome.count for outcome in outcomes))
    rows = []
    for position, group in groupby(outcomes, key=lambda outcome: outcome.position):
        row = table.rows[position]
        copies = [outcome for outcome in group for _copy in range(outcome.count)]
        for number, outcome in enumerate(copies, 1):
            suffix = f" ({number} of {len(copies)})" if len(copies) > 1 else ""
            result = ResultRow(
                sample=(samples[position] or str(row.line)) + suffix,
                reached=reached.values[position] or 0.0,
                failed=outcome.status is Status.FAILED,
                status=outcome.wording or (outcome.status or Status.SUSPENDED).value,
                test=names[position],
                failure_mode=outcome.mode,
                place=table.place(row, anchor),
                lot=lots[position],
                remarks="; ".join(filter(None, (outcome.free_text, remarks[position]))),
            )
            rows.append(result)
    if not rows:
        raise table.findings.refusal("no-data", "every row has a count of zero", table.heading_place())
    return table.finish(Rows(rows, reached.unit))


def _check_size(table: Table, samples: int) -> None:
    if samples > limits.SAMPLES:
        raise over_limit("the table", limits.SAMPLES, "samples", Place(table.sheet.file))


def _reached(table: Table, measure: Dimension | None) -> Numbers:
    if measure is None:
        return Numbers([None] * len(table.rows), None)
    symbol = symbols_of(measure)[0]
    heading = table.need(reached_role(measure), f'"Reached ({symbol})"')
    for row, text in zip(table.rows, table.texts(heading), strict=True):
        if measure != "cycles" and re.match(r"[1-9]\d\d [1-9]\d\d(?! ?\d)", text):
            message, hint = f"{quoted(text)} may be one number or two", "write one number, without spaces in it"
            table.findings.error("ambiguous-number", message, table.place(row, heading), hint)
    return _lengths(table, "reached", measure)


def _outcomes(table: Table) -> list[RowOutcome]:
    find_outcomes(table)
    outcomes = read_outcomes(table)
    for outcome in outcomes:
        if outcome.status in (Status.FAILED_BEFORE, Status.FAILED_BETWEEN):
            message = "a verdict needs the point of failure, not an interval"
            place = table.place(table.rows[outcome.position], table.taken["status"])
            table.findings.error("unknown-status", message, place, "write failed, and when it was found")
    check_failures_are_exact(table, "reached", outcomes)
    return outcomes


def _check_repeats(table: Table, names: list[tuple[str, str, str]]) -> None:
    """`names` holds each row's test, lot and sample."""
    first: dict[tuple[str, str, str], int] = {}
    for row, (test, lot, sample) in zip(table.rows, names, strict=True):
        if sample and (line := first.setdefault((test, lot, sample), row.line)) != row.line:
            message = f"sample {quoted(sample)} is already in row {line}, so one part would count twice"
            hint = "keep one row for each sample, with its final result"
            table.findings.error("repeated-sample", message, table.place(row, table.taken["sample"]), hint)


def read_readings(
    found: Survey,
    *,
    measure: Dimension | None,
    keys: Sequence[str],
    tests: Collection[str] | None = None,
    others: Collection[Heading] = (),
) -> Rows[ReadingRow]:
    """Read the inspections of the measurements in `keys`. `others` are the columns of other tests' measurements.

    `measure` is the dimension of the test's length, or None if it has none. A length is None if the table has no such
    column, and infinite for the word "end". With `tests`, only the rows that name one of them are read.

    >>> from bogey.tables import parse_file, survey
    >>> found = survey(parse_file(b"sample,cycles,Gap (mm)\\nA,500,<0.1", "a.csv"), {"gap": []})
    >>> [row] = read_readings(found, measure="cycles", keys=["gap"]).rows
    >>> row.sample, row.length, row.cells["gap"].cell.value, row.cells["gap"].unit
    ('A', 500.0, '<0.1', 'mm')
    """
    measurements = {key: found.measurements[key] for key in keys}
    table = found.table_for([length_role(measure), RESULT, *measurements.values()], tests, others, final=False)
    cells = {
        key: _measured_cells(table, heading) for key, role in measurements.items() if (heading := table.find(role))
    }
    sample = table.need(SAMPLE, '"Sample"')
    samples, names, lots = read_labels(table, sample), read_role(table, TEST), read_role(table, LOT, required=False)
    lengths, result = _read_at(table, measure), table.find(RESULT)
    if not cells and not result:
        raise table.missing(next(iter(keys), "result"), f'"{next(iter(keys), "Result")}"')
    remarks = _remarks(table)
    check_unused(table, _judges_samples)
    rows = [
        ReadingRow(
            sample=samples[position],
            test=names[position],
            lot=lots[position],
            length=lengths.values[position],
            result=table.cell(row, result) if result else None,
            remarks=remarks[position],
            cells={key: column[position] for key, column in cells.items()},
            place=table.place(row, sample),
        )
        for position, row in enumerate(table.rows)
    ]
    return table.finish(Rows(rows, lengths.unit))


def _read_at(table: Table, measure: Dimension | None) -> Numbers:
    if measure is None or not (heading := table.find(length_role(measure))):
        return Numbers([None] * len(table.rows), None)
    lengths = _lengths(table, "length", measure, lambda text: is_word("at_start", text) or is_word("at_end", text))
    for position, text in enumerate(table.texts(heading)):
        if lengths.values[position] is None:
            lengths.values[position] = 0.0 if is_word("at_start", folded(text)) else math.inf
    return lengths


def _measured_cells(table: Table, heading: Heading) -> list[MeasuredCell]:
    numerals = [
        read_numeral(cell.lstrip("<>≤≥= ") if isinstance(cell, str) else cell) for cell in table.values(heading)
    ]
    mark, unit = decimal_mark(table, heading, numerals), _unit_text(heading)
    return [MeasuredCell(table.cell(row, heading), mark, unit, heading.multiplier) for row in table.rows]


def _unit_text(heading: Heading) -> str:
    """A unit in brackets is given as it is typed, since only its case tells mΩ from MΩ."""
    if heading.stray or heading.unit is None:
        return heading.stray
    typed = [text.strip() for text in re.findall(r"[(\[]([^)\]]*)", heading.text)]
    return next((text for text in typed if find_unit(text, any_case=True) == heading.unit), heading.unit.symbol)


def _judges_samples(column: Unused) -> Objection | None:
    """An unused column of OK and NG may hold the very fault that decides the test."""
    if column.heading.identifies or not column.table.holds_statuses(column.heading):
        return None
    remedy = column.table.options.column_remedy("result", column.heading.reference)
    return Objection("says whether samples are sound", f"if it is the inspection's result, {remedy}")


def _lengths(table: Table, role: str, measure: Dimension, is_blank: Callable[[str], bool] | None = None) -> Numbers:
    """In a column of hours, 915:30 is a number too. Under another unit, it could be minutes."""
    heading = table.taken[role]
    # A sample is inspected at a distance that it has run, but the distance that it reached may be a deflection.
    if measure in ("cycles", "time") or (measure, role) == ("length", "length"):
        check_length_heading(table, role)
    else:
        check_load_heading(table, role)
    if measure == "time" and heading.unit in (None, UNITS["h"]) and heading.multiplier == 1:
        times = list(map(read_hours, table.texts(heading)))
        names_unit = heading.unit is None and None not in times
        table = replace(table, rows=[Row(row.line, list(row.cells)) for row in table.rows])
        for row, hours in zip(table.rows, times, strict=True):
            if hours is not None:
                row.cells[heading.index] = f"{hours:.9f} h" if names_unit else hours
    lengths = read_numbers(table, heading, is_blank=is_blank, signed=False)
    check_unit(table, role, lengths.unit, measure)
    return lengths


def _remarks(table: Table) -> list[str]:
    """Each row's remarks, with any word of failure that stands in a column which no role took."""
    remarks = read_role(table, REMARKS, required=False)
    for heading in table.free():
        for position, text in enumerate(table.texts(heading)):
            if len(text) > 1 and split_status(text)[0] is Status.FAILED:
                remarks[position] = "; ".join(filter(None, (remarks[position], f"{heading.title}: {text}")))
    return remarks
