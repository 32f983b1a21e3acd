"""The Design Verification Plan and Report as a workbook: a form for each spec, and one list of all tests."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Sequence
from datetime import date

from bogey.core.verdict import VERDICTS
from bogey.language import Language
from bogey.render import dvpr
from bogey.render.dvpr import Listing, Planned, lines
from bogey.render.style import Style
from bogey.sheet.page import BAD, GOOD, LONGEST_SHEET_NAME, OPEN, Book, Look, Page, letter, literal
from bogey.wording import Exhibit, Text, _

_LIST = "DVP&R"
_FORM_WIDTHS = (5, 13, 16, 13, 25, 32, 9, 10, 11, 16, 30, 13)
_HALVES, _WHOLE = (9, 3), (len(_FORM_WIDTHS),)
# Heights in points, before the form is scaled to the width of a landscape page.
_PAGE_POINTS, _HEAD_POINTS, _SIGNATURE_POINTS = 685, 70, 32
_TALLEST_ROW = 409  # Excel hides what does not fit in this.
_PLAN_COLUMNS = (
    *((_("Id"), 20), (_("Method"), 16), (_("Description"), 32), (_("Acceptance criteria"), 70), (_("Target"), 13)),
    *((_("Stage"), 7), (_("Responsible"), 14), (_("Samples"), 9), (_("Sample level"), 14), (_("Rig days"), 8)),
    *((_("Planned start"), 11), (_("Planned end"), 11)),
)
_REPORT_COLUMNS = (
    *((_("Completed"), 11), (_("Samples tested"), 9), (_("Verdict"), 14), (_("Demonstrated life"), 19)),
    *((_("Notes"), 45), (_("Samples failed"), 9), (_("Report number"), 14)),
    *((_("Run"), 5), (_("Supplier"), 16), (_("Laboratory"), 16), (_("Revision run"), 9)),
)
_SAMPLES, _DAYS, _VERDICT = 8, 10, 15


def dvpr_workbook(listings: Sequence[Listing], say: Language, style: Style) -> bytes:
    """The forms are for printing and signing. The list, which comes last, is for sorting and filtering."""
    book, taken = Book(say, style, dvpr.TITLE, _LIST, "", "top"), {_LIST.casefold(), "history"}
    forms = Counter(listing.id for listing in listings)
    for listing in listings:
        name = listing.id if forms[listing.id] == 1 else f"{listing.id} {listing.supplier}"
        book.reference = listing.page_head(say)
        book.footer = say(_("Fingerprint {code}", code=listing.fingerprint))
        _write_form(_TablePage(book, _sheet_name(name, taken), _FORM_WIDTHS), listing)
    if len(listings) != 1:
        book.reference, book.footer = _LIST, ""
    _write_list(book, listings)
    return book.to_bytes()


def _sheet_name(wanted: str, taken: set[str]) -> str:
    wanted = re.sub(r"[^\w. -]", "-", wanted)
    name, attempt = wanted[:LONGEST_SHEET_NAME], 1
    while name.casefold() in taken:
        attempt += 1
        name = f"{wanted[: LONGEST_SHEET_NAME - 7]} ({attempt})"
    taken.add(name.casefold())
    return name


class _TablePage(Page):
    """Tables, one below the other. `row` is the next free one."""

    def __init__(self, book: Book, name: str, widths: Sequence[float]) -> None:
        super().__init__(book, name, widths)
        self.row = 3
        self.breaks: list[int] = []

    def table(self, table: Exhibit, spans: Sequence[int], halves: Sequence[Text] = ()) -> None:
        """`spans` says how many of the sheet's columns each of the table's takes. `halves` stand for its title.

        Excel can repeat only one header, so each printed page gets its own.
        """
        for index, cells in enumerate(table.rows):
            height = self._height(cells, spans)
            if height > _PAGE_POINTS - _HEAD_POINTS:  # It goes on over the page, wherever it starts.
                height = _TALLEST_ROW
            if self.make_room(height + (0 if index else _HEAD_POINTS)) or not index:
                self.add(halves or [table.title], _HALVES if halves else _WHOLE, "section")
                self.add(table.header, spans, "header")
            self.add(cells, spans)
        self.row += bool(table.rows)

    def add(self, cells: Sequence[Text], spans: Sequence[int], look: Look = "body") -> None:
        """Write a row of a table. Several of the sheet's rows, merged, show what one cannot."""
        row, column, height = self.row, 1, self._height(cells, spans)
        depth = math.ceil(height / _TALLEST_ROW)
        for cell, span in zip(cells, spans, strict=True):
            if depth > 1:
                corners = (row - 1, column - 1, row + depth - 2, column + span - 2)
                self.sheet.merge_range(*corners, None, self.book.format(look))
            self.put(row, column, cell, look, span=span if depth == 1 else 1)
            column += span
        for index in range(depth):
            self.set_height(row + index, height - index * _TALLEST_ROW)
        self.row += depth

    def make_room(self, points: float) -> bool:
        """Start a new page unless so many points are left on this one, and say whether it did."""
        top = self.breaks[-1] + 1 if self.breaks else 1
        is_full = self.height_between(top, self.row) + points > _PAGE_POINTS
        if is_full:
            self.breaks.append(self.row - 1)
        return is_full

    def _height(self, cells: Sequence[Text], spans: Sequence[int]) -> float:
        edges = itertools.pairwise(itertools.accumulate(spans, initial=0))
        return max(self.height_of(cell, sum(self.widths[a:b])) for cell, (a, b) in zip(cells, edges, strict=True))


def _write_form(page: _TablePage, listing: Listing) -> None:
    say = page.say
    page.put(1, 1, dvpr.TITLE, "section", span=9)
    page.logo("K1")
    page.put(2, 1, listing.title, "title", span=10)
    for index, (label, value) in enumerate(listing.header(say)):
        row, left = 3 + index // 2, 1 + 6 * (index % 2)
        page.put(row, left, label, "label", span=3)
        page.put(row, left + 3, value, span=3)
    _colour_verdicts(page, "D", row, row)
    page.row = row + 2
    page.table(listing.runs_table(say), (1,) * len(_FORM_WIDTHS), halves=(_("Plan"), _("Report")))
    page.table(listing.attempts_table(say), (1, 3, 1, 4, 1, 1, 1))
    _colour_verdicts(page, letter(len(_FORM_WIDTHS)), row + 2, page.row)
    page.table(listing.decisions_table(), (2, 2, 1, 4, 3))
    page.table(listing.missing_table(), _WHOLE)
    signatures, spans = listing.signature_rows(), (3, 2, 1, 3, 3)
    page.make_room(2 * _HEAD_POINTS + _SIGNATURE_POINTS * len(signatures))
    page.add([_("Approvals")], _WHOLE, "section")
    page.add([dvpr.STATEMENT], _WHOLE, "note")
    page.add(dvpr.SIGNATURE_HEADER, spans, "header")
    for cells in signatures:
        page.set_height(page.row, _SIGNATURE_POINTS)
        page.add(cells, spans)
    page.sheet.set_h_pagebreaks(page.breaks)


def _write_list(book: Book, listings: Sequence[Listing]) -> None:
    say, columns = book.say, (*_PLAN_COLUMNS, *_REPORT_COLUMNS)
    page, spans = _TablePage(book, _LIST, [width for _label, width in columns]), (1,) * len(columns)
    page.put(1, 1, dvpr.TITLE, "section", span=2)
    page.put(1, 3, book.style.company, "section", span=8)
    page.logo(f"{letter(len(columns) - 1)}1")
    page.put(2, 1, _("Plan"), "label", span=len(_PLAN_COLUMNS))
    page.put(2, len(_PLAN_COLUMNS) + 1, _("Report"), "label", span=len(_REPORT_COLUMNS))
    page.add([label for label, _width in columns], spans, "header")
    page.freeze(2, 3, 1)
    page.sheet.fit_to_pages(2, 0)
    page.sheet.repeat_columns(0, 1)
    for listing in listings:
        for row in listing.rows:
            page.add(_list_row(listing, row, say), spans)
    days = [row.rounded_days for listing in listings for row in listing.rows if row.rounded_days]
    totals: dict[int, Text] = {1: _("Total"), _SAMPLES: sum(listing.parts for listing in listings)}
    totals[_DAYS] = round(sum(days), 6) if days else None
    for column in range(1, len(columns) + 1):
        page.put(page.row, column, totals.get(column), "label", form="#,##0.0" if column == _DAYS else "")
    page.sheet.autofilter(f"A3:{letter(len(columns))}{page.row - 1}")
    _colour_verdicts(page, letter(_VERDICT), 4, page.row)


def _list_row(listing: Listing, row: Planned, say: Language) -> tuple[Text, ...]:
    found = listing.result(row)
    return (
        f"{listing.id} / {row.key}",
        (row.method, listing.reference(say), listing.fingerprint),
        _("{name}: {value}", name=listing.title, value=dvpr.name_of(row, say)),
        lines([*row.criteria, *row.conditions]),
        *(row.target, row.stage, row.responsible, row.samples, row.level, row.rounded_days),
        *(_day(row.start), _day(row.end)),
        _day(found.end) if found.verdict != "incomplete" else None,
        *(found.tested, found.outcome, found.demonstrated, found.remarks(say)),
        *(found.failed, found.report_number, row.number, listing.supplier, found.laboratory, found.revision),
    )


def _day(text: str) -> date | None:
    return date.fromisoformat(text) if text else None


def _colour_verdicts(page: Page, column: str, first: int, last: int) -> None:
    """Only a pass without a reservation is green."""
    cells, cell = f"{column}{first}:{column}{last}", f"{column}{first}"
    passed, failed, heading = (literal(page.say(word)) for word in (VERDICTS["pass"], VERDICTS["fail"], _("Verdict")))
    has_failed = f"LEFT({cell},LEN({failed}))={failed}"
    page.highlight(cells, f"{cell}={passed}", GOOD)
    page.highlight(cells, has_failed, BAD)
    page.highlight(cells, f'NOT(OR({cell}="",{cell}={heading},{cell}={passed},{has_failed}))', OPEN)
