"""Lives that are known only between two bounds: their columns, and the bounds of one row."""

import math

from bogey.tables.cells.headings import Heading
from bogey.tables.cells.numerals import is_number
from bogey.tables.cells.status import Status
from bogey.tables.layout.column_values import read_numbers_leniently
from bogey.tables.layout.heading_checks import refuse_transformed
from bogey.tables.layout.roles import COUNT, FROM, SPANS, STATUS, TO, ColumnRole, headed
from bogey.tables.layout.table import Table
from bogey.tables.layout.unused_columns import can_be_bounds
from bogey.tables.readers.outcomes import find_status, read_outcomes, survivors

Span = tuple[float, float]


def interval_columns(table: Table, life: ColumnRole) -> tuple[Heading | None, Heading | None]:
    """Both ends or neither. Beside a full column of lives they may be anything, such as counter readings."""
    chosen = table.taken.keys() & {"from", "to"}
    starts, ends = table.candidates(FROM), table.candidates(TO)
    if not (chosen or (starts and ends)) and all(heading.is_a_size for heading in (*starts, *ends)):
        starts, ends = [], []  # "L (mm)" is a specimen's length, and no lower bound.
    if not (starts or ends or "life" in table.taken):
        starts, ends = _start_and_end(table, life)
    if not chosen:
        if not any(map(table.holds_numbers, (*starts, *ends))):
            return None, None
        lives = [heading for heading in table.candidates(life) if heading not in (*starts, *ends)]
        lives = [heading for heading in lives if heading.name != "n"]
        if lives and all(row.at(lives[0].index) != "" for row in table.rows):
            table.take("life", lives)
            return None, None
    if not (starts and ends):
        raise table.missing(*(("to", '"To"') if starts else ("from", '"From"')))
    start, end = table.take("from", starts), table.take("to", ends)
    for role in ("from", "to"):
        refuse_transformed(table, table.taken[role])
    if start and end and start.multiplier != end.multiplier and not (start.unit and end.unit):
        message = f"only one of {start.label} and {end.label} has a multiplier"
        table.findings.error("wrong-unit", message, table.heading_place(end), "write the unit in both headings")
    return start, end


def _start_and_end(table: Table, life: ColumnRole) -> tuple[list[Heading], list[Heading]]:
    """A start and an end bound the lives where an end is open or the rows are counted, and there is no status."""
    numbers = list(filter(table.holds_numbers, table.free()))
    starts, ends = (list(filter(headed(words, *SPANS), numbers)) for words in ("start", "end"))
    rest = [heading for heading in table.free() if heading not in (*starts, *ends)]
    others = [heading for heading in table.candidates(life) if heading not in (*starts, *ends) and heading.name != "n"]
    if len(starts) != 1 or len(ends) != 1 or others:
        return [], []
    is_open = any(not is_number(row.at(heading.index)) for row in table.rows for heading in (*starts, *ends))
    has_status = "status" in table.taken or any(STATUS.matches(each) or table.holds_statuses(each) for each in rest)
    if (is_open or table.candidates(COUNT)) and not has_status:
        _warn_unless_inspected(table, starts[0], ends[0])
        return starts, ends
    message = (
        f"{starts[0].label} and {ends[0].label} may bound each life, or {starts[0].label} may be a truncation time"
    )
    hint = "give one length for each sample; Bogey has no model for truncated lives"
    table.taken.update({"from": starts[0], "to": ends[0]})  # Neither is the status.
    outcomes = read_outcomes(table, None) if find_status(table) else []
    if can_be_bounds(table, starts[0], ends[0], survivors(outcomes)):
        remedy = table.options.columns_remedy({"from": starts[0].reference, "to": ends[0].reference})
        hint = f"if each failure lies between the two, {remedy}; or else {hint}"
    raise table.findings.refusal("ambiguous-column", message, table.heading_place(starts[0]), hint)


def _warn_unless_inspected(table: Table, start: Heading, end: Heading) -> None:
    """An inspection ends one interval and starts the next. Readings of a counter need not meet so."""
    starts, ends = (set(read_numbers_leniently(table, heading).known) for heading in (start, end))
    if 2 * len(starts & ends) < len(starts - {0}):
        message = f"each failure is taken to lie between {start.label} and {end.label}, which may be counter readings"
        hint = 'if they are, give each life in one column; if not, head them "From" and "To"'
        table.findings.warn("column-assumed", message, table.heading_place(start), hint)


def span_of(life: float | None, start: float | None, end: float | None, status: Status | None) -> Span | str:
    """The bounds on one life, or what is wrong with the row."""
    if life is not None:
        if start is not None or end is not None:
            return "the row has both a life and an interval"
        if status is Status.FAILED_BETWEEN:
            return 'an interval needs columns headed "From" and "To"'
        start, end = (0.0 if status is Status.FAILED_BEFORE else life), life
    if start is None and end is None:
        return "the row has no life"
    if status is Status.FAILED_BEFORE and start:
        if end not in (None, start):
            return "the row is left-censored, but its interval starts above zero"
        start, end = 0.0, start
    if start is not None and end is not None and end < start:
        return f"the interval runs backwards, from {start:g} to {end:g}"
    if status is Status.SUSPENDED:
        if start and end and start != end:
            return "the row is a suspension, but its interval has an end"
        return start or end or 0.0, math.inf
    if end is None:
        if status in (Status.FAILED_BEFORE, Status.FAILED_BETWEEN):
            return "the row is a failure, but its interval has no end"
        end = start if status else math.inf
    return (start or 0.0, end) if end else "a failure needs a life above zero"
