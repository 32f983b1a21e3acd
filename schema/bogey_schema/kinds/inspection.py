"""`type: inspection`."""

from typing import Literal

from bogey_schema.kinds.base import CountedTest
from bogey_schema.model import about, bad_keys, instruction
from bogey_schema.values import Count

_STARTER = """\
title: Connector inspection

part:
  name: Connector
scope: Dimensions and contact resistance of parts as they are delivered.

tests:
  as_delivered:
    type: inspection      # readings, with no load or length
    samples: {lots: 3, per_lot: 10}     # or a number
    preparation: Take the samples at random from each lot.
    conditions:
      temperature: {value: 23 °C, tolerance: 5 °C}
    measurements:
      # min_cpk is judged over all the samples.
      pin_height: {min: 7.8 mm, max: 8.2 mm, min_cpk: 1.67, method: Height gauge}
      contact_resistance:
        max: 5 mΩ
        method: Four-wire meter
        at:               # read at each value, or at each combination of several lists
          current: [10 mA, 100 mA]
    failure_criteria:
      - A pin is bent, or its plating is damaged.
"""


class InspectionTest(CountedTest):
    """Every sample is read, with no load or length."""

    starter = _STARTER

    type: Literal["inspection"] = about("The kind of test.", shared=True)
    spares: Count = instruction("Spare samples.", 0, label="Spare", stricter="neither")

    def _check(self) -> None:
        super()._check()
        if not (self.measurements or self.failure_criteria):
            raise bad_keys("missing-key", "there is nothing to inspect", "add measurements or failure_criteria")
