"""A record, in the units in which it was entered → the same in a plan's, unless an entry can have no meaning there."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from bogey.core.entry_rules import MOST_TIMES_THE_LOAD, dues, is_load
from bogey.core.kind import TestPlan, converted
from bogey.core.verdict import Entry
from bogey.language import ENGLISH
from bogey.results.records import Inspection, Record
from bogey.results.rule.measured import span_of
from bogey_schema.diagnostics import Diagnostic, InvalidInput
from bogey_schema.values import Reading

_NOISE = 1e-11  # Of a length that was converted from another unit.


def in_units_of(plan: TestPlan, record: Record) -> Record:
    """Each entry also says whether it is short of one of this plan's phases or axes, or of its hold."""
    entries = tuple(_entry(plan, record, entry) for entry in record.entries)
    inspections = record.inspections and tuple(_inspection(plan, record, seen) for seen in record.inspections)
    record = replace(record, entries=entries, inspections=inspections)
    if errors := [*record.errors, *_meaningless(plan, record)]:
        raise InvalidInput(*errors)
    return record


def _length(plan: TestPlan, record: Record, length: float) -> float:
    """In the plan's unit. 20 min is no exact number of hours, so it is taken as the planned length that it means."""
    own = converted(length, record.unit, plan.unit)
    planned = plan.inspections if plan.unit == "h" else ()
    return next((at for at in planned if math.isclose(at, own, rel_tol=1e-11, abs_tol=1e-9)), own)


def _entry(plan: TestPlan, record: Record, entry: Entry) -> Entry:
    tracked: Mapping[str, float | None] = record.tracked.get(entry.sample, {})
    is_short = False
    if any(length is not None for length in tracked.values()):
        for role, due in dues(plan).items():
            if role in tracked and _length(plan, record, tracked[role] or 0) < due * (1 - _NOISE):
                is_short = True
    if plan.hold and entry.seconds_held is not None:
        is_short = entry.seconds_held < converted(plan.hold.value, plan.hold.unit, "s") * (1 - _NOISE)
    return replace(entry, reached=_length(plan, record, entry.reached), is_short=is_short)


def _inspection(plan: TestPlan, record: Record, inspection: Inspection) -> Inspection:
    """A sheet that is carried over may lack a measurement, or have it in another kind of unit."""
    values = {}
    for point in plan.points:
        unit = point.measurement.recorded_in
        given = record.units.get(point.key, unit)
        if point.key in inspection.values and (given == unit or Reading(1, given).to(unit) is not None):
            values[point.key] = inspection.values[point.key].converted(given, unit)
    return replace(inspection, at=_length(plan, record, inspection.at), values=values)


def _meaningless(plan: TestPlan, record: Record) -> Iterator[Diagnostic]:
    """A load that can only be in another unit than its column, or a bound that straddles a limit."""
    for entry in record.entries:
        if is_load(plan.unit) and entry.reached > MOST_TIMES_THE_LOAD * plan.bogey.value:
            load, required = ENGLISH(plan.amount(entry.reached)), ENGLISH(plan.bogey)
            message = f"{load} is over {MOST_TIMES_THE_LOAD} times the required {required}"
            yield Diagnostic("bad-entry", message, entry.place, f"check that it is in {plan.unit}")
    for point in plan.points:
        span, unit = span_of(point.measurement), point.measurement.recorded_in
        for inspection in record.inspections or ():
            value = inspection.values.get(point.key)
            if value and not (value.is_exact or value.is_inside(*span) or value.is_outside(*span)):
                message = f"a reading {ENGLISH(value.shown(unit))} may be inside the limits or outside"
                yield Diagnostic("bad-entry", message, value.place or inspection.place, "enter the reading itself")
