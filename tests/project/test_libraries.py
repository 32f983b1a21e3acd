"""One quick pass through each library. CI runs it again at the lowest versions that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

import pytest

from bogey.cli import COMMANDS
from kit import ROOT, SPECS, text_of


def test_each_dependency_states_its_lowest_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert [line for line in project["dependencies"] if not re.search(r"[>=~]=\s*\d", line)] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(run, command):
    shown = run(*command.split(), "--help")
    assert (shown.code, "Usage" in shown.out) == (0, True)
    assert re.findall(r"<(?!=)\w\S*>|\{\w+\}|BOOLEAN", shown.out) == []


def test_the_commands_are_listed_by_job(run):
    shown = run("--help").out
    assert re.findall(r"^(\w+):$", shown, re.MULTILINE) == ["Options", "Write", "Review", "Send", "Judge", "Analyse"]
    assert shown.index("Review:") < shown.index("  diff ") < shown.index("Send:") and "<" not in shown


def test_wrong_usage_is_exit_code_2(run):
    assert [run(*arguments).code for arguments in (["diff"], ["check", "--format", "x"], ["nothing"])] == [2, 2, 2]


def test_the_examples_build_in_every_format(examples):
    assert {path.suffix for path in examples.glob("*/*")} >= {".pdf", ".html", ".md", ".docx", ".xlsx", ".json"}


def test_a_fit_is_drawn(run):
    assert run("fit", SPECS / "input-shaft" / "results.csv", "--plot", "fit.png").code == 0
    assert Path("fit.png").read_bytes().startswith(b"\x89PNG")


def test_a_returned_sheet_gets_a_report(run):
    released = ROOT / "tests" / "released" / "format-1"
    assert run("evaluate", released / "spec.yaml", released / "filled-ko.xlsx", "-o", "report.docx").code in (0, 3)
    assert "Test report" in text_of("report.docx")
