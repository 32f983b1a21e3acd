"""Sending a revision to a supplier, and what has changed since."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from bogey.api.specs import plan
from bogey.arguments import PathName, UsageError, language_code, listed, template_folder
from bogey.output.request import FORMATS
from bogey_schema.project import absolute

if TYPE_CHECKING:
    from bogey.output.issuing import Issued
    from bogey.review.changes import Diff


def issue(
    spec: PathName,
    to: str,
    *,
    output: PathName = "build",
    formats: str | Iterable[str] = FORMATS,
    language: str | None = None,
    templates: PathName | None = None,
) -> Issued:
    """Write a supplier's pack as one zip in `output`, and its record under issued/. The spec must be committed."""
    from bogey.output.issuing import issue_plan
    from bogey_schema.records import storable

    if Path(spec).is_dir():
        raise UsageError(f"{spec} is a folder: name the spec to issue")
    name = storable(" ".join(to.split()))
    if not any(letter.isalnum() for letter in name):
        raise UsageError("--to needs the supplier's name")
    options = listed("formats", formats, FORMATS), language_code(language), template_folder(templates)
    (planned,) = plan(spec).specs.values()
    return issue_plan(planned, name, absolute(output), *options)


def diff_issued(*paths: PathName, to: str | None = None) -> Diff:
    """Compare what each supplier holds, or only the one named, with the work tree."""
    from bogey.record.issues import compare_with_issued

    return compare_with_issued([absolute(path) for path in paths or ["."]], to)
