"""File access for specs. A spec reads only from inside its project."""

import functools
import hashlib
import os
import re
import stat
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from bogey_schema.diagnostics import InvalidInput, Place, refusal
from bogey_schema.limits import MEGABYTE

SETTINGS_NAME = "bogey.yaml"
_LFS_POINTER = re.compile(
    rb"version https://git-lfs\.github\.com/spec/v1\r?\n(?:ext-.*\n)*oid sha256:([0-9a-f]{64})\r?\nsize \d+\s*"
)
_path = functools.lru_cache(maxsize=256)(Path)  # Making a path is slow, and many specs name the same few files.


def absolute(path: str | os.PathLike[str]) -> Path:
    """An absolute path without `..`, with links left as they are."""
    return _path(os.path.abspath(path))  # noqa: PTH100


def display_name(path: Path) -> str:
    """A path as the user would type it from the current folder."""
    return _name_from(os.getcwd(), path)  # noqa: PTH109


@functools.lru_cache(maxsize=256)
def _name_from(folder: str, path: Path) -> str:
    try:
        return path.relative_to(folder).as_posix()
    except ValueError:
        return path.as_posix()


def digest(data: bytes) -> str:
    """The SHA-256 of some bytes, in hexadecimal."""
    return hashlib.sha256(data).hexdigest()


def too_large(name: str, limit: int, place: Place) -> InvalidInput:
    """The error for a file past its limit."""
    return refusal("limit", f"{name} is larger than the limit of {limit // MEGABYTE:,} MB", place)


def lfs_digest(data: bytes) -> str | None:
    """If the data are a Git LFS pointer, the SHA-256 of the contents that it stands for."""
    pointer = _LFS_POINTER.fullmatch(data)
    return pointer[1].decode() if pointer else None


def _unfetched(name: str, place: Place) -> InvalidInput:
    message = f"{name} is a Git LFS pointer, whose contents have not been fetched"
    return refusal("unreadable", message, place, "run git lfs pull; for another revision, git lfs fetch --all")


def read_file(path: Path, limit: int) -> bytes:
    """A file's contents, or a refusal that says why not."""
    data = read_stored(path, limit)
    if lfs_digest(data):
        name = display_name(absolute(path))
        raise _unfetched(name, Place(name))
    return data


def read_stored(path: Path, limit: int, place: Place | None = None) -> bytes:
    """Like `read_file`, but a Git LFS pointer comes back as it is, and a refusal may stand at another `place`."""
    name = display_name(absolute(path))
    place = place or Place(name)
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise refusal("unreadable", f"{name} is not a file", place)
        if status.st_size > limit:
            raise too_large(name, limit, place)
        return path.read_bytes()
    except FileNotFoundError:
        hint = "a path is relative to the file that names it" if place.line else ""
        raise refusal("file-not-found", f"there is no file {name}", place, hint) from None
    except OSError as error:
        raise refusal("unreadable", f"cannot read {name}: {error.strerror}", place) from None


class Project:
    """The files under one root folder. `seen` holds the digest of each file read."""

    def __init__(self, root: Path) -> None:
        self.root, self._real_root = root, _real_parts(root)
        self.seen: dict[Path, str] = {}
        self._listings: dict[Path, set[str]] = {}
        self._well_spelt: set[Path] = set()

    @staticmethod
    def around(path: Path) -> "Project":
        """The project of a file or folder: its git repository, else the nearest folder with a settings file,
        else the current folder if it holds the path, else the path's own folder."""
        folder = path if path.is_dir() else path.parent
        for marker in (".git", SETTINGS_NAME):
            for candidate in (folder, *folder.parents):
                if (candidate / marker).exists():
                    return Project(candidate)
        return Project(Path.cwd() if folder.is_relative_to(Path.cwd()) else folder)

    def name(self, path: Path) -> str:
        """The path as a message shows it."""
        return display_name(path)

    def read(self, path: Path, limit: int, place: Place | None = None) -> bytes:
        """A file's bytes, if it lies inside the project and within the limit."""
        place = place or Place(self.name(path))
        if not self._holds(path):
            hint = f"copy the file into the project, or mark a folder above both with {SETTINGS_NAME} or git init"
            raise refusal("outside-project", f"{self.name(path)} lies outside the project", place, hint)
        data = self._fetch(path, limit, place)
        self.seen[path] = digest(data)
        if lfs_digest(data):
            raise _unfetched(self.name(path), place)
        return data

    def exists(self, path: Path) -> bool:
        """Whether the project has that file."""
        return path.exists()

    def files_under(self, folder: Path) -> Iterator[Path]:
        """Every file below a folder, hidden ones excepted."""
        for parent, folders, files in os.walk(folder):
            folders[:] = [name for name in folders if not name.startswith(".")]
            yield from (Path(parent, name) for name in files if not name.startswith("."))

    def _fetch(self, path: Path, limit: int, place: Place) -> bytes:
        self._check_case(path, place)
        return read_stored(path, limit, place)

    def _check_case(self, path: Path, place: Place) -> None:
        """Windows and macOS would open a name in the wrong case. Git does not, so a diff could not follow it."""
        if not place.line or path in self._well_spelt:
            return
        asked = path
        while path != self.root and path.is_relative_to(self.root):
            name, names = unicodedata.normalize("NFC", path.name), self._listings.get(path.parent, set())
            if name not in names:  # An editor's project lasts, and the file may have been renamed since.
                names = self._listings[path.parent] = _names_in(path.parent)
            for other in () if name in names else sorted(names):
                if other.casefold() == name.casefold():
                    hint = f"write {other}: capitals count, on every system"
                    raise refusal("file-not-found", f"there is no file or folder {self.name(path)}", place, hint)
            path = path.parent
        self._well_spelt.add(asked)

    def _holds(self, path: Path) -> bool:
        parts, depth = _real_parts(path), len(self._real_root)
        # .git can hold access tokens, and diagnostics quote what they read.
        return parts[:depth] == self._real_root and ".git" not in map(str.lower, parts[depth:])


def _names_in(folder: Path) -> set[str]:
    try:
        return {unicodedata.normalize("NFC", each.name) for each in folder.iterdir()}
    except OSError:
        return set()


def _real_parts(path: Path) -> tuple[str, ...]:
    return _path(os.path.normcase(os.path.realpath(path))).parts
