"""A changed input as a matter, and the decisions that lead from its old value to its new one."""

from collections.abc import Iterable, Mapping

from bogey.comparing.texts import in_every_language
from bogey.core.context import KeyPath
from bogey.core.inputs import Input, Term
from bogey.core.matters import Decision, DecisionKind, Matter
from bogey_schema.values import Reading
from bogey_schema.words import Prose


def matter_of(spec: str, test: str, path: KeyPath, old: Input | None, new: Input | None) -> Matter:
    """The change of one input that the lab acts on. Outside any test, `test` is empty."""
    key = ".".join(path)
    return Matter(spec, test, old={key: spelt(old)} if old else {}, new={key: spelt(new)} if new else {})


def spelt(given: Input) -> str:
    """All that an input tells the lab, a line for each item. A test sheet keeps enough to spell it the same way."""
    return "\n".join("; ".join(map(_spelt_term, item)) for item in given.items) or "given"


def accepted_steps(matter: Matter, decisions: Iterable[Decision], *kinds: DecisionKind) -> tuple[Decision, ...]:
    """The fewest decisions that add up to a change. Empty if they do not.

    Each step counts whole, and only from the values that it started at: half of an accepted trade is not accepted.
    A step may end where it began, as when 2 % becomes a share of another scale of temperature.
    """
    keys = {*matter.old, *matter.new}
    steps = []
    for decision in decisions:
        for step in decision.matters if decision.kind in kinds else ():
            if (step.spec, step.test) == (matter.spec, matter.test) and {*step.old, *step.new} <= keys:
                steps.append((step, decision))
    reached: list[tuple[Mapping[str, str], tuple[Decision, ...]]] = [(matter.old, ())]
    for values, way in reached:  # The list grows as it is walked.
        for step, decision in reversed(steps):
            after = _after(step, values)
            if after == matter.new:
                return (*way, decision)
            if after is not None and all(after != known for known, _way in reached):
                reached.append((after, (*way, decision)))
    return ()


def _after(step: Matter, values: Mapping[str, str]) -> dict[str, str] | None:
    if any(values.get(key) != step.old.get(key) for key in (*step.old, *step.new)):
        return None
    return {key: text for key, text in values.items() if key not in step.old} | dict(step.new)


def _spelt_term(term: Term) -> str:
    if isinstance(term, Prose):
        return in_every_language(term)
    if isinstance(term, Reading):
        return f"{term.value:.12g} {term.unit}".strip()
    return term
