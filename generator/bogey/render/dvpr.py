"""The Design Verification Plan and Report: its form, which the PDF and the workbook share, and the PDF's document."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from bogey.core.verdict import VERDICTS, Verdict, worst
from bogey.language import Language
from bogey.render import summary
from bogey.render.document import Document, Identity, compose
from bogey.render.markdown import ALERT, Strong
from bogey.render.style import Style
from bogey.render.templating import View
from bogey.wording import Exhibit, Text, _, joined
from bogey_schema.numbers import figure

TITLE = _("Design Verification Plan and Report")
STATEMENT = _(
    "The supplier states that the samples were made as described, that the tests followed this plan, and that this"
    " report holds every result, failure and deviation."
)
_PLAN_HEADER = (
    *(_("Run"), _("Requirement id"), _("Test"), _("Standard and clause"), _("Length and conditions")),
    *(_("Acceptance criteria"), _("Target"), _("Samples"), _("Stage and timing")),
)
_RESULT_HEADER = (_("Laboratory and revision run"), _("Results and reservations"), _("Verdict"))
# Templates from the second release print the results in a table of their own.
_REPORT_HEADER = (_("Run"), _("Test"), *_RESULT_HEADER)
SIGNATURE_HEADER = (_("Approval"), _("Role"), _("Name"), _("Date"), _("Signature"))
Rows = list[tuple[Text, ...]]


@dataclass(frozen=True, kw_only=True)
class Planned:
    """One run of a test, as text. What the spec does not give is empty. Dates are in ISO form."""

    key: str
    number: int
    anchor: str
    title: str
    requirement: str
    standard: str
    method: str
    length: str
    conditions: list[str]
    criteria: list[str]
    target: str
    stage: str
    responsible: str
    samples: int
    lots: int
    level: str
    sequence: str
    position: int
    days: float | None
    time: str
    start: str
    end: str

    @property
    def place(self) -> Text:
        """Where it stands in its sequence, if it is in one."""
        if not self.sequence:
            return None
        return _("{sequence}, step {position}", sequence=self.sequence, position=self.position)

    @property
    def rounded_days(self) -> float | None:
        """The rig time for a column of numbers."""
        return float(figure(self.days, 3, "up").replace(",", "")) if self.days else None


@dataclass(frozen=True, kw_only=True)
class Accepted:
    """What a person accepted, as text. `key` has the ids of the decision and the matter, and `runs` run numbers."""

    key: tuple[str, str]
    what: str
    by: str
    date: str
    reason: str
    runs: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Reported:
    """One attempt at a run, as text. A result that cannot count has no verdict, but a reservation.

    `revision` is the spec's as the lab ran it. `reservations` are still open. `earlier` holds the attempts before this
    one, oldest first. `report` is the path of its report in the output folder.
    """

    verdict: Verdict | None = None
    file: str = ""
    report: str = ""
    laboratory: str = ""
    revision: str = ""
    part_revision: str = ""
    report_number: str = ""
    tested: int | None = None
    failed: int | None = None
    start: str = ""
    end: str = ""
    measured: str = ""
    demonstrated: str = ""
    reservations: list[str] = field(default_factory=list)
    accepted: list[Accepted] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    earlier: list["Reported"] = field(default_factory=list)

    @property
    def outcome(self) -> Text:
        """The verdict, which never stands without word of its reservations."""
        if self.verdict is None:
            return _("Not judged") if self.reservations or self.accepted else None
        return qualified(self.verdict, is_open=bool(self.reservations), is_accepted=bool(self.accepted))

    @property
    def state(self) -> str:
        """The verdict, or else `reserved` for a pass with open reservations, `unjudged` or `planned`."""
        if self.verdict is None:
            return "unjudged" if self.reservations else "planned"
        return "reserved" if self.verdict == "pass" and self.reservations else self.verdict

    def remarks(self, say: Language) -> str:
        """The reservations, open and accepted, and then the notes."""
        remarks = [_labelled(_("Reservation"), text) for text in self.reservations]
        for each in self.accepted:
            remarks.append(_("Reservation, accepted by {by}: {what}", by=each.by, what=each.what))
        return lines([*map(say, remarks), *self.notes])

    def cells(self, say: Language) -> tuple[str, str, Text]:
        """Who ran it, what came out, and the verdict."""
        source = [
            self.laboratory,
            self.revision and _("Revision {revision}", revision=self.revision),
            _labelled(_("Part revision"), self.part_revision),
            _labelled(_("Report"), self.report_number),
            _period(self.start, self.end),
        ]
        found: list[Text] = [self.measured, _labelled(_("Demonstrated life"), self.demonstrated), self.remarks(say)]
        if self.tested is not None:
            found.insert(0, _("{tested} tested, {failed} failed", tested=self.tested, failed=self.failed))
        if self.earlier:
            found.insert(0, _("Attempt {number}", number=len(self.earlier) + 1))
        return lines(map(say, source)), lines(map(say, found)), self.outcome or ""


@dataclass(frozen=True, kw_only=True)
class Listing:
    """One spec's form, for one supplier. The ledger keeps its plan, so that an unchanged spec is not planned again.

    `accepted` holds the decisions that belong to no row, and `missing` what else holds up the sign-off.
    """

    id: str
    revision: str
    fingerprint: str
    title: str
    project: str
    part: str
    part_number: str
    part_revision: str
    supplier: str
    originator: str
    date: str
    approvals: list[list[str]]
    parts: int
    rows: list[Planned]
    results: Mapping[str, Reported] = field(default_factory=dict)
    accepted: list[Accepted] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        """What the ledger keeps."""
        return {**vars(self), "rows": [vars(row) for row in self.rows], "results": {}}

    @staticmethod
    def from_json(stored: Mapping[str, Any]) -> "Listing":
        """The listing that the ledger kept."""
        return Listing(**{**stored, "rows": [Planned(**row) for row in stored["rows"]]})

    def result(self, row: Planned) -> Reported:
        """What came back for a row. All of it is empty until something has."""
        return self.results.get(row.key, Reported())

    def reference(self, say: Language) -> str:
        """The id and revision."""
        return summary.reference(self.id, self.revision, say)

    def page_head(self, say: Language) -> str:
        """The reference, and whose form it is."""
        return " · ".join(filter(None, (self.reference(say), self.supplier)))

    @property
    def ready(self) -> bool:
        """Whether every run has passed, and nothing is open."""
        return not self.missing and all(self.result(row).state == "pass" for row in self.rows)

    @property
    def outcome(self) -> Text:
        """The worst verdict. A run without one leaves the whole incomplete."""
        results = [self.result(row) for row in self.rows]
        if not (self.missing or any(found.outcome for found in results)):
            return _("No results yet")
        verdict = worst(found.verdict for found in results) or "incomplete"
        is_open = bool(self.missing) or any(found.reservations for found in results)
        return qualified(verdict, is_open=is_open, is_accepted=any(found.accepted for found in results))

    def header(self, say: Language) -> list[tuple[Text, Text]]:
        """The form's head. What the spec does not give is left blank, to be filled in by hand."""
        return [
            (_("Project"), self.project),
            (_("Document"), self.reference(say)),
            (_("Part"), self.part),
            (_("Fingerprint"), self.fingerprint),
            (_("Part number"), self.part_number),
            (_("Originator"), self.originator),
            (_("Part revision"), self.part_revision),
            (_("Date"), self.date),
            (_("Supplier"), self.supplier),
            (_("Parts, without spares"), self.parts),
            (_("Overall verdict"), self.outcome),
            (_("Ready to sign"), self.ready),
        ]

    def runs_table(self, say: Language) -> Exhibit:
        """Each run's plan and its result, on one row."""
        rows: Rows = []
        for row in self.rows:
            samples = lines([say(summary.parts(row.samples, row.lots)), row.level])
            timing = lines([row.stage, row.responsible, row.time, _period(row.start, row.end)])
            what = (lines([row.length, *row.conditions]), lines(row.criteria), row.target)
            planned = (row.number, row.requirement, name_of(row, say), row.standard, *what, samples, timing)
            rows.append((*planned, *self.result(row).cells(say)))
        return Exhibit(_("Plan and results"), (*_PLAN_HEADER, *_RESULT_HEADER), tuple(rows))

    def attempts_table(self, say: Language) -> Exhibit:
        """The attempts that a later one replaced. No failure leaves the record."""
        rows: Rows = []
        for row in self.rows:
            for number, attempt in enumerate(self.result(row).earlier, 1):
                rows.append((row.number, name_of(row, say), number, attempt.file, *attempt.cells(say)))
        header = (_("Run"), _("Test"), _("Attempt"), _("File"), *_RESULT_HEADER)
        return Exhibit(_("Earlier attempts"), header, tuple(rows))

    def decisions_table(self) -> Exhibit:
        """Each decision once, with all that it accepted."""
        everything = list(self.accepted)
        for row in self.rows:
            for attempt in (*self.result(row).earlier, self.result(row)):
                everything += [replace(each, runs=(row.number,)) for each in attempt.accepted]
        decisions: dict[tuple[str, str, str], list[Accepted]] = {}
        for each in everything:
            decisions.setdefault((each.date, each.by, each.reason), []).append(each)
        rows: Rows = []
        for (date, by, reason), matters in sorted(decisions.items()):
            runs = tuple(sorted({number for each in matters for number in each.runs}))
            rows.append((date, by, runs, lines(dict.fromkeys(each.what for each in matters)), reason))
        header = (_("Date"), _("Accepted by"), _("Run"), _("What was accepted"), _("Reason"))
        return Exhibit(_("Decisions"), header, tuple(rows))

    def missing_table(self) -> Exhibit:
        """What holds up the sign-off, besides the rows' verdicts and reservations."""
        return Exhibit(_("Other open matters"), (_("Matter"),), tuple((text,) for text in self.missing))

    def signature_rows(self) -> Rows:
        """The rows under `SIGNATURE_HEADER`: the plan's approvers, and the lines for the report and the supplier."""
        approvers: Sequence[Sequence[Text]] = self.approvals or [(_("Reliability engineer"), "", "")]
        return [
            *((_("Plan approved"), *approver, "") for approver in approvers),
            (_("Supplier's statement"), _("Supplier"), "", "", ""),
            (_("Report approved"), _("Customer's acceptance"), "", "", ""),
        ]


def lines(texts: Iterable[str]) -> str:
    """Texts on lines of their own, without the empty ones."""
    return "\n".join(filter(None, texts))


def name_of(row: Planned, say: Language) -> str:
    """The test, and under it its place in a sequence."""
    return lines([row.title, say(row.place)])


def qualified(verdict: Verdict, *, is_open: bool, is_accepted: bool) -> Text:
    """A verdict, with word of its reservations."""
    if is_open:
        return _("{verdict}, with reservations", verdict=VERDICTS[verdict])
    if is_accepted and verdict == "pass":  # A failure cannot be accepted, and must not read so.
        return _("{verdict}, reservations accepted", verdict=VERDICTS[verdict])
    return VERDICTS[verdict]


def flagged(outcome: Text, verdict: Verdict | None) -> Text:
    """A verdict in words, with a mark before it if it is a failure."""
    return joined([ALERT, outcome], " ") if verdict == "fail" else outcome


def dvpr_document(listings: Sequence[Listing], stem: str, say: Language, style: Style) -> Document:
    """One form for each listing. Every page carries the id, revision and fingerprint of its form."""
    identity = Identity("DVP&R", TITLE, stem)
    if len(listings) == 1:
        only = listings[0]
        identity = Identity(TITLE, only.title, stem, only.id, only.revision, only.fingerprint)
    identity = replace(identity, landscape=True, quotes_the_lab=True)
    forms, parts = [], {}
    for number, listing in enumerate(listings, 1):
        forms.append(_form(listing, f"form-{number}", say))
        fingerprint = say(_("Fingerprint {code}", code=listing.fingerprint))
        parts[f"form-{number}"] = {"reference": listing.page_head(say), "fingerprint": fingerprint}
    headers = View(plan=_PLAN_HEADER, report=_REPORT_HEADER, signatures=SIGNATURE_HEADER)
    document = compose("dvpr.md.j2", identity, say, style, forms=forms, headers=headers, statement=STATEMENT)
    return replace(document, parts=parts)


def _form(listing: Listing, anchor: str, say: Language) -> View:
    header, runs = listing.header(say), listing.runs_table(say)
    tables = (
        _narrowed(listing, runs, say),
        listing.attempts_table(say),
        listing.decisions_table(),
        listing.missing_table(),
    )
    return View(
        id=listing.id,
        title=listing.title,
        supplier=listing.supplier,
        anchor=anchor,
        header=[(*left, *right) for left, right in zip(header[::2], header[1::2], strict=True)],
        tables=[table for table in tables if table.rows],
        plan=[row[: len(_PLAN_HEADER)] for row in runs.rows],
        report=[(row[0], row[2], *row[len(_PLAN_HEADER) :]) for row in runs.rows],
        signatures=listing.signature_rows(),
    )


def _narrowed(listing: Listing, runs: Exhibit, say: Language) -> View:
    """The table of runs in the eight columns that a page has room for."""
    rows = []
    for row, texts in zip(listing.rows, runs.rows, strict=True):
        number, requirement, test, standard, length, criteria, target, samples, timing, *result, verdict = texts
        stacks = [
            (test, requirement, standard),
            (length,),
            (criteria, _labelled(_("Target"), target)),
            (samples, timing),
        ]
        cells = [lines(map(say, stack)) for stack in stacks]
        rows.append((number, *cells, *result, Strong(flagged(verdict, listing.result(row).verdict))))
    header = (_("Run"), _("Test"), _("Length and conditions"), _("Acceptance criteria"), _("Samples and timing"))
    return View(title=runs.title, header=(*header, *_RESULT_HEADER), rows=rows)


def _labelled(name: Text, value: Text) -> Text:
    return _("{name}: {value}", name=name, value=value) if value else None


def _period(start: str, end: str) -> str:
    return start if start == end else f"{start} –\n{end}".strip()
