"""A file and its fragments → a validated model that can still point into them."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bogey_schema import limits
from bogey_schema.decoding import decode_with_warning
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal
from bogey_schema.faults import validate
from bogey_schema.kinds.base import Test
from bogey_schema.numbers import split_number
from bogey_schema.project import Project
from bogey_schema.ratings import Multiple, read_multiple
from bogey_schema.salvage import salvage
from bogey_schema.spec import FORMAT, Settings, Spec
from bogey_schema.words import FileName, file_name, one_sided
from bogey_schema.yaml_tree import Items, Keyed, Location, Scalar, locate, parse


@dataclass(frozen=True)
class Source:
    """A loaded spec. With errors, `spec` and `patched` hold what can still be checked."""

    spec: Spec
    patched: Mapping[str, Test]
    tree: Keyed
    diagnostics: tuple[Diagnostic, ...]
    multiples: tuple[Multiple, ...]

    def place(self, *path: str | int) -> Place:
        """Where a key is written."""
        return locate(self.tree, path)


def load_spec(project: Project, path: Path) -> Source:
    """Raises `InvalidInput` only where no tree can be read at all."""
    diagnostics: list[Diagnostic] = []
    try:
        tree, multiples = _written_out(_merge(load_layers(project, path, diagnostics)), diagnostics)
    except InvalidInput as error:
        raise InvalidInput(*diagnostics, *error.diagnostics) from None
    try:
        return Source(validate(Spec, tree), {}, tree, tuple(diagnostics), multiples)
    except InvalidInput as error:
        diagnostics += error.diagnostics
    spec, patched = salvage(tree, diagnostics)
    return Source(spec, patched, tree, tuple(diagnostics), multiples)


def load_layers(project: Project, path: Path, diagnostics: list[Diagnostic]) -> list[Keyed]:
    """The trees that a spec or a fragment is merged from. The last is its own."""
    layers: list[Keyed] = []

    def gather(chain: tuple[Path, ...], named_at: Place | None) -> None:
        """Add the fragments of the last file of a chain, and then that file."""
        tree, found = _read(project, chain[-1], named_at)
        _check_format(tree)
        diagnostics.extend(found)
        for parent in _parents(tree):
            if parent.path in chain:
                ring = " → ".join(each.name for each in (*chain[chain.index(parent.path) :], parent.path))
                raise refusal("extends-cycle", f"extends runs in a circle: {ring}", parent.place)
            if len(chain) > limits.EXTENDS_DEPTH or len(layers) >= limits.EXTENDS_FILES:
                message = f"extends passes the limit of {limits.EXTENDS_DEPTH} levels or {limits.EXTENDS_FILES} files"
                raise refusal("limit", message, parent.place)
            gather((*chain, parent.path), parent.place)
        layers.append(tree)

    gather((path,), None)
    return layers


def load_settings(project: Project, path: Path) -> Settings:
    """Read and validate a `bogey.yaml`."""
    tree, found = _read(project, path, None)
    if tree.get("colour", "") is None:
        message = "colour is empty, since # starts a comment"
        raise refusal("wrong-type", message, locate(tree, ("colour",)), "put quotes around it")
    return validate(Settings, tree, found)


def _read(project: Project, path: Path, named_at: Place | None) -> tuple[Keyed, tuple[Diagnostic, ...]]:
    return _parsed(project.read(path, limits.SPEC_BYTES, named_at), project.name(path), path)


@functools.lru_cache(maxsize=32)
def _parsed(data: bytes, name: str, path: Path) -> tuple[Keyed, tuple[Diagnostic, ...]]:
    """Many specs share a few fragments. Nothing changes a tree, so they can share the parsed one too."""
    text, guesses = decode_with_warning(data, name)
    tree, diagnostics = parse(text, name, path)
    if tree is None:
        tree = Keyed()
        tree.place = Place(name, 1, 1)
    if not isinstance(tree, Keyed):
        raise refusal("wrong-type", "the file must hold keys and values", tree.place, "bogey init writes an example")
    return tree, (*guesses, *diagnostics)


def _parents(tree: Keyed) -> Iterator[FileName]:
    parents = tree.get("extends")
    if parents is not None:
        for parent in parents if isinstance(parents, list) else [parents]:
            if not isinstance(parent, Scalar):
                raise refusal("wrong-type", "extends must be a path or a list of paths", locate(tree, ("extends",)))
            yield file_name(parent)


def _check_format(tree: Keyed) -> None:
    """Stop at once on another format: its keys may mean anything."""
    version = tree.get("format")
    if version is not None and not (isinstance(version, str) and split_number(version) == (FORMAT, "")):
        message = f"format is {str(version)[:40]}, but this release of Bogey reads format {FORMAT}"
        raise refusal("unknown-format", message, locate(tree, ("format",)), "upgrade Bogey, or write format: 1")


def _merge(layers: list[Keyed]) -> Keyed:
    """A null with nothing to remove stays, so that a misspelt removal is reported."""
    if len(layers) == 1:
        return layers[0]
    written: dict[str, list[tuple[Scalar, Any]]] = {}
    for layer in layers:
        for key, value in layer.items():
            written.setdefault(key, []).append((key, value))
    merged = Keyed()
    merged.place = layers[-1].place
    for entries in written.values():
        key, last = entries[-1]  # The last file's own key, which points into that file.
        if isinstance(last, Keyed):
            mappings: list[Keyed] = []
            while entries and isinstance(entries[-1][1], Keyed):
                mappings.insert(0, entries.pop()[1])
            merged[key] = _merge(mappings)
        elif last is not None or all(value is None for _key, value in entries):
            merged[key] = last
    return merged


def _written_out(tree: Keyed, diagnostics: list[Diagnostic]) -> tuple[Keyed, tuple[Multiple, ...]]:
    """A spec's tree with a quantity for each multiple, and those multiples. It warns of tolerances."""
    multiples: list[Multiple] = []
    faults: list[Diagnostic] = []

    def visit(node: Any, path: Location) -> Any:
        if path and isinstance(node, Keyed) and "times" in node and "of" in node:
            try:
                multiples.append(read_multiple(tree, node, path))
            except InvalidInput as fault:
                faults.extend(fault.diagnostics)
                return node
            return multiples[-1].written_at(node["times"])
        changed = []
        for step, child in node.items() if isinstance(node, Keyed) else enumerate(node):
            if isinstance(child, (Keyed, Items)):
                if (new := visit(child, (*path, step))) is not child:
                    changed.append((step, new))
            elif child and step == "tolerance" and path[2:] != ("load",):  # A static load's is one-sided by meaning.
                diagnostics.extend(one_sided(child))
        if not changed:
            return node  # It may have been read already, for another spec.
        copy = type(node)(node)
        copy.place = node.place
        for step, new in changed:
            copy[step] = new
        return copy

    written = visit(tree, ())
    if faults:
        raise InvalidInput(*dict.fromkeys(faults))
    return written, tuple(multiples)
