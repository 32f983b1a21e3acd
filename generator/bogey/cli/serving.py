"""The commands that run while an author edits: serve and lsp."""

import os
import signal
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bogey.arguments import language_code, template_folder
from bogey.cli import terminal
from bogey.cli.options import LanguageCode, Templates
from bogey_schema.diagnostics import Place, has_errors, refusal
from bogey_schema.project import Project, absolute, display_name

if TYPE_CHECKING:
    from bogey.serve.preview import Snapshot


def serve(
    path: Annotated[Path, typer.Argument(help="A spec, or a folder to search.")] = Path(),
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8000,
    language: LanguageCode = None,
    templates: Templates = None,
) -> None:
    """Show the pages in a browser, redone at each save, with the diagnostics and the diff against HEAD."""
    from bogey.language import Language
    from bogey.serve.preview import Preview
    from bogey.serve.site import Site
    from bogey.serve.watching import snapshots

    path, language, templates = absolute(path), language_code(language), template_folder(templates)
    if not path.exists():
        raise refusal("file-not-found", f"there is no file or folder {display_name(path)}", Place(display_name(path)))
    root = Project.around(path).root
    if root != Project.around(Path.cwd()).root and (root / ".git").exists():
        os.chdir(root)  # The diff takes HEAD from the repository around the current folder.
    site = Site(Language(language or "en"))
    with suppress(KeyboardInterrupt), _stopping_as_ctrl_c(), site.serving(port) as address:
        terminal.say(f"Serving at {address} until Ctrl-C")
        preview = Preview(path, language, templates)
        shown = preview.snapshot
        for snapshot in snapshots(preview):
            site.publish(snapshot)
            _print_news(shown, snapshot)
            shown = snapshot


def lsp(
    stdio: Annotated[bool, typer.Option("--stdio", hidden=True)] = True,  # Some editors pass it to every server.
) -> None:
    """For an editor to start: diagnostics as you type, each test's length beside it, and its derivation on hover."""
    from bogey.lsp.server import run

    run()


def _stopping_as_ctrl_c() -> ExitStack:
    """While this lasts, being told to end or losing the terminal tidies up as Ctrl-C does."""
    stack = ExitStack()
    for stop in signal.Signals:
        if stop.name in ("SIGTERM", "SIGHUP") and signal.getsignal(stop) == signal.SIG_DFL:
            signal.signal(stop, signal.default_int_handler)
            stack.callback(signal.signal, stop, signal.SIG_DFL)
    return stack


def _print_news(before: "Snapshot", after: "Snapshot") -> None:
    if after.diagnostics != before.diagnostics:
        terminal.report(after.diagnostics)
        if has_errors(before.diagnostics) and not has_errors(after.diagnostics):
            terminal.say("No errors remain.", error=True)
    redone = [key for key, name in after.pages.items() if key and after.files[name] != before.files.get(name)]
    if redone:
        terminal.say(f"built {redone[0] if len(redone) == 1 else terminal.counted(len(redone), 'spec')}")
