"""The notation of a derivation's steps → a tree that Typst, MathML and Word are all written from.

The notation has + − × · / and ^, brackets, functions such as `ln x` and `max(a; b)`, and symbols whose tail is a
subscript: `t0`, `Ld`, `RHt`. What cannot be read stays plain text.
"""

import functools
import re
from typing import Literal, NamedTuple, TypeAlias

_TOKEN = re.compile(
    r"""\ *(?: (?P<number>\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?)
             | (?P<function>(?:ln|log|exp|a?sin|a?cos|a?tan|max|min)\b | [A-Za-z][a-z]{2,}(?=\(|⁻¹) | [ΓΦ√] | Σ(?=[ (]))
             | (?P<symbol>Σ?Δ?(?:[A-Z]{2,3}|[A-Za-zα-ωΑ-Ω])[a-zα-ω\d]{0,4}ᵢ?(?![a-z]))
             | (?P<sign>⁻¹|[-−+×·/^()\[\];=≤≥<>≈°²³]) )""",
    re.VERBOSE,
)
_SYMBOL = re.compile(r"(Σ?)(Δ?(?:[A-Z]{2,3}|.))([^ᵢ]*)(ᵢ?)")
_BEFORE_EQUALS = re.compile(r" (?==)(?<=\S )")
_RAISED = {"²": "2", "³": "3", "⁻¹": "−1"}
_CLOSING = {"(": ")", "[": "]"}
_BETWEEN_TERMS = frozenset("+−=≤≥<>≈;")


class Formula(str):
    """Text that Bogey itself wrote in this notation, a formula to a line. No other text is typeset."""


class Atom(NamedTuple):
    """A `variable` is in italics and a `word` upright. An `operator` has room around it, and a `mark` has none."""

    kind: Literal["number", "variable", "word", "operator", "mark", "space"]
    text: str


class Fraction(NamedTuple):
    """One row over another."""

    above: "Row"
    below: "Row"


class Scripted(NamedTuple):
    """`lower` is the subscript, and `upper` the power. One of them may be empty."""

    base: "Node"
    lower: "Row" = ()
    upper: "Row" = ()


class Bracketed(NamedTuple):
    """A row in brackets that grow with it."""

    inner: "Row"
    opening: str = "("
    closing: str = ")"


Node: TypeAlias = Atom | Fraction | Scripted | Bracketed
Row: TypeAlias = tuple[Node, ...]
_SPACE, _SLASH = Atom("space", " "), Atom("mark", "/")


class _UnreadableError(Exception):
    pass


def parse(text: str) -> Row | None:
    """One line of the notation, or None if it is something else.

    >>> parse("1 / n")
    (Fraction(above=(Atom(kind='number', text='1'),), below=(Atom(kind='variable', text='n'),)),)
    """
    row: Row = ()
    try:
        for side in _BEFORE_EQUALS.split(text):
            row += _side(side)
    except _UnreadableError:
        return None
    return row


@functools.lru_cache(maxsize=1024)
def _side(text: str) -> Row:
    """One side of an equation. Those in symbols come again in every document, whatever values follow them."""
    parser = _Parser(text)
    start = (Atom("operator", parser.take()),) if parser.next == "=" else ()
    row = start + parser.terms()
    if parser.next:
        raise _UnreadableError
    return row


class _Parser:
    """`next` is the token to come, and `kind` its kind. Both are empty at the end."""

    def __init__(self, text: str) -> None:
        found = list(_TOKEN.finditer(text))
        if "".join(token[0] for token in found) != text:
            raise _UnreadableError
        self.tokens = iter(found)
        self.next = self.kind = ""
        self.follows_space = self.in_power = False
        self.take()

    def take(self) -> str:
        taken = self.next
        self.next = self.kind = ""
        if token := next(self.tokens, None):
            self.next, self.kind = token[0].strip(), token.lastgroup or ""
            self.follows_space = token[0] != self.next
        return taken

    def terms(self) -> Row:
        row = self.product()
        while self.next in _BETWEEN_TERMS:
            sign = self.take()
            row += (Atom("mark", sign), _SPACE) if sign == ";" else (Atom("operator", sign),)
            row += self.product()
        return row

    def product(self) -> Row:
        """A division takes the factors since the last one: a × b / c × d is (a × b) / c, times d."""
        done: Row = ()
        factors = self.factor()
        while self.next in ("×", "·", "/"):
            sign, following = self.take(), self.factor()
            if sign == "/" and self.in_power:
                factors += (_SLASH, *following)
            elif sign == "/":
                factors = (Fraction(_bare(factors), _bare(following)),)
            elif isinstance(factors[-1], Fraction):
                done, factors = (*done, *factors, Atom("operator", sign)), following
            else:
                factors += (Atom("operator", sign), *following)
        return done + factors

    def factor(self) -> Row:
        """Things side by side, such as 2π or −ln 0.9, which hold together more tightly than × and /."""
        row = self.power()
        while self.kind not in ("", "sign") or self.next in _CLOSING:
            follows_word = isinstance(row[-1], Atom) and row[-1].kind == "word"
            is_apart = self.kind == "function" or (follows_word and self.kind != "sign")
            if not is_apart and (self.kind == "number" or (self.kind == "symbol" and self.follows_space)):
                raise _UnreadableError  # These are words, or two numbers that would read as one.
            row += (_SPACE, *self.power()) if is_apart else self.power()
        return row

    def power(self) -> Row:
        """A value with its sign and its exponent."""
        if self.next in ("-", "−"):
            self.take()
            return (Atom("mark", "−"), *self.power())
        row = self.primary()
        if self.next == "°":
            return (*row, Atom("mark", self.take()))
        if self.next in _RAISED:
            return _raised(row, (Atom("number", _RAISED[self.take()]),))
        if self.next != "^":
            return row
        self.take()
        was_in_power, self.in_power = self.in_power, True
        exponent = self.power()
        self.in_power = was_in_power
        return _raised(row, _bare(exponent))

    def primary(self) -> Row:
        kind, text = self.kind, self.take()
        if kind == "number":
            return _number(text)
        if kind == "function":
            return (Atom("word", text),)
        if kind == "symbol":
            return _symbol(text)
        if text not in _CLOSING:
            raise _UnreadableError
        inner = self.terms()
        if self.next != _CLOSING[text]:
            raise _UnreadableError
        return (Bracketed(inner, text, self.take()),)


def _number(text: str) -> Row:
    digits, _e, exponent = text.partition("e")
    if not exponent:
        return (Atom("number", digits),)
    power = Scripted(Atom("number", "10"), upper=(Atom("number", str(int(exponent)).replace("-", "−")),))
    return Atom("number", digits), Atom("mark", "×"), power


def _symbol(text: str) -> Row:
    parts = _SYMBOL.fullmatch(text)
    assert parts
    total, name, tail, index = parts.groups()
    node: Node = Atom("variable", name)
    lower: Row = ()
    if tail:
        lower = (Atom("number" if tail.isdigit() else "word", tail),)
    if index:
        lower += (Atom("mark", ","), Atom("variable", "i")) if tail else (Atom("variable", "i"),)
    if lower:
        node = Scripted(node, lower)
    return (Atom("word", total), node) if total else (node,)


def _raised(row: Row, exponent: Row) -> Row:
    """A power of several nodes, such as a sum or a number with a power of ten, needs brackets."""
    base = row[0] if len(row) == 1 else Bracketed(row)
    if isinstance(base, Scripted):
        return (base._replace(upper=exponent),)
    return (Scripted(base, upper=exponent),)


def _bare(row: Row) -> Row:
    """A fraction's bar, or a power's place, does the work of the brackets."""
    return row[0].inner if len(row) == 1 and isinstance(row[0], Bracketed) else row
