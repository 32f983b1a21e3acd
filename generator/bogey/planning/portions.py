"""A life that several tests split between them, by `life.portion`."""

import math
from collections.abc import Mapping, Sequence

from bogey.core.context import Context
from bogey.core.kind import TestPlan
from bogey.core.plan import Run
from bogey_schema.numbers import figure

# Lengths add up to a demonstration only if each was derived for the same claim.
_TERMS = ("type", "confidence", "weibull_shape", "lognormal_sigma", "allowed_failures")
_WHOLE = 1 - 1.01e-4


def earlier_portions(plan: TestPlan, before: Sequence[Run]) -> tuple[str, ...]:
    """The keys of the runs before this one that cover other portions of its life."""
    if plan.portion == 1:
        return ()
    return tuple(run.key for run in before if run.plan.portion < 1 and _life(run.plan) == _life(plan))


def check_portions(runs: Mapping[str, Run], contexts: Mapping[str, Context]) -> None:
    """Warn each test whose portion is not made up to a whole life on the same parts."""
    split = [run for run in runs.values() if run.plan.portion < 1]
    claims = {run.key: _claim(run.plan) for run in split}
    for run in split:
        own = claims[run.key]
        beside = [other for other in split if other is run or _share_parts(run, other)]
        total = math.fsum(other.plan.portion for other in beside if claims[other.key] == own)
        if total >= _WHOLE:
            continue
        message = f"these parts get only {figure(100 * total)} % of the life's damage"
        hint = "put the tests that split the life in one sequence, on all its parts"
        if unlike := next((other for other in beside if claims[other.key] != own), None):
            differing = next(key for key in own if own[key] != claims[unlike.key][key])
            message += f": the portion of {unlike.plan.name} does not add to it"
            hint = f"give both tests the same {differing}"
        hint += ", or waive this with a reason"
        contexts[run.plan.name].warn("portion-alone", message, hint, "life", "portion")


def _share_parts(run: Run, other: Run) -> bool:
    return run.sequence is not None and run.sequence == other.sequence and not other.is_partial


def _claim(plan: TestPlan) -> dict[str, object]:
    numbers = plan.to_json(costs=False)
    terms = {key: numbers.get(key) for key in _TERMS}
    return {"life": _life(plan), **terms, "target": getattr(plan.test, "target", None)}


def _life(plan: TestPlan) -> str:
    whole = plan.derivation.result("whole_life")
    assert whole
    return f"{whole.value:.6g} {whole.unit}"
