"""The release number, and a digest of the code."""

import functools
import hashlib
import os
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
        root = import_module(name).__path__[0]
        for folder, _folders, files in sorted(os.walk(root)):
            for file in sorted(files):
                if file.endswith(_SOURCE_SUFFIXES):
                    found.update(f"{folder.removeprefix(root)}/{file}".encode())
                    found.update(hashlib.sha256(Path(folder, file).read_bytes()).digest())
    return found.hexdigest()
