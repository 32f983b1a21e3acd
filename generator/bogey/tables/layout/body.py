"""Telling the rows of data from totals, notes and repeated headers. Only a proven total goes without a word."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from bogey.tables.cells.headings import folded
from bogey.tables.cells.numerals import Numeral, is_number, read_numeral
from bogey.tables.cells.scales import Scale, read_scale
from bogey.tables.cells.values import UNCALCULATED, CellValue, quoted, text_of
from bogey.tables.files.sheet import Row, Sheet, over_limit
from bogey.tables.findings import Findings
from bogey.tables.layout.header import Header
from bogey.tables.words import find_word, is_word

Summary = Callable[[Sequence[float]], float]


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


def _deviation(values: Sequence[float]) -> float:
    mean = _mean(values)
    return math.hypot(*(value - mean for value in values)) / math.sqrt(max(len(values) - 1, 1))


def _median(values: Sequence[float]) -> float:
    ordered = sorted(values)
    return (ordered[len(values) // 2] + ordered[(len(values) - 1) // 2]) / 2


_SUMMARIES: dict[str, Summary] = {
    "total": sum,
    "mean": _mean,
    "deviation": _deviation,
    "median": _median,
    "minimum": min,
    "maximum": max,
}
_NOT_LABEL = re.compile(r"\(.*\)|(?<=total) (cycles|time|hours|revolutions|count)\b|[\s:.*=-]")
_SPLIT_NUMBER = re.compile(r"(^|,)-?\d{1,3},\d{3}(\.\d+)?(,|$)")
_TOLERANCE = 0.005  # printed totals add up rounded figures
_SUMMED_ROWS = 1_000_000


def data_rows(rows: list[Row], sheet: Sheet, header: Header, findings: Findings, *, final: bool = True) -> list[Row]:
    """The rows that hold data. `final` is false for a piece of a long file that does not reach its end."""
    repeats = [row.cells for row in sheet.rows[header.start : header.end]]
    rows = [row for row in rows if row.cells not in repeats]
    notes = _notes(rows, header, final)
    for row in _written(rows, notes):
        message = f"{quoted(row.filled[0])} is taken for a note, and the row is left out"
        findings.warn("row-left-out", message, sheet.place(row.line), "delete the row, or fill in its numbers")
    rows = _without_subtotals([row for row in rows if row.line not in notes], sheet, findings)
    rows = _without_summaries(rows, sheet, findings, final)
    if sheet.delimiter == " ":
        _check_spaced_widths(rows, sheet, findings)
    elif sheet.delimiter:
        _check_widths(rows, sheet, header, findings)
    return rows


def note_rows(rows: list[Row], header: Header) -> list[Row]:
    """Those of the rows below a header that `data_rows` leaves out as notes."""
    return _written(rows, _notes(rows, header, final=True))


def _written(rows: list[Row], notes: set[int]) -> list[Row]:
    """The notes that say something, which a code fence does not."""
    if not notes:
        return []
    return [row for row in rows if row.line in notes and not text_of(row.filled[0]).startswith("```")]


def _notes(rows: list[Row], header: Header, final: bool) -> set[int]:
    """Lines without numbers that are marked as comments, or that stand apart below the table."""
    notes = {row.line for row in rows if str(row.cells[0]).startswith(("# ", "//", "```")) and _wordy(row)}
    end = len(rows)
    while final and end > 1 and _wordy(rows[end - 1]):
        end -= 1
    several_columns = len(header.headings) > 1
    for position in range(max(end, 1), len(rows)):
        row, before = rows[position], rows[position - 1]
        text = text_of(row.filled[0])
        apart = row.line > before.line + 1 and (len(row.filled) < len(before.filled) or " " in text)
        sentence = several_columns and len(row.filled) == 1 and text.count(" ") > 1
        if apart or sentence or find_word("note", text.casefold()) or before.line in notes or _summary_named(before):
            notes.add(row.line)
    return notes


def _wordy(row: Row) -> bool:
    return UNCALCULATED not in row.cells and not any(map(is_number, row.cells))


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


def _without_subtotals(rows: list[Row], sheet: Sheet, findings: Findings) -> list[Row]:
    """Excel's Subtotal command closes the rows of "city" with one called "city Total" or "city Average"."""
    kept = rows[:1]
    for row in rows[1:]:
        if label := next(filter(None, map(_closes, row.cells[:3], kept[-1].cells)), None):
            message = f"the row {quoted(label)} is taken for a summary and left out"
            findings.warn("row-left-out", message, sheet.place(row.line), "delete it; or rename it if it is data")
        else:
            kept.append(row)
    return kept


def _closes(cell: CellValue, above: CellValue) -> str | None:
    if not isinstance(cell, str) or " " not in cell:
        return None
    group, _space, word = cell.rpartition(" ")
    is_summary = _summary_of(word) not in (None, min, max) or word in ("Count", "요약")
    return cell if group == text_of(above) and is_summary else None


def _without_summaries(rows: list[Row], sheet: Sheet, findings: Findings, final: bool) -> list[Row]:
    summaries = list(map(_summary_named, rows))
    tail = len(rows)
    while final and tail and summaries[tail - 1]:
        tail -= 1
    # Each is checked against all the rows above it.
    most = max(_SUMMED_ROWS // max(len(rows), 1), 8)
    if summaries.count(sum) + len(set(summaries[tail:]) - {sum}) > most:
        raise over_limit("a table this long", most, "total rows", sheet.place(), "delete the subtotals")
    kept: list[Row] = []
    section = 0
    seen: set[Summary | None] = set()
    for position, (row, summary) in enumerate(zip(rows, summaries, strict=True)):
        if kept and summary is sum and _is_total(row, kept, section, position >= tail, sheet, findings):
            section = len(kept)
            continue
        # A word that also names a row of data, such as the level "average", is no summary.
        closing = kept and position >= tail and summary not in seen
        if not (closing and summary and summary is not sum and _is_statistic(row, summary, kept, sheet, findings)):
            kept.append(row)
            seen.add(summary)
    if final and len(kept) > 2 and _is_unnamed_total(kept[-1], kept[:-1], sheet, findings):
        kept.pop()
    return kept


def _is_total(row: Row, above: list[Row], section: int, last: bool, sheet: Sheet, findings: Findings) -> bool:
    label, place = quoted(row.filled[0]), sheet.place(row.line)
    complete = _is_like(row, above[-1])
    for rows in (above[section:], above) if section else (above,):
        agreements = list(_agreements(row, rows, sum))
        # A complete row could match by chance, so it goes unannounced only if it holds nothing but sums.
        if any(agreements) and (not complete or len(row.filled) == 1 + sum(agreements)):
            return True
        if any(agreements):
            findings.warn("row-left-out", f"the row {label} is taken for a total and left out", place, "delete it")
            return True
    if not complete:
        if UNCALCULATED not in row.cells:
            message = f"the row {label} is left out as a total, but it is not the sum of the rows above"
            findings.warn("row-left-out", message, place, "check that no row is missing")
        return True
    report = findings.error if last else findings.warn
    message = f"the row {label} is not the sum of the rows above" + ("" if last else ", so it is read as data")
    report("doubtful-total", message, place, "delete it if it is a total; rename it if it is data")
    return False


def _is_statistic(row: Row, summary: Summary, above: list[Row], sheet: Sheet, findings: Findings) -> bool:
    label, place = quoted(row.filled[0]), sheet.place(row.line)
    if not _is_like(row, above[-1]) or all(_agreements(row, above, summary)):
        message = f"the row {label} is taken for a summary and left out"
        findings.warn("row-left-out", message, place, "delete it; or rename it if it is data")
        return True
    if summary not in (min, max):  # these are common names for load cases
        findings.warn("doubtful-total", f"the row {label} is read as data", place, "delete it if it is a summary")
    return False


def _is_unnamed_total(row: Row, above: list[Row], sheet: Sheet, findings: Findings) -> bool:
    holes = [i for i, cell in enumerate(above[-1].cells) if row.at(i) == "" or is_number(cell) > is_number(row.at(i))]
    texts = [cell for cell in row.filled if not is_number(cell)]
    if len(texts) > 1 or not any(all(other.at(index) != "" for other in above) for index in holes):
        return False
    if not (agreements := list(_agreements(row, above, sum))) or not all(agreements):
        return False
    place = sheet.place(row.line)
    if texts or row.at(0) != "" or above[-1].at(0) == "":
        message = "the row is incomplete, and its numbers are the sums of the rows above"
        findings.error("doubtful-total", message, place, 'name it "Total" or delete it; or fill it in if it is data')
    else:
        findings.warn("row-left-out", "the row is taken for a total and left out", place, 'name it "Total"')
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


def _check_spaced_widths(rows: list[Row], sheet: Sheet, findings: Findings) -> None:
    """Between spaces an empty cell leaves no trace, so a short row may have had its cells pulled sideways."""
    for row in rows:
        if len(row.cells) != sheet.width:
            message = f"spaces divide the row into {len(row.cells)} cells, but the others into {sheet.width}"
            findings.error("ragged-row", message, sheet.place(row.line), "write - in an empty cell, or use commas")


def _check_widths(rows: list[Row], sheet: Sheet, header: Header, findings: Findings) -> None:
    """A row longer than the header has had its cells pushed sideways, most often by an unquoted 1,200."""
    named = max((heading.index + 1 for heading in header.headings if heading.text), default=len(header.headings))
    usual = max(len(header.headings), min((len(row.cells) for row in rows), default=0))
    for row in rows:
        if len(row.cells) > len(header.headings):
            joined = ",".join(map(text_of, row.cells)) if sheet.delimiter == "," else ""
            if any(row.cells[named:]) or (len(row.cells) > usual and _SPLIT_NUMBER.search(joined)):
                message = f"the row has {len(row.cells)} cells, but the header has {len(header.headings)}"
                hint = f"give each column a heading, and put quotes around a cell that holds {sheet.delimiter!r}"
                findings.error("ragged-row", message, sheet.place(row.line, named), hint)
