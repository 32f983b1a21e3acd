"""Markdown → the few kinds of block that HTML, PDF and Word are all made from.

A quote is a box. A table with an empty header is a list of facts. An image is a chart or a figure.
`<!-- page-break -->` and `<!-- contents -->` are directives, and `<a id="name"></a>` names the next heading for links.
HTML other than these, `<br>` and `<formula>` is plain text.
"""

import functools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from markdown_it import MarkdownIt
from markdown_it.token import Token

from bogey.render.formula_lines import LINE_WIDTH
from bogey.render.inline import Runs, TextRun, plain, runs_of
from bogey.render.markdown import PICTURE
from bogey_schema.diagnostics import display_width

# Blocks and inline marks are parsed apart, as most table cells are plain text and need no second pass.
_BLOCKS = MarkdownIt("commonmark").enable("table").disable(["inline", "text_join", "reference"])
# A blank line ends a block, unless a list or an indent goes on after it, or a code fence or HTML spans it.
_END_OF_BLOCK = re.compile(r"\n\n(?![\s\d]|[-+*](?:\s|$))")
_OTHER_HTML = re.compile(r"\n *<(?!a id=|!--.*-->)")
_PLAIN_BOX = re.compile(r"(?:>(?: .*)?(?:\n|\Z))+")
_PLAIN_TABLE = re.compile(r"\|.* \|\n\|(?: --[-:] \|)+(?:\n\|.* \|)*\n?")
_PLAIN_PARAGRAPH = re.compile(r"[^\W\d_].*")
_DIVIDER = re.compile(r"\|(?<!\\\|)")
_ANCHOR = re.compile(r'<a id="([a-z\d-]+)"></a>')


@dataclass(frozen=True)
class HeadingBlock:
    """The title of a section. A link names it by its `anchor`."""

    level: int
    runs: Runs
    anchor: str = ""


@dataclass(frozen=True)
class Paragraph:
    """Running text."""

    runs: Runs

    @property
    def leads_in(self) -> bool:
        """A paragraph wholly in bold, or ending in a colon, introduces what follows and stays on its page."""
        return all("strong" in run.marks for run in self.runs) or plain(self.runs).endswith(":")


@dataclass(frozen=True)
class ListBlock:
    """A list, with numbers or bullets."""

    numbered: bool
    items: tuple[tuple["Block", ...], ...]


@dataclass(frozen=True)
class Box:
    """Blocks that are set off in a frame."""

    blocks: tuple["Block", ...]


@dataclass(frozen=True)
class Picture:
    """A chart or a figure, by the name of its file."""

    name: str
    caption: str


@dataclass(frozen=True)
class Directive:
    """An instruction to the layout, such as a page break."""

    name: str


@dataclass(frozen=True)
class TableBlock:
    """`right` says which columns are aligned to the right."""

    header: tuple[Runs, ...] | None
    rows: tuple[tuple[Runs, ...], ...]
    right: tuple[bool, ...]

    @property
    def is_form(self) -> bool:
        """In a table of a few columns, a last one left empty is for a signature, which needs room."""
        return 2 < len(self.right) < 7 and all(not row[-1] for row in self.rows)

    @property
    def is_long(self) -> bool:
        """A short table is kept on one page."""
        most_rows = 8 if self.header else 14
        return len(self.rows) > most_rows or sum(len(plain(cell)) for row in self.rows for cell in row) > 1500

    def widths(self, room: int = 112) -> list[float]:
        """Each column's share of a line that holds about `room` characters."""
        if self.header is None and len(self.right) == 2:
            return [0.26, 0.74]
        least, most = [], []
        for index, column in enumerate(zip(self.header or self.rows[0], *self.rows, strict=True)):
            lines = [line for cell in column for line in plain(cell).split("\n")]
            if any(run.is_typeset for cell in column for run in cell):
                # A typeset line cannot break again. Its digits are a little wider than those of the text.
                least.append(1.05 * LINE_WIDTH + 3.5)
                most.append(least[-1])
                continue
            words = [word for line in lines for word in line.split()]
            if self.right[index]:  # A number stays with its unit.
                words += [line for line in lines[1:] if line.count(" ") == 1]
            if self.header:  # A heading is bold, and so wider.
                words += [f"{word}." for word in plain(self.header[index]).split()]
            blank = 0 if any(column[1:]) else min(20, 100 // len(self.right))
            least.append(min(26, max([blank, *map(display_width, words)]) * 1.08) + 3.5)
            lengths = sorted(map(display_width, lines))
            # The few long cells in a column of numbers may wrap, to about three lines.
            longest = lengths[-1]
            if self.right[index]:
                longest = max(lengths[math.ceil(0.85 * (len(lengths) - 1))], longest // 3)
            most.append(max(least[-1], min(80, longest) + 3))
        slack = sum(most) - sum(least)
        part = min(1, max(0, (room - sum(least)) / slack)) if slack else 0
        widths = [low + part * (high - low) for low, high in zip(least, most, strict=True)]
        return [width / sum(widths) for width in widths]


Block: TypeAlias = HeadingBlock | Paragraph | ListBlock | Box | Picture | Directive | TableBlock


def parse(markdown: str) -> tuple[Block, ...]:
    """The blocks of a Markdown document."""
    found: list[Block] = []
    anchor = ""
    for block in _in_pieces(markdown):
        if isinstance(block, Directive) and block.name.startswith("#"):
            anchor = block.name[1:]
        elif isinstance(block, HeadingBlock):
            found.append(HeadingBlock(block.level, block.runs, anchor or f"s{len(found)}"))
            anchor = ""
        else:
            found.append(block)
    return tuple(found)


def _in_pieces(markdown: str) -> Iterator[Block]:
    """Most blocks are the same from one procedure to the next, and so are parsed once."""
    if "```" in markdown or "~~~" in markdown or _OTHER_HTML.search(f"\n{markdown}"):
        yield from _parsed(markdown)
        return
    for piece in _END_OF_BLOCK.split(markdown):
        yield from _piece(piece)


@functools.lru_cache(maxsize=512)
def _piece(markdown: str) -> tuple[Block, ...]:
    """The parser is slow, and is spared the plain shapes that make up most of a procedure."""
    if _PLAIN_BOX.fullmatch(markdown):
        return (Box(tuple(_in_pieces(re.sub("(?m)^> ?", "", markdown)))),)
    if _PLAIN_PARAGRAPH.fullmatch(markdown):
        return (Paragraph(runs_of(markdown.strip())),)
    if _PLAIN_TABLE.fullmatch(markdown):
        head, rule, *body = markdown.strip().split("\n")
        right = tuple(mark == " --: " for mark in rule.split("|")[1:-1])
        header, rows = _cells(head), tuple(map(_cells, body))
        if all(len(row) == len(right) for row in (header, *rows)):
            return (TableBlock(header if any(header) else None, rows, right),)
    return _parsed(markdown)


def _parsed(markdown: str) -> tuple[Block, ...]:
    return tuple(_blocks(iter(_BLOCKS.parse(markdown))))


@functools.lru_cache(maxsize=1024)
def _cells(line: str) -> tuple[Runs, ...]:
    return tuple(runs_of(cell.replace("\\|", "|").strip()) for cell in _DIVIDER.split(line)[1:-1])


def _blocks(tokens: Iterator[Token]) -> Iterator[Block]:
    """Blocks up to the token that closes their container."""
    for token in tokens:
        if token.nesting < 0:
            return
        if token.type in ("heading_open", "paragraph_open"):
            content = next(tokens).content
            next(tokens)
            if token.type == "heading_open":
                yield HeadingBlock(int(token.tag[1]), runs_of(content))
            elif named := _ANCHOR.fullmatch(content):
                yield Directive(f"#{named[1]}")
            elif picture := PICTURE.fullmatch(content):
                yield Picture(picture["name"], plain(runs_of(picture["caption"])))
            else:
                yield Paragraph(runs_of(content))
        elif token.type == "blockquote_open":
            yield Box(tuple(_blocks(tokens)))
        elif token.type in ("bullet_list_open", "ordered_list_open"):
            items = []
            while next(tokens).type == "list_item_open":
                items.append(tuple(_blocks(tokens)))
            yield ListBlock(token.type == "ordered_list_open", tuple(items))
        elif token.type == "table_open":
            yield _table(tokens)
        elif token.type == "html_block" and token.content.startswith("<!--"):
            yield Directive(token.content.strip().removeprefix("<!--").removesuffix("-->").strip())
        elif token.content:
            yield Paragraph((TextRun(token.content.rstrip("\n"), frozenset({"code"})),))


def _table(tokens: Iterator[Token]) -> TableBlock:
    rows: list[list[Runs]] = []
    right = []
    while (token := next(tokens)).type != "table_close":
        if token.type == "tr_open":
            rows.append([])
        elif token.type == "th_open":
            right.append("right" in str(token.attrs.get("style", "")))
        elif token.type == "inline":
            rows[-1].append(runs_of(token.content))
    return TableBlock(tuple(rows[0]) if any(rows[0]) else None, tuple(map(tuple, rows[1:])), tuple(right))
