"""A sample's inspections → its first fault, and whether it was seen whole at the end."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from bogey.core.kind import MeasuringPoint, TestPlan
from bogey.core.verdict import Entry, Fault
from bogey.results.records import Inspection, Value
from bogey.results.rule.limits import has_drifted, is_inside, is_outside
from bogey.wording import Amount, Text, _, some_of

Seen = Mapping[str, Sequence[Inspection]]
"""Each sample's inspections, from the first to the last."""


@dataclass(frozen=True)
class Finding:
    """One inspection, judged. It is clean with no `faults` and nothing `missing` that has a limit."""

    at: float
    faults: tuple[Text, ...]
    missing: tuple[Text, ...]
    has_every_reading: bool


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


def final_reading(end: float, inspections: Sequence[Inspection], key: str) -> Value | None:
    """The last reading, unless it came before the end."""
    finals = [seen.values[key] for seen in inspections if key in seen.values and seen.at >= end]
    return finals[-1] if finals else None


def examine(
    plan: TestPlan, inspection: Inspection, firsts: Mapping[str, Value], new: Mapping[str, Value | None]
) -> Finding:
    """By point, `firsts` holds the reading that a change counts from, and `new` the one that `initial` limits."""
    faults: list[Text] = [_("a failure criterion is met")] if inspection.is_sound is False else []
    missing: list[Text] = []
    if inspection.is_sound is None and (plan.test.failure_criteria or not inspection.values):
        missing.append(_("OK or NG"))
    for point in plan.points:
        value, measurement = inspection.values.get(point.key), point.measurement
        if value is None:
            if measurement.has_limits:
                missing.append(point.label)
        elif fault := _fault(point, value, firsts.get(point.key), is_new=value is new.get(point.key)):
            faults.append(fault)
        elif _lacks_first(point, firsts, new):
            missing.append(_("a first reading of {name}", name=point.label))
        elif _needs_numbers(point, value, firsts.get(point.key), is_final=inspection.at >= plan.rule.least_length):
            missing.append(_("a number for {name}, in place of a bound", name=point.label))
    return Finding(inspection.at, tuple(faults), tuple(missing), len(inspection.values) == len(plan.points))


def with_findings(plan: TestPlan, entry: Entry, findings: Sequence[Finding]) -> Entry:
    """The entry with its first fault, and with what it lacks of its final inspection."""
    if faulty := next((finding for finding in findings if finding.faults), None):
        clean = [finding.at for finding in findings if finding.at < faulty.at and not finding.missing]
        entry = replace(entry, fault=Fault(faulty.at, faulty.faults, max(clean, default=None)))
    finals = [finding for finding in findings if finding.at >= plan.rule.end_of(entry)]
    is_seen_whole = any(not finding.missing for finding in finals)
    if is_seen_whole or not plan.rule.needs_inspection or entry.lacks or plan.rule.has_failed(entry):
        return entry
    if not finals:
        return replace(entry, lacks=_("no final inspection") if plan.unit else _("no readings"))
    return replace(entry, lacks=_("missing: {names}", names=some_of(finals[0].missing)))


def has_gaps(plan: TestPlan, entry: Entry, findings: Sequence[Finding]) -> bool:
    """Whether a planned inspection was left out, or lacks something. A row stands for the planned one nearest to it."""
    end, last = plan.rule.end_of(entry), plan.inspections[-1]
    planned = {at for at in plan.inspections if at < end} | {last}
    whole = [finding.at for finding in findings if finding.has_every_reading and not finding.missing]
    whole = [last if at >= end else at for at in whole]
    seen = {at if at in planned else min(sorted(planned), key=lambda due: abs(due - at)) for at in whole}
    return seen != planned


def shown(value: Value, unit: str) -> Text:
    """A reading as it was written."""
    amount = Amount.exact(value.number, unit)
    if value.is_exact:
        return amount
    return _("below {value}", value=amount) if value.low == -math.inf else _("above {value}", value=amount)


def _fault(point: MeasuringPoint, value: Value, first: Value | None, *, is_new: bool) -> Text:
    measurement, unit = point.measurement, point.measurement.recorded_in
    if is_new and is_outside(value, measurement.when_new()):
        return _("{name} is out of the limits when new, at {value}", name=point.label, value=shown(value, unit))
    if not is_new and is_outside(value, measurement):
        return _("{name} is out of limits at {value}", name=point.label, value=shown(value, unit))
    if first and has_drifted(first, value, measurement):
        values = {"name": point.label, "first": shown(first, unit), "value": shown(value, unit)}
        return _("{name} changed too much, from {first} to {value}", **values)
    return None


def _lacks_first(point: MeasuringPoint, firsts: Mapping[str, Value], new: Mapping[str, Value | None]) -> bool:
    if point.key in new:
        value = new[point.key]
        if value is None or not (value.is_exact or is_inside(value, point.measurement.when_new())):
            return True
    return point.measurement.limits_change and point.key not in firsts


def _needs_numbers(point: MeasuringPoint, value: Value, first: Value | None, *, is_final: bool) -> bool:
    if first and not (first.is_exact and value.is_exact):
        return True
    return bool(point.measurement.min_cpk) and is_final and not value.is_exact
