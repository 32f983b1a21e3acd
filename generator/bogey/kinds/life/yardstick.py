"""A life test as the measure of another revision."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from bogey.core.context import KeyPath
from bogey.core.phases import Applied
from bogey.core.yardstick import Yardstick
from bogey.engine.demonstration import Goal
from bogey.engine.selection import Problem
from bogey.kinds import covering
from bogey.kinds.life import causes
from bogey.kinds.required_life import RequiredLife
from bogey.kinds.stresses import laws_of
from bogey_schema.kinds.life import LifeTest
from bogey_schema.numbers import NOISE, is_less


@dataclass(frozen=True)
class LifeYardstick(covering.RunYardstick):
    """Samples and length can be traded, as far as the goal allows."""

    test: LifeTest
    life: RequiredLife
    problem: Problem

    @property
    def goal(self) -> Goal:
        """What a pass must show."""
        return self.problem.goal

    def is_covered_by(self, run: Applied, claim: Yardstick | None = None) -> bool:
        length = covering.field_length_of(self.plan, run)
        if length is None or not self.has_parts_of(run):
            return False
        is_harder = run.samples > self.plan.samples or length > self._field_length * (1 + NOISE)
        if not is_harder and isinstance(claim, LifeYardstick) and self._asks_more_than(claim.goal):
            return False
        return self._goal_for(run).is_met(run.samples, length)

    def gives_away(self, old: Yardstick) -> bool:
        """A fixed length may lie far above the requirement. Either of the two could then fall unnoticed.

        A fair trade keeps the margin between them, but for the rounding of the length.
        """
        if not isinstance(old, LifeYardstick):
            return False
        needs = [replace(goal, failures=old.goal.failures, prior=None) for goal in (self.goal, old.goal)]
        if is_less(needs[0].length(old.plan.samples), needs[1].length(old.plan.samples)):
            return True
        step = min(self.problem.step, old.problem.step)
        if not old.problem.fixed_length and step == old.problem.step:
            return False
        if old.plan.test_length - step < old._needed_length:
            return False
        margin = old.plan.test_length / old._needed_length
        factor = (covering.field_length_of(old.plan, self.applied) or 0) / self.plan.test_length
        fair = margin * old._goal_for(self.applied).length(self.plan.samples) / factor
        # Rounding up to a coarse step would keep the length today, and let it go with the next change.
        kept = self.plan.test_length if self.problem.fixed_length else self._needed_length + step
        return not is_less(fair, min(kept, self.plan.test_length) + step)

    def assumptions(self) -> dict[KeyPath, float]:
        return super().assumptions() | {("shape",): self.goal.shape}

    def length_causes(self, old: Yardstick) -> dict[KeyPath, float]:
        twins = covering.twins(self.plan, old.applied)
        if twins is None or not isinstance(old, LifeYardstick):
            return {}
        by_distance = bool(old.life.cycles_per_km and self.life.cycles_per_km)
        before, after = old._drivers(twins, by_distance), self._drivers({name: name for name in twins}, by_distance)
        found = causes.length_causes(before, after, laws_of(self.plan.stresses))
        if self.test.lognormal_sigma and causes.SHAPE in found:
            found["lognormal_sigma",] = found.pop(causes.SHAPE)
        return found

    @property
    def _field_length(self) -> float:
        return self.plan.field_length(self.plan.test_length)

    @property
    def _needed_length(self) -> float:
        """On the rig, before any rounding."""
        return self.goal.length(self.plan.samples) * self.plan.test_length / self._field_length

    def _goal_for(self, run: Applied) -> Goal:
        """This test's goal, with the failures that the other allows."""
        prior = None if run.allowed_failures else self.goal.prior
        return replace(self.goal, failures=run.allowed_failures, prior=prior)

    def _asks_more_than(self, other: Goal) -> bool:
        """Whether that goal's heavier prior, or its lack of calibration, would let this test be shorter.

        A fixed or rounded length can hide that, but the claim is still the lesser.
        """
        eased = replace(self.goal, prior=None if self.goal.failures else other.prior, calibrated=other.calibrated)
        return eased.length(self.plan.samples) < self.goal.length(self.plan.samples) * (1 - NOISE)

    def _drivers(self, own_names: Mapping[str, str], by_distance: bool) -> causes.Drivers:
        """`own_names` gives this test's name for each stress, by the name that it is to have in the result."""
        goal, rate = self.goal, self.life.cycles_per_km
        values: dict[KeyPath, Any] = {("life",): goal.life}
        if by_distance and rate:
            values = {("life", "mileage"): goal.life / rate, ("life", "cycles_per_km"): rate}
        values |= {("target",): self.test.target, ("confidence",): goal.confidence}
        values |= {causes.SHAPE: (goal.distribution, goal.shape), ("prior",): goal.prior}
        values["calibrate",] = goal.length(self.plan.samples) / goal.nominal_length(self.plan.samples)
        values |= {("samples",): self.plan.samples, ("allowed_failures",): goal.failures, ("method",): goal.method}
        for name, own in own_names.items():
            values |= {("acceleration", name, key): value for key, value in self.plan.stresses[own].law.inputs.items()}
        values["phases",] = tuple(
            (phase.share, tuple((name, phase.levels[own]) for name, own in own_names.items() if own in phase.levels))
            for phase in self.plan.phases
        )
        return causes.Drivers(values, self.plan.test_length, bool(self.problem.fixed_length))
