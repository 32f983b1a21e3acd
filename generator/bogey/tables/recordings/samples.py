"""The samples of a recording, block by block: their times, their gaps and their extremes."""

import math
import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import chain, islice

import numpy as np

from bogey.tables.cells.clock import BadStamp, Clock
from bogey.tables.cells.values import quoted
from bogey.tables.layout.roles import TIME
from bogey.tables.layout.table import Table
from bogey.tables.recordings.blocks import Array, Block
from bogey.tables.recordings.channels import Counting

_EXTREMES = 11
# What loggers write for an overflow or a missing value: nines, and the ends of a 16 or 32 bit range.
_NO_VALUE = re.compile(r"-?9{4,}(\.9+)?|-999(\.\d+)?|-?3276[78]|6553[45]|-?214748364[78]|4294967295|-1000000")


class Samples:
    """Takes the blocks in order: checks their times, notes their gaps, and keeps what the counting needs."""

    def __init__(self, table: Table, counting: Counting, on_loads: Callable[[Array], None] | None) -> None:
        self._table, self._counting = table, counting
        self._kept: dict[str, list[Array]] = defaultdict(list)
        self._on_loads = on_loads or self._kept["load"].append
        self._clock, self._latest = Clock(), -math.inf
        self._rows = self._standstills = 0
        self._gaps: Counter[str] = Counter()
        self._first_gap: dict[str, int] = {}
        self._lines: list[Sequence[int]] = []
        self.extremes: list[tuple[float, int]] = []

    def add(self, block: Block) -> None:
        """Take the next block."""
        columns = dict(block.numbers)
        if block.texts:
            columns["time"] = np.array(list(map(self._read_stamp, zip(*block.texts, strict=True), block.lines)))
        self._rows += len(block.lines)
        filled = {role: self._note_gaps(role, values, block.lines) for role, values in columns.items()}
        self._note_extremes(columns["load"], filled["load"], block.lines)
        if "time" in columns:
            self._check_order(columns["time"], filled["time"], block.lines)
        if self._counting == "rainflow":
            self._on_loads(filled["load"])
            return
        self._lines.append(block.lines if isinstance(block.lines, range) else array("i", block.lines))
        for role, values in columns.items():
            self._kept[role].append(values)

    def report_gaps(self) -> None:
        """Say what became of the rows in which a channel has no sample."""
        table = self._table
        side_by_side = any(TIME.matches(heading) and table.holds_numbers(heading) for heading in table.free())
        for role, count in self._gaps.items():
            heading = table.taken[role]
            place = table.sheet.place(self._first_gap[role], heading.index)
            message = f"{heading.label} has no sample in {count:,} of {self._rows:,} rows"
            if self._counting == "rainflow" and role == "time":
                continue
            if count == self._rows:
                hint = "to read another channel, " + table.options.column_remedy(role)
                table.findings.error("no-data", message, place, hint)
            elif self._counting == "rainflow":
                table.findings.warn("channel-gaps", message + ", which are skipped", place)
            elif role == "time" or side_by_side:
                hint = "revolutions need one column of time for all channels, filled in every row"
                table.findings.error("empty-cell", message, place, hint)
            else:
                table.findings.warn("channel-gaps", message + ", in which its last sample holds", place)
        if self._counting == "revolutions" and not self._gaps and 2 * self._standstills > self._rows:
            message = "most rows have the same time as the row before, so their loads count for no revolutions"
            hint = "export the time with more digits"
            table.findings.warn("coarse-time", message, table.heading_place(table.taken["time"]), hint)
        table.findings.check()

    def report_codes(self) -> None:
        """Warn of an extreme load that looks like a logger's code. One such sample can outweigh all the others."""
        heading = self._table.taken["load"]
        ends = [end(self.extremes, key=lambda extreme: extreme[0]) for end in (min, max)]
        for load, line in dict.fromkeys(ends):
            if _NO_VALUE.fullmatch(text := f"{load / heading.multiplier:.12g}"):
                message = f"{text} in {heading.label} is counted as a load, but may be a logger's code for no value"
                place = self._table.sheet.place(line, heading.index)
                self._table.findings.warn("no-value-code", message, place, "if so, empty those cells")

    def column(self, role: str, scale: float) -> Array:
        """All that was kept of a channel. In a gap the last sample holds, or the first if there is none yet."""
        values = np.concatenate([np.empty(0), *self._kept.pop(role, ())])
        if self._counting == "revolutions" and self._gaps[role]:
            known = ~np.isnan(values)
            values = values[known][np.maximum(np.cumsum(known) - 1, 0)]
        values *= scale
        return values

    def line_of(self, position: int) -> int:
        """The line of a sample that was kept."""
        return next(islice(chain.from_iterable(self._lines), position, None))

    def _read_stamp(self, parts: tuple[str, ...], line: int) -> float:
        text = " ".join(map(str.strip, parts))
        try:
            return self._clock.seconds(text)
        except BadStamp as bad:
            table, heading = self._table, self._table.taken["time"]
            message, hint = f"{quoted(text)} in {heading.label} {bad}", "write times as 2024-01-31 13:05:09.25"
            table.findings.error("not-a-number", message, table.sheet.place(line, heading.index), hint)
            return math.nan

    def _note_gaps(self, role: str, values: Array, lines: Sequence[int]) -> Array:
        """The values without their gaps."""
        gaps = np.isnan(values)
        if not gaps.any():
            return values
        self._gaps[role] += int(np.count_nonzero(gaps))
        self._first_gap.setdefault(role, lines[int(gaps.argmax())])
        return values[~gaps]

    def _note_extremes(self, loads: Array, filled: Array, lines: Sequence[int]) -> None:
        """Keep the lowest and the highest loads so far, in order. Few blocks add any."""
        known = self.extremes
        low, high = (known[_EXTREMES - 1][0], known[-_EXTREMES][0]) if len(known) == 2 * _EXTREMES else (math.inf, 0)
        if not len(filled) or (low <= filled.min() and filled.max() <= high):
            return
        positions = np.flatnonzero((loads < low) | (loads > high))
        if len(positions) > 2 * _EXTREMES:
            order = np.argpartition(loads[positions], (_EXTREMES, -_EXTREMES))
            firsts = [loads[positions].argmin(), loads[positions].argmax()]
            positions = positions[np.unique([*order[:_EXTREMES], *order[-_EXTREMES:], *firsts])]
        known += [(float(loads[position]), lines[position]) for position in positions.tolist()]
        known.sort()
        del known[_EXTREMES:-_EXTREMES]

    def _check_order(self, column: Array, filled: Array, lines: Sequence[int]) -> None:
        """Report each step back in time."""
        table, times = self._table, np.concatenate(([self._latest], filled))
        self._latest = float(times[-1])
        if (times[1:] > times[:-1]).all():
            return
        self._standstills += int(np.count_nonzero(times[1:] == times[:-1]))
        rows = np.flatnonzero(~np.isnan(column))
        for position in np.flatnonzero(times[1:] < times[:-1]).tolist():
            message = f"time runs backwards, from {times[position]:.15g} to {times[position + 1]:.15g}"
            place = table.sheet.place(lines[rows[position]], table.taken["time"].index)
            hint = "sort the rows by time, and keep one recording in a file"
            table.findings.error("time-backwards", message, place, hint)
