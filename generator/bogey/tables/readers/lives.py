"""Life data: when each sample failed, or how long it is known to have lasted."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from bogey.tables.cells.headings import called
from bogey.tables.cells.status import Status
from bogey.tables.cells.values import quoted
from bogey.tables.files.parsing import ParsedFile
from bogey.tables.layout.column_values import Numbers, check_unit, read_labels, read_numbers
from bogey.tables.layout.finding import find_table
from bogey.tables.layout.heading_checks import refuse_transformed
from bogey.tables.layout.roles import FROM, OUTCOMES, STATUS, TO
from bogey.tables.layout.table import Table, TableData
from bogey.tables.layout.unused_columns import check_unused_beside_samples
from bogey.tables.readers.life_columns import LIFE, find_life_columns
from bogey.tables.readers.outcomes import RowOutcome, check_failures_are_exact, names_a_mode, read_outcomes, survivors
from bogey.tables.words import is_word
from bogey_schema.units import Quantity, Unit

Span = tuple[float, float]


@dataclass(frozen=True)
class Lives(TableData):
    """One entry for each row, or two where it counts both failures and suspensions.

    The life lies between `lower` and `upper`, which are equal for an exact failure. A suspension has an infinite
    `upper`; a left-censored life has `lower` 0. `modes` is filled on request, with "" for a suspension.
    """

    lower: tuple[float, ...]
    upper: tuple[float, ...]
    counts: tuple[int, ...]
    unit: str
    groups: tuple[str, ...] = ()
    stresses: tuple[float, ...] = ()
    stress_unit: Unit | None = None
    stress_name: str = ""
    lines: tuple[int, ...] = ()
    modes: tuple[str, ...] = ()


def read_lives(
    file: ParsedFile, *, by: str | None = None, stress: str | None = None, modes: str | None = None
) -> Lives:
    """Read lives, with the group, stress and failure mode of each if `by`, `stress` and `modes` name a column.

    >>> from bogey.tables import parse_file
    >>> lives = read_lives(parse_file(b"kcycles,status,count\\n116.934,F,1\\n200,S,4", "a.csv"))
    >>> lives.lower, lives.upper, lives.counts, lives.unit
    ((116934.0, 200000.0), (116934.0, inf), (1, 4), 'cycles')
    """
    named = filter(None, (by, stress, modes))
    table = find_table(file, (LIFE, *OUTCOMES, FROM, TO), named)
    groups = read_labels(table, table.choose("group", by)) if by is not None else []
    stresses = _stresses(table, stress)
    if modes is not None:
        _choose_modes(table, modes)
    find_life_columns(table)
    entries, unit = _entries(table)
    outcomes = [outcome for outcome, _span in entries]
    check_unused_beside_samples(table, survivors(outcomes))
    table.findings.check()
    _warn_of_free_text(table, outcomes)
    entries = [(outcome, span) for outcome, span in entries if _is_informative(table, outcome, span)]
    if not entries:
        raise table.findings.refusal("no-data", "no row holds a life", table.heading_place())
    kept, spans = zip(*entries, strict=True)
    lower, upper = zip(*spans, strict=True)
    levels = stresses.known
    lives = Lives(
        lower=lower,
        upper=upper,
        counts=tuple(outcome.count for outcome in kept),
        unit=unit.symbol if unit else "",
        groups=tuple(groups[outcome.position] for outcome in kept if groups),
        stresses=tuple(levels[outcome.position] for outcome in kept if levels),
        stress_unit=stresses.unit,
        stress_name=(table.taken["stress"].text or stress) if stress else "",
        lines=tuple(table.rows[outcome.position].line for outcome in kept),
        modes=_modes(table, kept, upper, apart=modes is not None),
    )
    return table.finish(lives)


def _stresses(table: Table, wanted: str | None) -> Numbers:
    if wanted is None:
        return Numbers([], None)
    if table.taken.get("group") in called(wanted, table.header.headings):
        del table.taken["group"]  # lives are often grouped by their stress
    heading = table.choose("stress", wanted)
    refuse_transformed(table, heading)
    return read_numbers(table, heading)


def _choose_modes(table: Table, wanted: str) -> None:
    """The modes may stand in the status column."""
    heading = table.named(wanted)
    if heading == table.taken.get("status"):
        table.taken["failure_mode"] = heading
    else:
        table.choose("failure_mode", wanted)
        if STATUS.matches(heading) and not table.candidates(STATUS):
            table.taken["status"] = heading


def _warn_of_free_text(table: Table, outcomes: list[RowOutcome]) -> None:
    firsts = {outcome.free_text: outcome for outcome in reversed(outcomes) if outcome.free_text}
    for outcome in reversed(firsts.values()):
        meaning = "a suspension" if outcome.status is Status.SUSPENDED else "a failure"
        message = f"{quoted(outcome.free_text)} is taken as {meaning}, and its further words are not read"
        place = table.place(table.rows[outcome.position], table.taken["status"])
        table.findings.warn("status-assumed", message, place, "write the status alone, and the rest under Remarks")


def _is_informative(table: Table, outcome: RowOutcome, span: Span) -> bool:
    if span == (0, math.inf):
        message = "a suspension at zero says nothing about life, so the row is left out"
        table.findings.warn("row-left-out", message, table.sheet.place(table.rows[outcome.position].line))
        return False
    return outcome.count > 0


def _modes(table: Table, outcomes: Sequence[RowOutcome], upper: Sequence[float], *, apart: bool) -> tuple[str, ...]:
    """Each entry's failure mode if they are to be told `apart`; else a warning if several are fitted as one."""
    if not (heading := table.taken.get("failure_mode")):
        return ()
    modes = []
    for outcome, end in zip(outcomes, upper, strict=True):
        modes.append(outcome.mode if end < math.inf else "")
        if apart and end < math.inf and not names_a_mode(outcome.mode):
            place = table.place(table.rows[outcome.position], heading)
            table.findings.error("empty-cell", f"the failure has no mode in {heading.label}", place, "name it")
    names = list(filter(names_a_mode, dict.fromkeys(modes)))
    if not apart and len(names) > 1 and heading != table.taken.get("status"):
        message = f"the modes {', '.join(map(quoted, names[:10]))} in {heading.label} are fitted as one"
        hint = f"bogey fit --modes {heading.reference} fits each; to accept one fit, "
        hint += table.options.ignore_remedy(heading.reference)
        table.findings.warn("modes-pooled", message, table.heading_place(heading), hint)
    return tuple(modes) if apart else ()


def _entries(table: Table) -> tuple[list[tuple[RowOutcome, Span]], Unit | None]:
    """Each outcome with the bounds on its life, and their unit."""
    is_open = partial(is_word, "open_bound") if "from" in table.taken else None
    columns: dict[str, list[float | None]] = defaultdict(lambda: [None] * len(table.rows))
    unit = None
    for role in filter(table.taken.get, ("life", "from", "to")):
        numbers = read_numbers(table, table.taken[role], is_blank=is_open, signed=False)
        columns[role], unit = numbers.values, unit or numbers.unit
        check_unit(table, role, numbers.unit, unit.dimension if unit and numbers.unit else None)
        if unit and numbers.unit and numbers.unit != unit:
            columns[role] = [value and Quantity(value, numbers.unit).to(unit.symbol) for value in numbers.values]
    outcomes = read_outcomes(table)
    # A cell that could not be read looks empty from here on, and would be reported twice.
    unread = table.findings.error_count > 0
    entries = []
    for outcome in outcomes:
        life = columns["life"][outcome.position]
        span = _span(life, columns["from"][outcome.position], columns["to"][outcome.position], outcome.status)
        if isinstance(span, str):
            if not (unread and None in (life, outcome.status)):
                place = table.place(table.rows[outcome.position], table.taken.get("life") or table.taken["from"])
                table.findings.error("bad-life", span, place, "correct the row, or delete it")
            span = 1.0, 1.0
        entries.append((outcome, span))
    check_failures_are_exact(table, "life", outcomes)
    return entries, unit


def _span(life: float | None, start: float | None, end: float | None, status: Status | None) -> Span | str:
    """The bounds on one life, or what is wrong with the row."""
    if life is not None:
        if start is not None or end is not None:
            return "the row has both a life and an interval"
        if status is Status.FAILED_BETWEEN:
            return 'an interval needs columns headed "From" and "To"'
        start = end = life
    if start is None and end is None:
        return "the row has no life"
    if start is not None and end is not None and end < start:
        return f"the interval runs backwards, from {start:g} to {end:g}"
    if status in (Status.SUSPENDED, Status.FAILED_BEFORE):
        if start and end and start != end:
            return f"the row is {status.value}, so it has one bound, but it gives two"
        if status is Status.SUSPENDED:
            return start or end or 0.0, math.inf
        start, end = 0.0, start or end
    if end is None:
        if status in (Status.FAILED_BEFORE, Status.FAILED_BETWEEN):
            return "the row is a failure, but its interval has no end"
        end = start if status else math.inf
    return (start or 0.0, end) if end else "a failure needs a life above zero"
