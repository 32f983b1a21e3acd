"""The manual's programme is run as printed. Before some of its steps, made-up labs return their sheets."""

import io
import re
import zipfile
from datetime import date
from pathlib import Path

from kit import ROOT, Lab, git, shell, text_of, write


def sheet(spec_id, revision, supplier):
    """The sheet in the pack that a supplier was sent."""
    (pack,) = Path("build").glob(f"{spec_id}_rev{revision}_*{supplier}*.zip")
    with zipfile.ZipFile(pack) as archive:
        (name,) = (name for name in archive.namelist() if name.endswith(".xlsx"))
        return Lab(io.BytesIO(archive.read(name)))


def run(lab, key, samples, reached, start, end, status="Survived"):
    lab.for_all(key, start=start, end=end, reached=reached)
    for number in range(1, samples + 1):
        lab.sample(key, number, serial=f"{key}-{start:%m}-{number}")
        lab.sample_cells(key, number)["status"].value = status
    return lab


def send(lab, part_revision, day, name):
    lab.field("part_revision").value = part_revision
    lab.sign(day).save(f"results/{name}.xlsx")


def first_returns():
    send(
        run(sheet("FRONT", "A", "North"), "salt", 2, 96, date(2026, 1, 5), date(2026, 1, 9)),
        "1",
        date(2026, 1, 9),
        "salt-A",
    )
    lab = run(sheet("FRONT", "A", "North"), "pull", 2, 9, date(2026, 1, 5), date(2026, 1, 5))
    send(run(lab, "endurance", 12, 50_000, date(2026, 1, 5), None, "Running"), "1", date(2026, 1, 12), "week-1")


def failure():
    lab = run(sheet("FRONT", "A", "North"), "pull", 2, 9, date(2026, 1, 5), date(2026, 1, 5))
    run(lab, "endurance", 12, 100_000, date(2026, 1, 5), date(2026, 1, 19)).sample("endurance", 3, 71_000, "Failed")
    send(lab, "1", date(2026, 1, 19), "week-2")


def retest():
    lab = run(sheet("FRONT", "B", "North"), "endurance", 12, 100_000, date(2026, 3, 2), date(2026, 3, 16))
    send(lab, "2", date(2026, 3, 16), "retest")


def last_returns():
    send(
        run(sheet("FRONT", "C", "North"), "salt", 2, 120, date(2026, 4, 6), date(2026, 4, 12)),
        "2",
        date(2026, 4, 12),
        "salt-C",
    )
    lab = sheet("FRONT-S", "C", "South")
    for key, samples, reached in (("endurance", 8, 121_000), ("salt", 2, 120), ("pull", 2, 8.5)):
        run(lab, key, samples, reached, date(2026, 5, 4), date(2026, 5, 22))
    send(lab, "2", date(2026, 5, 22), "south")


STOPS = ("Not ready", "gate:")
BEFORE = {"4": first_returns, "5": failure, "6": retest, "7": last_returns}


def test_the_nine_steps():
    git("init", "-q", "-b", "main")
    git("config", "user.name", "Validation engineer")
    page = (ROOT / "docs/record.md").read_text(encoding="utf-8")
    steps = re.findall(r"^## (\d)\. (.*?)(?=^## |\Z)", page, re.MULTILINE | re.DOTALL)
    assert len(steps) == 9
    for number, text in steps:
        BEFORE.get(number, lambda: None)()
        for language, block in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
            if language != "console":
                name, content = block.removeprefix("# ").split("\n", 1)
                write(name, content)
                continue
            for command, *expected in (step.splitlines() for step in block.split("$ ")[1:]):
                done = shell(command)
                assert done.returncode == (3 if any(line.startswith(STOPS) for line in expected) else 0), done.stdout
                assert [line for line in expected if line not in done.stdout] == [], done.stdout
    form = text_of("build/DVPR.xlsx")
    said = ("FAIL", "week-2.xlsx", "Design lead", "The hinge now takes part of the load", "It held 9 kN", "Revision A")
    assert [words for words in said if words not in form] == []
    assert "FAIL" in text_of("build/FRONT/reports/FRONT_report_week-2.html")
