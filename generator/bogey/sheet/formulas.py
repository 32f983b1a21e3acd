"""Formulas that read what a lab typed. They know fewer spellings than `evaluate`, and call the others doubtful.

Each gives a number, "" for a missing entry, or `DOUBT`. Cells for numbers are formatted as text, where 1.250, 7% and
915:00 stay as they were typed in every locale. None asks for a cell's format, which Excel for the web cannot tell.
"""

import re
from collections.abc import Iterable

from bogey.core.entry_rules import SLACK
from bogey.sheet.page import literal

DOUBT = '"?"'
OTHER_MARK = "other_mark"  # The name of a cell that holds the decimal mark which the lab did not pick.
_LONGEST_UNIT = 20
_MOST_TIMES_DUE = 10


def number(value: float) -> str:
    """A number inside a formula, with all its digits."""
    text = repr(float(value)).upper().removesuffix(".0")
    return f"({text})" if value < 0 else text


def choose(*cases: tuple[str, object], otherwise: object) -> str:
    """The result of the first condition that holds. A case without a condition is left out.

    >>> choose(("A1>1", 2), ("", 1), otherwise=0)
    'IF(A1>1,2,0)'
    """
    text = str(otherwise)
    for condition, result in reversed(cases):
        text = f"IF({condition},{result},{text})" if condition else text
    return text


def any_of(*conditions: str) -> str:
    """Whether one of the conditions holds. Empty ones are left out."""
    return _joined("OR", conditions) or "FALSE"


def all_of(*conditions: str) -> str:
    """Whether all the conditions hold. Empty ones are left out."""
    return _joined("AND", conditions) or "TRUE"


def is_among(cell: str, *words: str) -> str:
    """Whether a cell holds one of the words, in any case."""
    return any_of(*(f"TRIM({cell})={literal(word)}" for word in dict.fromkeys(words)))


def is_missing(cell: str) -> str:
    """Whether a cell is empty, or says that there is no entry."""
    return is_among(cell, "", "n/a", "-")


def starts_with(cell: str, sign: str) -> str:
    """Whether the entry is a bound, with `<` or `>` in front."""
    return f'LEFT(TRIM({cell}))="{sign}"'


def bare(cell: str, unit: str, *, may_be_bound: bool = False) -> str:
    """The text of a cell without the column's unit after it, and without `<` or `>` before it."""
    text = f"TRIM({cell})"
    start = f"({starts_with(cell, '<')})+({starts_with(cell, '>')})" if may_be_bound else "0"
    length = f"LEN({text})-({start})"
    if re.match(r"[%°]|[^\W\d_eExX]", unit) and len(unit) <= _LONGEST_UNIT:
        length += f"-{len(unit)}*EXACT(RIGHT({text},{len(unit)}),{literal(unit)})"
    return f'IFERROR(TRIM(MID({text},1+{start},{length})),"")'


def reading(cell: str, text: str) -> str:
    """A reading. `text` is the cell that holds `bare` of it."""
    cases = *_if_number(cell, cell), (is_missing(cell), '""'), _if_decimal(text, f'(LEFT({text})="-")')
    return f"IFERROR({choose(*cases, otherwise=DOUBT)},{DOUBT})"


def length(cell: str, text: str, unit: str, due: float, is_short: str, empty: str = "") -> str:
    """A count, a time or a load. `empty` is what a cell with nothing in it stands for.

    A pasted number of hours may be a duration, which is stored in days. That matters where the number `is_short`,
    but as days would reach what is `due`.
    """
    digits, is_hours, is_count = _digits(text), unit == "h", unit == "cycles"
    may_be_days = all_of(f"{cell}>0", f"24*{cell}>={number(due * (1 - SLACK))}", is_short)
    is_doubtful = any_of(f"{cell}<0", may_be_days if is_hours else "")
    is_clock = f'AND({digits}=LEN({text})-1,LEN({text})>3,LEFT(RIGHT({text},3))=":",LEFT(RIGHT({text},2))<"6")'
    is_grouped = (
        f'AND({digits}=LEN({text})-INT(LEN({text})/4),MOD(LEN({text}),4)>0,LEN({text})<12,LEFT({text})<>"0",'
        f"LEN({text})>4,LEFT(RIGHT({text},4))={OTHER_MARK},OR(LEN({text})<8,LEFT(RIGHT({text},8))={OTHER_MARK}))"
    )
    grouped = _value(f'SUBSTITUTE({text},{OTHER_MARK},"")')
    if not is_count:
        grouped = f"IF({grouped}<={number(_MOST_TIMES_DUE * due)},{grouped},{DOUBT})"
    cases = (
        *_if_number(cell, choose((is_doubtful, DOUBT), otherwise=cell)),
        (f'TRIM({cell})=""' if empty else "", empty),
        (is_missing(cell), '""'),
        (is_grouped, grouped),
        (f"{digits}=MAX(1,LEN({text}))", _value(text)) if is_count else _if_decimal(text, "0"),
        (is_clock if is_hours else "", f"ROUND(LEFT({text},LEN({text})-3)+RIGHT({text},2)/60,9)"),
    )
    return f"IFERROR({choose(*cases, otherwise=DOUBT)},{DOUBT})"


def is_below(value: str, limit: float | None) -> str:
    """Whether a value misses a lower limit, if there is one."""
    return "" if limit is None else f"{value}<{number(limit)}-ABS({number(limit)})*{number(SLACK)}"


def is_above(value: str, limit: float | None) -> str:
    """Whether a value misses an upper limit, if there is one."""
    return "" if limit is None else f"{value}>{number(limit)}+ABS({number(limit)})*{number(SLACK)}"


def _if_number(cell: str, result: str) -> list[tuple[str, str]]:
    # To LibreOffice, TRUE is a number, and its text is 1.
    return [(f"ISLOGICAL({cell})", DOUBT), (f"ISNUMBER({cell})", result)]


def _if_decimal(text: str, signs: str) -> tuple[str, str]:
    """Either mark will do, unless it is not the workbook's and could as well group thousands."""
    pointed = f'SUBSTITUTE({text},",",".")'
    is_decimal = f'{_digits(text)}=MAX(1,LEN(SUBSTITUTE({pointed},".","",1))-{signs})'
    size = f"ABS({_value(pointed)})"
    reads_two_ways = f"AND(LEFT(RIGHT({text},4))={OTHER_MARK},{size}>=1,{size}<1000)"
    return is_decimal, f"IF({reads_two_ways},{DOUBT},{_value(pointed)})"


def _digits(text: str) -> str:
    # NUMBERVALUE alone would read 950 980 as one number, and 1/2 as a date.
    return f'SUMPRODUCT(LEN({text})-LEN(SUBSTITUTE({text},{{0,1,2,3,4,5,6,7,8,9}},"")))'


def _value(text: str) -> str:
    return f'_xlfn.NUMBERVALUE({text},".",",")'


def _joined(function: str, conditions: Iterable[str]) -> str:
    given = list(filter(None, conditions))
    return f"{function}({','.join(given)})" if len(given) > 1 else "".join(given)
