"""A folder of returned test sheets, each read once. What was read is kept in the user's cache, by its content."""

import io
import os
import pickle
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bogey.core.plan import Plan
from bogey.results.intake.sheets import ReturnedSheet, UnreadableSheet, read_sheet
from bogey.tables import is_workbook, parse_file
from bogey.version import code_digest
from bogey_schema import limits
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal, warning
from bogey_schema.project import Project, digest, display_name, read_file

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_OTHER_TABLES = (".csv", ".tsv", ".xlsb", ".zip")
_BYPRODUCTS = ("~$", "._")  # Excel's lock files, and the attributes that macOS keeps beside a file.


@dataclass(frozen=True)
class Return:
    """One file in the folder: a `sheet`, or the `errors` that say why it is none. `spec` is empty where it is lost."""

    path: Path
    spec: str
    sheet: ReturnedSheet | None = None
    errors: tuple[Diagnostic, ...] = ()


def read_folder(
    folder: Path, progress: Callable[[int, int], None] | None = None
) -> tuple[list[Return], list[Diagnostic]]:
    """The test sheets, and a warning for each other table."""
    if not folder.is_dir():
        raise refusal("file-not-found", "there is no such folder of results", Place(display_name(folder)))
    returns, warnings = [], []
    paths = sorted(_files(folder))
    for done, path in enumerate(paths):
        if progress:
            progress(done, len(paths))
        if found := _take(path):
            returns.append(found)
        elif path.suffix.lower() in (*_WORKBOOKS, *_OTHER_TABLES) and not path.name.startswith(_BYPRODUCTS):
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
    is_named = path.suffix.lower() in _WORKBOOKS and not path.name.startswith(_BYPRODUCTS)
    must_open = is_named or not path.exists()
    try:
        sheet = _read(path) if must_open or _starts_as_a_workbook(path) else None
    except UnreadableSheet as fault:
        return Return(path, fault.spec, errors=fault.diagnostics)
    except InvalidInput as fault:
        return Return(path, "", errors=fault.diagnostics) if must_open else None
    return Return(path, sheet.stamp.id, sheet) if sheet else None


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


def _read(path: Path) -> ReturnedSheet | None:
    """Only reading is cached, never judging. The key holds all that reading depends on."""
    name, data = display_name(path), read_file(path, limits.TABLE_BYTES)
    if not data:
        raise refusal("no-data", "the file is empty", Place(name), "ask the lab to send it again")
    key = digest(code_digest().encode() + os.fsencode(name) + b"\0" + data)
    with suppress(Exception):  # Whatever is wrong with an entry, the sheet is read again.
        stored = (_cache_folder() / key).read_bytes()
        if stored[:64] == digest(key.encode() + stored[64:]).encode():
            cached: ReturnedSheet | None = _Unpickler(io.BytesIO(stored[64:])).load()
            return cached
    sheet = read_sheet(parse_file(data, name))
    with suppress(OSError, RuntimeError):
        _store(key, pickle.dumps(sheet))
    return sheet


def _cache_folder() -> Path:
    """Outside the project, so that no commit can put anything into it."""
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(base, "bogey", "sheets")


def _store(key: str, content: bytes) -> None:
    folder = _cache_folder()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=folder, delete=False) as staged:
        staged.write(digest(key.encode() + content).encode() + content)
    Path(staged.name).replace(folder / key)


class _Unpickler(pickle.Unpickler):
    """Builds Bogey's own records and dates, and nothing else."""

    def find_class(self, module: str, name: str) -> Any:
        if module.partition(".")[0] in ("bogey", "bogey_schema", "datetime") and "." not in name:
            found = super().find_class(module, name)
            if isinstance(found, type) and found.__module__ == module:
                return found
        raise pickle.UnpicklingError(name)
