"""Whether a recording's load is one signal in time. Its first rows show that."""

from itertools import pairwise

from bogey.tables.cells.headings import Heading, spelt_out
from bogey.tables.cells.values import text_of
from bogey.tables.layout.column_values import read_numbers_leniently
from bogey.tables.layout.table import Table
from bogey.tables.words import find_word, is_word


def check_signal(table: Table) -> None:
    """Stop at channels that take turns in one column, and at a spectrum. Warn of a column with only the peaks."""
    load = table.taken["load"]
    for heading in table.free():
        if _takes_turns(table, heading):
            message = f"{heading.label} changes from row to row, so {load.label} may hold several channels in turn"
            _doubt(table, heading, message, "keep one channel's rows, or give each its own column")
        elif _counts_rows(table, heading):
            message = f"{heading.label} may say how often each load occurs, so this may be a spectrum already"
            _doubt(table, heading, message, "name it in a spec as it is")
    names = [spelt_out(heading.text) for heading in table.free()]
    own = spelt_out(load.text)
    is_by_cycle = any(is_word("cycle_number", name) or find_word("trough", name) for name in names)
    if find_word("crest", own) and not find_word("trough", own) and is_by_cycle:
        message = f"{load.label} may hold only each cycle's peak, so that the cycles themselves are not counted"
        hint = "give the peaks and the valleys in turn, in one column"
        table.findings.warn("unclear-heading", message, table.heading_place(load), hint)


def check_speed(table: Table) -> None:
    """A frequency may be that of the mains or of an inverter, with the shaft's speed under a name that is not known."""
    speed = table.taken["speed"]
    is_in_hertz = speed.unit is not None and speed.unit.symbol.endswith("Hz")
    if not is_in_hertz or not speed.name or find_word("rotation", speed.name) or "speed" in table.options.columns:
        return
    rivals = [other for other in table.free() if other.dimension is None and not other.identifies]
    if find_word("supply", speed.name) or any(map(table.holds_numbers, rivals)):
        message = f"{speed.label} is a frequency, and may not be the speed of the shaft"
        remedy = table.options.column_remedy("speed")
        table.doubt("unclear-heading", message, speed, f"name the column that is, be it this one or another: {remedy}")


def _takes_turns(table: Table, heading: Heading) -> bool:
    """Whether a few labels alternate, under a channel's name or at the same times."""
    labels = [text_of(row.at(heading.index)) for row in table.rows[:200]]
    if (
        2 * sum(a != b for a, b in pairwise(labels)) <= len(labels)
        or 2 * len(set(labels)) > len(labels)
        or "" in labels
    ):
        return False
    if is_word("channel", heading.name) and all(label.isdecimal() or label[0].isalpha() for label in labels):
        return True
    time = table.taken.get("time")
    times = [row.at(time.index) for row in table.rows[:200]] if time else []
    return 3 * sum(a == b for a, b in pairwise(times)) > len(labels) and not table.holds_numbers(heading)


def _counts_rows(table: Table, heading: Heading) -> bool:
    """A counter of cycles rises, though it may start again now and then."""
    if heading.dimension != "cycles" or "time" in table.taken:
        return False
    steps = [later - earlier for earlier, later in pairwise(read_numbers_leniently(table, heading).known)]
    rises = {step for step in steps if step > 0}
    return 5 * sum(step < 0 for step in steps) > len(steps) or (len(rises) == len(steps) > 1 and len(steps) < 100)


def _doubt(table: Table, heading: Heading, message: str, advice: str) -> None:
    hint = f"{advice}; to count it as one signal, {table.options.ignore_remedy(heading.reference)}"
    table.doubt("unused-column", message, heading, hint)
