"""What a run's entries and readings leave in doubt, though each of them can be read."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from bogey.core.entry_rules import is_load
from bogey.core.kind import TestPlan
from bogey.core.plan import Plan, Run
from bogey.core.verdict import Entry, Reservation
from bogey.results.records import Inspection, Record, Value
from bogey.results.rule.inspections import has_gaps
from bogey.results.rule.judged import Judged
from bogey.results.rule.measured import Measured
from bogey.results.rule.sequence import Parts
from bogey.wording import Phrase, _, some_of

# So far past the requirement, an entry may be in newtons for kgf, or in minutes for hours.
_FAR_LOAD, _FAR_TIME = 5, 20
_MOST_TIMES_THE_MINIMUM = 200  # A lost decimal mark makes a reading 1,000 times as large.
_FEWEST_REPEATS = 6
_FEWEST_FOR_A_CPK = 10
# Of one sample: the code, words with a place for `names`, and the entries that it rests on.
_Doubt = tuple[str, Phrase, str]


def of_run(judged: Judged, record: Record, parts: Parts) -> Iterator[Reservation]:
    """`parts` is what the earlier steps left."""
    for found in record.reservations:
        # The lowest and highest values are known only once the rig has stopped.
        if not (judged.progress.running and found.code == "no-actual-values"):
            yield found
    yield from _of_samples(judged, record, parts)
    yield from _of_names(judged.entries)
    yield from _of_failures(judged, record)
    for measured in judged.points:
        yield from _on_the_open_side(measured)
        yield from _of_capability(measured)
    yield from _copied(judged, dict(parts.last_readings))
    yield from judged.assessment.reservations


def shared_parts(run: Run, records: Mapping[str, Record], plan: Plan) -> Iterator[Reservation]:
    """Each leg has parts of its own. `records` are by the keys of their runs."""
    if run.position > 1:
        return
    others: set[str] = set()
    for key, record in records.items():
        if key in plan.runs and key != run.key and plan.runs[key].position <= 1:
            others |= record.serials
    shared = [entry for entry in records[run.key].entries if entry.part in others]
    if shared:
        names = some_of([entry.serial for entry in shared])
        text = _("The serial number {names} is also in another test, which needs parts of its own.", names=names)
        entered = "also elsewhere: " + ", ".join(entry.part for entry in shared)
        yield Reservation("repeated-serial", text, shared[0].place, entered)


def _of_samples(judged: Judged, record: Record, parts: Parts) -> Iterator[Reservation]:
    """One reservation for each doubt, which names all the samples that raise it."""
    raised: dict[tuple[str, str], list[tuple[Entry, str]]] = {}
    rule, entries = judged.plan.rule, judged.entries
    last = max((index for index, entry in enumerate(entries) if rule.has_finished(entry)), default=0)
    for index, entry in enumerate(entries):
        doubts = [*_of_entry(judged, record, entry, is_followed=index < last)]
        doubts += _of_dates(judged, record, entry, parts.ended)
        for code, phrase, entered in doubts:
            raised.setdefault((code, phrase.english), []).append((entry, f"sample {entry.sample} {entered}".strip()))
    for (code, english), group in raised.items():
        raisers, facts = zip(*group, strict=True)
        text = Phrase(english, {"names": some_of([entry.sample for entry in raisers])})
        yield Reservation(code, text, raisers[0].place, "; ".join(facts))


def _of_entry(judged: Judged, record: Record, entry: Entry, *, is_followed: bool) -> Iterator[_Doubt]:
    """It `is_followed` by a sample that finished, which may have taken its place."""
    plan, rule, reached = judged.plan, judged.plan.rule, f"{entry.reached:.12g}"
    seen, tracked = judged.seen.get(entry.sample, ()), record.tracked.get(entry.sample, {})
    if set(tracked.values()) == {None} and entry.reached >= rule.least_length:
        yield "untracked", _("The sheet does not show how far sample {names} got in each phase or axis."), ""
    if _is_far(plan, entry):
        yield "doubtful-unit", _("Sample {names} reached many times what is required. Check the unit."), reached
    if _names_two_parts(entry.serial):
        yield "other-part", _("Sample {names} has two serial numbers, so the part may have been swapped."), ""
    is_a_pass = judged.verdict == "pass" and rule.decides_by_count
    if is_a_pass and is_followed and entry.can_run_on and 0 < entry.reached < rule.end_of(entry):
        text = _("Sample {names} did not finish, and no rig fault explains it.")
        yield "uncounted-failure", text, f"stopped at {reached}"
    if rule.has_failed(entry) or not rule.has_finished(entry):  # The rest is of a sample that came through.
        return
    if rule.needs_inspection and record.inspections is not None and has_gaps(plan, entry, seen):
        text = _("Some planned inspections or readings are missing for sample {names}.")
        yield "missing-measurements", text, str([(inspection.at, *inspection.values) for inspection in seen])
    if plan.hold and entry.seconds_held is None:
        yield "untracked", _("The results do not say how long sample {names} held the load."), f"held {reached}"
    has_tolerance = (plan.margin or plan.shortfall) and not is_load(plan.unit)
    if has_tolerance and not entry.failed and entry.reached > rule.last_counted_break:
        text = _("Sample {names} ran past the upper end of the tolerance on its length.")
        yield "deviation", text, f"ran to {reached}"
    if is_a_pass and entry.is_running:
        yield "no-status", _("Sample {names} counts as finished, but its status says that it is still running."), ""


def _is_far(plan: TestPlan, entry: Entry) -> bool:
    if plan.unit in ("", "cycles") or not (plan.rule.decides_by_count and plan.bogey.value):
        return False
    return entry.reached > (_FAR_LOAD if is_load(plan.unit) else _FAR_TIME) * plan.rule.last_counted_break


def _of_names(entries: Sequence[Entry]) -> Iterator[Reservation]:
    owners: dict[str, Entry] = {}
    for entry in entries:
        if entry.part and (first := owners.setdefault(entry.part, entry)) is not entry:
            values = {"first": first.sample, "second": entry.sample, "serial": entry.serial}
            text = _("Samples {first} and {second} have the same serial number, {serial}.", **values)
            repeats = [each.sample for each in entries if each.part]
            yield Reservation("repeated-serial", text, entry.place, entered="samples " + ", ".join(repeats))
            break
    spellings: dict[str, str] = {}
    for entry in entries:
        words = re.findall(r"\d+|[^\W\d_]+", re.sub(r"lot|batch|로트|\bno\b", " ", entry.lot.casefold()))
        lot = entry.lot and spellings.setdefault(" ".join(word.lstrip("0") for word in words), entry.lot)
        if lot.casefold() != entry.lot.casefold():
            text = _("“{first}” and “{second}” count as two lots, and may be one.", first=lot, second=entry.lot)
            yield Reservation("similar-lots", text, entry.place)
            break


def _names_two_parts(serial: str) -> bool:
    """Whether it holds an arrow, a comma, or two codes of one form.

    >>> [_names_two_parts(text) for text in ("17 -> 23", "E-002 (was E-007)", "E-002 / 2027-01", "0427 1183")]
    [True, True, False, False]
    """
    codes = {code for code in re.findall(r"[\w-]+", serial.casefold()) if re.search(r"\d", code)}
    forms = [re.sub(r"\d+", "0", code) for code in codes if any(map(str.isalpha, code))]
    return len(set(forms)) < len(forms) or bool(re.search(r"[-=]>|[→⇒,;]", serial))


def _of_dates(judged: Judged, record: Record, entry: Entry, free: Mapping[str, date]) -> Iterator[_Doubt]:
    """`free` has the day on which each sample left the step before."""
    seen, first_day = judged.seen.get(entry.sample, ()), entry.started or entry.ended
    days = " ".join(str(day or "–") for day in (entry.started, *(each.day for each in seen), entry.ended))
    if record.asks_for_dates and _lacks_dates(judged.plan, entry, seen):
        yield "no-dates", _("Sample {names} lacks a date, so its time is not checked."), ""
    if _is_hasty(judged.run.plan, judged.plan, entry, seen):
        yield "too-quick", _("The dates of sample {names} leave too little time for the whole test."), days
    if first_day and first_day < free.get(entry.sample, date.min):
        text = _("By its dates, sample {names} was here before it finished an earlier step.")
        yield "too-quick", text, f"early {days}"


def _lacks_dates(plan: TestPlan, entry: Entry, seen: Sequence[Inspection]) -> bool:
    """A sample that runs needs its start, and once it has stopped its end. For any other, one date will do."""
    has_end = entry.ended or any(inspection.day for inspection in seen if inspection.at >= plan.rule.end_of(entry))
    if is_load(plan.unit) or not plan.unit:
        return not (entry.started or has_end)
    return not (entry.started and (has_end or entry.is_running))


def _is_hasty(today: TestPlan, plan: TestPlan, entry: Entry, seen: Sequence[Inspection]) -> bool:
    """Whether two of its dates run backwards, or are closer than the rig could bring them round the clock."""
    length = min(plan.bogey.value, entry.reached)
    if entry.started and entry.ended and entry.ended < entry.started:
        return True
    if not (today.time and length and today.bogey.value) or entry.reached < plan.rule.end_of(entry):
        return False
    hours = today.time.hours * length / today.bogey.value
    if entry.hours_taken is not None and entry.hours_taken < hours - 1 / 60:
        return True
    stages = [(0.0, entry.started), *((min(row.at / length, 1), row.day) for row in seen), (1.0, entry.ended)]
    dated = [(share, day) for share, day in stages if day]
    for (start, began), (end, ended) in itertools.combinations(dated, 2):
        axes = 1 if end - start == 1 else len(plan.axes) or 1  # An inspection on the way may be on any one axis.
        if end > start and 24 * ((ended - began).days + 1) < hours * (end - start) / axes:
            return True
    return False


def _of_failures(judged: Judged, record: Record) -> Iterator[Reservation]:
    """Signs of a failure that the verdict does not count."""
    for entry, reason in judged.left_out:
        if entry.is_failure:
            text = _("Sample {sample} failed, but does not count: {reason}.", sample=entry.sample, reason=reason)
            yield Reservation("uncounted-failure", text, entry.place)
    if record.live_failures and judged.verdict != "fail" and not any(entry.is_failure for entry in judged.entries):
        shown = record.live_failures[0]
        text = _("The sheet shows “{words}”, and the verdict counts no failure.", words=shown.text)
        yield Reservation("uncounted-failure", text, shown.place)


def _of_capability(measured: Measured) -> Iterator[Reservation]:
    point, finals = measured.point, measured.finals
    if point.measurement.min_cpk and measured.has_no_spread and measured.is_capable:
        values = {"name": point.label, "value": finals[0].shown(point.measurement.recorded_in)}
        text = _("Every final reading of {name} is {value}, so there is no Cpk. The gauge may be too coarse.", **values)
        yield Reservation("no-spread", text, entered=_listed(point.key, finals))
    if measured.cpk_in_words() and len(finals) < _FEWEST_FOR_A_CPK:
        text = _(
            "The Cpk of {name} rests on only {count} readings. With 90 % confidence, it is at least {bound}.",
            name=point.label,
            count=len(finals),
            bound=measured.cpk_lower_in_words(),
        )
        yield Reservation("few-readings", text, entered=_listed(point.key, finals))


def _on_the_open_side(measured: Measured) -> Iterator[Reservation]:
    """With one limit alone, a slip of the sign or of the decimal mark passes unnoticed."""
    point = measured.point
    low, high = (point.measurement.bound(key) for key in ("min", "max"))
    odd = []
    if low is None and high is not None and high > 0:
        odd = [value for value in measured.values if value.number < 0]
    elif high is None and low is not None and low > 0:
        odd = [value for value in measured.values if value.number > _MOST_TIMES_THE_MINIMUM * low]
    if odd:
        text = _(
            "{name} is {value}, far from its only limit. Check the sign, the unit and the decimal mark.",
            name=point.label,
            value=odd[0].shown(point.measurement.recorded_in),
        )
        yield Reservation("doubtful-reading", text, odd[0].place, entered=_listed(point.key, odd))


def _copied(judged: Judged, last: dict[tuple[str, str], Value]) -> Iterator[Reservation]:
    """An inspection, of all samples or of one, in which every number repeats the `last` one at its point."""
    groups: dict[tuple[float, str | None], list[tuple[Value, bool]]] = {}
    for sample, own in judged.seen.items():
        for inspection in own:
            for key, value in inspection.values.items():
                if value.is_exact:
                    for whose in (None, sample):
                        groups.setdefault((inspection.at, whose), []).append((value, value == last.get((sample, key))))
                last[sample, key] = value
    copies: dict[object, Value] = {}
    for group in groups.values():
        if len(group) >= _FEWEST_REPEATS and all(is_repeated for _value, is_repeated in group):
            copies |= {value.place or id(value): value for value, _is_repeated in group}
    if values := list(copies.values()):
        text = _("{count} readings all repeat those of the inspection before.", count=len(values))
        yield Reservation("repeated-readings", text, values[0].place, entered=_listed("readings", values))


def _listed(name: str, values: Sequence[Value]) -> str:
    return f"{name}: " + ", ".join(f"{value.number:.12g}" for value in values)
