"""The columns of a plain table that no reader of tables takes. They complete an entry, or put its test in doubt."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial

from bogey.core.kind import TestPlan, converted
from bogey.core.plan import Run
from bogey.core.verdict import Reservation
from bogey.results.intake import free_text
from bogey.results.intake.dates import Calendar
from bogey.results.intake.typed_values import bad_entry, is_missing, read_length, read_name
from bogey.results.records import Record, Remark
from bogey.tables import Cell, Heading, Table, describes, read_numbers_leniently
from bogey.tables.cells.headings import words
from bogey.tables.words import is_word
from bogey.wording import Amount, Text, _
from bogey_schema.units import Quantity, find_unit

_DATES = ("start_date", "end_date")
_SCATTER = 0.02  # What a rig's own reading may stray by.


def endings(table: Table, plans: Collection[TestPlan]) -> dict[str, Heading]:
    """The columns of holds and ending events that one of these tests asks for, by their roles."""
    is_asked = {"hold": any(plan.hold for plan in plans), "ending_event": any(plan.until for plan in plans)}
    found = {}
    for heading in table.free():
        for role in filter(is_asked.get, is_asked):
            if is_word(role, heading.name) and heading.dimension in (None, "time"):
                found[role] = heading
    return found


def completed(record: Record, table: Table, plan: TestPlan) -> Record:
    """Each entry gets the serial number, the dates, the hold and the ending event in its row."""
    columns = endings(table, [plan])
    for heading in reversed(table.free()):
        columns |= {role: heading for role in ("serial", *_DATES) if is_word(role, heading.name)}
    lines = {row.line: {role: table.cell(row, heading) for role, heading in columns.items()} for row in table.rows}
    calendar = Calendar(line[role] for line in lines.values() for role in _DATES if role in line)
    entries, dates = [], []
    for entry in record.entries:
        line = defaultdict(partial(Cell, "", entry.place), lines[entry.place.line])
        dates += [line[role] for role in _DATES]
        entry = replace(entry, started=calendar.day(line["start_date"]), ended=calendar.day(line["end_date"]))
        if plan.hold and not is_missing(line["hold"]):
            entry = replace(entry, seconds_held=_seconds(line["hold"], columns["hold"], plan.hold, table))
        entries.append(replace(entry, serial=read_name(line["serial"]), event_came=_has_come(line["ending_event"])))
    return replace(record, entries=tuple(entries), reservations=(*record.reservations, *calendar.unread(dates)))


def _seconds(cell: Cell, heading: Heading, due: Amount, table: Table) -> float:
    if heading.unit is None and cell.text[-1].isdigit():
        raise bad_entry(cell, "is a time without a unit", f"head the column {heading.title} (s)")
    unit = heading.unit.symbol if heading.unit else "s"
    return converted(read_length(cell, unit, converted(due.value, due.unit, unit), table.options.decimal), unit, "s")


def _has_come(cell: Cell) -> bool:
    text = cell.text.casefold()
    if not (is_missing(cell) or is_word("yes", text) or is_word("no", text)):
        raise bad_entry(cell, "is neither yes nor no", "say whether the ending event came, and the rest under remarks")
    return is_word("yes", text)


def departures(
    plan: TestPlan, table: Table, headings: Sequence[Heading], unused: Sequence[Heading]
) -> Iterator[Reservation]:
    """Each of the `headings` that shows a lower stress, and each `unused` one that shows a milder or partial test."""
    for name, stress in plan.stresses.items():
        if not any(name in phase.levels for phase in plan.phases):
            yield from _off_level(table, headings, [name, stress.label.text()], stress.test, None, "higher")
    for name, condition in plan.test.conditions.items():
        if isinstance(condition.value, Quantity):
            yield from _off_level(table, unused, [name], condition.value, condition.tolerance, condition.harsher)
    for heading in unused:
        texts = sorted({table.cell(row, heading).text for row in table.rows} - {""})
        if is_word("part_of_test", heading.name) and len(texts) > 1 and (plan.axes or plan.phase_labels):
            text = _("By the column “{title}”, a sample may not have run every phase or axis.", title=heading.title)
            yield Reservation("untracked", text, table.heading_place(heading), f"{heading.title}: {', '.join(texts)}")


def remarks_in(run: Run, table: Table, unused: Sequence[Heading]) -> Iterator[Remark]:
    """A column that is headed as a label or a condition holds names. What any other holds is for a person to weigh."""
    for heading in unused:
        cells = [table.cell(row, heading) for row in table.rows]
        if any(is_word(role, heading.name) for role in _DATES):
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


def _off_level(
    table: Table, headings: Sequence[Heading], names: list[str], level: Quantity, tolerance: object, harsher: str | None
) -> Iterator[Reservation]:
    """A column that goes by one of the names, or by the level's dimension, may lie off it only on its harsher side."""
    dimension, slack = level.unit.dimension, _slack(level, tolerance)
    for heading in headings:
        unit = heading.unit
        if not unit or unit.dimension != dimension or heading.name not in (*map(words, names), dimension):
            continue
        values = [Quantity(value, unit) for value in sorted(read_numbers_leniently(table, heading).known)]
        low = [value for value in values if harsher != "lower" and value.base < level.base - slack]
        high = [value for value in values if harsher != "higher" and value.base > level.base + slack]
        if low or high:
            said: dict[str, Text] = {"title": heading.title, "lowest": low[0] if low else high[-1], "level": level}
            text = _("The column “{title}” has {lowest}, and the test needs {level}.", **said)
            yield Reservation("deviation", text, table.heading_place(heading))


def _slack(level: Quantity, tolerance: object) -> float:
    """In base units."""
    if not isinstance(tolerance, Quantity):
        return _SCATTER * abs(level.base)
    if tolerance.unit.dimension == level.unit.dimension:
        return abs(tolerance.value * tolerance.unit.scale)
    return abs(tolerance.value / 100 * level.value * level.unit.scale)
