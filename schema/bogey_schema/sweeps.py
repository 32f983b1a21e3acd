"""A sine sweep, in one band or several."""

import math
import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Any

from pydantic import AfterValidator, create_model

from bogey_schema import limits
from bogey_schema.model import Either, Model, Parsed, about, bad_keys, bad_value
from bogey_schema.numbers import figure, split_number, without_noise
from bogey_schema.units import UNITS, Quantity, find_unit
from bogey_schema.values import Reading, at_most, check_magnitude, quantity, single

OCTAVES, HERTZ = "oct/min", "Hz/min"
_Frequency = Annotated[Quantity, quantity("frequency", bare="Hz")]
_STEPS = {"oct": (OCTAVES, 1), "dec": (OCTAVES, math.log2(10)), "hz": (HERTZ, 1)}


def _rate(value: Any) -> Reading:
    """In oct/min for a logarithmic sweep, and in Hz/min for a linear one."""
    text = single(value, "a sweep rate")
    number, unit = split_number(text) or (0, "")
    found = re.fullmatch(r"(oct|dec|hz)(?:aves?|ades?)? ?/ ?(\w+)", unit.lower())
    per = find_unit(found[2]) if found else None
    if not (found and per and per.dimension == "time"):
        hint = "write 1 oct/min, 0.5 dec/min or 10 Hz/s; give a time for up and back as sweep_time"
        raise bad_value("wrong-unit", f"is {text[:40]!r}, which is not a sweep rate", hint)
    if number <= 0:
        raise bad_value("out-of-range", f"is {text}, but must be above 0")
    check_magnitude(number, text)
    symbol, scale = _STEPS[found[1]]
    return Reading(without_noise(number * scale / Quantity(1, per).to("min")), symbol)


_Rate = Annotated[Reading, Parsed(_rate, {"type": "string", "x-kind": "a sweep rate"})]
# In a test of set hours, a wider band leaves less time for each part of it. So its ends are compared as a pause is.
_END: dict[str, Any] = {"compared": "pause", "shared": True}
# Python keeps the word `from` for itself, so no class body can declare that key.
_FROM: dict[str, Any] = {
    "from": (_Frequency, about("The lowest frequency.", label="Lowest frequency", stricter="lower", **_END))
}
_Start: Any = create_model("_Start", __base__=Model, **_FROM)


class SweepBand(_Start):  # type: ignore[misc]
    """A band of a sine sweep. Where it has two levels, the smaller holds at each frequency."""

    to: _Frequency = about("The highest frequency.", label="Highest frequency", stricter="higher", **_END)
    rate: _Rate | None = about(
        "Such as 1 oct/min, or 10 Hz/s for a linear sweep.", None, label="Sweep rate", stricter="lower", shared=True
    )
    acceleration: Annotated[Quantity, quantity("acceleration")] | None = about(
        "The peak, such as 5 g.", None, label="Peak acceleration", stricter="higher", when_added="looser", shared=True
    )
    peak_to_peak: Annotated[Quantity, quantity("length")] | None = about(
        "The travel from one end to the other, which is twice the amplitude.",
        None,
        label="Travel, peak to peak",
        stricter="higher",
        when_added="looser",
        shared=True,
    )

    @property
    def ends(self) -> tuple[float, float]:
        """In Hz."""
        return getattr(self, "from").base, self.to.base

    def _check(self) -> None:
        if self.ends[0] >= self.ends[1]:
            raise bad_keys("out-of-order", "from must be below to", "swap them: a cycle goes up and back", "from")
        if not (self.acceleration or self.peak_to_peak):
            raise bad_keys("missing-key", "the band has no level", "add acceleration, peak_to_peak, or both")
        if self.acceleration and self.acceleration.unit.symbol == "grms":
            raise bad_keys("wrong-unit", "a sine's level is its peak, not its r.m.s.", "write it in g", "acceleration")


@dataclass(frozen=True)
class Band:
    """A band with its ends in Hz, and its rate settled."""

    written: SweepBand
    low: float
    high: float
    rate: Reading

    @property
    def minutes(self) -> float:
        """Up and back."""
        span = math.log2(self.high / self.low) if self.rate.unit == OCTAVES else self.high - self.low
        return 2 * span / self.rate.value

    @property
    def crossover(self) -> float | None:
        """The frequency inside the band at which the acceleration takes over from the travel."""
        acceleration, travel = self.written.acceleration, self.written.peak_to_peak
        if not (acceleration and travel):
            return None
        hertz = math.sqrt(acceleration.base / (2 * travel.base)) / math.pi
        return hertz if self.low < hertz < self.high else None

    def peak_at(self, hertz: float) -> Quantity:
        """The peak acceleration: a sine of travel d reaches 2π²·f²·d."""
        acceleration, travel = self.written.acceleration, self.written.peak_to_peak
        of_travel = 2 * (math.pi * hertz) ** 2 * travel.base if travel else math.inf
        return Quantity(min(acceleration.base if acceleration else math.inf, of_travel), UNITS["m/s²"])


def bands_of(written: list[SweepBand], sweep_time: Quantity | None) -> list[Band]:
    """A `sweep_time` stands for the one logarithmic rate that takes that long through all the bands and back."""
    if sweep_time is None:
        return [Band(band, *band.ends, band.rate) for band in written if band.rate]
    rate = Reading(2 * math.log2(written[-1].ends[1] / written[0].ends[0]) / sweep_time.to("min"), OCTAVES)
    return [Band(band, *band.ends, rate) for band in written]


def _check_bands(bands: list[SweepBand]) -> list[SweepBand]:
    if not bands:
        raise bad_value("missing-key", "has no band", "give from, to, rate and a level")
    for index, (before, band) in enumerate(pairwise(bands), 1):
        if not math.isclose(before.ends[1], band.ends[0]):
            message = (
                f"this band starts at {figure(band.ends[0])} Hz, but the last one ends at {figure(before.ends[1])} Hz"
            )
            raise bad_keys("out-of-order", message, "list the bands by rising frequency, end to end", index, "from")
    return bands


_Bands = Annotated[list[SweepBand], at_most(limits.SWEEP_BANDS), AfterValidator(_check_bands)]
Sweep = Annotated[SweepBand | _Bands, Either(list)]
