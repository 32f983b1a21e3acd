"""A load history: a recording of up to tens of millions of samples."""

import io
import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, BinaryIO

from bogey.tables.cells.clock import BadStamp, Clock
from bogey.tables.cells.values import quoted
from bogey.tables.column_use import ColumnUse
from bogey.tables.files.parsing import is_workbook, parse_file
from bogey.tables.files.sheet import over_limit
from bogey.tables.layout.column_values import check_unit
from bogey.tables.layout.finding import check_roles, locate, table_at, with_choices
from bogey.tables.layout.roles import TIME
from bogey.tables.layout.table import Table
from bogey.tables.layout.unused_columns import check_unused
from bogey.tables.options import DEFAULTS, ReadOptions
from bogey.tables.recordings.channels import ROLES, Channels, Counting, find_channels
from bogey.tables.recordings.fast_path import Block
from bogey.tables.recordings.pieces import Piece, split_pieces
from bogey.tables.recordings.rig_rows import channel_details, without_titles
from bogey.tables.recordings.signal_checks import check_signal, check_speed
from bogey_schema import limits
from bogey_schema.decoding import wide_encoding
from bogey_schema.diagnostics import Diagnostic, Place
from bogey_schema.units import UNITS, Dimension, Unit

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Array = NDArray[np.float64]

_DATE_SERIALS = (36_526, 73_051)  # the years 2000 to 2099, as a spreadsheet stores them
# What loggers write for an overflow or a missing value: nines, and the ends of a 16 or 32 bit range.
_NO_VALUE = re.compile(r"-?9{4,}(\.9+)?|-999(\.\d+)?|-?3276[78]|6553[45]|-?214748364[78]|4294967295|-1000000")


@dataclass(frozen=True)
class History:
    """The samples in the order recorded. For rainflow there is neither time nor speed."""

    loads: "Array"
    load_unit: Unit | None
    load_name: str
    seconds: "Array | None"
    turns_per_second: "Array | None"
    warnings: tuple[Diagnostic, ...] = ()
    columns: ColumnUse = field(default_factory=ColumnUse)


def read_history(
    data: bytes | BinaryIO,
    name: str,
    options: ReadOptions = DEFAULTS,
    *,
    counting: Counting,
    progress: Callable[[float], None] | None = None,
    on_loads: "Callable[[Array], None] | None" = None,
) -> History:
    """Read a recording, and call `progress` with the fraction read so far.

    For rainflow, `on_loads` takes the loads as they are read, and the history then keeps none.

    >>> history = read_history(b"Time (ms),Torque (Nm),rpm\\n0,5,60\\n500,-7,120", "a.csv", counting="revolutions")
    >>> history.loads.tolist(), history.seconds.tolist(), history.turns_per_second.tolist()
    ([5.0, -7.0], [0.0, 0.5], [1.0, 2.0])
    """
    from bogey.tables.recordings.blocks import BlockReader

    stream = io.BytesIO(data) if isinstance(data, bytes) else data
    size = stream.seek(0, io.SEEK_END)
    if size > limits.HISTORY_BYTES:
        raise over_limit("the recording", limits.HISTORY_BYTES // limits.MEGABYTE, "MB", Place(name))
    table, pieces = _open(stream, name, options)
    channels = find_channels(table, counting)
    check_unused(table)
    check_signal(table)
    if counting == "revolutions":
        check_speed(table)
    reader, first = BlockReader.start(table, channels)
    units = dict(zip(channels.numbers, reader.units, strict=True))
    check_unit(table, channels.numbers["load"], units["load"], None)
    samples = _Samples(table, channels, counting, on_loads)
    scales = _scales(table, units, first) if counting == "revolutions" else {}
    samples.add(first)
    for piece, block in reader.blocks(pieces):
        samples.add(block)
        if progress and piece.end < size:
            progress(piece.end / size)
    table.findings.check()
    samples.report_gaps()
    samples.report_codes()
    columns = {role: samples.column(role, scale) for role, scale in (scales | {"load": 1.0}).items()}
    if progress:
        progress(1.0)
    return History(
        loads=columns["load"],
        load_unit=units["load"],
        load_name=channels.numbers["load"].text,
        seconds=columns.get("time"),
        turns_per_second=columns.get("speed"),
        warnings=table.findings.check(),
        columns=table.column_use(),
    )


def _open(stream: BinaryIO, name: str, options: ReadOptions) -> tuple[Table, Iterator[Piece]]:
    """The start of the table, and the pieces that follow it."""
    stream.seek(0)
    start = stream.read(2000)
    stream.seek(0)
    pieces: Iterator[Piece] = iter(())
    if is_workbook(start):
        file, is_whole = parse_file(stream.read(limits.TABLE_BYTES + 1), name, options), True
    else:
        if wide := wide_encoding(start, name, options.encoding):
            options = replace(options, encoding="utf-8")
        pieces = split_pieces(stream, name, wide)
        head = next(pieces)
        file, is_whole = parse_file(head.data, name, options), head.final
    check_roles(file, ROLES)
    sheet, header = locate(file, ROLES)
    rows = sheet.rows[header.end :]
    details = channel_details(rows)
    table = table_at(sheet, header, options, without_titles(rows[len(details) :], sheet, header), final=is_whole)
    if details:
        count = f"{len(details)} {'row' if len(details) == 1 else 'rows'}"
        message = f"left out: {count} of channel details, from {quoted(details[0].filled[0])} on"
        table.findings.warn("row-left-out", message, sheet.place(details[0].line))
    return with_choices(table), pieces


def _scales(table: Table, units: dict[str, Unit | None], first: Block) -> dict[str, float]:
    """What turns the time into seconds, and the speed into revolutions per second."""
    if units.get("time", UNITS["s"]) is None and _DATE_SERIALS[0] <= first.numbers[1][0] <= _DATE_SERIALS[1]:
        heading = table.taken["time"]
        message = f"{heading.label} has no unit, and may hold seconds or a spreadsheet's dates, which are days"
        table.findings.error(
            "missing-unit", message, table.heading_place(heading), 'head it "Time (s)" or "Time (days)"'
        )
    time = _base_scale(table, "time", units["time"], "time", "s") if "time" in units else 1.0
    return {"time": time, "speed": _base_scale(table, "speed", units["speed"], "frequency", "rpm")}


def _base_scale(table: Table, role: str, unit: Unit | None, dimension: Dimension, usual: str) -> float:
    heading = table.taken[role]
    check_unit(table, heading, unit, dimension)
    if unit is None:
        message = f"{heading.label} has no unit, so it is taken to be in {usual}"
        table.findings.warn("unit-assumed", message, table.heading_place(heading), "write the unit in the heading")
    return (unit or UNITS[usual]).scale


class _Samples:
    """Takes the blocks in order: checks their times, notes their gaps, and keeps what the counting needs."""

    def __init__(
        self, table: Table, channels: Channels, counting: Counting, on_loads: "Callable[[Array], None] | None"
    ) -> None:
        self._table, self._channels, self._counting = table, channels, counting
        self._kept: dict[str, list[Array]] = defaultdict(list)
        self._on_loads = on_loads or self._kept["load"].append
        self._clock, self._latest = Clock(), -math.inf
        self._rows = self._standstills = 0
        self._gaps: Counter[str] = Counter()
        self._first_gap: dict[str, int] = {}
        self._extremes: dict[float, int] = {}

    def add(self, block: Block) -> None:
        import numpy as np

        columns = dict(zip(self._channels.numbers, block.numbers, strict=True))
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
                table.findings.error("no-data", message, place, "to read another channel, " + self._remedy(role))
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
        for load, line in self._extremes.items():
            if _NO_VALUE.fullmatch(text := f"{load / heading.multiplier:.12g}"):
                message = f"{text} in {heading.label} is counted as a load, but may be a logger's code for no value"
                place = self._table.sheet.place(line, heading.index)
                self._table.findings.warn("no-value-code", message, place, "if so, empty those cells")

    def column(self, role: str, scale: float) -> "Array":
        """All that was kept of a channel. In a gap the last sample holds, or the first if there is none yet."""
        import numpy as np

        values = np.concatenate([np.empty(0), *self._kept.pop(role, ())])
        if self._counting == "revolutions" and self._gaps[role]:
            known = ~np.isnan(values)
            values = values[known][np.maximum(np.cumsum(known) - 1, 0)]
        values *= scale
        return values

    def _remedy(self, role: str) -> str:
        return self._table.options.column_remedy(role)

    def _read_stamp(self, parts: tuple[str, ...], line: int) -> float:
        text = " ".join(map(str.strip, parts))
        try:
            return self._clock.seconds(text)
        except BadStamp as bad:
            table, heading = self._table, self._channels.stamps[-1]
            message, hint = f"{quoted(text)} in {heading.label} {bad}", "write times as 2024-01-31 13:05:09.25"
            table.findings.error("not-a-number", message, table.sheet.place(line, heading.index), hint)
            return math.nan

    def _note_gaps(self, role: str, values: "Array", lines: Sequence[int]) -> "Array":
        """The values without their gaps."""
        import numpy as np

        gaps = np.isnan(values)
        if not gaps.any():
            return values
        self._gaps[role] += int(np.count_nonzero(gaps))
        self._first_gap.setdefault(role, lines[int(gaps.argmax())])
        return values[~gaps]

    def _note_extremes(self, column: "Array", filled: "Array", lines: Sequence[int]) -> None:
        """Keep the lowest and the highest load so far, each with its first line."""
        if len(filled):
            known = self._extremes
            loads = (float(filled.min()), float(filled.max()), *known)
            self._extremes = {
                load: known.get(load) or lines[int((column == load).argmax())] for load in (min(loads), max(loads))
            }

    def _check_order(self, column: "Array", filled: "Array", lines: Sequence[int]) -> None:
        """Report each step back in time."""
        import numpy as np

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
