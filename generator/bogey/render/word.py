"""A document as a Word file with real styles, so that a supplier can mark it up.

The body is written as XML text and parsed once, which is many times quicker than building it element by element.
"""

import io
import itertools
import re
from collections.abc import Iterable, Sequence
from html import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm

from bogey.render import formula_lines
from bogey.render.archive import repacked
from bogey.render.blocks import Block, Box, Directive, HeadingBlock, ListBlock, Paragraph, Picture, TableBlock
from bogey.render.document import Document
from bogey.render.inline import ALERT_COLOUR, Runs, TextRun, plain, with_minus_signs
from bogey.render.maths import to_omml
from bogey.render.pdf import chart_picture, drawing_picture, heading_pages
from bogey.render.word_styles import blank, text_width

_SIDES = ("top", "left", "bottom", "right")
_MARKS = {"strong": "<w:b/>", "em": "<w:i/>", "s": "<w:strike/>"}
# LibreOffice sets an equation at 12 points whatever its style, and cuts it off at the edge of its cell.
_FORMULA_WIDTH = 33
_TALL_CELL = 500  # characters
_KEEP_WITH_NEXT = "<w:keepNext/>"
_AROUND_A_PICTURE = '<w:spacing w:before="120" w:after="20" w:line="240" w:lineRule="auto"/>'
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def to_word(document: Document) -> bytes:
    """The bytes of a .docx file."""
    writer = _Writer(document)
    body = writer.blocks(document.blocks, text_width(document))
    section = writer.word.element.body.sectPr
    for block in list(parse_xml(f"<w:body {nsdecls('w', 'm')}>{body}</w:body>")):
        section.addprevious(block)
    data = io.BytesIO()
    writer.word.save(data)
    return repacked(data.getvalue())


class _Writer:
    """Widths are in millimetres."""

    def __init__(self, document: Document) -> None:
        self.document, self.word = document, blank(document)
        self.pages = heading_pages(document) if Directive("contents") in document.blocks else {}
        self.starts_page = self.follows_table = False
        self.drawing_ids = itertools.count(2)  # Each is unique in the whole file, where a logo has 1.

    def blocks(self, blocks: Iterable[Block], width: float) -> str:
        return "".join(self._block(block, width) for block in blocks)

    def _block(self, block: Block, width: float) -> str:
        match block:
            case HeadingBlock(1, runs):
                kind = self.document.say(self.document.identity.kind)
                return self._paragraph("Subtitle", _run(TextRun(kind))) + self._paragraph("Title", _runs(runs))
            case HeadingBlock():
                return self._heading(block)
            case Paragraph(runs):
                return self._paragraph("Normal", _runs(runs), keep=block.leads_in)
            case ListBlock():
                return self._listing(block, width)
            case Box(inner):
                return self._box(inner, width)
            case Picture(name, caption):
                return self._picture(name, caption, width)
            case TableBlock():
                return self._table(block, width)
            case Directive("contents") if self.document.sections and self.pages:
                return self._contents()
            case Directive("page-break"):
                self.starts_page = True
        return ""

    def _paragraph(self, style: str, content: str, layout: str = "", *, keep: bool = False) -> str:
        """`layout` holds its own numbering or spacing."""
        if self.follows_table and "<w:spacing" not in layout:
            layout += f'<w:spacing w:before="{260 if style.startswith("Heading") else 140}"/>'
        properties = _KEEP_WITH_NEXT if keep else ""
        if self.starts_page:
            properties += "<w:pageBreakBefore/>"
        self.starts_page = self.follows_table = False
        return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}{layout}</w:pPr>{content}</w:p>'

    def _gap(self) -> str:
        return self._paragraph("Normal", "", '<w:spacing w:before="0" w:after="0" w:line="140" w:lineRule="exact"/>')

    def _heading(self, heading: HeadingBlock) -> str:
        content = _runs(heading.runs)
        if heading.anchor in self.pages:  # Starting a page where the PDF does keeps the contents true.
            self.starts_page |= self.pages[heading.anchor][1]
        if index := self.document.anchors.get(heading.anchor):
            start = f'<w:bookmarkStart w:id="{index}" w:name="_Toc{index:09}"/>'
            content = f'{start}{content}<w:bookmarkEnd w:id="{index}"/>'
        return self._paragraph(f"Heading{min(heading.level - 1, 3)}", content)

    def _contents(self) -> str:
        """A TOC field that holds its entries, as links. Their pages are the PDF's, until Word counts its own.

        As in the PDF, it has no heading. LibreOffice cannot keep one on the same page as the field.
        """
        entries = []
        for heading in self.document.sections:
            page = self.pages[heading.anchor][0]
            bookmark = f"_Toc{self.document.anchors[heading.anchor]:09}"
            number = f'<w:fldSimple w:instr=" PAGEREF {bookmark} ">{_run(TextRun(str(page)))}</w:fldSimple>'
            content = f"{_runs(heading.runs)}<w:r><w:tab/></w:r>{number}"
            entries.append(f'<w:hyperlink w:anchor="{bookmark}">{content}</w:hyperlink>')
        begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{at}"/></w:r>' for at in ("begin", "separate", "end"))
        instruction = r'<w:r><w:instrText xml:space="preserve"> TOC \o "1-1" \h \z </w:instrText></w:r>'
        entries[0] = begin + instruction + separate + entries[0]
        entries[-1] += end
        gallery = '<w:docPartObj><w:docPartGallery w:val="Table of Contents"/><w:docPartUnique/></w:docPartObj>'
        content = "".join(self._paragraph("TOC1", entry, keep=entry != entries[-1]) for entry in entries)
        return f"<w:sdt><w:sdtPr>{gallery}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"

    def _listing(self, listing: ListBlock, width: float) -> str:
        style = "ListNumber" if listing.numbered else "ListBullet"
        lists = self.word.part.numbering_part.element
        shared = lists.num_having_numId(self.word.styles.element.get_by_id(style).pPr.numPr.numId.val)
        own = lists.add_num(shared.abstractNumId.val)  # Each list counts from 1.
        own.add_lvlOverride(ilvl=0).add_startOverride(1)
        numbering = f'<w:numPr><w:numId w:val="{own.numId}"/></w:numPr>'
        written = []
        for item in listing.items:
            first, rest = "", item
            if item and isinstance(item[0], Paragraph):
                first, rest = _runs(item[0].runs), item[1:]
            written += [self._paragraph(style, first, numbering), self.blocks(rest, width)]
        return "".join(written)

    def _picture(self, name: str, caption: str, width: float) -> str:
        if picture := self.document.pictures.get(name):
            data = drawing_picture(picture, self.document) if picture.suffix == "svg" else picture.data
            width = min(width, picture.width)
        else:
            data = chart_picture(self.document.charts[name], "png")
        inline = self.word.part.new_pic_inline(io.BytesIO(data), Mm(width), None)
        inline.attrib.update({"distL": "0", "distR": "0"})
        inline.docPr.attrib.update({"id": str(next(self.drawing_ids)), "descr": _NOT_IN_XML.sub("", caption)})
        drawing = self._paragraph(
            "Normal", f"<w:r><w:drawing>{inline.xml}</w:drawing></w:r>", _AROUND_A_PICTURE, keep=True
        )
        return drawing + self._paragraph("Caption", _run(TextRun(caption)))

    def _box(self, blocks: Sequence[Block], width: float) -> str:
        style = self.document.style
        start = self._table_start([width], dict.fromkeys(_SIDES, (12, style.colour)))
        content = self._gap() + self.blocks(blocks, width - 4) + self._gap()  # A cell must end in a paragraph.
        self.follows_table = True
        is_long = any(isinstance(block, TableBlock) and block.is_long for block in blocks)
        whole = "" if is_long else "<w:cantSplit/>"
        return f"{start}<w:tr><w:trPr>{whole}</w:trPr>{_cell(content, width, style.tint)}</w:tr></w:tbl>"

    def _table(self, table: TableBlock, width: float) -> str:
        style = self.document.style
        widths = [width * share for share in table.widths(round(0.61 * text_width(self.document)))]
        lines = dict.fromkeys((*_SIDES, "insideH", "insideV") if table.header else ("insideH",), (4, "C5CBD3"))
        written = [self._table_start(widths, lines)]
        if table.header:
            cells = (
                _cell(self._cell_text(_bold(runs), right, True, style.on_colour), column_width, style.colour)
                for runs, right, column_width in zip(table.header, table.right, widths, strict=True)
            )
            written.append(f"<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>{''.join(cells)}</w:tr>")
        height = f'<w:trHeight w:val="{Mm(8.5).twips}"/>' if table.is_form else ""
        rows_kept = 0 if table.is_long else len(table.rows) - 1
        for index, row in enumerate(table.rows):
            texts = row if table.header else (_bold(row[0]), *row[1:])
            cells = (
                _cell(self._cell_text(runs, right, index < rows_kept), column_width)
                for runs, right, column_width in zip(texts, table.right, widths, strict=True)
            )
            # Word cuts off a row that may not split and is taller than a page.
            whole = "<w:cantSplit/>" if all(len(plain(runs)) < _TALL_CELL for runs in row) else ""
            written.append(f"<w:tr><w:trPr>{whole}{height}</w:trPr>{''.join(cells)}</w:tr>")
        self.follows_table = True
        return "".join(written) + "</w:tbl>"

    def _cell_text(self, runs: Runs, right: bool, keep: bool, colour: str = "") -> str:
        """A cell that starts with a link to a section is that link. One of formulas has a paragraph for each line."""
        if runs and (target := self.document.anchors.get(runs[0].link.removeprefix("#"))):
            link = _runs(runs, self.document.style.colour)
            contents = [f'<w:hyperlink w:anchor="_Toc{target:09}">{link}</w:hyperlink>']
        elif runs and all(run.is_typeset or run.text == "\n" for run in runs):
            # On a line of its own, an equation has fractions of full size.
            left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
            contents = [f"<m:oMathPara>{left}{line}</m:oMathPara>" for run in runs for line in _equations(run)]
        else:
            contents = [_runs(runs, colour)]
        properties = '<w:pStyle w:val="TableText"/>'
        if keep:
            properties += _KEEP_WITH_NEXT
        if any(run.is_typeset for run in runs):  # It is taller than a line of text.
            properties += '<w:spacing w:line="240" w:lineRule="auto"/>'
        if right:
            properties += '<w:jc w:val="right"/>'
        return "".join(f"<w:p><w:pPr>{properties}</w:pPr>{content}</w:p>" for content in contents)

    def _table_start(self, widths: Sequence[float], lines: dict[str, tuple[int, str]]) -> str:
        gap = self._gap() if self.follows_table or self.starts_page else ""  # Word joins two tables that touch.
        borders = "".join(
            f'<w:{side} w:val="single" w:sz="{size}" w:color="{colour}"/>' for side, (size, colour) in lines.items()
        )
        properties = (
            f'<w:tblW w:type="auto" w:w="0"/><w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/>'
        )
        columns = "".join(f'<w:gridCol w:w="{Mm(width).twips}"/>' for width in widths)
        return f"{gap}<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{columns}</w:tblGrid>"


def _cell(content: str, width: float, fill: str = "") -> str:
    shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' if fill else ""
    return f'<w:tc><w:tcPr><w:tcW w:type="dxa" w:w="{Mm(width).twips}"/>{shade}</w:tcPr>{content}</w:tc>'


def _bold(runs: Runs) -> Runs:
    return tuple(TextRun(run.text, run.marks | {"strong"}) for run in runs)


def _runs(runs: Runs, colour: str = "") -> str:
    return "".join(_run(run, colour) for run in runs)


def _equations(run: TextRun) -> list[str]:
    return [f"<m:oMath>{to_omml(line)}</m:oMath>" for line in formula_lines.lines(run.text, _FORMULA_WIDTH)]


def _run(run: TextRun, colour: str = "") -> str:
    if run.is_typeset:
        return "<w:r><w:br/></w:r>".join(_equations(run))
    properties = "".join(element for mark, element in _MARKS.items() if mark in run.marks)
    if colour := ALERT_COLOUR if run.is_alert else colour:
        properties += f'<w:color w:val="{colour}"/>'
    text = escape(_NOT_IN_XML.sub("", with_minus_signs(run.text)), quote=False)
    for character, element in (("\n", "<w:br/>"), ("\t", "<w:tab/>")):
        text = text.replace(character, f'</w:t>{element}<w:t xml:space="preserve">')
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'
