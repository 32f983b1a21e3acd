"""Whether earlier output still stands. Nothing heavy is imported, so a build with nothing to do is quick."""

import json
from collections.abc import Mapping
from pathlib import Path

from bogey.output.ledger import Ledger
from bogey.version import code_digest
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.discovery import nearest_settings
from bogey_schema.project import Project, digest


def recipe(overrides: Path | None, *options: object) -> str:
    """A digest of everything but the specs: the options, the templates, and Bogey itself."""
    templates = {}
    if overrides:
        for path in filter(Path.is_file, overrides.rglob("*")):
            templates[path.relative_to(overrides).as_posix()] = digest(path.read_bytes())
    return digest(json.dumps([code_digest(), options, templates], sort_keys=True).encode())


def key_for(recipe: str, project: Project, path: Path, *extra: object) -> str:
    """A digest of what a build depends on, apart from the contents of its files."""
    settings = nearest_settings(project, path)
    return digest(json.dumps([recipe, settings and relative(project, settings), extra], default=str).encode())


def relative(project: Project, path: Path) -> str:
    """A path as the ledger keeps it, which is never absolute."""
    return path.relative_to(project.root).as_posix() if path.is_relative_to(project.root) else path.name


def recorded(project: Project, files: Mapping[Path, str]) -> dict[str, str]:
    """The digests of the files that were read, by relative path."""
    return {relative(project, path): code for path, code in files.items()}


def is_fresh(ledger: Ledger, name: str, key: str, project: Project) -> bool:
    """Whether a group's files are all there, and were built in the same way from files that are still the same."""
    record = ledger.records.get(name)
    if record is None or record.key != key or not all((ledger.folder / file).exists() for file in record.current):
        return False
    return all(code == _digest_now(project, project.root / file) for file, code in record.inputs.items())


def _digest_now(project: Project, path: Path) -> str | None:
    try:
        return project.seen.get(path) or digest(project.read(path, limits.TABLE_BYTES))
    except InvalidInput:
        return None
