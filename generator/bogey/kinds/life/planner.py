"""A life test → its plan."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from bogey.core.context import Context, Faults
from bogey.core.phases import total_length
from bogey.core.plan import AnalysisPlan
from bogey.core.steps import Derivation, stated
from bogey.engine.demonstration import Goal, Prior, poisson_bound
from bogey.engine.distributions import LOGNORMAL, WEIBULL, Distribution
from bogey.engine.selection import Option, Problem
from bogey.kinds import rig, schedule
from bogey.kinds.life import confidence, derivation
from bogey.kinds.life.choice import choose, lengthened, pose_problem, sparing_good_parts
from bogey.kinds.life.plan import LifePlan
from bogey.kinds.life.risk import assess
from bogey.kinds.profiles import plan_profiles
from bogey.kinds.required_life import RequiredLife, required_life
from bogey.kinds.stresses import Raised, joint_factor, plan_stresses
from bogey.kinds.targets import target_hazard
from bogey.spec_data.fits import fitted_shape
from bogey.wording import Amount, _
from bogey_schema.kinds.life import LifeTest
from bogey_schema.life import Target
from bogey_schema.numbers import figure

if TYPE_CHECKING:
    from bogey.studies.lives import LifeStudy, StressStudy


@dataclass(frozen=True)
class _Inputs:
    life: RequiredLife
    life_steps: Derivation
    shape_fit: "LifeStudy | StressStudy | None"
    raised: Raised


def read_inputs(test: LifeTest, analyses: Mapping[str, AnalysisPlan], context: Context) -> _Inputs:
    """The life, the fitted shape and each stress stand alone, so one run reports the faults of all."""
    faults, life_steps = Faults(), Derivation()
    with faults.apart():
        life = required_life(test.life, analyses, context.inside("life"), life_steps)
    with faults.apart():
        shape = test.weibull_shape
        fit = fitted_shape(shape, context.inside("weibull_shape")) if shape and shape.fit else None
    with faults.apart():
        raised = plan_stresses(test, context)
    faults.check()
    return _Inputs(life, life_steps, fit, raised)


def plan(name: str, test: LifeTest, analyses: Mapping[str, AnalysisPlan], context: Context) -> LifePlan:
    """The sample count and the length that demonstrate the life within the test's limits."""
    given = read_inputs(test, analyses, context)
    life, fit, raised, out = given.life, given.shape_fit, given.raised, given.life_steps
    goal = _goal(test, given, context, out)
    _check_allocation(test, goal.shape, analyses, context)
    _check_prior(goal, context)
    phases = schedule.outline(test, raised, life.unit, context)
    factor = joint_factor(raised, phases, context)
    goal = replace(goal, uncertainty=confidence.uncertainty_of(test, fit, raised.stresses, phases, context))
    problem = pose_problem(test, goal, factor, total_length(phases, test.repeat), life.unit, context)
    problem = sparing_good_parts(problem, test, life, context)
    goal, choice = problem.goal, choose(problem, test, life, context)
    derivation.derive_field_length(test, goal, choice.samples, life.unit, out)
    profiles = plan_profiles(test, out)
    out.extend(raised.steps)
    derivation.derive_test_length(problem, choice, test, life.unit, out)
    phases = schedule.divide(test, phases, Amount.exact(choice.length, life.unit), context, out)
    length = Amount.exact(total_length(phases, test.repeat), life.unit)
    choice = lengthened(problem, choice, length, context)
    derivation.derive_outcome(test, problem, choice, life, out)
    sure = confidence.weigh(goal, choice.samples, choice.length * factor, fit, raised.stresses)
    confidence.derive(sure, out)
    confidence.warn_if_overstated(sure, test, context)
    time = rig.derive_time(test, length, choice.samples, context, out)
    derivation.derive_cost(test, problem, choice, out)
    last = problem.max_samples if test.samples and test.samples.most else choice.samples
    return LifePlan(
        name=name,
        test=test,
        unit=life.unit,
        samples=choice.samples,
        allowed_failures=goal.failures,
        phases=phases,
        repeat=test.repeat,
        axes=rig.axes_of(test),
        inspections=rig.inspection_points(test, length, context, rig.RESOLUTION[life.unit]),  # As released sheets have.
        derivation=out,
        stresses=raised.stresses,
        raised=raised,
        profiles=profiles,
        life=life,
        time=time,
        problem=problem,
        choice=choice,
        options=tuple(map(problem.shortest, range(problem.min_samples, last + 1))),
        alternatives=_alternatives(problem, choice.samples),
        risk=assess(problem, test.target, choice, phases, raised.stresses),
        confidence=sure,
        shape_fit=fit,
    )


def _alternatives(problem: Problem, samples: int) -> tuple[Option, ...]:
    """A handful of counts around the chosen one. They may pass the limits, but not the producer's risk."""
    counts = {round(samples * ratio) for ratio in (1 / 3, 1 / 2, 2 / 3, 1, 4 / 3, 5 / 3, 2)}
    counts |= set(range(samples, samples + 3)) if samples < 5 else set()
    options = [problem.shortest(count) for count in sorted(counts) if count > problem.goal.failures]
    return tuple(filter(replace(problem, max_length=None, max_days=None, max_cost=None).allows, options))


def _check_allocation(test: LifeTest, shape: float, analyses: Mapping[str, AnalysisPlan], context: Context) -> None:
    if not (allocation := test.life.allocation):
        return
    if test.target != Target("quantile", 0.1):
        raise context.error("unknown-target", "an allocated life is a B10", "write target: B10", "target")
    from bogey_schema.analyses import System

    system = analyses[allocation.analysis].analysis
    assert isinstance(system, System)
    assumed = system.parts[allocation.part].weibull_shape
    if test.lognormal_sigma:
        message = f"lives are lognormal here, but the allocation took a Weibull shape of {figure(assumed)}"
        context.warn("shape-differs", message, "use that shape, or waive this with a reason", "lognormal_sigma")
    elif not math.isclose(shape, assumed, rel_tol=0.01):
        message = f"the shape is {figure(shape)}, but the allocation took {figure(assumed)}"
        context.warn("shape-differs", message, "use one shape in both, or waive this with a reason", "weibull_shape")


def _goal(test: LifeTest, given: _Inputs, context: Context, out: Derivation) -> Goal:
    """What a pass must show, with the step of the distribution's shape."""
    life = given.life
    distribution: Distribution = WEIBULL
    if sigma := test.lognormal_sigma:
        distribution = LOGNORMAL
        shape = out.add("lognormal_sigma", _("Lognormal σ"), "σ", {}, Amount(sigma.value), stated(sigma.source))
    else:
        assert test.weibull_shape
        shape, source = test.weibull_shape.value or 0, stated(test.weibull_shape.source)
        if given.shape_fit:
            shape, source = given.shape_fit.fit.shape, _("Fit to life data")
            if hasattr(given.shape_fit, "stresses"):
                source = _("Joint fit to lives at several stresses")
            source = test.weibull_shape.source or source
        out.add("weibull_shape", _("Weibull shape"), "β", {}, Amount(shape), source)
    prior = None
    if test.prior:
        length = rig.in_unit(test.prior.length, life.unit, context, "prior", "length") or 0
        # The predecessor's length is held against the whole life, so it is cut to the same portion.
        prior = Prior(test.prior.samples, length * life.portion, test.prior.weight)
    return Goal(
        life.value,
        target_hazard(test.target, shape, distribution),
        shape,
        test.required_confidence,
        test.allowed_failures,
        test.method,
        distribution,
        prior,
        calibrated=test.calibrate,
    )


def _check_prior(goal: Goal, context: Context) -> None:
    if goal.prior and goal.prior_suffices:
        weight = goal.prior.weight * poisson_bound(0, goal.confidence) / goal.prior_failures / 2
        message = "the prior alone all but demonstrates the requirement, so the test shows next to nothing"
        hint = f"lower the weight: at {figure(weight, 2, 'down')}, the test supplies half of the evidence"
        context.warn("prior-suffices", message, hint, "prior", "weight")
