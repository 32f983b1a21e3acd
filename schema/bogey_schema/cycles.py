"""What a chamber or a rig does over one cycle: straight lines between points in time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated

from pydantic import AfterValidator

from bogey_schema import limits
from bogey_schema.model import Model, about, bad_keys
from bogey_schema.numbers import without_noise
from bogey_schema.units import UNITS, Quantity, find_unit
from bogey_schema.values import Duration, Limit, Reading, Temperature, at_most, quantity
from bogey_schema.words import Name

_AT = "at"


@dataclass(frozen=True)
class Trace:
    """One quantity at each point of a cycle, in one unit."""

    values: tuple[float, ...]
    unit: str

    @property
    def is_a_temperature(self) -> bool:
        """Whether its unit is one."""
        return self.unit in UNITS and UNITS[self.unit].dimension == "temperature"


@dataclass(frozen=True)
class Course:
    """One cycle, whichever key states it. `times` rise from 0, in the unit `time_unit`."""

    key: str
    times: tuple[float, ...]
    time_unit: str
    traces: Mapping[str, Trace]

    @classmethod
    def through(cls, points: Sequence[Mapping[str, Reading]]) -> "Course":
        """The course of a `cycle`, with each quantity in the first unit that is given for it."""
        traces = {name: _trace(points, name) for name in points[0]}
        time = traces.pop(_AT)
        return cls("cycle", time.values, time.unit, traces)

    @property
    def minutes(self) -> float:
        """The time of one cycle."""
        return Quantity(self.times[-1], UNITS[self.time_unit]).to("min")

    @property
    def swing(self) -> tuple[Quantity, Quantity] | None:
        """The lowest and the highest value of its first temperature that changes."""
        for trace in self.traces.values():
            if trace.is_a_temperature and len(set(trace.values)) > 1:
                unit = UNITS[trace.unit]
                return Quantity(min(trace.values), unit), Quantity(max(trace.values), unit)
        return None


class ThermalCycle(Model):
    """One cycle: ramp up, dwell, ramp down, dwell. It gives a thermal law its `test` side, and the rig time."""

    low: Temperature = about("The lower temperature.", label="Lower temperature", stricter="lower", shared=True)
    high: Temperature = about("The upper temperature.", label="Upper temperature", stricter="higher", shared=True)
    ramp: Annotated[Quantity, quantity("temperature rate")] | None = about(
        "How fast the temperature changes, such as 4 K/min.", None, label="Ramp rate", stricter="higher", shared=True
    )
    transfer: Duration | None = about(
        "In place of `ramp`, for thermal shock: the time from one chamber to the other.",
        None,
        label="Transfer time",
        stricter="lower",
        shared=True,
    )
    dwell: Duration = about(
        "The time at each of the two temperatures.", stricter="higher", compared="pause", shared=True
    )

    @property
    def kelvin(self) -> float:
        """From the lower temperature to the upper."""
        return without_noise(self.high.base - self.low.base)

    @property
    def change_minutes(self) -> float:
        """The time from one temperature to the other."""
        if self.ramp:
            return self.kelvin / self.ramp.to("K/min")
        return self.transfer.to("min") if self.transfer else 0

    @property
    def course(self) -> Course:
        """Its corners."""
        change, dwell, symbol = self.change_minutes, self.dwell.to("min"), self.high.unit.symbol
        low, high = self.low.to(symbol), self.high.value
        times = (0, change, change + dwell, 2 * change + dwell, 2 * (change + dwell))
        return Course("thermal_cycle", times, "min", {"temperature": Trace((low, high, high, low, low), symbol)})

    def _check(self) -> None:
        self.need_one_of("ramp", "transfer")
        if self.kelvin <= 0:
            raise bad_keys("out-of-range", "low must be below high", "swap them", "low")


def _trace(points: Sequence[Mapping[str, Reading]], name: str) -> Trace:
    """Only a 0 may go without its unit."""
    written = next((point[name].unit for point in points if point[name].unit), "")
    known = find_unit(written)
    unit = known.symbol if known else written
    values = []
    for index, point in enumerate(points):
        reading = point[name]
        if not reading.unit and (reading.value or not unit):
            hint = "write it as 3 h or 90 s" if name == _AT else "add its unit"
            raise bad_keys("missing-unit", f"{name} is {reading.value:g}, without a unit", hint, index, name)
        value = reading.to(unit) if reading.unit else 0.0
        if value is None:
            message = f"{name} is in {reading.unit} here, but in {written} before"
            raise bad_keys("wrong-unit", message, "use units of one kind", index, name)
        if name == _AT and reading.unit and not (known and known.dimension == "time"):
            raise bad_keys(
                "wrong-unit", f"at is in {written}, which is no unit of time", "use s, min or h", index, name
            )
        if known and known.dimension == "temperature" and Quantity(value, known).base <= 0:
            raise bad_keys("out-of-range", f"{name} must be above absolute zero", "", index, name)
        values.append(value)
    return Trace(tuple(values), unit)


def _check_points(points: list[dict[str, Reading]]) -> list[dict[str, Reading]]:
    names = list(dict.fromkeys([_AT, *(name for point in points for name in point)]))
    if len(points) < 2 or len(names) < 2:
        hint = "write [{at: 0 h, temperature: 25 °C}, {at: 3 h, temperature: 55 °C}]"
        raise bad_keys("missing-key", "a cycle needs two points, each with a time and a value", hint)
    if len(names) > limits.CYCLE_QUANTITIES + 1:
        raise bad_keys(
            "limit", f"the cycle has {len(names) - 1} quantities, but the limit is {limits.CYCLE_QUANTITIES}"
        )
    for index, point in enumerate(points):
        for name in names:
            if name not in point:
                hint = "give every point its time and each quantity, even where that has not changed"
                raise bad_keys("missing-key", f"point {index + 1} of the cycle lacks {name}", hint, index)
    times = Course.through(points).times
    if times[0]:
        raise bad_keys("out-of-range", "a cycle starts at 0", "add a first point with at: 0", 0, _AT)
    for index, (before, after) in enumerate(pairwise(times), 1):
        if after <= before:
            message = f"point {index + 1} of the cycle comes no later than point {index}"
            hint = "count each time from the cycle's start, and give even a jump a time, such as 1 s"
            raise bad_keys("out-of-order", message, hint, index, _AT)
    return points


CyclePoints = Annotated[list[dict[Name, Limit]], AfterValidator(_check_points), at_most(limits.CYCLE_POINTS)]


class CycleTerms(Model):
    """A cycle as it is compared and hashed: what can be ranked stands apart from the rest.

    A higher peak is harsher, and so are a temperature's lower trough and a longer dwell at either.
    """

    peak: dict[str, Reading] = about("Each quantity's highest value.", {}, stricter="higher", shared=True)
    trough: dict[str, Reading] = about(
        "Each temperature's lowest value.", {}, label="Lower temperature", stricter="lower", shared=True
    )
    dwell: dict[str, Quantity] = about(
        "By the point at which it ends.",
        {},
        label="Dwell up to point",
        stricter="higher",
        compared="pause",
        shared=True,
    )
    ramp: dict[str, Quantity] = about("Every other time between two points.", {}, label="Time up to point", shared=True)
    at_point: dict[str, dict[str, Reading | str]] = about(
        "Each quantity's values.", label="Value at point", shared=True
    )

    @classmethod
    def of(cls, course: Course) -> "CycleTerms":
        """Points count from 1. A value that is ranked by itself stands in `at_point` as max or min."""
        peak, trough = {}, {}
        at_point: dict[str, dict[str, Reading | str]] = {}
        for name, trace in course.traces.items():
            low, high, ranked = min(trace.values), max(trace.values), {}
            if low < high:
                peak[name], ranked[high] = Reading(high, trace.unit), "max"
            if low < high and trace.is_a_temperature:
                trough[name], ranked[low] = Reading(low, trace.unit), "min"
            values = enumerate(trace.values, 1)
            at_point[name] = {str(point): ranked.get(value) or Reading(value, trace.unit) for point, value in values}
        dwell, ramp = {}, {}
        for point, (start, end) in enumerate(pairwise(course.times), 2):
            before, after = ([values[str(at)] for values in at_point.values()] for at in (point - 1, point))
            taken = Quantity(without_noise(end - start), UNITS[course.time_unit])
            if before == after and ("max" in after or "min" in after):
                dwell[str(point)] = taken
            else:
                ramp[str(point)] = taken
        return cls.model_construct(peak=peak, trough=trough, dwell=dwell, ramp=ramp, at_point=at_point)
