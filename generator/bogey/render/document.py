"""A document: Markdown from a template, with its charts and the lines that every page carries."""

import functools
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from bogey.chart import Chart, Flow
from bogey.language import Language
from bogey.render import blocks, summary
from bogey.render.blocks import HeadingBlock
from bogey.render.markdown import PICTURE, Writer
from bogey.render.pictures import Illustration
from bogey.render.style import Style
from bogey.render.svg import draw
from bogey.render.templating import View, fill
from bogey.wording import Text, _
from bogey_schema.diagnostics import Place, refusal
from bogey_schema.project import display_name

# Some file formats must hold a date. A fixed one keeps rebuilds identical.
EPOCH = date(2000, 1, 1)
_TOOLS = ("number", "anchor", "table", "facts", "exhibit", "chart", "figure")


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

    `parts` holds, by a heading's anchor, the texts that replace some of the `frame` on the pages from there on.
    """

    identity: Identity
    markdown: str
    drawn: Mapping[str, Chart | Flow]
    say: Language
    style: Style
    pictures: Mapping[str, Illustration] = field(default_factory=dict)
    inserts: Mapping[str, str] = field(default_factory=dict)
    parts: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @functools.cached_property
    def blocks(self) -> tuple[blocks.Block, ...]:
        """The parsed Markdown, from which each format is made."""
        return blocks.parse(self.markdown)

    @functools.cached_property
    def charts(self) -> dict[str, str]:
        """Each chart as SVG, as wide as the page, by the name of its file."""
        return {name: draw(chart, self.say, self.style.colour) for name, chart in self.drawn.items()}

    @functools.cached_property
    def anchors(self) -> dict[str, int]:
        """The headings that a link can lead to, each with a number of its own."""
        headings = [block for block in self.blocks if isinstance(block, HeadingBlock) and block.level > 1]
        return {heading.anchor: number for number, heading in enumerate(headings, 1)}

    @property
    def sections(self) -> list[HeadingBlock]:
        """The headings that a table of contents lists."""
        return [block for block in self.blocks if isinstance(block, HeadingBlock) and block.level == 2]

    @functools.cached_property
    def frame(self) -> dict[str, Text]:
        """The words around the body, by the names that the page's templates know."""
        identity = self.identity
        return {
            "kind": identity.kind,
            "title": identity.title,
            "reference": summary.reference(identity.id, identity.revision, self.say),
            "fingerprint": identity.fingerprint and self.say(_("Fingerprint {code}", code=identity.fingerprint)),
            "company": self.style.company,
            "confidentiality": self.style.confidentiality,
        }

    @property
    def page_words(self) -> list[str]:
        """The page number's wording in pieces, two of which are `{page}` and `{pages}`."""
        return re.split(r"(\{\w+\})", self.say(_("Page {page} of {pages}", page="{page}", pages="{pages}")))

    @property
    def all_text(self) -> str:
        """Everything that a reader can see, the page's margins included."""
        page = _("Page {page} of {pages}", page=1234567890, pages=0)
        margins = self.say((*self.frame.values(), page))
        return "".join((self.markdown, *self.charts.values(), *self.inserts.values(), margins))


def compose(template: str, identity: Identity, say: Language, style: Style, **variables: Any) -> Document:
    """Fill a template, and collect the charts and figures that it places."""
    writer = Writer(identity.stem, say)
    document = Document(identity, "", writer.charts, say, style, writer.pictures)
    about = View(**document.frame, id=identity.id, revision=identity.revision, language=say.code)
    about.fingerprint = identity.fingerprint  # The body has a label of its own for it.
    tools = {name: getattr(writer, name) for name in _TOOLS}
    text = fill(template, style.templates, writer.say, {**tools, "document": about, **variables})
    for _caption, name in PICTURE.findall(text):
        if style.templates and name not in writer.charts and name not in writer.pictures:
            message = f"a template names the picture {name}, but the only pictures are charts and figures"
            hint = "a logo goes in bogey.yaml, and a drawing under figures in the spec"
            raise refusal("template", message, Place(display_name(style.templates)), hint)
    return replace(document, markdown=re.sub("\n\n\n+", "\n\n", text).strip() + "\n")
