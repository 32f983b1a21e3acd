"""Life data: when each sample failed, or how long it is known to have lasted."""

import math
from dataclasses import dataclass, field
from functools import partial

from bogey.column_use import ColumnUse
from bogey.tables.cells.headings import Heading, called
from bogey.tables.cells.status import Status
from bogey.tables.cells.values import quoted
from bogey.tables.files.parsing import ParsedFile
from bogey.tables.layout.column_values import Numbers, check_unit, read_labels, read_numbers, read_numbers_leniently
from bogey.tables.layout.finding import find_table
from bogey.tables.layout.heading_checks import (
    check_failures_are_exact,
    check_length_heading,
    check_load_heading,
    refuse_transformed,
)
from bogey.tables.layout.roles import (
    COUNT,
    FAILURE_MODE,
    FAILURES,
    FROM,
    SPANS,
    STATUS,
    SUSPENSIONS,
    TO,
    ColumnRole,
    headed,
    measuring,
    with_word,
)
from bogey.tables.layout.table import Table
from bogey.tables.layout.unused_columns import check_unused_beside_samples, describes
from bogey.tables.readers.intervals import Span, interval_columns, span_of
from bogey.tables.readers.outcomes import RowOutcome, find_status, names_a_mode, read_outcomes, survivors
from bogey.tables.readers.tallies import read_tallies
from bogey.tables.words import find_word, is_word
from bogey_schema.diagnostics import Diagnostic
from bogey_schema.units import Quantity, Unit

_MANY_CYCLES = 1000


def is_exposure(heading: Heading) -> bool:
    """Whether the heading names cycles, a time or a distance that samples have run."""
    return measuring(*SPANS[1:], unless="planned")(heading) and not heading.is_a_size and "trunc" not in heading.name


_LIFE = ColumnRole("life", (with_word("life", *SPANS, unless="planned"), is_exposure, headed("life_symbol", None)))


@dataclass(frozen=True)
class Lives:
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
    warnings: tuple[Diagnostic, ...] = ()
    lines: tuple[int, ...] = ()
    modes: tuple[str, ...] = ()
    columns: ColumnUse = field(default_factory=ColumnUse)


def read_lives(
    file: ParsedFile, *, by: str | None = None, stress: str | None = None, modes: str | None = None
) -> Lives:
    """Read lives, with the group, stress and failure mode of each if `by`, `stress` and `modes` name a column.

    >>> from bogey.tables import parse_file
    >>> lives = read_lives(parse_file(b"kcycles,status,count\\n116.934,F,1\\n200,S,4", "a.csv"))
    >>> lives.lower, lives.upper, lives.counts, lives.unit
    ((116934.0, 200000.0), (116934.0, inf), (1, 4), 'cycles')
    """
    wanted = {"group": by, "stress": stress, "failure_mode": modes}
    extra = [ColumnRole.chosen(role, text) for role, text in wanted.items() if text is not None]
    roles = (_LIFE, STATUS, COUNT, FAILURES, SUSPENSIONS, FROM, TO, FAILURE_MODE, *extra)
    table = find_table(file, roles)
    groups, stresses = _conditions(table, by, stress)
    if modes is not None:
        _choose_modes(table, modes)
    outcomes, spans, unit = _spans(table)
    check_unused_beside_samples(table, survivors(outcomes))
    table.findings.check()
    _warn_of_free_text(table, outcomes)
    kept = _informative(table, outcomes, spans)
    labels = _modes(table, kept, apart=modes is not None)
    positions = [outcome.position for outcome, _bounds in kept]
    levels = stresses.known
    return Lives(
        lower=tuple(lower for _outcome, (lower, _upper) in kept),
        upper=tuple(upper for _outcome, (_lower, upper) in kept),
        counts=tuple(outcome.count for outcome, _bounds in kept),
        unit=unit.symbol if unit else "",
        groups=tuple(groups[position] for position in positions if groups),
        stresses=tuple(levels[position] for position in positions if levels),
        stress_unit=stresses.unit,
        stress_name=(table.taken["stress"].text or stress) if stress else "",
        warnings=table.findings.check(),
        lines=tuple(table.rows[position].line for position in positions),
        modes=labels,
        columns=table.column_use(),
    )


def _conditions(table: Table, by: str | None, stress: str | None) -> tuple[list[str], Numbers]:
    groups = read_labels(table, table.choose("group", by)) if by is not None else []
    if stress is None:
        return groups, Numbers([], None)
    if by is not None and table.taken["group"] in called(stress, table.header.headings):
        del table.taken["group"]  # lives are often grouped by their stress
    heading = table.choose("stress", stress)
    refuse_transformed(table, heading)
    return groups, read_numbers(table, heading)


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


def _informative(table: Table, outcomes: list[RowOutcome], spans: list[Span]) -> list[tuple[RowOutcome, Span]]:
    kept = []
    for outcome, span in zip(outcomes, spans, strict=True):
        if span == (0, math.inf):
            message = "a suspension at zero says nothing about life, so the row is left out"
            table.findings.warn("row-left-out", message, table.sheet.place(table.rows[outcome.position].line))
        elif outcome.count:
            kept.append((outcome, span))
    if not kept:
        raise table.findings.refusal("no-data", "no row holds a life", table.heading_place())
    return kept


def _modes(table: Table, kept: list[tuple[RowOutcome, Span]], *, apart: bool) -> tuple[str, ...]:
    """Each entry's failure mode if they are to be told `apart`; else a warning if several are fitted as one."""
    if not (heading := table.taken.get("failure_mode")):
        return ()
    failures = [outcome for outcome, (_lower, upper) in kept if upper < math.inf]
    if apart:
        for outcome in failures:
            if not names_a_mode(outcome.mode):
                place = table.place(table.rows[outcome.position], heading)
                table.findings.error("empty-cell", f"the failure has no mode in {heading.label}", place, "name it")
        return tuple(outcome.mode if upper < math.inf else "" for outcome, (_lower, upper) in kept)
    names = list(dict.fromkeys(outcome.mode for outcome in failures if names_a_mode(outcome.mode)))
    if len(names) > 1 and heading != table.taken.get("status"):
        message = f"the modes {', '.join(map(quoted, names[:10]))} in {heading.label} are fitted as one"
        hint = f"bogey fit --modes {heading.reference} fits each; to accept one fit, "
        hint += table.options.ignore_remedy(heading.reference)
        table.findings.warn("modes-pooled", message, table.heading_place(heading), hint)
    return ()


def _spans(table: Table) -> tuple[list[RowOutcome], list[Span], Unit | None]:
    start, end = interval_columns(table, _LIFE)
    tallies = read_tallies(table)
    if tallies is None:
        find_status(table)
    life = _life_column(table, required=start is None)
    is_open = partial(is_word, "open_bound") if start else None
    headings = (life, start, end)
    columns = [
        read_numbers(table, heading, is_blank=is_open, signed=False) if heading else None for heading in headings
    ]
    unit = next((column.unit for column in columns if column and column.unit), None)
    lives, starts, ends = (_in_unit(table, *pair, unit) for pair in zip(headings, columns, strict=True))
    outcomes = read_outcomes(table, tallies, needs_status=start is None)
    # A cell that could not be read looks empty from here on, and would be reported twice.
    unread = table.findings.error_count > 0
    spans = []
    for outcome in outcomes:
        value, lower, upper = lives[outcome.position], starts[outcome.position], ends[outcome.position]
        span = span_of(value, lower, upper, outcome.status)
        if isinstance(span, str) and not (unread and None in (value, outcome.status)):
            place = table.place(table.rows[outcome.position], life or start or table.header.headings[0])
            table.findings.error("bad-life", span, place, "correct the row, or delete it")
        spans.append((1.0, 1.0) if isinstance(span, str) else span)
    if life and any(outcome.status is Status.FAILED for outcome in outcomes):
        check_failures_are_exact(table, "life")
    return outcomes, spans, unit


def _life_column(table: Table, *, required: bool) -> Heading | None:
    found = table.candidates(_LIFE)
    numbers = [heading for heading in table.free() if table.holds_numbers(heading) and not heading.identifies]
    if "life" not in table.taken and [heading.name for heading in found] == ["n"]:
        found = _rivals_of_n(table, found[0], numbers) if required else []
    life = table.take("life", found)
    if life:
        check_length_heading(table, "life", any_unit=True)
        if life.name == "t" and not life.unit and "life" not in table.options.columns and _has_sizes(numbers):
            message = f"{life.label} is taken as the life, though beside a specimen's sizes it may be the thickness"
            table.findings.warn("column-assumed", message, table.heading_place(life), 'head it "Life" or "Cycles"')
    elif required:
        return _unnamed_life(
            table, [each for each in numbers if not COUNT.matches(each) and each.dimension != "frequency"]
        )
    return life


def _unnamed_life(table: Table, numbers: list[Heading]) -> Heading:
    """The only column of numbers, which may be strengths; or the only one beside the conditions of the test.

    Beside a specimen's sizes, a column in unknown words may as well be another size.
    """
    found = numbers if len(numbers) == 1 else [heading for heading in numbers if not describes(heading)]
    is_strength = len(found) == 1 and (found[0].dimension not in SPANS or bool(find_word("load", found[0].name)))
    is_length = len(numbers) == 1 and numbers[0].dimension is None and numbers[0].name.endswith("length")
    if not is_length and (len(found) != 1 or _has_sizes(numbers) or (describes(found[0]) and not is_strength)):
        raise table.missing("life", '"Cycles" or "Life (h)"')
    table.taken["life"] = found[0]
    if is_length:
        message = f"{found[0].label} is the only column of numbers, and is taken as the life, though it may be a size"
        table.findings.warn("column-assumed", message, table.heading_place(found[0]), 'head it "Life" or "Cycles"')
    elif is_strength:
        check_load_heading(table, "life")
    else:
        check_length_heading(table, "life", any_unit=True)
    return found[0]


def _has_sizes(headings: list[Heading]) -> bool:
    return any(heading.is_a_size or find_word("size", heading.name) for heading in headings)


def _rivals_of_n(table: Table, heading: Heading, numbers: list[Heading]) -> list[Heading]:
    """N is the life in S-N data, where it is large and stands beside a stress. Elsewhere it may be the count."""
    large = max(read_numbers_leniently(table, heading).known, default=0) >= _MANY_CYCLES
    rivals = [other for other in numbers if not COUNT.matches(other) and not (large and describes(other))]
    return sorted([heading, *rivals], key=lambda rival: rival.index)


def _in_unit(table: Table, heading: Heading | None, column: Numbers | None, unit: Unit | None) -> list[float | None]:
    if heading is None or column is None:
        return [None] * len(table.rows)
    check_unit(table, heading, column.unit, unit.dimension if unit and column.unit else None)
    if unit is None or column.unit is None or column.unit == unit:
        return column.values
    return [value and Quantity(value, column.unit).to(unit.symbol) for value in column.values]
