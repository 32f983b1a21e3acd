"""One plan → what the DVP&R and the index list of it."""

from bogey.core import describing
from bogey.core.kind import TestPlan
from bogey.core.plan import Plan, Run
from bogey.language import Language
from bogey.planning.supplier import issue_date
from bogey.render import summary
from bogey.render.dvpr import Listing, Planned
from bogey.wording import Amount, Text, _, bracketed
from bogey_schema.words import label_of


def listing_of(plan: Plan, say: Language) -> Listing:
    """The header and the rows, as text in one language."""
    spec = plan.spec
    part: dict[str, Text] = {key: getattr(spec.part, key, None) for key in ("name", "number", "revision", "supplier")}
    return Listing(
        id=plan.id,
        revision=spec.revision or "",
        fingerprint=plan.fingerprint,
        title=say(spec.title),
        project=say(spec.project),
        part=say(part["name"]),
        part_number=say(part["number"]),
        part_revision=say(part["revision"]),
        supplier=say(part["supplier"]),
        originator=say(spec.originator),
        date=say(issue_date(spec)),
        approvals=[[say(line.role), say(line.name), say(line.date)] for line in spec.approvals],
        parts=plan.total_samples,
        rows=[_planned(plan, run, say) for run in plan.runs.values()],
    )


def _planned(plan: Plan, run: Run, say: Language) -> Planned:
    test, wording = run.plan.test, run.plan.describe()
    conditions = [describing.in_a_line([row]) for row in wording.conditions]
    conditions += [_("{name}: {value}", name=section.title, value=section.summary) for section in wording.programme]
    if test.monitoring:
        conditions.append(_("Monitor throughout: {what}", what=test.monitoring))
    if test.recovery:
        conditions.append(_("{name}: {value}", name=_("Recovery"), value=test.recovery))
    return Planned(
        key=run.key,
        number=run.number,
        anchor=summary.anchor(run.plan, plan),
        title=say(run.plan.title),
        requirement=say(test.requirement),
        standard=say(test.standard),
        method=say(wording.method),
        length=say(wording.goal),
        conditions=[say(condition) for condition in conditions],
        criteria=[say(criterion) for criterion in _criteria(run.plan, run.samples)],
        target=say(wording.target),
        stage=say(test.stage),
        responsible=say(test.responsible),
        samples=run.samples,
        lots=run.lots,
        level=say(test.sample_level),
        sequence=say(plan.sequences[run.sequence].title) if run.sequence else "",
        position=run.position,
        days=run.days or None,
        time=say(Amount.calendar(run.days)),
        start=say(test.planned.start) if test.planned else "",
        end=say(test.planned.end) if test.planned else "",
    )


def _criteria(plan: TestPlan, samples: int) -> list[Text]:
    wording = plan.with_samples(samples).describe()
    criteria = [wording.passes_when]
    for name, measurement in plan.test.measurements.items():
        limits = _("{name}: {value}", name=label_of(name, measurement.label), value=describing.limits(measurement))
        criteria.append(bracketed(limits, describing.read_at(measurement)) if measurement.at else limits)
    criteria += [_("Fails if: {criterion}", criterion=criterion) for criterion in plan.test.failure_criteria]
    return [*criteria, wording.claim] if wording.claim else criteria
