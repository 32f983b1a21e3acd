"""Today's plan of a test, turned back into the one that a lab was told to run."""

import math
from collections.abc import Mapping
from dataclasses import replace

from bogey.core.kind import TestPlan, converted
from bogey.core.phases import Applied, Phase
from bogey.core.stress import Level, Stress
from bogey.sheet.stamp import TestStamp
from bogey_schema.units import Quantity, find_unit
from bogey_schema.values import Reading


def with_lengths_of(plan: TestPlan, run: Applied, inspections: tuple[float, ...]) -> TestPlan:
    """This test with the samples and lengths of that one, whose unit must convert to this one's."""

    def own(length: float) -> float:
        return converted(length, run.unit, plan.unit)

    return replace(
        plan,
        samples=run.samples,
        allowed_failures=run.allowed_failures,
        repeat=run.repeat,
        time=None,
        phases=tuple(replace(phase, length=own(phase.length), levels={}) for phase in run.phases),
        inspections=tuple(map(own, inspections)),
    )


def at_levels_of(plan: TestPlan, run: Applied) -> TestPlan | None:
    """This test at the levels of that one. None if this test's laws cannot say what those do in the field."""
    twins = plan.applied.twins_in(run)
    if twins is None:
        return None
    lengths, theirs = ([phase.length for phase in side.phases] for side in (plan, run))
    is_steady = not any(phase.levels for phase in run.phases)
    if not (is_steady or lengths == theirs):
        return None
    phases = []
    for index, phase in enumerate(plan.phases):
        given = {} if is_steady else run.phases[index].levels
        levels = {name: given.get(twin, run.stresses[twin][2]) for name, twin in twins.items()}
        if not all(plan.stresses[name].allows(level) for name, level in levels.items()):
            return None
        phases.append(replace(phase, levels=levels))
    return replace(plan, phases=tuple(phases))


def applied_by(issued: TestStamp, plan: TestPlan) -> Applied:
    """What the lab was told to do. A sheet of format 1 has it only as named settings."""
    if issued.run:
        return issued.run.applied
    today, length = plan.applied, issued.planned_inspections[-1]
    names = {key.removesuffix(" stress") for key in issued.plan if key.endswith(" stress")}
    stresses: dict[str, tuple[str, str, Level]] = dict.fromkeys(names, ("", "", ()))
    for name in names & plan.stresses.keys():
        if level := _level(name, plan.stresses[name], issued.plan):
            stresses[name] = (*today.stresses[name][:2], level)
    samples, failures = issued.planned_samples, round(issued.plan.get("allowed failures", (0, ""))[0])
    return Applied(today.kind, issued.unit, samples, failures, 1, 1, (Phase("", length),), stresses)


def _level(name: str, stress: Stress, settings: Mapping[str, tuple[float, str]]) -> Level | None:
    """Each number of a level is in proportion to one setting, in base units."""
    today, level = stress.law.inputs["test"], []
    if len(today) != len(stress.settings):
        return None
    for number, (what, now) in zip(today, stress.settings.items(), strict=True):
        then, unit = settings.get(f"{name} {what}"), find_unit(now[1])
        value = Reading(*then).to(now[1]) if then else None
        if value is None or unit is None:
            return None
        is_same = math.isclose(value, now[0], rel_tol=1e-9)
        level.append(number if is_same else number * Quantity(value, unit).base / Quantity(now[0], unit).base)
    return tuple(level)
