"""A document as one standalone HTML file."""

import base64
from collections.abc import Iterable
from dataclasses import replace
from html import escape

from markupsafe import Markup

from bogey.render.blocks import Block, Box, Directive, Heading, Listing, Paragraph, Picture, Run, Runs, Table
from bogey.render.document import Document
from bogey.render.templating import View, fill, source

_TAGS = {"strong": "strong", "em": "em", "s": "del", "code": "code"}


def to_html(document: Document) -> str:
    style, identity = document.style, document.identity
    logo = style.logo and "data:image/png;base64," + base64.b64encode(style.logo.data).decode()
    page = View(
        language=document.say.code,
        kind=identity.kind,
        title=identity.title,
        reference=document.reference,
        fingerprint=document.fingerprint,
        company=style.company,
        confidentiality=style.confidentiality,
        logo=logo,
        paper=style.paper,
        colour=style.colour,
        tint=style.tint,
        on_colour=style.on_colour,
        css=Markup(source("page.css", style.templates)[0]),
        body=Markup(_Body(document).blocks(document.blocks)),
    )
    return fill("page.html.j2", style.templates, replace(document.say, escape=escape), {"page": page})


class _Body:
    def __init__(self, document: Document) -> None:
        self.charts = document.charts
        self.sections = [block for block in document.blocks if isinstance(block, Heading) and block.level == 2]
        self.anchors = {id(heading): f"s{index}" for index, heading in enumerate(self.sections, 1)}

    def blocks(self, blocks: Iterable[Block]) -> str:
        return "".join(map(self._block, blocks))

    def _block(self, block: Block) -> str:
        match block:
            case Heading(level, runs):
                anchor = f' id="{self.anchors[id(block)]}"' if id(block) in self.anchors else ""
                return f"<h{level}{anchor}>{_runs(runs)}</h{level}>\n"
            case Paragraph(runs):
                return f"<p>{_runs(runs)}</p>\n"
            case Listing(numbered, items):
                tag = "ol" if numbered else "ul"
                return f"<{tag}>\n" + "".join(f"<li>{self.blocks(item)}</li>\n" for item in items) + f"</{tag}>\n"
            case Box(inner):
                return f'<section class="box">\n{self.blocks(inner)}</section>\n'
            case Picture(name, caption):
                chart = f'<div class="scroll">{self.charts.get(name, "")}</div>'
                return f"<figure>{chart}<figcaption>{escape(caption)}</figcaption></figure>\n"
            case Table():
                return _table(block)
            case Directive("contents"):
                links = (f'<a href="#{self.anchors[id(each)]}">{_runs(each.runs)}</a>\n' for each in self.sections)
                return f"<nav>\n{''.join(links)}</nav>\n"
            case Directive(name):
                return '<div class="page-break"></div>\n' if name == "page-break" else ""


def _table(table: Table) -> str:
    def row(cells: Iterable[Runs], tags: list[str]) -> str:
        classes = [' class="number"' if right else "" for right in table.right]
        parts = (f"<{tag}{kind}>{_runs(cell)}</{tag}>" for cell, tag, kind in zip(cells, tags, classes, strict=True))
        return f"<tr>{''.join(parts)}</tr>\n"

    count = len(table.right)
    head = f"<thead>{row(table.header, ['th'] * count)}</thead>\n" if table.header else ""
    body = "".join(row(cells, ["td" if table.header else "th"] + ["td"] * (count - 1)) for cells in table.rows)
    kinds = {"facts": not table.header, "form": table.is_form, "wide": count > 3}
    names = " ".join(name for name, applies in kinds.items() if applies)
    return f'<div class="scroll"><table class="{names}">\n{head}<tbody>\n{body}</tbody></table></div>\n'


def _runs(runs: Runs) -> str:
    return "".join(map(_run, runs))


def _run(run: Run) -> str:
    text = escape(run.text, quote=False).replace("\n", "<br>")
    for mark in sorted(run.marks):
        text = f"<{_TAGS[mark]}>{text}</{_TAGS[mark]}>"
    return f'<a href="{escape(run.link)}">{text}</a>' if run.link else text
