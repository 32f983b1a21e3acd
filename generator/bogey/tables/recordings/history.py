"""A load history: a recording of up to tens of millions of samples."""

import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import BinaryIO

from bogey.tables.cells.values import quoted
from bogey.tables.files.labview import LabviewText, is_labview
from bogey.tables.files.parsing import check_format, is_workbook, parse_file
from bogey.tables.files.sheet import over_limit
from bogey.tables.layout.column_values import check_unit
from bogey.tables.layout.finding import check_roles, locate, table_at
from bogey.tables.layout.table import Table, TableData
from bogey.tables.options import DEFAULTS, ReadOptions
from bogey.tables.recordings.blocks import Array, Block, BlockReader
from bogey.tables.recordings.channels import ROLES, Counting, find_channels
from bogey.tables.recordings.pieces import Piece, split_pieces
from bogey.tables.recordings.rig_rows import channel_details, without_titles
from bogey.tables.recordings.samples import Samples
from bogey_schema import limits
from bogey_schema.decoding import wide_encoding
from bogey_schema.diagnostics import Place
from bogey_schema.units import UNITS, Dimension, Unit

_DATE_SERIALS = (36_526, 73_051)  # the years 2000 to 2099, as a spreadsheet stores them


@dataclass(frozen=True)
class History(TableData):
    """The samples in the order recorded. For rainflow there is neither time nor speed.

    `extremes` holds the few lowest and highest loads, each with its line. `line_of` gives the line of a position in
    `loads`, and `place_of` the cell of the load in a line.
    """

    loads: Array
    load_unit: Unit | None
    seconds: Array | None
    turns_per_second: Array | None
    extremes: Sequence[tuple[float, int]]
    line_of: Callable[[int], int]
    place_of: Callable[[int], Place]


def read_history(
    data: bytes | BinaryIO,
    name: str,
    options: ReadOptions = DEFAULTS,
    *,
    counting: Counting,
    progress: Callable[[float], None] | None = None,
    on_loads: Callable[[Array], None] | None = None,
) -> History:
    """Read a recording, and call `progress` with the fraction read so far.

    For rainflow, `on_loads` takes the loads as they are read, and the history then keeps none.

    >>> history = read_history(b"Time (ms),Torque (Nm),rpm\\n0,5,60\\n500,-7,120", "a.csv", counting="revolutions")
    >>> history.loads.tolist(), history.seconds.tolist(), history.turns_per_second.tolist()
    ([5.0, -7.0], [0.0, 0.5], [1.0, 2.0])
    """
    stream = io.BytesIO(data) if isinstance(data, bytes) else data
    stream.seek(0)
    start = stream.read(2000)
    check_format(start, name)
    size = stream.seek(0, io.SEEK_END)
    if size > limits.HISTORY_BYTES:
        raise over_limit("the recording", limits.HISTORY_BYTES // limits.MEGABYTE, "MB", Place(name))
    stream.seek(0)
    table, pieces = _open(stream, start, name, options)
    reader = BlockReader(table, *find_channels(table, counting))
    check_unit(table, "load", reader.units["load"], None)
    samples = Samples(table, counting, on_loads)
    scales = _scales(table, reader.units, reader.first) if counting == "revolutions" else {}
    samples.add(reader.first)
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
    history = History(
        loads=columns["load"],
        load_unit=reader.units["load"],
        seconds=columns.get("time"),
        turns_per_second=columns.get("speed"),
        extremes=samples.extremes,
        line_of=samples.line_of,
        place_of=partial(table.sheet.place, index=table.taken["load"].index),
    )
    return table.finish(history)


def _open(stream: BinaryIO, start: bytes, name: str, options: ReadOptions) -> tuple[Table, Iterator[Piece]]:
    """The start of the table, and the pieces that follow it."""
    pieces: Iterator[Piece] = iter(())
    if is_workbook(start):
        file, is_whole = parse_file(stream.read(limits.TABLE_BYTES + 1), name, options), True
    else:
        if wide := wide_encoding(start, name, options.encoding):
            options = replace(options, encoding="utf-8")
        pieces = split_pieces(stream, name, wide)
        head = next(pieces)
        if is_labview(head.data):
            labview = LabviewText(head.data)
            head = head._replace(data=labview.plain(head.data))
            pieces = (piece._replace(data=labview.plain(piece.data)) for piece in pieces)
            options = labview.options(options)
        file, is_whole = parse_file(head.data, name, options), head.final
    check_roles(file, [role.name for role in ROLES])
    sheet, header = locate(file, ROLES)
    rows = sheet.rows[header.end :]
    details = channel_details(rows)
    sheet = replace(sheet, rows=sheet.rows[: header.end] + without_titles(rows[len(details) :], sheet, header))
    table = table_at(sheet, header, options, final=is_whole)
    if details:
        message = f"channel details are left out, from {quoted(details[0].filled[0])} to row {details[-1].line}"
        table.findings.warn("row-left-out", message, sheet.place(details[0].line))
    return table, pieces


def _scales(table: Table, units: dict[str, Unit | None], first: Block) -> dict[str, float]:
    """What turns the time into seconds, and the speed into revolutions per second."""
    if units.get("time", UNITS["s"]) is None and _DATE_SERIALS[0] <= first.numbers["time"][0] <= _DATE_SERIALS[1]:
        heading = table.taken["time"]
        message = f"{heading.label} has no unit, and may hold seconds or a spreadsheet's dates, which are days"
        hint = 'head it "Time (s)" or "Time (days)"'
        table.findings.error("missing-unit", message, table.heading_place(heading), hint)
    time = _base_scale(table, "time", units["time"], "time", "s") if "time" in units else 1.0
    return {"time": time, "speed": _base_scale(table, "speed", units["speed"], "frequency", "rpm")}


def _base_scale(table: Table, role: str, unit: Unit | None, dimension: Dimension, usual: str) -> float:
    heading = table.taken[role]
    check_unit(table, role, unit, dimension)
    if unit is None:
        message = f"{heading.label} has no unit, so it is taken to be in {usual}"
        table.findings.warn("unit-assumed", message, table.heading_place(heading), "write the unit in the heading")
    return (unit or UNITS[usual]).scale
