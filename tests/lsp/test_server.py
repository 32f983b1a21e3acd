"""An author's edits, over the real protocol. The numbers are the clutch paper's: 6 samples, 2,170,959.3 cycles."""

import json
import os
import subprocess
import sys
from pathlib import Path

import bogey
from kit import commit, need, write

BASE = """\
tests:
  endurance:
    target: B10
    confidence: 60%
    weibull_shape: 3.27
    samples: {max: 6}
"""
SPEC = """\
format: 1
extends: _base.yaml
id: S
title: Example
tests:
  endurance:
    life: {mileage: 200000 km, cycles_per_km: 9.69}
"""


def marked(text, mark):
    """The text in a range, counted in UTF-16."""
    start, end = mark["range"]["start"], mark["range"]["end"]
    line = text.splitlines()[start["line"]].encode("utf-16-le")
    return line[2 * start["character"] : 2 * end["character"]].decode("utf-16-le")


def labels(editor, name):
    return [(hint["position"]["line"], hint["label"]) for hint in editor.ask("inlayHint", name)]


def test_diagnostics_follow_unsaved_text_fragments_and_the_disk(editor):
    write("_base.yaml", BASE)
    write("a.yaml", SPEC)
    wrong = SPEC.replace("km,", "kg,")
    editor.type("a.yaml", wrong)
    assert marked(wrong, *editor.wait_for("a.yaml", "wrong-unit")) == "200000 kg"
    editor.type("a.yaml", SPEC)
    editor.wait_for("a.yaml")

    wrong = BASE.replace("60%", "190%")
    editor.type("_base.yaml", wrong)
    assert marked(wrong, *editor.wait_for("_base.yaml", "share-out-of-range")) == "190%"
    (mark,) = editor.wait_for("a.yaml", "share-out-of-range")
    assert marked(SPEC, mark) == "extends: _base.yaml" and mark["message"].startswith("_base.yaml:4:17: ")
    editor.close("_base.yaml")
    editor.wait_for("_base.yaml")
    editor.wait_for("a.yaml")

    Path("_base.yaml").unlink()
    editor.wait_for("a.yaml", "file-not-found")
    write("_base.yaml", BASE.replace("    weibull_shape: 3.27\n", ""))
    editor.wait_for("a.yaml", "missing-key")
    write("_base.yaml", BASE)

    editor.type("A copy.yaml", SPEC)
    assert "also the id of a.yaml" in editor.wait_for("A copy.yaml", "duplicate-id")[0]["message"]
    editor.wait_for("a.yaml")
    editor.type("bogey.yaml", "paper: A7\n")
    editor.wait_for("bogey.yaml", "unknown-choice")
    assert (editor.leave(), Path("a.yaml").read_text("utf-8")) == (0, SPEC)


def test_hints_hovers_and_jumps(editor):
    base = write(
        "_base.yaml", BASE + "  look:\n    type: inspection\n    samples: 1\n    failure_criteria: [A crack]\n"
    )
    write("a.yaml", SPEC)
    editor.type("a.yaml", SPEC)
    assert labels(editor, "a.yaml") == [(5, "6 samples × 2,170,960 cycles"), (1, "look: 1 sample")]
    editor.type("a.yaml", SPEC.replace("200000", "100000") + "    confidence: 60%\n")
    assert labels(editor, "a.yaml")[0] == (5, "6 samples × 1,085,480 cycles")
    editor.type("_base.yaml", base.read_text("utf-8"))
    assert labels(editor, "_base.yaml") == [(1, "S: 6 samples × 1,085,480 cycles"), (6, "S: 1 sample")]

    hover = editor.ask("hover", "a.yaml", 5, 4)["contents"]["value"]
    assert "Required life: 969,000 cycles\n    L = D × u = 100,000 × 9.69" in hover
    assert f"- target: B10 ← [\\_base.yaml]({base.absolute().as_uri()}#L3)" in hover and "- confidence" not in hover

    def jump(line, character):
        (target,) = editor.ask("definition", "a.yaml", line, character)
        return target["uri"], target["range"]["start"]["line"]

    assert [jump(1, 12), jump(5, 3), jump(7, 18)] == [(base.absolute().as_uri(), line) for line in (0, 1, 3)]
    assert editor.ask("definition", "a.yaml", 6, 6) == []


def test_positions_and_half_typed_files_and_other_yaml(editor):
    write("_base.yaml", BASE)
    for test in (
        "{title: 주행 🚗🚗 시험, life: {mileage: 5 kg, cycles_per_km: 9}}",
        "｛title：주행 🚗, life：｛mileage：5 kg, cycles_per_km：9｝｝",
    ):
        text = SPEC.replace("\n" + SPEC.splitlines()[-1], " " + test).replace("\n", "\r\n")
        editor.type("한글 a.yaml", text)
        assert marked(text, *editor.wait_for("한글 a.yaml", "wrong-unit")) == "5 kg"
        editor.type("한글 a.yaml", SPEC)
        editor.wait_for("한글 a.yaml")

    others = {
        "compose.yaml": "services: [unclosed\n",
        ".github/checks.yml": "tests: {unit: 1}\n",
    }
    for name, text in others.items():
        editor.type(name, text)
        assert (editor.ask("inlayHint", name), editor.ask("hover", name)) == ([], None)
    for end in range(0, len(SPEC), 3):
        editor.type("한글 a.yaml", SPEC[:end])
        for what in ("inlayHint", "hover", "definition"):
            editor.ask(what, "한글 a.yaml", SPEC.count("\n", 0, end), 99)
    editor.type("한글 a.yaml", SPEC + "\ttitle: \ud83d")
    editor.wait_for("한글 a.yaml", "tab-indent")
    assert not editor.marks.keys() & {Path(name).absolute().as_uri() for name in others}


def test_records_are_left_alone_and_an_issued_revision_is_guarded(editor):
    write("_base.yaml", BASE)
    write("a.yaml", SPEC)
    commit()
    bogey.issue("a.yaml", to="Maker", formats="md")
    shorter = SPEC.replace("200000", "100000")
    write("a.yaml", shorter + "revision: B\n")
    bogey.accept_change(bogey.diff("HEAD"), reason="A city car", by="Design lead")
    records = [str(path) for folder in ("issued", "decisions") for path in Path(folder).rglob("*") if path.is_file()]
    for name in records:
        editor.type(name, Path(name).read_text("utf-8"))
        assert editor.ask("inlayHint", name) == []
    editor.type("a.yaml", shorter)
    editor.wait_for("a.yaml", "issued-revision-changed")
    assert len(records) > 2 and list(editor.marks) == [Path("a.yaml").absolute().as_uri()]


def test_in_neovim():
    need("nvim")
    write("_base.yaml", BASE)
    write("a.yaml", SPEC)
    script = Path(__file__).with_name("session.lua")
    command = ["nvim", "--headless", "--clean", "-n", "a.yaml", "--cmd", f"let python = '{sys.executable}'"]
    folders = {f"XDG_{name}_HOME": str(Path(".nvim").absolute()) for name in ("CACHE", "DATA", "STATE")}
    subprocess.run([*command, "-S", script, "-c", "qall!"], env=os.environ | folders, check=True, timeout=120)
    seen = json.loads(Path("seen.json").read_text("utf-8"))
    assert (seen["code"], seen["marked"], seen["hint"]) == ("wrong-unit", "5 kg", "6 samples × 1,085,480 cycles")
    assert "Required life: 969,000 cycles" in seen["hover"] and seen["jumped"] == ["_base.yaml", 2]
