"""The formulas that repeat the decision rule: each part's result, and a run's verdict."""

from collections.abc import Sequence
from enum import IntEnum

from bogey.core.entry_rules import MOST_TIMES_THE_LOAD, NO_LOT, is_load
from bogey.core.verdict import VERDICTS
from bogey.sheet import formulas
from bogey.sheet.form import BROKE, CHECK_ENTRY, FAILED_INSPECTION, VERDICT_COLOURS
from bogey.sheet.formulas import DOUBT, all_of, any_of, choose, number
from bogey.sheet.grid import ALL
from bogey.sheet.layout import RunLayout, Tracked
from bogey.sheet.leg_page import LegPage
from bogey.sheet.live_readings import LiveReadings, State
from bogey.sheet.page import BAD, GOOD, OPEN, CellFormula, literal
from bogey.sheet.stamp import EVENT_CAME, STATUSES
from bogey.wording import _

_READY, _ON_RETURN = _("Ready for evaluation"), _("Judged on return")
_DONE, _SHORT = _("Finished"), _("Not reached")
_UNSEEN, _NO_LOT = _("Inspection missing"), _("Lot missing")
_GONE, _SKIPPED = _("Out of the sequence"), _("Step skipped")
# Past these, a workbook is slow to open and to type in, so its remaining runs get no formulas.
_MOST_FORMULAS = 150_000
_MOST_LIVE_SAMPLES = 1_000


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


def write_verdicts(pages: Sequence[LegPage]) -> None:
    """Make the legs' pages live, as far as the workbook can bear."""
    budget = _MOST_FORMULAS
    for page in pages:
        steps: list[_LiveRun] = []
        has_formulas = shows_verdict = page.rows <= _MOST_LIVE_SAMPLES
        for layout in page.runs:
            plan = layout.plan
            count = page.rows * (2 * len(layout.tracked) + 15 + len(plan.inspections) * (4 * len(plan.points) + 7))
            has_formulas = has_formulas and count <= budget
            shows_verdict = shows_verdict and has_formulas and _is_plain(layout)
            budget -= count if has_formulas else 0
            steps.append(_LiveRun(page, layout, tuple(steps), shows_verdict=shows_verdict))
            steps[-1].write(has_formulas=has_formulas)


def _is_plain(layout: RunLayout) -> bool:
    """Whether the verdict is a count, and each part has its first and its final readings on the same rows."""
    plan = layout.plan
    for point in plan.points:
        if point.measurement.needs_first_reading and any(step.run.is_partial for step in layout.readers[point.key]):
            return False
    may_be_final = [at for at in plan.inspections[:-1] if at and (plan.until or at >= plan.rule.least_length)]
    return plan.rule.decides_by_count and not (may_be_final and plan.points)


class _LiveRun:
    """Formulas check the entries. The run `shows_verdict` if they can also repeat the decision rule."""

    def __init__(self, page: LegPage, layout: RunLayout, steps: Sequence["_LiveRun"], *, shows_verdict: bool) -> None:
        self.page, self.layout, self.steps, self.shows_verdict = page, layout, steps, shows_verdict
        self.run, self.plan, self.grid, self.readings = layout.run, layout.plan, layout.main, LiveReadings(page, layout)
        self.length = number(self.plan.bogey.value)
        self.lengths = {"reached": Tracked(None, self.plan.rule.least_length, self.plan.unit), **layout.tracked}
        self.doubts = ""

    def write(self, *, has_formulas: bool) -> None:
        page, layout = self.page, self.layout
        rule, empty = page.word(_ON_RETURN), _ON_RETURN
        if has_formulas:
            self.readings.write()
            self._work_parts()
            rule, empty = self._verdict(), VERDICTS["incomplete"]
        if self.shows_verdict:
            layout.finished = CellFormula(f"SUM({page.outside(self.grid.all_worked('done'))})", 0)
            layout.failures = CellFormula(f"SUM({page.outside(self.grid.all_worked('fails'))})", 0)
        cell = page.put(layout.top, len(page.widths), CellFormula(rule, page.say(empty)), "result")
        page.colour_words(cell, VERDICT_COLOURS)
        page.name(f"verdict_{self.run.number}", cell)
        layout.verdict = CellFormula(page.outside(cell), page.say(empty))

    def _work_parts(self) -> None:
        for role in self.lengths if self.plan.unit else ():
            self._work_length(role, ALL)
        for index in range(self.grid.count):
            if self.plan.unit:
                self._work_entries(index)
            else:
                self._work_without_length(index)
            self._work_outcome(index)
            if self.run.lots > 1:
                self._work_lot(index)
        colours = [(_DONE, GOOD), (BROKE, BAD), (FAILED_INSPECTION, BAD)]
        colours += [(word, OPEN) for word in (_UNSEEN, _NO_LOT, _GONE, _SKIPPED, CHECK_ENTRY)]
        self.page.colour_words(self.grid.cells("result"), colours)

    def _work_length(self, role: str, index: int, is_short: str = "") -> str:
        """What was entered for all samples stands only for one that is sound."""
        grid, cell, tracked, empty = self.grid, self.grid.at(role, index), self.lengths[role], ""
        if index != ALL:
            said, for_all = grid.worked("said", index), grid.worked("length", ALL, role)
            empty = f'IF(AND({said}>={_Said.RUNNING},{said}<={_Said.EVENT_CAME}),{for_all},"")'
        text = grid.work("length text", index, formulas.bare(cell, tracked.unit), "", role)
        is_short = is_short or f"{cell}<{number(tracked.due)}"
        length = formulas.length(cell, text, tracked.unit, tracked.due, is_short, empty)
        return grid.work("length", index, length, "", role)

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
        cases = [(formulas.is_among(grid.at("status", index), *known), said) for said, known in words.items()]
        said = grid.work("said", index, f"IFERROR({choose(*cases, otherwise=_Said.UNKNOWN)},{_Said.UNKNOWN})")
        cell = grid.at("reached", index)
        is_short = f"IF({said}={_Said.FAILED},{cell}<={number(plan.rule.last_counted_break)},{cell}<{self.length})"
        reached = grid.work("reached", index, self._work_length("reached", index, is_short), "")
        doubts = [f"{said}={_Said.UNKNOWN}", f"{grid.at('sample', index)}<>{index + 1}", f"{reached}={DOUBT}"]
        doubts.append(f'({reached}="")<>({said}={_Said.NOTHING})')
        if is_load(plan.unit):
            doubts.append(f"N({reached})>{MOST_TIMES_THE_LOAD}*{self.length}")
        done, are_met = [], []
        for role, tracked in self.layout.tracked.items():
            done.append(self._work_length(role, index))
            are_met.append(f"N({done[-1]})>={number(tracked.due)}")
        is_lacking = f"1*AND({said}<>{_Said.NOTHING},COUNT({','.join(done)})>0,NOT({all_of(*are_met)}))"
        grid.work("short", index, is_lacking if done else "0")
        grid.work("doubtful", index, f"IFERROR(1*{any_of(*doubts, *(f'{cell}={DOUBT}' for cell in done))},1)")

    def _work_without_length(self, index: int) -> None:
        grid = self.grid
        is_spoilt = formulas.is_among(grid.at("check", index), self.page.say(STATUSES["rig_fault"]))
        grid.work("said", index, f"IFERROR({_Said.RIG_FAULT}*({is_spoilt}),0)")
        grid.work("reached", index, "0")
        grid.work("short", index, "0")
        grid.work("doubtful", index, f"1*({grid.at('sample', index)}<>{index + 1})")

    def _work_outcome(self, index: int) -> None:
        """The decision rule of `TestPlan`, for one part."""
        plan, grid, sample = self.plan, self.grid, index + 1
        count, word = self.readings.count, self.page.word
        said, reached, short = (grid.worked(stage, index) for stage in ("said", "reached", "short"))
        before = self.steps[-1].grid.worked("goes on", index) if self.steps else str(_Part.SOUND)
        came = grid.work("came", index, before, int(_blank_part(self.steps)))
        faults = grid.work("faults", index, count(sample, "state", State.FAULT))
        is_early = f"AND(ISNUMBER({reached}),N({reached})<{self.length})"
        is_within = f"OR({short}=1,N({reached})<={number(plan.rule.last_counted_break)})"
        broke = grid.work("broke", index, f"1*AND({said}={_Said.FAILED},{is_within})")
        has_failed = any_of(f"{broke}=1", f"{count(sample, 'counted', 1)}>0", f"AND({faults}>0,{is_early})")
        fails = grid.work("fails", index, f"1*AND({came}<={_Part.UNFINISHED},{has_failed})")
        end, is_unseen = number(plan.rule.least_length), f"{count(sample, 'is final', 1)}=0"
        if plan.until:
            end = f"IF(AND({said}={_Said.EVENT_CAME},N({reached})>0),MIN(N({reached}),{end}),{end})"
        if plan.until and plan.rule.needs_inspection:
            is_unseen = f"SUMPRODUCT({self.readings.clean_from(sample, end)})=0"
        is_whole = f"AND(NOT(AND(ISNUMBER({reached}),N({reached})<{end})),{short}=0,{said}<>{_Said.RIG_FAULT})"
        is_entered = f"{said}<>{_Said.NOTHING}" if plan.unit else ""
        is_unseen = is_unseen if plan.rule.needs_inspection else ""
        has_no_lot = f'{grid.worked("lot", index)}=""' if self.run.lots > 1 else ""
        has_come_through = all_of(is_entered, is_whole, f"NOT({any_of(is_unseen, has_no_lot)})")
        done = grid.work("done", index, f"1*AND({came}={_Part.SOUND},OR({fails}=1,{has_come_through}))")
        counts = f"OR({came}={_Part.SOUND},{fails}=1)"
        grid.work("in cpk", index, f"1*AND({counts},{is_whole})", int(_blank_part(self.steps) == _Part.SOUND))
        is_untouched = f"""AND({said}={_Said.NOTHING},{count(sample, "state", '">0"')}=0)"""
        if self.run.earlier_portions:
            grid.work("entered", index, f"1*AND({counts},NOT({is_untouched}))")
        fates = (
            (any_of(f"NOT({counts})", is_untouched if self.run.is_partial else ""), came),
            (f"OR({said}={_Said.FAILED},{faults}>0)", _Part.FAILED),
            (f"{said}={_Said.RIG_FAULT}", _Part.SPOILT),
            (f"{done}=1", _Part.SOUND),
        )
        grid.work("goes on", index, choose(*fates, otherwise=_Part.UNFINISHED), int(_blank_part([*self.steps, self])))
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
        result = choose(*results, otherwise=otherwise) if self.shows_verdict else '""'
        is_doubtful = f"{grid.worked('doubtful', index)}+{count(sample, 'state', State.DOUBTFUL)}>0"
        grid.show("result", index, CellFormula(choose((is_doubtful, word(CHECK_ENTRY)), otherwise=result), ""))

    def _lost(self, stage: str) -> str:
        return f"COUNTIF({self.grid.all_worked(stage)},{_Part.FAILED})"

    def _lost_from_this_life(self) -> str:
        """The parts that failed in its earlier portions. They count here, once anything is entered."""
        portions = [step for step in self.steps if step.run.key in self.run.earlier_portions]
        if not portions:
            return "0"
        lost = "+".join(f"{step._lost('goes on')}-{step._lost('came')}" for step in portions)
        return f"(SUM({self.grid.all_worked('entered')})>0)*({lost})"

    def _work_lot(self, index: int) -> None:
        """Each finished sample of a full lot gets its share of 1, so that the column adds up to the full lots."""
        assert self.page.parts
        run, grid = self.run, self.grid
        label = f'TRIM(SUBSTITUTE({self.page.parts.at("lot", index)},"\u00a0"," "))'
        no_lot = "{" + ",".join(map(literal, NO_LOT)) + "}"
        name = grid.work("lot", index, f'IFERROR(IF(SUMPRODUCT(--({label}={no_lot}))>0,"",{label}),"")', "")
        is_same, is_counted = f"({grid.all_worked('lot')}={name})", f'AND({grid.worked("done", index)}=1,{name}<>"")'
        count = grid.work("in lot", index, f"IF({is_counted},SUMPRODUCT({is_same}*({grid.all_worked('done')}=1)),0)")
        lost = f"SUMPRODUCT({is_same}*({grid.all_worked('came')}={_Part.FAILED}))"
        lost = "0" if run.is_partial else lost
        own = self.plan.samples // self.plan.lots if self.plan.lots > 1 else 1
        is_full = f"{count}>=MAX({own},{run.samples // run.lots}-{lost})"
        grid.work("lot share", index, f"IF({count}=0,0,({is_full})/{count})")

    def _verdict(self) -> str:
        page, grid, run, top, bottom = self.page, self.grid, self.run, self.layout.top, self.layout.bottom
        said = grid.all_worked("said")
        passed, failed, incomplete = (page.word(VERDICTS[verdict]) for verdict in ("pass", "fail", "incomplete"))
        # A row that someone adds has no formulas.
        doubts = [f"SUM({grid.all_worked('doubtful')})", f"(ROWS(A{top}:A{bottom})<>{bottom - top + 1})"]
        entered = [said]
        if self.readings.looks:
            doubts.append(f"COUNTIF({self.readings.column('state')},{State.DOUBTFUL})")
            entered.append(self.readings.column("state"))
        if self.steps:
            doubts.append(self.steps[-1].doubts)
        self.doubts = page.work(top, 0, "+".join(doubts), 0)
        earlier = page.work(top, 1, self._lost_from_this_life(), 0)
        lost = 0 if run.is_partial else self._lost("came")
        needed = f"MAX({run.samples}-{lost}+{earlier},{self.plan.samples})-{earlier}"
        cases = [(f"{self.doubts}>0", page.word(CHECK_ENTRY))]
        if not self.shows_verdict:
            stopped = "+".join(f"COUNTIF({said},{each})" for each in range(_Said.SURVIVED, _Said.RIG_FAULT))
            cases.append((f"{stopped}>={needed}", page.word(_READY)))
            cases.append((f"SUM({','.join(entered)})>0", page.word(_ON_RETURN)))
            return choose(*cases, otherwise=incomplete)
        lacks_lots = f"ROUND(SUM({grid.all_worked('lot share')}),6)<{run.lots}" if run.lots > 1 else ""
        cases.append((f"SUM({grid.all_worked('fails')})+{earlier}>{self.plan.allowed_failures}", failed))
        cases.append((any_of(f"SUM({grid.all_worked('done')})<{needed}", lacks_lots), incomplete))
        if states := [self.readings.work_cpk(point) for point in self.plan.points if point.measurement.min_cpk]:
            worst = f"MAX({','.join(states)})"
            cases += [(f"{worst}={State.FAULT}", failed), (f"{worst}={State.LACKING}", incomplete)]
        return choose(*cases, otherwise=passed)


def _blank_part(steps: Sequence[_LiveRun]) -> _Part:
    """How a part comes out of these steps in an empty sheet."""
    return _Part.SOUND if all(step.run.is_partial for step in steps) else _Part.UNFINISHED
