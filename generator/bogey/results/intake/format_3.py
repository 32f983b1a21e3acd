"""Where the cells are in a test sheet of format 3. Each is read by its place in the stamp's map.

A leg has one page, on which a run asks some things once for all its samples.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from bogey.core.kind import converted
from bogey.core.verdict import Reservation
from bogey.results.intake import free_text
from bogey.results.intake.filled_sheet import FilledRun, FilledSheet, Line, other_serial
from bogey.results.intake.typed_values import Marking
from bogey.results.records import Remark
from bogey.sheet.stamp import PAGE_MARK, SHEET_NAME, WORKING, FormMap, Stamp, TableKind, TableMap, imprint
from bogey.tables import UNCALCULATED, Cell, ParsedFile, Sheet, ran_its_course
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal

_MOST_ROWS_ABOVE = 50
_OPEN_TABLES = ("samples", "inspection", "incidents", "photographs", "equipment")
_ON_EVERY_PIECE = {"sample", "echo"}
_Marked = dict[str, list[tuple[Sheet, Place]]]


def find_cells(file: ParsedFile, stamp: Stamp, form: FormMap) -> FilledSheet:
    """Raises `InvalidInput` where a page is gone, or what was printed on it was changed."""
    marked = marked_pages(file)
    pages = [_Page(file, form, number, marked) for number in range(len(form.pages))]
    if edits := [error for page in pages for error in page.edits()]:
        raise InvalidInput(*edits)
    fields = {name: pages[page].cell(row, column) for name, (page, row, column) in form.fields.items()}
    runs, strays = {}, list(free_text.added_sheets(file, {SHEET_NAME, *(page.sheet.name for page in pages)}))
    for page in pages:
        keys = [key for key in stamp.tests if form.fields[f"verdict {key}"][0] == page.number]
        for key in keys:
            runs[key] = _filled_run(page, stamp, key, [fields[f"verdict {key}"], fields[f"listed verdict {key}"]])
        for remark in page.strays():  # What stands in a margin is of the run above it.
            above = [key for key in keys if fields[f"verdict {key}"].place.line <= remark.place.line]
            strays.append(replace(remark, runs=tuple(above[-1:] if above and remark.site == "margin" else keys)))
    decimal: Marking = file.options.decimal
    if decimal is None and fields["decimal"].text.casefold() == form.comma.casefold():
        decimal = "usually comma"

    def lines(kind: TableKind) -> list[Line]:
        return [line for page in pages for line in page.rows(kind)]

    tables = lines("incidents"), lines("equipment"), lines("signatures")[:2], lines("photographs")
    return FilledSheet(stamp, decimal, runs, fields, strays, *tables)


def marked_pages(file: ParsedFile) -> _Marked:
    """The tabs that came from a test sheet, by their marks."""
    marked: _Marked = {}
    for sheet in file.sheets:
        for row in sheet.rows[:_MOST_ROWS_ABOVE]:
            for index, value in enumerate(row.cells):
                if isinstance(value, str) and value.startswith(PAGE_MARK):
                    marked.setdefault(value, []).append((sheet, sheet.place(row.line, index)))
    return marked


class _Page:
    """A tab, by its rows and columns as issued. Of a tab and its copy, the one with the issued name counts.

    Its `mark` is the cell where the hidden row of column numbers meets the hidden column of row numbers.
    """

    def __init__(self, file: ParsedFile, form: FormMap, number: int, marked: _Marked) -> None:
        self.form, self.number, self.issued = form, number, form.pages[number]
        if not (found := marked.get(f"{PAGE_MARK}{number}")):
            message = f"the tab “{self.issued.title}” has been deleted, or its hidden first row or row numbers have"
            raise refusal("edited-sheet", message, Place(file.name), "copy the entries into a freshly built test sheet")
        self.sheet, self.mark = min(found, key=lambda pair: pair[0].name != self.issued.title)
        numbers = next(row.cells for row in self.sheet.rows if row.line == self.mark.line)
        self._columns = _first_places(enumerate(numbers, 1))
        self._lines = _first_places((row.line, row.at(self.mark.column - 1)) for row in self.sheet.rows)
        self._working = {column for column, value in enumerate(numbers, 1) if value == WORKING}
        self.tables: dict[tuple[TableKind, str, int], list[tuple[int | None, Line]]] = {}
        for table in form.tables:
            if table.page == number:
                self.tables.setdefault((table.kind, table.run, table.inspection), []).extend(self._read(table))

    def cell(self, row: int, column: int) -> Cell:
        """Empty if its row or its column was deleted."""
        return self.sheet.cell(self._lines.get(row, 0), self._columns.get(column, 0))

    def _at(self, address: str) -> Cell:
        from openpyxl.utils.cell import coordinate_to_tuple

        return self.cell(*coordinate_to_tuple(address))

    def _read(self, table: TableMap) -> Iterator[tuple[int | None, Line]]:
        """Each row of a table with its index. A row that the lab inserted has none."""
        indices = {self._lines.get(table.first + offset): table.start + offset for offset in range(table.rows)}
        lines = set(filter(None, indices))
        above, below = self._lines.get(table.first - 1), self._lines.get(table.first + table.rows)
        if table.kind in _OPEN_TABLES and above and below:
            lines.update(range(above + 1, below))
        for line in sorted(lines):
            cells = {role: self.sheet.cell(line, self._columns.get(at, 0)) for role, at in table.columns.items()}
            yield indices.get(line), Line(cells)

    def rows(self, kind: TableKind, key: str = "", inspection: int = 0) -> list[Line]:
        """The pieces of a wide table, joined by the samples' numbers. A number that comes twice keeps both rows."""
        rows: dict[object, Line] = {}
        for index, line in self.tables.get((kind, key, inspection), ()):
            whose: object = line["sample"].text if kind in ("samples", "inspection") else index
            if (line.keys() - _ON_EVERY_PIECE) & rows.get(whose, Line()).keys():
                whose = line["sample"].place
            rows[whose] = Line(line | rows.get(whose, Line()))
        return list(rows.values())

    def edits(self) -> Iterator[Diagnostic]:
        """An error for each printed cell that no longer holds what it was issued with."""
        for address, printed in self.issued.printed.items():
            cell = self._at(address)
            hint = "restore it; only the spec can change a requirement, and a remark goes in a yellow cell"
            if not (cell.place.line and cell.place.column):
                message = f"the row or the column of {address} was deleted, which held “{printed}”"
                yield Diagnostic("edited-sheet", message, self.sheet.place(), hint)
                return
            if imprint("" if cell.stored is None else cell.stored) != printed:
                message = f"this cell was edited: it was “{printed}”, and is now “{cell.text[:80]}”"
                yield Diagnostic("edited-sheet", message, cell.place, hint)

    def strays(self) -> Iterator[Remark]:
        """What stands in no cell that asks for it, or over a formula, hidden or not. An added column is one remark."""
        if self.sheet.name != self.issued.title and free_text.is_more_than_a_name(self.sheet.name):
            yield from free_text.remark(self.sheet.name, "margin", self.sheet.place())
        live = {self._at(address).place for address in self.issued.live}
        known = {self.cell(*place).place for page, *place in self.form.fields.values() if page == self.number} - live
        known |= {self._at(address).place for address in self.issued.printed}
        for (kind, _key, _inspection), rows in self.tables.items():
            for _index, line in rows:
                for role, cell in line.items():
                    if role == "result":
                        live.add(cell.place)
                    elif not _is_free_text(kind, role, cell):
                        known.add(cell.place)
        added = defaultdict(list)
        has_formulas = any(look.formula for look in self.sheet.looks.values())  # An .xls file shows none.
        for cell in self.sheet.cells():
            place, is_typed = cell.place, has_formulas and not cell.look.formula
            if place.line == self.mark.line or place.column == self.mark.column:
                is_ours = isinstance(cell.value, float) or cell.text == WORKING or place == self.mark
            else:
                is_computed = isinstance(cell.value, float) or cell.text in (UNCALCULATED, *self.form.shown)
                is_ours = (place.column in self._working or (place in live and is_computed)) and not is_typed
            if cell.text and not (is_ours or place in known):
                added[place if place.column in self._columns.values() else place.column].append(cell)
        for first, *others in added.values():
            if others:
                yield from free_text.added_column(first.text, first.place, [cell.text for cell in (first, *others)], ())
            else:
                yield from free_text.remark(first.text, "margin", first.place)
        logo = self.cell(self.form.logo_row, 1).place.line if self.form.logo_row and not self.number else None
        yield from free_text.attached(self.sheet, logo_line=logo)


def _filled_run(page: _Page, stamp: Stamp, key: str, verdicts: list[Cell]) -> FilledRun:
    """Serial numbers and lots are asked in the leg's first table."""
    first = next(table for table in page.form.tables if table.page == page.number and "serial" in table.columns)
    parts = {line["sample"].text: line for line in page.rows(first.kind, first.run, first.inspection)}
    inspections = list(_planned_inspections(page, stamp, key))
    samples = list(_samples(page, stamp, key) if stamp.tests[key].unit else _without_length(inspections, stamp))
    for line in samples:
        part = parts.get(line["sample"].text, Line())
        line.update({role: part[role] for role in ("serial", "lot") if role in part})
    shown = [*verdicts, *(line["result"] for line in samples)]
    return FilledRun(
        samples,
        [*inspections, *page.rows("extra", key)],
        live_failures=[cell for cell in shown if cell.text in page.form.shown_failures],
        held=list(zip(page.form.held.get(key, ()), page.rows("held", key), strict=True)),
        reservations=list(_other_serials(page, key, parts)),
    )


def _samples(page: _Page, stamp: Stamp, key: str) -> Iterator[Line]:
    """What is entered for all samples stands for each. A length does so only for one that is sound."""
    sound = [stamp.words[meaning].casefold() for meaning in ("running", "survived", "event")]
    for_all = next(iter(page.rows("all samples", key)), Line())
    for line in page.rows("samples", key):
        is_sound = line["status"].text.casefold() in sound or ran_its_course(line["status"].text)
        for role, cell in for_all.items():
            is_a_length = role.startswith(("reached", "hold", "track:"))
            line.setdefault(role, line[role])
            if cell.text and not line[role].text and (is_sound or not is_a_length):
                line[role] = cell
        yield line


def _planned_inspections(page: _Page, stamp: Stamp, key: str) -> Iterator[Line]:
    issued = stamp.tests[key]
    for number, at in enumerate(issued.planned_inspections, 1):
        for_all, length = page.rows("all inspection", key, number), converted(at, issued.unit, issued.entry_unit)
        for own in page.rows("inspection", key, number):
            line = Line({role: cell for role, cell in own.items() if role not in ("serial", "lot")})
            line.update(inspection=Cell(float(number), own["sample"].place), at=Cell(length, own["sample"].place))
            if for_all and not line["date"].text:
                line["date"] = for_all[0]["date"]
            yield line


def _without_length(inspections: list[Line], stamp: Stamp) -> Iterator[Line]:
    """A run that only inspects has no statuses, but for a rig fault, which is taken from the place of OK or NG."""
    for seen in inspections:
        line = Line(sample=seen["sample"], start=seen["date"], end=seen["date"], result=seen["result"])
        if seen["check"].text.casefold() == stamp.words["rig_fault"].casefold():
            line["status"] = seen.pop("check")
        yield line


def _other_serials(page: _Page, key: str, parts: dict[str, Line]) -> Iterator[Reservation]:
    """A serial number is repeated by a formula, unless someone typed over that."""
    for (kind, run, _inspection), rows in page.tables.items():
        if run == key and kind != "extra":
            for _index, line in rows:
                sample, echo = line["sample"].text, line["echo"]
                first = parts[sample]["serial"].text if sample in parts else ""
                if not echo.look.formula and echo.text not in ("", UNCALCULATED, first):
                    yield other_serial(sample, echo, first)


def _is_free_text(kind: TableKind, role: str, cell: Cell) -> bool:
    """Among the entries, where no sample's line would report it."""
    if role == "remarks":
        return kind in ("held", "photographs")
    is_a_name = kind in ("all samples", "photographs", "signatures") and role not in ("test", "role")
    return is_a_name and free_text.is_more_than_a_name(cell.text)


def _first_places(numbers: Iterable[tuple[int, object]]) -> dict[int, int]:
    """Where each number stands. A row that was copied repeats the number of its original."""
    places: dict[int, int] = {}
    for place, number in numbers:
        if isinstance(number, float) and number.is_integer():
            places.setdefault(int(number), place)
    return places
