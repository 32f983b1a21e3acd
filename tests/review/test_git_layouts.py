"""Repositories that keep files elsewhere: submodules, sparse checkouts and Git LFS."""

import hashlib
import shutil
from pathlib import Path

import pytest

import bogey
from kit import TORQUE, commit, git, refused, spec, write

LIGHT, HEAVY = "Torque (Nm),Cycles\n900,100\n1200,10\n", "Torque (Nm),Cycles\n900,100\n1200,50\n"
LOCAL = ("-c", "protocol.file.allow=always")


def effects(*sides, **options):
    changes = bogey.diff(*sides, **options)
    assert changes.diagnostics == ()
    return {key: change.effect for key, change in changes.specs.items()}


class TestWithASubmodule:
    @pytest.fixture(autouse=True)
    def _repository(self, monkeypatch):
        write("library/_base.yaml", "tests: {t: {confidence: 60%}}")
        spec(name="library/L.yaml", top={"id": "L"})
        commit("library")
        spec(name="a:b/specs/A.yaml", top={"id": "A", "extends": "../shared/_base.yaml"}, confidence=None)
        library = Path("library").absolute()
        monkeypatch.chdir("a:b")  # The colon also parts the folders in git's list of object stores.
        commit()
        git(*LOCAL, "submodule", "add", "-q", library, "shared")
        commit()

    def loosen(self):
        write("shared/_base.yaml", "tests: {t: {confidence: 50%}}")
        spec(name="shared/L.yaml", top={"id": "L"}, confidence="50%")

    def test_a_change_inside_it_is_seen_at_each_stage(self):
        assert effects("HEAD") == {}
        self.loosen()
        looser = {"A": "looser", "L": "looser"}
        assert effects("HEAD") == looser
        commit("shared")
        assert effects("HEAD") == looser
        commit()
        assert effects("HEAD~1", "HEAD") == looser
        git("submodule", "deinit", "-q", "shared")
        assert effects("HEAD~1") == looser

    def test_its_specs_are_removed_with_it(self):
        git("rm", "-q", "shared", "specs/A.yaml")
        assert effects("HEAD") == {"A": "removed", "L": "removed"}

    def test_a_clone_without_it_names_the_cause_only_where_it_matters(self, monkeypatch):
        self.loosen()
        commit("shared")
        spec(name="other/C.yaml", top={"id": "C"})
        commit()
        git("clone", "-q", ".", "../clone")
        monkeypatch.chdir("../clone")
        (error,) = refused(bogey.diff, "HEAD~1")
        assert (error.place.file, "git submodule update" in error.hint) == ("HEAD~1:shared", True)
        assert bogey.diff("HEAD~1", paths=["specs"]).invalid == ("A.yaml",)
        assert effects("HEAD~1", paths=["other"]) == {"C": "added"}
        assert effects("HEAD") == {}


def test_a_sparse_checkout_reads_the_absent_files_from_git():
    write("common/_base.yaml", "tests: {t: {confidence: 60%}}")
    for name in ("specs/here/A", "specs/away/B"):
        spec(name=f"{name}.yaml", top={"id": name[-1], "extends": "../../common/_base.yaml"}, confidence=None)
    commit()
    spec(name="specs/away/B.yaml", top={"id": "B"}, confidence="90%")
    commit()
    git("sparse-checkout", "set", "--cone", "--sparse-index", "specs/here")
    assert not Path("specs/away").exists() and not Path("common").exists()
    assert effects("HEAD") == effects("HEAD", "specs") == {}
    spec(name="specs/here/A.yaml", top={"id": "A", "extends": "../../common/_base.yaml"}, confidence=None, target="B20")
    assert effects("HEAD~1") == effects("HEAD~1", "specs") == {"A": "looser", "B": "stricter"}
    Path("specs/here/A.yaml").unlink()
    assert effects("HEAD") == {"A": "removed"}


def test_a_link_that_a_sparse_checkout_leaves_out_leads_to_the_file_on_disk():
    write("here/_real.yaml", "tests: {t: {confidence: 60%}}")
    Path("away").mkdir()
    Path("away/_link.yaml").symlink_to("../here/_real.yaml")
    spec(name="here/A.yaml", top={"extends": "../away/_link.yaml"}, confidence=None)
    commit()
    git("sparse-checkout", "set", "--cone", "here")
    assert not Path("away").exists() and effects("HEAD") == {}
    write("here/_real.yaml", "tests: {t: {confidence: 50%}}")
    assert effects("HEAD") == {"S": "looser"}


def point_to(contents):
    """Leave a pointer in the table's place, and the contents where Git LFS would."""
    digest = hashlib.sha256(contents.encode()).hexdigest()
    write(f".git/lfs/objects/{digest[:2]}/{digest[2:4]}/{digest}", contents)
    write("s.csv", f"version https://git-lfs.github.com/spec/v1\noid sha256:{digest}\nsize {len(contents)}\n")


class TestWithLargeFileStorage:
    @pytest.fixture(autouse=True)
    def _repository(self):
        spec(acceleration={"x": TORQUE | {"field": {"spectrum": "s.csv"}}})
        commit()
        point_to(LIGHT)
        commit()

    def test_fetched_contents_are_read(self):
        write("s.csv", LIGHT)
        assert effects("HEAD") == {}
        write("s.csv", HEAVY)
        assert effects("HEAD") == {"S": "stricter"}
        point_to(HEAVY)
        assert effects("HEAD") == {"S": "stricter"}

    def test_contents_that_were_not_fetched_are_named(self):
        shutil.rmtree(".git/lfs")
        write("s.csv", HEAVY)
        (error,) = bogey.diff("HEAD").diagnostics
        assert "HEAD:s.csv is a Git LFS pointer" in error.message

    @pytest.mark.parametrize(("work", "file"), [(bogey.plan, "."), (bogey.build, "."), (bogey.fit, "s.csv")])
    def test_other_commands_name_a_pointer(self, work, file):
        (error,) = refused(work, file)
        assert "s.csv is a Git LFS pointer" in error.message and "git lfs pull" in error.hint


def test_a_repository_of_another_user_is_named_as_such(monkeypatch):
    spec()
    commit()
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(write("empty", "").absolute()))
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    (error,) = refused(bogey.diff, "HEAD")
    assert "dubious ownership" in error.message
    assert f"git config --global --add safe.directory {Path.cwd()}" in error.hint


def test_a_damaged_index_is_an_error_and_not_an_empty_work_tree():
    spec()
    commit()
    write(".git/index", "damaged")
    (error,) = refused(bogey.diff, "HEAD")
    assert "index" in error.message
