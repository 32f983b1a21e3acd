"""Whether 1,200 is above a thousand or just above one."""

import re
from collections import Counter
from collections.abc import Sequence

from bogey.tables.cells.headings import Heading
from bogey.tables.cells.numerals import Numeral, is_number, read_numeral
from bogey.tables.cells.values import quoted
from bogey.tables.layout.table import Table
from bogey.tables.options import Mark, ReadOptions

_WITNESS_ROWS = 5_000


def decimal_mark(table: Table, heading: Heading, numerals: Sequence[Numeral | None]) -> Mark | None:
    """The column's decimal mark: as given, or as its own numbers show, or those beside it, or the kind of file.

    None means that it makes no difference, or that nothing tells.
    """
    if mark := table.options.decimal or table.marks.get(heading.index):
        return mark
    votes = Counter(mark for numeral in numerals if numeral and (mark := numeral.mark))
    doubtful = next((position for position, numeral in enumerate(numerals) if numeral and numeral.ambiguous), None)
    if doubtful is None:
        mark = votes.most_common(1)[0][0] if votes else None
    else:
        row = table.rows[doubtful]
        cell = row.at(heading.index)
        mark, sure = _weigh(table, heading, votes or _votes_beside(table, heading), str(cell))
        if mark and not sure:
            message = f"{quoted(cell)} is read with a decimal {mark}, as {getattr(numerals[doubtful], mark):g}"
            table.findings.warn("decimal-assumed", message, table.place(row, heading), mark_remedy(table.options))
    if mark:
        table.marks[heading.index] = mark
    return mark


def mark_remedy(options: ReadOptions) -> str:
    """A hint on how to state the decimal mark."""
    return "to say which mark is the decimal one, " + options.remedy("decimal", "point") + " (or comma)"


def _weigh(table: Table, heading: Heading, votes: Counter[Mark], text: str) -> tuple[Mark | None, bool]:
    """The mark for a column with numbers that can be read both ways, and whether it is beyond doubt."""
    delimiter = table.sheet.delimiter
    if len(votes) > 1:
        return None, False
    if votes:
        [(mark, count)] = votes.items()
        # One witness may be a slip, such as 116,93 for 116,934, unless it agrees with the kind of file.
        return mark, count > 1 or (mark == "comma") == (delimiter == ";")
    korean = any(re.search("[가-힣]", other.text) for other in table.header.headings)
    if delimiter == "," or korean:
        return "point", True
    # A point is the likely mark where it gives whole cycles from 200,000, or a measurement from 1.234.
    whole = heading.dimension == "cycles" and heading.multiplier == 1
    return ("point" if delimiter != ";" and whole == ("," in text) else None), False


def _votes_beside(table: Table, heading: Heading) -> Counter[Mark]:
    """What the other columns of numbers show. A sample numbered 1.1 shows nothing."""
    votes: Counter[Mark] = Counter()
    for other in table.header.headings:
        if other != heading and not other.identifies:
            cells = [cell for row in table.rows[:_WITNESS_ROWS] if (cell := row.at(other.index)) != ""]
            if all(map(is_number, cells)):
                votes.update(mark for numeral in map(read_numeral, cells) if numeral and (mark := numeral.mark))
    return votes
