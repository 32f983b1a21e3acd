"""Files that a spec reads on this disk, and that no other clone would have."""

from collections.abc import Iterable, Iterator

from bogey.core.plan import Plan
from bogey.review.git import Repository
from bogey_schema.diagnostics import Diagnostic, Place
from bogey_schema.project import display_name


def untracked_files(plans: Iterable[Plan]) -> Iterator[Diagnostic]:
    """An error for each one. A draft that is not in git itself has no part in the commit."""
    repository = Repository("HEAD")
    tracked = repository.tracked()
    for plan in plans:
        if not repository.holds(tracked, plan.path):
            continue
        for file in plan.files:
            if not repository.holds(tracked, file):
                name = display_name(file)
                message = f"this spec reads {name}, which git does not track"
                yield Diagnostic("uncommitted", message, Place(display_name(plan.path)), f"git add {name}")
