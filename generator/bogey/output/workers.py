"""Rendering packs on several cores. Only the calling process writes files."""

import multiprocessing
import signal
from collections.abc import Generator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from bogey.output.pack import pack
from bogey.plan.plans import Plan
from bogey.render.style import Style

Job = tuple[Plan, str, Style, Sequence[str]]
Pack = tuple[dict[str, bytes], dict[str, Any]]

# A worker takes half a second to start, in which time this process renders so many packs itself.
_WORTH_A_POOL = {"slow formats": 4, "text formats": 40}


def packs(jobs: Sequence[Job], processes: int) -> Generator[Pack, None, None]:
    """In the order of the jobs."""
    is_slow = any(set(job[3]) - {"html", "md"} for job in jobs)
    if processes < 2 or len(jobs) < _WORTH_A_POOL["slow formats" if is_slow else "text formats"]:
        yield from map(_run, jobs)
        return
    # Forking a process in which Typst or a progress bar has started threads can hang.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(min(processes, len(jobs)), context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        yield from pool.map(_run, jobs, chunksize=1 if is_slow else 4)
    finally:
        pool.shutdown(cancel_futures=True)


def _run(job: Job) -> Pack:
    return pack(*job)
