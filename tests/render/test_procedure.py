"""The procedure says each thing once, and loses no demand."""

import re
import subprocess
import sys
import zipfile
from pathlib import Path

import docx
import jinja2
import pypdf
import pytest

import bogey
from bogey.language import catalogue
from bogey.planning import glyphs
from kit import BRAKE, ROOT, SPECS, STATIC, TORQUE, need, spec, text_of, write

MOUNT = "mount it as it is mounted in service"
SOAK = {"type": "exposure", "samples": 3, "test_length": "100 h", "conditions": {"cold": "-40 °C"}}
LOOK = {"type": "inspection", "samples": 3, "measurements": {"gap": {"max": "2 mm"}}}


def procedure(tests, top=None, **options):
    bogey.build(spec(None, top={"tests": tests} | (top or {})), formats="md", **options)
    return text_of(next(Path("build/S").glob("*.md")))


@pytest.fixture(scope="module")
def door(tmp_path_factory):
    """The door module's procedure for a supplier, without its suffix."""
    folder = tmp_path_factory.mktemp("door")
    bogey.build(SPECS / "door-module/door-module.yaml", output=folder, audience="supplier", formats="pdf,docx,html")
    return folder / "DCM-001/DCM-001_revA_procedure"


def test_the_door_module_fills_ten_pages_at_most_and_says_each_rule_once(door):
    assert len(pypdf.PdfReader(f"{door}.pdf").pages) <= 10
    text = text_of(f"{door}.pdf")
    assert [text.count(words) for words in (MOUNT, "Neither holds yet", "B-sample", "exactly on a limit")] == [1] * 4
    assert "Date of issue 2027-01-11" in text and text.count("DCM-R-31") == 2
    assert "Function test (runs 5, 8, 9, 11, 14)" in text and "Set the load" not in text


def test_the_plan_table_links_each_run_to_its_test(door):
    page = Path(f"{door}.html").read_text(encoding="utf-8")
    headings = dict(re.findall(r'<h2 id="([^"]+)">\d+ ([^<]+)', page))
    rows = re.findall(r'>(\d+)</td><td[^>]*><span><a href="#([^"]+)">([^<]+)', page)
    assert [int(number) for number, _anchor, _title in rows] == list(range(1, 22))
    assert all(re.match(rf"{title} \(runs? .*\b{number}\b", headings[anchor]) for number, anchor, title in rows)
    assert len(pypdf.PdfReader(f"{door}.pdf").pages[0]["/Annots"]) >= 21
    body = docx.Document(f"{door}.docx").element.body
    links = body.xpath("w:tbl//w:hyperlink/@w:anchor")
    assert len(links) == 21 and set(links) <= set(body.xpath("//w:bookmarkStart/@w:name"))


def test_words_contents_name_the_pages_that_libreoffice_lays_out(door):
    need("soffice")
    profile = f"-env:UserInstallation={Path('profile').absolute().as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", f"{door}.docx"], check=True)
    pages = ["".join(page.extract_text().split()) for page in pypdf.PdfReader(f"{door.name}.pdf").pages]
    links = docx.Document(f"{door}.docx").element.body.xpath("w:sdt//w:hyperlink")
    entries = [(link.text.strip(), link.xpath("w:fldSimple//w:t")[0].text) for link in links]
    assert len(entries) == 20
    assert [title for title, page in entries if title.replace(" ", "") not in pages[int(page) - 1]] == []
    assert {"Requirement", "Samples", "Sequence"} <= set(text_of(f"{door.name}.pdf").split("Approvals")[0].split())
    assert "−40\xa0°C" in zipfile.ZipFile(f"{door}.docx").read("word/document.xml").decode()


def test_on_a_phone_charts_can_be_read_and_a_minus_stays_with_its_number(door, page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(Path(f"{door}.html").as_uri())
    shown = page.locator("figure svg:visible")
    sizes = shown.evaluate_all("all => all.map(svg => 12 * svg.clientWidth / svg.viewBox.baseVal.width)")
    assert len(sizes) == 9 and min(sizes) >= 12
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert set(page.locator(".signed:visible").evaluate_all("all => all.map(s => s.getClientRects().length)")) == {1}


def test_a_stress_does_not_push_the_conditions_out_of_the_box():
    text = procedure({"a": BRAKE | {"acceleration": {"x": TORQUE}, "conditions": {"oil": "90 °C"}}, "b": LOOK})
    assert "Oil 90 °C" in text


def test_what_differs_between_tests_stays_with_each():
    first = SOAK | {"sample_level": "A-sample", "steps": ["Chill it."], "allowed_failures": 1}
    text = procedure({"a": first, "b": STATIC | {"sample_level": "C-sample"}})
    general, own = text.split("Rules for all tests")[1].split("A (run 1)")
    assert "than the test's box allows" in general and "no numbered steps of its own" in general
    assert "-sample" not in general
    assert re.search("A-sample.*Chill it.*C-sample.*Raise the load steadily.*did not hold it", own)


def test_inspections_alone_are_not_mounted_or_run():
    assert not re.search("mount|length or load", procedure({"a": LOOK, "b": LOOK}))


def test_the_suppliers_copy_takes_its_date_from_the_history_that_it_does_not_get():
    history = [{"revision": "B", "date": "2027-03-04", "change": "Secret"}]
    text = procedure({"a": SOAK}, {"revision": "B", "revision_history": history}, audience="supplier")
    assert "Date of issue 2027-03-04" in text and "Secret" not in text


def test_notes_say_that_they_bind_nobody():
    text = procedure({"a": SOAK | {"notes": ["One."]}}, {"notes": ["Two."]})
    assert text.count("Notes (they change no requirement)") == 2


def released(number):
    """The templates that `init --templates` wrote in that release."""
    archive = zipfile.ZipFile(ROOT / f"tests/released/templates-{number}.zip")
    return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


@pytest.mark.parametrize("number", [1, 2])
def test_a_releases_templates_still_make_every_document(number):
    phrases = set()
    for name, source in released(number).items():
        write(f"t/{name}", source)
        calls = jinja2.Environment().parse(source.decode()).find_all(jinja2.nodes.Call) if name.endswith("j2") else ()
        phrases |= {call.args[0].value for call in calls if getattr(call.node, "name", "") == "_"}
    assert [text for text in phrases if text not in catalogue("ko") and re.search("[a-z]{2} [a-z]{2}", text)] == []
    path = spec(BRAKE, name="new/spec.yaml")
    bogey.build("new", templates="t")
    assert all("273,013 cycles" in text_of(file) for file in Path("build").glob("S/*procedure.*"))
    results = write("results.csv", "Cycles,Status\n1000,Failed\n")
    bogey.write_report(bogey.evaluate(path, results), "report.html", templates="t")
    assert "FAIL" in text_of("report.html")
    changes = bogey.diff(spec(BRAKE, name="old/spec.yaml", samples=9), path)
    assert "Samples" in bogey.render_diff(changes, "html", templates="t")


@pytest.mark.parametrize("number", [1, 2])
def test_any_one_released_template_among_todays_loses_no_demand(number):
    life = BRAKE | {"conditions": {"oil": "90 °C"}, "sample_level": "B-sample"}
    tests = {"a": life, "b": STATIC | {"sample_level": "B-sample"}}
    demands = (MOUNT, "273,013 cycles", "90 °C", "B-sample", "Neither holds", "no longer performs", "Raise the load")
    for name, source in released(number).items():
        if name.startswith(("procedure", "test", "box", "rule", "kinds")):
            folder = name.replace("/", "-")
            write(f"{folder}/{name}", source)
            text = procedure(tests, templates=folder)
            assert [demand for demand in demands if demand not in text] == [], name


def test_check_finds_a_character_that_no_font_has_at_its_line():
    path = spec(steps=["Fine: ⌀ 5 mm, 漢字, 시험", "Done ✅"])
    write("bogey.yaml", "paper: a4\ncompany: Smile 😀")
    found = [(each.code, each.place.line, each.message.split()[7]) for each in bogey.check(path).diagnostics]
    line = path.read_text(encoding="utf-8").split("✅")[0].count("\n") + 1
    assert found == [("missing-glyph", line, "(U+2705),"), ("missing-glyph", 2, "(U+1F600),")]


def test_the_fonts_have_every_character_that_is_not_looked_up():
    usual = glyphs._RARE.sub("", "".join(map(chr, range(0x10000))))
    assert list(glyphs._missing(usual)) == []
    script = f"import bogey, sys; bogey.check({str(SPECS)!r}); sys.exit('typst' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
