"""`bogey issue`: a committed spec → one zip for a supplier, and its record."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from bogey.api.specs import one_plan
from bogey.arguments import PathName, UsageError, language_code, listed, template_folder
from bogey.output.files import write_together
from bogey.output.pack import pack_files
from bogey.output.request import FORMATS
from bogey.planning.supplier import for_supplier
from bogey.record.issues import in_a_file_name, record_of
from bogey.render.archive import zipped
from bogey.render.style import load_style
from bogey.render.summary import file_stem
from bogey.review.git import Repository
from bogey_schema.diagnostics import Diagnostic, Place, refusal, suggestion
from bogey_schema.project import Project, absolute, digest, display_name
from bogey_schema.records import storable


@dataclass(frozen=True)
class Issued:
    """`pack` is the zip to send, and `record` the file under issued/. `diagnostics` holds the spec's warnings."""

    pack: Path
    record: Path
    diagnostics: tuple[Diagnostic, ...]


def issue(
    spec: PathName,
    to: str,
    *,
    output: PathName = "build",
    formats: str | Iterable[str] = FORMATS,
    language: str | None = None,
    templates: PathName | None = None,
) -> Issued:
    """Write a supplier's pack as one zip in `output`, and its record under issued/: both, or neither.

    The spec must be committed. The pack holds no field data, whatever the settings' audience.
    """
    formats, language = listed("formats", formats, FORMATS), language_code(language)
    plan = one_plan(spec)
    place, project = Place(display_name(plan.path)), Project.around(plan.path)
    if not plan.tests:
        raise refusal("unknown-test", f"{plan.id} has no tests, so there is nothing to issue", place)
    to, style = _supplier(to, plan.spec.suppliers, place), load_style(project, plan.path, template_folder(templates))
    commit = _commit_of(project, [*plan.files, *project.seen], place)
    language = language or plan.spec.language
    files = pack_files(for_supplier(plan), language, style, formats, to)
    digests = {name: digest(data) for name, data in files.items()}
    listing = "".join(f"{code}  {name}\n" for name, code in digests.items())
    archive = zipped(files | {"SHA256SUMS": listing.encode()})
    path = absolute(output) / f"{file_stem(plan, in_a_file_name(to), language)}.zip"
    if path.is_file() and path.read_bytes() != archive:
        hint = "it may be what was sent: move it away, or name another folder with -o"
        raise refusal("cannot-write", "another pack has this name", Place(display_name(path)), hint)
    record = record_of(project, plan, to, commit, {path.name: digest(archive)} | digests)
    write_together({path: archive} | record)
    return Issued(path, next(iter(record)), plan.warnings)


def _supplier(to: str, suppliers: Sequence[str], place: Place) -> str:
    """As the spec spells the name, if it lists its suppliers."""
    to, names = storable(" ".join(to.split())), {name.casefold(): name for name in suppliers}
    if not any(map(str.isalnum, to)):
        raise UsageError("--to needs the supplier's name")
    if names and to.casefold() not in names:
        raise refusal("unknown-name", f"{to} is not among the spec's suppliers", place, suggestion(to, suppliers))
    return names.get(to.casefold(), to)


def _commit_of(project: Project, files: Sequence[Path], place: Place) -> str:
    """What goes out must be what was reviewed."""
    if not (project.root / ".git").exists():
        raise refusal("no-repository", "only a committed spec can be issued", place, "run git init, and commit it")
    repository = Repository("HEAD", project.root)
    if changed := repository.uncommitted(files):
        message = f"there are uncommitted changes in {', '.join(map(display_name, changed))}"
        raise refusal("uncommitted", message, place, "commit them first")
    return repository.commit("HEAD")
