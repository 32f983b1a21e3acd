"""Bogey as others install it. These tests need a package index."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import bogey
from editor_client import Editor
from kit import ROOT, commit, git, spec, text_of, write
from synthetic_lab import run_whole_plan


@pytest.fixture
def repository():
    """The files that a wheel is made from, as they are now, in a repository of their own."""
    ignore = shutil.ignore_patterns("__pycache__", "*.egg-info")
    for name in ("generator", "schema", "templates"):
        shutil.copytree(ROOT / name, Path("source", name), ignore=ignore)
    for name in ("pyproject.toml", "README.md", ".pre-commit-hooks.yaml"):
        shutil.copy(ROOT / name, "source")
    commit("source")
    return Path("source").absolute()


def from_the_editor_to_a_sign_off(programs):
    starter = Path("spec.yaml").read_text(encoding="utf-8")
    editor = Editor(programs / "python")
    editor.type("spec.yaml", starter.replace("200000 km", "200000 kg"))
    editor.wait_for("spec.yaml", "wrong-unit")
    editor.type("spec.yaml", starter)
    editor.wait_for("spec.yaml")
    assert "6 samples × 566,000 cycles" in editor.ask("inlayHint", "spec.yaml")[0]["label"]
    assert editor.leave() == 0
    write("work/spec.yaml", starter)
    commit("work")
    subprocess.run([programs / "bogey", "issue", "spec.yaml", "--to", "North"], cwd="work", check=True)
    shutil.unpack_archive(*Path("work/build").glob("*.zip"), "lab")
    Path("work/results").mkdir()
    status = [programs / "bogey", "status", "--results", "results"]
    assert subprocess.run(status, cwd="work").returncode == 3
    plan = bogey.plan("work/spec.yaml").specs["PART-001"]
    run_whole_plan(plan, *Path("lab").rglob("*.xlsx")).save("work/results/returned.xlsx")
    assert subprocess.run(status, cwd="work").returncode == 0


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_init_then_build_outside_the_checkout(origin, repository):
    requirement = f"git+{repository.as_uri()}"
    if origin == "wheel":
        subprocess.run([sys.executable, "-m", "build", "--outdir", "dist", repository], check=True)
        (requirement,) = Path("dist").glob("*.whl")
    subprocess.run([sys.executable, "-m", "venv", "env"], check=True)
    subprocess.run(["env/bin/pip", "install", "-q", "--no-compile", requirement], check=True)
    shutil.rmtree(repository)
    for arguments in (["init"], ["build", "spec.yaml", "--language", "ko"]):
        subprocess.run(["env/bin/bogey", *arguments], check=True)
    if origin == "wheel":
        from_the_editor_to_a_sign_off(Path("env/bin").absolute())
    shutil.rmtree("env")
    assert "566,000회" in text_of("build/PART-001/PART-001_revA_procedure_ko.html")
    assert len(list(Path("build/PART-001").glob("*.*"))) == 6


def test_the_hook_under_pre_commit(repository):
    revision = git("rev-parse", "HEAD", cwd=repository).strip()
    hooks = "hooks: [{id: bogey-check, args: [specs]}]"
    write("work/.pre-commit-config.yaml", f"repos:\n- {{repo: '{repository}', rev: '{revision}', {hooks}}}\n")
    spec(name="work/specs/a.yaml", top={"extends": "_base.yaml"}, confidence=None)
    results = []
    environment = os.environ | {"PRE_COMMIT_HOME": str(Path("cache").absolute())}

    def run_hook(*options):
        command = [sys.executable, "-m", "pre_commit", "run", *options]
        results.append(subprocess.run(command, cwd="work", env=environment, capture_output=True, text=True))

    for confidence in ("60%", "60"):
        write("work/specs/_base.yaml", f"tests: {{t: {{confidence: {confidence}}}}}")
        commit("work")
        run_hook("--files", "specs/_base.yaml")
    git("rm", "-q", "specs/_base.yaml", cwd="work")
    run_hook()
    shutil.rmtree("cache")
    assert [result.returncode for result in results] == [0, 1, 1], results[0].stdout
    assert "specs/_base.yaml:1:25: error[share-out-of-range]" in results[1].stdout
    assert "there is no file specs/_base.yaml" in results[2].stdout


@pytest.mark.parametrize(
    ("folder", "own"), [("schema/bogey_schema", "bogey_schema"), ("generator/bogey/engine", "bogey.engine")]
)
def test_the_schema_and_the_engine_import_nothing_else_of_ours(folder, own):
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / folder).glob("*.py"))
    imported = re.findall(r"^\s*(?:from|import) (bogey[\w.]*)", source, re.MULTILINE)
    assert imported and all(name.startswith(own) for name in imported)
