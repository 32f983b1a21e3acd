"""Can this be signed, and if not, what is missing?"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from bogey.core.plan import Plan
from bogey.core.verdict import Reservation, Verdict, worst
from bogey.record.attempts import Attempt
from bogey.record.requirements import Requirement
from bogey.results.matters import distinct
from bogey.results.rule.judged import Judged, Progress
from bogey_schema.diagnostics import Diagnostic


@dataclass(frozen=True)
class Standing:
    """One run from one supplier, who is "" where the spec names none.

    `reservations` are all its matters, open or accepted. A stale sheet is among them, with no id: it can only be
    carried over.
    """

    supplier: str
    attempts: tuple[Attempt, ...] = ()
    reservations: tuple[Reservation, ...] = ()

    @property
    def judged(self) -> Judged | None:
        """The latest attempt against today's spec. None without results, or if they are stale."""
        return self.attempts[-1].judged if self.attempts else None

    @property
    def verdict(self) -> Verdict | None:
        """The latest attempt's. A stale pass shows nothing today, but a stale failure stays one."""
        if self.judged:
            return self.judged.verdict
        return "fail" if self.attempts and self.attempts[-1].verdict == "fail" else None

    @property
    def progress(self) -> Progress:
        """The latest attempt's."""
        return self.judged.progress if self.judged else Progress()

    @property
    def open(self) -> tuple[Reservation, ...]:
        """What nobody has accepted."""
        return _open(self.reservations)


@dataclass(frozen=True)
class RunStatus:
    """`standings` has one for each supplier, in the spec's order."""

    standings: tuple[Standing, ...]

    @property
    def verdict(self) -> Verdict | None:
        """The worst supplier's."""
        return worst(standing.verdict for standing in self.standings)

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        suppliers = {standing.supplier: _runs_json([standing]) for standing in self.standings if standing.supplier}
        return _runs_json(self.standings) | ({"suppliers": suppliers} if suppliers else {})


@dataclass(frozen=True)
class SpecStatus:
    """`tests` is keyed as `Plan.runs` is. `reservations` are the matters of no one run.

    `diagnostics` are on the files that may be its own: an error for each that could not be judged, and warnings.
    """

    plan: Plan
    tests: Mapping[str, RunStatus]
    reservations: tuple[Reservation, ...]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def standings(self) -> list[Standing]:
        """Those of every run and supplier."""
        return [standing for test in self.tests.values() for standing in test.standings]

    @property
    def errors(self) -> list[Diagnostic]:
        """Each holds up the sign-off."""
        return [found for found in self.diagnostics if found.severity == "error"]

    @property
    def verdict(self) -> Verdict:
        """Over all runs. One without results leaves it incomplete."""
        return worst(test.verdict for test in self.tests.values()) or "incomplete"

    @property
    def open(self) -> tuple[Reservation, ...]:
        """Each matter of the spec and its runs that nobody has accepted, once."""
        of_runs = [found for standing in self.standings for found in standing.open]
        return distinct([*of_runs, *_open(self.reservations)])

    @property
    def ready(self) -> bool:
        """Whether it can be signed."""
        return self.verdict == "pass" and not (self.open or self.errors)

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        return {
            "ready": self.ready,
            "verdict": self.verdict,
            "revision": self.plan.spec.revision,
            **_matters_json(self.reservations),
            "tests": {key: test.to_json() for key, test in self.tests.items()},
        }


@dataclass(frozen=True)
class Status:
    """`specs` is by id. `diagnostics` has an error for each sheet that could not be judged, and the warnings."""

    specs: Mapping[str, SpecStatus]
    requirements: tuple[Requirement, ...]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def uncovered(self) -> tuple[str, ...]:
        """The ids of the requirements without a test, and then each severe failure mode without one, as `ID: mode`."""
        names = [requirement.id for requirement in self.requirements if not requirement.tests]
        for spec in self.specs.values():
            modes = [found for found in _open(spec.reservations) if found.code == "untested-failure-mode"]
            names += [f"{spec.plan.id}: {found.entered}" for found in modes]
        return tuple(names)

    @property
    def ready(self) -> bool:
        """Whether all can be signed."""
        return all(spec.ready for spec in self.specs.values()) and not self.uncovered

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        requirements = {}
        for each in self.requirements:
            requirements[each.id] = {
                "text": each.text,
                "tests": [{"spec": spec, "test": test} for spec, test in each.tests],
            }
        errors = [found for found in self.diagnostics if found.severity == "error"]
        return {
            "format": 1,
            "ready": self.ready,
            "uncovered": list(self.uncovered),
            "requirements": requirements,
            "not_judged": [{"file": each.place.file, "code": each.code, "message": each.message} for each in errors],
            "specs": {name: spec.to_json() for name, spec in self.specs.items()},
        }


def _open(reservations: Iterable[Reservation]) -> tuple[Reservation, ...]:
    return tuple(found for found in reservations if found.accepted is None)


def _matters_json(reservations: Sequence[Reservation]) -> dict[str, Any]:
    return {
        "open": [found.to_json() for found in _open(reservations)],
        "accepted": [found.to_json() for found in reservations if found.accepted],
    }


def _runs_json(standings: Sequence[Standing]) -> dict[str, Any]:
    """Of several suppliers: the worst verdict, the least progress, and all else together."""
    attempts = [attempt for standing in standings for attempt in standing.attempts]
    if len(standings) > 1:
        attempts.sort(key=lambda attempt: attempt.day or date.min)
    ends = [standing.progress.expected_end for standing in standings if standing.progress.expected_end]
    return {
        "verdict": worst(standing.verdict for standing in standings),
        "ready": all(standing.verdict == "pass" and not standing.open for standing in standings),
        "progress": min(standing.progress.share for standing in standings),
        "expected_end": max(ends).isoformat() if ends else None,
        **_matters_json([found for standing in standings for found in standing.reservations]),
        "attempts": [attempt.to_json() for attempt in attempts],
    }
