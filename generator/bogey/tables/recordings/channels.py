"""Which channels of a recording are its load, its time and its shaft speed."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from bogey.tables.cells.clock import is_date, is_stamp
from bogey.tables.cells.headings import Heading, folded
from bogey.tables.cells.numerals import is_number
from bogey.tables.cells.values import UNCALCULATED, text_of
from bogey.tables.layout.heading_checks import check_load_heading
from bogey.tables.layout.roles import LOAD_DIMENSIONS, SPEED, TIME, ColumnRole, headed
from bogey.tables.layout.table import Table
from bogey.tables.recordings.rig_rows import GAPS
from bogey.tables.words import find_word

Counting = Literal["rainflow", "revolutions"]


def _could_be_load(heading: Heading) -> bool:
    if heading.dimension in ("time", "frequency", "cycles", "speed", "temperature"):
        return False
    is_named = find_word("load", heading.name) or find_word("strain", folded(heading.text))
    return heading.dimension in LOAD_DIMENSIONS or bool(is_named)


_LOAD = ColumnRole("load", (_could_be_load,))
_DATE = ColumnRole("date", (headed("date"),), numeric=False)
ROLES = (_LOAD, TIME, SPEED, _DATE)


@dataclass(frozen=True)
class Channels:
    """`numbers` holds the load, and then the time and speed if they are read. `stamps` is a clock's date and time."""

    numbers: dict[str, Heading]
    stamps: tuple[Heading, ...] = ()


def find_channels(table: Table, counting: Counting) -> Channels:
    """Rainflow needs only the load, and reads a time in numbers to check the order."""
    load = _find_load(table, counting)
    check_load_heading(table, "load")
    times = [heading for heading in table.candidates(TIME) if table.holds_numbers(heading)]
    if counting == "rainflow":
        if len(times) == 1 and (time := table.take("time", times)):
            return Channels({"load": load, "time": time})
        return Channels({"load": load})
    if not times and "time" not in table.taken:
        times = [heading for heading in table.free() if _holds(table, heading, is_stamp)] or table.candidates(TIME)
    if not (time := table.take("time", times)):
        raise table.missing("time", '"Time (s)"')
    if not (speed := table.find(SPEED)):
        raise table.missing("speed", '"Shaft speed (rpm)"')
    if not _holds(table, time, is_stamp):
        return Channels({"load": load, "time": time, "speed": speed})
    date = table.take("date", [heading for heading in table.candidates(_DATE) if _holds(table, heading, is_date)])
    has_own_date = _holds(table, time, lambda text: is_date(re.split("[ T]", text)[0]))
    return Channels({"load": load, "speed": speed}, (date, time) if date and not has_own_date else (time,))


def _find_load(table: Table, counting: Counting) -> Heading:
    if "load" in table.taken:
        return table.taken["load"]
    channels = [heading for heading in table.free() if _is_channel(table, heading)]
    found = list(filter(_could_be_load, channels)) or table.candidates(_LOAD)
    if counting == "revolutions":
        found = [heading for heading in found if heading.dimension == "torque"] or found
    others = [heading for heading in channels if heading not in found and not _is_beside_load(heading)]
    if len(found) == 1 and found[0].dimension == "pressure" and not find_word("load", found[0].name):
        # Many a log has a pressure that loads nothing, so it must be the only channel that could.
        found += [heading for heading in others if heading.dimension != "temperature"]
    elif not found:
        found = _unnamed_loads(table, channels, others, counting)
    if not found or (len(found) == 1 and find_word("surroundings", found[0].name) and found[0].dimension == "pressure"):
        raise table.missing("load", '"Torque (Nm)" or "Load"')
    table.take("load", sorted(found, key=lambda heading: heading.index))
    return found[0]


def _unnamed_loads(table: Table, channels: list[Heading], others: list[Heading], counting: Counting) -> list[Heading]:
    """A channel that nothing marks as a load is taken only if the recording has no other."""
    if counting == "revolutions":
        return [heading for heading in others if heading.dimension is None and not heading.stray]
    return others if len(others) == len(channels) else []


def _is_beside_load(heading: Heading) -> bool:
    return (
        SPEED.matches(heading)
        or heading.dimension in ("speed", "cycles")
        or bool(find_word("other_channel", heading.name))
    )


def _is_channel(table: Table, heading: Heading) -> bool:
    """Whether the column holds measured numbers, or has a load's name and is silent at the start."""
    if heading.identifies or any(test(heading) for test in TIME.tests):
        return False
    silent = all(folded(text_of(row.at(heading.index))) in GAPS for row in table.rows)
    return _holds(table, heading, lambda text: text == UNCALCULATED or is_number(text)) or (
        silent and _could_be_load(heading)
    )


def _holds(table: Table, heading: Heading, test: Callable[[str], bool]) -> bool:
    texts = (text_of(row.at(heading.index)) for row in table.rows)
    filled = list(islice((text for text in texts if folded(text) not in GAPS), 100))
    return bool(filled) and 2 * sum(map(test, filled)) >= len(filled)
