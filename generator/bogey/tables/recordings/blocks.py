"""The pieces of a recording → blocks of numbers: by Arrow's CSV reader, or with care where that is in any doubt."""

import re
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bogey.tables.cells.headings import Heading
from bogey.tables.files.delimited import decode_table, split_rows
from bogey.tables.files.sheet import Row
from bogey.tables.layout.body import data_rows
from bogey.tables.layout.column_values import SMALLEST, read_numbers
from bogey.tables.layout.table import Table
from bogey.tables.recordings.pieces import Piece
from bogey.tables.recordings.rig_rows import GAP_SPELLINGS, GAPS, without_titles
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput, Place
from bogey_schema.units import Unit

Array = NDArray[np.float64]

_THREADS = 2  # Arrow parses the next pieces while this one is counted
_AHEAD = 4
_WORDY_LINE = re.compile(rb"\n([A-Za-z\x80-\xff\"(\[][^\r\n]*)")
_NO_DELIMITER = "\x1f"
_NO_MARK = "\x1e"
_RUN_OF_SPACES = re.compile(b"  +")


class Block(NamedTuple):
    """Some rows of a recording: an array for each role, with NaN in a gap, and a list for each column of text."""

    numbers: dict[str, Array]
    texts: list[list[str]]
    lines: Sequence[int]


@dataclass(frozen=True)
class RowFormat:
    """What the careful path has learnt of the rows. `numbers` and their decimal `marks` are by role."""

    delimiter: str
    width: int
    numbers: Mapping[str, Heading]
    marks: Mapping[str, str | None]
    texts: Sequence[Heading]


class BlockReader:
    """Reads the rows after the first piece as `table`, which holds that piece, has shown them to be."""

    def __init__(self, table: Table, numbers: dict[str, Heading], stamps: list[Heading]) -> None:
        self.table, self.numbers, self.stamps = table, numbers, stamps
        self.first, self.units = self._read_rows(table)

    def blocks(self, pieces: Iterator[Piece]) -> Iterator[tuple[Piece, Block]]:
        """Each piece with its block, in order, until there are more errors than can be shown."""
        waiting: deque[tuple[Piece, RowFormat | None, Future[Block | None]]] = deque()
        with ThreadPoolExecutor(_THREADS) as pool:
            for piece in pieces:
                layout = self._layout()
                waiting.append((piece, layout, pool.submit(self._read_fast, piece, layout)))
                while waiting and (piece.final or len(waiting) > _AHEAD):
                    if self.table.findings.full:
                        return
                    yield self._finish(*waiting.popleft())

    def _finish(self, piece: Piece, layout: RowFormat | None, parsed: "Future[Block | None]") -> tuple[Piece, Block]:
        block = parsed.result()
        if layout != self._layout():  # a piece in between has shown a decimal mark
            block = self._read_fast(piece, self._layout())
        return piece, block or self._read_with_care(piece)

    def _layout(self) -> RowFormat | None:
        """None if the cells carry their own units."""
        table = self.table
        if any(heading.unit != self.units[role] for role, heading in self.numbers.items()):
            return None
        marks = {role: table.options.decimal or table.marks.get(each.index) for role, each in self.numbers.items()}
        return RowFormat(table.sheet.delimiter, len(table.rows[-1].cells), self.numbers, marks, self.stamps)

    def _read_fast(self, piece: Piece, layout: RowFormat | None) -> Block | None:
        if layout is None or piece.final:
            return None
        try:
            if not piece.data.isascii():
                self._decode(piece.data)
            if block := parse_plain(piece, layout):
                return block
            bare = self._without_headers(piece.data)
        except InvalidInput:
            return None
        return parse_plain(piece._replace(data=bare), layout) if bare else None

    def _without_headers(self, data: bytes) -> bytes | None:
        """The data with the title and header of each block blanked, or None if other lines start with words."""
        sheet, header = self.table.sheet, self.table.header
        repeats = [row.cells for row in sheet.rows[header.start : header.end]]
        parts = _WORDY_LINE.split(b"\n" + data)
        for line in set(parts[1::2]):
            rows = without_titles(self._split(self._decode(line), 1), sheet, header)
            if any(row.cells not in repeats for row in rows):
                return None
        return b"\n".join(parts[::2])[1:] if len(parts) > 1 else None

    def _read_with_care(self, piece: Piece) -> Block:
        table = self.table
        try:
            text = self._decode(piece.data)
        except InvalidInput as invalid:
            error = invalid.diagnostics[0]
            place = Place(table.sheet.file, piece.line + max(error.place.line - 1, 0))
            raise table.findings.refusal(error.code, error.message, place, error.hint) from None
        rows = without_titles(self._split(text, piece.line), table.sheet, table.header)
        rows = data_rows(replace(table, rows=rows), final=piece.final)
        block, units = self._read_rows(replace(table, rows=rows))
        for role, heading in self.numbers.items():
            if rows and units[role] != self.units[role]:
                message = f"the cells in {heading.label} change their unit from about here on"
                hint = "put the unit in the heading"
                table.findings.error("wrong-unit", message, table.place(rows[0], heading), hint)
        return block

    def _decode(self, data: bytes) -> str:
        return decode_table(data, self.table.sheet.file, self.table.options)[0]

    def _split(self, text: str, first_line: int) -> list[Row]:
        sheet = self.table.sheet
        return split_rows(text, sheet.file, sheet.delimiter, first_line, sheet.width)

    def _read_rows(self, table: Table) -> tuple[Block, dict[str, Unit | None]]:
        """The rows' values, with NaN in a gap or where an error has been recorded, and each channel's unit."""
        numbers, units = {}, {}
        for role, heading in self.numbers.items():
            column = read_numbers(table, heading, is_blank=GAPS.__contains__)
            numbers[role], units[role] = np.array(column.values, dtype=np.float64), column.unit
        return Block(numbers, list(map(table.texts, self.stamps)), [row.line for row in table.rows]), units


def parse_plain(piece: Piece, layout: RowFormat) -> Block | None:
    """The piece's values, or None if it must be read with care."""
    data = _single_spaced(piece.data) if layout.delimiter == " " else piece.data
    if b"\0" in data or (table := _parse(data, layout)) is None:
        return None
    if (lines := piece.filled_lines(table.num_rows)) is None:
        return None
    numbers = {}
    for role, heading in layout.numbers.items():
        column = table[str(heading.index)]
        values = _checked(column, heading.multiplier, whole=layout.marks[role] is None)
        if values is None or (column.null_count and _has_empty_row(data, layout)):
            return None
        numbers[role] = values
    return Block(numbers, [table[str(heading.index)].to_pylist() for heading in layout.texts], lines)


def _parse(data: bytes, layout: RowFormat) -> Any:
    import pyarrow  # type: ignore[import-untyped]
    from pyarrow import csv

    marks = {{"point": ".", "comma": ","}[mark] for mark in layout.marks.values() if mark}
    if len(marks) > 1 or not layout.delimiter.isascii():
        return None
    types = {str(heading.index): pyarrow.float64() for heading in layout.numbers.values()}
    types |= {str(heading.index): pyarrow.string() for heading in layout.texts}
    names = [str(index) for index in range(layout.width)]
    reading = csv.ReadOptions(use_threads=False, block_size=len(data) + 1, column_names=names)
    parsing = csv.ParseOptions(delimiter=layout.delimiter or _NO_DELIMITER)
    converting = csv.ConvertOptions(
        column_types=types,
        include_columns=list(types),
        null_values=list(GAP_SPELLINGS),
        decimal_point=marks.pop() if marks else _NO_MARK,  # the first number with a mark has yet to be weighed
    )
    try:
        return csv.read_csv(pyarrow.py_buffer(data), reading, parsing, converting)
    except pyarrow.ArrowException:
        return None


def _checked(column: Any, multiplier: float, *, whole: bool) -> Array | None:
    """The values, unless the careful path would refuse one, or would learn the column's decimal mark from one."""
    values: Array = column.to_numpy()
    sizes = np.abs(values)
    usual = (sizes <= limits.MAGNITUDE / multiplier) & ((sizes >= SMALLEST / multiplier) | (sizes == 0))
    if whole:
        usual &= sizes == np.floor(sizes)
    if np.count_nonzero(usual) + column.null_count < len(values):
        return None
    return values if multiplier == 1 else values * multiplier


def _has_empty_row(data: bytes, layout: RowFormat) -> bool:
    """A row of bare separators is no row, rather than a gap."""
    row = (layout.delimiter * (layout.width - 1)).encode()
    return bool(row) and (data.startswith(row) or b"\n" + row + b"\n" in data or b"\n" + row + b"\r" in data)


def _single_spaced(data: bytes) -> bytes:
    if b"  " in data:
        data = _RUN_OF_SPACES.sub(b" ", data)
    return data.replace(b"\n ", b"\n").replace(b" \n", b"\n").replace(b" \r", b"\r").removeprefix(b" ")
