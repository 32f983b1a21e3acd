"""YAML → a tree of text that remembers where each piece stands. The schema, not YAML, decides what a scalar means."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from bogey_schema import limits
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal, warning
from bogey_schema.lookalikes import straighten

Location = tuple[str | int, ...]

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_CUT_SHORT = re.compile(r" #[^\s#]")
_NULLS = ("", "~", "null", "Null", "NULL")
UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


class Scalar(str):
    """A value as it was typed, with its place and the file that holds it."""

    place: Place
    origin: Path


class Items(list[Any]):
    """A YAML sequence, with its place."""

    place: Place


class Keyed(dict[Any, Any]):
    """A mapping whose keys are `Scalar`s.

    `read_by` is the class that last tried to read it, and knows its keys. `model` is what it was read as: many specs
    may share a fragment's mapping, and it is read once. So nothing may change a tree, or a model's lists and mappings.
    """

    place: Place
    read_by: Any = None
    model: Any = None

    @functools.cached_property
    def key_places(self) -> dict[Any, Place]:
        """Where each key is written."""
        return {key: key.place for key in self if isinstance(key, Scalar)}


def parse(text: str, name: str, origin: Path, *, is_record: bool = False) -> tuple[Any, list[Diagnostic]]:
    """The tree, and the faults that do not stop the reading. Nobody types a record, and it may span many specs."""
    if is_record:
        builder = _Builder(text, name, origin, room=limits.RECORD_BYTES // limits.SPEC_BYTES)
    else:
        builder = _Builder(straighten(text), name, origin)
    try:
        return builder.document(), builder.diagnostics
    except yaml.MarkedYAMLError as error:
        raise InvalidInput(*builder.diagnostics, builder.syntax_error(error)) from None
    except (yaml.YAMLError, ValueError) as error:
        raise refusal("yaml-syntax", f"this is not valid YAML: {error}", Place(name)) from None


def locate(tree: Any, path: Location, *, key: bool = False) -> Place:
    """Where the value at `path` stands, or its key; for a missing value, the nearest key above it."""
    node, heading = tree, tree.place
    for step in path:
        if isinstance(node, Keyed) and step in node:
            heading = node.key_places[step]
        elif isinstance(node, Items) and isinstance(step, int) and step < len(node):
            heading = getattr(node[step], "place", heading)
        else:
            break
        node = node[step]
    place: Place = node.place if isinstance(node, Scalar) and not key else heading
    return place


class _Builder:
    """Builds from parser events, so that depth and alias limits bite before any memory is spent."""

    def __init__(self, text: str, name: str, origin: Path, room: int = 1) -> None:
        self.text, self.name, self.origin, self.room = text, name, origin, room
        self.lines = text.split("\n")
        self.diagnostics: list[Diagnostic] = []
        self.anchors: dict[str, Any] = {}
        self.nodes = self.characters = 0
        self.events: Iterator[Any] = yaml.parse(text, _LOADER)

    def document(self) -> Any:
        if found := UNPRINTABLE.search(self.text):
            line = self.text.count("\n", 0, found.start())
            column = found.start() - self.text.rfind("\n", 0, found.start()) - 1
            raise self._unprintable(found[0], self._place(line, column, 1))
        tree = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                node = self._node(event, 0)
                if tree is not None and node is not None:
                    hint = "keep one spec in each file"
                    raise refusal("yaml-syntax", "a second document starts here", self._span(event), hint)
                tree = tree if node is None else node
        return tree

    def syntax_error(self, error: yaml.MarkedYAMLError) -> Diagnostic:
        unclosed = any(word in (error.context or "") for word in ("flow", "quoted", "simple key"))
        mark = error.context_mark if unclosed and error.context_mark else error.problem_mark
        place = self._place(mark.line, mark.column, 1) if mark else Place(self.name)
        if "nesting depth" in (error.problem or ""):  # The scanner reads ahead, and meets its own limit first.
            return Diagnostic("limit", f"the file passes the limit of {limits.YAML_DEPTH} levels of nesting", place)
        if re.match(r" *\t", place.excerpt):
            hint = "indent with spaces; how wide a tab is would be a guess"
            return Diagnostic("tab-indent", "this line is indented with a tab", place, hint)
        hint = "check the indentation, and put quotes around text that holds ': ' or starts with a symbol"
        cause = " ".join(filter(None, (error.context, error.problem)))
        return Diagnostic("yaml-syntax", f"this is not valid YAML: {cause}", place, hint)

    def _node(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                hint = "put quotes around text that starts with *"
                raise refusal("yaml-syntax", f"no anchor &{event.anchor} comes before this", self._span(event), hint)
            return self._copy(self.anchors[event.anchor], event, depth)
        if event.tag is not None:
            hint = "put quotes around text that starts with !"
            self.diagnostics.append(Diagnostic("yaml-tag", "a spec uses no YAML tags", self._span(event), hint))
        self._spend(event, len(getattr(event, "value", "")), depth)
        node: Any
        if isinstance(event, yaml.ScalarEvent):
            node = None if not event.style and event.value in _NULLS else self._scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Items(self._node(child, depth + 1) for child in self._children())
            node.place = self._span(event)
        else:
            node = self._mapping(event, depth)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def _copy(self, node: Any, alias: Any, depth: int) -> Any:
        """An alias is written out, since its place may take other keys than its anchor's."""
        self._spend(alias, len(node) if isinstance(node, Scalar) else 0, depth)
        inner = functools.partial(self._copy, alias=alias, depth=depth + 1)
        if isinstance(node, Items):
            copy: Keyed | Items = Items(map(inner, node))
        elif isinstance(node, Keyed):
            copy = Keyed((inner(key), inner(value)) for key, value in node.items())
        else:
            return node
        copy.place = node.place
        return copy

    def _children(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def _scalar(self, event: Any, text: str | None = None) -> Scalar:
        scalar = Scalar(event.value if text is None else text)
        scalar.place, scalar.origin = self._span(event), self.origin
        if found := UNPRINTABLE.search(scalar):
            raise self._unprintable(found[0], scalar.place)
        end = event.end_mark
        if not event.style and _CUT_SHORT.match(self._line(end.line), end.column):
            message = "YAML drops the rest of this line as a comment"
            hint = "put quotes around the text to keep it, or a space after # if it is a comment"
            self.diagnostics.append(warning("text-cut-short", message, self._place(end.line, end.column + 1, 1), hint))
        return scalar

    def _mapping(self, start: Any, depth: int) -> Keyed:
        mapping, merged = Keyed(), Keyed()
        mapping.place = self._span(start)
        keys: dict[str, Scalar] = {}
        cut: dict[Scalar | None, Diagnostic] = {}
        last = None
        for event in self._children():
            key = self._node(event, depth + 1)
            if not isinstance(key, Scalar):
                hint = "put quotes around text that starts with { or ["
                raise refusal("yaml-syntax", "a key must be plain text", self._span(event), hint)
            value_event = next(self.events)
            value = self._node(value_event, depth + 1)
            has_colon = key.place.excerpt[event.end_mark.column :].lstrip().startswith(":")
            if start.flow_style and value is None and not has_colon and isinstance(mapping.get(last), Scalar):
                whole = f"{mapping[last]},{'' if key[:1].isdigit() else ' '}{key}"
                hint = f'quote it: "{whole}"'
                if re.match(r"-?(?:[0-9]+,(?![0-9]{3}(?![0-9]))|0,)[0-9]", whole):
                    whole = whole.replace(",", ".", 1)
                    hint = f"write the decimal mark as a point: {whole}"
                message = "inside braces a comma ends the value, so the rest reads as a key"
                cut[last] = Diagnostic("comma-in-braces", message, cut[last].place if last in cut else key.place, hint)
                mapping[last] = self._scalar(event, whole)
            elif key in keys:
                message = f"{key} is given twice, here and on line {keys[key].place.line}"
                self.diagnostics.append(Diagnostic("repeated-key", message, key.place, "keep one of them"))
            elif key == "<<" and isinstance(value, Keyed):
                merged = value
            else:
                mapping[key], keys[key], last = value, key, key
        self.diagnostics += cut.values()
        for key, value in merged.items():
            mapping.setdefault(key, value)
        return mapping

    def _spend(self, event: Any, characters: int, depth: int) -> None:
        self.nodes += 1
        self.characters += characters
        for used, limit, what in (
            (depth, limits.YAML_DEPTH, "levels of nesting"),
            (self.nodes, limits.YAML_NODES * self.room, "values, with aliases expanded"),
            (self.characters, limits.YAML_CHARACTERS * self.room, "characters, with aliases expanded"),
        ):
            if used > limit:
                raise refusal("limit", f"the file passes the limit of {limit:,} {what}", self._span(event))

    def _span(self, event: Any) -> Place:
        start, end = event.start_mark, event.end_mark
        width = end.column - start.column if end.line == start.line else len(self.text)
        return self._place(start.line, start.column, max(width, 1))

    def _place(self, line: int, column: int, width: int) -> Place:
        return Place(self.name, line + 1, column + 1, width, self._line(line))

    def _line(self, number: int) -> str:
        return self.lines[number] if number < len(self.lines) else ""

    @staticmethod
    def _unprintable(character: str, place: Place) -> InvalidInput:
        message = f"the text holds the control character U+{ord(character):04X}"
        return refusal("control-character", message, place, "delete it; in double quotes, write a backslash as \\\\")
