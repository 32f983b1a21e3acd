"""Writing to a console that may have no colours, and only a legacy code page."""

import codecs
import io
import json
import os
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import typer

from bogey_schema.diagnostics import Diagnostic, display_width, printable

if TYPE_CHECKING:
    from bogey.wording import Exhibit, Text

_PLAIN = {
    "→": "->",
    "×": "x",
    "−": "-",
    "–": "-",
    "±": "+/-",
    "·": "*",
    "›": ">",
    "°": "deg",
    "²": "^2",
    "β": "beta",
    "η": "eta",
    "μ": "mu",
    "θ": "theta",
    "φ": "phi",
    "χ": "chi",
    "π": "pi",
    "Σ": "Sum",
    "Γ": "Gamma",
    "Δ": "d",
    "⁻": "^-",
}


def prepare() -> None:
    """Let a console with a legacy code page print any text."""
    codecs.register_error("bogey", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="bogey")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    plain = _PLAIN.get(character) or unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return plain or character.encode("ascii", "backslashreplace").decode(), error.start + 1


def paint(text: str, colour: str | None = None, *, bold: bool = False, error: bool = False) -> str:
    """Text that is safe to print, in colour if the stream wants that."""
    text, stream = printable(text), sys.stderr if error else sys.stdout
    wanted = os.environ.get("FORCE_COLOR") or (stream.isatty() and not os.environ.get("NO_COLOR"))
    return typer.style(text, fg=colour, bold=bold or None) if wanted and (colour or bold) else text


def say(text: str = "", colour: str | None = None, *, bold: bool = False, error: bool = False) -> None:
    """Print a line of any text, in one colour."""
    say_painted(paint(text, colour, bold=bold, error=error), error=error)


def say_painted(line: str, *, error: bool = False) -> None:
    """Print a line whose parts have each passed through `paint`."""
    typer.echo(line, file=sys.stderr if error else sys.stdout, color=True)


def emit(text: str) -> None:
    """A document for another program: UTF-8, whatever the console's code page."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
    sys.stdout.buffer.flush()


def emit_json(document: Any) -> None:
    """Print a document, with escapes unless the console takes UTF-8."""
    is_utf8 = codecs.lookup(sys.stdout.encoding).name == "utf-8"
    emit(json.dumps(document, indent=1, ensure_ascii=not is_utf8, allow_nan=False) + "\n")


def report(diagnostics: Iterable[Diagnostic]) -> None:
    """Print diagnostics on stderr."""
    found = list(diagnostics)
    for each in found:
        head, newline, rest = str(each).partition("\n")
        colour = "red" if each.severity == "error" else "yellow"
        say_painted(paint(head, colour, error=True) + newline + rest, error=True)
    counts = {kind: sum(each.severity == kind for each in found) for kind in ("error", "warning")}
    if found:
        say(", ".join(counted(count, kind) for kind, count in counts.items() if count), error=True)


def counted(count: int, noun: str) -> str:
    """A count with its English noun, singular or plural."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def columns(rows: Sequence[Sequence[str]], *, header: bool = False, right: Sequence[bool] = ()) -> None:
    """Aligned columns that are never cut short, as a number with its end missing is a wrong number."""
    cells = [[" ".join(printable(cell).split()) for cell in row] for row in rows]
    widths = [max(map(display_width, column)) for column in zip(*cells, strict=True)]
    for index, row in enumerate(cells):
        padded = []
        for column, (cell, width) in enumerate(zip(row, widths, strict=True)):
            gap = " " * (width - display_width(cell))
            padded.append(gap + cell if column < len(right) and right[column] else cell + gap)
        say("  " + "  ".join(padded).rstrip(), bold=header and index == 0)


def show(exhibit: "Exhibit", words: Callable[["Text"], str]) -> None:
    """Print a titled table, with its numbers aligned."""
    from bogey.wording import is_numeric

    say("\n" + words(exhibit.title), bold=True)
    rows = [exhibit.header, *exhibit.rows] if exhibit.header else exhibit.rows
    right = [is_numeric(column) for column in zip(*exhibit.rows, strict=True)]
    columns([[words(cell) for cell in row] for row in rows], header=bool(exhibit.header), right=right)
    if exhibit.note:
        say("  " + words(exhibit.note))


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float, float], None]]:
    """A bar on a terminal, which appears at the first report; nothing elsewhere."""
    bar: Any = None

    def advance(done: float, total: float) -> None:
        nonlocal bar
        if bar is None and done < total and sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import Progress

            bar = Progress(console=Console(stderr=True), transient=True)
            bar.add_task(label)
            bar.start()
        if bar:
            bar.update(bar.task_ids[0], completed=done, total=total)

    try:
        yield advance
    finally:
        if bar:
            bar.stop()
