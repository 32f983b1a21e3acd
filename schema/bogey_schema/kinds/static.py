"""`type: static`."""

from typing import Annotated, Any, Literal

from bogey_schema.kinds.base import CountedTest
from bogey_schema.model import Model, about, bad_keys, instruction
from bogey_schema.values import Duration, Load, Proportion, SampleCount, Share, number
from bogey_schema.words import Wording, label_key


class StaticLoad(Model):
    """The required load: basis × factor / shared_by. A load alone is short for a basis."""

    short_form = ("string",)

    basis: Load = about("The load that the requirement starts from, such as the vehicle's weight.", label="Basis load")
    factor: Annotated[float, number(units={"%": 0.01})] = about(
        "The safety or legal factor, such as 1.3 or 130%.", 1.0, hashed="always"
    )
    shared_by: SampleCount = about(
        "The number of parts that carry the load together.", 1, label="Parts that share the load", hashed="always"
    )
    tolerance: Share = instruction(
        "A sample that breaks within this margin above the load did not hold it.", 0.02, stricter="higher"
    )
    label: Wording | None = label_key("The load's name in documents.")
    source: Wording | None = about("Where these figures come from.", None, role="editorial")

    def canonical(self) -> dict[str, Any]:
        return super().canonical() | {"tolerance": Proportion(self.tolerance)}

    def _check(self) -> None:
        if self.basis.unit.offset and self.factor != self.shared_by:
            hint = "give the required temperature as the basis, with no factor"
            raise bad_keys("wrong-unit", f"a value in {self.basis.unit.symbol} cannot be multiplied", hint, "basis")


_STARTER = """\
title: Towing eye strength

part:
  name: Towing eye
scope: Strength of the towing eye in one pull.

tests:
  proof_load:
    type: static          # each sample carries the load once
    samples: 3            # or let target: R90/C50 count them
    load:                 # basis × factor / shared_by; or just load: 11000 N
      basis: 9 kN
      factor: 1.3
      tolerance: 2%       # a sample that breaks within this margin above the load did not hold it
    hold: 1 min
    conditions:
      temperature: {value: 23 °C, tolerance: 5 °C}
    steps:
      - Mount each sample as it is mounted in the vehicle.
      # Cite a derived value by name, so that nobody types one.
      - Raise the pull evenly to ${required_load}, and hold it for ${hold}.
      - Release the load, and look for cracks.
    inspections: [start, end]
    measurements:
      # max_change counts from each sample's first reading.
      eye_length: {max_change: 0.5 mm, method: Calliper}
    failure_criteria:
      - The eye breaks, or pulls out of its thread.
      - Any crack that the naked eye can see.
"""


class StaticTest(CountedTest):
    """Samples must each carry a load once."""

    starter = _STARTER

    type: Literal["static"] = about("The kind of test.", shared=True)
    load: StaticLoad = about("The load to carry.", shared=True)
    hold: Duration | None = instruction("How long the load is held.", None, stricter="higher", when_added="stricter")
    inspections: list[Literal["start", "end"]] = instruction(
        "`start` adds an inspection before the load. The end is always one.", [], stricter="more", ordered=False
    )
