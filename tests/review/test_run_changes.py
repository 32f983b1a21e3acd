"""The diff names each weakening of a hold, an ending event, a tolerance on the length, and a step's parts."""

import pytest

import bogey
from kit import spec

SOAK = {"type": "exposure", "samples": 3, "test_length": "1000 h"}
PROOF = {"type": "static", "samples": 3, "load": "200 bar"}
MIRROR = {"looser": "stricter", "mixed": "mixed", None: None}


def effects(old, new):
    tests = bogey.diff(old, new).to_json()["specs"].get("S", {}).get("tests", {})
    return {name: test["effect"] for name, test in tests.items()}


@pytest.mark.parametrize(
    ("test", "key", "old", "new", "effect"),
    [
        (PROOF, "hold", "2 min", "30 s", "looser"),
        (PROOF, "hold", "2 min", None, "looser"),
        (PROOF, "hold", "2 min", "120 s", None),
        (SOAK, "length_tolerance", "12 h", "1 days", "looser"),
        (SOAK, "length_tolerance", None, "12 h", "looser"),
        (SOAK, "length_tolerance", "+48/-0 h", "+48/-1 h", "looser"),
        (SOAK, "length_tolerance", "± 10 h", "1%", None),
        (SOAK, "until", None, "The case has cooled", "looser"),
        (SOAK, "until", "The case has cooled", "The case is warm", "mixed"),
    ],
)
def test_a_key_and_its_mirror_image(test, key, old, new, effect):
    before, after = spec(test, "old.yaml", **{key: old}), spec(test, "new.yaml", **{key: new})
    assert effects(before, after).get("t") == effect
    assert effects(after, before).get("t") == MIRROR[effect]


def leg(name, *steps):
    tests = {"soak": SOAK, "proof": PROOF}
    written = [{"test": test, "samples": count} if count else test for test, count in steps]
    return spec(None, name, top={"tests": tests, "sequences": {"leg": {"tests": written, "samples": 15}}})


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ((None, None), (None, 5), {"proof": "looser"}),
        ((None, 5), (None, 4), {"proof": "looser"}),
        ((None, 5), (None, None), {"proof": "stricter"}),
        ((None, None), (10, None), {"soak": "looser", "proof": "mixed"}),
        ((None, None), (None, 15), {}),
    ],
)
def test_fewer_parts_in_a_step(old, new, expected):
    before = leg("old.yaml", *zip(("soak", "proof"), old, strict=True))
    assert effects(before, leg("new.yaml", *zip(("soak", "proof"), new, strict=True))) == expected


def test_more_parts_in_one_run_of_a_test_do_not_hide_fewer_in_another():
    before, after = leg("old.yaml", ("proof", 9), ("proof", 5)), leg("new.yaml", ("proof", 5), ("proof", 9))
    assert effects(before, after) == {"proof": "looser"}
