"""A long text file in pieces of whole rows, and the fast way through a piece that holds plain numbers."""

import codecs
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from bogey.tables.delimited import decode_table
from bogey.tables.grid import over_limit
from bogey.tables.headings import Heading
from bogey.tables.options import ReadOptions
from bogey.tables.table import Table
from bogey_schema import limits
from bogey_schema.diagnostics import Place

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# The first piece holds the header and the last any totals and notes. Both are read with care, so both are short.
HEAD_BYTES = 100_000
PIECE_BYTES = 500_000
TAIL_BYTES = 5_000
_SWAP_MARKS = bytes.maketrans(b".,", b",.")


class Piece(NamedTuple):
    data: bytes
    line: int
    lines: int
    end: int


def as_single_bytes(data: bytes, name: str, options: ReadOptions) -> tuple[bytes, str | None]:
    """The file and its encoding, converted if need be so that it can be cut at any line feed."""
    encoding = options.encoding
    if b"\0" in data[:2000] or data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data, encoding = decode_table(data, name, options).encode(errors="replace"), "utf-8"
    if b"\n" not in data:
        data = data.replace(b"\r", b"\n")
    return data, encoding


def split_pieces(data: bytes, name: str) -> Iterator[Piece]:
    start, line = 0, 1
    content_end = _content_end(data)
    while start < content_end:
        size = min(PIECE_BYTES, content_end - TAIL_BYTES - start) if start else HEAD_BYTES
        end = _row_end(data, start, start + size) if size > 0 else content_end
        end = content_end if end > content_end - TAIL_BYTES // 2 else end
        if end - start > PIECE_BYTES + limits.MEGABYTE:
            raise over_limit("a line", limits.MEGABYTE, "characters", Place(name))
        piece = data[start:end]
        if b"\r" in piece:
            piece = piece.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        lines = piece.count(b"\n")
        yield Piece(piece, line, lines, len(data) if end == content_end else end)
        start, line = end, line + lines


def _content_end(data: bytes) -> int:
    """Where the last line with anything but separators ends."""
    end = len(data)
    while end and not (kept := data[max(end - PIECE_BYTES, 0) : end].rstrip(b",;\t \r\n")):
        end = max(end - PIECE_BYTES, 0)
    return (data.find(b"\n", max(end - PIECE_BYTES, 0) + len(kept)) + 1 or len(data)) if end else 0


def _row_end(data: bytes, start: int, target: int) -> int:
    """The first line end after the target that lies outside quotes; or, if a quote is never closed, just the first."""
    first = end = data.find(b"\n", target) + 1 or len(data)
    quotes = data.count(b'"', start, end) if data.find(b'"', start, end) >= 0 else 0
    for _ in range(100):
        if quotes % 2 == 0:
            return end
        previous, end = end, data.find(b"\n", end) + 1 or len(data)
        quotes += data.count(b'"', previous, end)
    return first


def filled_lines(piece: Piece, count: int) -> Sequence[int]:
    """The lines on which the `count` rows of a plain piece stand."""
    if count == piece.lines:
        return range(piece.line, piece.line + count)
    return [number for number, line in enumerate(piece.data.split(b"\n"), piece.line) if line]


def parse_plain(piece: bytes, table: Table, headings: Sequence[Heading]) -> "NDArray[np.float64] | None":
    """The columns as they stand, one row for each filled line; None if the piece needs to be read with care."""
    import numpy as np

    piece = piece.replace(b"\n\n", b"\n").removeprefix(b"\n")
    delimiter = table.grid.delimiter or "\x1f"
    marks = {table.options.decimal or table.marks.get(heading.index) for heading in headings} - {None}
    if len(marks) > 1 or not delimiter.isascii() or b"\0" in piece or not _is_regular(piece, table, delimiter):
        return None
    if marks == {"comma"}:
        piece, delimiter = piece.translate(_SWAP_MARKS), delimiter.encode().translate(_SWAP_MARKS).decode()
    elif not marks and delimiter != ",":
        piece = piece.replace(b".", b"?")  # the first number with a point has yet to be weighed
    lines = piece.decode("ascii", errors="replace").split("\n")[:-1]
    columns = [heading.index for heading in headings]
    try:
        values = np.loadtxt(lines, delimiter=delimiter, usecols=columns, comments=None, quotechar='"', ndmin=2)
    except ValueError:
        return None
    largest = limits.MAGNITUDE / max(heading.multiplier for heading in headings)
    return values if len(values) == len(lines) and np.abs(values).max() <= largest else None


def _is_regular(piece: bytes, table: Table, delimiter: str) -> bool:
    """Whether every line has the same cells as the first row of data. numpy would not notice a row that is longer."""
    if piece.startswith(b"\n") or not piece.endswith(b"\n"):
        return False
    skeleton = piece.translate(None, bytes(set(range(256)) - set(f'{delimiter}"\n'.encode())))
    line = skeleton[: skeleton.index(b"\n") + 1]
    width = sum(part.count(delimiter.encode()) for part in line.split(b'"')[::2]) + 1
    return width == len(table.rows[0].cells) and skeleton == line * (len(skeleton) // len(line))
