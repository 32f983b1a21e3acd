"""The columns that no role took. One that could change the result stops the read, by name.

A role that is taken is not asked for again, and a hint offers a role only to a column that can play it.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from bogey.tables.cells.headings import Heading, folded, spelt_out
from bogey.tables.cells.status import Status, read_flag, read_status, split_status, tells_progress
from bogey.tables.cells.values import parse_cell_number, quoted, read_numeral, text_of
from bogey.tables.layout.column_values import read_numbers_leniently
from bogey.tables.layout.roles import COUNT, FAILURES, FROM, REMARKS, SPANS, SUSPENSIONS, TO
from bogey.tables.layout.table import Table
from bogey.tables.words import find_word, is_word

_DELETE_ROWS = "delete the rows that do not count"
_TALLIES = 'give what each row adds, in columns "Failures" and "Suspensions"'
_ONE_LENGTH = "give one length for each sample, from its own start to its end"
_LARGE = 1000


class Objection(NamedTuple):
    """What is wrong with leaving a column unused. A doubt rests on its look, and is only a warning in a spec."""

    problem: str
    advice: str
    weight: Literal["error", "doubt", "warning"] = "error"


class Unused:
    """`texts` are the column's filled cells. `survivors` are the positions of the rows that did not fail."""

    def __init__(self, table: Table, heading: Heading, survivors: Collection[int]) -> None:
        self.table, self.heading, self.survivors = table, heading, survivors
        cells = [cell for cell in table.values(heading) if cell != ""]
        spelt = {cell: re.sub(r"(?<=\d)[.,]0{1,2}$", "", folded(text_of(cell))) for cell in dict.fromkeys(cells)}
        self.texts, self.distinct = [spelt[cell] for cell in cells], list(dict.fromkeys(spelt.values()))
        self.holds_flags = all(read_flag(text) is not None or is_word("tick", text) for text in self.distinct)
        self.holds_nothing = all(is_word("nothing", text) for text in self.distinct)
        self.counts = {text: count for text in self.distinct if (count := _whole_number(text)) is not None}
        # A slip in one cell must not hide a column of counts.
        self.holds_counts = 2 * sum(text in self.counts for text in self.texts) > len(self.texts)
        self.is_named_count = not heading.dimension and (COUNT.matches(heading) or find_word("counts", heading.name))

    @property
    def looks_like_counts(self) -> bool:
        """Years and part numbers are large, and lie close together."""
        numbers = list(filter(None, self.counts.values()))
        if self.heading.stray or describes(self.heading) or not self.holds_counts or not numbers:
            return False
        return min(numbers) < _LARGE or max(numbers) > 1.1 * min(numbers)


Rule = Callable[[Unused], Objection | None]


def describes(heading: Heading) -> bool:
    """Whether the heading names a label or a condition of the row."""
    return heading.identifies or heading.dimension is not None or bool(find_word("condition", heading.name))


def check_unused_beside_samples(table: Table, survivors: Collection[int]) -> None:
    """In a table of lives or results. `survivors` are the positions of the rows that did not fail."""
    rules = [_second_length, _counts_samples, _gives_statuses, _contradicts_status]
    if "reached" not in table.taken:  # In results, such a remark is a reservation.
        rules.append(_strikes_out_rows)
    _check(table, rules, survivors)


def check_unused(table: Table, *own_rules: Rule) -> None:
    """In any other table, stop at a column that says how often a row counts, or whether it does."""
    _check(table, [_counts_rows, *own_rules, _strikes_out_rows], ())


def _check(table: Table, rules: Sequence[Rule], survivors: Collection[int]) -> None:
    for heading in table.free():
        column = Unused(table, heading, survivors)
        is_all_ones = column.texts == ["1"] * len(table.rows) and not read_status(heading.name)
        if not column.texts or is_all_ones or _numbers_rows(column):
            continue
        if found := next(filter(None, (rule(column) for rule in (_marks_rows, *rules))), None):
            message = f"{heading.label} is not used, but {found.problem}"
            hint = f"{found.advice}; to leave it out, {table.options.ignore_remedy(heading.reference)}"
            stops = found.weight == "error" or (found.weight == "doubt" and not table.options.in_spec)
            report = table.findings.error if stops else table.findings.warn
            report("unused-column", message, table.heading_place(heading), hint)


def _marks_rows(column: Unused) -> Objection | None:
    marks_none = column.distinct in (["0"], ["no"]) and len(column.texts) == len(column.table.rows)
    if find_word("excludes", column.heading.name) and column.holds_flags and not marks_none:
        return Objection("marks some rows", _DELETE_ROWS)
    return None


def _strikes_out_rows(column: Unused) -> Objection | None:
    for text in column.distinct:
        if find_word("struck_out", text):
            return Objection(f"marks a row as {quoted(text)}", _DELETE_ROWS, "doubt")
    return None


def _counts_rows(column: Unused) -> Objection | None:
    if column.holds_counts and COUNT.tests[0](column.heading):
        return Objection("may say how often each row counts", "work it into the rows")
    return None


def repeats_rows(column: Unused) -> Objection | None:
    """In a spectrum, so may a column that only looks as if it did."""
    sure = column.holds_counts and column.is_named_count
    if sure or column.looks_like_counts or (column.holds_flags and not describes(column.heading)):
        return Objection("may say how often each row counts", "work it into the rows", "error" if sure else "doubt")
    return None


def _second_length(column: Unused) -> Objection | None:
    """Truncation times, bounds, and the lengths of failures or of suspensions."""
    table, heading, name = column.table, column.heading, spelt_out(column.heading.text)
    life = table.taken.get("life") or table.taken.get("reached")
    is_length = heading.dimension in SPANS and not heading.identifies and not find_word("condition", name)
    if "trunc" in name and not column.holds_nothing:
        return _truncation(column)
    if column.holds_nothing or column.holds_flags or not table.holds_numbers(heading):
        return None
    if life and (FROM.matches(heading) or TO.matches(heading)):
        return Objection(f"holds a bound on each life, beside {life.label}", _one_length(column))
    if column.is_named_count:
        return None
    if is_length and find_word("truncation", name):
        return _truncation(column)
    if is_length and find_word("names_survival", name):
        return Objection("may hold the lives of samples that did not fail", "give each its own row, with a status")
    # Among lives, a crack's size is only a finding. In results, it may be the only sign of a failure.
    if life and find_word("names_damage", name) and ("reached" in table.taken if heading.is_a_size else is_length):
        advice = f"for a sample that failed, give the length at which it did in {life.label}"
        return Objection("may tell of a failure before the end", advice, "doubt")
    if life and is_length and heading.unit and heading.unit == life.unit:
        ages, ends = (read_numbers_leniently(table, each).values for each in (heading, life))
        if all(age < end for age, end in zip(ages, ends, strict=True) if age is not None and end):
            return _truncation(column)._replace(weight="doubt")
    return None


def _truncation(column: Unused) -> Objection:
    problem = "may hold truncation times, the ages at which samples came under observation"
    return Objection(problem, "Bogey has no model for truncated lives; " + _one_length(column))


def _one_length(column: Unused) -> str:
    life, other = column.table.taken.get("life"), column.heading
    if not life:
        return _ONE_LENGTH
    start, end = (life, other) if TO.matches(other) else (other, life)
    return bounds_advice(column.table, start, end, column.survivors)


def bounds_advice(table: Table, start: Heading, end: Heading, survivors: Collection[int]) -> str:
    """Two columns are offered as bounds if they are alike in kind, and every row runs forwards.

    A survivor's interval must have no width.
    """
    differ_in_unit = start.unit and end.unit and start.unit != end.unit
    if start.transform or end.transform or start.multiplier != end.multiplier or differ_in_unit:
        return _ONE_LENGTH
    for position, cells in enumerate(zip(table.values(start), table.values(end), strict=True)):
        bounds = [read_numeral(cell) for cell in cells if not is_word("open_bound", folded(text_of(cell)))]
        values = [bound.value for bound in bounds if bound]
        runs_forwards = len(values) == len(bounds) and any(values) and values == sorted(values) and values[0] >= 0
        if not runs_forwards or (position in survivors and values[0] not in (0, values[-1])):
            return _ONE_LENGTH
    remedy = table.options.column_remedy("from", start.reference, to=end.reference)
    return f"if each failure lies between the two, {remedy}; or else {_ONE_LENGTH}"


def _counts_samples(column: Unused) -> Objection | None:
    table, heading = column.table, column.heading
    if column.holds_nothing or not column.holds_counts or "suspensions" in table.taken:
        return None
    if "count" in table.taken:
        is_a_tally = (FAILURES.matches(heading) or SUSPENSIONS.matches(heading)) and not column.holds_flags
        return Objection("may count some of the row's samples", _TALLIES) if is_a_tally else None
    if column.is_named_count and find_word("cumulative", heading.name):
        return Objection("is a running total", _TALLIES)
    rows = Counter(map(parse_cell_number, table.values(heading)))
    if "failures" in table.taken:
        advice = _TALLIES
    elif all(count is not None and count >= 0 and count.is_integer() for count in rows):
        advice = "if they do, " + table.options.column_remedy("count", heading.reference)
    else:
        advice = 'if they do, head it "Count", and give every row a whole number'
    problem = "holds whole numbers, which may count samples"
    if column.is_named_count and not heading.stray:
        return Objection(problem, advice)
    if column.looks_like_counts and not column.holds_flags:
        # Each level of a condition is shared by several rows. A count mostly has a 1, or a value that stands alone.
        are_levels = len(rows) > 1 and min(rows.values()) > 1 and 1 not in rows
        return Objection(problem, advice, "warning" if are_levels else "doubt")
    return None


def _gives_statuses(column: Unused) -> Objection | None:
    """Without a status column every row is a failure, which another column must not put in doubt."""
    table, heading, values = column.table, column.heading, column.distinct
    if table.taken.keys() & {"status", "failures", "from"} or (table.holds_numbers(heading) and not column.holds_flags):
        return None
    advice = "if it says which samples failed, " + table.options.column_remedy("status", heading.reference)
    advice += " and " + table.options.remedy("failed_value", "VALUE").removeprefix("pass ")
    is_label = describes(heading)
    if column.holds_flags and heading.dimension is None and not heading.identifies:
        return Objection("holds flags", advice, "doubt" if is_label else "error")
    telling = [text for text in values if len(text) > 1 and not (is_label and text in ("left", "right"))]
    for text in telling if telling or is_label else values:  # Among longer notes, a lone C says nothing.
        if split_status(text)[0] not in (None, Status.FAILED):
            return Objection(f"holds {quoted(text)}, so not every row may be a failure", advice)
    if len(values) == 2 and len(column.texts) > 2 and not is_label:
        return Objection("holds two words, which may say whether a sample failed", advice, "doubt")
    return None


def _contradicts_status(column: Unused) -> Objection | None:
    """A second column of statuses must agree with the first. Remarks are free not to."""
    table, heading, status = column.table, column.heading, column.table.taken.get("status")
    if not status or describes(heading) or REMARKS.matches(heading):
        return None
    when_set = read_status(heading.name) if column.holds_flags else None
    if not when_set and (column.holds_flags or not table.holds_statuses(heading, sparse=True)):
        return None
    for position, text in enumerate(map(folded, table.texts(heading))):
        said = when_set if when_set and (read_flag(text) or text in ("x", "✓")) else split_status(text)[0]
        if said and not tells_progress(text) and (said is Status.SUSPENDED) != (position in column.survivors):
            problem = f"contradicts {status.label} in row {table.rows[position].line}"
            return Objection(problem, "correct one of the two", "doubt")
    return None


def _whole_number(text: str) -> float | None:
    numeral = read_numeral(text)
    if numeral and numeral.suffix in ("", "x", "ea", "pcs", "개") and numeral.value >= 0 and numeral.value.is_integer():
        return numeral.value
    return None


def _numbers_rows(column: Unused) -> bool:
    """Whether the column runs 1, 2, 3, or from 0 as a data frame's index does, ahead of those in use or for long."""
    is_named = column.heading.dimension == "cycles" or find_word("counts", column.heading.name)
    if is_named or column.holds_flags or not column.holds_counts:
        return False
    leads = all(column.heading.index < other.index for other in column.table.taken.values())
    numbers = [column.counts.get(text, 0) for text in column.texts]
    if leads and not column.heading.text and all(earlier < later for earlier, later in pairwise(numbers)):
        return True  # the index of a data frame from which rows were dropped
    first = min(numbers)
    runs = first <= 1 and sorted(numbers) == [first + step for step in range(len(numbers))]
    return runs and (leads or len(numbers) > 5)
