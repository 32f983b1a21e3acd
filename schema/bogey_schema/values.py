"""Numbers, shares and quantities as the values of a spec."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from bogey_schema import limits
from bogey_schema.diagnostics import near_miss
from bogey_schema.model import Parsed, bad_keys, bad_value
from bogey_schema.numbers import figure, split_number, without_noise
from bogey_schema.units import UNITS, Dimension, Quantity, find_unit, symbols_of

EITHER_WAY = re.compile(r"^(±|\+ */? *[-−]) *")
PER_CENT = ("%", "%RH", "% RH")


def single(value: Any, kind: str) -> str:
    """A scalar's text."""
    if isinstance(value, str):
        return value.strip()
    if value is None:
        raise bad_value("wrong-type", f"is empty, but must be {kind}")
    hint = "put quotes around text that holds ': ' or starts with { or [" if kind == "text" else "write one value"
    raise bad_value("wrong-type", f"is a {'list' if isinstance(value, list) else 'mapping'}, not {kind}", hint)


def _split(value: Any, kind: str) -> tuple[float, str]:
    text = single(value, kind)
    parts = split_number(text)
    if parts is None:
        decimal_comma = re.match(r"-?[0-9]+,[0-9]", text)
        hint = "write the decimal mark as a point" if decimal_comma else "write a number as 1200, 1,200 or 1.2e3"
        raise bad_value("not-a-number", f"is {text[:60]!r}, which is not {kind}", hint)
    check_magnitude(parts[0], text)
    return parts


def check_magnitude(found: float, text: str) -> None:
    """Refuse a number that is too large or too small to compute with."""
    if found and not 1 / limits.MAGNITUDE <= abs(found) <= limits.MAGNITUDE:
        raise bad_value("limit", f"is {text[:60]}, but numbers lie between 1e-18 and 1e18 in size")


def _check_thousands(value: Any, found: float, symbol: str) -> None:
    """Much of Europe writes two hundred thousand as 200.000, and a life read as 200 would pass any part."""
    if symbol in ("km", "mi", "cycles", "h") and re.match(r" *[1-9][0-9]{0,2}\.[0-9]00(?![0-9eE])", value):
        hint = f"write {figure(1000 * found)} {symbol} or {figure(found)} {symbol}"
        raise bad_value("ambiguous-number", f"is {value}, which reads two ways", hint)


def _schema(kind: str, *, bare: bool = True, units: Sequence[str] = ()) -> dict[str, Any]:
    # Any script's digits are read, so the pattern asks only for something that is not a plain word.
    schema: dict[str, Any] = {"type": ["number", "string"] if bare else "string", "pattern": "[0-9０-９]"}
    if units:
        schema["x-units"] = list(units)
    return schema | {"x-kind": kind}


def number(
    low: float = 0,
    high: float = math.inf,
    *,
    from_low: bool = False,
    whole: bool = False,
    units: Mapping[str, float] = {},
) -> Parsed:
    """A plain number above `low` (or from it), up to `high`. `units` may follow it, each with its scale."""
    kind = "a whole number" if whole else "a number"

    def parse(value: Any) -> float:
        found, rest = _split(value, kind)
        if (unit := find_unit(rest)) and unit.symbol in units:
            found = float(f"{found * units[unit.symbol]:.15g}")
        elif rest:
            hint = "remove it" if unit else "write the whole value in digits, such as 3.333 or 200,000"
            raise bad_value("unexpected-unit", f"is a plain number, but {rest[:40]!r} follows it", hint)
        if whole and not found.is_integer():
            raise bad_value("not-a-number", f"is {value}, which is not {kind}")
        if found > high:
            raise bad_value("limit", f"is {value}, but the limit is {figure(high)}")
        if found < low or (found == low and not from_low):
            bound = "at least" if from_low else "above"
            raise bad_value("out-of-range", f"is {value}, but must be {bound} {figure(low)}")
        return int(found) if whole else found

    return Parsed(parse, _schema(kind, units=list(units)))


class Proportion(float):
    """A share of a whole, which is shown in per cent."""


def share(*, ends: bool, zero: bool = True) -> Parsed:
    """`90%` or `0.9`. With `ends`, 1 is allowed too, and so is 0 unless `zero` is off."""

    def parse(value: Any) -> float:
        found, rest = _split(value, "a share")
        if rest and rest not in PER_CENT:
            raise bad_value("wrong-unit", f"is a share, but {rest[:40]!r} follows it", "write it as 90% or 0.9")
        fraction = float(f"{found / 100:.15g}") if rest else found
        if not (0 <= fraction <= 1 if ends else 0 < fraction < 1):
            bare_percent = not rest and 1 < found <= 100
            hint = f"write {found:g}% or {found / 100:g}" if bare_percent else "write it as 90% or 0.9"
            strictly = "strictly " if fraction in (0, 1) else ""
            raise bad_value("share-out-of-range", f"is {value}, but a share lies {strictly}between 0 and 1", hint)
        if not (fraction or zero):
            raise bad_value("out-of-range", "must be above 0 %")
        return Proportion(fraction)

    return Parsed(parse, _schema("a share"))


def quantity(*dimensions: Dimension, bare: str = "", difference: bool = False) -> Parsed:
    """A positive quantity in one of the dimensions, or in any. `bare` is the unit of a number without one."""
    symbols = symbols_of(*dimensions) or list(UNITS)
    kind = f"a quantity ({' or '.join(dimensions)})" if dimensions else "a quantity"
    choices = "use one of: " + ", ".join(symbols)

    def parse(value: Any) -> Quantity:
        found, rest = _split(value, kind)
        if not (rest or bare):
            hint = f"write it as {str(value).strip()} {symbols[0]}, or {choices}" if dimensions else "add its unit"
            raise bad_value("missing-unit", f"is {value}, without a unit", choices if "time" in dimensions else hint)
        unit = find_unit(rest or bare)
        if unit is None:
            near = _near_unit(rest, symbols)
            hint = f"did you mean {near}?" if near else f"write the number in digits alone, and {choices}"
            raise bad_value("unknown-unit", f"has the unknown unit {rest[:40]!r}", hint)
        if unit.symbol not in symbols:
            predicate = f"needs a unit of {' or '.join(dimensions)}, but {rest} measures {unit.dimension}"
            raise bad_value("wrong-unit", predicate, choices)
        _check_thousands(value, found, unit.symbol)
        result = Quantity(found, unit).as_difference() if difference else Quantity(found, unit)
        if result.base <= 0:
            floor = "absolute zero" if result.unit.offset else "0"
            raise bad_value("out-of-range", f"is {value}, but must be above {floor}")
        return result

    return Parsed(parse, _schema(kind, bare=bool(bare), units=symbols_of(*dimensions)))


def _near_unit(text: str, symbols: list[str]) -> str | None:
    """What a misspelt unit stands for. A wrong guess would change the value, so `20만 km` and `kW` get none."""
    if (other_case := find_unit(text, any_case=True)) and other_case.symbol in symbols:
        return other_case.symbol
    return near_miss(text, [each for each in symbols if len(each) > 1]) if re.fullmatch("[A-Za-z]+", text) else None


@dataclass(frozen=True)
class Reading:
    """A number in any unit that a lab measures in, known to Bogey or not."""

    value: float
    unit: str

    def to(self, unit: str) -> float | None:
        """The value in another unit, where that can be told."""
        own, other = find_unit(self.unit), find_unit(unit)
        if own and other and "mass" in (own.dimension, other.dimension):  # Beside a mass, g is a gram.
            own, other = (UNITS["gram"] if found.symbol == "g" else found for found in (own, other))
        if own and other and own.dimension == other.dimension:
            return without_noise(Quantity(self.value, own).to(other.symbol))
        return self.value if unit == self.unit else None

    def difference_in(self, unit: str) -> float | None:
        """The same for a difference, which has no zero point: 9 °F is 5 °C."""
        end, start = self.to(unit), Reading(0, self.unit).to(unit)
        return None if end is None or start is None else without_noise(end - start)


def _reading(value: Any) -> Reading:
    return Reading(*_split(value, "a number with its unit"))


class EitherWay(Reading):
    """A difference that was written with ±."""


def _difference(value: Any) -> Reading:
    text, signs = EITHER_WAY.subn("", single(value, "a number with its unit"))
    found = _reading(text)
    return EitherWay(found.value, found.unit) if signs else found


def parse_length(value: Any) -> Quantity | float:
    """Cycles or a time. A bare number is in the test's own unit."""
    found, has_unit = _split(value, "a test length")
    _check_thousands(value, found, has_unit or "cycles")
    length: Quantity | float = (quantity("cycles", "time") if has_unit else number()).parse(value)
    return length


def _inspection(value: Any) -> Quantity | float:
    word = single(value, "a share, a length, start or end").lower()
    if word in ("start", "end"):
        return Proportion(word == "end")
    found, unit = _split(value, "a share, a length, start or end")
    if not unit and found > 100:
        raise bad_value("missing-unit", f"is {value}, without a unit", f"write {value} cycles or {value} h, or a share")
    if unit in ("", "%"):
        return Proportion(share(ends=True).parse(value))
    return parse_length(value) if found else Proportion(0)


def _flag(value: Any) -> bool:
    word = single(value, "true or false").lower()
    if word not in ("true", "false", "yes", "no"):
        raise bad_value("unknown-choice", f"cannot be {word[:40]}", "write true or false")
    return word in ("true", "yes")


def at_most(count: int) -> BeforeValidator:
    """Refuses a list or a mapping that is too long, before its items are read."""

    def check(value: Any) -> Any:
        if isinstance(value, list | dict) and len(value) > count:
            raise bad_value("limit", f"has {len(value):,} items, but the limit is {count:,}")
        return value

    return BeforeValidator(check)


def check_distinct(items: Sequence[object], *at: str) -> None:
    """No item of a list may stand twice."""
    for index, item in enumerate(items):
        if item in items[:index]:
            raise bad_keys(
                "repeated-key", f"item {index + 1} of {at[-1]} repeats an earlier one", "keep one", *at, index
            )


def check_whole(shares: list[float], *at: str) -> None:
    """Shares must sum to 100 %. Three shares of 33.33 % are near enough."""
    if abs(sum(shares) - 1) > 1.01e-4:
        raise bad_keys("shares-sum", f"the shares sum to {figure(100 * sum(shares))} %, not 100 %", "", *at)


def _check_rows(rows: Any) -> Any:
    check_whole([row.share for row in (rows.values() if isinstance(rows, dict) else rows)])
    return rows


WHOLE = AfterValidator(_check_rows)
"""Marks a list or a mapping of rows, each with a `share` of one whole."""

Positive = Annotated[float, number()]
Shape = Annotated[float, number(0.05, 100, from_low=True)]
Exponent = Annotated[float, number(0, 100)]
SampleCount = Annotated[int, number(0, limits.SAMPLES, whole=True)]
Count = Annotated[int, number(0, limits.SAMPLES, from_low=True, whole=True)]
Share = Annotated[float, share(ends=True)]
PositiveShare = Annotated[float, share(ends=True, zero=False)]
Probability = Annotated[float, share(ends=False)]
Distance = Annotated[Quantity, quantity("length")]
Torque = Annotated[Quantity, quantity("torque")]
Temperature = Annotated[Quantity, quantity("temperature")]
Swing = Annotated[Quantity, quantity("temperature", difference=True)]
Load = Annotated[Quantity, quantity()]
Limit = Annotated[Reading, Parsed(_reading, _schema("a number with its unit"))]
Difference = Annotated[Reading, Parsed(_difference, _schema("a number with its unit"))]
Length = Annotated[
    Quantity | float, Parsed(parse_length, _schema("cycles, or a time", units=symbols_of("cycles", "time")))
]
Duration = Annotated[Quantity, quantity("time")]
Flag = Annotated[
    bool, Parsed(_flag, {"type": ["boolean", "string"], "x-kind": "true or false", "examples": [True, False]})
]
_POINT = {
    "type": ["number", "string"],
    "examples": ["start", "50%", "end"],
    "x-kind": "a share, a length, start or end",
}
InspectionPoint = Annotated[Quantity | float, Parsed(_inspection, _POINT)]
