"""The DVP&R's form."""

from pathlib import Path

import openpyxl
import pypdf
import pytest

import bogey
from bogey_schema import limits
from kit import BRAKE, SPECS, STATIC, built_sheet, fill, spec, text_of

DONE = (273_013, "Survived")


@pytest.mark.parametrize(("example", "runs"), [("mission-profile", 3), ("door-module", 21), ("window-actuator", 4)])
def test_an_example_goes_from_its_filled_in_sheet_to_a_finished_dvpr(example, runs):
    built = bogey.build(SPECS / example, results=SPECS / example / "results", formats="pdf,xlsx")
    has_deviation = example == "window-actuator"
    assert [found.code for found in built.diagnostics] == ["deviation"] * has_deviation
    form = list(openpyxl.load_workbook("build/DVPR.xlsx").worksheets[0].iter_rows(values_only=True))
    verdicts = [row[11] for row in form if "SYN-" in str(row[9])]
    assert verdicts == ["PASS, with reservations"] * has_deviation + ["PASS"] * (runs - has_deviation)
    assert text_of("build/DVPR.pdf").count("PASS") == runs + 1  # and the overall verdict


def test_the_form_has_its_header_criteria_results_and_approvals():
    part = {"name": "Screw", "number": "P-7", "revision": "C", "supplier": "=Maker"}
    top = {"project": "Van", "originator": "Brakes", "date": "2027-01-11", "part": part}
    keys = {"requirement": "R-12", "standard": "S 1, clause 4.2", "sample_level": "Off-tool"}
    spec(BRAKE, name="specs/a.yaml", top=top, samples={"lots": 2, "per_lot": 2}, conditions={"heat": "80 °C"}, **keys)
    fill(built_sheet("specs/a.yaml"), [DONE, DONE, (500, "Failed")], target="results/a.xlsx")
    bogey.build("specs", results="results", formats="pdf,xlsx")
    said = ("Van", "Brakes", "2027-01-11", "P-7", "=Maker", "R-12", "clause", "Off-tool", "Heat: 80 °C", "2 lots of")
    for name in ("build/DVPR.xlsx", "build/DVPR.pdf"):
        text = text_of(name)
        assert [words for words in (*said, "FAIL", "Report approved", "The supplier states") if words not in text] == []


def test_every_page_of_several_forms_names_its_own_revision_and_fingerprint():
    tests = {f"t{number}": STATIC for number in range(12)}
    for name in "AB":
        spec(None, name=f"specs/{name}.yaml", top={"id": name, "revision": f"{name}1", "tests": tests | {name: BRAKE}})
    bogey.build("specs", formats="pdf")
    marks = {name: (f"Revision {name}1", plan.fingerprint) for name, plan in bogey.plan("specs").specs.items()}
    pages = [page.extract_text() for page in pypdf.PdfReader("build/DVPR.pdf").pages]
    owners = [name for page in pages for name in marks if all(mark in page for mark in marks[name])]
    assert len(pages) >= 4 and owners == ["A"] * (len(pages) // 2) + ["B"] * (len(pages) // 2)


def test_no_limit_is_hidden_in_a_row_that_is_too_tall():
    measurements = {
        f"gap_{number}": {"min": "1 mm", "max": f"{number} mm", "min_cpk": 1.33} for number in range(10, 50)
    }
    spec(STATIC, name="specs/a.yaml", measurements=measurements, failure_criteria=["word " * 900 + "last"])
    bogey.build("specs", formats="xlsx,pdf")
    for sheet in openpyxl.load_workbook("build/DVPR.xlsx"):
        (cell,) = (cell for row in sheet.iter_rows() for cell in row if "Gap 49" in str(cell.value))
        (area,) = (area for area in sheet.merged_cells.ranges if cell.coordinate in area)
        heights = [sheet.row_dimensions[row].height for row in range(area.min_row, area.max_row + 1)]
        lines = len(cell.value) / sheet.column_dimensions[cell.column_letter].width
        assert max(heights) <= 409 and sum(heights) > 13 * lines
    assert text_of("build/DVPR.pdf").count("word") == 900 and "word last" in text_of("build/DVPR.pdf")


def test_a_result_that_no_longer_matches_its_spec_is_no_pass(run):
    spec(BRAKE, name="specs/a.yaml", top={"revision": "A"}, conditions={"torque": "10 Nm"})
    fill(built_sheet("specs/a.yaml"), [DONE] * 4, target="results/a.xlsx")
    build = ("build", "specs", "--results", "results", "--formats", "xlsx")
    assert run(*build).code == 0
    spec(BRAKE, name="specs/a.yaml", top={"revision": "B"}, conditions={"torque": "20 Nm"})
    assert "DVPR.xlsx: warning[outdated-file]" in run("build", "specs/a.yaml", "--formats", "md").err
    assert "stale-sheet" in run(*build).err
    for name in ("build/DVPR.xlsx", "build/index.html"):
        assert "a.xlsx no longer matches this spec" in text_of(name) and "PASS" not in text_of(name)
    assert run(*build, "--carry-over", "S=The thread is the same").code == 0
    for name in ("build/DVPR.xlsx", "build/index.html"):
        assert all(
            said in text_of(name) for said in ("PASS, with reservations", "The thread is the same", "revision A")
        )
    assert run(*build, "--carry-over", "T=Why not").code == 2


def test_too_many_specs_for_one_pdf_leave_the_workbook_and_a_warning(monkeypatch):
    monkeypatch.setattr(limits, "FORMS_IN_A_PDF", 1)
    for name in "AB":
        spec(name=f"specs/{name}.yaml", top={"id": name})
    assert [found.code for found in bogey.build("specs", formats="pdf,xlsx").diagnostics] == ["limit"]
    assert [path.name for path in Path("build").glob("DVPR*")] == ["DVPR.xlsx"]
