"""An OpenDocument spreadsheet → sheets."""

import io
import math
import re
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element, iterparse

from bogey.tables.files.building import SheetBuilder
from bogey.tables.files.sheet import Area, Look

_OFFICE, _TABLE, _TEXT, _STYLE, _DRAW, _FO = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "drawing", "xsl-fo-compatible")
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(content: bytes, builder: SheetBuilder) -> None:
    """`content` is the archive's content.xml."""
    hidden_styles, line = set(), 1
    looks: dict[str | None, Look] = {}
    for event, element in iterparse(io.BytesIO(content), ("start", "end")):
        if event == "start":
            if element.tag == _TABLE + "table":
                is_hidden = element.get(_TABLE + "style-name") in hidden_styles
                builder.start_sheet(element.get(_TABLE + "name", ""), is_hidden=is_hidden)
                line = 1
        elif element.tag == _TABLE + "table-row":
            line += _put_row(builder, element, line, looks)
            element.clear()
        elif element.tag == _STYLE + "style":
            looks[element.get(_STYLE + "name")] = _emphasis(element)
            if any(child.get(_TABLE + "display") == "false" for child in element):
                hidden_styles.add(element.get(_STYLE + "name"))
        elif element.tag == _TABLE + "shapes":
            builder.sheet.pictures.extend([(0, 0)] * len(element))
        elif element.tag == _TABLE + "named-range":
            builder.name_range(element.get(_TABLE + "name", ""), element.get(_TABLE + "cell-range-address", ""))


def _put_row(builder: SheetBuilder, row: Element, line: int, looks: dict[str | None, Look]) -> int:
    """Enter a row as often as it is repeated, and give that number. Empty cells, repeated to the edge, cost nothing."""
    repeats, column = int(row.get(_TABLE + "number-rows-repeated", 1)), 1
    for cell in row:
        width = int(cell.get(_TABLE + "number-columns-repeated", 1))
        builder.sheet.pictures.extend((line, column) for child in cell if child.tag.startswith(_DRAW))
        stored, look = _read_cell(cell, looks.get(cell.get(_TABLE + "style-name"), Look()))
        if cell.tag == _TABLE + "table-cell" and (stored is not None or look.comment or look.formula):
            for offset in range(repeats * width):
                builder.put(line + offset // width, column + offset % width, stored, look)
            rows, columns = (int(cell.get(_TABLE + f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
            builder.merge(Area(line, column, line + rows - 1, column + columns - 1))
            if row.get(_TABLE + "visibility", "visible") != "visible":
                builder.sheet.hidden_lines.add(line)
        column += width
    return repeats


def _read_cell(cell: Element, look: Look) -> tuple[object, Look]:
    text = _paragraphs(cell)
    stored = _stored(cell, text)
    if (annotation := cell.find(_OFFICE + "annotation")) is not None:
        look = look._replace(comment=_paragraphs(annotation))
    if formula := cell.get(_TABLE + "formula"):
        look = look._replace(formula=formula.removeprefix("of:"))
        if stored is None and cell.find(_TEXT + "p") is not None:  # its result is empty text
            return "", look
    if isinstance(stored, float):
        return stored, look._replace(number_format=_number_format(cell, stored, text), shown=text)
    return stored, look


def _emphasis(style: Element) -> Look:
    font = style.find(_STYLE + "text-properties")
    if font is None:
        return Look()
    is_struck = font.get(_STYLE + "text-line-through-style", "none") != "none"
    return Look(is_bold=font.get(_FO + "font-weight") == "bold", is_struck=is_struck)


def _number_format(cell: Element, value: float, text: str) -> str:
    """As much of it as the text on the screen tells: a percentage, a suffix, or thousands left off."""
    if cell.get(_OFFICE + "value-type") == "percentage":
        return "0%"
    shown = re.fullmatch(r"\D*([\d\s.,']*\d)(\D*)", text)
    if not (shown and math.isfinite(value)):
        return ""
    if sum(map(str.isdigit, shown[1])) < len(f"{abs(value):.0f}") - 1:
        return "0,"
    return f'0"{shown[2]}"' if shown[2] else ""


def _stored(cell: Element, text: str) -> object:
    match cell.get(_OFFICE + "value-type"):
        case "float" if text in ("TRUE", "FALSE"):
            return text == "TRUE"
        case "float" | "percentage" | "currency":
            # LibreOffice stores an error as 0 in some versions, and shows it as text in all.
            return text if re.match(r"#[A-Z]|Err:", text) else float(cell.attrib[_OFFICE + "value"])
        case "boolean":
            return cell.get(_OFFICE + "boolean-value") == "true"
        case "date":
            return datetime.fromisoformat(cell.attrib[_OFFICE + "date-value"]).replace(tzinfo=None)
        case "time" if found := _DURATION.fullmatch(cell.get(_OFFICE + "time-value", "")):
            days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
            return timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if found[1] else 1)
    return text or None


def _text(element: Element) -> str:
    if element.tag in (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break"):
        return " " * min(int(element.get(_TEXT + "c", 1)), 100)
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _paragraphs(element: Element) -> str:
    return "\n".join(map(_text, element.findall(_TEXT + "p")))
