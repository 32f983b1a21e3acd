"""A life test → its plan."""

import math
from collections.abc import Mapping
from dataclasses import replace

from bogey.core.context import Context
from bogey.core.plan import AnalysisPlan
from bogey.core.steps import stated
from bogey.engine.demonstration import Goal, Prior, poisson_bound
from bogey.engine.distributions import LOGNORMAL, WEIBULL, Distribution
from bogey.engine.selection import Option, Problem
from bogey.kinds.draft import RESOLUTION, Draft
from bogey.kinds.life import confidence, derivation
from bogey.kinds.life.choice import choose
from bogey.kinds.life.plan import LifePlan
from bogey.kinds.required_life import RequiredLife
from bogey.kinds.targets import target_hazard
from bogey.language import ENGLISH
from bogey.wording import Amount, _
from bogey_schema.kinds.life import LifeTest
from bogey_schema.numbers import figure


def plan(name: str, test: LifeTest, analyses: Mapping[str, AnalysisPlan], context: Context) -> LifePlan:
    """The sample count and the length that demonstrate the life within the test's limits."""
    draft = Draft(name, test, analyses, context)
    assert draft.life  # The model requires one.
    goal = _goal(draft, draft.life)
    _check_allocation(test, goal.shape, analyses, context)
    _check_prior(goal, context)
    problem, choice = choose(draft, replace(goal, uncertainty=confidence.uncertainty_of(draft)))
    derivation.derive_field_length(test, problem.goal, choice.samples, draft.unit, draft.out)
    draft.add_loads()
    draft.cover("t0", problem.goal.length(choice.samples))
    choice = problem.at(choice.samples, draft.length)
    if not problem.allows(choice):
        length = ENGLISH(draft.exact(draft.length))
        message = f"with each phase rounded up the test runs {length}, which passes its limits"
        raise context.error("no-feasible-plan", message, "ease the limit a little, or repeat less often", "phases")
    derivation.derive_outcome(test, problem, choice, draft.life, draft.out)
    sure = confidence.weigh(draft, problem.goal, choice)
    fields = draft.finish(choice.samples, RESOLUTION[draft.unit])  # Inspections lie where released sheets have them.
    if test.cost:
        inputs = {"n": choice.samples, "Ps": problem.sample_price, "b": choice.batches}
        inputs |= {"T": choice.hours or 0, "Ph": problem.hour_price}
        result = Amount(choice.cost, test.cost.currency or "")
        draft.out.add("cost", _("Cost"), "K = {n} × {Ps} + {b} × {T} × {Ph}", inputs, result, internal=True)
    last = problem.max_samples if test.samples and test.samples.most else choice.samples
    return LifePlan(
        **fields,
        allowed_failures=problem.goal.failures,
        problem=problem,
        choice=choice,
        options=tuple(map(problem.shortest, range(problem.min_samples, last + 1))),
        alternatives=_alternatives(problem, choice.samples),
        sensitivity=tuple(confidence.mistakes(draft, problem.goal, choice)),
        confidence=sure,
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
    from bogey_schema.analyses import System

    system = analyses[allocation.analysis].analysis
    assert isinstance(system, System)
    assumed = system.parts[allocation.part].weibull_shape
    if test.lognormal_sigma or not math.isclose(shape, assumed, rel_tol=0.01):
        key = test.given("lognormal_sigma", "weibull_shape")[0]
        message = f"{key} is {figure(shape)}, but the allocation took a Weibull shape of {figure(assumed)}"
        context.warn("shape-differs", message, "use one shape in both, or waive this with a reason", key)


def _goal(draft: Draft[LifeTest], life: RequiredLife) -> Goal:
    """What a pass must show, with the step of the distribution's shape."""
    test, out = draft.test, draft.out
    distribution: Distribution = WEIBULL
    if sigma := test.lognormal_sigma:
        distribution = LOGNORMAL
        shape = out.add("lognormal_sigma", _("Lognormal σ"), "σ", {}, Amount(sigma.value), stated(sigma.source))
    else:
        assert test.weibull_shape
        shape, source = test.weibull_shape.value or 0, stated(test.weibull_shape.source)
        if draft.shape_fit:
            shape, source = draft.shape_fit.fit.shape, _("Fit to life data")
            if draft.shape_fit.fit.data.stress is not None:
                source = _("Joint fit to lives at several stresses")
            source = test.weibull_shape.source or source
        out.add("weibull_shape", _("Weibull shape"), "β", {}, Amount(shape), source)
    prior = None
    if test.prior:
        length = draft.in_unit(test.prior.length, "prior", "length")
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
