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


@dataclass(frozen=True)
class _Source:
    """A table with the labels in its test column, by the key of the run that they mean. None stands for all rows."""

    survey: Survey
    labels: Mapping[str, list[str] | None]

    @property
    def name(self) -> str:
        return self.survey.file.name


def read_plain(
    plan: Plan, runs: Sequence[Run], picked: Sequence[Run], results: ParsedFile, readings: ParsedFile | None
) -> Returned:
    """`runs` are the `picked` ones with their earlier steps. A table of results may hold its own final readings."""
    source = _source(plan, picked, results)
    if not any(run.key in source.labels for run in picked):
        message = f"the table has no rows for {picked[0].key}"
        raise refusal("unknown-test", message, Place(results.name), suggestion(picked[0].key, source.survey.tests))
    listed = [run for run in runs if run.key in source.labels]
    inspected = [run for run in listed if run.plan.rule.needs_inspection] or listed
    reader = _Reader(plan, source, _source(plan, inspected, readings) if readings else None)
    check_options(source.survey, reader.readings.survey if reader.readings else None)
    rows = {run.key: reader.result_rows(run) for run in listed}
    records = {}
    for run in listed:
        same_parts = [other for other in listed if other is run or (run.sequence and other.sequence == run.sequence)]
        records[run.key] = reader.record(run, _Names([rows[other.key] for other in same_parts]), rows[run.key])
    return reader.returned(Returned(records))


def add_readings(plan: Plan, picked: Sequence[Run], returned: Returned, readings: ParsedFile) -> Returned:
    """A test sheet's records, with the inspections of a table beside it, in the sheet's units."""
    source = _source(plan, [run for run in picked if run.plan.rule.needs_inspection] or picked, readings)
    check_options(None, source.survey)
    reader, records = _Reader(plan, None, source), dict(returned.records)
    for key, record in returned.records.items():
        if key in source.labels:
            run = plan.runs[key]
            record = reader.with_inspections(run, source, _Names([]), record)
            records[key] = reader.with_other_columns(run, source, record)
    return reader.returned(replace(returned, records=records))


def _source(plan: Plan, runs: Sequence[Run], file: ParsedFile) -> _Source:
    """Without a test column, the table must be about the only one of `runs`."""
    say, points = Language(plan.spec.language, plan.citations), dict[str, list[str]]()
    for test in plan.tests.values():
        for point in test.points:
            points.setdefault(point.key, []).extend((say(point.label), ENGLISH(point.label)))
    found = survey(file, points)
    if not found.tests:
        if len(runs) > 1:
            message = f"the table does not say which test each row is of, and there are {len(runs)} to judge"
            keys = [f"{run.key}#1" if f"{run.key}#2" in plan.runs else run.key for run in runs]
            hint = 'add a column "Test", or pick one with --test: ' + ", ".join(keys)
            raise refusal("unknown-test", message, Place(file.name), hint)
        return _Source(found, {runs[0].key: None})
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
    return _Source(found, labels)


class _Names:
    """The names of the parts that go through some runs. Where each lot numbers its own, the lot is part of the name."""

    def __init__(self, runs: Sequence[Sequence[ResultRow]]) -> None:
        self.lots: dict[str, dict[str, str]] = {}
        self.spellings: dict[str, str] = {}
        for row in (row for rows in runs for row in rows):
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
class _Reader:
    plan: Plan
    results: _Source | None
    readings: _Source | None
    warnings: list[Diagnostic] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    uses: dict[str, list[ColumnUse]] = field(default_factory=dict)

    def returned(self, read: Returned) -> Returned:
        """What was read, with all that stands around the tables."""
        surveys = {source.name: source.survey for source in (self.readings, self.results) if source}
        margins = [remark for found in surveys.values() for remark in _margins(found)]
        reservations, warnings = [], []
        for found in dict.fromkeys(self.warnings):
            if found.code == "no-status":
                text = _("The table has no statuses, so each sample is taken to have failed at what it reached.")
                reservations.append(Reservation("no-status", text, found.place, _entered(read.records.values())))
            else:
                warnings.append(found)
        return replace(
            read,
            remarks=(*read.remarks, *self.remarks, *margins),
            reservations=(*read.reservations, *reservations),
            warnings=tuple(warnings),
            columns={name: _merged(uses) for name, uses in self.uses.items()},
        )

    def result_rows(self, run: Run) -> list[ResultRow]:
        """With `reached` in the plan's unit. A test without a length may have readings alone."""
        plan, source = run.plan, self.results
        assert source
        if not plan.unit and self._measured(source, [plan]) and not source.survey.has_status:
            rows = {(row.lot, row.sample): row for row in self._reading_rows(run, source)[0]}
            return [ResultRow(row.sample, 0, False, "", row.test, "", row.place, row.lot) for row in rows.values()]
        others = [*self._measured(source, self.plan.tests.values()), *self._endings(source)]
        table = read_results(source.survey, measure=_measure(plan), tests=source.labels[run.key], others=others)
        self._account(source, table.columns, table.warnings)
        given = self._unit(table.unit, plan, source)
        return [replace(row, reached=Reading(row.reached, given).to(plan.unit) or 0) for row in table.rows]

    def record(self, run: Run, names: _Names, rows: Sequence[ResultRow]) -> Record:
        results, readings = self.results, self.readings
        assert results
        record = Record(run.plan.unit, entries=self._entries(run, names, rows))
        record = other_columns.completed(record, results.survey.table, run.plan)
        is_same_table = readings and readings.name == results.name
        if readings and run.key in readings.labels:
            record = self.with_inspections(run, readings, names, record)
            if not is_same_table:
                record = self.with_other_columns(run, readings, record)
        has_own_readings = self._measured(results, [run.plan]) and not is_same_table
        if has_own_readings:
            record = self.with_inspections(run, results, names, record)
        record = self.with_other_columns(run, results, record)
        if readings or has_own_readings or not run.plan.rule.needs_inspection:
            return record
        text = _("The results are a plain table without inspections, so the limits and criteria are not judged.")
        unseen = Reservation("missing-measurements", text, Place(results.name), _entered([record]))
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
            if parse_status(row.failure_mode) is not row.failed:
                self._remark(row.failure_mode, row, run, sample)
            self._remark(row.remarks, row, run, sample)
            for name in filter(free_text.is_more_than_a_name, (row.sample, row.lot)):
                self._remark(name, row, run, sample)
        return tuple(entries.values())

    def with_inspections(self, run: Run, source: _Source, names: _Names, record: Record) -> Record:
        """Without a result column, each sample's status answers for the failure criteria."""
        rows, given = self._reading_rows(run, source)
        is_results = bool(self.results and source.name == self.results.name and source.survey.has_status)
        known, errors = {entry.sample for entry in record.entries}, list[Diagnostic]()
        inspections, reservations = list(record.inspections or ()), list(record.reservations)
        for row in rows:
            try:
                sample = names.of(row)[0]
                if sample not in known:
                    hint = "name the samples alike in both"
                    raise refusal("bad-entry", f"the results have no sample {sample}", row.place, hint)
                at = converted(_moment(run.plan, row, given), run.plan.unit, record.unit)
                is_sound = _is_sound(run.plan, row, is_results=is_results)
                inspection = Inspection(sample, at, is_sound, self._values(run.plan, row, record), row.place)
            except InvalidInput as fault:
                errors += fault.diagnostics
                continue
            self._remark(row.remarks, row, run, sample)
            if inspection.values or (row.result and is_sound is not None):
                inspections.append(inspection)
        if errors:
            raise InvalidInput(*errors)
        if run.plan.test.failure_criteria and not any(row.result for row in rows):
            text = _("The inspections have no result column, so the failure criteria rest on each sample's status.")
            reservations.append(Reservation("missing-measurements", text, Place(source.name), _entered([record])))
        return replace(record, inspections=tuple(inspections), reservations=tuple(reservations))

    def with_other_columns(self, run: Run, source: _Source, record: Record) -> Record:
        """A column such as "Gap, retest" may hold the reading that decides, unless the user set it aside."""
        measured = self._measured(source, self.plan.tests.values())
        kept = [heading for heading in source.survey.headings if heading not in source.survey.table.ignored]
        left = _merged(self.uses[source.name]).unused
        unused = [heading for heading in kept if heading.title in left and heading not in measured]
        table = rows_of(source.survey.table, source.labels[run.key])
        self.remarks += other_columns.remarks_in(run, table, unused)
        found = other_columns.departures(run.plan, table, kept if source is self.results else unused, unused)
        return replace(record, reservations=(*record.reservations, *found))

    def _values(self, plan: TestPlan, row: ReadingRow, record: Record) -> dict[str, Value]:
        values = {}
        for point in plan.points:
            if (raw := row.cells.get(point.key)) is None:
                continue
            unit = point.measurement.recorded_in
            if value := read_value(raw.cell, unit, raw.decimal, headed=raw.unit, multiplier=raw.multiplier):
                values[point.key] = value.converted(unit, record.units.get(point.key, unit))
            if value and unit and not raw.unit and raw.cell.text[-1].isdigit():
                message = f"the column of {point.key} names no unit, so it is read in {unit}"
                hint = f"put ({unit}) in the column's header"
                self.warnings.append(warning("unit-assumed", message, Place(row.place.file), hint))
        return values

    def _reading_rows(self, run: Run, source: _Source) -> tuple[Sequence[ReadingRow], str]:
        """The rows, and the unit of their lengths."""
        plan, own = run.plan, self._measured(source, [run.plan])
        others = [heading for heading in self._measured(source, self.plan.tests.values()) if heading not in own]
        others += self._endings(source)
        keys = [point.key for point in plan.points]
        table = read_readings(
            source.survey, measure=_measure(plan), keys=keys, tests=source.labels[run.key], others=others
        )
        self._account(source, table.columns, table.warnings)
        has_lengths = any(row.length not in (None, 0, math.inf) for row in table.rows)
        return table.rows, self._unit(table.unit, plan, source) if has_lengths else plan.unit

    def _measured(self, source: _Source, plans: Iterable[TestPlan]) -> list[Heading]:
        """The columns that are headed by a measurement of these tests."""
        found = source.survey.measured([point.key for plan in plans for point in plan.points])
        if source is self.results:  # A measurement may be called as the load is, and the load is needed.
            choices = map(source.survey.lengths, {_measure(self.plan.runs[key].plan) for key in source.labels})
            needed = [lengths[0] for lengths in choices if len(lengths) == 1]
            found = [heading for heading in found if heading not in needed]
        return found

    def _endings(self, source: _Source) -> list[Heading]:
        """The columns of holds and ending events, which no reader of tables knows."""
        found = other_columns.endings(source.survey.table, self.plan.tests.values()) if source is self.results else {}
        self._account(source, ColumnUse(tuple((role, heading.title) for role, heading in found.items())), ())
        return list(found.values())

    def _unit(self, unit: Unit | None, plan: TestPlan, source: _Source) -> str:
        if unit is None and plan.unit not in ("", "cycles"):
            message = f"the table names no unit, so it is read in {plan.entry_unit}"
            hint = f"put ({plan.entry_unit}) in the column's header"
            self.warnings.append(warning("unit-assumed", message, Place(source.name), hint))
        return unit.symbol if unit else plan.entry_unit

    def _account(self, source: _Source, use: ColumnUse, warnings: Sequence[Diagnostic]) -> None:
        self.uses.setdefault(source.name, []).append(use)
        self.warnings += warnings

    def _remark(self, text: str, row: ResultRow | ReadingRow, run: Run, sample: str) -> None:
        self.remarks += free_text.remark(text, "sample", row.place, (run.key,), sample)


def _margins(found: Survey) -> Iterator[Remark]:
    """The titles, footnotes, comments and pictures of a table, and the other sheets unless the user picked one."""
    sheet, header = found.table.sheet, found.table.header
    for row in (*sheet.rows[: header.start], *note_rows(sheet.rows[header.end :], header)):
        yield from free_text.remark(" ".join(map(text_of, row.filled)), "margin", sheet.place(row.line))
    yield from free_text.comments(sheet)
    yield from free_text.added_pictures(sheet)
    for other in found.file.sheets:
        if other.name != sheet.name and found.file.options.sheet is None:
            yield from free_text.added_sheet(other)


def _entered(records: Iterable[Record]) -> str:
    """A table may have no serial numbers, so a matter on all of it is tied to its entries."""
    entries = [entry for record in records for entry in record.entries]
    return "; ".join(sorted(f"{entry.sample}: {entry.reached:.12g} {entry.status}" for entry in entries))


def _is_sound(plan: TestPlan, row: ReadingRow, *, is_results: bool) -> bool | None:
    """In a table of results, a status of failed is a break at its own length, if the test has one."""
    if row.result is None or (is_results and plan.unit):
        return True
    if is_results:
        return split_status(row.result.text)[0] in (None, Status.SUSPENDED)
    return read_check(row.result)


def _spelling(sample: str) -> str:
    """A data frame writes sample 1 as 1.0."""
    return re.sub(r"^(\d+)\.0+$", r"\1", sample.casefold())


def _measure(plan: TestPlan) -> Dimension | None:
    return UNITS[plan.unit].dimension if plan.unit else None


def _moment(plan: TestPlan, row: ReadingRow, given: str) -> float:
    if row.length is None and len(plan.inspections) > 1:
        hint = f'add a column of lengths, such as "Read at ({plan.unit})"; start and end will do'
        raise refusal(
            "missing-column", "the table does not say when each reading was taken", Place(row.place.file), hint
        )
    if row.length is None or row.length == math.inf:
        return plan.bogey.value
    return Reading(row.length, given).to(plan.unit) or 0.0


def _merged(uses: Sequence[ColumnUse]) -> ColumnUse:
    """A column is unused only if no test read it."""
    roles = tuple(dict.fromkeys(pair for use in uses for pair in use.roles))
    taken = {heading for _role, heading in roles}
    return ColumnUse(roles, tuple(dict.fromkeys(name for use in uses for name in use.unused if name not in taken)))
