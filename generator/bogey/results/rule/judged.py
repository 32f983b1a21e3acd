"""A judged run: its verdict, and all that stands beside it."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from bogey.core.kind import TestPlan
from bogey.core.plan import Run
from bogey.core.verdict import Assessment, Entry, Reservation, Verdict
from bogey.results.rule.inspections import Seen
from bogey.results.rule.measured import Measured, measurements_json
from bogey.results.rule.progress import Progress
from bogey.wording import Text


@dataclass(frozen=True, kw_only=True)
class Judged:
    """`plan` is what the entries were judged against: the run's own, or the earlier one that the lab followed.

    `needed` samples had to finish. `left_out` holds the parts that an earlier step of the sequence took out, each with
    the reason. `shortfalls` say what else kept the run from passing: a lot, or a Cpk. `seen` has each sample's
    inspections. `earlier_failures` are those in earlier steps of the same split life, which count here too.
    One that `is_as_issued` stands under an earlier revision's rule, and says nothing of today's.
    """

    run: Run
    plan: TestPlan
    entries: tuple[Entry, ...]
    verdict: Verdict
    needed: int
    assessment: Assessment
    left_out: tuple[tuple[Entry, Text], ...] = ()
    shortfalls: tuple[Text, ...] = ()
    earlier_failures: tuple[Entry, ...] = ()
    points: tuple[Measured, ...] = ()
    reservations: tuple[Reservation, ...] = ()
    has_todays_levels: bool = True
    is_as_issued: bool = False
    seen: Seen = field(default_factory=dict)
    progress: Progress = field(default_factory=Progress)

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
