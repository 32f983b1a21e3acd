"""Checks on the arguments of the public functions. A `UsageError` is exit code 2 on the command line."""

import io
import math
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib import resources
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, TypeAlias

from bogey_schema import limits
from bogey_schema.diagnostics import Place, near_miss, refusal, suggestion
from bogey_schema.project import absolute, display_name, read_file

if TYPE_CHECKING:
    from bogey.tables import ParsedFile, ReadOptions

PathName: TypeAlias = str | os.PathLike[str]


class UsageError(ValueError):
    """An argument is wrong, whatever the files hold."""


def one_of(name: str, value: str, choices: Sequence[str]) -> None:
    """Refuse an argument that is not among the choices, and suggest the nearest."""
    if value not in choices:
        raise UsageError(f"{name} cannot be {value!r}: {suggestion(value, choices)}")


def within(name: str, value: float, low: float, high: float, hint: str = "") -> None:
    """Refuse a number outside its range, whose ends are allowed."""
    if not (math.isfinite(value) and low <= value <= high):
        raise UsageError(f"{name} is {value:g}, but must lie from {low:g} to {high:g}{hint}")


def listed(name: str, values: str | Iterable[str], choices: Sequence[str] | None = None) -> list[str]:
    """A list, or one string with commas."""
    items = list(dict.fromkeys(filter(None, map(str.strip, values.split(",") if isinstance(values, str) else values))))
    if not items:
        raise UsageError(f"{name} is empty")
    if choices:
        for item in items:
            one_of(name, item, choices)
    return items


def language_code(language: str | None) -> str | None:
    """The code as given, once it is known to have a catalogue."""
    if language not in (None, "en"):
        from bogey.language import available

        one_of("language", language or "", available())
    return language


def template_folder(path: PathName | None) -> Path | None:
    """The folder as an absolute path, once it is known to hold templates."""
    if path is None:
        return None
    if not Path(path).is_dir():
        raise UsageError(f"there is no folder of templates named {path}")
    built_in = [each.name for each in resources.files("bogey.templates").iterdir()]
    own = [each for each in Path(path).iterdir() if each.suffix in (".j2", ".css", ".js", ".typ") and each.is_file()]
    for file in own:
        meant = file.name not in built_in and near_miss(file.name, built_in)
        if meant and not any(os.fsencode(file.name) in each.read_bytes() for each in own):
            raise UsageError(f"the template {file.name} replaces none, and none includes it: did you mean {meant}?")
    return absolute(path)


def parse_table(file: PathName, table: "ReadOptions | None") -> "ParsedFile":
    """The file as every table reader takes it."""
    from bogey.tables import DEFAULTS, parse_file

    path = absolute(file)
    return parse_file(read_file(path, limits.TABLE_BYTES), display_name(path), table or DEFAULTS)


@contextmanager
def open_recording(file: PathName) -> Iterator[tuple[BinaryIO, str]]:
    """A stream of the file, and its name. Only a long file is left on disk."""
    path = absolute(file)
    name = display_name(path)
    if not (os.path.isfile(path) and limits.MEGABYTE < path.stat().st_size <= limits.HISTORY_BYTES):  # noqa: PTH113
        yield io.BytesIO(read_file(path, limits.HISTORY_BYTES)), name
        return
    try:
        with path.open("rb") as stream:
            yield stream, name
    except OSError as error:
        raise refusal("unreadable", f"cannot read {name}: {error.strerror}", Place(name)) from None
