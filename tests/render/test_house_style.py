import re
import zipfile
from pathlib import Path

import openpyxl
import pypdf
import pytest
from PIL import Image

import bogey
from kit import ROOT, refused, snapshot, spec, text_of, write


def test_settings_reach_every_format():
    Image.new("RGB", (300, 100), "red").save("logo.jpg")
    write(
        "bogey.yaml", 'company: R&D Motors\nlogo: logo.jpg\ncolour: "#AA0011"\npaper: letter\nconfidentiality: Secret'
    )
    bogey.build(spec(name="parts/spec.yaml"))
    page = pypdf.PdfReader("build/S/S_procedure.pdf").pages[1]
    assert (page.mediabox.width, page.mediabox.height, len(page.images)) == (612, 792, 1)
    assert "R&D Motors" in page.extract_text() and "Secret" in page.extract_text()
    html = Path("build/S/S_procedure.html").read_text(encoding="utf-8")
    assert all(mark in html for mark in ("R&amp;D Motors", "#AA0011", "data:image/png", "Secret"))
    word = zipfile.ZipFile("build/S/S_procedure.docx")
    assert b"AA0011" in word.read("word/styles.xml") and b"Secret" in word.read("word/footer1.xml")
    sheet = openpyxl.load_workbook("build/S/S_test-sheet.xlsx").active
    assert (sheet.oddHeader.left.text, sheet.page_setup.paperSize, len(sheet._images)) == ("R&&D Motors", 1, 1)


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        ("color: red", "unknown-key"),
        ("colour: #112233", "wrong-type"),
        ("logo: bogey.yaml", "unreadable"),
        ("logo: missing.png", "file-not-found"),
        ("logo: cut-short.png", "unreadable"),
    ],
)
def test_bad_settings(settings, code):
    write("cut-short.png", (ROOT / "docs" / "example.png").read_bytes()[:2000])
    write("bogey.yaml", settings)
    errors = refused(bogey.build, spec())
    assert [error.code for error in errors] == [code]
    assert list(bogey.check("spec.yaml").diagnostics) == errors


def test_one_block_can_be_overridden():
    write(
        "t/test.md.j2",
        '{% extends "bogey/test.md.j2" %}{% block steps %}Wear gloves for {{ test.bogey }}.\n{% endblock %}',
    )
    bogey.build(spec(), formats="html", templates="t")
    text = text_of("build/S/S_procedure.html")
    assert "Wear gloves for 2,170,960 cycles." in text and "Decision rule" in text and "Steps" not in text


def test_templates_copied_out_give_the_same_documents():
    bogey.init("p", templates=True)
    for output, templates in (("a", None), ("b", "p/templates")):
        bogey.build("p", output=output, formats="html,pdf", templates=templates)
    assert snapshot("a/PART-001") == snapshot("b/PART-001") != {}


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("{{ nonsense }}", "'nonsense' is undefined"),
        ("{{ tests[0].cost }}", "cost"),
        ("{% if %}", "expression"),
        ("{{ tests.__class__.__mro__ }}", "unsafe"),
        ("{{ table.__self__ }}", "unsafe"),
        ("{{ tests[0].title.place }}", "unsafe"),
        ('{% include "../spec.yaml" %}', "no template"),
        ('{% include "procedure.md.j2" %}', "itself"),
    ],
)
def test_a_fault_in_a_template_is_an_error_with_its_line(line, said):
    write("t/procedure.md.j2", f"# Title\n\n{line}\n")
    (error,) = refused(bogey.build, spec(), formats="md", templates="t")
    assert (str(error.place), said in error.message) == ("t/procedure.md.j2:3", True)


def test_the_manual_names_all_that_the_templates_use():
    manual = (ROOT / "docs" / "house-style.md").read_text(encoding="utf-8")
    for path in (ROOT / "templates").rglob("*.j2"):
        source = path.read_text(encoding="utf-8")
        views = "document|spec|test|analysis|change|item|fit|page|sequence|section|kind"
        used = re.findall(rf"\b(?:{views})\.(?!md\b)(\w+)|\{{% block (\w+)", source)
        assert [name for pair in used for name in pair if name and f"`{name}`" not in manual] == [], path.name


def test_a_misspelt_override_and_a_picture_are_refused():
    write("t/procedur.md.j2", "![Our rig](rig.png)")
    with pytest.raises(bogey.UsageError, match=r"did you mean procedure\.md\.j2"):
        bogey.build(spec(), templates="t")
    write("t/procedure.md.j2", '{% include "procedur.md.j2" %}')
    assert "rig.png" in refused(bogey.build, spec(), templates="t")[0].message


def test_a_caption_with_brackets_is_not_taken_for_another_picture():
    write("t/page.css", "")
    write("a.svg", '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>')
    bogey.build(spec(figures=[{"file": "a.svg", "caption": "Load [N](peak)"}]), formats="html", templates="t")
    assert "Figure 1. Load [N](peak)" in text_of("build/S/S_procedure.html")
