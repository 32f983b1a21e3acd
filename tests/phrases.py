"""Every phrase that the code and the templates ask to have translated."""

import ast
import functools
from pathlib import Path

import jinja2
from jinja2 import nodes

from bogey_schema.analysis import ANALYSIS
from bogey_schema.kinds import KIND
from bogey_schema.laws import LAW
from bogey_schema.model import Model, keys_of
from bogey_schema.spec import Settings

ALL_MODELS = [choice.models for choice in (KIND, LAW, ANALYSIS)]  # Loads them, so that `models` finds them.
ROOT = Path(__file__).parents[1]


def models(base):
    for model in base.__subclasses__():
        if model.__module__.startswith("bogey_schema"):  # A record's keys reach no document.
            yield model
        yield from models(model)


@functools.cache
def phrases():
    found = []
    for path in sorted((ROOT / "templates").rglob("*.j2")):
        for call in jinja2.Environment().parse(path.read_text(encoding="utf-8")).find_all(nodes.Call):
            if getattr(call.node, "name", "") == "_":
                found.append(call.args[0].value)
    for path in sorted((ROOT / "generator").rglob("*.py")):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") == "_":
                found.append(call.args[0].value)
    found += [key.label for model in models(Model) if model is not Settings for key in keys_of(model).values()]
    return list(dict.fromkeys(found))
