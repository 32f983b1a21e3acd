"""What the kinds of test share."""

from typing import Annotated, Any, ClassVar, Literal

from bogey_schema import limits
from bogey_schema.cycles import Course, CyclePoints, CycleTerms, ThermalCycle
from bogey_schema.diagnostics import suggestion
from bogey_schema.figures import Figures, figures_key
from bogey_schema.laws import LAW
from bogey_schema.laws.base import Acceleration
from bogey_schema.life import LifeTarget, Target
from bogey_schema.measurement import Measurement
from bogey_schema.model import Model, about, bad_keys, instruction
from bogey_schema.phases import TestPhase, check_phases
from bogey_schema.procedure import Condition, Equipment, Schedule, Waveform
from bogey_schema.profiles import Shock, Vibration
from bogey_schema.units import Quantity
from bogey_schema.values import (
    Count,
    Duration,
    InspectionPoint,
    Length,
    Probability,
    SampleCount,
    at_most,
    number,
    quantity,
)
from bogey_schema.words import Identifier, Name, Wording

Waivable = Literal[
    "no-acceleration",
    "high-acceleration",
    "peak-above-test-load",
    "few-failures",
    "spectrum-row-mismatch",
    "shape-differs",
    "load-undefined",
    "portion-alone",
    "level-conflict",
    "phases-rounded",
    "confidence-overstated",
    "poor-fit",
    "stress-counted-twice",
    "percentile-below-mean",
]


class Samples(Model):
    """How many samples: a number, a range for Bogey to choose from, or lots."""

    short_form = ("number", "string")

    min: SampleCount | None = about("The fewest. By default, `allowed_failures` + 1.", None, label="Lower limit")
    max: SampleCount | None = about(
        "The most. It may be left out only where `test_length` is fixed.", None, label="Upper limit"
    )

    lots: Annotated[int, number(0, limits.LOTS, whole=True)] | None = about(
        "The number of production lots. Every lot must be there.", None, shared=True
    )
    per_lot: SampleCount | None = about("Samples from each lot.", None, label="Samples from each lot", shared=True)

    @property
    def fewest(self) -> int | None:
        """The lower end of the range."""
        return self.lots * self.per_lot if self.lots and self.per_lot else self.min

    @property
    def most(self) -> int | None:
        """The upper end of the range."""
        return self.lots * self.per_lot if self.lots and self.per_lot else self.max

    @classmethod
    def _expand(cls, value: Any) -> dict[str, Any]:
        return {"min": value, "max": value}

    def _check(self) -> None:
        if self.min and self.max and self.min > self.max:
            raise bad_keys("out-of-range", f"min is {self.min}, above max of {self.max}", "swap them", "min")
        if len(self.given("lots", "per_lot")) == 1:
            raise bad_keys("missing-key", "lots and per_lot go together", "write {lots: 3, per_lot: 77}")
        if self.lots and (self.min or self.max):
            hint = "keep lots and per_lot; write null to remove a key that comes from a fragment"
            raise bad_keys("conflicting-keys", "lots fix the count, so they take no min or max", hint, "lots")
        if (self.most or 0) > limits.SAMPLES:
            raise bad_keys("limit", f"the lots hold more than {limits.SAMPLES:,} samples", "", "per_lot")


class Rig(Model):
    """What the lab's rig can do."""

    stations: SampleCount | None = about("Samples that can run at once. By default, all.", None)
    frequency: Annotated[Quantity, quantity("frequency")] | None = about(
        "Load cycles per second or minute.", None, stricter="higher", compared="rate", shared=True
    )
    hours_per_day: Annotated[float, number(0, 24, units={"h": 1})] = about(
        "Hours that the rig runs each day.", 24.0, label="Hours a day", hashed="always"
    )
    max_days: Annotated[float, number(units={"days": 1, "weeks": 7})] | None = about(
        "The most calendar days that the test may take.", None, label="Most days"
    )


def covered_by_key() -> Any:
    """The same key stands on a spec and on a test."""
    description = "Ids of specs whose results count here, where their test of the same name shows this requirement."
    return about(description, [], label="Covering specs", role="internal", compared="relief", ordered=False)


class Test(Model):
    """What every kind of test has."""

    starter: ClassVar[str]
    """The spec that `bogey init` writes for the kind, from its title on."""

    type: str = about("The kind of test.", shared=True)
    samples: Samples | None = about("How many samples.", None, shared=True)
    title: Wording | None = about(
        "The test's name in documents. By default, its key.", None, role="editorial", shared=True
    )
    purpose: Wording | None = about("What the test is for.", None, role="editorial")
    requirement: Name | None = about("The id of the requirement that it verifies.", None, role="editorial", shared=True)
    standard: Wording | None = instruction("The governing standard and clause.", None)
    preparation: Wording | None = instruction("How samples are chosen and prepared.", None)
    spares: Count = instruction(
        "Spare samples, to replace those that a rig fault spoils.",
        2,
        label="Spare",
        stricter="neither",
        hashed="always",
    )
    equipment: list[Equipment] = instruction("What the lab must have.", [], stricter="more")
    figures: Figures = figures_key("Drawings and photographs of the set-up.")
    conditions: dict[Name, Condition] = instruction("What the lab holds steady.", {})
    steps: list[Wording] = instruction("The steps, in order. Without them, Bogey writes general ones.", [])
    monitoring: Wording | None = instruction("What is watched while the test runs.", None, stricter="more")
    recovery: Duration | None = instruction("How long samples rest before they are inspected.", None)
    measurements: dict[Name, Measurement] = instruction("What is measured at each inspection.", {}, stricter="more")
    failure_criteria: list[Wording] = instruction(
        "What counts as a failure, besides a measurement out of limits.", [], stricter="more", has_fallback=True
    )
    covered_by: list[Identifier] = covered_by_key()
    notes: list[Wording] = about("Remarks that are not requirements.", [], role="editorial")
    stage: Name | None = instruction("The programme stage for the DVP&R, such as DV or PV.", None, hashed="never")
    responsible: Wording | None = about("Who runs the test, for the DVP&R.", None, role="editorial", shared=True)
    sample_level: Wording | None = instruction(
        "The samples' maturity, such as B-sample or off-tool.", None, hashed="never"
    )
    planned: Schedule | None = about("Planned dates, for the DVP&R.", None, role="editorial", shared=True)
    waive: dict[Waivable, Wording] = about(
        "Warnings to accept, each with its reason.",
        {},
        label="Accepted warnings",
        role="procedure",
        stricter="neither",
        hashed="never",
    )

    @property
    def tracks_change(self) -> bool:
        """Whether a limit needs each sample's first reading."""
        return any(measured.needs_first_reading for measured in self.measurements.values())


def check_confidence(test: Model, target: Target | None, *keys: str) -> None:
    """The confidence comes from exactly one place: a target such as R97/C50, or one of these keys."""
    if not (target and target.confidence):
        test.need_one_of(*keys)
    elif given := test.given(*keys):
        raise bad_keys("conflicting-keys", f"target gives the confidence, and so does {given[0]}", "keep one", given[0])


def check_failures(samples: Samples | None, allowed: int) -> None:
    """A test in which every sample may fail shows nothing."""
    for key, count in (("min", samples and samples.fewest), ("max", samples and samples.most)):
        if count and count <= allowed:
            message = f"with {count} samples and {allowed} allowed failures, any part would pass"
            raise bad_keys("too-few-samples", message, f"use at least {allowed + 1} samples", "samples", key)


class CountedTest(Test):
    """What the kinds have whose samples only pass or fail, so that no life distribution is needed."""

    samples: Samples | None = about(
        "A number, or `{lots, per_lot}`. Optional where `target` sets it.", None, shared=True
    )
    target: LifeTarget | None = about("A reliability such as R97, or R97/C50. It sets the number of samples.", None)
    confidence: Probability | None = about("How sure a pass must make us of the `target`, such as 90%.", None)
    allowed_failures: Count = about("Failures that still pass.", 0)

    def _check(self) -> None:
        check_failures(self.samples, self.allowed_failures)
        self.need("confidence", "target", hint="add target: R97 or the like, or remove it")
        if self.target:
            check_confidence(self, self.target, "confidence")
            if self.target.kind != "quantile":
                hint = "write a reliability such as R97, or use type: life"
                raise bad_keys("unknown-target", f"a {self.target} life needs a life distribution", hint, "target")
        elif not (self.samples and self.samples.fewest and self.samples.fewest == self.samples.most):
            hint = "write samples: 6, or target: R97/C50 to let Bogey count them"
            raise bad_keys("missing-key", "the test needs a number of samples", hint, "samples")


class RunTest(Test):
    """What the kinds have whose samples run for a length."""

    round_up_to: Length | None = about(
        "Lengths go up to a multiple of this. By default, 1 cycle or 0.1 h.", None, label="Rounding step"
    )
    rig: Rig = about(
        "The rig's stations, speed and working hours.", Rig.model_construct(), label="Rig data", shared=True
    )
    acceleration: dict[Name, Annotated[Acceleration, LAW]] = about(
        "Raised stresses. Their factors multiply.", {}, shared=True
    )
    waveform: Waveform | None = instruction("The shape of one load cycle.", None)
    inspections: list[InspectionPoint] = instruction(
        "When to inspect: shares of the length, lengths, `start` or `end`. The end is always one.",
        [],
        stricter="more",
        compared="moment",
        ordered=False,
    )
    phases: Annotated[list[TestPhase], at_most(limits.PHASES)] = instruction(
        "The parts of the test, which run in this order.", []
    )
    repeat: Annotated[int, number(0, limits.REPEATS, whole=True)] = instruction(
        "How many times the phases run.", 1, label="Passes", stricter="higher"
    )
    thermal_cycle: ThermalCycle | None = instruction("The chamber's temperature cycle.", None)
    cycle: CyclePoints | None = instruction(
        "Any profile over time: points with `at` and a value for each quantity, joined by straight lines.", None
    )
    vibration: Vibration | None = instruction("The shaker's random profile or sine sweep.", None)
    shock: Shock | None = instruction("The shock pulse.", None)

    @property
    def has_phase_lengths(self) -> bool:
        """Whether the phases fix the test's length."""
        return bool(self.phases and self.phases[0].length)

    @property
    def course(self) -> Course | None:
        """What `thermal_cycle` or `cycle` says."""
        if self.thermal_cycle:
            return self.thermal_cycle.course
        return Course.through(self.cycle) if self.cycle else None

    def canonical(self) -> dict[str, Any]:
        return super().canonical() | {"cycle": self.cycle and CycleTerms.of(Course.through(self.cycle))}

    def _check(self) -> None:
        super()._check()
        check_phases(self.phases)
        if self.repeat > 1 and not self.phases:
            raise bad_keys("missing-key", "repeat needs phases to repeat", "add phases, or remove it", "repeat")
        if self.has_phase_lengths and getattr(self, "test_length", None):
            message, hint = "the phases have lengths, which fix test_length", "remove it, or give the phases shares"
            raise bad_keys("conflicting-keys", message, hint, "test_length")
        if self.cycle and self.thermal_cycle:
            self.need_one_of("thermal_cycle", "cycle")
        for name in self.conditions:
            if self.cycle and name in self.cycle[0]:
                message = f"the cycle sets {name}, so the lab cannot also hold it steady"
                raise bad_keys("conflicting-keys", message, "keep one", "conditions", name)
        if self.shock and (self.vibration or self.course):
            raise bad_keys("conflicting-keys", "a shock needs a test of its own", "put both in a sequence", "shock")
        for index, phase in enumerate(self.phases):
            for name in phase.stresses.keys() - self.acceleration.keys():
                message, hint = f"acceleration has no stress {name}", suggestion(name, self.acceleration)
                raise bad_keys("unknown-name", message, hint, "phases", index, "stresses", name)
