"""Saves → snapshots. The saved page comes first; the index and the diff follow once the saving has paused."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import watchfiles

from bogey.planning.workspace import saved_paths
from bogey.review.git import Repository
from bogey.serve.preview import Preview, Snapshot
from bogey_schema.diagnostics import InvalidInput, Place, refusal
from bogey_schema.project import Project, display_name

_SAVE_MILLISECONDS = 10  # An editor's save is several events, which come closer together than this.
_PAUSE_MILLISECONDS = 200


def snapshots(preview: Preview) -> Iterator[Snapshot]:
    """A snapshot after each step, without end."""
    is_behind = True
    for saved in _saves(preview):
        if saved:
            preview.build_pages(saved)
            yield preview.snapshot
            is_behind = True
        elif is_behind:
            if not preview.snapshot.has_started:
                preview.build_pages()
            preview.build_index()
            yield preview.snapshot
            preview.compare()
            yield preview.snapshot
            is_behind = False


def _saves(preview: Preview) -> Iterator[set[Path]]:
    """The files of each save, and an empty set after each pause. A fragment may lie anywhere in the project."""
    root = Project.around(preview.path).root
    folders = [root, *filter(None, [preview.templates])]
    git_folder = root / ".git"
    if git_folder.is_file():  # A linked work tree or a submodule keeps its HEAD elsewhere.
        with suppress(InvalidInput):  # The diff says what git objects to.
            git_folder = Repository("HEAD").git_folder
            folders.append(git_folder)
    heads = {str(git_folder / "HEAD"), str(git_folder / "logs" / "HEAD")}
    try:
        for changes in watchfiles.watch(
            *folders,
            watch_filter=None,  # Its own filter would count a stream of irrelevant events as no pause.
            step=_SAVE_MILLISECONDS,
            rust_timeout=_PAUSE_MILLISECONDS,
            yield_on_timeout=True,
            ignore_permission_denied=True,
        ):
            ours = [(change, name) for change, name in changes if not Path(name).is_relative_to(git_folder)]
            yield saved_paths(ours, root) | {Path(name) for _change, name in changes if name in heads}
    except (OSError, RuntimeError) as error:
        hint = "if it holds too many folders, set WATCHFILES_FORCE_POLLING=1"
        raise refusal("unreadable", f"cannot watch this folder: {error}", Place(display_name(root)), hint) from None
