"""A plain table of test results: how far each sample got, and whether it failed."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import groupby

from bogey.column_use import ColumnUse
from bogey.tables.cells.clock import read_hours
from bogey.tables.cells.headings import Heading
from bogey.tables.cells.status import Status, split_status
from bogey.tables.cells.values import quoted, text_of
from bogey.tables.files.sheet import Row, over_limit
from bogey.tables.layout.column_values import Numbers, check_unit, read_numbers, read_role
from bogey.tables.layout.heading_checks import check_failures_are_exact, check_length_heading, check_load_heading
from bogey.tables.layout.roles import LOT, REMARKS, SAMPLE, TEST
from bogey.tables.layout.table import Table
from bogey.tables.layout.unused_columns import check_unused_beside_samples
from bogey.tables.readers.outcomes import RowOutcome, find_status, read_outcomes, survivors
from bogey.tables.readers.survey import RESULT_ROLES, Survey, reached_role
from bogey.tables.readers.tallies import read_tallies
from bogey_schema import limits
from bogey_schema.diagnostics import Diagnostic, Place
from bogey_schema.units import UNITS, Dimension, Unit

_UNWORDED = {True: "failed", False: "suspended"}


@dataclass(frozen=True)
class ResultRow:
    """One sample. `status` is the file's own wording, and `place` is the cell that holds `reached`.

    In a table without lengths, `reached` is 0 and `place` is the status cell. A status with further words, which no
    code can judge, is among the `remarks` too.
    """

    sample: str
    reached: float
    failed: bool
    status: str
    test: str
    failure_mode: str
    place: Place
    lot: str = ""
    remarks: str = ""


@dataclass(frozen=True)
class ResultRows:
    """A plain table of results, as read."""

    rows: tuple[ResultRow, ...]
    unit: Unit | None
    warnings: tuple[Diagnostic, ...] = ()
    columns: ColumnUse = field(default_factory=ColumnUse)


def read_remarks(table: Table) -> list[str]:
    """Each row's remarks, with any word of failure that stands in a column which no role took."""
    remarks = read_role(table, REMARKS, required=False)
    for heading in table.free():
        for position, row in enumerate(table.rows):
            text = text_of(row.at(heading.index))
            if len(text) > 1 and split_status(text)[0] is Status.FAILED:
                remarks[position] = "; ".join(filter(None, (remarks[position], f"{heading.title}: {text}")))
    return remarks


def with_hours(table: Table, heading: Heading, measure: Dimension) -> Table:
    """The table with each 915:30 in a column of hours as a number. Under another unit, it could be minutes."""
    if measure != "time" or heading.unit not in (None, UNITS["h"]) or heading.multiplier != 1:
        return table
    rows, times = [], [read_hours(text_of(row.at(heading.index))) for row in table.rows]
    names_unit = heading.unit is None and None not in times
    for row, hours in zip(table.rows, times, strict=True):
        cells = list(row.cells)
        if hours is not None:
            cells[heading.index] = f"{hours:.9f} h" if names_unit else hours
        rows.append(Row(row.line, cells))
    return replace(table, rows=rows)


def read_results(
    found: Survey, *, measure: Dimension | None, tests: Collection[str] | None = None, others: Collection[Heading] = ()
) -> ResultRows:
    """Read one row for each sample, with the cycles, time or load that it reached; or, without `measure`, its status.

    With `tests`, only the rows that name one of them are read. `others` are the columns that hold inspections.

    >>> from bogey.tables import parse_file, survey
    >>> found = survey(parse_file(b"sample,cycles,status\\nA,250000,rig fault", "a.csv"))
    >>> [row] = read_results(found, measure="cycles").rows
    >>> row.sample, row.reached, row.failed
    ('A', 250000.0, False)
    """
    roles = [*RESULT_ROLES, reached_role(measure)] if measure else RESULT_ROLES
    table = found.table_for(roles, tests, others, final=measure is not None)
    if len(table.rows) > 3 * limits.SAMPLES:  # Some rows may count no sample.
        raise over_limit("the table", limits.SAMPLES, "samples", Place(table.sheet.file))
    samples, names, lots = read_role(table, SAMPLE), read_role(table, TEST), read_role(table, LOT, required=False)
    reached = _reached(table, measure)
    outcomes = _outcomes(table, needs_column=measure is None)
    remarks = read_remarks(table)
    if sample := table.taken.get("sample"):
        _check_repeats(table, sample, list(zip(names, lots, samples, strict=True)))
    if measure and any(outcome.status is Status.FAILED for outcome in outcomes):
        check_failures_are_exact(table, "reached")
    check_unused_beside_samples(table, survivors(outcomes))
    table.findings.check()
    if sum(outcome.count for outcome in outcomes) > limits.SAMPLES:
        raise over_limit("the table", limits.SAMPLES, "samples", Place(table.sheet.file))
    anchor = table.taken.get("reached") or table.taken.get("status") or table.taken["failures"]
    rows = []
    for position, group in groupby(outcomes, key=lambda outcome: outcome.position):
        row = table.rows[position]
        copies = [outcome for outcome in group for _copy in range(outcome.count)]
        for number, outcome in enumerate(copies, 1):
            suffix = f" ({number} of {len(copies)})" if len(copies) > 1 else ""
            rows.append(
                ResultRow(
                    sample=(samples[position] or str(row.line)) + suffix,
                    reached=reached.values[position] or 0.0,
                    failed=outcome.status is Status.FAILED,
                    status=outcome.wording or _UNWORDED[outcome.status is Status.FAILED],
                    test=names[position],
                    failure_mode=outcome.mode,
                    place=table.place(row, anchor),
                    lot=lots[position],
                    remarks="; ".join(filter(None, (outcome.free_text, remarks[position]))),
                )
            )
    if not rows:
        raise table.findings.refusal("no-data", "every row has a count of zero", table.heading_place())
    return ResultRows(tuple(rows), reached.unit, table.findings.check(), table.column_use())


def _reached(table: Table, measure: Dimension | None) -> Numbers:
    if measure is None:
        return Numbers([None] * len(table.rows), None)
    if not (heading := table.find(reached_role(measure))):
        symbol = next(symbol for symbol, unit in UNITS.items() if unit.dimension == measure)
        raise table.missing("reached", '"Cycles"' if measure == "cycles" else f'"Reached ({symbol})"')
    if measure in ("cycles", "time"):
        check_length_heading(table, "reached")
    else:
        check_load_heading(table, "reached")
    reached = read_numbers(with_hours(table, heading, measure), heading, signed=False)
    if measure != "cycles":
        _check_for_pairs(table, heading)
    check_unit(table, heading, reached.unit, measure)
    return reached


def _check_for_pairs(table: Table, heading: Heading) -> None:
    for row in table.rows:
        if re.match(r"[1-9]\d\d [1-9]\d\d(?! ?\d)", text := text_of(row.at(heading.index))):
            message, hint = f"{quoted(text)} may be one number or two", "write one number, without spaces in it"
            table.findings.error("ambiguous-number", message, table.place(row, heading), hint)


def _outcomes(table: Table, *, needs_column: bool) -> list[RowOutcome]:
    tallies = read_tallies(table)
    status = find_status(table) if tallies is None else None
    if needs_column and tallies is None and status is None:
        raise table.missing("status", '"Status"')
    outcomes = read_outcomes(table, tallies)
    for outcome in outcomes:
        if status and outcome.status in (Status.FAILED_BEFORE, Status.FAILED_BETWEEN):
            message = "a verdict needs the point of failure, not an interval"
            place = table.place(table.rows[outcome.position], status)
            table.findings.error("unknown-status", message, place, "write failed, and when it was found")
    return outcomes


def _check_repeats(table: Table, heading: Heading, names: list[tuple[str, str, str]]) -> None:
    """`names` holds each row's test, lot and sample."""
    first: dict[tuple[str, str, str], int] = {}
    for row, (test, lot, sample) in zip(table.rows, names, strict=True):
        if sample and (line := first.setdefault((test, lot, sample), row.line)) != row.line:
            message = f"sample {quoted(sample)} is already in row {line}, so one part would count twice"
            hint = "keep one row for each sample, with its final result"
            table.findings.error("repeated-sample", message, table.place(row, heading), hint)
