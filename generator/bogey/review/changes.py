"""What a diff finds, and its JSON. The keys are public: add to them, and never rename one."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, get_args

from bogey.arguments import listed
from bogey.core.context import KeyPath
from bogey.core.inputs import Input
from bogey.core.matters import Decision, Matter
from bogey.core.plan import Plan
from bogey.language import Citations, Language, available
from bogey.planning.batch import Outcome
from bogey.planning.issued import Issue
from bogey.wording import Amount, Text
from bogey_schema.diagnostics import Diagnostic

# From the gravest to the mildest.
Effect = Literal["mixed", "looser", "stricter", "removed", "added", "procedure", "equivalent", "editorial"]
EFFECTS: tuple[Effect, ...] = get_args(Effect)
WEAKER: tuple[Effect, ...] = ("looser", "mixed", "removed")
GATES = ("weaker", *EFFECTS)


def gravest(effects: Iterable[Effect]) -> Effect:
    """Several effects as one, and none as `editorial`. What is harder in one place and easier in another is `mixed`.

    >>> gravest(["editorial", "stricter"]), gravest(["stricter", "removed"])
    ('stricter', 'mixed')
    """
    present = set(effects)
    if "stricter" in present and present.intersection(WEAKER):
        return "mixed"
    return min(present, key=EFFECTS.index, default="editorial")


@dataclass(frozen=True)
class InputChange:
    """A procedure input has an `effect` of its own. The inputs to a plan's numbers share that of the numbers.

    For `role`, see `Key`. A label binds nobody, but counts as procedure where a change to it is more than editorial.
    """

    path: KeyPath
    old: Input | None
    new: Input | None
    role: str
    effect: Effect
    is_reworded: bool = False

    @property
    def name(self) -> str:
        """Its keys, as an author knows them."""
        return ".".join(self.path)

    @property
    def sides(self) -> list[Input]:
        """The input as it is and as it was, where it is given."""
        return [side for side in (self.new, self.old) if side]

    @property
    def is_number(self) -> bool:
        """Whether it is judged with the test's numbers."""
        return self.role == "number"

    def in_words(self, language: str, then: Citations, now: Citations) -> tuple[list[str], list[str], str]:
        """The lines of both sides, and their language: this one, unless they differ only in another."""
        for code in (language, *available(), language):
            old = list(map(Language(code, then), self.old.shown if self.old else ()))
            new = list(map(Language(code, now), self.new.shown if self.new else ()))
            if old != new:
                break
        return old, new, code

    def to_json(self) -> dict[str, Any]:
        """Prose is in English, unless only a translation changed."""
        old, new, _code = self.in_words("en", {}, {})
        old_value, new_value = _input_json(self.old, old), _input_json(self.new, new)
        return {"path": self.name, "old": old_value, "new": new_value, "effect": self.effect}


@dataclass(frozen=True)
class DerivedChange:
    """A computed value that moved. An `internal` one is kept from the supplier."""

    label: Text
    old: Amount | bool | str | None
    new: Amount | bool | str | None
    internal: bool = False

    @property
    def percent(self) -> float | None:
        """By how much it moved, where that can be said."""
        if not (isinstance(self.old, Amount) and isinstance(self.new, Amount)):
            return None
        if self.old.unit != self.new.unit or not self.old.value:
            return None
        return 100 * (self.new.value / self.old.value - 1)

    def to_json(self) -> dict[str, Any]:
        """The values without their units."""
        old, new = (side.value if isinstance(side, Amount) else side for side in (self.old, self.new))
        return {"old": old, "new": new, "percent": self.percent}


@dataclass(frozen=True)
class ChangeMatter:
    """One change as a person accepts it. It is open without `decisions`; several of them are steps that add up."""

    matter: Matter
    path: str
    effect: Effect
    is_procedure: bool
    is_reworded: bool
    decisions: tuple[Decision, ...]

    def to_json(self) -> dict[str, Any]:
        """Who decided and why is that of the last step."""
        matter = self.matter
        document: dict[str, Any] = {"id": matter.id, "spec": matter.spec, "test": matter.test or None}
        document |= {"path": self.path, "effect": self.effect}
        if self.decisions:
            document |= self.decisions[-1].to_json()
            document["steps"] = [decision.to_json() | {"file": decision.file} for decision in self.decisions]
        return document


@dataclass(frozen=True)
class Change:
    """One test or analysis. `covered` says whether a pass of the old test demonstrates the new one.

    `outside` holds those of its `matters` that are changes elsewhere in the spec, each with its effect on this test.
    An added test that looks like a removed one is compared with it in `resembles`, which has that one's name.
    `repeat` has its runs that must be repeated, each with the run that causes that.
    """

    name: str
    title: Text
    effect: Effect
    is_test: bool
    matters: tuple[ChangeMatter, ...] = ()
    covered: bool | None = None
    inputs: tuple[InputChange, ...] = ()
    derived: Mapping[str, DerivedChange] = field(default_factory=dict)
    causes: Mapping[KeyPath, float] = field(default_factory=dict)
    outside: Mapping[KeyPath, ChangeMatter] = field(default_factory=dict)
    resembles: "Change | None" = None
    repeat: Mapping[str, str] = field(default_factory=dict)

    @property
    def procedure_changed(self) -> bool:
        """Whether anything changed that the lab acts on, beside the numbers."""
        return any(each.is_procedure for each in self.matters)

    @property
    def binds(self) -> bool:
        """Whether the procedure changed, or any number but a price."""
        has_result = any(not result.internal for result in self.derived.values())
        return self.procedure_changed or has_result or any(given.is_number for given in self.inputs)

    def stopped_by(self, gates: Collection[str]) -> list[ChangeMatter]:
        """The matters, open or accepted, for which a gate on these effects stops it."""
        effects: Collection[Effect] = ()
        if self.effect in gates:
            effects = WEAKER if self.effect in WEAKER else (self.effect,)
        return [each for each in self.matters if each.effect in effects or (each.is_procedure and "procedure" in gates)]

    @property
    def needs_reading(self) -> bool:
        """Whether the procedure changed in a way that only a person can judge."""
        return any(each.effect == "procedure" and not each.is_reworded for each in self.matters)

    def to_json(self) -> dict[str, Any]:
        """What is unchanged is left out."""
        document: dict[str, Any] = {
            "effect": self.effect,
            "inputs": [change.to_json() for change in self.inputs],
            "derived": {key: change.to_json() for key, change in self.derived.items()},
        }
        if self.is_test:
            document |= {
                "earlier_results_cover": self.covered,
                "procedure_changed": self.procedure_changed,
                "length_causes": [{"path": ".".join(path), "factor": factor} for path, factor in self.causes.items()],
                "outside": [{"path": each.path, "effect": each.effect} for each in self.outside.values()],
            }
        if self.resembles:
            document["resembles"] = {"name": self.resembles.name, **self.resembles.to_json()}
        return document


@dataclass(frozen=True)
class SpecChange:
    """`inputs` and `derived` lie outside any test or analysis. An added spec has no `old`; a removed one no `new`.

    An added spec that looks like a removed one is compared with it in `resembles`.
    In a comparison with what was issued, `old` is `held_by` these suppliers.
    """

    old: Plan | None
    new: Plan | None
    inputs: tuple[InputChange, ...]
    changes: tuple[Change, ...]
    derived: Mapping[str, DerivedChange] = field(default_factory=dict)
    resembles: "SpecChange | None" = None
    held_by: tuple[str, ...] = ()

    @property
    def runs_to_repeat(self) -> list[str]:
        """The runs for which a sheet of the old revision is stale, in the plan's order."""
        keys = {key for change in self.changes for key in change.repeat}
        return [key for key in self.plan.runs if key in keys]

    @property
    def plan(self) -> Plan:
        """The new plan, or else the old."""
        return next(side for side in (self.new, self.old) if side)

    @property
    def effect(self) -> Effect:
        """The gravest effect on any of its tests."""
        return gravest(change.effect for change in self.changes)

    @property
    def needs_revision(self) -> bool:
        """The requirement changed while its revision did not."""
        if not (self.old and self.new):
            return False
        if self.old.id != self.new.id or self.old.spec.revision != self.new.spec.revision:
            return False
        return any(change.binds for change in self.changes)

    def to_json(self) -> dict[str, Any]:
        """What is unchanged is left out."""
        document = {
            "effect": self.effect,
            "revision": {"old": self.old and self.old.spec.revision, "new": self.new and self.new.spec.revision},
            "needs_revision": self.needs_revision,
            "runs_to_repeat": self.runs_to_repeat,
            "inputs": [change.to_json() for change in self.inputs],
            "derived": {key: change.to_json() for key, change in self.derived.items()},
            "tests": {change.name: change.to_json() for change in self.changes if change.is_test},
            "analyses": {change.name: change.to_json() for change in self.changes if not change.is_test},
        }
        if self.held_by:
            document["held_by"] = list(self.held_by)
        if self.resembles and self.resembles.old:
            document["resembles"] = {"id": self.resembles.old.id, **self.resembles.to_json()}
        return document


@dataclass(frozen=True)
class Diff:
    """`specs` holds each changed spec by id. `invalid` names those not compared; `diagnostics` says why.

    `root` is that of the project in which a decision on it belongs. `issues` are what suppliers hold, if that is the
    old side.
    """

    specs: Mapping[str, SpecChange]
    invalid: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]
    root: Path
    issues: Sequence[Issue]

    @staticmethod
    def of(
        specs: Mapping[str, SpecChange], read: Iterable[Outcome], root: Path, issues: Sequence[Issue] = ()
    ) -> "Diff":
        """Those of the specs that changed, and the faults of the files that were read."""
        broken = [outcome for outcome in read if outcome.plan is None]
        invalid = dict.fromkeys(outcome.id or outcome.path.name for outcome in broken)
        errors = dict.fromkeys(fault for each in broken for fault in each.diagnostics if fault.severity == "error")
        changed = {key: spec for key, spec in specs.items() if spec.changes}
        return Diff(changed, tuple(invalid), tuple(errors), root, issues)

    @property
    def accepted(self) -> list[ChangeMatter]:
        """The matters that a person has accepted."""
        return _each_once(each for change in self._changes for each in change.matters if each.decisions)

    def open(self, fail_on: Iterable[str] = "weaker") -> list[ChangeMatter]:
        """The matters that a gate on these effects stops, and that nobody has accepted."""
        gates = _gates(fail_on)
        return _each_once(each for change in self._changes for each in change.stopped_by(gates) if not each.decisions)

    @property
    def _changes(self) -> list[Change]:
        return [change for spec in self.specs.values() for change in spec.changes]

    def objections(self, fail_on: Iterable[str] = (), require_revision: bool = False) -> list[str]:
        """Why a gate says no. Empty if it says yes. `fail_on` holds effects, or `weaker` for all that may weaken."""
        gates, found = _gates(fail_on), []
        for spec_id, spec in self.specs.items():
            for change in spec.changes:
                stopped = change.stopped_by(gates)
                if stopped and all(each.decisions for each in stopped):
                    continue
                if change.effect in gates:
                    found.append(f"{spec_id} {change.name} is {change.effect}")
                elif stopped:
                    found.append(f"{spec_id} {change.name} changes its procedure")
            if require_revision and spec.needs_revision:
                found.append(f"{spec_id} changed, but its revision did not")
        if gates or require_revision:
            found += [f"{name} could not be compared" for name in self.invalid]
        return found

    def to_json(self, fail_on: Iterable[str] = ()) -> dict[str, Any]:
        """The JSON of `bogey diff`. What may weaken a test is open under any gate."""
        return {
            "format": 1,
            "specs": {spec_id: spec.to_json() for spec_id, spec in self.specs.items()},
            "open": [each.to_json() for each in self.open({*WEAKER, *_gates(fail_on)})],
            "accepted": [each.to_json() for each in self.accepted],
            "issued": [
                {"spec": each.spec, "to": each.to, "revision": each.revision, "date": each.when.date().isoformat()}
                for each in self.issues
            ],
            "invalid": list(self.invalid),
            "diagnostics": [diagnostic.to_json() for diagnostic in self.diagnostics],
        }


def _gates(fail_on: Iterable[str]) -> set[str]:
    gates = set(listed("fail_on", fail_on, GATES) if fail_on else ())
    return gates.union(WEAKER) if "weaker" in gates else gates


def _each_once(matters: Iterable[ChangeMatter]) -> list[ChangeMatter]:
    """A change outside the tests is one matter, with the gravest effect that it has on any of them."""
    by_id: dict[str, ChangeMatter] = {}
    for each in matters:
        known = by_id.setdefault(each.matter.id, each)
        if EFFECTS.index(each.effect) < EFFECTS.index(known.effect):
            by_id[each.matter.id] = each
    return list(by_id.values())


def _input_json(given: Input | None, lines: list[str]) -> float | str | None:
    if given is None:
        return None
    return given.value if isinstance(given.value, float) else "\n".join(lines)
