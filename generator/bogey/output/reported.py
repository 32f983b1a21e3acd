"""The programme's status and its decisions → the results on the DVP&R's forms."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from bogey.arguments import UsageError
from bogey.comparing.since import changed
from bogey.core.matters import Decision, Matter
from bogey.core.verdict import Reservation
from bogey.language import Language
from bogey.output.ledger import FileGroup
from bogey.output.overview import listings_of
from bogey.record.attempts import Attempt
from bogey.record.decisions import load_decisions
from bogey.record.status import Standing, Status
from bogey.render.dvpr import Accepted, Listing, Reported, lines
from bogey.results import findings
from bogey.results.rule.judged import Judged
from bogey.wording import Text, _, joined
from bogey_schema.project import Project
from bogey_schema.words import label_of

# These quote the FMEA, the inputs of two specs, or what may be another supplier's.
_PRIVATE_CODES = ("untested-failure-mode", "covered-by", "uncounted-results")
_CHANGES = ("change", "same-meaning")
_WITHHELD = _("Not shown on a supplier's copy.")
_LONGEST_VALUE = 200


def forms_of(
    records: Mapping[str, FileGroup], project: Project, status: Status | None, reports: Mapping[str, str], language: str
) -> list[Listing]:
    """The DVP&R's forms, with the decisions and any results. `reports` holds the path of each sheet's report."""
    decisions, forms = load_decisions(project), []
    reader = _only_supplier(status, records) if status else ""
    for listing in listings_of(records, language):
        say = Language(language, status.specs[listing.id].plan.citations) if status else Language(language)
        writer = _Writer(listing, say, not records[listing.id].is_for_supplier, reader, reports)
        own = writer.with_status(status) if status else [listing]
        forms += [writer.with_decisions(form, decisions, is_only=len(own) == 1) for form in own]
    return forms


def _only_supplier(status: Status, records: Mapping[str, FileGroup]) -> str:
    """The one whose results a supplier's copy shows, if any. All its forms are in one file, so that holds for all."""
    names = {}
    for spec_id, spec in status.specs.items():
        for standing in spec.standings if records[spec_id].is_for_supplier else ():
            for attempt in standing.attempts:
                if name := standing.supplier or attempt.sheet.stamp.supplier:
                    names[name.casefold()] = name
    if len(names) > 1:
        raise UsageError(f"the results are from {' and '.join(names.values())}: for a supplier, name its own folder")
    return next(iter(names), "")


@dataclass(frozen=True)
class _Writer:
    """Fills in one spec's form. Unless it `is_open`, that holds no field data, and only what is its `reader`'s."""

    blank: Listing
    say: Language
    is_open: bool
    reader: str
    reports: Mapping[str, str]

    def with_status(self, status: Status) -> list[Listing]:
        """A form for each of the spec's suppliers. A supplier's copy is the one that has results."""
        spec = status.specs[self.blank.id]
        unread = dict.fromkeys(PurePath(error.place.file).name for error in spec.errors)
        texts = [_("{file} could not be judged.", file=name) for name in unread]
        if texts and not self.is_open:
            texts = [_WITHHELD]  # Such a file may be anybody's.
        texts += [_("Requirement {id} has no test.", id=each.id) for each in status.requirements if not each.tests]
        missing = [*map(self.say, texts), *self._open(spec.reservations)]
        form = replace(self.blank, missing=missing, accepted=self._accepted(spec.reservations))
        results: dict[str, dict[str, Reported]] = {}
        for key, test in spec.tests.items():
            for standing in test.standings:
                results.setdefault(standing.supplier, {})[key] = self._reported(standing)
        if self.reader or len(results) > 1:
            results = {name: own for name, own in results.items() if self._may_show(name)}
        return [replace(form, supplier=name or form.supplier, results=own) for name, own in results.items()] or [form]

    def with_decisions(self, form: Listing, decisions: Sequence[Decision], *, is_only: bool) -> Listing:
        """With the accepted changes, and with the decisions on results that no row rests on any longer."""
        known = [*form.accepted, *(each for found in form.results.values() for each in found.accepted)]
        shown, accepted = {each.key for each in known}, list(form.accepted)
        for decision in decisions:
            for matter in decision.matters:
                is_own = matter.facts.get("supplier", "") in ("", form.supplier) or (self.is_open and is_only)
                if "covered by" in matter.facts and not self.is_open:  # The cover may be another's deviation.
                    continue
                if matter.spec == form.id and is_own and (decision.id, matter.id) not in shown:
                    runs = [row.number for row in form.rows if _concerns(matter, decision, row.key)]
                    what = self.say(self._decided(matter, decision))
                    accepted.append(replace(_accepted(decision, matter.id, what), runs=tuple(runs)))
        return replace(form, accepted=accepted)

    def _decided(self, matter: Matter, decision: Decision) -> Text:
        if decision.kind in _CHANGES:
            return _change(matter) if self.is_open else _("A change to the requirement")
        return matter.summary if self.is_open else _WITHHELD

    def _reported(self, standing: Standing) -> Reported:
        """The latest attempt as it counts today, and each earlier one as it stood under its own revision."""
        if not standing.attempts:
            return Reported()
        *before, last = standing.attempts
        # What the lab remarked on an earlier one stays in the record, though it may no longer be a matter.
        earlier = [self._attempt(attempt, attempt.as_issued, attempt.remarks) for attempt in before]
        return replace(
            self._attempt(last, standing.judged or last.as_issued, ()),
            verdict=standing.verdict,
            reservations=self._open(standing.reservations),
            accepted=self._accepted(standing.reservations),
            earlier=earlier,
        )

    def _open(self, reservations: Sequence[Reservation]) -> list[str]:
        return [self._words(found) for found in reservations if found.accepted is None]

    def _accepted(self, reservations: Sequence[Reservation]) -> list[Accepted]:
        own = filter(self._is_own, reservations)
        return [_accepted(found.accepted, found.id, self._words(found)) for found in own if found.accepted]

    def _may_show(self, supplier: str) -> bool:
        return self.is_open or supplier.casefold() in ("", self.reader)

    def _is_own(self, found: Reservation) -> bool:
        return not found.matter or self._may_show(found.matter.facts.get("supplier", ""))

    def _words(self, found: Reservation) -> str:
        if found.code == "stale-sheet" and found.place:
            file = PurePath(found.place.file).name
            return self.say(_("{file} no longer matches this spec, so its result does not count.", file=file))
        is_shown = self._is_own(found) and (self.is_open or found.code not in _PRIVATE_CODES)
        return self.say(found.text if is_shown else _WITHHELD)

    def _attempt(self, attempt: Attempt, judged: Judged | None, remarks: Sequence[Reservation]) -> Reported:
        sheet, say = attempt.sheet, self.say
        reported = Reported(
            file=PurePath(sheet.name).name,
            report=self.reports.get(sheet.name, ""),
            laboratory=sheet.returned.laboratory_name,
            revision=sheet.stamp.revision or "",
            part_revision=attempt.part_revision,
            report_number=sheet.returned.report_number,
            end=say(attempt.day),
        )
        notes: list[Text] = []
        if attempt.spec != self.blank.id:
            notes.append(_("Run for {id}, which covers it.", id=attempt.spec))
        if judged:
            if judged.verdict == "incomplete" and judged.progress.running:
                notes.append(judged.progress.in_words)
            elif judged.verdict != "pass" and (self.is_open or not judged.assessment.reason):
                notes.append(findings.reason(judged))
            notes += [*judged.shortfalls, *dict.fromkeys(entry.failure_mode for entry in judged.entries)]
            reported = replace(
                reported,
                verdict=judged.verdict,
                tested=judged.tested,
                failed=judged.failures,
                start=say(judged.started),
                end=say(judged.ended),
                measured=lines([say(point.in_words()) for point in judged.points if point.traces]),
                demonstrated=say(judged.assessment.demonstrated) if self.is_open else "",
            )
        return replace(reported, notes=[*(say(note) for note in notes if note), *map(self._words, remarks)])


def _accepted(decision: Decision, matter_id: str, what: str) -> Accepted:
    day = decision.date.isoformat()
    return Accepted(key=(decision.id, matter_id), what=what, by=decision.by, date=day, reason=decision.reason)


def _concerns(matter: Matter, decision: Decision, key: str) -> bool:
    """A change concerns every run of its test."""
    return matter.test == key or (decision.kind in _CHANGES and key.startswith(f"{matter.test}#"))


def _change(matter: Matter) -> Text:
    """Each value before and after. The decision's file has a long one whole."""
    changes = []
    for key in {**matter.old, **matter.new}:
        name = joined([label_of(step, None) for step in re.split(r"\.(?!\d)", key)], " › ")
        old, new = (side.get(key) for side in (matter.old, matter.new))
        changes.append(changed(name, old, new) if len(f"{old}{new}") < 2 * _LONGEST_VALUE else name)
    return joined(changes, "\n") or matter.summary
