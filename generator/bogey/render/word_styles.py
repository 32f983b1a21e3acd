"""The page, styles, header and footer of a Word document."""

import io
import uuid
from collections.abc import Mapping
from datetime import datetime, time
from pathlib import Path
from typing import Any

import docx
import rendercv_fonts
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.oxml import serialize_part_xml
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from bogey.render import hangul
from bogey.render.document import EPOCH, Document
from bogey_schema.project import digest

_PAPERS = {"a4": (210, 297), "letter": (215.9, 279.4)}
_MARGIN = 20
_FAMILY = "Source Sans 3"
_FONT_TYPE = "application/vnd.openxmlformats-officedocument.obfuscatedFont"
# Size, line, and space before and after in points; bold; in the house colour. They follow page.typ, so that the pages
# break where the PDF's do.
_STYLES = {
    "Normal": (10, 12.6, 0, 3, False, False),
    "Title": (22, 25, 0, 7, True, True),
    "Subtitle": (10, 12.6, 0, 1, True, False),
    "Heading 1": (13, 16, 10.5, 5, True, True),
    "Heading 2": (10.5, 13, 7, 2, True, True),
    "Heading 3": (10, 12.6, 6, 2, True, False),
    "Caption": (8.5, 11, 0, 6, False, False),
    "List Bullet": (10, 12.6, 0, 1.5, False, False),
    "List Number": (10, 12.6, 0, 1.5, False, False),
    "Table Text": (9, 10.8, 1.5, 1.5, False, False),
    "toc 1": (9, 11, 0, 0, False, False),
    "Header": (8, None, 0, 0, False, False),
    "Footer": (8, None, 0, 0, False, False),
}


def element(tag: str, **attributes: object) -> Any:
    """A WordprocessingML element with its attributes."""
    made = OxmlElement(f"w:{tag}")
    for name, value in attributes.items():
        made.set(qn(f"w:{name}"), str(value))
    return made


def text_width(document: Document) -> float:
    """In millimetres."""
    return _page_size(document)[0] - 2 * _MARGIN


def _page_size(document: Document) -> tuple[float, float]:
    short, long = _PAPERS[document.style.paper]
    return (long, short) if document.identity.landscape else (short, long)


def blank(document: Document) -> Any:
    """An empty Word document in the house style."""
    word: Any = docx.Document()
    properties = word.core_properties
    properties.title = document.say(document.identity.title)[:250]
    properties.author = properties.last_modified_by = document.say(document.style.company)[:250]
    properties.comments = ""
    properties.created = properties.modified = datetime.combine(EPOCH, time())
    section = word.sections[0]
    section.page_width, section.page_height = map(Mm, _page_size(document))
    if document.identity.landscape:
        section.orientation = WD_ORIENT.LANDSCAPE
    section.left_margin = section.right_margin = Mm(_MARGIN)
    section.top_margin, section.bottom_margin = Mm(26), Mm(20)
    section.header_distance = section.footer_distance = Mm(10)
    _set_styles(word, document)
    _set_margins(section, document)
    _embed_fonts(word, document)
    for mode in word.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")  # Otherwise Word opens the file in compatibility mode.
    return word


def _set_styles(word: Any, document: Document) -> None:
    word.styles.add_style("Table Text", WD_STYLE_TYPE.PARAGRAPH).base_style = word.styles["Normal"]
    entry = word.styles.add_style("toc 1", WD_STYLE_TYPE.PARAGRAPH, builtin=True)
    entry.style_id, entry.base_style = "TOC1", word.styles["Normal"]
    for name, (size, line, before, after, bold, coloured) in _STYLES.items():
        style = word.styles[name]
        # The default template ties fonts to its theme, rules the title, and packs lists tight.
        for inherited in style.element.xpath(
            ".//w:rFonts | .//w:pBdr | .//w:contextualSpacing | .//w:tabs[not(../w:numPr)]"
        ):
            inherited.getparent().remove(inherited)
        style.font.name, style.font.size, style.font.bold, style.font.italic = _FAMILY, Pt(size), bold, False
        style.font.color.rgb = RGBColor.from_string(document.style.colour if coloured else "222222")
        style.element.rPr.rFonts.set(qn("w:eastAsia"), hangul.FAMILY)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before), Pt(after)
        spacing.line_spacing = Pt(line) if line else 1.0  # Korean fonts ask for much taller lines than they need.
    entry.paragraph_format.tab_stops.add_tab_stop(Mm(text_width(document)), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    # Korean puts no gap between a number and its counter.
    first = word.styles["Normal"].element.pPr[0]
    for name in ("autoSpaceDE", "autoSpaceDN"):
        first.addprevious(element(name, val=0))
    for language in word.styles.element.xpath(".//w:docDefaults//w:lang"):
        language.set(qn("w:val"), "en-GB")
        language.set(qn("w:eastAsia"), "ko-KR")


def _embed_fonts(word: Any, document: Document) -> None:
    """In a font that stands in for a missing one, a word may no longer fit its column."""
    folder = Path(rendercv_fonts.path_of[_FAMILY])
    whole = {weight: (folder / f"SourceSans3-{weight}.ttf").read_bytes() for weight in ("Regular", "Bold")}
    table = word.part.part_related_by(RELATIONSHIP_TYPE.FONT_TABLE)
    root = parse_xml(table.blob)
    root.append(_embedded(table, _FAMILY, "Calibri", "00", whole))
    if korean := hangul.subsets(document.all_text):
        root.append(_embedded(table, hangul.FAMILY, "Malgun Gothic", "81", korean))
    table._blob = serialize_part_xml(root)
    word.settings.element.xpath("w:zoom")[0].addnext(element("embedTrueTypeFonts"))


def _embedded(table: Any, family: str, stand_in: str, charset: str, fonts: Mapping[str, bytes]) -> Any:
    """A family's entry in the font table. As ECMA-376 part 1, 17.8 asks, the first 32 bytes are XORed with a key."""
    entry = element("font", name=family)
    entry.extend((element("altName", val=stand_in), element("charset", val=charset), element("family", val="swiss")))
    for weight, font in fonts.items():
        key = uuid.UUID(digest(font)[:32])
        hidden = bytes(byte ^ key.bytes[15 - index % 16] for index, byte in enumerate(font[:32])) + font[32:]
        name = PackURI(f"/word/fonts/{family.replace(' ', '')}{weight}.odttf")
        link = element(f"embed{weight}", fontKey=f"{{{key}}}".upper(), subsetted=int(family == hangul.FAMILY))
        link.set(qn("r:id"), table.relate_to(Part(name, _FONT_TYPE, hidden, table.package), RELATIONSHIP_TYPE.FONT))
        entry.append(link)
    return entry


def _set_margins(section: Any, document: Document) -> None:
    say, style = document.say, document.style
    head, foot = section.header.paragraphs[0], section.footer.paragraphs[0]
    for paragraph, side in ((head, "bottom"), (foot, "top")):
        rule = element("pBdr")
        rule.append(element(side, val="single", sz=6, space=4, color=style.colour))
        paragraph.paragraph_format.element.get_or_add_pPr().append(rule)
        paragraph.paragraph_format.tab_stops.add_tab_stop(Mm(text_width(document)), WD_TAB_ALIGNMENT.RIGHT)
    if style.logo:
        head.add_run().add_picture(io.BytesIO(style.logo.data), width=Mm(style.logo.width))
        head.add_run("  ")
    head.add_run(say(style.company or document.identity.kind)).bold = True
    head.add_run("\t" + say(document.frame["reference"])).bold = True
    foot.add_run(" · ".join(filter(None, (say(document.frame["fingerprint"]), say(style.confidentiality)))) + "\t")
    fields = {"{page}": "PAGE", "{pages}": "NUMPAGES"}
    for piece in document.page_words:
        run = foot.add_run("1" if piece in fields else piece)
        if piece in fields:
            field = element("fldSimple", instr=fields[piece])
            run.element.addprevious(field)
            field.append(run.element)
