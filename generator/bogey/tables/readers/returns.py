"""Warranty returns: a row for each period of shipment, and a column for each period of return."""

import math
import re
from dataclasses import replace

from bogey.tables.cells.headings import Heading, called, folded, read_heading
from bogey.tables.cells.values import quoted, text_of
from bogey.tables.files.parsing import ParsedFile
from bogey.tables.layout.column_values import DASHES, read_numbers_leniently, read_whole_numbers
from bogey.tables.layout.finding import check_roles, only_table, table_at
from bogey.tables.layout.header import Header
from bogey.tables.layout.roles import ColumnRole, with_word
from bogey.tables.layout.table import Table
from bogey.tables.readers.lives import Lives, read_lives
from bogey.tables.words import is_word
from bogey_schema.diagnostics import InvalidInput, Place, refusal
from bogey_schema.units import find_unit

_SHIPPED = ColumnRole("shipped", (with_word("shipped", unless="no_shipped"),))
_HEADER_ROWS = 200
_LAYOUT = "row 1 starts in the first column of returns, row 2 in the second, and so on"


def read_returns(file: ParsedFile) -> Lives:
    """Lives in periods: a return in a unit's k-th period failed between k − 1 and k. The rest are still in service.

    >>> from bogey.tables import parse_file
    >>> lives = read_returns(parse_file(b"Month,Shipped,Jan,Feb\\nJan,100,1,3\\nFeb,50,,0", "a.csv"))
    >>> list(zip(lives.lower, lives.upper, lives.counts)), lives.unit
    ([(0, 1, 1), (1, 2, 3), (2, inf, 96), (1, inf, 50)], 'months')
    """
    check_roles(file, ["shipped"])
    table = _find(file)
    if table is None:
        hint = f'head the units of each period "Shipped", or {file.options.column_remedy("shipped")}'
        raise refusal("missing-column", "there is no column of the units shipped", Place(file.name), hint)
    shipped = table.need(_SHIPPED, '"Shipped"')
    label = next((heading for heading in table.free() if heading.index < shipped.index), None)
    periods = _periods(table, shipped, label)
    if label:
        table.taken["period"] = label
        _check_order(table, label, periods)
    units = read_whole_numbers(table, shipped)
    returns = [read_whole_numbers(table, heading, DASHES) for heading in periods]
    table.findings.check()
    entries = []
    for position, row in enumerate(table.rows):
        found = _lives_of(table, position, units[position] or 0, periods, [column[position] for column in returns])
        entries += [(*entry, row.line) for entry in found if entry[2]]
    if not entries:
        raise table.findings.refusal("no-data", "no unit was shipped", table.heading_place(shipped))
    lower, upper, counts, lines = zip(*entries, strict=True)
    lives = table.finish(Lives(lower, upper, counts, _unit(label), lines=lines))
    # The periods share one entry in the account, since there may be hundreds.
    titles = [heading.title for heading in periods]
    roles = (*lives.columns.roles, ("returns", f"{titles[0]} … {titles[-1]}"))
    unused = tuple(title for title in lives.columns.unused if title not in titles)
    return replace(lives, columns=replace(lives.columns, roles=roles, unused=unused))


def read_lives_or_returns(file: ParsedFile) -> Lives:
    """A table of lives; or, where it is none and has a column of units shipped, of warranty returns."""
    try:
        return read_lives(file)
    except InvalidInput:
        table = _find(file)
        if table is None or sum(map(_is_dated, table.free())) < 2:
            raise
    return read_returns(file)


def _find(file: ParsedFile) -> Table | None:
    """The header is the row that names the units shipped. The usual search would take its dates or numbers for data."""
    wanted, found = file.options.columns.get("shipped"), []
    for sheet in file.chosen():
        for position, row in enumerate(sheet.rows[:_HEADER_ROWS]):
            headings = tuple(read_heading(text_of(cell), index) for index, cell in enumerate(row.cells))
            shipped = called(str(wanted), headings) if wanted else list(filter(_SHIPPED.matches, headings))
            if shipped and any(heading.text for heading in headings[shipped[0].index + 1 :]):
                found.append((sheet, Header(headings, row.line, position, position + 1)))
                break
    return table_at(*only_table(file, found), file.options) if found else None


def _is_dated(heading: Heading) -> bool:
    return bool(re.search(r"\d", heading.text)) or is_word("month_name", heading.name)


def _periods(table: Table, shipped: Heading, label: Heading | None) -> list[Heading]:
    """The columns of returns, without the rows' totals, and without the periods at the end that are yet to come."""
    labels = set(map(folded, table.texts(label))) if label else set()
    columns = [heading for heading in table.free() if heading.index > shipped.index]
    while columns and DASHES.issuperset(table.texts(columns[-1])):
        columns.pop()
    periods = [heading for heading in columns if _is_dated(heading) or folded(heading.text) in labels]
    for heading in columns:
        if heading not in periods and table.holds_numbers(heading) and not _is_total(table, heading, periods):
            hint = f"head it with a date or a number, or {table.options.ignore_remedy(heading.reference)}"
            message = f"{heading.label} names no period of return"
            table.findings.error("unused-column", message, table.heading_place(heading), hint)
    if not periods:
        message = f"no column of returns follows {shipped.label}"
        hint = "give each period a column, with 0 where none came back"
        raise table.findings.refusal("missing-column", message, table.heading_place(), hint)
    return periods


def _is_total(table: Table, heading: Heading, periods: list[Heading]) -> bool:
    totals, *columns = (read_numbers_leniently(table, each).values for each in (heading, *periods))
    return all((total or 0) == sum(filter(None, parts)) for total, *parts in zip(totals, *columns, strict=True))


def _check_order(table: Table, label: Heading, periods: list[Heading]) -> None:
    """Where rows and columns name the same periods, each row must be one period after the one above."""
    columns = {folded(heading.text): index for index, heading in enumerate(periods)}
    if len(columns) < len(periods):
        return
    lags = []
    for position, row in enumerate(table.rows):
        cell = row.at(label.index)
        if folded(text_of(cell)) in columns:
            lags.append(columns[folded(text_of(cell))] - position)
            if lags[-1] != lags[0] or lags[-1] > 0:
                hint = "list every period in order, with 0 shipped where there were none"
                message = f"{quoted(cell)} is out of step with the columns: {_LAYOUT}"
                raise table.findings.refusal("out-of-order", message, table.place(row, label), hint)


def _lives_of(
    table: Table, position: int, shipped: int, periods: list[Heading], cells: list[int | None]
) -> list[tuple[float, float, int]]:
    row = table.rows[position]
    place, own = table.sheet.place(row.line), cells[position:]
    for heading, count in zip(periods[:position], cells, strict=False):
        if count:
            message = f"the row has returns in {heading.label}, before its units were shipped"
            table.findings.error("out-of-order", message, table.place(row, heading), _LAYOUT)
            return []
    if not own:
        table.findings.warn("row-left-out", "the row has no period of return yet, and is left out", place, _LAYOUT)
        return []
    if None in own and shipped:
        blank = periods[position + own.index(None)]
        message = f"the empty cell in {blank.label} counts as no return"
        table.findings.warn("cell-left-out", message, table.place(row, blank), "write 0, or the number that came back")
    returned = sum(filter(None, own))
    if returned > shipped:
        message = f"the row has {returned:,} returns, but only {shipped:,} units were shipped"
        table.findings.error("out-of-range", message, place, "give each period's own returns, not a running total")
    return [*((age, age + 1, count or 0) for age, count in enumerate(own)), (len(own), math.inf, shipped - returned)]


def _unit(label: Heading | None) -> str:
    """The period, where the first column's heading names one, as in "Month of sale"."""
    units = [find_unit(word, any_case=True) for word in re.findall(r"[^\W\d_]{3,}", label.text if label else "")]
    return next((unit.symbol for unit in units if unit and unit.dimension == "time"), "")
