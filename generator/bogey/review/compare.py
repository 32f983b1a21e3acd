"""Two sides → what changed in each spec, and what that does to each test."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from bogey.comparing import strictness
from bogey.comparing.numbers import effect_of_numbers
from bogey.comparing.since import runs_to_repeat
from bogey.comparing.strictness import Inputs
from bogey.core.context import KeyPath
from bogey.core.inputs import Input, same
from bogey.core.kind import TestPlan
from bogey.core.matters import Decision
from bogey.core.plan import AnalysisPlan, Plan
from bogey.review import derived, renames, sequences
from bogey.review.changes import Change, ChangeMatter, Diff, Effect, InputChange, SpecChange, gravest
from bogey.review.matters import Matters, standing
from bogey.review.sides import Side

_Member = TestPlan | AnalysisPlan


def compare_sides(old: Side, new: Side, decisions: Sequence[Decision] = ()) -> Diff:
    """Specs are matched by id. One that is invalid on either side is not compared."""
    invalid = _invalid_ids(old, new)
    before, after = _plans(old, invalid), _plans(new, invalid)
    if old.is_file and new.is_file:  # Two files are compared whatever their ids, or not at all.
        before = dict(zip(after, before.values(), strict=False))
        after = {key: after[key] for key in before}
    specs = {key: compare_plans(before.get(key), after.get(key), decisions) for key in sorted(before | after)}
    removed = {key: plan.inputs for key, plan in before.items() if key not in after}
    added = {key: plan.inputs for key, plan in after.items() if key not in before}
    for new_id, old_id in renames.pair(removed, added).items():
        specs[new_id] = replace(specs[new_id], resembles=compare_plans(before[old_id], after[new_id]))
        specs[old_id] = _removed_spec(before[old_id], decisions, {"new id": standing(after[new_id])})
    return Diff.of(specs, (*old.outcomes, *new.outcomes), new.project.root)


def compare_plans(old: Plan | None, new: Plan | None, decisions: Sequence[Decision] = ()) -> SpecChange:
    """One spec's two versions. None stands for a side that lacks it."""
    if new is None:
        assert old
        return _removed_spec(old, decisions, {})
    matters = Matters(new.id, decisions)
    if old is None:
        return SpecChange(None, new, (), tuple(_added(new, member, matters) for member in _members(new)))
    versions = _Versions(old, new, matters)
    changes = [*versions.changes("tests"), *versions.changes("analyses")]
    if any(change.effect != "editorial" for change in changes):
        changes = _with_repeats(changes, old, new)
    return SpecChange(old, new, tuple(versions.shared), tuple(changes), derived.moved(old, new))


def demands_of(plan: Plan) -> Plan:
    """The plan without its internal inputs: who runs a test, and what it costs, has no part in what it demands."""
    return replace(plan, inputs={path: given for path, given in plan.inputs.items() if given.role != "internal"})


def _invalid_ids(*sides: Side) -> set[str]:
    """A file too broken to show its id is known by its path, so that its twin is not taken as added or removed."""
    outcomes = [(outcome.path.relative_to(side.base), outcome) for side in sides for outcome in side.outcomes]
    nameless = {path for path, outcome in outcomes if outcome.id is None}
    return {outcome.id for path, outcome in outcomes if outcome.id and (outcome.plan is None or path in nameless)}


def _plans(side: Side, invalid: set[str]) -> dict[str, Plan]:
    return {outcome.plan.id: outcome.plan for outcome in side.outcomes if outcome.plan and outcome.id not in invalid}


def _members(plan: Plan) -> list[_Member]:
    return [*plan.tests.values(), *plan.analyses.values()]


def _removed_spec(plan: Plan, decisions: Sequence[Decision], became: Mapping[str, str]) -> SpecChange:
    matters = Matters(plan.id, decisions)
    return SpecChange(plan, None, (), tuple(_removed(member, became, matters) for member in _members(plan)))


def _removed(member: _Member, became: Mapping[str, str], matters: Matters) -> Change:
    matter, figures = matters.of_removal(member.name, became), derived.main_figures(member, None)
    return Change(member.name, member.title, "removed", isinstance(member, TestPlan), (matter,), derived=figures)


def _added(plan: Plan, member: _Member, matters: Matters) -> Change:
    matter, figures = matters.of_addition(plan, member.name), derived.main_figures(None, member)
    return Change(member.name, member.title, "added", isinstance(member, TestPlan), (matter,), False, derived=figures)


def _with_repeats(changes: Sequence[Change], old: Plan, new: Plan) -> list[Change]:
    """A test that is the same must still be repeated if its parts come from one that must."""
    by_name = {(change.is_test, change.name): change for change in changes}
    for key, cause in runs_to_repeat(old, new).items():
        test = new.runs[key].plan
        change = by_name.get((True, test.name)) or Change(test.name, test.title, "editorial", is_test=True)
        by_name[True, test.name] = replace(change, covered=False, repeat={**change.repeat, key: cause})
    return list(by_name.values())


class _Versions:
    """`shared` holds the changed inputs outside any test or analysis."""

    def __init__(self, old: Plan, new: Plan, matters: Matters) -> None:
        self.old, self.new, self.matters = old, new, matters
        self.touched = sequences.touched(old, new)
        self.shared: list[InputChange] = []
        for change in self._changed_inputs("", _outside_the_tests(old), _outside_the_tests(new)):
            if change.path in self.touched:
                self.shared.append(replace(change, effect=gravest(self.touched[change.path].values())))
            elif change.path[0] != "sequences" or change.path[2] not in ("tests", "samples"):
                self.shared.append(change)

    def changes(self, group: str) -> Iterator[Change]:
        """The tests, or the analyses, that changed."""
        olds, news = getattr(self.old, group), getattr(self.new, group)
        removed = {name: strictness.inputs_of(self.old, group, name) for name in olds if name not in news}
        added = {name: strictness.inputs_of(self.new, group, name) for name in news if name not in olds}
        renamed, became = renames.pair(removed, added), {}
        for name, member in news.items():
            if name in renamed:
                became[renamed[name]] = {"new name": standing(self.new, name)}
                twin = self._compare(group, olds[renamed[name]], member, {})
                yield replace(_added(self.new, member, self.matters), resembles=twin)
            elif name in added:
                yield _added(self.new, member, self.matters)
            else:
                outside = self._outside(name)
                change = self._compare(group, olds[name], member, outside)
                if change.inputs or change.derived or outside:
                    yield replace(change, title=member.title)
        for name in removed:
            yield _removed(olds[name], became.get(name, {}), replace(self.matters, spec=self.old.id))

    def _outside(self, name: str) -> dict[KeyPath, ChangeMatter]:
        """The title, part and scope head every procedure, so they touch every test. A sequence touches only its own."""
        runs = (*self.old.runs.values(), *self.new.runs.values())
        own = {run.sequence for run in runs if run.plan.name == name}
        found = {}
        for change in self.shared:
            if change.path not in self.touched and (change.path[0] != "sequences" or change.path[1] in own):
                found[change.path] = self.matters.of_input("", change)
        for path, effects in self.touched.items():
            if name in effects:
                found[path] = self.matters.of_sequence(self.old, self.new, path, effects[name])
        return found

    def _compare(self, group: str, old: _Member, new: _Member, outside: Mapping[KeyPath, ChangeMatter]) -> Change:
        """The change has the old one's name. Its effect is the gravest of its matters."""
        before, after = strictness.inputs_of(self.old, group, old.name), strictness.inputs_of(self.new, group, new.name)
        inputs, moved = list(self._changed_inputs(new.name, before, after)), derived.moved(old, new)
        if not (inputs or moved or outside):
            return Change(old.name, old.title, "editorial", group == "tests", covered=True)
        numbers: Effect = "mixed" if moved else "equivalent"
        causes = {}
        if isinstance(old, TestPlan) and isinstance(new, TestPlan):
            numbers, causes = effect_of_numbers(old, new, before, after), new.length_causes(old)
        inputs = [replace(change, effect=numbers) if change.effect == "equivalent" else change for change in inputs]
        binding = {path: matter for path, matter in outside.items() if matter.effect != "editorial"}
        of_numbers = self.matters.of_numbers(new.name, numbers, inputs, moved)
        others = [self.matters.of_input(new.name, change, inputs) for change in inputs if not change.is_number]
        matters = (*of_numbers, *others, *binding.values())
        procedure = [matter for matter in matters if matter.is_procedure]
        effect = gravest(matter.effect for matter in matters)
        # A change of procedure gives way to numbers that moved, but not to a price or to a limit that does not bind.
        if effect == "procedure" and any(not change.internal for change in moved.values()):
            effect = numbers
        return Change(
            name=old.name,
            title=old.title,
            effect=effect,
            is_test=group == "tests",
            matters=matters,
            covered=not any(matter.effect in ("stricter", "mixed") for matter in (*of_numbers, *procedure)),
            inputs=tuple(inputs),
            derived=moved,
            causes=causes,
            outside=binding,
        )

    def _changed_inputs(self, test: str, old: Inputs, new: Inputs) -> Iterator[InputChange]:
        """The inputs to the numbers come as `equivalent`, until the numbers are judged."""
        directions = strictness.directions(old, new)
        for path in dict.fromkeys([*new, *old]):
            before, after = old.get(path), new.get(path)
            given = after or old[path]
            if path in directions and (given.role == "procedure" or directions[path] != "procedure"):
                is_reworded = directions[path] == "mixed" and bool(strictness.rewordings(path, old, new))
                role = "number" if given.role == "number" else "procedure"
                change = InputChange(path, before, after, role, directions[path], is_reworded)
                yield self.matters.as_decided(test, change)
            elif given.role != "procedure" and not (before and after and same(before.value, after.value)):
                yield InputChange(path, before, after, given.role, _effect_beside_the_procedure(given, before, after))


def _outside_the_tests(plan: Plan) -> Inputs:
    return {path: given for path, given in plan.inputs.items() if path[0] not in ("tests", "analyses")}


def _effect_beside_the_procedure(given: Input, old: Input | None, new: Input | None) -> Effect:
    if given.key.compared not in ("duty", "relief"):
        return "editorial" if given.role == "editorial" else "equivalent"
    before, after = (set(side.items) if side else set() for side in (old, new))
    if given.key.compared == "duty":
        return "looser" if before - after else "editorial"
    return "mixed" if after - before else "editorial"
