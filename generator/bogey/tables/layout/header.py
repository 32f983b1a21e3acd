"""Finding the header among titles, export details, group names and a row of units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from bogey.tables.cells.headings import Heading, read_heading
from bogey.tables.cells.scales import plain, read_scale
from bogey.tables.cells.status import read_status
from bogey.tables.cells.values import is_number, text_of
from bogey.tables.files.sheet import Row
from bogey.tables.layout.roles import ColumnRole

_SEARCHED_ROWS = 200
_SEARCHED_CELLS = 20_000
_BRACKETED = re.compile(r"[(\[].*[)\]]")
_PARTS = re.compile(r"^(from|to|lower|upper|min|max|mean|range|amplitude|load|life|value|actual|reached|speed)$")
_NO_UNIT = re.compile(r"[-–—/#]*|units?:?|단위|text|ea|개", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """`start` and `end` slice the sheet's rows; both are 0 if the table has no header."""

    headings: tuple[Heading, ...]
    line: int
    start: int
    end: int


def find_header(rows: Sequence[Row], roles: Sequence[ColumnRole]) -> Header | None:
    """The row without numbers that names most roles, then the fullest, then the one just above numbers."""
    top = rows[:_SEARCHED_ROWS]
    top = top[: max(10, _SEARCHED_CELLS // max((len(row.cells) for row in top), default=1))]
    numeric = [row.has_numbers for row in top]
    best: tuple[tuple[bool, int, int, bool, bool], Header] | None = None
    after_units = 0
    for position in range(len(top)):
        if position < after_units or (numeric[position] and not (position == 0 and _mostly_roles(top[0], roles))):
            continue
        if best and best[0][1] and (_is_detail(top[position]) or _lies_under(top, position, best[1], roles)):
            continue
        header = _header_at(top, position)
        after_units = header.end
        known = sum(any(role.matches(heading) for role in roles) for heading in header.headings if heading.text)
        follows_data = position > 0 and all(map(is_number, top[position - 1].filled))
        if not known and (follows_data or not any(numeric[header.end :])):
            continue
        width = sum(bool(heading.text) for heading in header.headings)
        covers = any(len(row.filled) <= 2 * width for row in top[header.end : header.end + 3]) or header.end == len(top)
        score = (covers, known, width, header.end > position + 1, any(numeric[header.end : header.end + 1]))
        if best is None or score > best[0]:
            best = score, header
    if best:
        return best[1]
    if not any(numeric):
        return None
    width = max(len(row.cells) for row in top)
    return Header(tuple(Heading(index, "", "") for index in range(width)), 0, 0, 0)


def _is_detail(row: Row) -> bool:
    """Whether every cell states a setting, such as "dt = 1 ms", or all say the same."""
    texts = [text_of(cell) for cell in row.filled]
    return len(texts) > 1 and (len(set(texts)) == 1 or all(re.match(r"[\w .]+(=|: )", text) for text in texts))


def _lies_under(rows: Sequence[Row], position: int, header: Header, roles: Sequence[ColumnRole]) -> bool:
    """Whether a row without numbers is one of the header's own rows with its numbers missing, not a better header."""
    named = {heading.index for heading in header.headings if heading.text}
    cells = {index: text_of(cell) for index, cell in enumerate(rows[position].cells) if cell != ""}
    if len(named) < 2 or not cells.keys() <= named:
        return False
    below = [row for row in rows[position + 1 : position + 40] if row.has_numbers][:5]
    # A remark may hold a word such as "time", but it stands over no numbers.
    texts = [text for index, text in cells.items() if not below or any(is_number(row.at(index)) for row in below)]
    own = [read_heading(text) for text in texts if read_status(text) is None]
    # One letter, such as the sample "N" or "T", names no column.
    return not any(role.matches(heading) for role in roles for heading in own if len(heading.text) > 1)


def _mostly_roles(row: Row, roles: Sequence[ColumnRole]) -> bool:
    """Whether the first row is a header although a column is named by a number, such as a year."""
    names = [read_heading(text_of(cell)) for cell in row.filled if not is_number(cell)]
    return 2 * len(names) > len(row.filled) and sum(any(r.matches(n) for r in roles if r.numeric) for n in names) > 1


def _header_at(rows: Sequence[Row], position: int) -> Header:
    row = rows[position]
    texts = [text_of(cell) for cell in row.cells]
    start, end = position, position + 1
    above = rows[position - 1]
    if position and above.line == row.line - 1 and not above.has_numbers and _names_groups(above):
        texts, start = _with_groups(texts, above), position - 1
    below = next((row for row in rows[end + 1 : end + 20] if not _is_detail(row) or row.has_numbers), rows[-1])
    if end < len(rows) and _is_units_row(rows[end], texts, below):
        texts = [_with_unit(text, text_of(rows[end].at(index))) for index, text in enumerate(texts)]
        end += 1
    return Header(tuple(read_heading(text, index) for index, text in enumerate(texts)), row.line, start, end)


def _names_groups(row: Row) -> bool:
    """A lone cell is a title, unless it ends in a unit."""
    text = plain(text_of(row.filled[0]))
    return len(row.filled) > 1 or (text.endswith((")", "]")) and text[0] not in "([" and bool(read_heading(text).unit))


def _with_groups(texts: list[str], above: Row) -> list[str]:
    """Let a column take its name, or a unit that it lacks, from the group name over it."""
    joined, group = [], ""
    for index in range(max(len(texts), len(above.cells))):
        text, over = texts[index] if index < len(texts) else "", text_of(above.at(index))
        group = over or group
        own, shared = read_heading(text), read_heading(group)
        if not text or (over and _BRACKETED.fullmatch(plain(text)) and read_scale(plain(text)[1:-1])):
            text = f"{over} {text}".strip()
        elif over != text and own.multiplier == 1 and (over or own.name in ("to", "upper", "end", "max")):
            text += _inherited(own, shared)
        joined.append(text)
    return joined


def _inherited(own: Heading, group: Heading) -> str:
    """A group name may span unlike columns, so only a column that could be in its unit takes it."""
    if own.dimension != group.dimension and not (own.dimension is None and _PARTS.search(own.name)):
        return ""
    unit = f" ({group.unit.symbol})" if group.unit and not own.unit else ""
    if group.multiplier < 1 or re.search(r"\b(log|ln|lg)(\b|\d)", group.text, re.IGNORECASE):
        return f" ({group.text})"
    return unit + (f" (x{group.multiplier:.0f})" if group.multiplier != 1 else "")


def _is_units_row(row: Row, names: list[str], below: Row) -> bool:
    """Units stand over numbers. Over text there must be none, since "A" and "F" are also a sample and a status."""
    found = all(_NO_UNIT.fullmatch(text_of(cell)) for cell in row.cells) and row.filled != ["-"]
    for index, cell in enumerate(row.cells):
        text, name = plain(text_of(cell)), names[index] if index < len(names) else ""
        if _NO_UNIT.fullmatch(text) or (text == plain(name) and not _is_scale(text)):
            continue
        if not name or (is_number(cell) and not _is_scale(text_of(cell))):
            return False
        if _BRACKETED.fullmatch(text) and is_number(text[1:-1]) and not read_scale(text[1:-1]):
            return False  # an accountant's negative number
        if _BRACKETED.fullmatch(text) or (_is_scale(text) and (is_number(below.at(index)) or len(text) > 1)):
            found = True
        elif not is_number(below.at(index)) or len(text) > 12 or is_number(cell):
            return False
    return found


def _is_scale(text: str) -> bool:
    return text in ("C", "F") or (read_scale(text) is not None and not re.match(r"\d+(?![\d^/])(?!.*\^)", text))


def _with_unit(name: str, unit: str) -> str:
    if unit == name or _NO_UNIT.fullmatch(unit):
        return name
    return f"{name} {unit}" if _BRACKETED.fullmatch(plain(unit)) else f"{name} ({unit})"
