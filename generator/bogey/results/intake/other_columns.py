"""Columns that the verdict does not use. They may still name the part, or put its test in doubt."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bogey.core.kind import TestPlan
from bogey.core.plan import Run
from bogey.core.verdict import Entry, Reservation
from bogey.results.intake import free_text
from bogey.results.intake.dates import Calendar
from bogey.results.intake.typed_values import read_name
from bogey.results.records import Record, Remark
from bogey.tables import Heading, Table, describes, read_numbers_leniently
from bogey.tables.cells.headings import words
from bogey.tables.words import is_word
from bogey.wording import _
from bogey_schema.units import Quantity, find_unit

_SCATTER = 0.02  # What a rig's own reading may stray by.


def with_identities(record: Record, table: Table) -> Record:
    """Each entry gets the serial number and the dates in its row."""
    serial, start, end = (_column(table, name) for name in ("serial", "start_date", "end_date"))
    dated = [heading for heading in (start, end) if heading]
    calendar = Calendar(table.cell(row, heading) for row in table.rows for heading in dated)
    rows = {row.line: row for row in table.rows}
    entries: list[Entry] = []
    for entry in record.entries:
        row = rows[entry.place.line]
        started, ended = (calendar.day(table.cell(row, heading)) if heading else None for heading in (start, end))
        name = read_name(table.cell(row, serial)) if serial else ""
        entries.append(replace(entry, serial=name, started=started, ended=ended))
    own = [table.cell(rows[entry.place.line], heading) for entry in entries for heading in dated]
    return replace(record, entries=tuple(entries), reservations=(*record.reservations, *calendar.unread(own)))


def _column(table: Table, name: str) -> Heading | None:
    return next((heading for heading in table.free() if is_word(name, heading.name)), None)


def low_stresses(plan: TestPlan, table: Table, headings: Sequence[Heading]) -> Iterator[Reservation]:
    """A reservation for each column that is named as a steady stress, and holds a lower level."""
    steady = {name: stress for name, stress in plan.stresses.items() if not any(name in p.levels for p in plan.phases)}
    for name, stress in steady.items():
        for heading in headings:
            values = _levels_in(table, heading, stress.test, [name, stress.label.text()])
            if values and values[0].base < stress.test.base * (1 - _SCATTER):
                yield _deviation(table, heading, values[0], stress.test)


def departures(plan: TestPlan, table: Table, unused: Sequence[Heading]) -> Iterator[Reservation]:
    """A reservation for each of the `unused` columns that shows a milder test, or only a part of it."""
    for heading in unused:
        texts = sorted({table.cell(row, heading).text for row in table.rows} - {""})
        if is_word("part_of_test", heading.name) and len(texts) > 1 and (plan.axes or plan.phase_labels):
            text = _("By the column “{title}”, a sample may not have run every phase or axis.", title=heading.title)
            yield Reservation("untracked", text, table.heading_place(heading), f"{heading.title}: {', '.join(texts)}")
        elif table.holds_numbers(heading):
            yield from _other_conditions(plan, table, heading)


def remarks_in(run: Run, table: Table, unused: Sequence[Heading]) -> Iterator[Remark]:
    """A column that is headed as a label or a condition holds names. What any other holds is for a person to weigh."""
    for heading in unused:
        cells = [table.cell(row, heading) for row in table.rows]
        if is_word("start_date", heading.name) or is_word("end_date", heading.name):
            continue
        if _is_a_label(heading, run.plan):
            for cell in cells:
                if free_text.is_more_than_a_name(cell.text):
                    yield from free_text.remark(cell.text, "margin", cell.place, (run.key,))
        else:
            calendar = Calendar(cells)
            texts = [cell.text for cell in cells if not calendar.day(cell)]
            yield from free_text.added_column(heading.title, table.heading_place(heading), texts, (run.key,))


def _is_a_label(heading: Heading, plan: TestPlan) -> bool:
    """Not if it has a measurement's name or kind of unit."""
    measurements = plan.test.measurements
    labels = [text for each in measurements.values() if each.label for text in each.label.texts.values()]
    if any(f" {words(name)} " in f" {words(heading.text)} " for name in (*measurements, *labels)):
        return False
    units = (find_unit(each.recorded_in) for each in measurements.values())
    if heading.unit and any(unit and unit.dimension == heading.unit.dimension for unit in units):
        return False
    return describes(heading) or is_word("part_of_test", heading.name)


def _other_conditions(plan: TestPlan, table: Table, heading: Heading) -> Iterator[Reservation]:
    """A column that is named as a condition may lie off it only on its harsher side."""
    for name, condition in plan.test.conditions.items():
        level = condition.value
        if not isinstance(level, Quantity) or not (values := _levels_in(table, heading, level, [name])):
            continue
        slack = _slack(level, condition.tolerance)
        if condition.harsher != "lower" and values[0].base < level.base - slack:
            yield _deviation(table, heading, values[0], level)
        elif condition.harsher != "higher" and values[-1].base > level.base + slack:
            yield _deviation(table, heading, values[-1], level)


def _levels_in(table: Table, heading: Heading, level: Quantity, names: Sequence[str]) -> list[Quantity]:
    """The column's values in rising order, if it goes by one of the names or by the level's dimension."""
    unit, dimension = heading.unit, level.unit.dimension
    if not unit or unit.dimension != dimension or heading.name not in (*map(words, names), dimension):
        return []
    return [Quantity(value, unit) for value in sorted(read_numbers_leniently(table, heading).known)]


def _slack(level: Quantity, tolerance: object) -> float:
    """In base units."""
    if not isinstance(tolerance, Quantity):
        return _SCATTER * abs(level.base)
    if tolerance.unit.dimension == level.unit.dimension:
        return abs(tolerance.value * tolerance.unit.scale)
    return abs(tolerance.value / 100 * level.value * level.unit.scale)


def _deviation(table: Table, heading: Heading, found: Quantity, level: Quantity) -> Reservation:
    text = _(
        "The column “{title}” has {lowest}, and the test needs {level}.", title=heading.title, lowest=found, level=level
    )
    return Reservation("deviation", text, table.heading_place(heading))
