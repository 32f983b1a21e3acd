"""`bogey build`: redo what changed, and remove what is gone."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from bogey.output import freshness
from bogey.output.ledger import Ledger, Record
from bogey_schema.diagnostics import Diagnostic, InvalidInput, has_errors
from bogey_schema.discovery import find_specs
from bogey_schema.project import Project

if TYPE_CHECKING:
    from bogey.plan.plans import Plan

FORMATS = ("pdf", "html", "md", "docx", "xlsx")
Spec = tuple[Project, Path]


@dataclass(frozen=True)
class Request:
    paths: Sequence[Path]
    output: Path
    formats: Sequence[str]
    language: str | None
    templates: Path | None
    results: Path | None
    force: bool
    jobs: int
    progress: Callable[[int, int], None] | None


@dataclass(frozen=True)
class Built:
    """`built` and `unchanged` hold spec ids. `diagnostics` holds warnings, and errors in returned sheets."""

    built: tuple[str, ...]
    unchanged: tuple[str, ...]
    written: tuple[Path, ...]
    removed: tuple[Path, ...]
    diagnostics: tuple[Diagnostic, ...]


def build_specs(request: Request) -> Built:
    """If any spec is invalid, nothing is written."""
    ledger = Ledger(request.output)
    specs = find_specs(request.paths, allow_none=bool(ledger.records))
    recipe = freshness.recipe(request.templates, sorted(request.formats), request.language)
    fresh = {} if request.force else _fresh(specs, ledger, recipe)
    # A spec with warnings is planned again to repeat them, but not rendered.
    quiet = {spec: key for key, spec in fresh.items() if not ledger.records[key].has_warnings}
    plans, diagnostics = _plan([spec for spec in specs if spec not in quiet], quiet)
    stale = {key: plan for key, plan in plans.items() if key not in fresh}
    projects = {path: project for project, path in specs}
    sources = fresh | {key: (projects[plan.path], plan.path) for key, plan in stale.items()}
    folders = [path for path in request.paths if path.is_dir()]
    _remove_gone(ledger, folders, sources)
    if stale:
        _render(stale, projects, request, recipe, ledger)
    if folders:
        diagnostics += _overview(dict(sorted(sources.items())), folders[0], request, recipe, ledger)
    return Built(
        tuple(stale), tuple(fresh), tuple(ledger.written), tuple(ledger.removed), (*diagnostics, *ledger.warnings)
    )


def _fresh(specs: Sequence[Spec], ledger: Ledger, recipe: str) -> dict[str, Spec]:
    by_source: dict[str, list[str]] = {}
    for key, record in ledger.records.items():
        by_source.setdefault(record.source, []).append(key)
    fresh: dict[str, Spec] = {}
    for project, path in specs:
        for key in by_source.get(freshness.relative(project, path), ()):
            record = ledger.records[key]
            if ledger.is_complete(record) and freshness.is_fresh(
                record, freshness.key_for(recipe, project, path), project
            ):
                fresh.setdefault(key, (project, path))
    # Two ids that differ only in case may have been built one at a time. Planning them reports that.
    return fresh if len({key.casefold() for key in fresh}) == len(fresh) else {}


def _plan(specs: Sequence[Spec], others: Mapping[Spec, str]) -> tuple[Mapping[str, "Plan"], list[Diagnostic]]:
    if not specs:
        return {}, []
    from bogey.plan.batch import check_all

    checked = check_all(specs, {key: project.name(path) for (project, path), key in others.items()})
    if has_errors(checked.diagnostics):
        raise InvalidInput(*checked.diagnostics)
    return checked.specs, list(checked.diagnostics)


def _render(
    plans: Mapping[str, "Plan"], projects: Mapping[Path, Project], request: Request, recipe: str, ledger: Ledger
) -> None:
    from bogey.output.workers import packs
    from bogey.render import templating
    from bogey.render.style import load_style

    templating.forget()
    readers = {plan.path.parent: Project(projects[plan.path].root) for plan in plans.values()}
    styles = {folder: load_style(reader, folder, request.templates) for folder, reader in readers.items()}
    jobs = [
        (plan, request.language or plan.spec.language, styles[plan.path.parent], request.formats)
        for plan in plans.values()
    ]
    with closing(packs(jobs, request.jobs)) as rendered:
        for done, (plan, (files, summary)) in enumerate(zip(plans.values(), rendered, strict=True), 1):
            reader = readers[plan.path.parent]
            inputs = freshness.recorded(reader, (plan.files, reader.seen))
            key = freshness.key_for(recipe, reader, plan.path)
            ledger.commit(
                plan.id, Record(freshness.relative(reader, plan.path), key, inputs, summary, bool(plan.warnings)), files
            )
            if request.progress:
                request.progress(done, len(jobs))


def _remove_gone(ledger: Ledger, folders: Sequence[Path], sources: Mapping[str, Spec]) -> None:
    """Only a spec that stood in one of the folders just searched is known to be gone."""
    searched = [(Project.around(folder).root, folder) for folder in folders]
    present = {path for _project, path in sources.values()}
    for key, record in list(ledger.records.items()):
        for root, folder in searched if record.source and key not in sources else ():
            path = root / record.source
            if path.is_relative_to(folder) and (path in present or not path.exists()):
                ledger.remove(key)
                break


def _overview(
    sources: Mapping[str, Spec], folder: Path, request: Request, recipe: str, ledger: Ledger
) -> list[Diagnostic]:
    records = {key: ledger.records[key] for key in sources}
    languages = {record.summary["language"] for record in records.values()}
    language = languages.pop() if len(languages) == 1 else request.language or "en"
    reports: Mapping[tuple[str, str], Mapping[str, object]] = {}
    diagnostics: list[Diagnostic] = []
    if request.results:
        from bogey.output.returned import report_columns

        reports, diagnostics = report_columns(
            request.results, lambda key: _plan([sources[key]], {})[0][key] if key in sources else None, language
        )
    project, name = Project.around(folder), f"_overview_{language}"
    contents = [(key, record.summary, record.current) for key, record in records.items()]
    key = freshness.key_for(recipe, project, folder, contents, sorted(reports.items()))
    earlier = ledger.records.get(name)
    if request.force or not (earlier and ledger.is_complete(earlier) and freshness.is_fresh(earlier, key, project)):
        from bogey.output.overview import overview_files
        from bogey.render.style import load_style

        files = overview_files(
            records, reports, language, load_style(project, folder, request.templates), request.formats
        )
        ledger.commit(name, Record(key=key, inputs=freshness.recorded(project, [project.seen])), files)
    return diagnostics
