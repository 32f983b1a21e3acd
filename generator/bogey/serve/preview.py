"""The pages of a spec or a folder, kept up to date. Each step gives a snapshot, which is all that the server sees."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path

from bogey.api import changes as review
from bogey.api import specs as api
from bogey.arguments import UsageError
from bogey.output.request import Built
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, has_errors
from bogey_schema.discovery import is_spec
from bogey_schema.project import Project, display_name

INDEX = ""  # In `Snapshot.pages`, beside the ids of the specs.


@dataclass(frozen=True)
class Changes:
    """The diff against HEAD: each changed spec's effect and the whole as Markdown, or else why there is none."""

    effects: Mapping[str, str] = field(default_factory=dict)
    invalid: tuple[str, ...] = ()
    markdown: str = ""
    obstacles: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True)
class Snapshot:
    """`files` holds the output by path, and `pages` names the last good page of each id that has had one.

    `gone` holds the ids that no spec has any more, and `renamed` leads from such an id to the one in its place.
    """

    files: Mapping[str, bytes] = field(default_factory=dict)
    pages: Mapping[str, str] = field(default_factory=dict)
    gone: frozenset[str] = frozenset()
    renamed: Mapping[str, str] = field(default_factory=dict)
    diagnostics: tuple[Diagnostic, ...] = ()
    changes: Changes | None = None
    has_started: bool = False

    @property
    def live(self) -> dict[str, str]:
        """`pages`, without those that are gone."""
        return {spec_id: name for spec_id, name in self.pages.items() if spec_id not in self.gone}


class Preview:
    """Builds `path` into `output`, a folder that nothing else uses."""

    def __init__(self, path: Path, output: Path, language: str | None, templates: Path | None) -> None:
        self.path, self.output, self.language, self.templates = path, output, language, templates
        self.snapshot = Snapshot()
        self._ids: frozenset[str] = frozenset()

    def build_saved(self, saved: Iterable[Path]) -> bool:
        """A short cut for when only specs were saved: redo their pages, however many others there are.

        False if it does not apply. `build_all` must follow in any case, for the index and for repeated ids.
        """
        specs = sorted(saved)
        if has_errors(self.snapshot.diagnostics) or not (specs and all(map(self._is_own_spec, specs))):
            return False
        try:
            self._take(self._build(*specs))
        except InvalidInput as fault:
            self._report(fault.diagnostics)
        return True

    def build_all(self) -> None:
        """Redo what changed. With an error anywhere, every page stays as it was."""
        try:
            built = self._build(self.path)
        except InvalidInput as fault:
            self._report(fault.diagnostics)
            return
        self._take(built)
        self._note_ids(frozenset((*built.built, *built.unchanged)))
        self._report(built.diagnostics)

    def build_valid(self) -> None:
        """After errors, redo the specs that have none, so that one broken spec does not freeze the rest."""
        if not (has_errors(self.snapshot.diagnostics) and self.path.is_dir()):
            return
        valid = api.check(self.path).specs
        if valid:
            with suppress(InvalidInput):  # The settings or a template are at fault, as the diagnostics already say.
                self._take(self._build(*(plan.path for plan in valid.values())))

    def compare(self) -> None:
        """Redo the diff against HEAD, if there is a repository."""
        if not (Project.around(self.path).root / ".git").exists():
            return
        try:
            diff = review.diff("HEAD~0", paths=[self.path])  # Plain HEAD could also be the name of a file.
            markdown = review.render_diff(diff, "markdown", language=self.language, templates=self.templates)
            effects = {spec_id: str(change.effect) for spec_id, change in diff.specs.items()}
            changes = Changes(effects, diff.invalid, markdown)
        except InvalidInput as fault:
            changes = Changes(obstacles=fault.diagnostics)
        except UsageError as fault:
            changes = Changes(obstacles=(self._template_fault(fault),))
        self.snapshot = replace(self.snapshot, changes=changes)

    def _is_own_spec(self, path: Path) -> bool:
        if not (path.is_relative_to(self.path) and path.is_file()):
            return False
        project = Project.around(self.path)
        is_hidden = any(part.startswith(".") for part in path.relative_to(self.path).parts)
        return not is_hidden and Project.around(path).root == project.root and is_spec(project, path)

    def _build(self, *paths: Path) -> Built:
        try:
            return api.build(
                *paths, output=self.output, formats="html", language=self.language, templates=self.templates
            )
        except UsageError as fault:
            raise InvalidInput(self._template_fault(fault)) from None

    def _template_fault(self, fault: UsageError) -> Diagnostic:
        """The options were sound at the start, and only the folder of templates can have changed since."""
        return Diagnostic("template", str(fault), Place(display_name(self.templates or self.path)))

    def _take(self, built: Built) -> None:
        files, pages = dict(self.snapshot.files), dict(self.snapshot.pages)
        for path in built.written:
            name = path.relative_to(self.output).as_posix()
            if name.startswith("."):
                continue
            files[name] = path.read_bytes()
            if any(fnmatchcase(name, page) for page in ("index*.html", "*/*_procedure*.html", "*/*_analysis*.html")):
                spec_id = name.rpartition("/")[0]
                if pages.get(spec_id, name) != name:
                    # Another revision or language. Without the old file, a step back to it is written again too.
                    (self.output / pages[spec_id]).unlink(missing_ok=True)
                    files.pop(pages[spec_id])
                pages[spec_id] = name
        self.snapshot = replace(self.snapshot, files=files, pages=pages, gone=self.snapshot.gone - set(built.built))

    def _note_ids(self, ids: frozenset[str]) -> None:
        """Where one id went and one came, the first was renamed, and its readers follow."""
        went, came = self._ids - ids, ids - self._ids
        renamed = {old: new for old, new in self.snapshot.renamed.items() if old not in ids}
        if len(went) == len(came) == 1:
            (old_id,), (new_id,) = went, came
            followers = [old for old, new in renamed.items() if new == old_id]
            renamed |= dict.fromkeys((old_id, *followers), new_id)
        self._ids = ids
        self.snapshot = replace(self.snapshot, gone=frozenset(self.snapshot.pages) - ids - {INDEX}, renamed=renamed)

    def _report(self, diagnostics: Iterable[Diagnostic]) -> None:
        # A warning about a file left in the output is no concern of the author's here.
        kept = tuple(diagnostic for diagnostic in diagnostics if diagnostic.code != "outdated-file")
        self.snapshot = replace(self.snapshot, diagnostics=kept, has_started=True)
