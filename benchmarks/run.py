"""Measure Bogey beside its peers in one run, and print a Markdown table. Needs Linux or macOS.

    .venv/bin/python benchmarks/run.py [check] [build] [html] [fit] [rainflow] [scale] [size] [programme] [author]
        [editor] [status]

Whole commands are those of the last commit.
The peers go into their own environment, benchmarks/.peers, or the one that BOGEY_PEERS names.
"""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import author_loop
import editing
import installed
import signing_off
import size as large_specs
import workloads

HERE = Path(__file__).parent
PEERS = Path(os.environ.get("BOGEY_PEERS", HERE / ".peers"))
PACKAGES = ("reliability", "strictdoc", "predictr", "surpyval", "pylife", "rainflow", "pandas")
PEER_PYTHON = PEERS / "bin" / "python"
SAMPLE_SIZE = """
from reliability.Reliability_testing import sample_size_no_failures
sample_size_no_failures(reliability=0.9, CI=0.6, lifetimes=1.12, weibull_shape=3.27)
"""


def measure(*command, cwd, repeat=1, code=0):
    """The best wall time, and the peak memory of the largest process in MB."""
    runs = []
    for _ in range(repeat):
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=cwd, stdout=subprocess.DEVNULL)
        _pid, ending, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(ending) != code:
            sys.exit(f"failed: {command}")
        runs.append((time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)))
    return min(runs)


def row(work, ours, peer, theirs):
    shown = [f"{seconds:.3g} s" if seconds >= 0.1 else f"{1000 * seconds:.3g} ms" for seconds in (ours, theirs)]
    print(f"| {work} | {shown[0]} | {peer}, {shown[1]} | {ours / theirs:.2g} |", flush=True)


def in_turns(commands, rounds, cwd, outputs=()):
    """The best time of each command. They take turns, so that a slow minute on the machine falls on all."""
    times = [[] for _ in commands]
    for _ in range(rounds):
        for command, seconds in zip(commands, times, strict=True):
            for output in outputs:
                shutil.rmtree(cwd / output, ignore_errors=True)
            seconds.append(measure(*command, cwd=cwd)[0])
    return map(min, times)


def check(folder):
    installed.first_examples(folder)
    versions = installed.bogey(), installed.bogey(installed.FIRST_RELEASE)
    commands = [(bogey, "check", "specs/clutch-cylinder/korea.yaml") for bogey in versions]
    ours, released, peer = in_turns([*commands, (PEER_PYTHON, "-c", SAMPLE_SIZE)], 21, folder)
    row("`check`, one spec", ours, "reliability", peer)
    row("The same", ours, "the first release", released)


def build(folder):
    installed.first_examples(folder)
    versions = installed.bogey(), installed.bogey(installed.FIRST_RELEASE)
    commands = [(bogey, "build", "specs/clutch-cylinder/europe.yaml") for bogey in versions]
    ours, released = in_turns(commands, 11, folder, ["build"])
    row("`build`, one spec in all formats", ours, "the first release", released)


def html(folder):
    workloads.write_specs(folder / "ours", 100)
    workloads.write_strictdoc(folder / "theirs", 100)
    commands = [
        (installed.bogey(), "build", "ours", "--formats", "html"),
        (PEERS / "bin" / "strictdoc", "export", "theirs"),
    ]
    ours, theirs = in_turns(commands, 5, folder, ["build", "output"])
    row("100 specs to HTML, cold", ours, "StrictDoc", theirs)
    ours, theirs = in_turns(commands, 8, folder)
    row("The same, nothing changed", ours, "StrictDoc", theirs)


def in_memory(task, libraries, size):
    """Our seconds, and each peer's. A time counts only if the results agree."""
    results = {}
    for library in ("bogey", *libraries):
        python = sys.executable if library == "bogey" else PEER_PYTHON
        done = subprocess.run([python, HERE / "in_memory.py", task, library, size], stdout=subprocess.PIPE, check=True)
        results[library] = json.loads(done.stdout.splitlines()[-1])
        if not math.isclose(results[library][1], results["bogey"][1], rel_tol=1e-3):
            sys.exit(f"{library} disagrees: {results}")
    return results.pop("bogey")[0], {library: seconds for library, (seconds, _result) in results.items()}


def fit(_folder):
    for count in (1_000, 100_000):
        ours, peers = in_memory("fit", ("predictr", "surpyval", "reliability"), str(count))
        fastest = min(peers, key=peers.get)
        row(f"Weibull fit, {count:,} lives", ours, fastest, peers[fastest])


def rainflow(folder):
    for kind in ("noise", "growing", "dying"):
        ours, peers = in_memory("count", ("pylife", "rainflow") if kind == "noise" else ("pylife",), kind)
        for peer, theirs in peers.items():
            row(f"Rainflow, 10 million samples, {kind}", ours, peer, theirs)
    recording(folder)


def recording(folder):
    """The two take turns. A time counts only if the cycles agree."""
    script, counting = HERE / "recording.py", ("--counting", "rainflow", "--exponent", "5", "--format", "json")
    subprocess.run([sys.executable, script, "write", "log.csv"], cwd=folder, check=True)
    commands = (installed.bogey(), "spectrum", "log.csv", *counting), (PEER_PYTHON, script, "peer", "log.csv")
    ours, theirs = (json.loads(subprocess.check_output(command, cwd=folder)) for command in commands)
    if ours["cycles"] != theirs:
        sys.exit(f"pyLife disagrees: {theirs} cycles against {ours['cycles']}")
    rounds = [[measure(*command, cwd=folder) for command in commands] for _ in range(5)]
    (seconds, memory), (peer_seconds, peer_memory) = map(min, zip(*rounds, strict=True))
    row("CSV of 10 million rows to its spectrum", seconds, "pandas and pylife", peer_seconds)
    print(f"| The same, peak memory | {memory:.0f} MB | the same, {peer_memory:.0f} MB | {memory / peer_memory:.2g} |")


def scale(folder):
    """For diff, every spec has changed. build writes all five formats."""
    commands = {"check": ("check", "."), "diff": ("diff", "HEAD"), "build": ("build", ".")}
    results = {}
    for count in (100, 1000):
        project = folder / str(count)
        workloads.write_specs(project, count)
        author_loop.commit(project)
        workloads.write_specs(project, count, mileage=200_000)
        for name, arguments in commands.items():
            results[name, count] = measure(
                installed.bogey(), *arguments, cwd=project, repeat=1 if name == "build" else 3
            )
    for name in commands:
        (seconds, memory), (baseline, _memory) = results[name, 1000], results[name, 100]
        row(f"`{name}`, 1,000 specs, {memory:.0f} MB at peak", seconds, "our 100", baseline)


def programme(folder):
    """One spec, at the usual size and at ten times that."""
    results = {}
    for size in (1, 10):
        workloads.write_programme(folder / str(size) / "spec.yaml", size)
        results["check", size] = measure(installed.bogey(), "check", ".", cwd=folder / str(size), repeat=3)
        results["build", size] = measure(installed.bogey(), "build", ".", "--force", cwd=folder / str(size), repeat=3)
    for name in ("check", "build"):
        (seconds, memory), (usual_seconds, usual_memory) = results[name, 10], results[name, 1]
        work = f"`{name}`, a plan of ten times the size; {memory / usual_memory:.2g} times the memory"
        row(work, seconds, "the usual size", usual_seconds)


def size(folder):
    print(large_specs.row(installed.bogey(), folder), flush=True)


def author(folder):
    for measured in author_loop.rows(folder):
        row(*measured)


def editor(folder):
    for measured in editing.rows(folder):
        row(*measured)


def status(folder):
    for measured in signing_off.rows(folder, installed.bogey(), measure):
        row(*measured)


def main():
    parts = (check, build, html, fit, rainflow, scale, size, programme, author, editor, status)
    benchmarks = {each.__name__: each for each in parts}
    if not (PEERS / "bin" / "strictdoc").exists():
        subprocess.run([sys.executable, "-m", "venv", PEERS], check=True)
        subprocess.run([PEER_PYTHON, "-m", "pip", "install", "-q", *PACKAGES], check=True)
    listed = subprocess.run([PEER_PYTHON, "-m", "pip", "freeze"], capture_output=True, text=True, check=True).stdout
    print("Peers:", ", ".join(line for line in listed.split() if line.partition("==")[0].lower() in PACKAGES))
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores\n")
    print("| Work | Bogey | Peer | Ratio |\n|---|--:|---|--:|")
    for name in sys.argv[1:] or benchmarks:
        with tempfile.TemporaryDirectory() as folder:
            benchmarks[name](Path(folder))


if __name__ == "__main__":
    main()
