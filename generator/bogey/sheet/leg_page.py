"""One leg's page: each run in turn, with what it must show and a row for each part wherever something is entered."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from bogey.core import describing
from bogey.core.held import Held
from bogey.core.kind import MeasuringPoint
from bogey.sheet.form import Form, FormPage
from bogey.sheet.form_map import HeldLevel, TableKind
from bogey.sheet.grid import Column, Grid
from bogey.sheet.layout import EXTRA_INSPECTIONS, Leg, RunLayout
from bogey.sheet.page import DATE, CellFormula, Look
from bogey.sheet.stamp import CHECKS, EVENT_CAME, STATUSES
from bogey.wording import Text, _, joined, unit_name
from bogey_schema.words import label_of

# Of entries, between a part's serial number and its remarks. The fewest fit an upright page.
_FEWEST_COLUMNS, _MOST_COLUMNS = 5, 11
_BAND_GAP = 6  # Narrower than between tables, so that a wide table is printed on one page if it fits.
_LONGEST_REPEATED = 400  # Longer criteria are listed once in a run.
_GENERAL_CRITERION = _("It breaks, or no longer performs its function.")


@dataclass
class RunGrids:
    """Where a run's entries are. It starts on the row `top`, and `bottom` is the row after it.

    A run without a length or a load has no grid of `samples`. `cpk_rows` are under the final inspection, by point.
    """

    layout: RunLayout
    top: int
    bottom: int = 0
    slots: dict[str, int] = field(default_factory=dict)
    held: Grid | None = None
    samples: Grid | None = None
    inspections: list[Grid] = field(default_factory=list)
    extra: Grid | None = None
    cpk_rows: dict[str, int] = field(default_factory=dict)

    @property
    def main(self) -> Grid:
        """The grid that shows each part's result."""
        return self.samples or self.inspections[0]

    @property
    def looks(self) -> list[Grid]:
        """The planned inspections, and the extra ones."""
        return [*self.inspections, *filter(None, [self.extra])]


class LegPage(FormPage):
    """Serial numbers and lots are asked in the leg's first grid, `parts`. The others repeat the serial numbers."""

    def __init__(self, form: Form, leg: Leg) -> None:
        self.leg = leg
        self.parts: Grid | None = None
        counts = [len(_inspection_columns(layout, 0)) for layout in leg.runs]
        counts += [len(_sample_columns(layout)) for layout in leg.runs if layout.plan.unit]
        self.lots = max(layout.run.lots for layout in leg.runs)
        self.entries = min(max(max(counts) + (self.lots > 1), _FEWEST_COLUMNS), _MOST_COLUMNS)
        super().__init__(form, leg.sheet_name, (8, 15, *[11.5] * self.entries, 17, 17), leg.title)
        self.heading(self._help(), "note")
        self.runs = [self._write_run(layout) for layout in leg.runs]

    def _help(self) -> Text:
        lines = [_("Fill in the yellow cells. The pale ones are for a sample that differs from the rest, or a spare.")]
        if self.leg.runs[1:]:
            lines.append(_("The same parts go through every run. Enter their serial numbers once, in the first table."))
            lines.append(_("A spare must go through every run too."))
        if any(layout.plan.unit for layout in self.leg.runs):
            lines.append(
                _("Pick each sample's status. If it failed or was stopped, enter what it reached on its own row.")
            )
        if any(layout.plan.repeat > 1 for layout in self.leg.runs):
            lines.append(_("For each phase, add up all its passes."))
        if self.lots > 1:
            lines.append(
                _(
                    "Name each sample's lot: {lots} lots of {count}.",
                    lots=self.lots,
                    count=self.leg.samples // self.lots,
                )
            )
        if any(layout.plan.points for layout in self.leg.runs):
            lines.append(_("Type one reading in a cell, with no thousands separator; a bound such as <0.1; or n/a."))
        return joined(lines, " ")

    def _write_run(self, layout: RunLayout) -> RunGrids:
        plan, run, last = layout.plan, layout.run, len(self.widths)
        if run.position > 1:
            self.gap(20)
        grids = RunGrids(layout, self.next_row())
        title = _("{name}: {value}", name=_("Run {number}", number=run.number), value=plan.title)
        self.put(self.row, 1, title, "band", span=last - 1)
        self.form.fields[f"verdict {run.key}"] = (self.number, self.row, last)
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
                all=self.leg.samples,
            )
            self.fact(_("Samples"), some, "result", indent=2)
        if layout.wording.held:
            self._write_held(grids, layout.wording.held)
        numbers = range(len(plan.inspections) if layout.is_inspected else 0)
        for number in numbers:
            if plan.unit and not grids.samples and plan.inspections[number] > 0:
                self._write_samples(grids)
            self._write_inspection(grids, number)
        if plan.unit and not grids.samples:
            self._write_samples(grids)
        if plan.unit and numbers:
            self._write_extra(grids)
        grids.bottom = self.row + 1
        return grids

    def _start_table(self, grids: RunGrids, title: Text) -> None:
        """A table without a title of its own is printed with the run's, if a page can hold both."""
        if title or grids.held:
            self.gap()
        else:
            self.may_break()
        if title and self.leg.runs[1:]:  # A printed page may start here.
            title = _("{name}: {value}", name=_("Run {number}", number=grids.layout.run.number), value=title)
        if title:
            self.heading(title)

    def _write_criteria(self, grids: RunGrids, label: Text) -> None:
        criteria = list(map(self.say, grids.layout.plan.test.failure_criteria)) or [self.say(_GENERAL_CRITERION)]
        if criteria[1:]:
            criteria = [f"({number}) {text}" for number, text in enumerate(criteria, 1)]
        if sum(map(len, criteria)) <= _LONGEST_REPEATED:
            self.put(self.next_row(), 1, label, "label", span=2)
            self.put(self.row, 3, "  ".join(criteria), span=len(self.widths) - 2)
        else:
            text = _("As listed at this run's first inspection.") if grids.inspections else "\n".join(criteria)
            self.fact(label, text, indent=2)
            self.may_break()

    def _write_changes(self, layout: RunLayout, number: int) -> None:
        """A limit on a change takes too many words for a column."""
        changing = {point.name: point.measurement for point in layout.plan.points if _may_change(layout, point, number)}
        for name, measurement in changing.items():
            self.put(self.next_row(), 1, label_of(name, measurement.label), "label", span=2)
            self.put(self.row, 3, joined(describing.changes(measurement)), span=len(self.widths) - 2)

    def _write_held(self, grids: RunGrids, levels: Sequence[Held]) -> None:
        self._start_table(grids, None)
        key, count = grids.layout.run.key, len(levels)
        grid = grids.held = Grid(self, "held", count, count, key, slots=grids.slots)
        grid.write(
            [
                Column("label", _("Actual values"), "label", span=2),
                Column("required", _("Required"), "body", span=2),
                Column("lowest", _("Lowest")),
                Column("highest", _("Highest")),
                Column("unit", _("Unit"), "body"),
                Column("remarks", _("Remarks"), "optional", span=self.entries - 4),
                Column("result", _("Result"), "result", ""),
            ]
        )
        for index, level in enumerate(levels):
            for role, value in (("label", level.label), ("required", level.required), ("unit", level.unit)):
                grid.print(role, index, value)
        self.form.held[key] = tuple(
            HeldLevel(label=self.say(level.label), required=self.say(level.required), unit=level.unit, band=level.band)
            for level in levels
        )

    def _write_samples(self, grids: RunGrids) -> None:
        layout = grids.layout
        self._start_table(grids, _("What each sample reached"))
        if not layout.is_inspected:
            self._write_criteria(grids, _("Failed if"))
        grids.samples = self._grid(grids, "samples", 0)
        remarks = Column("failure_mode", _("Failure mode or remarks"), "optional")
        self._write_bands(grids.samples, _sample_columns(layout), remarks)

    def _write_inspection(self, grids: RunGrids, number: int) -> None:
        plan = grids.layout.plan
        at = plan.inspections[number]
        title: Text = None
        if plan.unit:
            title = _("Inspection at {length}", length=plan.amount(at)) if at else _("Inspection before the test")
        is_final = number == len(plan.inspections) - 1
        if is_final:
            title = _("Inspection at the end") if plan.until else grids.layout.wording.final_inspection or title
        self._start_table(grids, title)
        self._write_criteria(grids, _("NG if"))
        self._write_changes(grids.layout, number)
        grid = self._grid(grids, "inspection", number + 1)
        grids.inspections.append(grid)
        with_cpk = [point for point in plan.points if point.measurement.min_cpk and is_final]
        columns = _inspection_columns(grids.layout, number)
        grids.cpk_rows = self._write_bands(grid, columns, Column("remarks", _("Remarks"), "optional"), with_cpk)

    def _write_extra(self, grids: RunGrids) -> None:
        plan = grids.layout.plan
        self._start_table(grids, _("Extra inspections, if any"))
        grids.extra = Grid(self, "extra", EXTRA_INSPECTIONS, 0, grids.layout.run.key, slots=grids.slots)
        columns = [replace(column, for_all=False) for column in _inspection_columns(grids.layout, -1)]
        at = Column("at", _("At ({unit})", unit=unit_name(plan.amount(0).unit)))
        bands = self._bands(columns, Column("remarks", _("Remarks"), "optional"))
        grids.extra.write([Column("sample", _("No."), form="0"), at, *bands[0]])
        for band in bands[1:]:
            self.gap(_BAND_GAP)
            grids.extra.write([Column("echo", _("No."), "body", "", span=2), *band])
            for index in range(EXTRA_INSPECTIONS):
                grids.extra.show("echo", index, CellFormula(f'{grids.extra.at("sample", index)}&""', ""))

    def _grid(self, grids: RunGrids, kind: TableKind, inspection: int) -> Grid:
        return Grid(self, kind, self.leg.rows, self.leg.samples, grids.layout.run.key, inspection, grids.slots)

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
            serial = (
                Column("echo", _("Serial number"), "body", "") if self.parts else Column("serial", _("Serial number"))
            )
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
        bands[-1].append(replace(remarks, span=1 + self.entries - len(bands[-1]), limits=columns[-1].limits))
        bands[-1].append(Column("result", _("Result"), "result", ""))
        return bands

    def _number_parts(self, grid: Grid) -> None:
        spare = f'0" {self.say(_("spare"))}"'
        for index in range(grid.count):
            grid.show("sample", index, index + 1, spare if index >= grid.needed else "")
            if self.parts:
                grid.show("echo", index, CellFormula(f'{self.parts.at("serial", index)}&""', ""))


def _sample_columns(layout: RunLayout) -> list[Column]:
    statuses = list(STATUSES.values())
    if layout.plan.until:
        statuses.insert(2, EVENT_CAME)
    return [
        Column("status", _("Status"), choices=statuses),
        Column("reached", layout.wording.reached, for_all=True),
        *(Column(role, tracked.heading, for_all=True) for role, tracked in layout.tracked.items()),
        Column("start", _("Start date"), form=DATE, for_all=True),
        Column("end", _("End date"), form=DATE, for_all=True),
        Column("station", _("Station"), for_all=True),
    ]


def _inspection_columns(layout: RunLayout, number: int) -> list[Column]:
    plan = layout.plan
    choices: list[Text] = list(CHECKS.values())
    if not plan.unit:
        choices.append(STATUSES["rig_fault"])
    look: Look = "input" if plan.test.failure_criteria or not plan.points else "optional"
    columns = [
        Column("date", _("Date"), form=DATE, for_all=True),
        Column("check", _("OK or NG"), look, choices=choices),
    ]
    for point in plan.points:
        unit = point.measurement.recorded_in
        heading = _("{first} ({second})", first=point.label, second=unit) if unit else point.label
        columns.append(Column(f"measure:{point.key}", heading, limits=_limits(layout, point, number)))
    return columns


def _limits(layout: RunLayout, point: MeasuringPoint, number: int) -> Text:
    """Those that hold at this inspection."""
    measurement = point.measurement
    parts = [describing.span(measurement.when_new() if _is_first(layout, point, number) else measurement)]
    if measurement.min_cpk and number == len(layout.plan.inspections) - 1:
        parts.append(_("Cpk at least {cpk}", cpk=measurement.min_cpk))
    if _may_change(layout, point, number):
        parts.append(_("change as above"))
    return joined([part for part in parts if part]) or _("record only")


def _is_first(layout: RunLayout, point: MeasuringPoint, number: int) -> bool:
    return number == 0 and point.key in layout.opens


def _may_change(layout: RunLayout, point: MeasuringPoint, number: int) -> bool:
    return point.measurement.limits_change and not _is_first(layout, point, number)
