"""What `--fail-on weaker` stops and lets through, and how the diff says so."""

import json

import pytest

import bogey
from kit import CLUTCH, STATIC, built_sheet, spec, text_of, write
from synthetic_lab import run_whole_plan

LEAK = CLUTCH | {"measurements": {"leak": {"max": "1.5 bar"}}}
WIDER = {"measurements": {"leak": {"max": "15 bar"}}}
TIGHTER = {"measurements": {"leak": {"max": "1 bar"}}}
SOAK = {"type": "exposure", "test_length": "100 h", "samples": 3}
HOT, COLD = ({"name": name, "share": "50%"} for name in ("hot", "cold"))
PHASED = SOAK | {"phases": [HOT, COLD], "repeat": 2}
HEAT = {"model": "arrhenius", "activation_energy": "0.7 eV", "field": "60 °C", "test": "125 °C"}
AGED = {"type": "exposure", "samples": 3, "life": {"hours": 8000}, "min_test_length": "1000 h"}
PSD = {"psd": [[10, 1], [100, 1], [1000, 1]], "unit": "g²/Hz"}
SHAKEN = {
    "type": "exposure",
    "samples": 3,
    "life": {"hours": 8000},
    "vibration": PSD,
    "acceleration": {"x": {"model": "inverse_power", "exponent": 4, "field": "10 g"}},
}


def compared(old, new):
    return bogey.diff(spec(None, name="old.yaml", top=old), spec(None, name="new.yaml", top=new))


def effects(diff):
    return {change.name: change.effect for change in diff.specs["S"].changes}


@pytest.mark.parametrize(
    ("test", "changes", "effect", "covered"),
    [
        (LEAK, WIDER, "looser", True),
        (LEAK, TIGHTER, "stricter", False),
        (LEAK, WIDER | {"confidence": "90%"}, "mixed", False),
        (LEAK, TIGHTER | {"confidence": "50%"}, "mixed", False),
        (LEAK, WIDER | {"samples": 3}, "looser", True),
        (PHASED, {"phases": [COLD, HOT]}, "mixed", False),
        (PHASED, {"phases": [HOT | {"share": "10%"}, COLD | {"share": "90%"}]}, "mixed", False),
        (PHASED, {"repeat": 100}, "mixed", False),
        (PHASED, {"repeat": 4, "test_length": "200 h"}, "stricter", False),
        (SOAK | {"samples": {"lots": 3, "per_lot": 2}}, {"samples": 6}, "looser", True),
        # At either temperature 1,000 h is more than the life needs.
        (AGED | {"acceleration": {"x": HEAT}}, {"acceleration": {"x": HEAT | {"test": "110 °C"}}}, "looser", True),
        (SHAKEN, {"vibration": PSD | {"psd": [[10, 1], [100, 1], [1000, 9]]}}, "mixed", False),
    ],
)
def test_numbers_and_procedure_are_judged_together(test, changes, effect, covered):
    diff = compared({"tests": {"t": test}}, {"tests": {"t": test | changes}})
    found = diff.to_json()["specs"]["S"]["tests"]["t"]
    assert (found["effect"], found["earlier_results_cover"]) == (effect, covered)
    assert bool(diff.objections(["weaker"])) == (effect != "stricter")


def sequenced(**sequences):
    tests = dict.fromkeys("abcd", SOAK)
    return {"tests": tests, "sequences": {name: {"tests": list(order)} for name, order in sequences.items()}}


@pytest.mark.parametrize(
    ("new", "expected"),
    [
        (sequenced(leg="acb"), {"b": "mixed", "c": "mixed"}),
        (sequenced(leg="ac"), {"b": "looser", "c": "looser"}),
        (sequenced(leg="abca"), {"a": "stricter"}),
        (sequenced(leg="abcd"), {"d": "mixed"}),
        (sequenced(leg="abdc"), {"c": "mixed", "d": "mixed"}),
        (sequenced(other="abc"), dict.fromkeys("abc", "procedure")),
        (sequenced(), dict.fromkeys("abc", "looser")),
    ],
)
def test_a_sequence_touches_the_tests_whose_parts_change(new, expected):
    assert effects(compared(sequenced(leg="abc"), new)) == expected


def test_fewer_parts_in_a_sequence(run):
    plain = sequenced(leg="abc")
    with_five, with_three = (plain | {"sequences": {"leg": {"tests": list("abc"), "samples": n}}} for n in (5, 3))
    assert compared(plain, with_three).specs == {}
    diff = compared(with_five, plain)
    assert effects(diff) == dict.fromkeys("abc", "looser")
    derived = diff.to_json()["specs"]["S"]["derived"]
    assert {key: (moved["old"], moved["new"]) for key, moved in derived.items()} == {
        "sequences.leg.samples": (5, 3),
        "total_samples": (8, 6),
    }
    assert "Parts for the whole plan 8 → 6" in " ".join(run("diff", "old.yaml", "new.yaml").out.split())


@pytest.mark.parametrize("other", [{"b": LEAK | WIDER}, {}])
def test_a_spec_that_is_harder_and_easier_is_mixed(other):
    diff = compared({"tests": {"a": LEAK, "b": LEAK}}, {"tests": {"a": LEAK | TIGHTER, **other}})
    assert diff.specs["S"].effect == "mixed"


def test_each_input_has_its_effect_in_every_format(run):
    spec(LEAK, name="old.yaml")
    spec(LEAK, name="new.yaml", title="Other", **WIDER)
    result = run("diff", "old.yaml", "new.yaml", "--fail-on", "weaker")
    assert result.code == 3 and result.out.startswith("S t: looser, so a part that failed before may now pass\n")
    assert "measurements.leak.max  1.5 bar → 15 bar  looser" in result.out
    found = json.loads(run("diff", "old.yaml", "new.yaml", "--format", "json").out)["specs"]["S"]["tests"]["t"]
    assert {given["path"]: given["effect"] for given in found["inputs"]} == {
        "title": "editorial",
        "measurements.leak.max": "looser",
    }
    assert found["procedure_changed"]
    assert "| 1.5 bar | 15 bar | looser |" in run("diff", "old.yaml", "new.yaml", "--format", "markdown").out
    run("diff", "old.yaml", "new.yaml", "--format", "html", "--language", "ko", "-o", "n.html")
    assert "1.5 bar 15 bar 완화" in " ".join(text_of("n.html").split())


def test_a_renamed_test_is_removed_and_compared(run):
    diff = compared({"tests": {"a": LEAK, "b": STATIC}}, {"tests": {"c": LEAK | WIDER, "d": SOAK}})
    assert effects(diff) == {"a": "removed", "b": "removed", "c": "added", "d": "added"}
    tests = diff.to_json()["specs"]["S"]["tests"]
    assert (tests["c"]["resembles"]["name"], tests["c"]["resembles"]["effect"]) == ("a", "looser")
    assert "resembles" not in tests["d"]
    for format in ("text", "markdown"):
        said = run("diff", "old.yaml", "new.yaml", "--format", format).out
        assert "looks like a renamed. Against that one: looser" in said and "15 bar" in said


def test_a_renamed_spec_is_removed_and_compared(run):
    spec(LEAK, name="old/s.yaml")
    spec(LEAK, name="new/s.yaml", top={"id": "T"}, **WIDER)
    assert {key: found.effect for key, found in bogey.diff("old", "new").specs.items()} == {
        "S": "removed",
        "T": "added",
    }
    for format in ("text", "markdown", "html"):
        result = run("diff", "old", "new", "--format", format, "--fail-on", "weaker")
        assert result.code == 3 and "T looks like S renamed" in result.out and "15 bar" in result.out


def test_null_over_a_fragment_is_a_removal():
    spec(LEAK, name="_base.yaml")
    write("old.yaml", "extends: _base.yaml")
    write("new.yaml", "extends: _base.yaml\ntests: {t: {measurements: {leak: null}}}")
    assert bogey.diff("old.yaml", "new.yaml").objections(["weaker"]) == ["S t is looser"]


def test_a_value_cited_from_another_test_counts_as_typed(run):
    citing = SOAK | {"steps": ["Run for ${a.test_length} first."]}
    scope = {"scope": "A life of ${a.test_length}."}
    old, new = ({"tests": {"a": CLUTCH | {"samples": n}, "b": citing, "c": SOAK}} | scope for n in (3, 6))
    assert effects(compared(old, new)) == {"a": "equivalent", "b": "mixed"}
    assert "{+2,170,960+}" in run("diff", "old.yaml", "new.yaml").out


def test_the_gate_says_no_to_what_it_cannot_compare_or_read():
    diff = bogey.diff(spec(name="old.yaml"), spec(name="new.yaml", confidence=60))
    assert diff.objections("weaker") == ["S could not be compared"]
    with pytest.raises(ValueError, match="weeker"):
        diff.objections(["weeker"])


@pytest.mark.parametrize(
    ("changed", "repeated"),
    [
        ({"b": SOAK | {"test_length": "120 h"}}, ["b", "c", "a#2"]),
        ({"c": SOAK | {"failure_criteria": ["It cracks"]}}, ["c", "a#2"]),
        ({"d": SOAK | {"steps": ["Soak it whole"]}}, []),
        ({"d": SOAK | {"steps": ["Soak it 2 times"]}}, ["d"]),
        ({"order": "aca"}, ["c", "a#2", "b"]),
    ],
)
def test_the_notice_lists_just_the_runs_for_which_a_sheet_is_stale(changed, repeated):
    def side(name, order="abca", **tests):
        top = sequenced(leg=order)
        top["tests"] |= {"d": SOAK | {"steps": ["Soak it"]}} | tests
        return spec(None, name, top=top)

    old, new = side("old.yaml"), side("new.yaml", **changed)
    sheet = run_whole_plan(bogey.plan(old).specs["S"], built_sheet(old)).save()
    stale = []
    for key in bogey.plan(new).specs["S"].runs:
        try:
            bogey.evaluate(new, sheet, test=key if "#" in key else f"{key}#1")
        except bogey.InvalidInput:
            stale.append(key)
    changes = bogey.diff(old, new)
    found = changes.to_json()["specs"]["S"]
    assert found["runs_to_repeat"] == repeated == stale
    assert not any(found["tests"][key[0]]["earlier_results_cover"] for key in repeated)
    assert bogey.render_diff(changes, "html").count("Runs to repeat") == bool(repeated)
