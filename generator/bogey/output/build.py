"""`bogey build`: redo what changed, and remove what is gone."""

from collections.abc import Collection, Mapping, Sequence, Set
from pathlib import Path
from typing import TYPE_CHECKING

from bogey.output import freshness
from bogey.output.ledger import LOCK, REPORT, FileGroup, Ledger, overview_language
from bogey.output.request import Built, Request, SpecFile
from bogey.output.turns import taking_turns
from bogey.record import DECISIONS
from bogey_schema import limits
from bogey_schema.diagnostics import Diagnostic, Place, warning
from bogey_schema.discovery import find_specs
from bogey_schema.project import Project, display_name

if TYPE_CHECKING:
    from bogey.core.plan import Plan

_OVERVIEW = "_overview_"


def build_specs(request: Request) -> Built:
    """If any spec is invalid, nothing is written. A build into the same folder is waited for."""
    with taking_turns(request.output / LOCK) as may_follow_a_kill:
        ledger = Ledger(request.output)
        if may_follow_a_kill:
            ledger.clear_staged()
        if request.audience == "supplier":
            ledger.check_private(unrecorded=False)
        return _build(request, ledger)


def _build(request: Request, ledger: Ledger) -> Built:
    before = dict(ledger.records)
    specs = find_specs(request.paths, allow_none=bool(ledger.records))
    recipe = freshness.recipe(request.templates, sorted(request.formats), request.language, request.audience)
    fresh = {} if request.force else _fresh(specs, ledger, recipe)
    # A spec with warnings is planned again to repeat them, and any spec to judge results, but neither is rendered.
    quiet = {spec for key, spec in fresh.items() if not (ledger.records[key].has_warnings or request.results)}
    plans: dict[str, Plan] = {}
    diagnostics: list[Diagnostic] = []
    if to_plan := [spec for spec in specs if spec not in quiet]:
        from bogey.output.rebuild import rebuild

        plans, diagnostics = rebuild(to_plan, fresh, request, recipe, ledger)
    records = {key: ledger.records[key] for key in sorted({*fresh, *plans})}
    _remove_gone(ledger, request.paths, records.keys(), {path for _project, path in specs})
    if any(path.is_dir() for path in request.paths):
        diagnostics += _overview(records, dict(sorted(plans.items())), request, recipe, ledger)
    if _is_for_supplier(records):
        ledger.clear_staged()
        for name in list(ledger.records):
            ledger.clear_private(name)
        ledger.check_private(unrecorded=True)
    _check_overviews(before, ledger)
    diagnostics += ledger.warnings
    built = [key for key in plans if key not in fresh]
    return Built(tuple(built), tuple(fresh), tuple(ledger.written), tuple(ledger.removed), tuple(diagnostics))


def _is_for_supplier(records: Mapping[str, FileGroup]) -> bool:
    return {record.is_for_supplier for record in records.values()} == {True}


def _fresh(specs: Sequence[SpecFile], ledger: Ledger, recipe: str) -> dict[str, SpecFile]:
    by_source: dict[str, list[str]] = {}
    for key, record in ledger.records.items():
        by_source.setdefault(record.source, []).append(key)
    fresh: dict[str, SpecFile] = {}
    for project, path in specs:
        for key in by_source.get(freshness.relative(project, path), ()):
            if freshness.is_fresh(ledger, key, freshness.key_for(recipe, project, path), project):
                fresh.setdefault(key, (project, path))
    # Two ids that differ only in case may have been built one at a time. Planning them reports that.
    return fresh if len({key.casefold() for key in fresh}) == len(fresh) else {}


def _remove_gone(ledger: Ledger, paths: Sequence[Path], ids: Set[str], present: Set[Path]) -> None:
    """Only a spec that stood in a folder or file just searched is known to be gone, or to have another id."""
    searched = [(Project.around(folder).root, folder) for folder in paths]
    groups = [record.summary.get("specs", ()) for record in ledger.records.values()]
    companions = {key for group in groups if ids & set(group) for key in group}
    for key, record in list(ledger.records.items()):
        if not record.source or key in ids:
            continue
        for root, folder in searched:
            path = root / record.source
            # Repositories may share an output folder outside them. What was built along with a present spec is ours.
            is_ours = ledger.folder.is_relative_to(root) or not (root / ".git").exists() or key in companions
            if is_ours and path.is_relative_to(folder) and (path in present or not path.exists()):
                ledger.remove(key)
                break


def _overview(
    records: Mapping[str, FileGroup], plans: Mapping[str, "Plan"], request: Request, recipe: str, ledger: Ledger
) -> list[Diagnostic]:
    folder = next(path for path in request.paths if path.is_dir())
    language = overview_language(records.values(), request.language)
    project, name = Project.around(folder), f"{_OVERVIEW}{language}"
    forms, status, reports, diagnostics = None, None, {}, list[Diagnostic]()
    if request.results:
        from bogey.output import signoff

        status, diagnostics = signoff.judge(plans, request.results, request.carry_over)
        reports = signoff.write_reports(status, request, ledger, recipe)
    if status or (project.root / DECISIONS).is_dir():
        from bogey.output.reported import forms_of

        links = {sheet: ledger.records[report].current[0] for sheet, report in reports.items()}
        forms = forms_of(records, project, status, links, language)
    _remove_reports(ledger, records.keys(), keep=set(reports.values()))
    contents = [(key, record.summary, record.current) for key, record in records.items()]
    key = freshness.key_for(recipe, project, folder, contents, forms)
    if request.force or not freshness.is_fresh(ledger, name, key, project):
        from bogey.output.overview import listings_of, overview_files
        from bogey.render.style import load_style

        style = load_style(project, folder, request.templates)
        files = overview_files(records, forms, language, style, request.formats)
        lacks_pdf = "pdf" in request.formats and not any(file.endswith(".pdf") for file in files)
        if lacks_pdf and any(listing.rows for listing in listings_of(records, language)):
            most = f"{limits.FORMS_IN_A_PDF} specs and {limits.ROWS_IN_A_PDF:,} rows"
            message = f"the DVP&R has no PDF, which holds at most {most}"
            hint = "build each part's folder by itself"
            diagnostics.append(warning("limit", message, Place(display_name(folder)), hint))
        summary = {"specs": list(records), "versions": {key: record.version for key, record in records.items()}}
        record = FileGroup(key=key, inputs=freshness.recorded(project, project.seen), summary=summary)
        ledger.commit(name, record, files, for_supplier=_is_for_supplier(records))
    return diagnostics


def _remove_reports(ledger: Ledger, ids: Set[str], keep: Collection[str]) -> None:
    """A report that the DVP&R no longer rests on goes, unless it is of a spec that another folder's build keeps."""
    for name, record in list(ledger.records.items()):
        specs = record.summary.get("versions", {})
        is_foreign = any(key in ledger.records and key not in ids for key in specs)
        if name.startswith(REPORT) and specs and name not in keep and not is_foreign:
            ledger.remove(name, next(iter(specs)))


def _check_overviews(before: Mapping[str, FileGroup], ledger: Ledger) -> None:
    """A DVP&R, an index or a report that was not redone may show a pass of a requirement that has since changed."""
    now = {key: record.version for key, record in ledger.records.items()}
    for name, earlier in before.items():
        shown = earlier.summary.get("versions", {})
        if name in ledger.records and any(now.get(key, version) != version for key, version in shown.items()):
            ledger.warn_outdated(name, "", is_redone=ledger.records[name] is not earlier)
