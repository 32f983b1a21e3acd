"""Pydantic's errors → diagnostics in the author's words. Errors are told apart by type, never by message."""

import re
from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from bogey_schema.diagnostics import Diagnostic, near_miss, suggestion
from bogey_schema.model import Model
from bogey_schema.yaml_tree import Keyed, locate

KeyPath = tuple[str | int, ...]


def explain(error: ValidationError, tree: Keyed, models: dict[int, type[Model]]) -> Iterator[Diagnostic]:
    """`models` tells which model read each mapping, by the mapping's id."""
    for detail in error.errors(include_url=False):
        path, node = _follow(tree, detail)
        if diagnostic := _explain(detail, tree, path, node, models):
            yield diagnostic


def _follow(tree: Keyed, detail: ErrorDetails) -> tuple[KeyPath, Any]:
    """The part of an error's location that the author wrote, and the value there."""
    steps: list[Any] = list(detail["loc"])
    # A tagged union adds its tag to the location, and the tag `life` is also the name of a key.
    if steps[:1] == ["tests"] and steps[2:3] == ["life"]:
        del steps[2]
    path: list[str | int] = []
    node: Any = tree
    for step in steps[:-1] if detail["type"] == "missing" else steps:
        if (isinstance(node, dict) and step in node) or (isinstance(node, list) and isinstance(step, int)):
            path.append(step)
            node = node[step]
    return tuple(path), node


def _explain(
    detail: ErrorDetails, tree: Keyed, path: KeyPath, node: Any, models: dict[int, type[Model]]
) -> Diagnostic | None:
    kind, context = detail["type"], detail.get("ctx", {})
    on_key = detail["loc"][-1:] == ("[key]",)
    name, place = "this name" if on_key else _name(path), locate(tree, path, key=on_key)
    if kind == "bogey" and "predicate" in context:
        return Diagnostic(context["code"], f"{name} {context['predicate']}", place, context["hint"])
    if kind == "bogey":
        return Diagnostic(context["code"], context["message"], locate(tree, path + context["at"]), context["hint"])
    if kind == "extra_forbidden":
        parent: Any = tree
        for step in path[:-1]:
            parent = parent[step]
        model = models.get(id(parent))
        hint = suggestion(str(path[-1]), model.model_fields) if model else ""
        if parent.get("type") == "life" and path[-1] == "load":
            hint = "add type: static for a static test; a life test's load goes under acceleration or conditions"
        return Diagnostic("unknown-key", f"{_name(path[:-1])} has no key {name}", locate(tree, path, key=True), hint)
    if kind == "missing":
        key, model = str(detail["loc"][-1]), models.get(id(node))
        if model and any(near_miss(each, model.model_fields) == key for each in node if each != key):
            return None  # The misspelt key is reported already.
        hint = model.model_fields[key].description or "" if model else ""
        return Diagnostic("missing-key", f"{name} lacks {key}", place, f"add {key}: {hint}" if hint else "")
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", context["expected"])
        word = str(detail["input"])[:60]
        return Diagnostic("unknown-choice", f"{name} cannot be {word}", place, suggestion(word, choices))
    if kind.startswith("union_tag") and isinstance(node, dict):
        key = context["discriminator"].strip("'")
        if kind == "union_tag_not_found":
            return Diagnostic("missing-key", f"{name} lacks {key}", place, f"add {key}, which says what kind it is")
        choices, word = re.findall(r"'([^']*)'", context["expected_tags"]), context["tag"][:60]
        hint = suggestion(word, choices)
        return Diagnostic("unknown-choice", f"{key} cannot be {word}", locate(tree, (*path, key)), hint)
    if node is None:
        return Diagnostic("wrong-type", f"{name} is empty, and no fragment has it to remove", place, "fill it in")
    if kind == "list_type":
        return Diagnostic("wrong-type", f"{name} must be a list", place, "start each item on its own line with '- '")
    return Diagnostic("wrong-type", f"{name} must be a mapping", place, "write its keys below it, as 'key: value'")


def _name(path: KeyPath) -> str:
    if not path:
        return "the file"
    return f"item {path[-1] + 1} of {_name(path[:-1])}" if isinstance(path[-1], int) else path[-1][:80]
