"""The build command."""

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from bogey.api import specs as api
from bogey.cli import terminal
from bogey.cli.options import LanguageCode, Paths, Templates, assignments
from bogey.output.request import FORMATS, Built
from bogey_schema.diagnostics import Diagnostic, InvalidInput, has_errors
from bogey_schema.project import absolute, display_name

_POLL_SECONDS = 0.7


def build(
    paths: Paths = None,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Where to write.")] = Path("build"),
    formats: Annotated[str, typer.Option(metavar="LIST", help="What to write, with commas.")] = ",".join(FORMATS),
    language: LanguageCode = None,
    templates: Templates = None,
    results: Annotated[Path | None, typer.Option(metavar="DIR", help="Returned sheets, for the DVP&R.")] = None,
    carry_over: Annotated[
        list[str] | None, typer.Option(metavar="ID=REASON", help="Accept that spec's stale sheet, for this reason.")
    ] = None,
    audience: Annotated[
        str | None, typer.Option("--for", metavar="supplier|internal", help="A supplier gets no field data.")
    ] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Build again after each change, until Ctrl-C.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Redo unchanged specs too. Edited files stay safe.")] = False,
    jobs: Annotated[int | None, typer.Option("--jobs", "-j", min=1, help="Processes. By default, one a core.")] = None,
) -> None:
    """Write each spec's procedure, test sheet and plan; for a folder, also the DVP&R and an index."""

    def once(force: bool) -> Built:
        with terminal.progress_bar("Building") as advance:
            return api.build(
                *paths or (),
                output=output,
                formats=formats,
                language=language,
                templates=templates,
                results=results,
                carry_over=assignments("--carry-over", carry_over),
                audience=audience,
                force=force,
                jobs=jobs or _cores(),
                progress=advance,
            )

    if watch:
        _watch(once, force, output)
    built = once(force)
    _print(built, output)
    raise typer.Exit(1 if has_errors(built.diagnostics) else 0)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _print(built: Built, output: Path) -> None:
    terminal.report(built.diagnostics)
    for path in built.removed:
        terminal.say(f"removed {display_name(path)}")
    for key in built.built:
        terminal.say(f"built {display_name(absolute(output) / key)}")
    summary = f"{terminal.counted(len(built.built), 'spec')} built, {len(built.unchanged):,} unchanged"
    terminal.say(f"{summary}, in {display_name(absolute(output))}")


def _watch(once: Callable[[bool], Built], force: bool, output: Path) -> None:
    """A build with nothing to do is cheap, and knows every input. So build on a timer, and speak only of news."""
    terminal.say("Watching for changes. Ctrl-C stops.", error=True)
    said: tuple[Diagnostic, ...] | None = None
    try:
        while True:
            try:
                built = once(force and said is None)
                is_mended = has_errors(set(said or ()) - set(built.diagnostics))
                if said is None or built.written or built.removed or is_mended or set(built.diagnostics) - set(said):
                    _print(built, output)
                said = built.diagnostics
            except InvalidInput as fault:
                if fault.diagnostics != said:
                    terminal.report(fault.diagnostics)
                said = fault.diagnostics
            time.sleep(_POLL_SECONDS)
    except KeyboardInterrupt:
        raise typer.Exit(0) from None
