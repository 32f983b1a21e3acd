"""Places in a file ↔ positions in the editor, which counts in UTF-16 or in bytes."""

import re
from collections.abc import Iterator
from typing import Any

from lsprotocol import types
from pygls.workspace import PositionCodec

from bogey.core.context import KeyPath
from bogey_schema.diagnostics import Place
from bogey_schema.yaml_tree import Items, Keyed, Scalar


class SourceText:
    """The lines of one file.

    A place counts in its line as it was parsed, with lookalikes made plain. That changes the number of spaces alone, so
    the other characters lead from one to the other.
    """

    def __init__(self, text: str, codec: PositionCodec) -> None:
        self.lines, self.codec = re.split("\r\n?|\n", text.removeprefix("\ufeff")), codec

    def range_of(self, place: Place) -> types.Range:
        """The text that a place marks. One without an excerpt marks its whole line."""
        number = min(max(place.line, 1), len(self.lines)) - 1
        line = self.lines[number]
        marks = [index for index, character in enumerate(line) if not character.isspace()]
        if place.excerpt and place.column:
            first = _count(place.excerpt[: place.column - 1])
            marks = marks[first : _count(place.excerpt[: place.column - 1 + place.width])] or marks[first:][:1] or marks
        start, end = (marks[0], marks[-1] + 1) if marks else (0, len(line))
        return types.Range(self._position(number, start), self._position(number, end))

    def end_of(self, place: Place) -> types.Position:
        """The end of a place's line."""
        return self.range_of(Place(place.file, place.line)).end

    def line_with(self, *words: str) -> Place:
        """The first line that holds the first of the words to be found, or else the top."""
        numbers = (number for word in words for number, line in enumerate(self.lines, 1) if word in line)
        return Place("", next(numbers, 1))

    def scalar_at(self, tree: Keyed, cursor: types.Position) -> tuple[KeyPath, Scalar] | None:
        """The last key or value that starts before the cursor on its line, with the keys that lead to it."""
        found = None
        for keys, scalar in _scalars(tree, ()):
            if scalar.place.line == cursor.line + 1 and self.range_of(scalar.place).start <= cursor:
                found = keys, scalar
        return found

    def _position(self, number: int, index: int) -> types.Position:
        return types.Position(number, self.codec.client_num_units(self.lines[number][:index]))


def _count(text: str) -> int:
    return len("".join(text.split()))


def _scalars(node: Any, keys: KeyPath) -> Iterator[tuple[KeyPath, Scalar]]:
    if isinstance(node, Scalar):
        yield keys, node
    elif isinstance(node, Items):
        for item in node:
            yield from _scalars(item, keys)
    elif isinstance(node, Keyed):
        for key, value in node.items():
            yield (*keys, key), key
            yield from _scalars(value, (*keys, key))
