"""A document as PDF/A, set by Typst with bundled fonts. All text enters as string literals, never as markup."""

import itertools
import json
import re
import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import typst

from bogey.planning.glyphs import fonts, printable
from bogey.render import formula_lines
from bogey.render.blocks import Block, Box, Directive, HeadingBlock, ListBlock, Paragraph, Picture, TableBlock
from bogey.render.document import EPOCH, Document
from bogey.render.inline import ALERT_COLOUR, Runs, TextRun
from bogey.render.maths import to_typst
from bogey.render.pictures import Illustration
from bogey.render.svg import WIDTH
from bogey.render.templating import load, source
from bogey_schema.diagnostics import InvalidInput, Place, refusal
from bogey_schema.project import display_name

_MARKS = {"strong": "strong", "em": "emph", "s": "strike", "code": "code"}
_LONG_WORD = re.compile(r"\S{24}(?=\S{4})")
_REMEMBERED_DOCUMENTS = 10
_LARGE_BYTES = 500_000
_one_large_document = threading.Lock()
_recent_sizes: deque[int] = deque(maxlen=_REMEMBERED_DOCUMENTS)


def to_pdf(document: Document) -> bytes:
    """The document, typeset by Typst."""
    layout, path, _is_current = load(document.style.templates, "page.typ")
    try:
        return _compile(_sources(document, layout), format="pdf", pdf_standards=["a-2b"])
    except typst.TypstError as error:
        raise _explained(error.message, document, Place(display_name(Path(path)))) from None


def heading_pages(document: Document) -> dict[str, tuple[int, bool]]:
    """By its anchor, each heading's page in Bogey's own layout, and whether it opens that page."""
    files: Any = _sources(document, source("page.typ", None))
    place = "at => (at.page, at.y < page.margin.top + 3mm)"
    places = f'query(heading).filter(each => each.has("label")).map(each => each.location().position()).map({place})'
    files["main.typ"] += f"\n#context [#metadata({places}) <places>]".encode()
    try:
        with _within_memory(files):
            found = json.loads(typst.query(files, "<places>", field="value", one=True, font_paths=fonts()))
    except (typst.TypstError, RuntimeError) as error:
        raise refusal("unreadable", f"the pages cannot be laid out: {error}", document.identity.place) from None
    return {anchor: (page, is_first) for anchor, (page, is_first) in zip(document.anchors, found, strict=False)}


def _sources(document: Document, layout: str) -> dict[str, bytes]:
    style, identity, say = document.style, document.identity, document.say
    settings = {
        **{key: _of_this_page(document, key) for key in document.frame},
        "page-words": _array(map(_string, document.page_words)),
        "language": _string(say.code),
        "paper": _string("us-letter" if style.paper == "letter" else "a4"),
        "landscape": str(identity.landscape).lower(),
        "date": f"datetime(year: {EPOCH.year}, month: {EPOCH.month}, day: {EPOCH.day})",
        "logo": f'image("logo.svg", width: {style.logo.width:.2f}mm)' if style.logo else "none",
        **{key: f'rgb("#{getattr(style, key.replace("-", "_"))}")' for key in ("colour", "tint", "on-colour")},
    }
    meta = "#let meta = (" + ", ".join(f"{key}: {value}" for key, value in settings.items()) + ")\n"
    body = _Body(document).blocks(document.blocks)
    if identity.quotes_the_lab:
        meta, body = printable(meta), printable(body)
    files = {_file_name(name): svg.encode() for name, svg in document.charts.items()}
    files |= {_file_name(name): picture.as_svg for name, picture in document.pictures.items()}
    if style.logo:
        files["logo.svg"] = style.logo.as_svg
    files["main.typ"] = f"{meta}#set page(flipped: meta.landscape)\n{layout}\n{body}".encode()
    return files


def _of_this_page(document: Document, key: str) -> str:
    """A text of the frame. Where parts have their own, it is that of the last one that has begun by the page."""
    parts = []
    for anchor, frame in document.parts.items():
        if anchor in document.anchors and key in frame:
            parts.append(f"(<h{document.anchors[anchor]}>, {_string(frame[key])})")
    if not parts:
        return _string(document.say(document.frame[key]))
    begun = f"{_array(parts)}.filter(part => locate(part.first()).page() <= here().page())"
    return f'context {begun}.map(array.last).at(-1, default: "")'


def chart_picture(svg: str, kind: str) -> bytes:
    """A chart as `png` or `pdf`, with the same fonts as in a document."""
    page = f"#set document(date: none)\n#set page(width: {WIDTH * 0.75}pt, height: auto, margin: 0pt)"
    main = f'{page}\n#image("chart.svg", width: 100%)'
    return _compile({"main.typ": main.encode(), "chart.svg": svg.encode()}, format=kind, ppi=220)


def drawing_picture(drawing: Illustration, document: Document) -> bytes:
    """An author's SVG as PNG, as the PDF shows it."""
    page = f"#set page(width: {drawing.width:.2f}mm, height: {max(drawing.height, 1):.2f}mm, margin: 0pt)"
    fonts = '#set text(font: ("Source Sans 3", "Noto Sans", "Noto Sans KR", "Noto Sans JP", "Noto Sans SC"))'
    main = f'{page}\n{fonts}\n#place(image("drawing.svg", width: 100%))'
    try:
        return _compile({"main.typ": main.encode(), "drawing.svg": drawing.data}, format="png", ppi=300)
    except typst.TypstError as error:
        raise refusal("unreadable", f"a drawing cannot be shown: {error.message}", document.identity.place) from None


def _file_name(name: str) -> str:
    return name.replace("/", "-").removesuffix(".svg") + ".svg"


def _compile(files: dict[str, bytes], **options: Any) -> bytes:
    sources: Any = files  # Typst takes several files in memory, though its type hints do not say so.
    with _within_memory(files):
        result: Any = typst.compile(sources, font_paths=fonts(), **options)
    return bytes(result[0] if isinstance(result, list) else result)


@contextmanager
def _within_memory(files: dict[str, bytes]) -> Iterator[None]:
    """Typst keeps the layouts of its last ten documents, which may take gigabytes, until empty ones push them out.

    A large document is also set alone, and not beside its twin for the Word file's page numbers.
    """
    size = sum(map(len, files.values()))
    with _one_large_document if size > _LARGE_BYTES else nullcontext():
        if sum(_recent_sizes.copy()) > _LARGE_BYTES:
            _recent_sizes.clear()
            for _ in range(_REMEMBERED_DOCUMENTS + 1):
                typst.compile(b"", font_paths=fonts(), format="svg")
        _recent_sizes.append(size)
        yield


def _explained(message: str, document: Document, layout: Place) -> InvalidInput:
    missing = re.search(r'text `?"(.+?)"`? could not be displayed', message)
    if missing is None:
        return refusal("template", f"the PDF cannot be set: {message}", layout)
    text = re.sub(r"\\u\{(\w+)\}", lambda found: chr(int(found[1], 16)), missing[1])
    line = next((line for line in document.markdown.split("\n") if text in line), text)
    near = line[max(0, line.find(text) - 30) : line.find(text) + 30].strip()
    message = f"no bundled font has the character {text} (U+{ord(text[0]):04X}), in: {near}"
    return refusal("missing-glyph", message, document.identity.place, "replace it, or leave pdf out of --formats")


class _Body:
    def __init__(self, document: Document) -> None:
        self.pictures, self.anchors = document.pictures, document.anchors
        self.line_characters = 190 if document.identity.landscape else 112

    def blocks(self, blocks: Sequence[Block]) -> str:
        parts = list(map(self._block, blocks))
        for index, (block, following) in enumerate(itertools.pairwise(blocks)):
            is_form = isinstance(following, TableBlock) and following.is_form
            opens_section = isinstance(following, TableBlock) and isinstance(blocks[index - 1], HeadingBlock)
            if isinstance(block, Paragraph) and (isinstance(following, Picture) or is_form or opens_section):
                parts[index] = f"#block(sticky: true)[{parts[index]}]"
        return "\n\n".join(parts)

    def _block(self, block: Block) -> str:
        match block:
            case HeadingBlock(1, runs):
                return f"#title-block[{self._runs(runs)}]"
            case HeadingBlock(level, runs, anchor):
                label = f" <h{self.anchors[anchor]}>" if anchor else ""
                return f"#heading(level: {level - 1})[{self._runs(runs)}]{label}"
            case Paragraph(runs):
                return f"#lead-in[{self._runs(runs)}]" if block.leads_in else self._runs(runs)
            case ListBlock(numbered, items):
                return f"#{'enum' if numbered else 'list'}{_array(f'[{self.blocks(item)}]' for item in items)}"
            case Box(inner):
                return f"#callout[{self.blocks(inner)}]"
            case Picture(name, caption):
                chart = f"#chart({_string(_file_name(name))}, {_string(caption)})"
                if name not in self.pictures:
                    return chart
                return f"#[#show image: box.with(width: {self.pictures[name].width:.2f}mm);{chart}]"
            case TableBlock():
                return self._table(block)
            case Directive(name):
                return {"page-break": "#pagebreak(weak: true)", "contents": "#contents()"}.get(name, "")

    def _table(self, table: TableBlock) -> str:
        def cells(row: Iterable[Runs]) -> str:
            return _array(f"[{self._runs(cell, narrow=True)}]" for cell in row)

        widths = _array(f"{100 * width:.1f}fr" for width in table.widths(self.line_characters))
        aligns = _array("right" if right else "left" for right in table.right)
        header = cells(table.header) if table.header else "none"
        rows, flags = _array(map(cells, table.rows)), f"form: {table.is_form}, long: {table.is_long}".lower()
        return f"#data-table({widths}, {aligns}, {header}, {rows}, {flags})"

    def _runs(self, runs: Runs, *, narrow: bool = False) -> str:
        written = []
        for run in runs:
            text, target = _run(run, narrow), self.anchors.get(run.link.removeprefix("#"))
            written.append(f"#link(<h{target}>)[{text}];" if target else text)
        return "".join(written)


def _run(run: TextRun, narrow: bool) -> str:
    if run.is_typeset:
        lines = formula_lines.lines(run.text)
        return "#linebreak();".join(f"#box(inset: (y: 1pt), $ {to_typst(line)} $);" for line in lines)
    # A very long word may break anywhere, or it would run out of its cell.
    may_overflow = narrow or re.search(r"\S{70}", run.text)
    pieces = _LONG_WORD.sub("\\g<0>\0", run.text).split("\0") if may_overflow else [run.text]
    text = "#box();".join(f"#{_string(piece)};" for piece in pieces)
    for mark in sorted(run.marks & _MARKS.keys()):
        text = f"#{_MARKS[mark]}[{text}];"
    return f'#text(fill: rgb("#{ALERT_COLOUR}"))[{text}];' if run.is_alert else text


def _array(items: Iterable[str]) -> str:
    return "(" + "".join(f"{item}," for item in items) + ")"


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\t", " ") + '"'
