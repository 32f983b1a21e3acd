"""A diff plans only the specs that a change can reach, and misses none of those."""

from pathlib import Path

import pytest

import bogey
from bogey.review.sides import open_sides
from kit import TORQUE, commit, git, spec, write

FRAGMENT = "tests: {t: {confidence: 60%}}"


def planned_ids():
    """The same against the work tree, and once the change is committed."""
    with open_sides("HEAD", None, []) as uncommitted:
        commit()
    with open_sides("HEAD~1", "HEAD", []) as committed:
        found = [{outcome.id for outcome in side.outcomes} for side in (*uncommitted, *committed)]
    assert found[0] | found[1] == found[2] | found[3]
    return found[0] | found[1]


@pytest.fixture(autouse=True)
def _repository(_in_an_empty_folder):
    write("common/_outer.yaml", "extends: _inner.yaml")
    write("common/_inner.yaml", "tests: {t: {acceleration: {x: {field: {spectrum: ../data/s.csv}}}}}")
    write("data/s.csv", "Torque (Nm),Cycles\n900,100\n1200,10\n")
    write("b/s.csv", "Another table of the same name")
    write("b/bogey.yaml", "logo: ../data/logo.png")
    write("data/logo.png", "one")
    stress = {key: value for key, value in TORQUE.items() if key != "field"}
    spec(name="a/spec.yaml", top={"id": "A", "extends": "../common/_outer.yaml"}, acceleration={"x": stress})
    spec(name="b/spec.yaml", top={"id": "B"})
    spec(name="c/spec.yaml", top={"id": "C", "a_later_key": [{"file": "rig set-up.png"}]})
    write("c/rig set-up.png", "one")
    commit()


@pytest.mark.parametrize(
    ("file", "reached"),
    [
        ("a/spec.yaml", "A"),
        ("common/_outer.yaml", "A"),
        ("common/_inner.yaml", "A"),
        ("data/s.csv", "A"),
        ("b/bogey.yaml", "B"),
        ("data/logo.png", "B"),
        ("c/rig set-up.png", "C"),
        ("b/s.csv", ""),
    ],
)
def test_a_changed_file_reaches_the_specs_that_may_read_it(file, reached):
    write(file, Path(file).read_text(encoding="utf-8") + "\n")
    assert planned_ids() == set(reached)


def test_settings_that_come_or_go_reach_the_specs_below():
    write("c/bogey.yaml", "paper: letter")
    Path("b/bogey.yaml").unlink()
    assert planned_ids() == {"B", "C"}


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ('extends: "\\x5fodd.yaml"', "_odd.yaml"),
        ("extends: >-\n  _two\n  words.yaml", "_two words.yaml"),
        ("extends: common\\_odd.yaml", "common/_odd.yaml"),
        ("extends: [./b/../odd.txt]", "odd.txt"),
        ("scope: &name odd.txt\nextends: *name", "odd.txt"),
        ("<<: {extends: odd.txt}", "odd.txt"),
        ("extends：　_odd.yaml", "_odd.yaml"),
        ("extends: {root}/_odd.yaml", "_odd.yaml"),
        ("extends: ../{root.name}/_odd.yaml", "_odd.yaml"),
    ],
)
def test_no_spelling_of_a_name_hides_a_fragment(line, file):
    line = line.replace("{root}", Path.cwd().as_posix()).replace("{root.name}", Path.cwd().name)
    write("odd.yaml", spec(name="odd.yaml", confidence=None).read_text(encoding="utf-8") + line)
    write(file, "extends: _deep.yaml")
    deep = write(Path(file).with_name("_deep.yaml"), FRAGMENT)
    commit()
    write(deep, FRAGMENT.replace("60", "50"))
    assert bogey.diff("HEAD").specs["S"].effect == "looser"


def test_a_change_behind_a_linked_folder_is_seen():
    write("real/_base.yaml", FRAGMENT)
    Path("link").symlink_to("real")
    spec(top={"extends": "link/_base.yaml"}, confidence=None)
    commit()
    write("real/_base.yaml", FRAGMENT.replace("60", "50"))
    assert bogey.diff("HEAD").specs["S"].effect == "looser"


@pytest.mark.parametrize("flag", ["--assume-unchanged", "--skip-worktree"])
def test_an_edit_that_git_was_told_to_overlook_is_seen(flag):
    git("update-index", flag, "b/spec.yaml")
    spec(name="b/spec.yaml", top={"id": "B"}, confidence="50%")
    assert bogey.diff("HEAD").specs["B"].effect == "looser"


@pytest.mark.parametrize("top", [{"id": "b"}, {"id": None, "extends": "_id.yaml"}])
def test_an_id_shared_with_an_untouched_spec_is_reported(top):
    write("_id.yaml", "id: B")
    copy = spec(name="copy.yaml", top=top)
    write(copy, copy.read_text(encoding="utf-8").replace("id: null\n", ""))
    assert {error.code for error in bogey.diff("HEAD").diagnostics} == {"duplicate-id"}
    commit()
    assert {error.code for error in bogey.diff("HEAD").diagnostics} == {"duplicate-id"}


def test_a_path_of_untouched_specs_is_no_error():
    assert bogey.diff("HEAD", paths=["b", "data/s.csv"]).specs == {}
    with pytest.raises(bogey.InvalidInput, match="neither side"):
        bogey.diff("HEAD", paths=["b/s.csv"])
