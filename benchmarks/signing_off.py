"""`status` on a programme with weekly sheets: how it grows, and what one new sheet costs. The sheets are synthetic."""

import contextlib
import datetime
import os
import shutil
import sys
import zipfile
from pathlib import Path

import workloads

import bogey

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from kit import Lab

WEEKS = 10
_START = datetime.date(2027, 1, 4)
_REACHED, _SIGNED = 7_777_777, "2099-01-01"


def write_programme(folder, count):
    """Variants of the clutch example, each with a sheet for every week. The last sheet of all is held back."""
    workloads.write_specs(folder, count)
    with contextlib.chdir(folder):
        bogey.build("parts", formats="xlsx")
        Path("results").mkdir()
        for plan in bogey.plan("parts").specs.values():
            run, lab = plan.runs["endurance"], Lab(next(Path("build", plan.id).glob("*.xlsx")))
            for number in range(1, run.samples + 1):
                lab.sample(run.key, number, _REACHED, "Running", serial=f"SYN-{number}", start=_START)
            lab.sign(_SIGNED).save("model.xlsx")
            for week in range(1, WEEKS + 1):
                last = Path("results", f"{plan.id}-week-{week}.xlsx")
                _write_week(
                    last, int(run.plan.bogey.value * week / (WEEKS + 1)), _START + datetime.timedelta(weeks=week)
                )
        last.rename("new.xlsx")
        shutil.rmtree("build")


def _write_week(path, reached, day):
    """Replacing the model's two stand-ins is many times as quick as saving a workbook."""
    with zipfile.ZipFile("model.xlsx") as model, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as sheet:
        for name in model.namelist():
            content = model.read(name).replace(b">%d<" % _REACHED, b">%d<" % reached)
            sheet.writestr(name, content.replace(_SIGNED.encode(), day.isoformat().encode()))


def rows(folder, command, measure):
    """Each first run has an empty cache. Both sizes must exit with 3, as their tests are still running."""
    first, again = {}, {}
    for count in (10, 100):
        project = folder / str(count)
        write_programme(project, count)
        os.environ["XDG_CACHE_HOME"] = str(project / ".cache")
        arguments = (command, "status", "parts", "--results", "results", "--format", "json")
        first[count] = measure(*arguments, cwd=project, code=3)
        (project / "new.xlsx").rename(project / "results" / "new.xlsx")
        again[count] = measure(*arguments, cwd=project, code=3)
    seconds, memory = first[100]
    yield f"`status`, 100 specs with 10 sheets each, {memory:.0f} MB at peak", seconds, "our 10", first[10][0]
    for count in (100, 10):
        yield f"`status` again with one new sheet, {count} specs", again[count][0], "the first run", first[count][0]
