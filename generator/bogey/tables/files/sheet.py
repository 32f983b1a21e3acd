"""A sheet as its file holds it, before any cell has a meaning. A text file is one sheet without a name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from bogey.tables.cells.values import CellValue, is_number, text_of
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal

Position = tuple[int, int]
"""A line and a column, both from 1."""
FORMAT_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
"""The parts of a number format that are printed as they stand."""


class Look(NamedTuple):
    """What a workbook keeps beside a cell's value.

    `shown` is the text on the screen, which only .ods records. .xls gives no `formula`.
    """

    number_format: str = ""
    is_bold: bool = False
    is_struck: bool = False
    comment: str = ""
    formula: str = ""
    shown: str = ""

    @property
    def added_words(self) -> str:
        """What the number format prints beside a number, such as its unit."""
        literals = FORMAT_LITERAL.findall(self.number_format.partition(";")[0])
        return "".join(literal.strip('"\\') for literal in literals if literal[0] in '"\\').strip()


@dataclass(frozen=True)
class Cell:
    """One cell with all that is known of it. `stored` is as the file has it: a date, 0.07 for 7 %, unstripped text."""

    value: CellValue
    place: Place
    stored: object = None
    look: Look = field(default_factory=Look)

    @property
    def text(self) -> str:
        """The value on one line."""
        return text_of(self.value)


class Row(NamedTuple):
    """The values in one line. A table may have a million, so a `Cell` is made only on request."""

    line: int
    cells: list[CellValue]

    def at(self, index: int) -> CellValue:
        """The value in a column, counted from 0. It is empty past the row's end."""
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[CellValue]:
        """The values that are not empty."""
        return [cell for cell in self.cells if cell != ""]

    @property
    def has_numbers(self) -> bool:
        """Whether any value is a number, with or without a unit."""
        return any(map(is_number, self.cells))


class Area(NamedTuple):
    """The edges of some merged cells, from 1. The value stands in the top left one."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    """`rows` leaves out the empty ones. `looks` and `stored` have entries only for the cells that differ from plain."""

    file: str
    rows: list[Row]
    name: str = ""
    delimiter: str = ""
    width: int = 0
    """The number of columns, where spaces divide them."""
    is_hidden: bool = False
    hidden_lines: set[int] = field(default_factory=set)
    merges: list[Area] = field(default_factory=list)
    pictures: list[Position] = field(default_factory=list)
    """Where each picture, chart, shape or text box is anchored: (0, 0) if to no cell."""
    looks: dict[Position, Look] = field(default_factory=dict)
    stored: dict[Position, object] = field(default_factory=dict)
    warnings: tuple[Diagnostic, ...] = ()

    def place(self, line: int = 0, index: int = -1) -> Place:
        """Where a cell is, for a message. `index` counts columns from 0."""
        cell = f"{self.name}!{_letters(max(index, 0))}{line}" if self.name and line else self.name
        return Place(self.file, line, index + 1, cell=cell)

    def cell(self, line: int, column: int) -> Cell:
        """The cell at a position. An empty one has the value "", and nothing stored."""
        row = self._rows_by_line.get(line)
        value = row.at(column - 1) if row and column > 0 else ""
        stored = self.stored.get((line, column), None if value == "" else value)
        return Cell(value, self.place(line, column - 1), stored, self.looks.get((line, column), Look()))

    def cells(self) -> Iterator[Cell]:
        """Those that hold a value or a comment, in reading order."""
        positions = {*self.stored, *self.looks}
        for row in self.rows:
            positions.update((row.line, column) for column, value in enumerate(row.cells, 1) if value != "")
        for position in sorted(positions):
            yield self.cell(*position)

    @cached_property
    def _rows_by_line(self) -> dict[int, Row]:
        return {row.line: row for row in self.rows}


def over_limit(what: str, limit: int, unit: str, place: Place, hint: str = "keep only what is needed") -> InvalidInput:
    """The error for a table that is too large."""
    return refusal("limit", f"{what} has more than {limit:,} {unit}", place, hint)


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
