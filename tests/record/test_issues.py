"""`bogey issue`, the error for an issued revision that changed, and `diff --issued`."""

import hashlib
import json
import shutil
import zipfile
from pathlib import Path

import pytest

import bogey
from kit import BRAKE, ROOT, TORQUE, Lab, codes, commit, git, refused, snapshot, spec, text_of, write

TEST = BRAKE | {"steps": ["Rinse the parts."], "acceleration": {"x": TORQUE | {"field": {"spectrum": "s.csv"}}}}
TEST |= {"measurements": {"gap": {"max": "1000 mΩ"}}, "stage": "DV"}


def revision(letter, top=None, **changes):
    return spec(TEST, top={"revision": letter, "suppliers": ["North", "South"]} | (top or {}), **changes)


def issue(to="North", **options):
    return bogey.issue("spec.yaml", to, output="out", **{"formats": "md"} | options)


@pytest.fixture(autouse=True)
def _committed(_in_an_empty_folder):
    write("s.csv", "Torque (Nm),Cycles\n900,100\n1234,10\n")
    write(".gitignore", "out/")
    revision("A")
    commit()


def test_the_pack_lists_its_digests_and_holds_no_field_data():
    issued = issue("north", formats="md,xlsx")
    assert issued.pack.name == "S_revA_North.zip"
    zipfile.ZipFile(issued.pack).extractall("sent")
    listed = dict(line.split()[::-1] for line in Path("sent/SHA256SUMS").read_text().splitlines())
    files = {name: data for name, data in snapshot("sent").items() if name != "SHA256SUMS"}
    assert listed == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    assert {"S_revA_procedure.md", "S_revA_test-sheet.xlsx"} <= files.keys()
    assert not any(word in text_of(Path("sent", name)) for name in files for word in ("1,234", "Weibull", "South"))
    assert Lab("sent/S_revA_test-sheet.xlsx").stamp["supplier"] == "North"
    record = issued.record.read_text("utf-8")
    assert "to: North" in record and hashlib.sha256(issued.pack.read_bytes()).hexdigest() in record
    assert list(bogey.plan(".").specs) == ["S"]


@pytest.mark.parametrize("file", ["spec.yaml", "s.csv", "bogey.yaml"])
@pytest.mark.parametrize("is_staged", [False, True])
def test_nothing_uncommitted_is_issued(file, is_staged):
    with Path(file).open("a") as stream:
        stream.write("\n")
    if is_staged:
        git("add", file)
    (fault,) = refused(issue)
    assert (fault.code, file in fault.message, Path("issued").exists()) == ("uncommitted", True, False)


def test_the_supplier_must_be_listed_and_no_pack_is_lost():
    assert refused(issue, "Norht")[0].hint == "did you mean North?"
    write("out/S_revA_North.zip", "An earlier pack")
    assert [fault.code for fault in refused(issue)] == ["cannot-write"] and not Path("issued").exists()


def test_an_issued_revision_keeps_its_demands(run):
    issue()
    gap = TEST["measurements"]["gap"]
    for harmless in (
        {"steps": ["Rinse  the parts"], "title": "Other", "notes": ["New"]},
        {"measurements": {"gap": {"max": "1000.0 mΩ"}}, "top": {"suppliers": ["North", "East"]}},
    ):
        revision("A", **harmless)
        assert codes() == []
    for changes in (
        {"confidence": "95%"},
        {"steps": ["Wipe the parts."]},
        {"stage": "PV"},
        {"measurements": {"gap": gap | {"label": "Gap when cold"}}},
    ):
        revision("A", **changes)
        assert codes() == ["issued-revision-changed"], changes
    stopped = run("build", "spec.yaml", "--formats", "md")
    assert stopped.code == 1 and "revision: A" in stopped.err
    assert bogey.diff("HEAD").specs["S"].effect == bogey.diff_issued().specs["S"].effect == "mixed"
    revision("B", confidence="95%")
    assert codes() == []


def test_each_supplier_gets_the_changes_since_its_own_issue_after_a_squash_merge(run):
    git("checkout", "-qb", "topic")
    for letter, confidence, supplier in (("B", "80%", "North"), ("C", "95%", "South")):
        revision(letter, confidence=confidence)
        commit()
        issue(supplier)
        commit()
    assert list(bogey.diff_issued().specs) == ["S"] and bogey.diff_issued(to="South").specs == {}
    revision("D")
    commit()
    git("checkout", "-q", "main")
    git("merge", "--squash", "topic")
    commit()
    git("clone", "-q", "--depth=1", Path.cwd().as_uri(), "out/clone")
    found = json.loads(run("diff", "--issued", "out/clone", "--format", "json").out)
    assert {key: (each["effect"], each["held_by"]) for key, each in found["specs"].items()} == {
        "S": ("stricter", ["North"]),
        "S (South)": ("looser", ["South"]),
    }
    assert [(each["to"], each["revision"]) for each in found["issued"]] == [("North", "B"), ("South", "C")]
    run("diff", "--issued", "--to", "North", "--format", "html", "-o", "out/n.html")
    assert "B → D" in text_of("out/n.html") and "South" not in text_of("out/n.html")
    assert "Confidence" not in text_of("out/n.html")


def test_a_spec_that_moved_is_found_and_one_that_went_is_removed():
    issue()
    Path("moved").mkdir()
    for name in ("spec.yaml", "s.csv"):
        Path(name).rename(f"moved/{name}")
    assert bogey.diff_issued().specs == {}
    Path("moved/spec.yaml").unlink()
    assert bogey.diff_issued().specs["S"].effect == "removed"


def test_a_damaged_record_is_an_error():
    record = issue().record
    next(path for path in Path("issued/_sources").glob("[0-9a-f]*")).write_text("Edited")
    assert {fault.code for fault in refused(bogey.diff_issued)} == {"damaged-record"}
    record.write_text(record.read_text("utf-8").replace("issue_format: 1", "issue_format: 2"), "utf-8")
    assert codes() == ["unknown-format"]


def test_the_released_sample_still_holds():
    shutil.copytree(ROOT / "tests" / "released" / "issue-1", ".", dirs_exist_ok=True)
    assert codes() == [] and bogey.diff_issued().specs == {}
    Path("spec.yaml").write_text(Path("spec.yaml").read_text("utf-8").replace("90%", "80%"), "utf-8")
    assert codes() == ["issued-revision-changed"] and bogey.diff_issued().specs["S"].effect == "looser"
