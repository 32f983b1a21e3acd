"""The rows that rigs and loggers write among their samples: channel details, block titles and gaps."""

import re
from itertools import pairwise

from bogey.tables.cells.clock import is_stamp
from bogey.tables.cells.headings import folded
from bogey.tables.cells.values import UNCALCULATED, CellValue, is_number, text_of
from bogey.tables.files.sheet import Row, Sheet
from bogey.tables.layout.header import Header

GAP_SPELLINGS = ("", "-", "--", "nan", "NaN", "NAN", "NA", "n/a", "N/A", "null", "NULL")
GAPS = frozenset(map(folded, GAP_SPELLINGS))
"""What a logger writes where a channel has no sample."""

_MOST_DETAILS = 100


def without_titles(rows: list[Row], sheet: Sheet, header: Header) -> list[Row]:
    """The rows that are not like one above the header, with another time or number in it."""
    titles = {_shape(row) for row in sheet.rows[: header.start] if _is_title(row)}
    if not titles:
        return rows
    return [row for row in rows if not (_is_title(row) and _shape(row) in titles)]


def _is_title(row: Row) -> bool:
    first = row.filled[0]
    if not isinstance(first, str) or (first[-1].isdigit() and not first[0].isalpha()):
        return False
    return bool(re.search(r"[^\W\d_]{3}", first)) and not _is_value(first) and not _is_sample(row)


def _shape(row: Row) -> tuple[str, tuple[int, ...]]:
    filled = tuple(index for index, cell in enumerate(row.cells) if cell != "")
    return re.sub(r"[\d.,]+|\b[AP]M\b", "0", text_of(row.filled[0])), filled


def _is_value(cell: CellValue) -> bool:
    return cell == UNCALCULATED or is_number(cell) or is_stamp(text_of(cell))


def _is_sample(row: Row) -> bool:
    """Whether the row has no more than a label or two beside its values."""
    return len(row.filled) == len(row.cells) and 2 * sum(map(_is_value, row.cells)) >= len(row.cells)


def _is_a_start_time(row: Row) -> bool:
    """Whether every channel has the same clock time."""
    return len(row.filled) > 1 and len(set(row.cells)) == 1 and is_stamp(text_of(row.cells[0]))


def channel_details(rows: list[Row]) -> list[Row]:
    """The leading rows without a value; or all up to an empty line, if most have none, as a few hold a rate."""
    top = rows[:_MOST_DETAILS]
    wordy = [not any(map(_is_value, row.cells)) or _is_a_start_time(row) for row in top]
    if all(wordy):
        return []
    count = wordy.index(False)
    gap = next((end for end, (row, after) in enumerate(pairwise(top), 1) if after.line > row.line + 1), 0)
    if gap > count and 2 * sum(wordy[:gap]) > gap:
        count = gap
    only_gaps = all(folded(text_of(cell)) in GAPS for row in top[:count] for cell in row.cells)
    return [] if only_gaps else top[:count]
