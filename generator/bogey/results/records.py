"""What a lab entered, before any of it is judged. Every intake gives these, and the rule takes nothing else."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from bogey.core.entry_rules import SLACK
from bogey.core.kind import converted
from bogey.core.verdict import Entry, Reservation
from bogey.tables import Cell, ColumnUse
from bogey.wording import Amount, Text, _
from bogey_schema.diagnostics import Diagnostic, Place

RemarkSite = Literal["logged failure", "sample", "log", "margin", "column", "sheet", "picture"]
Rows = tuple[tuple[Text, ...], ...]
"""A table that the report prints as the lab entered it."""


@dataclass(frozen=True)
class Value:
    """A reading, which lies from `low` to `high`. For a bound such as `<0.1`, one of them is infinite."""

    low: float
    high: float
    place: Place | None = field(default=None, compare=False)

    @property
    def is_exact(self) -> bool:
        """Whether it is a number, and not a bound."""
        return self.low == self.high

    @property
    def number(self) -> float:
        """The number that was written."""
        return min(self.low, self.high, key=abs)

    def is_inside(self, least: float, most: float) -> bool:
        """Whether it is sure to meet both limits. A reading on a limit does."""
        return least - abs(least) * SLACK <= self.low and self.high <= most + abs(most) * SLACK

    def is_outside(self, least: float, most: float) -> bool:
        """Whether it is sure to miss one of them. A bound such as `<0.1` may be neither inside nor outside."""
        return self.high < least - abs(least) * SLACK or self.low > most + abs(most) * SLACK

    def converted(self, given: str, unit: str) -> "Value":
        """The same in another unit of its kind."""
        return Value(converted(self.low, given, unit), converted(self.high, given, unit), self.place)

    def shown(self, unit: str) -> Text:
        """As it was written."""
        amount = Amount.exact(self.number, unit)
        if self.is_exact:
            return amount
        return _("below {value}", value=amount) if self.low == -math.inf else _("above {value}", value=amount)


@dataclass(frozen=True)
class Inspection:
    """One look at one sample. `is_sound` answers the failure criteria. `values` is keyed by measuring point.

    The rule adds its `faults`, and what is `missing` that has a limit. With neither, it is clean.
    """

    sample: str
    at: float
    is_sound: bool | None
    values: Mapping[str, Value]
    place: Place
    day: date | None = None
    faults: tuple[Text, ...] = ()
    missing: tuple[Text, ...] = ()


@dataclass(frozen=True)
class Remark:
    """Free text, an added sheet or a picture: what only a person can weigh. No code interprets its `words`.

    `name` is that of its sample, column or sheet. Without `runs`, it may be about any.
    """

    words: str
    site: RemarkSite
    place: Place
    runs: tuple[str, ...] = ()
    name: str = ""


@dataclass(frozen=True)
class Record:
    """One run. Lengths are in `unit`, and each point's readings in its own of `units`.

    `inspections` is None for a plain table with no measurements beside it. `tracked` holds, for each sample, how far
    it got in each phase and axis that was asked for: None where nothing was entered. `actuals` has a row for each
    level with a tolerance. `live_failures` are the cells in which the sheet itself shows a failure. `out_of_date` is
    for calibrations and signatures from before its end. With `errors`, the run cannot be judged, though others can.
    """

    unit: str = ""
    units: Mapping[str, str] = field(default_factory=dict)
    entries: tuple[Entry, ...] = ()
    inspections: tuple[Inspection, ...] | None = ()
    tracked: Mapping[str, Mapping[str, float | None]] = field(default_factory=dict)
    actuals: Rows = ()
    asks_for_dates: bool = False
    live_failures: tuple[Cell, ...] = ()
    reservations: tuple[Reservation, ...] = ()
    out_of_date: tuple[Reservation, ...] = ()
    errors: tuple[Diagnostic, ...] = ()

    @property
    def serials(self) -> frozenset[str]:
        """Those of the parts, in one spelling."""
        return frozenset(entry.part for entry in self.entries if entry.part)

    @property
    def last_day(self) -> date | None:
        """The latest of the run's own dates."""
        days = [inspection.day for inspection in self.inspections or ()]
        for entry in self.entries:
            days += [entry.started, entry.ended]
        return max(filter(None, days), default=None)


@dataclass(frozen=True)
class Returned:
    """Each run's record by its key, and what the lab wrote beside them.

    `reservations` concern every run. Only a plain table has `columns`, and only a test sheet what follows them.
    Its `last_day` is the latest on which a run was recorded, or it was signed. `signatures` are the lab's own, and not
    the customer's. The part's revision is None where the sheet does not ask for it.
    """

    records: Mapping[str, Record]
    remarks: tuple[Remark, ...] = ()
    reservations: tuple[Reservation, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()
    columns: Mapping[str, ColumnUse] = field(default_factory=dict)
    last_day: date | None = None
    laboratory_name: str = ""
    report_number: str = ""
    part_revision: str | None = None
    laboratory: Rows = ()
    incidents: Rows = ()
    files: Rows = ()
    equipment: Rows = ()
    signatures: Rows = ()

    @property
    def serials(self) -> frozenset[str]:
        """Those of the parts in all runs."""
        return frozenset().union(*(record.serials for record in self.records.values()))
