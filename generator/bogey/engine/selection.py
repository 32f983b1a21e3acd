"""The choice of sample count under limits on samples, stations, length, days and cost."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from bogey.engine.demonstration import Goal, first_count

_NOISE = 1e-12
_MOST_ADDED_FAILURES = 200  # A search for a producer's risk stops here, far past any real plan.
_LIMITED = {"fixed_length": "length", "max_length": "length", "max_days": "days", "max_cost": "cost"}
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
class ProducerRisk:
    """A part with `life_multiple` times the required life may fail the test at most this share of the time."""

    life_multiple: float
    most: float

    def of(self, goal: Goal, samples: int, length: float) -> float:
        """The chance that such a part fails a test of this field length."""
        return 1 - goal.pass_probability(samples, length, self.life_multiple)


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
    producer_risk: ProducerRisk | None = None

    @property
    def counts(self) -> range:
        """The sample counts that are allowed."""
        return range(self.min_samples, self.max_samples + 1)

    def shortest(self, samples: int) -> Option:
        """The shortest test that demonstrates the goal with so many samples."""
        return self.at(samples, round_up(self.goal.length(samples) / self.factor, self.step))

    def at(self, samples: int, length: float) -> Option:
        """The time and cost of running that many samples for that length."""
        batches = math.ceil(samples / (self.stations or samples))
        hours = length / self.per_hour if self.per_hour else None
        days = None if hours is None else batches * hours / self.hours_per_day
        cost = samples * self.sample_price + batches * (hours or 0) * self.hour_price
        return Option(samples, length, batches, hours, days, cost)

    def allows(self, option: Option) -> bool:
        """Whether an option keeps to the limits on length, days, cost and the producer's risk."""
        if not self._spares_good_parts(option.samples, option.length * self.factor):
            return False
        used = ((option.length, self.max_length), (option.days, self.max_days), (option.cost, self.max_cost))
        return all(limit is None or value is None or value <= limit * (1 + _NOISE) for value, limit in used)

    def feasible(self) -> list[Option]:
        """The options that demonstrate the goal within the limits, fewest samples first."""
        return list(self._options())

    def choose(self, objective: Objective) -> Option | None:
        """The best feasible option. Ties go to fewer samples."""
        measures: dict[Objective, Callable[[Option], float]] = {
            "time": lambda option: option.batches * option.length,
            "samples": lambda option: option.samples,
            "cost": lambda option: option.cost,
        }
        return min(self.feasible(), key=lambda option: float(f"{measures[objective](option):.12g}"), default=None)

    def with_fewest_failures(self) -> "Problem | None":
        """This problem with the fewest allowed failures, from the goal's up, that meet the producer's risk.

        Its `min_samples` is raised past counts that cannot. None if no number of failures does within the limits.
        A goal with a prior allows no failure.
        """
        most_failures = 0 if self.goal.prior else min(self.max_samples - 1, self.goal.failures + _MOST_ADDED_FAILURES)
        for failures in range(self.goal.failures, most_failures + 1):
            goal = replace(self.goal, failures=failures)
            problem = replace(self, goal=goal, min_samples=max(self.min_samples, failures + 1))
            fewest = problem._fewest_sparing_samples()
            if fewest is None:
                continue
            if any((narrowed := replace(problem, min_samples=fewest))._options()):
                return narrowed
            if not any(replace(problem, producer_risk=None)._options()):
                break  # More failures need a still longer test.
        return None

    def samples_for_producer_risk(self, most_samples: int) -> tuple[int, int] | None:
        """The fewest samples above `max_samples` that meet the producer's risk, and the failures to allow."""
        found = None
        wider = replace(self, min_samples=self.max_samples + 1, max_samples=most_samples)
        while wider.counts and (problem := wider.with_fewest_failures()):
            samples = next(problem._options()).samples
            found = samples, problem.goal.failures
            wider = replace(wider, goal=problem.goal, max_samples=samples - 1)
        return found

    def strongest(self) -> Option | None:
        """The test within the limits that demonstrates the longest life, where no test meets the goal."""
        options = [self.at(samples, length) for samples in self.counts if (length := self._longest(samples)) > 0]
        allowed = [option for option in options if self.allows(option)]
        return max(allowed, key=lambda option: option.length / self.goal.length(option.samples), default=None)

    def relaxations(self, most_samples: int) -> dict[str, float]:
        """For each limit that could alone be eased to give a plan, its nearest value that does."""

        def has_plan(stations: int) -> bool:
            return any(replace(self, stations=stations)._options())

        found: dict[str, float] = {}
        if more := replace(self, min_samples=self.max_samples + 1, max_samples=most_samples).feasible():
            found["max_samples"] = more[0].samples
        fewer = replace(self, min_samples=self.goal.failures + 1, max_samples=self.min_samples - 1).feasible()
        if fewer:
            found["min_samples"] = fewer[-1].samples
        for limit, measure in _LIMITED.items():
            if options := replace(self, **{limit: None}).feasible():  # type: ignore[arg-type]
                found[limit] = min(getattr(option, measure) for option in options)
        if self.stations and has_plan(self.max_samples):
            found["stations"] = first_count(range(self.stations + 1, self.max_samples), has_plan) or self.max_samples
        if self.max_days and (options := replace(self, hours_per_day=24).feasible()):
            found["hours_per_day"] = 24 * min(option.days or 0 for option in options) / self.max_days
        return found

    def _options(self) -> Iterator[Option]:
        if self.fixed_length is None:
            yield from filter(self.allows, map(self.shortest, self.counts))
        elif fewest := self.goal.fewest_samples(self.fixed_length * self.factor, self.max_samples):
            yield from filter(self.allows, [self.at(max(fewest, self.min_samples), self.fixed_length)])

    def _fewest_sparing_samples(self) -> int | None:
        """At the nominal length the producer's risk runs one way with the count, and a longer test only adds to it."""

        def spares(samples: int) -> bool:
            return self._spares_good_parts(samples, self.goal.nominal_length(samples))

        if spares(self.min_samples):
            return self.min_samples
        if not spares(self.max_samples):
            return None
        return first_count(self.counts, spares)

    def _spares_good_parts(self, samples: int, field_length: float) -> bool:
        risk = self.producer_risk
        return risk is None or risk.of(self.goal, samples, field_length) <= risk.most + _NOISE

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
