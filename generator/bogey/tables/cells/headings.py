"""A column's heading: its name, unit and multiplier."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from bogey.tables.cells.scales import Scale, plain, read_scale, take_multiplier, unit_named
from bogey.tables.words import find_word
from bogey_schema.units import UNITS, Dimension, Unit

_BRACKETS = re.compile(r"[(\[{<【]([^)\]}>】]*)[)\]}>】]")
_HALF_CYCLES = re.compile(r"(?<![a-z])half[ _-]?cycles?|halbzyklen|(?<![가-힣])반 ?[사싸]이클", re.IGNORECASE)
_EITHER_STATUS = re.compile(r"\(?(?<![^\W_])(f[ _]?(/|or)[ _]?[sc]|[sc][ _]?(/|or)[ _]?f)(?![^\W_])\)?", re.IGNORECASE)
_IMPLIED: tuple[Dimension, ...] = ("torque", "force", "pressure", "temperature", "voltage", "cycles", "time", "length")
# A unit may overrule these names, as in "Time (cycles)" or "Cycles (1/min)".
_LOOSE = ("cycles", "time", "length")
# A lone letter is as often a label ("Load A") as a unit, so it needs a name that agrees.
_LETTERS = {
    "n": r"force|load|thrust|하중", "s": r"time|duration|life|^t$|시간", "h": r"time|duration|life|^t$|시간|수명",
    "v": r"volt|stress|전압", "a": r"current|전류", "%": "",
}  # fmt: skip
_DEGREES = {"c": "°C", "f": "°F", "k": "K"}
_QUALIFIER = re.compile(r"-*|#|n|nf|no\.?|ea|max\.?|min\.?|peak|mean|avg|rms|abs|total|range|amplitude|actual|count|개")


@dataclass(frozen=True)
class Heading:
    """`name` is in lower case, without unit or punctuation. `stray` is bracketed text that is no known unit."""

    index: int
    text: str
    name: str
    unit: Unit | None = None
    multiplier: float = 1.0
    stray: str = ""

    @property
    def dimension(self) -> Dimension | None:
        """What the column measures, by its unit or else by its name."""
        return self.unit.dimension if self.unit else _implied(self.name)

    @property
    def is_a_size(self) -> bool:
        """Whether it holds lengths in a unit too small for a distance that was driven."""
        return self.unit is not None and self.unit.dimension == "length" and self.unit.scale < 1000

    @property
    def transform(self) -> str:
        """The word, such as "log", by which the column holds a function of its quantity. Else ""."""
        return find_word("transformed", spelt_out(self.text))

    @property
    def label(self) -> str:
        """How a message names the column."""
        return f'"{self.text[:60]}"' if self.text else f"column {self.index + 1}"

    @property
    def title(self) -> str:
        """The heading, or the column's number if it has none."""
        return self.text or f"column {self.index + 1}"

    @property
    def reference(self) -> str:
        """What to type for this column, in a shell or in YAML. The number serves where no quoting is safe in both."""
        if re.fullmatch(r"[^\W\d]\w{2,}", self.text) and self.text.casefold() not in ("yes", "off", "true", "false"):
            return self.text
        if re.fullmatch(r"[\w ()\[\]/.,·°#+-]{1,60}", self.text) and not self.text.isdigit():
            return f'"{self.text}"'
        return f'"{self.index + 1}"'

    @property
    def identifies(self) -> bool:
        """Whether the column numbers or labels its rows, so that its numbers measure nothing."""
        return self.dimension is None and bool(find_word("identifier", self.name))


HeadingTest = Callable[[Heading], bool]


def folded(text: str) -> str:
    """One form for text that differs only by case, spacing or character width."""
    return plain(text).casefold()


def words(text: str) -> str:
    """Text in lower case, without punctuation."""
    return " ".join(re.findall(r"[^\W_]+|#", folded(text)))


def spelt_out(text: str) -> str:
    """All the words of a heading, those in brackets too, without the two phrases that `read_heading` resolves.

    >>> spelt_out("LogLife (half cycles)")
    'log life cycles'
    """
    return _name(_EITHER_STATUS.sub("end", _HALF_CYCLES.sub("cycles", plain(text[:200]))))


def read_heading(text: str, index: int = 0) -> Heading:
    """Take a heading apart.

    >>> heading = read_heading("Shaft_Torque [x100 N·m]")
    >>> heading.name, heading.unit.symbol, heading.multiplier
    ('shaft torque', 'Nm', 100.0)
    """
    simple, halves = _HALF_CYCLES.subn("cycles", plain(text[:200]))
    simple = re.sub(r"^<([^<>]*)>", r"\1", simple)  # some programs put each name in angle brackets
    if _implied(_name(simple)) in _LOOSE or re.search("life|hours", simple, re.IGNORECASE):
        simple = _EITHER_STATUS.sub("end", simple)  # its S is no second
    multiplier, outside = take_multiplier(" ".join(_BRACKETS.sub(" ", simple).replace("_", " ").split()))
    name = _name(outside)
    unit, stray = None, ""
    for inside in map(str.strip, _BRACKETS.findall(simple)):
        if scale := _bracketed_scale(inside, name):
            unit = scale.unit or unit
            multiplier = scale.multiplier if scale.multiplier != 1 else multiplier
        elif "=" not in inside and not _QUALIFIER.fullmatch(inside.casefold()):
            stray = inside
    if unit is None:
        name, unit = _unbracketed_unit(outside)
    if unit is None and _implied(name) == "cycles" and not re.search(r"\bper\b|/|당", outside, re.IGNORECASE):
        unit = UNITS["cycles"]
    if not stray and (power := re.search(r"(?:[x×*] ?10|10[e^])\S*", outside, re.IGNORECASE)):
        stray = power[0]
    return Heading(index, " ".join(text.split()), name, unit, multiplier / 2 if halves else multiplier, stray)


def called(wanted: str, headings: Sequence[Heading]) -> list[Heading]:
    """The columns that a user means by a heading, with or without its unit, or by a number."""
    letters = _letters(wanted)
    tests: tuple[HeadingTest, ...] = (
        lambda heading: heading.text == wanted,
        lambda heading: folded(heading.text) == folded(wanted),
        lambda heading: str(heading.index + 1) == wanted.strip(),
        lambda heading: bool(letters) and letters in (_letters(heading.text), _letters(heading.name)),
        lambda heading: heading.text.startswith(wanted + " ("),
        lambda heading: heading.unit is not None and folded(heading.unit.symbol) == folded(wanted),
    )
    return next(filter(None, ([heading for heading in headings if test(heading)] for test in tests)), [])


def _letters(text: str) -> str:
    return words(text).replace(" ", "")


def _name(text: str) -> str:
    return words(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text))


@lru_cache(maxsize=1024)
def _implied(name: str) -> Dimension | None:
    return next((dimension for dimension in _IMPLIED if find_word(dimension, name)), None)


def _agrees(unit: Unit, name: str) -> bool:
    """False for the likes of "Torque (min)" and "Cycles (N)"."""
    implied = _implied(name)
    if implied in _LOOSE:
        return unit.symbol != "N" and (implied != "cycles" or unit.dimension not in ("time", "length"))
    return implied in (None, unit.dimension) or unit.symbol not in ("min", "%")


def _bracketed_scale(text: str, name: str) -> Scale | None:
    implied = _implied(name)
    if text.casefold() in _DEGREES and (implied == "temperature" or name in ("t", "stress") or text == "C"):
        return Scale(UNITS[_DEGREES[text.casefold()]])
    if text in ("m", "M") and implied in ("cycles", "length"):
        return Scale(None, 1e6) if implied == "cycles" else Scale(UNITS["m"])
    if text in ("n", "N") and re.search(r"speed|drehzahl|number|count|qty|quantity|samples|fail|susp", name):
        return None  # the symbol of a speed or a count
    if text == "n" and not re.search(_LETTERS["n"], name):
        return None
    scale = read_scale(text)
    if scale is None or scale.unit is None or _agrees(scale.unit, name):
        return scale
    return None


def _unbracketed_unit(text: str) -> tuple[str, Unit | None]:
    """The name and unit of "torque_Nm", "Speed / rpm", "kV" or "Hours to failure"."""
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z])|(?<=[가-힣])(?=[A-Za-z%])", " ", text)
    whole = _name(text)
    text = re.sub(r" per ", "/", text, flags=re.IGNORECASE)
    for start in [0, *(gap.end() for gap in re.finditer(r"[ ,/:.-]+", text))]:
        name, tail = _name(text[:start]).removesuffix(" in"), text[start:].casefold()
        if tail in _DEGREES and (_implied(name) == "temperature" or name == "t"):
            return name, UNITS[_DEGREES[tail]]
        unit = unit_named(text[start:])
        if unit is None or not _agrees(unit, name) or tail in ("in", "std", "rev", "시간", "cycle", "times"):
            continue
        if len(tail) == 1 and tail.isascii() and not (tail in _LETTERS and re.search(_LETTERS[tail], name)):
            continue
        if text[start:] == "S" and not text.isupper():
            continue  # more likely a suspension than seconds
        if len(tail) == 1 and re.search(r"\b(or|and|to|of|at|for|type|mode|group|[a-z])$", name) and name != "t":
            continue  # a label, as in "Time to H" or "Life of type S"
        if _implied(name) == "cycles" and name[-1].isdigit() and unit.dimension != "cycles":
            continue  # a condition, as in "Cycles at 1000 rpm"
        if re.search(r"\bat [\d ]+$", name):
            continue  # likewise "Hours at 85 °C"
        if "/" in text[:start] and not (_implied(name) == unit.dimension or re.search("speed|load|^t$", name)):
            continue  # a rate, such as presses/km
        return name, unit
    first = re.search(r"\b(hours|hrs|minutes|seconds|days|weeks|months|years|km|kilomet(?:er|re)s|miles)\b", whole)
    return whole, unit_named(first[1]) if first and "/" not in text else None
