"""Opening a workbook that may be damaged, or far larger than it looks."""

import io
import re
import zipfile

from bogey.tables.files.building import MOST_CELLS, MOST_RANGE_CELLS, SheetBuilder
from bogey.tables.files.ods import read_ods
from bogey.tables.files.sheet import over_limit
from bogey.tables.files.xls import read_xls
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput, Place, refusal

# What openpyxl can hold in under 2 GB. It makes an object for each XML element.
_ELEMENTS = 4_000_000
_STYLE_ELEMENTS = 500_000
_PARTS = 10_000

_CELL_TAGS = (b"<c ", b"<c/", b"<c>", b":c ", b":c/")
_RANGE = re.compile(rb"""(?:mergeCell|hyperlink|comment)\s[^<>]*?\bref\s*=\s*["']([^"'<>]*)""")


def read_workbook(data: bytes, name: str) -> SheetBuilder:
    """The sheets of an .xlsx, .ods or .xls file, with each formula's stored result."""
    place, builder = Place(name), SheetBuilder(name)
    try:
        _read(data, builder, place)
    except InvalidInput:
        raise
    except MemoryError:
        raise refusal("limit", "the workbook is too large to load", place, "save the data as CSV") from None
    except Exception as error:  # zipfile, the XML parsers, xlrd and openpyxl raise nearly every kind on a damaged file
        if "is encrypted" in str(error):  # as both zipfile and xlrd put it
            hint = "save a copy without a password or label"
            raise refusal("workbook", "the workbook is encrypted", place, hint) from None
        hint = "open it in Excel and save it again, or ask for another copy"
        raise refusal("workbook", "the workbook is damaged", place, hint) from None
    return builder


def _read(data: bytes, builder: SheetBuilder, place: Place) -> None:
    parts = _unpack(data, place) if data.startswith(b"PK") else {}
    _check_sizes([xml.replace(b"\0", b"") for xml in parts.values() if b"<" in xml[:8]], place)  # UTF-16 too
    if b"opendocument.spreadsheet" in parts.get("mimetype", b""):
        if "encrypted-package" in parts or b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
            raise ValueError("the workbook is encrypted")
        read_ods(parts["content.xml"], builder)
    elif any(re.fullmatch(r"xl/workbook\w*\.xml", name) for name in parts):
        from bogey.tables.files.xlsx import read_xlsx

        read_xlsx(data, builder, parts)
    elif not parts and "EncryptedPackage".encode("utf-16-le") in data:
        raise ValueError("the workbook is encrypted")
    elif not parts and any(stream.encode("utf-16-le") in data for stream in ("Workbook\0", "Book\0", "WORKBOOK\0")):
        read_xls(data, builder)
    else:
        hint = "save it as an Excel Workbook (.xlsx)"
        raise refusal("workbook", "this is not an .xlsx, .xls or .ods workbook", place, hint)


def _unpack(data: bytes, place: Place) -> dict[str, bytes]:
    """The archive's parts by name, unless they are too many or too large."""
    if data.count(b"PK\x01\x02") > _PARTS:
        raise over_limit("the workbook", _PARTS, "parts", place)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > limits.WORKBOOK_UNPACKED_BYTES:
            megabytes = limits.WORKBOOK_UNPACKED_BYTES // limits.MEGABYTE
            raise over_limit("unpacked, the workbook", megabytes, "MB", place, "save the data as CSV")
        contents = {}
        for part in parts:
            with archive.open(part) as stream:
                # An unbounded read would unpack more than was declared.
                contents[part.filename] = stream.read(part.file_size)
    return contents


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
        if cells > MOST_CELLS or elements > _ELEMENTS:
            raise over_limit("the workbook", MOST_CELLS, "cells", place, "save the data as CSV")
        if count > _STYLE_ELEMENTS and b"styleSheet" in xml[:1000]:
            raise over_limit("the workbook", _STYLE_ELEMENTS, "formats", place, "save the data as CSV")
        if any(tag in xml for tag in (b"mergeCell", b"hyperlink", b"comment")):
            for found in _RANGE.finditer(xml):
                range_cells += _area(found[1].decode())
                if range_cells > MOST_RANGE_CELLS:
                    raise over_limit("the workbook", MOST_RANGE_CELLS, "merged or linked cells", place, "unmerge them")


def _area(reference: str) -> int:
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(reference)
    return (abs((right or 16_384) - (left or 1)) + 1) * (abs((bottom or 1_048_576) - (top or 1)) + 1)
