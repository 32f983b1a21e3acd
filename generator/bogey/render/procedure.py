"""A plan → the test procedure: what its template sees."""

from collections.abc import Sequence

from bogey.chart import Flow
from bogey.core import describing
from bogey.core.kind import TestPlan
from bogey.core.plan import AnalysisPlan, Plan, Run, SequencePlan
from bogey.core.steps import Derivation, Step
from bogey.language import Language
from bogey.planning.supplier import issue_date
from bogey.render import omissions, summary
from bogey.render.document import Document, Identity, compose
from bogey.render.formulas import Formula
from bogey.render.markdown import Link, TableCell
from bogey.render.style import Style
from bogey.render.templating import View, noting_readings
from bogey.wording import Amount, Text, _, bracketed, joined
from bogey_schema.diagnostics import Place
from bogey_schema.measurement import Measurement
from bogey_schema.project import display_name
from bogey_schema.words import label_of

_MOST_ROWS = 80
_FROM_THE_SPEC = (
    "purpose",
    "standard",
    "preparation",
    "figures",
    "spares",
    "stage",
    "sample_level",
    "monitoring",
    "recovery",
    "steps",
    "failure_criteria",
    "notes",
)
_FROM_THE_WORDING = ("requirement", "passes_when", "instructions", "conditions", "cycling", "rig_time")
_OF_SOME_KINDS = ("cycle", "inspections", "fits", "damage_charts", "alternatives", "sensitivity")
_WAIVED = {
    "no-acceleration": _("An acceleration factor is not above 1"),
    "high-acceleration": _("The acceleration factor is above 100"),
    "peak-above-test-load": _("The spectrum's peak is above the test load"),
    "few-failures": _("A fit rests on fewer than three failures"),
    "spectrum-row-mismatch": _("A spectrum row's cycles differ from its speed × time"),
    "load-undefined": _("The highest or the lowest load on the rig is left open"),
    "confidence-overstated": _("The effective confidence is below the stated one"),
    "portion-alone": _("No other test covers the rest of the life"),
    "level-conflict": _("A level that the factor rests on differs from one that is stated elsewhere"),
    "phases-rounded": _("Rounding the phases makes the test much longer"),
    "poor-fit": _("One straight line does not fit the lives at several loads"),
    "stress-counted-twice": _("Two laws rest on the same kind of stress"),
    "percentile-below-mean": _("A percentile of a road lies below its mean"),
    "shape-differs": _("The shape differs from that of the allocation"),
}


def identity_of(plan: Plan, kind: Text, stem: str) -> Identity:
    """The identity of one of a plan's documents."""
    spec = plan.spec
    return Identity(kind, spec.title, stem, spec.id, spec.revision, plan.fingerprint, Place(display_name(plan.path)))


def procedure(plan: Plan, language: str, style: Style) -> Document:
    """The test procedure; for a spec of analyses alone, the design analysis."""
    spec, say = plan.spec, Language(language, plan.citations)
    kind, name = (_("Test procedure"), "procedure") if plan.tests else (_("Design analysis"), "analysis")
    view = View(
        part=summary.part_facts(plan),
        project=spec.project,
        date=issue_date(spec),
        stage=_same_in_all([test.stage for test in spec.tests.values()], say),
        sample_level=_same_in_all([test.sample_level for test in spec.tests.values()], say),
        total_samples=plan.total_samples,
        scope=spec.scope,
        notes=spec.notes,
        references=[(each.id, each.title) for each in spec.references],
        approvals=[(each.role, each.name or "", each.date or "", "") for each in spec.approvals],
        history=[(each.revision, each.date, each.change, each.author) for each in spec.revision_history],
        failure_modes=plan.fmea,
        figures=spec.figures,
    )
    tests = [_test(test, plan) for test in plan.tests.values()]
    sequences = [_sequence(sequence) for sequence in plan.sequences.values()]
    with noting_readings() as read:
        document = compose(
            "procedure.md.j2",
            identity_of(plan, kind, summary.file_stem(plan, name, language)),
            say,
            style,
            spec=view,
            tests=tests,
            sequences=sequences,
            **_plan_rows(plan),
            analyses=[_analysis(analysis) for analysis in plan.analyses.values()],
        )
    if style.templates:
        omissions.check_procedure(view, tests, sequences, read, style.templates, plan.id)
    return document


def _same_in_all(values: Sequence[Text], say: Language) -> Text:
    return values[0] if len(set(map(say, values))) == 1 else None


def _plan_rows(plan: Plan) -> dict[str, list[tuple[TableCell, ...]]]:
    """The plan table, and under `overview` the same as templates from the second release print it."""
    rows: dict[str, list[tuple[TableCell, ...]]] = {"runs": [], "overview": []}
    for run in plan.runs.values():
        sequence: Text = _("Own parts") if plan.sequences else None
        test, place = run.plan, sequence
        if run.sequence:
            sequence = plan.sequences[run.sequence].title
            place = _("{sequence}, step {position}", sequence=sequence, position=run.position)
        numbers = summary.parts(run.samples, run.lots), test.describe().goal or "–", Amount.calendar(run.days) or "–"
        link = Link(test.title, summary.anchor(test, plan))
        rows["runs"].append((run.number, link, sequence, test.test.requirement, *numbers))
        rows["overview"].append((place, test.title, *numbers))
    return rows


def _sequence(sequence: SequencePlan) -> View:
    boxes = []
    for run in sequence.runs:
        goal = run.plan.describe().goal
        boxes.append((run.plan.title, (_share_of_parts(run, sequence), goal) if run.is_partial else goal))
    return View(
        name=sequence.name,
        title=sequence.title,
        samples=summary.parts(sequence.samples, sequence.lots),
        spares=sequence.spares,
        has_partial_runs=any(run.is_partial for run in sequence.runs),
        rig_time=Amount.calendar(sequence.calendar_days),
        untimed=tuple(run.plan.title for run in sequence.runs if run.days is None),
        chart=Flow(_("The order of tests: {sequence}", sequence=sequence.title), boxes, sequence.runs[0].number),
    )


def _share_of_parts(run: Run, sequence: SequencePlan) -> Text:
    return _("{count} of the {samples} parts", count=run.samples, samples=sequence.samples)


def _some_parts(runs: Sequence[Run], whole: Plan) -> Text:
    """The parts in each run of a test, if any of them takes only some of its sequence's."""
    if not any(run.is_partial for run in runs):
        return None
    lines = []
    for run in runs:
        sequence = whole.sequences[run.sequence or ""]
        line = bracketed(_share_of_parts(run, sequence), sequence.title)
        if len(runs) > 1:
            line = _("{name}: {value}", name=_("Run {number}", number=run.number), value=line)
        lines.append(line)
    return joined(lines)


def _test(plan: TestPlan, whole: Plan) -> View:
    runs = [run for run in whole.runs.values() if run.plan is plan]
    as_run = plan.with_samples(min(run.samples for run in runs))
    test, wording = plan.test, as_run.describe()
    sequences = [sequence for sequence in whole.sequences.values() if any(run.plan is plan for run in sequence.runs)]
    some_parts, numbers = _some_parts(runs, whole), tuple(run.number for run in runs)
    heading = _("{test} ({count:run|runs} {numbers})", test=plan.title, count=len(runs), numbers=numbers)
    fields = {key: getattr(test, key) for key in _FROM_THE_SPEC} | dict.fromkeys(_OF_SOME_KINDS) | plan.view()
    return View(
        **fields,
        **summary.outline(as_run),
        **{key: getattr(wording, key) for key in _FROM_THE_WORDING},
        heading=heading if len(whole.runs) > 1 else plan.title,
        anchor=summary.anchor(plan, whole),
        requirement_id=test.requirement,
        decides_by_count=plan.rule.decides_by_count,
        has_sources=any(source for _name, _value, _tolerance, source in wording.conditions),
        counts_differ=not some_parts and len({sequence.samples for sequence in sequences}) > 1,
        some_parts=some_parts,
        lots=plan.lots,
        per_lot=plan.samples // plan.lots,
        parts=summary.parts(plan.samples, plan.lots),
        sequences=tuple(bracketed(sequence.title, sequence.samples) for sequence in sequences),
        programme=[View(title=part.title, exhibits=part.exhibits, chart=part.chart) for part in wording.programme],
        tracks_change=test.tracks_change,
        has_cpk=any(measured.min_cpk for measured in test.measurements.values()),
        equipment=[(item.name, item.requirement) for item in test.equipment],
        measurements=[
            (_measurement_name(name, measured), describing.limits(measured), measured.method, measured.source)
            for name, measured in test.measurements.items()
        ],
        derivation=_steps(plan.derivation),
        exhibits=[exhibit.first(_MOST_ROWS) for exhibit in plan.derivation.exhibits],
        waivers=[(_WAIVED[code], reason) for code, reason in test.waive.items()],
    )


def _measurement_name(name: str, measurement: Measurement) -> Text:
    label = label_of(name, measurement.label)
    if not measurement.at:
        return label
    return _("{name}, at every combination of {conditions}", name=label, conditions=describing.read_at(measurement))


def _analysis(plan: AnalysisPlan) -> View:
    return View(
        name=plan.name,
        title=plan.title,
        findings=plan.findings,
        source=plan.analysis.source,
        notes=plan.analysis.notes,
        derivation=_steps(plan.derivation),
        exhibits=plan.derivation.exhibits,
        charts=plan.charts,
    )


def _steps(derivation: Derivation) -> list[tuple[Text, ...]]:
    return [(step.label, _formula(step), step.result, step.source) for step in derivation.steps if not step.internal]


def _formula(step: Step) -> Formula:
    return Formula(f"{step.formula}\n= {step.substituted}" if step.substituted else step.formula)
