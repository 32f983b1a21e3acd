"""The issue command."""

from pathlib import Path
from typing import Annotated

import typer

from bogey.api import issuing as api
from bogey.cli import terminal
from bogey.cli.options import LanguageCode, Templates
from bogey.output.request import FORMATS
from bogey_schema.project import display_name

_ALL = ",".join(FORMATS)


def issue(
    spec: Annotated[Path, typer.Argument(help="The spec. It must be committed.")],
    to: Annotated[str, typer.Option(metavar="NAME", help="The supplier.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Where the zip goes.")] = Path("build"),
    formats: Annotated[str, typer.Option(metavar="LIST", help="The files in it.")] = _ALL,
    language: LanguageCode = None,
    templates: Templates = None,
) -> None:
    """Write a supplier's pack as one zip, and record under issued/ who got which revision."""
    issued = api.issue(spec, to, output=output, formats=formats, language=language, templates=templates)
    terminal.report(issued.diagnostics)
    terminal.say(f"wrote {display_name(issued.pack)}: send it")
    terminal.say(f"wrote {display_name(issued.record)}: commit all of issued/")
