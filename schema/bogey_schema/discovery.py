"""Which files are specs. This needs no YAML parser, so a build with nothing to do stays quick."""

import os
import re
from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path

from bogey_schema import limits
from bogey_schema.decoding import decode
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place
from bogey_schema.project import SETTINGS_NAME, Project, absolute

GIT_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY")
_SPEC_KEY = r"""["']?(?:format|extends|tests|analyses)["']?[^\S\n]*[:：]"""
_FIRST_CONTENT = re.compile(r"^([^\S\n]*)(?!---|[#%\s])(.)", re.MULTILINE)


def is_fragment(path: Path) -> bool:
    """Whether the file is only there to be extended."""
    return path.name.startswith("_")


def find_specs(paths: Iterable[str | PathLike[str]], *, allow_none: bool = False) -> list[tuple[Project, Path]]:
    """The specs that some files and folders stand for, each once, with its project."""
    found: dict[Path, Project] = {}
    faults = []
    for path in map(absolute, paths):
        project = Project.around(path)
        place = Place(project.name(path))
        if path.is_dir():
            specs = dict.fromkeys(specs_under(project, path), project)
            found |= specs
            if not specs and not allow_none:
                faults.append(Diagnostic("no-specs", "this folder holds no spec", place, "bogey init writes one"))
        elif is_fragment(path):
            message = "a file whose name starts with _ is a fragment, not a spec"
            faults.append(Diagnostic("no-specs", message, place, "name a spec that extends it, or the folder"))
        else:
            found[path] = project
    if faults and not (found and all(is_fragment(Path(fault.place.file)) for fault in faults)):
        raise InvalidInput(*faults)  # A fragment among specs comes from a shell's *.yaml, and is passed over.
    return [(project, path) for path, project in found.items()]


def specs_under(project: Project, folder: Path) -> Iterator[Path]:
    """The specs below a folder on disk, in name order. What is hidden, or ignored by git, is passed over."""
    found, ignored = [], set()
    for parent, folders, files in os.walk(folder):
        here = Path(parent)
        if ".git" in (*folders, *files):
            ignored |= _ignored_by_git(here, here)
        elif here == folder and (project.root / ".git").exists():
            ignored |= _ignored_by_git(project.root, folder)
        folders[:] = [name for name in folders if not name.startswith(".") and here / name not in ignored]
        found += [here / name for name in files if not name.startswith(".") and here / name not in ignored]
    return iter(sorted(path for path in found if is_spec(project, path)))


def is_spec(project: Project, path: Path) -> bool:
    """Whether a search that comes upon this file takes it as a spec."""
    if path.suffix.lower() not in (".yaml", ".yml") or path.name == SETTINGS_NAME or is_fragment(path):
        return False
    try:
        text = decode(project.read(path, limits.TABLE_BYTES), project.name(path))
    except InvalidInput:
        return True  # Loading it tells the user what is wrong.
    first = _FIRST_CONTENT.search(text)
    if first is None:
        return False
    lead = r"[{,]\s*" if first[2] == "{" else "^" + re.escape(first[1])
    return re.search(lead + _SPEC_KEY, text, re.MULTILINE | re.IGNORECASE) is not None


def nearest_settings(project: Project, path: Path) -> Path | None:
    """The settings file that governs a spec or a folder."""
    for folder in (path, *path.parents):
        if folder.is_relative_to(project.root) and project.exists(folder / SETTINGS_NAME):
            return folder / SETTINGS_NAME
    return None


def _ignored_by_git(root: Path, folder: Path) -> set[Path]:
    """Files and whole folders. Where git cannot say, nothing is ignored; nor in a folder that was asked for."""
    import subprocess

    command = ["git", "--literal-pathspecs", "ls-files", "-z", "--others", "--ignored", "--exclude-standard"]
    # For a hook, git sets variables that would point a submodule at the wrong repository.
    environment = {name: value for name, value in os.environ.items() if name not in GIT_VARIABLES}
    try:
        done = subprocess.run(
            [*command, "--directory", "--", str(folder.relative_to(root))],
            cwd=root,
            env=environment,
            capture_output=True,
        )
    except OSError:
        return set()
    ignored = {root / name for name in os.fsdecode(done.stdout).split("\0") if name}
    return set() if ignored.intersection((folder, *folder.parents)) else ignored
