"""A column's cells as numbers in one unit, or as labels."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from bogey.tables.cells.headings import Heading, folded
from bogey.tables.cells.numerals import Numeral, read_numeral
from bogey.tables.cells.scales import Scale, read_scale
from bogey.tables.cells.values import UNCALCULATED, CellValue, quoted, text_of
from bogey.tables.files.sheet import Row
from bogey.tables.findings import Findings
from bogey.tables.layout.decimal_mark import decimal_mark, mark_remedy
from bogey.tables.layout.roles import ColumnRole
from bogey.tables.layout.table import Table
from bogey.tables.options import Mark
from bogey.tables.words import is_word
from bogey_schema import limits
from bogey_schema.units import UNITS, Dimension, Quantity, Unit

_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+)|Err:\d+")
_FILL_IN = "fill it in, or delete the row"
SMALLEST = 1e-100  # below this, ratios and powers of a number leave the range of a float


@dataclass(frozen=True)
class Numbers:
    """One value for each row: None where the cell is blank, or where an error has been recorded."""

    values: list[float | None]
    unit: Unit | None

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
    cells = [row.at(heading.index) for row in table.rows]
    numerals = list(map(read_numeral, cells))
    mark = decimal_mark(table, heading, numerals)
    unit = heading.unit or _unit_in_cells(numerals)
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


def read_labels(table: Table, heading: Heading, *, required: bool = True, if_empty: str = _FILL_IN) -> list[str]:
    """The column as text. Labels that differ only by case, spacing or a full stop take the first spelling.

    `if_empty` is the hint for an empty cell, where one is `required`.
    """
    spellings: dict[str, str] = {}
    seen: dict[CellValue, str] = {}
    labels = []
    for row in table.rows:
        cell = row.at(heading.index)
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


def check_unit(table: Table, heading: Heading, unit: Unit | None, dimension: Dimension | None) -> None:
    """Refuse a column in another dimension, or in an unknown unit where one matters. A count needs no unit."""
    found = unit.dimension if unit else heading.dimension
    place = table.heading_place(heading)
    if dimension and found not in (None, dimension):
        role = next(role for role, other in table.taken.items() if other == heading)
        message = f"{heading.label} holds {found}, not {dimension}"
        table.findings.error(
            "wrong-unit", message, place, "correct the heading, or " + table.options.column_remedy(role)
        )
    elif heading.stray and (unit is None or re.search(r"10|000", heading.stray) or unit.dimension == "cycles"):
        message = f'"{heading.stray}" in {heading.label} is not a known unit or multiplier'
        symbols = [symbol for symbol, known in UNITS.items() if known.dimension == dimension]
        if unit is None and dimension not in (None, "cycles"):
            table.findings.error("unknown-unit", message, place, "use one of: " + ", ".join(symbols))
        else:
            table.findings.warn("unknown-unit", message + ", so the numbers are taken as they stand", place)


def _unit_in_cells(numerals: list[Numeral | None]) -> Unit | None:
    scales = (read_scale(numeral.suffix) for numeral in numerals if numeral and numeral.suffix)
    return next((scale.unit for scale in scales if scale and scale.unit), None)


def _value(
    table: Table, heading: Heading, cell: CellValue, numeral: Numeral | None, mark: Mark | None, unit: Unit | None
) -> float:
    if numeral is None:
        _check_filled(cell)
        raise _not_a_number(cell)
    scale = _scale(heading, cell, numeral.suffix) if numeral.suffix else Scale()
    value = numeral.comma if mark == "comma" else numeral.point
    if mark is None and numeral.point != numeral.comma:
        if numeral.ambiguous:
            message = f"could be {numeral.point:g} or {numeral.comma:g}"
            raise _BadCell("ambiguous-number", message, mark_remedy(table.options))
        value = numeral.comma if value is None else value
    if value is None:
        hint = "use one decimal mark throughout, or " + table.options.remedy("decimal", numeral.mark or "point")
        raise _BadCell("ambiguous-number", f"cannot be read with a decimal {mark}, as the column is", hint)
    if scale.unit is None and unit and not heading.unit and unit.dimension != "cycles":
        raise _BadCell(
            "wrong-unit", f"has no unit, but other cells are in {unit.symbol}", "put the unit in the heading"
        )
    if scale.unit and unit and scale.unit != unit:
        if scale.unit.dimension != unit.dimension:
            raise _BadCell("wrong-unit", f"is not in {unit.symbol} or a unit like it", "use one unit in a column")
        value = float(f"{Quantity(value, scale.unit).to(unit.symbol):.15g}")
    if (multiplier := heading.multiplier * scale.multiplier) != 1:
        value = float(f"{value * multiplier:.15g}")  # so that 273.013 thousand is not short of 273,013
    if not abs(value) <= limits.MAGNITUDE or 0 < abs(value) < SMALLEST:
        raise _BadCell("limit", f"is outside {SMALLEST:g} to {limits.MAGNITUDE:g} in size", "check the number")
    return value


def _scale(heading: Heading, cell: CellValue, suffix: str) -> Scale:
    if folded(suffix) == folded(heading.stray) or (heading.unit and suffix == heading.unit.symbol == "K"):
        scale: Scale | None = Scale()
    elif heading.dimension == "temperature" and suffix in ("C", "F", "K"):
        scale = Scale(UNITS.get(suffix) or UNITS["°" + suffix])
    else:
        scale = read_scale(suffix)
    if scale is None:
        raise _not_a_number(cell)
    if heading.multiplier != 1:
        if scale.multiplier != heading.multiplier:
            raise _BadCell("wrong-unit", "has a unit, which the heading's multiplier may not apply to", "remove one")
        return Scale(scale.unit)
    return scale


def _not_a_number(cell: CellValue) -> _BadCell:
    text = text_of(cell)
    if re.search(r"\d:\d\d|\d+([-/.])\d+\1\d", text):
        return _BadCell("not-a-number", "is not a number", "write a date or time as the hours or seconds elapsed")
    if re.fullmatch(r"[>≥].*\d|\d.*\+", text):
        return _BadCell("not-a-number", "is not a number", "write the number alone, and a run-out in a status column")
    return _BadCell("not-a-number", "is not a number", "correct the cell, or delete the row")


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
