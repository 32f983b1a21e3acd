"""The specs of a folder while someone edits them. `serve` and `lsp` both reload through this."""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from bogey.core.plan import Plan
from bogey.planning.batch import check_all, plan_each
from bogey_schema.diagnostics import Diagnostic, Place
from bogey_schema.discovery import is_spec, specs_under
from bogey_schema.project import Project, too_large


def saved_paths(changes: Iterable[tuple[int, str]], root: Path) -> set[Path]:
    """What a watcher reports, without git's and editors' own files, and without folders that only hold a change."""
    import watchfiles

    is_ordinary, paths = watchfiles.DefaultFilter(), set()
    for change, name in changes:
        is_holder = change == watchfiles.Change.modified and Path(name).is_dir()
        if is_ordinary(watchfiles.Change(change), name.removeprefix(str(root))) and not is_holder:
            paths.add(Path(name))
    return paths


class EditedProject(Project):
    """Unsaved text stands in for a file. `asked` gathers each path that was looked for, whether it was there or not."""

    def __init__(self, root: Path, unsaved: Mapping[Path, bytes]) -> None:
        super().__init__(root)
        self.unsaved = unsaved
        self.asked: set[Path] = set()

    def exists(self, path: Path) -> bool:
        self.asked.add(path)
        return path in self.unsaved or super().exists(path)

    def files_under(self, folder: Path) -> Iterator[Path]:
        self.asked.add(folder)
        return super().files_under(folder)

    def _fetch(self, path: Path, limit: int, place: Place) -> bytes:
        self.asked.add(path)
        if path not in self.unsaved:
            return super()._fetch(path, limit, place)
        if len(self.unsaved[path]) > limit:
            raise too_large(self.name(path), limit, place)
        return self.unsaved[path]


@dataclass(frozen=True)
class CheckedSpec:
    """What `check` says of one spec, and the paths that this depends on. An invalid spec keeps its last id."""

    id: str
    plan: Plan | None
    diagnostics: tuple[Diagnostic, ...]
    inputs: frozenset[Path]


class Workspace:
    """The specs that `path` stands for. Each is checked again only after a change to one of its own inputs."""

    def __init__(self, path: Path, unsaved: Mapping[Path, bytes] | None = None) -> None:
        self.path = path
        self.project = EditedProject(Project.around(path).root, {} if unsaved is None else unsaved)
        found = specs_under(self.project, path) if path.is_dir() else [path]
        self.specs = {spec: CheckedSpec("", None, (), frozenset([spec])) for spec in found}
        self.stale = dict.fromkeys(self.specs)
        # An id belongs to the spec that has had it longest. Those found at the start go by name, as in `check`.
        self._clock = itertools.count(1)
        self._since = dict.fromkeys(self.specs, 0)
        self._holders: dict[str, set[Path]] = {}

    def notice(self, changed: Iterable[Path]) -> None:
        """Files or folders came, went or changed."""
        paths = set(changed)
        folders = {path for path in paths if not (path in self.project.unsaved or path.is_file())}
        around = paths.union(*(path.parents for path in paths))
        if folders:
            inputs = set().union(*(checked.inputs for checked in self.specs.values()))
            around.update(path for path in inputs if not folders.isdisjoint(path.parents))
            paths.update(around & self.specs.keys(), *map(self.project.files_under, folders))
        for spec, checked in self.specs.items():
            if not checked.inputs.isdisjoint(around):
                self.stale[spec] = None
        for path in sorted(paths):
            if not self._is_spec(path):
                self._forget(path)
            elif path not in self.specs:
                self.specs[path], self.stale[path] = CheckedSpec("", None, (), frozenset([path])), None
                self._since[path] = next(self._clock)

    def checked(self, spec: Path) -> CheckedSpec:
        """The spec as it stands now."""
        if spec in self.stale:
            self._check(spec)
        own = self.specs[spec]
        if own.plan is None:
            return own
        owner = min(self._holders[own.id.casefold()], key=lambda path: (self._since[path], path))
        if owner == spec:
            return own
        (outcome,) = plan_each([(self.project, spec)], {own.id: self.project.name(owner)})
        return replace(own, plan=None, diagnostics=outcome.diagnostics)

    def _check(self, spec: Path) -> None:
        del self.stale[spec]
        self.project.asked = {spec}
        try:
            checked = check_all([(self.project, spec)])
            plan, diagnostics = next(iter(checked.specs.values()), None), checked.diagnostics
        except Exception as error:  # A session outlives a fault of ours, and says what it was.
            message = f"Bogey failed to check this spec: {type(error).__name__}: {error}"
            hint = "this is a fault in Bogey, and not in your spec; please report it, with the spec"
            plan, diagnostics = None, (Diagnostic("internal-error", message, Place(self.project.name(spec)), hint),)
        old_id = self.specs[spec].id
        new_id = plan.id if plan else old_id
        if new_id.casefold() != old_id.casefold():
            if old_id:
                self._holders[old_id.casefold()].remove(spec)
                self._since[spec] = next(self._clock)
            self._holders.setdefault(new_id.casefold(), set()).add(spec)
        self.specs[spec] = CheckedSpec(new_id, plan, diagnostics, frozenset(self.project.asked))

    def _is_spec(self, path: Path) -> bool:
        if path == self.path:
            return not path.is_dir()
        if not (path.is_relative_to(self.path) and (path in self.project.unsaved or path.is_file())):
            return False
        is_hidden = any(part.startswith(".") for part in path.relative_to(self.path).parts)
        return not is_hidden and is_spec(self.project, path)

    def _forget(self, path: Path) -> None:
        if checked := self.specs.pop(path, None):
            self._holders.get(checked.id.casefold(), set()).discard(path)
            self.stale.pop(path, None)
