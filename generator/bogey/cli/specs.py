"""The commands that read specs: init, check and plan."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from bogey.api import specs as api
from bogey.cli import terminal
from bogey.cli.options import Format, Output, Paths
from bogey_schema.diagnostics import Diagnostic, printable
from bogey_schema.project import Project, absolute, display_name


class CheckOutput(StrEnum):
    """How `check` can print its result."""

    text = "text"
    json = "json"
    github = "github"


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write.")] = Path(),
    templates: Annotated[bool, typer.Option("--templates", help="Also copy out the settings and templates.")] = False,
    kind: Annotated[
        str | None, typer.Option(metavar="NAME", help="The kind of test, as in a test's type. A wrong name lists them.")
    ] = None,
) -> None:
    """Write a commented starter spec, with the editor schema beside it."""
    for path in api.init(folder, templates=templates, kind=kind):
        terminal.say(f"wrote {display_name(path)}")


def check(
    paths: Paths = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    tracked: Annotated[bool, typer.Option("--tracked", help="Fail if a spec in git reads a file that is not.")] = False,
    output: Annotated[CheckOutput, typer.Option("--format", help="github prints annotations.")] = CheckOutput.text,
) -> None:
    """Validate specs, and confirm that each test has a feasible plan."""
    checked = api.check(*paths or ())
    if tracked:
        from bogey.review.untracked import untracked_files

        checked = replace(checked, diagnostics=(*checked.diagnostics, *untracked_files(checked.specs.values())))
    passed = checked.ok and not (strict and checked.diagnostics)
    terminal.report(checked.diagnostics)
    if output is CheckOutput.json:
        found = [each.to_json() for each in checked.diagnostics]
        terminal.emit_json({"format": 1, "ok": passed, "valid": list(checked.specs), "diagnostics": found})
    elif output is CheckOutput.github:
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
