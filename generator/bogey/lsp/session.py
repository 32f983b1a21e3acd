"""The files that an editor has open, and the workspaces that they belong to."""

import itertools
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from bogey.core.plan import Plan
from bogey.planning.workspace import EditedProject, Workspace
from bogey_schema import limits
from bogey_schema.decoding import decode
from bogey_schema.diagnostics import Diagnostic, InvalidInput
from bogey_schema.discovery import is_fragment, is_spec
from bogey_schema.loader import load_layers
from bogey_schema.project import SETTINGS_NAME, Project, absolute, read_file
from bogey_schema.yaml_tree import Keyed

_MOST_PLANS_OF_A_FRAGMENT = 3


def _folder_of(path: Path) -> Path:
    """The folder to search and to watch. An editor may start in the home folder, which is too much."""
    root = Project.around(path).root
    return path.parent if Path.home().is_relative_to(root) else root


class Session:
    """An open file's text counts, and not what is on disk."""

    def __init__(self) -> None:
        self.unsaved: dict[Path, bytes] = {}
        self.workspaces: dict[Path, Workspace] = {}

    def edit(self, path: Path, text: str | None) -> None:
        """None closes the file."""
        if text is None:
            self.unsaved.pop(path, None)
        else:
            self.unsaved[path] = text.encode(errors="replace")
        folder = _folder_of(path)
        is_part = path.name == SETTINGS_NAME or (is_fragment(path) and path.suffix.lower() in (".yaml", ".yml"))
        if folder not in self.workspaces and (is_part or is_spec(EditedProject(folder, self.unsaved), path)):
            self.workspaces[folder] = Workspace(folder, self.unsaved)
        self.notice([path])

    def notice(self, changed: Collection[Path]) -> None:
        """Something changed, in the editor or on disk."""
        for workspace in self.workspaces.values():
            workspace.notice(changed)

    def check_next(self) -> bool:
        """Check one stale spec, an open one first. False if there is none."""
        others = ((workspace, spec) for workspace in self.workspaces.values() for spec in workspace.stale)
        for workspace, spec in itertools.chain(self.stale_open_specs(), others):
            workspace.checked(spec)
            return True
        return False

    def stale_open_specs(self) -> list[tuple[Workspace, Path]]:
        """Those that the author is waiting for."""
        return [(each, path) for each in self.workspaces.values() for path in self.unsaved if path in each.stale]

    def diagnostics(self) -> Iterator[tuple[Path, Diagnostic]]:
        """Those of each spec that reads an open file, with that spec."""
        for workspace in self.workspaces.values():
            for spec, known in workspace.specs.items():
                if spec not in workspace.stale and not known.inputs.isdisjoint(self.unsaved):
                    for diagnostic in workspace.checked(spec).diagnostics:
                        yield spec, diagnostic

    def plans(self, path: Path) -> list[Plan]:
        """A spec's plan, or those of the first few specs that extend a fragment. Open ones come first."""
        workspace = self.workspaces.get(_folder_of(path))
        if workspace is None:
            return []
        specs = [path] if path in workspace.specs else []
        if is_fragment(path):
            specs = [spec for spec, known in workspace.specs.items() if path in known.inputs]
            specs.sort(key=lambda spec: spec not in self.unsaved)
        plans = [workspace.checked(spec).plan for spec in specs[:_MOST_PLANS_OF_A_FRAGMENT]]
        return [plan for plan in plans if plan]

    def layers(self, path: Path) -> list[Keyed]:
        """The trees of a file's fragments, and last its own. None for other YAML, or while one cannot be read."""
        workspace = self.workspaces.get(_folder_of(path))
        if workspace and (path in workspace.specs or is_fragment(path)):
            with suppress(InvalidInput):
                return load_layers(workspace.project, path, [])
        return []

    def text(self, file: str | Path) -> str:
        """A file as the editor has it, or else as it is on disk. Empty for what is no text."""
        path = absolute(file)
        try:
            return decode(self.unsaved[path] if path in self.unsaved else read_file(path, limits.SPEC_BYTES), path.name)
        except InvalidInput:
            return ""
