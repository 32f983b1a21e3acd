"""Hints, hovers and jumps, from plans and from the trees of the files."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from lsprotocol import types

from bogey.core.context import KeyPath
from bogey.core.kind import TestPlan
from bogey.core.plan import Plan
from bogey.core.steps import Derivation
from bogey.language import Language
from bogey.lsp.positions import SourceText
from bogey_schema.diagnostics import Place
from bogey_schema.project import absolute
from bogey_schema.yaml_tree import Keyed, Scalar, locate


def hints(plans: Sequence[Plan], tree: Keyed, text: SourceText, *, is_shared: bool) -> Iterator[types.InlayHint]:
    """A test that the file does not mention has its hint after `extends`. A fragment's hints name their specs."""
    for plan in plans:
        say = Language("en", plan.citations)
        for name, test in plan.tests.items():
            keys: KeyPath = ("tests", name)
            label = _summary(test, say)
            if _place_of(tree, keys) is None:
                if is_shared:
                    continue
                keys, label = ("extends",), f"{name}: {label}"
            if is_shared:
                label = f"{plan.id}: {label}"
            yield types.InlayHint(text.end_of(locate(tree, keys, key=True)), label, padding_left=True)


def hover(plans: Sequence[Plan], layers: Sequence[Keyed], keys: KeyPath) -> str:
    """As Markdown: the derivation of the test or analysis that a key is in, and what it takes from fragments."""
    parts = []
    for plan in plans if len(keys) > 1 else ():
        say = Language("en", plan.citations)
        if keys[0] == "tests" and (test := plan.tests.get(keys[1])):
            parts.append(_steps(f"{plan.id} {test.name}: {_summary(test, say)}", test.derivation, say))
        elif keys[0] == "analyses" and (analysis := plan.analyses.get(keys[1])):
            parts.append(_steps(f"{plan.id} {analysis.name}", analysis.derivation, say))
    return "\n".join([*parts, *_inherited(layers, keys)])


def set_earlier(layers: Sequence[Keyed], keys: KeyPath) -> list[Place]:
    """Where the fragments set a key, the nearest first. The last layer is the file itself."""
    places = [_place_of(layer, keys) for layer in reversed(layers[:-1])]
    return list(dict.fromkeys(place for place in places if place))


def _summary(test: TestPlan, say: Language) -> str:
    samples = "1 sample" if test.samples == 1 else f"{test.samples:,} samples"
    goal = test.describe().goal
    return f"{samples} × {say(goal)}" if goal else samples


def _steps(title: str, derivation: Derivation, say: Language) -> str:
    lines = [" ".join(title.split())]
    for step in derivation.steps:
        lines.append(" ".join(f"{say(step.label)}: {say(step.result)}".split()))
        if step.substituted:
            lines.append(f"    {step.formula} = {step.substituted}")
    # No line is backticks alone, so none of the author's text can end the block.
    return "```text\n" + "\n".join(lines) + "\n```"


def _inherited(layers: Sequence[Keyed], keys: KeyPath) -> Iterator[str]:
    """A link for each key below this one that only a fragment sets."""
    seen = set(_below(layers[-1], keys))
    for layer in reversed(layers[:-1]):
        mapping = _below(layer, keys)
        for key, value in mapping.items():
            if key not in seen and value is not None:
                file = absolute(key.place.file)
                shown = f"{key}: {value[:60]}" if isinstance(value, Scalar) else key
                yield f"- {_escaped(shown)} ← [{_escaped(file.name)}]({file.as_uri()}#L{key.place.line})"
        seen.update(mapping)


def _below(tree: Keyed, keys: KeyPath) -> Keyed:
    node: Any = tree
    for key in keys:
        node = node.get(key) if isinstance(node, Keyed) else None
    return node if isinstance(node, Keyed) else Keyed()


def _place_of(tree: Keyed, keys: KeyPath) -> Place | None:
    return _below(tree, keys[:-1]).key_places.get(keys[-1])


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>&~$]", r"\\\g<0>", " ".join(text.split()))
