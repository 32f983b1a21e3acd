"""Every kind of test and every law goes through every output, so that one which is half added fails here."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

import bogey
from bogey.language import available
from bogey_schema.json_schema import schema_text
from bogey_schema.kinds import KIND
from bogey_schema.laws import LAW
from kit import BRAKE, ROOT, STATIC, cell_values, libreoffice, spec, text_of
from synthetic_lab import run_whole_plan

READ = {"measurements": {"gap": {"max": "2 mm"}}}
SOAK = {"type": "exposure", "samples": 2, "life": {"cycles": 50_000}}
# Each kind, with a change that weakens it.
KINDS = {
    "life": (BRAKE, {"confidence": "80%"}),
    "static": (STATIC, {"load": "9 kN"}),
    "exposure": ({"type": "exposure", "samples": 3, "test_length": "480 h"}, {"test_length": "240 h"}),
    "inspection": ({"type": "inspection", "samples": 3}, {"samples": 2}),
    "to_failure": (
        {"type": "to_failure", "life": {"cycles": 1000}, "target": "B10/C90", "samples": 4, "test_length": 90_000},
        {"life": {"cycles": 500}},
    ),
}
CLIMATES = {
    "activation_energy": "0.4 eV",
    "field": [{"temperature": f"{heat} °C", "humidity": "60%", "share": "50%"} for heat in (20, 40)],
    "test": {"temperature": "65 °C", "humidity": "85%"},
}
MILDER = {"field": {"temperature": "20 °C", "humidity": "50%"}}
# Each law, with a change that weakens the test.
LAWS = {
    "inverse_power": ({"exponent": 4, "field": "100 N", "test": "200 N", "knee": "120 N"}, {"exponent": 4.5}),
    "arrhenius": ({"activation_energy": "0.5 eV", "field": "60 °C", "test": "100 °C"}, {"field": "50 °C"}),
    "doubling": (
        {"every": "8 K", "field": [{"temperature": f"{t} °C", "share": "50%"} for t in (60, 76)], "test": "100 °C"},
        {"every": "7 K"},
    ),
    "coffin_manson": ({"exponent": 2, "field": "40 K", "test": "120 K"}, {"exponent": 3}),
    "peck": (CLIMATES | {"exponent": 3}, MILDER),
    "lawson": (CLIMATES | {"humidity_constant": 5.57e-4}, MILDER),
    "norris_landzberg": (
        {
            "exponent": 1.9,
            "frequency_exponent": 0.33,
            "activation_energy": "0.122 eV",
            "field": {"low": "25 °C", "high": "75 °C", "cycles_per_day": 1},
            "test": {"low": "-55 °C", "high": "125 °C", "cycles_per_day": 48},
        },
        {"frequency_exponent": 0.1},
    ),
}
SOURCE = [*(ROOT / "generator").rglob("*.py"), *(ROOT / "schema").rglob("*.py"), *(ROOT / "templates").rglob("*.j2")]
OUTPUTS = ("render", "sheet", "review", "results", "output", "cli")


def plan_of_all(is_weakened=False):
    """One test for each kind, and one for each law."""
    tests = {name: test | READ | (change if is_weakened else {}) for name, (test, change) in KINDS.items()}
    for name, (stress, change) in LAWS.items():
        tests[name] = SOAK | {"acceleration": {"x": {"model": name} | stress | (change if is_weakened else {})}}
    titled = {name: test | {"title": f"Trial {number}"} for number, (name, test) in enumerate(tests.items(), 101)}
    return spec(None, name=f"{'new' if is_weakened else 'specs'}/spec.yaml", top={"tests": titled})


def test_every_kind_and_law_has_a_case_here_and_a_place_in_the_manual():
    assert (set(KINDS), set(LAWS)) == (set(KIND.models), set(LAW.models))
    for page, names in (("kinds.md", KINDS), ("methods.md", LAWS), ("reference.md", [*KINDS, *LAWS])):
        assert [name for name in names if f"`{name}`" not in (ROOT / "docs" / page).read_text("utf-8")] == []


def test_check_plan_and_the_editor_schema(run):
    path = plan_of_all()
    jsonschema.validate(yaml.safe_load(path.read_bytes()), json.loads(schema_text("spec.schema.json")))
    assert run("check", "--strict", path).code == 0
    tests = json.loads(run("plan", path, "--format", "json").out)["specs"]["S"]["tests"]
    assert [tests[name]["type"] for name in KINDS] == list(KINDS)
    assert [tests[name]["stresses"]["x"]["model"] for name in LAWS] == list(LAWS)
    assert all(f"\n{name}: " in run("plan", path).out for name in tests)


@pytest.mark.parametrize("language", available())
def test_documents_sheet_verdict_report_and_dvpr(language):
    path = plan_of_all()
    plan = bogey.plan(path).specs["S"]
    bogey.build(path, formats="xlsx", language=language)
    lab = run_whole_plan(plan, next(Path("build/S").glob("*.xlsx")))
    for number, life in enumerate((61_000, 70_000, 80_000), 1):
        lab.sample("to_failure", number, life, "Failed").inspect("to_failure", number, 1, None, check=None)
    Path("results").mkdir()
    evaluation = bogey.evaluate(path, lab.save("results/a.xlsx"))
    assert {name: judged.verdict for name, judged in evaluation.tests.items()} == dict.fromkeys(plan.tests, "pass")
    bogey.write_report(evaluation, "build/report.html", language=language)
    assert bogey.build("specs", language=language, results="results").diagnostics == ()
    files = [file for file in Path("build").glob("**/*.*") if file.suffix not in ("", ".json", ".svg")]
    assert len(files) == 11
    for file in files:
        text = text_of(file)
        assert all(f"Trial {number}" in text for number in range(101, 101 + len(plan.tests))), file
        if file.suffix == ".md":
            assert not re.search(r"\{\w+\}|None|Markup|[a-z]_[a-z]{2}", re.sub(r"figures/\S+", "", text))
            assert language != "ko" or set(re.findall("[A-Za-z]{5,}", text)) <= {
                "Trial",
                "Example",
                "Excel",
                "Coffin",
                "Manson",
            }


def test_excel_recomputes_every_step():
    bogey.build(plan_of_all(), formats="xlsx")
    lab = run_whole_plan(bogey.plan("specs").specs["S"], "build/S/S_test-sheet.xlsx")
    values = cell_values(*libreoffice(lab.save()))
    assert values.count("yes") > 25 and "no" not in values
    assert [value for value in values if str(value).startswith(("#", "Err:"))] == []


def test_the_diff_sees_each_weakening():
    changes = bogey.diff(plan_of_all(), plan_of_all(is_weakened=True))
    effects = {name: test["effect"] for name, test in changes.to_json()["specs"]["S"]["tests"].items()}
    assert effects == dict.fromkeys([*KINDS, *LAWS], "looser")
    assert all("Trial 111" in bogey.render_diff(changes, "html", language=language) for language in available())


@pytest.mark.parametrize("name", ["exposure", "to_failure", "lawson", "norris_landzberg", "coffin_manson", "peck"])
def test_an_addition_is_local(name):
    """The names of the other kinds and laws are also plain words, or those of the engine's mathematics."""
    pattern = rf"""["'`/. ]{name}["'`.]|\b{name.title().replace("_", "")}(Test|Plan)?\(|/{name}\."""
    naming = [path for path in SOURCE if re.search(pattern, f"{path.as_posix()} {path.read_text('utf-8')}")]
    assert len({path.parent if path.parent.name == name else path for path in naming}) <= 5
    assert [path for path in naming if path.parent.name in OUTPUTS] == []
