"""Each command's work on specs, as a function. Heavy modules load only when a function needs them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from bogey.arguments import PathName, UsageError, language_code, listed, one_of, template_folder
from bogey.output.request import AUDIENCES, FORMATS, Built, Request
from bogey.record import DECISIONS
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place
from bogey_schema.discovery import find_specs
from bogey_schema.project import Project, absolute, display_name

if TYPE_CHECKING:
    from bogey.core.plan import Plan
    from bogey.planning.batch import Checked


def check(*paths: PathName) -> Checked:
    """Validate and plan specs. Faults come back as diagnostics, and are not raised."""
    from bogey.planning.batch import Checked, check_all

    try:
        checked = check_all(find_specs(paths or ["."]))
    except InvalidInput as fault:
        return Checked({}, fault.diagnostics)
    return Checked(checked.specs, (*checked.diagnostics, *_damaged_decisions(paths or ["."])))


def _damaged_decisions(paths: Iterable[PathName]) -> Iterator[Diagnostic]:
    """A project's root is searched for them too, so that a check finds what would stop every gate."""
    for path in map(absolute, paths):
        if (path / DECISIONS).is_dir() and (project := Project.around(path)).root == path:
            from bogey.record.decisions import load_decisions

            try:
                load_decisions(project)
            except InvalidInput as fault:
                yield from fault.diagnostics


def untracked_files(checked: Checked) -> Iterator[Diagnostic]:
    """An error for each file that a spec reads, and that no other clone would have. A draft outside git has none."""
    from bogey.review.git import Repository

    repository = Repository("HEAD")
    tracked = repository.tracked()
    for spec in checked.specs.values():
        for file in spec.files:
            if repository.holds(tracked, spec.path) and not repository.holds(tracked, file):
                name, place = display_name(file), Place(display_name(spec.path))
                message = f"this spec reads {name}, which git does not track"
                yield Diagnostic("uncommitted", message, place, f"git add {name}")


def plan(*paths: PathName) -> Checked:
    """Like `check`, but raises `InvalidInput` if any spec is invalid."""
    checked = check(*paths)
    if not checked.ok:
        raise InvalidInput(*checked.diagnostics)
    return checked


def one_plan(spec: PathName) -> Plan:
    """The plan of one valid spec."""
    if Path(spec).is_dir():
        raise UsageError(f"{spec} is a folder: name one spec")
    (planned,) = plan(spec).specs.values()
    return planned


def build(
    *paths: PathName,
    output: PathName = "build",
    formats: str | Iterable[str] = FORMATS,
    language: str | None = None,
    templates: PathName | None = None,
    results: PathName | None = None,
    carry_over: Mapping[str, str] | None = None,
    audience: str | None = None,
    force: bool = False,
    jobs: int = 1,
    progress: Callable[[int, int], None] | None = None,
) -> Built:
    """Write each spec's pack to `output/ID`. With `jobs` above 1, a script needs a `__main__` guard."""
    places = [absolute(path) for path in paths or ["."]]
    if results is not None and not any(path.is_dir() for path in places):
        raise UsageError("results go into the DVP&R, which only a folder's build writes")
    if carry_over and (results is None or not all(reason.strip() for reason in carry_over.values())):
        raise UsageError("carry-over goes with results, and needs a reason")
    if audience is not None:
        one_of("the audience", audience, AUDIENCES)
    from bogey.output.build import build_specs

    request = Request(
        paths=places,
        output=absolute(output),
        formats=listed("formats", formats, FORMATS),
        language=language_code(language),
        templates=template_folder(templates),
        results=None if results is None else absolute(results),
        carry_over=carry_over or {},
        audience=audience,
        force=force,
        jobs=jobs,
        progress=progress,
    )
    return build_specs(request)
