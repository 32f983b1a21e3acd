"""The two pages that the lab fills in for each test: samples and inspections, with their live formulas."""

from collections.abc import Mapping
from dataclasses import dataclass

from openpyxl.utils import get_column_letter

from bogey.plan.plans import LifePlan, TestPlan
from bogey.render import summary
from bogey.results.findings import VERDICTS
from bogey.sheet.page import BAD, DATE, GOOD, OPEN, Book, Formula, Page, literal
from bogey.sheet.stamp import Grid, TestStamp, instructions
from bogey.wording import Text, _, unit_name
from bogey_schema.words import label_of

STATUSES = {
    "running": _("Running"),
    "survived": _("Survived"),
    "failed": _("Failed"),
    "suspended": _("Suspended"),
    "rig_fault": _("Rig fault"),
}
CHECKS = {"ok": "OK", "not_ok": "NG"}
_CHECK_ENTRY, _OUT, _LATE = _("Check entry"), _("Out of limits"), _("Out, after the test")
_REACHED, _EARLY, _AT_INSPECTION, _SHORT = _("Reached"), _("Failed early"), _("Failed inspection"), _("Not reached")
_EXTRA_INSPECTIONS = 4
_ROOM = 200  # The verdict also reads rows that someone adds below a table.
_FIRST = 6


@dataclass(frozen=True)
class Counts:
    """Formulas over one test's raw entries."""

    failures: str
    finished: str
    bad_entries: str


def colour_verdict(page: Page, cells: str) -> None:
    colours = ((VERDICTS["pass"], GOOD), (VERDICTS["fail"], BAD), (VERDICTS["incomplete"], OPEN), (_CHECK_ENTRY, OPEN))
    page.colour_words(cells, colours)


def verdict_formula(page: Page, failures: str, allowed: str, finished: str, samples: str, bad_entries: str) -> Formula:
    passed, failed, incomplete, check = (literal(page.say(word)) for word in (*VERDICTS.values(), _CHECK_ENTRY))
    return Formula(
        f"IF({bad_entries}>0,{check},IF({failures}>{allowed},{failed},IF({finished}>={samples},{passed},{incomplete})))"
    )


class EntryPages:
    """`bogey` is the address of the length or load that each sample must reach."""

    def __init__(self, book: Book, plan: TestPlan, index: int, suffix: str, bogey: str) -> None:
        self.plan, self.index, self.bogey, self.say = plan, index, bogey, book.say
        self.rows = plan.samples + plan.test.spares
        self.measured = range(6, 6 + len(plan.test.measurements))
        self.samples = Page(book, self.say(_("Samples")) + suffix, (6, 9, 18, 9, 12, 12, 17, 13, 30, 18))
        widths = (9, 11, 16, 12, 15, *[16] * len(self.measured), 24, 19)
        self.inspections = Page(book, self.say(_("Inspections")) + suffix, widths)
        self.last_sample = _FIRST + self.rows - 1
        self.last_inspection = _FIRST + self.rows * len(plan.inspections) + _EXTRA_INSPECTIONS - 1

    def write(self, verdict: str) -> TestStamp:
        plan = self.plan
        return TestStamp(
            plan=instructions(plan),
            unit=plan.bogey.unit,
            units={name: each.recorded_in for name, each in plan.test.measurements.items()},
            points=list(plan.inspections),
            samples=self._write_samples(verdict),
            inspections=self._write_inspections(),
        )

    def counts(self) -> Counts:
        number, reached, status = (self._column(self.samples, column, self.last_sample) for column in (1, 7, 8))
        failed = f"({status}={self._word(STATUSES['failed'])})*ISNUMBER({reached})*({reached}<{self.bogey})+{self._faults(number)}"
        known = "+".join(f"({status}={self._word(word)})" for word in STATUSES.values())
        result = self._column(self.inspections, len(self.inspections.widths), self.last_inspection)
        entered = "+".join(
            f'({self._column(self.inspections, each, self.last_inspection)}<>"")' for each in (5, *self.measured)
        )
        return Counts(
            failures=f"SUMPRODUCT(--({failed}>0))",
            finished=f"SUMPRODUCT(--(ISNUMBER({reached})*({reached}>={self.bogey})+{failed}>0))",
            bad_entries=f'SUMPRODUCT((({reached}<>"")+({status}<>"")>0)*(ISNUMBER({reached})*({reached}>=0)*({known})=0))'
            f'+SUMPRODUCT(({entered}>0)*(({result}="")+({result}={self._word(_CHECK_ENTRY)})))',
        )

    def _write_samples(self, verdict: str) -> Grid:
        page, plan, last = self.samples, self.plan, self.last_sample
        page.line(1, _("Samples: {test}", test=plan.title), "title")
        page.line(
            2,
            _(
                "Passes when: {rule}. Enter what each sample reached, and pick its status.",
                rule=summary.passes_when(plan),
            ),
            "note",
        )
        page.put(3, 1, _("Verdict"), "label", span=2)
        colour_verdict(page, page.put(3, 3, Formula(verdict), "result"))
        page.sheet.row_dimensions[4].height = 6
        reached = _("Load reached ({unit})", unit=plan.bogey.unit)
        if isinstance(plan, LifePlan):
            reached = _("Cycles reached") if plan.unit == "cycles" else _("Hours reached")
        headers = {"sample": _("No."), "kind": _("Kind"), "serial": _("Serial number"), "station": _("Station")}
        headers |= {"start": _("Start date"), "end": _("End date"), "reached": reached, "status": _("Status")}
        headers |= {"failure_mode": _("Failure mode"), "result": _("Result")}
        forms = {3: "@", 4: "@", 5: DATE, 6: DATE, 7: self._amount_format(), 8: "", 9: "@"}
        for number, row in enumerate(range(_FIRST, last + 1), 1):
            page.put(row, 1, number, "input", form="0")
            page.put(row, 2, _("Sample") if number <= plan.samples else _("Spare"))
            for column, form in forms.items():
                page.put(row, column, None, "input", form=form)
            page.put(row, 10, self._sample_result(row), "result")
        page.validate(f"E{_FIRST}:F{last}", "date")
        page.validate(f"G{_FIRST}:G{last}", "amount")
        page.validate(f"H{_FIRST}:H{last}", [self.say(word) for word in STATUSES.values()])
        page.colour_words(
            f"J{_FIRST}:J{last}", ((_REACHED, GOOD), (_EARLY, BAD), (_AT_INSPECTION, BAD), (_CHECK_ENTRY, OPEN))
        )
        page.sheet.protection.insertRows = False  # False allows it.
        return self._headed(page, _FIRST - 1, "samples", headers)

    def _sample_result(self, row: int) -> Formula:
        word, reached, status = self._word, f"G{row}", f"H{row}"
        known = ",".join(f"{status}={word(each)}" for each in STATUSES.values())
        early = f"IF({status}={word(STATUSES['failed'])},{word(_EARLY)},{word(_SHORT)})"
        valid = f"IF({reached}>={self.bogey},{word(_REACHED)},{early})"
        entered = f"IF(AND(ISNUMBER({reached}),{reached}>=0,OR({known})),{valid},{word(_CHECK_ENTRY)})"
        return Formula(
            f'IF({self._faults(f"A{row}")}>0,{word(_AT_INSPECTION)},IF(AND({reached}="",{status}=""),"",{entered}))'
        )

    def _write_inspections(self) -> Grid:
        page, plan, last = self.inspections, self.plan, self.last_inspection
        end = len(page.widths)
        page.line(1, _("Inspections: {test}", test=plan.title), "title")
        page.line(
            2,
            _(
                "Pick OK if no failure criterion is met, and NG if one is. The last rows are for unscheduled"
                " inspections."
            ),
            "note",
        )
        headers: dict[str, Text] = {"sample": _("Sample"), "inspection": _("Inspection")}
        headers |= {
            "at": _("At ({unit})", unit=unit_name(plan.bogey.unit)),
            "date": _("Date"),
            "check": _("Failure criteria"),
        }
        for row, key, label in ((4, "min", _("Lower limit")), (5, "max", _("Upper limit"))):
            page.put(row, 1, label, "label", span=5)
            for column, each in zip(self.measured, plan.test.measurements.values(), strict=True):
                limit = each.bound(key)  # type: ignore[arg-type]
                page.fix(row, column, "–" if limit is None else limit, "label")
            page.put(row, end - 1, None, "label", span=2)
            page.sheet.row_dimensions[row].hidden = not self.measured
        for name, each in plan.test.measurements.items():
            title = label_of(name, each.label)
            headers[f"measure:{name}"] = (
                _("{first} ({second})", first=title, second=each.recorded_in) if each.recorded_in else title
            )
        headers |= {"remarks": _("Remarks"), "result": _("Result")}
        scheduled: list[tuple[float | None, ...]] = [
            (sample, number, at) for number, at in enumerate(plan.inspections, 1) for sample in range(1, self.rows + 1)
        ]
        for row, (sample, number, at) in enumerate([*scheduled, *[(None, None, None)] * _EXTRA_INSPECTIONS], _FIRST):
            page.put(row, 1, sample, "body" if number else "input", form="0")
            page.put(row, 2, number or _("Extra"))
            page.put(row, 3, at, "body" if number else "input", form="" if number else self._amount_format())
            for column in range(4, end):
                page.put(row, column, None, "input", form={4: DATE, end - 1: "@"}.get(column, ""))
            page.put(row, end, self._inspection_result(row), "result")
        page.validate(f"A{_FIRST + len(scheduled)}:A{last}", "amount")
        page.validate(f"C{_FIRST + len(scheduled)}:C{last}", "amount")
        page.validate(f"D{_FIRST}:D{last}", "date")
        page.validate(f"E{_FIRST}:E{last}", list(CHECKS.values()))
        for letter in map(get_column_letter, self.measured):
            page.validate(f"{letter}{_FIRST}:{letter}{last}", "number")
            page.highlight(f"{letter}{_FIRST}:{letter}{last}", _is_outside(letter, _FIRST), BAD)
        letter = get_column_letter(end)
        page.colour_words(
            f"{letter}{_FIRST}:{letter}{last}", (("OK", GOOD), (_OUT, BAD), (_LATE, OPEN), (_CHECK_ENTRY, OPEN))
        )
        return self._headed(page, 3, "inspections", headers)

    def _inspection_result(self, row: int) -> Formula:
        word, letters = self._word, list(map(get_column_letter, self.measured))
        good, bad = map(literal, CHECKS.values())
        valid = [f'A{row}<>""', f"ISNUMBER(C{row})", f'OR(E{row}="",E{row}={good},E{row}={bad})']
        valid += [f"COUNT(F{row}:{letters[-1]}{row})=COUNTA(F{row}:{letters[-1]}{row})"] if letters else []
        outside = ",".join([f"E{row}={bad}", *(_is_outside(letter, row) for letter in letters)])
        judged = f"IF(OR({outside}),IF(C{row}<={self.bogey},{word(_OUT)},{word(_LATE)}),{good})"
        entries = f"E{row}:{(letters or ['E'])[-1]}{row}"
        return Formula(f'IF(COUNTA({entries})=0,"",IF(AND({",".join(valid)}),{judged},{word(_CHECK_ENTRY)}))')

    def _faults(self, sample: str) -> str:
        """The number of inspections within the test that a sample failed."""
        page, last = self.inspections, self.last_inspection
        return f"COUNTIFS({self._column(page, 1, last)},{sample},{self._column(page, len(page.widths), last)},{self._word(_OUT)})"

    def _headed(self, page: Page, row: int, name: str, headers: Mapping[str, Text]) -> Grid:
        page.header(row, headers.values())
        page.freeze(row, _FIRST - 1)
        anchor = f"bogey_{name}_{self.index}"
        page.name(anchor, f"$A${row}")
        return Grid(anchor=anchor, headers={role: self.say(label) for role, label in headers.items()})

    def _amount_format(self) -> str:
        return "#,##0" if self.plan.bogey.unit == "cycles" else "#,##0.0#####"

    def _word(self, word: Text) -> str:
        return literal(self.say(word))

    @staticmethod
    def _column(page: Page, column: int, last: int) -> str:
        letter = get_column_letter(column)
        return page.outside(f"${letter}${_FIRST}:${letter}${last + _ROOM}")


def _is_outside(letter: str, row: int) -> str:
    cell, low, high = f"{letter}{row}", f"{letter}$4", f"{letter}$5"
    return f"AND(ISNUMBER({cell}),OR(AND(ISNUMBER({low}),{cell}<{low}),AND(ISNUMBER({high}),{cell}>{high})))"
