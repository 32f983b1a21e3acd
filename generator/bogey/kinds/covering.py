"""What another revision's test comes to in the field, which says whether it covers this one's requirement."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bogey.core.context import KeyPath
from bogey.core.phases import Applied, Phase, programme_factor
from bogey.core.yardstick import Yardstick
from bogey.kinds.running import RunPlan
from bogey.wording import Amount, Text, _
from bogey_schema.numbers import NOISE


@dataclass(frozen=True)
class RunYardstick(Yardstick):
    """What the kinds share whose samples run for a length."""

    plan: RunPlan

    def assumptions(self) -> dict[KeyPath, float]:
        stresses = self.plan.stresses.items()
        return {(name, key): stress.law.inputs[key] for name, stress in stresses for key in stress.assumptions}

    def figures(self) -> dict[str, tuple[Text, Amount]]:
        factor = Amount(self.plan.acceleration_factor)
        return super().figures() | {"acceleration_factor": (_("Acceleration factor"), factor)}

    def twins(self, run: Applied) -> dict[str, str] | None:
        """For each stress of the plan, its name in that one. None where the two cannot be compared."""
        if (run.kind, run.unit, len(run.stresses)) != (self.plan.test.type, self.plan.unit, len(self.plan.stresses)):
            return None
        renamed = [name for name in run.stresses if name not in self.plan.stresses]
        twins: dict[str, str] = {}
        for name, own in self.applied.stresses.items():
            candidates = [name] if name in run.stresses else renamed
            alike = [other for other in candidates if run.stresses[other][:2] == own[:2]]
            if len(alike) != 1 or alike[0] in twins.values():
                return None
            twins[name] = alike[0]
        return twins

    def field_length_of(self, run: Applied) -> float | None:
        """What that test's length comes to in the field, by the plan's laws. None where they cannot tell."""
        names = self.twins(run)
        if names is None or not self._has_mix_of(run):
            return None
        phases = []
        for phase in run.phases:
            levels = {name: phase.levels.get(twin, run.stresses[twin][2]) for name, twin in names.items()}
            if not all(self.plan.stresses[name].allows(level) for name, level in levels.items()):
                return None
            phases.append(replace(phase, levels=levels))
        try:
            if not self._loads_each_phase(phases, run.repeat):
                return None
            return run.length * programme_factor(phases, self.plan.raised.laws)
        except ArithmeticError:
            return None

    def _has_mix_of(self, run: Applied) -> bool:
        """Phases differ in ways that no law weighs. So they must keep their shares, or each be at least as long."""
        theirs = {phase.name: phase for phase in run.phases}
        if any(phase.name not in theirs for phase in self.plan.phases):
            return False
        pairs = [(phase, theirs[phase.name]) for phase in self.plan.phases]
        # More passes of shorter phases are no match for a long one: a soak may need its time.
        if run.repeat > self.plan.repeat and any(other.length < own.length for own, other in pairs):
            return False
        keeps_shares = all(math.isclose(own.share, other.share) for own, other in pairs)
        return keeps_shares or all(other.length * run.repeat >= own.length * self.plan.repeat for own, other in pairs)

    def _loads_each_phase(self, phases: Sequence[Phase], repeat: int) -> bool:
        """Where phases have conditions of their own, damage in one does not make up for less in another."""
        if not any(phase.conditions for phase in self.plan.test.phases):
            return True
        laws, theirs = self.plan.raised.laws, {phase.name: phase for phase in phases}
        pairs = [(own, theirs[own.name]) for own in self.plan.phases]
        levels = [other.factor(laws) / own.factor(laws) for own, other in pairs]
        if math.isclose(min(levels), max(levels)):
            return True
        lengths = [other.length * repeat / (own.length * self.plan.repeat) for own, other in pairs]
        return all(level * length >= 1 - NOISE for level, length in zip(levels, lengths, strict=True))
