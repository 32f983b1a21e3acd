import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import bogey
from kit import ROOT, TORQUE, commit, git, refused, snapshot, spec, text_of, write

SPECTRUM = {"acceleration": {"x": TORQUE | {"field": {"spectrum": "../data/s.csv"}}}}


def effects(*sides, **options):
    return {key: each.effect for key, each in bogey.diff(*sides, **options).specs.items()}


def git_diff(*arguments):
    write(".gitattributes", "*.yaml diff=bogey")
    git("config", "diff.bogey.command", f"{shlex.quote(sys.executable)} -m bogey diff-driver")
    return git("diff", *arguments)


def assert_removed():
    removed = {"A": "removed"}
    assert effects("main") == effects("main", "specs") == effects("main...") == removed
    assert effects("main", paths=["specs"]) == effects("main", paths=["specs/A.yaml"]) == removed
    commit()
    assert effects("HEAD~1", "HEAD") == effects("HEAD~1", "HEAD", paths=["specs"]) == removed


@pytest.fixture
def repository():
    write("specs/_base.yaml", "tests: {t: {confidence: 60%}}")
    write("data/s.csv", "Torque (Nm),Cycles\n900,100\n1200,10\n")
    for name in ("A", "B"):
        spec(name=f"specs/{name}.yaml", top={"id": name, "extends": "_base.yaml"}, confidence=None)
    spec(name="specs/클러치 시험.yaml", top={"id": "K"}, **SPECTRUM)
    commit()


@pytest.mark.usefixtures("repository")
class TestInARepository:
    def test_a_rename_is_no_change(self):
        Path("moved").mkdir()
        git("mv", "specs/클러치 시험.yaml", "moved/other.yaml")
        assert effects("HEAD") == effects("HEAD", paths=["moved"]) == {}

    def test_a_deleted_and_a_new_spec(self):
        Path("specs/A.yaml").unlink()
        spec(name="specs/new.yaml", top={"id": "N"})
        spec(name="ignored/x.yaml", top={"id": "X"})
        write(".gitignore", "ignored/")
        assert effects("main") == {"A": "removed", "N": "added"}

    def test_a_changed_fragment_reports_every_spec_and_touches_nothing(self):
        write("specs/_base.yaml", "tests: {t: {confidence: 90%}}")
        before = snapshot(".")
        assert effects("main") == {"A": "stricter", "B": "stricter"}
        assert snapshot(".") == before

    def test_a_changed_table_under_a_korean_file_name(self):
        write("data/s.csv", "Cycles;Torque (kNm)\n10;1,2\n100;0,9\n")
        assert effects("HEAD") == {}
        write("data/s.csv", "Torque (Nm),Cycles\n900,100\n1200,50\n")
        commit()
        assert effects("HEAD~1", "HEAD") == effects("HEAD~1..", paths=["data/s.csv"]) == {"K": "stricter"}

    def test_a_revision_against_one_of_its_folders_or_a_copy(self):
        spec(name="other/C.yaml", top={"id": "C"})
        commit()
        Path("specs/A.yaml").unlink()
        spec(name="fresh/N.yaml", top={"id": "N"})
        assert (effects("main", "other"), effects("main", "specs")) == ({}, {"A": "removed"})
        assert (effects("main", "fresh"), effects("fresh", "main")) == ({"N": "added"}, {"N": "removed"})
        assert "HEAD --path specs" in refused(bogey.diff, "specs")[0].hint
        spec(name="copy/C.yaml", top={"id": "C"})
        assert effects("main", "copy") == dict.fromkeys("ABK", "removed")

    def test_from_a_subfolder(self, monkeypatch):
        write("specs/_base.yaml", "tests: {t: {confidence: 50%}}")
        monkeypatch.chdir("data")
        assert effects("main") == {"A": "looser", "B": "looser"}
        assert effects("main", paths=["../specs/B.yaml"]) == effects("main", "../specs/B.yaml") == {"B": "looser"}

    def test_three_dots_compare_from_the_merge_base(self):
        git("checkout", "-qb", "topic")
        spec(name="specs/A.yaml", top={"id": "A"}, confidence="90%")
        commit()
        git("checkout", "-q", "main")
        spec(name="specs/B.yaml", top={"id": "B"}, confidence="90%")
        commit()
        assert effects("main...topic") == {"A": "stricter"}
        assert effects("main..topic") == {"A": "stricter", "B": "looser"}

    def test_an_open_range_shows_only_the_authors_changes_committed_or_not(self):
        git("checkout", "-qb", "topic")
        spec(name="specs/A.yaml", top={"id": "A"}, confidence="90%")
        commit()
        git("checkout", "-q", "main")
        spec(name="specs/B.yaml", top={"id": "B"}, confidence="90%")
        commit()
        git("checkout", "-q", "topic")
        spec(name="specs/new.yaml", top={"id": "N"})
        assert effects("main...") == {"A": "stricter", "N": "added"}
        assert effects("main...HEAD") == {"A": "stricter"}
        git("merge", "-q", "--no-commit", "main")
        assert effects("main...") == {"A": "stricter", "N": "added"}

    @pytest.mark.parametrize("target", ["_A.yaml", ".A.yaml", ".old/A.yaml", "A.yaml.txt", "A", "sub/bogey.yaml"])
    def test_a_spec_that_is_renamed_out_of_sight_is_removed(self, target):
        Path("specs", target).parent.mkdir(exist_ok=True)
        git("mv", "specs/A.yaml", f"specs/{target}")
        assert_removed()

    @pytest.mark.parametrize("target", ["_A.yaml", ".A.yaml", "A.txt"])
    def test_the_diff_driver_follows_a_rename_out_of_sight(self, target):
        git("mv", "specs/A.yaml", f"specs/{target}")
        assert "A t: removed" in git_diff("HEAD")

    @pytest.mark.parametrize("text", ["", "# Retired", "id: A\nold_tests: {}"])
    def test_a_spec_that_no_longer_looks_like_one_is_removed(self, text):
        write("specs/A.yaml", text)
        assert "A t: removed" in git_diff("HEAD")
        assert_removed()

    def test_a_spec_that_moves_to_an_ignored_folder_is_removed(self):
        write(".gitignore", "old/")
        Path("specs/old").mkdir()
        Path("specs/A.yaml").rename("specs/old/A.yaml")
        assert "A t: removed" in git_diff("HEAD")
        assert_removed()

    def test_a_file_whose_id_changed_is_removed_and_added(self):
        spec(name="specs/A.yaml", top={"id": "Z"})
        assert effects("main", "specs/A.yaml") == {"A": "removed", "Z": "added"}

    def test_a_linked_fragment_is_read_from_its_own_revision(self):
        git("mv", "specs/_base.yaml", "data/_real.yaml")
        Path("specs/_base.yaml").symlink_to("../data/_real.yaml")
        commit()
        write("data/_real.yaml", "tests: {t: {confidence: 90%}}")
        assert effects("HEAD") == {"A": "stricter", "B": "stricter"}

    def test_an_invalid_revision_is_named_in_its_errors(self):
        write("specs/_base.yaml", "tests: {t: {confidence: 60}}")
        commit()
        changes = bogey.diff("HEAD~1", "HEAD")
        assert (changes.invalid, changes.diagnostics[0].place.file) == (("A", "B"), "HEAD:specs/_base.yaml")

    @pytest.mark.parametrize("name", ["nope", "main..nope", "--output=x"])
    def test_an_unknown_revision(self, name):
        assert [each.code for each in refused(bogey.diff, name)] == ["unknown-revision"]

    def test_git_processes_do_not_grow_with_the_files(self, monkeypatch):
        for index in range(30):
            spec(name=f"specs/{index}.yaml", top={"id": f"N{index}"})
        commit()
        started, start = [], subprocess.Popen.__init__
        monkeypatch.setattr(subprocess.Popen, "__init__", lambda *a, **k: (started.append(a[1]), start(*a, **k))[1])
        assert len(effects("HEAD~1")) == 30
        assert len(started) <= 6

    def test_the_diff_driver(self):
        spec(name="specs/A.yaml", top={"id": "A", "extends": "_base.yaml"}, confidence=None, target="B5")
        Path("specs/B.yaml").unlink()
        shown = git_diff()
        assert all(said in shown for said in ("A t: stricter", "+    target: B5", "B t: removed"))

    def test_the_diff_driver_goes_on_past_a_file_that_is_no_text_and_names_a_rename(self):
        write("specs/0.yaml", b"tests: \xff\xfe\x81\x00\x8d")
        git("mv", "specs/A.yaml", "specs/Z.yaml")
        git("add", "-A")
        shown = git_diff("HEAD")
        assert "+++ b/specs/0.yaml" in shown and "--- a/specs/A.yaml\n+++ b/specs/Z.yaml" in shown

    def test_a_search_passes_over_what_git_ignores_unless_it_is_named(self):
        write(".gitignore", "venv/\n*.draft.yaml")
        write("venv/lib/examples.yaml", "tests: 1")
        write("specs/x.draft.yaml", "tests: 1")
        spec(name="venv/own/spec.yaml")
        assert bogey.check().ok and bogey.check("specs").ok
        assert list(bogey.plan("venv/own").specs) == ["S"] and not bogey.check("specs/x.draft.yaml").ok

    @pytest.mark.parametrize("name", ["_Family.yaml", "../Specs/_family.yaml"])
    def test_a_path_in_the_wrong_case_is_refused_and_hides_nothing(self, name, monkeypatch):
        write("specs/_family.yaml", "extends: _base.yaml")
        spec(name="specs/A.yaml", top={"id": "A", "extends": name}, confidence=None)
        commit()
        write("specs/_base.yaml", "tests: {t: {confidence: 50%}}")
        assert bogey.diff("HEAD").invalid == ("A.yaml",)
        # As on Windows, where the file would open.
        monkeypatch.setattr("bogey_schema.project.read_stored", lambda path, *_: Path(path).read_bytes())
        (fault,) = bogey.check("specs/A.yaml").diagnostics
        assert (fault.code, "capitals count" in fault.hint, fault.place.line > 0) == ("file-not-found", True, True)

    def test_the_hook_stops_a_spec_whose_table_is_not_tracked(self, run):
        hook = re.search("entry: bogey (.*)", (ROOT / ".pre-commit-hooks.yaml").read_text())[1].split()
        spec(name="specs/draft.yaml", top={"id": "D"})
        assert run(*hook).code == 0
        git("rm", "-q", "--cached", "data/s.csv")
        stopped = run(*hook)
        assert (stopped.code, "git add data/s.csv" in stopped.err, run("check").code) == (1, True, 0)

    def test_check_annotations_and_json(self, run, monkeypatch):
        write("specs/_base.yaml", "tests: {t: {confidence: 60}}")
        monkeypatch.chdir("specs")
        assert run("check", "--format", "github").out == (
            "::error file=specs/_base.yaml,line=1,col=25,title=share-out-of-range::"
            "confidence is 60, but a share lies between 0 and 1%0Awrite 60%25 or 0.6\n"
        )
        report = json.loads(run("check", "--format", "json").out)
        assert (report["ok"], report["valid"], report["diagnostics"][0]["line"]) == (False, ["K"], 1)


def test_no_repository():
    assert [each.code for each in refused(bogey.diff, "main")] == ["no-repository"]


@pytest.mark.usefixtures("repository")
@pytest.mark.parametrize("is_merged", [False, True])
def test_the_gitlab_recipe_leaves_out_the_target_branch(is_merged):
    variables = {"CI_MERGE_REQUEST_DIFF_BASE_SHA": git("rev-parse", "HEAD").strip()}
    git("branch", "topic")
    spec(name="specs/B.yaml", top={"id": "B"}, confidence="50%")
    commit()
    variables["CI_MERGE_REQUEST_TARGET_BRANCH_SHA"] = git("rev-parse", "HEAD").strip() if is_merged else ""
    git("checkout", "-q", "topic")
    spec(name="specs/A.yaml", top={"id": "A", "revision": "B"}, confidence="90%")
    commit()
    if is_merged:
        git("checkout", "-q", "--detach", "main")
        git("merge", "-q", "--no-edit", "topic")
    manual = (ROOT / "docs" / "review.md").read_text(encoding="utf-8")
    (line,) = re.findall(r"- (bogey diff .*CI_MERGE_REQUEST.*)", manual)
    subprocess.run(["bash", "-c", f"{shlex.quote(sys.executable)} -m {line}"], env=os.environ | variables, check=True)
    review = text_of("review.html")
    assert "A T stricter" in review and "looser" not in review
