"""A document: Markdown from a template, with its charts and the lines that every page carries."""

import functools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from markupsafe import Markup

from bogey.chart import Chart, Flow
from bogey.language import Language
from bogey.render import blocks, markdown, summary
from bogey.render.blocks import HeadingBlock
from bogey.render.flow import draw_flow
from bogey.render.pictures import Illustration, illustration
from bogey.render.style import Style
from bogey.render.svg import WIDTH, draw
from bogey.render.templating import View, fill
from bogey.wording import Exhibit, Text, _
from bogey_schema.diagnostics import Place, refusal
from bogey_schema.figures import Figure, PictureFile
from bogey_schema.project import display_name

# Some file formats must hold a date. A fixed one keeps rebuilds identical.
EPOCH = date(2000, 1, 1)


@dataclass(frozen=True)
class Identity:
    """What a document is, and which requirement it belongs to. `stem` starts its files' names.

    A `landscape` document is for tables of many columns. One that `quotes_the_lab` holds text that its author cannot
    mend, so a character that no font has is printed as its code.
    """

    kind: Text
    title: Text
    stem: str
    id: str = ""
    revision: str | None = None
    fingerprint: str = ""
    place: Place = field(default=Place(""))
    landscape: bool = False
    quotes_the_lab: bool = False


@dataclass(frozen=True)
class Document:
    """`drawn` holds each chart as data. `inserts` holds HTML to stand for a directive; other formats leave it out.

    `parts` holds the reference and fingerprint for the pages from a heading on, by that heading's anchor.
    """

    identity: Identity
    markdown: str
    drawn: Mapping[str, Chart | Flow]
    say: Language
    style: Style
    pictures: Mapping[str, Illustration] = field(default_factory=dict)
    inserts: Mapping[str, str] = field(default_factory=dict)
    parts: Mapping[str, tuple[str, str]] = field(default_factory=dict)

    @functools.cached_property
    def blocks(self) -> tuple[blocks.Block, ...]:
        """The parsed Markdown, from which each format is made."""
        return blocks.parse(self.markdown)

    @functools.cached_property
    def charts(self) -> dict[str, str]:
        """Each chart as SVG, as wide as the page, by the name of its file."""
        return {name: self.chart(name, WIDTH) for name in self.drawn}

    def chart(self, name: str, width: int) -> str:
        """A chart as SVG. Its text has the same size at any width."""
        chart = self.drawn[name]
        if isinstance(chart, Flow):
            return draw_flow(chart, self.say, self.style.colour, width)
        return draw(chart, self.say, self.style.colour, width)

    @functools.cached_property
    def anchors(self) -> dict[str, int]:
        """The headings that a link can lead to, each with a number of its own."""
        headings = [block for block in self.blocks if isinstance(block, HeadingBlock) and block.level > 1]
        return {heading.anchor: number for number, heading in enumerate(headings, 1)}

    @property
    def sections(self) -> list[HeadingBlock]:
        """The headings that a table of contents lists."""
        return [block for block in self.blocks if isinstance(block, HeadingBlock) and block.level == 2]

    @property
    def contents_title(self) -> str:
        """The heading of the table of contents."""
        return self.say(_("Contents"))

    @property
    def reference(self) -> str:
        """The id and revision, as each page shows them."""
        return summary.reference(self.identity.id, self.identity.revision, self.say)

    @property
    def fingerprint(self) -> str:
        """The fingerprint with its label, or nothing."""
        return self.identity.fingerprint and self.say(_("Fingerprint {code}", code=self.identity.fingerprint))

    @property
    def page_words(self) -> list[str]:
        """The page number's wording in pieces, two of which are `{page}` and `{pages}`."""
        return re.split(r"(\{\w+\})", self.say(_("Page {page} of {pages}", page="{page}", pages="{pages}")))

    @property
    def all_text(self) -> str:
        """Everything that a reader can see, the page's margins included."""
        page = _("Page {page} of {pages}", page=1234567890, pages=0)
        margins = (self.identity.kind, self.style.company, self.style.confidentiality, page, self.contents_title)
        body = (self.markdown, *self.charts.values(), *self.inserts.values())
        return "".join(body) + self.say(margins) + self.reference + self.fingerprint


def compose(template: str, identity: Identity, say: Language, style: Style, **variables: Any) -> Document:
    """Fill a template, and collect the charts and figures that it places."""
    writer = _Writer(identity.stem, say)
    tools = {name: getattr(writer, name) for name in ("number", "table", "facts", "exhibit", "chart", "figure")}
    about = View(
        **{key: getattr(identity, key) for key in ("kind", "title", "id", "revision", "fingerprint")},
        reference=summary.reference(identity.id, identity.revision, say),
        language=say.code,
        company=style.company,
        confidentiality=style.confidentiality,
    )
    text = fill(
        template, style.templates, writer.escaping, {**tools, "anchor": markdown.anchor, "document": about, **variables}
    )
    for picture in re.findall(r"!\[[^]\n]*\]\(([^)\n]*)\)", text) if style.templates else ():
        if picture not in writer.charts and picture not in writer.pictures:
            message = f"a template names the picture {picture}, but the only pictures are charts and figures"
            hint = "a logo goes in bogey.yaml, and a drawing under figures in the spec"
            raise refusal("template", message, Place(display_name(style.templates or Path())), hint)
    return Document(
        identity, re.sub(r"\n{3,}", "\n\n", text).strip() + "\n", writer.charts, say, style, writer.pictures
    )


class _Writer:
    """The functions that a template calls to number its sections and to place tables and charts."""

    def __init__(self, stem: str, say: Language) -> None:
        self.stem = re.sub(r"[^\w.-]", "-", stem)
        self.escaping = replace(say, escape=markdown.escape)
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

    def table(self, header: Sequence[Text], rows: Sequence[Sequence[markdown.TableCell]]) -> Markup:
        return markdown.table(header, rows, self.escaping)

    def facts(self, pairs: Sequence[tuple[Text, Text]]) -> Markup:
        return markdown.facts(pairs, self.escaping)

    def exhibit(self, exhibit: Exhibit) -> Markup:
        title, note = self.escaping(exhibit.title), self.escaping(exhibit.note)
        return Markup(f"**{title}**\n\n{self.table(exhibit.header, exhibit.rows)}\n{note}\n")

    def chart(self, chart: Chart | Flow) -> Markup:
        name, markup = self._next_figure(chart.caption, "svg")
        self.charts[name] = chart
        return markup

    def figure(self, figure: Figure) -> Markup:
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
        return name, Markup(f"![{self.escaping(numbered)}]({name})\n")
