"""One returned sheet → what it says of each run: under its own revision, and for today's."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from bogey.comparing.accepted import spelt
from bogey.core.verdict import Entry, Reservation, Verdict
from bogey.record.own_revision import judge_as_issued
from bogey.results.evaluation import Evaluation, evaluate_sheet
from bogey.results.intake.sheets import ReturnedSheet
from bogey.results.matters import Acceptances
from bogey.results.records import Record
from bogey.results.rule import remarks
from bogey.results.rule.judged import Judged
from bogey.wording import _
from bogey_schema.diagnostics import InvalidInput, Place


@dataclass(frozen=True)
class Submission:
    """One run on one sheet. `as_issued` is None where the sheet cannot tell its own revision's rule."""

    key: str
    path: Path
    sheet: ReturnedSheet
    evaluation: Evaluation
    as_issued: Judged | None
    remarks: tuple[Reservation, ...]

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
    def day(self) -> date | None:
        """The sheet's own date."""
        return self.sheet.returned.last_day

    @property
    def part_revision(self) -> str:
        """As the lab entered it, or else as the sheet was built. Empty if neither says."""
        return self.sheet.returned.part_revision or self.required_revision

    @property
    def required_revision(self) -> str:
        """The part's revision in the spec that the sheet was built from, if it has one."""
        built = [demand for demand in self.sheet.stamp.demands if demand.path == ("part", "revision")]
        return spelt(built[0].as_input()) if built else ""

    @property
    def in_brief(self) -> str:
        """The samples' results, which a matter on them rests on."""
        return in_brief(self.record)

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


@dataclass(frozen=True)
class JudgedSheet:
    """A sheet with its runs that are not blank. `strays` are the matters that belong to no run of today's spec."""

    path: Path
    sheet: ReturnedSheet
    evaluation: Evaluation
    submissions: tuple[Submission, ...]
    strays: tuple[Reservation, ...]


def judge_sheet(
    acceptances: Acceptances, path: Path, sheet: ReturnedSheet, carry_over: Mapping[str, str]
) -> JudgedSheet:
    """Raises `InvalidInput` for an entry that cannot be read, even in a stale run: it may be a failure."""
    plan, returned = acceptances.plan, sheet.returned
    if errors := [error for record in returned.records.values() for error in record.errors]:
        raise InvalidInput(*dict.fromkeys(errors))
    evaluation = evaluate_sheet(acceptances, sheet, carry_over=carry_over, keep_stale=True)
    is_todays = sheet.stamp.fingerprint == plan.fingerprint and not evaluation.stale
    as_issued = evaluation.tests if is_todays else judge_as_issued(plan, sheet)
    submissions = []
    for key, record in returned.records.items():
        if record.entries and key in plan.runs:
            said = tuple(acceptances.on_file(each, key, returned) for each in remarks.of_run(returned, key))
            submissions.append(Submission(key, path, sheet, evaluation, as_issued.get(key), said))
    strays = list(_of_dropped_runs(acceptances, sheet))
    if not submissions:
        strays += [acceptances.on_file(each, "", returned) for each in remarks.of_run(returned, "")]
    return JudgedSheet(path, sheet, evaluation, tuple(submissions), tuple(strays))


def _of_dropped_runs(acceptances: Acceptances, sheet: ReturnedSheet) -> Iterator[Reservation]:
    """Renaming or removing a test must not take its failures along."""
    for key, record in sheet.returned.records.items():
        if record.entries and key not in acceptances.plan.runs:
            text = _("The sheet has results for {name}, which is no longer in the spec.", name=key)
            found = Reservation("unknown-verdict", text, Place(sheet.name), in_brief(record))
            yield acceptances.settle(found, key, record.serials)


def in_brief(record: Record) -> str:
    """Each sample's result, in one line."""
    lines = []
    for entry in record.entries:
        state = "failed" if entry.failed else "reached"
        lines.append(f"{entry.part or entry.sample} {state} {entry.reached:.12g}")
    return ", ".join(sorted(lines))
