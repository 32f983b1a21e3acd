"""Numbers as a spec writes them, and as Bogey prints them."""

import functools
import math
import re
import unicodedata
from typing import Literal

Rounding = Literal["nearest", "up", "down", "rough"]

# Floating-point noise must not push a value that is exact on paper over a rounding step.
NOISE = 1e-12

_DIGITS = r"[1-9][0-9]{0,2}(?:,[0-9]{3})+|[1-9][0-9]{0,2}(?: [0-9]{3})+|[0-9]+(?:_[0-9]+)*"
_LEADING_NUMBER = re.compile(rf"([+-]?(?:(?:{_DIGITS})(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)(?![0-9,._]) *(.*)")


@functools.lru_cache(maxsize=1024)
def split_number(text: str) -> tuple[float, str] | None:
    """The number that leads the text, and what follows it.

    >>> split_number("200,000 km"), split_number("1.2e6"), split_number("9,69")
    ((200000.0, 'km'), (1200000.0, ''), None)
    """
    # Superscripts stay as typed: NFKC would turn 10⁶ into 106.
    plain = "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text)
    found = _LEADING_NUMBER.fullmatch(plain.replace("−", "-").replace("\t", " ").strip())
    return (float(re.sub("[,_ ]", "", found[1])), found[2]) if found else None


@functools.lru_cache(maxsize=1024)
def figure(value: float, digits: int = 6, rounding: Rounding = "nearest") -> str:
    """A number with thousands separators and `digits` significant digits.

    Only `rough` shortens the whole part too. It rounds down.

    >>> figure(2170959.29), figure(9.6896), figure(1071231.51, rounding="down"), figure(2.5e-7)
    ('2,170,959', '9.6896', '1,071,231', '2.5e-07')
    >>> figure(3489.2, 2, "rough"), figure(4.77, 2, "rough")
    ('3,400', '4.7')
    """
    if value == 0:
        return "0"
    if not 1e-5 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    if rounding != "rough":
        decimals = max(0, decimals)
    if rounding != "nearest":
        scaled = value * 10**decimals
        slack = min(abs(scaled) * NOISE, 0.25)
        value = (math.ceil(scaled - slack) if rounding == "up" else math.floor(scaled + slack)) / 10**decimals
    if decimals <= 0:
        return f"{value:,.0f}"
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def without_noise(value: float) -> float:
    """The value to twelve digits, so that 1.1 × 12 is 13.2."""
    return float(f"{value:.12g}")


def is_less(value: float, other: float) -> bool:
    """Whether it is less by more than the noise of a conversion or a solver."""
    return value < other and not math.isclose(value, other, rel_tol=1e-9)
