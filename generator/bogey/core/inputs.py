"""A spec's inputs in one spelling, whatever the units, key order, short forms and fragments.

Diffs compare these, and the fingerprint is their digest.
"""

import functools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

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

_BINDING = ("number", "procedure")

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


def collect(spec: Spec, tests: Mapping[str, TestPlan], tables: Mapping[KeyPath, TableContent]) -> dict[KeyPath, Input]:
    """Every input of a spec, by its path."""
    return dict(_Walker(tests, tables).walk(spec, (), Input(Key(), ())))


def fingerprint(inputs: Mapping[KeyPath, Input], tests: Mapping[str, TestPlan]) -> str:
    """A short digest of what the lab must do and show. Titles, notes and costs do not count."""
    binding = {path: given.value for path, given in inputs.items() if given.is_hashed and given.role in _BINDING}
    binding |= {(name,): (float(plan.samples),) for name, plan in tests.items()}
    code = digest(spelt_value(tuple(sorted(binding.items()))).encode())[:8].upper()
    return f"{code[:4]}-{code[4:]}"


def spelt_value(value: Any) -> str:
    """A value as a digest takes it, without the noise of a conversion."""
    if isinstance(value, tuple):
        return "(" + ",".join(map(spelt_value, value)) + ")"
    # Noise goes first: on a tie at the eighth digit it would decide the rounding.
    return f"{without_noise(value):.8g}" if isinstance(value, float) else repr(value)


@dataclass(frozen=True)
class _Walker:
    tests: Mapping[str, TestPlan]
    tables: Mapping[KeyPath, TableContent]

    def walk(self, node: Any, path: KeyPath, blank: Input, unit: str = "") -> Iterator[tuple[KeyPath, Input]]:
        """`blank` is an input without a value, with all that the keys above declare. `unit` is a bare number's."""
        if node is None or node == []:
            return
        if isinstance(node, TableFile):
            content = self.tables[path]
            shown = _("a table of {rows} rows ({code})", rows=content.rows, code=content.digest[:6])
            yield path, replace(blank, value=content.digest, shown=(shown,), items=((content.digest,),))
        elif isinstance(node, Model):
            yield from self._model(node, path, blank)
        elif isinstance(node, dict):
            yield from self._mapping(node, path, blank)
        elif isinstance(node, list):
            yield path, self._list(node, path, blank)
        else:
            value, shown_as = _leaf(node)
            if isinstance(node, Reading) and not node.unit:
                shown_as = Amount.exact(node.value, unit)
            terms = self._moment(node, path) if blank.key.compared == "moment" else (_term(node, blank.key, unit),)
            is_prose = isinstance(node, Prose) and blank.key.compared == "wording"
            declared = blank.key, blank.labels, blank.is_hashed, blank.is_shared
            yield path, Input(*declared, value, (shown_as,), is_prose, (terms,))

    def _mapping(self, node: dict[str, Any], path: KeyPath, blank: Input) -> Iterator[tuple[KeyPath, Input]]:
        if isinstance(node, InOrder) and node:
            yield path, replace(blank, value=tuple(node), shown=tuple(node), items=tuple((name,) for name in node))
        for name, value in node.items():
            label = label_of(name, getattr(value, "label", None))
            member = replace(blank, labels=(*blank.labels, label))
            if blank.key.stricter == "more" and isinstance(value, Model):
                yield (*path, name), replace(member, is_hashed=False, shown=(label,))
            yield from self.walk(value, (*path, name), member)

    def _list(self, node: list[Any], path: KeyPath, blank: Input) -> Input:
        rows = [[part for _path, part in self.walk(item, path, blank)] for item in node]
        values = [tuple(part.value for part in row if part.is_hashed == blank.is_hashed) for row in rows]
        return replace(
            blank,
            value=tuple(values if blank.key.ordered else sorted(values, key=_sorting)),
            shown=tuple(tuple(text for part in row for text in part.shown) for row in rows),
            is_prose=any(part.is_prose for row in rows for part in row),
            items=tuple(tuple(term for part in row for item in part.items for term in item) for row in rows),
        )

    def _moment(self, point: Amount | float, path: KeyPath) -> tuple[Term, ...]:
        """A point of a test, both as a share and as a length."""
        whole = self.tests[path[1]].bogey
        share = point.value / whole.value if isinstance(point, Amount) else point
        return _reading(100 * share, "%"), _reading(share * whole.value, whole.unit)

    def _model(self, model: Model, path: KeyPath, blank: Input) -> Iterator[tuple[KeyPath, Input]]:
        values = model.canonical()
        if isinstance(model, Test):
            values |= self.tests[path[1]].canonical()
        for name, key in keys_of(type(model)).items():
            value = values[name]
            if value is None or value in ([], {}):
                continue
            is_hashed = key.hashed != "never"
            if key.hashed == "unless_default" and not isinstance(value, Model):
                is_hashed = value != type(model).model_fields[name].default
            # A short form stands for the key `value`, so that adds nothing to the path.
            is_named = name != "value"
            inner = Input(
                self._inherited(key, blank, path),
                (*blank.labels, Phrase(key.label, {})) if is_named else blank.labels,
                blank.is_hashed and is_hashed,
                blank.is_shared and key.shared,
            )
            unit = getattr(model, key.unit_by) if key.unit_by else ""
            yield from self.walk(value, (*path, name) if is_named else path, inner, unit)

    def _inherited(self, key: Key, above: Input, path: KeyPath) -> Key:
        """What a key declares, with what follows from its place."""
        key = _below(key, above.key.role, above.key.stricter)
        if key.compared == "rate" and self.tests[path[1]].unit == "h":
            key = replace(key, role="procedure")
        elif key.compared == "rate":
            key = replace(key, stricter="neither")
        if key.compared == "pause" and self.tests[path[1]].unit == "h":
            key = replace(key, stricter=None)
        return key


@functools.cache
def _below(key: Key, role: Role | None, stricter: Stricter | None) -> Key:
    """A key under one that has this role and this way of being stricter."""
    if key.role is None or role == "editorial":
        key = replace(key, role=role)
    return replace(key, stricter="neither") if stricter == "neither" else key


def _sorting(item: tuple[Any, ...]) -> tuple[str, Any]:
    """A list may mix shares with lengths, or numbers with words, so like is sorted with like."""
    return str([type(part[0] if isinstance(part, tuple) else None) for part in item]), item


def _leaf(value: Any) -> tuple[Any, Text]:
    """A single value as it is hashed, and as it is shown."""
    match value:
        case Prose():
            english = " ".join(value.text().split())
            texts = ((code, " ".join(text.split())) for code, text in value.texts.items())
            return (english, *(text for text in texts if text[1] != english)), value
        case PictureFile():
            return value.digest, _("a picture ({code})", code=value.digest[:6])
        case Quantity():
            return (value.base, value.unit.dimension), value
        case Reading():
            unit = find_first_unit(value.unit)
            comparable = (Quantity(value.value, unit).base, unit.dimension) if unit else (value.value, value.unit)
            return comparable, Amount.exact(value.value, value.unit)
        case Amount():
            return (value.value, value.unit), value
        case Target():
            return (value.kind, value.failed), str(value)
        case date():
            return value.isoformat(), value
        case bool():
            return value, value
        case Proportion():
            return float(value), Amount.percent(value, digits=12)
        case int() | float():
            return float(value), Amount.exact(value)
    return value, value


def _term(value: Any, key: Key, unit: str) -> Term:
    """What a single value means. `unit` is that of a bare number, or of one in points."""
    match value:
        case Prose():
            return value if key.compared == "wording" else _number_in(value) or value
        case str() if key.compared == "name":
            return Prose({"": value})
        case Quantity() if value.unit.symbol not in UNITS:
            return _reading(value.base, value.unit.dimension)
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
    return str(_leaf(value)[0])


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


def _reading(value: float, unit: str) -> Reading:
    return Reading(without_noise(value), unit)
