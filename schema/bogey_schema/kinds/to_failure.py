"""`type: to_failure`."""

from typing import Annotated, Literal

from bogey_schema import limits
from bogey_schema.kinds.base import Samples
from bogey_schema.kinds.life import ReliabilityTest
from bogey_schema.model import about, bad_keys
from bogey_schema.values import Length, number

_STARTER = """\
title: Air cylinder life

part:
  name: Air cylinder
scope: Wear of the seals, where the spread of the lives is not known beforehand.

tests:
  wear:
    type: to_failure      # the samples' own lives give a lower bound, so no shape is assumed
    # Other forms: {hours}, {period, cycles_per_day}, {mileage, cycles_per_km}
    life: {cycles: 2000000}
    target: B10           # or B1, R97, mean, characteristic
    confidence: 90%
    samples: 7
    min_failures: 5       # with fewer, the test is incomplete
    test_length: 20000000 # survivors stop here; set it well past the expected lives
    rig:
      stations: 7
      frequency: 2 Hz
    conditions:
      pressure: {value: 6.3 bar, tolerance: 0.3 bar, harsher: higher}
    steps:
      - Mount each sample level, with its side load.
      # Cite a value by name, so that it stands in one place.
      - Cycle it at ${conditions.pressure} until it fails, or reaches ${test_length}.
      - Record the count at each failure.
    monitoring: The stroke time of each sample.
    failure_criteria:
      - The piston no longer completes its stroke.
      - Air can be heard to leak.
"""


class ToFailureTest(ReliabilityTest):
    """Samples run until they fail. The lower bound on the target life, from their own Weibull fit, decides."""

    starter = _STARTER

    type: Literal["to_failure"] = about("The kind of test.", shared=True)
    samples: Samples = about("A number, or `{lots, per_lot}`.", shared=True)
    min_failures: Annotated[int, number(2, limits.SAMPLES, from_low=True, whole=True)] = about(
        "With fewer failures than this, the test is incomplete.", 3, label="Failures needed", shared=True
    )
    test_length: Length | None = about("The length at which survivors stop. Without it, all run to failure.", None)

    def _check(self) -> None:
        super()._check()
        count = self.samples.fewest
        if not count or count != self.samples.most:
            raise bad_keys("missing-key", "the test needs one number of samples", "write samples: 7", "samples")
        if count < self.min_failures:
            message = f"{count} samples cannot give the {self.min_failures} failures that the test needs"
            hint = f"use at least {self.min_failures} samples, or lower min_failures, which is at least 2"
            raise bad_keys("too-few-samples", message, hint, "samples")
        if self.round_up_to:
            raise bad_keys("conflicting-keys", "this test derives no length to round", "remove it", "round_up_to")
        if self.test_length or self.has_phase_lengths:
            return
        hint = "add test_length, at which survivors stop; it may lie far past the expected lives"
        for key in ("phases", "inspections", "measurements"):
            self.need(key, "test_length", hint=hint)
        if self.rig.max_days:
            raise bad_keys("missing-key", "without a length, the test may take any time", hint, "rig", "max_days")
