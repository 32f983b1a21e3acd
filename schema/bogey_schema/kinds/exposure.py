"""`type: exposure`."""

import re
from typing import Annotated, Any, Literal

from bogey_schema.kinds.base import CountedTest, RunTest
from bogey_schema.life import Life
from bogey_schema.model import Model, Parsed, about, bad_keys, instruction
from bogey_schema.numbers import split_number
from bogey_schema.units import Quantity, find_unit
from bogey_schema.values import EITHER_WAY, Length, Proportion, parse_length, share, single
from bogey_schema.words import Wording


def _deviation(value: Any) -> Quantity | float:
    """A length, or a share of the test's. Unlike a length, it may be 0."""
    found, unit = split_number(single(value, "a length or a share")) or (None, "")
    if found == 0 and (not unit or find_unit(unit)):
        return Proportion(0)
    return Proportion(share(ends=False).parse(value)) if unit == "%" else parse_length(value)


_DEVIATION = {"type": ["string", "number"], "x-kind": "a length, or a share of the test's"}
Deviation = Annotated[Quantity | float, Parsed(_deviation, _DEVIATION)]
_WIDER_IS_LOOSER: dict[str, Any] = {"stricter": "lower", "when_added": "looser", "shared": True}

_END = r"([-+]) *([\d.,]+) *([^-+/]*?)"


class LengthTolerance(Model):
    """How far a run may end from its length: `12 h` or `2%` either way, or `+48/-0 h`."""

    short_form = ("string", "number")

    minus: Deviation = about("A sample may stop this much short.", label="Shorter by", **_WIDER_IS_LOOSER)
    plus: Deviation = about("A sample may run this much longer.", label="Longer by", **_WIDER_IS_LOOSER)

    @classmethod
    def _expand(cls, value: Any) -> dict[str, Any]:
        if not isinstance(value, str):
            return {"minus": value, "plus": value}
        found = re.fullmatch(rf"{_END}(?: */? *{_END})?", value.replace("−", "-"))
        if found is None or found[1] == found[4]:
            return dict.fromkeys(("minus", "plus"), EITHER_WAY.sub("", value))
        # A sign says which end a figure is for. An end that is not given is 0.
        ends = {found[1]: f"{found[2]} {found[3] or found[6] or ''}", found[4]: f"{found[5]} {found[6] or found[3]}"}
        return {"minus": ends.get("-", "0"), "plus": ends.get("+", "0")}


_STARTER = """\
title: Door module damp heat

part:
  name: Door control module
scope: Corrosion and leakage currents in a damp climate.

tests:
  damp_heat:
    type: exposure        # every sample must come through; no reliability is claimed
    samples: 6            # or {lots: 3, per_lot: 77}; or let target: R97/C50 count them
    # As a standard fixes it. To derive it instead, give life and acceleration.
    test_length: 21 days
    # harsher lets bogey diff tell a stricter change from a looser one.
    conditions:
      temperature: {value: 40 °C, tolerance: 2 °C, harsher: higher}
      humidity: {value: 93 %, tolerance: 3 %, harsher: higher}
    # Other loads: thermal_cycle, vibration, shock, or phases that run in turn.
    steps:
      - Place the samples in the chamber, so that none touches another.
      # Cite a value by name, so that it stands in one place.
      - Hold ${conditions.temperature} and ${conditions.humidity} for ${test_length}.
    recovery: 2 h
    inspections: [start, end]
    measurements:
      # max_change counts from each sample's first reading.
      sleep_current: {max: 100 μA, max_change: 20%, method: Meter in the supply line}
    failure_criteria:
      - A function is lost.
      - Any corrosion on the circuit board.
"""


class ExposureTest(RunTest, CountedTest):
    """Every sample must come through a length. No reliability is claimed, unless there is a `target`."""

    starter = _STARTER

    type: Literal["exposure"] = about("The kind of test.", shared=True)
    test_length: Length | None = about("The length, as a standard fixes it. A bare number is in cycles.", None)
    life: Life | None = about("In place of `test_length`: a life, which the acceleration factor divides.", None)
    min_test_length: Length | None = about("The shortest that the test may be.", None, label="Shortest test length")

    length_tolerance: LengthTolerance | None = instruction(
        "How far a run may end from `test_length`. A sample must reach its lower end.",
        None,
        label="Tolerance on the length",
    )
    until: Wording | None = instruction(
        "An event that ends a sample's run before `test_length`. The lab says whether it came.",
        None,
        label="Ending event",
        when_added="looser",
    )

    def _check(self) -> None:
        super()._check()
        for key in self.given("length_tolerance", "until"):
            if self.phases:
                raise bad_keys("conflicting-keys", f"{key} would cut the phases short", "remove one of them", key)
            self.need(key, "test_length", hint="add it; a length that is derived from a life must be run in full")
        if self.until and (self.vibration or self.shock):
            message = "until ends a whole run, but this test runs on each axis in turn"
            raise bad_keys("conflicting-keys", message, "remove one of them", "until")
        if not self.has_phase_lengths:
            self.need_one_of("test_length", "life")
        if self.life and self.life.allocation:
            hint = "an allocated life is a B10, which only type: life can demonstrate"
            raise bad_keys("life-form", "this kind of test takes no allocation", hint, "life", "allocation")
