"""Whether another spec's test shows this one's requirement: for a family's hardest variant, or a deviation."""

from dataclasses import replace

from bogey.core.matters import Matter
from bogey.core.plan import Plan
from bogey.review.compare import compare_plans, demands_of
from bogey.review.matters import with_matters


def coverage(plan: Plan, other: Plan) -> dict[str, tuple[Matter, ...]]:
    """Each run of the plan that the other's run of the same key may show, with what the diff cannot tell about that.

    A run is left out if the other lacks it, or is looser in any way.
    """
    compared = with_matters(compare_plans(demands_of(plan), demands_of(other)), ())
    changes = {change.name: change for change in compared.changes if change.is_test}
    found = {}
    for key, run in plan.runs.items():
        matters = changes[run.plan.name].matters if run.plan.name in changes else ()
        if key not in other.runs or any(each.effect in ("looser", "removed") for each in matters):
            continue
        doubts = [each.matter for each in matters if each.effect == "mixed"]
        found[key] = tuple(replace(doubt, spec=plan.id, facts={"covered by": other.id}) for doubt in doubts)
    return found
