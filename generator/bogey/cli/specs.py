"""The commands on specs: init, check, plan, build and issue."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import bogey
from bogey.api import specs as api
from bogey.arguments import one_of
from bogey.cli import terminal
from bogey.cli.options import Format, LanguageCode, Output, Paths, Templates, assignments
from bogey.output.request import FORMATS, Built
from bogey_schema.diagnostics import Diagnostic, InvalidInput, has_errors, printable
from bogey_schema.project import Project, absolute, display_name

_POLL_SECONDS = 0.7
_ALL = ",".join(FORMATS)


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write.")] = Path(),
    templates: Annotated[bool, typer.Option("--templates", help="Also copy out the settings and templates.")] = False,
    kind: Annotated[
        str | None, typer.Option(metavar="NAME", help="The kind of test, as in a test's type. A wrong name lists them.")
    ] = None,
) -> None:
    """Write a commented starter spec, with the editor schema beside it."""
    for path in bogey.init(folder, templates=templates, kind=kind):
        terminal.say(f"wrote {display_name(path)}")


def check(
    paths: Paths = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    tracked: Annotated[bool, typer.Option("--tracked", help="Fail if a spec in git reads a file that is not.")] = False,
    output: Annotated[
        str, typer.Option("--format", metavar="text|json|github", help="github prints annotations.")
    ] = "text",
) -> None:
    """Validate specs, and confirm that each test has a feasible plan."""
    one_of("--format", output, ("text", "json", "github"))
    checked = api.check(*paths or ())
    if tracked:
        checked = replace(checked, diagnostics=(*checked.diagnostics, *api.untracked_files(checked)))
    passed = checked.ok and not (strict and checked.diagnostics)
    terminal.report(checked.diagnostics)
    if output == "json":
        found = [each.to_json() for each in checked.diagnostics]
        terminal.emit_json({"format": 1, "ok": passed, "valid": list(checked.specs), "diagnostics": found})
    elif output == "github":
        terminal.emit("".join(map(_annotation, checked.diagnostics)))
    elif passed:
        terminal.say(f"{terminal.counted(len(checked.specs), 'spec')} valid")
    raise typer.Exit(0 if passed else 1)


def plan(paths: Paths = None, output: Format = Output.text) -> None:
    """Show each test's plan, its options and every step of its derivation."""
    checked = api.plan(*paths or ())
    terminal.report(checked.diagnostics)
    if output is Output.json:
        terminal.emit_json(checked.to_json())
        return
    from bogey.cli.plan_text import print_plan

    for each in checked.specs.values():
        print_plan(each)


def build(
    paths: Paths = None,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Where to write.")] = Path("build"),
    formats: Annotated[str, typer.Option(metavar="LIST", help="What to write, with commas.")] = _ALL,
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
        with suppress(KeyboardInterrupt):
            _watch(once, force, output)
        return
    built = once(force)
    _print_built(built, output)
    raise typer.Exit(1 if has_errors(built.diagnostics) else 0)


def issue(
    spec: Annotated[Path, typer.Argument(help="The spec. It must be committed.")],
    to: Annotated[str, typer.Option(metavar="NAME", help="The supplier.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Where the zip goes.")] = Path("build"),
    formats: Annotated[str, typer.Option(metavar="LIST", help="The files in it.")] = _ALL,
    language: LanguageCode = None,
    templates: Templates = None,
) -> None:
    """Write a supplier's pack as one zip, and record under issued/ who got which revision."""
    issued = bogey.issue(spec, to, output=output, formats=formats, language=language, templates=templates)
    terminal.report(issued.diagnostics)
    terminal.say(f"wrote {display_name(issued.pack)}: send it")
    terminal.say(f"wrote {display_name(issued.record)}: commit all of issued/")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _print_built(built: Built, output: Path) -> None:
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
    while True:
        try:
            built = once(force and said is None)
            is_mended = has_errors(set(said or ()) - set(built.diagnostics))
            if said is None or built.written or built.removed or is_mended or set(built.diagnostics) - set(said):
                _print_built(built, output)
            said = built.diagnostics
        except InvalidInput as fault:
            if fault.diagnostics != said:
                terminal.report(fault.diagnostics)
            said = fault.diagnostics
        time.sleep(_POLL_SECONDS)


def _annotation(diagnostic: Diagnostic) -> str:
    """A GitHub Actions workflow command. GitHub wants the path from the top of the repository."""

    def escaped(text: str, also: str = "") -> str:
        return "".join(f"%{ord(c):02X}" if c in "%\r\n" + also else c for c in printable(text))

    place, path = diagnostic.place, absolute(diagnostic.place.file)
    root = Project.around(Path.cwd()).root
    fields = {
        "file": path.relative_to(root).as_posix() if path.is_relative_to(root) else place.file,
        "line": place.line,
        "col": place.column,
        "title": diagnostic.code,
    }
    properties = ",".join(f"{key}={escaped(str(value), ':,')}" for key, value in fields.items() if value)
    message = "\n".join(filter(None, (diagnostic.cause, diagnostic.hint)))
    return f"::{diagnostic.severity} {properties}::{escaped(message)}\n"
