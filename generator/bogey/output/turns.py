"""Builds into one folder take turns. The system frees the lock of one that is killed."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def taking_turns(lock: Path) -> Iterator[bool]:
    """Hold the lock file, and tell whether it was there already, as after a killed build. It leaves nothing behind."""
    made = [folder for folder in lock.parents if not folder.exists()]
    was_there, handle = lock.exists(), _acquire(lock)
    try:
        yield was_there
    finally:
        if handle is not None:
            with suppress(OSError):  # Windows deletes no open file, and a folder that holds output stays.
                lock.unlink()
                for folder in made:
                    folder.rmdir()
            os.close(handle)


def _acquire(lock: Path) -> int | None:
    """None where the folder is read-only or has no locks. A build that then cannot write says so itself."""
    for _attempt in range(1000):
        try:
            if lock.parent.is_symlink():  # It could lead out of the output folder.
                return None
            lock.parent.mkdir(parents=True, exist_ok=True)
            handle = os.open(lock, os.O_RDWR | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0), 0o666)
        except FileNotFoundError:  # The build before has just removed its empty folder.
            continue
        except OSError:
            return None
        try:
            _wait_for(handle)
            if lock.exists() and os.path.samestat(os.fstat(handle), lock.stat()):
                return handle
        except OSError:
            return handle
        os.close(handle)  # The build before has deleted this file, so a third could lock a new one.
    return None


def _wait_for(handle: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        while True:
            with suppress(PermissionError):
                msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
                return
            time.sleep(0.2)
    else:
        import fcntl

        fcntl.flock(handle, fcntl.LOCK_EX)
