import errno
import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import bogey
from bogey.output import files, freshness
from kit import BRAKE, TORQUE, commit, fill, refused, snapshot, spec, write


def build(**options):
    return bogey.build("specs", **{"formats": "md,xlsx"} | options)


@pytest.fixture(autouse=True)
def _two_specs(_in_an_empty_folder):
    write("specs/_base.yaml", "tests: {t: {confidence: 60%}}")
    write("specs/s.csv", "Torque (Nm),Cycles\n900,100\n")
    spec(name="specs/a.yaml", top={"id": "A", "revision": "B/2", "extends": "_base.yaml"}, confidence=None)
    spec(name="specs/b.yaml", top={"id": "B"}, acceleration={"x": TORQUE | {"field": {"spectrum": "s.csv"}}})


def test_files_are_named_by_id_and_revision():
    bogey.build("specs/a.yaml")
    kinds = ["plan.json", *(f"procedure.{suffix}" for suffix in ("docx", "html", "md", "pdf")), "test-sheet.xlsx"]
    assert sorted(path.name for path in Path("build/A").glob("*.*")) == [f"A_revB-2_{kind}" for kind in kinds]
    assert (
        json.loads(Path("build/A/A_revB-2_plan.json").read_bytes())["specs"]["A"]["tests"]["t"]["test_length"]
        == 2_170_960
    )


def test_only_what_changed_is_redone(monkeypatch):
    assert build().built == ("A", "B")
    assert (build().built, build().written) == ((), ())
    write("specs/_base.yaml", "tests: {t: {confidence: 70%}}")
    assert build().built == ("A",)
    write("specs/s.csv", "Torque (Nm),Cycles\n950,100\n")
    assert build().built == ("B",)
    Path("build/B/B_procedure.md").unlink()
    assert build().built == ("B",)
    write("specs/bogey.yaml", "company: One")
    assert build().built == ("A", "B")
    write("specs/bogey.yaml", "company: Two")
    assert build().built == ("A", "B")
    write("t/rule.md.j2", "One")
    assert (build(templates="t").built, build(templates="t").built) == (("A", "B"), ())
    write("t/rule.md.j2", "Two")
    assert build(templates="t").built == ("A", "B")
    monkeypatch.setattr(freshness, "code_digest", lambda: "another release")
    assert build(templates="t").built == ("A", "B")


def test_warnings_are_repeated_by_a_build_with_nothing_to_do():
    spec(name="specs/b.yaml", top={"id": "B"}, acceleration={"x": TORQUE | {"exponent": 9}})
    build()
    again = build()
    assert (again.built, [each.code for each in again.diagnostics]) == ((), ["high-acceleration"])


def test_an_invalid_spec_leaves_earlier_output_alone():
    build()
    before = snapshot("build")
    write("specs/_base.yaml", "tests: {t: {confidence: 70%}}")
    for broken in ({"confidence": 60}, {"top": {"id": "A"}}):
        spec(name="specs/b.yaml", **broken)
        assert refused(build) and snapshot("build") == before


@pytest.mark.parametrize("lose_the_record", [False, True])
def test_a_filled_in_sheet_is_never_overwritten(lose_the_record):
    build()
    sheet = Path("build/B/B_test-sheet.xlsx")
    filled = fill(sheet, [(5, "Failed")], target=sheet).read_bytes()
    if lose_the_record:
        Path("build/.bogey/B.json").unlink()
    build(force=True)
    spec(BRAKE, name="specs/b.yaml", top={"id": "B"})
    assert "B_test-sheet.new" in build().diagnostics[0].message
    assert sheet.read_bytes() == filled
    assert bogey.evaluate("specs/b.yaml", "build/B/B_test-sheet.new.xlsx").verdict == "incomplete"


def test_only_untouched_output_of_a_spec_that_is_gone_is_removed():
    build()
    spec(name="other/c.yaml", top={"id": "C"})
    bogey.build("other", formats="md")
    write("build/B/B_procedure.md", "my notes")
    write("build/B/photo.jpg", "mine")
    Path("specs/b.yaml").unlink()
    bogey.build("specs/a.yaml", formats="md")
    assert Path("build/B/B_plan.json").exists()
    Path("specs/a.yaml").rename("specs/moved.yaml")
    build()
    assert sorted(snapshot("build/B")) == ["B_procedure.md", "photo.jpg"]
    assert Path("build/C/C_plan.json").exists() and Path("build/A/A_revB-2_plan.json").exists()
    Path("specs/moved.yaml").unlink()
    build()
    assert not Path("build/A").exists()


@pytest.mark.parametrize(
    "fault", [OSError(errno.ENOSPC, "No space left"), PermissionError(13, "Locked"), KeyboardInterrupt()]
)
@pytest.mark.parametrize(("owner", "name"), [(files, "_stage"), (Path, "replace")])
def test_a_failure_while_writing_leaves_the_earlier_output_whole(fault, owner, name, monkeypatch):
    build()
    before, calls, real = snapshot("build"), [], getattr(owner, name)
    write("specs/_base.yaml", "tests: {t: {confidence: 70%}}")

    def third_fails(*arguments):
        calls.append(arguments)
        if len(calls) == 3:
            raise fault
        return real(*arguments)

    monkeypatch.setattr(owner, name, third_fails)
    with pytest.raises(KeyboardInterrupt if isinstance(fault, KeyboardInterrupt) else bogey.InvalidInput):
        build()
    assert snapshot("build") == before


def test_a_read_only_file_is_respected():
    build()
    before = snapshot("build")
    Path("build/A/A_revB-2_procedure.md").chmod(0o444)
    write("specs/_base.yaml", "tests: {t: {confidence: 70%}}")
    assert "read-only" in refused(build)[0].message and snapshot("build") == before


def test_nothing_is_written_or_removed_outside_the_output_folder():
    victim = write("outside/victim.txt", "x")
    record = {"source": "specs/gone.yaml", "key": "", "inputs": {}, "summary": {}, "has_warnings": False, "current": []}
    digest = "2d711642b726b04401627ca9fbac32f5c8530fb1903cc4db02258717921a4881"
    write("build/.bogey/X.json", json.dumps(record | {"files": {"X/../../outside/victim.txt": digest}}))
    Path("build/A").symlink_to("../outside")
    assert refused(build)[0].code == "cannot-write"
    assert snapshot("outside") == {victim.name: b"x"}


def test_watch_rebuilds_and_survives_a_broken_spec():
    command = [sys.executable, "-m", "bogey", "build", "specs", "--formats", "md", "--watch"]
    log = Path("log")
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, stdout=output, stderr=output, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        )
    try:
        for fragment, awaited in ((None, "2 specs built"), ("70", "share-out-of-range"), ("70%", "1 spec built")):
            if fragment:
                write("specs/.new", f"tests: {{t: {{confidence: {fragment}}}}}").replace("specs/_base.yaml")
            while awaited not in log.read_text(encoding="utf-8"):
                assert process.poll() is None
                time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0
    finally:
        process.kill()


def test_a_file_left_behind_by_a_changed_requirement_is_named():
    build()
    assert build(formats="md").diagnostics == ()
    write("specs/_base.yaml", "tests: {t: {confidence: 70%}}")
    assert [(warning.code, warning.place.file) for warning in build(formats="md").diagnostics] == [
        ("outdated-file", "build/A/A_revB-2_test-sheet.xlsx"),
        ("outdated-file", "build/DVPR.xlsx"),
    ]


def test_repositories_that_share_an_output_folder_remove_only_their_own():
    for name in ("one", "two"):
        for part in "ab":
            spec(name=f"{name}/{part}.yaml", top={"id": name + part})
        commit(name)
        assert bogey.build(name, formats="md").removed == ()
    Path("two/b.yaml").unlink()
    bogey.build("two", formats="md")
    assert sorted(path.name for path in Path("build").glob("[ot]*")) == ["onea", "oneb", "twoa"]
