"""How each sample's run ended, in a plain table: the time that it held its load, or that its ending event came."""

from collections.abc import Collection
from dataclasses import replace

from bogey.core.kind import TestPlan, converted
from bogey.results.intake.typed_values import bad_entry, is_missing, read_length
from bogey.results.records import Record
from bogey.tables import Cell, Heading, Mark, Table
from bogey.tables.words import is_word


def columns(table: Table, plans: Collection[TestPlan]) -> dict[str, Heading]:
    """The columns that one of these tests asks for, by their roles. A hold's heading names a time, or no unit."""
    is_asked = {"hold": any(plan.hold for plan in plans), "ending_event": any(plan.until for plan in plans)}
    found = {}
    for heading in table.free():
        for role in filter(is_asked.get, is_asked):
            if is_word(role, heading.name) and heading.dimension in (None, "time"):
                found[role] = heading
    return found


def with_endings(record: Record, table: Table, plan: TestPlan) -> Record:
    """Each entry gets what its row says."""
    found = columns(table, [plan])
    rows = {row.line: row for row in table.rows}
    entries = []
    for entry in record.entries:
        row = rows[entry.place.line]
        if heading := found.get("hold"):
            cell = table.cell(row, heading)
            if heading.unit is None and cell.text[-1:].isdigit():
                raise bad_entry(cell, "is a time without a unit", f"head the column {heading.title} (s)")
            unit = heading.unit.symbol if heading.unit else "s"
            entry = replace(entry, seconds_held=read_hold(cell, unit, plan, table.options.decimal))
        if heading := found.get("ending_event"):
            entry = replace(entry, event_came=read_event(table.cell(row, heading)))
        entries.append(entry)
    return replace(record, entries=tuple(entries))


def read_hold(cell: Cell, unit: str, plan: TestPlan, decimal: Mark | None) -> float | None:
    """The seconds held, from a column in `unit`. None if the cell does not say."""
    if plan.hold is None or is_missing(cell):
        return None
    return converted(read_length(cell, unit, converted(plan.hold.value, plan.hold.unit, unit), decimal), unit, "s")


def read_event(cell: Cell) -> bool:
    """Whether the lab says that the ending event came."""
    text = cell.text.casefold()
    if not (is_missing(cell) or is_word("yes", text) or is_word("no", text)):
        raise bad_entry(cell, "is neither yes nor no", "say whether the ending event came, and the rest under remarks")
    return is_word("yes", text)
