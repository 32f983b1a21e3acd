"""A spec's inputs in one spelling, whatever the units, key order, short forms and fragments.

Diffs compare these, and the fingerprint is their digest.
"""

import functools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple

from bogey.core.context import KeyPath, TableContent
from bogey.core.kind import TestPlan
from bogey.wording import Amount, Phrase, Text, _
from bogey_schema.data import TableFile
from bogey_schema.figures import PictureFile
from bogey_schema.kinds.base import Test
from bogey_schema.life import Target
from bogey_schema.model import InOrder, Key, Model, Role, Stricter, keys_of
from bogey_schema.numbers import split_number, without_noise
from bogey_schema.project import digest
from bogey_schema.spec import Spec
from bogey_schema.units import UNITS, Quantity, find_first_unit, find_unit
from bogey_schema.values import Proportion, Reading
from bogey_schema.words import Prose, label_of

_BINDING = ("number", "procedure", None)

# A number with its unit, a text, or a name that must match exactly.
Term = Reading | Prose | str


@dataclass(frozen=True)
class Input:
    """`value` is for the fingerprint; `shown` is as the author wrote it. A list shows one item a line.

    `items` says what each line means to the lab. Unlike `value`, it knows every unit. It is empty for an input that
    only marks a member of a mapping, such as a measurement, as being there.
    `key` is what the nearest key declares, with the role that it inherits. `labels` names each step of the path.
    """

    key: Key
    labels: tuple[Text, ...]
    is_hashed: bool = True
    is_shared: bool = True
    value: Any = None
    shown: tuple[Text, ...] = ()
    is_prose: bool = False
    items: tuple[tuple[Term, ...], ...] = ()

    @property
    def role(self) -> str:
        """See `Key`."""
        return self.key.role or "number"


def same(old: Any, new: Any) -> bool:
    """Equal, but for the noise of a unit conversion."""
    if isinstance(old, tuple) and isinstance(new, tuple):
        return len(old) == len(new) and all(map(same, old, new))
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-9)
    return bool(old == new)


def spelt_value(value: Any) -> str:
    """A value as a digest takes it, without the noise of a conversion."""
    if isinstance(value, tuple):
        parts = [spelt_value(part) for part in value]
        return f"({','.join(parts)})"
    # Noise goes first: on a tie at the eighth digit it would decide the rounding.
    return f"{without_noise(value):.8g}" if isinstance(value, float) else repr(value)


class _Site(NamedTuple):
    """Where a value stands, with all that the keys above it declare. `unit` is that of a bare number."""

    path: KeyPath
    key: Key
    labels: tuple[Text, ...] = ()
    is_hashed: bool = True
    is_shared: bool = True
    unit: str = ""


# A value that is one input. That of a list holds, for each item, the leaves in it.
_Leaf = tuple[_Site, Any]


class Inputs(Mapping[KeyPath, Input]):
    """Every input of a spec, by its path. They are gathered on first use, as most builds need only the fingerprint."""

    def __init__(self, spec: Spec, tests: Mapping[str, TestPlan], tables: Mapping[KeyPath, TableContent]) -> None:
        self._spec, self._tests, self._tables = spec, tests, tables

    def __getitem__(self, path: KeyPath) -> Input:
        return self._by_path[path]

    def __iter__(self) -> Iterator[KeyPath]:
        return iter(self._by_path)

    def __len__(self) -> int:
        return len(self._by_path)

    def fingerprint(self) -> str:
        """A short digest of what the lab must do and show. Titles, notes and costs do not count."""
        binding = {}
        for site, node in self._leaves(self._spec, _Site((), Key())):
            if site.is_hashed and site.key.role in _BINDING:
                binding[site.path] = _value(site, node)
        for name, plan in self._tests.items():
            binding[name,] = (float(plan.samples),)
        code = digest(spelt_value(tuple(sorted(binding.items()))).encode())[:8].upper()
        return f"{code[:4]}-{code[4:]}"

    @functools.cached_property
    def _by_path(self) -> dict[KeyPath, Input]:
        return {site.path: self._input(site, node) for site, node in self._leaves(self._spec, _Site((), Key()))}

    def _leaves(self, node: Any, site: _Site) -> list[_Leaf]:
        if node is None:
            return []
        if isinstance(node, dict):
            return self._members(node, site)
        if isinstance(node, list):
            return [(site, [self._leaves(item, site) for item in node])] if node else []
        if isinstance(node, Model):
            return [(site, self._tables[site.path])] if isinstance(node, TableFile) else self._keys(node, site)
        return [(site, node)]

    def _members(self, node: dict[str, Any], site: _Site) -> list[_Leaf]:
        leaves: list[_Leaf] = [(site, node)] if isinstance(node, InOrder) and node else []
        for name, value in node.items():
            label = label_of(name, getattr(value, "label", None))
            member = site._replace(path=(*site.path, name), labels=(*site.labels, label), unit="")
            if site.key.stricter == "more" and isinstance(value, Model):
                leaves.append((member._replace(is_hashed=False), None))
            leaves += self._leaves(value, member)
        return leaves

    def _keys(self, model: Model, site: _Site) -> list[_Leaf]:
        values, leaves = model.canonical(), []
        if isinstance(model, Test):
            values |= self._tests[site.path[1]].canonical()
        for name, key, label, default in _declared(type(model), site.key.role, site.key.stricter):
            value = values[name]
            if value is None:
                continue
            if key.compared in ("rate", "pause"):
                key = _in_time(key, is_timed=self._tests[site.path[1]].unit == "h")
            is_hashed = site.is_hashed and key.hashed != "never"
            if is_hashed and default is not None and key.hashed == "unless_default":
                is_hashed = isinstance(value, Model) or value != default
            path, labels = site.path, site.labels
            if name != "value":  # A short form stands for this key, so it adds nothing to the path.
                path, labels = (*path, name), (*labels, label)
            unit = getattr(model, key.unit_by) if key.unit_by else ""
            leaves += self._leaves(value, _Site(path, key, labels, is_hashed, site.is_shared and key.shared, unit))
        return leaves

    def _input(self, site: _Site, node: Any) -> Input:
        made = functools.partial(Input, site.key, site.labels, site.is_hashed, site.is_shared, _value(site, node))
        if node is None:
            return made(shown=site.labels[-1:])
        if isinstance(node, InOrder):
            return made(shown=tuple(node), items=tuple((name,) for name in node))
        if isinstance(node, list):
            rows = [[self._input(*leaf) for leaf in row] for row in node]
            return made(
                shown=tuple(tuple(text for part in row for text in part.shown) for row in rows),
                is_prose=any(part.is_prose for row in rows for part in row),
                items=tuple(tuple(term for part in row for item in part.items for term in item) for row in rows),
            )
        terms = self._moment(node, site.path) if site.key.compared == "moment" else (_term(node, site),)
        is_prose = isinstance(node, Prose) and site.key.compared == "wording"
        return made(shown=(_shown(node, site.unit),), is_prose=is_prose, items=(terms,))

    def _moment(self, point: Amount | float, path: KeyPath) -> tuple[Term, ...]:
        """A point of a test, both as a share and as a length."""
        whole = self._tests[path[1]].bogey
        share = point.value / whole.value if isinstance(point, Amount) else point
        return Reading(without_noise(100 * share), "%"), Reading(without_noise(share * whole.value), whole.unit)


@functools.cache
def _declared(model: type[Model], role: Role | None, stricter: Stricter | None) -> list[tuple[str, Key, Phrase, Any]]:
    """The name, declaration, label and default of each key, under a key with this role and way of being stricter."""
    found = []
    for name, key in keys_of(model).items():
        if key.role is None or role == "editorial":
            key = replace(key, role=role)
        if stricter == "neither":
            key = replace(key, stricter="neither")
        found.append((name, key, Phrase(key.label, {}), model.model_fields[name].default))
    return found


def _in_time(key: Key, *, is_timed: bool) -> Key:
    """A rate or a pause sets the work that is done only in a test that counts hours."""
    if key.compared == "pause":
        return replace(key, stricter=None) if is_timed else key
    return replace(key, role="procedure") if is_timed else replace(key, stricter="neither")


def _sorting(item: tuple[Any, ...]) -> tuple[str, Any]:
    """A list may mix shares with lengths, or numbers with words, so like is sorted with like."""
    return str([type(part[0] if isinstance(part, tuple) else None) for part in item]), item


def _value(site: _Site, node: Any) -> Any:
    """A leaf as it is hashed."""
    match node:
        case Prose():
            english = " ".join(node.text().split())
            texts = [(code, " ".join(text.split())) for code, text in node.texts.items()]
            return english, *[text for text in texts if text[1] != english]
        case list():
            items = [tuple(_value(*leaf) for leaf in row if leaf[0].is_hashed == site.is_hashed) for row in node]
            return tuple(items if site.key.ordered else sorted(items, key=_sorting))
        case InOrder():
            return tuple(node)
        case PictureFile() | TableContent():
            return node.digest
        case Quantity():
            return node.base, node.unit.dimension
        case Reading() if unit := find_first_unit(node.unit):
            return Quantity(node.value, unit).base, unit.dimension
        case Reading() | Amount():
            return node.value, node.unit
        case Target():
            return node.kind, node.failed
        case date():
            return node.isoformat()
        case int() | float() if not isinstance(node, bool):
            return float(node)
    return node


def _shown(node: Any, unit: str) -> Any:
    """A single value as a `Text`. `unit` is that of a bare number."""
    match node:
        case TableContent():
            return _("a table of {rows} rows ({code})", rows=node.rows, code=node.digest[:6])
        case PictureFile():
            return _("a picture ({code})", code=node.digest[:6])
        case Reading():
            return Amount.exact(node.value, node.unit or unit)
        case Target():
            return str(node)
        case Proportion():
            return Amount.percent(node, digits=12)
        case int() | float() if not isinstance(node, bool):
            return Amount.exact(node)
    return node


def _term(value: Any, site: _Site) -> Term:
    """What a single value means. A number in points has the unit of a bare one."""
    key, unit = site.key, site.unit
    match value:
        case Prose():
            return value if key.compared == "wording" else _number_in(value) or value
        case str() if key.compared == "name":
            return Prose({"": value})
        case Quantity() if value.unit.symbol not in UNITS:
            return Reading(without_noise(value.base), value.unit.dimension)
        case Quantity():
            return Reading(value.value, value.unit.symbol)
        case Reading() if unit and value.unit in ("", "point", "points"):
            return Reading(value.value, unit)
        case Reading() | Amount():
            return Reading(value.value, value.unit)
        case Proportion():
            return Reading(float(value), "share")
        case int() | float():
            return Reading(float(value), "")
    return str(_value(site, value))


def _number_in(prose: Prose) -> Reading | None:
    """Text that is one number with its unit, in every language."""
    texts = set(prose.texts.values())
    parts = split_number(texts.pop()) if len(texts) == 1 else None
    if parts is None or not math.isfinite(parts[0]):
        return None
    unit = parts[1].replace("% ", "%")
    if find_unit(unit) or re.fullmatch(r"[^\d\s]*", unit):
        return Reading(parts[0], unit)
    return None
