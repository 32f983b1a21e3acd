"""The choice of sample count under limits on samples, stations, length, days and cost."""

import bisect
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from bogey.engine.demonstration import Goal

_NOISE = 1e-12
Objective = Literal["time", "samples", "cost"]


@dataclass(frozen=True)
class Option:
    """One sample count with its rig length. `hours` is for one sample; it is None without a frequency."""

    samples: int
    length: float
    batches: int
    hours: float | None
    days: float | None
    cost: float


@dataclass(frozen=True)
class Problem:
    """A goal, a rig and limits. Lengths here are on the rig: field length / `factor`."""

    goal: Goal
    factor: float
    step: float
    min_samples: int
    max_samples: int
    fixed_length: float | None = None
    max_length: float | None = None
    stations: int | None = None
    per_hour: float | None = None  # length that the rig covers in an hour
    hours_per_day: float = 24
    max_days: float | None = None
    sample_price: float = 0
    hour_price: float = 0
    max_cost: float | None = None

    @property
    def counts(self) -> range:
        return range(self.min_samples, self.max_samples + 1)

    def shortest(self, samples: int) -> Option:
        """The shortest test that demonstrates the goal with so many samples."""
        return self.at(samples, round_up(self.goal.length(samples) / self.factor, self.step))

    def at(self, samples: int, length: float) -> Option:
        batches = math.ceil(samples / (self.stations or samples))
        hours = length / self.per_hour if self.per_hour else None
        days = None if hours is None else batches * hours / self.hours_per_day
        cost = samples * self.sample_price + batches * (hours or 0) * self.hour_price
        return Option(samples, length, batches, hours, days, cost)

    def allows(self, option: Option) -> bool:
        used = ((option.length, self.max_length), (option.days, self.max_days), (option.cost, self.max_cost))
        return all(limit is None or value is None or value <= limit * (1 + _NOISE) for value, limit in used)

    def feasible(self) -> list[Option]:
        """The options that demonstrate the goal within the limits, fewest samples first."""
        if self.fixed_length is None:
            return [option for option in map(self.shortest, self.counts) if self.allows(option)]
        fewest = self.goal.fewest_samples(self.fixed_length * self.factor, self.max_samples)
        options = [self.at(max(fewest, self.min_samples), self.fixed_length)] if fewest else []
        return [option for option in options if self.allows(option)]

    def choose(self, objective: Objective) -> Option | None:
        """The best feasible option. Ties go to fewer samples."""
        measures: dict[Objective, Callable[[Option], float]] = {
            "time": lambda option: option.batches * option.length,
            "samples": lambda option: option.samples,
            "cost": lambda option: option.cost,
        }
        return min(self.feasible(), key=lambda option: float(f"{measures[objective](option):.12g}"), default=None)

    def strongest(self) -> Option | None:
        """The test within the limits that demonstrates the longest life, where no test meets the goal."""
        options = [self.at(samples, length) for samples in self.counts if (length := self._longest(samples)) > 0]
        allowed = [option for option in options if self.allows(option)]
        return max(allowed, key=lambda option: option.length / self.goal.length(option.samples), default=None)

    def relaxations(self, most_samples: int) -> dict[str, float]:
        """For each limit that could alone be eased to give a plan, its nearest value that does."""
        found: dict[str, float] = {}
        if more := replace(self, min_samples=self.max_samples + 1, max_samples=most_samples).feasible():
            found["max_samples"] = more[0].samples
        fewer = replace(self, min_samples=self.goal.failures + 1, max_samples=self.min_samples - 1).feasible()
        if fewer:
            found["min_samples"] = fewer[-1].samples
        for limit, measure in (
            ("fixed_length", "length"),
            ("max_length", "length"),
            ("max_days", "days"),
            ("max_cost", "cost"),
        ):
            if options := replace(self, **{limit: None}).feasible():  # type: ignore[arg-type]
                found[limit] = min(getattr(option, measure) for option in options)
        if self.stations and (stations := self._fewest_stations(self.stations)):
            found["stations"] = stations
        if self.max_days and (options := replace(self, hours_per_day=24).feasible()):
            found["hours_per_day"] = 24 * min(option.days or 0 for option in options) / self.max_days
        return found

    def _fewest_stations(self, low: int) -> int | None:
        high = self.max_samples
        if not replace(self, stations=high).feasible():
            return None
        counts = range(low + 1, high)
        index = bisect.bisect_left(counts, True, key=lambda stations: bool(replace(self, stations=stations).feasible()))
        return counts[index] if index < len(counts) else high

    def _longest(self, samples: int) -> float:
        if self.fixed_length is not None:
            return self.fixed_length
        unit = self.at(samples, 1)
        caps = [self.max_length or math.inf]
        if self.max_days and unit.days:
            caps.append(self.max_days / unit.days)
        if self.max_cost and self.hour_price and unit.hours:
            caps.append((self.max_cost - samples * self.sample_price) / (unit.batches * unit.hours * self.hour_price))
        return math.floor(min(caps) / self.step * (1 + _NOISE)) * self.step if min(caps) < math.inf else 0


def round_up(value: float, step: float) -> float:
    """The next multiple of `step`.

    >>> round_up(530_699, 10_000), round_up(1999.74, 0.1), round_up(0.1 + 0.2, 0.1)
    (540000.0, 1999.8, 0.3)
    """
    steps = value / step
    return float(f"{max(1, math.ceil(steps - min(steps * _NOISE, 0.25))) * step:.15g}")
