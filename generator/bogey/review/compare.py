"""Two sides → what changed in each spec, and what that does to each test."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from bogey.comparing import strictness
from bogey.comparing.accepted import accepted_steps, matter_of
from bogey.comparing.numbers import effect_of_numbers
from bogey.comparing.since import runs_to_repeat
from bogey.comparing.strictness import Inputs
from bogey.core.context import KeyPath
from bogey.core.inputs import Input, same
from bogey.core.kind import TestPlan
from bogey.core.matters import Decision
from bogey.core.plan import AnalysisPlan, Plan
from bogey.planning.batch import Outcome
from bogey.review import derived, renames, sequences
from bogey.review.changes import Change, Diff, Effect, InputChange, SpecChange, gravest
from bogey.review.matters import with_matters
from bogey.review.sides import Side

_GROUPS = ("tests", "analyses")
_Member = TestPlan | AnalysisPlan


def compare_sides(old: Side, new: Side, decisions: Sequence[Decision] = ()) -> Diff:
    """Specs are matched by id. One that is invalid on either side is not compared."""
    broken = [outcome for side in (old, new) for outcome in side.outcomes if outcome.plan is None]
    invalid = _invalid_ids(old, new)
    before, after = _plans(old, invalid), _plans(new, invalid)
    if old.is_file and new.is_file:
        # Two files are compared whatever their ids, or not at all.
        pairs = list(zip(before.values(), after.values(), strict=False))
        before = {new_plan.id: old_plan for old_plan, new_plan in pairs}
        after = {new_plan.id: new_plan for _old_plan, new_plan in pairs}
    specs = {key: compare_plans(before.get(key), after.get(key), decisions) for key in sorted({*before, *after})}
    removed = {spec_id: plan.inputs for spec_id, plan in before.items() if spec_id not in after}
    added = {spec_id: plan.inputs for spec_id, plan in after.items() if spec_id not in before}
    for new_id, old_id in renames.pair(removed, added).items():
        specs[new_id] = replace(specs[new_id], resembles=with_matters(compare_plans(before[old_id], after[new_id]), ()))
        specs[old_id] = replace(specs[old_id], successor=after[new_id])
    errors = [fault for outcome in broken for fault in outcome.diagnostics if fault.severity == "error"]
    changed = {spec_id: with_matters(spec, decisions) for spec_id, spec in specs.items() if spec.changes}
    names = tuple(dict.fromkeys(map(_name, broken)))
    return Diff(old.label, new.label, changed, names, tuple(dict.fromkeys(errors)), new.project.root)


def _invalid_ids(*sides: Side) -> set[str]:
    """A file too broken to show its id is known by its path, so that its twin is not taken as added or removed."""
    outcomes = [(outcome.path.relative_to(side.base), outcome) for side in sides for outcome in side.outcomes]
    nameless = {path for path, outcome in outcomes if outcome.plan is None and outcome.id is None}
    return {outcome.id for path, outcome in outcomes if outcome.id and (outcome.plan is None or path in nameless)}


def _plans(side: Side, invalid: set[str]) -> dict[str, Plan]:
    return {outcome.plan.id: outcome.plan for outcome in side.outcomes if outcome.plan and outcome.id not in invalid}


def _name(outcome: Outcome) -> str:
    return outcome.id or outcome.path.name


def compare_plans(old: Plan | None, new: Plan | None, decisions: Sequence[Decision] = ()) -> SpecChange:
    """One spec's two versions. None stands for a side that lacks it."""
    if old is None or new is None:
        plan = old or new
        members = [member for group in _GROUPS for member in getattr(plan, group).values()]
        return SpecChange(old, new, (), tuple(_came_or_went(member, is_new=old is None) for member in members))
    versions = _Versions.of(old, new, decisions)
    changes = [change for group in _GROUPS for change in versions.changes(group)]
    if any(change.effect != "editorial" for change in changes):
        changes = _with_repeats(changes, old, new)
    return SpecChange(old, new, versions.shared, tuple(changes), derived.of_spec(old, new))


def demands_of(plan: Plan) -> Plan:
    """The plan without its internal inputs: who runs a test, and what it costs, has no part in what it demands."""
    return replace(plan, inputs={path: given for path, given in plan.inputs.items() if given.role != "internal"})


def _with_repeats(changes: Sequence[Change], old: Plan, new: Plan) -> list[Change]:
    """A test that is the same must still be repeated if its parts come from one that must."""
    by_name = {(change.is_test, change.name): change for change in changes}
    for key, cause in runs_to_repeat(old, new).items():
        test = new.runs[key].plan
        change = by_name.get((True, test.name)) or Change(test.name, test.title, "editorial", is_test=True)
        by_name[True, test.name] = replace(change, covered=False, repeat={**change.repeat, key: cause})
    return list(by_name.values())


@dataclass(frozen=True)
class _Versions:
    """`shared` holds the changed inputs outside any test or analysis."""

    old: Plan
    new: Plan
    shared: tuple[InputChange, ...]
    touched: sequences.Touched
    decisions: Sequence[Decision]

    @staticmethod
    def of(old: Plan, new: Plan, decisions: Sequence[Decision]) -> "_Versions":
        before, after = (
            {path: given for path, given in strictness.inputs_of(plan).items() if path[0] not in _GROUPS}
            for plan in (old, new)
        )
        touched, shared = sequences.touched(old, new), []
        for change in _changed_inputs(before, after):
            change = _as_decided(change, new.id, "", decisions)
            if change.path[0] != "sequences" or change.role != "procedure":
                shared.append(change)
            elif change.path in touched:
                shared.append(replace(change, effect=gravest(touched[change.path].values())))
            elif change.path[2] not in ("tests", "samples"):
                shared.append(change)
        return _Versions(old, new, tuple(shared), touched, decisions)

    def changes(self, group: str) -> Iterator[Change]:
        """The tests, or the analyses, that changed."""
        olds, news = getattr(self.old, group), getattr(self.new, group)
        removed = {name: strictness.inputs_of(self.old, group, name) for name in olds if name not in news}
        added = {name: strictness.inputs_of(self.new, group, name) for name in news if name not in olds}
        renamed = renames.pair(removed, added)
        for name, member in news.items():
            if name in renamed:
                old = olds[renamed[name]]
                unchanged = Change(name, None, "editorial", group == "tests", covered=True)
                twin = replace(self._compare(group, old, member, {}) or unchanged, name=old.name, title=old.title)
                yield replace(_came_or_went(member, is_new=True), resembles=twin)
            elif name in added:
                yield _came_or_went(member, is_new=True)
            elif change := self._compare(group, olds[name], member, self._outside(member)):
                yield change
        for name in removed:
            yield _came_or_went(olds[name], is_new=False)

    def _outside(self, member: _Member) -> dict[KeyPath, Effect]:
        """The title, part and scope head every procedure, so they touch every test. A sequence touches only its own."""
        found: dict[KeyPath, Effect] = {}
        for change in self.shared:
            is_in_reach = change.path[0] != "sequences" or member.name in self._tests_of(change.path[1])
            if is_in_reach and change.path not in self.touched:
                found[change.path] = change.effect
        return found | {path: tests[member.name] for path, tests in self.touched.items() if member.name in tests}

    def _tests_of(self, sequence: str) -> set[str]:
        runs = (*self.old.runs.values(), *self.new.runs.values())
        return {run.plan.name for run in runs if run.sequence == sequence}

    def _compare(self, group: str, old: _Member, new: _Member, outside: Mapping[KeyPath, Effect]) -> Change | None:
        before, after = strictness.inputs_of(self.old, group, old.name), strictness.inputs_of(self.new, group, new.name)
        inputs = [_as_decided(each, self.new.id, new.name, self.decisions) for each in _changed_inputs(before, after)]
        moved = derived.of_member(old, new)
        if not (inputs or moved or outside):
            return None
        numbers: Effect = "mixed" if moved else "equivalent"
        causes = {}
        if isinstance(old, TestPlan) and isinstance(new, TestPlan):
            numbers, causes = effect_of_numbers(old, new, before, after), new.yardstick.length_causes(old.yardstick)
        inputs = [replace(change, effect=numbers) if change.effect == "equivalent" else change for change in inputs]
        binding = {path: effect for path, effect in outside.items() if effect != "editorial"}
        internal = {change.path for change in self.shared if change.role == "internal"}
        procedure: list[Effect] = [effect for path, effect in binding.items() if path not in internal]
        procedure += [change.effect for change in inputs if change.role == "procedure"]
        effects: list[Effect] = ["editorial", *(change.effect for change in inputs), *binding.values()]
        has_numbers = bool(moved) or numbers != "equivalent" or any(change.is_number for change in inputs)
        if has_numbers:
            effects.append(numbers)
        effect = gravest(effects)
        # A change of procedure gives way to numbers that moved, but not to a price or to a limit that does not bind.
        if effect == "procedure" and any(not change.internal for change in moved.values()):
            effect = numbers
        for_the_lab = [numbers, *procedure, *(change.effect for change in inputs if change.is_number)]
        return Change(
            name=new.name,
            title=new.title,
            effect=effect,
            is_test=group == "tests",
            inputs=tuple(inputs),
            derived=moved,
            covered={"stricter", "mixed"}.isdisjoint(for_the_lab),
            procedure_changed=bool(procedure),
            causes=causes,
            outside=binding,
            numbers=numbers if has_numbers else None,
        )


def _changed_inputs(old: Inputs, new: Inputs) -> Iterator[InputChange]:
    """The inputs to the numbers come as `equivalent`, until the numbers are judged."""
    directions = strictness.directions(old, new)
    for path in dict.fromkeys([*new, *old]):
        before, after = old.get(path), new.get(path)
        role = (after or old[path]).role
        if path in directions and (role == "procedure" or directions[path] != "procedure"):
            is_reworded = directions[path] == "mixed" and bool(strictness.rewordings(path, old, new))
            yield InputChange(path, before, after, directions[path], is_reworded)
        elif role != "procedure" and not (before and after and same(before.value, after.value)):
            yield InputChange(path, before, after, _effect_beside_the_procedure(before, after))


def _effect_beside_the_procedure(old: Input | None, new: Input | None) -> Effect:
    given = next(side for side in (new, old) if side)
    if given.key.compared not in ("duty", "relief"):
        return "editorial" if given.role == "editorial" else "equivalent"
    before, after = (set(side.items) if side else set() for side in (old, new))
    if given.key.compared == "duty":
        return "looser" if before - after else "editorial"
    return "mixed" if after - before else "editorial"


def _as_decided(change: InputChange, spec: str, test: str, decisions: Sequence[Decision]) -> InputChange:
    """Other words make a test no harder or easier, once a person has said that they mean the same."""
    if not change.is_reworded:
        return change
    matter = matter_of(spec, test, change.path, change.old, change.new)
    return replace(change, effect="procedure") if accepted_steps(matter, decisions, "same-meaning") else change


def _came_or_went(member: _Member, *, is_new: bool) -> Change:
    """An added or a removed test or analysis, with its main figures."""
    is_test = isinstance(member, TestPlan)
    figures = derived.of_member(None, member) if is_new else derived.of_member(member, None)
    main = {
        key: figure for key, figure in figures.items() if key in derived.MAIN or not (is_test or key.count(".") > 1)
    }
    if is_new:
        return Change(member.name, member.title, "added", is_test, derived=main or figures, covered=False)
    return Change(member.name, member.title, "removed", is_test, derived=main or figures)
