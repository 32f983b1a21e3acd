"""`--help`, in a user's words. Typer's own shows Python's types, and differs from one of its releases to the next."""

import re
from typing import Any

from typer.core import TyperArgument, TyperCommand, TyperGroup


class PlainCommand(TyperCommand):
    """A command whose help names each value by what it stands for."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """What follows the command's name on the usage line."""
        pieces = ["[OPTIONS]"]
        for argument in self.params:
            if isinstance(argument, TyperArgument):
                name = _name_of(argument)
                pieces.append(name if argument.required else f"[{name}]")
        return pieces

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """The arguments, and then the options under their headings."""
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, TyperArgument):
                sections["Arguments"].append((_name_of(parameter), parameter.help or ""))
            elif record := parameter.get_help_record(ctx):
                flags = re.sub(r"<([^>]*\|[^>]*)>", r"\1", record[0])
                flags = re.sub(r"<.*>", _name_of(parameter), flags)
                heading = getattr(parameter, "rich_help_panel", None) or "Options"
                meaning = record[1].replace("\\[", "[")  # An early Typer escapes for Rich even where it is not used.
                sections.setdefault(heading, []).append((flags, meaning))
        _write(sections, formatter)


class CommandsByJob(TyperGroup):
    """A list of commands, under the job that each one serves."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Each command with the whole first paragraph of its help."""
        sections: dict[str, list[tuple[str, str]]] = {}
        for name, command in self.commands.items():
            job = getattr(command, "rich_help_panel", None) or "Commands"
            sections.setdefault(job, []).append((name, (command.help or "").partition("\n\n")[0]))
        _write(sections, formatter)


def _name_of(parameter: Any) -> str:
    name: str = (parameter.metavar or parameter.name.upper()).strip("[]")
    return name if parameter.nargs == 1 else f"{name}..."


def _write(sections: dict[str, list[tuple[str, str]]], formatter: Any) -> None:
    for heading, rows in sections.items():
        if rows:
            with formatter.section(heading):
                formatter.write_dl(rows)
