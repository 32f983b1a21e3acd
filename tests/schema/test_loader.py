import json
import os
from pathlib import Path

import jsonschema
import pytest
import yaml

import bogey
from bogey.language import Language
from bogey_schema import limits
from bogey_schema.json_schema import SCHEMAS, schema_text
from kit import BRAKE, CLUTCH, ROOT, SPECS, STATIC, TORQUE, codes, planned, refused, spec, write

TEXT = """\
format: 1
id: S
title: Example
tests:
  t:
    life:
      mileage: 200000 km
      cycles_per_km: 9.69
    target: B10
    confidence: 60%
    weibull_shape: 3.27
    samples: {max: 6}
"""


def length(path="spec.yaml"):
    return bogey.plan(path).specs["S"].tests["t"].test_length


def editor_accepts(path, schema="spec.schema.json"):
    document = yaml.safe_load(Path(path).read_text(encoding="utf-8"))
    jsonschema.validate(json.loads(json.dumps(document, default=str)), json.loads(schema_text(schema)))
    return True


def test_a_diagnostic_has_place_caret_and_hint():
    write("spec.yaml", TEXT.replace("60%", "90"))
    assert str(bogey.check("spec.yaml").diagnostics[0]) == (
        "spec.yaml:10:17: error[share-out-of-range]: confidence is 90, but a share lies between 0 and 1\n"
        "  10 |     confidence: 90\n"
        "     |                 ^^\n"
        "  hint: write 90% or 0.9"
    )


@pytest.mark.parametrize(
    ("old", "new", "code", "line", "said"),
    [
        ("confidence:", "confidance:", "unknown-key", 10, "did you mean confidence?"),
        ("200000 km", "200000 kms", "unknown-unit", 7, "did you mean km?"),
        ("200000 km", "200000 KM", "unknown-unit", 7, "did you mean km?"),
        ("200000 km", "200000", "missing-unit", 7, "200000 km"),
        ("200000 km", "200000 Nm", "wrong-unit", 7, "torque"),
        ("9.69", "9,69", "not-a-number", 8, "decimal mark"),
        ("200000 km", "200.000 km", "ambiguous-number", 7, "write 200,000 km or 200 km"),
        ("200000 km", "20만 km", "unknown-unit", 7, "digits alone"),
        ("{max: 6}", "6\n    test_length: 273.000", "ambiguous-number", 13, "273,000 cycles"),
        ("3.27", "10/3", "unexpected-unit", 11, "3.333"),
        ("B10", "R0.9", "unknown-target", 9, "write R90"),
        ("{max: 6}", "6\n    cost: {max: 1,200,000}", "comma-in-braces", 13, '"1,200,000"'),
        ("3.27", "{value: 3,27}", "comma-in-braces", 11, "point: 3.27"),
        ("{max: 6}", "[3, 6]", "wrong-type", 12, "one value"),
        ("samples:", "sampels:", "unknown-key", 12, "did you mean samples?"),
        ("9.69", "1e999", "limit", 8, "1e18"),
        ("9.69", ".nan", "not-a-number", 8, "not a number"),
        ("9.69", "10⁶", "unexpected-unit", 8, "⁶"),
        ("3.27", "3,270", "limit", 11, "limit is 100"),
        ("60%", "100%", "share-out-of-range", 10, "strictly"),
        ("B10", "B100", "unknown-target", 9, "B10"),
        ("{max: 6}", "{max: 6.5}", "not-a-number", 12, "whole"),
        ("{max: 6}", "{max: 1,000}", "comma-in-braces", 12, '"1,000"'),
        ("{max: 6}", "{max: 6", "yaml-syntax", 12, "YAML"),
        ("{max: 6}", "{max: 10001}", "limit", 12, "10,000"),
        ("{max: 6}", "{min: 7, max: 6}", "out-of-range", 12, "above max"),
        ("{max: 6}", "1\n    allowed_failures: 1", "too-few-samples", 12, "at least 2"),
        ("{max: 6}", "6\n    consumer_risk: 40%", "conflicting-keys", 13, "null"),
        ("{max: 6}", "6\n    method: binomal", "unknown-choice", 13, "did you mean binomial?"),
        ("{max: 6}", "6\n    type: statc", "unknown-choice", 13, "did you mean static?"),
        ("{max: 6}", "6\n    target: B1", "repeated-key", 13, "line 9"),
        ("{max: 6}", "6\n    steps:\n      - Check torque: 5 Nm", "wrong-type", 14, "quotes"),
        ("{max: 6}", "6\n    steps: ['Run ${test_lenght}']", "unknown-name", 13, "did you mean test_length?"),
        ("{max: 6}", "6\n    purpose: {en: a, kr: b}", "unknown-language", 13, "kr"),
        ("{max: 6}", "6\n    waive: {high-aceleration: x}", "unknown-choice", 13, "high-acceleration"),
        ("      cycles_per_km: 9.69\n", "", "life-form", 6, "{mileage, cycles_per_km}"),
        ("    target: B10\n", "", "missing-key", 5, "target"),
        ("    target", "\ttarget", "tab-indent", 9, "spaces"),
        ("format: 1", "format: 2\nnovelty: 1", "unknown-format", 1, "upgrade"),
        ("id: S", "id: ../S", "bad-id", 2, "folder"),
        ("id: S", "id: nul", "bad-id", 2, "folder"),
        ("Example", "!!python/name:os.system x", "yaml-tag", 3, "tags"),
        ("Example", '"a\\e[31m"', "control-character", 3, "U+001B"),
        ("Example", "Example\n---\nid: T", "yaml-syntax", 5, "second document"),
    ],
)
def test_one_fault_gives_one_error_at_its_line(old, new, code, line, said):
    (error,) = refused(bogey.plan, write("spec.yaml", TEXT.replace(old, new)))
    assert (error.code, error.place.line) == (code, line)
    assert said in str(error)


def test_all_errors_show_in_one_run():
    tests = {
        "a": CLUTCH | {"confidence": 60, "weibull_shape": -1},
        "b": CLUTCH | {"max_test_length": 10},
        "c": CLUTCH | {"weibull_shape": {"fit": "gone.csv"}, "acceleration": {"x": TORQUE | {"limit": "1 Nm"}}},
    }
    expected = ["share-out-of-range", "out-of-range", "no-feasible-plan", "file-not-found", "above-limit"]
    assert codes(spec(None, top={"tests": tests})) == expected


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"confidence": 60, "acceleration": {"x": TORQUE | {"limit": "1 Nm"}}}, "share-out-of-range above-limit"),
        ({"optimise": "time", "acceleration": {"x": TORQUE | {"limit": "1 Nm"}}}, "unknown-key above-limit"),
        ({"weibull_shape": -1, "confidence": None, "samples": None}, "out-of-range missing-key missing-key"),
        ({"weibull_shape": -1, "life": {"mileage": "1 km", "spectrum": "gone.csv"}}, "out-of-range file-not-found"),
        ({"confidence": 60, "allowed_failures": 9}, "share-out-of-range too-few-samples"),
        ({"life": {"mileage": "1 kn", "roads": {"a": {"share": 0.5, "cycles_per_km": 1}}}}, "unknown-unit shares-sum"),
        # A stand-in for the faulty key must raise nothing of its own.
        ({"cost": {"per_sample": -1}, "optimize": "cost", "max_test_length": 10}, "out-of-range"),
        ({"samples": None, "test_length": -1}, "out-of-range"),
        ({"confidence": None, "consumer_risk": 40}, "share-out-of-range"),
    ],
)
def test_one_error_in_a_test_does_not_hide_another(changes, expected):
    assert codes(spec(**changes)) == expected.split()


@pytest.mark.parametrize("text", ["23 °C ± 5", "40 N·m", "5 Ω × 2", "85 ℃"])
def test_cp949_signs_need_no_hangul_beside_them(text):
    write("spec.yaml", TEXT.replace("Example", text).encode("cp949"))
    assert bogey.plan("spec.yaml").specs["S"].spec.title.text() == text


def test_a_temperature_is_not_multiplied():
    assert codes(spec(STATIC, load={"basis": "80 °C", "factor": 1.3})) == ["wrong-unit"]
    assert planned(STATIC, load={"basis": "80 °C"})["required_load"] == 80


@pytest.mark.parametrize(
    "changes",
    [
        *(
            {"life": {"cycles": n}}
            for n in (1938000, "1,938,000", "1_938_000", "1.938e6", "1 938 000", "1938000 cycles")
        ),
        {"life": {"mileage": "2e8 m", "cycles_per_km": "9.69"}},
        {"life": {"mileage": "２０００００ ｋｍ", "cycles_per_km": 9.69}},
        {"confidence": 0.6},
        {"confidence": "60 %"},
        {"confidence": None, "consumer_risk": "40%"},
        {"target": "R90"},
        {"target": "b10"},
        {"weibull_shape": {"value": 3.27, "source": {"en": "Field", "ko": "필드"}}},
        {"samples": 6},
        {"rig": {"frequency": "60 cycles/min", "hours_per_day": "24 h", "max_days": "4 weeks"}},
        {"samples": "6"},
        {"samples": {"min": 2, "max": 6}},
        {"type": "life", "conditions": {"a": "23 ℃", "b": {"value": 5, "tolerance": "2%"}, "c": True}},
    ],
)
def test_every_spelling_gives_the_papers_length_and_suits_the_editor(changes):
    assert planned(**changes)["test_length"] == 2_170_960
    assert editor_accepts("spec.yaml")


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.replace("Example", "클러치").encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "cp949")),
        TEXT.replace("Example", "Prüfstand").encode("cp1252"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace(" ", "\u00a0").encode(),
        TEXT.replace(": ", ":\t").encode(),
        TEXT.replace(": ", "：").replace("60%", "６０％").encode(),
        TEXT.replace("    target:", "    method: ｂｉｎｏｍｉａｌ\n    target:").encode(),
    ],
)
def test_specs_as_people_save_them(data):
    write("spec.yaml", data)
    assert length(".") == 2_170_960
    assert bogey.plan(".").specs["S"].spec.title.text() in ("Example", "클러치", "Prüfstand")


def test_utf8_with_a_stray_byte_is_refused_not_garbled():
    write("spec.yaml", TEXT.replace("Example", "클러치 실린더").encode() + b"# \xe9\n")
    assert codes() == ["encoding"]


def test_scalars_stay_as_typed():
    write(
        "spec.yaml",
        TEXT.replace("id: S", "id: 010\nrevision: 1.10\nscope: |\n  Note：a\u00a0b").replace("Example", "NO"),
    )
    loaded = bogey.plan("spec.yaml").specs["010"].spec
    assert (loaded.revision, loaded.title.text(), loaded.scope.text()) == ("1.10", "NO", "Note：a\u00a0b")
    assert editor_accepts("spec.yaml")


def test_text_that_yaml_cuts_short_gets_a_warning():
    assert codes(write("spec.yaml", TEXT.replace("Example", "Part #3"))) == ["text-cut-short"]


def test_extends_merges_replaces_and_removes():
    write("base/_a.yaml", "tests: {t: {confidence: 99%, allowed_failures: 2, steps: [a, b], rig: {stations: 6}}}")
    write("base/_b.yaml", "tests: {t: {confidence: 60%, steps: [c], rig: {frequency: 1 Hz}}}")
    write(
        "spec.yaml",
        TEXT.replace("confidence: 60%", "allowed_failures: null") + "extends: [base/_a.yaml, base\\_b.yaml]",
    )
    test = bogey.plan(".").specs["S"].tests["t"]
    assert test.test_length == 2_170_960
    assert ([step.text() for step in test.test.steps], test.test.rig.stations) == (["c"], 6)
    assert editor_accepts("spec.yaml") and editor_accepts("base/_a.yaml")


def test_specs_that_share_a_fragment_keep_their_own_values():
    held = {"supply": {"value": {"times": 2, "of": "rated"}}, "heat": {"value": "85 °C"}}
    spec(name="_a.yaml", conditions=held)
    write("a.yaml", "{extends: _a.yaml, id: A, ratings: {rated: 12 V}, tests: {t: {conditions: {heat: null}}}}")
    write("b.yaml", "{extends: _a.yaml, id: B, ratings: {rated: 24 V}}")
    conditions = [plan.spec.tests["t"].conditions for plan in bogey.plan(".").specs.values()]
    assert [[each.value.value for each in held.values()] for held in conditions] == [[24], [48, 85]]


def test_a_fault_points_into_its_fragment_and_paths_follow_it():
    write("lib/_a.yaml", "tests:\n  t:\n    weibull_shape:\n      fit: lives.csv\n")
    spec(weibull_shape=None, top={"extends": "lib/_a.yaml"})
    (error,) = refused(bogey.plan, "spec.yaml")
    assert (str(error.place), error.message) == ("lib/_a.yaml:4:12", "there is no file lib/lives.csv")


def test_an_anchor_that_suits_only_one_of_its_places_is_reported():
    text = TEXT + "    producer_risk: &a {max: 1%}\n    cost: *a\n"
    assert "missing-key" in codes(write("spec.yaml", text))


def test_an_alias_is_explained_by_the_keys_of_its_own_place():
    write("spec.yaml", TEXT + "    producer_risk: &a {max: 0.1, per_sample: 2}\n    cost: *a\n")
    for _again in range(2):
        assert [each.hint for each in bogey.check("spec.yaml").diagnostics] == [
            "add life_multiple: The good part's life, as a multiple of the required.",
            "use one of: life_multiple, max",
        ]


def test_shared_prose_cites_the_values_of_the_test_that_it_stands_in():
    test = "{type: exposure, samples: 1, test_length: %s h, conditions: %s}"
    first, second = test % (111, "&c {run: {value: 'For ${test_length}'}}"), test % (222, "*c")
    write("_a.yaml", f"format: 1\ntitle: T\ntests:\n  t: {first}\n  u: {second}\n")
    write("a.yaml", "{extends: _a.yaml, id: A}")
    write("b.yaml", "{extends: _a.yaml, id: B, tests: {t: {test_length: 333 h}}}")
    said = []
    for plan in bogey.plan(".").specs.values():
        say = Language("en", plan.citations)
        said += [say(test.conditions["run"].value).split()[1] for test in plan.spec.tests.values()]
    assert said == ["111", "222", "333", "222"]


def test_the_top_of_a_file_is_no_multiple():
    assert codes(write("spec.yaml", "{times: 2, of: a}")).count("unknown-key") == 2


def test_a_misspelt_removal_is_reported():
    spec(name="_a.yaml")
    assert codes(write("spec.yaml", "extends: _a.yaml\ntests: {tt: null}")) == ["wrong-type"]


def test_a_folder_search_passes_over_what_is_not_a_spec():
    spec(name="a/spec.yml")
    for name in ("_fragment.yaml", ".hidden/s.yaml", ".s.yaml"):
        write(name, "format: broken")
    write("ci.yaml", "jobs:\n  tests: [not, ours\n")
    assert (list(bogey.check(".").specs), codes(".")) == (["S"], [])


def test_two_specs_with_one_id_are_refused():
    spec(name="a.yaml")
    spec(BRAKE, name="b.yaml", top={"id": "s"})
    assert codes(".") == ["duplicate-id"]


@pytest.mark.parametrize(
    "text",
    [
        "a: " + "[" * 100_000,
        "a: &a [x, x]\n"
        + "".join(f"{n}: &{n} [{f'*{p}, ' * 9}]\n" for p, n in zip("abcdefghij", "bcdefghijk", strict=True)),
        "a: &a " + "x" * 100_000 + "\nb: [" + "*a, " * 100 + "]",
        "a: &a " + "[" * 20 + "]" * 20 + "\nb: " + "[" * 20 + "*a" + "]" * 20,
        "#" * (limits.SPEC_BYTES + 1),
    ],
    ids=["depth", "aliases", "long aliases", "deep aliases", "size"],
)
def test_yaml_limits(text):
    assert codes(write("spec.yaml", text)) == ["limit"]


def test_extends_limits():
    write("_a.yaml", "extends: spec.yaml")
    assert codes(spec(top={"extends": "_a.yaml"})) == ["extends-cycle"]
    for level in range(30):
        write(f"_{level}.yaml", f"extends: _{level + 1}.yaml")
    assert codes(spec(top={"extends": "_0.yaml"})) == ["limit"]
    for level in range(10):
        write(f"_{level}.yaml", f"extends: [{f'_{level + 1}.yaml, ' * 20}]" if level < 9 else "scope: a")
    assert codes() == ["limit"]


@pytest.mark.parametrize("target", ["../secret.yaml", "ABSOLUTE", "link.yaml", ".git/config"])
def test_a_spec_reads_nothing_outside_its_project(target, monkeypatch):
    secret = write("secret.yaml", "token: hunter2").absolute()
    write("project/.git/config", "token: hunter2")
    monkeypatch.chdir("project")
    os.symlink(secret, "link.yaml")  # noqa: PTH211
    target = target.replace("ABSOLUTE", str(secret))
    for path in (spec(top={"extends": target}), spec(name="b.yaml", weibull_shape={"fit": target})):
        (error,) = refused(bogey.plan, path)
        assert error.code == "outside-project"


@pytest.mark.parametrize("name", SCHEMAS)
def test_the_published_schema_is_current_and_described(name):
    published = (ROOT / "schema" / name).read_text(encoding="utf-8")
    assert published == schema_text(name), "run: python -m bogey_schema.json_schema schema"
    schema = json.loads(published)
    for model in (schema, *schema.get("$defs", {}).values()):
        assert all(field["description"] for field in model["properties"].values())


def test_the_editor_schema_accepts_the_examples_and_rejects_a_misspelling():
    for path in SPECS.rglob("*.yaml"):
        assert editor_accepts(path, "settings.schema.json" if path.name == "bogey.yaml" else "spec.schema.json")
    assert editor_accepts(spec(STATIC))
    with pytest.raises(jsonschema.ValidationError):
        editor_accepts(spec(alowed_failures=1))
