"""Writing cells in the house style. Text is always stored as text, whatever it starts with."""

import functools
import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any, Literal
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Protection, Side
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.writer.excel import ExcelWriter

from bogey.language import Language
from bogey.render.archive import repacked
from bogey.render.document import EPOCH
from bogey.render.style import Style
from bogey.wording import Text, _
from bogey_schema.diagnostics import display_width

Look = Literal["title", "section", "header", "label", "body", "note", "input", "result"]
GOOD, BAD, OPEN = ("1B5E20", "D5EFD9"), ("9B1C1C", "FAD9D6"), ("7A4B00", "FDE7C2")
DATE = "yyyy-mm-dd"


@dataclass(frozen=True)
class Formula:
    text: str


def literal(text: str) -> str:
    """Text as a string inside a formula."""
    return '"' + text.replace('"', '""') + '"'


class Book:
    """A workbook being written. `reference` and `footer` stand on each printed page."""

    def __init__(self, say: Language, style: Style, title: Text, reference: str, footer: str) -> None:
        self.say, self.style, self.reference, self.footer = say, style, reference, footer
        self.workbook: Any = Workbook()
        del self.workbook["Sheet"]
        properties = self.workbook.properties
        properties.title, properties.creator = say(title)[:250], say(style.company)[:250] or "Bogey"
        properties.created = properties.modified = datetime.combine(EPOCH, time())
        self.workbook.calculation.fullCalcOnLoad = True
        for look in _looks(style, "Malgun Gothic" if say.code == "ko" else "Calibri"):
            self.workbook.add_named_style(look)
        self.named: dict[str, tuple[str, str]] = {}
        self.fixed: dict[str, float | str] = {}

    def to_bytes(self) -> bytes:
        data = io.BytesIO()
        ExcelWriter(self.workbook, ZipFile(data, "w")).save()  # Workbook.save would stamp the time.
        return repacked(data.getvalue())


class Page:
    """One protected sheet that prints one page wide."""

    def __init__(self, book: Book, name: str, widths: Sequence[float], *, protected: bool = True) -> None:
        self.book, self.say, self.widths = book, book.say, widths
        self.sheet = sheet = book.workbook.create_sheet(name)
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.orientation = "landscape" if sum(widths) > 115 else "portrait"
        sheet.page_setup.paperSize = sheet.PAPERSIZE_LETTER if book.style.paper == "letter" else sheet.PAPERSIZE_A4
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_margins.left = sheet.page_margins.right = 0.6
        sheet.oddHeader.left.text = _margin_text(self.say(book.style.company))
        sheet.oddHeader.right.text = _margin_text(book.reference)
        sheet.oddFooter.left.text = _margin_text(book.footer)
        sheet.oddFooter.center.text = _margin_text(self.say(book.style.confidentiality))
        sheet.oddFooter.right.text = self.say(_("Page {page} of {pages}", page="&P", pages="&N"))
        sheet.protection.sheet = protected
        sheet.protection.formatColumns = sheet.protection.formatRows = False  # False allows it.

    def put(
        self, row: int, column: int, value: "Text | Formula", look: Look = "body", *, span: int = 1, form: str = ""
    ) -> str:
        """Write a cell, and return its absolute address on this sheet."""
        cell = self.sheet.cell(row, column)
        cell.style = f"Bogey {look}"
        if isinstance(value, Formula):
            cell.value = "=" + value.text
        elif isinstance(value, date):
            cell.value, form = value, DATE
        elif isinstance(value, int | float) and not isinstance(value, bool):
            cell.value, form = value, form or number_format(value)
        elif text := self.say(value):
            # Excel reads _x0041_ in a file as the letter A.
            cell.value = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text[:32_000])
            cell.data_type = "s"
            if text[0] in "=+-@'":
                cell.quotePrefix = True
            self._fit(row, text, sum(self.widths[column - 1 : column - 1 + span]), look)
        if form:
            cell.number_format = form
        if span > 1:
            self.sheet.merge_cells(start_row=row, start_column=column, end_row=row, end_column=column + span - 1)
        return f"${cell.column_letter}${row}"

    def line(self, row: int, value: Text, look: Look) -> None:
        """Text across the whole page."""
        self.put(row, 1, value, look, span=len(self.widths))

    def header(self, row: int, labels: Iterable[Text], *, repeat: bool = False) -> None:
        for column, label in enumerate(labels, 1):
            self.put(row, column, label, "header")
        if repeat:
            self.freeze(row, row)

    def freeze(self, first: int, last: int) -> None:
        self.sheet.freeze_panes = f"A{last + 1}"
        self.sheet.print_title_rows = f"{first}:{last}"

    def outside(self, address: str) -> str:
        """An address as another sheet must write it."""
        return f"'{self.sheet.title}'!{address}"

    def name(self, name: str, address: str) -> None:
        """Name a cell, so that it can be found again after rows are added or sheets renamed."""
        self.book.workbook.defined_names[name] = DefinedName(name, attr_text=self.outside(address))
        self.book.named[name] = (self.sheet.title, address.replace("$", ""))

    def fix(self, row: int, column: int, value: Text, look: Look = "body", *, span: int = 1) -> str:
        """Write a requirement cell, which is checked for edits when the sheet returns."""
        address = self.put(row, column, value, look, span=span)
        name = f"bogey_fixed_{len(self.book.fixed) + 1}"
        self.name(name, address)
        self.book.fixed[name] = value if isinstance(value, int | float) else self.say(value)[:32_000]
        return address

    def validate(self, cells: str, kind: Literal["number", "amount", "date"] | Sequence[str]) -> None:
        rules: dict[str, tuple[Any, Any, str, Text]] = {
            "number": ("decimal", "greaterThan", "-1E+300", _("Enter a number, without its unit.")),
            "amount": ("decimal", "greaterThanOrEqual", "0", _("Enter a number from 0 up, without its unit.")),
            "date": ("date", "greaterThan", "36526", _("Enter a date, such as 2026-03-31.")),
        }
        choice: tuple[Any, Any, str, Text] = ("list", None, literal(",".join(kind)), _("Pick a value from the list."))
        type_, operator, formula, message = rules[kind] if isinstance(kind, str) else choice
        rule = DataValidation(
            type_, formula, operator=operator, allow_blank=True, showErrorMessage=True, error=self.say(message)
        )
        rule.sqref = cells
        self.sheet.add_data_validation(rule)

    def highlight(self, cells: str, condition: str, colours: tuple[str, str]) -> None:
        """`condition` is written for the range's first cell."""
        rule = FormulaRule([condition], font=Font(color=colours[0], bold=True), fill=PatternFill(bgColor=colours[1]))  # type: ignore[no-untyped-call]
        self.sheet.conditional_formatting.add(cells, rule)

    def colour_words(self, cells: str, words: Iterable[tuple[Text, tuple[str, str]]]) -> None:
        first = cells.partition(":")[0].replace("$", "")
        for word, colours in words:
            self.highlight(cells.replace("$", ""), f"{first}={literal(self.say(word))}", colours)

    def logo(self, cell: str) -> None:
        if logo := self.book.style.logo:
            from openpyxl.drawing.image import Image

            picture = Image(io.BytesIO(logo.data))
            picture.width, picture.height = map(round, logo.size(170, 36))
            self.sheet.add_image(picture, cell)

    def _fit(self, row: int, text: str, width: float, look: Look) -> None:
        """Excel does not grow a row to fit merged cells, so estimate the height."""
        size = {"title": 1.6, "section": 1.25}.get(look, 1.0)
        lines = sum(max(1, math.ceil(display_width(line) * size * 1.05 / (width - 1))) for line in text.split("\n"))
        dimension = self.sheet.row_dimensions[row]
        dimension.height = min(409, max(dimension.height or 0, round(lines * 14 * size + 5)))


def number_format(value: float) -> str:
    """Thousands separators, and as many decimals as the value has."""
    if value and not 1e-4 <= abs(value) < 1e15:
        return "0.00000E+00"
    decimals = len(f"{value:.{max(0, 7 - len(str(int(abs(value)))))}f}".partition(".")[2].rstrip("0"))
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def _margin_text(text: str) -> str:
    # & starts a code, and Excel refuses a header or footer of over 255 characters.
    return " ".join(text.split())[:90].replace("&", "&&")[:100].rstrip("&")


def _looks(style: Style, family: str) -> list[NamedStyle]:
    font = functools.partial(Font, name=family, size=10)
    side = Side("thin", color="C5CBD3")
    boxed: dict[str, Any] = {"border": Border(side, side, side, side)}
    looks: dict[Look, dict[str, Any]] = {
        "title": {"font": font(size=16, bold=True, color=style.colour)},
        "section": {"font": font(size=12, bold=True, color=style.colour)},
        "note": {"font": font(color="555555")},
        "header": {"font": font(bold=True, color=style.on_colour), "fill": PatternFill("solid", style.colour), **boxed},
        "label": {"font": font(bold=True, color="444444"), "fill": PatternFill("solid", style.tint), **boxed},
        "body": {"font": font(), **boxed},
        "result": {"font": font(bold=True), **boxed},
        "input": {"font": font(), "fill": PatternFill("solid", "FFF9DB"), "protection": Protection(False), **boxed},
    }
    alignment = Alignment(horizontal="left", vertical="center", wrap_text=True)
    return [NamedStyle(f"Bogey {name}", alignment=alignment, **parts) for name, parts in looks.items()]
