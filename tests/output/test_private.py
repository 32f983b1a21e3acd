"""Nothing private stays beside a supplier's pack, and builds do not get in each other's way."""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import bogey
from bogey.output import workers
from bogey.output.turns import taking_turns
from kit import refused, snapshot, spec, write


def build(path="specs", **options):
    return bogey.build(path, **{"formats": "md"} | options)


def names():
    return {path.relative_to("build").as_posix() for path in Path("build").rglob("*") if path.is_file()}


@pytest.fixture(autouse=True)
def _two_specs(_in_an_empty_folder):
    spec(name="specs/a.yaml", top={"id": "A"})
    spec(name="specs/b.yaml", top={"id": "B"})


@pytest.mark.parametrize("path", ["specs", "specs/a.yaml"])
def test_the_folder_ends_as_if_it_had_been_empty(path):
    build(path, audience="supplier")
    clean = names()
    shutil.rmtree("build")
    build(formats="md,xlsx", language="ko")
    spec(name="specs/a.yaml", top={"id": "FORMER"})
    build("specs/a.yaml")
    spec(name="specs/a.yaml", top={"id": "A"})
    for leftover in ("build/.77-0.tmp", "build/A/.77-1.old", "build/B/figures/.77-2.tmp"):
        write(leftover, "field data")
    build(path, audience="supplier")
    assert names() == clean


def test_a_spec_with_nothing_for_a_supplier_loses_its_internal_files():
    screw = {"type": "power_screw", "lead": "1.25 mm", "pitch_diameter": "8 mm", "torque": "12.5 Nm", "friction": 0.1}
    spec(None, name="specs/b.yaml", top={"id": "B", "analyses": {"a": screw}})
    build()
    assert build(audience="supplier").built == ("A", "B") and not Path("build/B").exists()
    assert build(audience="supplier").unchanged == ("A", "B")


def test_a_former_id_goes_when_only_its_file_is_built():
    build()
    spec(name="specs/a.yaml", top={"id": "NEW"})
    build("specs/a.yaml")
    assert (Path("build/A").exists(), Path("build/B").exists()) == (False, True)


def test_an_internal_file_that_was_changed_stops_the_build_and_is_kept():
    build()
    procedure = next(Path("build/B").glob("*.md"))
    procedure.write_text("my notes, and field data")
    before = snapshot("build")
    [error] = refused(build, "specs/a.yaml", audience="supplier")
    assert (error.code, error.place.file, snapshot("build")) == ("private-file", procedure.as_posix(), before)
    procedure.rename("mine.md")
    assert build("specs/a.yaml", audience="supplier").built == ("A",)


def test_output_without_a_record_may_be_internal():
    build()
    shutil.rmtree("build/.bogey")
    write("build/A/covering letter.md", "not Bogey's")
    files = {Path(error.place.file).name for error in refused(build, audience="supplier")}
    assert any(name.endswith("procedure.md") for name in files) and "covering letter.md" not in files


def test_a_suppliers_file_that_was_changed_is_kept_and_stops_nothing():
    build(audience="supplier")
    procedure = next(Path("build/A").glob("*.md"))
    procedure.write_text("the lab's notes")
    spec(name="specs/a.yaml", top={"id": "A"}, confidence="95%")
    assert "kept-file" in [found.code for found in build(audience="supplier").diagnostics]
    assert procedure.read_text() == "the lab's notes"


@pytest.mark.parametrize("swaps", [0, 2, 3])
def test_an_internal_build_that_is_killed_among_its_files_leaves_nothing_unnoticed(swaps):
    build(audience="supplier")
    clean = snapshot("build")
    script = (
        "import os, pathlib, bogey; swap, done = pathlib.Path.replace, []\n"
        f"pathlib.Path.replace = lambda *paths: os._exit(9) if len(done) == {swaps} else done.append(swap(*paths))\n"
        "bogey.build('specs', formats='md', jobs=1)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 9
    if swaps:
        assert {error.code for error in refused(build, audience="supplier")} == {"private-file"}
    else:
        build(audience="supplier")
        assert snapshot("build") == clean


def test_a_second_build_waits_for_the_first():
    second = threading.Thread(target=build)
    with taking_turns(Path("build/.bogey/lock").absolute()):
        second.start()
        second.join(0.5)
        assert second.is_alive() and not Path("build/A").exists()
    second.join(60)
    assert Path("build/A").exists() and not Path("build/.bogey/lock").exists()


def test_a_worker_that_dies_gives_a_diagnostic():
    class Fatal:
        def __reduce__(self):
            return os._exit, (1,)

    def render():
        with workers.rendering([(Fatal(), "en", None, ["xlsx"])], 2) as packs:
            list(packs)

    assert "--jobs" in refused(render)[0].hint


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_workers_end_with_their_parent():
    script = (
        "import multiprocessing, time; from bogey.output import workers\n"
        "workers.pack = lambda *job: time.sleep(60)\n"
        "with workers.rendering([(0, 0, 0, ['xlsx'])] * 2, 2):\n"
        "    print(*(child.pid for child in multiprocessing.active_children()), flush=True); time.sleep(60)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as parent:
        children = parent.stdout.readline().split()
        parent.send_signal(signal.SIGKILL)

    def is_running(pid):
        try:
            return " Z " not in Path(f"/proc/{pid}/stat").read_text()
        except OSError:
            return False

    deadline = time.monotonic() + 20
    while any(map(is_running, children)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert len(children) == 2 and not any(map(is_running, children))
