"""A sheet's cells → boxes: each cell or merged area that holds something, with its text."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from bogey.importing.number_formats import shown_text, stored_text
from bogey.tables import Sheet, over_limit

_MOST_ROWS = 10_000
_LINE_BREAK = re.compile("(?:_x000D_|\r)\n?|[\x0b\x0c\x85\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")


@dataclass(frozen=True)
class Box:
    """`text` is as the cell shows it, and `unrounded` has every stored digit. Columns count from 1."""

    text: str
    unrounded: str
    line: int
    left: int
    right: int
    is_bold: bool
    is_struck: bool
    comment: str


@dataclass(frozen=True)
class Line:
    """One row. It includes the boxes that are merged down into it."""

    number: int
    boxes: tuple[Box, ...]
    is_hidden: bool

    @property
    def own(self) -> list[Box]:
        """The boxes that start in this row."""
        return [box for box in self.boxes if box.line == self.number]

    def at(self, column: int) -> Box | None:
        """The box that covers a column."""
        return next((box for box in self.boxes if box.left <= column <= box.right), None)


def lines_of(sheet: Sheet) -> list[Line]:
    """The rows that hold anything."""
    if len(sheet.rows) > _MOST_ROWS:
        raise over_limit("the plan", _MOST_ROWS, "rows", sheet.place())
    rows: dict[int, dict[int, Box]] = defaultdict(dict)
    for cell in sheet.cells():
        look, line, column = cell.look, cell.place.line, cell.place.column
        text, unrounded = _tidy(look.formula or shown_text(cell)), _tidy(look.formula or stored_text(cell))
        if (comment := _tidy(look.comment)) or text:
            rows[line][column] = Box(text, unrounded, line, column, column, look.is_bold, look.is_struck, comment)
    for area in sheet.merges:
        if merged := rows.get(area.top, {}).get(area.left):
            for number in range(area.top, area.bottom + 1):
                if number in rows:  # A row with nothing of its own only makes the one above taller.
                    rows[number][area.left] = replace(merged, right=area.right)
    lines = []
    for number, boxes in sorted(rows.items()):
        lines.append(Line(number, tuple(boxes[left] for left in sorted(boxes)), number in sheet.hidden_lines))
    return lines


def _tidy(text: str) -> str:
    """A spec holds no control characters."""
    lines = _CONTROL.sub(" ", _LINE_BREAK.sub("\n", text)).split("\n")
    return "\n".join(line.rstrip() for line in lines).strip()
