"""A project as it stood at a git revision. Nothing touches the work tree or the index."""

import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

from bogey_schema.diagnostics import Place, refusal
from bogey_schema.project import Project, absolute, too_large

_LINK = "120000"
_MOST_LINKS = 16


class Repository:
    """The repository around the current folder. One `git cat-file` process serves every read."""

    def __init__(self, wanted: str) -> None:
        self.root = Path.cwd()
        top = self.run("rev-parse", "--show-cdup")
        if top is None:
            message = f"{wanted} is not a file or folder, and there is no git repository here to hold such a revision"
            raise refusal("no-repository", message, Place(wanted), "run this inside a repository, or compare two paths")
        self.root = absolute(self.root / os.fsdecode(top).strip())
        self._reader: subprocess.Popen[bytes] | None = None

    def run(self, *arguments: str) -> bytes | None:
        try:
            done = subprocess.run(["git", *arguments], cwd=self.root, capture_output=True, check=False)
        except FileNotFoundError:
            raise refusal(
                "no-repository", "git is not installed", Place("git"), "install it, or compare two paths"
            ) from None
        return None if done.returncode else done.stdout

    def find(self, revision: str) -> bytes | None:
        return self.run("rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}")

    def commit(self, revision: str) -> str:
        found = self.find(revision)
        if found is None:
            hint = "check its spelling; in a shallow clone, fetch it first"
            if ":" in revision:
                hint = "give the revision alone, and pick the file with --path"
            raise refusal(
                "unknown-revision", f"{revision} is not a git revision, a file or a folder", Place(revision), hint
            )
        return found.decode().strip()

    def merge_base(self, first: str, second: str) -> str:
        found = self.run("merge-base", self.commit(first), self.commit(second))
        if found is None:
            hint = "in a shallow clone, fetch the whole history"
            raise refusal("unknown-revision", f"{first} and {second} have no common ancestor", Place(first), hint)
        return found.decode().strip()

    def blob(self, name: str) -> bytes:
        if self._reader is None:
            command = ["git", "cat-file", "--batch"]
            self._reader = subprocess.Popen(command, cwd=self.root, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self._reader.stdin and self._reader.stdout
        self._reader.stdin.write(f"{name}\n".encode())
        self._reader.stdin.flush()
        header = self._reader.stdout.readline().split()
        if len(header) != 3:
            raise refusal("unreadable", f"git cannot read the object {name}", Place("git"), "run git fetch")
        return self._reader.stdout.read(int(header[2]) + 1)[:-1]

    def close(self) -> None:
        if self._reader:
            self._reader.communicate()


class Revision(Project):
    def __init__(self, repository: Repository, commit: str, label: str) -> None:
        super().__init__(repository.root)
        self.repository, self.label = repository, label
        self.blobs: dict[Path, tuple[str, str, int]] = {}
        for line in (repository.run("ls-tree", "-r", "-l", "-z", "--full-tree", commit) or b"").split(b"\0")[:-1]:
            details, _tab, path = os.fsdecode(line).partition("\t")
            mode, kind, name, size = details.split()
            if kind == "blob":
                self.blobs[self.root / path] = (mode, name, int(size) if size.isdigit() else 0)

    def name(self, path: Path) -> str:
        return f"{self.label}:{(path.relative_to(self.root) if self._holds(path) else path).as_posix()}"

    def exists(self, path: Path) -> bool:
        return path in self.blobs

    def files_under(self, folder: Path) -> Iterator[Path]:
        for path in self.blobs:
            if path.is_relative_to(folder) and not any(part[0] == "." for part in path.relative_to(folder).parts):
                yield path

    def _holds(self, path: Path) -> bool:
        return path.is_relative_to(self.root)

    def _fetch(self, path: Path, limit: int, place: Place) -> bytes:
        real = self._followed(path)
        if real not in self.blobs:
            raise refusal("file-not-found", f"there is no file {self.name(path)}", place, "was it committed?")
        if self.blobs[real][2] > limit:
            raise too_large(self.name(path), limit, place)
        return self.repository.blob(self.blobs[real][1])

    def _followed(self, path: Path) -> Path | None:
        """Follow symbolic links inside the revision. One that leads outside it finds nothing."""
        for _hop in range(_MOST_LINKS):
            link = next((each for each in (path, *path.parents) if self.blobs.get(each, ("",))[0] == _LINK), None)
            if link is None:
                return path
            target = os.fsdecode(self.repository.blob(self.blobs[link][1]))
            path = absolute(link.parent / target / path.relative_to(link))
        return None


class WorkTree(Project):
    """The files that git would see: tracked ones, and new ones that are not ignored."""

    def __init__(self, repository: Repository) -> None:
        super().__init__(repository.root)
        listed = repository.run("ls-files", "-z", "--cached", "--others", "--exclude-standard") or b""
        self.listed = sorted({os.fsdecode(path) for path in listed.split(b"\0")[:-1]})

    def files_under(self, folder: Path) -> Iterator[Path]:
        paths = (self.root / name for name in self.listed if not name.startswith(".") and "/." not in name)
        return (path for path in paths if path.is_relative_to(folder) and path.is_file())


class Overlay(Project):
    """The work tree, with other contents for one file."""

    def __init__(self, root: Path, path: Path, data: bytes) -> None:
        super().__init__(root)
        self.path, self.data = path, data

    def _fetch(self, path: Path, limit: int, place: Place) -> bytes:
        return self.data if path == self.path else super()._fetch(path, limit, place)
