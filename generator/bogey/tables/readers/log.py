"""A usage log: one measured value in each row, and the conditions under which it was measured."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bogey.column_use import ColumnUse
from bogey.tables.cells.headings import Heading
from bogey.tables.files.parsing import ParsedFile
from bogey.tables.layout.column_values import read_labels, read_numbers, read_numbers_leniently
from bogey.tables.layout.finding import find_table
from bogey.tables.layout.table import Table
from bogey.tables.layout.unused_columns import check_unused
from bogey_schema.diagnostics import Diagnostic


@dataclass(frozen=True)
class Log:
    """`factors` is keyed as the caller spelt each name; `numeric` holds the other columns of numbers by heading."""

    values: tuple[float, ...]
    factors: Mapping[str, tuple[str, ...]]
    numeric: Mapping[str, tuple[float | None, ...]]
    value_unit: str
    warnings: tuple[Diagnostic, ...]
    columns: ColumnUse


def read_log(file: ParsedFile, *, value: str, by: Sequence[str]) -> Log:
    """Read the column `value` and the levels of each column in `by`.

    >>> from bogey.tables import parse_file
    >>> log = read_log(parse_file(b"Road,Presses\\ncity,5\\nCity ,3", "a.csv"), value="presses", by=["road"])
    >>> log.values, log.factors
    ((5.0, 3.0), {'road': ('city', 'city')})
    """
    table = find_table(file, (), (value, *by))
    heading = table.choose("value", value)
    factors = {factor: tuple(read_labels(table, table.choose(f"factor {factor}", factor))) for factor in by}
    values = read_numbers(table, heading)
    check_unused(table)
    table.findings.check()
    numeric: dict[str, tuple[float | None, ...]] = {}
    for other in table.free():
        if other.text and table.holds_numbers(other):
            key = f"{other.text} (column {other.index + 1})" if other.text in numeric else other.text
            numeric[key] = _side_column(table, other)
    unit = values.unit.symbol if values.unit else heading.stray
    return Log(values.known, factors, numeric, unit, table.findings.check(), table.column_use())


def _side_column(table: Table, heading: Heading) -> tuple[float | None, ...]:
    values = read_numbers_leniently(table, heading).values
    unread = [row for row, value in zip(table.rows, values, strict=True) if value is None and row.at(heading.index)]
    if unread:
        message = f"cells in {heading.label} that cannot be read as numbers count as empty ({len(unread):,} in all)"
        table.findings.warn("cell-left-out", message, table.place(unread[0], heading))
    return tuple(values)
