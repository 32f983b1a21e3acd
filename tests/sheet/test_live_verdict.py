"""The sheet's formulas against `evaluate`, on random and awkward entries, recalculated in LibreOffice."""

import random
from collections import Counter
from datetime import timedelta

import openpyxl

import bogey
from bogey.core.entry_rules import dues
from bogey.results.evaluation import evaluate_sheet
from bogey.results.intake.sheets import read_sheet
from bogey.results.matters import Acceptances
from bogey.tables import parse_file
from kit import BRAKE, STATIC, Lab, built_sheet, libreoffice, spec

GAP = {"min": "1 mm", "max": "2 mm"}
RUN = {"type": "exposure", "samples": 2, "spares": 1}
PORTION = BRAKE | {"life": {"cycles": 1000, "portion": "50%"}, "samples": 3, "allowed_failures": 1}
TESTS = {
    "bare": BRAKE | {"samples": 3, "allowed_failures": 1, "spares": 1},
    "seen": RUN
    | {"test_length": 1000, "inspections": ["50%"], "measurements": {"gap": GAP}, "failure_criteria": ["X"]},
    "proof": STATIC | {"samples": 2, "spares": 1, "failure_criteria": ["It cracks."]},
    "heat": RUN
    | {"test_length": "682.1 h", "measurements": {"wear": {"max": "2 %"}, "leak": {"max": "2 mA"}, "ohm": {"min": 1}}},
    "lots": RUN | {"test_length": 10, "samples": {"lots": 2, "per_lot": 2}, "allowed_failures": 1},
    "size": {"type": "inspection", "samples": 3, "spares": 1, "measurements": {"gap": GAP | {"min_cpk": 1.67}}},
    "drift": RUN | {"test_length": 100, "measurements": {"gap": {"max_change": "15%"}, "mass": {"unit": "kg"}}},
    "steps": RUN | {"phases": [{"name": "hot", "length": "3 h"}, {"name": "cold", "length": "2 h"}], "repeat": 2},
    "shake": RUN
    | {"test_length": "8 h", "vibration": {"psd": [[10, 1], [100, 1]], "unit": "g²/Hz", "axes": ["X", "Y"]}},
    "read": {
        "type": "inspection",
        "samples": 2,
        "allowed_failures": 1,
        "measurements": {"gap": GAP | {"max_change": "0.2 mm"}},
    },
    "age": RUN | {"test_length": 50, "allowed_failures": 1, "samples": {"lots": 2, "per_lot": 1}},
    "new": RUN | {"test_length": 9, "measurements": {"gap": GAP | {"initial": {"max": 1.7}, "max_increase": "20%"}}},
    "wide": {
        "type": "inspection",
        "samples": 1,
        "spares": 1,
        "measurements": {"gap": GAP | {"at": {"V": list(range(10))}}},
    },
    "wear": RUN
    | {
        "test_length": 5,
        "allowed_failures": 1,
        "measurements": {"gap": {"max_decrease": {"larger_of": ["10%", "0.2 mm"]}, "change_from": "previous"}},
    },
    "short": RUN | {"test_length": "6 h", "until": "The case has cooled.", "failure_criteria": ["It burns."]},
    "bake": RUN | {"test_length": "100 h", "length_tolerance": "2 h", "measurements": {"gap": GAP}},
    "burst": STATIC | {"samples": 2, "hold": "2 min"},
    "early": PORTION,
    "late": PORTION,
    "jet": RUN | {"test_length": "20 min", "failure_criteria": ["It leaks."]},
}
SEQUENCES = {
    "leg": {"tests": ["read", "age", "read"], "samples": 4},
    "drifting": {"tests": ["wear", "wear"]},
    "some": {"tests": ["early", {"test": "burst", "samples": 2}, "late"]},
}
RUNS = 22
WORDS = {
    "en": {"PASS": "pass", "FAIL": "fail", "INCOMPLETE": "incomplete", "Check entry": "check"},
    "ko": {"합격": "pass", "불합격": "fail", "미완료": "incomplete", "입력 확인": "check"},
}


class CarelessLab:
    """Each entry is the ordinary one, but for a `share` of them."""

    def __init__(self, source, rng, share):
        self.lab, self.rng, self.share = Lab(source), rng, share
        self.words = self.lab.stamp["words"]
        if share and rng.random() < 0.5:
            self.lab.field("decimal").value = self.lab.stamp["form"]["comma"]

    def pick(self, ordinary, others, awkward=()):
        if self.rng.random() > self.share:
            return ordinary
        return self.rng.choice(awkward if awkward and self.rng.random() < 0.12 else others)

    def length(self, due, unit):
        others = [0, due / 2, due - 1, due, due * 1.01, due * 1.03, due * 3]
        awkward = [f"{due:,}", f"{due:,}".replace(",", "."), f"{due:g} {unit}", "950 980", "lots", -1, None, "1/2"]
        if unit != "h":
            return self.pick(f"{due:g}", others, awkward)
        others = [f"{hours:g}" for hours in others] + [
            due,
            f"{int(due)}:{round(due % 1 * 60):02}",
            f"{int(due) - 1}:59",
        ]
        return self.pick(f"{due:g}", others, [*awkward, due / 2, (timedelta(hours=due), "[h]:mm"), "8:75"])

    def reading(self, unit):
        others = [1, 2, 0.99, 2.01, 1.3, 1.8, None, "n/a", f"1.6 {unit}", f"2.5{unit}", "<0.5", ">1.5", "< 2", ">3"]
        others += ["1,6", "2,5", "1.500", "1,500", "0,990"]
        awkward = ["1 500", "1,2.3", "1.5 / 2.5", "OK", "1500 um", "<", "#N/A", True, "1.2.3", "=1+0.5", "-1.5"]
        ordinary = round(self.rng.gauss(1.5, 0.06), 2)
        if unit == "%":
            others = [f"{value}" if isinstance(value, int | float) else value for value in others]
            return self.pick(f"{ordinary}%", others, [*awkward, (0.07, "0%"), (0.015, "0.0%"), 0.07, 1.5, (1.5, "0%")])
        return self.pick(str(ordinary), others, awkward)

    def inspect(self, run, sample, number, **others):
        readings = [self.reading(point.measurement.recorded_in) for point in run.plan.points]
        check = self.pick(
            "OK", ["NG", None, "Pass", "fail", " ok", "n/a", self.words["rig_fault"]], ["maybe", 1, "good"]
        )
        self.lab.inspect(run.key, sample, number, *readings, check=check, **others)

    def lengths(self, plan):
        lengths = {"reached": plan.bogey.value} | dues(plan)
        entries = {role: self.length(due, plan.unit) for role, due in lengths.items()}
        return entries | {"hold": self.length(plan.hold.value, plan.hold.unit)} if plan.hold else entries

    def fill(self, run):
        plan, words, lab = run.plan.as_entered(), self.words, self.lab
        if plan.unit:
            lab.for_all(run.key, **self.pick(self.lengths(plan), [{}, {"reached": plan.bogey.value}]))
        for sample in range(1, run.samples + 2):
            if self.pick(False, [True, False, False]) or (sample > run.samples and self.rng.random() < 0.5):
                continue
            entries = {}
            if plan.unit:
                statuses = [words[key] for key in ("failed", "failed", "rig_fault", "running", "suspended")]
                entries["status"] = self.pick(words["survived"], [*statuses, "Pass"], [None, "broken", "?"])
                if plan.until and self.rng.random() < 0.7:
                    entries |= {"status": words["event"], "reached": self.pick("2.5", ["0", "7", None])}
                if self.rng.random() < (0.3 if entries["status"] == words["survived"] else 0.9):
                    entries = self.lengths(plan) | entries
            if run.lots > 1 and run.position < 2:
                entries["lot"] = self.pick("AB"[sample % 2], ["a", "B ", "C", None, "n/a", "*", '"'])
            lab.enter(lab.sample_cells(run.key, sample), entries)
            for number in range(1, len(plan.inspections) + 1):
                if lab.rows("inspection", run.key, number) and self.pick(True, [True, False]):
                    self.inspect(run, sample, number)
        for _extra in range(self.pick(0, [1, 2, 3]) if lab.rows("extra", run.key) else 0):
            at = self.length(plan.bogey.value * self.rng.choice([1, 2]), plan.unit)
            self.inspect(run, self.pick(self.rng.randint(1, 2), [3], [9, "1"]), None, at=at)


def both_verdicts(plan, path, words):
    """For each run, what the sheet shows and what `evaluate` says."""
    file = parse_file(path.read_bytes(), path.name)
    sheet = read_sheet(file)
    for key in plan.runs:
        try:
            judged = evaluate_sheet(Acceptances.of(plan), sheet, key if "#" in key else f"{key}#1").verdict
        except bogey.InvalidInput:
            judged = "refused"
        page, row, column = sheet.stamp.form.fields[f"verdict {key}"]
        yield path.name, key, words[file.sheets[page].cell(row, column).text], judged


def compare(seed, count):
    path = spec(None, top={"tests": TESTS, "sequences": SEQUENCES})
    plan, rng, files = bogey.plan(path).specs["S"], random.Random(seed), []
    sheets = {language: built_sheet(path, language=language, output="build") for language in WORDS}
    for index in range(count):
        language = list(WORDS)[index % 2]
        careless = CarelessLab(sheets[language], rng, share=(0.05, 0.1, 0.25)[index % 3] if index else 0)
        for run in plan.runs.values():
            careless.fill(run)
        files.append(careless.lab.save(f"{index}.{language}.xlsx"))
    return [found for path in libreoffice(*files) for found in both_verdicts(plan, path, WORDS[path.suffixes[0][1:]])]


def test_the_live_verdict_never_contradicts_evaluate():
    found = compare(seed=1, count=6)
    assert [case for case in found if case[2] not in (case[3], "check")] == []
    shown = Counter(live for _file, _key, live, _judged in found)
    assert min(shown[verdict] for verdict in ("pass", "fail", "incomplete", "check")) >= 4
    assert shown["check"] < len(found) / 3
    assert {live for _file, _key, live, _judged in found[:RUNS]} <= {"pass", "fail"}  # The first lab makes no slip.


def test_a_preview_shows_what_the_formulas_give():
    """Saving with openpyxl drops every stored result, so LibreOffice must work them all out."""
    sheet = built_sheet(spec(None, top={"tests": TESTS, "sequences": SEQUENCES}))
    (recalculated,) = libreoffice(Lab(sheet).save())
    formulas, stored = openpyxl.load_workbook(sheet), openpyxl.load_workbook(sheet, data_only=True)
    fresh, differences = openpyxl.load_workbook(recalculated, data_only=True), []
    cells = [cell for page in formulas for row in page.iter_rows() for cell in row if cell.data_type == "f"]
    for cell in cells:
        ours, theirs = (book[cell.parent.title][cell.coordinate].value for book in (stored, fresh))
        if ours != theirs and not (isinstance(theirs, float) and abs(ours - theirs) <= 1e-6 * abs(theirs)):
            differences.append((cell.parent.title, cell.coordinate, ours, theirs))
    assert differences == []
    assert [cell.value for cell in cells if "CELL(" in cell.value] == []
    assert [cell.value for cell in stored["Summary"]["F"]].count("INCOMPLETE") == RUNS
