"""What `accept change` and `accept results` share: their options, their questions and their answer."""

import os
import shlex
import subprocess
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from bogey.arguments import UsageError
from bogey.cli import terminal

if TYPE_CHECKING:
    from bogey.core.matters import Decision, Matter

Reason = Annotated[str | None, typer.Option("--reason", metavar="TEXT", help="Why. Without it, a terminal asks.")]
By = Annotated[str | None, typer.Option("--by", metavar="NAME", help="Who decided. By default, git's user.")]
Only = Annotated[list[str] | None, typer.Option("--only", metavar="ID", help="Accept just this matter. Repeatable.")]


def ask(matters: Sequence["Matter"]) -> tuple[list[str], str]:
    """Show the matters one by one. Gives the ids that the user accepts, and the reason; with none, the command ends."""
    if not matters:
        tell(None)
        raise typer.Exit
    if not sys.stdin.isatty():
        raise UsageError("say why, with --reason: there is no terminal here to ask on")
    ids = []
    for number, matter in enumerate(matters, 1):
        terminal.say(f"\n{number} of {len(matters)}: {headline(matter)}", bold=True)
        for sign, colour, values in (("-", "red", matter.old), ("+", "green", matter.new), (" ", None, matter.facts)):
            for key, text in values.items():
                terminal.say(f"  {sign} {key}: " + text.replace("\n", "\n      "), colour)
        if typer.confirm("Accept it?"):
            ids.append(matter.id)
    if not ids:
        terminal.say("Nothing was accepted.")
        raise typer.Exit
    return ids, typer.prompt("Reason")


def tell(decision: "Decision | None") -> None:
    """Say what was accepted, and where that is kept."""
    if decision is None:
        terminal.say("Nothing is open, so no decision was written.")
        return
    for matter in decision.matters:
        terminal.say(f"accepted {headline(matter)}")
    terminal.say(f"wrote {decision.file}: commit it")


def point_the_way(*arguments: object) -> None:
    """After a gate said no: print the `bogey accept` command with these arguments."""
    words = ["bogey", "accept", *map(str, arguments)]
    command = subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
    terminal.say(f'If a person has decided, record it: {command} --reason "…"', error=True)


def headline(matter: "Matter") -> str:
    """A matter in a line, led by the id that --only takes."""
    return f"{matter.id} {matter.spec} {matter.test}".strip() + f": {matter.summary}"
