"""Finding the stamp, the named cells and the tables of a returned workbook."""

import json
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter
from openpyxl.utils.escape import unescape
from openpyxl.utils.exceptions import CellCoordinatesException

from bogey.sheet.stamp import FORMAT, SHEET_NAME, Grid, Stamp
from bogey.tables import shows_percent, stored_cells
from bogey_schema.diagnostics import Place, refusal


@dataclass(frozen=True)
class Cell:
    value: Any
    place: Place
    shows_percent: bool = False

    @property
    def text(self) -> str:
        if isinstance(self.value, date):
            return self.value.isoformat().removesuffix("T00:00:00")
        if isinstance(self.value, float):
            return f"{self.value:.15g}"
        return "" if self.value is None else " ".join(unescape(str(self.value)).split())

    @property
    def day(self) -> date | None:
        try:
            return date.fromisoformat(re.sub("[./]", "-", self.text[:10]))
        except ValueError:
            return None


def read_stamp(workbook: Any, name: str) -> Stamp | None:
    """None for a workbook that Bogey did not write."""
    if SHEET_NAME not in workbook.sheetnames:
        if any(key.startswith("bogey_samples") for key in workbook.defined_names):
            raise _damaged(f"the hidden sheet {SHEET_NAME}, which holds the plan, was deleted", name)
        return None
    text = "".join(str(value or "") for _position, value in sorted(_values(workbook[SHEET_NAME]).items()))
    try:
        content = json.loads(text)
        if content["format"] > FORMAT:
            message = f"this test sheet has format {content['format']}, but this release reads format {FORMAT}"
            raise refusal("unknown-format", message, Place(name), "upgrade Bogey")
        return Stamp.model_validate(content)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise _damaged(f"the hidden sheet {SHEET_NAME}, which holds the plan, was changed", name) from None


class Cells:
    def __init__(self, workbook: Any, name: str, stamp: Stamp, gaps: Collection[tuple[str, int, int]]) -> None:
        """`gaps` holds the formulas that have no stored result."""
        self.workbook, self.name, self.stamp, self.gaps = workbook, name, stamp, gaps
        self.sheets = {sheet.title: _values(sheet) for sheet in workbook.worksheets}
        self.names = {key: defined.attr_text or "" for key, defined in workbook.defined_names.items()}

    def named(self, key: str) -> Cell:
        return self._cell(*self._find(key))

    def sheet_of(self, key: str) -> str:
        return self._find(key)[0]

    def rows(self, grid: Grid, needed: tuple[str, ...]) -> Iterator[dict[str, Cell]]:
        """Each row below a table's header that holds anything, by role. Columns are found by their headings."""
        sheet, top, _left = self._find(grid.anchor)
        headings = {
            column: self._cell(sheet, row, column).text for row, column in sorted(self.sheets[sheet]) if row == top
        }
        columns = {}
        for role, heading in grid.headers.items():
            column = next((key for key, text in headings.items() if text == " ".join(heading.split())), None)
            if column is None and role.startswith(needed):
                message = f"the column headed {heading!r} is missing from this row"
                raise refusal("edited-sheet", message, self._cell(sheet, top, 1).place, "put the heading back")
            columns[role] = column or 0
            headings.pop(column or 0, None)
        read = {column for role, column in columns.items() if role.startswith(needed)}
        if gap := min(
            (each for each in self.gaps if each[0] == sheet and each[1] > top and each[2] in read), default=None
        ):
            hint = "open the file in Excel or LibreOffice and save it, or type the value"
            raise refusal("uncalculated", "this formula has no stored result", self._cell(*gap).place, hint)
        for row in sorted({row for row, _column in self.sheets[sheet] if row > top}):
            yield {role: self._cell(sheet, row, column) for role, column in columns.items()}

    def _find(self, key: str) -> tuple[str, int, int]:
        """Where a named cell is now. Where a program dropped the name, it is where it was written."""
        sheet, _mark, address = self.names.get(key, "").rpartition("!")
        sheet = sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet
        if key not in self.names:
            sheet, address = self.stamp.named.get(key, ("", ""))
        try:
            position = coordinate_to_tuple(address.replace("$", "").partition(":")[0])
            self.sheets[sheet]
        except (CellCoordinatesException, ValueError, KeyError, UnboundLocalError):
            was = "!".join(self.stamp.named.get(key, (key,)))
            raise _damaged(f"the cell that was {was} has been deleted, or its sheet has", self.name) from None
        return sheet, *position

    def _cell(self, sheet: str, row: int, column: int) -> Cell:
        address = f"{sheet}!{get_column_letter(column or 1)}{row}"
        value = self.sheets[sheet].get((row, column))
        is_percent = isinstance(value, int | float) and shows_percent(self.workbook[sheet].cell(row, column))
        return Cell(value, Place(self.name, row, column, cell=address), is_percent)


def _values(sheet: Any) -> dict[tuple[int, int], Any]:
    return {position: cell.value for position, cell in stored_cells(sheet).items() if cell.value not in (None, "")}


def _damaged(message: str, name: str) -> Exception:
    return refusal("edited-sheet", message, Place(name), "copy the entries into a freshly built test sheet")
