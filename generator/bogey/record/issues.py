"""Writing an issue's record, and comparing what each supplier holds with the work tree.

The record keeps a copy of each source under its digest. The commit may be squashed away, and git stores equal contents
only once.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from bogey.comparing.demands import demands_digest
from bogey.core.plan import Plan
from bogey.language import Language
from bogey.planning.batch import plan_each
from bogey.planning.issued import FOLDER, FORMAT, Issue, issues_of
from bogey.record.decisions import load_decisions
from bogey.review.changes import Diff
from bogey.review.compare import compare_plans, demands_of
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput, Place, refusal, suggestion
from bogey_schema.discovery import find_specs
from bogey_schema.project import Project, absolute, digest, display_name, read_stored
from bogey_schema.records import RESTORE, now, record_text, storable, written_time

_COPIES = f"{FOLDER}/_sources"


def record_of(project: Project, plan: Plan, to: str, commit: str, pack: Mapping[str, str]) -> dict[Path, bytes]:
    """The files to write, the record first. `pack` holds the digest of each file that was sent."""
    say, number = Language("en", plan.citations), max((each.number for each in issues_of(project, plan.id)), default=0)
    told = {}
    for key, run in plan.runs.items():
        told[key] = storable(say(run.plan.with_samples(run.samples).describe().passes_when))
    decided = [each.id for each in load_decisions(project) if any(matter.spec == plan.id for matter in each.matters)]
    content = {
        "issue_format": FORMAT,
        "spec": plan.id,
        "revision": plan.spec.revision,
        "number": number + 1,
        "to": to,
        "when": written_time(now()),
        "commit": commit,
        "fingerprint": plan.fingerprint,
        "demands": demands_digest(plan),
        "told": told,
        "pack": dict(pack),
        "source": plan.path.relative_to(project.root).as_posix(),
        "sources": {path.relative_to(project.root).as_posix(): code for path, code in plan.files.items()},
        "decisions": decided,
    }
    text = record_text("Written by bogey issue. Never edit it.", content)
    files = {project.root / FOLDER / plan.id / f"{number + 1:03}-{in_a_file_name(to)}-{digest(text)[:6]}.yaml": text}
    copies = {project.root / _COPIES / ".gitattributes": b"* -text -diff\n"}  # Git must keep every byte.
    for path, code in plan.files.items():
        copies[project.root / _COPIES / code] = project.read(path, limits.TABLE_BYTES)
    return files | {path: data for path, data in copies.items() if not path.exists()}


def in_a_file_name(supplier: str) -> str:
    """A supplier's name as any system takes it."""
    return re.sub(r"\W+", "-", supplier).strip("-")[:32]


def issued_plan(project: Project, issue: Issue) -> Plan:
    """The spec as it was issued."""
    (outcome,) = plan_each([(_AsIssued(project.root, issue), project.root / issue.source)], is_comparing=True)
    if outcome.plan is None:
        raise InvalidInput(*outcome.diagnostics)
    return outcome.plan


def compare_with_issued(paths: Sequence[Path], to: str | None) -> Diff:
    """Where suppliers hold several versions of a spec, the oldest has the spec's id as its key."""
    project = Project.around(paths[0])
    outcomes = list(plan_each(find_specs(paths, allow_none=True), is_comparing=True))
    plans = {outcome.plan.id: demands_of(outcome.plan) for outcome in outcomes if outcome.plan}
    are_valid = len(plans) == len(outcomes)
    specs, issues, all_decisions = {}, [], load_decisions(project)
    for spec_id, latest in _held(project, to).items():
        was_here = any(map((project.root / latest[-1].source).is_relative_to, paths))
        is_gone = spec_id not in plans and was_here and are_valid and not _has_spec(project, spec_id)
        if not (spec_id in plans or is_gone):
            continue
        issues += latest
        versions: dict[object, list[Issue]] = {}
        for issue in latest:
            versions.setdefault(frozenset(issue.sources.items()), []).append(issue)
        for holders in versions.values():
            decisions = [each for each in all_decisions if each.id not in holders[0].decisions]
            compared = compare_plans(demands_of(issued_plan(project, holders[0])), plans.get(spec_id), decisions)
            names = tuple(issue.to for issue in holders)
            if compared.changes:
                key = f"{spec_id} ({', '.join(names)})" if spec_id in specs else spec_id
                specs[key] = replace(compared, held_by=names)
    if are_valid and not issues:
        raise refusal("no-specs", "no spec here has been issued", Place(display_name(paths[0])), "run bogey issue")
    return Diff.of(specs, outcomes, project.root, issues)


def _held(project: Project, to: str | None) -> dict[str, list[Issue]]:
    """Each supplier's last issue of each spec, oldest first."""
    held, suppliers = {}, set()
    for folder in sorted((project.root / FOLDER).glob("*/")):
        issues = issues_of(project, folder.name)
        last = {issue.to.casefold(): issue for issue in issues}
        suppliers |= {issue.to for issue in issues}
        wanted = [issue for name, issue in last.items() if to is None or name == to.casefold()]
        if wanted:
            held[folder.name] = sorted(wanted, key=issues.index)
    if to is not None and not held:
        raise refusal("unknown-name", f"nothing was issued to {to}", Place(FOLDER), suggestion(to, sorted(suppliers)))
    return held


def _has_spec(project: Project, spec_id: str) -> bool:
    """Whether it has only moved to another folder."""
    outcomes = plan_each(find_specs([project.root], allow_none=True), is_comparing=True)
    return any(outcome.id == spec_id for outcome in outcomes)


class _AsIssued(Project):
    """The project as an issue's copies give it."""

    def __init__(self, root: Path, issue: Issue) -> None:
        super().__init__(root)
        self.issue = issue
        self.codes = {absolute(root / name): code for name, code in issue.sources.items()}

    def name(self, path: Path) -> str:
        """The path as a message shows it, led by the supplier."""
        return f"{self.issue.to}:{display_name(path)}"

    def _holds(self, path: Path) -> bool:
        return path.is_relative_to(self.root)

    def _fetch(self, path: Path, limit: int, place: Place) -> bytes:
        code = self.codes.get(path, "")
        copy = self.root / _COPIES / code
        data = read_stored(copy, limit) if code.isalnum() and copy.is_file() else None
        if data is None or digest(data) != code:
            message = f"the copy of {display_name(path)} under {_COPIES} is missing, or has changed"
            raise refusal("damaged-record", message, Place(display_name(self.issue.file)), RESTORE)
        return data
