"""What a plan risks: failing a good part, and passing on a wrong assumption."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from bogey.core.phases import Phase, programme_factor
from bogey.core.stress import Stress
from bogey.engine.distributions import LOGNORMAL
from bogey.engine.selection import Option, Problem, ProducerRisk
from bogey.kinds.stresses import laws_of
from bogey.kinds.targets import target_hazard
from bogey.wording import Text, _
from bogey_schema.life import Target

_ERRORS = (0.8, 1.2)


@dataclass(frozen=True)
class Mistake:
    """The confidence that is left where the input at `key` is not as assumed."""

    key: str
    label: Text
    assumed: float
    true: float
    confidence: float


@dataclass(frozen=True)
class Risk:
    """The chance of passing by true life as a multiple of the required, and what a wrong assumption leaves.

    `limit` is the producer's risk that the spec allows, and `producer_risk` the one that the plan has.
    """

    pass_probability: Mapping[int, float]
    curve: tuple[tuple[float, float], ...]
    sensitivity: tuple[Mistake, ...]
    limit: ProducerRisk | None
    producer_risk: float | None


def assess(
    problem: Problem, target: Target, choice: Option, phases: Sequence[Phase], stresses: Mapping[str, Stress]
) -> Risk:
    """The risks of the chosen plan."""
    goal, limit, laws = problem.goal, problem.producer_risk, laws_of(stresses)
    samples, length = choice.samples, choice.length * programme_factor(phases, laws)
    shape_key, label = "weibull_shape", _("Weibull shape")
    if goal.distribution == LOGNORMAL:
        shape_key, label = "lognormal_sigma", _("Lognormal σ")
    mistakes = []
    for error in _ERRORS:
        wrong = replace(
            goal, shape=goal.shape * error, hazard=target_hazard(target, goal.shape * error, goal.distribution)
        )
        confidence = wrong.achieved_confidence(samples, length)
        mistakes.append(Mistake(shape_key, label, goal.shape, wrong.shape, confidence))
    for name, stress in stresses.items():
        for key, assumption in stress.assumptions.items():
            assumed = stress.law.inputs[key]
            shown = assumed / stress.test.unit.scale if key == "knee" else assumed  # A law holds loads in base units.
            for error in _ERRORS:
                factor = programme_factor(phases, laws | {name: stress.law.changed(**{key: assumed * error})})
                confidence = goal.achieved_confidence(samples, choice.length * factor)
                mistakes.append(Mistake(f"acceleration.{name}.{key}", assumption, shown, shown * error, confidence))
    widest = max(5, 1.25 * limit.life_multiple) if limit else 5
    multiples = [0.5 + (widest - 0.5) * index / 90 for index in range(91)]
    return Risk(
        {multiple: goal.pass_probability(samples, length, multiple) for multiple in (1, 2, 3, 4)},
        tuple((multiple, goal.pass_probability(samples, length, multiple)) for multiple in multiples),
        tuple(mistakes),
        limit,
        limit.of(goal, samples, length) if limit else None,
    )
