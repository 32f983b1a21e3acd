"""Writing cells in the house style. Text is always stored as text, whatever it starts with."""

import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any, Literal, TypeAlias

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name

from bogey.language import Language
from bogey.render.archive import repacked
from bogey.render.document import EPOCH
from bogey.render.style import Style
from bogey.wording import Text, _
from bogey_schema.diagnostics import display_width

Look = Literal["title", "section", "band", "header", "label", "body", "note", "input", "optional", "result", "link"]
GOOD, BAD, OPEN = ("1B5E20", "D5EFD9"), ("9B1C1C", "FAD9D6"), ("7A4B00", "FDE7C2")
DATE, TEXT = "yyyy-mm-dd", "@"
LONGEST_SHEET_NAME = 31
_LONGEST_TEXT = 16_000  # Excel holds 32,767 units of UTF-16, and a character may take two.
_PAPERS = {"letter": 1, "a4": 9}


@dataclass(frozen=True)
class CellFormula:
    """`value` is its result in an empty sheet, which a preview and Protected View show."""

    text: str
    value: float | str


Content: TypeAlias = "Text | CellFormula"


def literal(text: str) -> str:
    """Text as a string inside a formula."""
    return '"' + text.replace('"', '""') + '"'


def letter(column: int) -> str:
    """The name of a column, counted from 1."""
    return str(xl_col_to_name(column - 1))


class Book:
    """A workbook being written. `reference` and `footer` stand on each printed page."""

    def __init__(
        self, say: Language, style: Style, title: Text, reference: str, footer: str, valign: str = "vcenter"
    ) -> None:
        self.say, self.style, self.reference, self.footer = say, style, reference, footer
        self._data = io.BytesIO()
        self.workbook: Any = Workbook(self._data, {"in_memory": True})
        author, created = say(style.company)[:250] or "Bogey", datetime.combine(EPOCH, time())
        self.workbook.set_properties({"title": say(title)[:250], "author": author, "created": created})
        self._looks = _looks(style, "Malgun Gothic" if say.code == "ko" else "Calibri", valign)
        self._formats: dict[tuple[Look, str, bool], Any] = {}

    def format(self, look: Look, form: str = "", *, is_quoted: bool = False) -> Any:
        """The cell format for a look and a number format. A quoted cell stays text when someone edits it."""
        key = (look, form, is_quoted)
        if key not in self._formats:
            extras = {"num_format": form or "General", "quote_prefix": is_quoted}
            self._formats[key] = self.workbook.add_format(self._looks[look] | extras)
        return self._formats[key]

    def to_bytes(self) -> bytes:
        """The finished file, the same at every build."""
        self.workbook.close()
        return repacked(self._data.getvalue())


class Page:
    """One sheet that prints one page wide. Rows and columns count from 1."""

    def __init__(self, book: Book, name: str, widths: Sequence[float]) -> None:
        self.book, self.say, self.title, self.widths = book, book.say, name, widths
        self.sheet = sheet = book.workbook.add_worksheet(name)
        self._heights: dict[int, float] = {}
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(2)
        self.is_landscape = sum(widths) > 115
        if self.is_landscape:
            sheet.set_landscape()
        sheet.set_paper(_PAPERS[book.style.paper])
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.6, right=0.6)
        company, secrecy = (_margin_text(self.say(text)) for text in (book.style.company, book.style.confidentiality))
        pages = self.say(_("Page {page} of {pages}", page="&P", pages="&N"))
        sheet.set_header(f"&L{company}&R{_margin_text(book.reference)}")
        sheet.set_footer(f"&L{_margin_text(book.footer)}&C{secrecy}&R{pages}")

    def put(self, row: int, column: int, value: Content, look: Look = "body", *, span: int = 1, form: str = "") -> str:
        """Write a cell, and return its absolute address on this sheet."""
        at, book = (row - 1, column - 1), self.book
        if span > 1:
            self.sheet.merge_range(*at, row - 1, column + span - 2, None, book.format(look, form))
        if isinstance(value, CellFormula):
            self.sheet.write_formula(*at, "=" + value.text, book.format(look, form), value.value)
        elif isinstance(value, date):
            self.sheet.write_datetime(*at, value, book.format(look, DATE))
        elif isinstance(value, int | float) and not isinstance(value, bool):
            self.sheet.write_number(*at, value, book.format(look, form or number_format(value)))
        elif text := self.say(value):
            self.sheet.write_string(*at, self.storable(text), book.format(look, form, is_quoted=text[0] in "=+-@'"))
            # Excel does not grow a row to fit merged cells, so estimate the height.
            self.set_height(row, self.height_of(text, sum(self.widths[column - 1 : column - 1 + span]), look))
        else:
            self.sheet.write_blank(*at, None, book.format(look, form))
        return f"${letter(column)}${row}"

    def freeze(self, first: int, last: int, columns: int = 0) -> None:
        """Keep the rows down to `last` in view, and print those from `first` on each page."""
        self.sheet.freeze_panes(last, columns)
        self.sheet.repeat_rows(first - 1, last - 1)

    def set_height(self, row: int, points: float) -> None:
        """Make a row at least this high."""
        self._heights[row] = min(409, max(self._heights.get(row, 0), points))
        self.sheet.set_row(row - 1, self._heights[row])

    def height_of(self, value: Text, width: float, look: Look = "body") -> float:
        """About how many points of height a value needs in a cell of this width."""
        size, lines = {"title": 1.6, "section": 1.25, "band": 1.25}.get(look, 1.0), 0
        for line in self.say(value).split("\n"):
            lines += max(1, math.ceil(display_width(line) * size * 1.05 / (width - 1)))
        return round(14 * size * lines + 5)

    def height_between(self, first: int, end: int) -> float:
        """The height of the rows from `first` up to `end`, without it."""
        return sum(self._heights.get(row, 15) for row in range(first, end))

    def storable(self, text: str) -> str:
        """As much of a text as a cell can hold, with a mark where it is cut."""
        if len(text) > _LONGEST_TEXT:
            text = self.say(_("{text}… (cut here: see the procedure)", text=text[:_LONGEST_TEXT]))
        # XlsxWriter takes text between <r> and </r> for markup.
        return text + " " if text.endswith("</r>") else text

    def highlight(self, cells: str, condition: str, colours: tuple[str, str]) -> None:
        """`condition` is written for the range's first cell."""
        ink, paper = colours
        look = self.book.workbook.add_format({"font_color": f"#{ink}", "bg_color": f"#{paper}", "bold": True})
        self.sheet.conditional_format(cells, {"type": "formula", "criteria": "=" + condition, "format": look})

    def logo(self, cell: str) -> None:
        """Put the house's logo there, if it has one."""
        if logo := self.book.style.logo:
            from PIL import Image

            width, height = Image.open(io.BytesIO(logo.data)).size
            scale = min(170 / width, 36 / height)
            placing = {"image_data": io.BytesIO(logo.data), "x_scale": scale, "y_scale": scale, "decorative": True}
            self.sheet.insert_image(cell, "logo.png", placing)


def number_format(value: float) -> str:
    """Thousands separators, and as many decimals as the value has."""
    if value and not 1e-4 <= abs(value) < 1e15:
        return "0.00000E+00"
    decimals = len(f"{value:.{max(0, 7 - len(str(int(abs(value)))))}f}".partition(".")[2].rstrip("0"))
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def _margin_text(text: str) -> str:
    # & starts a code, and Excel refuses a header or footer of over 255 characters.
    escaped = " ".join(text.split())[:90].replace("&", "&&")[:100].rstrip("&")
    return re.sub(r"&(?=[G\[])", "& ", escaped)  # XlsxWriter takes &G for a picture, even after another &.


def _looks(style: Style, family: str, valign: str) -> dict[Look, dict[str, Any]]:
    plain = {"font_name": family, "font_size": 10, "align": "left", "valign": valign, "text_wrap": True}
    boxed = plain | {"border": 1, "border_color": "#C5CBD3"}
    colour = f"#{style.colour}"
    return {
        "title": plain | {"font_size": 16, "bold": True, "font_color": colour},
        "section": plain | {"font_size": 12, "bold": True, "font_color": colour},
        "note": plain | {"font_color": "#555555"},
        "header": boxed | {"bold": True, "font_color": f"#{style.on_colour}", "bg_color": colour},
        "band": boxed | {"font_size": 12, "bold": True, "font_color": f"#{style.on_colour}", "bg_color": colour},
        "label": boxed | {"bold": True, "font_color": "#444444", "bg_color": f"#{style.tint}"},
        "body": boxed,
        "result": boxed | {"bold": True},
        "link": boxed | {"font_color": "#0B57A4", "underline": 1},
        "input": boxed | {"bg_color": "#FFF2B3", "locked": False},
        "optional": boxed | {"bg_color": "#FFFDF0", "locked": False},
    }
