"""LabVIEW's measurement files (.lvm): a table, with blocks of settings above it and between its segments."""

import re
from dataclasses import replace
from itertools import count, zip_longest

from bogey.tables.cells.values import parse_cell_number
from bogey.tables.options import Mark, ReadOptions

_START = re.compile(rb"(?:\xef\xbb\xbf)?LabVIEW Measurement")
# A row of samples starts with a number or a separator, and a setting with its name.
_SETTING = re.compile(rb"\n(?:[A-Za-z*\xef][^\r\n]*|[\t,]+(?![^\r\n]))")
_UNTIMED_ROW = re.compile(rb"\n(?=[\t,])")


def is_labview(data: bytes) -> bool:
    """Whether a file that starts so is one."""
    return _START.match(data) is not None


class LabviewText:
    """Blanks the settings, so that every row keeps its line number, and puts their units in the header."""

    def __init__(self, start: bytes) -> None:
        self._separator = b"," if re.search(rb"\nSeparator.Comma", start[:2000]) else b"\t"
        self._settings: dict[bytes, list[bytes]] = {}
        self._header = b""
        self._rows = count()
        self._steps: set[bytes] = set()

    def plain(self, data: bytes) -> bytes:
        """The next whole lines of the file. A header unlike the first stays in, and so is refused as a row."""
        text = _SETTING.sub(self._replaced, b"\n" + data)
        if self._first("X_Columns") == b"No" and len(self._steps) == 1:
            text = self._timed(text)
        return text[1:]

    def options(self, given: ReadOptions) -> ReadOptions:
        """With the decimal mark that the file has stated."""
        marks: dict[bytes, Mark] = {b".": "point", b",": "comma"}
        return replace(given, decimal=given.decimal or marks.get(self._first("Decimal_Separator")))

    def _first(self, setting: str) -> bytes:
        return b"".join(self._settings.get(setting.encode(), [])[:1])

    def _timed(self, text: bytes) -> bytes:
        """A file without X values states only the step between its rows, which is 1 if none was known."""
        step = parse_cell_number(min(self._steps).replace(b",", b".").decode("latin-1"))
        mark = self._first("Decimal_Separator") or b"."
        if not step or step == 1:
            return text
        return _UNTIMED_ROW.sub(lambda _row: (b"\n%.9f" % (step * next(self._rows))).replace(b".", mark), text)

    def _replaced(self, line: re.Match[bytes]) -> bytes:
        cells = line[0][1:].split(self._separator)
        if cells[0] != b"X_Value":
            self._settings[cells[0]] = cells[1:]
            return b"\n"
        is_timed = self._first("X_Dimension") in (b"", b"Time")
        if is_timed:
            self._steps |= set(self._settings.get(b"Delta_X", [])) - {b""}
        units = [b"", *self._settings.get(b"Y_Unit_Label", [])][: len(cells)]
        headings = []
        for name, unit in zip_longest(cells, units, fillvalue=b""):
            unit = b"s" if name == b"X_Value" and is_timed else unit
            headings.append(name + b" (" + unit + b")" if unit and b"(" + unit + b")" not in name else name)
        previous, self._header = self._header, self._separator.join(headings)
        return b"\n" if self._header == previous else b"\n" + self._header
