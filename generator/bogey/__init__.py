"""Bogey compiles component test requirements into test procedures and test sheets.

`__all__` is the public API. docs/python.md describes it; the modules below are not part of it.
"""

import importlib
from typing import TYPE_CHECKING, Any

# The package bogey.plan must load first. Loaded later, it would take the name from the function.
importlib.import_module("bogey.plan")

from bogey.api import build, check, diff, evaluate, init, plan, render_diff, write_report  # noqa: E402
from bogey.arguments import UsageError  # noqa: E402
from bogey.output.request import Built  # noqa: E402
from bogey.studies.api import fit, fit_stress, l9_runs, profile, spectrum, write_plot  # noqa: E402
from bogey.version import VERSION as __version__  # noqa: E402
from bogey_schema.diagnostics import Diagnostic, InvalidInput  # noqa: E402

if TYPE_CHECKING:
    from bogey.plan.batch import Checked
    from bogey.plan.plans import Plan
    from bogey.results.evaluation import Evaluation
    from bogey.review.changes import Diff
    from bogey.studies.lives import LifeStudy, StressStudy
    from bogey.studies.profile import Profile
    from bogey.studies.spectrum import LoadSpectrum
    from bogey.tables import ReadOptions

_LATE = {
    "Checked": "plan.batch",
    "Diff": "review.changes",
    "Evaluation": "results.evaluation",
    "LifeStudy": "studies.lives",
    "LoadSpectrum": "studies.spectrum",
    "Plan": "plan.plans",
    "Profile": "studies.profile",
    "ReadOptions": "tables",
    "StressStudy": "studies.lives",
}

__all__ = [
    "Built",
    "Checked",
    "Diagnostic",
    "Diff",
    "Evaluation",
    "InvalidInput",
    "LifeStudy",
    "LoadSpectrum",
    "Plan",
    "Profile",
    "ReadOptions",
    "StressStudy",
    "UsageError",
    "__version__",
    "build",
    "check",
    "diff",
    "evaluate",
    "fit",
    "fit_stress",
    "init",
    "l9_runs",
    "plan",
    "profile",
    "render_diff",
    "spectrum",
    "write_plot",
    "write_report",
]


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module 'bogey' has no attribute {name!r}")
    return getattr(importlib.import_module(f"bogey.{_LATE[name]}"), name)
