"""`type: life`."""

from typing import Annotated, Literal

from bogey_schema.kinds.base import RunTest, Samples, check_confidence, check_failures
from bogey_schema.life import Life, LifeTarget, LognormalSigma, Target, WeibullShape
from bogey_schema.model import Model, about, bad_keys
from bogey_schema.values import Count, Flag, Length, Positive, Probability, SampleCount, Share, number
from bogey_schema.words import Name, Wording

Money = Annotated[float, number(from_low=True)]


class Cost(Model):
    """What the test costs. It never appears in what goes to a supplier."""

    per_sample: Money = about("Price of one sample.", 0.0)
    per_rig_hour: Money = about("Price of one hour of the whole rig, however many stations are in use.", 0.0)
    currency: Name | None = about("The currency's code or symbol.", None)
    max: Positive | None = about("The budget: the most that the test may cost.", None, label="Upper limit")


class ProducerRisk(Model):
    """How often a good part may fail the test."""

    life_multiple: Annotated[float, number(1, 1000)] = about("The good part's life, as a multiple of the required.")
    max: Probability = about("The most that such a part may fail the test, such as 20%.", label="Upper limit")


class Prior(Model):
    """A predecessor's samples, which all survived."""

    samples: SampleCount = about("How many ran. None of them may have failed.")
    length: Length = about("How far each ran, at field stress: a rig's length times its acceleration factor.")
    weight: Share = about("How far they speak for this part, from 0 to 1. They count as weight × samples.")
    source: Wording | None = about("The earlier test, and the reason for the weight.", None, role="editorial")


class ReliabilityTest(RunTest):
    """What the kinds have that claim a life at a confidence."""

    life: Life = about("The life required in the field.")
    target: LifeTarget = about("What that life is: B10, B1, …; R97, R97/C50, …; mean; or characteristic.")
    confidence: Probability | None = about("How sure a pass must make us, such as 90%.", None)
    consumer_risk: Probability | None = about("The complement of `confidence`.", None)

    @property
    def required_confidence(self) -> float:
        """The confidence, whichever key gives it."""
        return self.confidence or self.target.confidence or round(1 - (self.consumer_risk or 0), 15)

    @property
    def confidence_key(self) -> str:
        """The key that gives the confidence."""
        return (*self.given("confidence", "consumer_risk"), "target")[0]

    def _check(self) -> None:
        super()._check()
        check_confidence(self, self.target, "confidence", "consumer_risk")
        if self.life.allocation and self.target != Target("quantile", 0.1):
            raise bad_keys("unknown-target", "an allocated life is a B10", "write target: B10", "target")


_STARTER = """\
title: Pedal pivot durability

part:
  name: Pedal pivot
scope: Wear and fatigue of the pedal pivot over the life of the vehicle.

tests:
  endurance:
    # Other forms: {cycles}, {hours}, {period, cycles_per_day}, {mileage, roads}, {mileage, spectrum}
    life:
      mileage: 200000 km
      cycles_per_km: 5
    target: B10           # or B1, R97, mean, characteristic
    confidence: 90%
    weibull_shape: 2      # or {fit: lives.csv}
    samples: {max: 6}     # or a fixed number
    rig:
      stations: 6
      frequency: 2 Hz
    acceleration:
      force:
        model: inverse_power    # or arrhenius, coffin_manson, peck
        exponent: 3
        field: 200 N
        test: 300 N
        tolerance: 2%
        limit: 500 N
    round_up_to: 1000

    conditions:
      temperature: {value: 23 °C, tolerance: 5 °C}
    steps:
      - Mount each sample as it is mounted in the vehicle.
      # Cite a derived value by name, so that nobody types one.
      - Cycle the pedal at ${stresses.force.test} for ${test_length}.
      - Take each sample apart, and look for cracks.
    inspections: [0%, 50%, 100%]
    measurements:
      side_play: {max: 1.5 mm, method: Dial gauge at the pad}
    failure_criteria:
      - Any crack that the naked eye can see.
"""


class LifeTest(ReliabilityTest):
    """Samples run to a length that demonstrates a life."""

    starter = _STARTER

    type: Literal["life"] = about("The kind of test.", "life", hashed="always", shared=True)
    weibull_shape: WeibullShape | None = about("The Weibull shape β. Give this or `lognormal_sigma`.", None)
    lognormal_sigma: LognormalSigma | None = about(
        "In place of `weibull_shape`, for lognormal lives: the deviation of ln life.", None, label="Lognormal σ"
    )
    allowed_failures: Count = about("Failures before the test length that still pass.", 0, hashed="always")
    method: Literal["binomial", "chi_square"] = about(
        "binomial is exact when failed samples are not replaced. The two agree at zero failures.",
        "binomial",
        hashed="always",
    )
    calibrate: Flag = about(
        "Lengthen the test until the stated confidence holds, in spite of a fitted shape or exponent, or chi_square.",
        False,
        label="Calibration",
    )
    producer_risk: ProducerRisk | None = about(
        "Limits the chance that a good part fails. Bogey takes the fewest allowed failures that do it.",
        None,
        label="Producer's risk",
    )
    prior: Prior | None = about("A predecessor's survivors, which shorten a test that allows no failure.", None)
    samples: Samples | None = about(
        "A number, `{min, max}` or `{lots, per_lot}`. Optional where `test_length` is fixed.", None, shared=True
    )
    test_length: Length | None = about("Fixes the length. Bogey takes the fewest samples that suffice.", None)
    max_test_length: Length | None = about("The longest that one sample may run.", None, label="Longest test length")
    cost: Cost | None = about("What the test costs.", None, role="internal")
    optimize: Literal["time", "samples", "cost"] = about(
        "What the choice of sample count minimises.", "time", role="internal"
    )

    def _check(self) -> None:
        super()._check()
        if not self.given("weibull_shape", "lognormal_sigma"):
            hint = "add it, or lognormal_sigma; type: to_failure and type: exposure need neither"
            raise bad_keys("missing-key", "weibull_shape is missing", hint, "weibull_shape")
        self.need_one_of("weibull_shape", "lognormal_sigma")
        if self.prior and self.allowed_failures:
            message = "a prior counts only in a test that allows no failure"
            raise bad_keys("conflicting-keys", message, "remove prior or allowed_failures", "prior")
        if not (self.test_length or self.has_phase_lengths or (self.samples and self.samples.most)):
            hint = "write samples: 6, or samples: {max: 6} to let Bogey choose"
            raise bad_keys("missing-key", "the test needs a number of samples, or a maximum", hint, "samples")
        check_failures(self.samples, self.allowed_failures)
        if self.optimize == "cost" and self.cost is None:
            raise bad_keys("missing-key", "optimize: cost needs cost", "add cost: {per_sample: …}", "optimize")
