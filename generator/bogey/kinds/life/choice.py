"""A life test's limits → its sample count and length, or the reason that there is none."""

from dataclasses import replace

from bogey.engine.demonstration import Goal
from bogey.engine.selection import Option, Problem, ProducerRisk
from bogey.kinds import rig
from bogey.kinds.draft import Draft
from bogey.language import ENGLISH
from bogey.wording import Amount
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.kinds.life import Cost, LifeTest

_MOST_STRETCH = 1_000_000
_MOST_SUGGESTED_SAMPLES = 500


def choose(draft: Draft[LifeTest], goal: Goal) -> tuple[Problem, Option]:
    """The goal within the test's limits and its best option, or an error that says which limit to ease."""
    test, cost = draft.test, draft.test.cost or Cost.model_construct()
    if cost.per_rig_hour and draft.per_hour is None:
        raise rig.needs_frequency(draft.context, "cost", "per_rig_hour")
    problem = Problem(
        goal,
        draft.factor,
        step=draft.step,
        min_samples=(test.samples and test.samples.fewest) or test.allowed_failures + 1,
        max_samples=(test.samples and test.samples.most) or limits.SAMPLES,
        fixed_length=draft.length or None,
        max_length=draft.given("max_test_length") or None,
        stations=test.rig.stations,
        per_hour=draft.per_hour,
        hours_per_day=test.rig.hours_per_day,
        max_days=test.rig.max_days,
        sample_price=cost.per_sample,
        hour_price=cost.per_rig_hour,
        max_cost=cost.max,
    )
    if test.producer_risk:
        risk = ProducerRisk(test.producer_risk.life_multiple, test.producer_risk.max)
        problem = _sparing_good_parts(draft, problem, risk)
    return problem, _best(draft, problem)


def _sparing_good_parts(draft: Draft[LifeTest], problem: Problem, risk: ProducerRisk) -> Problem:
    """The problem with the fewest allowed failures that keep to the producer's risk."""
    limited = replace(problem, producer_risk=risk)
    if found := limited.with_fewest_failures():
        return found
    choice = _best(draft, problem)
    least = Amount.percent(risk.of(problem.goal, choice.samples, choice.length * problem.factor), "up", 3)
    message = (
        f"no plan within the limits lets a part with {risk.life_multiple:g} × the required life fail at most"
        f" {ENGLISH(Amount.percent(risk.most))} of the time"
    )
    changes = []
    if more := limited.samples_for_producer_risk(_MOST_SUGGESTED_SAMPLES):
        changes.append(f"allow {more[0]:,} samples, of which {more[1]:,} may then fail")
    if least.value < 100:
        changes.append(f"raise producer_risk.max to {ENGLISH(least)}")
    changes.append("raise life_multiple")
    if problem.fixed_length:
        changes.append("leave the length to Bogey")
    if problem.goal.prior:
        changes.append("remove prior, which allows no failure")
    raise draft.context.error("no-feasible-plan", message, ", or ".join(changes), "producer_risk")


def _best(draft: Draft[LifeTest], problem: Problem) -> Option:
    choice = problem.choose(draft.test.optimize)
    if choice is None:
        raise _infeasible(draft, problem)
    if problem.goal.length(choice.samples) > _MOST_STRETCH * problem.goal.nominal_length(choice.samples):
        message = f"the fits are so uncertain that calibration would lengthen the test over {_MOST_STRETCH:,} times"
        hint = "fit to more failures, or allow more samples, so that the test runs near the required life"
        raise draft.context.error("no-feasible-plan", message, hint, "calibrate")
    return choice


def _infeasible(draft: Draft[LifeTest], problem: Problem) -> InvalidInput:
    say, goal, test, life = ENGLISH, problem.goal, draft.test, draft.life
    assert life
    message = f"no plan within the limits demonstrates {test.target} = {say(Amount(goal.life, life.unit))}"
    if best := problem.strongest():
        shown = goal.demonstrated_life(best.samples, best.length * problem.factor)
        mileage = f" ({say(Amount(shown / life.cycles_per_km, 'km', 'down', 5))})" if life.cycles_per_km else ""
        weigh = goal.effective_confidence if goal.calibrated else goal.achieved_confidence
        confidence = Amount.chance(weigh(best.samples, best.length * problem.factor))
        message += (
            f"; at best, {best.samples:,} × {say(Amount.exact(best.length, life.unit))} demonstrates"
            f" {say(Amount(shown, life.unit, 'down'))}{mileage}, or the required life at {say(confidence)} confidence"
        )
    remedies = {
        "max_samples": ("allow", "samples", 12),
        "min_samples": ("allow as few as", "samples", 12),
        "fixed_length": ("raise test_length to", life.unit, 12),
        "max_length": ("raise max_test_length to", life.unit, 12),
        "max_days": ("raise rig.max_days to", "", 4),
        "max_cost": ("raise cost.max to", "", 6),
        "stations": ("raise rig.stations to", "", 12),
        "hours_per_day": ("raise rig.hours_per_day to", "", 3),
    }
    changes = ""
    for limit, value in problem.relaxations(limits.SAMPLES).items():
        remedy, unit, digits = remedies[limit]
        changes += f"\n  {remedy} {say(Amount(value, unit, 'up', digits))}"
    hint = f"any one of these gives a plan:{changes}" if changes else "no one limit is enough: ease several"
    key = (*test.given("max_test_length", "test_length"), "samples")[0]
    return draft.context.error("no-feasible-plan", message, hint, key)
