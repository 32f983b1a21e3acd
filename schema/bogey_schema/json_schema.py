"""The JSON Schemas for editors. `python -m bogey_schema.json_schema DIR` writes them."""

import functools
import json
import sys
from pathlib import Path
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from bogey_schema.analysis import ANALYSIS
from bogey_schema.examples import declared_in, key_examples
from bogey_schema.kinds import KIND
from bogey_schema.laws import LAW
from bogey_schema.model import Model, keys_of
from bogey_schema.spec import Settings, Spec

Schema = dict[str, Any]

SPEC_SCHEMA = "spec.schema.json"
MODELINE = f"# yaml-language-server: $schema={SPEC_SCHEMA}\n"
SCHEMAS: dict[str, type[Model]] = {SPEC_SCHEMA: Spec, "settings.schema.json": Settings}
_NULL = {"type": "null"}
_MERGE_KEY = {"^<<$": {"type": "object"}}
_MULTIPLE = {"^(times|of)$": {"type": ["number", "string"]}}


class _ForEditors(GenerateJsonSchema):
    """Adds what each key declares, and its example.

    An editor sees one file, not its fragments. So no key is required, and any key may be null.
    """

    examples = functools.cached_property(lambda self: key_examples())

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def model_schema(self, schema: Any) -> Any:
        described, model = super().model_schema(schema), schema["cls"]
        for name, key in keys_of(model).items():
            field, base = described["properties"][name], declared_in(model, name)
            declared = {"title": key.label, "x-role": key.role, "x-stricter": key.stricter}
            field |= {word: value for word, value in declared.items() if value}
            # Of two bases, pydantic takes the first one's key, even where the second has declared it anew.
            field["description"] = base.model_fields[name].description
            if not key.ordered:
                field["x-ordered"] = False
            if base is not model:
                field["x-from"] = base.__name__
            field["examples"] = [self._example(base, name, field)]
            described["properties"][name] = _key(field)
        described["patternProperties"] = _MERGE_KEY | _removable(model)
        if "required" in described:
            described["x-required"] = described.pop("required")
        if model.short_form:
            described["type"] = ["object", *model.short_form]
            if _is_quantity(next(iter(described["properties"].values()))):
                described["patternProperties"] |= _MULTIPLE
        return described

    def _example(self, model: type[Model], name: str, field: Schema) -> Any:
        """A key without an example takes the first of its fixed words, or else the example of a key of its name."""
        if (model, name) in self.examples:
            return self.examples[model, name]
        if "enum" in field:
            return field["enum"][0]
        return next(example for (_model, key), example in self.examples.items() if key == name)

    def sort(self, value: Any, parent_key: str | None = None) -> Any:
        return value


def _removable(model: type[Model]) -> Schema:
    """A file that changes its fragment's kind or law removes the keys of the old one with null."""
    for choice in (KIND, LAW, ANALYSIS):
        if model in choice.models.values():
            keys = {key for other in choice.models.values() for key in other.model_fields} - set(model.model_fields)
            return {
                f"^({'|'.join(sorted(keys))})$": _NULL | {"errorMessage": f"This key goes with another {choice.tag}."}
            }
    return {}


@functools.cache
def schema_text(name: str) -> str:
    """One of `SCHEMAS`, as the text of its file."""
    schema = SCHEMAS[name].model_json_schema(schema_generator=_ForEditors)
    if models := schema.pop("$defs", None):
        schema["$defs"] = dict(sorted(models.items()))
    return json.dumps({"$schema": _ForEditors.schema_dialect, **schema}, indent=1, ensure_ascii=False) + "\n"


def _key(field: Schema) -> Schema:
    key = _or_null(_value(field))
    if not isinstance(key.get("default"), str | int | float):
        key.pop("default", None)
    first = field["examples"][0]
    key["examples"] = [first, *(example for example in _offered(field, "examples") if example != first)]
    # Given a lone example, yaml-language-server types it in with the key, where it could stay unnoticed.
    key["defaultSnippets"] = [{"label": "Example" if isinstance(first, dict | list) else str(first), "body": first}]
    key["markdownDescription"] = key["description"]
    if units := _offered(field, "x-units"):
        key["x-units"] = units
        key["markdownDescription"] += f"\n\nUnits: {', '.join(units)}"
    return key


def _value(strict: Schema) -> Schema:
    value = dict(strict)
    if choices := value.pop("oneOf", None) or value.get("anyOf"):
        value["anyOf"] = [_value(choice) for choice in choices if choice != _NULL]
        if len(value["anyOf"]) == 1:
            return dict(value.pop("anyOf")[0], **value)
    if "items" in value:
        value["items"] = _value(value["items"])
    if value.get("type") == "object" and "additionalProperties" in value:
        value["additionalProperties"] = _or_null(_value(value["additionalProperties"]))
        value["patternProperties"] = _MERGE_KEY
    if _is_quantity(value):
        value = _or_multiple(value)
    return _chosen_by_tag(value) if "x-tag" in value else value


def _is_quantity(value: Schema) -> bool:
    return str(value.get("x-kind")).startswith(("a quantity", "a number with its unit", "cycles, or a time"))


def _or_multiple(value: Schema) -> Schema:
    """A quantity may be `{times, of}`. Where it may be prose too, it is a mapping already, of languages."""
    if "propertyNames" in value:
        return value | {"propertyNames": {"anyOf": [value["propertyNames"], {"const": "times"}]}}
    return value | {"type": [*_types(value), "object"], "patternProperties": _MULTIPLE, "additionalProperties": False}


def _chosen_by_tag(choice: Schema) -> Schema:
    """The tag selects the keys on offer. A file that leaves the tag to its fragment may use those of any model."""
    tag, models = choice["x-tag"], dict(zip(choice["x-names"], choice["anyOf"], strict=True))

    def tag_is(wanted: Schema) -> Schema:
        return {"required": [tag], "properties": {tag: wanted}}

    rules = [{"if": tag_is({"const": name}), "then": model} for name, model in models.items()]
    rules.append({"if": tag_is({"type": "string"}), "else": {"anyOf": list(models.values())}})
    return {"type": "object", "properties": {tag: {"enum": [*models, None]}}, "allOf": rules}


def _or_null(value: Schema) -> Schema:
    value = dict(value)
    if "const" in value:
        value["enum"] = [value.pop("const")]
    if "enum" in value:
        value["enum"] = [*value["enum"], None]
    if "type" in value:
        value["type"] = [*_types(value), "null"]
    if "$ref" in value:
        value["anyOf"] = [{"$ref": value.pop("$ref")}]
    if "anyOf" in value:
        value["anyOf"] = [*value["anyOf"], _NULL]
    return value


def _types(schema: Schema) -> list[str]:
    return [schema["type"]] if isinstance(schema["type"], str) else list(schema["type"])


def _offered(field: Schema, word: str) -> list[Any]:
    """The examples or the units of each way in which a single value may be written."""
    if choices := field.get("anyOf") or field.get("oneOf"):
        return [entry for choice in choices for entry in _offered(choice, word)]
    return list(field.get(word, ()))


if __name__ == "__main__":
    for file in SCHEMAS:
        Path(sys.argv[1], file).write_text(schema_text(file), encoding="utf-8", newline="\n")
