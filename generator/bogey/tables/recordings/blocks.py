"""The pieces of a recording → blocks of numbers: by the fast path where it can, and else with care."""

import re
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace

from bogey.tables.cells.values import text_of
from bogey.tables.files.delimited import decode_table, split_rows
from bogey.tables.files.sheet import Row
from bogey.tables.layout.body import data_rows
from bogey.tables.layout.column_values import read_numbers
from bogey.tables.layout.table import Table
from bogey.tables.recordings.channels import Channels
from bogey.tables.recordings.fast_path import Block, RowFormat, parse_plain
from bogey.tables.recordings.pieces import Piece
from bogey.tables.recordings.rig_rows import GAPS, without_titles
from bogey_schema.diagnostics import InvalidInput, Place
from bogey_schema.units import Unit

_THREADS = 2  # Arrow parses the next pieces while this one is counted
_AHEAD = 4
_WORDY_LINE = re.compile(rb"\n([A-Za-z\x80-\xff\"(\[][^\r\n]*)")


@dataclass(frozen=True)
class BlockReader:
    """Reads the rows after the first piece as `table`, which holds that piece, has shown them to be."""

    table: Table
    channels: Channels
    units: list[Unit | None]

    @classmethod
    def start(cls, table: Table, channels: Channels) -> tuple["BlockReader", Block]:
        """The reader, and the block of the table's own rows."""
        block, units = _read_rows(table, channels)
        return cls(table, channels, units), block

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
        table, headings = self.table, self.channels.numbers.values()
        if [heading.unit for heading in headings] != self.units:
            return None
        return RowFormat(
            delimiter=table.sheet.delimiter,
            width=len(table.rows[-1].cells),
            numbers=tuple(heading.index for heading in headings),
            multipliers=tuple(heading.multiplier for heading in headings),
            marks=tuple(table.options.decimal or table.marks.get(heading.index) for heading in headings),
            texts=tuple(heading.index for heading in self.channels.stamps),
        )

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
        rows = data_rows(rows, table.sheet, table.header, table.findings, final=piece.final)
        block, units = _read_rows(replace(table, rows=rows), self.channels)
        for heading, before, unit in zip(self.channels.numbers.values(), self.units, units, strict=True):
            if rows and unit != before:
                message = f"the cells in {heading.label} change their unit from about here on"
                hint = "put the unit in the heading"
                table.findings.error("wrong-unit", message, table.place(rows[0], heading), hint)
        return block

    def _decode(self, data: bytes) -> str:
        return decode_table(data, self.table.sheet.file, self.table.options)[0]

    def _split(self, text: str, first_line: int) -> list[Row]:
        sheet = self.table.sheet
        return split_rows(text, sheet.file, sheet.delimiter, first_line, sheet.width)


def _read_rows(table: Table, channels: Channels) -> tuple[Block, list[Unit | None]]:
    """The rows' values, with NaN in a gap or where an error has been recorded, and each column's unit."""
    import numpy as np

    columns = [read_numbers(table, heading, is_blank=GAPS.__contains__) for heading in channels.numbers.values()]
    numbers = [np.array(column.values, dtype=np.float64) for column in columns]
    texts = [[text_of(row.at(heading.index)) for row in table.rows] for heading in channels.stamps]
    return Block(numbers, texts, [row.line for row in table.rows]), [column.unit for column in columns]
