"""A plain table of test results: how far each sample got, and whether it failed."""

from dataclasses import dataclass

from bogey.tables.columns import check_unit, read_labels, read_numbers
from bogey.tables.grid import over_limit, quoted
from bogey.tables.headings import Heading
from bogey.tables.options import DEFAULTS, ReadOptions
from bogey.tables.outcomes import find_status, read_counts, read_statuses
from bogey.tables.roles import COUNT, LIFE_NAMES, LOAD_DIMENSIONS, LOAD_NAMES, PLANNED, STATUS, Role, named
from bogey.tables.status import Status
from bogey.tables.table import Table, read_table
from bogey_schema import limits
from bogey_schema.diagnostics import Diagnostic, Place
from bogey_schema.units import UNITS, Dimension, Unit

_MOST_ROWS = 3 * limits.SAMPLES  # with room for titles and empty lines
_NUMBERED = r"( ?(id|no|nr|number|name|#|번호|명))?$"
_SAMPLE = Role(
    "sample",
    (
        named(rf"^(test )?(sample|specimen|dut|probe|prüfling|시편|시료|샘플){_NUMBERED}"),
        named(rf"^(serial|sn|s n|일련){_NUMBERED}"),
        named(r"^(id|no|nr|#|번호|순번|(unit|item)( id| no| #)|part id)$", None),
    ),
    numeric=False,
)
_TEST = Role("test", (named(r"^(test( id| name)?|시험( ?항목|명)?)$", None),), numeric=False)
_FAILURE_MODE = Role(
    "failure_mode", (named(r"^(failure (mode|cause|type)|mode|(고장|파손) ?(모드|형태|유형|부위))$"),), numeric=False
)


@dataclass(frozen=True)
class ResultRow:
    """One sample. `status` is the file's own wording, and `place` is the cell that holds `reached`."""

    sample: str
    reached: float
    failed: bool
    status: str
    test: str
    failure_mode: str
    place: Place


@dataclass(frozen=True)
class ResultRows:
    rows: tuple[ResultRow, ...]
    unit: Unit | None
    warnings: tuple[Diagnostic, ...] = ()


def read_results(data: bytes, name: str, options: ReadOptions = DEFAULTS, *, measure: Dimension) -> ResultRows:
    """Read one row for each sample, with the cycles, time or load that it reached.

    >>> [row] = read_results(b"sample,cycles,status\\nA,250000,rig fault", "a.csv", measure="cycles").rows
    >>> row.sample, row.reached, row.failed
    ('A', 250000.0, False)
    """
    role = _reached_role(measure)
    table = read_table(data, name, options, (role, _SAMPLE, STATUS, COUNT, _TEST, _FAILURE_MODE), _MOST_ROWS)
    sample, test, mode = table.find(_SAMPLE), table.find(_TEST), table.find(_FAILURE_MODE)
    heading, status = table.find(role), find_status(table)
    if not heading:
        symbol = next(symbol for symbol, unit in UNITS.items() if unit.dimension == measure)
        raise table.missing("reached", '"Cycles"' if measure == "cycles" else f'"Reached ({symbol})"')
    reached = read_numbers(table, heading, signed=False)
    check_unit(table, heading, reached.unit, measure)
    statuses, counts = read_statuses(table, status), read_counts(table)
    samples, tests = _labels(table, sample, required=True), _labels(table, test, required=True)
    wordings, modes = _labels(table, status, required=False), _labels(table, mode, required=False)
    if sample:
        _check_repeats(table, sample, samples, tests)
    for row, said in zip(table.rows, statuses, strict=True):
        if status and said in (Status.FAILED_BEFORE, Status.FAILED_BETWEEN):
            message, hint = (
                "a verdict needs the point of failure, not an interval",
                "write failed, and when it was found",
            )
            table.findings.error("unknown-status", message, table.place(row, status), hint)
    table.findings.check()
    if sum(counts) > limits.SAMPLES:
        raise over_limit("the table", limits.SAMPLES, "samples", Place(name))
    rows = tuple(
        ResultRow(
            sample=(samples[at] or str(row.line)) + (f" ({copy} of {counts[at]})" if counts[at] > 1 else ""),
            reached=value,
            failed=statuses[at] is Status.FAILED,
            status=wordings[at] or "failed",
            test=tests[at],
            failure_mode=modes[at],
            place=table.place(row, heading),
        )
        for at, (row, value) in enumerate(zip(table.rows, reached.known, strict=True))
        for copy in range(1, counts[at] + 1)
    )
    if not rows:
        raise table.findings.refusal("no-data", "every row has a count of zero", table.heading_place())
    return ResultRows(rows, reached.unit, table.findings.check())


def _reached_role(measure: Dimension) -> Role:
    actual = f"^(?!.*({PLANNED}))"
    loose = LIFE_NAMES + "|^(n|nf|cycle)$" if measure in ("cycles", "time") else f"{actual}.*({LOAD_NAMES})"
    return Role(
        "reached",
        (
            named(actual + r".*(\b(reached|achieved|completed|actual|(at|to) fail\w*)\b|도달)", measure),
            named(actual, measure),
            named(rf"^(reached|achieved|value)$|{loose}", None),
            # A column in another dimension is found only to be refused by name.
            named(actual, "cycles", "time", "length", *LOAD_DIMENSIONS),
        ),
    )


def _labels(table: Table, heading: Heading | None, *, required: bool) -> list[str]:
    return read_labels(table, heading, required=required) if heading else [""] * len(table.rows)


def _check_repeats(table: Table, heading: Heading, samples: list[str], tests: list[str]) -> None:
    first: dict[tuple[str, str], int] = {}
    for row, sample, test in zip(table.rows, samples, tests, strict=True):
        if sample and (line := first.setdefault((test, sample), row.line)) != row.line:
            message = f"sample {quoted(sample)} is already in row {line}, so one part would count twice"
            hint = "keep one row for each sample, with its final result"
            table.findings.error("repeated-sample", message, table.place(row, heading), hint)
