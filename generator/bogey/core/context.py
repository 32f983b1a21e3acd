"""What a planner needs around it: files, places to point at, and somewhere to put warnings."""

from collections.abc import Iterator, Set
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from bogey.column_use import ColumnUse
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal, warning
from bogey_schema.loader import Source
from bogey_schema.project import Project, digest

KeyPath = tuple[str, ...]


@dataclass(frozen=True)
class TableContent:
    """What was read from a table, whatever the file's name, encoding or layout. `columns` says how it was read."""

    rows: int
    digest: str
    columns: ColumnUse


@dataclass(frozen=True)
class Context:
    """`path` leads from the top of the spec to the test or analysis being planned."""

    project: Project
    source: Source
    path: tuple[str | int, ...] = ()
    waivable: Set[str] = frozenset()
    diagnostics: list[Diagnostic] = field(default_factory=list)
    waived: set[str] = field(default_factory=set)
    tables: dict[KeyPath, TableContent] = field(default_factory=dict)

    def inside(self, *keys: str | int) -> "Context":
        """The context of a key below this one."""
        return replace(self, path=(*self.path, *keys))

    def place(self, *keys: str | int) -> Place:
        """Where a key below this one stands in the spec."""
        return self.source.place(*self.path, *keys)

    def error(self, code: str, message: str, hint: str, *keys: str | int) -> InvalidInput:
        """An error to raise, at a key below this one."""
        return refusal(code, message, self.place(*keys), hint)

    def fault(self, code: str, message: str, hint: str, *keys: str | int) -> None:
        """Note an error at a key below this one, and go on."""
        self.diagnostics.append(Diagnostic(code, message, self.place(*keys), hint))

    def warn(self, code: str, message: str, hint: str, *keys: str | int) -> None:
        """Give a warning at a key below this one."""
        self.report(warning(code, message, self.place(*keys), hint))

    def report(self, *warnings: Diagnostic) -> None:
        """Pass on the warnings that the test does not waive."""
        for found in warnings:
            if found.code in self.waivable:
                self.waived.add(found.code)
            else:
                self.diagnostics.append(found)

    def note_table(self, key: KeyPath, use: ColumnUse, *columns: tuple[float | str, ...]) -> None:
        """Remember what the table under `key` held, so that a diff can tell a change from a re-save."""
        rows = sorted(
            " ".join(cell if isinstance(cell, str) else f"{cell:.10g}" for cell in row)
            for row in zip(*columns, strict=True)
        )
        self.tables[(*map(str, self.path), *key)] = TableContent(len(rows), digest("\n".join(rows).encode())[:12], use)


class Faults:
    """Gathers the errors of pieces of work that stand alone, so that one run reports them all."""

    def __init__(self) -> None:
        self.found: list[InvalidInput] = []

    @contextmanager
    def apart(self) -> Iterator[None]:
        """An error inside is kept for `check`, and the work after it goes on."""
        try:
            yield
        except InvalidInput as fault:
            self.found.append(fault)

    def check(self) -> None:
        """Raise all that was kept."""
        if self.found:
            raise InvalidInput(*(diagnostic for fault in self.found for diagnostic in fault.diagnostics))
