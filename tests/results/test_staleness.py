"""A sheet that returns after its spec has changed."""

import math
import shutil
from pathlib import Path

import pytest
from scipy import stats

import bogey
from bogey.results.evaluation import evaluate_sheet
from bogey.results.intake.sheets import read_sheet
from bogey.results.matters import Acceptances
from bogey.tables import parse_file
from kit import BRAKE, ROOT, STATIC, TORQUE, Format2Lab, Lab, built_sheet, fill, refused, spec, text_of, write

HOT = {"value": "85 °C", "tolerance": "2 °C", "harsher": "higher"}
BASE = BRAKE | {
    "acceleration": {"x": TORQUE},
    "conditions": {"heat": HOT, "torque": "5 Nm"},
    "inspections": ["50%"],
    "measurements": {"gap": {"max": "2 mm"}},
    "failure_criteria": ["The thread strips."],
    "steps": ["Mount the part in the rig."],
}
LENGTH = 8532  # 273,013 / 2⁵, rounded up
PART = {"part": {"number": "P-1", "name": "Screw"}, "revision": "A"}


def returned(reached=LENGTH, test=BASE):
    lab = Lab(built_sheet(spec(test, top=PART)))
    for sample in range(1, 5):
        lab.sample("t", sample, reached, start="2027-01-04", end="2027-03-01")
        lab.inspect("t", sample, 1, 1).inspect("t", sample, 2, 1.8)
    lab.field("part_number").value = "P-1"
    return lab.actual("t", (84, 86)).sign("2027-03-02").save()


def test_a_sheet_is_stale_if_more_is_asked_or_may_be():
    sheet = returned()
    for changes, said in [
        ({"conditions": {"heat": HOT, "torque": "10 Nm"}}, "conditions.torque 5 Nm → 10 Nm"),
        ({"conditions": {"heat": HOT, "torque": "2 Nm"}}, "conditions.torque 5 Nm → 2 Nm"),
        ({"conditions": {"heat": HOT | {"value": "95 °C"}, "torque": "5 Nm"}}, "85 °C → 95 °C"),
        ({"conditions": {"heat": HOT | {"tolerance": "1 °C"}, "torque": "5 Nm"}}, "tolerance"),
        ({"failure_criteria": ["The thread strips.", "It squeaks."]}, "failure_criteria"),
        ({"inspections": ["25%", "50%"]}, "inspections"),
        ({"measurements": {"gap": {"max": "2 mm", "min_cpk": 1}}}, "min_cpk"),
        ({"acceleration": {"x": TORQUE | {"field": "1100 Nm"}}}, "test length 8,532 cycles → 13,741 cycles"),
        ({"samples": {"lots": 2, "per_lot": 2}}, "lots 1 → 2"),
        ({"top": {"part": {"number": "P-2", "name": "Screw"}}}, "part.number P-1 → P-2"),
    ]:
        (error,) = refused(bogey.evaluate, spec(BASE, **{"top": PART} | changes), sheet)
        assert (error.code, said in error.message, "--carry-over" in error.hint) == ("stale-sheet", True, True), error


def test_a_sheet_that_covers_the_requirement_passes_with_a_reservation():
    sheet = returned()
    for changes in [
        {"steps": ["Mount the part on the rig."]},
        {"conditions": {"heat": HOT | {"value": "80 °C"}, "torque": "5 Nm"}},
        {"measurements": {"gap": {"max": "3 mm"}}},
        {"confidence": "80%"},
        {"samples": 6},
        {"rig": {"frequency": "5 Hz"}},
        {"acceleration": {"x": TORQUE | {"test": "1500 Nm"}}},
    ]:
        judged = bogey.evaluate(spec(BASE, top=PART, **changes), sheet).tests["t"]
        assert (judged.verdict, [found.code for found in judged.reservations]) == ("pass", ["spec-changed"]), changes
    assert bogey.evaluate(spec(BASE, top=PART | {"title": "New"}, notes=["New"]), sheet).warnings == ()


def test_a_covering_sheet_is_judged_against_what_was_run():
    """Six samples would need only 6,967 cycles each, but there are four."""
    sheet = returned(LENGTH - 1)
    judged = bogey.evaluate(spec(BASE, top=PART, samples=6), sheet).tests["t"]
    assert (judged.verdict, judged.plan.bogey.value, judged.needed) == ("incomplete", LENGTH, 4)


def weibayes(samples, length):
    return math.sqrt(samples * length**2 * -math.log(0.9) / (stats.chi2.ppf(0.9, 2) / 2))


def test_a_carry_over_credits_the_levels_that_were_run_and_prints_its_reason(run):
    sheet = returned()
    spec(
        BASE,
        top=PART | {"revision": "B"},
        acceleration={"x": TORQUE | {"test": "4000 Nm"}},
        confidence="90%",
        steps=["Oil it 3 times."],
    )
    judged = bogey.evaluate("spec.yaml", sheet, carry_over="Same screw").tests["t"]
    assert (judged.verdict, judged.plan.bogey.value) == ("pass", 267)
    assert judged.demonstrated_life == pytest.approx(weibayes(4, 32 * LENGTH))
    result = run("evaluate", "spec.yaml", sheet, "--carry-over", "Same screw", "--strict", "-o", "report.md")
    assert result.code == 3
    assert all("revision A" in text and "Same screw" in text for text in (result.out, text_of("report.md")))
    assert run("evaluate", "spec.yaml", sheet, "--carry-over", " ").code == 2


def test_a_carry_over_is_held_to_todays_limits_and_lengths():
    sheet = returned()
    for changes, verdict in [
        ({"measurements": {"gap": {"max": "1500 um"}}}, "fail"),
        ({"measurements": {"gap": {"max": "2 mm"}, "leak": {"max": 1}}}, "incomplete"),
        ({"confidence": "95%"}, "incomplete"),
    ]:
        assert bogey.evaluate(spec(BASE, top=PART, **changes), sheet, carry_over="Agreed").verdict == verdict


def test_a_carry_over_is_held_to_todays_phases():
    def phased(hot, cold):
        phases = [{"name": "hot", "length": hot}, {"name": "cold", "length": cold}]
        return spec({"type": "exposure", "samples": 1, "phases": phases})

    sheet = Lab(built_sheet(phased(10, 20))).sample("t", 1, 30, tracked=(10, 20)).save()
    assert bogey.evaluate(phased(5, 20), sheet).verdict == "pass"
    assert bogey.evaluate(phased(20, 10), sheet, carry_over="Agreed").verdict == "incomplete"


def test_a_sheet_of_format_1_is_stale_at_any_change_of_its_fingerprint():
    folder = shutil.copytree(ROOT / "tests" / "released" / "format-1", "old")
    path, sheet = Path(folder, "spec.yaml"), f"{folder}/filled-en.xlsx"
    path.write_text(path.read_text(encoding="utf-8") + "    conditions: {torque: 10 Nm}\n", encoding="utf-8")
    assert {error.code for error in refused(bogey.evaluate, path, sheet)} == {"stale-sheet"}
    assert bogey.evaluate(path, sheet, test="proof", carry_over="Only the endurance changed").verdict == "pass"


@pytest.mark.parametrize(
    ("old", "new", "is_known"),
    [("2000 Nm", "2.5 kNm", True), ("60 °C", "122 °F", True), ("torque:", "twist:", False)],
)
def test_a_sheet_of_format_1_is_carried_over_at_the_levels_that_were_run(old, new, is_known):
    stored = ROOT / "tests" / "results" / "format-1" / "stressed.xlsx"
    write("spec.yaml", stored.with_suffix(".yaml").read_text(encoding="utf-8").replace(old, new))
    returned = fill(Format2Lab(stored), [(90_000, "Survived")] * 2)
    judged = bogey.evaluate("spec.yaml", returned, carry_over="Agreed").tests["t"]
    factor = 2**5 * math.exp(0.5 / 8.617333e-5 * (1 / 313.15 - 1 / 333.15))
    life = 90_000 * factor * math.sqrt(2 * math.log(0.9) / math.log(0.1))
    assert (judged.verdict, judged.demonstrated_life) == ("pass", pytest.approx(life, rel=1e-5) if is_known else None)


def test_a_step_is_as_stale_as_any_before_it_and_other_runs_are_not():
    tests = {"a": STATIC, "b": STATIC, "c": STATIC}
    lab = Lab(built_sheet(spec(None, top={"tests": tests, "sequences": {"s": {"tests": ["a", "b"]}}})))
    for key in tests:
        for sample in (1, 2, 3):
            lab.sample(key, sample, 1020.5)
    sheet = read_sheet(parse_file(lab.save().read_bytes(), "returned.xlsx"))
    for changed, order in (({"a": STATIC | {"load": "2000 kgf"}}, ["a", "b"]), ({}, ["b", "a"])):
        plan = bogey.plan(spec(None, top={"tests": tests | changed, "sequences": {"s": {"tests": order}}})).specs["S"]
        evaluation = evaluate_sheet(Acceptances.of(plan), sheet, keep_stale=True)
        assert (set(evaluation.stale), evaluation.tests["c"].verdict) == ({"a", "b"}, "pass")
        assert evaluation.verdict == "incomplete"
