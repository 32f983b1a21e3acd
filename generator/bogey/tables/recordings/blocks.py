"""The pieces of a recording → blocks of numbers: by Arrow's CSV reader, or with care where that is in any doubt."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bogey.tables.cells.headings import Heading
from bogey.tables.files.delimited import NO_DELIMITER, decode_table, split_rows
from bogey.tables.files.sheet import Row
from bogey.tables.layout.body import data_rows
from bogey.tables.layout.column_values import SMALLEST, read_numbers
from bogey.tables.layout.table import Table
from bogey.tables.options import Mark
from bogey.tables.recordings.pieces import Piece
from bogey.tables.recordings.rig_rows import GAP_SPELLINGS, GAPS, without_titles
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput, Place
from bogey_schema.units import Unit

Array = NDArray[np.float64]
Marks = dict[str, Mark | None]
"""The decimal mark of each role's column, as far as the careful path has learnt it."""

_THREADS = 2  # Arrow parses the next pieces while this one is counted
_AHEAD = 4
_WORDY_LINE = re.compile(rb"\n([A-Za-z\x80-\xff\"(\[][^\r\n]*)")
_NO_MARK = "\x1e"
_RUN_OF_SPACES = re.compile(b"  +")


class Block(NamedTuple):
    """Some rows of a recording: an array for each role, with NaN in a gap, and a list for each column of text."""

    numbers: dict[str, Array]
    texts: list[list[str]]
    lines: Sequence[int]


class BlockReader:
    """Reads the rows after the first piece as `table`, which holds that piece, has shown them to be."""

    def __init__(self, table: Table, numbers: dict[str, Heading], stamps: list[Heading]) -> None:
        self.table, self.numbers, self.stamps = table, numbers, stamps
        self.first, self.units = self._read_rows(table)
        self._delimiter, self._width = table.sheet.delimiter, len(table.rows[-1].cells)

    def blocks(self, pieces: Iterator[Piece]) -> Iterator[tuple[Piece, Block]]:
        """Each piece with its block, in order, until there are more errors than can be shown."""
        waiting: deque[tuple[Piece, Marks, Future[Block | None]]] = deque()
        with ThreadPoolExecutor(_THREADS) as pool:
            for piece in pieces:
                marks = self._marks()
                waiting.append((piece, marks, pool.submit(self._read_fast, piece, marks)))
                while waiting and (piece.final or len(waiting) > _AHEAD):
                    if self.table.findings.full:
                        return
                    yield self._finish(*waiting.popleft())

    def _finish(self, piece: Piece, marks: Marks, parsed: Future[Block | None]) -> tuple[Piece, Block]:
        block = parsed.result()
        if marks != self._marks():  # a piece in between has shown a decimal mark
            block = self._read_fast(piece, self._marks())
        return piece, block or self._read_with_care(piece)

    def _marks(self) -> Marks:
        table = self.table
        return {role: table.options.decimal or table.marks.get(each.index) for role, each in self.numbers.items()}

    def _read_fast(self, piece: Piece, marks: Marks) -> Block | None:
        """None if the piece must be read with care, as the last must, and any whose cells carry their own units."""
        if piece.final or any(heading.unit != self.units[role] for role, heading in self.numbers.items()):
            return None
        try:
            if not piece.data.isascii():
                self._decode(piece.data)
            if block := self._read_plain(piece, marks):
                return block
            bare = self._without_headers(piece.data)
        except InvalidInput:
            return None
        return self._read_plain(piece._replace(data=bare), marks) if bare else None

    def _read_plain(self, piece: Piece, marks: Marks) -> Block | None:
        data = _single_spaced(piece.data) if self._delimiter == " " else piece.data
        parsed = self._parse(data, marks)
        if parsed is None or (lines := piece.filled_lines(parsed.num_rows)) is None:
            return None
        numbers = {}
        for role, heading in self.numbers.items():
            column = parsed[str(heading.index)]
            values = _checked(column, heading.multiplier, whole=marks[role] is None)
            if values is None or (column.null_count and _has_empty_row(data, self._delimiter * (self._width - 1))):
                return None
            numbers[role] = values
        return Block(numbers, [parsed[str(heading.index)].to_pylist() for heading in self.stamps], lines)

    def _parse(self, data: bytes, marks: Marks) -> Any:
        import pyarrow  # type: ignore[import-untyped]
        from pyarrow import csv

        points = {{"point": ".", "comma": ","}[mark] for mark in marks.values() if mark}
        if len(points) > 1 or not self._delimiter.isascii() or b"\0" in data:
            return None
        types = {str(heading.index): pyarrow.float64() for heading in self.numbers.values()}
        types |= {str(heading.index): pyarrow.string() for heading in self.stamps}
        names = [str(index) for index in range(self._width)]
        reading = csv.ReadOptions(use_threads=False, block_size=len(data) + 1, column_names=names)
        parsing = csv.ParseOptions(delimiter=self._delimiter or NO_DELIMITER)
        converting = csv.ConvertOptions(
            column_types=types,
            include_columns=list(types),
            null_values=list(GAP_SPELLINGS),
            decimal_point=points.pop() if points else _NO_MARK,  # the first number with a mark has yet to be weighed
        )
        try:
            return csv.read_csv(pyarrow.py_buffer(data), reading, parsing, converting)
        except pyarrow.ArrowException:
            return None

    def _without_headers(self, data: bytes) -> bytes | None:
        """The data with the title and header of each block blanked, or None if other lines start with words."""
        repeats = [row.cells for row in self.table.sheet.rows[self.table.header.start : self.table.header.end]]
        parts = _WORDY_LINE.split(b"\n" + data)
        for line in set(parts[1::2]):
            if any(row.cells not in repeats for row in self._rows_in(self._decode(line), 1)):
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
        rows = data_rows(replace(table, rows=self._rows_in(text, piece.line)), final=piece.final)
        block, units = self._read_rows(replace(table, rows=rows))
        for role, heading in self.numbers.items():
            if rows and units[role] != self.units[role]:
                message = f"the cells in {heading.label} change their unit from about here on"
                hint = "put the unit in the heading"
                table.findings.error("wrong-unit", message, table.place(rows[0], heading), hint)
        return block

    def _decode(self, data: bytes) -> str:
        return decode_table(data, self.table.sheet.file, self.table.options)[0]

    def _rows_in(self, text: str, first_line: int) -> list[Row]:
        sheet = self.table.sheet
        rows = split_rows(text, sheet.file, sheet.delimiter, first_line, sheet.width)
        return without_titles(rows, sheet, self.table.header)

    def _read_rows(self, table: Table) -> tuple[Block, dict[str, Unit | None]]:
        """The rows' values, with NaN in a gap or where an error has been recorded, and each channel's unit."""
        numbers, units = {}, {}
        for role, heading in self.numbers.items():
            column = read_numbers(table, heading, is_blank=GAPS.__contains__)
            numbers[role], units[role] = np.array(column.values, dtype=np.float64), column.unit
        return Block(numbers, list(map(table.texts, self.stamps)), [row.line for row in table.rows]), units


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


def _has_empty_row(data: bytes, separators: str) -> bool:
    """A row of bare separators is no row, rather than a gap."""
    row = separators.encode()
    return bool(row) and (data.startswith(row) or b"\n" + row + b"\n" in data or b"\n" + row + b"\r" in data)


def _single_spaced(data: bytes) -> bytes:
    if b"  " in data:
        data = _RUN_OF_SPACES.sub(b" ", data)
    return data.replace(b"\n ", b"\n").replace(b" \n", b"\n").replace(b" \r", b"\r").removeprefix(b" ")
