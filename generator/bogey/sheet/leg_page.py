"""One leg's page: each run in turn, with what it must show and a row for each part wherever something is entered.

A leg is a sequence, or a test on its own.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from bogey.core import describing
from bogey.core.kind import MeasuringPoint
from bogey.core.plan import Run
from bogey.sheet.form import Form, FormPage
from bogey.sheet.grid import Column, Grid
from bogey.sheet.layout import RunLayout
from bogey.sheet.page import LONGEST_SHEET_NAME, CellFormula
from bogey.sheet.stamp import HeldLevel
from bogey.wording import Text, _, joined, unit_name
from bogey_schema.words import label_of

# Of entries, between a part's serial number and its remarks. The fewest fit an upright page.
_FEWEST_COLUMNS, _MOST_COLUMNS = 5, 11
_BAND_GAP = 6  # Narrower than between tables, so that a wide table is printed on one page if it fits.
_LONGEST_REPEATED = 400  # Longer criteria are listed once in a run.
_EXTRA_ROWS = 3
_GENERAL_CRITERION = _("It breaks, or no longer performs its function.")
_REMARKS, _RESULT = Column("remarks", _("Remarks"), "optional"), Column("result", _("Result"), "result", "")


class LegPage(FormPage):
    """Serial numbers and lots are asked in the leg's first grid, `parts`. The others repeat the serial numbers."""

    def __init__(self, form: Form, title: Text, runs: Sequence[Run], samples: int, spares: int) -> None:
        self.samples, self.spares, self.rows = samples, spares, samples + spares
        self.lots = max(run.lots for run in runs)
        self.parts: Grid | None = None
        self.runs: list[RunLayout] = []
        for run in runs:
            self.runs.append(RunLayout(run, self.runs))
        counts = [len(layout.inspection_columns(0)) for layout in self.runs]
        counts += [len(layout.sample_columns()) for layout in self.runs if layout.plan.unit]
        self.entries = min(max(max(counts) + (self.lots > 1), _FEWEST_COLUMNS), _MOST_COLUMNS)
        super().__init__(form, _sheet_name(form.say(title), runs), (8, 15, *[11.5] * self.entries, 17, 17), title)
        self.heading(self._help(), "note")
        for layout in self.runs:
            self._write_run(layout)

    def _help(self) -> Text:
        lines = [_("Fill in the yellow cells. The pale ones are for a sample that differs from the rest, or a spare.")]
        if self.runs[1:]:
            lines.append(_("The same parts go through every run. Enter their serial numbers once, in the first table."))
            lines.append(_("A spare must go through every run too."))
        if any(layout.plan.unit for layout in self.runs):
            lines.append(
                _("Pick each sample's status. If it failed or was stopped, enter what it reached on its own row.")
            )
        if any(layout.plan.repeat > 1 for layout in self.runs):
            lines.append(_("For each phase, add up all its passes."))
        if self.lots > 1:
            count = self.samples // self.lots
            lines.append(_("Name each sample's lot: {lots} lots of {count}.", lots=self.lots, count=count))
        if any(layout.plan.points for layout in self.runs):
            lines.append(_("Type one reading in a cell, with no thousands separator; a bound such as <0.1; or n/a."))
        return joined(lines, " ")

    def _write_run(self, layout: RunLayout) -> None:
        plan, run, last = layout.plan, layout.run, len(self.widths)
        if run.position > 1:
            self.gap(20)
        layout.top = self.next_row()
        title = _("{name}: {value}", name=_("Run {number}", number=run.number), value=plan.title)
        self.put(self.row, 1, title, "band", span=last - 1)
        self.form.map.fields[f"verdict {run.key}"] = (self.number, self.row, last)
        held = [(self.say(level.label), self.say(level.required)) for level in layout.wording.held]
        for label, value, is_bold in layout.wording.instructions:
            if (self.say(label), self.say(value)) not in held:
                self.fact(label, value, "result" if is_bold else "body", indent=2)
        if recovery := plan.test.recovery:
            rest = _("Let the samples recover for {time} before each inspection.", time=recovery)
            self.fact(_("Recovery"), rest, indent=2)
        if run.is_partial:
            some = _(
                "Pick {count} of the {all} parts at random. Leave the rows of the others empty.",
                count=run.samples,
                all=self.samples,
            )
            self.fact(_("Samples"), some, "result", indent=2)
        if layout.wording.held:
            self._write_held(layout)
        numbers = range(len(plan.inspections) if layout.is_inspected else 0)
        for number in numbers:
            if plan.unit and not layout.samples and plan.inspections[number] > 0:
                self._write_samples(layout)
            self._write_inspection(layout, number)
        if plan.unit and not layout.samples:
            self._write_samples(layout)
        if plan.unit and numbers:
            self._write_extra(layout)
        layout.bottom = self.row + 1

    def _start_table(self, layout: RunLayout, title: Text) -> None:
        """A table without a title of its own is printed with the run's, if a page can hold both."""
        if title or layout.held:
            self.gap()
        else:
            self.may_break()
        if title and self.runs[1:]:  # A printed page may start here.
            title = _("{name}: {value}", name=_("Run {number}", number=layout.run.number), value=title)
        if title:
            self.heading(title)

    def _write_criteria(self, layout: RunLayout, label: Text) -> None:
        criteria = list(map(self.say, layout.plan.test.failure_criteria)) or [self.say(_GENERAL_CRITERION)]
        if criteria[1:]:
            criteria = [f"({number}) {text}" for number, text in enumerate(criteria, 1)]
        if sum(map(len, criteria)) <= _LONGEST_REPEATED:
            self._write_limit(label, "  ".join(criteria))
        else:
            text = _("As listed at this run's first inspection.") if layout.inspections else "\n".join(criteria)
            self.fact(label, text, indent=2)
            self.may_break()

    def _write_limit(self, label: Text, text: Text) -> None:
        """Unlike a `fact`, it stays on the printed page of its table."""
        self.put(self.next_row(), 1, label, "label", span=2)
        self.put(self.row, 3, text, span=len(self.widths) - 2)

    def _write_held(self, layout: RunLayout) -> None:
        self._start_table(layout, None)
        columns = [
            Column("label", _("Actual values"), "label", span=2),
            Column("required", _("Required"), "body", span=2),
            Column("lowest", _("Lowest")),
            Column("highest", _("Highest")),
            Column("unit", _("Unit"), "body"),
            replace(_REMARKS, span=self.entries - 4),
        ]
        layout.held = Grid(self, "held", len(layout.wording.held), run=layout.run.key, slots=layout.slots)
        layout.held.write([*columns, _RESULT])
        for index, level in enumerate(layout.wording.held):
            texts = {"label": self.say(level.label), "required": self.say(level.required), "unit": level.unit}
            self.form.map.held.setdefault(layout.run.key, []).append(HeldLevel(**texts, band=level.band))
            for role, text in texts.items():
                layout.held.print(role, index, text)

    def _write_samples(self, layout: RunLayout) -> None:
        self._start_table(layout, _("What each sample reached"))
        if not layout.is_inspected:
            self._write_criteria(layout, _("Failed if"))
        layout.samples = Grid(self, "samples", self.rows, self.spares, layout.run.key, 0, layout.slots)
        remarks = Column("failure_mode", _("Failure mode or remarks"), "optional")
        self._write_bands(layout.samples, layout.sample_columns(), remarks)

    def _write_inspection(self, layout: RunLayout, number: int) -> None:
        plan, at = layout.plan, layout.plan.inspections[number]
        title: Text = None
        if plan.unit:
            title = _("Inspection at {length}", length=plan.amount(at)) if at else _("Inspection before the test")
        is_final = number == len(plan.inspections) - 1
        if is_final:
            title = _("Inspection at the end") if plan.until else layout.wording.final_inspection or title
        self._start_table(layout, title)
        self._write_criteria(layout, _("NG if"))
        # A limit on a change takes too many words for a column.
        changing = {point.name: point.measurement for point in plan.points if layout.may_change(point, number)}
        for name, measurement in changing.items():
            self._write_limit(label_of(name, measurement.label), joined(describing.changes(measurement)))
        grid = Grid(self, "inspection", self.rows, self.spares, layout.run.key, number + 1, layout.slots)
        layout.inspections.append(grid)
        with_cpk = [point for point in plan.points if point.measurement.min_cpk and is_final]
        layout.cpk_rows = self._write_bands(grid, layout.inspection_columns(number), _REMARKS, with_cpk)

    def _write_extra(self, layout: RunLayout) -> None:
        self._start_table(layout, _("Extra inspections, if any"))
        grid = layout.extra = Grid(self, "extra", _EXTRA_ROWS, _EXTRA_ROWS, layout.run.key, 0, layout.slots)
        at = Column("at", _("At ({unit})", unit=unit_name(layout.plan.amount(0).unit)))
        bands = self._bands([replace(column, for_all=False) for column in layout.inspection_columns(-1)], _REMARKS)
        grid.write([Column("sample", _("No."), form="0"), at, *bands[0]])
        for band in bands[1:]:
            self.gap(_BAND_GAP)
            grid.write([Column("echo", _("No."), "body", "", span=2), *band])
            for index in range(grid.count):
                grid.show("echo", index, CellFormula(f'{grid.at("sample", index)}&""', ""))

    def _write_bands(
        self, grid: Grid, columns: list[Column], remarks: Column, with_cpk: Sequence[MeasuringPoint] = ()
    ) -> dict[str, int]:
        """Write a grid with a row for each part. Return the row that is kept for each point's Cpk."""
        if not self.parts and self.lots > 1:
            columns = [Column("lot", _("Lot")), *columns]
        cpk_rows: dict[str, int] = {}
        for number, band in enumerate(self._bands(columns, remarks)):
            if number:
                self.gap(_BAND_GAP)
            serial = Column("serial", _("Serial number"))
            if self.parts:
                serial = Column("echo", _("Serial number"), "body", "")
            grid.write([Column("sample", _("No."), "body", "0"), serial, *band])
            self._number_parts(grid)
            self.parts = self.parts or grid
            roles = [column.role for column in band]
            if here := [point.key for point in with_cpk if f"measure:{point.key}" in roles]:
                self.put(self.next_row(), 1, "Cpk", "label", span=2)
                cpk_rows |= dict.fromkeys(here, self.row)
        return cpk_rows

    def _bands(self, columns: list[Column], remarks: Column) -> list[list[Column]]:
        """The columns in groups that fit the page. The last has the remarks and the result."""
        bands = [columns[start : start + self.entries] for start in range(0, len(columns), self.entries)]
        bands[-1] += replace(remarks, span=1 + self.entries - len(bands[-1]), limits=columns[-1].limits), _RESULT
        return bands

    def _number_parts(self, grid: Grid) -> None:
        spare = f'0" {self.say(_("spare"))}"'
        for index in range(grid.count):
            grid.show("sample", index, index + 1, spare if index >= self.samples else "")
            if self.parts:
                grid.show("echo", index, CellFormula(f'{self.parts.at("serial", index)}&""', ""))


def _sheet_name(title: str, runs: Sequence[Run]) -> str:
    """The runs' numbers make it unique."""
    numbers = f"{runs[0].number}-{runs[-1].number}" if runs[1:] else str(runs[0].number)
    words = re.sub(r"[^\w ().,+-]|[^\0-\uffff]|_", " ", title).split()
    return " ".join([numbers, *words])[:LONGEST_SHEET_NAME].rstrip()
