"""Writing Markdown in which the user's text stays text. `Markup` is finished Markdown, and is not escaped again."""

import functools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from markupsafe import Markup

from bogey.chart import Chart, Flow
from bogey.language import Language
from bogey.render.formulas import Formula
from bogey.render.pictures import Illustration, illustration
from bogey.wording import Exhibit, Text, _, is_numeric
from bogey_schema.figures import Figure, PictureFile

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
# The one form of a picture, for the parser and for the check that a template names no other file.
PICTURE = re.compile(r"!\[(?P<caption>(?:\\.|[^]\\])*)\]\((?P<name>[^)]*)\)")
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


class Writer:
    """The functions that a template calls to number its sections and to place tables and charts."""

    def __init__(self, stem: str, say: Language) -> None:
        self.stem = re.sub(r"[^\w.-]", "-", stem)
        self.say = replace(say, escape=escape)
        self.charts: dict[str, Chart | Flow] = {}
        self.pictures: dict[str, Illustration] = {}
        self.section = self.appendix = self.subsection = 0

    def number(self, level: int = 1, *, appendix: bool = False) -> Markup:
        """The next section number: 3, 3.1, or in an appendix A, A.1."""
        self.subsection = self.subsection + 1 if level > 1 else 0
        self.section += level == 1
        self.appendix += appendix
        rounds, letter = divmod(self.appendix - 1, 26)
        head = chr(65 + letter) * (rounds + 1) if self.appendix else str(self.section)
        return Markup(f"{head}.{self.subsection}" if self.subsection else head)

    def anchor(self, name: str) -> Markup:
        """Names the next heading, for links."""
        return Markup('\n<a id="{}"></a>\n').format(name)

    def table(self, header: Sequence[Text], rows: Iterable[Sequence[TableCell]]) -> Markup:
        """Columns that hold only None are left out, and columns of numbers are set to the right."""
        columns: list[list[str]] = []
        for title, *cells in zip(header, *rows, strict=True):
            if any(cell is not None for cell in cells):
                rule = "--:" if columns and is_numeric(cells) else "---"
                columns.append([self._show(title), rule, *map(self._show, cells)])
        return Markup("".join("| " + " | ".join(line) + " |\n" for line in zip(*columns, strict=True)))

    def facts(self, pairs: Iterable[tuple[Text, Text]]) -> Markup:
        """A table of names and values without a header. A value of None leaves its row out."""
        lines = [f"| {self._show(name)} | {self._show(value)} |\n" for name, value in pairs if value is not None]
        return Markup("| | |\n| --- | --- |\n" + "".join(lines) if lines else "")

    def exhibit(self, exhibit: Exhibit) -> Markup:
        """A table with its title and its note."""
        title, note = self.say(exhibit.title), self.say(exhibit.note)
        return Markup(f"**{title}**\n\n{self.table(exhibit.header, exhibit.rows)}\n{note}\n")

    def chart(self, chart: Chart | Flow) -> Markup:
        """A chart with its numbered caption."""
        name, markup = self._next_figure(chart.caption, "svg")
        self.charts[name] = chart
        return markup

    def figure(self, figure: Figure) -> Markup:
        """An author's picture with its numbered caption."""
        assert isinstance(figure.file, PictureFile), "planning reads every picture"
        picture = illustration(figure.file)
        name, markup = self._next_figure(figure.caption, picture.suffix)
        self.pictures[name] = picture
        return markup

    def _next_figure(self, caption: Text, suffix: str) -> tuple[str, Markup]:
        """The file's name and the Markdown. Charts and the author's pictures are numbered together."""
        index = len(self.charts) + len(self.pictures) + 1
        name = f"figures/{self.stem}_{index}.{suffix}"
        numbered = _("Figure {index}. {caption}", index=index, caption=caption)
        return name, Markup(f"![{self.say(numbered)}]({name})\n")

    def _show(self, value: TableCell) -> str:
        """A value as Markdown: markup as it stands, and other text escaped."""
        if isinstance(value, Strong):
            return f"**{self.say(value.text)}**" if value.text else ""
        if isinstance(value, Link):
            return f"[{self._show(value.text)}](#{value.anchor})"
        return str(value) if isinstance(value, Markup) else self.say(value)
