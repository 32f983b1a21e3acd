"""Each kind's starter, and the example that ends each command's help."""

import io
import math
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

import bogey
from bogey.cli import COMMANDS
from bogey_schema.kinds import KIND
from kit import SPECS, commit, git, write


@pytest.mark.parametrize("kind", KIND.models)
def test_a_starter_is_of_its_kind_and_has_no_warning(kind, run):
    assert run("init", "--kind", kind).code == 0
    checked = bogey.plan("spec.yaml")
    assert checked.diagnostics == ()
    assert [test.type for test in checked.specs["PART-001"].spec.tests.values()] == [kind]
    modeline, *lines = Path("spec.yaml").read_text("utf-8").splitlines()
    assert Path(modeline.removeprefix("# yaml-language-server: $schema=")).is_file()
    assert sum(" # " in line for line in lines) > 3


def test_the_default_starter_and_a_wrong_kind(run):
    assert list(yaml.safe_load(bogey.init()[0].read_text("utf-8"))["tests"]) == ["endurance"]
    wrong = run("init", "new", "--kind", "statik")
    assert wrong.code == 2 and "did you mean static" in wrong.err and not Path("new").exists()


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_ends_with_an_example_that_runs(name, run, monkeypatch):
    example = " ".join(run(*name.split(), "--help").out.split()).rpartition("Example: ")[2]
    assert f"bogey {name}" in example
    for folder in ("clutch-cylinder", "drive-shaft", "input-shaft", "mission-profile"):
        shutil.copytree(SPECS / folder, Path("specs", folder))
    for file in SPECS.glob("*.yaml"):
        shutil.copy(file, "specs")
    shutil.copy(SPECS / "clutch-cylinder" / "synthetic-road-trial.csv", "road-trial.csv")
    write("dvpr.csv", "Test,Samples\nSalt spray,3\n")
    write("torque.csv", "Torque (Nm)\n" + "".join(f"{step * math.sin(step):.1f}\n" for step in range(200)))
    commit()
    program, *arguments = shlex.split(example)
    if program == "git":
        git(*arguments)
        assert git("config", arguments[1]).strip() == f"bogey {name}"
        return
    if name == "serve":  # It runs until it is stopped, and the example's port may be in use.
        monkeypatch.setattr("bogey.serve.watching.snapshots", lambda preview: iter(()))
        arguments[arguments.index("--port") + 1] = "0"
    if name == "lsp":  # An editor that leaves at once.
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO()))
    result = run(*arguments)
    assert result.code == 0, result.err


def test_check_loads_no_reader_for_a_spec_without_tables():
    script = "import bogey, sys; assert bogey.check(sys.argv[1]).ok; print(*sys.modules)"
    command = [sys.executable, "-c", script, SPECS / "clutch-cylinder" / "korea.yaml"]
    loaded = set(subprocess.run(command, check=True, capture_output=True, text=True).stdout.split())
    assert "bogey.planning.planner" in loaded
    assert not loaded & {
        "bogey.tables.words",
        "bogey.tables.layout",
        "bogey.output.build",
        "bogey.analyses",
        "bogey.api.changes",
        "bogey.api.results",
        "bogey.comparing",
        "bogey.review",
        "bogey.importing",
    }
