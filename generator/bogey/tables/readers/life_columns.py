"""Which columns of a table hold the lives, or the two bounds on each."""

from bogey.tables.cells.headings import Heading
from bogey.tables.cells.values import is_number
from bogey.tables.layout.column_values import read_numbers_leniently
from bogey.tables.layout.heading_checks import check_length_heading, check_load_heading, refuse_transformed
from bogey.tables.layout.roles import COUNT, FROM, SPANS, STATUS, TO, ColumnRole, headed, is_exposure, with_word
from bogey.tables.layout.table import Table
from bogey.tables.layout.unused_columns import bounds_advice, describes
from bogey.tables.readers.outcomes import find_outcomes, read_outcomes, survivors
from bogey.tables.words import find_word

LIFE = ColumnRole("life", (with_word("life", *SPANS, unless="planned"), is_exposure, headed("life_symbol", None)))
_MANY_CYCLES = 1000


def find_life_columns(table: Table) -> None:
    """Take the bounds, then the columns of outcomes, and then the life, which may be the only column that is left."""
    _find_bounds(table)
    find_outcomes(table)
    found, numbers, is_needed = table.candidates(LIFE), table.quantities(), "from" not in table.taken
    rivals = [heading for heading in numbers if not COUNT.matches(heading)]
    if "life" not in table.taken and [heading.name for heading in found] == ["n"]:
        found = _with_rivals(table, found[0], rivals) if is_needed else []
    if life := table.take("life", found):
        check_length_heading(table, "life", any_unit=True)
        if life.name == "t" and not life.unit and "life" not in table.options.columns and _has_sizes(numbers):
            _warn_of_size(table, life, "beside a specimen's sizes it may be the thickness")
    elif is_needed:
        _take_unnamed(table, [heading for heading in rivals if heading.dimension != "frequency"])


def _with_rivals(table: Table, heading: Heading, others: list[Heading]) -> list[Heading]:
    """N is the life in S-N data, where it is large and stands beside a stress. Elsewhere it may be the count."""
    if max(read_numbers_leniently(table, heading).known, default=0) >= _MANY_CYCLES:
        others = [other for other in others if not describes(other)]
    return sorted([heading, *others], key=lambda rival: rival.index)


def _take_unnamed(table: Table, numbers: list[Heading]) -> None:
    """The only column of numbers, which may be strengths; or the only one beside the conditions of the test.

    Beside a specimen's sizes, a column in unknown words may as well be another size.
    """
    found = numbers if len(numbers) == 1 else [heading for heading in numbers if not describes(heading)]
    if len(found) == 1:
        life = table.taken["life"] = found[0]
        if life.dimension is None and life.name.endswith("length"):
            return _warn_of_size(table, life, "it may be a size")
        if not _has_sizes(numbers) and (life.dimension not in SPANS or find_word("load", life.name)):
            return check_load_heading(table, "life")
        if not _has_sizes(numbers) and not describes(life):
            return check_length_heading(table, "life", any_unit=True)
    raise table.missing("life", '"Cycles" or "Life (h)"')


def _has_sizes(headings: list[Heading]) -> bool:
    return any(heading.is_a_size or find_word("size", heading.name) for heading in headings)


def _warn_of_size(table: Table, life: Heading, reason: str) -> None:
    message = f"{life.label} is taken as the life, though {reason}"
    table.findings.warn("column-assumed", message, table.heading_place(life), 'head it "Life" or "Cycles"')


def _find_bounds(table: Table) -> None:
    """Both or neither. Beside a full column of lives they may be anything, such as counter readings."""
    starts, ends = table.candidates(FROM), table.candidates(TO)
    if not table.taken.keys() & {"from", "to"}:
        if not (starts and ends) and all(heading.is_a_size for heading in (*starts, *ends)):
            starts, ends = _start_and_end(table)  # "L (mm)" is a specimen's length, and no lower bound.
        if not any(map(table.holds_numbers, (*starts, *ends))):
            return
        lives = _lives_beside(table, [*starts, *ends])
        if lives and "" not in table.values(lives[0]):
            table.take("life", lives)
            return
    if not (starts and ends):
        raise table.missing(*(("to", '"To"') if starts else ("from", '"From"')))
    table.take("from", starts)
    table.take("to", ends)
    start, end = starts[0], ends[0]
    refuse_transformed(table, start)
    refuse_transformed(table, end)
    if start.multiplier != end.multiplier and not (start.unit and end.unit):
        message = f"only one of {start.label} and {end.label} has a multiplier"
        table.findings.error("wrong-unit", message, table.heading_place(end), "write the unit in both headings")


def _lives_beside(table: Table, bounds: list[Heading]) -> list[Heading]:
    return [heading for heading in table.candidates(LIFE) if heading not in bounds and heading.name != "n"]


def _start_and_end(table: Table) -> tuple[list[Heading], list[Heading]]:
    """A start and an end bound the lives where an end is open or the rows are counted, and there is no status."""
    numbers = list(filter(table.holds_numbers, table.free()))
    starts, ends = (list(filter(headed(words, *SPANS), numbers)) for words in ("start", "end"))
    if len(starts) != 1 or len(ends) != 1 or "life" in table.taken or _lives_beside(table, [*starts, *ends]):
        return [], []
    start, end = starts[0], ends[0]
    table.taken.update({"from": start, "to": end})  # Neither is the status.
    is_open = not all(map(is_number, (*table.values(start), *table.values(end))))
    has_status = table.candidates(STATUS) or any(map(table.holds_statuses, table.free()))
    if has_status or not (is_open or table.candidates(COUNT)):
        find_outcomes(table)
        message = f"{start.label} and {end.label} may bound each life, or {start.label} may be a truncation time"
        advice = bounds_advice(table, start, end, survivors(read_outcomes(table)))
        hint = f"Bogey has no model for truncated lives; {advice}"
        raise table.findings.refusal("ambiguous-column", message, table.heading_place(start), hint)
    # Inspections follow each other, so most intervals start where another ends. One without failures may be missing.
    opened, closed = (set(read_numbers_leniently(table, heading).known) for heading in (start, end))
    if 2 * len(opened & closed) < len(opened - {0}):
        message = f"each failure is taken to lie between {start.label} and {end.label}, which may be counter readings"
        hint = 'if they are, give each life in one column; if not, head them "From" and "To"'
        table.findings.warn("column-assumed", message, table.heading_place(start), hint)
    return starts, ends
