"""A plain table of inspections: one row each time that a sample was looked at."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from bogey.column_use import ColumnUse
from bogey.tables.cells.headings import Heading, folded
from bogey.tables.cells.numerals import read_numeral
from bogey.tables.cells.values import text_of
from bogey.tables.files.sheet import Cell
from bogey.tables.layout.column_values import Numbers, check_unit, read_labels, read_numbers, read_role
from bogey.tables.layout.decimal_mark import decimal_mark
from bogey.tables.layout.heading_checks import check_length_heading, check_load_heading
from bogey.tables.layout.roles import LOT, REMARKS, RESULT, SAMPLE, TEST, ColumnRole
from bogey.tables.layout.table import Table
from bogey.tables.layout.unused_columns import check_unused
from bogey.tables.options import Mark
from bogey.tables.readers.results import read_remarks, with_hours
from bogey.tables.readers.survey import Survey, length_role
from bogey.tables.words import is_word
from bogey_schema.diagnostics import Diagnostic, Place
from bogey_schema.units import Dimension, Unit, find_unit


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
class ReadingRows:
    """`unit` is that of the lengths, if their heading or cells name one."""

    rows: tuple[ReadingRow, ...]
    unit: Unit | None
    columns: ColumnUse
    warnings: tuple[Diagnostic, ...] = ()


def read_readings(
    found: Survey,
    *,
    measure: Dimension | None,
    keys: Sequence[str],
    tests: Collection[str] | None = None,
    others: Collection[Heading] = (),
) -> ReadingRows:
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
    roles = (SAMPLE, TEST, LOT, length_role(measure), RESULT, REMARKS, *measurements.values())
    table = found.table_for(roles, tests, others, final=False)
    headings = {key: heading for key, role in measurements.items() if (heading := table.find(role))}
    if not (sample := table.find(SAMPLE)):
        raise table.missing("sample", '"Sample"')
    samples = read_labels(table, sample)
    names, lots = read_role(table, TEST), read_role(table, LOT, required=False)
    lengths, result = _lengths(table, length_role(measure), measure), table.find(RESULT)
    if not headings and not result:
        raise table.missing(next(iter(keys), "result"), f'"{next(iter(keys), "Result")}"')
    cells = {key: _measured_cells(table, heading) for key, heading in headings.items()}
    remarks = read_remarks(table)
    _check_leftovers(table)
    rows = tuple(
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
    )
    return ReadingRows(rows, lengths.unit, table.column_use(), table.findings.check())


def _lengths(table: Table, role: ColumnRole, measure: Dimension | None) -> Numbers:
    if measure is None or not (heading := table.find(role)):
        return Numbers([None] * len(table.rows), None)
    if measure in ("cycles", "time", "length"):
        check_length_heading(table, "length")
    else:
        check_load_heading(table, "length")
    lengths = read_numbers(
        with_hours(table, heading, measure), heading, is_blank=lambda text: _moment(text) is not None, signed=False
    )
    check_unit(table, heading, lengths.unit, measure)
    values = list(lengths.values)
    for position, row in enumerate(table.rows):
        if values[position] is None:
            values[position] = _moment(folded(text_of(row.at(heading.index))))
    return Numbers(values, lengths.unit)


def _moment(word: str) -> float | None:
    if is_word("at_start", word):
        return 0.0
    return math.inf if is_word("at_end", word) else None


def _measured_cells(table: Table, heading: Heading) -> list[MeasuredCell]:
    cells = [row.at(heading.index) for row in table.rows]
    numerals = [read_numeral(cell.lstrip("<>≤≥= ") if isinstance(cell, str) else cell) for cell in cells]
    mark = decimal_mark(table, heading, numerals)
    unit = _unit_text(heading)
    return [MeasuredCell(table.cell(row, heading), mark, unit, heading.multiplier) for row in table.rows]


def _unit_text(heading: Heading) -> str:
    """A unit in brackets is given as it is typed, since only its case tells mΩ from MΩ."""
    if heading.stray or heading.unit is None:
        return heading.stray
    typed = [text.strip() for text in re.findall(r"[(\[]([^)\]]*)", heading.text)]
    return next((text for text in typed if find_unit(text, any_case=True) == heading.unit), heading.unit.symbol)


def _check_leftovers(table: Table) -> None:
    """An unused column of OK and NG may hold the very fault that decides the test."""
    check_unused(table)
    for heading in table.free():
        if not heading.identifies and table.holds_statuses(heading):
            remedy, ignore = table.options.column_remedy("result", heading.reference), table.options.ignore_remedy
            hint = f"if it is the inspection's result, {remedy}; to leave it out, {ignore(heading.reference)}"
            message = f"{heading.label} is not used, but says whether samples are sound"
            table.findings.error("unused-column", message, table.heading_place(heading), hint)
