"""The files under decisions/: one for each call of `bogey accept`, so that branches do not conflict."""

import os
import secrets
import subprocess
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from bogey.arguments import UsageError
from bogey.core.context import Faults
from bogey.core.matters import Decision, DecisionKind, Matter
from bogey.record import DECISIONS
from bogey_schema.diagnostics import InvalidInput, Place, refusal
from bogey_schema.model import Model, about
from bogey_schema.project import Project
from bogey_schema.records import RESTORE, now, read_record, read_time, record_files, record_text, storable, written_time
from bogey_schema.words import PlainText
from bogey_schema.yaml_tree import locate

FORMAT = 1


class _StoredMatter(Model):
    id: PlainText = about("The digest of what was decided.")
    spec: PlainText = about("The spec's id.")
    test: str = about("The test's name.", "")
    summary: str = about("The matter in a line.", "")
    facts: dict[str, str] = about("What a result's matter rests on.", {})
    old: dict[str, str] = about("The values before a change.", {})
    new: dict[str, str] = about("The values after it.", {})


class _StoredDecision(Model):
    decision_format: PlainText = about("The version of this file's format.")
    id: PlainText = about("The decision's own id.")
    kind: DecisionKind = about("What was accepted.")
    by: PlainText = about("Who decided.")
    when: PlainText = about("The date and time.")
    reason: PlainText = about("Why.")
    matters: list[_StoredMatter] = about("What was decided.")


def load_decisions(project: Project) -> tuple[Decision, ...]:
    """All of a project's decisions, oldest first. A file that cannot be read is an error."""
    decisions, faults = [], Faults()
    for path in record_files(project, DECISIONS):
        with faults.apart():
            decisions.append(read_decision(project, path))
    faults.check()
    return tuple(sorted(decisions, key=lambda decision: (decision.when, decision.id)))


def decisions_since(old: Project | None, new: Iterable[Project]) -> tuple[Decision, ...]:
    """The decisions that the new side has and the old has not. Neither editing nor renaming a file makes it new."""
    found = {decision.file: decision for project in new for decision in load_decisions(project)}
    if old is None:
        return tuple(found.values())
    old_ids = set()
    for path in record_files(old, DECISIONS):
        if kept := found.pop(path.relative_to(old.root).as_posix(), None):
            old_ids.add(kept.id)
        else:
            with suppress(InvalidInput):  # A change may remove a damaged file.
                old_ids.add(read_decision(old, path).id)
    return tuple(decision for decision in found.values() if decision.id not in old_ids)


def read_decision(project: Project, path: Path) -> Decision:
    """One file. Each matter's words must still give its id."""
    stored, tree = read_record(project, path, _StoredDecision, "decision_format", FORMAT)
    matters = []
    for index, each in enumerate(stored.matters):
        matter = Matter(each.spec, each.test, each.summary, each.facts, each.old, each.new)
        if matter.id != each.id:
            message = "this matter was edited: its id is not that of its words"
            raise refusal("damaged-record", message, locate(tree, ("matters", index, "id")), RESTORE)
        matters.append(matter)
    file = path.relative_to(project.root).as_posix()
    return Decision(stored.id, stored.kind, stored.by, read_time(tree, "when"), stored.reason, tuple(matters), file)


def chosen(matters: Iterable[Matter], only: Iterable[str] = ()) -> list[Matter]:
    """Each of the open matters once; with `only`, just those with these ids."""
    by_id = {matter.id: matter for matter in matters}
    wanted = [only] if isinstance(only, str) else list(only)
    for matter_id in wanted:
        if matter_id not in by_id:
            raise UsageError(f"no open matter that this can accept has the id {matter_id}")
    return [matter for matter_id, matter in by_id.items() if matter_id in wanted or not wanted]


def decide(
    root: Path, kind: DecisionKind, matters: Sequence[Matter], reason: str, by: str | None = None
) -> Decision | None:
    """Write one new decision under a project's root. Without matters there is none. `by` defaults to git's user."""
    reason = storable(" ".join(reason.split()))
    if not reason:
        raise UsageError("a decision needs its reason, which every output prints")
    if not matters:
        return None
    by = storable(" ".join((_git_user(root) if by is None else by).split()))
    if not by:
        raise UsageError("say who decided, with --by, or set git's user.name")
    decision = Decision(secrets.token_hex(4), kind, by, now(), reason, tuple(matters))
    file = f"{DECISIONS}/{decision.date}-{kind}-{decision.id}.yaml"
    _write(root / file, record_text("Written by bogey accept. To withdraw it, delete this file.", _content(decision)))
    return replace(decision, file=file)


def _content(decision: Decision) -> dict[str, Any]:
    matters = []
    for matter in decision.matters:
        entry = {"id": matter.id, **asdict(matter), "summary": storable(matter.summary)}
        matters.append({key: value for key, value in entry.items() if value})
    return {
        "decision_format": FORMAT,
        "id": decision.id,
        "kind": decision.kind,
        "by": decision.by,
        "when": written_time(decision.when),
        "reason": decision.reason,
        "matters": matters,
    }


def _write(path: Path, data: bytes) -> None:
    """Half a file would stop every gate, so it gets its name only when it is whole."""
    staged = path.with_name(f".{path.name}")
    try:
        path.parent.mkdir(exist_ok=True)
        staged.write_bytes(data)
        staged.rename(path)
    except OSError as error:
        message = f"cannot write the decision: {error.strerror}"
        raise refusal("cannot-write", message, Place(DECISIONS), "it must be a folder that you can write to") from None


def _git_user(root: Path) -> str:
    if name := os.environ.get("GIT_AUTHOR_NAME"):
        return name
    try:
        done = subprocess.run(["git", "config", "user.name"], cwd=root, capture_output=True, check=False)
    except FileNotFoundError:
        return ""
    return done.stdout.decode(errors="replace")
