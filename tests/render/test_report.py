"""The report and the DVP&R, as whoever signs them reads them."""

import datetime
import re
from pathlib import Path

import openpyxl
import pypdf

import bogey
from kit import SPECS, Lab, commit, spec, text_of
from synthetic_lab import run_whole_plan

SOAK = {"type": "exposure", "samples": 2, "test_length": "10 h"}
CHAMBER = SOAK | {"conditions": {"heat": {"value": "85 °C", "tolerance": "2 K"}}}
PSD = {"psd": [[10, 20], [55, 6.5]], "unit": "(m/s²)²/Hz", "axes": ["X"]}


def programme(revision="A", top=None, **changes):
    tests = {"warm": CHAMBER, "shake": SOAK | {"vibration": PSD}, "wet": SOAK} | changes
    return spec(None, name="specs/s.yaml", top={"revision": revision, "tests": tests} | (top or {}))


def filled(path):
    bogey.build(path, formats="xlsx", output="blank")
    return run_whole_plan(bogey.plan(path).specs["S"], max(Path("blank/S").glob("*.xlsx")))


def reported(path, sheet, suffix="html", **options):
    bogey.write_report(bogey.evaluate(path, sheet), f"report.{suffix}", **options)
    return text_of(f"report.{suffix}")


def test_the_report_opens_with_the_failure_and_links_to_each_run():
    path = programme()
    text = reported(path, filled(path).sample("wet", 2, 4, "Failed").save())
    assert re.search(r"Overall verdict: ✗ FAIL .*? 3 Wet ✗ FAIL 2 1 1 Warm PASS 2 0 2 Shake PASS.*Revision run", text)
    page = Path("report.html").read_text(encoding="utf-8")
    headings = dict(re.findall(r'<h2 id="([^"]+)">([^<]+)', page))
    links = re.findall('<a href="#([^"]+)">', page)
    assert [headings[anchor] for anchor in links] == ["Run 3: Wet", "Run 1: Warm", "Run 2: Shake"]


def test_it_names_the_revision_that_was_run_and_the_changes_by_their_labels():
    sheet = filled(programme()).save()
    path = programme("B", shake=SOAK | {"vibration": PSD | {"psd": [[10, 20], [55, 6]]}, "test_length": "8 h"})
    text = reported(path, sheet, "pdf")
    assert re.search("Revision run S · Revision A.*Judged against S · Revision B", text)
    assert all("S · Revision A" in page.extract_text() for page in pypdf.PdfReader("report.pdf").pages)
    assert "Test length: 10 h → 8 h" in text and "Vibration › " in text and "vibration.psd" not in text
    assert "시험시간: 10시간 → 8시간" in reported(path, sheet, language="ko")


def test_it_prints_all_that_the_lab_wrote_and_who_accepted_it():
    path, story = programme(), "It hummed ✅ " + "on and " * 60 + "then stopped."
    lab = filled(path).sample("wet", 1, status=None, failure_mode=story).actual("warm", (83.5, 86.25))
    lab.enter(lab.rows("equipment")[0], {"name": "Chamber K-7", "date": datetime.date(2030, 1, 1)})
    lab.enter(lab.rows("photographs")[0], {"file": "after-test.jpg"})
    sheet = lab.save()
    bogey.accept_results(path, sheet, reason="A loose guard", by="Design lead")
    text = reported(path, sheet, "pdf")
    said = ("then stopped.", "(U+2705)", "83.5 86.25", "Chamber K-7", "after-test.jpg", "SYN-03-01", "Test engineer")
    assert [words for words in said if words not in text] == []
    assert "PASS, reservations accepted" in text and re.search("Accepted by Design lead on .*A loose guard", text)


def retested():
    """South passes. North fails one run, and passes it on other parts."""
    path = programme(top={"suppliers": ["North", "South"]})
    filled(path).save("results/South/a.xlsx")
    filled(path).sample("wet", 2, 4, "Failed").save("results/North/first.xlsx")
    lab = Lab(next(Path("blank/S").glob("*.xlsx")))
    days = {"start": datetime.date(2027, 3, 1), "end": datetime.date(2027, 3, 2)}
    for number in (1, 2):
        lab.sample("wet", number, 10, serial=f"N-{number}", **days)
    lab.sign(days["end"]).save("results/North/second.xlsx")
    return path


def forms():
    bogey.build("specs", results="results", formats="xlsx,pdf")
    *sheets, _list = openpyxl.load_workbook("build/DVPR.xlsx")
    rows = [list(sheet.iter_rows(values_only=True)) for sheet in sheets]
    return [" ".join(" ".join(str(cell) for row in each for cell in row if cell is not None).split()) for each in rows]


def test_the_dvpr_has_a_form_for_each_supplier_with_every_attempt_and_decision():
    path = retested()
    north, south = forms()
    assert "Supplier South" in south and "Overall verdict PASS Ready to sign yes" in south and "FAIL" not in south
    assert "Overall verdict PASS, with reservations Ready to sign no" in north
    assert re.search("Synthetic lab Revision A .* Attempt 2 .*Earlier attempts .* 3 Wet 1 first.xlsx .* FAIL", north)
    bogey.accept_results(path, "results", reason="The seal was fitted wrongly", by="Design lead")
    north, south = forms()
    assert "PASS, reservations accepted Ready to sign yes" in north and "first.xlsx" in north
    assert north.count("The seal was fitted wrongly") == 1
    for text in (north, text_of("build/DVPR.pdf")):
        assert re.search("Decisions .* Design lead 3 An earlier attempt failed.* The seal was fitted wrongly", text)
    assert bogey.status("specs", results="results").ready and "Decisions" not in south
    Path("results/North/second.xlsx").unlink()
    north, south = forms()
    assert "Overall verdict FAIL Ready to sign no" in north and "The seal was fitted wrongly" in north
    assert "Decisions" not in south


def test_an_accepted_change_is_listed_and_its_values_stay_at_home():
    life = {"life": {"cycles": 777_000}, "target": "B10", "confidence": "90%", "weibull_shape": 2, "samples": 3}
    programme(wear=life)
    commit()
    programme("B", wear=life | {"life": {"cycles": 555_000}})
    bogey.accept_change(bogey.diff("HEAD"), "Less use than planned", by="Design lead")
    for audience in ("internal", "supplier"):
        bogey.build("specs", formats="xlsx", audience=audience, output=audience)
        text = text_of(f"{audience}/DVPR.xlsx")
        assert re.search("Design lead 4 .* Less use than planned", text)
        assert ("Life › Cycles: 777,000 cycles → 555,000" in text, "777" in text) == (audience == "internal",) * 2


def test_the_dvpr_prints_a_one_day_period_as_one_date(tmp_path):
    bogey.build(SPECS / "door-module", results=SPECS / "door-module" / "results", formats="xlsx", output=tmp_path)
    cells = [str(cell.value) for row in openpyxl.load_workbook(tmp_path / "DVPR.xlsx").active for cell in row]
    periods = re.findall(r"(2027-\d\d-\d\d) –\s(2027-\d\d-\d\d)", "|".join(cells))
    assert periods and all(start < end for start, end in periods)
    assert any(text.endswith("SYN-DCM-001\n2027-02-01") for text in cells)


def test_conditions_that_end_in_a_full_stop_get_no_second():
    path = programme()
    text = reported(path, filled(path).save())
    assert "r.m.s." in text and "r.m.s.." not in text


def test_the_dvpr_gives_a_phase_its_tolerance_and_says_that_a_load_is_an_amplitude(tmp_path):
    bogey.build(SPECS / "window-actuator", formats="xlsx", output=tmp_path)
    cells = [str(cell.value) for row in openpyxl.load_workbook(tmp_path / "DVPR.xlsx").active for cell in row]
    assert any("Level 1: 122 cycles, 12 Nm ± 2 % (amplitude)" in text for text in cells)
