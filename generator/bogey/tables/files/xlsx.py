"""An .xlsx workbook → sheets, by openpyxl."""

import io
import re
import warnings
import zipfile
from typing import Any

from bogey.tables.files.building import SheetBuilder
from bogey.tables.files.sheet import Area, Look, Position

_FORMULA = re.compile(rb"<(?:\w+:)?f[ />]")
_ANCHOR = re.compile(rb"<(?:\w+:)?(?:twoCell|oneCell|absolute)Anchor\b")
_CORNER = re.compile(rb"from>\s*<[\w:]*col>(\d+)<.{0,200}?row>(\d+)<", re.DOTALL)
_REFERENCE = re.compile(r"(?:'((?:[^']|'')*)'|([^'!]*))!\$?([A-Z]{1,3})\$?(\d+)(?::[$A-Z\d]+)?")

# Strict Open XML (ISO/IEC 29500) has the usual elements under other namespaces, which openpyxl does not know.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_TRANSITIONAL = rb"http://schemas.openxmlformats.org/\1/2006/"
# The built-in formats for dates and times in Korean, Japanese, Chinese and Thai (ECMA-376 part 1, 18.8.30).
# A file gives only their numbers, and openpyxl takes them for General.
_ASIAN_DATES = frozenset((*range(27, 37), *range(50, 59), *range(71, 82)))


def read_xlsx(data: bytes, parts: dict[str, bytes], builder: SheetBuilder) -> None:
    """`parts` is the unpacked archive, which is emptied to save memory."""
    from openpyxl.utils import column_index_from_string

    if any(_STRICT.search(xml) for name, xml in parts.items() if name.startswith("xl/workbook")):
        data = _as_transitional(parts)
    has_formulas = any(_FORMULA.search(xml.replace(b"\0", b"")) for name, xml in parts.items() if "sheet" in name)
    drawings = {name: _anchors(xml) for name, xml in parts.items() if re.search(r"drawings/[^/]*\.xml$", name)}
    parts.clear()
    book = _load(data, data_only=True)
    formulas = _load(data, data_only=False) if has_formulas else None
    for page in book.worksheets:
        builder.start_sheet(page.title, is_hidden=page.sheet_state != "visible")
        _read_cells(page, formulas and formulas[page.title], builder)
        builder.draft.hidden_lines.update(line for line, row in page.row_dimensions.items() if row.hidden)
        for link in page._rels:
            builder.draft.pictures += drawings.get(link.Target.lstrip("/"), [])
        for area in page.merged_cells.ranges:
            builder.merge(Area(area.min_row, area.min_col, area.max_row, area.max_col))
    for name, defined in book.defined_names.items():
        builder.names[name] = ("", 0, 0)
        if found := _REFERENCE.fullmatch(defined.attr_text or ""):
            quoted, bare, letters, line = found.groups()
            builder.names[name] = (bare or quoted.replace("''", "'"), int(line), column_index_from_string(letters))


def _read_cells(page: Any, formulas: Any, builder: SheetBuilder) -> None:
    looks: dict[tuple[int, ...], Look] = {}
    # The public ways to walk a sheet create every empty cell between those that are stored.
    for position, cell in page._cells.items():
        formula = _formula(formulas._cells[position]) if formulas else ""
        if cell.value in (None, "") and not cell.comment and not formula:
            continue
        style = tuple(cell._style or ())
        if style not in looks:
            looks[style] = _look(cell)
        look = looks[style]
        if cell.comment:
            look = look._replace(comment=cell.comment.text or "")
        if formula:
            look = look._replace(formula=formula)
        builder.put(cell.row, cell.column, _stored(cell), look)


def _formula(cell: Any) -> str:
    return str(getattr(cell.value, "text", cell.value) or "=") if cell.data_type == "f" else ""


def _anchors(drawing: bytes) -> list[Position]:
    corners = [_CORNER.search(anchor) for anchor in _ANCHOR.split(drawing)[1:]]
    return [(int(corner[2]) + 1, int(corner[1]) + 1) if corner else (0, 0) for corner in corners]


def _look(cell: Any) -> Look:
    try:
        number_format, font = cell.number_format, cell.font
    except IndexError:  # the cell names a style that the workbook lacks
        return Look()
    return Look("" if number_format == "General" else number_format, bool(font.b), bool(font.strike))


def _stored(cell: Any) -> object:
    if cell.value is None and cell.data_type == "str":  # a formula whose result is empty text
        return ""
    if not (cell._style and cell._style.numFmtId in _ASIAN_DATES and type(cell.value) in (int, float)):
        return cell.value
    from openpyxl.utils.datetime import from_excel

    try:
        return from_excel(cell.value, cell.parent.parent.epoch)
    except (OverflowError, ValueError):
        return "#VALUE!"


def _as_transitional(parts: dict[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, _STRICT.sub(_TRANSITIONAL, content).replace(b' conformance="strict"', b""))
    return stream.getvalue()


def _load(data: bytes, *, data_only: bool) -> Any:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about features that would be lost on saving
        return openpyxl.load_workbook(io.BytesIO(data), data_only=data_only, keep_links=False)
