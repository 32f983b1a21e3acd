"""Life data: when each sample failed, or how long it is known to have lasted."""

import math
from dataclasses import dataclass

from bogey.tables.columns import Numbers, check_unit, read_labels, read_numbers
from bogey.tables.headings import Heading
from bogey.tables.options import DEFAULTS, ReadOptions
from bogey.tables.outcomes import find_status, read_counts, read_statuses
from bogey.tables.roles import COUNT, LIFE_NAMES, PLANNED, STATUS, Role, called, named
from bogey.tables.status import Status
from bogey.tables.table import Table, read_table
from bogey_schema.diagnostics import Diagnostic
from bogey_schema.units import Dimension, Quantity, Unit

_Span = tuple[float, float]
_OPEN = frozenset(("", "-", "*", "inf", "infinity", "∞", "na", "n/a"))
_SPANS: tuple[Dimension | None, ...] = (None, "cycles", "time", "length")
_MEASURE = r"( ?\b(cycles?|time|life|hours|bound|limit|interval)\b ?)?"
_FROM = Role("from", (named(rf"^{_MEASURE}(from|lower|last inspect(ed|ion)){_MEASURE}$|^(부터|하한)$", *_SPANS),))
_TO = Role("to", (named(rf"^{_MEASURE}(to|upper){_MEASURE}$|^(까지|상한)$", *_SPANS),))


def _is_exposure(heading: Heading) -> bool:
    short = heading.dimension == "length" and heading.unit is not None and heading.unit.scale < 1000
    return heading.dimension in _SPANS[1:] and not short and not named(PLANNED)(heading)


_LIFE = Role("life", (named(LIFE_NAMES, *_SPANS), _is_exposure, named(r"^(n|nf|n f|t|cycle|age|reached)$", None)))


@dataclass(frozen=True)
class Lives:
    """One entry for each row. The life lies between `lower` and `upper`.

    They are equal for an exact failure. A suspension has an infinite `upper`; a left-censored life has `lower` 0.
    """

    lower: tuple[float, ...]
    upper: tuple[float, ...]
    counts: tuple[int, ...]
    unit: str
    groups: tuple[str, ...] = ()
    stresses: tuple[float, ...] = ()
    stress_unit: Unit | None = None
    stress_name: str = ""
    warnings: tuple[Diagnostic, ...] = ()
    lines: tuple[int, ...] = ()


def read_lives(
    data: bytes, name: str, options: ReadOptions = DEFAULTS, *, by: str | None = None, stress: str | None = None
) -> Lives:
    """Read lives, with the group and the stress of each if `by` and `stress` name a column.

    >>> lives = read_lives(b"kcycles,status,count\\n116.934,F,1\\n200,S,4", "a.csv")
    >>> lives.lower, lives.upper, lives.counts, lives.unit
    ((116934.0, 200000.0), (116934.0, inf), (1, 4), 'cycles')
    """
    extra = [Role.chosen(role, wanted) for role, wanted in (("group", by), ("stress", stress)) if wanted is not None]
    table = read_table(data, name, options, (_LIFE, STATUS, COUNT, _FROM, _TO, *extra))
    groups: list[str] = []
    stresses, stress_name = Numbers([], None), ""
    if by is not None:
        groups = read_labels(table, table.choose("group", by))
    if stress is not None:
        if by is not None and table.taken["group"] in called(stress, table.header.headings):
            del table.taken["group"]  # lives are often grouped by their stress
        heading = table.choose("stress", stress)
        stresses, stress_name = read_numbers(table, heading), heading.text or stress
    spans, unit = _spans(table)
    counts = read_counts(table)
    table.findings.check()
    kept = []
    for position, (row, span, count) in enumerate(zip(table.rows, spans, counts, strict=True)):
        if span == (0, math.inf):
            message = "a suspension at zero says nothing about life, so the row is left out"
            table.findings.warn("row-left-out", message, table.grid.place(row.line))
        elif count:
            kept.append(position)
    if not kept:
        raise table.findings.refusal("no-data", "no row holds a life", table.heading_place())
    levels = stresses.known
    return Lives(
        lower=tuple(spans[position][0] for position in kept),
        upper=tuple(spans[position][1] for position in kept),
        counts=tuple(counts[position] for position in kept),
        unit=unit.symbol if unit else "",
        groups=tuple(groups[position] for position in kept if groups),
        stresses=tuple(levels[position] for position in kept if levels),
        stress_unit=stresses.unit,
        stress_name=stress_name,
        warnings=table.findings.check(),
        lines=tuple(table.rows[position].line for position in kept),
    )


def _spans(table: Table) -> tuple[list[_Span], Unit | None]:
    start, end = _interval_columns(table)
    status = find_status(table)
    life = table.find(_LIFE)
    if not (life or start):
        spare = [heading for heading in table.free() if not COUNT.matches(heading)]
        if not (life := table.sole_numbers("life", spare)):
            raise table.missing("life", '"Cycles" or "Life (h)"')
    blanks = _OPEN if start else frozenset()
    columns = [read_numbers(table, h, blanks=blanks, signed=False) if h else None for h in (life, start, end)]
    unit = next((column.unit for column in columns if column and column.unit), None)
    lives, starts, ends = (
        _in_unit(table, heading, column, unit) for heading, column in zip((life, start, end), columns, strict=True)
    )
    statuses = read_statuses(table, status) if status or not start else [None] * len(table.rows)
    # A cell that could not be read looks empty from here on, and would be reported twice.
    unread = table.findings.error_count > 0
    spans = []
    for row, value, lower, upper, said in zip(table.rows, lives, starts, ends, statuses, strict=True):
        span = _span(value, lower, upper, said)
        if isinstance(span, str) and not (unread and None in (value, said)):
            place = table.place(row, life or start or table.header.headings[0])
            table.findings.error("bad-life", span, place, "correct the row, or delete it")
        spans.append((1.0, 1.0) if isinstance(span, str) else span)
    return spans, unit


def _interval_columns(table: Table) -> tuple[Heading | None, Heading | None]:
    """Both ends or neither. Beside a full column of lives they may be anything, such as counter readings."""
    chosen = table.taken.keys() & {"from", "to"}
    starts, ends = table.candidates(_FROM), table.candidates(_TO)
    if not chosen:
        lives = [heading for heading in table.candidates(_LIFE) if heading not in (*starts, *ends)]
        if not any(map(table.holds_numbers, (*starts, *ends))):
            return None, None
        if lives and all(row.at(lives[0].index) != "" for row in table.rows):
            if "life" not in table.taken:
                message = f"lives are read from {lives[0].label}, and {(*starts, *ends)[0].label} is not used"
                hint = "for intervals, keep only the columns From and To"
                table.findings.warn("interval-unused", message, table.heading_place(lives[0]), hint)
            table.take("life", lives)
            return None, None
    if not (starts and ends):
        raise table.missing(*(("to", '"To"') if starts else ("from", '"From"')))
    return table.take("from", starts), table.take("to", ends)


def _in_unit(table: Table, heading: Heading | None, column: Numbers | None, unit: Unit | None) -> list[float | None]:
    if heading is None or column is None:
        return [None] * len(table.rows)
    check_unit(table, heading, column.unit, unit.dimension if unit and column.unit else None)
    if unit is None or column.unit is None or column.unit == unit:
        return column.values
    return [value and Quantity(value, column.unit).to(unit.symbol) for value in column.values]


def _span(life: float | None, start: float | None, end: float | None, status: Status | None) -> _Span | str:
    """The bounds on one life, or what is wrong with the row."""
    if life is not None:
        if start is not None or end is not None:
            return "the row has both a life and an interval"
        if status is Status.FAILED_BETWEEN:
            return 'an interval needs columns headed "From" and "To"'
        start, end = (0.0 if status is Status.FAILED_BEFORE else life), life
    if start is None and end is None:
        return "the row has no life"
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
