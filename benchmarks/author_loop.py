"""What an author waits for after a save, each against `bogey check` of one spec in the same minute."""

import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path

import installed
import workloads

CLUTCH = Path("clutch-cylinder", "korea.yaml")
ROUNDS = 9
SHOWN_AT = "mark => document.querySelector('main')?.innerText.includes(mark) && Date.now()"  # Asked at each frame.


def rows(folder):
    """The arguments of `run.row` for each measurement."""
    seconds, baseline = quick_diff(folder / "diff")
    yield "`diff`, one spec changed among 1,000", seconds, "our `check`", baseline
    seconds, baseline = save_to_page(folder / "serve")
    yield "`serve`, from a save to the new page", seconds, "our `check`", baseline


def quick_diff(folder):
    """Median seconds of the diff, and of a check."""
    workloads.write_specs(folder, 1000)
    commit(folder)
    changed = folder / "parts" / "500.yaml"
    changed.write_text(changed.read_text().replace("150000 km", "140000 km"))
    diffs, checks = [], []
    for _ in range(ROUNDS):
        seconds, output = timed("diff", "HEAD", cwd=folder)
        if "P-500 endurance: looser" not in output:
            sys.exit(f"the diff missed the change: {output}")
        diffs.append(seconds)
        checks.append(timed("check", CLUTCH, cwd=workloads.SPECS)[0])
    return statistics.median(diffs), statistics.median(checks)


def save_to_page(folder):
    """Median seconds from a save until Chromium has laid out the new page by itself, and of a check."""
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or sys.exit("this benchmark needs chromium on the PATH")
    shutil.copytree(workloads.SPECS, folder)
    commit(folder)
    original = (folder / CLUTCH).read_text(encoding="utf-8")
    saves, checks = [], []
    with subprocess.Popen(
        [installed.bogey(), "serve", "--port", "0"], cwd=folder, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            address = next(word for word in server.stdout.readline().split() if word.startswith("http"))
            with sync_playwright() as playwright:
                page = playwright.chromium.launch(executable_path=chromium).new_page()
                page.goto(address)
                page.locator("main a[href^='CMC-001/'][href$='.html']").first.click()
                page.get_by_text("No requirement differs from HEAD.").wait_for()
                for number in range(ROUNDS):
                    mark = f"Save number {number}"
                    saved_at = time.time()
                    (folder / CLUTCH).write_text(f"{original}scope: {mark}\n", encoding="utf-8")
                    saves.append(page.wait_for_function(SHOWN_AT, arg=mark).json_value() / 1000 - saved_at)
                    time.sleep(1.5)  # The index and the diff follow, and would slow the check.
                    checks.append(timed("check", CLUTCH, cwd=workloads.SPECS)[0])
        finally:
            server.terminate()
    return statistics.median(saves), statistics.median(checks)


def timed(*arguments, cwd):
    start = time.perf_counter()
    done = subprocess.run([installed.bogey(), *arguments], cwd=cwd, stdout=subprocess.PIPE, text=True, check=True)
    return time.perf_counter() - start, done.stdout


def commit(folder):
    git = ["git", "-c", "user.name=Benchmark", "-c", "user.email=benchmark@example.com"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "Specs"]):
        subprocess.run([*git, *arguments], cwd=folder, check=True)
