"""The Markdown inside a block → pieces of text, each with its marks."""

import functools
import re
from typing import NamedTuple

from markdown_it import MarkdownIt

from bogey.render import formula_lines, formulas
from bogey.render.markdown import ALERT, FORMULA_END, FORMULA_START

_INLINE = MarkdownIt("commonmark").enable("strikethrough")
_MARKUP = re.compile(r"[\\`*_\[<&~\n]")
_WORKED_FORMULA = re.compile("<br>".join([rf"{FORMULA_START}([^\\<&]*){FORMULA_END}"] * 2))
# A negative number with its unit, or a direction such as -X. A line must not break inside one.
SIGNED_VALUE = re.compile(r"[-−](?<![^\s(\[/>].)(?:\d(?:[\d.,]{0,12}\d)?(?: (?:°[CF]|%|[KVAN]\b))?|[XYZ]\b)")
ALERT_COLOUR = "9B1C1C"


class TextRun(NamedTuple):
    """`marks` holds any of strong, em, s, code and formula."""

    text: str
    marks: frozenset[str] = frozenset()
    link: str = ""

    @property
    def is_typeset(self) -> bool:
        """A formula that cannot be read is shown as the text that it is."""
        return "formula" in self.marks and formulas.parse(self.text) is not None

    @property
    def is_alert(self) -> bool:
        """Bold text with the mark of a failure is also set in red."""
        return "strong" in self.marks and ALERT in self.text


Runs = tuple[TextRun, ...]


def plain(runs: Runs) -> str:
    """The text without its marks."""
    return "".join(run.text for run in runs)


def with_minus_signs(text: str) -> str:
    """Word and Excel break a line after a hyphen, and not after a minus sign.

    >>> with_minus_signs("EX-41 at -40 °C")
    'EX-41 at −40\\xa0°C'
    """
    signed = SIGNED_VALUE.sub(lambda found: "−" + found[0][1:].replace(" ", "\xa0"), text)
    return signed.replace(" °C", "\xa0°C")


@functools.lru_cache(maxsize=1024)
def runs_of(markdown: str) -> Runs:
    """A paragraph's, a heading's or a cell's text."""
    if not _MARKUP.search(markdown):
        return (TextRun(markdown),) if markdown else ()
    if found := _WORKED_FORMULA.fullmatch(markdown):
        return _worked(*found.groups())
    runs = []
    marks: frozenset[str] = frozenset()
    link = ""
    for token in _INLINE.parseInline(markdown)[0].children or ():
        if token.tag == "a":
            link = str(token.attrs.get("href", ""))
        elif token.nesting:
            marks = marks | {token.tag} if token.nesting > 0 else marks - {token.tag}
        elif token.type == "html_inline" and token.content in (FORMULA_START, FORMULA_END):
            marks = marks | {"formula"} if token.content == FORMULA_START else marks - {"formula"}
        elif token.type == "hardbreak" or (token.type, token.content) == ("html_inline", "<br>"):
            runs.append(TextRun("\n", marks))
        elif text := " " if token.type == "softbreak" else token.content:
            runs.append(TextRun(text, marks | {"code"} if token.type == "code_inline" else marks, link))
    return tuple(runs)


def _worked(formula: str, values: str) -> Runs:
    """Typeset fractions are tall, so a formula and its values share a line where they fit."""
    marks, both = frozenset({"formula"}), f"{formula} {values}"
    row = formulas.parse(both)
    if row and formula_lines.width(row) <= formula_lines.LINE_WIDTH:
        return (TextRun(both, marks),)
    return TextRun(formula, marks), TextRun("\n"), TextRun(values, marks)
