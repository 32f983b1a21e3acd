"""What each leg's page holds, and whether formulas judge its runs. A leg is a sequence, or a test on its own."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from bogey.core.entry_rules import dues
from bogey.core.kind import Description, MeasuringPoint, TestPlan
from bogey.core.plan import Plan, Run
from bogey.language import Language
from bogey.wording import Text, _, unit_name

EXTRA_INSPECTIONS = 3
_LONGEST_SHEET_NAME = 31
# Past these, a workbook is slow to open and to type in, so its remaining runs get no formulas.
_MOST_FORMULAS = 150_000
_MOST_LIVE_SAMPLES = 1_000


@dataclass(frozen=True)
class Baseline:
    """The planned inspection that a change counts from: a run's key, and 0 for its first or −1 for its last."""

    run: str
    inspection: int


@dataclass(frozen=True)
class Tracked:
    """What a sample must reach besides the length: in a phase, on an axis, or in holding its load."""

    heading: Text
    due: float
    unit: str


@dataclass(frozen=True)
class RunLayout:
    """`plan` has its lengths as they are entered. `tracked` is by the role of its column.

    `baselines` is by measuring point. The points in `opens` have their first reading in this run. Without
    `has_formulas` nothing is live; with them, the entries are checked, and it `shows_verdict` if they can repeat the
    decision rule.
    """

    run: Run
    plan: TestPlan
    wording: Description
    tracked: Mapping[str, Tracked]
    baselines: Mapping[str, Baseline]
    opens: frozenset[str]
    has_formulas: bool
    shows_verdict: bool

    @property
    def is_inspected(self) -> bool:
        """Whether there is anything to enter besides each sample's status."""
        return self.plan.rule.needs_inspection or len(self.plan.inspections) > 1


@dataclass(frozen=True)
class Leg:
    """`rows` counts the parts with their spares."""

    title: Text
    sheet_name: str
    samples: int
    rows: int
    runs: tuple[RunLayout, ...]

    def counted_from(self, run: Run) -> dict[str, int]:
        """The points of this run from whose first or last reading a change counts."""
        baselines = [pair for layout in self.runs for pair in layout.baselines.items()]
        return {point: baseline.inspection for point, baseline in baselines if baseline.run == run.key}


def lay_out(plan: Plan, say: Language) -> Iterator[Leg]:
    """The legs, in the order of their runs' numbers."""
    budget = _MOST_FORMULAS
    for title, runs, samples, spares in _legs(plan):
        rows, layouts = samples + spares, list[RunLayout]()
        has_formulas = shows_verdict = rows <= _MOST_LIVE_SAMPLES
        for index, run in enumerate(runs):
            test, earlier = run.plan.as_entered(), runs[:index]
            tracked = _tracked(test)
            formulas = rows * (2 * len(tracked) + 15 + len(test.inspections) * (4 * len(test.points) + 7))
            has_formulas = has_formulas and formulas <= budget
            shows_verdict = shows_verdict and has_formulas and _is_plain(test, earlier)
            budget -= formulas if has_formulas else 0
            limited = [point for point in test.points if point.measurement.limits_change]
            baselines = {point.key: _baseline(point, run, earlier) for point in limited}
            opens = frozenset(point.key for point in test.points if not _readers(point, earlier))
            wording = run.plan.with_samples(run.samples).describe()
            layouts.append(RunLayout(run, test, wording, tracked, baselines, opens, has_formulas, shows_verdict))
        yield Leg(title, _sheet_name(say(title), runs), samples, rows, tuple(layouts))


def _legs(plan: Plan) -> Iterator[tuple[Text, tuple[Run, ...], int, int]]:
    for sequence in plan.sequences.values():
        yield sequence.title, sequence.runs, sequence.samples, sequence.spares
    for run in plan.runs.values():
        if run.sequence is None:
            yield run.plan.title, (run,), run.samples, run.plan.test.spares


def _is_plain(plan: TestPlan, earlier: Sequence[Run]) -> bool:
    """Whether the verdict is a count, and each part has its first and its final readings on the same rows."""
    for point in plan.points:
        if point.measurement.needs_first_reading and any(run.is_partial for run in _readers(point, earlier)):
            return False
    may_be_final = [at for at in plan.inspections[:-1] if at and (plan.until or at >= plan.rule.least_length)]
    return plan.rule.decides_by_count and not (may_be_final and plan.points)


def _readers(point: MeasuringPoint, runs: Sequence[Run]) -> list[Run]:
    return [run for run in runs if point.is_among(run.plan.points)]


def _baseline(point: MeasuringPoint, run: Run, earlier: Sequence[Run]) -> Baseline:
    readers = _readers(point, earlier)
    if not readers:
        return Baseline(run.key, 0)
    if point.measurement.change_from == "previous":
        return Baseline(readers[-1].key, -1)
    return Baseline(readers[0].key, 0)


def _tracked(plan: TestPlan) -> dict[str, Tracked]:
    names: list[Text] = [_("Phase {name}", name=label) for label in plan.phase_labels]
    names += [_("Axis {name}", name=axis) for axis in plan.axes]
    tracked = {}
    for name, (role, due) in zip(names, dues(plan).items(), strict=False):
        tracked[role] = Tracked(_("{first} ({second})", first=name, second=plan.amount(due)), due, plan.unit)
    if hold := plan.hold:
        tracked["hold"] = Tracked(_("Time held ({unit})", unit=unit_name(hold.unit)), hold.value, hold.unit)
    return tracked


def _sheet_name(title: str, runs: Sequence[Run]) -> str:
    """The runs' numbers make it unique."""
    numbers = f"{runs[0].number}-{runs[-1].number}" if runs[1:] else str(runs[0].number)
    words = re.sub(r"[^\w ().,+-]|[^\0-\uffff]|_", " ", title).split()
    return " ".join([numbers, *words])[:_LONGEST_SHEET_NAME].rstrip()
