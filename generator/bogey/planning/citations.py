"""Prose that cites a value by name, as `${test_length}`, so that nobody types a derived number."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from bogey.core.kind import TestPlan
from bogey.core.plan import AnalysisPlan
from bogey.language import CITATION, Citations, available
from bogey.wording import Text
from bogey_schema.diagnostics import Diagnostic, suggestion
from bogey_schema.model import Model
from bogey_schema.spec import Spec
from bogey_schema.words import Prose


def with_scopes(spec: Spec) -> Spec:
    """The spec, with each piece of prose that cites a value knowing the test or analysis that it stands in."""
    tests = {name: _scoped(test, name) for name, test in spec.tests.items()}
    analyses = {name: _scoped(analysis, name) for name, analysis in spec.analyses.items()}
    return spec.model_copy(update={"tests": tests, "analyses": analyses})


def citable(tests: Mapping[str, TestPlan], analyses: Mapping[str, AnalysisPlan]) -> Citations:
    """Every value by (its own test, its name), and by ("", `test.name`)."""
    values: dict[tuple[str, str], Text] = {}
    members: dict[str, TestPlan | AnalysisPlan] = {**tests, **analyses}
    for scope, plan in members.items():
        for name, value in _values(plan).items():
            if value is not None:
                values[scope, name] = values["", f"{scope}.{name}"] = value
    return values


def prose_of(node: Any) -> list[Prose]:
    """Every piece of prose in a spec, or in a part of one."""
    found, parts = [], [node]
    for part in parts:  # The list grows on the way.
        if isinstance(part, Prose):
            found.append(part)
        elif isinstance(part, list):
            parts += part
        elif isinstance(part, dict):
            parts += part.values()
        elif isinstance(part, Model):
            parts += filter(None, vars(part).values())
    return found


def cited_names(prose: Prose) -> list[str]:
    """The names that a text cites, in any of its languages."""
    return [name.strip() for escaped, name in CITATION.findall("\n".join(prose.texts.values())) if not escaped]


def check_prose(spec: Spec, citations: Citations | None) -> Iterator[Diagnostic]:
    """Unknown languages, and unknown names. Without `citations` a plan failed, so names cannot be checked."""
    for prose in prose_of(spec):
        for code in sorted(prose.texts.keys() - ("", *available())):
            hint = suggestion(code, available()) + "; put quotes around text that holds ': '"
            yield Diagnostic("unknown-language", f"there is no language {code}", prose.place, hint)
        if citations is None:
            continue
        for name in cited_names(prose):
            if (prose.scope, name) not in citations and ("", name) not in citations:
                own = [key for scope, key in citations if scope == prose.scope]
                hint = suggestion(name, own) + "\nwrite $${ for a plain ${"
                yield Diagnostic("unknown-name", f"there is no value named {name}", prose.place, hint)


def _values(plan: TestPlan | AnalysisPlan) -> dict[str, Text]:
    values: dict[str, Text]
    if isinstance(plan, AnalysisPlan):
        values = {".".join(path): each.value for path, each in plan.figures.items()}
    else:
        values = plan.citable()
        for name, condition in plan.test.conditions.items():
            if not (isinstance(condition.value, Prose) and "${" in "\n".join(condition.value.texts.values())):
                values[f"conditions.{name}"] = condition.value
    return values | {step.name: step.result for step in plan.derivation.steps if not step.internal}


def _scoped(node: Any, scope: str) -> Any:
    """Only the parts that cite a value are copied."""
    if not any(map(cited_names, prose_of(node))):
        return node
    if isinstance(node, Prose):
        return replace(node, scope=scope)
    if isinstance(node, list):
        return [_scoped(item, scope) for item in node]
    if isinstance(node, dict):
        return {key: _scoped(value, scope) for key, value in node.items()}
    return node.model_copy(update={key: _scoped(getattr(node, key), scope) for key in node.model_fields_set})
