"""`bogey issue`: a committed spec → one zip for a supplier, and its record."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bogey.core.plan import Plan
from bogey.output.files import write_together
from bogey.output.pack import pack_files
from bogey.planning.supplier import for_supplier
from bogey.record.issues import in_a_file_name, record_of
from bogey.render.archive import zipped
from bogey.render.style import load_style
from bogey.render.summary import file_stem
from bogey.review.git import Repository
from bogey_schema.diagnostics import Diagnostic, Place, refusal, suggestion
from bogey_schema.project import Project, digest, display_name


@dataclass(frozen=True)
class Issued:
    """`pack` is the zip to send, and `record` the file under issued/. `diagnostics` holds the spec's warnings."""

    pack: Path
    record: Path
    diagnostics: tuple[Diagnostic, ...]


def issue_plan(
    plan: Plan, to: str, folder: Path, formats: Sequence[str], language: str | None, templates: Path | None
) -> Issued:
    """Both are written, or neither. The pack holds no field data, whatever the settings' audience."""
    place, project = Place(display_name(plan.path)), Project.around(plan.path)
    if not plan.tests:
        raise refusal("unknown-test", f"{plan.id} has no tests, so there is nothing to issue", place)
    listed = {name.casefold(): name for name in plan.spec.suppliers}
    if listed and to.casefold() not in listed:
        message = f"{to} is not among the suppliers of {plan.id}"
        raise refusal("unknown-name", message, place, suggestion(to, plan.spec.suppliers))
    to = listed.get(to.casefold(), to)
    style = load_style(project, plan.path, templates)
    commit = _commit_of(project, [*plan.files, *project.seen], place)
    language = language or plan.spec.language
    files = pack_files(for_supplier(plan), language, style, formats, to)
    digests = {name: digest(data) for name, data in files.items()}
    listing = "".join(f"{code}  {name}\n" for name, code in digests.items())
    archive = zipped(files | {"SHA256SUMS": listing.encode()})
    path = folder / f"{file_stem(plan, in_a_file_name(to), language)}.zip"
    if path.is_file() and path.read_bytes() != archive:
        hint = "it may be what was sent: move it away, or name another folder with -o"
        raise refusal("cannot-write", "another pack has this name", Place(display_name(path)), hint)
    record = record_of(project, plan, to, commit, {path.name: digest(archive)} | digests)
    write_together({path: archive} | record)
    return Issued(path, next(iter(record)), plan.warnings)


def _commit_of(project: Project, files: Sequence[Path], place: Place) -> str:
    """What goes out must be what was reviewed."""
    if not (project.root / ".git").exists():
        raise refusal("no-repository", "only a committed spec can be issued", place, "run git init, and commit it")
    repository = Repository("HEAD", project.root)
    if changed := repository.uncommitted(files):
        message = f"there are uncommitted changes in {', '.join(map(display_name, changed))}"
        raise refusal("uncommitted", message, place, "commit them first")
    return repository.commit("HEAD")
