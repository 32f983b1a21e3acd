"""Which specs a change between two trees can reach, found without planning any.

Every value in a YAML file is taken as a possible file name, so a key that names a file needs no entry here.
Doubt costs only time: a spec that might be reached is planned.
"""

import functools
import posixpath
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from bogey.review.trees import LINK, Tree
from bogey_schema import limits
from bogey_schema.decoding import decode
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.lookalikes import straighten
from bogey_schema.project import SETTINGS_NAME, absolute

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(frozen=True)
class _Outline:
    """One YAML file: the id that it states, the files that it may name, and those of them that may name more."""

    id: str | None = None
    named: frozenset[str] = frozenset()
    fragments: frozenset[str] = frozenset()


def differing(old: Tree, new: Tree) -> set[str]:
    """The keys of the entries that are not known to be the same on both sides."""
    same = {key for key, entry in old.entries.items() if entry.version and entry == new.entries.get(key)}
    return {*old.entries, *new.entries} - same


@functools.lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """One spelling for all the names that some file system takes as the same."""
    return unicodedata.normalize("NFC", name).casefold()


class Reach:
    """`files` gathers the key of every file that an untouched spec may read."""

    def __init__(self, old: Tree, new: Tree) -> None:
        self.tree = new
        # A link may lead to anything, so what lies behind one counts as changed.
        links = {key for key, entry in new.entries.items() if entry.mode == LINK}
        self.changed = set(map(folded, differing(old, new) | links))
        self.folded_keys = set(map(folded, new.entries))
        self.file_names = {folded(posixpath.basename(key)) for key in {*old.entries, *new.entries}}
        self.files: set[str] = set()
        self._outline = functools.cache(self._read_outline)

    def untouched_ids(self, specs: Iterable[Path]) -> dict[Path, str]:
        """Those of the specs that read the same bytes on both sides, and that state their own id."""
        found = {}
        for path in specs:
            spec = self.tree.key(path)
            files = self._unchanged_files(spec)
            if files and (spec_id := self._outline(spec).id):
                found[path] = spec_id
                self.files |= files
        return found

    def _unchanged_files(self, spec: str) -> set[str]:
        """All that a spec may read. Empty if any of it changed."""
        followed = [spec, *(posixpath.join(folder, SETTINGS_NAME) for folder in _folders_above(spec))]
        files = set(followed)
        for key in followed:  # The list grows as it is walked.
            if self._is_changed(key):
                return set()
            files |= self._outline(key).named
            followed += self._outline(key).fragments.difference(followed)
        return set() if any(map(self._is_changed, files.difference(followed))) else files

    def _is_changed(self, key: str) -> bool:
        name = folded(key)
        if key not in self.tree.entries and name in self.folded_keys and name.endswith((".yaml", ".yml")):
            return True  # A fragment in the wrong case hides those behind it. Planning the spec says so.
        return name in self.changed or not self.changed.isdisjoint(_folders_above(name))

    def _read_outline(self, key: str) -> _Outline:
        if key in self.tree.entries:
            with suppress(InvalidInput, yaml.YAMLError, ValueError):  # The loader would get no further either.
                text = decode(self.tree.read(self.tree.root / key, limits.SPEC_BYTES), key)
                return self._outline_of(straighten(text), posixpath.dirname(key))
        return _Outline()

    def _outline_of(self, text: str, folder: str) -> _Outline:
        spec_id, named, extended, is_indirect = None, set(), set(), False
        for top_key, depth, event in _values(text):
            if isinstance(event, yaml.AliasEvent):
                is_indirect = True
                continue
            value = event.value.strip().replace("\\", "/")
            if (top_key, depth) == ("id", 1):
                spec_id = spec_id or folded(value)
            if "/" in value or folded(value) in self.file_names:
                key = self._key(folder, value)
                named.add(key)
                if top_key in ("extends", "<<") or key.lower().endswith((".yaml", ".yml")):
                    extended.add(key)
        # Through an alias, any value may be the one that `extends` has.
        return _Outline(spec_id or None, frozenset(named), frozenset(named if is_indirect else extended))

    def _key(self, folder: str, value: str) -> str:
        key = posixpath.normpath(posixpath.join(folder, value))
        if key.startswith(("/", "../")) or ":" in key:  # It may come back into the repository from outside.
            return self.tree.key(absolute(self.tree.root / folder / value))
        return key


def _values(text: str) -> Iterator[tuple[str, int, Any]]:
    """Each scalar and alias of a YAML text, with the top-level key that it stands under, and its depth."""
    top_key, depth, expects_key = "", 0, True
    for event in yaml.parse(text, _LOADER):
        if isinstance(event, yaml.CollectionStartEvent):
            depth += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            depth -= 1
            expects_key = expects_key or depth == 1
        elif isinstance(event, yaml.ScalarEvent) and depth == 1 and expects_key:
            top_key, expects_key = event.value, False
        elif isinstance(event, yaml.NodeEvent):
            yield top_key, depth, event
            if depth == 1:
                expects_key = not expects_key


def _folders_above(key: str) -> Iterator[str]:
    """Up to the root, whose key is empty."""
    while key:
        key = key.rpartition("/")[0]
        yield key
