"""The dates of one workbook or table. One order of day and month holds for all of them."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, datetime

from bogey.core.verdict import Reservation
from bogey.results.intake.typed_values import is_missing
from bogey.tables import Cell
from bogey.wording import _

_DAY_FIRST, _MONTH_FIRST = "%d %m %Y", "%m %d %Y"
_PLAIN_FORMS = ("%Y %m %d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y")
_TIME_OF_DAY = re.compile(r"[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?$")


class Calendar:
    """`cells` are all that should hold a date. 13/01/2027 among them shows that 02/01/2027 is in January."""

    def __init__(self, cells: Iterable[Cell]) -> None:
        shown = set()
        for cell in cells:
            fitting = [form for form in (_DAY_FIRST, _MONTH_FIRST) if _parsed(cell.text, form)]
            if len(fitting) == 1:
                shown.update(fitting)
        # Where both orders are shown, neither can be trusted.
        self._forms = _PLAIN_FORMS if len(shown) > 1 else (*_PLAIN_FORMS, *(shown or (_DAY_FIRST, _MONTH_FIRST)))

    def day(self, cell: Cell) -> date | None:
        """The date that the whole cell holds, if it reads as only one."""
        if isinstance(cell.stored, datetime):
            return cell.stored.date()
        if is_missing(cell):
            return None
        days = {_parsed(cell.text, form) for form in self._forms} - {None}
        return days.pop() if len(days) == 1 else None

    def unread(self, cells: Iterable[Cell]) -> Iterator[Reservation]:
        """One reservation for those of the cells that hold something, but no date."""
        odd = [cell for cell in cells if not is_missing(cell) and self.day(cell) is None]
        if odd:
            words = "; ".join(dict.fromkeys(cell.text for cell in odd))
            text = _("“{words}” cannot be read as one date, so the time is not checked.", words=words[:200])
            yield Reservation("too-quick", text, odd[0].place, entered=words)


def hours_between(start: Cell, end: Cell) -> float | None:
    """Known only where the dates have times of day."""
    if isinstance(start.stored, datetime) and isinstance(end.stored, datetime) and end.stored.hour:
        return (end.stored - start.stored).total_seconds() / 3600
    return None


def _parsed(text: str, form: str) -> date | None:
    parts = re.findall(r"\d+|[^\W\d_년월일]+", _TIME_OF_DAY.sub("", text))
    if len(parts) != 3:
        return None
    try:
        return datetime.strptime(" ".join(parts), form).date()
    except ValueError:
        return None
