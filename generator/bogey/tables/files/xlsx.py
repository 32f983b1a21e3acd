"""An .xlsx workbook → sheets.

openpyxl's own loading gives a formula or its result but not both, and spends most of its time on the borders of merged
cells. So its parsers are used one by one, and each sheet is read once.
"""

import io
import re
import warnings
import zipfile
from typing import Any

from openpyxl.comments.comment_sheet import CommentSheet
from openpyxl.packaging.relationship import get_dependents
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils import coordinate_to_tuple
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.functions import fromstring

from bogey.tables.files.building import SheetBuilder
from bogey.tables.files.sheet import Area, Look

_ANCHOR = re.compile(rb"<(?:\w+:)?(?:twoCell|oneCell|absolute)Anchor\b")
_CORNER = re.compile(rb"from>\s*<[\w:]*col>(\d+)<.{0,200}?row>(\d+)<", re.DOTALL)

# Strict Open XML (ISO/IEC 29500) has the usual elements under other namespaces, which openpyxl does not know.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_TRANSITIONAL = rb"http://schemas.openxmlformats.org/\1/2006/"
# The built-in formats for dates and times in Korean, Japanese, Chinese and Thai (ECMA-376 part 1, 18.8.30).
# A file gives only their numbers, and openpyxl takes them for General.
_ASIAN_DATES = frozenset((*range(27, 37), *range(50, 59), *range(71, 82)))


class _CellParser(WorkSheetParser):
    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        cell["formula"] = "" if formula is None else "=" + (formula.text or "")
        if cell["value"] is None and cell["data_type"] == "str":  # a formula whose result is empty text
            cell["value"] = ""
        return cell


def read_xlsx(data: bytes, builder: SheetBuilder, parts: dict[str, bytes]) -> None:
    """`parts` is the unpacked archive."""
    if any(_STRICT.search(xml) for name, xml in parts.items() if name.startswith("xl/workbook")):
        data = _as_transitional(parts)
    with warnings.catch_warnings(action="ignore"):  # about features that would be lost on saving
        reader: Any = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
        reader.read_worksheets = lambda: None
        reader.read()
        looks = {number: _look(reader.wb, style) for number, style in enumerate(reader.wb._cell_styles)}
        for sheet, link in reader.parser.find_sheets():
            if link.target in reader.valid_files and "chartsheet" not in link.Type:
                builder.start_sheet(sheet.name, is_hidden=sheet.state != "visible")
                _read_cells(reader, link.target, looks, builder)
                _read_attachments(reader, link.target, builder)
    for name, defined in reader.wb.defined_names.items():
        builder.names[name] = ("", 0, 0)
        builder.name_range(name, defined.attr_text or "")


def _read_cells(reader: Any, path: str, looks: dict[int, Look], builder: SheetBuilder) -> None:
    book = reader.wb
    dates = {number for number, style in enumerate(book._cell_styles) if style.numFmtId in _ASIAN_DATES}
    dates.update(book._date_formats)
    source = io.BytesIO(reader.archive.read(path))
    parser: Any = _CellParser(source, reader.shared_strings, True, book.epoch, dates, book._timedelta_formats)
    for _line, cells in parser.parse():
        for cell in cells:
            look = looks.get(cell["style_id"], Look())
            if cell["formula"]:
                builder.put(cell["row"], cell["column"], cell["value"], look._replace(formula=cell["formula"]))
            elif cell["value"] not in (None, ""):
                builder.put(cell["row"], cell["column"], cell["value"], look)
    hidden = (line for line, row in parser.row_dimensions.items() if row.get("hidden") in ("1", "true"))
    builder.sheet.hidden_lines.update(map(int, hidden))
    for area in parser.merged_cells.mergeCell if parser.merged_cells else ():
        builder.merge(Area(area.min_row, area.min_col, area.max_row, area.max_col))


def _read_attachments(reader: Any, path: str, builder: SheetBuilder) -> None:
    """Comments and drawings."""
    folder, _slash, name = path.rpartition("/")
    if (links_path := f"{folder}/_rels/{name}.rels") not in reader.valid_files:
        return
    links: Any = get_dependents(reader.archive, links_path)
    for link in getattr(links, "Relationship", links):  # a plain list only from openpyxl 3.1.3 on
        if link.Type.endswith("/drawing") and link.target in reader.valid_files:
            for anchor in _ANCHOR.split(reader.archive.read(link.target))[1:]:
                corner = _CORNER.search(anchor)
                builder.sheet.pictures.append((int(corner[2]) + 1, int(corner[1]) + 1) if corner else (0, 0))
        elif link.Type.endswith("/comments"):
            comments: Any = CommentSheet.from_tree(fromstring(reader.archive.read(link.target)))
            for address, comment in comments.comments:
                builder.comment(*coordinate_to_tuple(address.partition(":")[0]), comment.text or "")


def _look(book: Any, style: Any) -> Look:
    try:
        font, own = book._fonts[style.fontId], style.numFmtId - BUILTIN_FORMATS_MAX_SIZE
        number_format = book._number_formats[own] if own >= 0 else BUILTIN_FORMATS.get(style.numFmtId, "")
    except IndexError:  # the style names a font or a format that the workbook lacks
        return Look()
    return Look("" if number_format == "General" else number_format, bool(font.b), bool(font.strike))


def _as_transitional(parts: dict[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, _STRICT.sub(_TRANSITIONAL, content).replace(b' conformance="strict"', b""))
    return stream.getvalue()
