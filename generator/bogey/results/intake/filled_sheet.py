"""The cells of a filled-in test sheet, by what they ask. Each format has its own way to find them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from bogey.core.verdict import Reservation
from bogey.results.intake.dates import Calendar
from bogey.results.intake.typed_values import Marking
from bogey.results.records import Remark
from bogey.sheet.stamp import HeldLevel, Stamp
from bogey.tables import Cell
from bogey.wording import _
from bogey_schema.diagnostics import Diagnostic


class Line(dict[str, Cell]):
    """The cells of one line of a table, by their roles. For a role that the table lacks, it gives an empty cell."""

    def __missing__(self, role: str) -> Cell:
        return Cell("", next(iter(self.values())).place)


@dataclass(frozen=True)
class FilledRun:
    """`samples` have the roles sample, serial, lot, station, start, end, reached, status, failure_mode, hold and
    `track:…`. `inspections` have sample, inspection, at, date, check, remarks and `measure:POINT`.

    `live_failures` show a failure, by a formula or typed over one. `held` lines have a lowest and a highest value.
    """

    samples: Sequence[Line] = ()
    inspections: Sequence[Line] = ()
    live_failures: Sequence[Cell] = ()
    held: Sequence[tuple[HeldLevel, Line]] = ()
    reservations: Sequence[Reservation] = ()
    errors: Sequence[Diagnostic] = ()


@dataclass(frozen=True)
class FilledSheet:
    """`fields` are the single entries. The lines of each table have their roles in the order in which they are printed.

    `strays` are all that the lab put outside its own cells: margins, comments, columns, sheets and pictures.
    """

    stamp: Stamp
    decimal: Marking
    runs: Mapping[str, FilledRun]
    fields: Mapping[str, Cell]
    strays: Sequence[Remark]
    incidents: Sequence[Line]
    equipment: Sequence[Line]
    signatures: Sequence[Line]
    photographs: Sequence[Line] = ()

    @cached_property
    def calendar(self) -> Calendar:
        """That of all its dates."""
        lines = [*self.incidents, *self.equipment, *self.signatures]
        for run in self.runs.values():
            lines += [*run.samples, *run.inspections]
        return Calendar(date_cells(lines))


def date_cells(lines: Iterable[Line]) -> list[Cell]:
    """Those that ask for a date."""
    return [cell for line in lines for role, cell in line.items() if role in ("start", "end", "date")]


def other_serial(sample: str, own: Cell, first: str) -> Reservation:
    """For a part whose serial number is not the `first` that it was given."""
    values = {"sample": sample, "own": own.text, "first": first or "–"}
    text = _("Sample {sample} is {own} here, but was {first} in the first step.", **values)
    return Reservation("other-part", text, own.place)
