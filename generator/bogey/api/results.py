"""Judging returned results, as functions. Heavy modules load only when a function needs them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from bogey.api.specs import one_plan, plan
from bogey.arguments import PathName, UsageError, language_code, parse_table, template_folder
from bogey.output.request import Built
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.project import Project, absolute

if TYPE_CHECKING:
    from bogey.core.matters import Decision, Matter
    from bogey.core.plan import Plan
    from bogey.record.status import Status
    from bogey.results.evaluation import Evaluation
    from bogey.tables import ReadOptions

_REPORT_FORMATS = ("pdf", "html", "md", "docx")


def evaluate(
    spec: PathName,
    results: PathName,
    *,
    test: str | None = None,
    table: ReadOptions | None = None,
    measurements: PathName | None = None,
    carry_over: str | None = None,
) -> Evaluation:
    """Judge a returned test sheet, or a plain table of sample, cycles and status.

    `measurements` is a table of inspections. `carry_over` is the reason for accepting a sheet of an earlier revision.
    """
    if carry_over is not None and not carry_over.strip():
        raise UsageError("a carry-over needs its reason, which the report prints")
    planned = one_plan(spec)
    reasons = dict.fromkeys(planned.runs, " ".join(carry_over.split())) if carry_over else {}
    return _evaluate(planned, results, test, table, measurements, reasons)


def status(
    *paths: PathName,
    results: PathName,
    supplier: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Status:
    """Whether specs can be signed, by the test sheets in the folder `results` and the project's decisions."""
    from bogey.record.gathering import status_of

    return status_of(plan(*paths).specs, absolute(results), supplier=supplier, progress=progress)


def accept_results(
    spec: PathName,
    results: PathName,
    *,
    reason: str,
    by: str | None = None,
    only: Iterable[str] = (),
    carry_over: bool = False,
    tests: Iterable[str] = (),
    table: ReadOptions | None = None,
    measurements: PathName | None = None,
) -> Decision | None:
    """Accept the open reservations on a file or a folder of results, in one new file under `decisions/`.

    With `carry_over`, stale runs are carried over: those in `tests`, or else all. None if nothing is open.
    """
    from bogey.record.decisions import chosen, decide

    matters = chosen(open_matters(spec, results, reason if carry_over else None, tests, table, measurements), only)
    return decide(Project.around(absolute(spec)).root, "carry-over" if carry_over else "results", matters, reason, by)


def open_matters(
    spec: PathName,
    results: PathName,
    carry_over: str | None,
    tests: Iterable[str],
    table: ReadOptions | None,
    measurements: PathName | None,
) -> list[Matter]:
    """What `accept_results` would accept. `carry_over` is the reason for carrying stale runs over."""
    from bogey.record.gathering import status_of
    from bogey.results.evaluation import pick

    planned, names = one_plan(spec), [tests] if isinstance(tests, str) else list(tests)
    keys = [run.key for name in names for run in pick(planned, name)] or list(planned.runs)
    reasons = dict.fromkeys(keys, carry_over) if carry_over else {}
    is_a_folder = Path(results).is_dir()
    if not carry_over and len(names) > (0 if is_a_folder else 1):
        raise UsageError("these tests can be named only to carry them over; pick matters by their ids, with --only")
    if is_a_folder:
        if measurements is not None:
            raise UsageError("a table of measurements goes with one file of results, and not with a folder")
        found = status_of({planned.id: planned}, absolute(results), carry_over={planned.id: reasons})
        return [each.matter for each in found.specs[planned.id].open if each.matter]
    test = names[0] if names and not carry_over else None
    evaluation = _evaluate(planned, results, test, table, measurements, reasons, keep_stale=True)
    if evaluation.stale and not any(judged.has_results for judged in evaluation.tests.values()):
        raise InvalidInput(*dict.fromkeys(evaluation.stale.values()))
    return [found.matter for found in evaluation.open if found.matter]


def _evaluate(
    planned: Plan,
    results: PathName,
    test: str | None,
    table: ReadOptions | None,
    measurements: PathName | None,
    carry_over: Mapping[str, str],
    *,
    keep_stale: bool = False,
) -> Evaluation:
    from bogey.record.decisions import load_decisions
    from bogey.record.returns import supplier_of
    from bogey.results.evaluation import evaluate_sheet, evaluate_table
    from bogey.results.intake.sheets import read_sheet
    from bogey.results.matters import Acceptances

    file, readings = parse_table(results, table), None
    if measurements is not None:
        readings = file if absolute(measurements) == absolute(results) else parse_table(measurements, table)
    sheet, decisions = read_sheet(file), load_decisions(Project.around(planned.path))
    acceptances = Acceptances.of(planned, decisions, supplier_of(planned, absolute(results), sheet))
    if sheet:
        return evaluate_sheet(acceptances, sheet, test, readings=readings, carry_over=carry_over, keep_stale=keep_stale)
    return evaluate_table(acceptances, file, test, readings, carry_over=bool(carry_over))


def write_report(
    evaluation: Evaluation, output: PathName, *, language: str | None = None, templates: PathName | None = None
) -> Built:
    """Write the test report: to a folder as PDF and HTML, or to one .pdf, .html, .md or .docx file."""
    from bogey.output.ledger import FileGroup, Ledger
    from bogey.render.formats import files_of
    from bogey.render.style import load_style
    from bogey.results.report import report

    planned, target = evaluation.plan, absolute(output)
    style = load_style(Project.around(planned.path), planned.path, template_folder(templates))
    kind = target.suffix[1:].lower()
    is_file = kind in _REPORT_FORMATS and not target.is_dir()
    document = report(
        evaluation, language_code(language) or planned.spec.language, style, target.stem if is_file else None
    )
    ledger = Ledger(target.parent if is_file else target)
    ledger.commit(f"_{document.identity.stem}", FileGroup(), files_of(document, [kind] if is_file else ["pdf", "html"]))
    return Built((planned.id,), (), tuple(ledger.written), (), tuple(ledger.warnings))
