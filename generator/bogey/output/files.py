"""Writing files so that a failure, or Ctrl-C, leaves what was there before."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from bogey_schema.diagnostics import InvalidInput, Place, refusal
from bogey_schema.project import display_name


def write_together(files: Mapping[Path, bytes]) -> None:
    """Write all of the files or none. Each is staged beside its place, and then all are swapped in."""
    scratch = {path: path.with_name(f".{os.getpid()}-{index}.tmp") for index, path in enumerate(files)}
    backups = {path: staged.with_suffix(".old") for path, staged in scratch.items()}
    swapped: list[Path] = []
    path = Path()
    try:
        for path, data in files.items():
            if path.is_dir() or (path.exists() and not path.stat().st_mode & 0o200):
                raise PermissionError(0, "it is a folder" if path.is_dir() else "it is read-only")
            path.parent.mkdir(parents=True, exist_ok=True)
            _stage(scratch[path], data)
        for path in files:
            with suppress(FileNotFoundError):
                _stage(backups[path], path.read_bytes())
        for path in files:
            swapped.append(path)
            scratch[path].replace(path)
    except BaseException as error:
        for done in swapped:
            if not scratch[done].exists():
                backups[done].replace(done) if backups[done].exists() else done.unlink()
        if isinstance(error, OSError):
            raise cannot("write", path, error) from None
        raise
    finally:
        for leftover in (*scratch.values(), *backups.values()):
            with suppress(OSError):
                leftover.unlink()


def cannot(action: str, path: Path, error: OSError) -> InvalidInput:
    """The error for a file of output that the system keeps Bogey from."""
    hint = "close any program that has it open, and check the disk's space; the earlier file is as it was"
    return refusal("cannot-write", f"cannot {action} this file: {error.strerror}", Place(display_name(path)), hint)


def staged_files(folder: Path) -> list[Path]:
    """The hidden copies that a killed `write_together` left in a folder of output, as deep as a pack's figures."""
    found = [path for depth in ("", "*/", "*/*/") for path in folder.glob(f"{depth}.[0-9]*-[0-9]*.*")]
    return [path for path in found if re.fullmatch(r"\.\d+-\d+\.(tmp|old)", path.name)]


def _stage(path: Path, data: bytes) -> None:
    path.unlink(missing_ok=True)  # It could be a link that leads elsewhere.
    with path.open("xb") as file:
        file.write(data)


def write_named(path: Path, data: bytes, *inputs: Path) -> None:
    """Write a file that the user named, unless it is one of the command's inputs."""
    if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
        message = "this is also an input, and would be lost"
        raise refusal("cannot-write", message, Place(display_name(path)), "name another file")
    write_together({path: data})
