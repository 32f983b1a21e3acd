"""The formulas that repeat the decision rule: each part's result, and a run's verdict."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from bogey.core.entry_rules import MOST_TIMES_THE_LOAD, NO_LOT, is_load
from bogey.core.verdict import VERDICTS
from bogey.sheet import formulas
from bogey.sheet.form import BROKE, CHECK_ENTRY, FAILED_INSPECTION
from bogey.sheet.formulas import DOUBT, all_of, any_of, choose, number
from bogey.sheet.grid import ALL
from bogey.sheet.layout import Tracked
from bogey.sheet.leg_page import LegPage, RunGrids
from bogey.sheet.live_readings import LiveReadings, State
from bogey.sheet.page import BAD, GOOD, OPEN, CellFormula, literal
from bogey.sheet.stamp import EVENT_CAME, STATUSES
from bogey.wording import _

_READY, _ON_RETURN = _("Ready for evaluation"), _("Judged on return")
_DONE, _SHORT = _("Finished"), _("Not reached")
_UNSEEN, _NO_LOT = _("Inspection missing"), _("Lot missing")
_GONE, _SKIPPED = _("Out of the sequence"), _("Step skipped")


class _Said(IntEnum):
    """What the status cell says."""

    NOTHING = 0
    RUNNING = 1
    SURVIVED = 2
    EVENT_CAME = 3
    SUSPENDED = 4
    FAILED = 5
    RIG_FAULT = 6
    UNKNOWN = 7


class _Part(IntEnum):
    """How a part comes out of the steps so far."""

    SOUND = 0
    UNFINISHED = 1
    FAILED = 2
    SPOILT = 3


@dataclass(frozen=True)
class SummaryCells:
    """A run's verdict and counts, as formulas for another page. A run whose verdict is not live has no counts."""

    verdict: CellFormula
    finished: CellFormula | None = None
    failures: CellFormula | None = None


def write_verdicts(page: LegPage) -> list[SummaryCells]:
    """Make a leg's page live."""
    runs = {grids.layout.run.key: grids for grids in page.runs}
    steps: list[_LiveRun] = []
    for grids in page.runs:
        steps.append(_LiveRun(page, grids, LiveReadings(page, grids, runs), tuple(steps)))
    return [step.write() for step in steps]


class _LiveRun:
    def __init__(self, page: LegPage, grids: RunGrids, readings: LiveReadings, steps: Sequence["_LiveRun"]) -> None:
        self.page, self.grids, self.readings, self.steps = page, grids, readings, steps
        self.before = steps[-1] if steps else None
        self.layout, self.plan, self.grid = grids.layout, grids.layout.plan, grids.main
        self.length = number(self.plan.bogey.value)
        self.lengths = {"reached": Tracked(None, self.plan.rule.least_length, self.plan.unit), **self.layout.tracked}
        self.doubts = ""

    def write(self) -> SummaryCells:
        page, counts = self.page, []
        rule, empty = page.word(_ON_RETURN), _ON_RETURN
        if self.layout.has_formulas:
            self.readings.write()
            self._work_parts()
            rule, empty = self._verdict(), VERDICTS["incomplete"]
        if self.layout.shows_verdict:
            counts = [CellFormula(f"SUM({page.outside(self._column(stage))})", 0) for stage in ("done", "fails")]
        cell = page.put(self.grids.top, len(page.widths), CellFormula(rule, page.say(empty)), "result")
        page.colour_verdict(cell)
        page.name(f"verdict_{self.layout.run.number}", cell)
        return SummaryCells(CellFormula(page.outside(cell), page.say(empty)), *counts)

    def _work(self, stage: str, index: int, text: str, value: float | str = 0) -> str:
        return self.grid.work(stage, "result", index, text, value)

    def _at(self, stage: str, index: int) -> str:
        return self.grid.worked(stage, "result", index)

    def _column(self, stage: str) -> str:
        return self.grid.all_worked(stage, "result")

    def _work_parts(self) -> None:
        for role in self.lengths if self.plan.unit else ():
            self._work_length(role, ALL)
        for index in range(self.grid.count):
            if self.plan.unit:
                self._work_entries(index)
            else:
                self._work_without_length(index)
            self._work_outcome(index)
            if self.layout.run.lots > 1:
                self._work_lot(index)
        colours = [(_DONE, GOOD), (BROKE, BAD), (FAILED_INSPECTION, BAD)]
        colours += [(word, OPEN) for word in (_UNSEEN, _NO_LOT, _GONE, _SKIPPED, CHECK_ENTRY)]
        self.page.colour_words(self.grid.cells("result"), colours)

    def _work_length(self, role: str, index: int, is_short: str = "") -> str:
        """What was entered for all samples stands only for one that is sound."""
        grid, cell, tracked, empty = self.grid, self.grid.at(role, index), self.lengths[role], ""
        if index != ALL:
            said, for_all = self._at("said", index), grid.worked("length", role, ALL)
            empty = f'IF(AND({said}>={_Said.RUNNING},{said}<={_Said.EVENT_CAME}),{for_all},"")'
        text = grid.work("length text", role, index, formulas.bare(cell, tracked.unit), "")
        is_short = is_short or f"{cell}<{number(tracked.due)}"
        return grid.work(
            "length", role, index, formulas.length(cell, text, tracked.unit, tracked.due, is_short, empty), ""
        )

    def _work_entries(self, index: int) -> None:
        """Read the cells of a row."""
        plan, grid, say = self.plan, self.grid, self.page.say
        words = {
            _Said.NOTHING: [""],
            _Said.RUNNING: [say(STATUSES["running"])],
            _Said.SURVIVED: [say(STATUSES["survived"]), "Pass", "OK"],
            _Said.EVENT_CAME: [say(EVENT_CAME)],
            _Said.SUSPENDED: [say(STATUSES["suspended"])],
            _Said.FAILED: [say(STATUSES["failed"]), "Fail", "NG"],
            _Said.RIG_FAULT: [say(STATUSES["rig_fault"])],
        }
        cases = [(formulas.is_among(f"TRIM({grid.at('status', index)})", known), said) for said, known in words.items()]
        said = self._work("said", index, f"IFERROR({choose(*cases, otherwise=_Said.UNKNOWN)},{_Said.UNKNOWN})")
        cell = grid.at("reached", index)
        is_short = f"IF({said}={_Said.FAILED},{cell}<={number(plan.rule.last_counted_break)},{cell}<{self.length})"
        reached = self._work("reached", index, self._work_length("reached", index, is_short), "")
        doubts = [f"{said}={_Said.UNKNOWN}", f"{grid.at('sample', index)}<>{index + 1}", f"{reached}={DOUBT}"]
        doubts.append(f'({reached}="")<>({said}={_Said.NOTHING})')
        if is_load(plan.unit):
            doubts.append(f"N({reached})>{MOST_TIMES_THE_LOAD}*{self.length}")
        done, are_met = [], []
        for role, tracked in self.layout.tracked.items():
            done.append(self._work_length(role, index))
            are_met.append(f"N({done[-1]})>={number(tracked.due)}")
        is_lacking = f"1*AND({said}<>{_Said.NOTHING},COUNT({','.join(done)})>0,NOT({all_of(*are_met)}))"
        self._work("short", index, is_lacking if done else "0")
        self._work("doubtful", index, f"IFERROR(1*{any_of(*doubts, *(f'{cell}={DOUBT}' for cell in done))},1)")

    def _work_without_length(self, index: int) -> None:
        is_spoilt = formulas.is_among(f"TRIM({self.grid.at('check', index)})", [self.page.say(STATUSES["rig_fault"])])
        self._work("said", index, f"IFERROR({_Said.RIG_FAULT}*({is_spoilt}),0)")
        self._work("reached", index, "0")
        self._work("short", index, "0")
        self._work("doubtful", index, f"1*({self.grid.at('sample', index)}<>{index + 1})")

    def _work_outcome(self, index: int) -> None:
        """The decision rule of `TestPlan`, for one part."""
        plan, sample, count, word = self.plan, index + 1, self.readings.count, self.page.word
        said, reached, short = (self._at(stage, index) for stage in ("said", "reached", "short"))
        if self.before:
            came = self._work("came", index, self.before._at("goes on", index), int(self.before._blank_part()))
        else:
            came = self._work("came", index, str(_Part.SOUND))
        faults = self._work("faults", index, count(sample, "state", State.FAULT))
        is_early = f"AND(ISNUMBER({reached}),N({reached})<{self.length})"
        is_within = f"OR({short}=1,N({reached})<={number(plan.rule.last_counted_break)})"
        broke = self._work("broke", index, f"1*AND({said}={_Said.FAILED},{is_within})")
        has_failed = any_of(f"{broke}=1", f"{count(sample, 'counted', 1)}>0", f"AND({faults}>0,{is_early})")
        fails = self._work("fails", index, f"1*AND({came}<={_Part.UNFINISHED},{has_failed})")
        end, is_unseen = number(plan.rule.least_length), f"{count(sample, 'is final', 1)}=0"
        if plan.until:
            end = f"IF(AND({said}={_Said.EVENT_CAME},N({reached})>0),MIN(N({reached}),{end}),{end})"
        if plan.until and plan.rule.needs_inspection:
            is_unseen = f"SUMPRODUCT({self.readings.clean_from(sample, end)})=0"
        is_whole = f"AND(NOT(AND(ISNUMBER({reached}),N({reached})<{end})),{short}=0,{said}<>{_Said.RIG_FAULT})"
        is_entered = f"{said}<>{_Said.NOTHING}" if plan.unit else ""
        is_unseen = is_unseen if plan.rule.needs_inspection else ""
        has_no_lot = f'{self._at("lot", index)}=""' if self.layout.run.lots > 1 else ""
        has_come_through = all_of(is_entered, is_whole, f"NOT({any_of(is_unseen, has_no_lot)})")
        done = self._work("done", index, f"1*AND({came}={_Part.SOUND},OR({fails}=1,{has_come_through}))")
        counts = f"OR({came}={_Part.SOUND},{fails}=1)"
        self._work(
            "in cpk",
            index,
            f"1*AND({counts},{is_whole})",
            int(not self.before or self.before._blank_part() == _Part.SOUND),
        )
        is_untouched = f"""AND({said}={_Said.NOTHING},{count(sample, "state", '">0"')}=0)"""
        if self.layout.run.earlier_portions:
            self._work("entered", index, f"1*AND({counts},NOT({is_untouched}))")
        fates = (
            (any_of(f"NOT({counts})", is_untouched if self.layout.run.is_partial else ""), came),
            (f"OR({said}={_Said.FAILED},{faults}>0)", _Part.FAILED),
            (f"{said}={_Said.RIG_FAULT}", _Part.SPOILT),
            (f"{done}=1", _Part.SOUND),
        )
        self._work("goes on", index, choose(*fates, otherwise=_Part.UNFINISHED), int(self._blank_part()))
        results = (
            (f"{came}>{_Part.UNFINISHED}", word(_GONE)),
            (f"{fails}=1", f"IF({broke}=1,{word(BROKE)},{word(FAILED_INSPECTION)})"),
            (f"{done}=1", word(_DONE)),
            (is_untouched, '""'),
            (f"{came}={_Part.UNFINISHED}", word(_SKIPPED)),
            (f"{said}={_Said.RIG_FAULT}", word(STATUSES["rig_fault"])),
            (f"NOT({all_of(is_entered, is_whole)})", word(_SHORT)),
            (has_no_lot, word(_NO_LOT)),
        )
        otherwise = word(_UNSEEN if plan.unit else _("Entry missing"))
        result = choose(*results, otherwise=otherwise) if self.layout.shows_verdict else '""'
        is_doubtful = f"{self._at('doubtful', index)}+{count(sample, 'state', State.DOUBTFUL)}>0"
        self.grid.show("result", index, CellFormula(choose((is_doubtful, word(CHECK_ENTRY)), otherwise=result), ""))

    def _blank_part(self) -> _Part:
        """How a part comes out of this step in an empty sheet."""
        is_sound = all(step.layout.run.is_partial for step in (*self.steps, self))
        return _Part.SOUND if is_sound else _Part.UNFINISHED

    def _lost(self, stage: str) -> str:
        return f"COUNTIF({self._column(stage)},{_Part.FAILED})"

    def _lost_from_this_life(self) -> str:
        """The parts that failed in its earlier portions. They count here, once anything is entered."""
        portions = [step for step in self.steps if step.layout.run.key in self.layout.run.earlier_portions]
        if not portions:
            return "0"
        lost = "+".join(f"{step._lost('goes on')}-{step._lost('came')}" for step in portions)
        return f"(SUM({self._column('entered')})>0)*({lost})"

    def _work_lot(self, index: int) -> None:
        """Each finished sample of a full lot gets its share of 1, so that the column adds up to the full lots."""
        assert self.page.parts
        run, label = self.layout.run, f'TRIM(SUBSTITUTE({self.page.parts.at("lot", index)},"\u00a0"," "))'
        no_lot = "{" + ",".join(map(literal, NO_LOT)) + "}"
        name = self._work("lot", index, f'IFERROR(IF(SUMPRODUCT(--({label}={no_lot}))>0,"",{label}),"")', "")
        is_same, is_counted = f"({self._column('lot')}={name})", f'AND({self._at("done", index)}=1,{name}<>"")'
        count = self._work("in lot", index, f"IF({is_counted},SUMPRODUCT({is_same}*({self._column('done')}=1)),0)")
        lost = f"SUMPRODUCT({is_same}*({self._column('came')}={_Part.FAILED}))"
        lost = "0" if run.is_partial else lost
        own = self.plan.samples // self.plan.lots if self.plan.lots > 1 else 1
        is_full = f"{count}>=MAX({own},{run.samples // run.lots}-{lost})"
        self._work("lot share", index, f"IF({count}=0,0,({is_full})/{count})")

    def _verdict(self) -> str:
        page, grids, run, said = self.page, self.grids, self.layout.run, self._column("said")
        passed, failed, incomplete = (page.word(VERDICTS[verdict]) for verdict in ("pass", "fail", "incomplete"))
        # A row that someone adds has no formulas.
        doubts = [
            f"SUM({self._column('doubtful')})",
            f"(ROWS(A{grids.top}:A{grids.bottom})<>{grids.bottom - grids.top + 1})",
        ]
        entered = [said]
        if grids.looks:
            doubts.append(f"COUNTIF({self.readings.column('state')},{State.DOUBTFUL})")
            entered.append(self.readings.column("state"))
        if self.before:
            doubts.append(self.before.doubts)
        self.doubts = page.work(grids.top, 0, "+".join(doubts), 0)
        earlier = page.work(grids.top, 1, self._lost_from_this_life(), 0)
        needed = (
            f"MAX({run.samples}-{0 if run.is_partial else self._lost('came')}+{earlier},{self.plan.samples})-{earlier}"
        )
        cases = [(f"{self.doubts}>0", page.word(CHECK_ENTRY))]
        if not self.layout.shows_verdict:
            stopped = "+".join(f"COUNTIF({said},{each})" for each in range(_Said.SURVIVED, _Said.RIG_FAULT))
            cases.append((f"{stopped}>={needed}", page.word(_READY)))
            cases.append((f"SUM({','.join(entered)})>0", page.word(_ON_RETURN)))
            return choose(*cases, otherwise=incomplete)
        lacks_lots = f"ROUND(SUM({self._column('lot share')}),6)<{run.lots}" if run.lots > 1 else ""
        cases.append((f"SUM({self._column('fails')})+{earlier}>{self.plan.allowed_failures}", failed))
        cases.append((any_of(f"SUM({self._column('done')})<{needed}", lacks_lots), incomplete))
        if states := [self.readings.work_cpk(point) for point in self.plan.points if point.measurement.min_cpk]:
            worst = f"MAX({','.join(states)})"
            cases += [(f"{worst}={State.FAULT}", failed), (f"{worst}={State.LACKING}", incomplete)]
        return choose(*cases, otherwise=passed)
