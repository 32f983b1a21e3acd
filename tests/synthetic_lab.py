"""A made-up lab, which runs a whole plan without a failure. Run this file to fill in the examples' sheets again."""

import datetime
import os
import random
import shutil
import sys
import tempfile
from pathlib import Path

import bogey
from bogey.core.entry_rules import dues
from kit import SPECS, Lab, libreoffice

EXAMPLES = ("mission-profile", "door-module", "window-actuator", "battery-cell")
_UNLIMITED = {"mass": 68, "voltage": 4.1}  # The cell's, which have limits only on their change.
_FIRST_DAY = datetime.date(2027, 2, 1)


def run_whole_plan(plan, sheet):
    """The sheet with every sample at its length, and every reading inside its limits."""
    lab, rng = Lab(sheet), random.Random(1)
    first_readings, day, last_day = {}, _FIRST_DAY, _FIRST_DAY
    for key, run in plan.runs.items():
        start = _FIRST_DAY if run.position <= 1 else day
        day = start + datetime.timedelta(int(run.days or 0) + 1)
        last_day = max(last_day, day)
        _run(lab, run, start, day)
        for index in range(1, len(run.plan.inspections) + 1):
            if lab.rows("inspection", key, index):
                _inspect(lab, run, index, first_readings, rng)
                share = run.plan.inspections[index - 1] / (run.plan.bogey.value or 1)
                lab.for_all(key, index, date=start + (day - start) * share)
    part = plan.spec.part
    lab.field("part_number").value, lab.field("part_revision").value = (
        (part.number, part.revision) if part else ("", "")
    )
    for cells in lab.rows("equipment"):
        if cells["name"].value:
            lab.enter(cells, {"model": "Synthetic", "serial": "0", "certificate": "SYN", "date": last_day})
    return lab.sign(last_day)


def _run(lab, run, start, end):
    test = run.plan.as_entered()
    if test.unit:
        lengths = {role: f"{due:.12g}" for role, due in ({"reached": test.bogey.value} | dues(test)).items()}
        if test.until:
            del lengths["reached"]
        if test.hold:
            lengths["hold"] = f"{test.hold.value:g}"
        lab.for_all(run.key, start=start, end=end, station="1", **lengths)
    bands = [level.band for level in run.plan.describe().held]
    lab.actual(run.key, *[(f"{0.7 * low + 0.3 * high:.4g}", f"{0.3 * low + 0.7 * high:.4g}") for low, high in bands])
    for number in range(1, run.samples + 1):
        cells = lab.sample_cells(run.key, number)
        if run.position <= 1:
            cells["serial"].value = f"SYN-{run.number:02}-{number:02}"
        if run.position <= 1 and run.lots > 1:
            cells["lot"].value = f"L{number % run.lots + 1}"
        if test.unit:
            cells["status"].value = lab.stamp["words"]["event" if test.until else "survived"]
        if test.until:
            cells["reached"].value = f"{test.bogey.value * (0.3 + 0.01 * number):.3g}"


def _inspect(lab, run, index, first_readings, rng):
    for number in range(1, run.samples + 1):
        readings = []
        for point in run.plan.points:
            usual = _UNLIMITED.get(point.name, _usual(point.measurement.when_new())) * rng.gauss(1, 0.003)
            first = first_readings.setdefault((run.sequence or run.key, number, point.key), usual)
            allowance = point.measurement.rise or point.measurement.fall
            drift = 0.15 * allowance.from_reading(first) if allowance else 0.002 * first
            way = -1 if allowance and not point.measurement.rise else 1
            readings.append(f"{first + way * rng.uniform(0, drift):.5g}")
        is_asked = run.plan.test.failure_criteria or not readings
        lab.inspect(run.key, number, index, *readings, check="OK" if is_asked else None)


def _usual(measurement):
    low, high = measurement.bound("min"), measurement.bound("max")
    if low is None:
        return 0.6 * (high or 1)
    return 1.3 * low if high is None else (low + high) / 2


def _fill_in(folder):
    (plan,) = bogey.plan(folder).specs.values()
    bogey.build(plan.path, formats="xlsx")
    lab = run_whole_plan(plan, next(Path("build", plan.id).glob("*.xlsx")))
    for name, text in (("laboratory", "Synthetic results: no part was tested"), ("report", f"SYN-{plan.id}")):
        lab.field(name).value = text
    if plan.id == "WLA-001":
        lab.log("Deviation", "The chamber ran at 79 °C for 3 h of one hot phase.", test="endurance")
    (calculated,) = libreoffice(lab.save("synthetic-results.xlsx"))
    (folder / "results").mkdir(exist_ok=True)
    shutil.copy(calculated, folder / "results")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for example in sys.argv[1:] or EXAMPLES:
            _fill_in(SPECS / example)
