"""A column's cells as numbers in one unit, or as labels."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from bogey.tables.cells.headings import Heading, folded
from bogey.tables.cells.scales import Scale, read_scale
from bogey.tables.cells.values import UNCALCULATED, CellValue, Numeral, is_number, quoted, read_numeral, text_of
from bogey.tables.files.sheet import Row
from bogey.tables.findings import Findings
from bogey.tables.layout.roles import ColumnRole
from bogey.tables.layout.table import Table
from bogey.tables.options import Mark
from bogey.tables.words import is_word
from bogey_schema import limits
from bogey_schema.units import UNITS, Dimension, Quantity, Unit, symbols_of

_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+)|Err:\d+")
_FILL_IN = "fill it in, or delete the row"
_NO_SCALE = Scale()
_WITNESS_ROWS = 5_000
_LARGEST_COUNT = 10**9
DASHES = frozenset(("", "-", "–", "—"))
SMALLEST = 1e-100  # below this, ratios and powers of a number leave the range of a float


@dataclass(frozen=True)
class Numbers:
    """One value for each row: None where the cell is blank, or where an error has been recorded."""

    values: list[float | None]
    unit: Unit | None

    @property
    def symbol(self) -> str:
        """That of the unit, or "" if there is none."""
        return self.unit.symbol if self.unit else ""

    @property
    def known(self) -> tuple[float, ...]:
        """The values of the cells that hold one."""
        return tuple(value for value in self.values if value is not None)


class _BadCell(Exception):
    """Carries the code, what is wrong with the cell, and a hint."""


def read_numbers(
    table: Table, heading: Heading, *, is_blank: Callable[[str], bool] | None = None, signed: bool = True
) -> Numbers:
    """The column with its multiplier applied. `is_blank` tells the folded texts that may stand for no value."""
    cells = table.values(heading)
    numerals = list(map(read_numeral, cells))
    mark = decimal_mark(table, heading, numerals)
    scales = (read_scale(numeral.suffix) for numeral in numerals if numeral and numeral.suffix)
    unit = heading.unit or next((scale.unit for scale in scales if scale and scale.unit), None)
    values: list[float | None] = []
    for row, cell, numeral in zip(table.rows, cells, numerals, strict=True):
        value = None
        if numeral or not (is_blank and is_blank(folded(text_of(cell)))):
            try:
                value = _value(table, heading, cell, numeral, mark, unit)
                if value < 0 and not signed:
                    raise _BadCell("out-of-range", "is negative", "")
            except _BadCell as bad:
                value = None
                _report(table, row, heading, *bad.args)
        values.append(value)
    _warn_of_merging(table, heading)
    return Numbers(values, unit)


def read_numbers_leniently(table: Table, heading: Heading) -> Numbers:
    """For a column that the result does not rest on: what cannot be read is None, and nothing is reported."""
    return read_numbers(replace(table, findings=Findings(table.sheet.file)), heading)


def read_whole_numbers(table: Table, heading: Heading, blanks: Collection[str] = ()) -> list[int | None]:
    """A column that counts samples, with None for each of the `blanks`."""
    counts = read_numbers(table, heading, is_blank=blanks.__contains__, signed=False).values
    for row, count in zip(table.rows, counts, strict=True):
        if count and not count.is_integer():
            _report(table, row, heading, "out-of-range", "is not a whole number", "give counts, not rates")
        elif count and count > _LARGEST_COUNT:
            _report(table, row, heading, "limit", f"is above {_LARGEST_COUNT:,}", "check the count")
    return [None if count is None else int(count) for count in counts]


def read_labels(table: Table, heading: Heading, *, required: bool = True, if_empty: str = _FILL_IN) -> list[str]:
    """The column as text. Labels that differ only by case, spacing or a full stop take the first spelling.

    `if_empty` is the hint for an empty cell, where one is `required`.
    """
    spellings: dict[str, str] = {}
    seen: dict[CellValue, str] = {}
    labels = []
    for row, cell in zip(table.rows, table.values(heading), strict=True):
        if cell not in seen:
            text = text_of(cell)
            try:
                if required:
                    _check_filled(cell, if_empty)
                    if is_word("ditto", folded(text)):
                        raise _BadCell("empty-cell", "is a ditto mark", "write the value in every row")
                seen[cell] = "" if cell == UNCALCULATED else spellings.setdefault(folded(text).removesuffix("."), text)
            except _BadCell as bad:
                _report(table, row, heading, *bad.args)
        labels.append(seen.get(cell, ""))
    return labels


def read_role(table: Table, role: ColumnRole, *, required: bool = True) -> list[str]:
    """The labels in a role's column, which are all "" if there is none."""
    heading = table.find(role)
    return read_labels(table, heading, required=required) if heading else [""] * len(table.rows)


def check_unit(table: Table, role: str, unit: Unit | None, dimension: Dimension | None) -> None:
    """Refuse a column in another dimension, or in an unknown unit where one matters. A count needs no unit."""
    heading = table.taken[role]
    found = unit.dimension if unit else heading.dimension
    place = table.heading_place(heading)
    if dimension and found not in (None, dimension):
        hint = "correct the heading, or " + table.options.column_remedy(role)
        table.findings.error("wrong-unit", f"{heading.label} holds {found}, not {dimension}", place, hint)
    elif heading.stray and (unit is None or re.search(r"10|000", heading.stray) or unit.dimension == "cycles"):
        message = f'"{heading.stray}" in {heading.label} is not a known unit or multiplier'
        if unit is None and dimension and dimension != "cycles":
            table.findings.error("unknown-unit", message, place, "use one of: " + ", ".join(symbols_of(dimension)))
        else:
            table.findings.warn("unknown-unit", message + ", so the numbers are taken as they stand", place)


def decimal_mark(table: Table, heading: Heading, numerals: Sequence[Numeral | None]) -> Mark | None:
    """The column's decimal mark: as given, or as its own numbers show, or those beside it, or the kind of file.

    None means that it makes no difference, or that nothing tells.
    """
    if mark := table.options.decimal or table.marks.get(heading.index):
        return mark
    votes = Counter(mark for numeral in numerals if numeral and (mark := numeral.mark))
    doubtful = next((position for position, numeral in enumerate(numerals) if numeral and numeral.ambiguous), None)
    if doubtful is not None:
        row = table.rows[doubtful]
        cell = row.at(heading.index)
        mark, sure = _weigh(table, heading, votes or _votes_beside(table, heading), str(cell))
        if mark and not sure:
            message = f"{quoted(cell)} is read with a decimal {mark}, as {getattr(numerals[doubtful], mark):g}"
            table.findings.warn("decimal-assumed", message, table.place(row, heading), _mark_remedy(table))
    elif votes:
        mark = votes.most_common(1)[0][0]
    if mark:
        table.marks[heading.index] = mark
    return mark


def _mark_remedy(table: Table) -> str:
    return "to say which mark is the decimal one, " + table.options.remedy("decimal", "point") + " (or comma)"


def _weigh(table: Table, heading: Heading, votes: Counter[Mark], text: str) -> tuple[Mark | None, bool]:
    """The mark for a column with numbers that can be read both ways, and whether it is beyond doubt."""
    delimiter = table.sheet.delimiter
    if len(votes) > 1:
        return None, False
    if votes:
        [(mark, count)] = votes.items()
        # One witness may be a slip, such as 116,93 for 116,934, unless it agrees with the kind of file.
        return mark, count > 1 or (mark == "comma") == (delimiter == ";")
    korean = any(re.search("[가-힣]", other.text) for other in table.header.headings)
    if delimiter == "," or korean:
        return "point", True
    # A point is the likely mark where it gives whole cycles from 200,000, or a measurement from 1.234.
    whole = heading.dimension == "cycles" and heading.multiplier == 1
    return ("point" if delimiter != ";" and whole == ("," in text) else None), False


def _votes_beside(table: Table, heading: Heading) -> Counter[Mark]:
    """What the other columns of numbers show. A sample numbered 1.1 shows nothing."""
    votes: Counter[Mark] = Counter()
    for other in table.header.headings:
        if other != heading and not other.identifies:
            cells = [cell for row in table.rows[:_WITNESS_ROWS] if (cell := row.at(other.index)) != ""]
            if all(map(is_number, cells)):
                votes.update(mark for numeral in map(read_numeral, cells) if numeral and (mark := numeral.mark))
    return votes


def _value(
    table: Table, heading: Heading, cell: CellValue, numeral: Numeral | None, mark: Mark | None, unit: Unit | None
) -> float:
    scale = _scale(heading, numeral.suffix) if numeral and numeral.suffix else _NO_SCALE
    if numeral is None or scale is None:
        _check_filled(cell)
        hint = "write a number alone (a time as hours or seconds, a run-out as a status), or delete the row"
        raise _BadCell("not-a-number", "is not a number", hint)
    value = numeral.comma if mark == "comma" else numeral.point
    if mark is None and numeral.point != numeral.comma:
        if numeral.ambiguous:
            message = f"could be {numeral.point:g} or {numeral.comma:g}"
            raise _BadCell("ambiguous-number", message, _mark_remedy(table))
        value = numeral.value
    if value is None:
        hint = "use one decimal mark throughout, or " + table.options.remedy("decimal", numeral.mark or "point")
        raise _BadCell("ambiguous-number", f"cannot be read with a decimal {mark}, as the column is", hint)
    if scale.unit is None and unit and not heading.unit and unit.dimension != "cycles":
        problem = f"has no unit, but other cells are in {unit.symbol}"
        raise _BadCell("wrong-unit", problem, "put the unit in the heading")
    if scale.unit and unit and scale.unit != unit:
        if scale.unit.dimension != unit.dimension:
            raise _BadCell("wrong-unit", f"is not in {unit.symbol} or a unit like it", "use one unit in a column")
        value = float(f"{Quantity(value, scale.unit).to(unit.symbol):.15g}")
    if (multiplier := heading.multiplier * scale.multiplier) != 1:
        value = float(f"{value * multiplier:.15g}")  # so that 273.013 thousand is not short of 273,013
    if not abs(value) <= limits.MAGNITUDE or 0 < abs(value) < SMALLEST:
        raise _BadCell("limit", f"is outside {SMALLEST:g} to {limits.MAGNITUDE:g} in size", "check the number")
    return value


def _scale(heading: Heading, suffix: str) -> Scale | None:
    if folded(suffix) == folded(heading.stray) or (heading.unit and suffix == heading.unit.symbol == "K"):
        scale: Scale | None = _NO_SCALE
    elif heading.dimension == "temperature" and suffix in ("C", "F", "K"):
        scale = Scale(UNITS.get(suffix) or UNITS["°" + suffix])
    else:
        scale = read_scale(suffix)
    if scale and heading.multiplier != 1:
        if scale.multiplier != heading.multiplier:
            raise _BadCell("wrong-unit", "has a unit, which the heading's multiplier may not apply to", "remove one")
        return Scale(scale.unit)
    return scale


def _check_filled(cell: CellValue, if_empty: str = _FILL_IN) -> None:
    if cell == "":
        raise _BadCell("empty-cell", "is empty", if_empty)
    if cell == UNCALCULATED:
        raise _BadCell("uncalculated", "is a formula with no stored value", "open the workbook in Excel and save it")
    if _SPREADSHEET_ERROR.fullmatch(str(cell)):
        raise _BadCell("error-cell", "is a spreadsheet error", "correct the formula, or type the value")


def _report(table: Table, row: Row, heading: Heading, code: str, problem: str, hint: str) -> None:
    cell = row.at(heading.index)
    subject = "the cell" if cell in ("", UNCALCULATED) else quoted(cell)
    table.findings.error(code, f"{subject} in {heading.label} {problem}", table.place(row, heading), hint)


def _warn_of_merging(table: Table, heading: Heading) -> None:
    lines = {row.line for row in table.rows[1:]} if table.sheet.merges else set()
    for area in table.sheet.merges:
        below = lines.intersection(range(area.top + 1, area.bottom + 1))
        if area.left == heading.index + 1 and below and table.sheet.cell(area.top, area.left).value != "":
            message = f"a merged cell in {heading.label} counts in full for each of its rows"
            place = table.sheet.place(max(below), heading.index)
            table.findings.warn("merged-cells", message, place, "give each row its own value")
            return
