"""The lowest and the highest value that a condition or a stress really had, against its tolerance."""

from bogey.core.entry_rules import SLACK
from bogey.core.verdict import Reservation
from bogey.results.intake.typed_values import Marking, is_missing, read_value
from bogey.results.records import Actual
from bogey.sheet.form_map import HeldLevel
from bogey.tables import Cell
from bogey.wording import _
from bogey_schema.diagnostics import InvalidInput


def read_actual(level: HeldLevel, lowest: Cell, highest: Cell, decimal: Marking) -> tuple[Actual, list[Reservation]]:
    """What was entered, and a reservation unless it is shown to lie within the tolerance."""
    actual = Actual(level.label, level.required, lowest.text, highest.text, level.unit)
    values = {"name": level.label, "required": level.required, "lowest": lowest.text, "highest": highest.text}
    if is_missing(lowest) or is_missing(highest):
        text = _("{name}: its lowest and highest actual values are not both entered.", **values)
        return actual, [
            Reservation("no-actual-values", text, lowest.place, f"{level.label}: {lowest.text}; {highest.text}")
        ]
    is_within = _is_within(level, (lowest, highest), decimal)
    if is_within:
        return actual, []
    text = _("{name} was from {lowest} to {highest}, which is outside {required}.", **values)
    if is_within is None:
        text = _("{name} was from “{lowest}” to “{highest}”. Compare that with {required}.", **values)
    return actual, [Reservation("deviation", text, lowest.place)]


def _is_within(level: HeldLevel, cells: tuple[Cell, Cell], decimal: Marking) -> bool | None:
    """None unless the tolerance and both entries are plain numbers."""
    try:
        values = [read_value(cell, level.unit, decimal) for cell in cells]
    except InvalidInput:
        return None
    numbers = [value.number for value in values if value and value.is_exact]
    if level.band is None or len(numbers) < len(cells) or any(cell.look.is_struck for cell in cells):
        return None
    low, high = level.band
    return low - abs(low) * SLACK <= min(numbers) and max(numbers) <= high + abs(high) * SLACK
