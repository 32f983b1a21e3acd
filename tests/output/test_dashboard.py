"""The dashboard in a real browser, and the reports that it links to."""

import shutil
from datetime import date
from pathlib import Path

import pytest
from playwright.sync_api import expect

import bogey
from kit import BRAKE, SPECS, STATIC, Lab, built_sheet, fill, spec, text_of

SALT = {"type": "exposure", "samples": 2, "test_length": "24 h", "title": "Salt spray"}


def test_the_dashboard_in_a_browser(page):
    shutil.copytree(SPECS / "door-module", "specs/door", ignore=shutil.ignore_patterns("results"))
    shutil.copy(SPECS / "_document.yaml", "specs")
    spec(BRAKE, name="specs/a.yaml", title="<img src=x> & wear", stage='"PV"')
    spec(STATIC, name="specs/b.yaml", top={"id": "B"})
    fill(built_sheet("specs/a.yaml"), [(5, "Failed")], target="results/a.xlsx")
    bogey.build("specs", results="results", formats="md")
    requests, faults = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda fault: faults.append(fault))
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(Path("build/index.html").absolute().as_uri())
    rows = page.locator(".dashboard tbody tr:visible")
    expect(rows).to_have_count(23)
    expect(page.locator(".totals li").nth(1)).to_have_text("91 Parts")  # 84 + 4 + 3
    expect(page.locator(".timeline .bar")).to_have_count(5)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.get_by_label("Search").fill("thermal leg")
    expect(rows).to_have_count(4)
    page.get_by_label("Stage").select_option('"PV"')
    expect(page.get_by_text("No test matches.")).to_be_visible()
    page.get_by_label("Search").fill("")
    page.get_by_label("Verdict").select_option("fail")
    expect(rows).to_contain_text(["<img src=x> & wear"])
    assert (len(requests), faults) == (1, [])


def test_the_dashboard_gives_a_sequence_the_time_that_the_procedure_does():
    tests = {name: {"type": "exposure", "samples": 1, "test_length": "5 h"} for name in "ab"}
    spec(None, name="specs/s.yaml", top={"tests": tests, "sequences": {"leg": {"tests": ["a", "b"]}}})
    bogey.build("specs", formats="html")
    assert "1 part · 10 h" in text_of("build/index.html") and ": 10 h." in text_of("build/S/S_procedure.html")


def returned(target, month, *, fails=False):
    """One sheet with both steps of the latch's leg."""
    lab = Lab(next(Path("blank").glob("S/*.xlsx")))
    for day, key in ((1, "salt"), (10, "salt#2")):
        lab.for_all(key, start=date(2026, month, day), end=date(2026, month, day + 3), reached=24)
        for number in (1, 2):
            lab.sample(key, number, serial=f"{month}-{number}")
    if fails:
        lab.sample("salt#2", 2, 7, "Failed")
    return lab.sign(date(2026, month, 20)).save(target)


@pytest.fixture
def latch():
    """North passes at the second attempt, and South fails."""
    top = {"title": "Door latch", "suppliers": ["North", "South"], "tests": {"salt": SALT}}
    spec(None, name="specs/a.yaml", top=top | {"sequences": {"leg": {"tests": ["salt", "salt"]}}})
    spec(STATIC, name="specs/b.yaml", top={"id": "B", "title": "Clutch pedal"})
    bogey.build("specs", formats="xlsx", output="blank")
    returned("results/North/first.xlsx", 1, fails=True)
    returned("results/North/again.xlsx", 2)
    returned("results/South/first.xlsx", 3, fails=True)


@pytest.mark.parametrize("width", [360, 1280])
def test_a_manager_finds_what_needs_attention_and_why(page, latch, width):
    bogey.build("specs", results="results", formats="html")
    page.set_viewport_size({"width": width, "height": 740})
    page.goto(Path("build/index.html").absolute().as_uri())
    rows = page.locator(".dashboard tbody tr:visible")
    for words, count in (("clutch", 1), ("door", 4), ("door south", 2), ("pass", 3), ("fail", 1), ("", 5)):
        page.get_by_label("Search").fill(words)
        expect(rows).to_have_count(count)
    page.get_by_label("Needs attention").check()
    expect(rows).to_contain_text(["An earlier attempt failed", "1 failure up to 24 h"])
    expect(page.locator(".timeline .bar span")).to_have_text(["1 ✓", "2 ✓!", "1 ✓", "2 ✗"])
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    rows.first.get_by_role("link", name="FAIL").click()
    assert page.url.endswith("S/reports/S_report_North-first.html")
    page.go_back()
    rows.last.get_by_role("link", name="Salt spray").click()
    expect(page.locator(":target")).to_contain_text("Salt spray")


def test_a_korean_search_for_a_pass_finds_no_failure(page, latch):
    bogey.build("specs", results="results", formats="html", language="ko")
    page.goto(Path("build/index_ko.html").absolute().as_uri())
    page.get_by_role("searchbox").fill("합격")
    expect(page.locator(".dashboard tbody tr:visible")).to_have_count(3)
    assert "parts" not in page.locator("body").inner_text()


def reports():
    return sorted(path.name for path in Path("build").glob("*/reports/*"))


def test_the_folder_holds_a_report_on_each_attempt_and_on_no_other_sheet(latch):
    build = {"results": "results", "formats": "html"}
    bogey.build("specs", **build)
    assert reports() == ["S_report_North-again.html", "S_report_North-first.html", "S_report_South-first.html"]
    assert bogey.build("specs", **build).written == ()
    Path("results/North/again.xlsx").rename("results/North/second.xlsx")
    bogey.build("specs", **build)
    assert reports() == ["S_report_North-first.html", "S_report_North-second.html", "S_report_South-first.html"]
    bogey.build("specs", formats="html")
    assert reports() == []


def test_a_supplier_gets_no_report_and_nothing_of_another_supplier(latch):
    bogey.build("specs", results="results", formats="html")
    with pytest.raises(bogey.UsageError, match="North and South"):
        bogey.build("specs", results="results", formats="html,xlsx", audience="supplier", output="pack")
    bogey.build("specs", results="results/South", formats="html,xlsx", audience="supplier")
    assert reports() == []
    for name in ("build/index.html", "build/DVPR.xlsx"):
        assert "FAIL" in text_of(name) and "North" not in text_of(name)
