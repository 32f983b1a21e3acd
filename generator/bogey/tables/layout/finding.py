"""Finding the table in a file: its sheet, its header and its rows."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from bogey.tables.cells.headings import called, read_heading
from bogey.tables.cells.scales import Scale, read_scale
from bogey.tables.cells.values import is_number, quoted, text_of
from bogey.tables.files.parsing import ParsedFile
from bogey.tables.files.sheet import FORMAT_LITERAL, Look, Row, Sheet
from bogey.tables.findings import Findings
from bogey.tables.layout.body import data_rows
from bogey.tables.layout.header import Header, find_header
from bogey.tables.layout.roles import ColumnRole, headed
from bogey.tables.layout.table import Table
from bogey.tables.options import ReadOptions
from bogey_schema.diagnostics import Place, refusal, suggestion


def find_table(file: ParsedFile, roles: Sequence[ColumnRole], named: Iterable[str] = ()) -> Table:
    """The file's table. `roles`, and the headings that the user has `named`, tell the header from a title."""
    check_roles(file, [role.name for role in roles])
    return table_at(*locate(file, roles, named), file.options)


def check_roles(file: ParsedFile, known: Sequence[str]) -> None:
    """Refuse an option that names a role which is not among these."""
    for role in file.options.columns:
        if role not in known:
            message = f'a table of this kind has no "{role}" column'
            raise refusal("unknown-role", message, Place(file.name), suggestion(role, known))


def locate(file: ParsedFile, roles: Sequence[ColumnRole], named: Iterable[str] = ()) -> tuple[Sheet, Header]:
    """The one sheet that holds such a table, and its header."""
    names = [name for name in map(str, (*named, *file.options.columns.values())) if not name.isdigit()]
    roles = [*roles, ColumnRole("named", (lambda heading: any(called(name, [heading]) for name in names),))]
    found: dict[tuple[bool, bool], list[tuple[Sheet, Header]]] = {}
    for sheet in map(_unmerged, file.chosen()):
        if header := find_header(sheet.rows, roles):
            has_numbers = any(row.has_numbers for row in sheet.rows[header.end :])
            names_a_quantity = any(role.numeric and any(map(role.matches, header.headings)) for role in roles)
            found.setdefault((has_numbers, names_a_quantity), []).append((sheet, header))
    if not found:
        hint = "a table has a header row, and rows of numbers divided by commas, semicolons, tabs or spaces"
        raise refusal("no-data", "the file holds no table of numbers", Place(file.name), hint)
    return only_table(file, found[max(found)])


def only_table(file: ParsedFile, found: Sequence[tuple[Sheet, Header]]) -> tuple[Sheet, Header]:
    """Refuse to choose between sheets that fit equally well."""
    if len(found) > 1:
        message = "the table could be on the sheet " + " or ".join(f'"{sheet.name}"' for sheet, _ in found[:10])
        raise refusal("ambiguous-sheet", message, Place(file.name), file.options.remedy("sheet", "NAME"))
    return found[0]


def table_at(sheet: Sheet, header: Header, options: ReadOptions, *, final: bool = True) -> Table:
    """The table below the header, with the user's choices. Unless `final`, its last rows are no totals or notes."""
    table = Table(sheet, header, sheet.rows[header.end :], options, Findings(sheet.file, sheet.warnings))
    table = replace(table, rows=data_rows(table, final=final))
    if not table.rows:
        raise table.findings.refusal("no-data", "there are no rows below the header", table.heading_place())
    _warn_of_titles(table)
    _warn_of_unit_columns(table)
    _warn_of_looks(table)
    table.ignored.extend(dict.fromkeys(table.named(str(wanted)) for wanted in options.ignore_columns))
    for role, wanted in options.columns.items():
        table.choose(role, str(wanted))
    return table


def _unmerged(sheet: Sheet) -> Sheet:
    """The sheet with a merged cell's value in each of its rows. A line with nothing of its own is no row."""
    if not sheet.merges:
        return sheet
    rows = {row.line: list(row.cells) for row in sheet.rows}
    for area in sheet.merges:
        value = sheet.cell(area.top, area.left).value
        for line in range(area.top + 1, area.bottom + 1):
            if value != "" and line in rows:
                rows[line] += [""] * (area.left - len(rows[line]))
                rows[line][area.left - 1] = value
    return replace(sheet, rows=[Row(line, cells) for line, cells in rows.items()])


def _warn_of_titles(table: Table) -> None:
    """Numbers and multipliers above the header do not count, though their author may mean them to."""
    has_multiplier = any(heading.multiplier != 1 for heading in table.header.headings)
    for row in table.sheet.rows[: table.header.start]:
        place = table.sheet.place(row.line)
        if is_number(row.filled[0]) or 2 * sum(map(is_number, row.filled)) > len(row.filled):
            message = "the row holds numbers but lies above the header, so it is left out"
            table.findings.warn("row-left-out", message, place, "keep one table in a file or sheet")
        elif len(row.filled) <= 2 and not has_multiplier:
            for cell in row.filled:
                if not is_number(cell) and read_heading(text_of(cell)).multiplier != 1:
                    message = f"{quoted(cell)} is not a heading, so its multiplier is not applied"
                    table.findings.warn("unknown-unit", message, place, "write it in the heading: Cycles (x1000)")


def _warn_of_unit_columns(table: Table) -> None:
    stated = {Scale(heading.unit, heading.multiplier) for heading in table.header.headings} | {None}
    for heading in filter(headed("unit"), table.header.headings):
        if odd := next((row for row in table.rows if read_scale(text_of(row.at(heading.index))) not in stated), None):
            cell = odd.at(heading.index)
            # A unit under test may be called A or K, and a number counts such units.
            if not is_number(cell) and (len(text_of(cell)) > 1 or cell in ("h", "s", "N")):
                message = f"the unit {quoted(cell)} is not applied, as it stands in a column of its own"
                hint = "write it in the heading, or beside each number"
                table.findings.warn("unknown-unit", message, table.place(odd, heading), hint)


def _warn_of_looks(table: Table) -> None:
    """Of hidden rows, and of the first number that is struck out or that its format shows in thousands."""
    sheet = table.sheet
    problems = {look: _misleads(look) for look in set(sheet.looks.values())}
    told = {""}
    for (line, column), look in sorted(sheet.looks.items()):
        if problems[look] not in told and isinstance(sheet.cell(line, column).value, float):
            told.add(problems[look])
            message = f"this number {problems[look]}, and is read as it is stored"
            hint = "delete what should not count, and put any multiplier in the heading"
            table.findings.warn("cell-format", message, sheet.place(line, column - 1), hint)
    if hidden := [row.line for row in table.rows if row.line in sheet.hidden_lines]:
        message = f"hidden rows are read like the others ({len(hidden):,} in all)"
        table.findings.warn("hidden-rows", message, sheet.place(hidden[0]), "delete them if they should not count")


def _misleads(look: Look) -> str:
    shown, words = look.number_format.partition(";")[0], look.added_words
    scale = read_scale(words) if words != "K" else None
    if re.search(r"[0#],+(?![0#,])", FORMAT_LITERAL.sub("", shown)) or (scale and scale.multiplier != 1):
        return "is shown with a multiplier"
    return "is struck out" if look.is_struck else ""
