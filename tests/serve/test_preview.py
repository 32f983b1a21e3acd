"""What the browser is given after each kind of save, without a server or a watcher between."""

from pathlib import Path

import pytest

from bogey.language import ENGLISH
from bogey.serve.panel import view_of
from bogey.serve.preview import Preview
from kit import commit, spec, write


@pytest.fixture
def preview():
    return Preview(Path.cwd(), None, None)


def shown(preview, name="", saved="."):
    preview.build_pages([Path(saved).absolute()])
    preview.build_index()
    preview.compare()
    return view_of(preview.snapshot, name, ENGLISH)


def test_a_page_follows_its_revision_and_its_id_there_and_back(preview):
    name = "S/"
    for spec_id, revision in ("SA", "SB", "SA", "TA", "UA", "SA"):
        spec(top={"id": spec_id, "revision": revision})
        name = shown(preview, name).name
        assert name == f"{spec_id}/{spec_id}_rev{revision}_procedure.html"


def test_a_broken_spec_does_not_hold_back_the_others(preview):
    spec(name="a.yaml", top={"id": "A"})
    spec(name="b.yaml", top={"id": "B"})
    spec(name="c.yaml", top={"id": "C"}, confidence=60)
    home = shown(preview)
    assert b"B/B_procedure.html" in home.page and "c.yaml:" in home.panel
    spec(name="a.yaml", top={"id": "A", "title": "A later title"})
    assert b"A later title" in shown(preview, "A/", "a.yaml").page
    spec(name="d.yaml", top={"id": "D", "title": "A fourth part"})
    home = shown(preview, saved="d.yaml")
    assert b"A later title" in home.page and b"A fourth part" in home.page and "c.yaml:" in home.panel


def test_a_file_that_is_renamed_to_the_right_case_is_found(preview):
    spec(name="_Base.yaml")
    write("a.yaml", "extends: _base.yaml")
    assert "capitals count" in shown(preview).panel
    Path("_Base.yaml").rename("_base.yaml")
    assert "capitals count" not in shown(preview, saved="_base.yaml").panel


def test_a_copy_is_blamed_and_the_original_keeps_its_page(preview):
    original = spec(name="b.yaml", top={"title": "The original"})
    shown(preview)
    spec(name="a.yaml", top={"title": "The copy"})
    view = shown(preview, "S/", "a.yaml")
    assert b"The original" in view.page and "a.yaml:2:5: error[duplicate-id]" in view.panel
    original.write_text("format: 1\nid: [")
    assert b"The original" in shown(preview, "S/", "b.yaml").page
    original.unlink()
    view = shown(preview, "S/", "b.yaml")
    assert b"The copy" in view.page and "error" not in view.panel.replace("No errors", "")


def test_a_deleted_specs_page_does_not_jump_to_a_new_spec(preview):
    old = spec(name="a.yaml", top={"id": "A"})
    name = shown(preview, "A/").name
    old.unlink()
    spec(name="b.yaml", top={"id": "B"})
    view = shown(preview, name)
    assert view.name == name and "No spec has this id any more" in view.panel


def test_a_moved_folder_keeps_its_pages(preview):
    spec(name="old/a.yaml")
    name = shown(preview, "S/").name
    Path("old").rename("new")
    preview.build_pages([Path("old").absolute(), Path("new").absolute()])
    assert (preview.snapshot.live["S"], preview.snapshot.diagnostics) == (name, ())


@pytest.mark.parametrize("leave", [Path.unlink, lambda path: path.write_text("")])
def test_the_page_of_a_spec_that_is_gone_says_so_until_it_is_back(preview, leave):
    spec(name="other.yaml", top={"id": "O"})
    path = spec()
    name = shown(preview, "S/").name
    leave(path)
    assert "No spec has this id any more" in shown(preview, name).panel
    spec()
    assert "No spec has this id any more" not in shown(preview, name).panel


def test_a_save_redoes_just_the_pages_that_depend_on_it():
    write("_base.yaml", "revision: A")
    write("mine/page.css", "")
    spec(name="a.yaml", top={"id": "A", "extends": "_base.yaml"})
    spec(name="b.yaml", top={"id": "B"})
    spec(name=".old/c.yaml", top={"id": "C"})
    preview = Preview(Path.cwd(), None, Path("mine").absolute())
    preview.build_pages()

    def redone(saved):
        before = preview.snapshot
        preview.build_pages([Path(saved).absolute()])
        after = preview.snapshot
        return "".join(sorted(key for key, name in after.pages.items() if after.files[name] is not before.files[name]))

    saves = ("b.yaml", "_base.yaml", ".old/c.yaml", "notes.txt", "bogey.yaml", "mine/page.css")
    assert list(map(redone, saves)) == ["B", "A", "", "", "AB", "AB"]


def test_the_diff_keeps_a_line_break_and_shows_typed_html_as_text(preview):
    spec(conditions={"air": "dry"})
    commit()
    spec(conditions={"air": "wet\nand <br> <b>warm</b>"})
    assert "wet<br>and &lt;br&gt; &lt;b&gt;warm&lt;/b&gt;" in shown(preview, "S/").panel


def test_a_repository_without_commits_is_no_obstacle_to_the_pages(preview):
    spec()
    commit()
    write(".git/HEAD", "ref: refs/heads/unborn\n")
    view = shown(preview, "S/")
    assert b"2,170,960" in view.page and "Cannot compare with HEAD" in view.panel
