"""Each recipe in the manual gives what its first line says, without a warning."""

import re
import textwrap

import pytest

import bogey
from bogey_schema.kinds import KIND
from kit import ROOT, write

BLOCKS = [
    block
    for page in ("kinds.md", "programmes.md")
    for block in re.findall(r"^```yaml\n(.*?)^```", (ROOT / "docs" / page).read_text("utf-8"), re.MULTILINE | re.DOTALL)
]
RECIPES = {block.split("\n")[1].partition(":")[0]: block for block in BLOCKS if block.startswith("#")}


@pytest.mark.parametrize("name", RECIPES)
def test_a_recipe(name, run):
    write("spec.yaml", "format: 1\nid: S\ntitle: Recipe\ntests:\n" + textwrap.indent(RECIPES[name], "  "))
    result = run("plan", "spec.yaml")
    assert (result.code, result.err) == (0, "")
    assert f"{name}: {RECIPES[name].splitlines()[0][2:]}" in result.out.splitlines()


def test_the_sequence():
    checked = bogey.plan(write("spec.yaml", BLOCKS[-1]))
    plan = checked.specs["CON-001"]
    assert (checked.diagnostics, plan.total_samples, list(plan.runs)[-1]) == ((), 10, "resistance#2")


def test_every_kind_has_a_recipe():
    written = {found for block in RECIPES.values() for found in re.findall(r"type: (\w+)", block)}
    assert written | {KIND.default} == set(KIND.models)


def test_a_step_for_some_of_the_parts():
    checked = bogey.plan(write("spec.yaml", next(block for block in BLOCKS if "id: HOSE-1" in block)))
    plan = checked.to_json()["specs"]["HOSE-1"]
    assert (checked.diagnostics, plan["total_samples"]) == ((), 15)
    assert [step["samples"] for step in plan["sequences"]["hoses"]["steps"]] == [15, 15, 5]


@pytest.mark.parametrize(
    ("first", "last", "verdict"),
    [
        ({}, {"resistance": 50, "capacitance": 5.5, "mass": 99.9, "leakage": 50}, "pass"),
        ({}, {"mass": 101, "leakage": 1}, "pass"),
        ({"resistance": 41}, {}, "fail"),
        ({}, {"capacitance": 4.49}, "fail"),
        ({}, {"mass": 99.89}, "fail"),
        ({}, {"leakage": 51}, "fail"),
    ],
)
def test_the_limits_on_readings(first, last, verdict):
    path = write("spec.yaml", "format: 1\nid: S\ntitle: Recipe\ntests:\n" + textwrap.indent(RECIPES["drift"], "  "))
    usual = {"resistance": 40, "capacitance": 5, "mass": 100, "leakage": 10}
    points = bogey.plan(path).specs["S"].tests["drift"].points
    rows = [["sample", "hours", *(f'"{point.key}"' for point in points)]]
    for sample in range(1, 7):
        for at, readings in ((0, usual | first), (1000, usual | last)):
            rows.append([sample, at, *(readings[point.name] for point in points)])
    readings = write("m.csv", "\n".join(",".join(map(str, row)) for row in rows))
    results = write("r.csv", "sample,hours,status\n" + "".join(f"{n},1000,survived\n" for n in range(1, 7)))
    assert bogey.evaluate(path, results, measurements=readings).verdict == verdict
