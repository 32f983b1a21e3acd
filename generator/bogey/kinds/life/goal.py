"""A life test's goal, as the measure of another revision."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from bogey.core.context import KeyPath
from bogey.core.inputs import same
from bogey.core.kind import TestPlan
from bogey.core.phases import Applied, Phase, programme_factor
from bogey.engine.demonstration import Goal
from bogey.engine.selection import Problem
from bogey.kinds.covering import field_length_of
from bogey.kinds.running import ReliabilityPlan
from bogey.kinds.targets import target_hazard
from bogey_schema.kinds.life import LifeTest
from bogey_schema.numbers import NOISE, is_less

# All that sets a test's length, by its path in the spec. The shape comes with its distribution, and calibration is the
# factor by which it lengthens the test.
_Drivers = dict[KeyPath, Any]
_ROUNDING: KeyPath = ("round_up_to",)
_SHAPE: KeyPath = ("weibull_shape",)


@dataclass(frozen=True, kw_only=True)
class GoalPlan(ReliabilityPlan):
    """What judging takes of a life test. Its samples and length can be traded, as far as the goal allows."""

    test: LifeTest
    problem: Problem

    @property
    def goal(self) -> Goal:
        """What a pass must show."""
        return self.problem.goal

    def is_covered_by(self, run: Applied, claim: TestPlan | None = None) -> bool:
        length = field_length_of(self, run)
        if length is None or not self.has_parts_of(run):
            return False
        is_harder = run.samples > self.samples or length > self.whole_in_the_field * (1 + NOISE)
        if not is_harder and isinstance(claim, GoalPlan) and self._asks_more_than(claim.goal):
            return False
        return self._goal_for(run).is_met(run.samples, length)

    def gives_away(self, old: TestPlan) -> bool:
        """A fixed length may lie far above the requirement. Either of the two could then fall unnoticed.

        A fair trade keeps the margin between them, but for the rounding of the length.
        """
        if not isinstance(old, GoalPlan):
            return False
        needs = [replace(goal, failures=old.goal.failures, prior=None) for goal in (self.goal, old.goal)]
        if is_less(needs[0].length(old.samples), needs[1].length(old.samples)):
            return True
        step = min(self.problem.step, old.problem.step)
        if not old.problem.fixed_length and step == old.problem.step:
            return False
        if old.test_length - step < old._needed_length:
            return False
        margin = old.test_length / old._needed_length
        factor = (field_length_of(old, self.applied) or 0) / self.test_length
        fair = margin * old._goal_for(self.applied).length(self.samples) / factor
        # Rounding up to a coarse step would keep the length today, and let it go with the next change.
        kept = self.test_length if self.problem.fixed_length else self._needed_length + step
        return not is_less(fair, min(kept, self.test_length) + step)

    def assumptions(self) -> dict[KeyPath, float]:
        return super().assumptions() | {("shape",): self.goal.shape}

    def length_causes(self, old: TestPlan) -> dict[KeyPath, float]:
        """Factors whose product is new length / old length. Empty unless several inputs moved it.

        Inputs are switched one at a time, forwards and then backwards, and each takes the geometric mean of its two
        effects. So two inputs that interact share the interaction equally.
        """
        twins = self.applied.twins_in(old.applied)
        if twins is None or not isinstance(old, GoalPlan) or old.unit != self.unit:
            return {}
        by_distance = bool(old.life.cycles_per_km and self.life.cycles_per_km)
        before, after = old._drivers(twins, by_distance), self._drivers({name: name for name in twins}, by_distance)
        moved = [key for key in before if not same(before[key], after[key])]
        if len(moved) < 2 or old.test_length == self.test_length:
            return {}
        try:
            forwards, backwards = self._effects(before, after, moved), self._effects(before, after, moved[::-1])
        except (ArithmeticError, ValueError):
            return {}  # Some mixture of old and new is beyond computing.
        causes = {key: math.sqrt(forwards[key] * backwards[key]) for key in moved}
        rest = ("test_length",) if old.problem.fixed_length or self.problem.fixed_length else _ROUNDING
        causes[rest] = self.test_length / old.test_length / math.prod(causes.values())
        if self.test.lognormal_sigma and _SHAPE in causes:
            causes["lognormal_sigma",] = causes.pop(_SHAPE)
        least = {_ROUNDING: 5e-5}
        return {key: factor for key, factor in causes.items() if abs(factor - 1) > least.get(key, 1e-12)}

    @property
    def _needed_length(self) -> float:
        """On the rig, before any rounding."""
        return self.goal.length(self.samples) * self.test_length / self.whole_in_the_field

    def _goal_for(self, run: Applied) -> Goal:
        """This test's goal, with the failures that the other allows."""
        prior = None if run.allowed_failures else self.goal.prior
        return replace(self.goal, failures=run.allowed_failures, prior=prior)

    def _asks_more_than(self, other: Goal) -> bool:
        """Whether that goal's heavier prior, or its lack of calibration, would let this test be shorter.

        A fixed or rounded length can hide that, but the claim is still the lesser.
        """
        eased = replace(self.goal, prior=None if self.goal.failures else other.prior, calibrated=other.calibrated)
        return eased.length(self.samples) < self.goal.length(self.samples) * (1 - NOISE)

    def _drivers(self, own_names: Mapping[str, str], by_distance: bool) -> _Drivers:
        """`own_names` gives this test's name for each stress, by the name that it is to have in the result."""
        goal, rate = self.goal, self.life.cycles_per_km
        values: _Drivers = {("life",): goal.life}
        if by_distance and rate:
            values = {("life", "mileage"): goal.life / rate, ("life", "cycles_per_km"): rate}
        values |= {("target",): self.test.target, ("confidence",): goal.confidence}
        values |= {_SHAPE: (goal.distribution, goal.shape), ("prior",): goal.prior}
        values["calibrate",] = goal.length(self.samples) / goal.nominal_length(self.samples)
        values |= {("samples",): self.samples, ("allowed_failures",): goal.failures, ("method",): goal.method}
        for name, own in own_names.items():
            values |= {("acceleration", name, key): value for key, value in self.stresses[own].law.inputs.items()}
        values["phases",] = tuple(
            (phase.share, tuple((name, phase.levels[own]) for name, own in own_names.items() if own in phase.levels))
            for phase in self.phases
        )
        return values

    def _effects(self, old: _Drivers, new: _Drivers, order: Sequence[KeyPath]) -> dict[KeyPath, float]:
        mixture, effects = dict(old), {}
        for key in order:
            length = self._length_by(mixture)
            mixture[key] = new[key]
            effects[key] = self._length_by(mixture) / length
        return effects

    def _length_by(self, values: _Drivers) -> float:
        life = math.prod(value for key, value in values.items() if key[0] == "life")
        (distribution, shape), failures = values[_SHAPE], values["allowed_failures",]
        hazard, prior = target_hazard(values["target",], shape, distribution), None if failures else values["prior",]
        goal = Goal(life, hazard, shape, values["confidence",], failures, values["method",], distribution, prior)
        laws = {
            name: stress.law.changed(**{key: values["acceleration", name, key] for key in stress.law.inputs})
            for name, stress in self.stresses.items()
        }
        phases = [Phase("", 0, share, dict(levels)) for share, levels in values["phases",]]
        nominal = goal.length(max(values["samples",], failures + 1)) / programme_factor(phases, laws)
        return nominal * float(values["calibrate",])
