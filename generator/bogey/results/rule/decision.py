"""One run's record → its verdict."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from bogey.core.entry_rules import NO_LOT
from bogey.core.kind import TestPlan
from bogey.core.plan import Run
from bogey.core.verdict import Assessment, Entry, Reservation, Verdict
from bogey.results.records import Record
from bogey.results.rule import inspections, reservations
from bogey.results.rule.converting import in_units_of
from bogey.results.rule.inspections import Seen
from bogey.results.rule.judged import Judged
from bogey.results.rule.measured import Measured
from bogey.results.rule.sequence import Parts
from bogey.wording import Text, _, some_of


@dataclass(frozen=True)
class Basis:
    """What a run's entries are judged against: `samples` parts from `lots` lots.

    Unless it `knows_levels`, nothing can be said of life in the field.
    """

    plan: TestPlan
    samples: int
    lots: int
    reservations: tuple[Reservation, ...] = ()
    knows_levels: bool = True
    has_todays_levels: bool = True

    @staticmethod
    def of(run: Run) -> "Basis":
        """Today's plan."""
        return Basis(run.plan, run.samples, run.lots)


def judge(run: Run, basis: Basis, record: Record, parts: Parts, as_of: date | None = None) -> Judged:
    """`parts` is what the earlier steps of its sequence left. `as_of` is the day on which the record stood so."""
    plan, record = basis.plan, in_units_of(basis.plan, record)
    seen = inspections.by_sample(record.inspections or ())
    points = [parts.measuring(point, plan, seen) for point in plan.points]
    seen = {sample: [inspections.examine(plan, each, points) for each in own] for sample, own in seen.items()}
    entered = list(record.entries)
    if record.inspections is not None or (plan.test.measurements and not plan.unit):
        entered = [inspections.with_faults(plan, entry, seen.get(entry.sample, ())) for entry in entered]
    if basis.lots > 1:
        entered = list(map(_with_lot, entered))
    reasons = [(entry, parts.why_left_out(entry, plan)) for entry in entered]
    entries = tuple(entry for entry, reason in reasons if not reason)
    earlier = parts.lost_from_the_life_of(run) if entries else ()
    # Other parts can take the place of those that were lost, if the step is for only some.
    lost = [] if run.is_partial else list(parts.failed.values())
    needed = max(basis.samples - len(lost) + len(earlier), plan.samples)
    # A part that failed without the earlier steps counts as a failure, but takes no other part's place.
    needed += sum(not parts.came_through(entry) for entry in entries)
    measured = tuple(_with_readings(plan, found, entries, seen) for found in points)
    verdict, shortfalls = _decide(basis, entries + earlier, needed, measured, _full_lots(basis, entries, parts, lost))
    if earlier:
        names = some_of([entry.sample for entry in earlier])
        text = _("Sample {names} failed in an earlier step of the same life, and counts here too.", names=names)
        shortfalls += (text,)
    judged = Judged(
        run=run,
        plan=plan,
        entries=entries,
        verdict=verdict,
        needed=needed,
        assessment=_assess(basis, entries + earlier, verdict),
        earlier_failures=earlier,
        left_out=tuple((entry, reason) for entry, reason in reasons if reason),
        shortfalls=shortfalls,
        points=measured,
        has_todays_levels=basis.has_todays_levels,
        seen=seen,
        as_of=as_of,
    )
    if not judged.has_results:
        return judged
    return replace(judged, reservations=(*basis.reservations, *reservations.of_run(judged, record, parts)))


def _with_lot(entry: Entry) -> Entry:
    if entry.lot.casefold() in NO_LOT:
        return replace(entry, lot="", lacks=entry.lacks or _("no lot"))
    return entry


def _with_readings(plan: TestPlan, found: Measured, entries: Sequence[Entry], seen: Seen) -> Measured:
    key, traces, finals = found.point.key, {}, []
    for entry in entries:
        own, length = seen.get(entry.sample, ()), plan.rule.end_of(entry)
        if trace := [(row.at, row.values[key]) for row in own if key in row.values]:
            traces[entry.sample] = trace
        if entry.reached >= length and not (entry.spoilt or entry.is_short):
            finals += [value for at, value in trace if at >= length][:1]
    return replace(found, traces=traces, finals=tuple(finals))


def _decide(
    basis: Basis, entries: tuple[Entry, ...], needed: int, measured: Sequence[Measured], full_lots: int
) -> tuple[Verdict, tuple[Text, ...]]:
    """A Cpk is judged only when all its readings are in, as each one changes it."""
    if not (basis.knows_levels or basis.plan.rule.decides_by_count):
        return "incomplete", (_("The levels that were run cannot be turned into a life in the field."),)
    verdict = basis.plan.rule.decide(entries, needed)
    if verdict != "pass":
        return verdict, ()
    if full_lots < basis.lots:
        values = {"full": full_lots, "lots": basis.lots, "count": basis.samples // basis.lots}
        return "incomplete", (_("Only {full} of {lots} lots have their {count} samples finished.", **values),)
    if low := [found for found in measured if found.is_capable is False]:
        return "fail", tuple(map(_low_cpk, low))
    if unknown := [found.point.label for found in measured if found.is_capable is None]:
        return "incomplete", (_("The final readings give no Cpk for {names}.", names=some_of(unknown)),)
    return "pass", ()


def _low_cpk(found: Measured) -> Text:
    values = {"name": found.point.label, "cpk": found.cpk_in_words(), "least": found.point.measurement.min_cpk}
    return _("The Cpk of {name} is {cpk}, below {least}.", **values)


def _full_lots(basis: Basis, entries: Sequence[Entry], parts: Parts, lost: Sequence[Entry]) -> int:
    if basis.lots == 1:
        return 1
    plan = basis.plan
    finished = Counter(
        e.lot.casefold() for e in entries if e.lot and plan.rule.has_finished(e) and parts.came_through(e)
    )
    gone = Counter(entry.lot.casefold() for entry in lost)
    own = plan.samples // plan.lots if plan.lots > 1 else 1
    return sum(count >= max(own, basis.samples // basis.lots - gone[lot]) for lot, count in finished.items())


def _assess(basis: Basis, entries: tuple[Entry, ...], verdict: Verdict) -> Assessment:
    """Advice on running longer holds only at today's levels, once the rig has stopped, and for sound samples."""
    if not basis.knows_levels:
        return Assessment()
    assessment = basis.plan.assess(entries, verdict)
    is_running = verdict == "incomplete" and any(entry.is_running for entry in entries)
    if is_running or (basis.plan.rule.decides_by_count and not basis.has_todays_levels):
        return replace(assessment, advice=(), details={**assessment.details, "what_now": None})
    is_unseen = any(entry.lacks and entry.reached >= basis.plan.bogey.value for entry in entries)
    if basis.plan.rule.decides_by_count and assessment.advice and is_unseen:
        proviso = _("What follows holds only if the missing records show no fault.")
        return replace(assessment, advice=(proviso, *assessment.advice))
    return assessment
