"""A document as one standalone HTML file."""

import base64
import functools
from collections.abc import Iterable
from dataclasses import replace
from html import escape

from markupsafe import Markup

from bogey.render import formula_lines, hangul
from bogey.render.blocks import Block, Box, Directive, HeadingBlock, ListBlock, Paragraph, Picture, TableBlock
from bogey.render.document import Document
from bogey.render.inline import ALERT_COLOUR, SIGNED_VALUE, Runs, TextRun, plain
from bogey.render.maths import to_mathml
from bogey.render.svg import draw
from bogey.render.templating import View, fill, source

_TAGS = {"strong": "strong", "em": "em", "s": "del", "code": "code"}
_PHONE_WIDTH = 350  # pixels, of the 390 on a small phone


def to_html(document: Document) -> str:
    """One page that needs no other file."""
    style = document.style
    page = View(
        **document.frame,
        language=document.say.code,
        logo=style.logo and style.logo.url,
        paper=style.paper,
        landscape=document.identity.landscape,
        colour=style.colour,
        tint=style.tint,
        on_colour=style.on_colour,
        css=Markup(source("page.css", style.templates) + _font_faces(document)),
        body=Markup(_blocks(document.blocks, document)),
    )
    return fill("page.html.j2", style.templates, replace(document.say, escape=escape), {"page": page})


def _font_faces(document: Document) -> str:
    return "".join(
        f'@font-face {{ font-family: "{hangul.FAMILY}"; font-weight: {"bold" if weight == "Bold" else "normal"};'
        f" src: url(data:font/ttf;base64,{base64.b64encode(font).decode()}); }}\n"
        for weight, font in hangul.subsets(document.all_text).items()
    )


def _blocks(blocks: Iterable[Block], document: Document) -> str:
    return "".join(_block(block, document) for block in blocks)


def _block(block: Block, document: Document) -> str:
    match block:
        case HeadingBlock(level, runs, anchor):
            named = f' id="{anchor}"' if anchor else ""
            return f"<h{level}{named}>{_runs(runs)}</h{level}>\n"
        case Paragraph(runs):
            return f"<p>{_runs(runs)}</p>\n"
        case ListBlock(numbered, items):
            tag = "ol" if numbered else "ul"
            return f"<{tag}>\n" + "".join(f"<li>{_blocks(item, document)}</li>\n" for item in items) + f"</{tag}>\n"
        case Box(inner):
            return f'<section class="box">\n{_blocks(inner, document)}</section>\n'
        case Picture(name, caption):
            return f"<figure>{_picture(name, caption, document)}<figcaption>{escape(caption)}</figcaption></figure>\n"
        case TableBlock():
            return _table(block)
        case Directive("contents"):
            links = (f'<a href="#{each.anchor}">{_runs(each.runs)}</a>\n' for each in document.sections)
            return f"<nav>\n{''.join(links)}</nav>\n"
        case Directive(name):
            return '<div class="page-break"></div>\n' if name == "page-break" else document.inserts.get(name, "")


def _picture(name: str, caption: str, document: Document) -> str:
    if picture := document.pictures.get(name):  # In an <img>, a drawing's styles and ids stay out of the page.
        size = f"width: {picture.width:.1f}mm; max-width: 100%"
        return f'<img src="{picture.url}" alt="{escape(caption)}" style="{size}">'
    # Scaled down to a phone, a chart's text could not be read. `hidden` holds for a style sheet that knows no better.
    narrow = draw(document.drawn[name], document.say, document.style.colour, _PHONE_WIDTH)
    return f'{document.charts[name]}<div class="narrow" hidden>{narrow}</div>'


def _table(table: TableBlock) -> str:
    is_wide = len(table.right) > 3 and not table.is_form
    head = ""
    if table.header:
        head = f"<thead>{_row(table.header, table.right, headings=len(table.right))}</thead>\n"
    labels = tuple(map(plain, table.header)) if table.header and is_wide else ()
    body = "".join(_row(cells, table.right, labels, headings=0 if table.header else 1) for cells in table.rows)
    kinds = {"facts": not table.header, "form": table.is_form, "wide": is_wide}
    names = " ".join(name for name, applies in kinds.items() if applies)
    return f'<div class="scroll"><table class="{names}">\n{head}<tbody>\n{body}</tbody></table></div>\n'


@functools.lru_cache(maxsize=1024)
def _row(cells: tuple[Runs, ...], right: tuple[bool, ...], labels: tuple[str, ...] = (), *, headings: int) -> str:
    """So many of the first cells are `headings`. With `labels`, each cell shows its own heading on a phone."""
    parts = []
    for column, runs in enumerate(cells):
        tag = "th" if column < headings else "td"
        attributes = ' class="number"' if right[column] else ""
        content = _runs(runs)
        if labels:
            attributes += f' data-label="{escape(labels[column])}"'
            content = f"<span>{content}</span>" if "<" in content else content
        parts.append(f"<{tag}{attributes}>{content}</{tag}>")
    return f"<tr>{''.join(parts)}</tr>\n"


@functools.lru_cache(maxsize=1024)
def _runs(runs: Runs) -> str:
    return "".join(map(_run, runs))


def _run(run: TextRun) -> str:
    if run.is_typeset:  # A browser breaks a line between two <math> elements, and never inside one.
        pieces = formula_lines.pieces(run.text)
        return "<wbr>".join(f'<math displaystyle="true">{to_mathml(piece)}</math>' for piece in pieces)
    text = escape(run.text, quote=False).replace("\n", "<br>")
    text = SIGNED_VALUE.sub(r'<span class="signed">\g<0></span>', text)
    for mark in sorted(run.marks & _TAGS.keys()):
        text = f"<{_TAGS[mark]}>{text}</{_TAGS[mark]}>"
    if run.is_alert:
        text = f'<span style="color: #{ALERT_COLOUR}">{text}</span>'
    return f'<a href="{escape(run.link)}">{text}</a>' if run.link else text
