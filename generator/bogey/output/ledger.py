"""The record of what Bogey wrote to an output folder, by which it knows its own untouched files from all others."""

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, count
from pathlib import Path
from typing import Any

from bogey.output.files import cannot, staged_files, write_together
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal, warning
from bogey_schema.project import digest, display_name

_FOLDER = ".bogey"
REPORT = "_report_"  # Leads the name of each report that a build writes.
LOCK = f"{_FOLDER}/lock"
# How a build names its files.
_OUTPUT_NAME = re.compile(
    r"(DVPR|index|([^/]+)/\2_(rev.*_)?(procedure|analysis|plan|test-sheet|report))(_[a-z]{2})?(\.new\d*)?\.[a-z]+"
)


@dataclass(frozen=True)
class FileGroup:
    """One group of output files. Paths are relative: `files` to the output folder, the others to the project.

    `files` holds the digest of everything ever written for it; `current` names those of the last build.
    `key` and `inputs` say what that build was made from. `summary` is what the DVP&R and the index need.
    `shareable` names the files that were written for a supplier. All others may hold field data.
    """

    source: str = ""
    key: str = ""
    inputs: Mapping[str, str] = field(default_factory=dict)
    summary: Mapping[str, Any] = field(default_factory=dict)
    has_warnings: bool = False
    current: tuple[str, ...] = ()
    files: Mapping[str, str] = field(default_factory=dict)
    shareable: tuple[str, ...] = ()

    @property
    def is_for_supplier(self) -> bool:
        """Whether it is a spec's, and its last build was for a supplier."""
        return self.summary.get("audience") == "supplier"

    @property
    def version(self) -> list[str | None]:
        """What an overview or a report that shows this spec rests on."""
        return [self.summary.get("fingerprint"), self.summary.get("audience")]


def overview_language(records: Iterable[FileGroup], wanted: str | None) -> str:
    """The language of the DVP&R and the index: the one that all specs were built in, or else `wanted`, or English."""
    languages: set[str] = {record.summary["language"] for record in records}
    return languages.pop() if len(languages) == 1 else wanted or "en"


class Ledger:
    """What was written to an output folder, so that no file is redone without need or overwritten after a change."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._real_folder = folder, os.path.realpath(folder)
        self._paths: dict[str, Path] = {}
        self.records = dict(self._read())
        self.written: list[Path] = []
        self.removed: list[Path] = []
        self.warnings: list[Diagnostic] = []

    def commit(self, name: str, record: FileGroup, files: Mapping[str, bytes], *, for_supplier: bool = False) -> None:
        """Write a group's files and its record together. A file that someone changed is left as it is."""
        earlier = self.records.get(name, FileGroup())
        known = dict(earlier.files)
        pending: dict[Path, bytes] = {}
        current = []
        for wanted, data in files.items():
            new = digest(data)
            target = self._place_for(wanted, new, known)
            current.append(target)
            path = self._path(target)
            if known.get(target) != new or not path.exists():
                pending[path] = data
            known[target] = new
        shareable = {*earlier.shareable, *current} if for_supplier else set(earlier.shareable) - set(current)
        record = replace(record, current=tuple(current), files=known, shareable=tuple(sorted(shareable)))
        if not shareable.issuperset(earlier.shareable):
            # If the build is killed among its files, none of them may pass for a supplier's.
            write_together(self._stored(name, replace(earlier, shareable=record.shareable)))
        write_together(pending | self._stored(name, record))
        self.records[name] = record
        self.written += pending

    def warn_outdated(self, name: str, prefix: str, *, is_redone: bool = True) -> None:
        """Name a group's untouched files with this prefix; if the group `is_redone`, those that were left out."""
        record = self.records[name]
        for file, written in record.files.items():
            is_left = not (is_redone and file in record.current)
            if file.startswith(prefix) and is_left and _digest_of(self._path(file)) == written:
                message = "the requirement has changed, but this file was not rebuilt"
                self._warn("outdated-file", file, message, "build its folder, format and language too, or delete it")

    def clear_private(self, name: str) -> None:
        """Delete a group's untouched files that were not written for a supplier, and the group if it has no others."""
        record = self.records[name]
        self._delete([file for file in record.files if file not in record.shareable], record)
        is_internal = not record.shareable and not record.is_for_supplier
        if is_internal and not any(self._path(file).exists() for file in record.files):
            self.remove(name)

    def check_private(self, *, unrecorded: bool) -> None:
        """Refuse internal files that someone changed and, if asked, those that are named as output but `unrecorded`."""
        doubts = {}
        for record in self.records.values():
            for file in record.files.keys() - set(record.shareable):
                if _digest_of(self._path(file)) not in (None, record.files[file]):
                    doubts[file] = "this internal file was changed after it was built, so it is not removed"
        known = {file for record in self.records.values() for file in record.files}
        patterns = ("*.*", "*/*.*", "*/figures/*.*") if unrecorded else ()
        for path in chain.from_iterable(map(self.folder.glob, patterns)):
            file = path.relative_to(self.folder).as_posix()
            is_figure = path.parent.name == "figures" and path.parents[1].name in self.records
            if file not in known and (is_figure or _OUTPUT_NAME.fullmatch(file)):
                doubts[file] = "there is no record of whom this file was built for, and it may hold field data"
        hint = "move it away, or build for the supplier in a folder of its own with -o"
        errors = [Diagnostic("private-file", doubts[file], self._place(file), hint) for file in sorted(doubts)]
        if errors:
            raise InvalidInput(*errors)

    def clear_staged(self) -> None:
        """Delete the hidden copies that a killed build left."""
        for path in staged_files(self.folder):
            if self._holds(path.parent):
                self._unlink(path)

    def remove(self, name: str, folder: str = "") -> None:
        """Delete a group's untouched files in its folder, which by default has its name.

        The record stays as long as a changed file does, to say whose it is.
        """
        record = self.records[name]
        self._delete([file for file in record.files if file.startswith(f"{folder or name}/")], record)
        kept = [file for file in record.files if self._path(file).exists()]
        for file in kept:
            self._warn("kept-file", file, "what it shows is gone, but it was changed after it was built, so it stays")
        if kept:
            self.commit(name, FileGroup(), {})
        else:
            del self.records[name]
            self._unlink(self._path(f"{_FOLDER}/{name}.json"))

    def _stored(self, name: str, record: FileGroup) -> dict[Path, bytes]:
        text = json.dumps({"format": 1, **vars(record)}, ensure_ascii=False)
        return {self._path(f"{_FOLDER}/{name}.json"): text.encode()}

    def _delete(self, files: list[str], record: FileGroup) -> None:
        """Those that are untouched, and any folder that this leaves empty."""
        for file in files:
            path = self._path(file)
            if _digest_of(path) == record.files[file]:
                self._unlink(path)
                self.removed.append(path)
                with suppress(OSError):
                    for parent in path.parents[: file.count("/")]:
                        parent.rmdir()

    def _unlink(self, path: Path) -> None:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise cannot("remove", path, error) from None

    def _place_for(self, wanted: str, new: str, known: Mapping[str, str]) -> str:
        """The name itself, or one beside it where someone else's work has that name."""
        stem, _dot, suffix = wanted.rpartition(".")
        numbered = (f"{stem}.new{number}.{suffix}" for number in count(2))
        for target in chain([wanted, f"{stem}.new.{suffix}"], numbered):
            is_changed = _digest_of(self._path(target)) not in (None, new, known.get(target))
            if not is_changed or known.get(target) == new:
                break
        if target != wanted:
            message = f"it holds changes that are not Bogey's, so the new version is {Path(target).name}"
            self._warn("kept-file", wanted, message)
        elif is_changed:
            self._warn("kept-file", wanted, "it was changed after it was built, and is still current, so it stays")
        return target

    def _warn(self, code: str, file: str, message: str, hint: str = "move it away to have it rebuilt") -> None:
        self.warnings.append(warning(code, message, self._place(file), hint))

    def _place(self, file: str) -> Place:
        return Place(display_name(self.folder / file))

    def _path(self, name: str) -> Path:
        if name not in self._paths:  # Following a path's links is slow, and a build asks for each several times.
            path = self.folder / name
            if not self._holds(path):
                message = "this leads outside the output folder"
                raise refusal("cannot-write", message, self._place(name), "remove the link")
            self._paths[name] = path
        return self._paths[name]

    def _holds(self, path: Path) -> bool:
        return Path(os.path.realpath(path)).is_relative_to(self._real_folder)

    def _read(self) -> Iterator[tuple[str, FileGroup]]:
        for path in sorted((self.folder / _FOLDER).glob("*.json")):
            # A damaged record is no record: its files then count as someone else's, and are safe.
            with suppress(OSError, ValueError, TypeError, AttributeError, KeyError, RecursionError):
                stored = json.loads(path.read_bytes()) if path.is_file() else {}
                # Before there was this key, a supplier's build removed all but its own files.
                is_for_supplier = stored["summary"].get("audience") == "supplier"
                stored.setdefault("shareable", stored["current"] if is_for_supplier else [])
                record = FileGroup(**{key: stored[key] for key in FileGroup.__dataclass_fields__})
                names = [*record.files.keys(), *record.current, *record.inputs.keys(), record.source]
                if not any(".." in name.split("/") or name.startswith("/") or "\0" in name for name in names):
                    yield path.stem, record


def _digest_of(path: Path) -> str | None:
    """None where there is no such file."""
    if not path.exists():
        return None
    try:
        return digest(path.read_bytes()) if path.is_file() else ""
    except OSError as error:
        raise cannot("check", path, error) from None
