"""A usage log: one measured value in each row, and the conditions under which it was measured."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bogey.tables.files.parsing import ParsedFile
from bogey.tables.layout.column_values import read_labels, read_numbers, read_numbers_leniently
from bogey.tables.layout.finding import find_table
from bogey.tables.layout.table import TableData
from bogey.tables.layout.unused_columns import check_unused


@dataclass(frozen=True)
class Log(TableData):
    """`factors` is keyed as the caller spelt each name; `numeric` holds the other columns of numbers by heading."""

    values: tuple[float, ...]
    factors: Mapping[str, tuple[str, ...]]
    numeric: Mapping[str, tuple[float | None, ...]]
    value_unit: str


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
            numeric[key] = tuple(read_numbers_leniently(table, other).values)
            pairs = zip(table.rows, numeric[key], strict=True)
            if unread := [row for row, number in pairs if number is None and row.at(other.index)]:
                message = f"cells in {other.label} that cannot be read count as empty ({len(unread):,} in all)"
                table.findings.warn("cell-left-out", message, table.place(unread[0], other))
    return table.finish(Log(values.known, factors, numeric, values.symbol or heading.stray))
