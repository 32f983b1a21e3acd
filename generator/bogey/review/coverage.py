"""Whether another spec's test shows this one's requirement: for a family's hardest variant, or a deviation."""

from dataclasses import replace

from bogey.comparing.accepted import matter_of
from bogey.core.matters import Matter
from bogey.core.plan import Plan
from bogey.review.compare import compare_plans, demands_of


def coverage(plan: Plan, other: Plan) -> dict[str, tuple[Matter, ...]]:
    """Each run of the plan that the other's run of the same key may show, with what the diff cannot tell about that.

    A run is left out if the other lacks it, or is looser in any way. It rests on the earlier steps on the same parts,
    so the same goes for those.
    """
    compared = compare_plans(demands_of(plan), demands_of(other))
    changes = {change.name: change for change in compared.changes if change.is_test}
    found = {}
    for key, run in plan.runs.items():
        steps = plan.sequences[run.sequence].runs[: run.position] if run.sequence else (run,)
        names = dict.fromkeys(step.plan.name for step in steps)
        matters = [each for name in names if name in changes for each in changes[name].matters]
        if key not in other.runs or any(each.effect in ("looser", "removed") for each in matters):
            continue
        doubts = list({each.matter.id: each.matter for each in matters if each.effect == "mixed"}.values())
        doubts += _other_revision(plan, other)
        found[key] = tuple(replace(doubt, spec=plan.id, facts={"covered by": other.id}) for doubt in doubts)
    return found


def _other_revision(plan: Plan, other: Plan) -> list[Matter]:
    """A variant is another part. Results on another revision of the same part would be stale on its own sheet."""
    numbers, revisions = ([side.inputs.get(("part", key)) for side in (plan, other)] for key in ("number", "revision"))
    number = matter_of(plan.id, "", ("part", "number"), *numbers)
    revision = matter_of(plan.id, "", ("part", "revision"), *revisions)
    if number.old == number.new and revision.old != revision.new:
        return [replace(revision, summary="part.revision")]
    return []
