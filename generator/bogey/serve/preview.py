"""The pages of a spec or a folder, kept up to date. Each step gives a snapshot, which is all that the server sees."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from bogey.api import changes as review
from bogey.arguments import UsageError, template_folder
from bogey.core.plan import Plan
from bogey.output.ledger import FileGroup, overview_language
from bogey.output.overview import overview_files
from bogey.output.pack import pack
from bogey.planning.supplier import for_supplier
from bogey.planning.workspace import Workspace
from bogey.render.style import load_style
from bogey.review.presentation import EFFECT_NAMES
from bogey.wording import Text, _
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place
from bogey_schema.discovery import find_specs
from bogey_schema.project import Project, display_name

INDEX = ""  # In `Snapshot.pages`, beside the ids of the specs.


@dataclass(frozen=True)
class Snapshot:
    """`files` holds the output by path, and `pages` names the last good page of each id that has had one.

    `gone` holds the ids that no spec has any more, and `renamed` leads from such an id to the one in its place.
    The diff against HEAD is each changed spec's `effects` and the whole as a `comment`, unless it has `obstacles`.
    """

    files: Mapping[str, bytes] = field(default_factory=dict)
    pages: Mapping[str, str] = field(default_factory=dict)
    gone: frozenset[str] = frozenset()
    renamed: Mapping[str, str] = field(default_factory=dict)
    diagnostics: tuple[Diagnostic, ...] = ()
    effects: Mapping[str, Text] | None = None
    comment: str = ""
    obstacles: tuple[Diagnostic, ...] = ()
    has_started: bool = False

    @property
    def live(self) -> dict[str, str]:
        """`pages`, without those that are gone."""
        return {spec_id: name for spec_id, name in self.pages.items() if spec_id not in self.gone}


class Preview:
    """Builds the HTML of `path` in memory. A spec with errors keeps its last page, and holds back no other."""

    def __init__(self, path: Path, language: str | None, templates: Path | None) -> None:
        self.path, self.language, self.templates = path, language, templates
        self.snapshot = Snapshot()
        self._workspace = Workspace(path)
        self._shown: dict[Path, Plan] = {}
        self._ids: dict[Path, str] = {}
        self._records: dict[str, FileGroup] = {}

    def build_pages(self, saved: Collection[Path] = ()) -> None:
        """Redo the pages that depend on these files."""
        self._workspace.notice(saved)
        if self.templates and any(path.is_relative_to(self.templates) for path in saved):
            self._shown.clear()
        self._ids = {spec: spec_id for spec, spec_id in self._ids.items() if spec in self._workspace.specs}
        diagnostics: list[Diagnostic] = []
        with self._collecting(diagnostics):
            template_folder(self.templates)
            if not self._workspace.specs:
                find_specs([self.path])  # It says why there is none.
        for spec in list(self._workspace.stale):  # Which spec owns an id is known only once all are checked.
            self._workspace.checked(spec)
        for spec in sorted(self._workspace.specs):
            checked = self._workspace.checked(spec)
            diagnostics += checked.diagnostics
            if checked.plan is None:
                self._shown.pop(spec, None)
            elif checked.plan is not self._shown.get(spec):
                with self._collecting(diagnostics):
                    self._build_page(spec, checked.plan)
        gone = frozenset(self.snapshot.pages) - {INDEX, *self._ids.values()}
        renamed = {old: new for old, new in self.snapshot.renamed.items() if old in gone}
        self.snapshot = replace(self.snapshot, gone=gone, renamed=renamed, has_started=True)
        self._report(diagnostics)

    def build_index(self) -> None:
        """Redo a folder's index, from the last good page of each spec."""
        records = {spec_id: self._records[spec_id] for spec_id in sorted(self._ids.values())}
        if not (self.path.is_dir() and (records or INDEX in self.snapshot.pages)):
            return
        language = overview_language(records.values(), self.language)
        diagnostics = list(self.snapshot.diagnostics)
        with self._collecting(diagnostics):
            style = load_style(self._workspace.project, self.path, self.templates)
            self._take(INDEX, overview_files(records, None, language, style, ["html"]))
        self._report(diagnostics)

    def compare(self) -> None:
        """Redo the diff against HEAD, if there is a repository."""
        if not (Project.around(self.path).root / ".git").exists():
            return
        obstacles: list[Diagnostic] = []
        effects, comment = {}, ""
        with self._collecting(obstacles):
            diff = review.diff("HEAD~0", paths=[self.path])  # Plain HEAD could also be the name of a file.
            comment = review.render_diff(diff, "markdown", language=self.language, templates=self.templates)
            effects = {spec_id: EFFECT_NAMES[change.effect] for spec_id, change in diff.specs.items()}
            effects |= dict.fromkeys(diff.invalid, _("not compared"))
        self.snapshot = replace(self.snapshot, effects=effects, comment=comment, obstacles=tuple(obstacles))

    def _build_page(self, spec: Path, plan: Plan) -> None:
        style = load_style(self._workspace.project, spec, self.templates)
        shared = for_supplier(plan) if style.audience == "supplier" else plan
        files, summary = pack(shared, self.language or plan.spec.language, style, ["html"])
        self._take(plan.id, files)
        self._records[plan.id] = FileGroup(summary=summary, current=tuple(files))
        if (old_id := self._ids.get(spec, plan.id)) != plan.id:  # The same file has another id, so its readers follow.
            followers = [old for old, new in self.snapshot.renamed.items() if new == old_id]
            renamed = {**self.snapshot.renamed, **dict.fromkeys((old_id, *followers), plan.id)}
            self.snapshot = replace(self.snapshot, renamed=renamed)
        self._ids[spec], self._shown[spec] = plan.id, plan

    def _take(self, spec_id: str, new: Mapping[str, bytes]) -> None:
        """The new files replace those of the same id, whose names may hold another revision or language."""
        files = {name: data for name, data in self.snapshot.files.items() if name.rpartition("/")[0] != spec_id}
        pages = {key: name for key, name in self.snapshot.pages.items() if key != spec_id}
        pages.update((spec_id, name) for name in new if name.endswith(".html"))
        self.snapshot = replace(self.snapshot, files={**files, **new}, pages=pages)

    @contextmanager
    def _collecting(self, diagnostics: list[Diagnostic]) -> Iterator[None]:
        try:
            yield
        except InvalidInput as fault:
            diagnostics += fault.diagnostics
        except UsageError as fault:  # The options were sound at the start, and only the templates can have changed.
            diagnostics.append(Diagnostic("template", str(fault), Place(display_name(self.templates or self.path))))

    def _report(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.snapshot = replace(self.snapshot, diagnostics=tuple(dict.fromkeys(diagnostics)))
