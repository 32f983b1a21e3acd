"""A judged run: its verdict, and all that stands beside it."""

import math
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from bogey.core.kind import TestPlan
from bogey.core.plan import Run
from bogey.core.verdict import Assessment, Entry, Reservation, Verdict
from bogey.results.rule.inspections import Seen
from bogey.results.rule.measured import Measured, measurements_json
from bogey.wording import Amount, Text, _


@dataclass(frozen=True)
class Progress:
    """`share` is of all the length that the needed samples must run. `running` counts those on the rig."""

    share: float = 0.0
    running: int = 0
    expected_end: date | None = None

    @property
    def in_words(self) -> Text:
        """For a run that has samples on the rig."""
        done = Amount(math.floor(100 * self.share), "%")
        if self.expected_end:
            return _("Running: {done} done, and expected to end on {day}.", done=done, day=self.expected_end)
        return _("Running: {done} done.", done=done)


@dataclass(frozen=True, kw_only=True)
class Judged:
    """`plan` is what the entries were judged against: the run's own, or the earlier one that the lab followed.

    `needed` samples had to finish. `left_out` holds the parts that an earlier step of the sequence took out, each with
    the reason. `shortfalls` say what else kept the run from passing: a lot, or a Cpk. `seen` has each sample's
    inspections. `earlier_failures` are those in earlier steps of the same split life, which count here too.
    One that `is_as_issued` stands under an earlier revision's rule, and says nothing of today's.
    `as_of` is the day on which the record stood so: today's date never counts.
    """

    run: Run
    plan: TestPlan
    entries: tuple[Entry, ...]
    verdict: Verdict
    needed: int
    assessment: Assessment
    left_out: tuple[tuple[Entry, Text], ...]
    shortfalls: tuple[Text, ...]
    earlier_failures: tuple[Entry, ...]
    points: tuple[Measured, ...]
    has_todays_levels: bool
    seen: Seen
    as_of: date | None
    reservations: tuple[Reservation, ...] = ()
    is_as_issued: bool = False

    @property
    def failures(self) -> int:
        """The samples that failed within the test."""
        return sum(map(self.plan.rule.has_failed, self.entries)) + len(self.earlier_failures)

    @property
    def finished(self) -> int:
        """The samples that failed within the test, or came through it whole."""
        return sum(map(self.plan.rule.has_finished, self.entries)) + len(self.earlier_failures)

    @property
    def tested(self) -> int:
        """The samples that have an entry, and count."""
        return len(self.entries)

    @property
    def has_results(self) -> bool:
        """Whether the lab has entered anything for this run."""
        return bool(self.entries or self.left_out)

    @property
    def started(self) -> date | None:
        """The first sample's first day, where the lab gave dates."""
        return min((entry.started for entry in self.entries if entry.started), default=None)

    @property
    def ended(self) -> date | None:
        """The last sample's last day, where the lab gave dates."""
        return max((entry.ended for entry in self.entries if entry.ended), default=None)

    @property
    def demonstrated_life(self) -> float | None:
        """The lower bound on the target life, in field units, where the test claims one."""
        return self.assessment.demonstrated_life

    @property
    def achieved_confidence(self) -> float | None:
        """The confidence in the required life, by the same bound."""
        return self.assessment.achieved_confidence

    @cached_property
    def progress(self) -> Progress:
        """A sample that is finished counts whole, and one that the rig spoilt not at all."""
        length, needed, shares, ends = self.plan.bogey.value, self.needed, [], []
        for entry in self.entries + self.earlier_failures:
            if self.plan.rule.has_finished(entry):
                shares.append(1.0)
            elif length and not entry.spoilt:
                shares.append(min(entry.reached / length, 1.0))
                if entry.is_running and entry.can_run_on:
                    ends.append(entry.started and self._expected_end(entry.started, shares[-1]))
        share = math.fsum(sorted(shares, reverse=True)[:needed]) / needed if needed else 1.0
        is_known = bool(ends) and None not in ends and len(shares) >= needed
        return Progress(share, len(ends), max(filter(None, ends)) if is_known else None)

    def _expected_end(self, started: date, share: float) -> date | None:
        """At the sample's own pace so far, or else at the rig's planned one."""
        if share and self.as_of and self.as_of > started:
            days = (self.as_of - started).days / share
        elif self.run.plan.time:
            days = self.run.plan.time.days(1)
        else:
            return None
        end = started.toordinal() + days
        return date.fromordinal(math.ceil(end)) if end < date.max.toordinal() else None

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        return {
            "verdict": self.verdict,
            "reservations": [reservation.to_json() for reservation in self.reservations],
            "failures": self.failures,
            "finished": self.finished,
            "demonstrated_life": self.demonstrated_life,
            "demonstrated_mileage_km": self.assessment.demonstrated_mileage_km,
            "achieved_confidence": self.achieved_confidence,
            "progress": self.progress.share,
            "expected_end": self.progress.expected_end and self.progress.expected_end.isoformat(),
            "test": self.run.plan.name,
            "sequence": self.run.sequence,
            "unit": self.plan.unit,
            "planned_samples": self.plan.samples,
            "needed_samples": self.needed,
            "what_now": None,
            "shape_check": None,
            **self.assessment.details,
            "measurements": measurements_json(self.points),
            "samples": [
                {"sample": entry.sample, "life": entry.life, "failed": entry.is_failure} for entry in self.entries
            ],
            "unfinished": [entry.sample for entry in self.entries if not self.plan.rule.has_finished(entry)],
            "left_out": [entry.sample for entry, _reason in self.left_out],
        }
