"""A table that the lab fills in. It is cut into pieces that each fit a printed page under their own headings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby

from bogey.sheet.form import FormPage
from bogey.sheet.page import DATE, TEXT, Content, Look, letter
from bogey.sheet.stamp import TableKind, TableMap
from bogey.wording import Text, _

ALL = -1  # The index of the row for all samples.
_FEWEST_ROWS = 4
_ROW_POINTS = 15  # A row is left at its usual height, so that it grows with what the lab types.
_FOR_ALL: dict[TableKind, TableKind] = {"samples": "all samples", "inspection": "all inspection"}


@dataclass(frozen=True)
class Column:
    """With `for_all`, it is asked once, on a row for all samples. Neighbours with the same `limits` share that cell."""

    role: str
    heading: Text
    look: Look = "input"
    form: str = TEXT
    span: int = 1
    choices: Sequence[Text] | str = ()
    for_all: bool = False
    limits: Text = None


@dataclass
class Grid:
    """`count` rows, of which the last `spares` may stay empty. Grids of one run share their working `slots`."""

    page: FormPage
    kind: TableKind
    count: int
    spares: int = 0
    run: str = ""
    inspection: int = 0
    slots: dict[str, int] = field(default_factory=dict)
    _columns: dict[str, tuple[Column, int, dict[int, int]]] = field(default_factory=dict)

    def write(self, columns: Sequence[Column]) -> None:
        """Write these columns for every row. A grid that is too wide for the page takes several calls."""
        page, rows, left = self.page, dict[int, int](), 1
        for column in columns:
            self._columns[column.role] = (column, left, rows)
            left += column.span
        start = 0
        while start < self.count:
            if start:
                page.gap()
            self._write_head(columns)
            if not start and any(column.for_all for column in columns):
                rows[ALL] = page.next_row()
                self._write_row_for_all(columns)
            first, end = page.row + 1, start + self._rows_on_this_page(self.count - start)
            for index in range(start, end):
                rows[index] = page.next_row()
                self._write_row(columns, index)
            self._add_table(self.kind, columns, first, start)
            start = end

    def at(self, role: str, index: int) -> str:
        """The address of a cell."""
        _column, left, rows = self._columns[role]
        return f"{letter(left)}{rows[index]}"

    def cells(self, role: str) -> str:
        """The range of a column, with any headings that stand between its pieces."""
        return f"{self.at(role, 0)}:{self.at(role, self.count - 1)}"

    def show(self, role: str, index: int, value: Content, form: str = "", look: Look | None = None) -> None:
        """Write a cell that is read by its role."""
        column, left, rows = self._columns[role]
        look, form = look or column.look, form or column.form
        self.page.put_in_table(rows[index], left, value, look, span=column.span, form=form)

    def print(self, role: str, index: int, value: Text) -> None:
        """Write a cell that must come back as it is."""
        column, left, rows = self._columns[role]
        self.page.put(rows[index], left, value, column.look, span=column.span)

    def work(self, stage: str, index: int, text: str, value: float | str = 0, role: str = "result") -> str:
        """Write one stage of the work on a cell, on that cell's row. `value` is its result in an empty sheet."""
        return self.page.work(self._columns[role][2][index], self._slot(stage, role), text, value)

    def worked(self, stage: str, index: int, role: str = "result") -> str:
        """The address that `work` gives."""
        return f"{letter(self.page.working_column(self._slot(stage, role)))}{self._columns[role][2][index]}"

    def all_worked(self, stage: str, role: str = "result") -> str:
        """The same for every row, as a range."""
        return f"{self.worked(stage, 0, role)}:{self.worked(stage, self.count - 1, role)}"

    def numbers_beside(self, role: str) -> str:
        """The samples' numbers, on the rows of a column."""
        rows = self._columns[role][2]
        return f"A{rows[0]}:A{rows[self.count - 1]}"

    def column_of(self, role: str) -> int:
        """Counted from 1."""
        return self._columns[role][1]

    def _slot(self, stage: str, role: str) -> int:
        name = stage if role == "result" else f"{stage} {self.column_of(role)}"
        return self.slots.setdefault(name, len(self.slots))

    def _rows_on_this_page(self, left: int) -> int:
        """One row is kept free for a Cpk, and no page gets only a row or two."""
        fitting = int(self.page.room_left() / _ROW_POINTS) - 1
        if left <= max(fitting, 2 * _FEWEST_ROWS):
            return left
        return max(_FEWEST_ROWS, min(fitting, left - _FEWEST_ROWS))

    def _write_head(self, columns: Sequence[Column]) -> None:
        page, row = self.page, self.page.next_row()
        for column in columns:
            page.put(row, self.column_of(column.role), _unbroken(page.say(column.heading)), "label", span=column.span)
        if any(column.limits for column in columns):
            page.next_row()
            for limits, group in groupby(columns, lambda column: page.say(column.limits)):
                same = list(group)
                left = self.column_of(same[0].role)
                text = _unbroken(limits) or (_("Limits") if left == 1 else None)
                page.put(page.row, left, text, "label", span=sum(column.span for column in same))

    def _write_row_for_all(self, columns: Sequence[Column]) -> None:
        self.page.put(self.page.row, 1, _("All samples"), "result", span=2)
        for column in columns[2:]:
            self.show(column.role, ALL, None, look="input" if column.for_all else "body")
        self._add_table(_FOR_ALL[self.kind], [column for column in columns if column.for_all], self.page.row, 0)

    def _write_row(self, columns: Sequence[Column], index: int) -> None:
        """The cells that the lab fills in, and an empty result. The others wait for `show` or `print`."""
        for column in columns:
            if column.look == "input" and (column.for_all or index >= self.count - self.spares):
                self.show(column.role, index, None, look="optional")
            elif column.look in ("input", "optional", "result"):
                self.show(column.role, index, None)

    def _add_table(self, kind: TableKind, columns: Sequence[Column], first: int, start: int) -> None:
        page, places = self.page, {column.role: self.column_of(column.role) for column in columns}
        for column in columns:
            cells = f"{letter(places[column.role])}{first}:{letter(places[column.role])}{page.row}"
            if column.form == DATE:
                message = page.say(_("Enter a date, such as 2026-03-31."))
                rule = {"validate": "date", "criteria": ">", "value": date(2000, 1, 1), "error_message": message}
                page.sheet.data_validation(cells, rule)
            elif column.choices:
                page.offer(cells, column.choices)
        table = TableMap(
            kind=kind,
            page=page.number,
            first=first,
            rows=page.row - first + 1,
            columns=places,
            run=self.run,
            inspection=self.inspection,
            start=start,
        )
        page.form.map.tables.append(table)


def _unbroken(heading: str) -> str:
    """A narrow heading must not wrap between a number and its unit."""
    return re.sub(r"(?<=\d) (?=[^\s(]{1,4}(?!\w))", "\u00a0", heading)
