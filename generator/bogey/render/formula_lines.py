"""A formula cut into pieces and lines that fit a table's cell. Browsers and LibreOffice cannot break one themselves."""

import functools
from collections.abc import Callable, Iterator, Sequence

from bogey.render.formulas import Atom, Bracketed, Fraction, Node, Row, Scripted, parse

# In digits. It suits the formula's column on a page, and the whole width of a phone.
LINE_WIDTH = 44
# A node leaves room on its line for an operator and a function's name.
_LEAD = 6
_TIMES, _EQUALS = Atom("operator", "×"), Atom("operator", "=")
_CHARACTER_WIDTHS = {"number": 1.0, "variable": 1.5, "word": 1.1, "operator": 2.5, "mark": 1.2, "space": 0.4}


def width(row: Row) -> float:
    """About how wide a row is set, in digits."""
    return sum(map(_node_width, row))


@functools.lru_cache(maxsize=1024)
def _node_width(node: Node) -> float:
    if isinstance(node, Atom):
        return _CHARACTER_WIDTHS[node.kind] * len(node.text) - 0.4 * (node.text.count(".") + node.text.count(","))
    if isinstance(node, Fraction):
        return max(width(node.above), width(node.below)) + 0.6
    if isinstance(node, Scripted):
        return _node_width(node.base) + 0.8 * max(width(node.lower), width(node.upper))
    return width(node.inner) + 2.6


@functools.lru_cache(maxsize=1024)
def pieces(text: str, room: float = LINE_WIDTH) -> tuple[Row, ...]:
    """A formula cut before each outer operator. There are none if it cannot be read."""
    cut: list[Row] = []
    used = 0.0
    for node in _opened(parse(text) or (), room - _LEAD):
        needed = _node_width(node)
        if not cut or (isinstance(node, Atom) and node.kind == "operator") or used + needed > room:
            cut.append(())
            used = 0
        used += needed
        cut[-1] += (node,)
    return tuple(cut)


@functools.lru_cache(maxsize=1024)
def lines(text: str, room: float = LINE_WIDTH) -> tuple[Row, ...]:
    """The pieces, as many to a line as fit. A line breaks at = before it does at +, and there before it does at ×."""
    whole = parse(text)
    if whole and width(whole) <= room:
        return (whole,)
    rows = pieces(text, room)
    rows = _joined(rows, room, lambda row: row[0] == _TIMES)
    rows = _joined(rows, room, lambda row: row[0] != _EQUALS)
    return _joined(rows, room, lambda _row: True)


def _joined(rows: Sequence[Row], room: float, may_follow: Callable[[Row], bool]) -> tuple[Row, ...]:
    joined: list[Row] = []
    for row in rows:
        if joined and may_follow(row) and width(joined[-1] + row) <= room:
            joined[-1] += row
        else:
            joined.append(row)
    return tuple(joined)


def _opened(row: Row, room: float) -> Iterator[Node]:
    """The same row, with each node that is too wide written out flat."""
    for node in row:
        match node:
            case _ if _node_width(node) <= room:
                yield node
            case Bracketed(inner, opening, closing):
                yield from (Atom("mark", opening), *_opened(inner, room), Atom("mark", closing))
            case Fraction(above, below):
                yield from _opened((_grouped(above), Atom("operator", "/"), _grouped(below)), room)
            case Scripted(base, lower, upper) if width(upper) > room / 2:
                unraised = Scripted(base, lower) if lower else base
                yield from _opened((unraised, Atom("operator", "^"), _grouped(upper)), room)
            case Scripted(Bracketed(inner, opening, closing)):
                yield from (Atom("mark", opening), *_opened(inner, room), node._replace(base=Atom("mark", closing)))
            case _:
                yield node


def _grouped(row: Row) -> Node:
    return row[0] if len(row) == 1 and not isinstance(row[0], Fraction) else Bracketed(row)
