"""Which way each change to a procedure goes: limits, conditions, criteria, steps and the like.

It reads only what the keys declare (see `Key`). A change that is not shown to be harmless or harder is `mixed`,
and so is every change to words. The numbers of a plan are judged as a whole, in `numbers.py`.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from bogey.comparing import readings
from bogey.comparing.texts import has_same_numbers, is_same_text
from bogey.core.context import KeyPath
from bogey.core.inputs import Input, Term
from bogey.core.plan import Plan
from bogey.language import CITATION, ENGLISH
from bogey_schema.model import Key
from bogey_schema.units import find_unit
from bogey_schema.values import Reading
from bogey_schema.words import Prose, label_of

# `procedure` is a change that makes the test no harder or easier, such as another number of spares.
Direction = Literal["stricter", "looser", "mixed", "procedure"]
Inputs = Mapping[KeyPath, Input]
_Item = tuple[Term, ...]
_Curve = list[tuple[float, float]]


def inputs_of(plan: Plan, *prefix: str) -> dict[KeyPath, Input]:
    """The inputs below a path such as ("tests", NAME), by the rest of their paths.

    What a test cites from another test or an analysis is filled in: nothing else in it would show that move.
    """

    def cite(found: re.Match[str]) -> str:
        name = found[2].strip()
        is_foreign = len(prefix) == 2 and not name.startswith(f"{prefix[1]}.")
        if found[1] or not is_foreign or ("", name) not in plan.citations:
            return found[0]
        return ENGLISH(plan.citations["", name])

    def filled(term: Term) -> Term:
        if isinstance(term, Prose):
            return Prose({code: CITATION.sub(cite, text) for code, text in term.texts.items()})
        return term

    return {
        path[len(prefix) :]: replace(given, items=tuple(tuple(map(filled, item)) for item in given.items))
        for path, given in plan.inputs.items()
        if path[: len(prefix)] == prefix
    }


def spec_inputs(plan: Plan) -> dict[KeyPath, Input]:
    """The inputs that hold for every test of a spec, such as its part and its scope."""
    return {path: given for path, given in plan.inputs.items() if path[0] not in ("tests", "sequences", "analyses")}


def is_judged(path: KeyPath, inputs: Inputs) -> bool:
    """Whether the lab acts on this input or on the name that it gives, or it says which way another one is harder."""
    if path not in inputs:
        return False
    return (
        inputs[path].role == "procedure" or inputs[path].key.compared in ("name", "rate") or gives_a_way(path, inputs)
    )


def directions(old: Inputs, new: Inputs) -> dict[KeyPath, Direction]:
    """The direction of each procedure input that changed. One that means the same on both sides is left out."""
    sides = _Sides(old, new)
    paths = [path for path in dict.fromkeys([*new, *old]) if is_judged(path, old) or is_judged(path, new)]
    found = {path: direction for path in paths if (direction := sides.judge(path))}
    # A member that came or went is named by its keys, where it has any.
    parents = {path[:length] for path in found for length in range(len(path))}
    return {path: direction for path, direction in found.items() if path not in parents or sides.either(path).items}


def rewordings(path: KeyPath, old: Inputs, new: Inputs) -> tuple[tuple[Prose, Prose], ...]:
    """Each text then and now, if an input changed in words alone: no number, and no item added, removed or moved."""
    key = (new.get(path) or old[path]).key
    if key.compared == "name":
        return _paired([(_name(path, old),)], [(_name(path, new),)], key)
    if path not in old or path not in new or len(old[path].items) != len(new[path].items):
        return ()
    if key.stricter == "more":
        return _paired(*_unmatched(old[path].items, new[path].items, key), key)
    changed = [pair for pair in zip(old[path].items, new[path].items, strict=True) if not _is_same_item(*pair, key)]
    if any(_is_same_item(before, after, key) for before, _ in changed for _, after in changed):
        return ()
    return _paired([before for before, _ in changed], [after for _, after in changed], key)


def gives_a_way(path: KeyPath, inputs: Inputs) -> bool:
    """Whether the input says which way the one above it is harder."""
    return path[:-1] in inputs and inputs[path[:-1]].key.stricter_by == path[-1]


@dataclass(frozen=True)
class _Sides:
    old: Inputs
    new: Inputs
    curves: dict[KeyPath, list[_Curve]] = field(default_factory=dict)

    def either(self, path: KeyPath) -> Input:
        return self.new.get(path) or self.old[path]

    def judge(self, path: KeyPath) -> Direction | None:
        key = self.either(path).key
        old, new = _in_force(path, key, self.old), _in_force(path, key, self.new)
        if old and new and _is_a_share(new) and _scales(path[:-1], self.old) != _scales(path[:-1], self.new):
            return "mixed"
        if old and new and _are_same(old.items, new.items, key):
            return None
        if gives_a_way(path, self.old) or gives_a_way(path, self.new):
            # It changes no test by itself, but decides how every later change is judged.
            return "mixed" if path[:-1] in self.old and path[:-1] in self.new else None
        if key.compared == "name":
            return self._label(path)
        if key.compared == "rate" and key.stricter == "neither":
            return _pace(old, new, key)
        if key.compared == "curve":
            return self._point(path, key)
        if key.compared == "unit" and new and not _converts(old or new, new):
            return "mixed"
        if old is None:
            return self._added(path, key)
        if new is None:
            return self._removed(path, key)
        match self._way(path, key):
            case "neither":
                return "procedure"
            case "more":
                return _as_sets(old.items, new.items, key)
            case "higher" | "lower" as way if _is_a_number(old) and _is_a_number(new):
                return _along(way, _order(old.items[0][0], new.items[0][0], key))
            case "lower" if key.compared == "difference":
                return _as_larger_of(old.items, new.items, key)
        return "mixed"

    def _label(self, path: KeyPath) -> Direction | None:
        """A label that goes with its measurement or stress is judged with that. One that comes is new words."""
        if not any(other[: len(path) - 1] == path[:-1] for other in self.new):
            return None
        return None if is_same_text(_name(path, self.old), _name(path, self.new)) else "mixed"

    def _way(self, path: KeyPath, key: Key) -> str | None:
        """The way in which an input is harder. Where the spec says it, both sides must agree."""
        if not key.stricter_by:
            return key.stricter
        old, new = (side.get((*path, key.stricter_by)) for side in (self.old, self.new))
        return str(new.items[0][0]) if old and new and old.items == new.items else None

    def _added(self, path: KeyPath, key: Key) -> Direction:
        if key.when_added:
            return key.when_added
        members = _members_above(path, self.new)
        if _has_words(self.new[path].items) and key.stricter != "neither":
            return "mixed"
        if new_names := [member[-1] for member in members if member not in self.old]:
            # A key stands in for a label, so one of several words could tell the lab anything.
            return "stricter" if all(name.isalnum() for name in new_names) else "mixed"
        if key.stricter == "neither":
            return "procedure"
        if key.stricter == "more" and not key.has_fallback:
            return "stricter"
        # A limit is one more way to fail. A tolerance or a profile, where there was none, may as well be a relief.
        return "stricter" if members and key.stricter in ("higher", "lower") else "mixed"

    def _removed(self, path: KeyPath, key: Key) -> Direction:
        if key.when_added and not self._goes_with_the_rest(path):
            return "looser" if key.when_added == "stricter" else "stricter"
        if any(member not in self.new for member in _members_above(path, self.old)):
            return "looser"
        if key.stricter == "neither":
            return "procedure"
        return "looser" if key.stricter else "mixed"

    def _goes_with_the_rest(self, path: KeyPath) -> bool:
        """A band without its cap is harder, but no band at all is not."""
        rest = [other for other, given in self.old.items() if other[:-1] == path[:-1] and not given.key.when_added]
        return bool(rest) and not any(other in self.new for other in rest)

    def _point(self, path: KeyPath, key: Key) -> Direction:
        """Two curves of straight lines differ most at the points of one or the other."""
        parent = path[:-1]
        if parent not in self.curves:
            self.curves[parent] = [_curve(parent, side) for side in (self.old, self.new)]
        old, new = self.curves[parent]
        if not old:
            return "mixed"
        before, after = (Reading(readings.level_at(curve, _frequency(path)), "") for curve in (old, new))
        return _along(key.stricter, readings.compare(before, after))


def _in_force(path: KeyPath, key: Key, inputs: Inputs) -> Input | None:
    """An input, or the one that holds where it is absent."""
    if path in inputs or not key.otherwise:
        return inputs.get(path)
    steps = key.otherwise.split("/")
    return inputs.get((*path[: -len(steps)], steps[-1]))


def _members_above(path: KeyPath, inputs: Inputs) -> list[KeyPath]:
    above = (path[:length] for length in range(1, len(path) + 1))
    return [member for member in above if member in inputs and not inputs[member].items]


def _name(path: KeyPath, inputs: Inputs) -> Prose:
    """A label, or the key that stands in for it."""
    label = inputs[path].items[0][0] if path in inputs else None
    return label if isinstance(label, Prose) else label_of(path[-2], None)


def _pace(old: Input | None, new: Input | None, key: Key) -> Direction:
    """The rig's speed in a test that counts cycles. No law weighs what a faster rig spares the part."""
    if old is None:
        return "procedure"
    is_slower = new is not None and _order(old.items[0][0], new.items[0][0], key) == -1
    return "procedure" if is_slower else "mixed"


def _is_a_share(given: Input) -> bool:
    terms = [term for item in given.items for term in item if isinstance(term, Reading)]
    return given.key.compared == "difference" and any(term.unit in ("%", "share") for term in terms)


def _scales(parent: KeyPath, inputs: Inputs) -> set[tuple[KeyPath, float]]:
    """The zero point of each temperature below a path. 2 % of 85 °C is less than 2 % of 358.15 K."""
    found = set()
    for path, given in inputs.items():
        if path[: len(parent)] == parent and given.items and given.items[0]:
            term = given.items[0][0]
            symbol = term.unit if isinstance(term, Reading) else term
            unit = find_unit(symbol) if isinstance(symbol, str) else None
            if unit and unit.offset:
                found.add((path, unit.offset))
    return found


def _frequency(path: KeyPath) -> float:
    return float(path[-1].split()[0].replace(",", ""))


def _curve(parent: KeyPath, inputs: Inputs) -> _Curve:
    levels = {path: given.items[0][0] for path, given in inputs.items() if path[:-1] == parent}
    return sorted((_frequency(path), level.value) for path, level in levels.items() if isinstance(level, Reading))


def _is_a_number(given: Input) -> bool:
    return len(given.items) == 1 and len(given.items[0]) == 1 and isinstance(given.items[0][0], Reading)


def _order(old: Term, new: Term, key: Key) -> int | None:
    if isinstance(old, Reading) and isinstance(new, Reading):
        return readings.compare(old, new, is_difference=key.compared == "difference")
    return None


def _along(way: str | None, order: int | None) -> Direction:
    match way, order:
        case _, 0:
            return "procedure"
        case ("higher", 1) | ("lower", -1):
            return "stricter"
        case ("higher", -1) | ("lower", 1):
            return "looser"
    return "mixed"


def _is_same_term(old: Term, new: Term, key: Key) -> bool:
    if isinstance(old, Reading) or isinstance(new, Reading):
        return _order(old, new, key) == 0
    return is_same_text(_as_text(old), _as_text(new))


def _as_text(term: Prose | str) -> Prose:
    return term if isinstance(term, Prose) else Prose({"": term})


def _is_same_item(old: _Item, new: _Item, key: Key) -> bool:
    return len(old) == len(new) and all(_is_same_term(*terms, key) for terms in zip(old, new, strict=True))


def _are_same(old: Sequence[_Item], new: Sequence[_Item], key: Key) -> bool:
    if len(old) != len(new):
        return False
    if key.ordered:
        return all(_is_same_item(*items, key) for items in zip(old, new, strict=True))
    return not _unmatched(old, new, key)[0]


def _unmatched(old: Sequence[_Item], new: Sequence[_Item], key: Key) -> tuple[list[_Item], list[_Item]]:
    """The items that were lost and those that were gained, once each has been paired with at most one other.

    A moment stays where it is if its share does, or its length.
    """
    lost, gained = list(old), list(new)
    for part in (slice(1), slice(1, 2)) if key.compared == "moment" else (slice(None),):
        waiting, lost = lost, []
        for item in waiting:
            twin = next((other for other in gained if _is_same_item(item[part], other[part], key)), None)
            if twin is None:
                lost.append(item)
            else:
                gained.remove(twin)
    return lost, gained


def _paired(lost: Sequence[_Item], gained: Sequence[_Item], key: Key) -> tuple[tuple[Prose, Prose], ...]:
    """The texts that differ between items in the same place. Empty if anything else does."""
    pairs = []
    for old, new in zip(lost, gained, strict=True):
        if len(old) != len(new):
            return ()
        for before, after in zip(old, new, strict=True):
            if _is_same_term(before, after, key):
                continue
            if isinstance(before, Reading) or not isinstance(after, Prose):
                return ()
            pairs.append((_as_text(before), after))
    return tuple(pairs) if all(has_same_numbers(*pair) for pair in pairs) else ()


def _has_words(items: Sequence[_Item]) -> bool:
    """New words may as well take something back as ask for more. A unit that Bogey does not know is words."""
    terms = [term for item in items for term in item]
    units = {term.unit for term in terms if isinstance(term, Reading)} - {"", "share"}
    return any(isinstance(term, Prose) for term in terms) or not all(map(find_unit, units))


def _converts(old: Input, new: Input) -> bool:
    """Whether both name known units of one kind."""
    before, after = (str(side.items[0][0]) for side in (old, new))
    return find_unit(after) is not None and Reading(1, before).to(after) is not None


def _as_larger_of(old: Sequence[_Item], new: Sequence[_Item], key: Key) -> Direction:
    """Of allowances of which the largest holds, one side is no wider if the other matches each of its own."""

    def is_no_wider(side: Sequence[_Item], other: Sequence[_Item]) -> bool:
        return all(any(_order(own[0], theirs[0], key) in (0, 1) for theirs in other) for own in side)

    if is_no_wider(new, old):
        return "stricter"
    return "looser" if is_no_wider(old, new) else "mixed"


def _as_sets(old: Sequence[_Item], new: Sequence[_Item], key: Key) -> Direction:
    """Each item is one more demand, whatever their order."""
    lost, gained = _unmatched(old, new, key)
    lost = [item for item in lost if old.count(item) == 1 or item not in new]  # A repeated item is one demand.
    if (lost and gained) or _has_words(gained):
        return "mixed"
    if lost:
        return "looser"
    return "stricter" if gained else "procedure"
