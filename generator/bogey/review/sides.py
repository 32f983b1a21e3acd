"""What `bogey diff` is asked to compare → the planned specs of each side."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from bogey.planning.batch import Outcome, plan_each
from bogey.review.git import Repository
from bogey.review.reach import Untouched, differing, folded, untouched_specs
from bogey.review.trees import LINK, SUBMODULE, CommitTree, Tree, WorkTree
from bogey_schema.diagnostics import Place, refusal
from bogey_schema.discovery import find_specs, is_spec, specs_under
from bogey_schema.project import Project, absolute, display_name


@dataclass(frozen=True)
class Side:
    """`base` is the file or folder that the side stands for."""

    label: str
    base: Path
    project: Project
    outcomes: tuple[Outcome, ...]
    is_file: bool = False
    is_revision: bool = False


@dataclass(frozen=True)
class _Found:
    """A side before it is planned."""

    label: str
    base: Path
    project: Project
    specs: tuple[Path, ...]
    is_file: bool = False


@contextmanager
def open_sides(old: str, new: str | None, paths: Sequence[Path]) -> Iterator[tuple[Side, Side]]:
    """Both sides, whose projects can be read while this lasts."""
    with ExitStack() as stack:
        yield _sides(*_Finder(stack).both(old, new), new, [absolute(path) for path in paths])


def _sides(before: _Found, after: _Found, new: str | None, asked: Sequence[Path]) -> tuple[Side, Side]:
    """Between revisions and the work tree, specs that the change cannot reach are left out."""
    untouched: Mapping[Path, Untouched] = {}
    if isinstance(before.project, Tree) and isinstance(after.project, Tree):
        _refuse_unseen_submodules(before.project, after.project, asked or [max(before.base, after.base)])
        if before.base == after.base:
            untouched = untouched_specs(before.project, after.project, {*before.specs} & {*after.specs})
    first, second = _planned_pair(before, after, untouched, asked)
    if new is None and isinstance(after.project, WorkTree) and not first.is_revision:
        _refuse_part_of_work_tree(first, second)
    if first.is_file != second.is_file:
        first, second = _same_file(first, second), _same_file(second, first)
    elif first.is_revision != second.is_revision:
        first, second = _same_folder(first, second), _same_folder(second, first)
    if not asked:
        return first, second
    unplanned = {before.base / key for key in set[str]().union(*(spec.files for spec in untouched.values()))}
    return _narrowed(first, second, asked, {file for file in unplanned if before.project.exists(file)})


class _Finder:
    def __init__(self, stack: ExitStack) -> None:
        self.stack = stack
        self._repository: Repository | None = None
        self._is_spec: dict[tuple[Path, str | None], bool] = {}

    def both(self, old: str, new: str | None) -> tuple[_Found, _Found]:
        if new is None and ".." in old and not Path(old).exists() and not old.startswith(("../", "./", "/")):
            return self._range(old)
        first = self._named(old)
        if new is None:
            return first, self._work_tree(first)
        second = self._named(new)
        return self._as_git_sees(first, second), self._as_git_sees(second, first)

    def repository(self, wanted: str) -> Repository:
        if self._repository is None:
            self._repository = Repository(wanted)
            self.stack.callback(self._repository.close)
        return self._repository

    def _range(self, text: str) -> tuple[_Found, _Found]:
        """`A..B` and `A...B`. A missing end is HEAD, except that `A...` ends at the work tree."""
        repository = self.repository(text)
        start, dots, end = text.partition("..." if "..." in text else "..")
        start = start or "HEAD"
        if dots == "..":
            first = self._revision(repository.commit(start), start)
        else:
            first = self._revision(repository.merge_base(start, end or None), start)
            if not end:
                return first, self._work_tree(first)
        return first, self._revision(repository.commit(end or "HEAD"), end or "HEAD")

    def _named(self, name: str) -> _Found:
        path = absolute(name)
        if not path.exists():
            return self._revision(self.repository(name).commit(name), name)
        if path.is_dir() and Path(name).name == name and _in_repository() and self.repository(name).find(name):
            hint = f"write ./{name} for the folder, or {name}~0 for the revision"
            raise refusal("unknown-revision", f"{name} is both a folder and a git revision", Place(name), hint)
        specs = tuple(spec for _project, spec in find_specs([path], allow_none=True))
        return _Found(name, path, Project.around(path), specs, path.is_file())

    def _revision(self, commit: str, label: str) -> _Found:
        project = CommitTree(self.repository(label), commit, label)
        return _Found(label, project.root, project, self._specs(project, project.root))

    def _work_tree(self, other: _Found) -> _Found:
        in_git = self._repository is not None or _in_repository()
        project = WorkTree(self.repository(other.label)) if in_git else Project.around(Path.cwd())
        specs = self._specs(project, project.root)
        if other.base != project.root:  # A copy that is compared from inside the work tree is not part of the new side.
            specs = tuple(path for path in specs if not path.is_relative_to(other.base))
        return _Found("work tree", project.root, project, specs)

    def _specs(self, project: Project, folder: Path) -> tuple[Path, ...]:
        """The specs below a folder. A file that git knows to be the same on both sides is looked into once."""
        if not isinstance(project, Tree):
            return tuple(specs_under(project, folder))
        found = []
        for path in project.files_under(folder):
            entry = project.entries[project.key(path)]
            if entry.version is None or entry.mode == LINK or (path, entry.version) not in self._is_spec:
                self._is_spec[path, entry.version] = is_spec(project, path)
            if self._is_spec[path, entry.version]:
                found.append(path)
        return tuple(sorted(found))

    def _as_git_sees(self, found: _Found, other: _Found) -> _Found:
        """Against a revision, a path in the repository is read as the work tree is: sparse files in, ignored out."""
        if isinstance(found.project, CommitTree) or not isinstance(other.project, CommitTree):
            return found
        project = WorkTree(self.repository(other.label))
        if project.exists(found.base) and found.is_file:
            return replace(found, project=project)
        if any(project.files_under(found.base)):
            return replace(found, project=project, specs=self._specs(project, found.base))
        return found


def _in_repository() -> bool:
    return (Project.around(Path.cwd()).root / ".git").exists()


def _refuse_unseen_submodules(old: Tree, new: Tree, scope: Sequence[Path]) -> None:
    """A submodule that changed, and that one side cannot look into, may hide any change."""
    for key in sorted(differing(old, new)):
        folder = new.root / key
        for tree in (old, new):
            entry = tree.entries.get(key)
            if entry is None or entry.mode != SUBMODULE:
                continue
            if any(folder.is_relative_to(path) or path.is_relative_to(folder) for path in scope):
                message = f"this submodule changed, and its commit {str(entry.version)[:12]} is not in this clone"
                hint = "run git submodule update --init --recursive, and git fetch inside it; or leave it out by --path"
                raise refusal("unreadable", message, Place(tree.name(folder)), hint)


def _refuse_part_of_work_tree(copy: Side, work_tree: Side) -> None:
    is_inside = copy.base != work_tree.base and copy.base.is_relative_to(work_tree.base)
    if is_inside and not _ids(work_tree) & _ids(copy):
        message = f"{copy.label} is part of the work tree, so there is nothing to compare it with"
        hint = f"name a revision: bogey diff HEAD --path {copy.label}"
        raise refusal("unknown-revision", message, Place(copy.label), hint)


def _planned_pair(
    before: _Found, after: _Found, untouched: Mapping[Path, Untouched], asked: Sequence[Path]
) -> tuple[Side, Side]:
    """Untouched specs are left out, but for those that share an id: planning them is what reports it."""
    sides = _planned(before, untouched, asked), _planned(after, untouched, asked)
    uses = Counter(spec.id for spec in untouched.values())
    uses.update(folded(spec_id) for side in sides for spec_id in _ids(side) if spec_id)
    alone = {path for path, spec in untouched.items() if uses[spec.id] == 1}
    if len(alone) == len(untouched):
        return sides
    return _planned(before, alone, asked), _planned(after, alone, asked)


def _planned(found: _Found, left_out: Collection[Path], asked: Sequence[Path]) -> Side:
    specs = [path for path in found.specs if path not in left_out]
    # Where an id is repeated, the spec that was asked for keeps it.
    specs.sort(key=lambda path: not any(map(path.is_relative_to, asked)))
    outcomes = tuple(plan_each(((found.project, path) for path in specs), is_comparing=True))
    return Side(found.label, found.base, found.project, outcomes, found.is_file, isinstance(found.project, CommitTree))


def _ids(side: Side) -> set[str | None]:
    return {outcome.id for outcome in side.outcomes}


def _same_file(side: Side, other: Side) -> Side:
    """Against one file, a revision or folder stands for the spec with that id, and for the one that had that path."""
    if side.is_file:
        return side
    same_path = [outcome for outcome in side.outcomes if side.is_revision and outcome.path == other.base]
    return _keeping(side, _ids(other), same_path)


def _same_folder(side: Side, other: Side) -> Side:
    """Against one of its own folders, a revision stands for that folder. Against a copy, it stands whole."""
    if not (side.is_revision and other.base.is_relative_to(side.base)):
        return side
    inside = [outcome for outcome in side.outcomes if outcome.path.is_relative_to(other.base)]
    is_copy = not inside and _ids(side) & _ids(other)
    return side if is_copy else _keeping(side, _ids(other), inside)


def _narrowed(first: Side, second: Side, paths: Sequence[Path], unplanned: Collection[Path]) -> tuple[Side, Side]:
    """Keep each spec that reads a file under the paths on either side, so that a move in or out is no change.

    `unplanned` holds the files of the specs that were left out as untouched.
    """
    chosen = []
    for path in paths:
        found = [outcome for side in (first, second) for outcome in _readers(side, path)]
        if not found and not any(file.is_relative_to(path) for file in unplanned):
            raise refusal("no-specs", "neither side has a spec that uses this path", Place(display_name(path)))
        chosen += found
    ids = {outcome.id for outcome in chosen}
    return _keeping(first, ids, chosen), _keeping(second, ids, chosen)


def _readers(side: Side, path: Path) -> list[Outcome]:
    places = [path]
    if path.is_relative_to(Path.cwd()) and not path.exists():  # Between two folders, it may be given from inside each.
        places.append(side.base / path.relative_to(Path.cwd()))
    return [
        outcome
        for outcome in side.outcomes
        if any(file.is_relative_to(place) for file in outcome.files for place in places)
    ]


def _keeping(side: Side, ids: set[str | None], chosen: Sequence[Outcome]) -> Side:
    asked = set(map(id, chosen))
    kept = [
        outcome
        for outcome in side.outcomes
        if id(outcome) in asked or (outcome.id and outcome.id in ids and not (chosen and outcome.is_duplicate))
    ]
    return replace(side, outcomes=tuple(kept))
