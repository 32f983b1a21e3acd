"""The base of every model in a spec, what a key declares, and how a model reports a fault."""

import functools
import importlib
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError, model_validator
from pydantic_core import CoreSchema, InitErrorDetails, PydanticCustomError, core_schema

from bogey_schema.diagnostics import suggestion
from bogey_schema.yaml_tree import Keyed

Role = Literal["number", "internal", "procedure", "editorial"]
Stricter = Literal["higher", "lower", "more", "neither"]
Compared = Literal[
    "wording", "name", "value", "difference", "moment", "curve", "rate", "pause", "unit", "duty", "relief"
]
Hashed = Literal["unless_default", "always", "never"]

TO_DO = "TODO"
"""Leads a value that a draft leaves to its author. The rest of the value says what to write."""


@dataclass(frozen=True)
class Key:
    """What the reference, the editor schema, the fingerprint, the diff and the stale-sheet check know of a key.

    `role`: a `number` goes into the plan, which is judged as a whole. The lab acts on a `procedure` key as it stands.
    An `internal` key never reaches a supplier, and an `editorial` one binds nobody. None takes its parent's role.
    `stricter`: the way in which a procedure key makes the test harder; `more` is for the items of a list.
    With `neither`, this key and those below it make it no harder or easier. With None, any change may weaken it.
    `stricter_by`, `unit_by`: the attribute of the same model that gives that way, or the unit of a bare number.
    `compared`: any change to `wording` or to a `name` is for a person to judge. Text for a `value` may hold a number.
    A `unit` must convert. A `difference` has no sign or zero point. A `moment` is a share of the test or a length.
    A `curve` has levels by frequency. A `rate` is procedure in a test that counts hours, since it sets the work done.
    There, a longer `pause` leaves less time for that work.
    An internal list may bear on the sign-off: it needs less when a `duty` loses an item, or a `relief` gains one.
    `has_fallback`: where the key is absent something general applies, which giving the key takes away.
    `otherwise`: the path of the key that holds where this one is absent, such as `../max`.
    `when_added`: which way the test goes when the key is given, where that is sure. Taking it away goes the other way.
    `is_background`: one more item, or another picture, makes no sheet stale.
    `hashed`: whether the fingerprint counts it. Only keys of the first release count at their default too.
    `shared`: it goes into a pack for a supplier. A key is private unless it says so, and so do all the keys above it.

    Test sheets keep these fields, so a field's name and values keep their meaning for good.
    """

    label: str = ""
    role: Role | None = None
    stricter: Stricter | None = None
    stricter_by: str = ""
    unit_by: str = ""
    compared: Compared = "wording"
    has_fallback: bool = False
    otherwise: str = ""
    when_added: Literal["stricter", "looser"] | None = None
    is_background: bool = False
    ordered: bool = True
    hashed: Hashed = "unless_default"
    shared: bool = False


class InOrder(dict[str, Any]):
    """A list of named items, as `Model.canonical` gives it: each item is compared by its name, and then their order."""


class Model(BaseModel):
    """A mapping in a spec. It is frozen, and takes no unknown key."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    short_form: ClassVar[tuple[str, ...]] = ()
    """The JSON types of a single value that may stand for the whole mapping."""

    @model_validator(mode="wrap")
    @classmethod
    def _read(cls, data: Any, read_keys: Callable[[Any], Self]) -> Self:
        written = data if isinstance(data, Keyed) else Keyed()
        if type(written.model) is cls:
            return written.model
        written.read_by = cls
        if isinstance(data, dict):
            data = {key: value for key, value in data.items() if value is not None or key not in keys_of(cls)}
        elif cls.short_form:
            data = cls._expand(data)
        model = read_keys(data)
        model._check()
        written.model = model
        return model

    @classmethod
    def _expand(cls, value: Any) -> dict[str, Any]:
        """The mapping that the short form stands for: by default, the first key."""
        return {next(iter(keys_of(cls))): value}

    def _check(self) -> None:
        """Raise a fault if the keys do not fit together. Each one is sound by itself."""

    def canonical(self) -> dict[str, Any]:
        """The keys and values to compare and to hash. A model that can be spelt in two ways gives one of them."""
        return {name: getattr(self, name) for name in type(self).model_fields}

    def given(self, *keys: str) -> list[str]:
        """Those of the keys that have a value."""
        return [key for key in keys if getattr(self, key) is not None]

    def need(self, key: str, *others: str, hint: str) -> None:
        """Refuse a key that means nothing without one of the others."""
        if getattr(self, key) and not any(getattr(self, other) for other in others):
            raise bad_keys("missing-key", f"{key} needs {' or '.join(others)}", hint, key)

    def need_one_of(self, *keys: str) -> None:
        """Refuse the model unless exactly one of the keys has a value."""
        given = self.given(*keys)
        if not given:
            raise bad_keys("missing-key", f"{' or '.join(keys)} is missing", "add one of them")
        if len(given) > 1:
            hint = "keep one; write null to remove one that comes from a fragment"
            raise bad_keys("conflicting-keys", f"{' and '.join(given)} cannot both be given", hint, given[-1])


def about(description: str, default: Any = ..., **declared: Any) -> Any:
    """A key. Its description is the hover help and the row in the reference. `declared` holds the fields of `Key`."""
    field = Field(default, description=description)
    field.metadata.append(Key(**declared))
    return field


def instruction(description: str, default: Any, **declared: Any) -> Any:
    """A key that the lab acts on as it stands, and which a supplier must therefore be given."""
    return about(description, default, role="procedure", shared=True, **declared)


@functools.cache
def keys_of(model: type[Model]) -> Mapping[str, Key]:
    """What each key of a model declares. A key without a label gets its own name in words."""
    keys = {}
    for name, field in model.model_fields.items():
        key = next(item for item in field.metadata if isinstance(item, Key))
        keys[name] = replace(key, label=key.label or name.replace("_", " ").capitalize())
    return keys


def bad_value(code: str, predicate: str, hint: str = "") -> PydanticCustomError:
    """A fault in one value. The loader puts the key's name before the predicate."""
    return PydanticCustomError("bogey", "invalid", {"code": code, "predicate": predicate, "hint": hint})


def bad_keys(code: str, message: str, hint: str = "", *at: str | int) -> PydanticCustomError:
    """A fault in how a model's keys fit together. `at` leads from the model to the key to point at."""
    return PydanticCustomError("bogey", "invalid", {"code": code, "message": message, "hint": hint, "at": at})


def is_to_do(value: Any) -> bool:
    """Whether a value is one that a draft leaves to its author."""
    return isinstance(value, str) and value.partition(" ")[0] == TO_DO


def _refuse_blanks(mapping: Mapping[str, Any], model: type[Model] | None) -> None:
    """Report each value that is still to fill in. A key that takes any text may say TODO, and is left alone."""
    faults = []
    for name, value in mapping.items():
        if is_to_do(value) and (model is None or (name in keys_of(model) and keys_of(model)[name].role is None)):
            fault = bad_value("missing-key", "is still to fill in", value.removeprefix(TO_DO).strip())
            faults.append(InitErrorDetails(type=fault, loc=(name,), input=value))
    if faults:
        raise ValidationError.from_exception_data("draft", faults)


@dataclass(frozen=True, eq=False)
class Parsed:
    """Marks a type that a function of ours reads, with the JSON Schema of what that function accepts.

    Its `x-kind` names the type in the reference. `examples` are offered at every key of the type.
    """

    parse: Callable[[Any], Any]
    schema: dict[str, Any]

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.parse)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return dict(self.schema)


class Either:
    """Marks a union of two types. The second reads a value of these shapes, and the first any other.

    A plain union would try both, and report each fault twice.
    """

    def __init__(self, *shapes_of_second: type) -> None:
        self.shapes = shapes_of_second

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        first, second = map(handler.generate_schema, get_args(source))
        return core_schema.tagged_union_schema({"<first>": first, "<second>": second}, self._pick)

    def _pick(self, value: Any) -> str:
        return "<second>" if isinstance(value, self.shapes) else "<first>"


@dataclass(frozen=True, eq=False)
class Choice:
    """Marks a mapping whose `tag` key picks one of several models.

    `paths` says where in this package each one is. Only those that a spec uses are loaded.
    """

    tag: str
    paths: Mapping[str, str]
    default: str | None = None

    @property
    def models(self) -> dict[str, type[Model]]:
        """All of them, by name."""
        return {name: _model_at(path) for name, path in self.paths.items()}

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self._read)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        union = handler(TypeAdapter(functools.reduce(operator.or_, self.models.values())).core_schema)
        return union | {"x-tag": self.tag, "x-names": list(self.models)}

    def _read(self, value: Any) -> Model:
        if not isinstance(value, dict):
            raise PydanticCustomError("dict_type", "invalid")
        name = value.get(self.tag) or self.default
        if name is None:
            raise bad_value("missing-key", f"lacks {self.tag}", f"add {self.tag}: one of {', '.join(self.paths)}")
        model = _model_at(self.paths[name]) if isinstance(name, str) and name in self.paths else None
        _refuse_blanks(value, model)
        if model is None:
            word = str(name)[:60]
            raise bad_keys("unknown-choice", f"{self.tag} cannot be {word}", suggestion(word, self.paths), self.tag)
        return model.model_validate(value)


@functools.cache
def _model_at(path: str) -> type[Model]:
    module, _dot, name = path.rpartition(".")
    model: type[Model] = getattr(importlib.import_module(f"bogey_schema.{module}"), name)
    return model
