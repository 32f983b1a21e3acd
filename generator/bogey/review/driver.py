"""The git diff driver: git hands over two versions of one file."""

import difflib
from pathlib import Path

from bogey.planning.workspace import EditedProject
from bogey.review.changes import Diff
from bogey.review.compare import compare_sides
from bogey.review.sides import Side
from bogey_schema import limits
from bogey_schema.decoding import decode
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.discovery import is_spec
from bogey_schema.project import Project, absolute, read_stored


def compare_versions(old_name: str, old: Path | None, name: str, new: Path | None) -> tuple[Diff | None, list[str]]:
    """The consequences, where either version is a spec, and the plain text diff.

    `old_name` is the name before a rename. Both sides use the work tree's fragments and tables.
    """
    before, after = (read_stored(file, limits.TABLE_BYTES) if file else b"" for file in (old, new))
    lines = _lines(before, old_name), _lines(after, name)
    text = list(difflib.unified_diff(*lines, f"a/{old_name}", f"b/{name}", lineterm=""))
    text = text or [f"--- a/{old_name}", f"+++ b/{name}"]
    old_side, new_side = _side(old_name, before), _side(name, after)
    if not (old_side.specs or new_side.specs):
        return None, text
    return compare_sides(old_side, new_side), text


def _lines(data: bytes, name: str) -> list[str]:
    """An error here would end git's whole diff, so bytes that are no text are shown as escapes."""
    try:
        return decode(data, name).splitlines()
    except InvalidInput:
        return data.decode(errors="backslashreplace").splitlines()


def _side(name: str, data: bytes) -> Side:
    """Empty where a search would pass the file over, so that a spec that turns into anything else is removed."""
    path = absolute(name)
    project = EditedProject(Project.around(path).root, {path: data})
    is_hidden = path.is_relative_to(project.root) and "/." in "/" + path.relative_to(project.root).as_posix()
    specs = [path] if not is_hidden and is_spec(project, path) else []
    return Side(project.root, project, specs).planned()
