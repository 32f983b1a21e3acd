"""A table of results or inspections, found once and then read for each test that it holds."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from bogey.tables.cells.headings import Heading, called
from bogey.tables.files.parsing import ParsedFile
from bogey.tables.layout import roles
from bogey.tables.layout.column_values import read_labels
from bogey.tables.layout.finding import check_roles, locate, table_at
from bogey.tables.layout.roles import LOAD_DIMENSIONS, ColumnRole, headed, measuring, with_word
from bogey.tables.layout.table import Table
from bogey_schema.diagnostics import Place
from bogey_schema.units import Dimension

_LABELS = (roles.SAMPLE, roles.TEST, roles.LOT, roles.REMARKS)


@dataclass(frozen=True)
class Survey:
    """`tests` has the first cell that names each test, and is empty without such a column.

    `table` has the columns that the user set aside, and no role but the test's. `measurements` has a role for each key.
    `choices` are those of the user's columns that this table has, by role.
    """

    file: ParsedFile
    table: Table
    tests: Mapping[str, Place]
    measurements: Mapping[str, ColumnRole]
    choices: Mapping[str, str]

    @property
    def headings(self) -> Sequence[Heading]:
        """Those of all columns."""
        return self.table.header.headings

    @property
    def has_status(self) -> bool:
        """Whether a column is headed as a status is."""
        return bool(self.table.candidates(roles.STATUS))

    def lengths(self, measure: Dimension | None) -> list[Heading]:
        """The columns that could say what each sample reached."""
        return self.table.candidates(reached_role(measure)) if measure else []

    def measured(self, keys: Collection[str]) -> list[Heading]:
        """The columns that are headed by one of these measurements."""
        return [heading for heading in self.headings if any(self.measurements[key].matches(heading) for key in keys)]

    def table_for(
        self, own: Sequence[ColumnRole], tests: Collection[str] | None, others: Collection[Heading], *, final: bool
    ) -> Table:
        """A table for one reader: the rows of `tests`, and those of the user's choices that concern its `own` roles."""
        names = {role.name for role in (*_LABELS, *own)}
        columns = {role: text for role, text in self.choices.items() if role in names}
        options = replace(self.table.options, columns=columns)
        table = table_at(self.table.sheet, self.table.header, options, final=final)
        table.ignored.extend(heading for heading in table.free() if heading in others)
        return rows_of(table, tests)


def survey(file: ParsedFile, measurements: Mapping[str, Sequence[str]] | None = None) -> Survey:
    """`measurements` gives, for the key of each measurement in the spec, the other names that may head its column.

    The options may serve two tables, so one that names no column here is passed over. See `check_options`.
    """
    measured = {key: _measurement_role(key, names) for key, names in (measurements or {}).items()}
    sheet, header = locate(file, [*_LABELS, *roles.OUTCOMES, reached_role("cycles"), roles.RESULT, *measured.values()])
    choices = {}
    for role, text in file.options.columns.items():
        if called(str(text), header.headings):
            choices[measured[role].name if role in measured else role] = text
    ignored = [text for text in file.options.ignore_columns if called(str(text), header.headings)]
    columns = {role: text for role, text in choices.items() if role == "test"}
    table = table_at(sheet, header, replace(file.options, columns=columns, ignore_columns=ignored), final=False)
    tests: dict[str, Place] = {}
    if heading := table.find(roles.TEST):
        for row, label in zip(table.rows, read_labels(table, heading), strict=True):
            tests.setdefault(label, table.place(row, heading))
        table.findings.check()
    return Survey(file, table, tests, measured, choices)


def check_options(results: Survey | None, readings: Survey | None) -> None:
    """Refuse an option with a role that neither table has, or a name that heads no column in either."""
    surveys = [found for found in (results, readings) if found]
    first = surveys[0]
    known = [role.name for role in (*_LABELS, *first.measurements.values())] + list(first.measurements)
    if results:
        known += [role.name for role in roles.OUTCOMES] + ["reached"]
    if readings:
        known += ["result", "length"]
    check_roles(first.file, known)
    for wanted in map(str, (*first.file.options.columns.values(), *first.file.options.ignore_columns)):
        if not any(called(wanted, found.headings) for found in surveys):
            first.table.named(wanted)


def rows_of(table: Table, tests: Collection[str] | None) -> Table:
    """The table without the rows of other tests, which may be in other units."""
    if tests is None or not (heading := table.find(roles.TEST)):
        return table
    labels = read_labels(table, heading)
    return replace(table, rows=[row for row, label in zip(table.rows, labels, strict=True) if label in tests])


def reached_role(measure: Dimension) -> ColumnRole:
    """The column of what each sample reached."""
    by_name = [with_word("load", None, unless="planned")]
    if measure in ("cycles", "time"):
        by_name = [with_word("life", None, unless="planned"), headed("life_symbol", None)]
    by_dimension = [with_word("reached", measure, unless="planned"), measuring(measure, unless="planned")]
    # A column in another dimension is found only to be refused by name.
    other = measuring("cycles", "time", "length", *LOAD_DIMENSIONS, unless="planned")
    return ColumnRole("reached", (*by_dimension, *by_name, headed("reached_alone", None), other))


def _measurement_role(key: str, names: Sequence[str]) -> ColumnRole:
    """A heading that is one of the names, with nothing more than a unit."""
    wanted = [text for text in (key, *names) if not text.isdigit()]

    def is_exact(heading: Heading) -> bool:
        return heading.text in wanted

    def is_alike(heading: Heading) -> bool:
        return any(called(text, [replace(heading, unit=None)]) for text in wanted)

    return ColumnRole(f"measurement {key}", (is_exact, is_alike), numeric=False)


def length_role(measure: Dimension | None) -> ColumnRole:
    """The column of the lengths at which samples were inspected."""
    own, other = measuring(measure or "cycles", unless="planned"), measuring("cycles", "time", unless="planned")
    return ColumnRole("length", (own, headed("read_at", None), other))
