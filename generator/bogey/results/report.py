"""An evaluation → the test report: what its template sees."""

from collections.abc import Sequence
from dataclasses import replace

from bogey.core import describing
from bogey.core.plan import Plan
from bogey.core.verdict import VERDICTS, Entry, Reservation, Verdict
from bogey.language import Language
from bogey.render import summary
from bogey.render.document import Document, compose
from bogey.render.dvpr import flagged, qualified
from bogey.render.markdown import Link, Strong, TableCell
from bogey.render.procedure import identity_of
from bogey.render.style import Style
from bogey.render.templating import View
from bogey.results import findings
from bogey.results.charts import measurement_charts
from bogey.results.evaluation import Evaluation
from bogey.results.records import Record, Returned
from bogey.results.rule.judged import Judged
from bogey.wording import Exhibit, Text, _, some_of

_SAMPLE_HEADER = (_("Sample"), _("Serial number"), _("Reached"), _("Status"), _("Result"), _("Failure mode"))


def report(evaluation: Evaluation, language: str, style: Style, stem: str | None = None) -> Document:
    """The report on the runs that were judged. One on only some of them has the first one's number in its name."""
    plan, returned, runs = evaluation.plan, evaluation.returned, list(evaluation.tests.values())
    say = Language(language, plan.citations)
    kind = "report" if len(runs) == len(plan.runs) else f"report-{runs[0].run.number}"
    identity = identity_of(plan, _("Test report"), stem or summary.file_stem(plan, kind, language))
    if stamp := evaluation.stamp:
        identity = replace(identity, revision=stamp.revision, fingerprint=stamp.fingerprint)
    coverage = _("This report covers {count} of the plan's {total} tests.", count=len(runs), total=len(plan.runs))
    return compose(
        "report.md.j2",
        replace(identity, quotes_the_lab=True),
        say,
        style,
        spec=View(part=summary.part_facts(plan)),
        revisions=_revisions(evaluation, say),
        laboratory=list(returned.laboratory),
        incidents=returned.incidents,
        files=returned.files,
        remarks=_remarks(returned),
        equipment=list(returned.equipment),
        signatures=list(returned.signatures),
        verdict=VERDICTS[evaluation.verdict],
        outcome=_outcome(evaluation.verdict, evaluation.reservations),
        coverage=coverage if len(runs) < len(plan.runs) else None,
        overview=_overview(plan, runs),
        reservations=_reservations(evaluation),
        tests=[_test(evaluation, judged) for judged in runs],
    )


def _revisions(evaluation: Evaluation, say: Language) -> list[tuple[Text, Text]]:
    """What the lab worked from, and today's spec where that is another."""
    plan, stamp = evaluation.plan, evaluation.stamp

    def named(revision: str | None, fingerprint: str) -> Text:
        return summary.reference(plan.id, revision, say), _("Fingerprint {code}", code=fingerprint)

    today = named(plan.spec.revision, plan.fingerprint)
    run = named(stamp.revision, stamp.fingerprint) if stamp else _("A plain table does not say")
    is_todays = not all(judged.is_as_issued for judged in evaluation.tests.values())
    return [(_("Revision run"), run), (_("Judged against"), today if is_todays and today != run else None)]


def _outcome(verdict: Verdict, reservations: Sequence[Reservation]) -> Text:
    is_open = any(found.accepted is None for found in reservations)
    return flagged(qualified(verdict, is_open=is_open, is_accepted=bool(reservations)), verdict)


def _overview(plan: Plan, runs: list[Judged]) -> View:
    """The worst first, and then in the plan's order."""
    rows = []
    for judged in sorted(runs, key=lambda run: (run.verdict != "fail", run.verdict == "pass", not run.reservations)):
        outcome = _outcome(judged.verdict, judged.reservations)
        verdict: TableCell = outcome if judged.verdict == "pass" else Strong(outcome)
        test = Link(plan.title_of(judged.run), f"run-{judged.run.number}")
        rows.append((judged.run.number, test, verdict, judged.tested, judged.failures))
    header = (_("Run"), _("Test"), _("Verdict"), _("Samples tested"), _("Failures"))
    return View(title=None, header=header, rows=rows, note=None)


def _reservations(evaluation: Evaluation) -> list[Text]:
    """Each once, the open ones first, with the runs that it concerns."""
    numbers: dict[str, list[int]] = {}
    for judged in evaluation.tests.values():
        for found in judged.reservations:
            numbers.setdefault(found.id, []).append(judged.run.number)
    listed: list[Text] = []
    for found in sorted(evaluation.reservations, key=lambda found: found.accepted is not None):
        runs = _("Whole sheet") if found.is_general else _("Run {number}", number=tuple(numbers[found.id]))
        listed.append(_("{name}: {found}", name=runs, found=found.in_words))
    return listed


def _remarks(returned: Returned) -> list[tuple[Text, Text]]:
    """Each free text whole, with where it stands. The incident log has a table of its own."""
    places: dict[str, list[Text]] = {}
    for remark in returned.remarks:
        if remark.site not in ("log", "logged failure"):
            places.setdefault(remark.words, []).append(remark.place.cell or remark.name or str(remark.place))
    return [(some_of(where), words) for words, where in places.items()]


def _test(evaluation: Evaluation, judged: Judged) -> View:
    plan, is_alone = evaluation.plan, len(evaluation.tests) == 1
    rows = [_entry(judged, entry, outcome) for entry, outcome in findings.outcomes(judged, judged.entries)]
    told = judged.plan
    outline = summary.outline(judged.run.plan) | {"title": plan.title_of(judged.run), "samples": judged.needed}
    if told.bogey != judged.run.plan.bogey:
        outline |= {"bogey": told.bogey, "goal": told.amount(told.bogey.value)}
    return View(
        **told.view() | outline | {"allowed_failures": told.allowed_failures},
        verdict=VERDICTS[judged.verdict],
        outcome=_outcome(judged.verdict, judged.reservations),
        heading=_("{name}: {found}", name=_("Run {number}", number=judged.run.number), found=outline["title"]),
        anchor=f"run-{judged.run.number}",
        has_passed=judged.verdict == "pass",
        own_reservations=[found.in_words for found in judged.reservations if is_alone or not found.is_general],
        actuals=list(evaluation.returned.records.get(judged.run.key, Record()).actuals),
        has_results=judged.has_results,
        has_todays_levels=judged.has_todays_levels,
        facts=findings.facts(judged),
        reservations=[reservation.in_words for reservation in judged.reservations],
        entries=[row[:-2] for row in rows],
        sample_table=_filled_columns((*_SAMPLE_HEADER, _("Lot"), _("Station")), rows),
        measured=_measured_table(judged),
        measurement_charts=list(measurement_charts(judged)),
        what_now=findings.what_now(judged),
        shape_finding=judged.assessment.remark,
        life_method=judged.assessment.method,
        chart=told.result_chart(judged.entries, judged.assessment) if judged.has_todays_levels else None,
    )


def _entry(judged: Judged, entry: Entry, outcome: Text) -> tuple[Text, ...]:
    reached = judged.plan.amount(entry.reached) if judged.plan.unit else None
    said = (entry.status, outcome, entry.failure_mode, entry.lot, entry.station)
    return entry.sample, entry.serial or None, reached, *(text or None for text in said)


def _measured_table(judged: Judged) -> Exhibit:
    header = (_("Measurement"), _("Limits"), _("Readings"), _("Largest change"), "Cpk", _("Cpk, 90 % lower bound"))
    rows: list[tuple[Text, ...]] = []
    for found in judged.points:
        limits, trend = describing.limits(found.point.measurement), None
        if projection := found.projection:
            length = replace(judged.plan.amount(projection[0]), digits=3)
            trend = _("{length} (sample {sample})", length=length, sample=projection[1])
        figures = found.range_in_words(), found.change_in_words(), found.cpk_in_words(), found.cpk_lower_in_words()
        rows.append((found.point.label, limits, *figures, trend))
    has_readings = any(found.traces for found in judged.points)
    return _filled_columns((*header, _("Trend reaches the limit at (for information)")), rows if has_readings else [])


def _filled_columns(header: tuple[Text, ...], rows: list[tuple[Text, ...]]) -> Exhibit:
    kept = [index for index in range(len(header)) if any(row[index] is not None for row in rows)]
    return Exhibit(None, tuple(header[index] for index in kept), tuple(tuple(row[i] for i in kept) for row in rows))
