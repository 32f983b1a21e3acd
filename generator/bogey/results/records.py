"""What a lab entered, before any of it is judged. Every intake gives these, and the rule takes nothing else."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from bogey.core.kind import converted
from bogey.core.verdict import Entry, Reservation
from bogey.tables import ColumnUse
from bogey.wording import Text
from bogey_schema.diagnostics import Diagnostic, Place

RemarkSite = Literal["logged failure", "sample", "log", "margin", "column", "sheet", "picture"]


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

    def converted(self, given: str, unit: str) -> "Value":
        """The same in another unit of its kind."""
        return Value(converted(self.low, given, unit), converted(self.high, given, unit), self.place)


@dataclass(frozen=True)
class Inspection:
    """One look at one sample. `is_sound` answers the failure criteria. `values` is keyed by measuring point."""

    sample: str
    at: float
    is_sound: bool | None
    values: Mapping[str, Value]
    place: Place
    day: date | None = None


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
class Actual:
    """What a condition or a stress was to be held at, and its lowest and highest value as the lab entered them."""

    label: str
    required: str
    lowest: str
    highest: str
    unit: str


@dataclass(frozen=True)
class Record:
    """One run. Lengths are in `unit`, and each point's readings in its own of `units`.

    `inspections` is None for a plain table with no measurements beside it. `tracked` holds, for each sample, how far
    it got in each phase and axis that was asked for: None where nothing was entered. `live_failures` are the cells in
    which the sheet itself shows a failure. With `errors`, the run cannot be judged, though others can.
    """

    unit: str = ""
    units: Mapping[str, str] = field(default_factory=dict)
    entries: tuple[Entry, ...] = ()
    inspections: tuple[Inspection, ...] | None = ()
    tracked: Mapping[str, Mapping[str, float | None]] = field(default_factory=dict)
    actuals: tuple[Actual, ...] = ()
    asks_for_dates: bool = False
    live_failures: tuple[Remark, ...] = ()
    reservations: tuple[Reservation, ...] = ()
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
class Attestation:
    """A signature with its date, or a piece of equipment with the end of its calibration. `texts` is its whole row."""

    name: str
    day: date | None
    place: Place
    texts: tuple[str, ...]


@dataclass(frozen=True)
class Paperwork:
    """What a test sheet asks about the lab. `signatures` are the lab's own, and not the customer's."""

    laboratory: str
    place: Place
    equipment: tuple[Attestation, ...] = ()
    signatures: tuple[Attestation, ...] = ()


@dataclass(frozen=True)
class Returned:
    """Each run's record by its key, and what the lab wrote beside them.

    `reservations` concern every run. A plain table has `columns`, and no `paperwork`. The part's revision is as the lab
    entered it, and None where the sheet does not ask. Each of the `files` has a test, a sample, a name and a remark.
    """

    records: Mapping[str, Record]
    remarks: tuple[Remark, ...] = ()
    reservations: tuple[Reservation, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()
    paperwork: Paperwork | None = None
    laboratory: tuple[tuple[Text, Text], ...] = ()
    incidents: tuple[tuple[Text, ...], ...] = ()
    files: tuple[tuple[Text, ...], ...] = ()
    report_number: str = ""
    part_revision: str | None = None
    columns: Mapping[str, ColumnUse] = field(default_factory=dict)

    @property
    def serials(self) -> frozenset[str]:
        """Those of the parts in all runs."""
        return frozenset().union(*(record.serials for record in self.records.values()))

    @property
    def last_day(self) -> date | None:
        """The sheet's own date: the latest on which a run was recorded, or the sheet was signed."""
        days = [record.last_day for record in self.records.values()]
        if self.paperwork:
            days += [signature.day for signature in self.paperwork.signatures]
        return max(filter(None, days), default=None)
