"""Pydantic's errors → diagnostics in the author's words. Errors are told apart by type, never by message."""

import re
from collections.abc import Sequence
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from bogey_schema.diagnostics import Diagnostic, InvalidInput, has_errors, near_miss, suggestion
from bogey_schema.kinds import KIND
from bogey_schema.laws import LAW
from bogey_schema.model import Model
from bogey_schema.yaml_tree import Keyed, Location, locate

M = TypeVar("M", bound=Model)


def validate(model: type[M], tree: Keyed, found: Sequence[Diagnostic] = ()) -> M:
    """The model of a tree. Raises its faults, with those that were `found` while it was parsed."""
    try:
        valid = model.model_validate(tree)
    except ValidationError as error:
        raise InvalidInput(*found, *explain(error, tree)) from None
    if has_errors(found):
        raise InvalidInput(*found)
    return valid


def explain(error: ValidationError, tree: Keyed) -> list[Diagnostic]:
    """The faults, at their places in the tree."""
    return [diagnostic for detail in error.errors(include_url=False) if (diagnostic := _explain(detail, tree))]


def _follow(tree: Keyed, steps: tuple[Any, ...]) -> tuple[Location, Any]:
    """The part of an error's location that the author wrote, and the value there."""
    path: list[str | int] = []
    node: Any = tree
    for step in steps:
        if (isinstance(node, dict) and step in node) or (isinstance(node, list) and isinstance(step, int)):
            path.append(step)
            node = node[step]
    return tuple(path), node


def _explain(detail: ErrorDetails, tree: Keyed) -> Diagnostic | None:
    kind, context = detail["type"], detail.get("ctx", {})
    steps = detail["loc"]
    path, node = _follow(tree, steps[:-1] if kind in ("missing", "extra_forbidden") else steps)
    on_key = steps[-1:] == ("[key]",)
    name, place = "this name" if on_key else _name(path), locate(tree, path, key=on_key)
    if kind == "bogey" and "predicate" in context:
        return Diagnostic(context["code"], f"{name} {context['predicate']}", place, context["hint"])
    if kind == "bogey":
        return Diagnostic(context["code"], context["message"], locate(tree, path + context["at"]), context["hint"])
    if kind == "extra_forbidden":
        key = str(steps[-1])
        place = locate(tree, (*path, key), key=True)
        return Diagnostic("unknown-key", f"{name} has no key {key[:80]}", place, _unknown_key_hint(key, node.read_by))
    if kind == "missing":
        key, fields = str(steps[-1]), node.read_by.model_fields
        if any(near_miss(each, fields) == key for each in node if each != key):
            return None  # The misspelt key is reported already.
        return Diagnostic("missing-key", f"{name} lacks {key}", place, f"add {key}: {fields[key].description}")
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", context["expected"])
        word = str(detail["input"])[:60]
        return Diagnostic("unknown-choice", f"{name} cannot be {word}", place, suggestion(word, choices))
    if node is None:
        return Diagnostic("wrong-type", f"{name} is empty, and no fragment has it to remove", place, "fill it in")
    if kind == "list_type":
        return Diagnostic("wrong-type", f"{name} must be a list", place, "start each item on its own line with '- '")
    return Diagnostic("wrong-type", f"{name} must be a mapping", place, "write its keys below it, as 'key: value'")


def _unknown_key_hint(key: str, model: type[Model]) -> str:
    """A key that belongs to another kind of test, or to another law, says which."""
    for choice in (KIND, LAW):
        takers = [name for name, other in choice.models.items() if key in other.model_fields]
        own = [name for name, other in choice.models.items() if other is model]
        if takers and own:
            return f"{key} goes with {choice.tag}: {' or '.join(takers)}, but this has {choice.tag}: {own[0]}"
    return suggestion(key, model.model_fields)


def _name(path: Location) -> str:
    if not path:
        return "the file"
    return f"item {path[-1] + 1} of {_name(path[:-1])}" if isinstance(path[-1], int) else path[-1][:80]
