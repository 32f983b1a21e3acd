"""A plan → the workbook that the lab fills in."""

from collections.abc import Mapping

from bogey.comparing import strictness
from bogey.comparing.since import Told
from bogey.core.context import KeyPath
from bogey.core.inputs import Input
from bogey.core.plan import Plan, Run
from bogey.language import Language
from bogey.render import summary
from bogey.render.style import Style
from bogey.sheet import lab_pages
from bogey.sheet.calculation import write_calculation
from bogey.sheet.form import Form
from bogey.sheet.leg_page import LegPage
from bogey.sheet.live_verdict import write_verdicts
from bogey.sheet.stamp import CHECKS, EVENT_CAME, FORMAT, STATUSES, Demand, RunStamp, Stamp, TestStamp, instructions
from bogey.wording import _


def workbook_for(plan: Plan, language: str, style: Style, supplier: str = "") -> bytes:
    """The test sheet, with a page for each leg. `supplier` names whom it is issued to."""
    say, spec = Language(language, plan.citations), plan.spec
    reference = summary.reference(spec.id, spec.revision, say)
    form = Form(say, style, spec.title, reference, say(_("Fingerprint {code}", code=plan.fingerprint)))
    first = lab_pages.write_summary(form, plan, supplier)
    legs = [LegPage(form, leg.title, leg.runs, leg.samples, leg.spares) for leg in plan.sequences.values()]
    for run in plan.runs.values():
        if run.sequence is None:
            legs.append(LegPage(form, run.plan.title, [run], run.samples, run.plan.test.spares))
    write_verdicts(legs)
    titles = lab_pages.list_runs(first, legs)
    lab_pages.write_incidents(form, titles)
    lab_pages.write_photographs(form, titles)
    lab_pages.write_laboratory(form, plan)
    if derived := [test for test in plan.tests.values() if test.derivation.steps]:
        write_calculation(form, derived)
    for page in form.pages:
        page.finish()
    Stamp(
        format=FORMAT,
        id=spec.id,
        revision=spec.revision,
        fingerprint=plan.fingerprint,
        words={meaning: say(word) for meaning, word in (STATUSES | {"event": EVENT_CAME}).items()} | CHECKS,
        tests={key: _stamp_of(plan, run, say) for key, run in plan.runs.items()},
        demands=_demands(strictness.spec_inputs(plan)),
        audience=plan.audience,
        form=form.map,
        supplier=supplier,
        part_number=(spec.part and spec.part.number) or "",
        part_revision=(spec.part and spec.part.revision) or "",
    ).write(form.workbook)
    return form.to_bytes()


def _stamp_of(plan: Plan, run: Run, say: Language) -> TestStamp:
    test, told, title = run.plan, Told.of(plan, run), lab_pages.numbered_title(run, say)
    return TestStamp(
        plan=instructions(test),
        unit=test.unit,
        entered_in=test.entry_unit,
        units={point.key: point.measurement.recorded_in for point in test.points},
        run=RunStamp(
            applied=told.applied,
            inspections=test.inspections,
            samples=told.samples,
            lots=told.lots,
            before=told.before,
            names=(title, str(run.number), test.name, say(test.title), say(plan.title_of(run))),
            demands=_demands(told.test_inputs),
            hold=(test.hold.value, test.hold.unit) if test.hold else None,
            is_partial=run.is_partial,
        ),
    )


def _demands(inputs: Mapping[KeyPath, Input]) -> tuple[Demand, ...]:
    """What the lab acts on. The reason for a waiver is not among it, and may not be for a supplier's eyes."""
    judged = {path: given for path, given in inputs.items() if strictness.is_judged(path, inputs)}
    return tuple(Demand.of(path, given) for path, given in judged.items() if path[0] != "waive")
