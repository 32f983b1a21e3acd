"""What a lab types into one cell: a reading, a length, or OK and NG. Only what has one plain meaning is taken."""

import math
import re
from datetime import datetime
from typing import Literal

from bogey.core.entry_rules import NO_LOT, NOTHING
from bogey.results.records import Value
from bogey.tables import (
    UNCALCULATED,
    Cell,
    Mark,
    Numeral,
    is_phrase,
    parse_status,
    read_hours,
    read_numeral,
    read_scale,
    unit_named,
)
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput, refusal
from bogey_schema.values import Reading

Marking = Mark | Literal["usually comma"] | None
"""The decimal mark for certain, or only the one that the lab says it uses. None is usually a point."""

_TICKS = ("✓", "✔", "○")
_BOUND = re.compile(r"(?:(?P<below><=?|[≤＜])|(?P<above>>=?|[≥＞]))?\s*(?P<rest>.*)")
# No second reading starts with 0 and another digit, so 974 000 is one number. 950 980 may be two.
_SPACED = re.compile(r"(?<![\d.,])\d+( [1-9]\d\d)+(?! ?\d)")
_MOST_TIMES_EXPECTED = 10
_FIRST_REAL_YEAR = 1950


def is_missing(cell: Cell) -> bool:
    """Whether it is empty, or says that there is nothing."""
    return cell.text.casefold() in NOTHING


def read_name(cell: Cell) -> str:
    """A serial number or a lot. A ditto mark names none."""
    return "" if cell.text.casefold() in NO_LOT else cell.text


def bad_entry(cell: Cell, problem: str, hint: str) -> InvalidInput:
    """An error at a cell, which quotes it."""
    return refusal("bad-entry", f"{cell.text[:40]!r} {problem}", cell.place, hint)


def uncalculated(cell: Cell) -> InvalidInput:
    """The error at a formula that no program has worked out."""
    hint = "open the file in Excel or LibreOffice and save it, or type the value"
    return refusal("uncalculated", "this formula has no stored result", cell.place, hint)


def read_check(cell: Cell) -> bool | None:
    """Whether an inspection found the sample sound. None if it does not say."""
    if is_missing(cell):
        return None
    if cell.text in _TICKS or is_phrase("sound", cell.text):
        return True
    if parse_status(cell.text):
        return False
    raise bad_entry(cell, "is neither OK nor NG", "write OK or NG, and anything else under remarks")


def read_value(cell: Cell, unit: str, decimal: Marking, *, headed: str = "", multiplier: float = 1) -> Value | None:
    """A reading in `unit`, or None if it is missing. `headed` is its column's unit, where that is another."""
    if is_missing(cell):
        return None
    parts = _BOUND.fullmatch(cell.text)
    assert parts
    number, suffix = _number(cell, parts["rest"], decimal, most=0)
    if suffix and multiplier != 1:
        raise bad_entry(cell, "has a unit, which the heading's multiplier may not apply to", "remove one")
    number = _converted(cell, number * multiplier, suffix or headed or unit, unit)
    return Value(-math.inf if parts["below"] else number, math.inf if parts["above"] else number, cell.place)


def read_length(cell: Cell, unit: str, expected: float, decimal: Marking = None) -> float:
    """A count, a time or a load, in the column's `unit`. `expected` is the size that the test asks for."""
    if is_missing(cell):
        raise refusal("bad-entry", "a number is missing here", cell.place, "enter what the sample reached")
    if (hours := _hours(cell)) is not None:
        if unit in ("min", "s") and (not isinstance(cell.stored, str) or cell.text.count(":") == 1):
            raise bad_entry(cell, "may be hours and minutes, or minutes and seconds", f"enter a number in {unit}")
        return _converted(cell, hours, "h", unit)
    most = _MOST_TIMES_EXPECTED * expected
    number, suffix = _number(cell, cell.text, decimal, most=most, is_whole=unit == "cycles")
    if number < 0:
        raise bad_entry(cell, "is below 0", "enter what the sample reached")
    scale = read_scale(suffix) if unit == "cycles" and suffix else None
    if scale:
        number, suffix = float(f"{number * scale.multiplier:.15g}"), scale.unit.symbol if scale.unit else ""
    return _converted(cell, number, suffix or unit, unit)


def _hours(cell: Cell) -> float | None:
    """A spreadsheet turns 915:00 into a duration, a time of day or a day early in 1900, by the cell's format."""
    if isinstance(cell.stored, datetime) and cell.stored.year < _FIRST_REAL_YEAR and cell.stored.year != 1904:
        from openpyxl.utils.datetime import to_excel

        return round(24 * float(to_excel(cell.stored)), 6)  # type: ignore[no-untyped-call]
    return read_hours(cell.text)


def _number(cell: Cell, text: str, decimal: Marking, *, most: float, is_whole: bool = False) -> tuple[float, str]:
    """The number and what follows it. Doubtful separators group thousands only in a number of at most `most`."""
    if cell.value == UNCALCULATED:
        raise uncalculated(cell)
    numeral = read_numeral(text)
    if numeral is None or re.match(r"[\d.,/~±+-]", numeral.suffix):
        raise bad_entry(cell, "cannot be read as one number", "enter one number, and anything else under remarks")
    number = _by_mark(cell, numeral, decimal, math.inf if is_whole else most)
    if _SPACED.search(text) and number > most:
        raise bad_entry(cell, "may be one number or several", "enter one reading, without spaces in it")
    if not abs(number) <= limits.MAGNITUDE:
        raise bad_entry(cell, "is too large", "check the number")
    return number, numeral.suffix


def _by_mark(cell: Cell, numeral: Numeral, decimal: Marking, most: float) -> float:
    point, comma = numeral.point, numeral.comma
    if point is None or comma is None:
        return point or comma or 0.0
    if point == comma or not isinstance(cell.value, str) or decimal == "point":
        return point
    if decimal == "comma":
        return comma
    # With the usual mark, 1.250 is small. With the other, 1,250 is large only where that is what one expects.
    usual, other, number = (",", ".", comma) if decimal == "usually comma" else (".", ",", point)
    is_count = most == math.inf
    if (usual in cell.text and not is_count) or (other in cell.text and abs(number) <= most):
        return number
    hint = "type it without thousands separators; name the decimal mark on a test sheet's summary, or with --decimal"
    raise bad_entry(cell, f"could be {point:g} or {comma:g}", hint)


def _converted(cell: Cell, number: float, given: str, unit: str) -> float:
    shown = unit_named(cell.look.added_words) if type(cell.value) is float else None
    if shown and Reading(1, shown.symbol).to(given) not in (None, 1):
        raise bad_entry(cell, f"is shown in {shown.symbol}, and its column is in {given}", "type it with its unit")
    if given == unit or (given == "%" and unit.startswith("%")):
        return number
    known = unit_named(given.removesuffix("."))
    value = Reading(number, known.symbol if known else given).to(unit)
    if value is None:
        wanted = f"a number in {unit}" if unit else "a number without a unit"
        raise bad_entry(cell, f"is not {wanted}", f"enter {wanted}, and anything else under remarks")
    return value
