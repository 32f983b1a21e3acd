"""Plain tables of results and of inspections → each run's record."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from bogey.core.kind import TestPlan, converted
from bogey.core.plan import Plan, Run
from bogey.core.verdict import Entry, Reservation
from bogey.language import ENGLISH, Language
from bogey.results.intake import free_text, other_columns
from bogey.results.intake.typed_values import read_check, read_value
from bogey.results.records import Inspection, Record, Remark, Returned, Value
from bogey.tables import (
    ColumnUse,
    Heading,
    ParsedFile,
    ReadingRow,
    ResultRow,
    Status,
    Survey,
    check_options,
    is_phrase,
    is_rig_fault,
    note_rows,
    parse_status,
    read_readings,
    read_results,
    rows_of,
    split_status,
    survey,
    text_of,
)
from bogey.wording import _
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal, suggestion, warning
from bogey_schema.units import UNITS, Dimension, Unit
from bogey_schema.values import Reading


def read_plain(
    plan: Plan, runs: Sequence[Run], picked: Sequence[Run], table: ParsedFile, beside: ParsedFile | None
) -> Returned:
    """`runs` are the `picked` ones with their earlier steps. `beside` the table may be one of inspections."""
    notes = _Notes()
    results = _Source(plan, picked, table, notes, holds_results=True)
    if not any(run.key in results.labels for run in picked):
        message = f"the table has no rows for {picked[0].key}"
        raise refusal("unknown-test", message, Place(table.name), suggestion(picked[0].key, results.survey.tests))
    listed = [run for run in runs if run.key in results.labels]
    readings = _Source(plan, _inspected(listed), beside, notes) if beside else None
    check_options(results.survey, readings.survey if readings else None)
    rows, records = {run.key: results.result_rows(run) for run in listed}, {}
    for run in listed:
        leg = [other for other in listed if other is run or (run.sequence and other.sequence == run.sequence)]
        names = _Names(row for step in leg for row in rows[step.key])
        records[run.key] = results.record(run, names, rows[run.key], readings)
    return notes.added_to(Returned(records))


def add_readings(plan: Plan, picked: Sequence[Run], returned: Returned, beside: ParsedFile) -> Returned:
    """A test sheet's records, with the inspections of a table beside it, in the sheet's units."""
    notes, records = _Notes(), dict(returned.records)
    readings = _Source(plan, _inspected(picked), beside, notes)
    check_options(None, readings.survey)
    for key, record in returned.records.items():
        if key in readings.labels:
            record = readings.with_inspections(plan.runs[key], _Names([]), record, is_of_results=False)
            records[key] = readings.with_other_columns(plan.runs[key], record)
    return notes.added_to(replace(returned, records=records))


def _inspected(runs: Sequence[Run]) -> Sequence[Run]:
    return [run for run in runs if run.plan.rule.needs_inspection] or runs


class _Names:
    """The names of the parts that go through some runs. Where each lot numbers its own, the lot is part of the name."""

    def __init__(self, rows: Iterable[ResultRow]) -> None:
        self.lots: dict[str, dict[str, str]] = {}
        self.spellings: dict[str, str] = {}
        for row in rows:
            self.spellings.setdefault(_spelling(row.sample), row.sample)
            if row.lot:
                self.lots.setdefault(_spelling(row.sample), {}).setdefault(row.lot.casefold(), row.lot)

    def of(self, row: ResultRow | ReadingRow) -> tuple[str, str]:
        """The part's name and its lot."""
        sample, lots = self.spellings.get(_spelling(row.sample), row.sample), self.lots.get(_spelling(row.sample), {})
        if len(lots) > 1 and not row.lot:
            message, hint = f"sample {row.sample} is in more than one lot", 'say which, in a column "Lot"'
            raise refusal("bad-entry", message, row.place, hint)
        lot = lots.get(row.lot.casefold(), row.lot) if row.lot else next(iter(lots.values()), "")
        is_numbered_by_lot = len(lots) > 1 or (lots and lot.casefold() not in lots)
        return (f"{lot}/{sample}" if is_numbered_by_lot else sample), lot


@dataclass
class _Notes:
    """What reading gives besides the records. One file may serve as both tables, so they share these."""

    warnings: list[Diagnostic] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    columns: dict[str, ColumnUse] = field(default_factory=dict)

    def added_to(self, read: Returned) -> Returned:
        reservations, warnings = list(read.reservations), []
        for found in dict.fromkeys(self.warnings):
            if found.code == "no-status":
                text = _("The table has no statuses, so each sample is taken to have failed at what it reached.")
                reservations.append(Reservation("no-status", text, found.place, _entered(*read.records.values())))
            else:
                warnings.append(found)
        remarks = (*read.remarks, *dict.fromkeys(self.remarks))
        return replace(
            read, remarks=remarks, reservations=tuple(reservations), warnings=tuple(warnings), columns=self.columns
        )


class _Source:
    """One table. `measured` are its columns of any test's measurements, and `endings` those of holds and events."""

    def __init__(
        self, plan: Plan, runs: Sequence[Run], file: ParsedFile, notes: _Notes, *, holds_results: bool = False
    ) -> None:
        self.name, self.notes, self.holds_results = file.name, notes, holds_results
        say, points = Language(plan.spec.language, plan.citations), dict[str, list[str]]()
        for test in plan.tests.values():
            for point in test.points:
                points.setdefault(point.key, []).extend((say(point.label), ENGLISH(point.label)))
        self.survey = survey(file, points)
        self.labels = _labels(plan, runs, self.survey, say)
        self.measured, self.endings = self.survey.measured(points), {}
        if holds_results:  # A measurement may be called as the load is, and the load is needed.
            choices = [self.survey.lengths(_measure(plan.runs[key].plan)) for key in self.labels]
            self.measured = [heading for heading in self.measured if [heading] not in choices]
            self.endings = other_columns.endings(self.survey.table, plan.tests.values())
        notes.remarks += _margins(self.survey)

    def result_rows(self, run: Run) -> list[ResultRow]:
        """With `reached` in the plan's unit. A test without a length may have readings alone."""
        plan = run.plan
        if not plan.unit and self._measured_in(plan) and not self.survey.has_status:
            rows = {(row.lot, row.sample): row for row in self._reading_rows(run)[0]}
            return [ResultRow(row.sample, 0, False, "", row.test, "", row.place, row.lot) for row in rows.values()]
        others = [*self.measured, *self.endings.values()]
        table = read_results(self.survey, measure=_measure(plan), tests=self.labels[run.key], others=others)
        self._account(table.columns, table.warnings)
        given = self._unit(table.unit, plan)
        return [replace(row, reached=Reading(row.reached, given).to(plan.unit) or 0) for row in table.rows]

    def record(self, run: Run, names: _Names, rows: Sequence[ResultRow], readings: "_Source | None") -> Record:
        """A table of results may hold its own final readings."""
        record = Record(run.plan.unit, entries=self._entries(run, names, rows))
        record = other_columns.completed(record, self.survey.table, run.plan)
        is_same_table = readings is not None and readings.name == self.name
        if readings and run.key in readings.labels:
            record = readings.with_inspections(run, names, record, is_of_results=is_same_table)
            if not is_same_table:
                record = readings.with_other_columns(run, record)
        has_own_readings = self._measured_in(run.plan) and not is_same_table
        if has_own_readings:
            record = self.with_inspections(run, names, record, is_of_results=True)
        record = self.with_other_columns(run, record)
        if readings or has_own_readings or not run.plan.rule.needs_inspection:
            return record
        text = _("The results are a plain table without inspections, so the limits and criteria are not judged.")
        unseen = Reservation("missing-measurements", text, Place(self.name), _entered(record))
        return replace(record, inspections=None, reservations=(*record.reservations, unseen))

    def _entries(self, run: Run, names: _Names, rows: Sequence[ResultRow]) -> tuple[Entry, ...]:
        """A table may give a stop as its status, and the rig's fault as its cause."""
        entries: dict[str, Entry] = {}
        for row in rows:
            sample, lot = names.of(row)
            if sample in entries:
                message = f"sample {sample} is already in row {entries[sample].place.line}"
                raise refusal("repeated-sample", message, row.place, "keep one row for each sample")
            entries[sample] = Entry(
                *(sample, row.reached, row.failed, row.status, row.place),
                failure_mode=row.failure_mode,
                lot=lot,
                spoilt=is_rig_fault(row.status) or (not row.failed and is_rig_fault(row.failure_mode)),
                is_running=is_phrase("running", row.status),
            )
            mode = "" if parse_status(row.failure_mode) is row.failed else row.failure_mode
            for text in (mode, row.remarks, *filter(free_text.is_more_than_a_name, (row.sample, row.lot))):
                self.notes.remarks += free_text.remark(text, "sample", row.place, (run.key,), sample)
        return tuple(entries.values())

    def with_inspections(self, run: Run, names: _Names, record: Record, *, is_of_results: bool) -> Record:
        """Without a result column, each sample's status answers for the failure criteria."""
        rows, given = self._reading_rows(run)
        known, errors = {entry.sample for entry in record.entries}, list[Diagnostic]()
        inspections, reservations = list(record.inspections or ()), list(record.reservations)
        for row in rows:
            try:
                sample = names.of(row)[0]
                if sample not in known:
                    hint = "name the samples alike in both"
                    raise refusal("bad-entry", f"the results have no sample {sample}", row.place, hint)
                at = converted(_moment(run.plan, row, given), run.plan.unit, record.unit)
                is_sound = _is_sound(run.plan, row, is_status=is_of_results and self.survey.has_status)
                values = self._values(run.plan, row, record)
            except InvalidInput as fault:
                errors += fault.diagnostics
                continue
            self.notes.remarks += free_text.remark(row.remarks, "sample", row.place, (run.key,), sample)
            if values or (row.result and is_sound is not None):
                inspections.append(Inspection(sample, at, is_sound, values, row.place))
        if errors:
            raise InvalidInput(*errors)
        if run.plan.test.failure_criteria and not any(row.result for row in rows):
            text = _("The inspections have no result column, so the failure criteria rest on each sample's status.")
            reservations.append(Reservation("missing-measurements", text, Place(self.name), _entered(record)))
        return replace(record, inspections=tuple(inspections), reservations=tuple(reservations))

    def with_other_columns(self, run: Run, record: Record) -> Record:
        """A column such as "Gap, retest" may hold the reading that decides, unless the user set it aside."""
        kept = [heading for heading in self.survey.headings if heading not in self.survey.table.ignored]
        left = self.notes.columns[self.name].unused
        unused = [heading for heading in kept if heading.title in left and heading not in self.measured]
        table = rows_of(self.survey.table, self.labels[run.key])
        self.notes.remarks += other_columns.remarks_in(run, table, unused)
        found = other_columns.departures(run.plan, table, kept if self.holds_results else unused, unused)
        return replace(record, reservations=(*record.reservations, *found))

    def _values(self, plan: TestPlan, row: ReadingRow, record: Record) -> dict[str, Value]:
        values = {}
        for point in plan.points:
            raw, unit = row.cells.get(point.key), point.measurement.recorded_in
            if raw and (value := read_value(raw.cell, unit, raw.decimal, headed=raw.unit, multiplier=raw.multiplier)):
                values[point.key] = value.converted(unit, record.units.get(point.key, unit))
                if unit and not raw.unit and raw.cell.text[-1].isdigit():
                    self._assume(f"the column of {point.key}", unit)
        return values

    def _reading_rows(self, run: Run) -> tuple[Sequence[ReadingRow], str]:
        """The rows, and the unit of their lengths."""
        plan, own, keys = run.plan, self._measured_in(run.plan), [point.key for point in run.plan.points]
        others = [*(heading for heading in self.measured if heading not in own), *self.endings.values()]
        table = read_readings(self.survey, measure=_measure(plan), keys=keys, tests=self.labels[run.key], others=others)
        self._account(table.columns, table.warnings)
        has_lengths = any(row.length not in (None, 0, math.inf) for row in table.rows)
        return table.rows, self._unit(table.unit, plan) if has_lengths else plan.unit

    def _measured_in(self, plan: TestPlan) -> list[Heading]:
        found = self.survey.measured([point.key for point in plan.points])
        return [heading for heading in found if heading in self.measured]

    def _unit(self, unit: Unit | None, plan: TestPlan) -> str:
        if unit is None and plan.unit not in ("", "cycles"):
            self._assume("the table", plan.entry_unit)
        return unit.symbol if unit else plan.entry_unit

    def _assume(self, what: str, unit: str) -> None:
        message, hint = f"{what} names no unit, so it is read in {unit}", f"put ({unit}) in the column's header"
        self.notes.warnings.append(warning("unit-assumed", message, Place(self.name), hint))

    def _account(self, use: ColumnUse, warnings: Sequence[Diagnostic]) -> None:
        """A column is unused only if no test read it."""
        before = self.notes.columns.get(self.name, ColumnUse())
        endings = [(role, heading.title) for role, heading in self.endings.items()]
        roles = tuple(dict.fromkeys((*before.roles, *endings, *use.roles)))
        taken = {heading for _role, heading in roles}
        unused = dict.fromkeys(heading for heading in (*before.unused, *use.unused) if heading not in taken)
        self.notes.columns[self.name] = ColumnUse(roles, tuple(unused))
        self.notes.warnings += warnings


def _labels(plan: Plan, runs: Sequence[Run], found: Survey, say: Language) -> Mapping[str, list[str] | None]:
    """The labels in the test column, by the key of their run. Without one, all rows must be of the only of `runs`."""
    if not found.tests:
        if len(runs) > 1:
            message = f"the table does not say which test each row is of, and there are {len(runs)} to judge"
            keys = [f"{run.key}#1" if f"{run.key}#2" in plan.runs else run.key for run in runs]
            hint = 'add a column "Test", or pick one with --test: ' + ", ".join(keys)
            raise refusal("unknown-test", message, Place(found.file.name), hint)
        return {runs[0].key: None}
    titles = {key: say(run.plan.title).casefold() for key, run in plan.runs.items()}
    uses = Counter(titles.values())
    known = {title: key for key, title in titles.items() if uses[title] == 1}
    known |= {f"{key}#1".casefold(): key for key in plan.tests} | {key.casefold(): key for key in plan.runs}
    labels: dict[str, list[str]] = {}
    for label, place in found.tests.items():
        key = label if label in plan.runs else known.get(label.casefold())
        if key is None:
            raise refusal("unknown-test", f"the spec has no test {label}", place, suggestion(label, plan.runs))
        labels.setdefault(key, []).append(label)
    return labels


def _margins(found: Survey) -> Iterator[Remark]:
    """The titles, footnotes, comments and pictures of a table, and the other sheets unless the user picked one."""
    sheet, header = found.table.sheet, found.table.header
    for row in (*sheet.rows[: header.start], *note_rows(sheet.rows[header.end :], header)):
        yield from free_text.remark(" ".join(map(text_of, row.filled)), "margin", sheet.place(row.line))
    yield from free_text.attached(sheet)
    if found.file.options.sheet is None:
        yield from free_text.added_sheets(found.file, [sheet.name])


def _entered(*records: Record) -> str:
    """A table may have no serial numbers, so a matter on all of it is tied to its entries."""
    entries = [entry for record in records for entry in record.entries]
    return "; ".join(sorted(f"{entry.sample}: {entry.reached:.12g} {entry.status}" for entry in entries))


def _is_sound(plan: TestPlan, row: ReadingRow, *, is_status: bool) -> bool | None:
    """In a table of results, a status of failed is a break at its own length, if the test has one."""
    if row.result is None or (is_status and plan.unit):
        return True
    if is_status:
        return split_status(row.result.text)[0] in (None, Status.SUSPENDED)
    return read_check(row.result)


def _spelling(sample: str) -> str:
    """A data frame writes sample 1 as 1.0."""
    return re.sub(r"^(\d+)\.0+$", r"\1", sample.casefold())


def _measure(plan: TestPlan) -> Dimension | None:
    return UNITS[plan.unit].dimension if plan.unit else None


def _moment(plan: TestPlan, row: ReadingRow, given: str) -> float:
    if row.length is None and len(plan.inspections) > 1:
        message = "the table does not say when each reading was taken"
        hint = f'add a column of lengths, such as "Read at ({plan.unit})"; start and end will do'
        raise refusal("missing-column", message, Place(row.place.file), hint)
    if row.length is None or row.length == math.inf:
        return plan.bogey.value
    return Reading(row.length, given).to(plan.unit) or 0.0
