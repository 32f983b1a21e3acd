"""What Word asks of the parts inside a file, and LibreOffice forgives."""

import io
import re
import shutil
import zipfile
from pathlib import Path

import docx
from fontTools.ttLib import TTFont
from PIL import Image

import bogey
from bogey.render import hangul
from kit import SPECS, spec, write

KOREAN_WANSUNG = 19  # Code page 949, in the OpenType OS/2 table's ulCodePageRange.


def test_a_logo_and_the_charts_have_ids_of_their_own():
    shutil.copytree(SPECS, "specs")
    Image.new("RGB", (30, 10), "red").save("specs/logo.png")
    write("specs/bogey.yaml", "logo: logo.png")
    bogey.build("specs/drive-shaft/drive-shaft.yaml", formats="docx")
    word = zipfile.ZipFile(next(Path("build").glob("*/*.docx")))
    header, body = (
        re.findall(rb'<wp:docPr id="(\d+)"', word.read(f"word/{part}.xml")) for part in ("header1", "document")
    )
    assert header and body
    assert len({*header, *body}) == len(header) + len(body)


def test_a_subset_of_two_syllables_still_declares_korean():
    fonts = [TTFont(io.BytesIO(data)) for data in hangul.subsets("시험").values()]
    assert [font["OS/2"].ulCodePageRange1 >> KOREAN_WANSUNG & 1 for font in fonts] == [1, 1]


def test_the_table_of_contents_holds_its_entries_and_asks_for_no_update():
    bogey.build(spec(), formats="docx")
    word = docx.Document("build/S/S_procedure.docx")
    body = word.element.body
    headings = [paragraph for paragraph in word.paragraphs if paragraph.style.name == "Heading 1"]
    links = body.xpath("w:sdt//w:hyperlink")
    assert [link.text.split("\t")[0] for link in links] == [heading.text for heading in headings] != []
    assert [link.anchor for link in links] == [heading._p.xpath("w:bookmarkStart/@w:name")[0] for heading in headings]
    assert len(body.xpath("w:sdt//w:p")) == len(links)  # A heading could be left behind at the foot of a page.
    assert body.xpath("w:sdt//w:fldChar/@w:fldCharType") == ["begin", "separate", "end"]
    assert body.xpath("w:sdt//w:instrText")[0].text.startswith(" TOC ")
    assert not word.settings.element.xpath("w:updateFields") and not body.xpath("//@w:dirty")
