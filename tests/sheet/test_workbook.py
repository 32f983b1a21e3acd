import json
from pathlib import Path

import openpyxl
import pytest

import bogey
from kit import (
    BRAKE,
    STATIC,
    TORQUE,
    Lab,
    built_sheet,
    cell_values,
    codes,
    fill,
    libreoffice,
    sheet_verdict,
    spec,
    write,
)

LENGTH = 273_013
DONE = (LENGTH, "Survived")
MEASURED = BRAKE | {"inspections": ["50%"], "measurements": {"gap": {"min": "1 mm", "max": "2 mm"}, "leak": {"max": 5}}}


def test_libreoffice_gives_the_right_verdicts():
    sheet = built_sheet(spec(MEASURED))
    seen = [(sample, 2, None, 1, "5") for sample in range(1, 6)]
    cases = [
        ("PASS", [(50, "Rig fault"), *[DONE] * 3, (LENGTH + 1, "Failed")], [*seen, (2, 2, "Pass", "2 mm", "<0.1")]),
        ("FAIL", [*[DONE] * 4, (LENGTH, "Failed")], seen),
        ("FAIL", [DONE] * 4, [*seen, (2, 2, "OK", 2.01, 0)]),
        ("INCOMPLETE", [DONE] * 4, [*seen, (2, 2, "OK", "n/a", 0)]),
        ("INCOMPLETE", [*[DONE] * 3, (LENGTH, "Rig fault")], seen),
        ("Check entry", [DONE] * 4, [*seen, (1, 1, "OK", 1, "1 500")]),
    ]
    files = libreoffice(*(fill(sheet, *case[1:], target=f"{index}.xlsx") for index, case in enumerate(cases)))
    assert list(map(sheet_verdict, files)) == [case[0] for case in cases]
    for path, (verdict, *_entries) in zip(files, cases, strict=True):
        assert [value for value in cell_values(path) if str(value).startswith(("#", "Err:"))] == []
        if verdict != "Check entry":
            assert bogey.evaluate("spec.yaml", path).verdict == verdict.lower()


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
    unstored = [Lab(sheet).save(f"{index}.xlsx") for index, sheet in enumerate(sheets)]  # This drops every result.
    for sheet, recalculated in zip(sheets, libreoffice(*unstored), strict=True):
        rows = list(
            openpyxl.load_workbook(recalculated, data_only=True)["Calculation"].iter_rows(min_row=5, values_only=True)
        )
        checked = [row for row in rows if row[5]]
        assert [row[3] for row in checked] == pytest.approx([row[2] for row in checked], rel=1e-6)
        assert {row[5] for row in checked} == {"yes"}
        (plan,) = json.loads(next(sheet.parent.glob("*.json")).read_bytes())["specs"].values()
        lengths = [
            test["test_length"]
            for name, test in plan["tests"].items()
            if name != "chi" and test["type"] in ("life", "exposure") and (test["required_life"] or test["phases"][1:])
        ]
        assert [row[3] for row in checked if row[0] == "Test length"] == pytest.approx(lengths, rel=1e-12)


def test_requirements_are_values_and_only_inputs_are_unlocked():
    sheet = built_sheet(spec(MEASURED))
    assert {"273,013 cycles", 4} <= set(cell_values(sheet))
    workbook = openpyxl.load_workbook(sheet)
    assert workbook.sheetnames[:6] == ["Summary", "1 T", "Incidents", "Photographs", "Laboratory", "Calculation"]
    for page in workbook.worksheets[:6]:
        assert page.protection.sheet and not page.protection.password and page.freeze_panes
        assert (page.sheet_properties.pageSetUpPr.fitToPage, page.page_setup.fitToHeight) == (True, 0)
        for cell in (
            cell for row in page.iter_rows() for cell in row if not isinstance(cell, openpyxl.cell.MergedCell)
        ):
            assert cell.protection.locked != (cell.fill.fgColor.rgb in ("FFFFF2B3", "FFFFFDF0"))
    spares = ["spare" in cells["sample"].number_format for cells in Lab(sheet).rows("samples", "t")]
    assert spares == [False] * 4 + [True] * 2


def test_the_dvpr_has_a_row_for_each_test_with_results_and_totals():
    schedule = {"stage": "DV", "responsible": "=Lab", "planned": {"start": "2027-01-04"}, "rig": {"frequency": "1 Hz"}}
    spec(BRAKE, name="specs/a.yaml", top={"id": "A"}, **schedule)
    spec(STATIC, name="specs/b.yaml", top={"id": "B"})
    bogey.build("specs", formats="xlsx,html")
    fill("build/A/A_test-sheet.xlsx", [DONE] * 4, target="results/a.xlsx")
    write("results/~$a.xlsx", "lock")
    warned = bogey.build("specs", formats="xlsx,html", results="results").diagnostics
    assert [each.code for each in warned] == ["no-dates", "no-laboratory", "no-sign-off"]
    header, *rows = openpyxl.load_workbook("build/DVPR.xlsx")["DVP&R"].iter_rows(min_row=3, values_only=True)
    first, second, total = (dict(zip(header, row, strict=True)) for row in rows)
    assert [first[key] for key in ("Id", "Target", "Stage", "Responsible", "Verdict")] == [
        "A / t",
        "R90/C90",
        "DV",
        "=Lab",
        "PASS, with reservations",
    ]
    assert (first["Samples tested"], first["Demonstrated life"], first["Planned start"].day) == (4, "116,800 cycles", 4)
    assert (second["Verdict"], total["Samples"], total["Rig days"]) == (None, 7, 3.16)
    index = Path("build/index.html").read_text(encoding="utf-8")
    documents = [path for path in Path("build").glob("[!.]*/*") if path.is_file()]
    assert len(documents) == 6 and all(f'href="{path.relative_to("build").as_posix()}"' in index for path in documents)
    fill("build/A/A_test-sheet.xlsx", [(1, "Failed")], target="results/again.xlsx")
    assert "undated-sheet" in [
        each.code for each in bogey.build("specs", formats="xlsx", results="results").diagnostics
    ]
    verdicts = [row[header.index("Verdict")] for row in openpyxl.load_workbook("build/DVPR.xlsx")["DVP&R"].values]
    assert verdicts[3].startswith("FAIL")


def test_measurements_count_as_the_lab_sees_them():
    limits = {"wear": {"max": "5 %"}, "play": {"min": "-0.3 mm", "max": "0.3 mm"}, "mass": {"unit": "g"}}
    sheet = built_sheet(spec(BRAKE, measurements=limits))
    cases = [
        ("FAIL", "fail", "7%", 0),
        ("Check entry", "fail", (0.07, "0%"), 0),
        ("PASS", "pass", "5", "=10.3-10"),
        ("FAIL", "fail", 0, -0.3000001),
    ]
    files = []
    for index, case in enumerate(cases):
        lab = Lab(sheet)
        for sample in range(1, 5):
            lab.sample("t", sample, LENGTH).inspect("t", sample, 1, *case[2:], 9)
        files.append(lab.save(f"{index}.xlsx"))
    verdicts = [(sheet_verdict(path), bogey.evaluate("spec.yaml", path).verdict) for path in libreoffice(*files)]
    assert verdicts == [case[:2] for case in cases]


def test_the_dvpr_names_the_results_that_it_passes_over():
    returned = fill(built_sheet(spec(BRAKE, name="specs/a.yaml")), [DONE] * 4, target="results/a.xlsx")
    Lab(returned).for_all("t", start="2026.01.01", end="2026.03.01").sign("2026.03.01").save(returned)
    returned.rename("results/a.xlsm")
    write("results/b.csv", "sample,cycles,status\n1,5,F")
    (passed_over,) = bogey.build("specs", formats="xlsx", results="results").diagnostics
    assert passed_over.place.file == "results/b.csv"
    assert {"PASS", "2026-03-01 00:00:00"} <= set(map(str, cell_values("build/DVPR.xlsx")))


def test_a_sheet_at_the_limits_fits_excel_and_can_be_read():
    wear = {"min": "1 %", "max": "2 %", "max_change": 0.1, "min_cpk": 1, "at": {"V": [f"{n} V" for n in range(200)]}}
    phases = [{"name": f"p{n}", "length": "1 h"} for n in range(200)]
    sheet = built_sheet(spec({"type": "exposure", "samples": 2, "spares": 0}, phases=phases, measurements={"w": wear}))
    cells = [cell for page in openpyxl.load_workbook(sheet) for row in page for cell in row]
    assert max(len(cell.value) for cell in cells if cell.data_type == "f") <= 8192
    assert (sheet_verdict(sheet), bogey.evaluate("spec.yaml", sheet).verdict) == ("INCOMPLETE", "incomplete")


def test_a_sheet_past_the_limits_is_refused():
    assert codes(spec(BRAKE, measurements={f"m{n}": {"max": "2 %"} for n in range(51)})) == ["limit"]
    large = {"type": "inspection", "samples": 9000, "measurements": {f"m{n}": {"max": 2} for n in range(40)}}
    assert codes(spec(None, top={"tests": dict.fromkeys("ab", large)})) == ["limit"]


def test_each_leg_has_a_tab_under_its_own_name_and_each_run_a_link():
    tests = {"a": STATIC, "b": BRAKE, "c": BRAKE | {"title": "<r>b</r>"}}
    leg = {"tests": ["a", "b", "a"], "title": "It's a [very] long: title/of a sequence"}
    lab = Lab(built_sheet(spec(None, top={"tests": tests, "sequences": {"s": leg}})))
    assert lab.workbook.sheetnames[1:3] == ["1-3 It s a very long title of a", "4 r b r"]
    links = [cell.hyperlink.location for cell in lab.workbook["Summary"]["A"] if cell.hyperlink]
    verdicts = [lab.field(f"verdict {key}") for key in ("a", "b", "a#2", "c")]
    assert links == [f"'{cell.parent.title}'!A{cell.row}" for cell in verdicts]
    serial = lab.rows("samples", "a")[1]["serial"]
    assert lab.rows("samples", "a#2")[1]["echo"].value == f'={serial.coordinate}&""'


def test_the_hidden_sheet_tells_nothing_of_the_field_or_of_costs():
    load = TORQUE | {"field": "1234 Nm", "exponent": 5.678}
    life = {"mileage": "198765 km", "cycles_per_km": 9.69}
    path = spec(
        BRAKE, life=life, acceleration={"x": load}, waive={"high-acceleration": "Secret"}, cost={"per_sample": 4321}
    )
    stamp = Lab(built_sheet(path)).stamp
    assert stamp["tests"]["t"]["run"]["applied"]["stresses"]["x"][2] == [2000]
    told = json.dumps([stamp["tests"], stamp.get("demands")])
    assert [secret for secret in ("1234", "5.678", "198765", "9.69", "Secret", "4321") if secret in told] == []
