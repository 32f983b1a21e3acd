"""A cell's text as a value of a spec. Each function gives None unless the cell says exactly that, in one way only."""

import datetime
import re
import unicodedata
from contextlib import suppress

from bogey.importing.roles import Column
from bogey.importing.words import says, squashed
from bogey_schema.kinds import KIND
from bogey_schema.units import find_unit

_PIECES = r"(?:ea|pcs?|pieces?|parts?|samples?|units?|specimens?|개|대)\.?"
_COUNT = rf"(?:n ?= ?)?([1-9][0-9]*)(?:\.0+)?(?: ?{_PIECES})?"
_LOTS = r"([1-9][0-9]*) ?(?:lots?|로트)"
_PER_CENT = r"([1-9][0-9](?:\.[0-9]{1,4})?) ?%?"
_NUMBER = r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?|[1-9][0-9]*(?:\.[0-9]+)?|0\.[0-9]*[1-9][0-9]*"
_THOUSAND_OR_ONE = r"[1-9][0-9]{0,2}[%s][0-9]{3}(?![0-9,.])"


def plain(text: str) -> str:
    """Text without full-width forms. Superscripts stay as typed: NFKC would turn 10⁶ into 106."""
    composed = unicodedata.normalize("NFC", text)
    return "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in composed)


def _match(pattern: str, text: str) -> re.Match[str] | None:
    return re.fullmatch(pattern, " ".join(plain(text).split()), re.IGNORECASE)


def reads_two_ways(text: str, *, decimal_commas: bool) -> bool:
    """Whether the leading number may be a thousand times larger or smaller.

    >>> [reads_two_ways(text, decimal_commas=False) for text in ("1.500 h", "1,500 h", "1.5 h")]
    [True, False, False]
    """
    return _match("[-+]?" + _THOUSAND_OR_ONE % (".," if decimal_commas else ".") + ".*", text) is not None


def samples(text: str) -> int | dict[str, int] | None:
    """A count, or lots of a count.

    >>> samples("6 EA"), samples("77 x 3 lots"), samples("3 per axis")
    (6, {'lots': 3, 'per_lot': 77}, None)
    """
    if found := _match(_COUNT, text):
        return int(found[1])
    if found := _match(f"{_LOTS} ?[x×*] ?{_COUNT}", text):
        return {"lots": int(found[1]), "per_lot": int(found[2])}
    if found := _match(f"{_COUNT} ?[x×*] ?{_LOTS}", text):
        return {"lots": int(found[2]), "per_lot": int(found[1])}
    found = _match(r"([0-9,]+) \((?:로트 )?([1-9][0-9]*)(?: lots of|개 ×) ([1-9][0-9]*)개?\)", text)
    if found and found[1].replace(",", "") == str(int(found[2]) * int(found[3])):
        return {"lots": int(found[2]), "per_lot": int(found[3])}
    return None


def failures(text: str) -> int | None:
    """A count that may be zero."""
    found = _match("[0-9]{1,4}", text)
    return int(found[0]) if found else None


def target(text: str) -> str | None:
    """A reliability with its confidence, or either kind of life target alone.

    >>> target("R95% C90%"), target("b10"), target("R97/C50 at 10 years")
    ('R95/C90', 'B10', None)
    """
    if found := _match(rf"R ?=? ?{_PER_CENT}(?: ?[/,]? ?C ?=? ?{_PER_CENT})?", text):
        return f"R{found[1]}/C{found[2]}" if found[2] else f"R{found[1]}"
    found = _match(r"B(?:[1-9][0-9]?|0\.[1-9])", text)
    return found[0].upper() if found else None


def reliability(text: str) -> str | None:
    """Under this heading, a share alone is a target too."""
    share = per_cent(text)
    return f"R{share[:-1]}" if share else target(text)


def per_cent(text: str) -> str | None:
    """A share of at least a tenth.

    >>> per_cent("90 %"), per_cent("0.975"), per_cent("high")
    ('90%', '97.5%', None)
    """
    if found := _match(_PER_CENT, text):
        return f"{found[1]}%"
    found = _match(r"0\.[1-9][0-9]{0,5}", text)
    return f"{100 * float(found[0]):.10g}%" if found else None


def length(text: str, column: Column) -> str | None:
    """Cycles or a time. The unit stands in the cell or in the heading, and the two must agree."""
    found = _match(rf"({_NUMBER}) ?([^\W\d]*)\.?", text)
    if found is None:
        return None
    unit = find_unit(found[2] or column.unit, any_case=True)
    if unit is None or unit.dimension not in ("cycles", "time") or column.unit not in ("", unit.symbol):
        return None
    # A "duration" in days may be the time that the lab books, with set-up and weekends.
    may_be_calendar = unit.scale >= 86_400 and re.search("duration|기간", squashed(column.heading))
    return None if may_be_calendar else f"{found[1]} {unit.symbol}"


def date(text: str) -> datetime.date | None:
    """A date that starts with its year, or names its month. In 01/02/2027, either number may be the month.

    >>> date("2027년 2월 1일") == date("1-Feb-2027") == date("February 1, 2027") != date("01/02/2027")
    True
    """
    words = " ".join(re.findall("[0-9]+|[^0-9 ,./년월일-]+", plain(text)))
    for form in ("%Y %m %d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y"):
        with suppress(ValueError):
            return datetime.datetime.strptime(words, form).date()
    return None


def kind(text: str) -> str | None:
    """A kind of test, by its own name."""
    return next((name for name in KIND.models if says(f"{squashed(name)}(?:test)?", text)), None)


def short_line(text: str) -> str | None:
    """Text that fits a key such as `stage` or `revision`."""
    return text if len(text) <= 80 and "\n" not in text else None
