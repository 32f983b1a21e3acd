"""A header and rows of data, in which columns are found by their role."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TypeVar

from bogey.column_use import ColumnUse
from bogey.tables.cells.headings import Heading, called
from bogey.tables.cells.status import split_status
from bogey.tables.cells.values import UNCALCULATED, CellValue, is_number, text_of
from bogey.tables.files.sheet import Cell, Row, Sheet
from bogey.tables.findings import Findings
from bogey.tables.layout.header import Header
from bogey.tables.layout.roles import ColumnRole
from bogey.tables.options import Mark, ReadOptions
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, suggestion

_Data = TypeVar("_Data", bound="TableData")


@dataclass(frozen=True, kw_only=True)
class TableData:
    """What every reader gives beside its numbers."""

    warnings: tuple[Diagnostic, ...] = ()
    columns: ColumnUse = field(default_factory=ColumnUse)


@dataclass(frozen=True)
class Table:
    """A table being read. `taken` holds the columns that have a role, and `marks` each column's decimal mark."""

    sheet: Sheet
    header: Header
    rows: list[Row]
    options: ReadOptions
    findings: Findings
    taken: dict[str, Heading] = field(default_factory=dict)
    marks: dict[int, Mark] = field(default_factory=dict)
    ignored: list[Heading] = field(default_factory=list)

    def place(self, row: Row, heading: Heading) -> Place:
        """Where a cell is, for a message."""
        return self.sheet.place(row.line, heading.index)

    def cell(self, row: Row, heading: Heading) -> Cell:
        """All that is known of one cell."""
        return self.sheet.cell(row.line, heading.index + 1)

    def heading_place(self, heading: Heading | None = None) -> Place:
        """Where a heading is, or else the header row."""
        return self.sheet.place(self.header.line, heading.index if heading and self.header.line else -1)

    def values(self, heading: Heading) -> list[CellValue]:
        """What each row holds in a column."""
        return [row.at(heading.index) for row in self.rows]

    def texts(self, heading: Heading) -> list[str]:
        """The same, as text."""
        return list(map(text_of, self.values(heading)))

    def free(self) -> list[Heading]:
        """The columns that have no role yet, and that the user has not set aside."""
        settled = {heading.index for heading in (*self.taken.values(), *self.ignored)}
        return [heading for heading in self.header.headings if heading.index not in settled]

    def quantities(self) -> list[Heading]:
        """The free columns whose numbers measure something."""
        return [heading for heading in self.free() if self.holds_numbers(heading) and not heading.identifies]

    def finish(self, data: _Data) -> _Data:
        """Raise any errors. Else add the warnings, and the account of each column that has a heading or a value."""
        roles = sorted(self.taken.items(), key=lambda pair: pair[1].index)
        left = sorted((*self.free(), *self.ignored), key=lambda heading: heading.index)
        unused = [heading for heading in left if heading.text or any(row.at(heading.index) != "" for row in self.rows)]
        columns = ColumnUse(
            roles=tuple((role, heading.title) for role, heading in roles),
            unused=tuple(heading.title for heading in unused),
            file=self.sheet.file.rpartition("/")[2].rpartition(":")[2],
        )
        return replace(data, warnings=self.findings.check(), columns=columns)

    def doubt(self, code: str, message: str, heading: Heading, hint: str) -> None:
        """Stop at a column that may well be harmless. In a spec it is a warning, so that a released one still opens."""
        report = self.findings.warn if self.options.in_spec else self.findings.error
        report(code, message, self.heading_place(heading), hint)

    def holds_statuses(self, heading: Heading, *, sparse: bool = False) -> bool:
        """Whether most of the column's first cells, or with `sparse` its filled ones, are such as "failed" or "OK"."""
        texts = (text_of(row.at(heading.index)) for row in self.rows)
        said = [split_status(text)[0] for text in islice((t for t in texts if t.strip("-–") or not sparse), 200)]
        return 2 * said.count(None) < len(said)

    def holds_numbers(self, heading: Heading) -> bool:
        """Whether at least half of the column's first filled cells are numbers."""
        cells = [cell for row in self.rows[:1000] if (cell := row.at(heading.index)) != ""]
        return bool(cells) and 2 * sum(cell == UNCALCULATED or is_number(cell) for cell in cells) >= len(cells)

    def choose(self, role: str, wanted: str) -> Heading:
        """Give the role to the column that the user named."""
        heading = self.named(wanted)
        other = next((name for name, taken in self.taken.items() if taken == heading and name != role), None)
        if other or heading in self.ignored:
            message = f"{heading.label} cannot be both the {other or 'ignored'} and the {role} column"
            raise self.findings.refusal("ambiguous-column", message, self.heading_place(heading))
        self.taken[role] = heading
        return heading

    def named(self, wanted: str) -> Heading:
        """The one column that goes by this name or number."""
        found = called(wanted, self.header.headings)
        if len(found) > 1:
            numbers = " and ".join(str(heading.index + 1) for heading in found)
            message, hint = f'columns {numbers} are both named "{wanted}"', "rename one, or give the column's number"
            raise self.findings.refusal("ambiguous-column", message, self.heading_place(found[1]), hint)
        if not found:
            hint = suggestion(wanted, [heading.text for heading in self.header.headings[:30] if heading.text])
            raise self.findings.refusal("missing-column", f'no column is named "{wanted}"', self.heading_place(), hint)
        return found[0]

    def candidates(self, role: ColumnRole) -> list[Heading]:
        """The columns that fit a role best."""
        if role.name in self.taken:
            return [self.taken[role.name]]
        found = next(filter(None, (list(filter(test, self.free())) for test in role.tests)), [])
        if len(found) > 1 and role.numeric:
            return list(filter(self.holds_numbers, found)) or found
        return found

    def find(self, role: ColumnRole) -> Heading | None:
        """The column that plays the role, if there is one. More than one is an error."""
        return self.take(role.name, self.candidates(role))

    def need(self, role: ColumnRole, example: str) -> Heading:
        """As `find`, where none is an error too. `example` is a heading that would do."""
        if heading := self.find(role):
            return heading
        raise self.missing(role.name, example)

    def take(self, role: str, found: Sequence[Heading]) -> Heading | None:
        """Give a role its column. Several candidates are an error."""
        if len(found) > 1:
            message = f"the {role} column could be " + " or ".join(heading.label for heading in found[:10])
            hint = self.options.column_remedy(role)
            if len({heading.text for heading in found}) < len(found):
                hint = "give its number: " + self.options.column_remedy(role, str(found[0].index + 1))
            raise self.findings.refusal("ambiguous-column", message, self.heading_place(found[1]), hint)
        if found:
            self.taken[role] = found[0]
        return self.taken.get(role)

    def missing(self, role: str, example: str) -> InvalidInput:
        """The error for a role that no column has."""
        names = ", ".join(heading.label for heading in self.header.headings[:30] if heading.text)
        message = f"there is no {role} column among {names}" if names else "the table has no header row"
        hint = f"head a column {example}, or {self.options.column_remedy(role)}"
        return self.findings.refusal("missing-column", message, self.heading_place(), hint)
