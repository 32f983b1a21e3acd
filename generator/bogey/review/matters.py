"""A spec's changes as matters that a person can accept, each with the decisions that do."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from bogey.comparing.accepted import accepted_steps, matter_of, spelt
from bogey.comparing.demands import demands_digest
from bogey.core.context import KeyPath
from bogey.core.matters import Decision, Matter
from bogey.core.plan import Plan
from bogey.language import ENGLISH
from bogey.review.changes import Change, ChangeMatter, Effect, InputChange, SpecChange, gravest, lines_of

# What a person who accepts a test's numbers sees of their result. Another result is another matter.
_RESULTS = ("test_length", "required_load", "samples", "allowed_failures", "required_life", "acceleration_factor")


def with_matters(spec: SpecChange, decisions: Sequence[Decision]) -> SpecChange:
    """The same changes, each with its matters."""
    finder = _Finder(spec, decisions)
    changes = [replace(change, matters=tuple(finder.matters(change))) for change in spec.changes]
    return replace(spec, changes=tuple(changes))


@dataclass(frozen=True)
class _Finder:
    spec: SpecChange
    decisions: Sequence[Decision]

    def matters(self, change: Change) -> Iterator[ChangeMatter]:
        if change.effect in ("added", "removed"):
            yield self._weighed(self._came_or_went(change), "", change.effect)
            return
        numbers = [given for given in change.inputs if given.is_number]
        if change.numbers:
            keys = ", ".join(".".join(given.path) for given in numbers)
            effect = gravest([change.numbers, *(given.effect for given in numbers)])
            yield self._weighed(self._of_numbers(change, numbers), keys, effect)
        for given in change.inputs:
            if not given.is_number:
                yield self._of_input(change.name, given, given.effect, change.inputs)
        shared = {given.path: given for given in self.spec.inputs}
        for path, effect in change.outside.items():
            if path[0] == "sequences" and path[2] in ("tests", "samples"):
                yield self._weighed(self._of_sequence(path), ".".join(path), effect, is_procedure=True)
            elif path in shared:
                yield self._of_input("", shared[path], effect, ())

    def _of_input(self, test: str, given: InputChange, effect: Effect, others: Sequence[InputChange]) -> ChangeMatter:
        """What comes in place of a removed limit is part of the matter, or it could be eased after the decision."""
        matter = matter_of(self.spec.plan.id, test, given.path, given.old, given.new)
        if given.new is None and not given.is_reworded:
            new = [other for other in others if other.old is None and other.path[0] == given.path[0]]
            matter = replace(matter, new={".".join(other.path): spelt(other.new) for other in new if other.new})
        return self._weighed(matter, ".".join(given.path), effect, given.role == "procedure", given.is_reworded)

    def _of_numbers(self, change: Change, inputs: Sequence[InputChange]) -> Matter:
        """The numbers of a plan are judged as a whole, so they are accepted as a whole."""
        old, new = {}, {}
        for given in inputs:
            key = ".".join(given.path)
            if given.old:
                old[key] = "\n".join(lines_of(given.old, ENGLISH))
            if given.new:
                new[key] = "\n".join(lines_of(given.new, ENGLISH))
        for key, moved in change.derived.items():
            if key in _RESULTS or not inputs:
                old[f"{key} (derived)"], new[f"{key} (derived)"] = ENGLISH(moved.old), ENGLISH(moved.new)
        return Matter(self.spec.plan.id, change.name, old=old, new=new)

    def _of_sequence(self, path: KeyPath) -> Matter:
        old, new = (_sequence_in_words(plan, path) for plan in (self.spec.old, self.spec.new))
        return Matter(self.spec.plan.id, "", old=old, new=new)

    def _came_or_went(self, change: Change) -> Matter:
        """A removal holds what the test became under its new name, so that this cannot be eased afterwards."""
        plan = self.spec.old if change.effect == "removed" else self.spec.new
        assert plan
        there = {change.name: f"required ({demands_digest(plan, change.name)})"}
        if change.effect == "added":
            return Matter(plan.id, change.name, new=there)
        became = {}
        if successor := self.spec.successor:
            became["new id"] = f"{successor.id} ({_standing(successor)})"
        for other in self.spec.changes:
            if other.resembles and other.resembles.name == change.name:
                became["new name"] = f"{other.name} ({_standing(self.spec.plan, other.name)})"
        return Matter(plan.id, change.name, old={change.name: "required"}, new=became)

    def _weighed(
        self, matter: Matter, path: str, effect: Effect, is_procedure: bool = False, is_reworded: bool = False
    ) -> ChangeMatter:
        decisions = accepted_steps(matter, self.decisions, "change", "same-meaning")
        matter = replace(matter, summary=f"{path} ({effect})" if path else effect)
        return ChangeMatter(matter, path, effect, is_procedure, is_reworded, decisions)


def _standing(plan: Plan, member: str | None = None) -> str:
    """What a spec or one of its tests demands, of whom, and what may stand in for it."""
    parts = [demands_digest(plan, member)]
    for path, given in plan.inputs.items():
        if given.key.compared in ("duty", "relief") and (member is None or path[1:2] == (member,)):
            parts.append(f"{path[-1]}: {spelt(given)}")
    return "; ".join(parts)


def _sequence_in_words(plan: Plan | None, path: KeyPath) -> Mapping[str, str]:
    """Its order. Where its parts are at stake, also how many each step takes, and how long it ages them."""
    if plan is None or path[1] not in plan.sequences:
        return {}
    runs = plan.sequences[path[1]].runs
    steps = [run.plan.name for run in runs]
    if path[2] == "samples" or any(run.is_partial for run in runs):
        steps = [f"{run.plan.name}: {run.samples} parts, {ENGLISH(run.plan.bogey)}" for run in runs]
    return {".".join(path): "\n".join(steps)}
