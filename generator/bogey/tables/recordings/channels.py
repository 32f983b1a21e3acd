"""Which channels of a recording are its load, its time and its shaft speed. Its first rows show that."""

import re
from collections.abc import Callable
from itertools import islice, pairwise
from typing import Literal

from bogey.tables.cells.clock import is_date, is_stamp
from bogey.tables.cells.headings import Heading, folded, spelt_out
from bogey.tables.cells.values import UNCALCULATED, is_number, text_of
from bogey.tables.layout.column_values import read_numbers_leniently
from bogey.tables.layout.heading_checks import check_load_heading
from bogey.tables.layout.roles import LOAD_DIMENSIONS, SPEED, TIME, ColumnRole, headed
from bogey.tables.layout.table import Table
from bogey.tables.layout.unused_columns import Objection, Unused, check_unused
from bogey.tables.recordings.rig_rows import GAPS
from bogey.tables.words import find_word, is_word

Counting = Literal["rainflow", "revolutions"]


def _could_be_load(heading: Heading) -> bool:
    if heading.dimension in ("time", "frequency", "cycles", "speed", "temperature"):
        return False
    is_named = find_word("load", heading.name) or find_word("strain", folded(heading.text))
    return heading.dimension in LOAD_DIMENSIONS or bool(is_named)


_LOAD = ColumnRole("load", (_could_be_load,))
_DATE = ColumnRole("date", (headed("date"),), numeric=False)
ROLES = (_LOAD, TIME, SPEED, _DATE)


def find_channels(table: Table, counting: Counting) -> tuple[dict[str, Heading], list[Heading]]:
    """The columns of numbers by role, and those of a clock's date and time.

    Rainflow needs only the load, and reads a time in numbers to check the order.
    """
    numbers, stamps = {"load": _find_load(table, counting)}, []
    check_load_heading(table, "load")
    times = list(filter(table.holds_numbers, table.candidates(TIME)))
    if counting == "revolutions":
        if not times and "time" not in table.taken:
            times = [heading for heading in table.free() if _holds(table, heading, is_stamp)]
        table.take("time", times)
        time = table.need(TIME, '"Time (s)"')
        if _holds(table, time, is_stamp):
            stamps = _stamps(table, time)
        else:
            numbers["time"] = time
        numbers["speed"] = table.need(SPEED, '"Shaft speed (rpm)"')
        _check_speed(table, numbers["speed"])
    elif len(times) == 1:
        numbers["time"] = table.taken["time"] = times[0]
    check_unused(table, _takes_turns, _counts_cycles)
    _warn_of_peaks(table, numbers["load"])
    return numbers, stamps


def _stamps(table: Table, time: Heading) -> list[Heading]:
    date = table.take("date", [heading for heading in table.candidates(_DATE) if _holds(table, heading, is_date)])
    has_own_date = _holds(table, time, lambda text: is_date(re.split("[ T]", text)[0]))
    return [date, time] if date and not has_own_date else [time]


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
    elif not found and counting == "revolutions":
        found = [heading for heading in others if heading.dimension is None and not heading.stray]
    elif not found and others == channels:  # A channel that nothing marks as a load must be the only one.
        found = others
    if not found or (len(found) == 1 and find_word("surroundings", found[0].name) and found[0].dimension == "pressure"):
        raise table.missing("load", '"Torque (Nm)" or "Load"')
    table.take("load", sorted(found, key=lambda heading: heading.index))
    return found[0]


def _is_beside_load(heading: Heading) -> bool:
    is_named = find_word("other_channel", heading.name)
    return bool(is_named) or SPEED.matches(heading) or heading.dimension in ("speed", "cycles")


def _is_channel(table: Table, heading: Heading) -> bool:
    """Whether the column holds measured numbers, or has a load's name and is silent at the start."""
    if heading.identifies or TIME.matches(heading):
        return False
    is_silent = GAPS.issuperset(map(folded, table.texts(heading)))
    holds_numbers = _holds(table, heading, lambda text: text == UNCALCULATED or is_number(text))
    return holds_numbers or (is_silent and _could_be_load(heading))


def _holds(table: Table, heading: Heading, test: Callable[[str], bool]) -> bool:
    texts = (text_of(row.at(heading.index)) for row in table.rows)
    filled = list(islice((text for text in texts if folded(text) not in GAPS), 100))
    return bool(filled) and 2 * sum(map(test, filled)) >= len(filled)


def _check_speed(table: Table, speed: Heading) -> None:
    """A frequency may be that of the mains or of an inverter, with the shaft's speed under a name that is not known."""
    is_in_hertz = speed.unit is not None and speed.unit.symbol.endswith("Hz")
    if not is_in_hertz or not speed.name or find_word("rotation", speed.name) or "speed" in table.options.columns:
        return
    if find_word("supply", speed.name) or any(other.dimension is None for other in table.quantities()):
        message = f"{speed.label} is a frequency, and may not be the speed of the shaft"
        remedy = table.options.column_remedy("speed")
        table.doubt("unclear-heading", message, speed, f"name the column that is, be it this one or another: {remedy}")


def _warn_of_peaks(table: Table, load: Heading) -> None:
    own, names = spelt_out(load.text), [spelt_out(heading.text) for heading in table.free()]
    is_by_cycle = any(is_word("cycle_number", name) or find_word("trough", name) for name in names)
    if find_word("crest", own) and not find_word("trough", own) and is_by_cycle:
        message = f"{load.label} may hold only each cycle's peak, so that the cycles themselves are not counted"
        hint = "give the peaks and the valleys in turn, in one column"
        table.findings.warn("unclear-heading", message, table.heading_place(load), hint)


def _takes_turns(column: Unused) -> Objection | None:
    """A few labels alternate, under a channel's name or at the same times."""
    table, heading, time = column.table, column.heading, column.table.taken.get("time")
    labels = table.texts(heading)[:200]
    changes = sum(before != after for before, after in pairwise(labels))
    if 2 * changes <= len(labels) or 2 * len(set(labels)) > len(labels) or "" in labels:
        return None
    is_named = is_word("channel", heading.name) and all(label.isdecimal() or label[0].isalpha() for label in labels)
    repeats = sum(before == after for before, after in pairwise(table.values(time)[:200])) if time else 0
    if is_named or (3 * repeats > len(labels) and not table.holds_numbers(heading)):
        problem = f"changes from row to row, so {table.taken['load'].label} may hold several channels in turn"
        return Objection(problem, "keep one channel's rows, or give each its own column", "doubt")
    return None


def _counts_cycles(column: Unused) -> Objection | None:
    """A counter of cycles rises, though it may start again now and then. The counts of a spectrum do not."""
    if column.heading.dimension != "cycles" or "time" in column.table.taken:
        return None
    steps = [later - earlier for earlier, later in pairwise(read_numbers_leniently(column.table, column.heading).known)]
    rises = {step for step in steps if step > 0}
    if 5 * sum(step < 0 for step in steps) > len(steps) or 1 < len(rises) == len(steps) < 100:
        problem = "may say how often each load occurs, so this may be a spectrum already"
        return Objection(problem, "name it in a spec as it is", "doubt")
    return None
