"""A programme's record: attempts, suppliers, covering results and what is missing. All sheets are synthetic."""

import io
import json
import os
import random
import shutil
import zipfile
from pathlib import Path
from unittest.mock import patch

import openpyxl
import pytest

import bogey
from kit import BRAKE, ROOT, Lab, built_sheet, commit, refused, spec, text_of, write

RUN = {"type": "exposure", "samples": 2, "test_length": 1000}
GAP = {"measurements": {"gap": {"max": "2 mm"}}}
NAMES = ("a.xlsx", "B.XLSX", ".old/c.xlsx", ".d.xlsx", "~$e.xlsx", "f.xlsx.bak", "g")
BLANKS = {}
DECIDED = {"reason": "Agreed", "by": "Design lead"}


def returned(name, serials="A", month=2, failed=False, running=0, key="t", source="spec.yaml", gap=None, **entries):
    """Two parts that start in January, and end in `month`: both sound, or the second broken at 400."""
    text = Path(source).read_text(encoding="utf-8")
    if text not in BLANKS:
        BLANKS[text] = built_sheet(source).read_bytes(), *bogey.plan(source).specs.values()
    lab, length = Lab(io.BytesIO(BLANKS[text][0])), BLANKS[text][1].runs[key].plan.bogey.value
    dates = {"start": "2027-01-01"} | ({} if running else {"end": f"2027-{month:02}-01"}) if month else {}
    for number in (1, 2):
        result = (
            (400, "Failed") if failed and number == 2 else (running or length, "Running" if running else "Survived")
        )
        lab.sample(key, number, *result, serial=f"{serials}{number}", **dates, **entries)
        if gap:
            lab.inspect(key, number, 1, gap)
    for field in ("part_number", "part_revision"):
        if field in lab.stamp:
            lab.field(field).value = lab.stamp[field]
    path = Path("results", name + ".xlsx")
    path.parent.mkdir(parents=True, exist_ok=True)
    return (lab.sign(f"2027-{month:02}-02") if month else lab).save(path)


def status(path="spec.yaml", **options):
    return bogey.status(path, results="results", **options)


def summary(key="t", path="spec.yaml"):
    """Whether all is ready, the verdict, those of the attempts, and the codes of what is open."""
    found = status(path).to_json()
    test = found["specs"]["S"]["tests"][key]
    verdicts = [attempt["verdict"] for attempt in test["attempts"]]
    return found["ready"], test["verdict"], verdicts, [matter["code"] for matter in test["open"]]


def accept(**options):
    return bogey.accept_results("spec.yaml", "results", **DECIDED, **options)


def part(revision):
    return {"part": {"number": "P-1", "name": "Latch", "revision": revision}, "revision": revision}


def test_weekly_sheets_are_one_attempt_with_its_progress(run):
    spec(RUN)
    week = returned("z", running=400)  # 32 days for 40 % leave 80 in all.
    test = status().to_json()["specs"]["S"]["tests"]["t"]
    assert (test["verdict"], test["progress"], test["expected_end"]) == ("incomplete", 0.4, "2027-03-22")
    shown = run("status", "--results", "results")
    assert (shown.code, "running, 40 %, to 2027-03-22" in shown.out) == (3, True)
    advice = run("evaluate", "spec.yaml", week).out
    assert "40 % done" in advice and "more sample" not in advice
    returned("a", month=4)
    assert summary() == (True, "pass", ["pass"], [])


def test_a_later_sheet_drops_neither_a_failure_nor_a_remark():
    spec(RUN)
    returned("first", failed=True, failure_mode="Geräusch")
    returned("second", month=3)
    assert summary() == (False, "pass", ["pass"], ["uncounted-failure", "dropped-failure"])
    accept()
    assert summary() == (True, "pass", ["pass"], [])


def test_a_pass_after_a_fail_is_a_matter_and_a_fail_cannot_be_accepted():
    spec(RUN)
    returned("first", failed=True)
    assert (accept(), summary()) == (None, (False, "fail", ["fail"], []))
    returned("again", "B", 4)
    assert summary() == (False, "pass", ["fail", "pass"], ["pass-after-fail"])
    accept()
    assert summary()[0] is True
    returned("third", "C", 6)
    assert summary() == (False, "pass", ["fail", "pass", "pass"], ["pass-after-fail"])


def test_a_redesign_is_retested_and_the_rest_carried_over_until_it_changes_again(run):
    def revise(revision, **salt):
        spec(None, top={"tests": {"t": RUN, "salt": RUN | salt}} | part(revision))

    revise("A")
    returned("rig", failed=True, failure_mode="Spring broke")
    returned("salt", "S", key="salt")
    revise("B")
    returned("retest", "B", 5)
    assert (summary(), summary("salt")) == (
        (False, "pass", ["fail", "pass"], []),
        (False, None, ["pass"], ["stale-sheet"]),
    )
    assert "--carry-over --test=salt" in run("status", "--results", "results").err
    assert accept() is None and accept(carry_over=True, tests=["t"]) is None
    assert accept(carry_over=True, tests=["salt"]).kind == "carry-over"
    assert summary("salt") == (True, "pass", ["pass"], [])
    assert run("evaluate", "spec.yaml", "results/salt.xlsx", "--test", "salt", "--strict").code == 0
    revise("B", test_length=900)
    assert summary("salt") == (False, None, ["pass"], ["stale-sheet"])


def test_an_attempt_keeps_the_verdict_of_its_own_revision():
    spec(RUN | GAP)
    returned("sheet", gap=2.5)
    spec(RUN, measurements={"gap": {"max": "0.3 cm"}})
    assert summary() == (False, "pass", ["fail"], ["spec-changed", "pass-after-fail"])
    spec(RUN | GAP, test_length=2000)
    assert summary() == (False, "fail", ["fail"], ["stale-sheet"])
    spec(RUN)
    assert summary() == (False, "pass", [None], ["spec-changed", "unknown-verdict"])


def test_a_sheet_of_format_1_cannot_tell_its_verdict_once_the_spec_has_changed():
    folder = ROOT / "tests" / "released" / "format-1"
    write("results/old.xlsx", (folder / "filled-en.xlsx").read_bytes())
    write("spec.yaml", (folder / "spec.yaml").read_text(encoding="utf-8") + "    conditions: {torque: 10 Nm}\n")
    standing = status().specs["RELEASED-1"].tests["endurance"].standings[0]
    assert (standing.attempts[0].verdict, "unknown-verdict" in [each.code for each in standing.open]) == (None, True)


def test_the_record_of_an_issue_tells_what_a_sheet_cannot():
    spec(RUN | GAP, top={"revision": "A"})
    commit()
    bogey.issue("spec.yaml", to="North", output="out")
    returned("sheet", gap=2.5)
    spec(RUN, top={"revision": "B"})
    assert summary() == (False, "pass", ["fail"], ["spec-changed", "pass-after-fail"])


def test_two_labs_may_not_test_the_same_parts():
    spec(None, top={"tests": {"t": RUN, "salt": RUN}})
    returned("rig")
    returned("salt", key="salt")
    assert summary() == summary("salt") == (False, "pass", ["pass"], ["repeated-serial"])


def test_results_do_not_vanish_with_their_test():
    spec(RUN)
    returned("first", failed=True)
    spec(None, top={"tests": {"renamed": RUN}})
    returned("again", "B", 4, key="renamed")
    assert [found.code for found in status().specs["S"].open] == ["unknown-verdict"]


def test_results_do_not_vanish_with_their_spec():
    returned("first", failed=True, source=spec(RUN, "old.yaml", top={"id": "OLD"}))
    spec(RUN)
    returned("again", "B", 4)
    assert status().ready
    Path("old.yaml").unlink()
    assert [found.code for found in status().specs["S"].open] == ["unknown-verdict"]
    accept()
    assert status().ready


def edited(path, change):
    lab = Lab(path)
    change(lab)
    return lab.save(path)


def test_a_later_sheet_supplies_what_was_lacking_and_takes_back_nothing():
    spec(RUN, conditions={"air": {"value": "20 °C", "tolerance": "2 K"}}, top=part("A"))
    first = returned("first")
    edited(returned("second", month=3), lambda lab: lab.actual("t", (19, 21)))
    edited(first, lambda lab: lab.enter({"revision": lab.field("part_revision")}, {"revision": None}))
    assert summary() == (True, "pass", ["pass"], [])
    edited(
        first, lambda lab: lab.actual("t", (19, 40)).enter({"revision": lab.field("part_revision")}, {"revision": "0"})
    )
    assert summary() == (False, "pass", ["pass"], ["deviation", "other-part"])


@pytest.mark.parametrize(("state", "codes"), [("Running", ["uncounted-failure"]), ("Rig fault", [])])
def test_a_part_on_test_is_not_swapped_in_silence(state, codes):
    spec(RUN)
    edited(returned("first", running=300), lambda lab: lab.sample("t", 2, 300, state, serial="A9"))
    returned("second", month=3)
    assert summary() == (not codes, "pass", ["pass"], codes)


def test_a_revision_in_another_spelling_is_no_redesign():
    spec(RUN, top=part("B"))
    edited(returned("first", failed=True), lambda lab: setattr(lab.field("part_revision"), "value", "Rev. B"))
    returned("again", "B", 4)
    assert summary() == (False, "pass", ["fail", "pass"], ["pass-after-fail"])


def test_a_failure_is_found_in_a_linked_folder_and_not_lost_with_its_stamp_or_its_bytes():
    spec(RUN)
    returned("again", "B", 4)
    first = returned("../share/first", failed=True)
    Path("results/lab").symlink_to("../share")
    Path("share/back").symlink_to("../results")
    assert summary()[2] == ["fail", "pass"]
    edited(first, lambda lab: lab.workbook.remove(lab.workbook["bogey"]))
    assert (status().ready, status().diagnostics[0].code) == (False, "edited-sheet")
    first.write_bytes(b"")
    assert (status().ready, status().diagnostics[0].code) == (False, "no-data")


def test_a_folder_that_cannot_be_read_may_hold_a_failure(monkeypatch):
    spec(RUN)
    returned("sheet")
    assert status().ready
    Path("results/lab").symlink_to("../share")
    assert (status().ready, status().diagnostics[0].code) == (False, "file-not-found")

    Path("share").mkdir()
    scandir = os.scandir

    def locked(path):
        if Path(path).name == "lab":
            raise PermissionError(13, "Permission denied", path)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", locked)
    assert [error.code for error in refused(status)] == ["unreadable"]


def test_a_cover_brings_its_doubts_along():
    two = {"tests": {"t": RUN, "salt": RUN}}
    spec(None, top=two | part("B") | {"covered_by": ["V"]})
    spec(None, "v.yaml", top={"id": "V", "tests": {"old": RUN}})
    returned("gone", "G", failed=True, source="v.yaml", key="old")
    spec(None, "v.yaml", top=two | part("A") | {"id": "V"})
    returned("rig", source="v.yaml")
    returned("salt", source="v.yaml", key="salt")
    assert {found.code for found in status().specs["S"].open} == {"repeated-serial", "covered-by", "unknown-verdict"}


def test_a_report_says_what_the_status_does():
    spec(RUN, top={"revision": "A"})
    returned("first", failed=True)
    spec(RUN, test_length=900, top={"revision": "B"})
    returned("again", "B", 4)
    bogey.build(".", results="results", formats="html")
    first, again = (text_of(f"build/S/reports/S_report_{name}.html") for name in ("first", "again"))
    assert "up to 1,000 cycles" in first and "900" not in first and "Judged against" not in first
    assert "PASS, with reservations" in again and "An earlier attempt failed" in again


def test_a_blank_run_is_no_objection_whatever_changed_in_it():
    spec(None, top={"tests": {"t": RUN, "salt": RUN}})
    returned("rig")
    spec(None, top={"tests": {"t": RUN, "salt": RUN | {"test_length": 5000}}})
    assert (summary(), summary("salt")) == ((False, "pass", ["pass"], []), (False, None, [], []))
    assert [each.verdict for each in bogey.evaluate("spec.yaml", "results/rig.xlsx").tests.values()] == [
        "pass",
        "incomplete",
    ]


def test_a_sheet_that_cannot_be_read_or_placed_holds_up_the_sign_off(run):
    spec(RUN)
    good = returned("good")
    write("results/~$good.xlsx", "a lock file")
    write("results/photo.jpg", "a picture")
    assert (status().ready, status().diagnostics) == (True, ())
    write("results/cut.xlsx", good.read_bytes()[:500])
    result = run("status", "--results", "results", "--format", "json")
    found = json.loads(result.out)
    assert (result.code, "cut.xlsx" in result.err, found["not_judged"][0]["code"]) == (3, True, "workbook")
    assert found["specs"]["S"]["tests"]["t"]["verdict"] == "pass"
    Path("results/cut.xlsx").unlink()
    returned("other", "B", month=0)
    assert summary() == (False, "pass", ["pass", "pass"], ["undated-sheet"])
    returned("other", "B", failed=True)
    assert summary() == (False, "fail", ["pass", "fail"], ["undated-sheet"])


def test_each_supplier_needs_its_own_results_and_its_own_decisions(run):
    spec(RUN, top={"suppliers": ["North", "South"]})
    sheet = returned("North/week 9/sheet", failure_mode="Scuffed")
    accept()
    assert (summary()[:2], status(supplier="north").ready) == ((False, None), True)
    write("results/South/sheet.xlsx", sheet.read_bytes())
    suppliers = status().to_json()["specs"]["S"]["tests"]["t"]["suppliers"]
    assert {name: (each["verdict"], len(each["open"])) for name, each in suppliers.items()} == {
        "North": ("pass", 0),
        "South": ("pass", 1),
    }
    assert run("evaluate", "spec.yaml", sheet, "--strict").code == 0
    accept()
    write("results/stray.xlsx", sheet.read_bytes())
    assert (status().ready, [found.code for found in status().diagnostics]) == (False, ["unknown-supplier"])
    assert run("status", "--results", "results", "--supplier", "East").code == 2


@pytest.mark.parametrize(
    ("theirs", "expected"),
    [
        ({"test_length": 2000}, (True, "pass", ["pass"], [])),
        ({"test_length": 900}, (False, None, [], [])),
        ({"steps": ["Oil it."]}, (False, "pass", ["pass"], ["covered-by"])),
    ],
)
def test_another_specs_results_count_if_its_plan_shows_this_one(theirs, expected):
    spec(RUN, covered_by=["V"])
    returned("variant", source=spec(RUN | theirs, "variant.yaml", top={"id": "V"}))
    assert summary() == expected
    accept()
    assert summary()[0] is bool(expected[1])


def test_requirements_and_severe_failure_modes_without_a_test():
    write("bogey.yaml", "requirements: needs.csv")
    write("needs.csv", "Latch requirements\n\nNo.,Req. ID,Text\n1,R-1,Lasts\n2,R-2,Opens\n3,R-3,Shuts\n")
    modes = [
        {"mode": name, "severity": rank, "occurrence": 1, "detection": 1}
        for name, rank in (("Jams", 8), ("Squeaks", 7))
    ]
    spec(None, top={"tests": {"t": RUN | {"requirement": "R-1"}}, "failure_modes": modes})
    spec(
        None,
        "other.yaml",
        top={"id": "T", "tests": {"a": RUN | {"requirement": "R-3"}, "b": RUN | {"requirement": "R-9"}}},
    )
    returned("sheet")
    found = status()
    assert (found.ready, found.uncovered) == (False, ("R-2", "S: Jams"))
    assert [warning.code for warning in found.diagnostics] == ["unknown-requirement"]
    accept()
    assert status().uncovered == ("R-2",)


def test_a_first_requirement_is_not_taken_for_a_header():
    write("bogey.yaml", "requirements: needs.csv")
    write("needs.csv", "SAFETY,Stays shut\nLIFE,Lasts\n")
    spec(RUN, requirement="LIFE")
    returned("sheet")
    assert status().uncovered == ("SAFETY",)


def test_a_sheet_that_shows_todays_plan_in_full_passes_it():
    lab = Lab(built_sheet(spec(BRAKE, samples=12)))
    needed = bogey.plan(spec(BRAKE, samples=8)).specs["S"].tests["t"].bogey.value
    for number in range(1, 9):
        lab.sample("t", number, needed)
    judged = bogey.evaluate("spec.yaml", lab.save()).tests["t"]
    assert (judged.verdict, judged.reservations[0].code) == ("pass", "spec-changed")
    try:
        verdict = bogey.evaluate("spec.yaml", lab.sample("t", 8, needed - 1).save()).verdict
    except bogey.InvalidInput as fault:
        verdict = fault.diagnostics[0].code
    assert verdict in ("incomplete", "stale-sheet")


def test_the_cache_goes_by_content_and_survives_damage(monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(Path("cache").absolute()))
    spec(RUN)
    sheet = returned("sheet")
    then = sheet.stat()
    assert summary()[1] == "pass"
    (passing,) = Path("cache").glob("*/*/*")
    returned("sheet", failed=True)
    os.utime(sheet, ns=(then.st_atime_ns, then.st_mtime_ns))
    assert summary()[1] == "fail"
    (failing,) = set(Path("cache").glob("*/*/*")) - {passing}
    for content in (passing.read_bytes(), failing.read_bytes()[:-9], b""):
        failing.write_bytes(content)
        assert summary()[1] == "fail"
    with monkeypatch.context() as patched:
        patched.setattr("bogey.record.returns.parse_file", None)
        assert summary()[1] == "fail"


def without_names(found):
    if isinstance(found, dict):
        return {key: without_names(value) for key, value in found.items() if key not in ("file", "earlier_files")}
    return list(map(without_names, found)) if isinstance(found, list) else found


def test_no_name_order_or_time_stamp_changes_an_answer_and_no_failure_disappears():
    spec(RUN)
    kinds = [(serials, month, failed) for serials in "AB" for month in (0, 2, 3) for failed in (False, True)]
    pool = {kind: returned("pool", *kind).read_bytes() for kind in kinds}
    pool["A", 2, None] = returned("pool", running=300).read_bytes()
    rng, outcomes = random.Random(22), set()
    for _round in range(30):
        picked, answers = rng.choices(list(pool), k=rng.randint(1, 4)), []
        for _naming in range(2):
            shutil.rmtree("results")
            rng.shuffle(picked)
            for kind, name in zip(picked, rng.sample(NAMES, len(picked)), strict=True):
                os.utime(write(f"results/{name}", pool[kind]), (0, rng.randrange(10**9)))
            answers.append(without_names(status().to_json()))
        assert answers[0] == answers[1], picked
        test = answers[0]["specs"]["S"]["tests"]["t"]
        outcomes.add(answers[0]["ready"])
        for serials in {serials for serials, _month, failed in picked if failed}:
            (attempt,) = [each for each in test["attempts"] if each["serial_numbers"][0] == f"{serials}1"]
            is_dropped = any(
                each["code"] == "dropped-failure" and serials in each["message"][1:] for each in test["open"]
            )
            assert (attempt["verdict"] == "fail" or is_dropped) and not answers[0]["ready"], picked
    assert outcomes == {True, False}


def uncounted(**options):
    """Whether all is ready, and the files whose results hold that up."""
    found = status(**options)
    assert {each.code for each in found.specs["S"].open} <= {"uncounted-results"}
    return found.ready, [Path(each.place.file).name for each in found.specs["S"].open]


def packed(name, members):
    with zipfile.ZipFile(Path("results", name), "w") as archive:
        for member, content in members.items():
            archive.writestr(member, content)


@pytest.mark.parametrize(
    "table",
    [
        "sample,cycles,status\n1,400,F\n",
        "sample,cycles,status\n1,400,1\n2,1000,0\n",
        "Cycles to failure\n400\n520\n",
        "Teil;Zyklen;Befund\n1;400;Bruch\n",
        "시료,회수,비고\n1,400,파손\n",
    ],
)
def test_a_plain_table_of_results_holds_up_the_sign_off_until_its_rows_are_accepted(table):
    spec(RUN)
    returned("sheet")
    write("results/lab.csv", table)
    assert uncounted() == (False, ["lab.csv"])
    accept()
    Path("results/lab.csv").unlink()
    write("results/moved/LAB.CSV", table.replace("\n", "\r\n").encode())
    assert uncounted() == (True, [])
    write("results/moved/LAB.CSV", table.replace("400", "40"))
    assert uncounted() == (False, ["LAB.CSV"])


def test_a_plain_workbook_and_an_archive_may_hold_a_failure():
    spec(RUN)
    first = returned("first", failed=True)
    packed("week 1.zip", {"lab/first.xlsx": first.read_bytes(), "photo.jpg": "a picture"})
    first.unlink()
    returned("again", "B", 4)
    workbook = openpyxl.Workbook()
    workbook.create_sheet("Second").append(["C1", 400, "seal cracked"])
    workbook.save("results/own form.xlsx")
    for name in ("cut.zip", "more.7z"):
        write(f"results/{name}", f"PK\x03\x04 and the rest of {name}")
    ready, files = uncounted()
    assert (ready, sorted(files)) == (False, ["cut.zip", "more.7z", "own form.xlsx", "week 1.zip"])
    accept()
    assert status().ready


def test_photographs_documents_and_raw_data_hold_up_nothing():
    spec(RUN)
    returned("sheet")
    recording = "Time,Leak rate,Status\n" + "0.125,0.004,OK\n" * 80_000
    write("results/recording.csv", recording)
    write("results/force.csv", "t,F,T\ns,N,°F\n0,12.5,70\n1,12.6,71\n")
    write("results/empty.csv", "")
    write("results/report.pdf", "%PDF-1.7 failed")
    packed("report.docx", {"word/document.xml": "failed"})
    packed("photos.zip", {"failed.jpg": "a picture", "__MACOSX/._a.xlsx": "", "recording.csv": recording})
    assert uncounted() == (True, [])
    assert [each.code for each in status().diagnostics] == ["other-spec"] * 4


def test_a_table_in_a_suppliers_folder_concerns_no_other_and_stays_off_its_copy():
    spec(RUN, top={"suppliers": ["North", "South"]})
    returned("North/sheet")
    write("results/South/South's own.csv", "sample,cycles,status\n1,400,failed\n")
    assert (uncounted(supplier="North"), uncounted(supplier="South")[1]) == ((True, []), ["South's own.csv"])
    bogey.build(".", results="results", formats="xlsx", audience="supplier")
    assert "South" not in text_of("build/DVPR.xlsx")


@pytest.mark.parametrize("entries", [{}, {"failed": True}, {"failure_mode": "Leaks a little"}])
def test_a_failure_does_not_vanish_with_its_suppliers_name(entries):
    spec(RUN, top={"suppliers": ["North"]})
    commit()
    with zipfile.ZipFile(bogey.issue("spec.yaml", "North", formats="xlsx").pack) as pack:
        text = Path("spec.yaml").read_text(encoding="utf-8")
        with patch.dict(BLANKS, {text: (pack.read("S_test-sheet.xlsx"), *bogey.plan("spec.yaml").specs.values())}):
            returned("first", **entries)
    spec(RUN, top={"suppliers": ["North Ltd"]})
    returned("North Ltd/again", "B", 4)
    assert uncounted() == uncounted(supplier="North Ltd") == (not entries, ["first.xlsx"] * bool(entries))
    accept()
    assert status().ready


@pytest.mark.parametrize(("key", "failed", "ready"), [("t", True, False), ("t", False, True), ("salt", True, True)])
def test_a_failure_under_a_weaker_cover_concerns_the_test_that_names_it(key, failed, ready):
    spec(None, top={"tests": {"t": RUN | {"covered_by": ["V"]}, "salt": RUN}})
    spec(None, "v.yaml", top={"id": "V", "tests": {"t": RUN | {"test_length": 900}, "salt": RUN}})
    returned("variant", "V", failed=failed, source="v.yaml", key=key)
    returned("rig", month=4)
    returned("salt", "S", key="salt")
    assert uncounted() == (ready, ["variant.xlsx"] * (not ready))
    accept()
    assert status().ready


def test_one_sheet_in_the_folders_of_two_suppliers_shows_only_one():
    spec(RUN, top={"suppliers": ["North", "South"]})
    sheet = returned("North/sheet")
    returned("South/sheet", month=3)
    assert uncounted() == (True, [])
    Lab(sheet).save("results/South/sheet.xlsx")
    assert uncounted() == uncounted(supplier="South") == (False, ["sheet.xlsx"])
    accept()
    assert status().ready and status(supplier="South").ready
    spec(RUN, top={"suppliers": ["North", "South", "West"]})
    write("results/West/copy.xlsx", sheet.read_bytes())
    assert uncounted() == (False, ["copy.xlsx"])


@pytest.mark.parametrize(
    "rows",
    [
        [["Part", "Hours", "P/F"], [1, 96, "P"], [2, 40, "F"]],
        [["sample", "cycles", "status"], [1, 400, 1], [2, 1000, 0]],
        [["Part", "Seen"], [1, "possibly cracked"]],
    ],
)
def test_a_failure_in_the_labs_own_workbook_is_seen_whatever_its_tabs(rows):
    spec(RUN)
    returned("sheet")
    workbook = openpyxl.Workbook()
    for tab in (workbook.active, workbook.create_sheet("Second rig")):
        for row in rows:
            tab.append(row)
    workbook.save("results/own.xlsx")
    shutil.make_archive("results/week 1", "gztar", base_dir="results/own.xlsx")
    ready, files = uncounted()
    assert (ready, sorted(files)) == (False, ["own.xlsx", "week 1.tar.gz"])


def suppliers_copy(results="results"):
    bogey.build(".", results=results, formats="xlsx", audience="supplier")
    return text_of("build/DVPR.xlsx") + text_of("build/index.html")


@pytest.mark.parametrize("is_accepted", [False, True])
def test_a_suppliers_copy_has_no_file_remark_or_reason_of_another(is_accepted):
    spec(RUN, top={"suppliers": ["North", "South"]})
    returned("North/sheet")
    write("results/South/own.csv", "sample,cycles,status\n1,400,failed\n")
    write("results/South/South week 3.xlsx", "PK\x03\x04 cut short")
    Lab(built_sheet()).log("Deviation", "The South plant is on strike").save("results/South/blank.xlsx")
    assert len(status().specs["S"].open) == 2
    if is_accepted:
        bogey.accept_results("spec.yaml", "results", reason="South has a new tool", by="Design lead")
    shown = suppliers_copy()
    assert "North" in shown and "South" not in shown


@pytest.mark.parametrize("suppliers", [["South"], ["North", "South"]])
def test_a_suppliers_copy_takes_one_suppliers_results_over_all_its_specs(suppliers):
    spec(RUN, top={"suppliers": ["North", "South"]})
    spec(RUN, "v.yaml", top={"id": "V", "suppliers": suppliers})
    returned("North/sheet")
    returned("South/sheet", "B", failed=True, source="v.yaml")
    with pytest.raises(bogey.UsageError, match="from North and South"):
        suppliers_copy()
    assert "South" not in suppliers_copy("results/North")


def test_a_suppliers_copy_has_no_reason_for_anothers_deviation():
    top = {"suppliers": ["North", "South"], "covered_by": ["V"]}
    spec(RUN, top=top, failure_criteria=["Any rust"])
    spec(RUN, "v.yaml", top={"id": "V", "suppliers": ["South"]}, failure_criteria=["Red rust"])
    returned("North/sheet")
    returned("South/sheet", "B", source="v.yaml")
    assert bogey.accept_results("spec.yaml", "results", reason="South plates its parts", by="Design lead")
    assert "South" not in suppliers_copy("results/North")
