"""The two kinds of test: life and static."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from bogey_schema.acceleration import Acceleration
from bogey_schema.life import Life, LifeTarget, WeibullShape
from bogey_schema.model import Model, about, bad_keys, short_form
from bogey_schema.procedure import Condition, Equipment, Measurement, Schedule, Waveform
from bogey_schema.units import Quantity
from bogey_schema.values import Count, Length, Load, Positive, Probability, SampleCount, Share, number, quantity
from bogey_schema.words import Name, Wording

Waivable = Literal[
    "no-acceleration",
    "high-acceleration",
    "peak-above-test-load",
    "few-failures",
    "spectrum-row-mismatch",
    "shape-differs",
]
Money = Annotated[float, number(from_low=True)]


class Samples(Model):
    """How many samples: a number, or a range for Bogey to choose from."""

    model_config = short_form({"type": ["number", "string"]})

    min: SampleCount | None = about("The fewest. By default, `allowed_failures` + 1.", None)
    max: SampleCount | None = about("The most. It may be left out only where `test_length` is fixed.", None)

    @classmethod
    def _expand(cls, value: Any) -> Any:
        return {"min": value, "max": value}

    @model_validator(mode="after")
    def _is_a_range(self) -> Self:
        if self.min and self.max and self.min > self.max:
            raise bad_keys("out-of-range", f"min is {self.min}, above max of {self.max}", "swap them", "min")
        return self


class Rig(Model):
    """What the lab's rig can do."""

    stations: SampleCount | None = about("Samples that can run at once. By default, all.", None)
    frequency: Annotated[Quantity, quantity("frequency")] | None = about("Load cycles per second or minute.", None)
    hours_per_day: Annotated[float, number(0, 24, units={"h": 1})] = about("Hours that the rig runs each day.", 24.0)
    max_days: Annotated[float, number(units={"days": 1, "weeks": 7})] | None = about(
        "The most calendar days that the test may take.", None
    )


class Cost(Model):
    """What the test costs. It never appears in what goes to a supplier."""

    per_sample: Money = about("Price of one sample.", 0.0)
    per_rig_hour: Money = about("Price of one hour of the whole rig, however many stations are in use.", 0.0)
    currency: Name | None = about("The currency's code or symbol.", None)
    max: Positive | None = about("The budget: the most that the test may cost.", None)


class StaticLoad(Model):
    """The required load: basis × factor / shared_by."""

    basis: Load = about("The load that the requirement starts from, such as the vehicle's weight.")
    factor: Annotated[float, number(units={"%": 0.01})] = about("The safety or legal factor, such as 1.3 or 130%.", 1.0)
    shared_by: SampleCount = about("The number of parts that carry the load together.", 1)
    label: Wording | None = about("The load's name in documents.", None)
    source: Wording | None = about("Where these figures come from.", None)

    @model_validator(mode="after")
    def _can_be_scaled(self) -> Self:
        if self.basis.unit.offset and self.factor != self.shared_by:
            hint = "give the required temperature as the basis, with no factor"
            raise bad_keys("wrong-unit", f"a value in {self.basis.unit.symbol} cannot be multiplied", hint, "basis")
        return self


class _Test(Model):
    title: Wording | None = about("The test's name in documents. By default, its key.", None)
    purpose: Wording | None = about("What the test is for.", None)
    preparation: Wording | None = about("How samples are chosen and prepared.", None)
    spares: Count = about("Spare samples, to replace those that a rig fault spoils.", 2)
    equipment: list[Equipment] = about("What the lab must have.", [])
    conditions: dict[Name, Condition] = about("What the lab holds steady.", {})
    steps: list[Wording] = about("The steps, in order. Without them, Bogey writes general ones.", [])
    measurements: dict[Name, Measurement] = about("What is measured at each inspection.", {})
    failure_criteria: list[Wording] = about("What counts as a failure, besides a measurement out of limits.", [])
    notes: list[Wording] = about("Remarks that are not requirements.", [])
    stage: Name | None = about("The programme stage for the DVP&R, such as DV or PV.", None)
    responsible: Wording | None = about("Who runs the test, for the DVP&R.", None)
    sample_level: Wording | None = about("The samples' maturity, such as B-sample or off-tool.", None)
    planned: Schedule | None = about("Planned dates, for the DVP&R.", None)


class LifeTest(_Test):
    """Samples run to a length that demonstrates a life."""

    type: Literal["life"] = about("The kind of test.", "life")
    life: Life = about("The life required in the field.")
    target: LifeTarget = about("What that life is: B10, B1, …; R97, …; mean; or characteristic.")
    confidence: Probability | None = about("How sure a pass must make us, such as 90%.", None)
    consumer_risk: Probability | None = about("The complement of `confidence`.", None)
    weibull_shape: WeibullShape = about("The Weibull shape β, taken as known.")
    allowed_failures: Count = about("Failures before the test length that still pass.", 0)
    method: Literal["binomial", "chi_square"] = about(
        "binomial is exact when failed samples are not replaced. The two agree at zero failures.", "binomial"
    )
    samples: Samples | None = about("A number, or `{min, max}`. Optional where `test_length` is fixed.", None)
    test_length: Length | None = about("Fixes the length. Bogey takes the fewest samples that suffice.", None)
    max_test_length: Length | None = about("The longest that one sample may run.", None)
    round_up_to: Length | None = about("Lengths go up to a multiple of this. By default, 1 cycle or 0.1 h.", None)
    rig: Rig = Field(default_factory=Rig.model_construct, description="The rig's stations, speed and working hours.")
    cost: Cost | None = about("What the test costs.", None)
    optimize: Literal["time", "samples", "cost"] = about("What the choice of sample count minimises.", "time")
    acceleration: dict[Name, Acceleration] = about("Raised stresses. Their factors multiply.", {})
    waveform: Waveform | None = about("The shape of one load cycle.", None)
    inspections: list[Share] = about("When to inspect, as shares of the length. The end is always one.", [])
    waive: dict[Waivable, Wording] = about("Warnings to accept, each with its reason.", {})

    @property
    def required_confidence(self) -> float:
        return self.confidence if self.confidence is not None else round(1 - (self.consumer_risk or 0), 15)

    @model_validator(mode="after")
    def _keys_fit(self) -> Self:
        self.need_one_of("confidence", "consumer_risk")
        if self.test_length is None and not (self.samples and self.samples.max):
            hint = "write samples: 6, or samples: {max: 6} to let Bogey choose"
            raise bad_keys("missing-key", "the test needs a number of samples, or a maximum", hint, "samples")
        for key in ("min", "max"):
            count = getattr(self.samples, key, None)
            if count is not None and count <= self.allowed_failures:
                message = f"with {count} samples and {self.allowed_failures} allowed failures, any part would pass"
                hint = f"use at least {self.allowed_failures + 1} samples"
                raise bad_keys("too-few-samples", message, hint, "samples", key)
        if self.optimize == "cost" and self.cost is None:
            raise bad_keys("missing-key", "optimize: cost needs cost", "add cost: {per_sample: …}", "optimize")
        return self


class StaticTest(_Test):
    """Samples must each carry a load once."""

    type: Literal["static"] = about("The kind of test.")
    load: StaticLoad = about("The load to carry.")
    samples: SampleCount = about("The number of samples.")


def _life_by_default(value: Any) -> Any:
    if isinstance(value, dict) and value.get("type") is None:
        value["type"] = "life"
    return value


Test = Annotated[LifeTest | StaticTest, Field(discriminator="type"), BeforeValidator(_life_by_default)]
