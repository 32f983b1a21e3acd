"""Telling the rows of data from totals, notes and repeated headers. Only a proven total goes without a word."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from statistics import median

from bogey.tables.cells.headings import folded
from bogey.tables.cells.scales import Scale, read_scale
from bogey.tables.cells.values import UNCALCULATED, CellValue, Numeral, is_number, quoted, read_numeral, text_of
from bogey.tables.files.sheet import Row, over_limit
from bogey.tables.layout.header import Header
from bogey.tables.layout.table import Table
from bogey.tables.words import find_word, is_word

Summary = Callable[[Sequence[float]], float]


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


def _deviation(values: Sequence[float]) -> float:
    return math.dist(values, [_mean(values)] * len(values)) / math.sqrt(max(len(values) - 1, 1))


_SUMMARIES: dict[str, Summary] = {
    "total": sum,
    "mean": _mean,
    "deviation": _deviation,
    "median": median,
    "minimum": min,
    "maximum": max,
}
_NOT_LABEL = re.compile(r"\(.*\)|(?<=total) (cycles|time|hours|revolutions|count)\b|[\s:.*=-]")
_SPLIT_NUMBER = re.compile(r"(^|,)-?\d{1,3},\d{3}(\.\d+)?(,|$)")
_NUMBER_AND_WORD = re.compile(r"[\d.,]*\d ?[^\W\d]+\.?")
_TOLERANCE = 0.005  # printed totals add up rounded figures
_SUMMED_ROWS = 1_000_000
_DELETE_OR_RENAME = "delete it if it is a summary; rename it if it is data"


def data_rows(table: Table, *, final: bool) -> list[Row]:
    """The table's rows that hold data. `final` is false for a piece of a long file that does not reach its end."""
    sheet, header = table.sheet, table.header
    repeats = [row.cells for row in sheet.rows[header.start : header.end]]
    rows = [row for row in table.rows if row.cells not in repeats]
    notes = _notes(rows, header, final)
    for row in filter(_says_something, notes.values()):
        _leave_out(table, row, "a note", "delete the row, or fill in its numbers")
    rows = _without_subtotals(table, [row for row in rows if row.line not in notes])
    rows = _without_summaries(table, rows, final)
    if sheet.delimiter:
        _check_widths(table, rows)
    return rows


def note_rows(rows: list[Row], header: Header) -> list[Row]:
    """Those of the rows below a header that `data_rows` leaves out as notes."""
    return sorted(filter(_says_something, _notes(rows, header, final=True).values()))


def _says_something(note: Row) -> bool:
    return not text_of(note.filled[0]).startswith("```")


def _leave_out(table: Table, row: Row, what: str, hint: str = _DELETE_OR_RENAME) -> None:
    message = f"the row {quoted(row.filled[0])} is left out as {what}"
    table.findings.warn("row-left-out", message, table.sheet.place(row.line), hint)


def _notes(rows: list[Row], header: Header, final: bool) -> dict[int, Row]:
    """By their lines, the rows without numbers that are marked as comments, or that stand apart below the table."""
    notes = {row.line: row for row in rows if str(row.cells[0]).startswith(("# ", "//", "```")) and _wordy(row)}
    end = len(rows)
    while final and end > 1 and _wordy(rows[end - 1]) and not _has_unknown_unit(rows[end - 1], rows[0]):
        end -= 1
    for before, row in pairwise(rows[end - 1 :]):
        text = text_of(row.filled[0])
        apart = row.line > before.line + 1 and (len(row.filled) < len(before.filled) or " " in text)
        sentence = len(header.headings) > 1 and len(row.filled) == 1 and text.count(" ") > 1
        if apart or sentence or find_word("note", text.casefold()) or before.line in notes or _summary_named(before):
            notes[row.line] = row
    return notes


def _wordy(row: Row) -> bool:
    return UNCALCULATED not in row.cells and not row.has_numbers


def _has_unknown_unit(row: Row, model: Row) -> bool:
    """Whether a row is as full as one of data, and holds a number with one word after it."""
    return len(row.filled) >= len(model.filled) and any(_NUMBER_AND_WORD.fullmatch(str(cell)) for cell in row.cells)


def _summary_named(row: Row) -> Summary | None:
    for cell in row.cells:
        if cell != "":
            if not isinstance(cell, str) or len(cell) > 30 or cell[0].isdigit() or cell[-1].isdigit():
                return None
            return _summary_of(cell)
    return None


@lru_cache(maxsize=1024)
def _summary_of(label: str) -> Summary | None:
    word = _NOT_LABEL.sub("", folded(label))
    return next((summary for name, summary in _SUMMARIES.items() if is_word(name, word)), None)


def _without_subtotals(table: Table, rows: list[Row]) -> list[Row]:
    """Excel's Subtotal command closes the rows of "city" with one called "city Total" or "city Average"."""
    kept = rows[:1]
    for row in rows[1:]:
        if any(map(_closes, row.cells[:3], kept[-1].cells)):
            _leave_out(table, row, "a summary")
        else:
            kept.append(row)
    return kept


def _closes(cell: CellValue, above: CellValue) -> bool:
    if not isinstance(cell, str) or " " not in cell or is_number(cell.removesuffix(".")):  # "100 Std." is 100 hours
        return False
    group, _space, word = cell.rpartition(" ")
    return group == text_of(above) and (_summary_of(word) not in (None, min, max) or word in ("Count", "요약"))


def _without_summaries(table: Table, rows: list[Row], final: bool) -> list[Row]:
    """A total may stand anywhere. Any other summary stands at the end, under a word that names no row of data."""
    summaries = list(map(_summary_named, rows))
    tail = len(rows)
    while final and tail and summaries[tail - 1]:
        tail -= 1
    # Each is checked against all the rows above it.
    most = max(_SUMMED_ROWS // max(len(rows), 1), 8)
    if summaries.count(sum) + len(set(summaries[tail:]) - {sum}) > most:
        raise over_limit("a table this long", most, "total rows", table.sheet.place(), "delete the subtotals")
    kept: list[Row] = []
    section = 0
    seen: set[Summary | None] = set()
    for position, (row, summary) in enumerate(zip(rows, summaries, strict=True)):
        is_last = position >= tail
        may_sum_up = summary is sum or (is_last and summary not in seen)
        if not (kept and summary and may_sum_up and _sums_up(table, row, summary, (kept, kept[section:]), is_last)):
            kept.append(row)
            seen.add(summary)
        elif summary is sum:
            section = len(kept)
    if final and len(kept) > 2 and _is_unnamed_total(table, kept[-1], kept[:-1]):
        kept.pop()
    return kept


def _sums_up(table: Table, row: Row, summary: Summary, spans: Sequence[list[Row]], is_last: bool) -> bool:
    """A row that is named as a summary is one if it is incomplete, or if it fits all rows above, or its section."""
    agreements = max((list(_agreements(row, above, summary)) for above in spans), key=sum)
    fits = any(agreements) if summary is sum else all(agreements)
    is_complete = _is_like(row, spans[0][-1])
    if is_complete and not fits:
        if summary not in (min, max):  # these are common names for load cases
            report = table.findings.error if is_last and summary is sum else table.findings.warn
            message = f"the row {quoted(row.filled[0])} does not sum up the rows above, so it is not left out"
            report("doubtful-total", message, table.sheet.place(row.line), _DELETE_OR_RENAME)
        return False
    # A complete row could fit by chance, so it goes unannounced only if it holds nothing but sums.
    is_proven = summary is sum and (not is_complete or len(row.filled) == 1 + sum(agreements))
    if not fits and UNCALCULATED not in row.cells:
        _leave_out(table, row, "a summary, but it does not fit the rows above", "check that no row is missing")
    elif not is_proven:
        _leave_out(table, row, "a summary")
    return True


def _is_unnamed_total(table: Table, row: Row, above: list[Row]) -> bool:
    holes = [i for i, cell in enumerate(above[-1].cells) if row.at(i) == "" or is_number(cell) > is_number(row.at(i))]
    texts = [cell for cell in row.filled if not is_number(cell)]
    if len(texts) > 1 or not any(all(other.at(index) != "" for other in above) for index in holes):
        return False
    if set(_agreements(row, above, sum)) != {True}:
        return False
    if texts or row.at(0) != "" or above[-1].at(0) == "":
        message = "the row is incomplete, and its numbers are the sums of the rows above"
        hint = 'name it "Total" or delete it; or fill it in if it is data'
        table.findings.error("doubtful-total", message, table.sheet.place(row.line), hint)
    else:
        _leave_out(table, row, "a total", 'name it "Total"')
    return True


def _is_like(row: Row, other: Row) -> bool:
    """Whether the row has a number wherever the other has one, and as many cells filled."""
    numbers = all(is_number(row.at(index)) for index, cell in enumerate(other.cells) if is_number(cell))
    return numbers and len(row.filled) >= len(other.filled)


def _agreements(row: Row, above: Sequence[Row], summary: Summary) -> Iterator[bool]:
    """For each number in the row, whether it summarises its column under either decimal mark."""
    for index, cell in enumerate(row.cells):
        if (stated := read_numeral(cell)) and is_number(cell):
            numerals = [numeral for other in above if (numeral := read_numeral(other.at(index)))]
            readings = (
                _values([stated, *numerals], mark) for mark in ("point", "comma") if getattr(stated, mark) is not None
            )
            yield any(rest and math.isclose(own, summary(rest), rel_tol=_TOLERANCE) for own, *rest in readings)


def _values(numerals: Sequence[Numeral], mark: str) -> list[float]:
    pairs = ((getattr(numeral, mark), read_scale(numeral.suffix) or Scale()) for numeral in numerals)
    return [value * scale.multiplier for value, scale in pairs if value is not None]


def _check_widths(table: Table, rows: list[Row]) -> None:
    """Cells may have moved sideways: pushed by an unquoted 1,200, or pulled where spaces hide an empty one."""
    sheet, headings = table.sheet, table.header.headings
    named = max((heading.index + 1 for heading in headings if heading.text), default=len(headings))
    usual = max(len(headings), min((len(row.cells) for row in rows), default=0))
    for row in rows:
        if sheet.delimiter == " " and len(row.cells) != sheet.width:
            message = f"spaces divide the row into {len(row.cells)} cells, but the others into {sheet.width}"
            hint = "write - in an empty cell, or use commas"
            table.findings.error("ragged-row", message, sheet.place(row.line), hint)
        elif sheet.delimiter != " " and len(row.cells) > len(headings):
            joined = ",".join(map(text_of, row.cells)) if sheet.delimiter == "," else ""
            if any(row.cells[named:]) or (len(row.cells) > usual and _SPLIT_NUMBER.search(joined)):
                message = f"the row has {len(row.cells)} cells, but the header has {len(headings)}"
                hint = f"give each column a heading, and put quotes around a cell that holds {sheet.delimiter!r}"
                table.findings.error("ragged-row", message, sheet.place(row.line, named), hint)
