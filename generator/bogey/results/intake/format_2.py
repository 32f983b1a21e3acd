"""Where the cells are in a test sheet of format 1 or 2: two pages for each run, an incident log and a laboratory.

No release writes these formats any more, so their words and places are fixed here.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from bogey.results.intake import free_text
from bogey.results.intake.filled_sheet import FilledRun, FilledSheet, Line
from bogey.results.intake.typed_values import uncalculated
from bogey.results.records import Remark
from bogey.sheet.stamp import LAB_FIELDS, SHEET_NAME, WORKING, EntryGrid, Stamp
from bogey.tables import UNCALCULATED, Cell, ParsedFile, Sheet, text_of
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal

_VITAL = ("sample", "reached", "status", "track:", "inspection", "at", "check", "measure:")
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
_EQUIPMENT = {"name": 1, "model": 2, "serial": 3, "certificate": 4, "date": 5}
_SIGN_OFF = {"role": 1, "name": 2, "date": 3, "signature": 4}


def find_cells(file: ParsedFile, stamp: Stamp) -> FilledSheet:
    """Columns are found by their headings, and single cells by their names, as a lab may move both."""
    named = _NamedCells(file, stamp)
    if edits := list(named.edits()):
        raise InvalidInput(*edits)
    log, runs, strays = _Grid(named, stamp.incidents, ()), {}, []
    grids = [log]
    for number, (key, issued) in enumerate(stamp.tests.items(), 1):
        samples, inspections = _Grid(named, issued.samples, (key,)), _Grid(named, issued.inspections, (key,))
        runs[key] = _filled_run(samples, inspections, named.find(f"verdict_{number}")[1])
        grids += [samples, inspections]
    for grid in grids:
        strays += [*grid.margins(), *free_text.attached(grid.sheet, grid.runs)]
    fields = {name: named.find(f"bogey_{name}")[1] for name in LAB_FIELDS}
    laboratory = named.find("bogey_laboratory")[0]
    top, bottom = _line_of(laboratory, "Valid until", "유효 기간"), _line_of(laboratory, "Sign-off", "확인")
    equipment = _lines(laboratory, _EQUIPMENT, range(top + 1, bottom) if top else ())
    top = _line_of(laboratory, "Signature", "서명")
    sign_off = _lines(laboratory, _SIGN_OFF, range(top + 1, top + 4) if top else ())
    asked = {cell.place for line in (*equipment, *sign_off, fields) for role, cell in line.items() if role != "role"}
    strays += _other_pages(named, {grid.sheet.name for grid in grids}, asked)
    return FilledSheet(stamp, file.options.decimal, runs, fields, strays, log.lines, equipment, sign_off[:2])


class _NamedCells:
    """The anchors of the tables, the single entries, the verdicts and the requirements."""

    def __init__(self, file: ParsedFile, stamp: Stamp) -> None:
        self.file, self.stamp = file, stamp
        self._sheets = {sheet.name: sheet for sheet in file.sheets}

    def find(self, key: str) -> tuple[Sheet, Cell]:
        """Where a named cell is now. Where a program dropped the name, it is where it was written."""
        from openpyxl.utils.cell import coordinate_to_tuple

        title, address = self.stamp.named.get(key, ("", key))
        with suppress(ValueError, KeyError, UnboundLocalError):
            now, line, column = self.file.names.get(key) or (title, *coordinate_to_tuple(address))
            return self._sheets[now], self._sheets[now].cell(line, column)
        message = f"the cell that was {title}!{address} has been deleted, or its sheet has"
        hint = "copy the entries into a freshly built test sheet"
        raise refusal("edited-sheet", message, Place(self.file.name), hint)

    def edits(self) -> Iterator[Diagnostic]:
        """An error for each requirement cell that no longer holds what it was issued with."""
        for key, issued in self.stamp.fixed.items():
            _sheet, cell = self.find(key)
            if isinstance(issued, float) and isinstance(cell.stored, int | float):
                is_kept = math.isclose(cell.stored, issued, rel_tol=1e-12)
            else:
                is_kept = cell.text == text_of(issued)
            if not is_kept:
                message = f"this requirement was edited: it was {text_of(issued)}, and is now {cell.text or 'empty'}"
                hint = "restore it; only the spec can change a requirement"
                yield Diagnostic("edited-sheet", message, cell.place, hint)


class _Grid:
    """A table below its header in line `top`. Column 0 stands for one that the lab removed."""

    def __init__(self, named: _NamedCells, table: EntryGrid, runs: tuple[str, ...]) -> None:
        self.sheet, anchor = named.find(table.anchor)
        self.top, self.headers, self.runs = anchor.place.line, table.headers, runs
        self.cells = list(self.sheet.cells())
        self.headings = {cell.place.column: cell for cell in self.cells if cell.place.line == self.top and cell.text}
        self.columns: dict[str, int] = {}
        for role, heading in table.headers.items():
            self.columns[role] = min(self._free_columns(heading), default=0)
        self.lines = _lines(self.sheet, self.columns, [row.line for row in self.sheet.rows if row.line > self.top])

    def _free_columns(self, heading: str) -> set[int]:
        headed = {column for column, cell in self.headings.items() if cell.text == text_of(heading)}
        return headed.difference(self.columns.values())

    def errors(self) -> Iterator[Diagnostic]:
        """For each column that a verdict rests on, and that cannot be read."""
        for role, heading in self.headers.items():
            if not role.startswith(_VITAL):
                continue
            if not self.columns[role]:
                message = f"the column headed {heading!r} is missing from this row"
                yield Diagnostic("edited-sheet", message, self.sheet.place(self.top, 0), "put the heading back")
            for copy in self._free_columns(heading):
                message, hint = f"two columns are headed {heading!r}", "keep one; further readings go on the extra rows"
                yield Diagnostic("edited-sheet", message, self.headings[copy].place, hint)
            for line in self.lines:
                if line[role].value == UNCALCULATED:
                    yield from uncalculated(line[role]).diagnostics

    def margins(self) -> Iterator[Remark]:
        """What stands above the table, beside it, in a column that was added, or over a formula."""
        roles = {column: role for role, column in self.columns.items()}
        added: dict[int, list[str]] = {column: [] for column in self.headings if column not in roles}
        working = {column for column, heading in self.headings.items() if heading.text == WORKING}
        limits = {line["sample"].place.line for line in self.lines if line["sample"].text in _LIMITS}
        has_formulas = any(look.formula for look in self.sheet.looks.values())
        for cell in self.cells:
            line, column, role = cell.place.line, cell.place.column, roles.get(cell.place.column, "")
            if line == self.top:
                continue
            if column in working:
                is_ours = bool(cell.look.formula) or not has_formulas
            elif line < self.top:
                is_a_title = column == min(roles.keys() - {0}, default=1) and line <= 3
                is_ours = is_a_title or (line == self.top - 2 and role in ("status", "failure_mode"))  # The links.
            elif column in added:
                added[column].append(cell.text)
                continue
            elif line in limits:
                is_ours = role.startswith(("sample", "measure:"))
            else:
                is_ours = cell.text.isdecimal() if role == "inspection" else role not in ("", "result", "kind")
            if not (is_ours or (role and _is_own(cell))):
                yield from free_text.remark(cell.text, "margin", cell.place, self.runs)
        for column, texts in added.items():
            heading = self.headings[column]
            if texts:
                yield from free_text.added_column(heading.text, heading.place, texts, self.runs)
            elif column not in working:
                yield from free_text.remark(heading.text, "margin", heading.place, self.runs)


def _filled_run(samples: _Grid, inspections: _Grid, listed_verdict: Cell) -> FilledRun:
    """In a later step, the serial numbers are formulas. Two lines of limits stand above the inspections."""
    if errors := [*samples.errors(), *inspections.errors()]:
        return FilledRun(errors=errors[:1])
    for line in samples.lines:
        if _is_own(line["serial"]):
            line["serial"] = replace(line["serial"], value="")
    shown = [cell for cell in samples.cells if cell.place.column == samples.columns["result"]]
    shown += [samples.sheet.cell(samples.top - 2, samples.columns["serial"]), listed_verdict]
    seen = [line for line in inspections.lines if line["sample"].text not in _LIMITS]
    return FilledRun(samples.lines, seen, [cell for cell in shown if cell.text in _LIVE_FAILURES])


def _other_pages(named: _NamedCells, grids: set[str], asked: set[Place]) -> Iterator[Remark]:
    """The strays on the sheets that are not among the `grids`. `asked` are the laboratory's cells."""
    laboratory, summary = named.find("bogey_laboratory")[0], named.find("bogey_fixed_1")[0]
    verdicts = [named.find(key)[1] for key in named.stamp.named if key.startswith("verdict_")]
    own = {SHEET_NAME, *(named.find(key)[0].name for key in named.stamp.named)}
    for sheet in named.file.sheets:
        if sheet.name in grids or sheet.name not in own:
            continue
        yield from free_text.attached(sheet, logo_line=1 if sheet is summary else None)
        if sheet is laboratory:
            known = asked
        elif sheet is summary:
            last = max((cell.place.line for cell in verdicts), default=0) + (len(verdicts) > 1)
            known = _printed(sheet, 2, last) - {cell.place for cell in verdicts}
        else:
            last = max((row.line for row in sheet.rows if isinstance(row.at(2), float)), default=0)
            known = _printed(sheet, 6, last)
        for cell in sheet.cells():
            if cell.place not in known and not _is_own(cell) and sheet.name != SHEET_NAME:
                yield from free_text.remark(cell.text, "margin", cell.place)
    yield from free_text.added_sheets(named.file, own)


def _printed(sheet: Sheet, width: int, last: int) -> set[Place]:
    """The summary and the calculation are lines of several cells, under titles of one, down to the last result."""
    full, places = {row.line for row in sheet.rows if len(row.filled) > 1}, set[Place]()
    for line in range(1, last + 1):
        if line in full:
            places.update(sheet.place(line, index) for index in range(width))
        elif line <= 3 or line + 1 in full:
            places.add(sheet.place(line, 0))
    return places


def _is_own(cell: Cell) -> bool:
    """So is a formula that a program could not work out. In .xls, LibreOffice leaves 0 for it."""
    return cell.text in _OWN_WORDS or cell.value == 0 or (bool(cell.look.formula) and cell.text.startswith("#"))


def _line_of(sheet: Sheet, *words: str) -> int:
    return next((row.line for row in sheet.rows if any(word in row.cells for word in words)), 0)


def _lines(sheet: Sheet, columns: Mapping[str, int], lines: Sequence[int]) -> list[Line]:
    return [Line({role: sheet.cell(line, column) for role, column in columns.items()}) for line in lines]
