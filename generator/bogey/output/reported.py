"""The programme's status and its decisions → the results on the DVP&R's forms."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from bogey.comparing.since import changed
from bogey.core.matters import Decision, Matter
from bogey.core.verdict import Reservation
from bogey.language import Language
from bogey.record.attempts import Attempt
from bogey.record.status import Standing, Status
from bogey.render.dvpr import Accepted, Listing, Reported, lines
from bogey.results import findings
from bogey.results.rule.judged import Judged
from bogey.wording import Text, _, joined
from bogey_schema.words import label_of

# These quote the FMEA, or the inputs of two specs.
_PRIVATE_CODES = ("untested-failure-mode", "covered-by")
_CHANGES = ("change", "same-meaning")
_WITHHELD = _("Not shown on a supplier's copy.")
_LONGEST_VALUE = 200


def with_decisions(
    forms: Sequence[Listing], decisions: Sequence[Decision], say: Language, *, is_open: bool
) -> list[Listing]:
    """A spec's forms with its accepted changes, and with the decisions on results that no row rests on any longer.

    Unless it `is_open`, a form holds no value of a change, and nothing of another supplier.
    """
    filled, matters = [], []
    for decision in decisions:
        matters += [(decision, matter) for matter in decision.matters if matter.spec == forms[0].id]
    for form in forms:
        known = [*form.accepted, *(each for found in form.results.values() for each in found.accepted)]
        shown, accepted = {each.key for each in known}, list(form.accepted)
        for decision, matter in matters:
            is_own = matter.facts.get("supplier", "") in ("", form.supplier) or (is_open and len(forms) == 1)
            if is_own and (decision.id, matter.id) not in shown:
                runs = [row.number for row in form.rows if _concerns(matter, decision, row.key)]
                what = say(_decided(matter, decision, is_open))
                accepted.append(replace(_accepted(decision, matter.id, what), runs=tuple(runs)))
        filled.append(replace(form, accepted=accepted))
    return filled


def with_status(
    listing: Listing, status: Status, reports: Mapping[Path, str], language: str, *, is_open: bool
) -> list[Listing]:
    """A form for each of the spec's suppliers. Unless it `is_open`, it holds no field data.

    `reports` holds the path of each sheet's report.
    """
    spec = status.specs[listing.id]
    writer = _Writer(listing.id, Language(language, spec.plan.citations), is_open, reports)
    unread = dict.fromkeys(PurePath(error.place.file).name for error in spec.errors)
    missing: list[Text] = [_("{file} could not be judged.", file=name) for name in unread]
    missing += [_("Requirement {id} has no test.", id=each.id) for each in status.requirements if not each.tests]
    listing = replace(
        listing,
        missing=[*map(writer.say, missing), *writer.open(spec.reservations)],
        accepted=[*listing.accepted, *writer.accepted(spec.reservations)],
    )
    results: dict[str, dict[str, Reported]] = {}
    for key, test in spec.tests.items():
        for standing in test.standings:
            results.setdefault(standing.supplier, {})[key] = writer.reported(standing)
    forms = [replace(listing, supplier=name or listing.supplier, results=found) for name, found in results.items()]
    return forms or [listing]


@dataclass(frozen=True)
class _Writer:
    spec_id: str
    say: Language
    is_open: bool
    reports: Mapping[Path, str]

    def reported(self, standing: Standing) -> Reported:
        """The latest attempt as it counts today, and each earlier one as it stood under its own revision."""
        if not standing.attempts:
            return Reported()
        *earlier, last = standing.attempts
        return replace(
            self._attempt(last, standing.judged or last.latest.as_issued),
            verdict=standing.verdict,
            reservations=self.open(standing.reservations),
            accepted=self.accepted(standing.reservations),
            earlier=[self._earlier(attempt) for attempt in earlier],
        )

    def open(self, reservations: Sequence[Reservation]) -> list[str]:
        return [self._words(found) for found in reservations if found.accepted is None]

    def accepted(self, reservations: Sequence[Reservation]) -> list[Accepted]:
        return [_accepted(found.accepted, found.id, self._words(found)) for found in reservations if found.accepted]

    def _words(self, found: Reservation) -> str:
        if found.code == "stale-sheet" and found.place:
            file = PurePath(found.place.file).name
            return self.say(_("{file} no longer matches this spec, so its result does not count.", file=file))
        return self.say(found.text if self.is_open or found.code not in _PRIVATE_CODES else _WITHHELD)

    def _earlier(self, attempt: Attempt) -> Reported:
        """What the lab remarked on it stays in the record, though it may no longer be a matter."""
        reported = self._attempt(attempt, attempt.latest.as_issued)
        remarks = [self._words(found) for found in attempt.latest.remarks]
        return replace(reported, notes=[*reported.notes, *remarks])

    def _attempt(self, attempt: Attempt, judged: Judged | None) -> Reported:
        returned, say = attempt.latest.sheet.returned, self.say
        reported = Reported(
            file=PurePath(attempt.file).name,
            report=self.reports.get(attempt.latest.path, ""),
            laboratory=returned.paperwork.laboratory if returned.paperwork else "",
            revision=attempt.revision or "",
            part_revision=attempt.part_revision,
            report_number=returned.report_number,
            end=say(attempt.day),
            notes=[say(_("Run for {id}, which covers it.", id=attempt.spec))] if attempt.spec != self.spec_id else [],
        )
        if judged is None:
            return reported
        notes: list[Text] = [*judged.shortfalls, *dict.fromkeys(entry.failure_mode for entry in judged.entries)]
        if judged.verdict == "incomplete" and judged.progress.running:
            notes.insert(0, judged.progress.in_words)
        elif judged.verdict != "pass" and (self.is_open or not judged.assessment.reason):
            notes.insert(0, findings.reason(judged))
        return replace(
            reported,
            verdict=judged.verdict,
            tested=judged.tested,
            failed=judged.failures,
            start=say(judged.started),
            end=say(judged.ended),
            measured=lines([say(point.in_words()) for point in judged.points if point.traces]),
            demonstrated=say(judged.assessment.demonstrated) if self.is_open else "",
            notes=[*reported.notes, *(say(note) for note in notes if note)],
        )


def _accepted(decision: Decision, matter_id: str, what: str) -> Accepted:
    day = decision.date.isoformat()
    return Accepted(key=(decision.id, matter_id), what=what, by=decision.by, date=day, reason=decision.reason)


def _concerns(matter: Matter, decision: Decision, key: str) -> bool:
    """A change concerns every run of its test."""
    return matter.test == key or (decision.kind in _CHANGES and key.startswith(f"{matter.test}#"))


def _decided(matter: Matter, decision: Decision, is_open: bool) -> Text:
    if decision.kind in _CHANGES:
        return _change(matter) if is_open else _("A change to the requirement")
    return matter.summary if is_open else _WITHHELD


def _change(matter: Matter) -> Text:
    """Each value before and after. The decision's file has a long one whole."""
    changes = []
    for key in {**matter.old, **matter.new}:
        name = joined([label_of(step, None) for step in re.split(r"\.(?!\d)", key)], " › ")
        old, new = (side.get(key) for side in (matter.old, matter.new))
        changes.append(changed(name, old, new) if len(f"{old}{new}") < 2 * _LONGEST_VALUE else name)
    return joined(changes, "\n") or matter.summary
