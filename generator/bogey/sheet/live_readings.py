"""The formulas that judge a run's inspections, and the actual values of what it holds steady."""

from enum import IntEnum

from bogey.core.entry_rules import SLACK
from bogey.core.kind import MeasuringPoint
from bogey.sheet import formulas
from bogey.sheet.form import CHECK_ENTRY
from bogey.sheet.formulas import DOUBT, all_of, any_of, choose, number
from bogey.sheet.grid import Grid
from bogey.sheet.layout import RunLayout
from bogey.sheet.leg_page import LegPage
from bogey.sheet.page import BAD, GOOD, OPEN, CellFormula
from bogey.sheet.stamp import STATUSES
from bogey.wording import _
from bogey_schema.measurement import Measurement
from bogey_schema.values import Reading

_OUT, _LATE, _PARTLY = _("Out of limits"), _("Out, after the test"), _("Entry missing")
_STRAYED = _("Out of tolerance")


class State(IntEnum):
    """Of a reading, a row or a Cpk. A row is in the highest state of its cells."""

    EMPTY = 0
    CLEAN = 1
    LACKING = 2
    FAULT = 3
    DOUBTFUL = 4


class LiveReadings:
    """`looks` are the planned inspections, and the extra ones. From the points in `counted_from`, a change counts."""

    def __init__(self, page: LegPage, layout: RunLayout) -> None:
        self.page, self.layout, self.plan = page, layout, layout.plan
        self.looks = [*layout.inspections, *filter(None, [layout.extra])]
        self.least = number(self.plan.rule.least_length)
        self.counted_from = set()
        for step in page.runs:
            limited = [point for point in step.plan.points if point.measurement.limits_change]
            self.counted_from |= {point.key for point in limited if step.baseline(point)[0] is layout}

    def write(self) -> None:
        """The formulas of every row."""
        for grid in self.looks:
            for index in range(grid.count):
                self._work_row(grid, index)
            for point in self.plan.points:
                role = f"measure:{point.key}"
                self.page.highlight(grid.cells(role), f"{grid.worked('state', 0, role)}={State.FAULT}", BAD)
                self.page.highlight(grid.cells(role), f"{grid.worked('state', 0, role)}={State.DOUBTFUL}", OPEN)
            colours = (("OK", GOOD), (_OUT, BAD), (_LATE, OPEN), (_PARTLY, OPEN), (CHECK_ENTRY, OPEN))
            self.page.colour_words(grid.cells("result"), colours)
        if self.layout.held:
            self._work_held(self.layout.held)

    def column(self, stage: str) -> str:
        """One stage of the work, on the rows of all inspections."""
        first, last = self.looks[0], self.looks[-1]
        return f"{first.worked(stage, 0)}:{last.worked(stage, last.count - 1)}"

    def count(self, sample: int, stage: str, value: object) -> str:
        """A formula for the number of a sample's inspections that have this value at a stage."""
        if not self.looks:
            return "0"
        return f"COUNTIFS({self.column('whose')},{sample},{self.column(stage)},{value})"

    def clean_from(self, sample: object, length: str) -> str:
        """An array that marks a sample's clean inspections at or past a length."""
        return (
            f"({self.column('whose')}={sample})*({self.column('state')}={State.CLEAN})*({self.column('at')}>={length})"
        )

    def work_cpk(self, point: MeasuringPoint) -> str:
        """Show a point's Cpk, and return the address of its state."""
        grid, role, measurement = self.layout.inspections[-1], f"measure:{point.key}", point.measurement
        for index in range(grid.count):
            counts = self.layout.main.worked("in cpk", index)
            grid.work("final", index, f'IF({counts}=1,{grid.worked("value", index, role)},"")', "", role)
        finals, low, high = grid.all_worked("final", role), measurement.bound("min"), measurement.bound("max")
        is_flat, is_too_few = f"MIN({finals})=MAX({finals})", f"COUNT({finals})<2"
        mean = f"IF({is_flat},MIN({finals}),AVERAGE({finals}))"
        sides = [f"{mean}-{number(low)}"] if low is not None else []
        sides += [f"{number(high)}-{mean}"] if high is not None else []
        room = f"MIN({','.join(sides)})"
        cpk, row = f"{room}/3/STDEV({finals})", self.layout.cpk_rows[point.key]
        shown = choose((any_of(is_too_few, is_flat), '""'), otherwise=f"ROUNDDOWN({cpk},2)")
        self.page.put(row, grid.column_of(role), CellFormula(shown, ""), "result")
        is_low = f"IF({is_flat},{room}<=0,{cpk}<{number((measurement.min_cpk or 0) * (1 - SLACK))})"
        state = choose((is_too_few, State.LACKING), (is_low, State.FAULT), otherwise=State.CLEAN)
        slot = grid.slots.setdefault(f"cpk {grid.column_of(role)}", len(grid.slots))
        return self.page.work(row, slot, state, int(State.LACKING))

    def _work_row(self, grid: Grid, index: int) -> None:
        is_extra = grid is self.layout.extra
        sample = grid.work("whose", index, f"N({grid.at('sample', index)})", 0 if is_extra else index + 1)
        if is_extra:
            cell = grid.at("at", index)
            text = grid.work("text", index, formulas.bare(cell, self.plan.unit), "", "at")
            at = grid.work("at", index, formulas.length(cell, text, self.plan.unit, self.plan.bogey.value, ""), "")
        else:
            planned = self.plan.inspections[grid.inspection - 1]
            at = grid.work("at", index, number(planned), planned)
        answer = grid.work("answer", index, self._answer(grid.at("check", index)))
        is_empty, states = [f"{answer}={State.EMPTY}"], [answer]
        for point in self.plan.points:
            value, state = self._work_reading(grid, index, point, sample)
            is_empty.append(f'{value}=""')
            states.append(state)
        if self.plan.test.failure_criteria:
            states.append(f"{State.LACKING}*({answer}={State.EMPTY})")
        is_doubtful = self._is_doubtful_extra(sample, at) if is_extra else ""
        cases = (all_of(*is_empty), State.EMPTY), (is_doubtful, State.DOUBTFUL)
        state = grid.work("state", index, choose(*cases, otherwise=f"MAX({','.join(states)})"))
        grid.work("is final", index, f"IF({state}={State.CLEAN},1*({at}>={self.least}),0)")
        counts = "1"
        if is_extra:  # Only an extra inspection can come after a clean one at the end.
            clean = self.clean_from(sample, number(self.plan.bogey.value))
            counts = f"1*(SUMPRODUCT({clean}*({self.column('at')}<{at}))=0)"
        counted = grid.work("counted", index, f"IF({state}={State.FAULT},{counts},0)")
        word = self.page.word
        fault = f"IF({counted}=1,{word(_OUT)},{word(_LATE)})"
        result = f'CHOOSE({state}+1,"",{word("OK")},{word(_PARTLY)},{fault},{word(CHECK_ENTRY)})'
        grid.show("result", index, CellFormula(result, ""))

    def _answer(self, cell: str) -> str:
        """Where there is no column for a status, a rig fault stands in this one."""
        no_answer = formulas.is_missing(cell)
        if not self.plan.unit:
            no_answer = any_of(no_answer, formulas.is_among(cell, self.page.say(STATUSES["rig_fault"])))
        answers = (
            (no_answer, State.EMPTY),
            (formulas.is_among(cell, "OK", "Pass"), State.CLEAN),
            (formulas.is_among(cell, "NG", "Fail"), State.FAULT),
        )
        return f"IFERROR({choose(*answers, otherwise=State.DOUBTFUL)},{State.DOUBTFUL})"

    def _is_doubtful_extra(self, sample: str, at: str) -> str:
        """It must name a sample and a length. The sheet takes first and final readings only from the planned rows."""
        planned, points = self.plan.inspections, self.plan.points
        is_first = f"{at}<={number(planned[0])}" if planned[1:] else "TRUE"
        needs_first = self.counted_from or any(point.measurement.initial for point in points)
        needs_final = self.counted_from or self.layout.cpk_rows
        is_final = f"{at}>={0 if self.plan.until else self.least}"
        is_doubtful = any_of(
            f"{sample}<1",
            f"{sample}>{self.layout.main.count}",
            f"{sample}<>INT({sample})",
            is_first if needs_first else "",
            is_final if needs_final else "",
        )
        return f"IF(ISNUMBER({at}),{is_doubtful},TRUE)"

    def _work_reading(self, grid: Grid, index: int, point: MeasuringPoint, sample: str) -> tuple[str, str]:
        """Return the addresses of its value and its state."""
        role, measurement = f"measure:{point.key}", point.measurement
        is_new = measurement.initial is not None and self.layout.is_first(point, 0)
        needs_numbers = measurement.needs_first_reading or measurement.min_cpk or point.key in self.counted_from
        if is_new and grid.inspection == 1:
            measurement = measurement.when_new()
        cell = grid.at(role, index)
        text = grid.work("text", index, formulas.bare(cell, measurement.recorded_in, may_be_bound=True), "", role)
        value = grid.work("value", index, formulas.reading(cell, text), "", role)
        is_low, is_high = _misses(measurement, value)
        is_out, is_pasted = any_of(is_low, is_high), ""
        if measurement.is_percent:  # A pasted 0.07 may be shown as 7%, or as 0.07.
            matters = f"({is_out})<>({any_of(*_misses(measurement, f'100*{value}'))})"
            is_pasted = all_of(f"ISNUMBER({cell})", f"{value}<>0" if needs_numbers else matters)
        when_missing = State.LACKING if measurement.has_limits else State.EMPTY
        cases = [
            (f'{value}=""', when_missing),
            (f"{value}={DOUBT}", State.DOUBTFUL),
            (is_pasted, State.DOUBTFUL),
            (formulas.starts_with(cell, "<"), State.DOUBTFUL if needs_numbers else _bound(is_low, is_high)),
            (formulas.starts_with(cell, ">"), State.DOUBTFUL if needs_numbers else _bound(is_high, is_low)),
            (is_out, State.FAULT),
        ]
        if point.measurement.limits_change:
            start = grid.work("start", index, _looked_up(*self.layout.baseline(point), point, sample), "", role)
            cases += [(f'{start}=""', State.LACKING), (_has_drifted(measurement, start, value), State.FAULT)]
        if is_new:
            cases.append((f'{_looked_up(self.layout, 0, point, sample)}=""', State.LACKING))
        return value, grid.work("state", index, choose(*cases, otherwise=State.CLEAN), int(when_missing), role)

    def _work_held(self, grid: Grid) -> None:
        word = self.page.word
        for index, level in enumerate(self.layout.wording.held):
            if level.band is None:
                continue
            values = []
            for role in ("lowest", "highest"):
                cell = grid.at(role, index)
                text = grid.work("held text", index, formulas.bare(cell, level.unit), "", role)
                values.append(grid.work("held value", index, formulas.reading(cell, text), "", role))
            both, (low, high) = ",".join(values), level.band
            is_out = any_of(formulas.is_below(f"MIN({both})", low), formulas.is_above(f"MAX({both})", high))
            cases = (
                (any_of(*(f"{value}={DOUBT}" for value in values)), word(CHECK_ENTRY)),
                (f"COUNT({both})=0", '""'),
                (is_out, word(_STRAYED)),
                (f"COUNT({both})=1", word(_PARTLY)),
            )
            grid.show("result", index, CellFormula(choose(*cases, otherwise=word("OK")), ""))
        colours = (("OK", GOOD), (_STRAYED, OPEN), (_PARTLY, OPEN), (CHECK_ENTRY, OPEN))
        self.page.colour_words(grid.cells("result"), colours)


def _looked_up(source: RunLayout, inspection: int, point: MeasuringPoint, sample: str) -> str:
    """A sample's reading at a planned inspection, in this point's unit. Empty if it has none."""
    grid, role = source.inspections[inspection], f"measure:{point.key}"
    unit = source.plan.test.measurements[point.name].recorded_in
    zero, one = (Reading(given, unit).to(point.measurement.recorded_in) or 0 for given in (0, 1))
    found = f"INDEX({grid.all_worked('value', role)},MATCH({sample},{grid.numbers_beside(role)},0))"
    return f'IFERROR(IF(ISNUMBER({found}),{found}*{number(one - zero)}+{number(zero)},""),"")'


def _has_drifted(measurement: Measurement, start: str, value: str) -> str:
    conditions = []
    for allowance, change in ((measurement.rise, f"{value}-{start}"), (measurement.fall, f"{start}-{value}")):
        if allowance:
            allowed = f"MAX({number(allowance.share or 0)}*ABS({start}),{number(allowance.amount or 0)})"
            conditions.append(f"{change}>{allowed}+{number(SLACK)}*({allowed}+ABS({start}))")
    return any_of(*conditions)


def _misses(measurement: Measurement, value: str) -> tuple[str, str]:
    """Whether a value is too low, and whether it is too high."""
    return formulas.is_below(value, measurement.bound("min")), formulas.is_above(value, measurement.bound("max"))


def _bound(is_sure_to_miss: str, may_miss: str) -> str:
    """The state of a bound such as <0.1, which can be sure to meet only a maximum, and to miss only a minimum."""
    if is_sure_to_miss:
        return choose((is_sure_to_miss, State.FAULT), otherwise=State.DOUBTFUL)
    return choose((may_miss, State.DOUBTFUL), otherwise=State.CLEAN)
