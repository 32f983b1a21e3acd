"""An evaluation → the test report: what its template sees."""

from bogey.core import describing
from bogey.core.plan import Plan
from bogey.core.verdict import VERDICTS, Entry
from bogey.language import Language
from bogey.render import summary
from bogey.render.document import Document, compose
from bogey.render.procedure import identity_of
from bogey.render.style import Style
from bogey.render.templating import View
from bogey.results import findings
from bogey.results.charts import measurement_charts
from bogey.results.evaluation import Evaluation
from bogey.results.rule.judged import Judged
from bogey.wording import Exhibit, Text, _


def report(evaluation: Evaluation, language: str, style: Style, stem: str | None = None) -> Document:
    """The report on the runs that were judged. One on only some of them has the first one's number in its name."""
    plan, returned, runs = evaluation.plan, evaluation.returned, list(evaluation.tests.values())
    kind = "report" if len(runs) == len(plan.runs) else f"report-{list(plan.runs).index(runs[0].run.key) + 1}"
    coverage = _("This report covers {count} of the plan's {total} tests.", count=len(runs), total=len(plan.runs))
    return compose(
        "report.md.j2",
        identity_of(plan, _("Test report"), stem or summary.file_stem(plan, kind, language)),
        Language(language, plan.citations),
        style,
        spec=View(part=summary.part_facts(plan)),
        laboratory=list(returned.laboratory),
        incidents=returned.incidents,
        verdict=VERDICTS[evaluation.verdict],
        coverage=coverage if len(runs) < len(plan.runs) else None,
        overview=_overview(plan, runs),
        reservations=[
            _("{name}: {found}", name=plan.title_of(judged.run), found=reservation.in_words)
            for judged in runs
            for reservation in judged.reservations
        ],
        tests=[_test(plan, judged) for judged in runs],
    )


def _overview(plan: Plan, runs: list[Judged]) -> Exhibit:
    header = (_("No."), _("Test"), _("Samples tested"), _("Failures"), _("Verdict"))
    rows = tuple(
        (number, plan.title_of(judged.run), judged.tested, judged.failures, findings.verdict_in_words(judged))
        for number, judged in enumerate(runs, 1)
    )
    return Exhibit(None, header, rows)


def _test(plan: Plan, judged: Judged) -> View:
    rows = [(entry, findings.outcome(entry, judged)) for entry in judged.entries]
    rows += [(entry, findings.left_out(reason)) for entry, reason in judged.left_out]
    told = judged.plan
    outline = summary.outline(judged.run.plan) | {"title": plan.title_of(judged.run), "samples": judged.needed}
    if told.bogey != judged.run.plan.bogey:
        outline |= {"bogey": told.bogey, "goal": told.amount(told.bogey.value)}
    return View(
        **told.view() | outline | {"allowed_failures": told.allowed_failures},
        verdict=VERDICTS[judged.verdict],
        has_results=judged.has_results,
        has_todays_levels=judged.has_todays_levels,
        facts=findings.facts(judged),
        reservations=[reservation.in_words for reservation in judged.reservations],
        entries=[_entry(judged, entry, outcome) for entry, outcome in rows],
        sample_table=_sample_table(judged, rows),
        measured=_measured_table(judged),
        measurement_charts=list(measurement_charts(judged)),
        what_now=findings.what_now(judged),
        shape_finding=judged.assessment.remark,
        life_method=judged.assessment.method,
        chart=told.result_chart(judged.entries, judged.assessment) if judged.has_todays_levels else None,
    )


def _entry(judged: Judged, entry: Entry, outcome: Text) -> tuple[Text, ...]:
    reached = judged.plan.amount(entry.reached) if judged.plan.unit else None
    return entry.sample, entry.serial or None, reached, entry.status or None, outcome, entry.failure_mode or None


def _sample_table(judged: Judged, rows: list[tuple[Entry, Text]]) -> Exhibit:
    header = (_("Sample"), _("Serial number"), _("Reached"), _("Status"), _("Result"), _("Failure mode"), _("Lot"))
    return _filled_columns(header, [(*_entry(judged, entry, outcome), entry.lot or None) for entry, outcome in rows])


def _measured_table(judged: Judged) -> Exhibit:
    header = (_("Measurement"), _("Limits"), _("Readings"), _("Largest change"), "Cpk", _("Cpk, 90 % lower bound"))
    rows: list[tuple[Text, ...]] = [
        (
            found.point.label,
            describing.limits(found.point.measurement),
            found.range_in_words(),
            found.change_in_words(),
            found.cpk_in_words(),
            found.cpk_lower_in_words(),
        )
        for found in judged.points
    ]
    return _filled_columns(header, rows if any(found.traces for found in judged.points) else [])


def _filled_columns(header: tuple[Text, ...], rows: list[tuple[Text, ...]]) -> Exhibit:
    kept = [index for index in range(len(header)) if any(row[index] is not None for row in rows)]
    return Exhibit(None, tuple(header[index] for index in kept), tuple(tuple(row[i] for i in kept) for row in rows))
