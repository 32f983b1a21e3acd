"""The lines of a filled-in test sheet → Records and Remarks, whatever its format. Formulas are never trusted."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Protocol

from bogey.core.kind import converted
from bogey.core.verdict import Entry, Reservation
from bogey.results.intake import free_text
from bogey.results.intake.dates import Calendar, hours_between
from bogey.results.intake.typed_values import (
    Marking,
    bad_entry,
    is_missing,
    read_check,
    read_length,
    read_name,
    read_value,
)
from bogey.results.records import Attestation, Inspection, Paperwork, Record, Remark, Returned
from bogey.sheet.stamp import LAB_FIELDS, Stamp, TestStamp
from bogey.tables import Cell, ParsedFile, Status, is_phrase, is_rig_fault, parse_cell_number, split_status
from bogey.wording import _, some_of
from bogey_schema.diagnostics import Diagnostic, InvalidInput, refusal

Line = Mapping[str, Cell]
"""The cells of one line of a table, by their roles."""

_JUDGED = ("reached", "status", "hold", "check", "measure:", "track:")
_NAMES = ("sample", "serial", "station", "lot")
_DATES = ("start", "end", "date")


class FilledSheet(Protocol):
    """Finds the cells of one format. Each method may raise `InvalidInput` where the sheet was damaged."""

    file: ParsedFile
    stamp: Stamp
    decimal: Marking

    def edits(self) -> Iterable[Diagnostic]:
        """An error for each requirement cell that no longer holds what it was issued with."""

    def samples(self, key: str) -> Sequence[Line]:
        """Roles: sample, serial, station, start, end, reached, status, failure_mode; any lot, hold, `track:…`."""

    def inspections(self, key: str) -> Sequence[Line]:
        """Roles: sample, inspection, at, date, check, remarks, and `measure:POINT`."""

    def incidents(self) -> Sequence[Line]:
        """Roles: date, test, sample, at, event, cause, action."""

    def is_a_failure(self, event: str) -> bool:
        """Whether this is the incident log's word for a failure."""

    def equipment(self) -> Sequence[Line]:
        """Roles: name, date, and any others, in the order in which they are printed."""

    def signatures(self) -> Sequence[Line]:
        """The lab's own. Roles: name, date, signature, and any others."""

    def field(self, name: str) -> Cell:
        """One of `LAB_FIELDS`."""

    def live_failures(self, key: str) -> Iterable[Cell]:
        """The cells in which the sheet shows a failure in this run, by a formula or typed over one."""

    def strays(self) -> Iterable[Remark]:
        """All that the lab put outside its own cells: margins, comments, columns, sheets and pictures."""


def read_filled(sheet: FilledSheet) -> Returned:
    """Every run that the sheet holds. A bad cell is an error of its own run alone."""
    if edits := list(sheet.edits()):
        raise InvalidInput(*edits)
    readers = {key: _RunReader(sheet, key) for key in sheet.stamp.tests}
    incidents = [line for line in sheet.incidents() if any(cell.text for cell in line.values())]
    equipment, signatures = sheet.equipment(), sheet.signatures()
    general_dates = _date_cells([*incidents, *equipment, *signatures])
    calendar = Calendar([*general_dates, *(cell for reader in readers.values() for cell in reader.dates)])
    records, remarks = {}, []
    for key, reader in readers.items():
        steps = reader.issued.run.before if reader.issued.run else ()
        records[key] = reader.record(calendar, readers.get(steps[0]) if steps else None)
        remarks += reader.remarks
    for line in incidents:
        remarks += _logged(sheet, line)
    lot, laboratory = sheet.field("lot"), sheet.field("laboratory")
    if free_text.is_more_than_a_name(lot.text):
        remarks += free_text.remark(lot.text, "margin", lot.place)
    signed = _attestations(signatures, calendar)
    return Returned(
        records,
        remarks=(*remarks, *sheet.strays()),
        reservations=tuple(calendar.unread(general_dates)),
        paperwork=Paperwork(read_name(laboratory), laboratory.place, _attestations(equipment, calendar), signed),
        laboratory=tuple((label, sheet.field(name).text or None) for name, label in LAB_FIELDS.items()),
        incidents=tuple(tuple(_printed(role, cell) for role, cell in line.items()) for line in incidents),
        report_number=sheet.field("report").text,
    )


def _date_cells(lines: Iterable[Line]) -> list[Cell]:
    return [cell for line in lines for role, cell in line.items() if role in _DATES]


def _printed(role: str, cell: Cell) -> float | str | None:
    if role == "at" and type(cell.value) is float:
        return cell.value
    return (cell.text.removesuffix(" 00:00:00") if role == "date" else cell.text) or None


def _attestations(lines: Iterable[Line], calendar: Calendar) -> tuple[Attestation, ...]:
    found = []
    for line in lines:
        name = read_name(line["name"]) or read_name(line.get("signature", line["name"]))
        texts = tuple(str(_printed(role, cell) or "") for role, cell in line.items())
        if name or line["date"].text:
            found.append(Attestation(name, calendar.day(line["date"]), line["date"].place, texts))
    return tuple(found)


def _logged(sheet: FilledSheet, line: Line) -> list[Remark]:
    """A line of the incident log is one text. That of a failure also says whose it was, and when."""
    is_a_failure = sheet.is_a_failure(line["event"].text)
    roles = ["event", "cause", "action"]
    is_bare = not any(line[role].text for role in roles)
    for role in ("test", "sample", "at"):
        if is_bare or (is_a_failure and role != "test") or free_text.is_more_than_a_name(line[role].text):
            roles.append(role)
    runs = []
    for key, issued in sheet.stamp.tests.items():
        if line["test"].text.casefold() in map(str.casefold, (key, *(issued.run.names if issued.run else ()))):
            runs.append(key)
    if runs and "test" in roles:
        roles.remove("test")
    words = "; ".join(line[role].text for role in roles if not free_text.says_nothing(line[role].text))
    return free_text.remark(words, "logged failure" if is_a_failure else "log", line["event"].place, tuple(runs))


class _RunReader:
    """Lengths stay in the unit in which they were entered."""

    def __init__(self, sheet: FilledSheet, key: str) -> None:
        self.sheet, self.key = sheet, key
        self.issued: TestStamp = sheet.stamp.tests[key]
        self.unit, self.decimal = self.issued.entry_unit, sheet.decimal
        self.planned = [converted(at, self.issued.unit, self.unit) for at in self.issued.planned_inspections]
        self.words = {word.casefold(): meaning for meaning, word in sheet.stamp.words.items()}
        self.errors: list[Diagnostic] = []
        self.remarks: list[Remark] = []
        self.reservations: list[Reservation] = []
        self.tracked: dict[str, dict[str, float | None]] = {}
        self.samples: Sequence[Line] = ()
        self.inspections: Sequence[Line] = ()
        with self._noting_errors():
            self.samples, self.inspections = sheet.samples(key), sheet.inspections(key)
        self.dates = _date_cells([*self.samples, *self.inspections])

    def record(self, calendar: Calendar, first_step: "_RunReader | None") -> Record:
        inspections = tuple(self._inspections(calendar))
        furthest: dict[str, float] = {}
        for inspection in inspections:
            furthest[inspection.sample] = max(inspection.at, furthest.get(inspection.sample, 0))
        entries = self._entries(furthest, calendar, first_step)
        listed = {line["sample"].text for line in self.samples}
        for inspection in inspections:
            if inspection.sample not in listed:
                message, hint = f"this test has no sample {inspection.sample}", "use its number"
                self.errors.append(Diagnostic("bad-entry", message, inspection.place, hint))
                listed.add(inspection.sample)
        if first_step is None and not (self.issued.run and self.issued.run.is_partial):
            self.reservations += self._missing_samples(entries)
        live = [Remark(cell.text, "margin", cell.place) for cell in self.sheet.live_failures(self.key)]
        return Record(
            unit=self.unit,
            units=self.issued.units,
            entries=tuple(entries.values()),
            inspections=inspections,
            tracked=self.tracked,
            asks_for_dates=True,
            live_failures=tuple(live),
            reservations=(*self.reservations, *calendar.unread(self.dates)),
            errors=tuple(dict.fromkeys(self.errors)),
        )

    @contextmanager
    def _noting_errors(self) -> Iterator[None]:
        try:
            yield
        except InvalidInput as fault:
            self.errors += fault.diagnostics

    def _missing_samples(self, entries: Mapping[str, Entry]) -> Iterator[Reservation]:
        """A spare may stand in only for a sample whose fate is known."""
        planned = self.issued.planned_samples
        spares = [entries[name] for name in entries if name.isdecimal() and planned < int(name) <= 2 * planned + 2]
        missing = [str(number) for number in range(1, planned + 1) if str(number) not in entries]
        if spares and missing:
            names = some_of(missing)
            text = _("A spare was run, and the sheet does not say what became of sample {names}.", names=names)
            yield Reservation("uncounted-failure", text, spares[0].place, entered="no entry: " + ", ".join(missing))

    def _entries(
        self, furthest: Mapping[str, float], calendar: Calendar, first_step: "_RunReader | None"
    ) -> dict[str, Entry]:
        """The samples that have any entry. In a sequence, a part's serial number and lot are the first step's."""
        entries: dict[str, Entry] = {}
        firsts = {line["sample"].text: line for line in first_step.samples} if first_step else {}
        for line in self.samples:
            sample = line["sample"].text or f"row {line['sample'].place.line}"
            first = firsts.get(sample, line)
            self._compare_serials(line["serial"], first["serial"], sample)
            self._remark(line["failure_mode"], sample)
            with self._noting_errors():
                _refuse_struck(line)
                entry = self._entry(sample, line, furthest.get(sample))
                self._remark_names(line, sample, is_entered=entry is not None)
                if entry and sample in entries:
                    message = f"sample {sample} is also on row {entries[sample].place.line}"
                    raise refusal("bad-entry", message, line["sample"].place, "give each its own number")
                if entry:
                    lot = first.get("lot", line.get("lot"))
                    entries[sample] = replace(
                        entry,
                        serial=read_name(first["serial"]),
                        lot=read_name(lot) if lot else "",
                        station=read_name(line["station"]),
                        started=calendar.day(line["start"]),
                        ended=calendar.day(line["end"]),
                        hours_taken=hours_between(line["start"], line["end"]),
                    )
        return entries

    def _compare_serials(self, own: Cell, first: Cell, sample: str) -> None:
        if not own.look.formula and read_name(own).casefold() not in ("", first.text.casefold()):
            self.reservations.append(other_serial(sample, own, first.text))

    def _entry(self, sample: str, line: Line, inspected_to: float | None) -> Entry | None:
        status, reached = line["status"], line["reached"]
        place = reached.place if self.unit else status.place
        entry = Entry(sample, inspected_to or 0.0, False, status.text, place, failure_mode=line["failure_mode"].text)
        if (is_missing(status) or is_phrase("unused", status.text)) and is_missing(reached):
            if inspected_to is None:
                return None
            return replace(entry, lacks=_("no status")) if self.unit else entry
        entry = self._with_status(entry, status)
        if not self.unit:
            return entry
        tracks = {role: cell for role, cell in line.items() if role.startswith("track:")}
        self.tracked[sample] = {role: None if is_missing(cell) else self._length(cell) for role, cell in tracks.items()}
        if self.issued.run and self.issued.run.hold and not is_missing(line["hold"]):
            due, unit = self.issued.run.hold
            held = read_length(line["hold"], unit, due, self.decimal)
            entry = replace(entry, seconds_held=converted(held, unit, "s"))
        return replace(entry, reached=self._length(reached))

    def _with_status(self, entry: Entry, status: Cell) -> Entry:
        if meaning := self.words.get(status.text.casefold()):
            failed = meaning in ("failed", "not_ok")
            entry = replace(entry, event_came=meaning == "event")
            return replace(entry, failed=failed, spoilt=meaning == "rig_fault", is_running=meaning == "running")
        known, has_further_words = split_status(status.text)
        if known is None:
            problem = f"the status {status.text[:40]!r} is not known" if status.text else "the status is missing"
            raise refusal("bad-entry", problem, status.place, "pick one from the drop-down list")
        # A failure that arose at some time before the length reached may lie within the test.
        if has_further_words or known in (Status.FAILED_BEFORE, Status.FAILED_BETWEEN):
            self._remark(status, entry.sample)
        failed, is_running = known is not Status.SUSPENDED, is_phrase("running", status.text)
        return replace(entry, failed=failed, spoilt=is_rig_fault(status.text), is_running=is_running)

    def _inspections(self, calendar: Calendar) -> Iterator[Inspection]:
        for line in self.inspections:
            sample = line["sample"].text
            readings = {key: line[f"measure:{key}"] for key in self.issued.units}
            is_entered = not all(map(is_missing, (line["check"], *readings.values())))
            self._remark(line["remarks"], sample)
            self._remark_names(line, sample, is_entered=is_entered)
            if not is_entered:
                continue
            values, is_sound = {}, None
            for key, cell in readings.items():
                with self._noting_errors():
                    if value := read_value(cell, self.issued.units[key], self.decimal):
                        values[key] = value
            with self._noting_errors():
                _refuse_struck(line)
                is_sound = read_check(line["check"])
            with self._noting_errors():
                if not sample:
                    hint = "say which sample was inspected"
                    raise refusal("bad-entry", "the sample's number is missing", line["sample"].place, hint)
                day = calendar.day(line["date"])
                yield Inspection(sample, self._moment(line), is_sound, values, line["sample"].place, day)

    def _moment(self, line: Line) -> float:
        if not self.unit:
            return 0.0
        at, number = self._length(line["at"]), parse_cell_number(line["inspection"].value)
        if number is None or number not in range(1, len(self.planned) + 1):
            return at
        planned = self.planned[int(number) - 1]
        if not math.isclose(at, planned, rel_tol=1e-6):
            message = f"inspection {number:g} is at {planned:,.12g}, but this cell was changed to {line['at'].text}"
            hint = "restore it; an inspection at another point goes on one of the extra rows"
            raise refusal("edited-sheet", message, line["at"].place, hint)
        return planned

    def _length(self, cell: Cell) -> float:
        return read_length(cell, self.unit, self.planned[-1], self.decimal)

    def _remark(self, cell: Cell, sample: str) -> None:
        self.remarks += free_text.remark(cell.text, "sample", cell.place, (self.key,), sample)

    def _remark_names(self, line: Line, sample: str, *, is_entered: bool) -> None:
        """On a line without results, words in the first column name no sample: they are a footnote."""
        first = line["sample"]
        if not (is_entered or first.text.isdecimal()):
            self.remarks += free_text.remark(first.text, "margin", first.place, (self.key,))
        for role, cell in line.items():
            is_a_name = role in _NAMES and (is_entered or role != "sample")
            is_unread = (
                role.startswith(("at", "hold", "track:")) and not is_entered and parse_cell_number(cell.value) is None
            )
            if (is_a_name and free_text.is_more_than_a_name(cell.text)) or is_unread:
                self._remark(cell, sample)


def other_serial(sample: str, own: Cell, first: str) -> Reservation:
    """For a part whose serial number is not the `first` that it was given."""
    values = {"sample": sample, "own": own.text, "first": first or "–"}
    text = _("Sample {sample} is {own} here, but was {first} in the first step.", **values)
    return Reservation("other-part", text, own.place)


def _refuse_struck(line: Line) -> None:
    for role, cell in line.items():
        if cell.look.is_struck and cell.text and role.startswith(_JUDGED):
            raise bad_entry(cell, "is struck out", "ask the lab whether it stands; then clear the cell, or the line")
