"""One run's lines on a test sheet → its Record and Remarks, whatever the format. Formulas are never trusted."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace

from bogey.core.kind import converted
from bogey.core.verdict import Entry, Reservation
from bogey.results.intake import free_text
from bogey.results.intake.dates import hours_between
from bogey.results.intake.filled_sheet import FilledSheet, Line, date_cells, other_serial
from bogey.results.intake.typed_values import bad_entry, is_missing, read_check, read_length, read_name, read_value
from bogey.results.records import Inspection, Record, Remark
from bogey.sheet.stamp import HeldLevel
from bogey.tables import Cell, Status, is_phrase, is_rig_fault, parse_cell_number, split_status
from bogey.wording import Text, _, some_of
from bogey_schema.diagnostics import Diagnostic, InvalidInput, refusal

_JUDGED = ("reached", "status", "hold", "check", "measure:", "track:")
_NAMES = ("sample", "serial", "station", "lot")


class RunReader:
    """Lengths stay in the unit in which they were entered. A bad cell is an error of its own run alone."""

    def __init__(self, sheet: FilledSheet, key: str) -> None:
        self.sheet, self.key, self.calendar = sheet, key, sheet.calendar
        self.lines, self.issued = sheet.runs[key], sheet.stamp.tests[key]
        self.unit, self.decimal = self.issued.entry_unit, sheet.decimal
        self.planned = [converted(at, self.issued.unit, self.unit) for at in self.issued.planned_inspections]
        self.words = {word.casefold(): meaning for meaning, word in sheet.stamp.words.items()}
        self.errors = list(self.lines.errors)
        self.reservations = list(self.lines.reservations)
        self.remarks: list[Remark] = []
        self.tracked: dict[str, dict[str, float | None]] = {}

    def record(self) -> Record:
        """Read the run. Its free text is then among the `remarks`."""
        lines, told = self.lines, self.issued.run
        inspections = tuple(self._inspections())
        listed, furthest = {line["sample"].text for line in lines.samples}, dict[str, float]()
        for seen in inspections:
            if seen.sample not in listed and seen.sample not in furthest:
                message = f"this test has no sample {seen.sample}"
                self.errors.append(Diagnostic("bad-entry", message, seen.place, "use its number"))
            furthest[seen.sample] = max(seen.at, furthest.get(seen.sample, 0))
        entries = self._entries(furthest)
        if not (told and (told.before or told.is_partial)):
            self._check_spares(entries)
        self.reservations += self.calendar.unread(date_cells([*lines.samples, *lines.inspections]))
        actuals = tuple(self._actual(level, line["lowest"], line["highest"]) for level, line in lines.held)
        return Record(
            unit=self.unit,
            units=self.issued.units,
            entries=tuple(entries.values()),
            inspections=inspections,
            tracked=self.tracked,
            actuals=actuals,
            asks_for_dates=True,
            live_failures=tuple(lines.live_failures),
            reservations=tuple(self.reservations),
            errors=tuple(dict.fromkeys(self.errors)),
        )

    @contextmanager
    def _noting_errors(self) -> Iterator[None]:
        try:
            yield
        except InvalidInput as fault:
            self.errors += fault.diagnostics

    def _check_spares(self, entries: Mapping[str, Entry]) -> None:
        """A spare may stand in only for a sample whose fate is known."""
        planned = self.issued.planned_samples
        spares = [entries[name] for name in entries if name.isdecimal() and planned < int(name) <= 2 * planned + 2]
        missing = [str(number) for number in range(1, planned + 1) if str(number) not in entries]
        if spares and missing:
            names, entered = some_of(missing), "no entry: " + ", ".join(missing)
            text = _("A spare was run, and the sheet does not say what became of sample {names}.", names=names)
            self.reservations.append(Reservation("uncounted-failure", text, spares[0].place, entered))

    def _entries(self, furthest: Mapping[str, float]) -> dict[str, Entry]:
        """The samples that have any entry. In a sequence, a part's serial number and lot are the first step's."""
        entries: dict[str, Entry] = {}
        parts, told = {}, self.issued.run
        if told and told.before and told.before[0] in self.sheet.runs:
            parts = {line["sample"].text: line for line in self.sheet.runs[told.before[0]].samples}
        for line in self.lines.samples:
            sample = line["sample"].text or f"row {line['sample'].place.line}"
            part, own = parts.get(sample, line), line["serial"]
            if not own.look.formula and read_name(own).casefold() not in ("", part["serial"].text.casefold()):
                self.reservations.append(other_serial(sample, own, part["serial"].text))
            self._remark(line["failure_mode"], sample)
            with self._noting_errors():
                _refuse_struck(line)
                entry = self._entry(sample, line, part, furthest.get(sample))
                self._remark_names(line, sample, is_entered=entry is not None)
                if entry and entries.setdefault(sample, entry) is not entry:
                    message = f"sample {sample} is also on row {entries[sample].place.line}"
                    raise refusal("bad-entry", message, line["sample"].place, "give each its own number")
        return entries

    def _entry(self, sample: str, line: Line, part: Line, inspected_to: float | None) -> Entry | None:
        status, reached = line["status"], line["reached"]
        is_blank = (is_missing(status) or is_phrase("unused", status.text)) and is_missing(reached)
        if is_blank and inspected_to is None:
            return None
        entry = Entry(
            *(sample, inspected_to or 0.0, False, status.text, reached.place if self.unit else status.place),
            failure_mode=line["failure_mode"].text,
            serial=read_name(part["serial"]),
            lot=read_name(part.get("lot", line["lot"])),
            station=read_name(line["station"]),
            started=self.calendar.day(line["start"]),
            ended=self.calendar.day(line["end"]),
            hours_taken=hours_between(line["start"], line["end"]),
        )
        if is_blank:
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

    def _inspections(self) -> Iterator[Inspection]:
        for line in self.lines.inspections:
            sample, place = line["sample"].text, line["sample"].place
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
                    raise refusal("bad-entry", "the sample's number is missing", place, "say which was inspected")
                yield Inspection(sample, self._moment(line), is_sound, values, place, self.calendar.day(line["date"]))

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

    def _actual(self, level: HeldLevel, lowest: Cell, highest: Cell) -> tuple[Text, ...]:
        """The report's row for a level. It is a reservation unless it is shown to have kept within its tolerance."""
        values = {"name": level.label, "required": level.required, "lowest": lowest.text, "highest": highest.text}
        if is_missing(lowest) or is_missing(highest):
            text = _("{name}: its lowest and highest actual values are not both entered.", **values)
            entered = f"{level.label}: {lowest.text}; {highest.text}"
            self.reservations.append(Reservation("no-actual-values", text, lowest.place, entered))
        elif not (is_within := self._is_within(level, lowest, highest)):
            text = _("{name} was from {lowest} to {highest}, which is outside {required}.", **values)
            if is_within is None:
                text = _("{name} was from “{lowest}” to “{highest}”. Compare that with {required}.", **values)
            self.reservations.append(Reservation("deviation", text, lowest.place))
        return level.label, level.required, lowest.text or "–", highest.text or "–", level.unit

    def _is_within(self, level: HeldLevel, *cells: Cell) -> bool | None:
        """None unless the tolerance and all entries are plain numbers."""
        are_inside = []
        for cell in cells:
            with suppress(InvalidInput):
                value = read_value(cell, level.unit, self.decimal)
                if level.band and value and value.is_exact and not cell.look.is_struck:
                    are_inside.append(value.is_inside(*level.band))
        return all(are_inside) if len(are_inside) == len(cells) else None

    def _remark(self, cell: Cell, sample: str) -> None:
        self.remarks += free_text.remark(cell.text, "sample", cell.place, (self.key,), sample)

    def _remark_names(self, line: Line, sample: str, *, is_entered: bool) -> None:
        """On a line without results, words in the first column name no sample: they are a footnote."""
        first = line["sample"]
        if not (is_entered or first.text.isdecimal()):
            self.remarks += free_text.remark(first.text, "margin", first.place, (self.key,))
        for role, cell in line.items():
            is_a_name = role in _NAMES and (is_entered or role != "sample")
            is_unread = role.startswith(("at", "hold", "track:")) and not is_entered
            if is_a_name and free_text.is_more_than_a_name(cell.text):
                self._remark(cell, sample)
            if is_unread and parse_cell_number(cell.value) is None:
                self._remark(cell, sample)


def _refuse_struck(line: Line) -> None:
    for role, cell in line.items():
        if cell.look.is_struck and cell.text and role.startswith(_JUDGED):
            raise bad_entry(cell, "is struck out", "ask the lab whether it stands; then clear the cell, or the line")
