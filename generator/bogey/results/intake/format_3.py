"""A test sheet of format 3: a page for each leg, on which a run asks some things once for all its samples."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bogey.core.kind import converted
from bogey.core.verdict import Reservation
from bogey.results.intake import free_text
from bogey.results.intake.actual_values import read_actual
from bogey.results.intake.filled_sheet import Line, other_serial
from bogey.results.intake.issued_pages import IssuedPage, find_pages
from bogey.results.intake.typed_values import Marking, read_name
from bogey.results.records import Record, Remark, Returned
from bogey.sheet.form_map import FormMap, TableKind, TableMap
from bogey.sheet.stamp import PART_FIELDS, SHEET_NAME, Stamp
from bogey.tables import UNCALCULATED, Cell, ParsedFile, parse_status, ran_its_course
from bogey.wording import Text, _
from bogey_schema.diagnostics import Diagnostic

_SAMPLE_ROLES = ("serial", "station", "start", "end", "reached", "status", "failure_mode")
_ON_EVERY_PIECE = {"sample", "echo"}


class Format3:
    """A `FilledSheet`. Every cell is read by its place in the stamp's map."""

    def __init__(self, file: ParsedFile, stamp: Stamp, form: FormMap) -> None:
        self.file, self.stamp, self.form = file, stamp, form
        self.pages = find_pages(file, form)
        self._tables: dict[tuple[TableKind, str, int], list[TableMap]] = defaultdict(list)
        for table in form.tables:
            self._tables[table.kind, table.run, table.inspection].append(table)
        self.decimal: Marking = file.options.decimal
        if self.decimal is None and self.field("decimal").text.casefold() == form.comma.casefold():
            self.decimal = "usually comma"

    def edits(self) -> Iterator[Diagnostic]:
        """See `FilledSheet`."""
        for page in self.pages:
            yield from page.edits()

    def samples(self, key: str) -> Sequence[Line]:
        """What is entered for all samples stands for each. A length does so only for one that is sound."""
        parts = {line["sample"].text: line for line in self._parts(key)}
        lines = []
        for own in self._rows("samples", key) if self.stamp.tests[key].unit else self._without_length(key):
            line = dict.fromkeys(_SAMPLE_ROLES, _blank(own)) | own
            for role, cell in self._for_all("all samples", key).items():
                is_a_length = role in ("reached", "hold") or role.startswith("track:")
                line.setdefault(role, _blank(own))
                if cell.text and not line[role].text and (self._is_sound(line["status"]) or not is_a_length):
                    line[role] = cell
            part = parts.get(own["sample"].text, {})
            lines.append(line | {role: part[role] for role in ("serial", "lot") if role in part})
        return lines

    def inspections(self, key: str) -> Sequence[Line]:
        """See `FilledSheet`."""
        issued, lines = self.stamp.tests[key], []
        roles = ("date", "check", "remarks", "inspection", *(f"measure:{point}" for point in issued.units))
        for number, at in enumerate(issued.planned_inspections, 1):
            for own in self._inspected(key, number):
                place, length = own["sample"].place, converted(at, issued.unit, issued.entry_unit)
                line = dict.fromkeys(roles, _blank(own)) | own
                line |= {"inspection": Cell(float(number), place), "at": Cell(length, place)}
                if not issued.unit and self._is_rig_fault(line["check"]):
                    line["check"] = _blank(own)
                lines.append(line)
        return lines + [dict.fromkeys((*roles, "at"), _blank(own)) | own for own in self._rows("extra", key)]

    def incidents(self) -> Sequence[Line]:
        """See `FilledSheet`."""
        return self._plain_rows("incidents")

    def is_a_failure(self, event: str) -> bool:
        """See `FilledSheet`."""
        return event.casefold() == self.form.logged_failure.casefold() or bool(parse_status(event))

    def equipment(self) -> Sequence[Line]:
        """See `FilledSheet`."""
        return self._plain_rows("equipment")

    def signatures(self) -> Sequence[Line]:
        """The test engineer's and the manager's."""
        return self._plain_rows("signatures")[:2]

    def field(self, name: str) -> Cell:
        """See `FilledSheet`."""
        page, row, column = self.form.fields[name]
        return self.pages[page].cell(row, column)

    def live_failures(self, key: str) -> Iterator[Cell]:
        """The run's verdict, on its own page and on the summary, and its samples' results."""
        cells = [self.field(f"verdict {key}"), self.field(f"listed verdict {key}")]
        for line in self._rows("samples", key) or self._rows("inspection", key, 1):
            cells.append(line.get("result", _blank(line)))
        return (cell for cell in cells if cell.text in self.form.shown_failures)

    def strays(self) -> Iterator[Remark]:
        """See `FilledSheet`."""
        own = {page.sheet.name for page in self.pages}
        for sheet in self.file.sheets:
            if sheet.name not in (*own, SHEET_NAME):
                yield from free_text.added_sheet(sheet)
        for number, page in enumerate(self.pages):
            runs = self._runs_on(number)
            for remark in (*self._margins(number, page), *free_text.comments(page.sheet)):
                above = [key for key, line in runs.items() if line <= remark.place.line]
                yield replace(remark, runs=tuple(above[-1:] if above and remark.site == "margin" else runs))
            logo = page.cell(self.form.logo_row, 1).place.line if self.form.logo_row and not number else None
            yield from free_text.added_pictures(page.sheet, tuple(runs), logo_line=logo)

    def completed(self, returned: Returned) -> Returned:
        """With what only this format asks: the part that was tested, the actual values, and the files."""
        entered = {name: read_name(self.field(name)) for name in PART_FIELDS}
        files = [line for line in self._plain_rows("photographs") if any(cell.text for cell in line.values())]
        judged = [record for record in returned.records.values() if record.entries]
        # A failure that is typed over a formula is weighed against the verdict, where there is one.
        live = {(typed.place, typed.words) for record in judged for typed in record.live_failures}
        return replace(
            returned,
            remarks=tuple(remark for remark in returned.remarks if (remark.place, remark.words) not in live),
            records={key: self._with_actuals(key, record) for key, record in returned.records.items()},
            reservations=(*returned.reservations, *self._other_part(entered)),
            laboratory=(*returned.laboratory, *((PART_FIELDS[name], text or None) for name, text in entered.items())),
            files=tuple(tuple(cell.text or None for cell in line.values()) for line in files),
            part_revision=entered["part_revision"],
        )

    def _with_actuals(self, key: str, record: Record) -> Record:
        actuals, reservations = [], [*record.reservations, *self._other_serials(key)]
        for level, line in zip(self.form.held.get(key, ()), self._plain_rows("held", key), strict=True):
            actual, doubt = read_actual(level, line["lowest"], line["highest"], self.decimal)
            actuals.append(actual)
            reservations += doubt
        return replace(record, actuals=tuple(actuals), reservations=tuple(reservations))

    def _other_part(self, entered: dict[str, str]) -> Iterator[Reservation]:
        for name, required in (("part_number", self.stamp.part_number), ("part_revision", self.stamp.part_revision)):
            if required and "".join(entered[name].casefold().split()) != "".join(required.casefold().split()):
                values: dict[str, Text] = {"label": PART_FIELDS[name], "entered": entered[name], "required": required}
                code, text = "other-part", _("{label}: “{entered}”, where the spec has {required}.", **values)
                if not entered[name]:
                    code, text = "no-part", _("{label}: nothing is entered, where the spec has {required}.", **values)
                yield Reservation(code, text, self.field(name).place)

    def _other_serials(self, key: str) -> Iterator[Reservation]:
        """A serial number is repeated by a formula, unless someone typed over that."""
        serials = {line["sample"].text: line["serial"].text for line in self._parts(key) if "serial" in line}
        for table in self.form.tables:
            if table.run == key and table.kind != "extra" and "echo" in table.columns:
                for _index, line in self.pages[table.page].lines(table):
                    sample, echo = line["sample"].text, line["echo"]
                    first = serials.get(sample, "")
                    if not echo.look.formula and echo.text not in ("", UNCALCULATED, first):
                        yield other_serial(sample, echo, first)

    def _parts(self, key: str) -> list[dict[str, Cell]]:
        """The rows of the leg's first table, which asks for serial numbers and lots."""
        page = self.form.fields[f"verdict {key}"][0]
        first = next(table for table in self.form.tables if table.page == page and "serial" in table.columns)
        return self._rows(first.kind, first.run, first.inspection)

    def _without_length(self, key: str) -> Iterator[dict[str, Cell]]:
        """A run that only inspects has no statuses, but for a rig fault in the place of OK or NG."""
        for own in self._inspected(key, 1):
            line = {"sample": own["sample"], "start": own["date"], "end": own["date"]}
            if self._is_rig_fault(own.get("check", _blank(own))):
                line["status"] = own["check"]
            yield line

    def _inspected(self, key: str, number: int) -> Iterator[dict[str, Cell]]:
        day = self._for_all("all inspection", key, number).get("date")
        for own in self._rows("inspection", key, number):
            line = {role: cell for role, cell in own.items() if role not in ("serial", "lot")}
            if day and not line.get("date", _blank(own)).text:
                line["date"] = day
            yield line

    def _is_sound(self, status: Cell) -> bool:
        words = [self.stamp.words[meaning].casefold() for meaning in ("running", "survived", "event")]
        return status.text.casefold() in words or ran_its_course(status.text)

    def _is_rig_fault(self, cell: Cell) -> bool:
        return cell.text.casefold() == self.stamp.words["rig_fault"].casefold()

    def _plain_rows(self, kind: TableKind, key: str = "", number: int = 0) -> list[dict[str, Cell]]:
        tables = self._tables[kind, key, number]
        return [line for table in tables for _index, line in self.pages[table.page].lines(table)]

    def _for_all(self, kind: TableKind, key: str, number: int = 0) -> dict[str, Cell]:
        return {role: cell for line in self._plain_rows(kind, key, number) for role, cell in line.items()}

    def _rows(self, kind: TableKind, key: str, number: int = 0) -> list[dict[str, Cell]]:
        """The pieces of a wide table, joined by the samples' numbers. A number that comes twice keeps both rows."""
        rows: dict[object, dict[str, Cell]] = {}
        for table in self._tables[kind, key, number]:
            for index, line in self.pages[table.page].lines(table):
                whose: object = index if kind == "extra" else line["sample"].text
                if (line.keys() - _ON_EVERY_PIECE) & rows.get(whose, {}).keys():
                    whose = line["sample"].place
                rows[whose] = line | rows.get(whose, {})
        return list(rows.values())

    def _runs_on(self, number: int) -> dict[str, int]:
        """A page's runs, each with its first line."""
        keys = [key for key in self.stamp.tests if self.form.fields[f"verdict {key}"][0] == number]
        return {key: self.field(f"verdict {key}").place.line for key in keys}

    def _margins(self, number: int, page: IssuedPage) -> Iterator[Remark]:
        """What stands in no cell that asks for it, or over a formula. An added column is one remark."""
        known = {page.at(address).place for address in page.issued.printed}
        live = {page.at(address).place for address in page.issued.live}
        known |= {page.cell(*place[1:]).place for place in self.form.fields.values() if place[0] == number} - live
        for table in (table for table in self.form.tables if table.page == number):
            for _index, line in page.lines(table):
                for role, cell in line.items():
                    if role == "result":
                        live.add(cell.place)
                    elif not _is_free_text(table, role, cell):
                        known.add(cell.place)
        added = defaultdict(list)
        has_formulas = any(look.formula for look in page.sheet.looks.values())  # An .xls file shows none.
        for cell in page.shown_cells():
            is_computed = isinstance(cell.value, float) or cell.text in (UNCALCULATED, *self.form.shown)
            is_typed = has_formulas and not cell.look.formula
            if cell.place in known or (cell.place in live and is_computed and not is_typed):
                continue
            added[cell.place.column if page.is_added_column(cell.place.column) else cell.place].append(cell)
        for first, *others in added.values():
            if others:
                yield from free_text.added_column(first.text, first.place, [cell.text for cell in (first, *others)], ())
            else:
                yield from free_text.remark(first.text, "margin", first.place)


def _is_free_text(table: TableMap, role: str, cell: Cell) -> bool:
    """Among the entries, where no sample's line would report it."""
    if role == "remarks":
        return table.kind in ("held", "photographs")
    is_a_name = table.kind in ("all samples", "photographs", "signatures") and role not in ("test", "role")
    return is_a_name and free_text.is_more_than_a_name(cell.text)


def _blank(line: Line) -> Cell:
    """An empty cell in the place of one that a line does not have."""
    return Cell("", next(iter(line.values())).place)
