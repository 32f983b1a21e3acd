"""Which files are specs. This needs no YAML parser, so a build with nothing to do stays quick."""

import re
from collections.abc import Iterator
from pathlib import Path

from bogey_schema import limits
from bogey_schema.decoding import decode
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.project import SETTINGS_NAME, Project

_SPEC_KEY = r"""["']?(?:format|extends|tests|analyses)["']?[^\S\n]*[:：]"""
_FIRST_CONTENT = re.compile(r"^([^\S\n]*)(?!---|[#%\s])(.)", re.MULTILINE)


def is_fragment(path: Path) -> bool:
    return path.name.startswith("_")


def specs_under(project: Project, folder: Path) -> Iterator[Path]:
    """The specs below a folder, in name order."""
    for path in sorted(project.files_under(folder)):
        is_candidate = path.suffix.lower() in (".yaml", ".yml") and path.name != SETTINGS_NAME
        if is_candidate and not is_fragment(path) and _may_be_spec(project, path):
            yield path


def nearest_settings(project: Project, path: Path) -> Path | None:
    """The settings file that governs a spec or a folder."""
    for folder in (path, *path.parents):
        if folder.is_relative_to(project.root) and project.exists(folder / SETTINGS_NAME):
            return folder / SETTINGS_NAME
    return None


def _may_be_spec(project: Project, path: Path) -> bool:
    try:
        text = decode(project.read(path, limits.TABLE_BYTES), project.name(path))
    except InvalidInput:
        return True  # Loading it tells the user what is wrong.
    first = _FIRST_CONTENT.search(text)
    if first is None:
        return False
    lead = r"[{,]\s*" if first[2] == "{" else "^" + re.escape(first[1])
    return re.search(lead + _SPEC_KEY, text, re.MULTILINE | re.IGNORECASE) is not None
