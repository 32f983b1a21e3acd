"""The files under decisions/."""

import io
import shutil
from pathlib import Path

import pytest
import typer

import bogey
from bogey.cli import accepting
from bogey.core.matters import Matter, accepted_by_id
from bogey.record.decisions import chosen, decide, load_decisions
from bogey_schema.project import Project
from kit import ROOT, git, refused, spec

SHORTER = Matter("S", "t", "looser", old={"test_length": "480 h"}, new={"test_length": "456 h"})
REMARK = Matter("S", "t", "a remark", facts={"entered": "Dichtung getauscht"})


def loaded():
    return load_decisions(Project(Path.cwd()))


@pytest.mark.parametrize(
    "text",
    [
        "null",
        "",
        "010",
        "a: b #c",
        "tests:\n  format: 1",
        "“x”： 이상\u3000없음",
        "\x1b[2J\r\n\ufeff\ud800",
        "- x " * 99,
    ],
)
def test_any_text_comes_back(text):
    matter = Matter("S", "t", text, facts={"entered": text}, old={f"key {text}": text})
    written = decide(Path.cwd(), "results", [matter], f"Because {text}", "Design lead")
    assert loaded() == (written,)
    assert accepted_by_id(loaded(), "results") == {matter.id: written} and accepted_by_id(loaded(), "change") == {}
    assert list(bogey.plan(spec().parent).specs) == ["S"]


def test_each_call_writes_its_own_file():
    files = {decide(Path.cwd(), "change", [SHORTER], "Agreed", "Design lead").file for _ in range(2)}
    assert len(files) == 2 == len(loaded())
    assert decide(Path.cwd(), "change", [], "Agreed") is None


def test_the_released_sample_still_reads():
    shutil.copytree(ROOT / "tests" / "released" / "decision-1", "decisions")
    found = {decision.kind: (decision.by, decision.matters) for decision in loaded()}
    assert found == {"change": ("Design lead", (SHORTER,)), "results": ("Test lead", (REMARK,))}


@pytest.mark.parametrize(
    ("old", "new", "code", "line"),
    [
        ("decision_format: 1", "decision_format: 2", "unknown-format", 2),
        ("decision_format: 1\n", "", "damaged-record", 1),
        ("kind: change", "kind: all", "unknown-choice", 4),
        ("by: Design lead", "by: [", "yaml-syntax", 5),
        ("when: ", "when: soon ", "damaged-record", 6),
        ("reason: Agreed", "reason: ''", "wrong-type", 7),
        ("456 h", "470 h", "damaged-record", 9),
    ],
)
def test_a_damaged_file_is_an_error_at_its_line(old, new, code, line):
    file = Path(decide(Path.cwd(), "change", [SHORTER], "Agreed", "Design lead").file)
    file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
    fault = refused(loaded)[0]
    assert (fault.code, fault.place.file, fault.place.line) == (code, file.as_posix(), line)


def test_who_and_why_are_needed(monkeypatch):
    monkeypatch.delenv("GIT_AUTHOR_NAME", raising=False)
    git("init", "-q")
    git("config", "user.name", "Design lead")
    assert decide(Path.cwd(), "change", [SHORTER], "Agreed").by == "Design lead"
    for reason, by in ((" ", "Design lead"), ("Agreed", " ")):
        with pytest.raises(bogey.UsageError):
            decide(Path.cwd(), "change", [SHORTER], reason, by)


def test_only_picks_by_id():
    assert chosen([SHORTER, REMARK, SHORTER]) == [SHORTER, REMARK]
    assert chosen([SHORTER, REMARK], [REMARK.id]) == [REMARK]
    with pytest.raises(bogey.UsageError, match=REMARK.id):
        chosen([SHORTER], [REMARK.id])


def test_a_terminal_asks_one_by_one(monkeypatch, capsys):
    def answer(text, is_terminal=True):
        keys = io.StringIO(text)
        keys.isatty = lambda: is_terminal
        monkeypatch.setattr("sys.stdin", keys)
        return accepting.ask([SHORTER, REMARK])

    assert answer("n\ny\nHarmless\n") == ([REMARK.id], "Harmless")
    assert "- test_length: 480 h" in capsys.readouterr().out
    with pytest.raises(typer.Exit):
        answer("\n\n")
    with pytest.raises(bogey.UsageError, match="--reason"):
        answer("y\n", is_terminal=False)
