"""Opening an .xlsx file that may be damaged, or far larger than it looks."""

import io
import re
import warnings
import zipfile
from typing import TYPE_CHECKING, Any

from bogey.tables.grid import Grid, over_limit
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput, Place, refusal

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.worksheet.worksheet import Worksheet

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_SAVE_AS = "save it as an Excel Workbook (.xlsx)"

# What openpyxl can hold in under 2 GB. It makes an object for each XML element, and for each cell of a range.
_CELLS = 1_500_000
_ELEMENTS = 4_000_000
_STYLE_ELEMENTS = 500_000
_RANGE_CELLS = 200_000
_SPANNED_CELLS = 5_000_000
_PARTS = 10_000

_CELL_TAGS = (b"<c ", b"<c/", b"<c>", b":c ", b":c/")
_RANGE = re.compile(rb"""(?:mergeCell|hyperlink|comment)\s[^<>]*?\bref\s*=\s*["']([^"'<>]*)""")
_BARE_FORMULA = re.compile(rb"(?:f>|/>)\s*<(?:\w+:)?v\s*(?:/>|></)|f>\s*</(?:\w+:)?c>|<f\b[^<>]*/>\s*</c>")


def is_workbook(data: bytes) -> bool:
    """Whether the bytes are packed as a spreadsheet is, rather than text. `open_workbook` says if they can be read."""
    return data.startswith((*_ZIP, _COMPOUND_FILE))


def open_workbook(data: bytes, name: str) -> "Workbook":
    """The workbook with each formula's stored result. Its sheets are small enough to walk cell by cell."""
    return open_with_gaps(data, name, find_gaps=False)[0]


def open_with_gaps(data: bytes, name: str, *, find_gaps: bool = True) -> tuple["Workbook", set[tuple[str, int, int]]]:
    """The workbook, and the sheet, row and column of each formula that has no stored result."""
    place = Place(name)
    if len(data) > limits.TABLE_BYTES:
        raise over_limit("the workbook", limits.TABLE_BYTES // limits.MEGABYTE, "MB", place)
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise refusal("workbook", "the workbook is encrypted", place, "save a copy without a password or label")
        raise refusal("workbook", "this is an old .xls file, or another Office document", place, _SAVE_AS)
    if not is_workbook(data):
        raise refusal("workbook", "this is not an Excel workbook", place, _SAVE_AS)
    try:
        may_have_gaps = _inspect(data, place)
        book = _load(data, data_only=True)
        gaps = _gaps(book, _load(data, data_only=False)) if find_gaps and may_have_gaps else set()
    except InvalidInput:
        raise
    except MemoryError:
        raise refusal("limit", "the workbook is too large to load", place, "save the data as CSV") from None
    except Exception:  # zipfile, the XML parsers and openpyxl raise nearly every kind on a damaged file
        hint = "open it in Excel and save it again, or ask for another copy"
        raise refusal("workbook", "the workbook is damaged", place, hint) from None
    for sheet in book.worksheets:
        _trim(sheet, name)
    return book, gaps


def stored_cells(sheet: "Worksheet") -> dict[tuple[int, int], Any]:
    """The cells by row and column. The public ways to walk a sheet create every empty cell between them."""
    cells: dict[tuple[int, int], Any] = vars(sheet)["_cells"]
    return cells


def _load(data: bytes, *, data_only: bool) -> "Workbook":
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about features that would be lost on saving
        return openpyxl.load_workbook(io.BytesIO(data), data_only=data_only, keep_links=False)


def _inspect(data: bytes, place: Place) -> bool:
    """Refuse what would take too long to load, and tell whether a formula may lack its result."""
    if data.count(b"PK\x01\x02") > _PARTS:
        raise over_limit("the workbook", _PARTS, "parts", place)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if not any(re.fullmatch(r"xl/workbook\w*\.xml", part.filename) for part in parts):
            raise refusal("workbook", "this archive is not an .xlsx workbook", place, _SAVE_AS)
        if any(part.flag_bits & 1 for part in parts):
            raise refusal("workbook", "the workbook is encrypted", place, "save a copy without a password")
        if sum(part.file_size for part in parts) > limits.WORKBOOK_UNPACKED_BYTES:
            megabytes = limits.WORKBOOK_UNPACKED_BYTES // limits.MEGABYTE
            raise over_limit("unpacked, the workbook", megabytes, "MB", place, "save the data as CSV")
        contents = []
        for part in parts:
            with archive.open(part) as stream:
                content = stream.read(part.file_size)  # an unbounded read would unpack more than was declared
            if b"<" in content[:8]:
                contents.append(content.replace(b"\0", b""))  # so that UTF-16 matches too
    _check_sizes(contents, place)
    return any((b"<f" in xml or b":f>" in xml) and _BARE_FORMULA.search(xml) for xml in contents)


def _check_sizes(contents: list[bytes], place: Place) -> None:
    elements = cells = range_cells = 0
    for xml in contents:
        if b"<!DOCTYPE" in xml[:10_000]:
            raise ValueError("a workbook has no document type")
        count = xml.count(b"<") - xml.count(b"</")
        elements += count
        if count > limits.TABLE_ROWS and xml.count(b"<row ") > limits.TABLE_ROWS + 1:
            raise over_limit("a sheet", limits.TABLE_ROWS, "rows", place)
        cells += sum(map(xml.count, _CELL_TAGS))
        if cells > _CELLS or elements > _ELEMENTS:
            raise over_limit("the workbook", _CELLS, "cells", place, "save the data as CSV")
        if count > _STYLE_ELEMENTS and b"styleSheet" in xml[:1000]:
            raise over_limit("the workbook", _STYLE_ELEMENTS, "formats", place, "save the data as CSV")
        if any(tag in xml for tag in (b"mergeCell", b"hyperlink", b"comment")):
            for found in _RANGE.finditer(xml):
                range_cells += _area(found[1].decode())
                if range_cells > _RANGE_CELLS:
                    raise over_limit("the workbook", _RANGE_CELLS, "merged or linked cells", place, "unmerge them")


def _area(reference: str) -> int:
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(reference)
    return (abs((right or 16_384) - (left or 1)) + 1) * (abs((bottom or 1_048_576) - (top or 1)) + 1)


def _gaps(results: "Workbook", formulas: "Workbook") -> set[tuple[str, int, int]]:
    return {
        (sheet.title, *key)
        for sheet, source in zip(results.worksheets, formulas.worksheets, strict=True)
        for key, cell in stored_cells(sheet).items()
        # The type "str" marks a stored result that is empty text.
        if cell.value is None and cell.data_type != "str" and stored_cells(source)[key].data_type == "f"
    }


def _trim(sheet: "Worksheet", name: str) -> None:
    """Refuse values spread too far, and forget empty cells that are merely formatted far away."""
    cells = stored_cells(sheet)
    used = [key for key, cell in cells.items() if cell.value is not None] or [(1, 1)]
    lowest, rightmost = max(used), max(used, key=lambda key: key[1])
    rows, columns = lowest[0], rightmost[1]
    for size, limit, unit, (row, column) in (
        (rows - 1, limits.TABLE_ROWS, "rows", lowest),
        (columns, limits.TABLE_COLUMNS, "columns", rightmost),
        (rows * columns, _SPANNED_CELLS, "cells between its corners", lowest),
    ):
        if size > limit:
            place = Grid(name, [], sheet.title).place(row, min(column, 16_384) - 1)
            raise over_limit("the sheet", limit, unit, place, "delete stray cells far from the table")
    if sheet.max_row * sheet.max_column > _SPANNED_CELLS:
        for key in [key for key in cells if key[0] > rows or key[1] > columns]:
            del cells[key]
