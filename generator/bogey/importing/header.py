"""Which rows head a table, and the captions over each column."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bogey.importing.boxes import Box, Line
from bogey.importing.roles import NAMING_ROLES, Column, Told, is_unit, role_of_caption, with_roles
from bogey.importing.words import CELLS, OTHERS, meaning, says, squashed

MOST_ROWS = 4


@dataclass(frozen=True)
class Header:
    """The rows over a table, and its columns."""

    lines: tuple[Line, ...]
    columns: tuple[Column, ...]

    @property
    def roles(self) -> set[str]:
        """The roles that some column has."""
        return {column.role for column in self.columns if column.role}

    def over(self, box: Box) -> list[Column]:
        """The columns that a box covers."""
        return [column for column in self.columns if box.left <= column.number <= box.right]

    @property
    def is_report(self) -> bool:
        """Whether the table holds only the results of tests that another table plans."""
        if self.roles & {"criteria", "conditions", "method", "standard", "target", "test_length"}:
            return False
        return any(says(OTHERS["results"], caption) for column in self.columns for caption in column.captions)


def header_from(lines: Sequence[Line], told: Told) -> Header:
    """The first of the lines, and those below it that hold further captions or units."""
    header = Header((lines[0],), with_roles(_columns(lines[:1]), (), told))
    for line in lines[1:]:
        stack = (*header.lines, line)
        if _holds_units(line, header.columns):
            return Header(stack, with_roles([_with_unit(column, line) for column in header.columns], (), told))
        if not _holds_more_captions(line, told):
            break
        header = Header(stack, with_roles(_columns(stack), (), told))
    return header


def plain_header_from(lines: Sequence[Line], told: Told) -> Header | None:
    """The header that starts there beyond doubt. A title block has captions too, but a value beside each."""
    boxes, known = lines[0].own, count_captions(lines[0], told)
    is_labelled = any(box.text.endswith(":") for box in boxes)
    if 2 * known <= len(boxes) and (known < 4 or is_labelled):
        return None
    header = header_from(lines, told)
    has_company = len(header.roles) > 1 or (header.is_report and known > 1)
    return header if header.roles & set(NAMING_ROLES) and has_company else None


def count_captions(line: Line, told: Told) -> int:
    """How many of a row's cells are known captions."""
    named = {squashed(name) for name in told if not name.isdigit()}
    texts = [box.text for box in line.own]
    return sum(bool(role_of_caption(text) or meaning(OTHERS, text) or squashed(text) in named) for text in texts)


def _holds_more_captions(line: Line, told: Told) -> bool:
    if len(line.own) < len(line.boxes):  # A caption is merged down into it.
        return True
    has_numbers = any(box.text[:1].isdigit() for box in line.own)
    return len(line.own) > 1 and 2 * count_captions(line, told) > len(line.own) and not has_numbers


def _holds_units(line: Line, columns: Sequence[Column]) -> bool:
    """Whether a row gives a unit, and holds no test's name, no number and no other caption."""
    naming = [column.number for column in columns if column.role in NAMING_ROLES] or [columns[0].number]
    boxes = [box for box in line.own if _bare(box) and not says(CELLS["unit"], box.text)]
    for box in boxes:
        is_caption = not is_unit(_bare(box)) and bool(role_of_caption(box.text) or meaning(OTHERS, box.text))
        if box.text[0] not in "([" and (box.left in naming or box.text[0].isdigit() or is_caption):
            return False
    return any(box.text[0] in "([" or is_unit(box.text) for box in boxes)


def _bare(box: Box) -> str:
    return box.text.strip("()[]-– ")


def _with_unit(column: Column, units: Line) -> Column:
    box = units.at(column.number)
    if not (box and box in units.own and _bare(box) and column.captions):
        return column
    return replace(column, captions=(*column.captions[:-1], f"{column.captions[-1]} ({_bare(box)})"))


def _columns(stack: Sequence[Line]) -> list[Column]:
    columns = []
    for number in sorted({box.left for line in stack for box in line.boxes}):
        boxes = dict.fromkeys(_caption(stack, depth, number) for depth in range(len(stack)))
        columns.append(Column(number, tuple(box.text for box in boxes if box and box.text)))
    return columns


def _caption(stack: Sequence[Line], depth: int, number: int) -> Box | None:
    """The caption over a column. Where cells are not merged, a group's caption stands over its first column only."""
    if box := stack[depth].at(number):
        return box
    before = [box for box in stack[depth].boxes if box.left < number]
    below = stack[depth + 1 :]
    if not before or before[-1].right > before[-1].left:
        return None
    is_group = all(any(line.at(column) for line in below) for column in (before[-1].left, number))
    is_cut_off = any(before[-1].left < box.left <= number for line in stack[:depth] for box in line.boxes)
    return before[-1] if is_group and not is_cut_off else None
