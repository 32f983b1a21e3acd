"""The import command."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from bogey.cli import terminal
from bogey.cli.options import Columns, Encoding, Format, Output, Sheet, read_options
from bogey_schema.project import display_name


def import_(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="The DVP&R, as a workbook or a CSV file.")],
    folder: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Where to write.")] = Path(),
    output: Format = Output.text,
    encoding: Encoding = None,
    sheet: Sheet = None,
    columns: Columns = None,
) -> None:
    """Turn an existing DVP&R into draft specs, with one test for each row."""
    from bogey.importing import importer

    ask = _ask if sys.stdin.isatty() and sys.stdout.isatty() and output is Output.text else None
    imported = importer.import_plan(table, folder, table=read_options(encoding, sheet, None, columns), ask=ask)
    terminal.report(imported.diagnostics)
    if output is Output.json:
        terminal.emit_json(imported.to_json())
        return
    shown = None
    for spec in imported.specs:
        reading = [(heading, role) for role, heading in (*spec.labels, *spec.columns)]
        if reading != shown:
            notes = [(heading, "a note") for heading in spec.unused_columns]
            terminal.columns([("Heading", "Read as"), *reading, *notes], header=True)
        shown = reading
        source = f" from the sheet {spec.sheet}" if spec.sheet else ""
        counts = f"{terminal.counted(len(spec.tests), 'test')}, {terminal.counted(spec.to_do, 'value')} to fill in"
        terminal.say(f"wrote {display_name(spec.path)}{source}: {counts}")
        if spec.other_rows:
            terminal.say(f"  rows kept as notes, and not as tests: {', '.join(map(str, spec.other_rows))}")
    terminal.say(f"Next: bogey check {display_name(folder.absolute())}")


def _ask(heading: str, cells: Sequence[str], guess: str | None) -> str | None:
    from bogey.importing.importer import ROLES

    examples = "; ".join(" ".join(cell.split())[:40] for cell in list(dict.fromkeys(cells))[:3])
    terminal.say(f"The column {heading} holds: {examples}")
    while (answer := typer.prompt("Read it as (? lists the roles)", default=guess or "note")) not in (*ROLES, "note"):
        terminal.say(f"  Type one of: note, {', '.join(ROLES)}")
    return None if answer == "note" else answer
