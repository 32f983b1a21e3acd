"""Warranty returns, degradation, and the field against a spec. All tables are synthetic."""

import json
import math
import re
import shlex
import shutil

import numpy as np
import pytest
from scipy import optimize, stats

import bogey
from kit import ROOT, SPECS, spec, text_of, write

RETURNS = "Month,Shipped,Jan,Feb,Mar,Apr\nJan,500,1,2,5,6\nFeb,700,,2,4,6\nMar,600,,,0,4\nApr,400,,,,1\n"
BY_AGE, IN_SERVICE = np.array([4, 10, 11, 6]), np.array([399, 596, 688, 486])
WEAR = {"A": (0.11, 0.19, 0.32), "B": (0.15, 0.31, 0.44), "C": (0.09, 0.16, 0.21)}
HOURS = (100, 200, 300)


def returns(text=RETURNS, **options):
    return bogey.fit(write("returns.csv", text), warranty=True, **options)


def wear(paths=WEAR, limit="1 mm", **options):
    rows = [f"{name},{at},{value}\n" for name in paths for at, value in zip(HOURS, paths[name], strict=False)]
    return bogey.fit(write("wear.csv", "Sample,Hours,Wear (mm)\n" + "".join(rows)), degradation=limit, **options)


def refused(call, *arguments, **options):
    with pytest.raises(bogey.InvalidInput) as caught:
        call(*arguments, **options)
    return caught.value.diagnostics[0]


def log_likelihood(left):
    """`left` is the share left at the ages 0, 1, 2 and so on, along its last axis."""
    return np.log(-np.diff(left[..., :5])) @ BY_AGE + np.log(left[..., 1:5]) @ IN_SERVICE


def further(left, periods):
    return (1 - left[..., 1 + periods : 5 + periods] / left[..., 1:5]) @ IN_SERVICE


@pytest.mark.parametrize("name", ["weibull", "lognormal"])
def test_the_forecast_and_its_bounds(name):
    family = {"weibull": stats.weibull_min, "lognormal": stats.lognorm}[name]

    def left(shape, scale):
        return family.sf(np.arange(8), shape, scale=scale)

    peak = optimize.minimize(lambda at: -log_likelihood(left(*np.exp(at))), [0.3, 3], method="Nelder-Mead", tol=1e-10)
    fit = returns(forecast=3, distribution=name).to_json()
    assert fit["forecast"] == pytest.approx([further(left(*np.exp(peak.x)), k) for k in (1, 2, 3)], rel=1e-5)
    shapes, scales = np.exp(
        np.meshgrid(*(at + np.linspace(-1, 1, 400) * w for at, w in zip(peak.x, (0.4, 1), strict=True)))
    )
    grid = left(shapes[..., None], scales[..., None])
    likely = further(grid[2 * (-peak.fun - log_likelihood(grid)) < stats.chi2.ppf(0.9, 1)], 3)
    assert list(fit["forecast_bounds"][2].values()) == pytest.approx([likely.min(), likely.max()], rel=0.01)
    assert (fit["unit"], fit["in_service"]) == ("months", IN_SERVICE.sum())


@pytest.mark.parametrize(
    "text",
    [
        RETURNS.replace("Jan,Feb,Mar,Apr", "1,2,3,4"),
        RETURNS.replace(",,,,1", ",0,-,0,1"),
        RETURNS.replace("Apr\n", "Apr,May\n"),
        "Month,Sold,Jan,Feb,Mar,Apr,Total\nJan,500,1,2,5,6,14\nFeb,700,,2,4,6,12\nMar,600,,,0,4,4\nApr,400,,,,1,1\n"
        "Total,2200,1,4,9,17,31\n",
    ],
)
def test_other_forms_of_the_same_returns(text):
    study = returns(text)
    assert (study.fit.shape, study.warnings) == (pytest.approx(returns().fit.shape), ())


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (RETURNS.replace("700", "10"), 3, "12 returns, but only 10"),
        (RETURNS.replace(",,2,4,6", ",2,4,6,"), 3, "before its units were shipped"),
        (RETURNS.replace("Feb,700,,2,4,6\n", ""), 3, "out of step"),
        (RETURNS.replace(",0,4", ",0.5,4"), 4, "whole number"),
        (RETURNS.replace("Apr\n", "Left\n"), 1, "no period"),
        (RETURNS.replace("Shipped", "Units"), 0, "units shipped"),
        ("Month,Shipped,Jan,Feb\nJan,500,0,1\nFeb,700,,0\n", 2, "too few"),
    ],
)
def test_returns_that_cannot_be_read_name_their_row(text, line, words):
    found = refused(returns, text)
    assert (found.place.line, words in found.message, bool(found.hint)) == (line, True, True)


def test_a_known_shape_gives_a_forecast_before_any_return():
    fit = returns("Month,Shipped,Jan\nJan,1000,0\n", shape=2, forecast=1).to_json()
    assert fit["forecast"] == pytest.approx([1000 * -math.expm1(-3 / 1000)])
    assert fit["forecast_bounds"][0]["upper"] == pytest.approx(1000 * -math.expm1(3 / 1000 * math.log(0.05)))


def test_a_spec_fits_its_shape_to_returns():
    shape = returns().fit.shape
    plan = bogey.plan(spec(weibull_shape={"fit": "returns.csv"})).to_json()
    assert plan["specs"]["S"]["tests"]["t"]["weibull_shape"] == pytest.approx(shape)


@pytest.mark.parametrize(
    ("path", "x", "y", "back"),
    [
        ("linear", np.array, np.array, float),
        ("power", np.log, np.log, np.exp),
        ("exponential", np.array, np.log, float),
    ],
)
def test_each_path_is_extended_to_the_limit(path, x, y, back):
    lines = {name: np.polyfit(x(HOURS), y(values), 1) for name, values in WEAR.items()}
    expected = {name: back((y(1.0) - start) / slope) for name, (slope, start) in lines.items()}
    fit = wear(limit="1000 um", path=path).to_json()
    assert fit["crossings"] == pytest.approx(expected)
    assert fit["shape"] == pytest.approx(stats.weibull_min.fit(list(expected.values()), floc=0)[0], rel=1e-4)


def test_a_reading_may_fall_to_its_limit():
    assert wear({"A": (9, 8, 7), "B": (9, 7, 5)}, 4).to_json()["crossings"] == pytest.approx({"A": 600, "B": 350})


@pytest.mark.parametrize("path", ["linear", "power"])
def test_a_path_that_never_comes_is_a_suspension(path):
    study = wear(WEAR | {"D": (0.12, 0.11, 0.1), "E": (0.1, 0.1, 0.1)}, path=path)
    assert [(each.code, each.place.line) for each in study.warnings] == [("no-crossing", 13), ("no-crossing", 16)]
    fit = json.loads(json.dumps(study.to_json(), allow_nan=False))
    assert (fit["crossings"]["D"], fit["suspensions"]) == (None, 2)


@pytest.mark.parametrize(
    ("paths", "path", "line", "words"),
    [
        (WEAR | {"D": (0.1,)}, "linear", 11, "two lengths"),
        (WEAR | {"D": (0, 0.1)}, "exponential", 11, "log"),
        (WEAR | {"D": (1.3, 1.2, 1.1)}, "linear", 11, "past the limit"),
        ({"A": (0.3, 0.2)}, "linear", 3, "no sample's path rises"),
    ],
)
def test_paths_that_give_no_life_name_their_row(paths, path, line, words):
    found = refused(wear, paths, path=path)
    assert (found.place.line, words in found.message, bool(found.hint)) == (line, True, True)


@pytest.mark.parametrize(
    ("limits", "length"),
    [
        ({"max": "2 mm"}, 2000),
        ({"max_increase": "0.6 mm"}, 1200),
        ({"max_change": "75%"}, 1500),
        ({"min": "0.5 mm"}, None),
    ],
)
def test_a_report_projects_each_measurement_to_its_limit(limits, length):
    path = spec(
        {"type": "exposure", "samples": 2, "test_length": 1000}, measurements={"gap": {"min": "0.1 mm"} | limits}
    )
    write("m.csv", "sample,cycles,gap (mm)\nA,0,1\nA,1000,1.2\nB,0,1\nB,1000,1.5\n")
    results = write("r.csv", "sample,cycles,status\nA,1000,survived\nB,1000,survived\n")
    evaluation = bogey.evaluate(path, results, measurements="m.csv")
    found = evaluation.to_json()["tests"]["t"]["measurements"]["gap"]["projected_length"]
    assert (evaluation.verdict, found) == ("pass", length and pytest.approx(length))
    bogey.write_report(evaluation, "report.md")
    assert ("cycles (sample B)" in text_of("report.md")) == bool(length)


def against(heading, scale, life, **keys):
    lives = stats.weibull_min(3, scale=scale).ppf((np.arange(40) + 0.5) / 40)
    table = write("field.csv", f"{heading},Status\n" + "".join(f"{each},F\n" for each in lives))
    return bogey.fit(table, against=spec(life=life, target="B10", **keys)).to_json()["against"]["t"]


@pytest.mark.parametrize(("b10", "finding"), [(140_000, "met"), (105_000, "undecided"), (70_000, "missed")])
def test_the_field_life_beside_the_required_one(b10, finding):
    life = {"mileage": "100000 km", "cycles_per_km": 4}
    found = against("Mileage (km)", b10 / (-math.log(0.9)) ** (1 / 3), life, weibull_shape=3)
    assert (found["finding"], found["required_life"], found["shape_holds"]) == (finding, 100_000, True)
    assert found["life"]["value"] == pytest.approx(b10, rel=0.03)


def test_a_wrong_shape_a_period_and_a_high_confidence():
    found = against(
        "Life (months)", 300, {"period": "10 years", "cycles_per_day": 8}, weibull_shape=6, confidence="99%"
    )
    assert (found["required_life"], found["shape_holds"], found["confidence"]) == (pytest.approx(120), False, 0.98)


@pytest.mark.parametrize("heading", ["Life (months)", "Cycles", "Life"])
def test_lives_in_another_unit_say_nothing_of_hours_of_operation(heading):
    assert refused(against, heading, 30, {"hours": "8000 h"}).code == "wrong-unit"


def test_the_recipes(run):
    shutil.copytree(SPECS / "clutch-cylinder", "specs/clutch-cylinder")
    shutil.copy(SPECS / "_document.yaml", "specs")
    page = (ROOT / "docs/field.md").read_text("utf-8")
    commands = re.findall(r"^bogey (.*)", page, re.MULTILINE)
    for command in commands:
        done = run(*shlex.split(command.replace(".png", ".svg")))
        assert (done.code, done.err) == (0, ""), command
    assert len(commands) == 3
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], {})


def test_a_test_to_failure_may_give_its_confidence_as_a_consumer_s_risk():
    table = write("field.csv", "Cycles,Status\n" + "\n".join(f"{1000 * each},failed" for each in range(1, 26)))
    test = {"type": "to_failure", "life": {"cycles": 500}, "target": "B10", "consumer_risk": "1%", "samples": 7}
    assert bogey.fit(table, against=spec(test)).to_json()["against"]["t"]["confidence"] == 0.98
