"""Write docs/reference.md from the JSON Schemas: python docs/make_reference.py."""

import json
import re
from pathlib import Path

from bogey_schema.json_schema import SCHEMAS, schema_text
from bogey_schema.units import UNITS

INTRODUCTION = """\
# Spec reference

Generated from the schema by `python docs/make_reference.py`. [Writing specs](specs.md) gives the rules for values.
A key in bold is required, in the spec or in a fragment that it extends.
"""


def title(name):
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).capitalize()


def kind(schema):
    if "anyOf" in schema:
        return " or ".join(kind(each) for each in schema["anyOf"] if each != {"type": "null"})
    if "$ref" in schema:
        name = title(schema["$ref"].rpartition("/")[2])
        return f"[{name}](#{name.lower().replace(' ', '-')})"
    if "x-kind" in schema:
        return schema["x-kind"]
    if "enum" in schema or "const" in schema:
        return " or ".join(dict.fromkeys(f"`{each}`" for each in schema.get("enum") or [schema["const"]]))
    if schema["type"] == "array":
        return f"a list, each {kind(schema['items'])}"
    return f"names, each with {kind(schema['additionalProperties'])}"


def section(name, model):
    lines = [f"## {title(name)}", "", model["description"], "", "| Key | Value | Meaning |", "|---|---|---|"]
    for key, field in model["properties"].items():
        shown = f"**`{key}`**" if key in model.get("x-required", ()) else f"`{key}`"
        default = field.get("default")
        default = f" Default: `{f'{default:g}' if isinstance(default, float) else default}`." if default else ""
        lines.append(f"| {shown} | {kind(field)} | {field['description']}{default} |")
    return "\n".join(lines) + "\n"


def reference():
    models = {}

    def visit(name, model, definitions):
        models[name] = model
        for child in re.findall(r"#/\$defs/(\w+)", json.dumps(model["properties"])):
            if child not in models:
                visit(child, definitions[child], definitions)

    for file in SCHEMAS:
        schema = json.loads(schema_text(file))
        visit(schema["title"], schema, schema.get("$defs", {}))
    units = {}
    for unit in UNITS.values():
        units.setdefault(unit.dimension, []).append(unit.symbol)
    table = "".join(f"| {dimension} | {', '.join(symbols)} |\n" for dimension, symbols in units.items())
    spellings = "Common spellings such as `N·m`, `N-m`, `degC`, `℃` and `hours` work too. A limit may have any unit.\n"
    sections = [section(name, model) for name, model in models.items()]
    return "\n".join([INTRODUCTION, *sections, f"## Units\n\n| Kind | Units |\n|---|---|\n{table}", spellings])


if __name__ == "__main__":
    Path(__file__).with_name("reference.md").write_text(reference(), encoding="utf-8", newline="\n")
