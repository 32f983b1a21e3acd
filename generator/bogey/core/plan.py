"""What planning gives: the numbers that documents, sheets and diffs show."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from bogey.chart import Chart
from bogey.core.inputs import Input
from bogey.core.kind import TestPlan
from bogey.core.steps import Derivation
from bogey.language import Citations
from bogey.wording import Amount, Exhibit, Text, _
from bogey_schema.analysis import Analysis
from bogey_schema.diagnostics import Diagnostic
from bogey_schema.spec import Spec
from bogey_schema.words import Prose, label_of


@dataclass(frozen=True)
class AnalysisResult:
    """One result of an analysis."""

    label: Text
    value: Amount | bool | str | None


@dataclass(frozen=True)
class AnalysisPlan:
    """`figures` is keyed by each result's path in the JSON. `findings` says the main ones in words."""

    name: str
    analysis: Analysis
    figures: Mapping[tuple[str, ...], AnalysisResult]
    findings: tuple[Text, ...]
    derivation: Derivation
    charts: tuple[Chart, ...] = ()

    @property
    def title(self) -> Prose:
        """The analysis's name in documents."""
        return label_of(self.name, self.analysis.title)


@dataclass(frozen=True)
class Run:
    """A test at its place in the plan, on `samples` parts from `lots` lots. It has a verdict of its own.

    `key` is the test's name the first time that it comes, and `name#2`, `name#3` after that. `number` counts through
    the whole plan, and is the same in every document. In a sequence, `position` counts from 1.
    A run that `is_partial` takes only some of its sequence's parts, whichever they are.
    `earlier_portions` are the keys of the runs before it that split one life with it: their failures count here too.
    """

    key: str
    number: int
    plan: TestPlan
    samples: int
    lots: int
    sequence: str | None = None
    position: int = 0
    earlier_portions: tuple[str, ...] = ()
    is_partial: bool = False

    @property
    def days(self) -> float | None:
        """None if the rig's pace is unknown. A load or an inspection takes no time, but for its `recovery`."""
        plan = self.plan
        resting = len(plan.inspections) * plan.test.recovery.to("days") if plan.test.recovery else 0.0
        if plan.time:
            return plan.time.days(self.samples) + resting
        return None if plan.unit in ("cycles", "h") else resting


@dataclass(frozen=True)
class SequencePlan:
    """The same parts go through these runs in order. `calendar_days` counts the runs whose time is known."""

    name: str
    title: Prose
    samples: int
    lots: int
    spares: int
    runs: tuple[Run, ...]
    calendar_days: float


@dataclass(frozen=True)
class Plan:
    """A spec with every derived number. `files` holds the digest of each file that went into it.

    `runs` holds the sequences' runs, and then each test that stands alone.
    """

    spec: Spec
    path: Path
    tests: Mapping[str, TestPlan]
    analyses: Mapping[str, AnalysisPlan]
    sequences: Mapping[str, SequencePlan]
    runs: Mapping[str, Run]
    inputs: Mapping[tuple[str, ...], Input]
    fingerprint: str
    citations: Citations
    fmea: Exhibit | None
    warnings: tuple[Diagnostic, ...] = ()
    files: Mapping[Path, str] = field(default_factory=dict)
    audience: str = "internal"

    @property
    def id(self) -> str:
        """The document number."""
        return self.spec.id

    @property
    def total_samples(self) -> int:
        """The parts that the whole plan needs. A shared part counts once, and spares do not."""
        return sum(run.samples for run in self.runs.values() if run.position <= 1)

    def title_of(self, run: Run) -> Text:
        """A run's name in documents: the test's, with its place where it is in a sequence."""
        if run.sequence is None:
            return run.plan.title
        sequence = self.sequences[run.sequence].title
        return _("{test} ({sequence}, step {position})", test=run.plan.title, sequence=sequence, position=run.position)
