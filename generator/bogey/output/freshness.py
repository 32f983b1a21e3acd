"""Whether earlier output still stands. Nothing heavy is imported, so a build with nothing to do is quick."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from bogey.output.ledger import Ledger
from bogey.version import code_digest
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.discovery import nearest_settings
from bogey_schema.project import Project, digest


def recipe(overrides: Path | None, *options: object) -> str:
    """A digest of everything but the specs: the options, the templates, and Bogey itself."""
    files = sorted(overrides.rglob("*")) if overrides else []
    templates = [(path.relative_to(overrides or "").as_posix(), _digest(path)) for path in files if path.is_file()]
    return digest(json.dumps([code_digest(), options, templates]).encode())


def _digest(path: Path) -> str:
    return digest(path.read_bytes())


def key_for(recipe: str, project: Project, path: Path, *extra: object) -> str:
    """A digest of what a build depends on, apart from the contents of its files."""
    settings = nearest_settings(project, path)
    return digest(json.dumps([recipe, settings and relative(project, settings), extra], default=str).encode())


def relative(project: Project, path: Path) -> str:
    """A path as the ledger keeps it, which is never absolute."""
    return path.relative_to(project.root).as_posix() if path.is_relative_to(project.root) else path.name


def recorded(project: Project, files: Iterable[Mapping[Path, str]]) -> dict[str, str]:
    """The digests of the files that were read, by relative path."""
    return {relative(project, path): code for group in files for path, code in group.items()}


def is_fresh(ledger: Ledger, name: str, key: str, project: Project) -> bool:
    """Whether a group's files are all there, and were built in the same way from files that are still the same."""
    record = ledger.records.get(name)
    if record is None or record.key != key or not ledger.is_complete(record):
        return False
    return all(code == _digest_now(project, project.root / file) for file, code in record.inputs.items())


def _digest_now(project: Project, path: Path) -> str | None:
    try:
        return project.seen.get(path) or digest(project.read(path, limits.TABLE_BYTES))
    except InvalidInput:
        return None
