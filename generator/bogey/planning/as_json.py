"""Plans as JSON. These keys are public: add to them, and never rename one."""

from collections.abc import Iterable
from typing import Any

from bogey.core.kind import TestPlan
from bogey.core.plan import AnalysisPlan, Plan
from bogey.core.steps import Derivation
from bogey.wording import Amount


def plans_json(plans: Iterable[Plan], *, costs: bool = True) -> dict[str, Any]:
    """Without `costs`, nothing in it tells a supplier what the test may cost, or who else runs it."""
    return {"format": 1, "specs": {plan.id: _spec(plan, costs) for plan in plans}}


def _spec(plan: Plan, costs: bool) -> dict[str, Any]:
    document: dict[str, Any] = {
        "title": plan.spec.title.text(plan.spec.language),
        "revision": plan.spec.revision,
        "fingerprint": plan.fingerprint,
        "tests": {name: _test(test, costs) for name, test in plan.tests.items()},
        "sequences": {
            name: {
                "tests": [run.plan.name for run in sequence.runs],
                "steps": [{"test": run.plan.name, "run": run.key, "samples": run.samples} for run in sequence.runs],
                "samples": sequence.samples,
                "lots": sequence.lots,
                "calendar_days": sequence.calendar_days,
                "untimed_tests": [run.key for run in sequence.runs if run.days is None],
            }
            for name, sequence in plan.sequences.items()
        },
        "total_samples": plan.total_samples,
        "analyses": {name: _analysis(analysis) for name, analysis in plan.analyses.items()},
    }
    if costs and plan.spec.suppliers:
        document["suppliers"] = list(plan.spec.suppliers)
    for name, test in plan.spec.tests.items():
        if costs and (ids := [*plan.spec.covered_by, *test.covered_by]):
            document["tests"][name]["covered_by"] = ids
    return document


def _test(plan: TestPlan, costs: bool) -> dict[str, Any]:
    document = plan.to_json(costs=costs) | {"steps": _steps(plan.derivation, costs)}
    if tables := plan.derivation.tables:
        document["tables"] = {key: {"file": use.file, **use.to_json()} for key, use in tables.items()}
    return document


def _analysis(plan: AnalysisPlan) -> dict[str, Any]:
    document: dict[str, Any] = {"type": plan.analysis.type}
    for path, figure in plan.figures.items():
        node = document
        for key in path[:-1]:
            node = node.setdefault(key, {})
        node[path[-1]] = figure.value.value if isinstance(figure.value, Amount) else figure.value
    return document | {"steps": _steps(plan.derivation, costs=False)}


def _steps(derivation: Derivation, costs: bool) -> list[dict[str, Any]]:
    return [step.to_json() for step in derivation.steps if costs or not step.internal]
