"""What a lab must hold within a tolerance, and so report the lowest and the highest value of."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from bogey.core import describing
from bogey.core.stress import Stress
from bogey.wording import Amount, Text, _, bracketed
from bogey_schema.numbers import split_number
from bogey_schema.procedure import Condition
from bogey_schema.units import Quantity
from bogey_schema.values import Reading
from bogey_schema.words import Prose, label_of

_UNEVEN = re.compile(r"\+ ?(\d+(?:\.\d+)?) ?/ ?[-−] ?(\d+(?:\.\d+)?) ?(\D*)")


@dataclass(frozen=True)
class Held:
    """`band` has the ends of the tolerance in `unit`. It is None where the value or the tolerance is in words."""

    label: Text
    required: Text
    unit: str = ""
    band: tuple[float, float] | None = None


def conditions(given: Mapping[str, Condition]) -> Iterator[Held]:
    """Those that have a tolerance."""
    for name, condition in given.items():
        if condition.tolerance:
            yield _held(label_of(name, condition.label), condition.value, condition.tolerance)


def stress(given: Stress) -> Iterator[Held]:
    """Nothing, if it has no tolerance. Of a climate, a tolerance in % is the humidity's."""
    tolerance = given.spec.tolerance
    if not tolerance:
        return
    if "humidity" in given.settings and _sides(tolerance)[0].unit.startswith("%"):
        label = bracketed(given.label, _("Humidity"))
        yield _held(label, Amount.exact(*given.settings["humidity"]), tolerance)
    else:
        yield _held(bracketed(given.label, given.measure) if given.measure else given.label, given.test, tolerance)


def _held(label: Text, value: Quantity | Amount | Prose, tolerance: Quantity | Prose) -> Held:
    required, level = describing.toleranced(value, describing.plus_minus(tolerance)), _reading(value)
    up, down = _sides(tolerance)
    above, below = _difference(up, level), _difference(down, level)
    if above is None or below is None:
        return Held(label, required, level.unit)
    return Held(label, required, level.unit, (level.value - below, level.value + above))


def _sides(tolerance: Quantity | Prose) -> tuple[Reading, Reading]:
    """How far up, and how far down. One that is printed with a sign goes only that way."""
    size = _reading(tolerance)
    text = tolerance.text() if isinstance(tolerance, Prose) else ""
    if uneven := _UNEVEN.fullmatch(text):
        return Reading(float(uneven[1]), uneven[3]), Reading(float(uneven[2]), uneven[3])
    if text.startswith("+"):
        return size, Reading(0, size.unit)
    if text.startswith(("-", "−")):
        return Reading(0, size.unit), size
    return size, size


def _reading(given: Quantity | Amount | Prose) -> Reading:
    """Without a unit if it is not one number and one unit."""
    if isinstance(given, Quantity):
        return Reading(given.value, given.unit.symbol)
    if isinstance(given, Amount):
        return Reading(given.value, given.unit)
    parts = split_number(given.text())
    if parts is None or not re.fullmatch(r"[^\d\s]\S*|% RH", parts[1]):
        return Reading(0, "")
    return Reading(parts[0], parts[1].replace(" ", ""))


def _difference(tolerance: Reading, level: Reading) -> float | None:
    """A tolerance in the level's unit. One in % is a share of the level, unless that is in % too."""
    if not (level.unit and tolerance.unit):
        return None
    if tolerance.unit.startswith("%"):
        return abs(tolerance.value if level.unit.startswith("%") else tolerance.value * level.value / 100)
    return Reading(abs(tolerance.value), tolerance.unit).difference_in(level.unit)
