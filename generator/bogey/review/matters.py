"""A spec's changes as matters that a person can accept, each with the decisions that do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from bogey.comparing.accepted import accepted_steps, matter_of, spelt
from bogey.comparing.demands import demands_digest
from bogey.core.context import KeyPath
from bogey.core.matters import Decision, Matter
from bogey.core.plan import Plan
from bogey.language import ENGLISH
from bogey.review.changes import ChangeMatter, DerivedChange, Effect, InputChange, gravest

# What a person who accepts a test's numbers sees of their result. Another result is another matter.
_RESULTS = ("test_length", "required_load", "samples", "allowed_failures", "required_life", "acceleration_factor")


@dataclass(frozen=True)
class Matters:
    """Spells the changes to the spec with this id. Outside any test, `test` is empty."""

    spec: str
    decisions: Sequence[Decision]

    def as_decided(self, test: str, given: InputChange) -> InputChange:
        """Other words make a test no harder or easier, once a person has said that they mean the same."""
        if not given.is_reworded:
            return given
        matter = matter_of(self.spec, test, given.path, given.old, given.new)
        if accepted_steps(matter, self.decisions, "same-meaning"):
            return replace(given, effect="procedure")
        return given

    def of_input(self, test: str, given: InputChange, others: Sequence[InputChange] = ()) -> ChangeMatter:
        """What comes in place of a removed limit is part of the matter, or it could be eased after the decision."""
        matter = matter_of(self.spec, test, given.path, given.old, given.new)
        if given.new is None and not given.is_reworded:
            new = [other for other in others if other.old is None and other.path[0] == given.path[0]]
            matter = replace(matter, new={other.name: spelt(other.new) for other in new if other.new})
        return self._weighed(matter, given.name, given.effect, given.role == "procedure", given.is_reworded)

    def of_numbers(
        self, test: str, effect: Effect, inputs: Sequence[InputChange], moved: Mapping[str, DerivedChange]
    ) -> list[ChangeMatter]:
        """One matter, if the numbers changed: they are judged as a whole, so they are accepted as a whole."""
        numbers = [given for given in inputs if given.is_number]
        if not (numbers or moved or effect != "equivalent"):
            return []
        old, new = {}, {}
        for given in numbers:
            effect = gravest([effect, given.effect])
            if given.old:
                old[given.name] = "\n".join(map(ENGLISH, given.old.shown))
            if given.new:
                new[given.name] = "\n".join(map(ENGLISH, given.new.shown))
        for key, result in moved.items():
            if key in _RESULTS or not numbers:
                old[f"{key} (derived)"], new[f"{key} (derived)"] = ENGLISH(result.old), ENGLISH(result.new)
        names = ", ".join(given.name for given in numbers)
        return [self._weighed(Matter(self.spec, test, old=old, new=new), names, effect)]

    def of_sequence(self, old: Plan, new: Plan, path: KeyPath, effect: Effect) -> ChangeMatter:
        """A change to a sequence's order or parts, with its effect on one test."""
        matter = Matter(self.spec, "", old=_sequence_in_words(old, path), new=_sequence_in_words(new, path))
        return self._weighed(matter, ".".join(path), effect, is_procedure=True)

    def of_addition(self, plan: Plan, test: str) -> ChangeMatter:
        """A new test or analysis, as it stands now."""
        matter = Matter(self.spec, test, new={test: f"required ({demands_digest(plan, test)})"})
        return self._weighed(matter, "", "added")

    def of_removal(self, test: str, became: Mapping[str, str]) -> ChangeMatter:
        """A removal holds what the test `became` under its new name, so that this cannot be eased afterwards."""
        return self._weighed(Matter(self.spec, test, old={test: "required"}, new=became), "", "removed")

    def _weighed(
        self, matter: Matter, path: str, effect: Effect, is_procedure: bool = False, is_reworded: bool = False
    ) -> ChangeMatter:
        decisions = accepted_steps(matter, self.decisions, "change", "same-meaning")
        matter = replace(matter, summary=f"{path} ({effect})" if path else effect)
        return ChangeMatter(matter, path, effect, is_procedure, is_reworded, decisions)


def standing(plan: Plan, member: str | None = None) -> str:
    """A spec or one of its tests by name, with what it demands, of whom, and what may stand in for it."""
    parts = [demands_digest(plan, member)]
    for path, given in plan.inputs.items():
        if given.key.compared in ("duty", "relief") and (member is None or path[1:2] == (member,)):
            parts.append(f"{path[-1]}: {spelt(given)}")
    return f"{member or plan.id} ({'; '.join(parts)})"


def _sequence_in_words(plan: Plan, path: KeyPath) -> Mapping[str, str]:
    """Its order. Where its parts are at stake, also how many each step takes, and how long it ages them."""
    if path[1] not in plan.sequences:
        return {}
    runs = plan.sequences[path[1]].runs
    steps = [run.plan.name for run in runs]
    if path[2] == "samples" or any(run.is_partial for run in runs):
        steps = [f"{run.plan.name}: {run.samples} parts, {ENGLISH(run.plan.bogey)}" for run in runs]
    return {".".join(path): "\n".join(steps)}
