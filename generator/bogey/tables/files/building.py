"""Gathering a workbook's sheets cell by cell, under the same limits for every format."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import product

from bogey.tables.cells.values import UNCALCULATED, CellValue, Percent
from bogey.tables.files.sheet import FORMAT_LITERAL, Area, Look, Position, Row, Sheet, over_limit
from bogey_schema import limits
from bogey_schema.diagnostics import Place

MOST_CELLS = 1_500_000
MOST_RANGE_CELLS = 200_000
_SPANNED_CELLS = 5_000_000
_MOST_SHEETS = 1_000


@dataclass
class _Draft:
    name: str
    is_hidden: bool
    values: dict[int, dict[int, CellValue]] = field(default_factory=lambda: defaultdict(dict))
    stored: dict[Position, object] = field(default_factory=dict)
    looks: dict[Position, Look] = field(default_factory=dict)
    hidden_lines: set[int] = field(default_factory=set)
    merges: list[Area] = field(default_factory=list)
    pictures: list[Position] = field(default_factory=list)


class SheetBuilder:
    """Lines and columns count from 1. Each call acts on `draft`, the sheet last started."""

    def __init__(self, file: str) -> None:
        self.names: dict[str, tuple[str, int, int]] = {}
        self._file = file
        self._drafts: list[_Draft] = []
        self._cells = self._merged_cells = 0

    @property
    def draft(self) -> _Draft:
        """The sheet being filled."""
        return self._drafts[-1]

    def start_sheet(self, name: str, *, is_hidden: bool) -> None:
        """Add a sheet."""
        if len(self._drafts) >= _MOST_SHEETS:
            raise over_limit("the workbook", _MOST_SHEETS, "sheets", Place(self._file))
        self._drafts.append(_Draft(name, is_hidden))

    def put(self, line: int, column: int, stored: object, look: Look) -> None:
        """Fill a cell. `stored` is None in one that has only a comment, or a formula without a result."""
        self._cells += 1
        if self._cells > MOST_CELLS:
            raise over_limit("the workbook", MOST_CELLS, "cells", Place(self._file), "save the data as CSV")
        value = _value(stored, look)
        if value != "":
            self.draft.values[line][column] = value
        if value != stored or isinstance(stored, bool):
            self.draft.stored[line, column] = stored
        if any(look):
            self.draft.looks[line, column] = look

    def comment(self, line: int, column: int, text: str) -> None:
        """Attach a comment to a cell, which may be empty."""
        self.draft.looks[line, column] = self.draft.looks.get((line, column), Look())._replace(comment=text)

    def merge(self, area: Area) -> None:
        """Note that the cells of an area are one."""
        size = (area.bottom - area.top + 1) * (area.right - area.left + 1)
        if size > 1:
            self._merged_cells += size
            if self._merged_cells > MOST_RANGE_CELLS:
                raise over_limit("the workbook", MOST_RANGE_CELLS, "merged cells", Place(self._file), "unmerge them")
            self.draft.merges.append(area)

    def sheets(self) -> list[Sheet]:
        """All that were started, finished."""
        return [self._finished(draft) for draft in self._drafts]

    def _finished(self, draft: _Draft) -> Sheet:
        for (
            area
        ) in draft.merges:  # LibreOffice keeps what the cells held before they were merged, and shows none of it.
            for line, column in product(range(area.top, area.bottom + 1), range(area.left, area.right + 1)):
                if (line, column) != (area.top, area.left) and draft.values.get(line, {}).pop(column, "") != "":
                    draft.stored.pop((line, column), None)
        draft.values = {line: values for line, values in draft.values.items() if values}
        self._check_span(draft)
        rows = []
        for line, values in sorted(draft.values.items()):
            rows.append(Row(line, [values.get(column, "") for column in range(1, max(values) + 1)]))
        return Sheet(
            self._file,
            rows,
            draft.name,
            is_hidden=draft.is_hidden,
            hidden_lines=frozenset(draft.hidden_lines),
            merges=sorted(draft.merges),
            pictures=draft.pictures,
            looks=draft.looks,
            stored=draft.stored,
        )

    def _check_span(self, draft: _Draft) -> None:
        ends = [(line, max(values)) for line, values in draft.values.items()] or [(1, 1)]
        lowest, rightmost = max(ends), max(ends, key=lambda end: end[1])
        for size, limit, unit, (line, column) in (
            (lowest[0] - 1, limits.TABLE_ROWS, "rows", lowest),
            (rightmost[1], limits.TABLE_COLUMNS, "columns", rightmost),
            (lowest[0] * rightmost[1], _SPANNED_CELLS, "cells between its corners", lowest),
        ):
            if size > limit:
                place = Sheet(self._file, [], draft.name).place(line, min(column, 16_384) - 1)
                raise over_limit("the sheet", limit, unit, place, "delete stray cells far from the table")


def _value(stored: object, look: Look) -> CellValue:
    if stored is None:
        return UNCALCULATED if look.formula else ""
    if isinstance(stored, bool):
        return str(stored).upper()
    if not isinstance(stored, int | float) or not abs(stored) < 1e300:
        return str(stored).strip()  # a date stays text, and so is never taken for its serial number
    if "%" in look.number_format and "%" in FORMAT_LITERAL.sub("", look.number_format):
        return Percent(f"{stored * 100:.15g}")
    return float(stored)
