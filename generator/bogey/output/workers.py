"""Rendering packs on several cores. Only the calling process writes files."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any

from bogey.core.plan import Plan
from bogey.output.pack import pack
from bogey.render.style import Style
from bogey_schema.diagnostics import Place, refusal

Job = tuple[Plan, str, Style, Sequence[str]]
Pack = tuple[dict[str, bytes], dict[str, Any]]

_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more there.


@contextmanager
def rendering(jobs: Iterable[Job], processes: int, batch: int = 1) -> Iterator[Iterator[Pack]]:
    """The packs, in the order of the jobs. All jobs are drawn on entry, and workers start on each batch as it comes."""
    if processes < 2:
        yield map(_run, list(jobs))
        return
    if sys.platform == "win32":
        processes = min(processes, _MOST_ON_WINDOWS)
    # A fork saves half a second of imports, but can hang once Typst or anything else has started threads.
    can_fork = sys.platform == "linux" and threading.active_count() == 1 and "typst" not in sys.modules
    context = multiprocessing.get_context("fork" if can_fork else "spawn")
    pool = ProcessPoolExecutor(processes, context, _start_worker)
    try:
        yield pool.map(_run, jobs, chunksize=batch)
    except BrokenProcessPool:
        message = "a process that was writing documents ended before its time, perhaps for want of memory"
        hint = "build again with --jobs 1; each spec's output is whole, be it the earlier or the new"
        raise refusal("cannot-write", message, Place("bogey build"), hint) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """The parent handles Ctrl-C. If it is killed, nothing else would end its workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()  # A scan of what the parent left would only copy its memory.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(job: Job) -> Pack:
    if "docx" in sys.modules:
        gc.collect(1)  # An earlier Word file leaves megabytes of XML behind a few objects, which seldom sets this off.
    return pack(*job)
