"""What `bogey diff` is asked to compare → the planned specs of each side."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from bogey.planning.batch import Outcome, plan_each
from bogey.review.git import Repository
from bogey.review.reach import Reach, differing, folded
from bogey.review.trees import LINK, SUBMODULE, CommitTree, Tree, WorkTree
from bogey_schema.diagnostics import Place, refusal
from bogey_schema.discovery import find_specs, is_spec, specs_under
from bogey_schema.project import Project, absolute, display_name


@dataclass(frozen=True)
class Side:
    """`base` is the file or folder that the side stands for. It has `outcomes` once its `specs` are planned."""

    base: Path
    project: Project
    specs: Sequence[Path]
    outcomes: Sequence[Outcome] = ()

    @property
    def is_file(self) -> bool:
        """Whether one file was named."""
        return self.base.is_file()

    @property
    def is_revision(self) -> bool:
        """Whether it is read from a commit."""
        return isinstance(self.project, CommitTree)

    @property
    def ids(self) -> set[str]:
        """Those of the planned specs, valid or not."""
        return {outcome.id for outcome in self.outcomes if outcome.id}

    def planned(self, left_out: Collection[Path] = (), asked: Sequence[Path] = ()) -> "Side":
        """Where an id is repeated, a spec that was asked for keeps it."""
        specs = [(self.project, path) for path in self.specs if path not in left_out]
        specs.sort(key=lambda spec: not any(map(spec[1].is_relative_to, asked)))
        return replace(self, outcomes=tuple(plan_each(specs, is_comparing=True)))

    def keeping(self, chosen: Sequence[Outcome], ids: Collection[str]) -> "Side":
        """Just the chosen specs and those with these ids. A second use of an id counts only if none is chosen."""
        asked, kept = set(map(id, chosen)), []
        for outcome in self.outcomes:
            if id(outcome) in asked or (outcome.id in ids and not (chosen and outcome.is_duplicate)):
                kept.append(outcome)
        return replace(self, outcomes=kept)


@contextmanager
def open_sides(old: str, new: str | None, paths: Sequence[Path]) -> Iterator[tuple[Side, Side]]:
    """Both sides, whose projects can be read while this lasts."""
    asked = list(map(absolute, paths))
    with ExitStack() as stack:
        before, after, unplanned = _planned(*_Finder(stack).both(old, new), asked)
        is_inside = before.base != after.base and before.base.is_relative_to(after.base)
        if new is None and isinstance(after.project, WorkTree) and is_inside and not before.ids & after.ids:
            message = f"{old} is part of the work tree, so there is nothing to compare it with"
            raise refusal("unknown-revision", message, Place(old), f"name a revision: bogey diff HEAD --path {old}")
        sides = _counterpart(before, after), _counterpart(after, before)
        yield _narrowed(*sides, asked, unplanned) if asked else sides


class _Finder:
    """Finds the specs of each side. Git is asked only where a side may be in its care."""

    def __init__(self, stack: ExitStack) -> None:
        self.stack = stack
        self._repository: Repository | None = None
        self._is_spec: dict[tuple[Path, str | None], bool] = {}

    def both(self, old: str, new: str | None) -> tuple[Side, Side]:
        if new is None and ".." in old and not Path(old).exists() and not old.startswith(("../", "./", "/")):
            return self._range(old)
        first = self._named(old)
        if new is None:
            return first, self._work_tree(first)
        second = self._named(new)
        return self._as_git_sees(first, second), self._as_git_sees(second, first)

    def _git(self, wanted: str = "HEAD") -> Repository:
        if self._repository is None:
            self._repository = self.stack.enter_context(closing(Repository(wanted)))
        return self._repository

    def _range(self, text: str) -> tuple[Side, Side]:
        """`A..B` and `A...B`. A missing end is HEAD, except that `A...` ends at the work tree."""
        repository = self._git(text)
        start, dots, end = text.partition("..." if "..." in text else "..")
        start = start or "HEAD"
        first = self._revision(start, repository.merge_base(start, end or None) if dots == "..." else None)
        if dots == "..." and not end:
            return first, self._work_tree(first)
        return first, self._revision(end or "HEAD")

    def _named(self, name: str) -> Side:
        path = absolute(name)
        if not path.exists():
            return self._revision(name)
        if path.is_dir() and Path(name).name == name and _in_repository() and self._git(name).find(name):
            hint = f"write ./{name} for the folder, or {name}~0 for the revision"
            raise refusal("unknown-revision", f"{name} is both a folder and a git revision", Place(name), hint)
        return Side(path, Project.around(path), [spec for _project, spec in find_specs([path], allow_none=True)])

    def _revision(self, label: str, commit: str | None = None) -> Side:
        repository = self._git(label)
        tree = CommitTree(repository, commit or repository.commit(label), label)
        return Side(tree.root, tree, self._specs(tree, tree.root))

    def _work_tree(self, other: Side) -> Side:
        in_git = other.is_revision or _in_repository()
        project = WorkTree(self._git()) if in_git else Project.around(Path.cwd())
        specs = self._specs(project, project.root)
        if other.base != project.root:  # A copy that is compared from inside the work tree is not part of the new side.
            specs = [path for path in specs if not path.is_relative_to(other.base)]
        return Side(project.root, project, specs)

    def _as_git_sees(self, side: Side, other: Side) -> Side:
        """Against a revision, a path in the repository is read as the work tree is: sparse files in, ignored out."""
        if side.is_revision or not other.is_revision:
            return side
        tree = WorkTree(self._git())
        if side.is_file and tree.exists(side.base):
            return replace(side, project=tree)
        if any(tree.files_under(side.base)):
            return replace(side, project=tree, specs=self._specs(tree, side.base))
        return side

    def _specs(self, project: Project, folder: Path) -> list[Path]:
        """The specs below a folder. A file that git knows to be the same on both sides is looked into once."""
        if not isinstance(project, Tree):
            return list(specs_under(project, folder))
        found = []
        for path in project.files_under(folder):
            entry = project.entries[project.key(path)]
            if entry.version is None or entry.mode == LINK or (path, entry.version) not in self._is_spec:
                self._is_spec[path, entry.version] = is_spec(project, path)
            if self._is_spec[path, entry.version]:
                found.append(path)
        return sorted(found)


def _in_repository() -> bool:
    return (Project.around(Path.cwd()).root / ".git").exists()


def _planned(old: Side, new: Side, asked: Sequence[Path]) -> tuple[Side, Side, set[Path]]:
    """Between two trees, specs that the change cannot reach are left out. Also gives the files that those read."""
    untouched: dict[Path, str] = {}
    unplanned: set[Path] = set()
    if isinstance(old.project, Tree) and isinstance(new.project, Tree):
        _refuse_unseen_submodules(old.project, new.project, asked or [max(old.base, new.base)])
        if old.base == new.base:
            reach = Reach(old.project, new.project)
            untouched = reach.untouched_ids({*old.specs} & {*new.specs})
            unplanned = {old.base / key for key in reach.files & old.project.entries.keys()}
    before, after = old.planned(untouched, asked), new.planned(untouched, asked)
    uses = Counter([*untouched.values(), *map(folded, before.ids | after.ids)])
    alone = {path for path, spec_id in untouched.items() if uses[spec_id] == 1}
    if len(alone) < len(untouched):  # Planning the specs that share an id is what reports it.
        before, after = old.planned(alone, asked), new.planned(alone, asked)
    return before, after, unplanned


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


def _counterpart(side: Side, other: Side) -> Side:
    """Against a file, or a revision against one of its folders, a side stands for what was there or has those ids.

    Against a copy of specs that it has elsewhere, a revision stands whole.
    """
    if side.is_file or side.base == other.base:
        return side
    is_part = side.is_revision and other.base.is_relative_to(side.base)
    there = [outcome for outcome in side.outcomes if is_part and outcome.path.is_relative_to(other.base)]
    if other.is_file or there or (is_part and not side.ids & other.ids):
        return side.keeping(there, other.ids)
    return side


def _narrowed(old: Side, new: Side, paths: Sequence[Path], unplanned: Collection[Path]) -> tuple[Side, Side]:
    """Keep each spec that reads a file under the paths on either side, so that a move in or out is no change."""
    chosen = []
    for path in paths:
        found = [*_readers(old, path), *_readers(new, path)]
        if not found and not any(file.is_relative_to(path) for file in unplanned):
            raise refusal("no-specs", "neither side has a spec that uses this path", Place(display_name(path)))
        chosen += found
    ids = {outcome.id for outcome in chosen if outcome.id}
    return old.keeping(chosen, ids), new.keeping(chosen, ids)


def _readers(side: Side, path: Path) -> Iterator[Outcome]:
    places = [path]
    if path.is_relative_to(Path.cwd()) and not path.exists():  # Between two folders, it may be given from inside each.
        places.append(side.base / path.relative_to(Path.cwd()))
    for outcome in side.outcomes:
        if any(file.is_relative_to(place) for file in outcome.files for place in places):
            yield outcome
