"""Units and multipliers as tables spell them: `kNm`, `x1000`, `thousands of cycles`, `천 회`."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from bogey_schema.units import UNITS, Unit, find_unit

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_WORDS = {
    "hundred": 1e2, "thousand": 1e3, "k": 1e3, "kilo": 1e3, "tsd": 1e3, "lakh": 1e5, "m": 1e6, "mega": 1e6,
    "mio": 1e6, "million": 1e6, "billion": 1e9, "백": 1e2, "천": 1e3, "만": 1e4, "십만": 1e5, "백만": 1e6,
    "천만": 1e7, "억": 1e8,
}  # fmt: skip
_POWER = r"(?P<power>10 ?(?:\^|\*\*) ?\+?\d{1,2}|10?e\+?\d{1,2}|10{0,2}(?:[,.' ]?000){1,3}|100?)(?:'?s\b)?(?![\d^%-])"
_COUNTED = r"(?:cycles?|revs?|revolutions|회|사이클)"
_MULTIPLIERS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?<!per )\b(?:in )?(?P<word>hundred|thousand|million|billion|lakh|tsd|mio)s?\b\.?(?: of\b)?",
        rf"(?:(?<![a-z])x|[×*]) ?{_POWER}",
        rf"/ ?{_POWER}$",
        rf"(?:^|\bin ){_POWER}(?: of\b)?(?= ?(?:{_COUNTED}|h|hrs?|hours|km|mi|miles|시간)?$)",
        rf"(?<!per)(?<!at) {_POWER}(?= ?{_COUNTED}$)",
        r"(?<!per) (?P<power>10\^\d{1,2}|1e\d{1,2})(?= ?\w*$)",
        r"^(?:in )?'?(?P<power>000)(?:'?s)?\b",
        rf"\b(?P<word>k|m|kilo|mega)[ -]?(?={_COUNTED}\b)",
        r"\b(?P<word>k) (?=km|mi\b|miles|h\b|hours)",
        r"(?<![가-힣])(?P<word>십만|백만|천만|백|천|만|억) ?(?=회|사이클|시간|km|$)",
    )
]
_MORE_UNITS = {
    "cycles": "rev revs revolutions turns cyc cyc. times 번 회전 싸이클 zyklen lastwechsel",
    "rpm": "rev/min revs/min u/min tr/min giri/min min-1 min^-1 cycles/minute",
    "Hz": "rps rev/s cps cycles/s cycles/sec cycles/second",
    "min": "mins", "s": "secs", "ms": "msec", "h": "std stunden", "N": "newton newtons", "A": "amps",
    "°C": "celsius deg_c degrees_c degreesc", "°F": "fahrenheit deg_f degrees_f degreesf",
    "K": "kelvin degrees_k", "km/h": "kmh km/hr", "%": "percent pct", "lbf": "lb lbs",
}  # fmt: skip
_SPELLINGS = {spelling: UNITS[symbol] for symbol, others in _MORE_UNITS.items() for spelling in others.split()}


class Scale(NamedTuple):
    """What a column's numbers count: a unit, and a multiplier such as a thousand."""

    unit: Unit | None = None
    multiplier: float = 1.0


def plain(text: str) -> str:
    """Text in ordinary characters. Compatibility folding alone would turn 10⁶ into 106."""
    text = re.sub("(?<=10)[⁰¹²³⁴-⁹⁻]+", lambda power: "^" + power[0].translate(_SUPERSCRIPTS), text)
    return " ".join(unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").split())


def unit_named(text: str) -> Unit | None:
    """The unit as a heading or a cell may spell it, which is mostly in any case."""
    unit = find_unit(text, any_case=True)
    if unit and unit.dimension == "capacitance":
        return find_unit(text)  # Nf is the cycles to failure, and PF is pass or fail
    return unit or _SPELLINGS.get(text.casefold().replace(" ", "_"))


def take_multiplier(text: str) -> tuple[float, str]:
    """The multiplier that the text holds, or 1, and the text without it.

    >>> take_multiplier("Thousands of cycles"), take_multiplier("Cycles at 1000 rpm")
    ((1000.0, 'cycles'), (1.0, 'Cycles at 1000 rpm'))
    """
    for pattern in _MULTIPLIERS:
        if found := pattern.search(text):
            word = found.groupdict().get("word")
            multiplier = _WORDS.get(word.casefold()) if word else _power(found["power"])
            if multiplier:
                return multiplier, " ".join(f"{text[: found.start()]} {text[found.end() :]}".split())
    return 1.0, text


def _power(text: str) -> float | None:
    if text.lower().startswith("10e"):  # 10E6 is written for both 10⁶ and 10⁷
        return None
    exponent = re.search(r"[e^*] ?\+?(\d+)$", text, re.IGNORECASE)
    return 10.0 ** (int(exponent[1]) if exponent else text.count("0"))


@lru_cache(maxsize=1024)
def read_scale(text: str) -> Scale | None:
    """The meaning of text that is nothing but a unit, a multiplier or both.

    >>> read_scale("천 회").multiplier, read_scale("N·m").unit.symbol, read_scale("approx.")
    (1000.0, 'Nm', None)
    """
    if len(text) > 40:
        return None
    text = re.sub(r"^(?:units? ?:|단위 ?:?|in(?= \D)) ?", "", plain(text), flags=re.IGNORECASE)
    if text in ("k", "K", "M"):
        return Scale(None, _WORDS[text.lower()])
    if unit := unit_named(text):
        return Scale(unit)
    multiplier, rest = take_multiplier(text)
    unit = unit_named(rest.strip(" ,"))
    return Scale(unit, multiplier) if multiplier != 1 and (unit or not rest) else None
