"""A run's sheets → its attempts, oldest first, and what a later sheet must not hide.

Only what a sheet holds decides its place: never its name, its time stamp or the order in which it was found.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from bogey.comparing.accepted import spelt
from bogey.core.verdict import Entry, Reservation, Verdict
from bogey.results.evaluation import Evaluation
from bogey.results.intake.sheets import ReturnedSheet
from bogey.results.matters import Acceptances
from bogey.results.records import Record
from bogey.results.rule.judged import Judged
from bogey.wording import _, some_of
from bogey_schema.diagnostics import Place

# What a sheet lacks, or that it is out of date, a later one can mend. It cannot take back what the sheet showed.
_MENDABLE = {"no-dates", "no-laboratory", "no-sign-off", "no-actual-values", "no-part", "missing-measurements"}
_MENDABLE |= {"untracked", "few-readings", "no-spread", "spec-changed", "carried-over"}


@dataclass(frozen=True)
class Attempt:
    """One run as one sheet has it. `earlier` are the sheets on the same parts that this one replaces, oldest first.

    `as_issued` is by the sheet's own revision, and None where the sheet cannot tell that revision's rule.
    """

    key: str
    sheet: ReturnedSheet
    evaluation: Evaluation
    as_issued: Judged | None
    remarks: tuple[Reservation, ...]
    earlier: tuple["Attempt", ...] = ()

    @property
    def spec(self) -> str:
        """The id of the spec that it was run for. That of a covering attempt is another's."""
        return self.sheet.stamp.id

    @property
    def record(self) -> Record:
        """What the lab entered."""
        return self.sheet.returned.records[self.key]

    @property
    def judged(self) -> Judged | None:
        """Against today's spec. None if the run is stale."""
        return self.evaluation.tests.get(self.key)

    @property
    def verdict(self) -> Verdict | None:
        """Under the sheet's own revision."""
        return self.as_issued.verdict if self.as_issued else None

    @property
    def has_failed(self) -> bool:
        """Under either revision."""
        return any(judged and judged.verdict == "fail" for judged in (self.as_issued, self.judged))

    @property
    def failures(self) -> dict[str, Entry]:
        """The parts that failed within the test, by serial number or else by sample."""
        judged = self.as_issued or self.judged
        if judged:
            failed = list(filter(judged.plan.rule.has_failed, judged.entries))
        else:
            faulty = {seen.sample for seen in self.record.inspections or () if seen.is_sound is False}
            failed = [entry for entry in self.record.entries if entry.failed or entry.sample in faulty]
        return {entry.part or entry.sample: entry for entry in failed}

    @property
    def day(self) -> date | None:
        """When it ended. One that is running, or gives no dates, is as of its sheet."""
        if any(entry.is_running for entry in self.record.entries):
            return self.sheet.returned.last_day
        return self.record.last_day or self.sheet.returned.last_day

    @property
    def part_revision(self) -> str:
        """As the lab entered it, or else as the sheet was built. Empty if neither says."""
        return self.sheet.returned.part_revision or _required_revision(self.sheet)

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        return {
            "file": self.sheet.name,
            "verdict": self.verdict,
            "revision": self.sheet.stamp.revision,
            "spec": self.spec,
            "part_revision": self.part_revision or None,
            "date": self.day and self.day.isoformat(),
            "serial_numbers": [entry.serial for entry in self.record.entries if entry.serial],
            "earlier_files": [each.sheet.name for each in self.earlier],
        }


def in_brief(record: Record) -> str:
    """Each sample's result in one line, which a matter on them rests on."""
    lines = []
    for entry in record.entries:
        state = "failed" if entry.failed else "reached"
        lines.append(f"{entry.part or entry.sample} {state} {entry.reached:.12g}")
    return ", ".join(sorted(lines))


def in_order(sheets: Iterable[Attempt]) -> tuple[Attempt, ...]:
    """Sheets that share a serial number are one attempt. So are sheets without any that start on the same day."""
    groups: dict[frozenset[object], list[Attempt]] = {}
    for sheet in sheets:
        started = min((entry.started for entry in sheet.record.entries if entry.started), default=None)
        parts, group = frozenset[object]((sheet.spec, part) for part in sheet.record.serials or [started]), [sheet]
        for shared in [others for others in groups if others & parts]:
            parts, group = parts | shared, group + groups.pop(shared)
        groups[parts] = group
    attempts = []
    for group in groups.values():
        *earlier, latest = sorted(group, key=lambda each: _rank(each, each.sheet.returned.last_day))
        attempts.append(replace(latest, earlier=tuple(earlier)))
    return tuple(sorted(attempts, key=lambda each: _rank(each, each.day)))


def _rank(attempt: Attempt, day: date | None) -> tuple[Any, ...]:
    """Where the dates do not decide, doubt goes against the part: a failure comes last."""
    is_failure = attempt.has_failed or bool(attempt.failures)
    judged, stamp = attempt.judged, attempt.sheet.stamp
    reached = sum(entry.reached for entry in attempt.record.entries)
    reservations = sorted(found.id for found in judged.reservations) if judged else []
    return (
        day or (date.max if is_failure else date.min),
        (attempt.has_failed, len(attempt.failures)),
        (reached, judged is not None and judged.verdict == "pass", -len(reservations)),
        (in_brief(attempt.record), reservations, stamp.id, stamp.revision or "", stamp.fingerprint),
        attempt.sheet.name,
    )


def matters_of(attempts: Sequence[Attempt], acceptances: Acceptances) -> Iterator[Reservation]:
    """All that a person must settle about a run. The latest attempt's own reservations come first."""
    last = attempts[-1]
    if last.judged:
        yield from last.judged.reservations
    elif error := last.evaluation.stale.get(last.key):
        text = _("Stale, unless carried over: {changes}.", changes=error.message)
        yield Reservation("stale-sheet", text, error.place)
    for earlier in last.earlier:
        if earlier.judged:
            yield from (found for found in earlier.judged.reservations if found.code not in _MENDABLE)
    for attempt in attempts:
        # A failed attempt that was followed by another is on record as such, and its remarks can hide nothing worse.
        if attempt is last or not attempt.has_failed:
            yield from (remark for sheet in (*attempt.earlier, attempt) for remark in sheet.remarks)
        for found in (*_dropped(attempt), *_unplaced(attempt, last), *_overturned(attempt, last)):
            yield acceptances.settle(found, attempt.key, attempt.record.serials)


def _dropped(attempt: Attempt) -> Iterator[Reservation]:
    """A failure that the latest sheet does not show, and a part on test that it passes without."""
    for earlier in attempt.earlier:
        dropped = [entry for part, entry in earlier.failures.items() if part not in attempt.failures]
        if dropped:
            names = some_of([entry.serial or entry.sample for entry in dropped])
            text = _("An earlier sheet shows that {names} failed, and the latest does not.", names=names)
            entered = "; ".join(f"{entry.part or entry.sample} at {entry.reached:.12g}" for entry in dropped)
            yield Reservation("dropped-failure", text, dropped[0].place, entered)
        elif earlier.has_failed and not attempt.has_failed:
            text = _("An earlier sheet on the same parts failed, and the latest does not.")
            yield Reservation("dropped-failure", text, Place(earlier.sheet.name), in_brief(earlier.record))
    entries = {entry.part: entry for earlier in attempt.earlier for entry in earlier.record.entries if entry.part}
    explained = attempt.record.serials.union(attempt.failures, *(earlier.failures for earlier in attempt.earlier))
    gone = [entry for part, entry in sorted(entries.items()) if part not in explained and not entry.spoilt]
    if gone and attempt.verdict == "pass":
        names = some_of([entry.serial for entry in gone])
        text = _("An earlier sheet has {names} on test, and the latest does not say what became of it.", names=names)
        yield Reservation("uncounted-failure", text, gone[0].place, "gone: " + ", ".join(each.part for each in gone))


def _unplaced(attempt: Attempt, last: Attempt) -> Iterator[Reservation]:
    """A sheet without a date, or with that of the one that counts, unless the two say the same."""
    rivals = [
        (each, each.sheet.returned.last_day, attempt, attempt.sheet.returned.last_day) for each in attempt.earlier
    ]
    rivals.append((attempt, attempt.day, last, last.day))
    for rival, day, counted, counted_day in rivals:
        if (in_brief(rival.record), rival.verdict) == (in_brief(counted.record), counted.verdict):
            continue
        if day is None or counted_day is None:
            undated = rival if day is None else counted
            text = _("The sheet has no dates, so it cannot be placed among the others on this test.")
            yield Reservation("undated-sheet", text, Place(undated.sheet.name), in_brief(undated.record))
        elif day == counted_day:
            text = _("Two different sheets on this test are both dated {day}, so neither is the later.", day=day)
            entered = f"{day}: {in_brief(rival.record)}, or {in_brief(counted.record)}"
            yield Reservation("undated-sheet", text, Place(rival.sheet.name), entered)


def _overturned(attempt: Attempt, last: Attempt) -> Iterator[Reservation]:
    """A pass after a failure, on the same design or under a requirement that was eased. A lost verdict may be one."""
    place, results = Place(attempt.sheet.name), in_brief(attempt.record)
    has_failed = attempt.has_failed or (attempt is not last and attempt.failures and attempt.verdict != "pass")
    if has_failed and last.judged and last.judged.verdict == "pass" and not _is_redesigned(attempt, last):
        text = _("An earlier attempt failed, and the sheets show no new revision of the part.")
        if attempt is last:
            text = _("The test failed under its own revision, and passes only under today's.")
        yield Reservation("pass-after-fail", text, place, f"{results}; then {', '.join(sorted(last.record.serials))}")
    if attempt.verdict is None:
        text = _("The sheet cannot tell which verdict it had under its own revision.")
        yield Reservation("unknown-verdict", text, place, results)


def _is_redesigned(before: Attempt, after: Attempt) -> bool:
    """The spec must say so, and the lab agree. The lab's word alone could be one revision in two spellings."""
    old, new = _required_revision(before.sheet), _required_revision(after.sheet)
    is_required = before.spec == after.spec and bool(old and new) and old != new
    return is_required and before.part_revision.casefold() != after.part_revision.casefold()


def _required_revision(sheet: ReturnedSheet) -> str:
    """The part's revision in the spec that the sheet was built from, if it has one."""
    for demand in sheet.stamp.demands:
        if demand.path == ("part", "revision"):
            return spelt(demand.as_input())
    return ""
