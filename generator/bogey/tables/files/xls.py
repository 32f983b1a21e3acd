"""An Excel 97-2003 workbook → sheets, by xlrd."""

import io
from contextlib import suppress
from typing import Any

from bogey.tables.files.building import SheetBuilder
from bogey.tables.files.sheet import Area, Look


def read_xls(data: bytes, builder: SheetBuilder) -> None:
    """All but its pictures, which xlrd does not see."""
    import xlrd  # type: ignore[import-untyped]

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    for page in book.sheets():
        builder.start_sheet(page.name, is_hidden=bool(page.visibility))
        for row in range(page.nrows):
            for column, cell in enumerate(page.row(row)):
                if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    look = _look(book, cell)
                    builder.put(row + 1, column + 1, _stored(cell, look.number_format, book.datemode), look)
        for (row, column), note in page.cell_note_map.items():
            builder.comment(row + 1, column + 1, note.text)
        builder.sheet.hidden_lines.update(row + 1 for row, details in page.rowinfo_map.items() if details.hidden)
        for top, bottom, left, right in page.merged_cells:
            builder.merge(Area(top + 1, left + 1, bottom, right))
    for name in book.name_obj_list:
        with suppress(xlrd.XLRDError):  # the name stands for something other than a range
            page, top, _bottom, left, _right = name.area2d(clipped=False)
            builder.names[name.name] = (page.name, top + 1, left + 1)


def _look(book: Any, cell: Any) -> Look:
    style = book.xf_list[cell.xf_index]
    font, form = book.font_list[style.font_index], book.format_map.get(style.format_key)
    number_format = (form and form.format_str) or ""
    return Look("" if number_format == "General" else number_format, font.weight >= 700, bool(font.struck_out))


def _stored(cell: Any, number_format: str, date_mode: int) -> object:
    import xlrd
    from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        epoch = CALENDAR_MAC_1904 if date_mode else CALENDAR_WINDOWS_1900
        try:
            return from_excel(cell.value, epoch, timedelta="[h" in number_format.lower())
        except (OverflowError, ValueError):
            return "#VALUE!"
    return cell.value
