"""`bogey accept change`: what it clears, and all that it must not."""

import copy
import json
import random
import shlex
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

import bogey
from kit import BRAKE, commit, git, spec, text_of, write

SALT = {"samples": 3, "type": "exposure", "steps": ["Rinse the prats."], "test_length": "480 h"}
SALT |= {"measurements": {"leak": {"max": "1 bar"}}}


def accept(old="HEAD", reason="Agreed", **options):
    return bogey.accept_change(bogey.diff(old), reason, by="Design lead", **options)


def still_open(old="HEAD", new=None):
    changes = bogey.diff(old, new)
    assert bool(changes.objections("weaker")) == bool(changes.open())
    return [each["path"] for each in changes.to_json()["open"]]


@pytest.fixture(autouse=True)
def _committed(_in_an_empty_folder):
    spec(SALT)
    commit()
    git("tag", "first")


def test_the_gate_prints_a_command_that_clears_it(run):
    spec(SALT, test_length="456 h")
    stopped = run("diff", "HEAD", "--fail-on", "weaker", "--path", "spec.yaml")
    command = shlex.split(stopped.err.partition("record it: bogey ")[2].replace("…", "The *rig* is booked"))
    assert (stopped.code, run(*command, "--by", "Design lead").code) == (3, 0)
    passed = run("diff", "HEAD", "--fail-on", "weaker", "--format", "json")
    found = json.loads(passed.out)
    assert (passed.code, found["open"], found["specs"]["S"]["effect"]) == (0, [], "looser")
    assert {"spec": "S", "test": "t", "path": "test_length", "by": "Design lead"}.items() <= found["accepted"][
        0
    ].items()
    write("c.md", run("diff", "HEAD", "--format", "markdown").out)
    run("diff", "HEAD", "--format", "html", "--language", "ko", "-o", "n.html")
    for text in (run("diff", "HEAD").out, text_of("c.md"), text_of("n.html")):
        assert "Design lead" in text and "The *rig* is booked" in text
    assert "Nothing is open" in run(*command).out and len(list(Path("decisions").iterdir())) == 1


def test_another_edit_is_another_matter_and_a_change_elsewhere_is_not():
    spec(SALT, test_length="456 h")
    accept()
    spec(SALT, test_length="456 h", title="Salt", measurements={"leak": {"max": "2 bar"}}, top={"revision": "B"})
    assert still_open() == ["measurements.leak.max"]
    spec(SALT, test_length="455 h")
    assert still_open() == ["test_length"]
    spec(SALT, test_length="456 h", top={"id": "T"})
    assert still_open() == [""]


def test_steps_add_up_in_a_row_and_side_by_side():
    git("checkout", "-qb", "fewer")
    spec(SALT, samples=2)
    accept()
    commit()
    git("checkout", "-q", "main")
    for hours in (456, 432):
        spec(SALT, test_length=f"{hours} h")
        accept(reason=f"Down to {hours}")
        commit()
    assert [step["reason"] for step in bogey.diff("first").to_json()["accepted"][0]["steps"]] == [
        "Down to 456",
        "Down to 432",
    ]
    git("merge", "-q", "--no-edit", "fewer")
    assert still_open("first", "HEAD") == []
    min(Path("decisions").iterdir()).unlink()
    assert still_open("first") == ["samples, test_length"]


def test_half_of_an_accepted_trade_is_not_accepted():
    spec(SALT, samples=30, test_length="100 h")
    accept()
    spec(SALT, test_length="100 h")
    assert still_open() == ["test_length"]


def test_a_decision_that_the_old_side_has_clears_nothing_new():
    spec(SALT, test_length="456 h")
    file = Path(accept().file)
    commit()
    spec(SALT)
    commit()
    spec(SALT, test_length="456 h")
    assert still_open() == ["test_length"]
    file.rename("decisions/again.yaml")
    assert still_open() == ["test_length"]
    accept()
    assert still_open() == []


@pytest.mark.parametrize("renamed", ["test", "spec", "measurement"])
def test_what_was_renamed_cannot_be_eased_after_the_decision(renamed):
    def rename(limit):
        test = SALT | {"measurements": {"loss" if renamed == "measurement" else "leak": {"max": limit}}}
        spec(None, top={"id": "T" if renamed == "spec" else "S", "tests": {"u" if renamed == "test" else "t": test}})

    rename("1 bar")
    accept()
    assert still_open() == []
    rename("9 bar")
    assert still_open() != []


@pytest.mark.parametrize(
    "name, relief",
    [
        ({"id": "T"}, {"scope": "Only if there is time."}),
        ({"id": "T"}, {"covered_by": ["U"]}),
        ({"tests": {"u": SALT}}, {"tests": {"u": SALT | {"covered_by": ["U"]}}}),
    ],
)
def test_what_was_renamed_gains_no_relief_after_the_decision(name, relief):
    spec(SALT, top=name)
    accept()
    assert still_open() == []
    spec(SALT, top=name | relief)
    assert still_open() == [""]


def test_a_decision_on_a_sequence_holds_each_steps_parts():
    def burst(samples):
        steps = ["t", {"test": "burst", "samples": samples}]
        tests = {"t": SALT | {"samples": 9}, "burst": {"type": "static", "samples": 2, "load": "9 bar"}}
        spec(SALT, top={"tests": tests, "sequences": {"leg": {"tests": steps}}})

    burst(5)
    commit()
    burst(4)
    assert accept().matters[0].new["sequences.leg.tests"].endswith("burst: 4 parts, 9 bar")
    assert still_open() == []
    burst(3)
    assert still_open() == ["sequences.leg.tests"]


def test_a_matter_whose_own_words_are_the_same_can_be_accepted():
    spec(SALT, conditions={"heat": {"value": "85 °C", "tolerance": "2%"}})
    commit()
    spec(SALT, conditions={"heat": {"value": "358.15 K", "tolerance": "2%"}})
    assert still_open() == ["conditions.heat.tolerance"]
    accept()
    assert still_open() == []


def test_the_same_meaning_takes_only_words(run):
    spec(SALT, steps=["Rinse the parts."], test_length="456 h")
    said = run("accept", "change", "HEAD", "--same-meaning", "--reason", "A typo", "--by", "Design lead").out
    assert "still open" in said and still_open() == ["test_length"]
    with pytest.raises(bogey.UsageError, match="only other words"):
        accept(same_meaning=True)
    spec(SALT, steps=["Rinse the parts."])
    changes = bogey.diff("HEAD")
    found = changes.to_json()["specs"]["S"]["tests"]["t"]
    assert (found["effect"], found["earlier_results_cover"]) == ("procedure", True)
    assert changes.objections("weaker,procedure") == [] and "Still count" in bogey.render_diff(changes, "markdown")
    spec(SALT, steps=["Rinse the parts for 2 s."])
    with pytest.raises(bogey.UsageError, match="only other words"):
        accept(same_meaning=True)


def test_a_plain_decision_changes_no_effect():
    spec(SALT, steps=["Rinse the parts."])
    accept()
    assert (still_open(), bogey.diff("HEAD").specs["S"].effect) == ([], "mixed")


def test_only_and_other_gates():
    spec(SALT, test_length="456 h", measurements={"leak": {"max": "2 bar"}})
    accept(only=[bogey.diff("HEAD").to_json()["open"][0]["id"]])
    assert still_open() == ["measurements.leak.max"]
    spec(SALT, test_length="500 h", spares=4)
    for gate in ("stricter", "procedure"):
        assert bogey.diff("HEAD").objections(gate) != [] and accept(fail_on=gate)
        assert bogey.diff("HEAD").objections(gate) == []


def test_a_change_outside_the_tests_is_one_matter():
    tests = {"a": SALT, "b": SALT}
    spec(None, top={"tests": tests, "scope": "All parts", "sequences": {"s": {"tests": ["a", "b"], "samples": 5}}})
    commit()
    spec(None, top={"tests": tests, "scope": "Some parts", "sequences": {"s": {"tests": ["b", "a"]}}})
    assert still_open() == ["scope", "sequences.s.tests", "sequences.s.samples"]
    accept()
    assert still_open() == []


def test_a_damaged_or_ignored_decision_clears_nothing(run):
    spec(SALT, test_length="456 h")
    file = Path(accept().file)
    write(".gitignore", "decisions/")
    assert still_open() == ["test_length"]
    Path(".gitignore").unlink()
    file.write_text(file.read_text().replace("decision_format: 1", "decision_format: 2"))
    stopped = run("diff", "HEAD", "--fail-on", "weaker")
    assert stopped.code == 1 and f"{file.name}:2:18: error[unknown-format]" in stopped.err
    assert [fault.code for fault in bogey.check().diagnostics] == ["unknown-format"] and bogey.check("spec.yaml").ok


def test_two_files_outside_git(tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path_factory.mktemp("plain"))
    sides = spec(SALT, "old.yaml"), spec(SALT, "new.yaml", samples=2)
    bogey.accept_change(bogey.diff(*sides), "Agreed", by="Design lead")
    assert still_open(*sides) == []


def test_one_call_and_one_comment_serve_a_fragment_that_reaches_many_specs():
    def fragment(confidence):
        spec(BRAKE, "_family.yaml", confidence=confidence, steps=["Ask @lead about #12. " + "Wait. " * 50, confidence])

    fragment("90%")
    for number in range(100):
        life = f"tests: {{t: {{life: {{cycles_per_day: {100 + number}}}}}}}"
        write(f"{number}.yaml", f"id: N{number}\nextends: _family.yaml\n{life}")
    commit()
    fragment("80%")
    assert len(accept(reason="As @lead said in #12").matters) == 200
    changes = bogey.diff("HEAD")
    comment = bogey.render_diff(changes, "markdown")
    assert changes.open() == [] and len(comment) < 20_000
    assert comment.count("| 90 % | 80 % |") == 1 and all(f"| N{number} | t |" in comment for number in range(100))
    assert "As <code>@lead</code> said in <code>#12</code>" in MarkdownIt().render(comment)


def test_a_comment_that_is_still_too_long_is_cut_and_says_so():
    spec(SALT, steps=[f"Step {number} " + "of many words " * 40 for number in range(150)])
    comment = bogey.render_diff(bogey.diff("HEAD"), "markdown")
    assert 60_000 < len(comment) < 65_536 and "| S | t | mixed |" in comment and "does not fit" in comment[-100:]


def both(english):
    return {"en": english, "ko": "시료를 소금물로 천천히 헹군다"}


WORDY = {
    "format": 1,
    "id": "S",
    "title": "Example",
    "scope": both("All door latches"),
    "references": [{"id": "House standard", "title": both("Corrosion of latches")}],
    "figures": [{"file": "rig.svg", "caption": both("The whole rig")}],
    "tests": {
        "t": BRAKE
        | {
            "standard": both("House standard, salt clause"),
            "preparation": both("Take parts at random"),
            "stage": "design validation",
            "sample_level": both("Off tool parts"),
            "equipment": [{"name": both("Salt chamber"), "requirement": both("Newly calibrated")}],
            "figures": [{"file": "rig.svg", "caption": both("Seen from above")}],
            "conditions": {
                "c": {"value": both("salt water"), "tolerance": both("a little"), "label": both("The bath")}
            },
            "steps": [both("Mount the part"), "Wet it daily"],
            "monitoring": both("Watch each output"),
            "measurements": {
                "m": {
                    "max": 1,
                    "label": both("Leak when hot"),
                    "method": both("Use the gauge"),
                    "at": {"x": [both("wet")]},
                }
            },
            "failure_criteria": [both("Any red rust"), both("The latch sticks")],
            "waveform": {"description": both("Slam it shut")},
            "acceleration": {
                "x": {
                    "model": "inverse_power",
                    "exponent": 5,
                    "field": "1 Nm",
                    "test": "2 Nm",
                    "label": both("Peak load"),
                }
            },
            "phases": [{"name": "p", "share": "100%", "label": both("Cold start")}],
        }
    },
}


def texts_in(node, path=()):
    if isinstance(node, str) and (path[-1] in ("en", "ko", "stage") or "steps" in path or "references" in path):
        yield path
    for key, child in node.items() if isinstance(node, dict) else enumerate(node if isinstance(node, list) else ()):
        yield from texts_in(child, (*path, key))


def test_any_one_word_changed_in_any_binding_text_stops_the_gate_until_it_is_accepted():
    write("rig.svg", "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'><circle r='1'/></svg>")
    old = write("old.yaml", json.dumps(WORDY, ensure_ascii=False))
    rng, paths = random.Random(18), list(texts_in(WORDY))
    assert len(paths) > 40
    for path in paths:
        changed = holder = copy.deepcopy(WORDY)
        for key in path[:-1]:
            holder = holder[key]
        words = holder[path[-1]].split()
        index, other = rng.randrange(len(words)), rng.choice(["the", "tap", "nicht", "수돗물", "please", "1"])
        word = words[index]
        edits = [f"{other} {word}", word + "s", other if other != word else "a", *([""] if len(words) > 1 else [])]
        words[index] = rng.choice(edits)
        holder[path[-1]] = " ".join(words)
        new = write("new.yaml", json.dumps(changed, ensure_ascii=False))
        changes = bogey.diff(old, new)
        assert changes.specs["S"].effect == "mixed" and changes.objections("weaker"), (path, words)
        file = Path(bogey.accept_change(changes, "Agreed", by="Design lead").file)
        assert bogey.diff(old, new).objections("weaker") == [], (path, words)
        file.unlink()


def test_specs_are_shown_as_one_only_if_each_test_has_the_same_changes():
    def side(name, spec_id, first, second):
        soak = {"type": "exposure", "samples": 3, "test_length": "100 h"}
        tests = {"t": soak | {"conditions": first}, "u": soak | {"conditions": second}}
        spec(None, name=f"{name}/{spec_id}.yaml", top={"id": spec_id, "tests": tests})

    for spec_id in "ABCDE":
        side("old", spec_id, {}, {})
        side("new", spec_id, {"a": "wet", "b": "hot"}, {"c": "dry"})
    side("new", "E", {"a": "wet"}, {"b": "hot", "c": "dry"})
    comment = bogey.render_diff(bogey.diff("old", "new"), "markdown")
    assert "### 4 specs: the same change" in comment and "### E: " in comment
