"""Checks on the arguments of the public functions. A `UsageError` is exit code 2 on the command line."""

import math
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from bogey_schema.diagnostics import suggestion
from bogey_schema.project import absolute

PathName: TypeAlias = str | PathLike[str]


class UsageError(ValueError):
    """An argument is wrong, whatever the files hold."""


def one_of(name: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise UsageError(f"{name} cannot be {value!r}: {suggestion(value, choices)}")


def within(name: str, value: float, low: float, high: float, hint: str = "") -> None:
    if not (math.isfinite(value) and low <= value <= high):
        raise UsageError(f"{name} is {value:g}, but must lie from {low:g} to {high:g}{hint}")


def listed(name: str, values: str | Iterable[str], choices: Sequence[str] | None = None) -> list[str]:
    """A list, or one string with commas."""
    items = list(dict.fromkeys(filter(None, map(str.strip, values.split(",") if isinstance(values, str) else values))))
    if not items:
        raise UsageError(f"{name} is empty")
    for item in items if choices else ():
        one_of(name, item, choices or ())
    return items


def language_code(language: str | None) -> str | None:
    if language not in (None, "en"):
        from bogey.language import available

        one_of("language", language or "", available())
    return language


def template_folder(path: PathName | None) -> Path | None:
    if path is not None and not Path(path).is_dir():
        raise UsageError(f"there is no folder of templates named {path}")
    return None if path is None else absolute(path)
