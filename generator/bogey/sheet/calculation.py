"""The page on which Excel recomputes each step of the plan, beside the engine's value."""

import math
import re
from collections.abc import Iterable, Mapping

from bogey.core.kind import TestPlan
from bogey.core.steps import Step, Summation
from bogey.sheet.form import Form, FormPage
from bogey.sheet.page import BAD, GOOD, CellFormula, letter, number_format
from bogey.wording import Text, _, unit_name

_TO_EXCEL = (
    (r"χ²\((\S+); ", r"CHIINV(1-\1,"),
    (r"Beta⁻¹", "BETAINV"),
    (r"Φ⁻¹", "NORMSINV"),
    (r"Φ", "NORMSDIST"),
    (r"Γ", "_xlfn.GAMMA"),
    (r"ln (\{[^{}]+\}|[\d.]+)", r"LN(\1)"),
    (r"ln\(", "LN("),
    (r"exp\(", "EXP("),
    ("π", "PI()"),
    ("×", "*"),
    ("−", "-"),
    (";", ","),
    (" ", ""),
)
_MOST_SUMMED_ROWS = 500


def write_calculation(form: Form, tests: Iterable[TestPlan]) -> None:
    """Add the page, with a section for each test."""
    page = FormPage(form, _("Calculation"), (32, 34, 15, 15, 10, 8), _("Calculation"))
    note = _("Excel recomputes each step from the inputs, beside the value that Bogey gave. A preview only repeats it.")
    page.heading(note, "note")
    page.header(_("Quantity"), _("Formula"), "Bogey", "Excel", _("Unit"), _("Agrees"))
    page.freeze(page.row, page.row)
    for plan in tests:
        page.heading(plan.title)
        _Chain(page, plan).write()
        page.next_row()
    page.colour_words(f"F5:F{page.next_row()}", ((True, GOOD), (False, BAD)))


def _in_excel(pattern: str, cells: Mapping[str, str]) -> str:
    for notation, function in _TO_EXCEL:
        pattern = re.sub(notation, function, pattern)
    return re.sub(r"\{([^{}]+)\}", lambda found: cells[found[1]], pattern)


class _Chain:
    """Each formula takes its inputs from the Excel column, so that the whole plan is recomputed, not just one step."""

    def __init__(self, page: FormPage, plan: TestPlan) -> None:
        self.page, self.plan = page, plan
        self.cells: list[tuple[str, float, str]] = []

    def write(self) -> None:
        for step in self.plan.derivation.steps:
            if step.internal:
                continue
            value, unit = step.result.value, unit_name(step.result.unit)
            if not step.pattern:
                self._input(step.label, step.symbol, value, unit)
                continue
            formula = CellFormula(self._formula(step), value)
            row = self._describe(step.label, step.formula, value, unit)
            cell = self.page.put(row, 4, formula, form=number_format(value))
            yes, no = (self.page.word(answer) for answer in (True, False))
            agrees = CellFormula(f"IF(ABS(D{row}-C{row})<=ABS(C{row})/10^6,{yes},{no})", self.page.say(True))
            self.page.put(row, 6, agrees, "result")
            self.cells.append((step.symbol, value, cell))

    def _formula(self, step: Step) -> str:
        sums = self._sums(step, step.summation) if step.summation else {}
        cells = {symbol: sums.get(symbol) or self._cell(symbol, value) for symbol, value in step.inputs.items()}
        text = _in_excel(step.pattern, cells)
        if step.multiple:
            rounding = self._input(_("Rounding step"), "", step.multiple, unit_name(step.result.unit))
            return f"MAX(1,ROUNDUP({text}/{rounding}*(1-1/10^12),0))*{rounding}"
        return text

    def _cell(self, symbol: str, value: float) -> str:
        for known, earlier, cell in reversed(self.cells):
            if known in (symbol, re.sub(r"^AF\d+$", "AF", symbol)) and math.isclose(earlier, value, rel_tol=1e-12):
                return cell
        label = self.plan.derivation.legend.get(re.sub(r"\d+$", "#", symbol), symbol)
        return self._input(label, symbol, value, "")

    def _sums(self, step: Step, summation: Summation) -> dict[str, str]:
        """Write out the rows that a step sums over, and give the sums as formulas."""
        rows = list(zip(*(values for _heading, values in summation.columns.values()), strict=True))
        if len(rows) > _MOST_SUMMED_ROWS:
            return {}
        cells = {
            symbol: self._cell(symbol, value) for symbol, value in step.inputs.items() if symbol not in summation.terms
        }
        page, top = self.page, self.page.next_row()
        page.put(top, 1, summation.title, "label", span=2)
        for column, (symbol, (heading, _values)) in enumerate(summation.columns.items(), 3):
            page.put(top, column, heading, "label")
            cells[symbol] = f"{letter(column)}{top + 1}:{letter(column)}{top + len(rows)}"
        for number, values in enumerate(rows, 1):
            page.put(page.next_row(), 1, _("Row {number}", number=number), span=2)
            for column, value in enumerate(values, 3):
                page.put(page.row, column, value)
        return {symbol: f"SUMPRODUCT({_in_excel(term, cells)})" for symbol, term in summation.terms.items()}

    def _input(self, label: Text, symbol: str, value: float, unit: Text) -> str:
        row = self._describe(label, (symbol or None, _("input")), value, unit)
        self.cells.append((symbol, value, f"$C${row}"))
        return f"$C${row}"

    def _describe(self, label: Text, formula: Text, value: float, unit: Text) -> int:
        row = self.page.next_row()
        for column, content in ((1, label), (2, formula), (4, None), (5, unit), (6, None), (3, value)):
            self.page.put(row, column, content)
        return row
