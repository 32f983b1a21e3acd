"""Finding the stamp, the named cells and the tables of a returned workbook."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter
from openpyxl.utils.escape import unescape
from openpyxl.utils.exceptions import CellCoordinatesException

from bogey.sheet.stamp import FORMAT, SHEET_NAME, Grid, Stamp
from bogey_schema.diagnostics import Place, refusal


@dataclass(frozen=True)
class Cell:
    value: Any
    place: Place

    @property
    def text(self) -> str:
        if isinstance(self.value, date):
            return self.value.isoformat().removesuffix("T00:00:00")
        if isinstance(self.value, float):
            return f"{self.value:.15g}"
        return "" if self.value is None else " ".join(unescape(str(self.value)).split())

    @property
    def day(self) -> date | None:
        return self.value.date() if isinstance(self.value, datetime) else None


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
    def __init__(self, workbook: Any, name: str, stamp: Stamp) -> None:
        self.name, self.stamp = name, stamp
        self.sheets = {sheet.title: _values(sheet) for sheet in workbook.worksheets}
        self.names = {key: defined.attr_text or "" for key, defined in workbook.defined_names.items()}

    def named(self, key: str) -> Cell:
        return self._cell(*self._find(key))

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
        return Cell(self.sheets[sheet].get((row, column)), Place(self.name, row, column, cell=address))


def _values(sheet: Any) -> dict[tuple[int, int], Any]:
    # iter_rows would make a cell for every gap, and one stray entry far down a sheet leaves millions of gaps.
    return {position: cell.value for position, cell in sheet._cells.items() if cell.value not in (None, "")}


def _damaged(message: str, name: str) -> Exception:
    return refusal("edited-sheet", message, Place(name), "copy the entries into a freshly built test sheet")
