"""Where the cells are in a test sheet of format 1 or 2: two pages for each run, an incident log and a laboratory.

No release writes these formats any more, so their words and places are fixed here.
"""

import functools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from bogey.results.intake import free_text
from bogey.results.intake.filled_sheet import Line
from bogey.results.intake.typed_values import Marking
from bogey.results.records import Remark
from bogey.sheet.stamp import SHEET_NAME, EntryGrid, Stamp
from bogey.tables import UNCALCULATED, Cell, ParsedFile, Sheet, parse_status, text_of
from bogey_schema.diagnostics import Diagnostic, Place, refusal

_VITAL = ("sample", "reached", "status", "track:", "inspection", "at", "check", "measure:")
_WORKING = "(working)"
_LIVE_FAILURES = ("FAIL", "Failed", "Failed early", "Failed inspection", "불합격", "고장", "조기 고장", "점검 불합격")
# All else that Bogey and its formulas write among the entries, and on the laboratory's page.
_WORDS = """\
Sample|Spare|Extra|시료|예비|추가|PASS|INCOMPLETE|합격|미완료|Check entry|입력 확인|Ready for evaluation|판정 대기
Judged on return|회신 후 판정|Finished|완료|Reached|도달|Not reached|미도달|Rig fault|장비 이상|Inspection missing
최종 점검 누락|Lot missing|로트 누락|Out of the sequence|이후 시험 제외|Step skipped|앞 단계 미완료|Entry missing
입력 누락|Out of limits|한계 초과|Out, after the test|시험 후 초과|Laboratory|시험소|Address|주소|Contact|연락처
Report number|보고서 번호|Sample lot|시료 로트|Equipment and calibration|장비와 교정|Item|장비|Make and model
제조사와 모델|Serial number|일련번호|Certificate|교정 성적서|Valid until|유효 기간|Sign-off|확인|Role|담당|Name
이름|Date|일자|Signature|서명|Test engineer|시험 담당자|Laboratory manager|시험소 책임자|Customer's acceptance
고객 승인"""
_OWN_WORDS = frozenset((*_LIVE_FAILURES, *re.split(r"[|\n]", _WORDS)))
_LIMITS = ("Lower limit", "Upper limit", "하한", "상한")
_FIELDS = ("laboratory", "address", "contact", "report", "lot")
_EQUIPMENT = ("name", "model", "serial", "certificate", "date")
_SIGN_OFF = ("role", "name", "date", "signature")


def _is_own(cell: Cell) -> bool:
    """So is a formula that a program could not work out. In .xls, LibreOffice leaves 0 for it."""
    return cell.text in _OWN_WORDS or cell.value == 0 or (bool(cell.look.formula) and cell.text.startswith("#"))


@dataclass(frozen=True)
class _Grid:
    """A table below its header in line `top`. Column 0 stands for one that the lab removed."""

    sheet: Sheet
    top: int
    columns: dict[str, int]

    def lines(self) -> list[Line]:
        below = [row.line for row in self.sheet.rows if row.line > self.top]
        return [{role: self.sheet.cell(line, column) for role, column in self.columns.items()} for line in below]


class Format2:
    """A `FilledSheet`. Columns are found by their headings, and single cells by their names, as a lab may move both."""

    def __init__(self, file: ParsedFile, stamp: Stamp) -> None:
        self.file, self.stamp = file, stamp
        self.decimal: Marking = file.options.decimal
        self._sheets = {sheet.name: sheet for sheet in file.sheets}

    def edits(self) -> Iterator[Diagnostic]:
        """See `FilledSheet`."""
        for key, issued in self.stamp.fixed.items():
            cell = self._named(key)
            if isinstance(issued, float) and isinstance(cell.stored, int | float):
                is_kept = math.isclose(cell.stored, issued, rel_tol=1e-12)
            else:
                is_kept = cell.text == text_of(issued)
            if not is_kept:
                message = (
                    f"this requirement cell was edited: it was {text_of(issued)}, and is now {cell.text or 'empty'}"
                )
                hint = "restore it; only the spec can change a requirement"
                yield Diagnostic("edited-sheet", message, cell.place, hint)

    def samples(self, key: str) -> Sequence[Line]:
        """In a later step, the serial numbers are formulas."""
        lines = self._entered_lines(self.stamp.tests[key].samples)
        return [
            {**line, "serial": replace(line["serial"], value="")} if _is_own(line["serial"]) else line for line in lines
        ]

    def inspections(self, key: str) -> Sequence[Line]:
        """Without the two lines of limits below the header."""
        lines = self._entered_lines(self.stamp.tests[key].inspections)
        return [line for line in lines if line["sample"].text not in _LIMITS]

    def incidents(self) -> Sequence[Line]:
        """See `FilledSheet`."""
        return self._grid(self.stamp.incidents).lines()

    def is_a_failure(self, event: str) -> bool:
        """See `FilledSheet`."""
        return bool(parse_status(event))

    def equipment(self) -> Sequence[Line]:
        """The lines between its header and the sign-off's title."""
        top, bottom = self._line_of("Valid until", "유효 기간"), self._line_of("Sign-off", "확인")
        return self._laboratory_lines(_EQUIPMENT, range(top + 1, bottom) if top else ())

    def signatures(self) -> Sequence[Line]:
        """The test engineer's and the manager's."""
        return self._sign_off()[:2]

    def field(self, name: str) -> Cell:
        """See `FilledSheet`."""
        return self._named(f"bogey_{name}")

    def live_failures(self, key: str) -> Iterator[Cell]:
        """The run's verdict, on the summary and on its own page, and its samples' results."""
        grid, name = self._grid(self.stamp.tests[key].samples), f"verdict_{list(self.stamp.tests).index(key) + 1}"
        cells = [grid.sheet.cell(row.line, grid.columns["result"]) for row in grid.sheet.rows]
        cells.append(grid.sheet.cell(grid.top - 2, grid.columns["serial"]))
        if name in self.stamp.named:
            cells.append(self._named(name))
        return (cell for cell in cells if cell.text in _LIVE_FAILURES)

    def strays(self) -> Iterator[Remark]:
        """See `FilledSheet`."""
        own = {SHEET_NAME, *(self._find(key)[0].name for key in self.stamp.named)}
        runs: dict[str, tuple[str, ...]] = {}
        for key, issued in self.stamp.tests.items():
            for table in (issued.samples, issued.inspections):
                grid = self._grid(table)
                runs[grid.sheet.name] = (key,)
                yield from self._around(grid, (key,))
        log, laboratory = self._grid(self.stamp.incidents), self._laboratory
        yield from self._around(log, ())
        yield from self._laboratory_margins()
        summary = self._find("bogey_fixed_1")[0]
        for sheet in self.file.sheets:
            if sheet.name not in own:
                yield from free_text.added_sheet(sheet)
                continue
            yield from free_text.comments(sheet, runs.get(sheet.name, ()))
            yield from free_text.added_pictures(
                sheet, runs.get(sheet.name, ()), logo_line=1 if sheet is summary else None
            )
            if sheet.name not in (*runs, SHEET_NAME, log.sheet.name, laboratory.name):
                yield from self._page_margins(sheet, is_summary=sheet is summary)

    def _around(self, grid: _Grid, runs: tuple[str, ...]) -> Iterator[Remark]:
        """What stands above a table, beside it, in a column that was added, or over a formula."""
        roles = {column: role for role, column in grid.columns.items()}
        headings = {cell.place.column: cell for cell in self._headings(grid.sheet, grid.top)}
        links = {(grid.top - 2, grid.columns.get(role)) for role in ("status", "failure_mode")}
        added: dict[int, list[Cell]] = {column: [] for column in headings if column not in roles}
        working = {column for column, heading in headings.items() if heading.text == _WORKING}
        limits = {row.line for row in grid.sheet.rows if row.at(grid.columns["sample"] - 1) in _LIMITS}
        has_formulas = any(look.formula for look in grid.sheet.looks.values())
        for cell in grid.sheet.cells():
            line, column, role = cell.place.line, cell.place.column, roles.get(cell.place.column, "")
            if column in working:
                is_ours = bool(cell.look.formula) or not has_formulas or line == grid.top
            elif line <= grid.top:
                is_a_title = column == min(roles.keys() - {0}, default=1) and line <= 3
                is_ours = line == grid.top or is_a_title or (line, column) in links
            elif column in added:
                added[column].append(cell)
                continue
            elif line in limits:
                is_ours = role.startswith(("sample", "measure:"))
            else:
                is_ours = role not in ("", "result", "kind", "inspection") or (
                    role == "inspection" and cell.text.isdecimal()
                )
            if not (is_ours or (role and _is_own(cell))):
                yield from free_text.remark(cell.text, "margin", cell.place, runs)
        for column, cells in added.items():
            heading = headings[column]
            if cells:
                yield from free_text.added_column(heading.text, heading.place, [cell.text for cell in cells], runs)
            elif heading.text != _WORKING:
                yield from free_text.remark(heading.text, "margin", heading.place, runs)

    def _laboratory_margins(self) -> Iterator[Remark]:
        lines = [*self.equipment(), *self._sign_off()]
        asked = {cell.place for line in lines for role, cell in line.items() if role != "role"}
        asked |= {self.field(name).place for name in _FIELDS}
        for cell in self._laboratory.cells():
            if cell.place not in asked and not _is_own(cell):
                yield from free_text.remark(cell.text, "margin", cell.place)

    def _page_margins(self, sheet: Sheet, *, is_summary: bool) -> Iterator[Remark]:
        """The summary and the calculation are lines of several cells, under titles of one, down to the last result."""
        full = {row.line for row in sheet.rows if len(row.filled) > 1}
        if is_summary:
            verdicts = [self._named(key) for key in self.stamp.named if key.startswith("verdict_")]
            width, last = 2, max((cell.place.line for cell in verdicts), default=0) + (len(verdicts) > 1)
        else:
            verdicts = []
            width, last = 6, max((row.line for row in sheet.rows if isinstance(row.at(2), float)), default=0)
        for cell in sheet.cells():
            line, column = cell.place.line, cell.place.column
            is_a_title = column == 1 and (line <= 3 or line + 1 in full)
            is_ours = line <= last and column <= width and (line in full or is_a_title)
            if not _is_own(cell) and (cell in verdicts or not is_ours):
                yield from free_text.remark(cell.text, "margin", cell.place)

    @functools.cached_property
    def _laboratory(self) -> Sheet:
        return self._find("bogey_laboratory")[0]

    def _sign_off(self) -> Sequence[Line]:
        top = self._line_of("Signature", "서명")
        return self._laboratory_lines(_SIGN_OFF, range(top + 1, top + 4) if top else ())

    def _line_of(self, *words: str) -> int:
        return next((row.line for row in self._laboratory.rows if any(word in row.cells for word in words)), 0)

    def _laboratory_lines(self, roles: Sequence[str], lines: Sequence[int]) -> list[Line]:
        return [{role: self._laboratory.cell(line, column) for column, role in enumerate(roles, 1)} for line in lines]

    def _entered_lines(self, table: EntryGrid) -> list[Line]:
        grid = self._grid(table)
        for role, column in grid.columns.items():
            if role.startswith(_VITAL):
                self._check_column(grid, column, table.headers[role])
        return grid.lines()

    def _check_column(self, grid: _Grid, column: int, heading: str) -> None:
        found = [cell for cell in self._headings(grid.sheet, grid.top) if cell.text == text_of(heading)]
        if not found:
            message = f"the column headed {heading!r} is missing from this row"
            raise refusal("edited-sheet", message, grid.sheet.place(grid.top, 0), "put the heading back")
        if copies := [cell for cell in found if cell.place.column not in grid.columns.values()]:
            message, hint = f"two columns are headed {heading!r}", "keep one; further readings go on the extra rows"
            raise refusal("edited-sheet", message, copies[0].place, hint)
        for row in grid.sheet.rows:
            if row.line > grid.top and row.at(column - 1) == UNCALCULATED:
                hint = "open the file in Excel or LibreOffice and save it, or type the value"
                place = grid.sheet.place(row.line, column - 1)
                raise refusal("uncalculated", "this formula has no stored result", place, hint)

    def _grid(self, table: EntryGrid) -> _Grid:
        sheet, top, _left = self._find(table.anchor)
        places: dict[str, list[int]] = {}
        for cell in self._headings(sheet, top):
            places.setdefault(cell.text, []).append(cell.place.column)
        columns = {}
        for role, heading in table.headers.items():
            found = places.get(text_of(heading))
            columns[role] = found.pop(0) if found else 0
        return _Grid(sheet, top, columns)

    @staticmethod
    def _headings(sheet: Sheet, top: int) -> list[Cell]:
        values = next((row.cells for row in sheet.rows if row.line == top), [])
        return [sheet.cell(top, column) for column, value in enumerate(values, 1) if value != ""]

    def _named(self, key: str) -> Cell:
        sheet, line, column = self._find(key)
        return sheet.cell(line, column)

    def _find(self, key: str) -> tuple[Sheet, int, int]:
        """Where a named cell is now. Where a program dropped the name, it is where it was written."""
        title, line, column = self.file.names.get(key) or self._as_written(key)
        if title not in self._sheets:
            was = "!".join(self.stamp.named.get(key, (key,)))
            message = f"the cell that was {was} has been deleted, or its sheet has"
            hint = "copy the entries into a freshly built test sheet"
            raise refusal("edited-sheet", message, Place(self.file.name), hint)
        return self._sheets[title], line, column

    def _as_written(self, key: str) -> tuple[str, int, int]:
        from openpyxl.utils.cell import coordinate_to_tuple

        title, address = self.stamp.named.get(key, ("", ""))
        try:
            return title, *coordinate_to_tuple(address.replace("$", "").partition(":")[0])
        except (ValueError, KeyError, UnboundLocalError):
            return "", 0, 0
