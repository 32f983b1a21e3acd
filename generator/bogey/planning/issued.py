"""The records under issued/: which revision of a spec went to whom. An issued revision keeps its demands for good."""

import datetime
from pathlib import Path

from bogey.core.plan import Plan
from bogey_schema.diagnostics import Place, refusal
from bogey_schema.model import Model, about
from bogey_schema.project import Project
from bogey_schema.records import RESTORE, read_record, read_time, record_files
from bogey_schema.values import Count
from bogey_schema.words import Identifier, PlainText
from bogey_schema.yaml_tree import locate

FOLDER = "issued"
FORMAT = 1


class _StoredIssue(Model):
    issue_format: PlainText = about("The version of this file's format.")
    spec: Identifier = about("The spec's id.")
    revision: PlainText | None = about("Its revision.", None)
    number: Count = about("Counts the issues of this spec, from 1.")
    to: PlainText = about("The supplier.")
    when: PlainText = about("The date and time.")
    commit: PlainText = about("The commit. A squash merge may drop it, so nothing rests on it.")
    fingerprint: PlainText = about("As the documents print it.")
    demands: PlainText = about("The digest of all that the revision demands.")
    told: dict[str, str] = about("Each run in a line.")
    pack: dict[str, str] = about("The digest of the zip, and of each file in it.")
    source: PlainText = about("The spec's path in the project.")
    sources: dict[str, str] = about("The digest of each file that went into the plan, by its path.")
    decisions: list[str] = about("The ids of the decisions on this spec until then.", [])


class Issue(_StoredIssue):
    """One pack that went to a supplier. `file` is its record, and `sources` names the copies to plan it from."""

    when: datetime.datetime  # type: ignore[assignment]
    file: Path


def issues_of(project: Project, spec_id: str) -> list[Issue]:
    """A spec's issues, oldest first. Each spec has its own folder, so one that was never issued costs nothing."""
    issues = [_read(project, path) for path in record_files(project, f"{FOLDER}/{spec_id}")]
    return sorted(issues, key=lambda issue: (issue.number, issue.when))


def check_unchanged(project: Project, plan: Plan, place: Place) -> None:
    """Refuse a plan that demands other things than its revision did when it was issued."""
    for issue in issues_of(project, plan.id):
        from bogey.comparing.demands import demands_digest

        if issue.revision == plan.spec.revision and issue.demands != demands_digest(plan):
            name = f"revision {issue.revision}" if issue.revision else "this spec, without a revision,"
            message = f"{name} was issued to {issue.to} on {issue.when.date()}, and now demands something else"
            hint = "give it a new revision, or undo the change; bogey diff --issued shows it"
            raise refusal("issued-revision-changed", message, place, hint)


def _read(project: Project, path: Path) -> Issue:
    stored, tree = read_record(project, path, _StoredIssue, "issue_format", FORMAT)
    if stored.source not in stored.sources:
        raise refusal("damaged-record", "the spec is not among the sources", locate(tree, ("source",)), RESTORE)
    values = vars(stored) | {"when": read_time(tree, "when"), "file": path}
    return Issue.model_construct(None, **values)
