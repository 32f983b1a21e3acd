"""What was read at each measuring point of a run, against its limits: its range, change, trend and Cpk."""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from bogey.core.entry_rules import SLACK
from bogey.core.kind import MeasuringPoint
from bogey.engine import capability
from bogey.engine.degradation import FittedPath
from bogey.results.records import Value
from bogey.wording import Amount, Text, _
from bogey_schema.measurement import Measurement

Trace = Sequence[tuple[float, Value]]
_WORST = {"lowest": min, "highest": max, "largest_change": max, "cpk": min, "cpk_lower": min, "projected_length": min}


@dataclass(frozen=True)
class Measured:
    """`traces` holds each sample's readings with their lengths, `firsts` the one that its change counts from, and `new`
    the one that has the `initial` limits. `finals` are those for the Cpk.
    """

    point: MeasuringPoint
    firsts: Mapping[str, Value]
    new: Mapping[str, Value | None]
    traces: Mapping[str, Trace] = field(default_factory=dict)
    finals: tuple[Value, ...] = ()

    @property
    def values(self) -> list[Value]:
        """Every reading of every sample."""
        return [value for trace in self.traces.values() for _at, value in trace]

    @property
    def largest_change(self) -> float | None:
        """The way that has a limit: as a share where the limits are shares, or else a difference. None without one."""
        measurement, changes = self.point.measurement, []
        for sample, first in self.firsts.items():
            base = abs(first.number) if measurement.changes_by_share else 1
            for _at, value in self.traces.get(sample, ()):
                rise = value.low - first.high if measurement.rise else 0.0
                fall = first.low - value.high if measurement.fall else 0.0
                if base and value is not first:
                    changes.append(max(0.0, rise, fall) / base)
        return max(filter(math.isfinite, changes), default=None)

    @property
    def projection(self) -> tuple[float, str] | None:
        """Where the first straight line through a sample's readings reaches a limit, and whose. It decides nothing."""
        found = []
        for sample, trace in self.traces.items():
            exact = [(at, value.number) for at, value in trace if value.is_exact]
            if len({at for at, _number in exact}) < 2:
                continue
            lengths, numbers = zip(*exact, strict=True)
            path = FittedPath.through(lengths, numbers)
            for limit, is_rising in self._limits(sample):
                if limit is not None and (length := path.crossing(limit, is_rising=is_rising)) is not None:
                    found.append((length, sample))
        return min(found, default=None)

    def _limits(self, sample: str) -> list[tuple[float | None, bool]]:
        """Each level that a sample must not pass, and whether that is on the way up."""
        measurement, first = self.point.measurement, self.firsts.get(sample)
        limits = [(measurement.bound("max"), True), (measurement.bound("min"), False)]
        for sign, allowance in ((1, measurement.rise), (-1, measurement.fall)):
            if allowance and first and first.is_exact:
                limits.append((first.number + sign * allowance.from_reading(first.number), sign > 0))
        return limits

    @property
    def has_no_spread(self) -> bool:
        """Whether there are several final readings, and all are the same."""
        return len(self.finals) > 1 and len(set(self.finals)) == 1

    @cached_property
    def cpk(self) -> float | None:
        """The distance from the mean to the nearer limit, in units of three sample standard deviations."""
        if len(self.finals) < 2 or not all(value.is_exact for value in self.finals):
            return None
        numbers = [value.number for value in self.finals]
        mean, deviation = statistics.mean(numbers), statistics.stdev(numbers)
        low, high = span_of(self.point.measurement)
        room = min(mean - low, high - mean)
        if deviation == 0:
            return 0.0 if room <= 0 else None
        cpk = room / (3 * deviation)
        return cpk if math.isfinite(cpk) else None

    @cached_property
    def cpk_lower(self) -> float | None:
        """Its 90 % lower bound."""
        return None if self.cpk is None else capability.cpk_lower(self.cpk, len(self.finals))

    @property
    def is_capable(self) -> bool | None:
        """Whether it meets `min_cpk`, or has none. None if the readings give no Cpk."""
        least, cpk = self.point.measurement.min_cpk, self.cpk
        if least is None:
            return True
        if cpk is None:
            return True if self.has_no_spread and self.finals[0].is_exact else None
        return cpk >= least * (1 - SLACK)

    def range_in_words(self) -> Text:
        """From the lowest reading to the highest."""
        values, unit = sorted(self.values, key=lambda value: value.number), self.point.measurement.recorded_in
        if not values:
            return None
        low, high = values[0].shown(unit), values[-1].shown(unit)
        return low if values[0] == values[-1] else _("{low} to {high}", low=low, high=high)

    def change_in_words(self) -> Amount | None:
        """The largest change, rounded up."""
        change, measurement = self.largest_change, self.point.measurement
        if change is None:
            return None
        if measurement.changes_by_share:
            return Amount.percent(change, "up", 3)
        return Amount(change, "points" if measurement.is_percent else measurement.recorded_in, "up", 3)

    def cpk_in_words(self) -> Amount | None:
        """The Cpk, rounded down, where the spec asks for one."""
        return Amount(self.cpk, "", "down", 3) if self.point.measurement.min_cpk and self.cpk is not None else None

    def cpk_lower_in_words(self) -> Amount | None:
        """Likewise, its bound."""
        return self.cpk_in_words() and Amount(self.cpk_lower or 0, "", "down", 3)

    def in_words(self) -> Text:
        """All of it in a phrase."""
        change, cpk = self.change_in_words(), self.cpk_in_words()
        found = (
            self.range_in_words(),
            change and _("largest change {change}", change=change),
            cpk and _("Cpk {cpk}", cpk=cpk),
        )
        return _("{name}: {found}", name=self.point.label, found=found)

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        numbers, projection = [value.number for value in self.values], self.projection
        return {
            "lowest": min(numbers, default=None),
            "highest": max(numbers, default=None),
            "largest_change": self.largest_change,
            "cpk": self.cpk,
            "cpk_lower": self.cpk_lower,
            "projected_length": projection and projection[0],
        }


def span_of(measurement: Measurement) -> tuple[float, float]:
    """Its `min` and `max`. One that it lacks is infinite."""
    low, high = measurement.bound("min"), measurement.bound("max")
    return -math.inf if low is None else low, math.inf if high is None else high


def has_drifted(first: Value, value: Value, measurement: Measurement) -> bool:
    """Whether it is sure to have risen or fallen by more than it may."""
    for allowance, change in ((measurement.rise, value.low - first.high), (measurement.fall, first.low - value.high)):
        if allowance:
            allowed = allowance.from_reading(first.number)
            if change > allowed + SLACK * (allowed + abs(first.number)):
                return True
    return False


def measurements_json(measured: Sequence[Measured]) -> dict[str, Any]:
    """Each measurement with the worst of its points, and then each point."""
    document: dict[str, Any] = {}
    for found in measured:
        head = {"unit": found.point.measurement.recorded_in, "points": {}}
        document.setdefault(found.point.name, head)["points"][found.point.key] = found.to_json()
    for entry in document.values():
        for key, worst in _WORST.items():
            known = [point[key] for point in entry["points"].values() if point[key] is not None]
            entry[key] = worst(known, default=None)
    return document
