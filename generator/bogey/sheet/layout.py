"""What one run asks of the lab, column by column, and where that stands on its leg's page."""

from collections.abc import Sequence
from typing import NamedTuple

from bogey.core import describing
from bogey.core.entry_rules import dues
from bogey.core.kind import MeasuringPoint
from bogey.core.plan import Run
from bogey.sheet.grid import Column, Grid
from bogey.sheet.page import DATE, CellFormula, Look
from bogey.sheet.stamp import CHECKS, EVENT_CAME, STATUSES
from bogey.wording import Text, _, bracketed, joined, unit_name


class Tracked(NamedTuple):
    """What a sample must reach besides the length: in a phase, on an axis, or in holding its load."""

    heading: Text
    due: float
    unit: str


class RunLayout:
    """`plan` has its lengths as they are entered. `tracked` is by the role of its column. `readers` has, for each
    measuring point, the earlier steps that read it too.

    The page adds the rest. The run starts on the row `top`, and `bottom` is the row after it. One without a length or
    a load has no grid of `samples`. `cpk_rows` are under the final inspection, by point. `verdict` and the two counts
    are formulas for the summary. A run whose verdict is not live has no counts.
    """

    def __init__(self, run: Run, earlier: Sequence["RunLayout"]) -> None:
        plan = run.plan.as_entered()
        self.run, self.plan, self.wording = run, plan, run.plan.with_samples(run.samples).describe()
        self.readers = {
            point.key: [step for step in earlier if point.is_among(step.plan.points)] for point in plan.points
        }
        names: list[Text] = [_("Phase {name}", name=label) for label in plan.phase_labels]
        names += [_("Axis {name}", name=axis) for axis in plan.axes]
        self.tracked = {}
        for name, (role, due) in zip(names, dues(plan).items(), strict=False):
            self.tracked[role] = Tracked(bracketed(name, plan.amount(due)), due, plan.unit)
        if hold := plan.hold:
            self.tracked["hold"] = Tracked(_("Time held ({unit})", unit=unit_name(hold.unit)), hold.value, hold.unit)
        self.top = self.bottom = 0
        self.slots: dict[str, int] = {}
        self.held: Grid | None = None
        self.samples: Grid | None = None
        self.inspections: list[Grid] = []
        self.extra: Grid | None = None
        self.cpk_rows: dict[str, int] = {}
        self.verdict: CellFormula | None = None
        self.finished: CellFormula | None = None
        self.failures: CellFormula | None = None

    @property
    def is_inspected(self) -> bool:
        """Whether there is anything to enter besides each sample's status."""
        return self.plan.rule.needs_inspection or len(self.plan.inspections) > 1

    @property
    def main(self) -> Grid:
        """The grid that shows each part's result."""
        return self.samples or self.inspections[0]

    def baseline(self, point: MeasuringPoint) -> tuple["RunLayout", int]:
        """The planned inspection that a change counts from: its run, and 0 for the first or −1 for the last."""
        readers = self.readers[point.key]
        if readers and point.measurement.change_from == "previous":
            return readers[-1], -1
        return [*readers, self][0], 0

    def is_first(self, point: MeasuringPoint, number: int) -> bool:
        """Whether a point has its first reading at this inspection, which counts from 0."""
        return number == 0 and not self.readers[point.key]

    def may_change(self, point: MeasuringPoint, number: int) -> bool:
        """Whether a limit on its change holds there."""
        return point.measurement.limits_change and not self.is_first(point, number)

    def sample_columns(self) -> list[Column]:
        """What each sample reached, and when."""
        statuses = list(STATUSES.values())
        if self.plan.until:
            statuses.insert(2, EVENT_CAME)
        return [
            Column("status", _("Status"), choices=statuses),
            Column("reached", self.wording.reached, for_all=True),
            *(Column(role, tracked.heading, for_all=True) for role, tracked in self.tracked.items()),
            Column("start", _("Start date"), form=DATE, for_all=True),
            Column("end", _("End date"), form=DATE, for_all=True),
            Column("station", _("Station"), for_all=True),
        ]

    def inspection_columns(self, number: int) -> list[Column]:
        """Each reading has the limits that hold at this inspection."""
        plan, choices = self.plan, list[Text](CHECKS.values())
        if not plan.unit:
            choices.append(STATUSES["rig_fault"])
        look: Look = "input" if plan.test.failure_criteria or not plan.points else "optional"
        columns = [
            Column("date", _("Date"), form=DATE, for_all=True),
            Column("check", _("OK or NG"), look, choices=choices),
        ]
        for point in plan.points:
            measurement, unit = point.measurement, point.measurement.recorded_in
            parts = [describing.span(measurement.when_new() if self.is_first(point, number) else measurement)]
            if measurement.min_cpk and number == len(plan.inspections) - 1:
                parts.append(_("Cpk at least {cpk}", cpk=measurement.min_cpk))
            if self.may_change(point, number):
                parts.append(_("change as above"))
            limits = joined([part for part in parts if part]) or _("record only")
            heading = bracketed(point.label, unit) if unit else point.label
            columns.append(Column(f"measure:{point.key}", heading, limits=limits))
        return columns
