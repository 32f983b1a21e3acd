"""What every kind of test gives. Documents, sheets, diffs and verdicts know a test by this class alone."""

import functools
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from bogey.chart import Chart
from bogey.core import describing
from bogey.core.context import KeyPath
from bogey.core.decision_rule import DecisionRule
from bogey.core.held import Held
from bogey.core.phases import Applied, Phase, total_length
from bogey.core.steps import Derivation
from bogey.core.stress import Stress
from bogey.core.verdict import Assessment, Entry, Verdict
from bogey.language import ENGLISH
from bogey.wording import Amount, Exhibit, Text, _
from bogey_schema.kinds.base import Test
from bogey_schema.measurement import Measurement
from bogey_schema.numbers import without_noise
from bogey_schema.values import Reading
from bogey_schema.words import Prose, label_of


@dataclass(frozen=True)
class Section:
    """A part of the programme that the procedure lists and draws.

    `summary` is one line, for a sheet or a DVP&R. `details` goes into the JSON.
    """

    title: Text
    summary: Text
    exhibits: tuple[Exhibit, ...]
    chart: Chart
    details: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class MeasuringPoint:
    """A measurement at one combination of its conditions. `key` is the measurement's name where it has none."""

    key: str
    name: str
    label: Text
    measurement: Measurement

    def is_among(self, points: Iterable["MeasuringPoint"]) -> bool:
        """Whether one of another test's points reads the same, so that a change can count from it."""
        unit = self.measurement.recorded_in
        twins = [point for point in points if (point.name, point.key) == (self.name, self.key)]
        return any(Reading(1, twin.measurement.recorded_in).to(unit) is not None for twin in twins)


@dataclass(frozen=True)
class RigTime:
    """`hours` is for one sample. Samples that find no station wait for a later batch."""

    hours: float
    stations: int | None
    hours_per_day: float

    def batches(self, samples: int) -> int:
        """How often the rig must be loaded."""
        return math.ceil(samples / (self.stations or samples))

    def days(self, samples: int) -> float:
        """Calendar days, without stops."""
        return self.batches(samples) * self.hours / self.hours_per_day


@dataclass(frozen=True)
class Description:
    """A test in a few phrases. The procedure, the sheet, the report and the DVP&R all use these, and so agree.

    `instructions` are the rows of the box on page one.
    `goal` is what each sample must reach, in words. `reached` heads a sheet's cells for what it did reach; a test
    without a length or a load has none. `claim` is the requirement, where that says more than `passes_when`.
    `final_inspection` heads the last inspection in a sheet, where its length would not say when it is.
    """

    method: Text
    requirement: Text
    target: Text
    load: Text
    passes_when: Text
    instructions: tuple[describing.Instruction, ...]
    conditions: tuple[describing.ConditionRow, ...]
    reached: Text = None
    goal: Text = None
    claim: Text = None
    cycling: Text = None
    rig_time: Text = None
    programme: tuple[Section, ...] = ()
    held: tuple[Held, ...] = ()
    final_inspection: Text = None


@dataclass(frozen=True, kw_only=True)
class TestPlan(ABC):
    """Phases run in order, `repeat` times. Their lengths and `inspections` are in `unit`, which may be a load's.

    A test with no length or load has the unit "", and one inspection at 0. With `axes`, the length is for each of them.
    A sample that breaks within `margin` above the bogey, as a share of it, has not reached it.
    One that stops sound within `shortfall` below it has.
    `hold` is how long a load is held, and `until` an event that ends a sample's run early.
    `phase_labels` names each phase in documents, and is empty for a test that is not divided.
    """

    name: str
    test: Test
    unit: str
    samples: int
    phases: tuple[Phase, ...]
    inspections: tuple[float, ...]
    derivation: Derivation
    allowed_failures: int = 0
    repeat: int = 1
    phase_labels: tuple[Text, ...] = ()
    axes: tuple[str, ...] = ()
    margin: float = 0.0
    shortfall: float = 0.0
    hold: Amount | None = None
    until: Text = None
    time: RigTime | None = None
    stresses: Mapping[str, Stress] = field(default_factory=dict)

    @property
    def title(self) -> Prose:
        """The test's name in documents."""
        return label_of(self.name, self.test.title)

    @functools.cached_property
    def bogey(self) -> Amount:
        """What each sample must reach."""
        return Amount.exact(total_length(self.phases, self.repeat), self.unit)

    @property
    def lots(self) -> int:
        """The number of lots that the samples come from, in equal parts."""
        return (self.test.samples and self.test.samples.lots) or 1

    @functools.cached_property
    def points(self) -> tuple[MeasuringPoint, ...]:
        """All that is read on a sample at each inspection."""
        points = []
        for name, measurement in self.test.measurements.items():
            label = label_of(name, measurement.label)
            for values in measurement.combinations():
                key = f"{name} at {ENGLISH(values)}" if values else name
                shown = _("{name} at {conditions}", name=label, conditions=values) if values else label
                points.append(MeasuringPoint(key, name, shown, measurement))
        return tuple(points)

    @property
    def portion(self) -> float:
        """The share of a life's damage that this test covers."""
        return 1.0

    @property
    def applied(self) -> Applied:
        """What the lab is told to do."""
        stresses = {
            name: (stress.spec.model, stress.test.unit.dimension, stress.law.inputs["test"])
            for name, stress in self.stresses.items()
        }
        counts = (self.samples, self.allowed_failures, self.lots, self.repeat)
        return Applied(self.test.type, self.unit, *counts, self.phases, stresses)

    def with_samples(self, samples: int) -> "TestPlan":
        """The same test on all the parts of a sequence, to describe it as it is run there."""
        return self if samples == self.samples else replace(self, samples=samples)

    @property
    def entry_unit(self) -> str:
        """The unit in which the lab is told the length, and enters it."""
        return self.unit

    def amount(self, length: float) -> Amount:
        """A length or a load of this test, as a reader is told it."""
        return Amount.exact(converted(length, self.unit, self.entry_unit), self.entry_unit)

    def as_entered(self) -> Self:
        """This test with its lengths in `entry_unit`, for a test sheet to count with."""
        return replace(
            self,
            unit=self.entry_unit,
            phases=tuple(replace(phase, length=self.amount(phase.length).value) for phase in self.phases),
            inspections=tuple(self.amount(at).value for at in self.inspections),
        )

    def broken_limit(self, samples: int) -> tuple[str, str, KeyPath] | None:
        """A limit of the spec that running so many parts would pass: a message, a hint and the limit's key."""
        return None

    def describe(self) -> Description:
        """The test in words. They are put together once, as every document asks for them."""
        return self._description

    @functools.cached_property
    def _description(self) -> Description:
        return self._describe()

    @abstractmethod
    def _describe(self) -> Description: ...

    def settings(self) -> dict[str, tuple[float, str]]:
        """Each length and level that the lab sets, with its unit. A test sheet keeps them under these names."""
        return {}

    def to_json(self, *, costs: bool) -> dict[str, Any]:
        """The derived numbers. These keys are public: add to them, and never rename one."""
        counts = {"samples": self.samples, "lots": self.lots, "allowed_failures": self.allowed_failures}
        return {"type": self.test.type, "unit": self.unit, **counts}

    def canonical(self) -> dict[str, Any]:
        """The keys that take the plan to bring to one spelling, such as a length in days or in hours."""
        return {}

    def citable(self) -> dict[str, Text]:
        """What prose may cite by name, besides the steps. A value of None cannot be cited."""
        counts = {"samples": self.samples, "spares": self.test.spares, "allowed_failures": self.allowed_failures}
        return {**counts, "hold": self.hold}

    def view(self) -> dict[str, object]:
        """What the procedure's templates see of this kind, besides what they see of all."""
        return {}

    def choices(self) -> tuple[Exhibit, ...]:
        """What `bogey plan` shows the author after the derivation."""
        return ()

    @functools.cached_property
    def rule(self) -> DecisionRule:
        """How its samples decide the verdict."""
        length = self.bogey.value
        # With axes, a lab may have entered their sum.
        last = without_noise(length * (1 + self.margin) * (len(self.axes) or 1))
        return DecisionRule(
            length=length,
            least_length=without_noise(length * (1 - self.shortfall)) if self.shortfall else length,
            last_counted_break=max(last, length),
            allowed_failures=self.allowed_failures,
            has_ending_event=bool(self.until),
            needs_inspection=bool(self.test.measurements or self.test.failure_criteria or not self.unit),
        )

    def assess(self, entries: tuple[Entry, ...], verdict: Verdict) -> Assessment:
        """What the results show beyond the verdict."""
        return Assessment()

    def result_chart(self, entries: tuple[Entry, ...], assessment: Assessment) -> Chart | None:
        """The report's picture of the assessment."""
        return None

    def is_covered_by(self, run: Applied, claim: "TestPlan | None" = None) -> bool:
        """Whether passing that test would show this requirement's numbers. The models are this test's own.

        Two revisions can tell the lab the same and still claim more or less. A diff knows that one's `claim`; a test
        sheet does not.
        """
        is_as_strict = run.samples >= self.samples and run.allowed_failures <= self.allowed_failures
        return run.kind == self.test.type and is_as_strict and self.has_parts_of(run)

    def has_parts_of(self, run: Applied) -> bool:
        """Whether that test drew on as many lots, each as large, and on as many readings for any Cpk."""
        if run.samples < self.samples and any(measured.min_cpk for measured in self.test.measurements.values()):
            return False
        return self.lots == 1 or (run.lots >= self.lots and run.samples / run.lots >= self.samples / self.lots)

    def gives_away(self, old: "TestPlan") -> bool:
        """Whether it is easier than an old test, although each of the two covers the other."""
        return False

    def assumptions(self) -> dict[KeyPath, float]:
        """The numbers of its models that may be wrong, such as an exponent."""
        stresses = self.stresses.items()
        return {(name, key): stress.law.inputs[key] for name, stress in stresses for key in stress.assumptions}

    def figures(self) -> dict[str, tuple[Text, Amount]]:
        """The labelled numbers that a diff compares, besides the steps."""
        return {
            "samples": (_("Samples"), Amount(self.samples)),
            "lots": (_("Lots"), Amount(self.lots)),
            "allowed_failures": (_("Allowed failures"), Amount(self.allowed_failures)),
        }

    def length_causes(self, old: "TestPlan") -> dict[KeyPath, float]:
        """How much of the change in length each input caused, as factors."""
        return {}


def converted(length: float, given: str, unit: str) -> float:
    """A length or a load in another unit of its kind."""
    return length if given == unit else Reading(length, given).to(unit) or 0.0
