"""Text that is put into a language only when it is shown."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, TypeAlias

from bogey_schema.numbers import Rounding
from bogey_schema.units import Quantity

if TYPE_CHECKING:
    from bogey_schema.words import Prose

_MOST_NAMED = 3


@dataclass(frozen=True)
class Amount:
    """A number to show, with its unit. `rounding` keeps a shortened figure on the safe side."""

    value: float
    unit: str = ""
    rounding: Rounding = "nearest"
    digits: int = 6

    @staticmethod
    def exact(value: float, unit: str = "") -> "Amount":
        """An input or a requirement, shown with all its digits."""
        return Amount(value, unit, digits=12)

    @staticmethod
    def percent(share: float, rounding: Rounding = "nearest", digits: int = 6) -> "Amount":
        """A share, shown in per cent."""
        return Amount(100 * share, "%", rounding, digits)

    @staticmethod
    def calendar(days: float | None) -> "Amount | None":
        """Calendar time, rounded up, in the largest unit that it fills."""
        if not days:
            return None
        units = (("days", 1), ("h", 24), ("min", 24 * 60), ("s", 24 * 3600))
        unit, per_day = next((pair for pair in units if pair[1] * days > 0.999999), units[-1])
        return Amount(per_day * days, unit, "up", 3)

    @staticmethod
    def chance(probability: float) -> "Amount":
        """A probability, rounded down and never shown as certain."""
        return Amount(min(99.9, int(1000 * probability + 1e-6) / 10), "%")


@dataclass(frozen=True)
class Phrase:
    """English wording with `{name}` placeholders. The English is also its key in each language's catalogue.

    `{count:sample|samples}` picks a word by number.
    """

    english: str
    values: Mapping[str, "Text"]


# A plain string is the user's own text, or a symbol. It is never translated. A tuple is a list with commas.
Text: TypeAlias = "str | float | bool | date | Amount | Quantity | Phrase | Prose | tuple[Text, ...] | None"


def _(english: str, /, **values: Text) -> Phrase:
    return Phrase(english, values)


@dataclass(frozen=True)
class Exhibit:
    """A table of results, the same on the terminal and in a document."""

    title: Text
    header: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]
    note: Text = None

    def first(self, rows: int) -> "Exhibit":
        """The table cut to its first rows, with a note that says so."""
        if len(self.rows) <= rows:
            return self
        note = _("The first {shown} of {rows} rows. All of them count in the result.", shown=rows, rows=len(self.rows))
        return Exhibit(self.title, self.header, self.rows[:rows], note)


def unit_name(unit: str) -> Text:
    """A unit on its own, as on an axis. Symbols are the same in every language."""
    return {"cycles": _("cycles"), "cycles/km": _("cycles/km"), "days": _("days"), "shocks": _("shocks")}.get(
        unit, unit
    )


def is_numeric(cells: Sequence[Text]) -> bool:
    """Whether a column is mostly numbers, and so is set to the right."""
    numbers = sum(isinstance(cell, int | float | Amount | Quantity) for cell in cells)
    words = sum(cell not in (None, "", "–") for cell in cells) - numbers
    return numbers > words or (not words and "–" in cells)


def joined(parts: Sequence[Text], between: str = "; ") -> Text:
    """Parts with semicolons between them, for those that hold commas of their own."""
    holes = {f"part{index}": part for index, part in enumerate(parts)}
    return Phrase(between.join(f"{{{hole}}}" for hole in holes), holes) if parts else None


def bracketed(first: Text, second: Text) -> Phrase:
    """One thing, and after it another in brackets, such as its unit."""
    return _("{first} ({second})", first=first, second=second)


def some_of(names: Sequence[Text]) -> Text:
    """A list that stays short."""
    if len(names) <= _MOST_NAMED + 1:
        return joined(names) if any(not isinstance(name, str) for name in names) else tuple(names)
    return _("{names} and {count} more", names=some_of(names[:_MOST_NAMED]), count=len(names) - _MOST_NAMED)
