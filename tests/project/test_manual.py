"""The manual's commands and examples are run as printed."""

import re
import runpy
import shutil
from pathlib import Path

import pytest
import yaml

import bogey
from kit import ROOT, SPECS, commit, git, shell, spec, text_of, write

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page(name), re.MULTILINE | re.DOTALL)


def test_the_tutorial():
    steps = [step.splitlines() for block in blocks("docs/tutorial.md", "console") for step in block.split("$ ")[1:]]
    outputs = shell("".join(f"{step[0]}\necho @@$?\n" for step in steps)).stdout
    for (command, *expected), (output, code) in zip(
        steps, re.findall(r"(.*?)@@(\d+)", outputs, re.DOTALL), strict=True
    ):
        assert int(code) == (3 if "INCOMPLETE" in output else 0), command
        assert set(expected) <= set(re.sub(r" \(id \w+\)", "", output).splitlines()), command


def test_the_gate_in_the_readme():
    write("spec.yaml", blocks("README.md", "yaml")[0])
    commit()
    write("spec.yaml", blocks("README.md", "yaml")[0].replace("200000 km", "150000 km"))
    steps = [step.splitlines() for step in blocks("README.md", "console")[0].split("$ ")[1:]]
    for (command, *expected), code in zip(steps, (3, 0, 0), strict=True):
        done = shell(command)
        assert done.returncode == code and [line for line in expected if line not in done.stdout] == []


def test_the_examples_of_commands_and_python():
    shutil.copytree(SPECS, "specs")
    assert shell("set -e\n" + blocks("docs/commands.md", "sh")[0]).returncode == 0
    exec(blocks("docs/python.md", "python")[0], {})
    assert Path("weibull.png").exists() and Path("report/DSH-001_revA_report.pdf").exists()


def test_the_specs_settings_and_template_in_the_manual():
    write("a.yaml", blocks("README.md", "yaml")[0])
    write("b.yaml", blocks("docs/specs.md", "yaml")[-1])
    write("t/procedure.md.j2", blocks("docs/house-style.md", "jinja")[0])
    write("bogey.yaml", blocks("docs/house-style.md", "yaml")[0])
    shutil.copy(ROOT / "docs" / "example.png", "logo.png")
    assert bogey.build(".", templates="t").diagnostics == ()
    text = text_of("build/CMC-001/CMC-001_revA_procedure.html")
    assert "2,170,960" in text and "sheet for CMC-001 to the supplier portal" in text
    assert "Parts in series" in text_of("build/ACT-001/ACT-001_procedure.pdf")


@pytest.mark.parametrize(
    ("confidence", "revision", "code"), [("90%", "B", 0), ("90%", "A", 3), ("50%", "B", 3), (50, "B", 1)]
)
def test_the_ci_recipes(confidence, revision, code):
    _hook, github, gitlab = map(yaml.safe_load, blocks("docs/review.md", "yaml"))
    spec(name="specs/a.yaml", top={"revision": "A"})
    commit()
    git("update-ref", "refs/remotes/origin/main", "HEAD")
    variables = {"GITHUB_BASE_REF": "main", "GITHUB_STEP_SUMMARY": "summary.md"}
    variables["CI_MERGE_REQUEST_DIFF_BASE_SHA"] = git("rev-parse", "HEAD").strip()
    spec(name="specs/a.yaml", top={"revision": revision}, confidence=confidence)
    commit()
    scripts = [step.get("run", "") for step in github["jobs"]["review"]["steps"]], gitlab["review-specs"]["script"]
    for lines, report in zip(scripts, ("summary.md", "review.html"), strict=True):
        assert shell(" && ".join(line for line in lines if line.startswith("bogey")), **variables).returncode == code
        assert code == 1 or "s t " in text_of(report).lower()


def test_the_reference_is_current():
    assert page("docs/reference.md") == runpy.run_path(str(ROOT / "docs" / "make_reference.py"))["reference"]()


def test_every_diagnostic_code_and_public_name_is_explained():
    source = "".join(
        path.read_text("utf-8") for folder in ("generator", "schema") for path in (ROOT / folder).rglob("*.py")
    )
    codes = set(
        re.findall(
            r'\b(?:refusal|warning|Diagnostic|bad_value|bad_keys|error|warn|Reservation)\(\s*"([a-z-]+)"', source
        )
    )
    explained = "".join(page(f"docs/{name}.md") for name in ("diagnostics", "results", "record"))
    assert len(codes) > 50 and [code for code in codes if f"`{code}`" not in explained] == []
    assert [name for name in bogey.__all__ if getattr(bogey, name) and f"`{name}" not in page("docs/python.md")] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page(path)):
        target = path.parent / file if file else path
        assert target.exists()
        if anchor:
            assert anchor in [
                re.sub("[,&]", "", each.lower()).replace(" ", "-")
                for each in re.findall(r"^#+ (.*)", page(target), re.MULTILINE)
            ]
    assert path.name == "README.md" or f"(docs/{path.name})" in page("README.md")
