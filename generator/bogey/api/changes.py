"""Comparing revisions, and accepting what changed."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from bogey.arguments import PathName, UsageError, language_code, one_of, template_folder
from bogey.core.matters import Decision, Matter
from bogey.language import Language
from bogey.record.decisions import chosen, decide, decisions_since
from bogey.record.issues import compare_with_issued
from bogey.review.changes import Diff
from bogey.review.compare import compare_sides
from bogey.review.sides import open_sides
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.project import Project, absolute


def diff(old: PathName, new: PathName | None = None, *, paths: Iterable[PathName] = ()) -> Diff:
    """Compare two sides: each a git revision, a file or a folder. `new` defaults to the work tree."""
    with open_sides(str(old), None if new is None else str(new), list(map(Path, paths))) as (before, after):
        is_one_project = before.project.root == after.project.root and not before.is_revision
        # A decision on two revisions can only be written in the work tree.
        projects = [after.project, Project(after.project.root)] if after.is_revision else [after.project]
        decisions = decisions_since(None if is_one_project else before.project, projects)
    return compare_sides(before, after, decisions)


def diff_issued(*paths: PathName, to: str | None = None) -> Diff:
    """Compare what each supplier holds, or only the one named, with the work tree."""
    return compare_with_issued([absolute(path) for path in paths or ["."]], to)


def render_diff(
    changes: Diff,
    format: Literal["markdown", "html"],
    *,
    language: str | None = None,
    templates: PathName | None = None,
) -> str:
    """A pull-request comment, or a standalone change notice for the supplier without costs."""
    from bogey.render.style import load_style
    from bogey.review.documents import as_comment, as_notice

    one_of("format", format, ("markdown", "html"))
    plans = [each.plan for each in changes.specs.values()]
    languages = {each.spec.language for each in plans}
    code = language_code(language) or (languages.pop() if len(languages) == 1 and format == "html" else "en")
    near = plans[0].path if plans else Path.cwd()
    style = load_style(Project.around(near), near, template_folder(templates))
    write = as_notice if format == "html" else as_comment
    return write(changes, Language(code), style)


def accept_change(
    changes: Diff,
    reason: str,
    *,
    by: str | None = None,
    only: Iterable[str] = (),
    same_meaning: bool = False,
    fail_on: str | Iterable[str] = "weaker",
) -> Decision | None:
    """Accept what a gate with `fail_on` stops, in one new file under decisions/. None if nothing is open.

    With `same_meaning`, only changes of words alone are taken, and earlier results still count.
    """
    matters = matters_to_accept(changes, only, same_meaning, fail_on)
    return decide(changes.root, "same-meaning" if same_meaning else "change", matters, reason, by)


def matters_to_accept(
    changes: Diff, only: Iterable[str], same_meaning: bool, fail_on: str | Iterable[str]
) -> list[Matter]:
    """What `accept_change` would take."""
    if changes.invalid:
        raise InvalidInput(*changes.diagnostics)
    found = changes.open(fail_on)
    if same_meaning:
        reworded = [each for each in (*found, *changes.accepted) if each.is_reworded and each.effect == "mixed"]
        if found and not reworded:
            raise UsageError("--same-meaning takes only other words, with the same numbers and items: none is open")
        found = reworded
    return chosen([each.matter for each in found], only)
