"""A sample's inspections → its first fault, and whether it was seen whole at the end."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bogey.core.kind import TestPlan
from bogey.core.verdict import Entry, Fault
from bogey.results.records import Inspection, Value
from bogey.results.rule.measured import Measured, has_drifted, span_of
from bogey.wording import Text, _, some_of

Seen = Mapping[str, Sequence[Inspection]]
"""Each sample's inspections, from the first to the last."""


def by_sample(inspections: Sequence[Inspection]) -> Seen:
    """A run's inspections, sorted out."""
    found: dict[str, list[Inspection]] = {}
    for inspection in sorted(inspections, key=lambda inspection: inspection.at):
        found.setdefault(inspection.sample, []).append(inspection)
    return found


def first_reading(plan: TestPlan, inspections: Sequence[Inspection], key: str) -> Value | None:
    """What a change counts from. A reading that came after the first planned inspection has missed some of it."""
    latest = plan.inspections[0] if len(plan.inspections) > 1 else math.inf
    return next((seen.values[key] for seen in inspections if key in seen.values and seen.at <= latest), None)


def examine(plan: TestPlan, inspection: Inspection, points: Sequence[Measured]) -> Inspection:
    """The inspection with its faults, and with what it misses."""
    faults: list[Text] = [_("a failure criterion is met")] if inspection.is_sound is False else []
    missing: list[Text] = []
    if inspection.is_sound is None and (plan.test.failure_criteria or not inspection.values):
        missing.append(_("OK or NG"))
    for found in points:
        point, value, first = found.point, inspection.values.get(found.point.key), found.firsts.get(inspection.sample)
        is_for_a_cpk = point.measurement.min_cpk and inspection.at >= plan.rule.least_length
        if value is None:
            if point.measurement.has_limits:
                missing.append(point.label)
        elif fault := _fault(found, inspection.sample, value):
            faults.append(fault)
        elif _lacks_first(found, inspection.sample):
            missing.append(_("a first reading of {name}", name=point.label))
        elif (first and not first.is_exact) or ((first or is_for_a_cpk) and not value.is_exact):
            missing.append(_("a number for {name}, in place of a bound", name=point.label))
    return replace(inspection, faults=tuple(faults), missing=tuple(missing))


def with_faults(plan: TestPlan, entry: Entry, examined: Sequence[Inspection]) -> Entry:
    """The entry with its first fault, and with what it lacks of its final inspection."""
    if faulty := next((seen for seen in examined if seen.faults), None):
        clean = [seen.at for seen in examined if seen.at < faulty.at and not seen.missing]
        entry = replace(entry, fault=Fault(faulty.at, faulty.faults, max(clean, default=None)))
    finals = [seen for seen in examined if seen.at >= plan.rule.end_of(entry)]
    is_seen_whole = any(not seen.missing for seen in finals)
    if is_seen_whole or not plan.rule.needs_inspection or entry.lacks or plan.rule.has_failed(entry):
        return entry
    if not finals:
        return replace(entry, lacks=_("no final inspection") if plan.unit else _("no readings"))
    return replace(entry, lacks=_("missing: {names}", names=some_of(finals[0].missing)))


def has_gaps(plan: TestPlan, entry: Entry, examined: Sequence[Inspection]) -> bool:
    """Whether a planned inspection was left out, or lacks something. A row stands for the planned one nearest to it."""
    end, last = plan.rule.end_of(entry), plan.inspections[-1]
    planned = {at for at in plan.inspections if at < end} | {last}
    whole = [seen.at for seen in examined if len(seen.values) == len(plan.points) and not seen.missing]
    whole = [last if at >= end else at for at in whole]
    return planned != {at if at in planned else min(sorted(planned), key=lambda due: abs(due - at)) for at in whole}


def _fault(found: Measured, sample: str, value: Value) -> Text:
    measurement, first, is_new = found.point.measurement, found.firsts.get(sample), value is found.new.get(sample)
    values = {"name": found.point.label, "value": value.shown(measurement.recorded_in)}
    if is_new and value.is_outside(*span_of(measurement.when_new())):
        return _("{name} is out of the limits when new, at {value}", **values)
    if not is_new and value.is_outside(*span_of(measurement)):
        return _("{name} is out of limits at {value}", **values)
    if first and has_drifted(first, value, measurement):
        values["first"] = first.shown(measurement.recorded_in)
        return _("{name} changed too much, from {first} to {value}", **values)
    return None


def _lacks_first(found: Measured, sample: str) -> bool:
    measurement, new = found.point.measurement, found.new.get(sample)
    if sample in found.new and not (new and (new.is_exact or new.is_inside(*span_of(measurement.when_new())))):
        return True
    return measurement.limits_change and sample not in found.firsts
