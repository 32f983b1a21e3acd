"""Gathering a workbook's sheets cell by cell, under the same limits for every format."""

import re
from collections import defaultdict
from itertools import product

from bogey.tables.cells.values import UNCALCULATED, CellValue, Percent
from bogey.tables.files.sheet import FORMAT_LITERAL, Area, Look, Row, Sheet, over_limit
from bogey_schema import limits
from bogey_schema.diagnostics import Place

MOST_CELLS = 1_500_000
MOST_RANGE_CELLS = 200_000
_SPANNED_CELLS = 5_000_000
_MOST_SHEETS = 1_000
# Data!$A$2:$B$9 in an .xlsx file, and $Data.$A$2:.$B$9 in an .ods file.
_REFERENCE = re.compile(r"\$?(?:'((?:[^']|'')*)'|([^'!:]*))[!.]\$?([A-Z]{1,3})\$?(\d+)(?::[^,]*)?")


class SheetBuilder:
    """Lines and columns count from 1. Each call acts on `sheet`, the sheet last started."""

    def __init__(self, file: str) -> None:
        self.names: dict[str, tuple[str, int, int]] = {}
        self._file = file
        self._filled: list[tuple[Sheet, dict[int, dict[int, CellValue]]]] = []
        self._cells = self._merged_cells = 0

    def start_sheet(self, name: str, *, is_hidden: bool) -> None:
        """Add a sheet."""
        if len(self._filled) >= _MOST_SHEETS:
            raise over_limit("the workbook", _MOST_SHEETS, "sheets", Place(self._file))
        self.sheet = Sheet(self._file, [], name, is_hidden=is_hidden)
        self._values: dict[int, dict[int, CellValue]] = defaultdict(dict)
        self._filled.append((self.sheet, self._values))

    def put(self, line: int, column: int, stored: object, look: Look) -> None:
        """Fill a cell. `stored` is None in one that has only a comment, or a formula without a result."""
        self._cells += 1
        if self._cells > MOST_CELLS:
            raise over_limit("the workbook", MOST_CELLS, "cells", Place(self._file), "save the data as CSV")
        value = _value(stored, look)
        if value != "":
            self._values[line][column] = value
        if value != stored or isinstance(stored, bool):
            self.sheet.stored[line, column] = stored
        if any(look):
            self.sheet.looks[line, column] = look

    def comment(self, line: int, column: int, text: str) -> None:
        """Attach a comment to a cell, which may be empty."""
        self.sheet.looks[line, column] = self.sheet.looks.get((line, column), Look())._replace(comment=text)

    def merge(self, area: Area) -> None:
        """Note that the cells of an area are one."""
        size = (area.bottom - area.top + 1) * (area.right - area.left + 1)
        if size > 1:
            self._merged_cells += size
            if self._merged_cells > MOST_RANGE_CELLS:
                raise over_limit("the workbook", MOST_RANGE_CELLS, "merged cells", Place(self._file), "unmerge them")
            self.sheet.merges.append(area)

    def name_range(self, name: str, reference: str) -> None:
        """Note the sheet, line and column at which a named range starts."""
        from openpyxl.utils import column_index_from_string

        if found := _REFERENCE.fullmatch(reference):
            quoted, bare, letters, line = found.groups()
            self.names[name] = (bare or quoted.replace("''", "'"), int(line), column_index_from_string(letters))

    def sheets(self) -> list[Sheet]:
        """All that were started, finished."""
        return [_with_rows(sheet, values) for sheet, values in self._filled]


def _with_rows(sheet: Sheet, values: dict[int, dict[int, CellValue]]) -> Sheet:
    sheet.merges.sort()
    for area in sheet.merges:  # LibreOffice keeps what the cells held before they were merged, and shows none of it.
        for line, column in product(range(area.top, area.bottom + 1), range(area.left, area.right + 1)):
            if (line, column) != (area.top, area.left) and values.get(line, {}).pop(column, "") != "":
                sheet.stored.pop((line, column), None)
    ends = {line: max(cells) for line, cells in sorted(values.items()) if cells}
    lowest, rightmost = max(ends, default=1), max(ends.values(), default=1)
    for size, limit, unit in (
        (lowest - 1, limits.TABLE_ROWS, "rows"),
        (rightmost, limits.TABLE_COLUMNS, "columns"),
        (lowest * rightmost, _SPANNED_CELLS, "cells between its corners"),
    ):
        if size > limit:
            corner = sheet.place(lowest, min(rightmost, 16_384) - 1)
            raise over_limit("the sheet", limit, unit, corner, "delete stray cells far from the table, up to here")
    for line, end in ends.items():
        sheet.rows.append(Row(line, [values[line].get(column, "") for column in range(1, end + 1)]))
    return sheet


def _value(stored: object, look: Look) -> CellValue:
    if stored is None:
        return UNCALCULATED if look.formula else ""
    if isinstance(stored, bool):
        return str(stored).upper()
    if not isinstance(stored, int | float) or not abs(stored) < 1e300:
        return str(stored).strip()  # a date stays text, and so is never taken for its serial number
    if "%" in look.number_format and "%" in FORMAT_LITERAL.sub("", look.number_format):
        return Percent(f"{stored * 100:.15g}")
    return float(stored)
