"""The release number, and a digest of the code."""

import functools
import hashlib
from importlib import import_module
from pathlib import Path

VERSION = "0.1.0"
_SOURCE_SUFFIXES = (".py", ".j2", ".yaml", ".css", ".js", ".typ")


@functools.cache
def code_digest() -> str:
    """An install from git can change the code without the number.

    It is read once, as a process that keeps working also keeps running the code that it started with.
    """
    found = hashlib.sha256()
    for name in ("bogey", "bogey_schema", "bogey.templates"):
        folder = Path(import_module(name).__path__[0])
        for path in sorted(folder.rglob("*")):
            if path.suffix in _SOURCE_SUFFIXES and path.is_file():
                found.update(path.relative_to(folder).as_posix().encode() + hashlib.sha256(path.read_bytes()).digest())
    return found.hexdigest()
