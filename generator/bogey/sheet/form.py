"""A page of the test sheet. It is written from the top down, and keeps a map of what it holds."""

import textwrap
from collections.abc import Iterable, Sequence

from bogey.core.verdict import VERDICTS
from bogey.language import Language
from bogey.render.inline import with_minus_signs
from bogey.render.style import Style
from bogey.sheet.page import BAD, GOOD, OPEN, TEXT, Book, CellFormula, Content, Look, Page, letter, literal
from bogey.sheet.stamp import EVENTS, MARKS, PAGE_MARK, WORKING, FormMap, PageMap, imprint
from bogey.wording import Text, _

CHECK_ENTRY, BROKE, FAILED_INSPECTION = _("Check entry"), _("Failed"), _("Failed inspection")
VERDICT_COLOURS = (VERDICTS["pass"], GOOD), (VERDICTS["fail"], BAD), (VERDICTS["incomplete"], OPEN), (CHECK_ENTRY, OPEN)
FIRST_ROW, LOGO_ROW = 2, 3
_MOST_MERGED_CELLS = 150_000  # A workbook with many more is refused when it returns.
_MOST_LINES = 20  # In one row. Excel clips a row at 409 points.
_PAPER_POINTS = {"a4": (595, 842), "letter": (612, 792)}
_SIDE_MARGINS, _END_MARGINS = 87, 108
_LEEWAY = 0.96  # Programs differ a little in how wide they draw a column.


class Form(Book):
    """A test sheet being written. Its pages fill in the `map`."""

    def __init__(self, say: Language, style: Style, title: Text, reference: str, footer: str) -> None:
        super().__init__(say, style, title, reference, footer)
        self.pages: list[FormPage] = []
        self.merged_cells = 0
        self.map = FormMap(
            pages=[],
            tables=[],
            fields={},
            shown=[],
            shown_failures=tuple(map(say, (VERDICTS["fail"], BROKE, FAILED_INSPECTION))),
            comma=say(MARKS["comma"]),
            logged_failure=say(EVENTS["failure"]),
            logo_row=LOGO_ROW if style.logo else 0,
        )


class FormPage(Page):
    """`row` is the last one written. The title stays in view, and stands on each printed page.

    Formulas do their work in hidden columns on the right. All but the yellow cells are locked, without a password.
    A page that `is_open` takes further rows and pictures.
    """

    def __init__(self, form: Form, name: Text, widths: Sequence[float], title: Text, *, is_open: bool = False) -> None:
        super().__init__(form, form.say(name), widths)
        self.form, self.number, self.row = form, len(form.pages), FIRST_ROW
        self._map = PageMap(title=self.title, printed={})
        self._breaks: dict[int, int] = {}
        self._last_gap = FIRST_ROW + 1
        self._working = 0
        form.pages.append(self)
        form.map.pages.append(self._map)
        allowed = {"format_columns": True, "format_rows": True, "insert_rows": is_open, "objects": is_open}
        self.sheet.protect("", allowed)
        self.put(FIRST_ROW, 1, title, "title", span=len(widths))
        self.freeze(FIRST_ROW, FIRST_ROW)

    def put(self, row: int, column: int, value: Content, look: Look = "body", *, span: int = 1, form: str = "") -> str:
        """Write a cell outside a table's rows. It is checked for edits when the sheet returns."""
        address = f"{letter(column)}{row}"
        if not isinstance(value, CellFormula | int | float):
            value = self.storable(with_minus_signs(self.say(value)))
        if isinstance(value, CellFormula):
            self._map.live.append(address)
        elif value != "":
            self._map.printed[address] = imprint(value)
        return self.put_in_table(row, column, value, look, span=span, form=form)

    def put_in_table(self, row: int, column: int, value: Content, look: Look, *, span: int = 1, form: str = "") -> str:
        """Write a cell that is read by its role, or as a field."""
        if span > 1:
            self.form.merged_cells += span
        span = span if self.form.merged_cells <= _MOST_MERGED_CELLS else 1
        return super().put(row, column, value, look, span=span, form=form)

    def next_row(self) -> int:
        """Move down."""
        self.row += 1
        return self.row

    def gap(self, points: int = 8) -> None:
        """An empty row. A printed page ends at the widest gap that it holds."""
        self.set_height(self.next_row(), points)
        self._breaks[self.row] = points
        self._last_gap = self.row

    def room_left(self) -> float:
        """How many more points a printed page can hold, if it starts at the last gap."""
        return self._room() - self.height_between(self._last_gap, self.row + 1)

    def may_break(self) -> None:
        """Let a printed page end here, where nothing better fits."""
        self._breaks[self.row + 1] = 0

    def heading(self, text: Text, look: Look = "section") -> None:
        """A line across the page."""
        self.put(self.next_row(), 1, text, look, span=len(self.widths))

    def header(self, *labels: Text) -> None:
        """A table's headings."""
        self.next_row()
        for column, label in enumerate(labels, 1):
            self.put(self.row, column, label, "header")

    def fact(self, label: Text, value: Text, look: Look = "body", *, indent: int = 1) -> None:
        """A label over `indent` columns, and its value. A long value runs on in further rows."""
        text, span = self.say(value), len(self.widths) - indent
        width = int(sum(self.widths[indent:]) / (1.2 if text.isascii() else 2.2))
        lines = [textwrap.wrap(line, width, break_on_hyphens=False) or [""] for line in text.split("\n")]
        pieces = [text]
        if sum(map(len, lines)) > _MOST_LINES:
            wrapped = [piece for line in lines for piece in line]
            pieces = ["\n".join(wrapped[at : at + _MOST_LINES]) for at in range(0, len(wrapped), _MOST_LINES)]
        for index, piece in enumerate(pieces):
            self.may_break()
            self.put(self.next_row(), 1, None if index else label, "label", span=indent)
            self.put(self.row, indent + 1, piece, look, span=span)

    def ask(self, name: str, label: Text, value: Text = None) -> str:
        """A label, and one yellow cell. Return its address."""
        self.put(self.next_row(), 1, label, "label")
        self.form.map.fields[name] = (self.number, self.row, 2)
        return self.put_in_table(self.row, 2, value, "input", span=len(self.widths) - 1, form=TEXT)

    def work(self, row: int, slot: int, text: str, value: float | str) -> str:
        """Write a formula in a working column, and return its address. `value` is its result in an empty sheet."""
        self.sheet.write_formula(row - 1, self.working_column(slot) - 1, "=" + text, None, value)
        return f"{letter(self.working_column(slot))}{row}"

    def working_column(self, slot: int) -> int:
        """The column of a slot, which counts from 0."""
        self._working = max(self._working, slot + 1)
        return len(self.widths) + 2 + slot

    def word(self, word: Text) -> str:
        """A word as a formula gives it."""
        if self.say(word) not in self.form.map.shown:
            self.form.map.shown.append(self.say(word))
        return literal(self.say(word))

    def outside(self, address: str) -> str:
        """An address as another sheet must write it."""
        return f"'{self.title}'!{address}"

    def name(self, name: str, address: str) -> None:
        """Name a cell, for the lab's own formulas."""
        self.book.workbook.define_name(name, "=" + self.outside(address))

    def offer(self, cells: str, choices: Sequence[Text] | str) -> None:
        """A drop-down list of words, or of a range's cells. Other words may be typed, after a warning."""
        source = "=" + choices if isinstance(choices, str) else list(map(self.say, choices))
        message = self.say(_("Pick a value from the list."))
        rule = {"validate": "list", "source": source, "error_type": "warning", "error_message": message}
        self.sheet.data_validation(cells, rule)

    def colour_words(self, cells: str, words: Iterable[tuple[Text, tuple[str, str]]]) -> None:
        """Colour each cell of a range by the word that it holds."""
        cells = cells.replace("$", "")
        for word, colours in words:
            self.highlight(cells, f"{cells.partition(':')[0]}={literal(self.say(word))}", colours)

    def finish(self) -> None:
        """Write the hidden numbers and the page breaks."""
        shown, sheet = len(self.widths), self.sheet
        sheet.write_row(0, 0, [*range(1, shown + 1), f"{PAGE_MARK}{self.number}", *[WORKING] * self._working])
        sheet.write_column(FIRST_ROW - 1, shown, range(FIRST_ROW, self.row + 2))
        sheet.set_row(0, None, None, {"hidden": True})
        sheet.set_column(shown, shown + self._working, 10, None, {"hidden": True})
        sheet.set_selection(FIRST_ROW, 0, FIRST_ROW, 0)
        sheet.ignore_errors({"number_stored_as_text": f"A1:{letter(shown)}{self.row}"})
        sheet.set_h_pagebreaks([row - 1 for row in self._page_tops()])

    def _room(self) -> float:
        """The height of a printed page below its title, before it is scaled to the paper's width."""
        across, down = _PAPER_POINTS[self.book.style.paper][:: -1 if self.is_landscape else 1]
        scale = min(1, (across - _SIDE_MARGINS) / sum(0.75 * (7 * width + 5) for width in self.widths))
        return _LEEWAY * (down - _END_MARGINS) / scale - self.height_between(FIRST_ROW, FIRST_ROW + 1)

    def _page_tops(self) -> Iterable[int]:
        """The first row of each printed page but the first."""
        top, used, room = FIRST_ROW + 1, 0.0, self._room()
        for row in range(top, self.row + 1):
            used += self.height_between(row, row + 1)
            allowed = [start for start in range(top + 1, row + 1) if start in self._breaks] if used > room else []
            if allowed:
                top = max(allowed, key=lambda start: (self._breaks[start], start))
                used = self.height_between(top, row + 1)
                yield top
