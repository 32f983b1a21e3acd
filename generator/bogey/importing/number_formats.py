"""A workbook's value and its number format → text."""

import datetime
import re
from decimal import ROUND_HALF_UP, Context, Decimal

from bogey.tables import Cell, Percent

# Words in quotes, an escaped or a padding character, a colour or a locale, a part of a date, or any one character.
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|y+|m+|d+|.', re.IGNORECASE)
_DIGITS = ("0", "#", "?", "General")
_DATE_PARTS = {"yy": "%y", "yyyy": "%Y", "mm": "%m", "mmm": "%b", "mmmm": "%B", "dd": "%d"}


def shown_text(cell: Cell) -> str:
    """What a reader sees, which for an identifier is all that counts: 4512 in `0000000` is 0004512."""
    tokens = _tokens(cell)
    if isinstance(cell.stored, datetime.datetime) and cell.stored.time() == datetime.time():
        return _date(cell.stored.date(), tokens)
    if isinstance(cell.value, str):
        if "@" in tokens:
            return "".join(cell.value if token == "@" else _literal(token) for token in tokens)
        return cell.value
    if isinstance(cell.value, Percent) or cell.value < 0 or not _is_digit_pattern(tokens):
        return stored_text(cell)
    return cell.look.shown or _fill(cell.value, tokens)


def stored_text(cell: Cell) -> str:
    """Every digit of a number, between the words of its format: 1.25 in `0.0" h"` is 1.25 h, whatever it shows."""
    if isinstance(cell.value, str):
        return shown_text(cell)
    tokens = _tokens(cell)
    places = [index for index, token in enumerate(tokens) if token in _DIGITS]
    if isinstance(cell.value, Percent) or not places or _shows_thousands(tokens):
        return cell.text
    before, after = tokens[: places[0]], tokens[places[-1] + 1 :]
    return "".join(map(_literal, before)).removesuffix(".") + cell.text + "".join(map(_literal, after))


def _tokens(cell: Cell) -> list[str]:
    return _TOKEN.findall(cell.look.number_format.partition(";")[0])


def _literal(token: str) -> str:
    if token[0] in "[_*":
        return ""
    return token.strip('"').removeprefix("\\")


def _shows_thousands(tokens: list[str]) -> bool:
    """A comma after the last digit divides by 1,000, and the K that follows it is no unit."""
    return [token for token in tokens if token in (*_DIGITS, ",")][-1:] == [","]


def _is_digit_pattern(tokens: list[str]) -> bool:
    """Whether the format is a row of digits: no exponent, no fraction and no condition."""
    is_other = any(token in ("E", "e", "?", "General") or token[:2] in ("[<", "[>", "[=") for token in tokens)
    return ("0" in tokens or "#" in tokens) and not is_other and not _shows_thousands(tokens)


def _fill(number: float, tokens: list[str]) -> str:
    point = tokens.index(".") if "." in tokens else len(tokens)
    left, right = tokens[:point], tokens[point + 1 :]
    step = Decimal(10) ** -sum(token in _DIGITS for token in right)
    rounded = Decimal(f"{number:.15g}").quantize(step, context=Context(prec=1000, rounding=ROUND_HALF_UP))
    whole, _point, decimals = f"{rounded:f}".partition(".")
    whole = whole.lstrip("0").zfill(left.count("0"))
    if "," in left and whole:
        whole = f"{int(whole):,}"
    text = _in_places(whole[::-1], [token for token in reversed(left) if token != ","])[::-1]
    if point < len(tokens):
        text += [".", *_in_places(decimals.rstrip("0").ljust(right.count("0"), "0"), right)]
    return "".join(text)


def _in_places(digits: str, tokens: list[str]) -> list[str]:
    """One digit for each place, and all that are left for the last."""
    places, pieces = sum(token in _DIGITS for token in tokens), []
    for token in tokens:
        if token not in _DIGITS:
            pieces.append(_literal(token))
            continue
        places -= 1
        count = 1 if places else len(digits)
        pieces += digits[:count]
        digits = digits[count:]
    return pieces


def _date(day: datetime.date, tokens: list[str]) -> str:
    """A whole date has one spelling. A part of one, such as 3.10 or Jan-27, may be an identifier, and stays so."""
    parts = {"d": str(day.day), "m": str(day.month)} | {part: day.strftime(code) for part, code in _DATE_PARTS.items()}
    if len({token[0].lower() for token in tokens if token.lower() in parts}) != 2:
        return str(day)
    return "".join(parts.get(token.lower(), _literal(token)) for token in tokens)
