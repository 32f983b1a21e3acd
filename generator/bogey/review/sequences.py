"""What a change to the sequences does to each test in them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from bogey.comparing.strictness import Direction
from bogey.core.context import KeyPath
from bogey.core.plan import Plan, Run

# By the path of an input under `sequences`, and then by test.
Touched = dict[KeyPath, dict[str, Direction]]


def touched(old: Plan, new: Plan) -> Touched:
    """The tests whose parts come with another history, or in another number."""
    found: Touched = {}
    before, after = _orders(old), _orders(new)
    stood_alone = {run.plan.name for run in old.runs.values() if run.sequence is None}
    renamed = _renamed(before, after)
    for name in dict.fromkeys([*after, *before]):
        old_name = renamed.get(name, name)
        if name in renamed or name in renamed.values():
            found["sequences", name, "tests"] = dict.fromkeys(after.get(name) or before[name], "procedure")
        else:
            found["sequences", name, "tests"] = _reordered(before.get(name, []), after.get(name, []), stood_alone)
        if old_name in before and name in after:
            runs = old.sequences[old_name].runs, new.sequences[name].runs
            counts = _recounted(*runs)
            counts |= {test: way for test, way in _less_aged(*runs).items() if counts.get(test) != "looser"}
            has_partial_runs = any(run.is_partial for side in runs for run in side)
            if old.sequences[old_name].samples != new.sequences[name].samples or not has_partial_runs:
                found["sequences", name, "samples"] = counts
            if has_partial_runs:
                # A step's count stands in the list of tests.
                order = found["sequences", name, "tests"]
                order |= {test: way for test, way in counts.items() if test not in order or way != "stricter"}
    return {path: tests for path, tests in found.items() if tests}


def _orders(plan: Plan) -> dict[str, list[str]]:
    return {name: [run.plan.name for run in sequence.runs] for name, sequence in plan.sequences.items()}


def _renamed(before: Mapping[str, list[str]], after: Mapping[str, list[str]]) -> dict[str, str]:
    """The old name of each sequence that has only changed its name."""
    gone = [name for name in before if name not in after]
    renamed = {}
    for name, tests in after.items():
        twins = [old_name for old_name in gone if before[old_name] == tests]
        if twins and name not in before:
            renamed[name] = twins[0]
            gone.remove(twins[0])
    return renamed


def _reordered(old: list[str], new: list[str], stood_alone: set[str]) -> dict[str, Direction]:
    """Up to the first difference, nothing changes for the parts.

    What comes before a test may wear the parts, but it may also settle them or weed out the weak ones. So only one more
    run at the end is sure to be stricter, and only if it does not take the place of a run on fresh parts.
    """
    shared = 0
    while shared < min(len(old), len(new)) and old[shared] == new[shared]:
        shared += 1
    if shared == len(old):
        appended: dict[str, Direction] = dict.fromkeys(new[shared:], "stricter")
        appended |= dict.fromkeys(stood_alone.intersection(new[shared:]), "mixed")
        if not old and new[0] in stood_alone:
            appended[new[0]] = "procedure"  # It still gets fresh parts.
        return appended
    remaining = iter(old)
    is_thinned = all(test in remaining for test in new)
    return dict.fromkeys([*old[shared:], *new[shared:]], "looser" if is_thinned else "mixed")


def _recounted(old: Sequence[Run], new: Sequence[Run]) -> dict[str, Direction]:
    """A test that gets just the parts it needs is judged by its own numbers. Its runs are paired in their order."""
    found: dict[str, Direction] = {}
    for test in dict.fromkeys(run.plan.name for run in new):
        olds, news = ([run for run in side if run.plan.name == test] for side in (old, new))
        for before, after in zip(olds, news, strict=False):
            if before.samples > max(after.samples, before.plan.samples):
                found[test] = "looser"
            elif after.samples > max(before.samples, after.plan.samples):
                found.setdefault(test, "stricter")
    return found


def _less_aged(old: Sequence[Run], new: Sequence[Run]) -> dict[str, Direction]:
    """More samples buy a test a shorter run, or more parts skip it. Later tests then get parts that have seen less."""
    for before, after in zip(old, new, strict=False):
        was, now = before.plan, after.plan
        skipping = [max(run.samples for run in side) - step.samples for side, step in ((old, before), (new, after))]
        if skipping[1] > skipping[0] and after.position < len(new):
            return dict.fromkeys((run.plan.name for run in new[after.position :]), "mixed")
        is_traded = was.name == now.name and now.samples > was.samples and now.bogey.value < was.bogey.value
        if is_traded and not was.is_covered_by(replace(now.applied, samples=was.samples, lots=was.lots)):
            return dict.fromkeys((run.plan.name for run in new[after.position :]), "mixed")
    return {}
