"""Many spec files → their plans and one list of diagnostics."""

import copy
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bogey.core.plan import Plan
from bogey.planning.as_json import plans_json
from bogey.planning.glyphs import check_glyphs
from bogey.planning.issued import check_unchanged
from bogey.planning.planner import plan_source
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, has_errors
from bogey_schema.discovery import nearest_settings
from bogey_schema.loader import load_settings, load_spec
from bogey_schema.project import Project


@dataclass(frozen=True)
class Outcome:
    """One spec file. An invalid one has no plan, but may still have an id."""

    path: Path
    id: str | None
    plan: Plan | None
    diagnostics: tuple[Diagnostic, ...]
    files: tuple[Path, ...]

    @property
    def is_duplicate(self) -> bool:
        """Whether another spec has the same id."""
        return any(each.code == "duplicate-id" for each in self.diagnostics)


@dataclass(frozen=True)
class Checked:
    """`specs` holds the plan of each valid spec, by id."""

    specs: Mapping[str, Plan]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def ok(self) -> bool:
        """Whether there is no error. There may be warnings."""
        return not has_errors(self.diagnostics)

    def to_json(self) -> dict[str, Any]:
        """What `plan --format json` prints."""
        return plans_json(self.specs.values())


def plan_each(
    specs: Iterable[tuple[Project, Path]], taken: Mapping[str, str] | None = None, *, is_comparing: bool = False
) -> Iterator[Outcome]:
    """`taken` maps ids that are already in use to their files. A diff also plans an issued revision that changed."""
    # Ids name folders, and two that differ only in case would share one on Windows and macOS.
    owners = {key.casefold(): file for key, file in (taken or {}).items()}
    for shared, path in specs:
        project = copy.copy(shared)
        project.seen = {}
        plan, spec_id, place = None, None, Place(project.name(path))
        try:
            source = load_spec(project, path)
            if isinstance(written := source.tree.get("id"), str):
                spec_id, place = written.strip(), source.place("id")
            plan = plan_source(project, path, source)
            spec_id, diagnostics = plan.id, plan.warnings
            if not is_comparing:
                check_unchanged(project, plan, source.place("revision"))
        except InvalidInput as fault:
            diagnostics = fault.diagnostics
        if spec_id and (owner := owners.setdefault(spec_id.casefold(), project.name(path))) != project.name(path):
            message = f"the id {spec_id} is also the id of {owner}"
            plan, diagnostics = None, (*diagnostics, Diagnostic("duplicate-id", message, place, "give each its own"))
        yield Outcome(path, spec_id, plan, diagnostics, (path, *project.seen))


def check_all(specs: Sequence[tuple[Project, Path]]) -> Checked:
    """Plan each spec, and read the settings that a build of it would read."""
    outcomes = list(plan_each(specs))
    diagnostics = [diagnostic for outcome in outcomes for diagnostic in outcome.diagnostics]
    for file, project in {nearest_settings(project, path): project for project, path in specs}.items():
        if file:
            diagnostics += _settings_faults(project, file)
    plans = {outcome.plan.id: outcome.plan for outcome in outcomes if outcome.plan}
    return Checked(plans, tuple(dict.fromkeys(diagnostics)))


def _settings_faults(project: Project, file: Path) -> tuple[Diagnostic, ...]:
    try:
        settings = load_settings(project, file)
        if settings.logo:
            from bogey.planning.photographs import read_logo

            read_logo(project, settings.logo)
    except InvalidInput as fault:
        return fault.diagnostics
    return tuple(check_glyphs([settings.company, settings.confidentiality]))
