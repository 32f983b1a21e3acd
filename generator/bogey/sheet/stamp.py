"""What a test sheet carries on a hidden sheet, so that it can be judged when it returns.

Sheets live for years in labs: a later release must still read all of every format. Format 1 lacks `RunStamp` and the
`demands`. Formats 1 and 2 find their cells by `EntryGrid` and by name, and format 3 by its `form`.

There, places are as issued, and count from 1. Each page numbers its columns in a hidden first row, and its rows in a
hidden column, so that a cell is found again after rows or columns were added, or a tab was renamed.
"""

import hashlib
import json
import re
from typing import Any, Literal

from pydantic import BaseModel

from bogey.comparing.since import Told
from bogey.core.context import KeyPath
from bogey.core.inputs import Input, Term
from bogey.core.kind import TestPlan
from bogey.core.phases import Applied
from bogey.wording import _
from bogey_schema.model import Key
from bogey_schema.values import Reading
from bogey_schema.words import Prose

SHEET_NAME = "bogey"
FORMAT = 3
LAB_FIELDS = {
    "laboratory": _("Laboratory"),
    "address": _("Address"),
    "contact": _("Contact"),
    "report": _("Report number"),
    "lot": _("Sample lot"),
}
PART_FIELDS = {"part_number": _("Part number tested"), "part_revision": _("Part revision tested")}
MARKS = {"point": _("Point"), "comma": _("Comma")}
STATUSES = {
    "running": _("Running"),
    "survived": _("Survived"),
    "failed": _("Failed"),
    "suspended": _("Suspended"),
    "rig_fault": _("Rig fault"),
}
EVENT_CAME = _("Event came")  # One more status, in a test that an event may end.
CHECKS = {"ok": "OK", "not_ok": "NG"}
EVENTS = {
    "interruption": _("Interruption"),
    "rig_fault": _("Rig fault"),
    "failure": _("Failure"),
    "deviation": _("Deviation"),
}
_CHUNK = 30_000
PAGE_MARK = "bogey page "  # With the page's number, it heads the column of row numbers.
WORKING = "(working)"  # Heads each hidden column of formulas.
_LONGEST_KEPT = 60

# One row for each part: `samples`, `inspection`. Their row for all parts: `all samples`, `all inspection`.
TableKind = Literal[
    "samples",
    "all samples",
    "inspection",
    "all inspection",
    "extra",
    "held",
    "incidents",
    "photographs",
    "equipment",
    "signatures",
]


class TableMap(BaseModel):
    """`rows` rows from `first`, with each role's column. A long or wide table is cut into several.

    `run` is a run's key, and `inspection` counts from 1. `start` is the number of rows that come before these.
    """

    kind: TableKind
    page: int
    first: int
    rows: int
    columns: dict[str, int]
    run: str = ""
    inspection: int = 0
    start: int = 0


class PageMap(BaseModel):
    """What stands outside the tables, by address: the `imprint` of each printed cell, and the `live` ones."""

    title: str
    printed: dict[str, str]
    live: list[str] = []


class HeldLevel(BaseModel):
    """A row of a `held` table. See `core.held.Held`."""

    label: str
    required: str
    unit: str = ""
    band: tuple[float, float] | None = None


class FormMap(BaseModel):
    """`fields` has the page, row and column of each single entry, and of each run's verdict.

    `shown` has every word that a formula can give. `comma` and `logged_failure` are choices in the sheet's language.
    `held` is by run, and `logo_row` is on the first page.
    """

    pages: list[PageMap]
    tables: list[TableMap]
    fields: dict[str, tuple[int, int, int]]
    shown: list[str]
    shown_failures: tuple[str, ...]
    comma: str
    logged_failure: str
    held: dict[str, list[HeldLevel]] = {}
    logo_row: int = 0


class EntryGrid(BaseModel):
    """A table that the lab fills in. `anchor` names its first header cell; `headers` gives each role's heading."""

    anchor: str = ""
    headers: dict[str, str] = {}


class Demand(BaseModel):
    """One input that the lab acts on. A term is a number with its unit, a text by language, or a name."""

    path: tuple[str, ...]
    key: Key
    items: tuple[tuple[tuple[float, str] | dict[str, str] | str, ...], ...]

    @staticmethod
    def of(path: KeyPath, given: Input) -> "Demand":
        """What the stamp keeps of an input."""
        return Demand(path=path, key=given.key, items=tuple(tuple(map(_kept, item)) for item in given.items))

    def as_input(self) -> Input:
        """The input, as far as a comparison needs it."""
        return Input(self.key, (), items=tuple(tuple(map(_restored, item)) for item in self.items))


class RunStamp(BaseModel):
    """What format 2 adds. It holds nothing of the field or of costs, as a sheet goes to suppliers.

    `before` has the keys of the earlier steps of its sequence. `names` are those under which the incident log may
    speak of it. Format 3 adds the time for which a load is held, and whether the run is for only some of its parts.
    """

    applied: Applied
    inspections: tuple[float, ...]
    samples: int
    lots: int
    before: tuple[str, ...]
    names: tuple[str, ...]
    demands: tuple[Demand, ...]
    hold: tuple[float, str] | None = None
    is_partial: bool = False


class TestStamp(BaseModel):
    """One run. `plan` names each number that the lab was given. `units` has the unit of each measuring point.

    Lengths are in `unit` here, and on the sheet in `entered_in`, where that is given.
    """

    plan: dict[str, tuple[float, str]]
    unit: str
    units: dict[str, str]
    samples: EntryGrid = EntryGrid()
    inspections: EntryGrid = EntryGrid()
    run: RunStamp | None = None
    entered_in: str = ""

    @property
    def entry_unit(self) -> str:
        """That of the lengths on the sheet."""
        return self.entered_in or self.unit

    @property
    def planned_samples(self) -> int:
        """Without the spares."""
        return self.run.samples if self.run else round(self.plan.get("samples", (0, ""))[0])

    @property
    def planned_inspections(self) -> tuple[float, ...]:
        """In `unit`. The last is at the test's length. Format 1 has them only among the named numbers."""
        if self.run:
            return self.run.inspections
        earlier = [value for key, (value, _unit) in self.plan.items() if key.removeprefix("inspection ").isdigit()]
        length, _unit = self.plan.get("test length") or self.plan.get("required load") or (0.0, "")
        return (*earlier, length)


class Stamp(BaseModel):
    """`named` gives each named cell's first sheet and address; `fixed` the value of each requirement cell.

    The demands of a sheet for a supplier are only those of shared keys. From format 3 on, it names the `supplier`
    that it was issued to, if any, and the part that was to be tested.
    """

    format: int
    id: str
    revision: str | None
    fingerprint: str
    words: dict[str, str]
    tests: dict[str, TestStamp]
    incidents: EntryGrid = EntryGrid()
    named: dict[str, tuple[str, str]] = {}
    fixed: dict[str, float | str] = {}
    demands: tuple[Demand, ...] = ()
    audience: str = "internal"
    form: FormMap | None = None
    supplier: str = ""
    part_number: str = ""
    part_revision: str = ""

    def told(self, run: RunStamp) -> Told:
        """What the lab was told of one of the sheet's runs."""
        own = {demand.path: demand.as_input() for demand in run.demands}
        general = {demand.path: demand.as_input() for demand in self.demands}
        return Told(self.fingerprint, run.applied, run.samples, run.lots, run.before, own, general, bool(self.form))

    def write(self, workbook: Any) -> None:
        """Add the hidden sheet to a workbook of XlsxWriter's."""
        sheet = workbook.add_worksheet(SHEET_NAME)
        sheet.hide()
        sheet.protect()
        # ASCII without spaces, underscores or markup passes through every spreadsheet program unchanged.
        text = json.dumps(self.model_dump(exclude_defaults=True), separators=(",", ":"))
        text = text.replace(" ", "\\u0020").replace("_x", "\\u005fx").replace("<", "\\u003c")
        for row, start in enumerate(range(0, len(text), _CHUNK)):
            sheet.write_string(row, 0, text[start : start + _CHUNK])


def instructions(plan: TestPlan) -> dict[str, tuple[float, str]]:
    """Every number that the lab acts on, with its unit. A change to one makes a sheet stale."""
    numbers = {"samples": (float(plan.samples), ""), "allowed failures": (float(plan.allowed_failures), "")}
    numbers |= plan.settings()
    for name, measurement in plan.test.measurements.items():
        for key in ("min", "max"):
            if (limit := measurement.bound(key)) is not None:
                numbers[f"{name} {key}"] = (limit, measurement.recorded_in)
    return numbers


def imprint(value: object) -> str:
    """What is kept of a printed cell, to tell whether it was edited.

    Programs differ in how they store spacing and escapes such as `_x000D_`, so neither counts.

    >>> imprint("5 °C_x000D_  dry"), imprint(2.0)
    ('5 °C dry', '2')
    """
    if isinstance(value, int | float):
        return f"{value:.10g}"
    text = re.sub(r"x005F_", "", str(value), flags=re.IGNORECASE)
    text = re.sub(r"_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), text)
    text = " ".join(text.encode(errors="replace").decode().split())
    if len(text) <= _LONGEST_KEPT:
        return text
    return f"{text[:_LONGEST_KEPT]}… ({hashlib.sha256(text.encode()).hexdigest()[:8]})"


def _kept(term: Term) -> tuple[float, str] | dict[str, str] | str:
    if isinstance(term, Reading):
        return term.value, term.unit
    return term.texts if isinstance(term, Prose) else term


def _restored(term: tuple[float, str] | dict[str, str] | str) -> Term:
    if isinstance(term, tuple):
        return Reading(*term)
    return Prose(term) if isinstance(term, dict) else term
