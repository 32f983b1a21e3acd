"""A plan → the workbook that the lab fills in."""

from collections.abc import Mapping

from bogey.comparing import strictness
from bogey.core.context import KeyPath
from bogey.core.inputs import Input
from bogey.core.plan import Plan
from bogey.language import Language
from bogey.render import summary
from bogey.render.style import Style
from bogey.sheet.calculation import write_calculation
from bogey.sheet.inspections_page import CHECKS
from bogey.sheet.lab_pages import write_incidents, write_laboratory
from bogey.sheet.layout import lay_out
from bogey.sheet.page import Book
from bogey.sheet.samples_page import STATUSES, SamplesPage
from bogey.sheet.stamp import (
    FORMAT,
    Demand,
    EntryGrid,
    RunStamp,
    Stamp,
    TestStamp,
    inputs_of_test,
    instructions,
    spec_inputs,
)
from bogey.sheet.summary_page import SummaryPage, numbered_title
from bogey.wording import _


def workbook_for(plan: Plan, language: str, style: Style) -> bytes:
    """The test sheet, with a pair of pages for each run."""
    say, spec = Language(language, plan.citations), plan.spec
    reference = summary.reference(spec.id, spec.revision, say)
    book = Book(say, style, spec.title, reference, say(_("Fingerprint {code}", code=plan.fingerprint)))
    first = SummaryPage(book)
    pages: dict[str, SamplesPage] = {}
    for key, layout in lay_out(plan, say).items():
        pages[key] = SamplesPage(book, layout, [pages[step] for step in layout.before])
    verdicts = first.write(plan, list(pages.values()))
    tests = {
        key: _stamp_of(plan, page, *page.write(first, verdict))
        for (key, page), verdict in zip(pages.items(), verdicts, strict=True)
    }
    incidents = write_incidents(book, first.titles)
    write_laboratory(book, plan)
    if derived := [test for test in plan.tests.values() if test.derivation.steps]:
        write_calculation(book, derived)
    Stamp(
        format=FORMAT,
        id=spec.id,
        revision=spec.revision,
        fingerprint=plan.fingerprint,
        words={key: say(word) for key, word in STATUSES.items()} | CHECKS,
        tests=tests,
        incidents=incidents,
        named=book.named,
        fixed=book.fixed,
        demands=_demands(spec_inputs(plan)),
        audience=plan.audience,
    ).write(book.workbook)
    return book.to_bytes()


def _stamp_of(plan: Plan, page: SamplesPage, samples: EntryGrid, inspections: EntryGrid) -> TestStamp:
    layout, test = page.layout, page.layout.run.plan
    told = RunStamp(
        applied=test.applied,
        inspections=test.inspections,
        samples=layout.run.samples,
        lots=layout.run.lots,
        before=layout.before,
        names=(numbered_title(page), page.title, test.name, page.say(test.title), page.say(layout.title)),
        demands=_demands(inputs_of_test(plan, test.name)),
    )
    units = {point.key: point.measurement.recorded_in for point in test.points}
    return TestStamp(
        plan=instructions(test),
        unit=test.unit,
        entered_in=test.entry_unit,
        units=units,
        samples=samples,
        inspections=inspections,
        run=told,
    )


def _demands(inputs: Mapping[KeyPath, Input]) -> tuple[Demand, ...]:
    """What the lab acts on. The reason for a waiver is not among it, and may not be for a supplier's eyes."""
    judged = {path: given for path, given in inputs.items() if strictness.is_judged(path, inputs)}
    return tuple(Demand.of(path, given) for path, given in judged.items() if path[0] != "waive")
