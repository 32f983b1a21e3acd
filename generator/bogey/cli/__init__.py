"""The command line. Exit codes: 0 done, 1 invalid input, 2 wrong usage, 3 a gate said no."""

import atexit
import gc
import os
import pkgutil
import sys
from collections.abc import Iterable, Sequence
from typing import Annotated

import typer

from bogey.arguments import UsageError
from bogey.cli import terminal
from bogey.cli.help import CommandsByJob, PlainCommand
from bogey.version import VERSION
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place

# Each command, with its job, its function and the example that ends its help.
COMMANDS = {
    "init": ("Write", "specs.init", "bogey init specs/brake-pedal"),
    "import": ("Write", "importing.import_", "bogey import dvpr.csv -o drafts"),
    "check": ("Write", "specs.check", "bogey check specs --strict"),
    "plan": ("Write", "specs.plan", "bogey plan specs/clutch-cylinder/korea.yaml"),
    "serve": ("Write", "serving.serve", "bogey serve specs --port 8080"),
    "lsp": ("Write", "serving.lsp", "bogey lsp"),
    "diff": ("Review", "review.diff", "bogey diff main... --fail-on weaker"),
    "accept change": ("Review", "review.accept_change", "bogey accept change main... --reason 'Agreed in review'"),
    "diff-driver": ("Review", "review.diff_driver", "git config diff.bogey.command 'bogey diff-driver'"),
    "build": ("Send", "specs.build", "bogey build specs/clutch-cylinder --formats pdf,xlsx"),
    "issue": ("Send", "specs.issue", "bogey issue specs/drive-shaft/drive-shaft.yaml --to North -o outbox"),
    "evaluate": (
        "Judge",
        "results.evaluate",
        "bogey evaluate specs/drive-shaft/drive-shaft.yaml specs/drive-shaft/results.csv",
    ),
    "status": ("Judge", "status.status", "bogey status specs/mission-profile --results specs/mission-profile/results"),
    "accept results": (
        "Judge",
        "results.accept_results",
        "bogey accept results specs/drive-shaft/drive-shaft.yaml specs/drive-shaft/results.csv --reason 'Seen'",
    ),
    "fit": ("Analyse", "data.fit", "bogey fit specs/input-shaft/results.csv --plot weibull.svg"),
    "profile": ("Analyse", "data.profile", "bogey profile road-trial.csv --value presses --by road"),
    "spectrum": (
        "Analyse",
        "data.spectrum",
        "bogey spectrum torque.csv --counting rainflow --exponent 5 -o spectrum.csv",
    ),
}


def _print_version(wanted: bool) -> None:
    if wanted:
        terminal.say(f"bogey {VERSION}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Compile component test requirements into test procedures and test sheets."""


def _app(names: Iterable[str]) -> typer.Typer:
    app = typer.Typer(cls=CommandsByJob, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_root)
    accept = typer.Typer(cls=CommandsByJob, no_args_is_help=True, rich_markup_mode=None)
    for name in names:
        job, function, example = COMMANDS[name]
        settings = {"ignore_unknown_options": name == "diff-driver"}  # Git passes it paths that may start with -.
        command = pkgutil.resolve_name("bogey.cli." + function.replace(".", ":"))
        epilog = f"\b\nExample: {example}"  # The backspace keeps the line whole.
        group, word = (accept, name.split()[1]) if name.startswith("accept ") else (app, name)
        group.command(word, cls=PlainCommand, epilog=epilog, context_settings=settings, rich_help_panel=job)(command)
    if accept.registered_commands:
        app.add_typer(accept, name="accept", help="Record a person's decision in git.", rich_help_panel="Review")
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command, and turn a fault in its input into a message and an exit code."""
    terminal.prepare()
    gc.set_threshold(500_000)  # Plans are many small, long-lived objects, which the default scans again and again.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # Spares a search of every installed package.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The matrices are tiny, and idle threads spin at start-up.
    atexit.register(gc.freeze)  # Spares one more scan of them on the way out.
    first = list((sys.argv[1:] if arguments is None else arguments)[:1])
    named = [name for name in COMMANDS if name.split()[:1] == first]  # Only that command need be loaded.
    try:
        _app(named or COMMANDS)(args=arguments, prog_name="bogey")
    except InvalidInput as fault:
        terminal.report(fault.diagnostics)
        sys.exit(1)
    except UsageError as fault:
        terminal.say(f"bogey: error[usage]: {fault}", "red", error=True)
        sys.exit(2)
    except OSError as fault:
        terminal.report([Diagnostic("unreadable", fault.strerror or str(fault), Place(str(fault.filename or "bogey")))])
        sys.exit(1)
