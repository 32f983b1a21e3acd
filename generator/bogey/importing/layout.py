"""A sheet's rows → its title block, its tests, and what stands between and below them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bogey.importing import values
from bogey.importing.boxes import Box, Line
from bogey.importing.header import MOST_ROWS, Header, header_from, plain_header_from
from bogey.importing.roles import CODE, NAMING_ROLES, NUMBER_ROLES, Column, Told, with_roles
from bogey.importing.words import CELLS, LABELS, is_just, meaning, says
from bogey.tables import Sheet

_SECTION_WORDS = re.compile(r"(?:\d+|[A-Z]|[IVX]+|[가나다라마바사])[.)] .*|[\[<■□▶◆●].*|.*\btests", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(?:[*※]|\S+ ?=|(?:notes?|remarks?|비고|주) *\d*[:)]).*", re.IGNORECASE | re.DOTALL)
_QUANTITY_ROLES = ("conditions", "criteria", "failure_criteria", *NUMBER_ROLES)


@dataclass(frozen=True)
class PlanRow:
    """A row of a table that stands for one test, or for its results."""

    line: Line
    header: Header
    cells: tuple[tuple[Column, Box], ...]
    sections: tuple[Line, ...] = ()

    def text(self, role: str) -> str:
        """The text in the first column with a role."""
        return next((box.text for column, box in self.cells if column.role == role), "")

    @property
    def roles(self) -> set[str]:
        """The roles that it has a cell for."""
        return {column.role for column, _box in self.cells if column.role}


@dataclass(frozen=True)
class FormLayout:
    """Every row of a sheet is in one of these. `loose` holds totals, legends, signatures and stray results."""

    sheet: Sheet
    title_block: Sequence[Line]
    headers: Sequence[Header]
    tests: Sequence[PlanRow]
    reports: Sequence[PlanRow]
    loose: Sequence[Line]


def lay_out(sheet: Sheet, lines: Sequence[Line], told: Told, head: Line | None = None) -> FormLayout:
    """A sheet without a table is all title block. A row that reads as `head` starts a table, plain or not."""
    headers: list[Header] = []
    tests: list[PlanRow] = []
    reports: list[PlanRow] = []
    loose: list[Line] = []
    for found, body in _tables(lines, told, head):
        headers.append(replace(found, columns=with_roles(found.columns, body, told)))
        rows, others = _sort_rows([_row(line, headers[-1]) for line in body])
        loose += others
        if headers[-1].is_report and any(planned_in(row, tests) for row in rows):
            reports += rows
            loose += [row.line for row in rows if not planned_in(row, tests)]
        else:
            tests += rows
    title_block = lines[: lines.index(headers[0].lines[0])] if headers else lines
    return FormLayout(sheet, title_block, headers, tests, reports, sorted(loose, key=lambda line: line.number))


def planned_in(report: PlanRow, tests: Sequence[PlanRow]) -> PlanRow | None:
    """The test that a row of results belongs to."""
    role = next((role for role in ("id", "title", "description") if role in report.header.roles), "id")
    return next((test for test in tests if report.text(role) and test.text(role) == report.text(role)), None)


def _tables(lines: Sequence[Line], told: Told, head: Line | None) -> list[tuple[Header, list[Line]]]:
    tables: list[tuple[Header, list[Line]]] = []
    for index, line in enumerate(lines):
        if tables and line in tables[-1][0].lines:
            continue
        is_head = head and [box.text for box in line.own] == [box.text for box in head.own]
        read = header_from if is_head else plain_header_from
        if header := read(lines[index : index + MOST_ROWS], told):
            tables.append((header, []))
        elif tables:
            tables[-1][1].append(line)
    return tables


def _row(line: Line, header: Header) -> PlanRow:
    """Pairs each box with its column. One that is merged over several columns, or stands beside them, has no role."""
    cells = []
    for box in line.boxes:
        covered = header.over(box)
        column = Column(box.left, tuple(column.heading for column in covered))
        if len(covered) == 1 or (covered and covered[0].role in NAMING_ROLES):
            column = covered[0]
        cells.append((column, replace(box, text=box.unrounded) if column.role in _QUANTITY_ROLES else box))
    return PlanRow(line, header, tuple(cells))


def _sort_rows(rows: Sequence[PlanRow]) -> tuple[list[PlanRow], list[Line]]:
    """The tests, and the rows that belong to none.

    An aside, such as a legend or the boxes to sign, lasts until the next sure test. It starts at its own label, or at a
    row that is unlike the tests.
    """
    tests: list[PlanRow] = []
    loose: list[Line] = []
    waiting: list[Line] = []
    sections: tuple[Line, ...] = ()
    sure = [row for row in rows if _is_sure_test(row)]
    # Where none is sure, the fullest rows show what a test looks like.
    most = max((len(row.roles) for row in rows), default=0)
    models = sure or [row for row in rows if len(row.roles) == most]
    is_aside = False
    for row, following in zip(rows, [*rows[1:], None], strict=False):
        is_sure = _is_sure_test(row)
        is_aside = not is_sure and (is_aside or says(CELLS["aside"], _label(row)))
        if is_aside or (not is_sure and _is_footnote(row)):
            loose.append(row.line)
        elif not is_sure and _is_section(row, following):
            waiting.append(row.line)
        elif not is_sure and _is_unlike(row, tests, models):
            is_aside = bool(tests and sure)
            loose.append(row.line)
        else:
            sections, waiting = tuple(waiting) or sections, []
            tests.append(replace(row, sections=sections))
    return tests, [*loose, *waiting]


def _label(row: PlanRow) -> str:
    return row.line.boxes[0].text.partition(":")[0]


def _is_sure_test(row: PlanRow) -> bool:
    """A named row with a number of samples, or with a number of its own and more than its name."""
    name = row.text("title") or row.text("description")
    if is_just(CELLS["total"], _label(row)) or not re.search(r"[^\W\d]", name):
        return False
    return bool(values.samples(row.text("samples")) or (CODE.fullmatch(row.text("id")) and len(row.cells) > 2))


def _is_unlike(row: PlanRow, above: Sequence[PlanRow], models: Sequence[PlanRow]) -> bool:
    """Above the tests, a row with no name. Else one that breaks the columns, or that trails apart and says less."""
    if not above:
        return bool(row.header.roles & set(NAMING_ROLES)) and not row.roles & set(NAMING_ROLES)
    if CODE.fullmatch(row.text("id")):
        return False
    has_words_for_number = row.text("id") and CODE.fullmatch(above[-1].text("id"))
    if has_words_for_number or sum(len(row.header.over(box)) > 1 for _column, box in row.cells) > 1:
        return True
    is_apart = row.line.number > max(above[-1].line.number + 1, models[-1].line.number)
    return is_apart and not set.intersection(*(test.roles for test in models)) <= row.roles | {"id"}


def _is_footnote(row: PlanRow) -> bool:
    """A total, a footnote, or a label such as a title block has."""
    first = row.line.boxes[0].text
    if is_just(CELLS["total"], first) or (len(row.line.boxes) == 1 and _FOOTNOTE.fullmatch(first)):
        return True
    is_label = meaning(LABELS, _label(row)) not in (None, "part.material")  # That may well be a test.
    return is_label or says(CELLS["other_label"], _label(row))


def _is_section(row: PlanRow, following: PlanRow | None) -> bool:
    """A row that holds only a name, and is set off from the tests by its place, its width or its type."""
    if len(row.line.own) < len(row.line.boxes) or len(row.cells) > 2:
        return False
    (first, number), (column, name) = row.cells[0], row.cells[-1]
    is_wide = len(row.header.over(name)) > 1
    if len(row.cells) == 2:
        lead = re.escape(re.sub(r"\.0*$", "", number.text))
        leads_next = following and re.match(lead + r"[.-]\d", following.text("id"))  # As 2 leads 2.1.
        return first.role == "id" and column.role in NAMING_ROLES and bool(is_wide or leads_next)
    if column.role in ("title", "description") or (column.role == "id" and CODE.fullmatch(name.text)):
        return is_wide or name.is_bold or bool(_SECTION_WORDS.fullmatch(name.text))
    return is_wide or column.number <= row.header.columns[0].number
