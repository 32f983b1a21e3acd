"""From an edit to its diagnostics in `bogey lsp`, against a cold `bogey check` of that spec in the same minute."""

import json
import statistics
import subprocess
import time

import author_loop
import installed
import workloads

ROUNDS = 9
EDITS = 4


def rows(folder):
    """The arguments of `run.row` for each measurement. Among 1,000, most edits fall while the others are checked."""
    cases = (
        ("a spec", 1, "0.yaml", "9.69", "-{}"),
        ("a spec among 1,000", 1000, "0.yaml", "9.69", "-{}"),
        ("a fragment of 1,000 specs", 1000, "_cylinder.yaml", "consumer_risk: 40%", "consumer_risk: 19{}%"),
    )
    for number, (work, count, name, right, wrong) in enumerate(cases):
        workloads.write_specs(folder / str(number), count)
        seconds, baseline = edit_to_diagnostics(folder / str(number), name, right, wrong)
        yield f"`lsp`, from an edit of {work} to its diagnostics", seconds, "our `check`", baseline


def edit_to_diagnostics(folder, name, right, wrong):
    """Median seconds of an edit that brings a fault or mends it, and of a check."""
    path = (folder / "parts" / name).resolve()
    text, document = path.read_text(encoding="utf-8"), {"uri": path.as_uri(), "version": 1}
    edits, checks = [], []
    for _ in range(ROUNDS):
        checks.append(author_loop.timed("check", "parts/0.yaml", cwd=folder)[0])
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([installed.bogey(), "lsp"], cwd=folder, **pipes) as server:
        try:
            send(server, id=1, method="initialize", params={"capabilities": {}})
            opened = document | {"languageId": "yaml", "text": text.replace(right, wrong.format(1))}
            send(server, method="textDocument/didOpen", params={"textDocument": opened})
            wait_for(server, document["uri"], has_faults=True)
            for number in range(ROUNDS * EDITS):
                time.sleep(0.1)
                typed = text.replace(right, wrong.format(number)) if number % 2 else f"{text}# {number}\n"
                change = {"textDocument": document, "contentChanges": [{"text": typed}]}
                start = time.perf_counter()
                send(server, method="textDocument/didChange", params=change)
                wait_for(server, document["uri"], has_faults=bool(number % 2))
                edits.append(time.perf_counter() - start)
        finally:
            server.terminate()
    return statistics.median(edits), statistics.median(checks)


def send(server, **message):
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()


def wait_for(server, uri, *, has_faults):
    while True:
        length = int(server.stdout.readline().split()[1])
        while server.stdout.readline().strip():
            pass
        news = json.loads(server.stdout.read(length)).get("params") or {}
        if news.get("uri") == uri and bool(news["diagnostics"]) == has_faults:
            return
