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
from bogey.sheet.page import BAD, GOOD, OPEN, Book, Look, Page, letter, literal
from bogey.wording import Exhibit, Text, _

_LIST = "DVP&R"
_FORM_WIDTHS = (5, 13, 16, 13, 25, 32, 9, 10, 11, 16, 30, 13)
_HALVES = (9, 3)
_LONGEST_NAME = 31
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
        _write_form(Page(book, _sheet_name(name, taken), _FORM_WIDTHS), listing)
    if len(listings) != 1:
        book.reference, book.footer = _LIST, ""
    _write_list(book, listings)
    return book.to_bytes()


def _sheet_name(wanted: str, taken: set[str]) -> str:
    wanted = re.sub(r"[^\w. -]", "-", wanted)
    name, attempt = wanted[:_LONGEST_NAME], 1
    while name.casefold() in taken:
        attempt += 1
        name = f"{wanted[: _LONGEST_NAME - 7]} ({attempt})"
    taken.add(name.casefold())
    return name


def _write_form(page: Page, listing: Listing) -> None:
    say = page.say
    page.put(1, 1, dvpr.TITLE, "section", span=9)
    page.logo("K1")
    page.put(2, 1, listing.title, "title", span=10)
    for index, (label, value) in enumerate(listing.header(say)):
        row, is_right = 3 + index // 2, index % 2
        page.put(row, 7 if is_right else 1, label, "label", span=3)
        page.put(row, 10 if is_right else 4, value, span=3)
    _colour_verdicts(page, "D", row, row)
    printer = _Printer(page, row + 2)
    printer.table(listing.runs_table(say), (1,) * len(_FORM_WIDTHS), halves=(_("Plan"), _("Report")))
    printer.table(listing.attempts_table(say), (1, 3, 1, 4, 1, 1, 1))
    _colour_verdicts(page, letter(len(_FORM_WIDTHS)), row + 2, printer.row)
    printer.table(listing.decisions_table(), (2, 2, 1, 4, 3))
    printer.table(listing.missing_table(), (len(_FORM_WIDTHS),))
    printer.signatures(listing.signature_rows())
    page.sheet.set_h_pagebreaks(printer.breaks)


class _Printer:
    """Writes tables one below the other. Excel can repeat only one header, so each page gets its own."""

    def __init__(self, page: Page, row: int) -> None:
        self.page, self.row = page, row
        self.breaks: list[int] = []

    def table(self, table: Exhibit, spans: Sequence[int], halves: Sequence[Text] = ()) -> None:
        """`spans` says how many of the sheet's columns each of the table's takes. `halves` stand for its title."""
        for index, cells in enumerate(table.rows):
            height = _height(self.page, cells, spans)
            if height > _PAGE_POINTS - _HEAD_POINTS:  # It goes on over the page, wherever it starts.
                height = _TALLEST_ROW
            if self._make_room(height + (0 if index else _HEAD_POINTS)) or not index:
                if halves:
                    _write_row(self.page, self.row, halves, _HALVES, "section")
                else:
                    self.page.line(self.row, table.title, "section")
                self.row += 1 + _write_row(self.page, self.row + 1, table.header, spans, "header")
            self.row += _write_row(self.page, self.row, cells, spans)
        self.row += bool(table.rows)

    def signatures(self, rows: dvpr.Rows) -> None:
        page, spans = self.page, (3, 2, 1, 3, 3)
        self._make_room(2 * _HEAD_POINTS + _SIGNATURE_POINTS * len(rows))
        page.line(self.row, _("Approvals"), "section")
        page.line(self.row + 1, dvpr.STATEMENT, "note")
        self.row += 2 + _write_row(page, self.row + 2, dvpr.SIGNATURE_HEADER, spans, "header")
        for cells in rows:
            page.set_height(self.row, _SIGNATURE_POINTS)
            self.row += _write_row(page, self.row, cells, spans)

    def _make_room(self, points: float) -> bool:
        """Start a new page unless so many points are left on this one, and say whether it did."""
        top = self.breaks[-1] + 1 if self.breaks else 1
        is_full = self.page.height_between(top, self.row) + points > _PAGE_POINTS
        if is_full:
            self.breaks.append(self.row - 1)
        return is_full


def _height(page: Page, cells: Sequence[Text], spans: Sequence[int]) -> float:
    edges = itertools.pairwise(itertools.accumulate(spans, initial=0))
    return max(page.height_of(cell, sum(page.widths[a:b])) for cell, (a, b) in zip(cells, edges, strict=True))


def _write_row(page: Page, row: int, cells: Sequence[Text], spans: Sequence[int], look: Look = "body") -> int:
    """Write a row of a table, and say how many of the sheet's it took. Merged, several show what one cannot."""
    height, column = _height(page, cells, spans), 1
    depth = math.ceil(height / _TALLEST_ROW)
    for cell, span in zip(cells, spans, strict=True):
        if depth > 1:
            corners = (row - 1, column - 1, row + depth - 2, column + span - 2)
            page.sheet.merge_range(*corners, None, page.book.format(look))
        page.put(row, column, cell, look, span=span if depth == 1 else 1)
        column += span
    for index in range(depth):
        page.set_height(row + index, min(_TALLEST_ROW, height - index * _TALLEST_ROW))
    return depth


def _write_list(book: Book, listings: Sequence[Listing]) -> None:
    say, columns = book.say, (*_PLAN_COLUMNS, *_REPORT_COLUMNS)
    page = Page(book, _LIST, [width for _label, width in columns])
    page.put(1, 1, dvpr.TITLE, "section", span=2)
    page.put(1, 3, book.style.company, "section", span=8)
    page.logo(f"{letter(len(columns) - 1)}1")
    page.put(2, 1, _("Plan"), "label", span=len(_PLAN_COLUMNS))
    page.put(2, len(_PLAN_COLUMNS) + 1, _("Report"), "label", span=len(_REPORT_COLUMNS))
    page.header(3, (label for label, _width in columns))
    page.freeze(2, 3, 1)
    page.sheet.fit_to_pages(2, 0)
    page.sheet.repeat_columns(0, 1)
    end = 4
    for listing in listings:
        for row in listing.rows:
            end += _write_row(page, end, _list_row(listing, row, say), (1,) * len(columns))
    days = [row.rounded_days for listing in listings for row in listing.rows if row.rounded_days]
    totals: dict[int, Text] = {1: _("Total"), _SAMPLES: sum(listing.parts for listing in listings)}
    totals[_DAYS] = round(sum(days), 6) if days else None
    for column in range(1, len(columns) + 1):
        page.put(end, column, totals.get(column), "label", form="#,##0.0" if column == _DAYS else "")
    page.sheet.autofilter(f"A3:{letter(len(columns))}{end - 1}")
    _colour_verdicts(page, letter(_VERDICT), 4, end)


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
