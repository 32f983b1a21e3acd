"""The YAML files that Bogey writes once and keeps in git: decisions, and what was issued."""

import datetime
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from bogey_schema import limits
from bogey_schema.decoding import decode
from bogey_schema.diagnostics import Place, refusal
from bogey_schema.faults import M, validate
from bogey_schema.project import Project
from bogey_schema.yaml_tree import UNPRINTABLE, Keyed, locate, parse

RESTORE = "restore the file from git; a record is never edited by hand"
_TIME = "%Y-%m-%d %H:%M:%S %z"


class _Dumper(yaml.SafeDumper):
    def represent_scalar(self, tag: str, value: Any, style: str | None = None) -> yaml.ScalarNode:
        """Text of several lines is written as a block, for the reviewer's sake."""
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)


def storable(text: str) -> str:
    """Text as a record keeps it: single spaces, no empty lines and no control characters."""
    lines = [" ".join(line.split()) for line in text.splitlines()]
    return UNPRINTABLE.sub("\ufffd", "\n".join(filter(None, lines)))


def record_files(project: Project, folder: str) -> list[Path]:
    """The YAML files below a folder at the project's root, in name order."""
    files = project.files_under(project.root / folder)
    return sorted(path for path in files if path.suffix.lower() in (".yaml", ".yml"))


def read_record(project: Project, path: Path, model: type[M], format_key: str, version: int) -> tuple[M, Keyed]:
    """A record, and its tree to point into. Its format has a key of its own, so that no search takes it for a spec."""
    name = project.name(path)
    tree, faults = parse(decode(project.read(path, limits.RECORD_BYTES), name), name, path, is_record=True)
    if not isinstance(tree, Keyed) or format_key not in tree:
        hint = "restore the file from git, or move it out of this folder"
        raise refusal("damaged-record", f"this folder holds records, but {format_key} is missing", Place(name, 1), hint)
    if tree[format_key] != str(version):
        message = f"{format_key} is {str(tree[format_key])[:40]}, but this release of Bogey reads format {version}"
        raise refusal("unknown-format", message, locate(tree, (format_key,)), "upgrade Bogey")
    return validate(model, tree, faults), tree


def now() -> datetime.datetime:
    """The local time, to the second."""
    return datetime.datetime.now().astimezone().replace(microsecond=0)


def written_time(when: datetime.datetime) -> str:
    """A time as a record holds it."""
    return when.strftime(_TIME)


def read_time(tree: Keyed, key: str) -> datetime.datetime:
    """The time under a key of a record."""
    try:
        return datetime.datetime.strptime(tree[key], _TIME)
    except ValueError:
        raise refusal("damaged-record", "this is not a date and time", locate(tree, (key,)), RESTORE) from None


def record_text(heading: str, content: Mapping[str, Any]) -> bytes:
    """A record's file, led by a comment."""
    text = yaml.dump(dict(content), Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=120)
    return f"# {heading}\n{text}".encode()
