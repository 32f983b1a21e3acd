"""Asking git. Nothing here changes the work tree or the index."""

import functools
import json
import os
import subprocess
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from bogey_schema.diagnostics import InvalidInput, Place, refusal
from bogey_schema.discovery import GIT_VARIABLES
from bogey_schema.project import absolute, display_name

_ALTERNATES = "GIT_ALTERNATE_OBJECT_DIRECTORIES"


class Repository:
    """The repository around a folder. One `git cat-file` process serves every read, in submodules too."""

    def __init__(self, wanted: str, folder: Path | None = None) -> None:
        self.root = folder or Path.cwd()
        self._environment = os.environ | {"LC_ALL": "C"}  # Git's reasons are told apart by their English words.
        self._reader: subprocess.Popen[bytes] | None = None
        done = self._start("rev-parse", "--git-dir", "--git-common-dir", "--show-cdup")
        if b"not a git repository" in done.stderr:
            message = f"{wanted} is not a file or folder, and there is no git repository here to hold such a revision"
            raise refusal("no-repository", message, Place(wanted), "run this inside a repository, or compare two paths")
        if done.returncode:
            raise _failure(done, self.root)
        own, common, up = os.fsdecode(done.stdout).split("\n")[:3]
        self.git_folder, self._common = absolute(self.root / own), absolute(self.root / common)
        self._submodule_stores: list[Path] = []
        self.root = absolute(self.root / up)

    def records(self, *arguments: str, submodule: Path | None = None) -> Iterator[str]:
        """The records that a command given `-z` prints. A failure is refused: an empty list would hide every spec."""
        done = self._start(*arguments, submodule=submodule)
        if done.returncode:
            raise _failure(done, submodule or self.root)
        return iter(os.fsdecode(done.stdout).split("\0")[:-1])

    def tracked(self) -> set[Path]:
        """The files that the next commit would hold, and each submodule's folder."""
        return {self.root / name for name in self.records("ls-files", "-z")}

    def uncommitted(self, files: Iterable[Path]) -> list[Path]:
        """Those of the files that are new, ignored, or not as the last commit has them."""
        changed = self.records("status", "-z", "--porcelain", "--no-renames", "--untracked-files=no")
        clean = self.tracked() - {self.root / record[3:] for record in changed}
        return [file for file in files if not self.holds(clean, file)]

    def holds(self, tracked: Collection[Path], file: Path) -> bool:
        """Whether a file is among these, or lies in a submodule that is. A link counts only with its target."""
        real, real_root = file.resolve(), self.root.resolve()
        names = [file, self.root / real.relative_to(real_root)] if real.is_relative_to(real_root) else [file]
        return all(any(each in tracked for each in (name, *name.parents)) for name in names)

    def find(self, revision: str) -> str | None:
        """The commit that a revision names, if any."""
        return self._answer("rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}")

    def commit(self, revision: str) -> str:
        """The commit that a revision names."""
        found = self.find(revision)
        if found is None:
            hint = "check its spelling; in a shallow clone, fetch it first"
            if ":" in revision:
                hint = "give the revision alone, and pick the file with --path"
            raise refusal(
                "unknown-revision", f"{revision} is not a git revision, a file or a folder", Place(revision), hint
            )
        return found

    def merge_base(self, first: str, second: str | None) -> str:
        """Where `second` left `first`. None stands for the work tree, which holds an unfinished merge too."""
        tips = [self.commit(second or "HEAD")]
        if second is None and (merging := self.find("MERGE_HEAD")):
            tips.append(merging)
        found = self._answer("merge-base", self.commit(first), *tips)
        if found is None:
            message = f"{first} and {second or 'HEAD'} have no common ancestor"
            raise refusal("unknown-revision", message, Place(first), "in a shallow clone, fetch the whole history")
        return found

    def has_submodule_commit(self, folder: Path, commit: str) -> bool:
        """Whether a submodule's commit is in this clone. If so, it can be listed and read like one of our own."""
        stores = [*self._kept_stores, folder / ".git"]
        new = [store for store in stores if store not in self._submodule_stores and (store / "objects").is_dir()]
        if new:
            self.close()
            self._submodule_stores += new
            # In git's list of object folders, quotes let a name hold the separator.
            folders = [
                json.dumps(f"{store.as_posix()}/objects", ensure_ascii=False) for store in self._submodule_stores
            ]
            self._environment[_ALTERNATES] = os.pathsep.join([*folders, os.environ.get(_ALTERNATES, "")])
        return self.find(commit) is not None

    def blob(self, name: str, limit: int) -> bytes | None:
        """An object's contents, or None if it is larger than the limit."""
        if self._reader is None:
            command, pipe = ["git", "cat-file", "--batch"], subprocess.PIPE
            self._reader = subprocess.Popen(command, cwd=self.root, env=self._environment, stdin=pipe, stdout=pipe)
        assert self._reader.stdin and self._reader.stdout
        self._reader.stdin.write(f"{name}\n".encode())
        self._reader.stdin.flush()
        header = self._reader.stdout.readline().split()
        if len(header) != 3:
            self.close()
            raise refusal("unreadable", f"git cannot read the object {name}", Place("git"), "run git fetch")
        if int(header[2]) > limit:
            self._reader.kill()
            self.close()
            return None
        return self._reader.stdout.read(int(header[2]) + 1)[:-1]

    def large_file(self, digest: str) -> Path | None:
        """Where Git LFS keeps the contents with this SHA-256, if it has fetched them."""
        for store in (self._common, *self._kept_stores, *self._submodule_stores):
            path = store / self._lfs_folder / "objects" / digest[:2] / digest[2:4] / digest
            if path.is_file():
                return path
        return None

    def close(self) -> None:
        """End the reading process. Another starts if it is needed."""
        if self._reader:
            self._reader.communicate()
            self._reader = None

    @functools.cached_property
    def _lfs_folder(self) -> str:
        return self._answer("config", "--path", "lfs.storage") or "lfs"

    @functools.cached_property
    def _kept_stores(self) -> tuple[Path, ...]:
        """The repositories under .git/modules. They outlast a submodule that was moved or removed."""
        found = []
        for top in {self.git_folder, self._common}:
            for parent, folders, files in os.walk(top / "modules"):
                if "HEAD" in files and "objects" in folders:
                    found.append(Path(parent))
                    folders[:] = [name for name in folders if name == "modules"]
        return tuple(found)

    def _answer(self, *arguments: str) -> str | None:
        done = self._start(*arguments)
        return None if done.returncode else os.fsdecode(done.stdout).strip()

    def _start(self, *arguments: str, submodule: Path | None = None) -> "subprocess.CompletedProcess[bytes]":
        environment = self._environment
        if submodule:  # In a hook they would point at the wrong repository.
            environment = {name: value for name, value in environment.items() if name not in GIT_VARIABLES}
        try:
            return subprocess.run(
                ["git", *arguments], cwd=submodule or self.root, env=environment, capture_output=True, check=False
            )
        except FileNotFoundError:
            hint = "install it, or compare two paths"
            raise refusal("no-repository", "git is not installed", Place("git"), hint) from None


def _failure(done: "subprocess.CompletedProcess[bytes]", folder: Path) -> InvalidInput:
    """Git's own reason, and for a repository that someone else owns, its own remedy."""
    lines = [line.strip() for line in done.stderr.decode(errors="replace").splitlines() if line.strip()]
    reason = lines[0].removeprefix("fatal: ") if lines else f"exit code {done.returncode}"
    hint = "git status should say more"
    if "dubious ownership" in reason:
        hint = f"another user owns the folder; if you trust it, run: {lines[-1]}"
    return refusal("unreadable", f"git cannot read this repository: {reason}", Place(display_name(folder)), hint)
