"""The formulas that repeat the decision rule: each part's result, and a run's verdict."""

from dataclasses import dataclass
from enum import IntEnum

from bogey.core.entry_rules import MOST_TIMES_THE_LOAD, NO_LOT, is_load
from bogey.core.verdict import VERDICTS
from bogey.sheet import formulas
from bogey.sheet.form import BROKE, CHECK_ENTRY, FAILED_INSPECTION
from bogey.sheet.formulas import DOUBT, all_of, any_of, choose, number
from bogey.sheet.grid import ALL
from bogey.sheet.leg_page import LegPage, RunGrids
from bogey.sheet.live_readings import LiveReadings, State
from bogey.sheet.page import BAD, GOOD, OPEN, CellFormula, literal
from bogey.sheet.stamp import STATUSES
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
    SUSPENDED = 3
    FAILED = 4
    RIG_FAULT = 5
    UNKNOWN = 6


class _Part(IntEnum):
    """How a part comes out of the steps so far."""

    SOUND = 0
    UNFINISHED = 1
    FAILED = 2
    SPOILT = 3


@dataclass(frozen=True)
class Tally:
    """A run's verdict and counts, as formulas for another page. A run whose verdict is not live has no counts."""

    verdict: CellFormula
    finished: CellFormula | None = None
    failures: CellFormula | None = None


def write_verdicts(page: LegPage) -> list[Tally]:
    """Make a leg's page live."""
    runs = {grids.layout.run.key: grids for grids in page.runs}
    tallies, before = [], None
    for grids in page.runs:
        live = _LiveRun(page, grids, LiveReadings(page, grids, runs), before)
        tallies.append(live.write())
        before = live
    return tallies


class _LiveRun:
    def __init__(self, page: LegPage, grids: RunGrids, readings: LiveReadings, before: "_LiveRun | None") -> None:
        self.page, self.grids, self.readings, self.before = page, grids, readings, before
        self.layout, self.plan, self.grid = grids.layout, grids.layout.plan, grids.main
        self.length = number(self.plan.bogey.value)
        self.doubts = ""

    def write(self) -> Tally:
        page, rule, empty, counts = self.page, self.page.word(_ON_RETURN), _ON_RETURN, []
        if self.layout.has_formulas:
            self.readings.write()
            self._work_parts()
            rule, empty = self._verdict(), VERDICTS["incomplete"]
        if self.layout.shows_verdict:
            counts = [CellFormula(f"SUM({page.outside(self._column(stage))})", 0) for stage in ("done", "fails")]
        cell = page.put(self.grids.top, len(page.widths), CellFormula(rule, page.say(empty)), "result")
        page.colour_verdict(cell)
        page.name(f"verdict_{self.layout.run.number}", cell)
        return Tally(CellFormula(page.outside(cell), page.say(empty)), *counts)

    def _work(self, stage: str, index: int, text: str, value: float | str = 0) -> str:
        return self.grid.work(stage, "result", index, text, value)

    def _at(self, stage: str, index: int) -> str:
        return self.grid.worked(stage, "result", index)

    def _column(self, stage: str) -> str:
        return self.grid.all_worked(stage, "result")

    def _work_parts(self) -> None:
        for role, due in self._dues().items():
            self._work_length(role, ALL, due, f"{self.grid.at(role, ALL)}<{number(due)}")
        for index in range(self.grid.count):
            if self.plan.unit:
                self._work_entries(index)
            else:
                self._work_without_length(index)
            self._work_outcome(index)
            if self.page.has_lots:
                self._work_lot(index)
        colours = [(_DONE, GOOD), (BROKE, BAD), (FAILED_INSPECTION, BAD)]
        colours += [(word, OPEN) for word in (_UNSEEN, _NO_LOT, _GONE, _SKIPPED, CHECK_ENTRY)]
        self.page.colour_words(self.grid.cells("result"), colours)

    def _dues(self) -> dict[str, float]:
        tracked = {role: due for role, (_heading, due) in self.layout.tracked.items()}
        return {"reached": self.plan.bogey.value} | tracked if self.plan.unit else {}

    def _work_length(self, role: str, index: int, due: float, is_short: str) -> str:
        """What was entered for all samples stands only for one that is running or has survived."""
        grid, cell, empty = self.grid, self.grid.at(role, index), ""
        if index != ALL:
            said = self._at("said", index)
            empty = f'IF(OR({said}={_Said.RUNNING},{said}={_Said.SURVIVED}),{grid.worked("length", role, ALL)},"")'
        text = grid.work("length text", role, index, formulas.bare(cell, self.plan.unit), "")
        return grid.work("length", role, index, formulas.length(cell, text, self.plan.unit, due, is_short, empty), "")

    def _work_entries(self, index: int) -> None:
        """Read the cells of a row."""
        plan, grid, say = self.plan, self.grid, self.page.say
        words = {
            _Said.NOTHING: [""],
            _Said.RUNNING: [say(STATUSES["running"])],
            _Said.SURVIVED: [say(STATUSES["survived"]), "Pass", "OK"],
            _Said.SUSPENDED: [say(STATUSES["suspended"])],
            _Said.FAILED: [say(STATUSES["failed"]), "Fail", "NG"],
            _Said.RIG_FAULT: [say(STATUSES["rig_fault"])],
        }
        cases = [(formulas.is_among(f"TRIM({grid.at('status', index)})", known), said) for said, known in words.items()]
        said = self._work("said", index, f"IFERROR({choose(*cases, otherwise=_Said.UNKNOWN)},{_Said.UNKNOWN})")
        cell = grid.at("reached", index)
        is_short = f"IF({said}={_Said.FAILED},{cell}<={number(plan.last_counted_break)},{cell}<{self.length})"
        reached = self._work("reached", index, self._work_length("reached", index, plan.bogey.value, is_short), "")
        doubts = [f"{said}={_Said.UNKNOWN}", f"{grid.at('sample', index)}<>{index + 1}", f"{reached}={DOUBT}"]
        doubts.append(f'({reached}="")<>({said}={_Said.NOTHING})')
        if is_load(plan.unit):
            doubts.append(f"N({reached})>{MOST_TIMES_THE_LOAD}*{self.length}")
        done, are_met = [], []
        for role, (_heading, due) in self.layout.tracked.items():
            done.append(self._work_length(role, index, due, f"{grid.at(role, index)}<{number(due)}"))
            are_met.append(f"N({done[-1]})>={number(due)}")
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
            came = self._work("came", index, self.before._at("goes on", index), int(_Part.UNFINISHED))
        else:
            came = self._work("came", index, str(_Part.SOUND))
        faults = self._work("faults", index, count(sample, "state", State.FAULT))
        is_early = f"AND(ISNUMBER({reached}),N({reached})<{self.length})"
        is_within = f"OR({short}=1,N({reached})<={number(plan.last_counted_break)})"
        broke = self._work("broke", index, f"1*AND({said}={_Said.FAILED},{is_within})")
        has_failed = any_of(f"{broke}=1", f"{count(sample, 'counted', 1)}>0", f"AND({faults}>0,{is_early})")
        fails = self._work("fails", index, f"1*AND({came}<={_Part.UNFINISHED},{has_failed})")
        is_whole = f"AND(NOT({is_early}),{short}=0,{said}<>{_Said.RIG_FAULT})"
        is_entered = f"{said}<>{_Said.NOTHING}" if plan.unit else ""
        is_unseen = f"{count(sample, 'is final', 1)}=0" if plan.needs_inspection else ""
        has_no_lot = f'{self._at("lot", index)}=""' if self.page.has_lots else ""
        has_come_through = all_of(is_entered, is_whole, f"NOT({any_of(is_unseen, has_no_lot)})")
        done = self._work("done", index, f"1*AND({came}={_Part.SOUND},OR({fails}=1,{has_come_through}))")
        counts = f"OR({came}={_Part.SOUND},{fails}=1)"
        self._work("in cpk", index, f"1*AND({counts},{is_whole})", int(not self.before))
        fates = (
            (f"NOT({counts})", came),
            (f"OR({said}={_Said.FAILED},{faults}>0)", _Part.FAILED),
            (f"{said}={_Said.RIG_FAULT}", _Part.SPOILT),
            (f"{done}=1", _Part.SOUND),
        )
        self._work("goes on", index, choose(*fates, otherwise=_Part.UNFINISHED), int(_Part.UNFINISHED))
        is_untouched = f"""AND({said}={_Said.NOTHING},{count(sample, "state", '">0"')}=0)"""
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

    def _work_lot(self, index: int) -> None:
        """Each finished sample of a full lot gets its share of 1, so that the column adds up to the full lots."""
        assert self.page.parts
        run, label = self.layout.run, f'TRIM(SUBSTITUTE({self.page.parts.at("lot", index)},"\u00a0"," "))'
        no_lot = "{" + ",".join(map(literal, NO_LOT)) + "}"
        name = self._work("lot", index, f'IFERROR(IF(SUMPRODUCT(--({label}={no_lot}))>0,"",{label}),"")', "")
        is_same, is_counted = f"({self._column('lot')}={name})", f'AND({self._at("done", index)}=1,{name}<>"")'
        count = self._work("in lot", index, f"IF({is_counted},SUMPRODUCT({is_same}*({self._column('done')}=1)),0)")
        lost = f"SUMPRODUCT({is_same}*({self._column('came')}={_Part.FAILED}))"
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
        needed = f"MAX({run.samples}-COUNTIF({self._column('came')},{_Part.FAILED}),{self.plan.samples})"
        cases = [(f"{self.doubts}>0", page.word(CHECK_ENTRY))]
        if not self.layout.shows_verdict:
            stopped = "+".join(f"COUNTIF({said},{each})" for each in (_Said.SURVIVED, _Said.SUSPENDED, _Said.FAILED))
            cases.append((f"{stopped}>={needed}", page.word(_READY)))
            cases.append((f"SUM({','.join(entered)})>0", page.word(_ON_RETURN)))
            return choose(*cases, otherwise=incomplete)
        lacks_lots = f"ROUND(SUM({self._column('lot share')}),6)<{run.lots}" if page.has_lots else ""
        cases.append((f"SUM({self._column('fails')})>{self.plan.allowed_failures}", failed))
        cases.append((any_of(f"SUM({self._column('done')})<{needed}", lacks_lots), incomplete))
        if states := [self.readings.work_cpk(point) for point in self.plan.points if point.measurement.min_cpk]:
            worst = f"MAX({','.join(states)})"
            cases += [(f"{worst}={State.FAULT}", failed), (f"{worst}={State.LACKING}", incomplete)]
        return choose(*cases, otherwise=passed)
