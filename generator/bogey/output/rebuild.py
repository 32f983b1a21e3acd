"""Plan, render and write the specs whose output is out of date."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from bogey.core.plan import Plan
from bogey.output import freshness
from bogey.output.ledger import FileGroup, Ledger
from bogey.output.request import Request, SpecFile
from bogey.output.workers import Job, rendering
from bogey.planning.batch import plan_each
from bogey.planning.supplier import for_supplier
from bogey.render.style import Style, load_style
from bogey.render.summary import file_stem
from bogey_schema.diagnostics import Diagnostic, InvalidInput, has_errors
from bogey_schema.project import Project

_SPECS_FOR_EACH_WORKER = 2
_PAGES_IN_A_BATCH = 5  # A page is so quickly made that handing its plan over counts.


def rebuild(
    specs: Sequence[SpecFile], fresh: Mapping[str, SpecFile], request: Request, recipe: str, ledger: Ledger
) -> tuple[dict[str, Plan], list[Diagnostic]]:
    """The plans by id, also of `fresh` specs, and their warnings. Nothing is written unless every spec is valid."""
    plans: dict[str, Plan] = {}
    stale: dict[str, tuple[Plan, Project]] = {}
    found: dict[Diagnostic, None] = {}
    styles: dict[Path, tuple[Style, Project]] = {}

    def jobs() -> Iterator[Job]:
        taken = {key: project.name(path) for key, (project, path) in fresh.items()}
        for (project, path), outcome in zip(specs, plan_each(specs, taken), strict=True):
            found.update(dict.fromkeys(outcome.diagnostics))
            if outcome.plan is None:
                continue
            plans[outcome.plan.id] = outcome.plan
            if outcome.plan.id in fresh:
                continue
            if path.parent not in styles:
                reader = Project(project.root)  # It sees only the settings and the logo.
                styles[path.parent] = (load_style(reader, path, request.templates), reader)
            style, reader = styles[path.parent]
            audience = request.audience or style.audience
            try:
                plan = for_supplier(outcome.plan) if audience == "supplier" else outcome.plan
            except InvalidInput as fault:
                found.update(dict.fromkeys(fault.diagnostics))
                continue
            stale[plan.id] = (plan, reader)
            yield plan, request.language or plan.spec.language, style, request.formats

    outdated = len(set(specs) - set(fresh.values()))
    batch = _PAGES_IN_A_BATCH if set(request.formats) <= {"html", "md"} else 1
    with rendering(jobs(), min(request.jobs, outdated // _SPECS_FOR_EACH_WORKER), batch) as packs:
        if has_errors(found):
            raise InvalidInput(*found)
        for done, ((plan, reader), (files, summary)) in enumerate(zip(stale.values(), packs, strict=True), 1):
            record = FileGroup(
                source=freshness.relative(reader, plan.path),
                key=freshness.key_for(recipe, reader, plan.path),
                inputs=freshness.recorded(reader, {**plan.files, **reader.seen}),
                summary=summary,
                has_warnings=bool(plan.warnings),
            )
            earlier = ledger.records.get(plan.id)
            ledger.commit(plan.id, record, files, for_supplier=plan.audience == "supplier")
            if plan.audience == "supplier":
                ledger.clear_private(plan.id)
            if earlier and earlier.summary.get("fingerprint") != plan.fingerprint:
                ledger.warn_outdated(plan.id, f"{plan.id}/{file_stem(plan, '')}_")
            if request.progress:
                request.progress(done, len(stale))
    return plans, list(found)
