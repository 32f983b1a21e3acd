"""The peak memory of a build of twenty large specs, against that of two. Needs Linux or macOS.

size.py [TESTS]    the tests in each spec, 100 by default; uses the bogey beside this Python
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path


def write_specs(folder, count, tests):
    """Synthetic specs of life tests, no two alike."""
    folder.mkdir(parents=True)
    for index in range(count):
        spec = {"format": 1, "id": f"P-{index}", "title": f"Part {index}", "tests": {}}
        for number in range(tests):
            life = {"mileage": f"{100_000 + 1000 * index + number} km", "cycles_per_km": 2}
            test = {"life": life, "target": "B10", "confidence": "90%", "weibull_shape": 2, "samples": 6}
            spec["tests"][f"t{number}"] = test | {"failure_criteria": [f"Leak at port {index}.{number}"]}
        (folder / f"{index}.yaml").write_text(json.dumps(spec))


def peaks(bogey, folder, tests=100):
    """For twenty specs and for two, the peak memory in MB of the largest process."""
    for count in (20, 2):
        write_specs(folder / str(count), count, tests)
        process = subprocess.Popen([bogey, "build", "."], cwd=folder / str(count), stdout=subprocess.DEVNULL)
        _pid, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"the build of {count} specs failed")
        yield usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def row(bogey, folder, tests=100):
    twenty, two = peaks(bogey, folder, tests)
    work = f"`build`, 20 specs of {tests} tests, peak memory"
    return f"| {work} | {twenty:.0f} MB | our 2, {two:.0f} MB | {twenty / two:.2g} |"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(row(Path(sys.executable).with_name("bogey"), Path(scratch), *map(int, sys.argv[1:])))
