"""`suppliers` and `covered_by`: their own effects, and whether one spec's plan shows another's requirement."""

import pytest

import bogey
from bogey.review.coverage import coverage
from kit import BRAKE, codes, spec, text_of

BOTH = {"suppliers": ["North", "South"]}


@pytest.mark.parametrize(
    ("old", "new", "effect"),
    [
        ({}, {"top": BOTH}, "editorial"),
        ({"top": BOTH}, {"top": {"suppliers": ["North", "East"]}}, "looser"),
        ({"top": BOTH}, {}, "looser"),
        ({}, {"top": {"covered_by": ["V"]}}, "mixed"),
        ({"covered_by": ["V"]}, {"covered_by": ["W"]}, "mixed"),
        ({"covered_by": ["V"]}, {}, "editorial"),
    ],
)
def test_they_change_no_demand_but_may_let_a_sign_off_go_with_less(old, new, effect):
    sides = spec(BRAKE, "old.yaml", **old), spec(BRAKE, "new.yaml", **new)
    changes = bogey.diff(*sides)
    found = changes.specs["S"]
    assert (found.effect, found.runs_to_repeat, found.needs_revision) == (effect, [], False)
    assert found.old.fingerprint == found.new.fingerprint and found.changes[0].covered
    assert bool(bogey.accept_change(changes, "Agreed", by="Design lead")) == (effect != "editorial")
    assert bogey.diff(*sides).objections("weaker") == []
    assert "South" not in bogey.render_diff(changes, "html")


def test_no_pack_names_another_supplier():
    path = spec(BRAKE, top=BOTH | {"covered_by": ["VARIANT"]}, covered_by=["OTHER"])
    found = bogey.plan(path).to_json()["specs"]["S"]
    assert (found["suppliers"], found["tests"]["t"]["covered_by"]) == (["North", "South"], ["VARIANT", "OTHER"])
    for file in bogey.build(path, formats="md,xlsx").written:
        assert not any(word in text_of(file) for word in ("South", "VARIANT", "OTHER"))


def test_suppliers_differ_by_more_than_capitals():
    spec(top={"suppliers": ["North", "north"]})
    assert codes() == ["repeated-key"]


@pytest.mark.parametrize(
    ("changes", "doubts"),
    [
        ({"confidence": "95%"}, []),
        ({"samples": 2}, []),
        ({"steps": ["Turn it"]}, ["steps (mixed)"]),
        ({"confidence": "80%"}, None),
        ({"steps": ["Turn it"], "measurements": None}, None),
    ],
)
def test_coverage_follows_the_diff(changes, doubts):
    test = BRAKE | {"measurements": {"gap": {"max": "1 mm"}}}
    spec(test, "s.yaml", top=BOTH | {"covered_by": ["V"], "part": {"number": "1"}})
    spec(test, "v.yaml", top={"id": "V", "part": {"number": "2"}}, **changes)
    found = coverage(*bogey.plan(".").specs.values())
    assert {key: [each.summary for each in matters] for key, matters in found.items()}.get("t") == doubts


@pytest.mark.parametrize(
    ("ageing", "doubts"),
    [({"test_length": "200 h"}, []), ({"test_length": "50 h"}, None), ({"steps": ["Warm it"]}, ["steps (mixed)"])],
)
def test_a_later_step_is_covered_only_on_parts_that_were_aged_as_required(ageing, doubts):
    heat, order = {"type": "exposure", "test_length": "100 h", "samples": 4}, {"s": {"tests": ["heat", "t"]}}
    spec(None, "s.yaml", top={"tests": {"heat": heat, "t": BRAKE}, "sequences": order})
    spec(None, "v.yaml", top={"id": "V", "tests": {"heat": heat | ageing, "t": BRAKE}, "sequences": order})
    found = coverage(*bogey.plan(".").specs.values())
    assert {key: [each.summary for each in matters] for key, matters in found.items()}.get("t") == doubts
