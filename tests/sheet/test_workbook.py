import json
import random
from pathlib import Path

import openpyxl
import pytest

import bogey
from kit import BRAKE, STATIC, TORQUE, built_sheet, cell_values, fill, libreoffice, sheet_verdict, spec, write

LENGTH = 273_013
DONE = (LENGTH, "Survived")
MEASURED = BRAKE | {"inspections": ["50%"], "measurements": {"gap": {"min": "1 mm", "max": "2 mm"}, "leak": {"max": 5}}}


def test_libreoffice_gives_the_right_verdicts():
    sheet = built_sheet(spec(MEASURED))
    cases = [
        ("PASS", [DONE] * 4, [(1, 2, "OK", 1, 5)]),
        ("PASS", [*[DONE] * 3, (LENGTH + 9, "Failed")], []),
        ("PASS", [(50, "Rig fault"), *[DONE] * 4], []),
        ("FAIL", [*[DONE] * 3, (LENGTH - 1, "Failed")], []),
        ("FAIL", [*[DONE] * 4, (10, "Failed")], []),
        ("FAIL", [DONE] * 4, [(2, 2, "OK", 2.01, 0)]),
        ("FAIL", [DONE] * 4, [(3, 1, "NG")]),
        ("INCOMPLETE", [*[DONE] * 3, (LENGTH - 1, "Survived")], []),
        ("INCOMPLETE", [], []),
        ("Check entry", [*[DONE] * 4, ("lots", "Failed")], []),
        ("Check entry", [*[DONE] * 4, (10, None)], []),
        ("Check entry", [DONE] * 4, [(1, 1, "OK", "big")]),
    ]
    files = libreoffice(*(fill(sheet, *case[1:], target=f"{index}.xlsx") for index, case in enumerate(cases)))
    assert list(map(sheet_verdict, files)) == [case[0] for case in cases]
    for path, (verdict, *_entries) in zip(files, cases, strict=True):
        assert [value for value in cell_values(path) if str(value).startswith(("#", "Err:"))] == []
        if verdict != "Check entry":
            assert bogey.evaluate("spec.yaml", path).verdict == verdict.lower()


@pytest.mark.parametrize(("language", "seed"), [("en", 1), ("ko", 2)])
def test_random_entries_get_one_verdict_from_the_sheet_and_from_evaluate(language, seed):
    sheet = built_sheet(spec(MEASURED, allowed_failures=1, samples=3), language=language)
    length, rng = bogey.plan("spec.yaml").specs["S"].tests["t"].test_length, random.Random(seed)
    rules = openpyxl.load_workbook(sheet).worksheets[1].data_validations.dataValidation
    statuses = next(rule.formula1 for rule in rules if rule.type == "list").strip('"').split(",")
    files = []
    for index in range(30):
        reached = [0, length // 2, length - 1, length, length, length + 1, 2 * length]
        samples = [(rng.choice(reached), rng.choice([*statuses, statuses[2]])) for _ in range(rng.randint(1, 5))]
        rows = rng.sample([(sample, number) for sample in range(1, 6) for number in (1, 2)], 3)
        grid = [
            (*row, rng.choice([None, *["OK"] * 8, "NG"]), rng.choice([None, 1, 1.5, 2, 2, 0.9]), rng.uniform(0, 5.3))
            for row in rows
        ]
        files.append(fill(sheet, samples, grid, f"{index}.xlsx"))
    words = {"pass": ("PASS", "합격"), "fail": ("FAIL", "불합격"), "incomplete": ("INCOMPLETE", "미완료")}
    verdicts = [(bogey.evaluate("spec.yaml", path).verdict, sheet_verdict(path)) for path in libreoffice(*files)]
    assert all(shown in words[verdict] for verdict, shown in verdicts)
    assert {verdict for verdict, _shown in verdicts} == set(words)


def test_excel_recomputes_the_engines_numbers(examples):
    heat = {"model": "arrhenius", "activation_energy": "0.45 eV", "test": "105 °C"}
    climate = {"model": "peck", "exponent": 3, "activation_energy": "0.4 eV"}
    profile = [{"temperature": "23 °C", "share": "70%"}, {"temperature": "90 °C", "share": "30%"}]
    stresses = {
        "a": heat | {"field": profile},
        "b": {"model": "coffin_manson", "exponent": 2, "field": "40 K", "test": "60 K"},
        "c": climate
        | {"field": {"temperature": "40 °C", "humidity": 0.6}, "test": {"temperature": "50 °C", "humidity": 0.7}},
    }
    tests = {
        "exact": BRAKE | {"allowed_failures": 2, "target": "characteristic", "acceleration": {"x": TORQUE}},
        "chi": BRAKE | {"allowed_failures": 1, "method": "chi_square", "test_length": 400_000},
        "heat": BRAKE | {"life": {"hours": 8000}, "target": "mean", "acceleration": stresses},
        "static": STATIC,
    }
    sheets = [built_sheet(spec(None, top={"tests": tests})), *sorted(examples.glob("*/*.xlsx"))]
    for sheet, recalculated in zip(sheets, libreoffice(*sheets), strict=True):
        rows = list(
            openpyxl.load_workbook(recalculated, data_only=True)["Calculation"].iter_rows(min_row=4, values_only=True)
        )
        checked = [row for row in rows if row[5]]
        assert [row[3] for row in checked] == pytest.approx([row[2] for row in checked], rel=1e-6)
        assert {row[5] for row in checked} == {"yes"}
        (plan,) = json.loads(next(sheet.parent.glob("*.json")).read_bytes())["specs"].values()
        lengths = [
            test["test_length"] for name, test in plan["tests"].items() if test["type"] == "life" and name != "chi"
        ]
        assert [row[3] for row in checked if row[0] == "Test length"] == pytest.approx(lengths, rel=1e-12)


def test_requirements_are_values_and_only_inputs_are_unlocked():
    sheet = built_sheet(spec(MEASURED))
    assert {LENGTH, 4} <= {cell.value for cell in openpyxl.load_workbook(sheet, data_only=True)["Summary"]["B"]}
    workbook = openpyxl.load_workbook(sheet)
    assert workbook.sheetnames[:6] == ["Summary", "Samples", "Inspections", "Incidents", "Laboratory", "Calculation"]
    for page in workbook.worksheets[:6]:
        assert page.protection.sheet and not page.protection.password and page.freeze_panes
        assert (page.sheet_properties.pageSetUpPr.fitToPage, page.page_setup.fitToHeight) == (True, 0)
        for cell in (
            cell for row in page.iter_rows() for cell in row if not isinstance(cell, openpyxl.cell.MergedCell)
        ):
            assert cell.protection.locked != (cell.fill.fgColor.rgb == "00FFF9DB")
    assert [row[1].value for row in workbook["Samples"].iter_rows(min_row=6)] == ["Sample"] * 4 + ["Spare"] * 2


def test_the_dvpr_has_a_row_for_each_test_with_results_and_totals():
    schedule = {"stage": "DV", "responsible": "=Lab", "planned": {"start": "2027-01-04"}, "rig": {"frequency": "1 Hz"}}
    spec(BRAKE, name="specs/a.yaml", top={"id": "A"}, **schedule)
    spec(STATIC, name="specs/b.yaml", top={"id": "B"})
    bogey.build("specs", formats="xlsx,html")
    fill("build/A/A_test-sheet.xlsx", [DONE] * 4, target="results/a.xlsx")
    write("results/~$a.xlsx", "lock")
    assert bogey.build("specs", formats="xlsx,html", results="results").diagnostics == ()
    header, *rows = openpyxl.load_workbook("build/DVPR.xlsx").active.iter_rows(min_row=3, values_only=True)
    first, second, total = (dict(zip(header, row, strict=True)) for row in rows)
    assert [first[key] for key in ("Id", "Target", "Stage", "Responsible", "Verdict")] == [
        "A / t",
        "R90/C90",
        "DV",
        "=Lab",
        "PASS",
    ]
    assert (first["Samples tested"], first["Demonstrated life"], first["Planned start"].day) == (4, "116,800 cycles", 4)
    assert (second["Verdict"], total["Samples"], total["Rig days"]) == (None, 7, 3.16)
    index = Path("build/index.html").read_text(encoding="utf-8")
    documents = [path for path in Path("build").glob("[!.]*/*") if path.is_file()]
    assert len(documents) == 6 and all(f'href="{path.relative_to("build").as_posix()}"' in index for path in documents)
    fill("build/A/A_test-sheet.xlsx", [(1, "Failed")], target="results/again.xlsx")
    assert [each.code for each in bogey.build("specs", formats="xlsx", results="results").diagnostics] == [
        "repeated-results"
    ]


def test_measurements_count_as_the_lab_sees_them():
    limits = {"wear": {"max": "5 %"}, "play": {"min": "-0.3 mm", "max": "0.3 mm"}, "mass": {"unit": "g"}}
    sheet = built_sheet(spec(BRAKE, measurements=limits))
    cases = [
        ("FAIL", "0%", 0.07, 0),
        ("PASS", "0.0%", 0.05, 0),
        ("PASS", "General", 0.07, "=10.3-10"),
        ("PASS", "General", 5, "=1000-1000.3"),
        ("FAIL", "General", 0, 0.3000001),
        ("FAIL", "General", 0, -0.3000001),
    ]
    files = [fill(sheet, [DONE] * 4, [(1, 1, "OK", *case[2:], 9)], f"{n}.xlsx") for n, case in enumerate(cases)]
    for path, case in zip(files, cases, strict=True):
        workbook = openpyxl.load_workbook(path)
        workbook["Inspections"]["F6"].number_format = case[1]
        workbook.save(path)
    verdicts = [(sheet_verdict(path), bogey.evaluate("spec.yaml", path).verdict) for path in libreoffice(*files)]
    assert verdicts == [(case[0], case[0].lower()) for case in cases]


def test_the_dvpr_names_the_results_that_it_passes_over():
    returned = fill(built_sheet(spec(BRAKE, name="specs/a.yaml")), [DONE] * 4, target="results/a.xlsx")
    workbook = openpyxl.load_workbook(returned)
    workbook["Samples"]["F6"] = "2026.03.01"
    workbook.save(returned)
    returned.rename("results/a.xlsm")
    write("results/b.csv", "sample,cycles,status\n1,5,F")
    (passed_over,) = bogey.build("specs", formats="xlsx", results="results").diagnostics
    assert passed_over.place.file == "results/b.csv"
    assert {"PASS", "2026-03-01 00:00:00"} <= set(map(str, cell_values("build/DVPR.xlsx")))


@pytest.mark.parametrize(("unit", "most"), [("mm", 50), ("%", 25)])
def test_no_formula_passes_excels_limit_of_8192_characters(unit, most):
    def measuring(count):
        return spec(BRAKE, measurements={f"m{n}": {"min": f"1 {unit}", "max": f"2 {unit}"} for n in range(count)})

    cells = [cell for page in openpyxl.load_workbook(built_sheet(measuring(most))) for row in page for cell in row]
    assert max(len(cell.value) for cell in cells if cell.data_type == "f") <= 8192
    assert [each.code for each in bogey.check(measuring(most + 1)).diagnostics] == ["limit"]
