import base64
import io
import random
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import docx
import openpyxl
import pypdf
import pytest
import yaml
from fontTools.ttLib import TTFont

import bogey
from bogey.language import TEMPLATES, available, catalogue
from bogey.render import blocks
from kit import BRAKE, SPECS, STATIC, TORQUE, fill, refused, snapshot, spec, text_of, write
from phrases import phrases

DOCUMENTS = (".pdf", ".html", ".md", ".docx")
HOSTILE = [
    *("=1+1", "<script>", "#panic()", "{{ x }}", "a | b", "R&D", "*a* _b_ `c`", "[x](y)", "&amp;", "a\\|b", "$x$ @y"),
    *("# h", "1. x", "- y", "---", "~~s~~", '"q" \\n', "<br>", "<!-- page-break -->", "{% if %}", "{0} {test}", "#N/A"),
]


def built(suffix, folder="build"):
    return next(Path(folder).glob(f"*/*{suffix}"))


@pytest.mark.parametrize("text", HOSTILE)
def test_spec_text_comes_out_as_typed_in_every_format(text):
    top = {"title": text, "scope": text, "part": {"name": text}, "notes": [text]}
    spec(top=top, title=text, steps=[text], equipment=[{"name": text}], measurements={"m": {"label": text, "max": 1}})
    bogey.build("spec.yaml")
    counts = {suffix: text_of(built(suffix)).count(text) for suffix in (*DOCUMENTS, ".xlsx")}
    assert min(counts[suffix] for suffix in DOCUMENTS) >= 10 and counts[".xlsx"] >= 6, counts
    assert "<script>" not in built(".html").read_text(encoding="utf-8")
    cells = [cell for sheet in openpyxl.load_workbook(built(".xlsx")) for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == text} == {"s"}


def test_two_builds_give_identical_bytes():
    """From other processes, folders and time zones, so that no hash order, path or clock can hide."""
    for name, zone in (("a", "UTC"), ("b/c", "Asia/Seoul")):
        Path(name).mkdir(parents=True)
        command = [sys.executable, "-m", "bogey", "build", SPECS / "clutch-cylinder", SPECS / "parking-brake-screw"]
        environment = {"TZ": zone, "PYTHONHASHSEED": str(len(name))}
        subprocess.run([*command, "--language", "ko", "-j", str(len(name))], cwd=name, env=environment, check=True)
    first = snapshot("a")
    assert first == snapshot("b/c")
    assert {Path(name).suffix for name in first} == {*DOCUMENTS, ".xlsx", ".json", ".svg"}


def numbers_apart(path):
    """In an equation nothing stands between a number and its power or its denominator."""
    if path.suffix == ".html":
        return text_of(write("apart.html", path.read_text(encoding="utf-8").replace("</mn>", " </mn>")))
    if path.suffix == ".docx":
        markup = zipfile.ZipFile(path).read("word/document.xml").replace(b"</m:t>", b" </m:t>")
        with zipfile.ZipFile("apart.docx", "w") as apart:
            apart.writestr("word/document.xml", markup)
        return text_of("apart.docx")
    return text_of(path)


def test_all_formats_carry_the_same_numbers(examples):
    for folder in sorted(examples.glob("???-*")):
        texts = [numbers_apart(next(folder.glob(f"*{suffix}"))) for suffix in (".md", ".html", ".docx", ".pdf")]
        markdown, *others = (set(re.findall(r"\d+(?:[,.]\d+)+|\d{3,}", text)) for text in texts)
        assert markdown == others[0] == others[1]
        assert markdown <= others[2]  # The PDF's text holds the charts' ticks too.
    for path in (examples / "EPB-001").glob("*_*.*"):
        text = text_of(path).replace(",", "")
        assert all(number in text for number in ("273013", "116800", "1020.5")), path


def test_page_one_says_what_to_do_and_every_page_says_what_it_is(examples):
    pages = [
        " ".join(page.extract_text().split()) for page in pypdf.PdfReader(next(examples.glob("ISH-001/*.pdf"))).pages
    ]
    assert "447.68 Nm" in pages[0] and "All 6 samples reach 540,000 cycles without a failure" in pages[0]
    fingerprint = bogey.plan(SPECS / "input-shaft").specs["ISH-001"].fingerprint
    for number, page in enumerate(pages, 1):
        assert all(mark in page for mark in ("ISH-001 · Revision A", f"Page {number} of {len(pages)}", fingerprint))


def test_citations_rpn_and_inspection_points(examples):
    text = text_of(next(examples.glob("EPB-001/*.html")))
    assert "up to 1,020.5 kgf. Hold it" in text
    assert "No braking 7 7 7 343" in text  # the paper's highest RPN
    assert "50 % 136,507 cycles" in text


def test_no_section_is_empty_and_no_markup_leaks(examples):
    for test, language in ((BRAKE, "en"), (STATIC, "ko")):
        bogey.build(spec(test), formats="md,html", language=language)
    assert not re.search("Scope|References|Equipment|Approvals|Notes|Conditions", text_of("build/S/S_procedure.md"))
    for path in [*Path("build").glob("S/*.md"), *examples.glob("*/*.md")]:
        assert not re.search(r"^## .*\n\n## |^### .*\n\n##", path.read_text(encoding="utf-8"), re.MULTILINE)
        assert not re.search(r"\*\*|\{\w+\}|None|Markup|\w_\w", text_of(path.with_suffix(".html")))


def test_the_html_stands_alone(examples):
    page = next(examples.glob("DSH-001/*.html")).read_text(encoding="utf-8")
    assert page.count("<svg") == 2 * 4 and not re.search(r"""src=|<link|<script|url\(|href="[^#]""", page)


def test_word_has_real_structure(examples):
    word = docx.Document(next(examples.glob("DSH-001/*.docx")))
    styles = {paragraph.text: paragraph.style.name for paragraph in word.paragraphs}
    assert (styles["1 Scope"], styles["4.4 Steps"], styles["Make the first inspection."]) == (
        "Heading 1",
        "Heading 2",
        "List Number",
    )
    spectrum = max(word.tables, key=lambda table: len(table.rows))
    assert len(spectrum.rows) == 27 and spectrum.rows[0]._tr.xpath("w:trPr/w:tblHeader")
    assert len(word.inline_shapes) == 4
    assert "DSH-001 · Revision A" in word.sections[0].header.paragraphs[0].text
    assert word.sections[0].footer._element.xpath("//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]


def test_no_cost_reaches_a_file_meant_for_a_supplier():
    cost = {"per_sample": 7771, "per_rig_hour": 8883, "max": 99_919_991, "currency": "XTS"}
    spec(name="old/spec.yaml", rig={"frequency": "1 Hz"}, cost=cost | {"per_sample": 6661})
    spec(BRAKE, name="new/spec.yaml", rig={"frequency": "1 Hz"}, cost=cost, optimize="cost")
    bogey.build("new")
    returned = fill(built(".xlsx"), [(1000, "Failed")], target="results/a.xlsx")
    bogey.build("new", results="results")
    bogey.write_report(bogey.evaluate("new/spec.yaml", returned), "build")
    changes = bogey.diff("old", "new")
    write("build/notice.html", bogey.render_diff(changes, "html"))
    total = str(int(4 * 7771 + 273_013 / 3600 * 8883))
    secrets = re.compile(rf"(?<![\d.])(7771|8883|6661|99919991|{total})(?!\d)|XTS|cost", re.IGNORECASE)
    assert secrets.search(bogey.render_diff(changes, "markdown"))
    files = [path for path in Path("build").rglob("*") if path.is_file() and ".bogey" not in path.parts]
    assert len(files) > 10
    assert [path for path in files if secrets.search(text_of(path).replace(",", ""))] == []


@pytest.mark.parametrize("code", available()[1:])
def test_a_catalogue_has_every_phrase_and_no_other(code):
    def holes(text):
        return set(re.findall(r"\{(\w+)[:}]", text))

    entries = catalogue(code)
    worded = [text for text in phrases() if re.search("[a-z]{2}", re.sub(r"\{\w+[:}]", "", text))]
    assert [text for text in worded if text not in entries] == []
    retired = yaml.safe_load((TEMPLATES / "languages" / code / "retired.yaml").read_bytes())
    in_use = {*phrases(), *retired}
    assert [text for text in entries if text not in in_use and not text.startswith("{n} ")] == []
    assert [text for text, translation in entries.items() if holes(text) != holes(translation)] == []


def test_the_bilingual_example_is_all_korean_and_carries_its_font():
    bogey.build(SPECS / "clutch-cylinder" / "korea.yaml", language="ko")
    allowed = {"Excel", "FMEA", "KSME", "Hydraulic", "Clutch", "System", "Mission", "Profile", "mission", "profile"}
    for suffix in DOCUMENTS:
        text = text_of(built(suffix))
        assert all(term in text for term in ("무고장 시험", "형상모수", "신뢰수준", "2,170,870회"))
        assert set(re.findall("[A-Za-z]{4,}", text)) <= allowed
    pages = pypdf.PdfReader(built(".pdf")).pages
    fonts = {font.get_object()["/BaseFont"][8:] for page in pages for font in page["/Resources"]["/Font"].values()}
    assert {"NotoSansKR-Regular", "NotoSansKR-Bold"} <= {name.removesuffix("-Identity-H") for name in fonts}
    embedded = re.findall(r"font/ttf;base64,([^)]*)", built(".html").read_text(encoding="utf-8"))
    hangul = {ord(each) for each in re.findall("[가-힣]", text_of(built(".html")))}
    assert [hangul <= set(TTFont(io.BytesIO(base64.b64decode(font))).getBestCmap()) for font in embedded] == [
        True,
        True,
    ]
    assert sum(name.endswith(".odttf") for name in zipfile.ZipFile(built(".docx")).namelist()) == 4


def test_the_language_key_sets_the_default():
    bogey.build(spec(top={"language": "ko"}, acceleration={"x": TORQUE}), formats="md")
    assert "가속계수" in text_of("build/S/S_procedure_ko.md")


def test_a_character_without_a_glyph_is_named():
    (error,) = refused(bogey.build, spec(steps=["Smile 😀 please"]), formats="pdf")
    assert (error.code, "U+1F600" in error.message, "Smile" in error.message) == ("missing-glyph", True, True)


def test_tables_are_read_as_the_markdown_parser_reads_them():
    rng, pieces = random.Random(1), ["a", " ", "\\|", "\\", "|", "**b**", "`c`", "<br>", "", "\u00a0", "---"]
    for _ in range(500):
        rows = ["| " + " | ".join("".join(rng.choices(pieces, k=2)) for _ in "ab") + " |" for _ in range(3)]
        rule, before = rng.choice(["| --- | --: |", "| --- |"]), rng.choice(["Text\n\n", "- item\n\n", "> box\n\n"])
        text = before + "\n".join([rows[0], rule, *rows[1:]]) + rng.choice(["", "\n", "\nmore", "\n\n1. step"])
        assert blocks.parse(text) == blocks._parsed(text), text


def test_a_document_is_read_in_pieces_as_the_markdown_parser_reads_it_whole():
    lines = [
        "",
        "",
        "",
        "Text",
        "Text *a*  ",
        "# Head",
        "===",
        "---",
        "- a",
        "-",
        "* b",
        "1. c",
        "  d",
        "    e",
        "**f**",
    ]
    lines += ["| a | b |\n| --- | --: |", "| 1 | 2 |", "![g](h.svg)", "<!-- i -->", "<!--", "-->", "<pre>", "```"]
    rng = random.Random(2)
    for _ in range(3000):
        marks = rng.choice([[""], ["> "], ["", "> ", ">", "> > "]])
        text = "\n".join(rng.choice(marks) + line for line in rng.choices(lines, k=6)) + "\n"
        assert tuple(blocks._in_pieces(text)) == blocks._parsed(text), text
