"""What a cell holds, as text and as a number under either decimal mark."""

import re
from typing import NamedTuple

from bogey.tables.cells.scales import read_scale
from bogey.tables.options import Mark
from bogey_schema import limits

CellValue = str | float
"""Text without outer space, or a number that a workbook stored as one. An empty cell is "", and a date is text."""

UNCALCULATED = "#FORMULA!"
"""Stands for a formula whose result the workbook does not hold."""

# Not NFKC, which would read a footnote mark in 200² as one more digit.
_PLAIN = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {
    ord(char): ord(simple)
    for chars, simple in (("−–‒‐‑", "-"), ("\u00a0\u2007\u2009\u202f\u3000", " "), ("’ʼ", "'"))
    for char in chars
}
_PARTS = re.compile(r"'?([+-]?) ?([.,]?\d(?:[\d.,]|[ '_](?=\d))*)(?:[eE]([+-]?\d+)|\s?[x×*]\s?10\^([+-]?\d+))?\s*(.*)")
_ORDINARY = re.compile(r"-?\d+\.\d+")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def _digits(mark: str, grouping: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}([{grouping} '_])\d{{3}}(?:\1\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if grouping == "," else ""
    return re.compile(rf"(?:\d*|{thousands}{lakhs})(?:[{mark}]\d*)?", re.ASCII)


_WITH_POINT, _WITH_COMMA = _digits(".", ","), _digits(",", ".")
_AS_POINT, _AS_COMMA = str.maketrans("", "", ", '_"), str.maketrans(",", ".", ". '_")


class Percent(float):
    """A workbook number that is shown with a per cent sign, as it is shown: 9 for 9 %."""


def text_of(cell: CellValue) -> str:
    """The cell as its author sees it, on one line.

    >>> text_of(12.0), text_of("Rig   2")
    ('12', 'Rig 2')
    """
    if isinstance(cell, str):
        return " ".join(cell.split())
    return f"{cell:.15g}" + "%" * isinstance(cell, Percent)


def quoted(cell: CellValue) -> str:
    """A cell's text for a message, cut short if it is long."""
    text = text_of(cell)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


class Numeral(NamedTuple):
    """The value if the decimal mark is a point, the value if it is a comma, and the text after the number."""

    point: float | None
    comma: float | None
    suffix: str = ""

    @property
    def mark(self) -> Mark | None:
        """The decimal mark, if the number can be read with only one of them."""
        if self.comma is None:
            return "point"
        return "comma" if self.point is None else None

    @property
    def ambiguous(self) -> bool:
        """Whether it reads as two different numbers, by the decimal mark."""
        return self.point != self.comma and self.mark is None

    @property
    def value(self) -> float:
        """The value with a decimal point, if it can be read so, and else with a comma."""
        return next(value for value in (self.point, self.comma) if value is not None)


def read_numeral(cell: CellValue) -> Numeral | None:
    """Both readings of a cell that starts with a number.

    >>> read_numeral("1,200 Nm"), read_numeral("1.234,5")
    (Numeral(point=1200.0, comma=1.2, suffix='Nm'), Numeral(point=None, comma=1234.5, suffix=''))
    """
    if not isinstance(cell, str):
        return Numeral(float(cell), float(cell), "%" * isinstance(cell, Percent))
    if not cell.isascii():
        cell = cell.translate(_PLAIN)
    elif cell.isdigit():
        return Numeral(float(cell), float(cell))
    elif _ORDINARY.fullmatch(cell):
        return Numeral(float(cell), float(cell.replace(".", "")) if _THOUSANDS.fullmatch(cell) else None)
    if not (parts := _PARTS.fullmatch(cell)):
        return None
    sign, digits, exponent, power, suffix = parts.groups()
    exponent = exponent or power or "0"
    point = float(f"{sign}{digits.translate(_AS_POINT)}e{exponent}") if _WITH_POINT.fullmatch(digits) else None
    comma = float(f"{sign}{digits.translate(_AS_COMMA)}e{exponent}") if _WITH_COMMA.fullmatch(digits) else None
    if (parts[3] or power) and point is not None and comma is not None:  # nobody groups thousands in a mantissa
        point, comma = (None if "," in digits else point), (None if "." in digits else comma)
    return None if point is None and comma is None else Numeral(point, comma, suffix)


def is_number(cell: CellValue) -> bool:
    """Whether the cell is a number, with or without a unit."""
    numeral = read_numeral(cell)
    return numeral is not None and (not numeral.suffix or read_scale(numeral.suffix) is not None)


def parse_cell_number(value: object) -> float | None:
    """One cell on its own: a number, or text that can be read as only one number.

    >>> [parse_cell_number(value) for value in (5, "1,200,000", "12,5", "1,200", True, "5 kN")]
    [5.0, 1200000.0, 12.5, None, None, None]
    """
    if isinstance(value, str):
        numeral = read_numeral(value.strip())
        if numeral is None or numeral.suffix or numeral.ambiguous:
            return None
        value = numeral.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return None
    return float(value) if abs(value) <= limits.MAGNITUDE else None
