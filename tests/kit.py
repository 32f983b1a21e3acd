"""What the tests share: small specs, the command line, and a lab that fills in a sheet."""

import html
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import openpyxl
import pytest
import yaml

import bogey
from lab import Format2Lab, Lab

ROOT = Path(__file__).parents[1]
SPECS = ROOT / "specs"

# The clutch paper's Table 9: 6 samples need 2,170,959.3 cycles.
CLUTCH = {
    "life": {"mileage": "200000 km", "cycles_per_km": 9.69},
    "target": "B10",
    "confidence": "60%",
    "weibull_shape": 3.27,
    "samples": {"max": 6},
}
# The parking-brake paper's Table 5: 4 samples need 273,013 cycles.
BRAKE = {
    "life": {"period": "2 years", "cycles_per_day": 160},
    "target": "B10",
    "confidence": "90%",
    "weibull_shape": 2,
    "samples": 4,
}
TORQUE = {"model": "inverse_power", "exponent": 5, "field": "1000 Nm", "test": "2000 Nm"}
STATIC = {"type": "static", "load": {"basis": "1570 kgf", "factor": 1.3, "shared_by": 2}, "samples": 3}


def write(name, text):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def spec(test=CLUTCH, name="spec.yaml", top=None, **changes):
    """Write a spec with one test, `t`. A change to None drops the key."""
    content = {"format": 1, "id": "S", "title": "Example"}
    if test:
        content["tests"] = {"t": {key: value for key, value in (test | changes).items() if value is not None}}
    return write(name, yaml.safe_dump(content | (top or {}), allow_unicode=True, sort_keys=False, width=1000))


def planned(test=CLUTCH, **changes):
    return bogey.plan(spec(test, **changes)).to_json()["specs"]["S"]["tests"]["t"]


def analysed(**analysis):
    return bogey.plan(spec(None, top={"analyses": {"a": analysis}})).to_json()["specs"]["S"]["analyses"]["a"]


def codes(path="spec.yaml"):
    return [each.code for each in bogey.check(path).diagnostics]


def refused(work, *arguments, **options):
    with pytest.raises(bogey.InvalidInput) as caught:
        work(*arguments, **options)
    return [each for each in caught.value.diagnostics if each.severity == "error"]


def snapshot(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def git(*arguments, cwd="."):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    done = subprocess.run(["git", *identity, *arguments], cwd=cwd, capture_output=True, encoding="utf-8", check=True)
    return done.stdout


def shell(script, **variables):
    who = {f"GIT_{role}_{key}": "test@example.com" for role in ("AUTHOR", "COMMITTER") for key in ("NAME", "EMAIL")}
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    return subprocess.run(["bash", "-c", script], env=os.environ | who | path | variables, **options)


def commit(cwd="."):
    if not Path(cwd, ".git").exists():
        git("init", "-q", "-b", "main", cwd=cwd)
    git("add", "-A", cwd=cwd)
    git("commit", "-qm", "Change", cwd=cwd)


def built_sheet(path="spec.yaml", **options):
    bogey.build(path, formats="xlsx", **options)
    return max(Path("build").glob("*/*.xlsx"), key=lambda each: each.stat().st_mtime_ns)


def format_2_sheet(name):
    """A lab with a stored blank sheet. Its spec becomes spec.yaml."""
    stored = ROOT / "tests" / "results" / "format-2" / name
    shutil.copy(stored.with_suffix(".yaml"), "spec.yaml")
    return Format2Lab(stored.with_suffix(".xlsx"))


def fill(source, samples, inspections=(), target="returned.xlsx", key=None):
    """`samples` holds (reached, status); `inspections` holds (sample, inspection, check, *measurements)."""
    lab = source if isinstance(source, Format2Lab) else Lab(source)
    key = key or next(iter(lab.stamp["tests"]))
    for number, (reached, status) in enumerate(samples, 1):
        lab.enter(lab.sample_cells(key, number), {"reached": reached, "status": status})
    for sample, number, check, *readings in inspections:
        lab.inspect(key, sample, number, *readings, check=check)
    return lab.save(target)


def need(program):
    if shutil.which(program) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")


def libreoffice(*paths):
    """Open, recalculate and save each workbook, as a lab would."""
    need("soffice")
    with tempfile.TemporaryDirectory() as profile:
        command = ["soffice", f"-env:UserInstallation={Path(profile).as_uri()}", "--headless", "--convert-to", "xlsx"]
        subprocess.run([*command, "--outdir", "resaved", *map(str, paths)], check=True, capture_output=True)
    return [Path("resaved", Path(path).name) for path in paths]


def cell_values(path):
    workbook = openpyxl.load_workbook(path, data_only=True)
    return [cell for sheet in workbook for row in sheet.iter_rows(values_only=True) for cell in row if cell is not None]


def sheet_verdict(path, index=1):
    workbook = openpyxl.load_workbook(path, data_only=True)
    sheet, address = next(workbook.defined_names[f"verdict_{index}"].destinations)
    return workbook[sheet][address].value


def text_of(path):
    """What a reader sees in a built file, with its white space evened out."""
    path = Path(path)
    if path.suffix == ".pdf":
        need("pdftotext")
        text = subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, check=True).stdout.decode()
    elif path.suffix == ".xlsx":
        text = " ".join(f"{cell:,}" if isinstance(cell, int | float) else str(cell) for cell in cell_values(path))
    elif path.suffix == ".docx":
        markup = zipfile.ZipFile(path).read("word/document.xml").decode()
        text = html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"</w:p>|<w:br/>", " ", markup)))
    else:
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".md":
            from markdown_it import MarkdownIt

            text = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(text)
        if path.suffix in (".md", ".html"):
            text = re.sub(r"<style>.*?</style>|<svg.*?</svg>", "", text, flags=re.DOTALL)
            text = html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"</t[dh]>|<br>", " ", text)))
    return " ".join(text.split())
