"""What another revision's test comes to in the field, which says whether it covers this one's requirement."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from bogey.core.phases import Applied, Phase, programme_factor
from bogey.kinds.running import RunPlan
from bogey_schema.numbers import NOISE

# Each phase of the plan, with the phase of that name in the other test.
_Pairs = Sequence[tuple[Phase, Phase]]


def field_length_of(plan: RunPlan, run: Applied) -> float | None:
    """What that test's length comes to in the field, by the plan's laws. None where they cannot tell."""
    twins = plan.applied.twins_in(run)
    if twins is None or (run.kind, run.unit) != (plan.test.type, plan.unit):
        return None
    theirs = {}
    for phase in run.phases:
        levels = {name: phase.levels.get(twin, run.stresses[twin][2]) for name, twin in twins.items()}
        if not all(plan.stresses[name].allows(level) for name, level in levels.items()):
            return None
        theirs[phase.name] = replace(phase, levels=levels)
    pairs = [(own, theirs[own.name]) for own in plan.phases if own.name in theirs]
    with suppress(ArithmeticError):
        if _keeps_the_mix(plan, pairs, run.repeat) and _loads_each_phase(plan, pairs, run.repeat):
            return run.length * programme_factor(list(theirs.values()), plan.raised.laws)
    return None


def _keeps_the_mix(plan: RunPlan, pairs: _Pairs, repeat: int) -> bool:
    """Phases differ in ways that no law weighs. So all must be there, in their shares or each at least as long."""
    if len(pairs) < len(plan.phases):
        return False
    # More passes of shorter phases are no match for a long one: a soak may need its time.
    if repeat > plan.repeat and any(other.length < own.length for own, other in pairs):
        return False
    keeps_shares = all(math.isclose(own.share, other.share) for own, other in pairs)
    return keeps_shares or all(other.length * repeat >= own.length * plan.repeat for own, other in pairs)


def _loads_each_phase(plan: RunPlan, pairs: _Pairs, repeat: int) -> bool:
    """Where phases have conditions of their own, damage in one does not make up for less in another."""
    if not any(phase.conditions for phase in plan.test.phases):
        return True
    levels = [other.factor(plan.raised.laws) / own.factor(plan.raised.laws) for own, other in pairs]
    if math.isclose(min(levels), max(levels)):
        return True
    lengths = [other.length * repeat / (own.length * plan.repeat) for own, other in pairs]
    return all(level * length >= 1 - NOISE for level, length in zip(levels, lengths, strict=True))
