"""A folder of results, each file read once. What was read is kept in the user's cache, by its content."""

import io
import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bogey.core.plan import Plan
from bogey.core.verdict import Reservation
from bogey.record import other_tables
from bogey.record.attempts import Attempt
from bogey.results.intake.sheets import ReturnedSheet, UnreadableSheet, read_sheet
from bogey.tables import is_workbook, parse_file
from bogey.version import code_digest
from bogey.wording import _
from bogey_schema import limits
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal, warning
from bogey_schema.project import Project, digest, display_name, read_file


@dataclass(frozen=True)
class Return:
    """A file that may hold results. Without a `spec`, it may concern any.

    Once its `sheet` is judged, it has an attempt for each run that is not blank. `strays` are the matters that belong
    to no run of today's spec. With an error among its `diagnostics`, nothing in it counts.
    """

    path: Path
    spec: str = ""
    sheet: ReturnedSheet | None = None
    diagnostics: tuple[Diagnostic, ...] = ()
    attempts: tuple[Attempt, ...] = ()
    strays: tuple[Reservation, ...] = ()


def read_folder(folder: Path, progress: Callable[[int, int], None] | None) -> tuple[list[Return], list[Diagnostic]]:
    """The files that may hold results, and a warning for each other table."""
    if not folder.is_dir():
        raise refusal("file-not-found", "there is no such folder of results", Place(display_name(folder)))
    returns, warnings = [], []
    paths = sorted(_files(folder))
    for done, path in enumerate(paths):
        if progress:
            progress(done, len(paths))
        if found := _take(path):
            returns.append(found)
        elif other_tables.suffix_of(path) in (*other_tables.WORKBOOKS, *other_tables.TEXT_TABLES, *other_tables.PACKED):
            message = "this file is passed over: it is not a Bogey test sheet"
            warnings.append(warning("other-spec", message, Place(display_name(path)), "judge it with bogey evaluate"))
    return returns, warnings


def _files(folder: Path) -> Iterator[Path]:
    """Also in hidden and linked folders, but for git's own."""
    seen = set()
    for parent, folders, files in os.walk(folder, onerror=_refuse_folder, followlinks=True):
        if Path(parent).resolve() in seen:
            folders.clear()
            continue
        seen.add(Path(parent).resolve())
        folders[:] = sorted(name for name in folders if name != ".git")
        yield from (Path(parent, name) for name in files)


def _refuse_folder(error: OSError) -> None:
    message = f"cannot read this folder of results: {error.strerror}"
    raise refusal("unreadable", message, Place(display_name(Path(error.filename))), "it may hold sheets that count")


def _take(path: Path) -> Return | None:
    """A sheet counts under any name. So does a workbook that cannot be opened, and a link that leads nowhere."""
    must_open = other_tables.suffix_of(path) in other_tables.WORKBOOKS or not path.exists()
    is_table = must_open or other_tables.may_hold_results(path, path.stat().st_size)
    try:
        found = _read(path) if is_table or _starts_as_a_workbook(path) else ""
    except UnreadableSheet as fault:
        return Return(path, fault.spec, diagnostics=fault.diagnostics)
    except InvalidInput as fault:
        if must_open or (is_table and not (path.is_file() and os.access(path, os.R_OK))):
            return Return(path, diagnostics=fault.diagnostics)
        found = other_tables.results_in_unread(path) if is_table else ""
    if isinstance(found, ReturnedSheet):
        return Return(path, found.stamp.id, found)
    if not found:
        return None
    text = _("{file} may hold a failure, and does not count: it is not a test sheet.", file=path.name)
    return Return(path, strays=(Reservation("uncounted-results", text, Place(display_name(path)), found),))


def _starts_as_a_workbook(path: Path) -> bool:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                return is_workbook(stream.read(8))
    return False


def supplier_of(plan: Plan, path: Path, sheet: ReturnedSheet | None) -> str:
    """The one that a sheet was issued to, or else the nearest folder above it that is named as one of the spec's."""
    names = {name.casefold(): name for name in plan.spec.suppliers}
    if sheet and sheet.stamp.supplier:
        return names.get(sheet.stamp.supplier.casefold(), sheet.stamp.supplier)
    root = Project.around(plan.path).root if names else path
    folders = [folder.name.casefold() for folder in path.parents if not root.is_relative_to(folder)]
    return next((names[folder] for folder in folders if folder in names), "")


def _read(path: Path) -> ReturnedSheet | str:
    """A test sheet, or else any results as text. Only reading is cached, and its key holds all that it depends on."""
    name, data = display_name(path), read_file(path, limits.TABLE_BYTES)
    if not data:
        raise refusal("no-data", "the file is empty", Place(name), "ask the lab to send it again")
    key = digest(code_digest().encode() + os.fsencode(name) + b"\0" + data)
    with suppress(Exception):  # Whatever is wrong with an entry, be it half written, the file is read again.
        stored = (_cache_folder() / key).read_bytes()
        if stored[:64] == digest(key.encode() + stored[64:]).encode():
            cached: ReturnedSheet | str = _Unpickler(io.BytesIO(stored[64:])).load()
            return cached
    file = parse_file(data, name)
    found = read_sheet(file) or other_tables.results_in_table(file)
    with suppress(OSError, RuntimeError):
        stored = pickle.dumps(found)
        _cache_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        (_cache_folder() / key).write_bytes(digest(key.encode() + stored).encode() + stored)
    return found


def _cache_folder() -> Path:
    """Outside the project, so that no commit can put anything into it."""
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(base, "bogey", "sheets")


class _Unpickler(pickle.Unpickler):
    """Builds Bogey's own records and dates, and nothing else."""

    def find_class(self, module: str, name: str) -> Any:
        if module.partition(".")[0] in ("bogey", "bogey_schema", "datetime") and "." not in name:
            found = super().find_class(module, name)
            if isinstance(found, type) and found.__module__ == module:
                return found
        raise pickle.UnpicklingError(name)
