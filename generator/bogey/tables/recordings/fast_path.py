"""The fast way through a piece of plain numbers, by Arrow's CSV reader. At any doubt it declines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from bogey.tables.layout.column_values import SMALLEST
from bogey.tables.recordings.pieces import Piece
from bogey.tables.recordings.rig_rows import GAP_SPELLINGS
from bogey_schema import limits

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_NO_DELIMITER = "\x1f"
_NO_MARK = "\x1e"
_RUN_OF_SPACES = re.compile(b"  +")


class Block(NamedTuple):
    """Some rows of a recording: an array for each column of numbers, with NaN in a gap, and a list for each of text."""

    numbers: "list[NDArray[np.float64]]"
    texts: list[list[str]]
    lines: Sequence[int]


@dataclass(frozen=True)
class RowFormat:
    """What the careful path has learnt of the rows. `numbers` and `texts` hold the indices of the wanted columns."""

    delimiter: str
    width: int
    numbers: tuple[int, ...]
    multipliers: tuple[float, ...]
    marks: tuple[str | None, ...]
    texts: tuple[int, ...]


def parse_plain(piece: Piece, layout: RowFormat) -> Block | None:
    """The piece's values, or None if it must be read with care."""
    data = _single_spaced(piece.data) if layout.delimiter == " " else piece.data
    if b"\0" in data or (table := _parse(data, layout)) is None:
        return None
    if (lines := piece.filled_lines(table.num_rows)) is None:
        return None
    numbers = []
    for index, multiplier, mark in zip(layout.numbers, layout.multipliers, layout.marks, strict=True):
        column = table[str(index)]
        if (values := _checked(column, multiplier, whole=mark is None)) is None:
            return None
        if column.null_count and _has_empty_row(data, layout):
            return None
        numbers.append(values)
    return Block(numbers, [table[str(index)].to_pylist() for index in layout.texts], lines)


def _parse(data: bytes, layout: RowFormat) -> Any:
    import pyarrow  # type: ignore[import-untyped]
    from pyarrow import csv

    marks = {{"point": ".", "comma": ","}[mark] for mark in layout.marks if mark}
    if len(marks) > 1 or not layout.delimiter.isascii():
        return None
    types = dict.fromkeys(map(str, layout.numbers), pyarrow.float64())
    types |= dict.fromkeys(map(str, layout.texts), pyarrow.string())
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


def _checked(column: Any, multiplier: float, *, whole: bool) -> "NDArray[np.float64] | None":
    """The values, unless the careful path would refuse one, or would learn the column's decimal mark from one."""
    import numpy as np

    values: NDArray[np.float64] = column.to_numpy()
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
