"""A test's `acceleration`, and the levels that its phases set → stresses and their joint factor."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from bogey.core.context import Context, Faults
from bogey.core.phases import Phase, programme_factor
from bogey.core.steps import Derivation
from bogey.core.stress import Law, Stress
from bogey.language import ENGLISH
from bogey.laws import plan_stress
from bogey.laws.working import Working
from bogey.wording import Amount, _
from bogey_schema.cycles import Course
from bogey_schema.kinds.base import RunTest
from bogey_schema.numbers import NOISE, figure, is_less
from bogey_schema.procedure import Condition
from bogey_schema.units import Quantity, from_base
from bogey_schema.values import Reading
from bogey_schema.words import label_of

_PAST_THE_LIMIT = "lower it: past the design limit, parts fail in ways that the field never sees"


@dataclass(frozen=True)
class Raised:
    """Each stress at its `test` level; for each phase, the stresses that it sets otherwise; and the steps of all."""

    stresses: Mapping[str, Stress]
    in_phases: tuple[dict[str, Stress], ...]
    steps: Derivation

    @property
    def laws(self) -> dict[str, Law]:
        """Each stress's law, by its name."""
        return {name: stress.law for name, stress in self.stresses.items()}


def plan_stresses(test: RunTest, context: Context) -> Raised:
    """Each stress by its law. The faults of all are raised together."""
    faults, stresses, out = Faults(), {}, Derivation()
    in_phases: list[dict[str, Stress]] = [{} for _phase in test.phases]
    for name, spec in test.acceleration.items():
        with faults.apart():
            working = Working(name, label_of(name, spec.label), test, context.inside("acceleration", name), out)
            stress = stresses[name] = plan_stress(spec, working)
            for index, phase in enumerate(test.phases):
                if name in phase.stresses:
                    in_phases[index][name] = _in_phase(stress, index, working, context)
            if not stress.allows(stress.law.inputs["test"]):
                message = "the test stress is above its limit"
                raise working.context.error("above-limit", message, _PAST_THE_LIMIT, "test")
            _check_conditions(name, stress, test, context)
    faults.check()
    _check_overlap(stresses, context)
    return Raised(stresses, tuple(in_phases), out)


def joint_factor(raised: Raised, phases: Sequence[Phase], context: Context) -> float:
    """The factor of the whole test, with its step where it has parts, and a warning where it is doubtful."""
    for name, stress in raised.stresses.items():
        own = programme_factor(phases, {name: stress.law})
        if own <= 1:
            message = f"{name} gives a factor of {figure(own, 4)}, so it does not shorten the test"
            hint = "check that field and test are not swapped, or waive this with a reason"
            context.warn("no-acceleration", message, hint, "acceleration", name, "test")
    factor = programme_factor(phases, raised.laws)
    if not 1e-300 < factor < math.inf:
        raise OverflowError("the acceleration factor")
    if factor > 100:
        message = f"the acceleration factor is {figure(factor, 4)}, so a small error in the model matters greatly"
        hint = "confirm that the failure mode stays the same, and waive this with that reason"
        context.warn("high-acceleration", message, hint, "acceleration")
    inputs: dict[str, float] = {}

    def product(stresses: Mapping[str, Stress]) -> str:
        first = sum(symbol.startswith("AF") for symbol in inputs) + 1
        factors = {f"AF{index}": stress.law.factor() for index, stress in enumerate(stresses.values(), first)}
        inputs.update(factors)
        return " × ".join(f"{{{symbol}}}" for symbol in factors)

    if any(raised.in_phases):
        terms = []
        for index, (phase, own_levels) in enumerate(zip(phases, raised.in_phases, strict=True), 1):
            inputs[f"w{index}"] = phase.share
            terms.append(f"{{w{index}}} × {product({**raised.stresses, **own_levels})}")
        pattern, source = " + ".join(terms), _("Miner's rule over the phases")
    elif len(raised.stresses) > 1:
        pattern, source = product(raised.stresses), _("Stresses act independently")
    else:
        return factor
    raised.steps.add("acceleration_factor", _("Acceleration factor"), f"AF = {pattern}", inputs, Amount(factor), source)
    return factor


def _check_overlap(stresses: Mapping[str, Stress], context: Context) -> None:
    """Factors multiply, so a stress that two laws rest on is credited twice."""
    credited_by: dict[str, str] = {}
    for name, stress in stresses.items():
        for what in stress.rests_on or (stress.test.unit.dimension,):
            first = credited_by.setdefault(what, name)
            if first != name:
                message = f"{first} already credits the {what}, so {name} may count the same stress twice"
                hint = "keep one law for each stress; if they are separate stresses, waive this with that reason"
                context.warn("stress-counted-twice", message, hint, "acceleration", name)


def _check_conditions(name: str, stress: Stress, test: RunTest, context: Context) -> None:
    """The factor is earned only if the lab holds the stress at its level, and the spec may tell it otherwise."""
    hint = "remove one, set the level under a phase's stresses, or waive this with a reason such as self-heating"
    credited = f"{name} is credited at {ENGLISH(stress.test)}"
    places: dict[tuple[str | int, ...], Mapping[str, Condition]] = {("conditions",): test.conditions}
    for index, phase in enumerate(test.phases):
        if name not in phase.stresses:
            places["phases", index, "conditions"] = phase.conditions
    names = {name.casefold(), "temperature"} if stress.is_steady_heat else {name.casefold()}
    if test.course and _cycles_below(stress, names, test.course):
        context.warn("level-conflict", f"{credited} throughout, but the chamber cycles", hint, test.course.key)
    for path, conditions in places.items():
        for key, condition in conditions.items():
            held = condition.value
            if key.casefold() not in names or not isinstance(held, Quantity):
                continue
            if held.unit.dimension == stress.test.unit.dimension and held.base < stress.test.base * (1 - NOISE):
                context.warn("level-conflict", f"{credited}, but this condition is {ENGLISH(held)}", hint, *path, key)


def _cycles_below(stress: Stress, names: set[str], course: Course) -> bool:
    """A load is meant to cycle, so only its peak must reach the level. Heat must stay there."""
    if stress.is_steady_heat and course.swing:
        return True
    own = [trace for name, trace in course.traces.items() if name.casefold() in names]
    peaks = [Reading(max(trace.values), trace.unit).to(stress.test.unit.symbol) for trace in own]
    return any(peak is not None and is_less(peak, stress.test.value) for peak in peaks)


def _in_phase(stress: Stress, index: int, working: Working, context: Context) -> Stress:
    """Work the law again at a phase's level, and keep the steps that this changes."""
    phase, at = working.test.phases[index], ("phases", index, "stresses", working.name)
    level: Any = phase.stresses[working.name]
    usual = getattr(stress.spec, "test", None) or stress.test
    if type(level) is not type(usual) or (isinstance(level, Quantity) and level.unit.dimension != usual.unit.dimension):
        message = f"this is not the kind of level that {working.name} has"
        raise context.error("wrong-unit", message, "write it as that stress's test level is written", *at)
    if isinstance(level, Quantity) and level.unit.dimension != "temperature":
        level = from_base(level.base, usual.unit)
    again = replace(working, out=Derivation())
    changed = plan_stress(stress.spec.model_copy(update={"test": level}), again)
    if not changed.allows(changed.law.inputs["test"]):
        raise context.error("above-limit", "this level is above the stress's limit", _PAST_THE_LIMIT, *at)
    for step in again.out.steps:
        if step.result != working.out.result(step.name):
            label = _("{name}: {value}", name=label_of(phase.name, phase.label), value=step.label)
            working.out.steps.append(replace(step, name=f"phases.{phase.name}.{step.name}", label=label))
    return changed
