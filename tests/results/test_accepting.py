"""The closed rules on a sheet, and accepting what they leave to a person. All sheets are synthetic."""

import json
import shlex
from pathlib import Path

import pytest
from openpyxl.drawing.image import Image
from PIL import Image as Picture

import bogey
from bogey.tables.files import parsing
from kit import Lab, built_sheet, spec, text_of, write

RUN = {"type": "exposure", "samples": 2, "test_length": 1000}
DATES = {"start": "2027-01-04", "end": "2027-02-01"}


def tidy(test=RUN, serials="A", **changes):
    lab = Lab(built_sheet(spec(test, **changes)))
    for number in range(1, (test | changes)["samples"] + 1):
        lab.sample("t", number, 1000, serial=f"{serials}{number}", **DATES)
    return lab.sign("2027-02-02")


def still_open(lab):
    return [found.code for found in bogey.evaluate("spec.yaml", lab.save()).open]


def accept(file="returned.xlsx", **options):
    return bogey.accept_results("spec.yaml", file, reason="Read, and harmless", by="Design lead", **options)


def test_an_honest_lab_that_writes_german_is_cleared_with_the_command_that_is_printed(run):
    lab = tidy().log("Interruption", "Stromausfall, nach 2 h fortgesetzt")
    for number in (1, 2):
        lab.sample("t", number, 1000, "bestanden", failure_mode="ohne Befund", start="04.01.2027", end="29.01.2027")
    command = ("evaluate", "spec.yaml", lab.save(), "--strict")
    stopped = run(*command)
    assert (stopped.code, "PASS, with 2 reservations" in stopped.out) == (3, True)
    printed = shlex.split(stopped.err[stopped.err.index("bogey accept") :].replace("…", "Alles harmlos"))
    assert run(*printed[1:], "--by", "Design lead").code == 0
    cleared = run(*command, "--format", "json", "-o", "report.md")
    accepted = [found["accepted"] for found in json.loads(cleared.out)["tests"]["t"]["reservations"]]
    assert (cleared.code, [(each["by"], each["reason"]) for each in accepted]) == (
        0,
        [("Design lead", "Alles harmlos")] * 2,
    )
    assert all(words in text_of("report.md") for words in ("ohne Befund", "Design lead", "Alles harmlos"))
    assert len(list(Path("decisions").iterdir())) == 1


def test_a_decision_holds_for_just_what_was_decided():
    lab = tidy().sample("t", 1, 1000, failure_mode="Scuffed").log("Deviation", "Late start")
    first, second = bogey.evaluate("spec.yaml", lab.save()).reservations
    assert [matter.id for matter in accept(only=[first.id]).matters] == [first.id]
    assert still_open(lab) == [second.code]
    accept()
    assert still_open(lab.sample("t", 2, 1001, failure_mode="Scuffed")) == []
    assert still_open(lab.sample("t", 2, 1000, failure_mode="Scuffed through")) == ["uncounted-failure"]
    assert still_open(tidy(serials="B").sample("t", 1, 1000, failure_mode="Scuffed")) == ["uncounted-failure"]


def test_accepting_changes_no_verdict(run):
    tidy().sample("t", 2, 5, "Failed", failure_mode="Broke in two").save()
    accept()
    assert (
        bogey.evaluate("spec.yaml", "returned.xlsx").verdict,
        run("evaluate", "spec.yaml", "returned.xlsx").code,
    ) == ("fail", 3)


def test_a_plain_table_is_accepted_as_it_was_read(run):
    spec(RUN)
    write("r.csv", 'sample,n,status\n1,1000,survived\n2,1000,"survived, cover loose"')
    options = ("spec.yaml", "r.csv", "--column", "reached=n")
    assert "--column=reached=n" in run("evaluate", *options, "--strict").err
    assert run("accept", "results", *options, "--reason", "Not part of the test", "--by", "Design lead").code == 0
    assert run("evaluate", *options, "--strict").code == 0


def test_what_concerns_the_whole_sheet_is_one_matter_and_each_leg_needs_its_own_parts():
    lab = Lab(built_sheet(spec(None, top={"tests": {"a": RUN, "b": RUN}}))).sign("2027-02-02")
    lab.sample("a", 1, 1000, serial="A1", **DATES).sample("b", 1, 1000, serial="B1", **DATES)
    assert still_open(lab.log(None, "No incidents during the test period.")) == ["deviation"]
    assert still_open(lab.sample("b", 1, 1000, serial="a-1")).count("repeated-serial") == 2


def test_a_check_that_cannot_run_is_a_reservation():
    lab = Lab(built_sheet(spec(RUN))).sample("t", 1, 1000, **DATES).sample("t", 2, 1000, start="2027-01-04")
    assert still_open(lab) == ["no-dates", "no-laboratory", "no-sign-off"]
    accept()
    assert still_open(lab.sample("t", 2, 1000, end="2027-03-01")) == ["no-sign-off"]


def test_a_running_test_is_not_yet_asked_for_its_lowest_and_highest_values():
    lab = tidy(conditions={"air": {"value": "85 °C", "tolerance": "2 K"}})
    assert still_open(lab) == ["no-actual-values"]
    assert still_open(lab.sample("t", 2, 400, "Running")) == []


def test_a_table_is_parsed_once(monkeypatch):
    spec(None, top={"tests": dict.fromkeys("abc", RUN | {"samples": 1, "measurements": {"gap": {"max": 2}}})})
    table = write("r.csv", "test,sample,cycles,status,gap\n" + "".join(f"{name},1,1000,OK,1\n" for name in "abc"))
    parsed, read_text = [], parsing.read_text
    monkeypatch.setattr(parsing, "read_text", lambda *given: parsed.append(given) or read_text(*given))
    assert (bogey.evaluate("spec.yaml", table).verdict, len(parsed)) == ("pass", 1)


@pytest.mark.parametrize(
    ("first", "second", "is_read"),
    [("13.01.2027", "01.02.2027", True), ("01/13/2027", "02/01/2027", True), ("04.01.2027", "01.02.2027", False),
     ("13/01/2027", "01/30/2027", False), ("2027-01-04", "2027-02-01 or so", False)],
)  # fmt: skip
def test_one_order_of_day_and_month_holds_for_a_workbook(first, second, is_read):
    lab = tidy().sample("t", 1, 1000, start=first, end=second)
    assert ("too-quick" in still_open(lab)) is not is_read
    ended = bogey.evaluate("spec.yaml", "returned.xlsx").tests["t"].entries[0].ended
    assert str(ended) == ("2027-02-01" if is_read else "None")


@pytest.mark.parametrize(
    ("limits", "reading", "is_doubted"),
    [({"max": 2}, -0.1, True), ({"max": 2, "min": -1}, -0.1, False), ({"max": -40}, -50, False),
     ({"min": 1.2}, 1250, True), ({"min": 1.2}, 240, False)],
)  # fmt: skip
def test_a_reading_far_from_its_only_limit(limits, reading, is_doubted):
    lab = tidy(samples=1, measurements={"gap": limits}).inspect("t", 1, 1, reading)
    assert still_open(lab) == ["doubtful-reading"] * is_doubted


@pytest.mark.parametrize(("samples", "last", "is_doubted"), [(6, 0.6, True), (6, 0.61, False), (5, 0.5, False)])
def test_six_readings_that_all_repeat_the_last_inspections(samples, last, is_doubted):
    lab = tidy(samples=samples, measurements={"gap": {"max": 2}}, inspections=["50%"])
    for number in range(1, samples + 1):
        lab.inspect("t", number, 1, number / 10).inspect("t", number, 2, last if number == samples else number / 10)
    assert still_open(lab) == ["repeated-readings"] * is_doubted


def test_an_added_picture_is_a_reservation():
    lab = tidy()
    Picture.new("RGB", (4, 4)).save("photo.png")
    lab.workbook.worksheets[0].add_image(Image("photo.png"), "D9")
    assert still_open(lab) == ["unused-sheet"]


def test_a_sheet_in_other_words_quotes_both_unless_they_were_accepted_as_the_same():
    sheet = tidy(steps=["Mount teh part with 4 bolts."]).save()
    Path("old.yaml").write_bytes(Path("spec.yaml").read_bytes())
    (found,) = bogey.evaluate(spec(RUN, steps=["Mount the part with 4 bolts."]), sheet).warnings
    assert (found.code, "teh part" in found.message, "the part" in found.message) == ("spec-changed", True, True)
    bogey.accept_change(bogey.diff("old.yaml", "spec.yaml"), "A typo", by="Design lead", same_meaning=True)
    assert bogey.evaluate("spec.yaml", sheet).reservations[0].accepted.reason == "A typo"
    with pytest.raises(bogey.InvalidInput, match="has changed since"):
        bogey.evaluate(spec(RUN, steps=["Mount teh part with 2 bolts."]), sheet)
