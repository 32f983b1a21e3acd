"""A long text file as a stream of pieces of whole rows, so that it is never in memory at once."""

import codecs
from collections.abc import Iterator, Sequence
from typing import BinaryIO, NamedTuple

import numpy as np

from bogey.tables.files.sheet import over_limit
from bogey_schema import limits
from bogey_schema.diagnostics import Place, refusal

# The first piece holds the header and the last any totals and notes. Both are read with care, so both are short.
HEAD_LINES = 1_000
PIECE_BYTES = 1_000_000
TAIL_BYTES = 5_000
_PADDING = b",;\t \r\n"


class Piece(NamedTuple):
    """`lines` line ends, of which the first closes line number `line`. `end` counts the file's bytes read by then."""

    data: bytes
    line: int
    lines: int
    end: int
    final: bool

    def filled_lines(self, rows: int) -> Sequence[int] | None:
        """The line of each of so many rows, or None if the rows are not one to each line that holds anything."""
        if rows == self.lines:
            return range(self.line, self.line + rows)
        numbers = [number for number, line in enumerate(self.data.splitlines(), self.line) if line]
        return numbers if len(numbers) == rows else None


def split_pieces(stream: BinaryIO, name: str, wide_encoding: str | None) -> Iterator[Piece]:
    """Cut the stream at line ends. Text in a `wide_encoding`, such as UTF-16, becomes UTF-8 on the way."""
    buffer = bytearray()
    content = 0  # where the last of anything but separators ends; Excel pads a file with rows of them
    line, size = 1, PIECE_BYTES

    def cut(end: int, *, final: bool = False) -> Piece:
        nonlocal content, line, size
        data = bytes(memoryview(buffer)[:end])
        del buffer[:end]
        piece = Piece(data, line, _count_lines(data), stream.tell(), final)
        content, line, size = content - end, line + piece.lines, PIECE_BYTES
        if line > limits.HISTORY_ROWS + 2:
            raise over_limit("the recording", limits.HISTORY_ROWS, "rows", Place(name))
        return piece

    for chunk in _chunks(stream, name, wide_encoding):
        if kept := len(chunk.rstrip(_PADDING)):
            content = len(buffer) + kept
        buffer += chunk
        if line == 1:
            size = _head_size(buffer)
        while content > size + TAIL_BYTES and (end := _row_end(buffer, size, content - TAIL_BYTES // 2)):
            yield cut(end)
        if content > size + TAIL_BYTES + limits.MEGABYTE:
            raise over_limit("a line", limits.MEGABYTE, "characters", Place(name, line))
    if line > 1 and content > TAIL_BYTES and (end := _row_end(buffer, content - TAIL_BYTES, content - TAIL_BYTES // 2)):
        yield cut(end)
    yield cut(buffer.find(b"\n", content) + 1 or len(buffer), final=True)


def _chunks(stream: BinaryIO, name: str, wide_encoding: str | None) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(wide_encoding)() if wide_encoding else None
    only_returns = None
    try:
        while chunk := stream.read(PIECE_BYTES):
            if decoder:
                chunk = decoder.decode(chunk).encode()
            if only_returns is None and (b"\r" in chunk[:-1] or b"\n" in chunk):
                only_returns = b"\n" not in chunk
            yield chunk.replace(b"\r", b"\n") if only_returns else chunk
        if decoder:
            decoder.decode(b"", final=True)
    except UnicodeError:
        raise refusal("encoding", f"the text is not valid {wide_encoding}", Place(name), "save it as UTF-8") from None


def _head_size(data: bytearray) -> int:
    """Measured in lines, since a logger's rows of channel details may be very wide."""
    end = 0
    for _ in range(HEAD_LINES):
        if not (end := data.find(b"\n", end, PIECE_BYTES) + 1):
            return PIECE_BYTES
    return end - 1


def _count_lines(data: bytes) -> int:
    codes = np.frombuffer(data, np.uint8)
    feeds = codes == ord("\n")
    count = np.count_nonzero(feeds)
    if b"\r" in data:
        count += np.count_nonzero((codes[:-1] == ord("\r")) & ~feeds[1:])
    return int(count)


def _row_end(data: bytearray, target: int, limit: int) -> int:
    """The first line end after the target that lies outside quotes; or, if a quote is never closed, just the first.

    0 if there is none before the limit.
    """
    first = end = data.find(b"\n", target, limit) + 1
    quotes = data.count(b'"', 0, end) if data.find(b'"', 0, end) >= 0 else 0
    for _ in range(100):
        if quotes % 2 == 0 or not end:
            return end
        previous, end = end, data.find(b"\n", end, limit) + 1
        quotes += data.count(b'"', previous, end)
    return first
