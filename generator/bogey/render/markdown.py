"""Writing Markdown in which the user's text stays text. `Markup` is finished Markdown, and is not escaped again."""

import functools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from markupsafe import Markup

from bogey.language import Language
from bogey.render.formulas import Formula
from bogey.wording import Text, is_numeric

_SPECIAL = re.compile(
    r"""[\\`*\[\]<>|~$]
      | (?<![^\W_])_ | _(?![^\W_])    # inside a word, _ means nothing
      | &(?=\#?\w+;)
      | \#(?=\#*(?:\s|$))
      | ^[-+](?=[\s-]|$) | ^=(?==*$)""",
    re.VERBOSE,
)
_LIST_NUMBER = re.compile(r"^(\d{1,9})(?=[.)](?:\s|$))")
# Around a formula. The user's text cannot hold these, as its < and > are escaped.
FORMULA_START, FORMULA_END = "<formula>", "</formula>"
# Marks a failure, also on a page that is printed in black.
ALERT = "✗"


@dataclass(frozen=True)
class Link:
    """A table cell that leads to the section after an `anchor`."""

    text: Text
    anchor: str


@dataclass(frozen=True)
class Strong:
    """A table cell in bold."""

    text: Text


TableCell: TypeAlias = "Text | Link | Strong"


def anchor(name: str) -> Markup:
    """Names the next heading, for links."""
    return Markup('\n<a id="{}"></a>\n').format(name)


@functools.lru_cache(maxsize=4096, typed=True)  # Most text comes again, in this document or the next.
def escape(text: str) -> str:
    """Markdown that shows exactly this text, on one line so that it can stand in a list, a box or a table.

    >>> print(escape("a | b\\n<script> R&D"))
    a \\| b<br>\\<script\\> R&D
    """
    if isinstance(text, Formula):
        return "<br>".join(FORMULA_START + escape(line) + FORMULA_END for line in text.split("\n"))
    return _LIST_NUMBER.sub(r"\1\\", _SPECIAL.sub(r"\\\g<0>", text)).replace("\n", "<br>")


def for_reading(markdown: str) -> str:
    """The Markdown as it is written to a file, where a formula is plain text."""
    return markdown.replace(FORMULA_START, "").replace(FORMULA_END, "")


def show(value: TableCell, say: Language) -> str:
    """A value as Markdown: markup as it stands, and other text escaped."""
    if isinstance(value, Strong):
        return f"**{say(value.text)}**" if value.text else ""
    if isinstance(value, Link):
        return f"[{show(value.text, say)}](#{value.anchor})"
    return str(value) if isinstance(value, Markup) else say(value)


def table(header: Sequence[Text], rows: Iterable[Sequence[TableCell]], say: Language) -> Markup:
    """Columns that hold only None are left out, and columns of numbers are set to the right."""
    rows = list(rows)
    if not rows:
        return Markup("")
    columns = [column for column in zip(header, *rows, strict=True) if any(cell is not None for cell in column[1:])]
    cells = [[show(cell, say) for cell in column] for column in columns]
    for index, (column, texts) in enumerate(zip(columns, cells, strict=True)):
        texts.insert(1, "--:" if index and is_numeric(column[1:]) else "---")
    return Markup("".join("| " + " | ".join(line) + " |\n" for line in zip(*cells, strict=True)))


def facts(pairs: Iterable[tuple[Text, Text]], say: Language) -> Markup:
    """A table of names and values without a header. A value of None leaves its row out."""
    lines = [f"| {show(name, say)} | {show(value, say)} |\n" for name, value in pairs if value is not None]
    return Markup("| | |\n| --- | --- |\n" + "".join(lines) if lines else "")
