"""The columns that no role took. One that could change the result stops the read, by name.

A role that is taken is not asked for again, and a hint offers a role only to a column that can play it.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from bogey.tables.cells.headings import Heading, folded, spelt_out
from bogey.tables.cells.numerals import parse_cell_number, read_numeral
from bogey.tables.cells.status import Status, read_flag, read_status, split_status, tells_progress
from bogey.tables.cells.values import quoted, text_of
from bogey.tables.layout.column_values import read_numbers_leniently
from bogey.tables.layout.roles import COUNT, FAILURES, FROM, REMARKS, SPANS, SUSPENSIONS, TO
from bogey.tables.layout.table import Table
from bogey.tables.words import find_word, is_word

_DELETE_ROWS = "delete the rows that do not count"
_LARGE = 1000


class _Objection(NamedTuple):
    """One that is not `sure` rests on the look of the column, and is only a warning in a spec.

    One that is not `likely` fits a condition of the test just as well, and is always a warning.
    """

    problem: str
    advice: str
    sure: bool = True
    likely: bool = True


@dataclass(frozen=True)
class _Unused:
    """`texts` are the column's filled cells. `survivors` are the positions of the rows that did not fail."""

    table: Table
    heading: Heading
    texts: list[str]
    survivors: Collection[int]

    @property
    def holds_flags(self) -> bool:
        return all(read_flag(text) is not None or is_word("tick", text) for text in set(self.texts))

    @property
    def holds_counts(self) -> bool:
        """Most cells are whole numbers. A slip in one of them must not hide the column."""
        whole = {text for text in set(self.texts) if _whole_number(text) is not None}
        return 2 * sum(text in whole for text in self.texts) > len(self.texts)

    @property
    def is_named_count(self) -> bool:
        heading = self.heading
        return heading.dimension is None and (COUNT.matches(heading) or bool(find_word("counts", heading.name)))

    @property
    def looks_like_counts(self) -> bool:
        if self.heading.stray or describes(self.heading) or not self.holds_counts:
            return False
        numbers = [number for text in set(self.texts) if (number := _whole_number(text))]
        # Years and part numbers are large, and lie close together.
        return bool(numbers) and (min(numbers) < _LARGE or max(numbers) > 1.1 * min(numbers))


def describes(heading: Heading) -> bool:
    """Whether the heading names a label or a condition of the row."""
    return heading.identifies or heading.dimension is not None or bool(find_word("condition", heading.name))


def check_unused_beside_samples(table: Table, survivors: Collection[int]) -> None:
    """In a table of lives or results. `survivors` are the positions of the rows that did not fail."""
    rules = [_marks_rows, _second_length, _counts_samples, _gives_statuses, _contradicts_status]
    if "reached" not in table.taken:  # In results, such a remark is a reservation.
        rules.append(_strikes_out_rows)
    _check(table, rules, survivors)


def check_unused(table: Table, *, unnamed: bool = False) -> None:
    """In any other table, stop at a column that says how often a row counts, or whether it does.

    With `unnamed`, so does a column that only looks like one.
    """
    _check(table, [_marks_rows, _repeats_rows if unnamed else _counts_rows, _strikes_out_rows], ())


def _check(table: Table, rules: Sequence[Callable[[_Unused], _Objection | None]], survivors: Collection[int]) -> None:
    for heading in table.free():
        cells = [cell for row in table.rows if (cell := row.at(heading.index)) != ""]
        spelt = {cell: re.sub(r"(?<=\d)[.,]0{1,2}$", "", folded(text_of(cell))) for cell in set(cells)}
        column = _Unused(table, heading, [spelt[cell] for cell in cells], survivors)
        is_all_ones = column.texts == ["1"] * len(table.rows) and not read_status(heading.name)
        if not cells or is_all_ones or _numbers_rows(column):
            continue
        if found := next(filter(None, (rule(column) for rule in rules)), None):
            message = f"{heading.label} is not used, but {found.problem}"
            hint = f"{found.advice}; to leave it out, {table.options.ignore_remedy(heading.reference)}"
            if not found.likely:
                table.findings.warn("unused-column", message, table.heading_place(heading), hint)
            elif found.sure:
                table.findings.error("unused-column", message, table.heading_place(heading), hint)
            else:
                table.doubt("unused-column", message, heading, hint)


def _marks_rows(column: _Unused) -> _Objection | None:
    marks_none = column.texts in (["0"] * len(column.table.rows), ["no"] * len(column.table.rows))
    if find_word("excludes", column.heading.name) and column.holds_flags and not marks_none:
        return _Objection("marks some rows", _DELETE_ROWS)
    return None


def _strikes_out_rows(column: _Unused) -> _Objection | None:
    for text in dict.fromkeys(column.texts):
        if find_word("struck_out", text):
            return _Objection(f"marks a row as {quoted(text)}", _DELETE_ROWS, sure=False)
    return None


def _counts_rows(column: _Unused) -> _Objection | None:
    if column.holds_counts and COUNT.tests[0](column.heading):
        return _Objection("may say how often each row counts", "work it into the rows")
    return None


def _repeats_rows(column: _Unused) -> _Objection | None:
    sure = column.holds_counts and column.is_named_count
    if sure or column.looks_like_counts or (column.holds_flags and not describes(column.heading)):
        return _Objection("may say how often each row counts", "work it into the rows", sure)
    return None


def _second_length(column: _Unused) -> _Objection | None:
    """Truncation times, bounds, and the lengths of failures or of suspensions."""
    table, heading, name = column.table, column.heading, spelt_out(column.heading.text)
    life = table.taken.get("life") or table.taken.get("reached")
    is_length = heading.dimension in SPANS and not heading.identifies and not find_word("condition", name)
    if all(is_word("nothing", text) for text in set(column.texts)):
        return None
    if "trunc" in name:
        return _truncation(column)
    if column.holds_flags or not table.holds_numbers(heading):
        return None
    if life and (FROM.matches(heading) or TO.matches(heading)):
        return _Objection(f"holds a bound on each life, beside {life.label}", _as_interval(column))
    if column.is_named_count:
        return None
    if is_length and find_word("truncation", name):
        return _truncation(column)
    if is_length and find_word("names_survival", name):
        return _Objection("may hold the lives of samples that did not fail", "give each its own row, with a status")
    if not life:
        return None
    # Among lives, a crack's size is only a finding. In results, it may be the only sign of a failure.
    if find_word("names_damage", name) and ("reached" in table.taken if heading.is_a_size else is_length):
        advice = f"for a sample that failed, give the length at which it did in {life.label}"
        return _Objection("may tell of a failure before the end", advice, sure=False)
    if is_length and heading.unit and heading.unit == life.unit:
        ages, ends = (read_numbers_leniently(table, each).values for each in (heading, life))
        if all(age < end for age, end in zip(ages, ends, strict=True) if age is not None and end):
            return _truncation(column)._replace(sure=False)
    return None


def _truncation(column: _Unused) -> _Objection:
    problem = "may hold truncation times, the ages at which samples came under observation"
    if reached := column.table.taken.get("reached"):
        return _Objection(problem, f"give in {reached.label} what each sample itself ran, from its start to its end")
    return _Objection(problem, "Bogey has no model for truncated lives; " + _as_interval(column))


def _as_interval(column: _Unused) -> str:
    table, life = column.table, column.table.taken.get("life")
    if life:
        start, end = (life, column.heading) if TO.matches(column.heading) else (column.heading, life)
        if can_be_bounds(table, start, end, column.survivors):
            roles = {"from": start.reference, "to": end.reference}
            return "if each failure lies between the two, " + table.options.columns_remedy(roles)
    return "give one length for each sample"


def can_be_bounds(table: Table, start: Heading, end: Heading, survivors: Collection[int] = ()) -> bool:
    """Whether two columns are alike in kind, and every row runs forwards. A survivor's interval has no width."""
    if start.transform or end.transform or start.multiplier != end.multiplier:
        return False
    if start.unit and end.unit and start.unit != end.unit:
        return False
    for position, row in enumerate(table.rows):
        cells = [row.at(heading.index) for heading in (start, end)]
        bounds = [read_numeral(cell) for cell in cells if not is_word("open_bound", folded(text_of(cell)))]
        values = [bound.point if bound.point is not None else bound.comma or 0 for bound in bounds if bound]
        if len(values) < len(bounds) or not any(values) or values != sorted(values) or values[0] < 0:
            return False
        if position in survivors and values[0] not in (0, values[-1]):
            return False
    return True


def _counts_samples(column: _Unused) -> _Objection | None:
    table, heading = column.table, column.heading
    if all(is_word("nothing", text) for text in set(column.texts)) or not column.holds_counts:
        return None
    tallies = 'give what each row adds, in columns "Failures" and "Suspensions"'
    if "suspensions" in table.taken:
        return None
    if "count" in table.taken:
        is_a_tally = (FAILURES.matches(heading) or SUSPENSIONS.matches(heading)) and not column.holds_flags
        return _Objection("may count some of the row's samples", tallies) if is_a_tally else None
    if column.is_named_count and find_word("cumulative", heading.name):
        return _Objection("is a running total", tallies)
    counts = [parse_cell_number(row.at(heading.index)) for row in table.rows]
    if "failures" in table.taken:
        advice = tallies
    elif all(count is not None and count >= 0 and count.is_integer() for count in counts):
        advice = "if they do, " + table.options.column_remedy("count", heading.reference)
    else:
        advice = 'if they do, head it "Count", and give every row a whole number'
    sure = column.is_named_count and not heading.stray
    if sure or (column.looks_like_counts and not column.holds_flags):
        # Each level of a condition is shared by several rows. A count mostly has a 1, or a value that stands alone.
        rows = Counter(counts)
        are_levels = len(rows) > 1 and min(rows.values()) > 1 and 1 not in rows
        return _Objection("holds whole numbers, which may count samples", advice, sure, likely=sure or not are_levels)
    return None


def _gives_statuses(column: _Unused) -> _Objection | None:
    """Without a status column every row is a failure, which another column must not put in doubt."""
    table, heading, values = column.table, column.heading, list(dict.fromkeys(column.texts))
    if table.taken.keys() & {"status", "failures", "from"} or (table.holds_numbers(heading) and not column.holds_flags):
        return None
    advice = "if it says which samples failed, " + table.options.column_remedy("status", heading.reference)
    advice += " and " + table.options.remedy("failed_value", "VALUE").removeprefix("pass ")
    is_label = describes(heading)
    if column.holds_flags and heading.dimension is None and not heading.identifies:
        return _Objection("holds flags", advice, sure=not is_label)
    telling = [text for text in values if len(text) > 1 and not (is_label and text in ("left", "right"))]
    for text in telling if telling or is_label else values:  # Among longer notes, a lone C says nothing.
        if split_status(text)[0] not in (None, Status.FAILED):
            return _Objection(f"holds {quoted(text)}, so not every row may be a failure", advice)
    if len(values) == 2 and len(column.texts) > 2 and not is_label:
        return _Objection("holds two words, which may say whether a sample failed", advice, sure=False)
    return None


def _contradicts_status(column: _Unused) -> _Objection | None:
    """A second column of statuses must agree with the first. Remarks are free not to."""
    table, heading, status = column.table, column.heading, column.table.taken.get("status")
    if not status or describes(heading) or REMARKS.matches(heading):
        return None
    when_set = read_status(heading.name) if column.holds_flags else None
    if not when_set and (column.holds_flags or not table.holds_statuses(heading, sparse=True)):
        return None
    for position, row in enumerate(table.rows):
        text = folded(text_of(row.at(heading.index)))
        said = when_set if when_set and (read_flag(text) or text in ("x", "✓")) else split_status(text)[0]
        if said and not tells_progress(text) and (said is Status.SUSPENDED) != (position in column.survivors):
            return _Objection(f"contradicts {status.label} in row {row.line}", "correct one of the two", sure=False)
    return None


def _whole_number(text: str) -> float | None:
    numeral = read_numeral(text)
    if numeral is None or numeral.suffix not in ("", "x", "ea", "pcs", "개"):
        return None
    value = numeral.comma if numeral.point is None else numeral.point
    return value if value is not None and value >= 0 and value.is_integer() else None


def _numbers_rows(column: _Unused) -> bool:
    """Whether the column runs 1, 2, 3, or from 0 as a data frame's index does, ahead of those in use or for long."""
    if find_word("counts", column.heading.name) or column.holds_flags or not column.holds_counts:
        return False
    leads = all(column.heading.index < other.index for other in column.table.taken.values())
    numbers = [_whole_number(text) or 0 for text in column.texts]
    if leads and not column.heading.text and all(earlier < later for earlier, later in pairwise(numbers)):
        return True  # the index of a data frame from which rows were dropped
    first = min(numbers)
    runs = first <= 1 and sorted(numbers) == [first + step for step in range(len(numbers))]
    return runs and (leads or len(numbers) > 5)
