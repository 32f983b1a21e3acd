"""A run's sheets → its attempts, oldest first, and what a later sheet must not hide.

Only what a sheet holds decides its place: never its name, its time stamp or the order in which it was found.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from bogey.core.verdict import Reservation, Verdict
from bogey.record.submissions import Submission
from bogey.results.matters import Acceptances
from bogey.wording import _, some_of
from bogey_schema.diagnostics import Place

# What a sheet lacks, or that it is out of date, a later one can mend. It cannot take back what the sheet showed.
_MENDABLE = {"no-dates", "no-laboratory", "no-sign-off", "no-actual-values", "no-part", "missing-measurements"}
_MENDABLE |= {"untracked", "few-readings", "no-spread", "spec-changed", "carried-over"}


@dataclass(frozen=True)
class Attempt:
    """The sheets on one set of parts, oldest first. The latest counts."""

    sheets: tuple[Submission, ...]

    @property
    def latest(self) -> Submission:
        """The sheet that counts."""
        return self.sheets[-1]

    @property
    def file(self) -> str:
        """The latest sheet's name."""
        return self.latest.sheet.name

    @property
    def verdict(self) -> Verdict | None:
        """Under its own revision. None where its sheet cannot tell that."""
        return self.latest.verdict

    @property
    def spec(self) -> str:
        """The id of the spec that it was run for. That of a covering attempt is another's."""
        return self.latest.sheet.stamp.id

    @property
    def revision(self) -> str | None:
        """Of the spec that the lab worked from."""
        return self.latest.sheet.stamp.revision

    @property
    def part_revision(self) -> str:
        """Of the part that was tested. Empty if it is not known."""
        return self.latest.part_revision

    @property
    def day(self) -> date | None:
        """When it ended. One that is running, or gives no dates, is as of its sheet."""
        record = self.latest.record
        if any(entry.is_running for entry in record.entries):
            return self.latest.day
        return record.last_day or self.latest.day

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        return {
            "file": self.file,
            "verdict": self.verdict,
            "revision": self.revision,
            "spec": self.spec,
            "part_revision": self.part_revision or None,
            "date": self.day and self.day.isoformat(),
            "serial_numbers": [entry.serial for entry in self.latest.record.entries if entry.serial],
            "earlier_files": [submission.sheet.name for submission in self.sheets[:-1]],
        }


def attempts_of(submissions: Sequence[Submission]) -> tuple[Attempt, ...]:
    """Sheets that share a serial number are one attempt. So are sheets without any that start on the same day."""
    groups: list[tuple[set[object], list[Submission]]] = []
    for submission in submissions:
        parts, sheets = _parts(submission), [submission]
        for group in [group for group in groups if not parts.isdisjoint(group[0])]:
            groups = [other for other in groups if other is not group]
            parts, sheets = parts | group[0], sheets + group[1]
        groups.append((parts, sheets))
    attempts = [Attempt(tuple(sorted(sheets, key=lambda each: _rank(each, each.day)))) for _parts_, sheets in groups]
    return tuple(sorted(attempts, key=lambda attempt: _rank(attempt.latest, attempt.day)))


def _parts(submission: Submission) -> set[object]:
    record, spec = submission.record, submission.sheet.stamp.id
    started = min((entry.started for entry in record.entries if entry.started), default=None)
    return {(spec, part) for part in record.serials} or {(spec, started)}


def _rank(submission: Submission, day: date | None) -> tuple[Any, ...]:
    """Where the dates do not decide, doubt goes against the part: a failure comes last."""
    is_failure = submission.has_failed or bool(submission.failures)
    judged, stamp = submission.judged, submission.sheet.stamp
    reached = sum(entry.reached for entry in submission.record.entries)
    reservations = sorted(found.id for found in judged.reservations) if judged else []
    return (
        day or (date.max if is_failure else date.min),
        (submission.has_failed, len(submission.failures)),
        (reached, judged is not None and judged.verdict == "pass", -len(reservations)),
        (submission.in_brief, reservations, stamp.id, stamp.revision or "", stamp.fingerprint),
        submission.sheet.name,
    )


def matters_of(attempts: Sequence[Attempt], acceptances: Acceptances, key: str) -> Iterator[Reservation]:
    """All that a person must settle about a run. The latest attempt's own reservations come first."""
    last = attempts[-1]
    if last.latest.judged:
        yield from last.latest.judged.reservations
    for earlier in last.sheets[:-1]:
        if earlier.judged:
            yield from (found for found in earlier.judged.reservations if found.code not in _MENDABLE)
    for attempt in attempts:
        # A failed attempt that was followed by another is on record as such, and its remarks can hide nothing worse.
        if attempt is last or not attempt.latest.has_failed:
            yield from (remark for submission in attempt.sheets for remark in submission.remarks)
        found = [*_dropped_failures(attempt), *_dropped_parts(attempt)]
        found += [*_unplaced(attempt, attempts), *_overturned(attempt, last)]
        if attempt.verdict is None:
            text = _("The sheet cannot tell which verdict it had under its own revision.")
            found.append(Reservation("unknown-verdict", text, Place(attempt.file), attempt.latest.in_brief))
        for reservation in found:
            yield acceptances.settle(reservation, key, attempt.latest.record.serials)


def _dropped_failures(attempt: Attempt) -> Iterator[Reservation]:
    kept = attempt.latest.failures
    for earlier in attempt.sheets[:-1]:
        dropped = [entry for part, entry in earlier.failures.items() if part not in kept]
        if dropped:
            names = some_of([entry.serial or entry.sample for entry in dropped])
            text = _("An earlier sheet shows that {names} failed, and the latest does not.", names=names)
            entered = "; ".join(f"{entry.part or entry.sample} at {entry.reached:.12g}" for entry in dropped)
            yield Reservation("dropped-failure", text, dropped[0].place, entered)
        elif earlier.has_failed and not attempt.latest.has_failed:
            text = _("An earlier sheet on the same parts failed, and the latest does not.")
            yield Reservation("dropped-failure", text, Place(earlier.sheet.name), earlier.in_brief)


def _dropped_parts(attempt: Attempt) -> Iterator[Reservation]:
    """A part that was on test, and is gone from a sheet that passes without it."""
    entries = {entry.part: entry for sheet in attempt.sheets for entry in sheet.record.entries if entry.part}
    explained = attempt.latest.record.serials.union(*(sheet.failures for sheet in attempt.sheets))
    gone = [entry for part, entry in sorted(entries.items()) if part not in explained and not entry.spoilt]
    if gone and attempt.verdict == "pass":
        names = some_of([entry.serial for entry in gone])
        text = _("An earlier sheet has {names} on test, and the latest does not say what became of it.", names=names)
        yield Reservation("uncounted-failure", text, gone[0].place, "gone: " + ", ".join(each.part for each in gone))


def _unplaced(attempt: Attempt, attempts: Sequence[Attempt]) -> Iterator[Reservation]:
    """A sheet without a date, or with that of the one that counts, unless the two say the same."""
    last = attempts[-1]
    rivals = [(each, each.day, attempt.latest, attempt.latest.day) for each in attempt.sheets]
    rivals.append((attempt.latest, attempt.day, last.latest, last.day))
    for submission, day, counted, counted_day in rivals:
        if _outcome(submission) == _outcome(counted):
            continue
        if day is None or counted_day is None:
            undated = submission if day is None else counted
            text = _("The sheet has no dates, so it cannot be placed among the others on this test.")
            yield Reservation("undated-sheet", text, Place(undated.sheet.name), undated.in_brief)
        elif day == counted_day:
            text = _("Two different sheets on this test are both dated {day}, so neither is the later.", day=day)
            entered = f"{day}: {submission.in_brief}, or {counted.in_brief}"
            yield Reservation("undated-sheet", text, Place(submission.sheet.name), entered)


def _outcome(submission: Submission) -> tuple[object, ...]:
    return submission.in_brief, submission.verdict


def _overturned(attempt: Attempt, last: Attempt) -> Iterator[Reservation]:
    """A pass after a failure, on the same design. Or the same sheet, under a requirement that was eased since."""
    earlier, judged = attempt.latest, last.latest.judged
    has_failed = earlier.has_failed or (attempt is not last and bool(earlier.failures) and attempt.verdict != "pass")
    if not (has_failed and judged and judged.verdict == "pass"):
        return
    if attempt is last:
        text = _("The test failed under its own revision, and passes only under today's.")
    elif _is_redesigned(attempt, last):
        return
    else:
        text = _("An earlier attempt failed, and the sheets show no new revision of the part.")
    entered = f"{earlier.in_brief}; then {', '.join(sorted(last.latest.record.serials))}"
    yield Reservation("pass-after-fail", text, Place(attempt.file), entered)


def _is_redesigned(before: Attempt, after: Attempt) -> bool:
    """The spec must say so, and the lab agree. The lab's word alone could be one revision in two spellings."""
    old, new = before.latest, after.latest
    is_required = bool(old.required_revision) and new.required_revision not in ("", old.required_revision)
    return before.spec == after.spec and is_required and old.part_revision.casefold() != new.part_revision.casefold()
