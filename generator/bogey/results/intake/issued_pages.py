"""The pages of a test sheet of format 3, by their rows and columns as issued. The lab may have added or moved some."""

from collections.abc import Iterable, Iterator

from bogey.sheet.form_map import PAGE_MARK, WORKING, FormMap, PageMap, TableMap, imprint
from bogey.tables import Cell, ParsedFile, Sheet
from bogey_schema.diagnostics import Diagnostic, Place, refusal

_MOST_ROWS_ABOVE = 50
_OPEN_TABLES = ("samples", "inspection", "incidents", "photographs", "equipment")


class IssuedPage:
    """`mark` is the cell where the hidden row of column numbers meets the hidden column of row numbers."""

    def __init__(self, sheet: Sheet, issued: PageMap, mark: Place) -> None:
        self.sheet, self.issued, self._top = sheet, issued, mark.line
        numbers = next(row.cells for row in sheet.rows if row.line == mark.line)
        self._columns = _first_places(enumerate(numbers, 1))
        self._lines = _first_places((row.line, row.at(mark.column - 1)) for row in sheet.rows)
        self._hidden = {mark.column, *(column for column, value in enumerate(numbers, 1) if value == WORKING)}

    def cell(self, row: int, column: int) -> Cell:
        """Empty if its row or its column was deleted."""
        return self.sheet.cell(self._lines.get(row, 0), self._columns.get(column, 0))

    def at(self, address: str) -> Cell:
        """The same, by an address such as B7."""
        from openpyxl.utils.cell import coordinate_to_tuple

        return self.cell(*coordinate_to_tuple(address))

    def lines(self, table: TableMap) -> Iterator[tuple[int | None, dict[str, Cell]]]:
        """Each row of a table with its index, by role. A row that the lab inserted has no index."""
        indices = {self._lines.get(table.first + offset): table.start + offset for offset in range(table.rows)}
        lines = sorted(filter(None, indices))
        above, below = self._lines.get(table.first - 1), self._lines.get(table.first + table.rows)
        if table.kind in _OPEN_TABLES and above and below:
            lines = sorted({*lines, *range(above + 1, below)})
        columns = {role: self._columns.get(column, 0) for role, column in table.columns.items()}
        for line in lines:
            yield indices.get(line), {role: self.sheet.cell(line, column) for role, column in columns.items()}

    def shown_cells(self) -> Iterator[Cell]:
        """All that hold anything, but for the hidden numbers and formulas."""
        for cell in self.sheet.cells():
            if cell.text and cell.place.line != self._top and cell.place.column not in self._hidden:
                yield cell

    def is_added_column(self, column: int) -> bool:
        """Whether the page was issued without it."""
        return column not in self._columns.values()

    def edits(self) -> Iterator[Diagnostic]:
        """An error for each printed cell that no longer holds what it was issued with."""
        for address, printed in self.issued.printed.items():
            cell = self.at(address)
            if imprint("" if cell.stored is None else cell.stored) != printed:
                message = f"this cell was edited: it was “{printed}”, and is now “{cell.text[:80]}”"
                hint = "restore it; only the spec can change a requirement, and a remark goes in a yellow cell"
                if not (cell.place.line and cell.place.column):
                    message = f"the row or the column of {address} was deleted, which held “{printed}”"
                    yield Diagnostic("edited-sheet", message, self.sheet.place(), hint)
                    return
                yield Diagnostic("edited-sheet", message, cell.place, hint)


def find_pages(file: ParsedFile, form: FormMap) -> list[IssuedPage]:
    """Of a tab and its copy, the one with the issued name counts, or else the first."""
    marked, pages = marked_pages(file), []
    for number, issued in enumerate(form.pages):
        found = marked.get(f"{PAGE_MARK}{number}")
        if not found:
            message = f"the tab “{issued.title}” has been deleted, or its hidden first row or row numbers have"
            raise refusal("edited-sheet", message, Place(file.name), "copy the entries into a freshly built test sheet")
        sheet, mark = min(found, key=lambda pair: pair[0].name != issued.title)
        pages.append(IssuedPage(sheet, issued, mark))
    return pages


def marked_pages(file: ParsedFile) -> dict[str, list[tuple[Sheet, Place]]]:
    """The tabs that came from a test sheet, by their marks."""
    marked: dict[str, list[tuple[Sheet, Place]]] = {}
    for sheet in file.sheets:
        for row in sheet.rows[:_MOST_ROWS_ABOVE]:
            for index, value in enumerate(row.cells):
                if isinstance(value, str) and value.startswith(PAGE_MARK):
                    marked.setdefault(value, []).append((sheet, sheet.place(row.line, index)))
    return marked


def _first_places(numbers: Iterable[tuple[int, object]]) -> dict[int, int]:
    """Where each number stands. A row that was copied repeats the number of its original."""
    places: dict[int, int] = {}
    for place, number in numbers:
        if isinstance(number, float) and number.is_integer():
            places.setdefault(int(number), place)
    return places
