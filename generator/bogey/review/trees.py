"""A project as git knows it: at a revision, or in the work tree. Submodules are part of both."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bogey.review.git import Repository
from bogey_schema import limits
from bogey_schema.diagnostics import Place, refusal
from bogey_schema.project import Project, absolute, lfs_digest, read_stored, too_large

LINK = "120000"
SUBMODULE = "160000"
_MOST_LINKS = 16


@dataclass(frozen=True)
class TreeEntry:
    """A file, a link, or a submodule whose commit is not in this clone.

    `version` is git's name for the contents, or None where git does not vouch for what is on disk.
    """

    mode: str
    version: str | None


class Tree(Project):
    """`entries` is keyed by the path from the root, with forward slashes."""

    def __init__(self, repository: Repository) -> None:
        super().__init__(repository.root)
        self.repository = repository
        self.entries: dict[str, TreeEntry] = {}

    def key(self, path: Path) -> str:
        """A path as `entries` spells it. One outside the repository matches no entry."""
        return path.as_posix().removeprefix(self.root.as_posix().rstrip("/") + "/")

    def exists(self, path: Path) -> bool:
        """Whether the tree has that file."""
        return self.key(path) in self.entries

    def files_under(self, folder: Path) -> Iterator[Path]:
        prefix = "" if folder == self.root else self.key(folder) + "/"
        for key, entry in self.entries.items():
            if key.startswith(prefix) and entry.mode != SUBMODULE and "/." not in "/" + key[len(prefix) :]:
                yield self.root / key

    def _add_commit(self, commit: str, prefix: str) -> None:
        for record in self.repository.records("ls-tree", "-r", "-z", "--full-tree", commit):
            details, _tab, name = record.partition("\t")
            mode, _kind, version = details.split()
            if mode == SUBMODULE:
                self._add_submodule(version, prefix + name)
            else:
                self.entries[prefix + name] = TreeEntry(mode, version)

    def _add_submodule(self, commit: str, key: str) -> None:
        if self.repository.has_submodule_commit(self.root / key, commit):
            self._add_commit(commit, key + "/")
        else:
            self.entries[key] = TreeEntry(SUBMODULE, commit)

    def _fetch(self, path: Path, limit: int, place: Place) -> bytes:
        data = self._stored(path, limit, place)
        if (digest := lfs_digest(data)) and (large := self.repository.large_file(digest)):
            if large.stat().st_size > limit:
                raise too_large(self.name(path), limit, place)
            return read_stored(large, limit, place)
        return data

    def _stored(self, path: Path, limit: int, place: Place) -> bytes:
        """The file as git holds it, which may be an LFS pointer."""
        real = self._followed(path)
        entry = self.entries.get(self.key(real))
        if entry is None or entry.version is None or entry.mode in (LINK, SUBMODULE):
            hint = "was it committed?"
            if self._at_or_above(real, SUBMODULE):
                hint = "its submodule is not in this clone: run git submodule update --init --recursive"
            raise refusal("file-not-found", f"there is no file {self.name(path)}", place, hint)
        data = self.repository.blob(entry.version, limit)
        if data is None:
            raise too_large(self.name(path), limit, place)
        return data

    def _followed(self, path: Path) -> Path:
        """Follow the symbolic links that git holds. One that leads outside the repository finds no entry."""
        for _hop in range(_MOST_LINKS):
            link = self._at_or_above(path, LINK)
            version = link and self.entries[self.key(link)].version
            if not (link and version):
                break
            target = os.fsdecode(self.repository.blob(version, limits.SPEC_BYTES) or b"")
            path = absolute(link.parent / target / path.relative_to(link))
        return path

    def _at_or_above(self, path: Path, mode: str) -> Path | None:
        key = self.key(path)
        while key and key not in self.entries:
            key = key.rpartition("/")[0]
        return self.root / key if key and self.entries[key].mode == mode else None


class CommitTree(Tree):
    """The files of one commit."""

    def __init__(self, repository: Repository, commit: str, label: str) -> None:
        super().__init__(repository)
        self.label = label
        self._add_commit(commit, "")

    def name(self, path: Path) -> str:
        """The path as a message shows it, led by the revision."""
        return f"{self.label}:{self.key(path)}"

    def _holds(self, path: Path) -> bool:
        return path.is_relative_to(self.root)


class WorkTree(Tree):
    """The files that `git add -A` would commit. Those that a sparse checkout leaves out are read from git."""

    def __init__(self, repository: Repository) -> None:
        super().__init__(repository)
        self._add_checkout("")

    def _add_checkout(self, prefix: str) -> None:
        options = ("-z", "-v", "--stage", "--cached", "--modified", "--others", "--exclude-standard")
        records = self.repository.records("ls-files", *options, submodule=self.root / prefix if prefix else None)
        submodules: dict[str, str] = {}
        # Each record starts with a tag: H as in the index, S left out, C changed, ? new. A later record wins.
        for record in records:
            tag, key, mode, version = record[0], prefix + record[2:], "", ""
            if tag != "?":
                details, _tab, name = record[2:].partition("\t")
                key, (mode, version, _stage) = prefix + name, details.split()
            self.entries.pop(key, None)
            submodules.pop(key, None)
            if mode == SUBMODULE:
                if tag in "Ss" or os.path.lexists(self.root / key):
                    submodules[key] = version
            elif tag != "H" and ((self.root / key).is_file() or (self.root / key).is_symlink()):
                self.entries[key] = TreeEntry(mode, None)
            elif tag in "HSs":
                self.entries[key] = TreeEntry(mode, version)
        for key, commit in submodules.items():
            if (self.root / key / ".git").exists():
                self._add_checkout(key + "/")
            else:
                self._add_submodule(commit, key)

    def _stored(self, path: Path, limit: int, place: Place) -> bytes:
        self._check_case(path, place)
        if not path.exists():
            real = self._followed(path)
            if real.exists() and self.exists(real) and self._holds(real):  # Only the link to it is left out.
                return read_stored(real, limit, place)
            if self.exists(real) or self._at_or_above(real, SUBMODULE):
                return super()._stored(real, limit, place)
        return read_stored(path, limit, place)
