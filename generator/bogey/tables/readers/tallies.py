"""How many samples a row stands for: one column of counts, or one each of failures and of suspensions."""

from dataclasses import dataclass
from itertools import pairwise

from bogey.tables.cells.headings import Heading
from bogey.tables.layout.column_values import read_numbers, read_numbers_leniently
from bogey.tables.layout.roles import COUNT, FAILURES, SUSPENSIONS
from bogey.tables.layout.table import Table
from bogey.tables.words import find_word

_LARGEST_COUNT = 10**9


@dataclass(frozen=True)
class Tally:
    """The samples of one row that failed, and those that did not."""

    failures: int
    suspensions: int


def read_tallies(table: Table) -> list[Tally] | None:
    """Each row's failures and suspensions, if the table counts them in columns of their own."""
    if not _has_tallies(table):
        return None
    failures, suspensions = table.find(FAILURES), table.find(SUSPENSIONS)
    if not failures:
        raise table.missing("failures", '"Failures"')
    failed = _whole_numbers(table, failures, blank_is_zero=True)
    if not suspensions:
        message = "there is no column of suspensions, so every sample is a failure"
        hint = 'if some did not fail, add a column "Suspensions"'
        table.findings.warn("no-status", message, table.heading_place(failures), hint)
        return [Tally(count, 0) for count in failed]
    suspended = _whole_numbers(table, suspensions, blank_is_zero=True)
    _check_not_running(table, suspensions, suspended)
    return [Tally(*counts) for counts in zip(failed, suspended, strict=True)]


def read_counts(table: Table) -> list[int]:
    """How many samples each row stands for."""
    found = table.candidates(COUNT)
    vague = "count" not in table.taken and bool(found) and not COUNT.tests[0](found[0])
    if vague:  # "N" or "Number" may as well number the rows
        found = [heading for heading in found if _could_count(table, heading)]
    if not (heading := table.take("count", found)):
        return [1] * len(table.rows)
    if vague:
        message = f"{heading.label} is taken as the number of samples in each row"
        hint = 'head it "Count"; or, if it is something else, ' + table.options.ignore_remedy(heading.reference)
        table.findings.warn("count-assumed", message, table.heading_place(heading), hint)
    status = table.taken.get("status")
    if status and _counts_failures(table, status) and "status" not in table.options.columns:
        message = f"{status.label} may count the failures among {heading.label}, or mark rows in which all failed"
        hint = 'give columns "Failures" and "Suspensions", or ' + table.options.column_remedy(
            "status", status.reference
        )
        table.doubt("unclear-heading", message, status, hint)
    return _whole_numbers(table, heading)


def _has_tallies(table: Table) -> bool:
    if table.taken.keys() & {"failures", "suspensions"}:
        return True
    if "status" in table.taken or table.options.failed_values:
        return False
    failures = list(filter(table.holds_numbers, table.candidates(FAILURES)))
    if failures and any(map(table.holds_numbers, table.candidates(SUSPENSIONS))):
        return True
    # Alone, a column of 0 and 1 is a flag; and beside a status, one of failures is a leftover.
    others = [heading for heading in table.free() if heading.text and not table.holds_numbers(heading)]
    return any(is_tally(table, heading) for heading in failures) and not any(map(table.holds_statuses, others))


def is_tally(table: Table, heading: Heading) -> bool:
    """Whether the column counts failures, and cannot be a flag."""
    return _counts_failures(table, heading) and max(read_numbers_leniently(table, heading).known, default=0) > 1


def _counts_failures(table: Table, heading: Heading) -> bool:
    return FAILURES.matches(heading) and bool(find_word("plural", heading.name)) and table.holds_numbers(heading)


def _check_not_running(table: Table, heading: Heading, counts: list[int]) -> None:
    """A life table lists the same survivors again in each row, and adding them up would invent samples."""
    falling = all(later <= earlier for earlier, later in pairwise(counts)) and sum(count > 1 for count in counts) > 1
    if falling and find_word("survivors", heading.name) and "suspensions" not in table.options.columns:
        message = f"{heading.label} never rises, so it may count the same survivors again in each row"
        remedy = table.options.column_remedy("suspensions", heading.reference)
        hint = f"give each sample once, in the row where it left the test; if that is so, {remedy}"
        table.findings.error("unclear-heading", message, table.heading_place(heading), hint)


def _whole_numbers(table: Table, heading: Heading, *, blank_is_zero: bool = False) -> list[int]:
    counts = read_numbers(
        table, heading, is_blank=lambda text: blank_is_zero and text in ("", "-"), signed=False
    ).values
    for row, count in zip(table.rows, counts, strict=True):
        if count and not count.is_integer():
            message = f"the count {count:g} is not a whole number"
            table.findings.error("out-of-range", message, table.place(row, heading))
        elif count and count > _LARGEST_COUNT:
            table.findings.error("limit", f"the count is above {_LARGEST_COUNT:,}", table.place(row, heading))
    return [int(count or 0) for count in counts]


def _could_count(table: Table, heading: Heading) -> bool:
    values = read_numbers_leniently(table, heading).values
    leads = all(heading.index < other.index for other in table.taken.values())
    numbered = leads and sorted(filter(None, values)) == list(range(1, len(values) + 1))
    return not numbered and all(value is not None and value.is_integer() for value in values)
