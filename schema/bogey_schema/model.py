"""The base of every model in a spec, and how a model reports a fault."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, model_validator
from pydantic_core import CoreSchema, PydanticCustomError, core_schema


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _prepare(cls, data: Any, info: ValidationInfo) -> Any:
        if not isinstance(data, dict):
            return cls._expand(data)
        if info.context is not None:
            info.context[id(data)] = cls  # Lets the loader suggest this model's keys for an unknown one.
        return {key: value for key, value in data.items() if value is not None or key not in cls.model_fields}

    @classmethod
    def _expand(cls, value: Any) -> Any:
        """The mapping that a model's short form stands for."""
        return value

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def need_one_of(self, *keys: str) -> None:
        given = self.given(*keys)
        if not given:
            raise bad_keys("missing-key", f"{' or '.join(keys)} is missing", "add one of them")
        if len(given) > 1:
            hint = "keep one; write null to remove one that comes from a fragment"
            raise bad_keys("conflicting-keys", f"{' and '.join(given)} cannot both be given", hint, given[-1])


def short_form(schema: dict[str, Any]) -> ConfigDict:
    """Configuration for a model that may also be written as one value."""
    return ConfigDict(json_schema_extra={"x-short-form": schema})


def about(description: str, default: Any = ...) -> Any:
    """A field. Its description is the hover help, and the row in the spec reference."""
    return Field(default, description=description)


def bad_value(code: str, predicate: str, hint: str = "") -> PydanticCustomError:
    """A fault in one value. The loader puts the key's name before the predicate."""
    return PydanticCustomError("bogey", "invalid", {"code": code, "predicate": predicate, "hint": hint})


def bad_keys(code: str, message: str, hint: str = "", *at: str | int) -> PydanticCustomError:
    """A fault in how a model's keys fit together. `at` leads from the model to the key to point at."""
    return PydanticCustomError("bogey", "invalid", {"code": code, "message": message, "hint": hint, "at": at})


@dataclass(frozen=True, eq=False)
class Parsed:
    """Marks a type that a function of ours reads, with the JSON Schema of what that function accepts."""

    parse: Callable[[Any], Any]
    schema: dict[str, Any]

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.parse)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return dict(self.schema)
