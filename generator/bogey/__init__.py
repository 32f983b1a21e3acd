"""Bogey compiles component test requirements into test procedures and test sheets.

`__all__` is the public API. docs/python.md describes it; the modules below are not part of it.
"""

import importlib
from typing import TYPE_CHECKING, Any

from bogey.api.changes import accept_change, diff, render_diff
from bogey.api.data import fit, fit_stress, l9_runs, profile, spectrum, write_plot
from bogey.api.issuing import diff_issued, issue
from bogey.api.results import accept_results, evaluate, status, write_report
from bogey.api.specs import build, check, init, plan
from bogey.arguments import UsageError
from bogey.output.request import Built
from bogey.version import VERSION as __version__
from bogey_schema.diagnostics import Diagnostic, InvalidInput

if TYPE_CHECKING:
    from bogey.core.matters import Decision
    from bogey.core.plan import Plan
    from bogey.importing.importer import Imported, import_plan
    from bogey.output.issuing import Issued
    from bogey.planning.batch import Checked
    from bogey.record.status import Status
    from bogey.results.evaluation import Evaluation
    from bogey.review.changes import Diff
    from bogey.studies.lives import LifeStudy, StressStudy
    from bogey.studies.profile import Profile
    from bogey.studies.spectrum import LoadSpectrum
    from bogey.tables import ReadOptions

_LATE = {
    "Checked": "planning.batch",
    "Decision": "core.matters",
    "Diff": "review.changes",
    "Evaluation": "results.evaluation",
    "Imported": "importing.importer",
    "Issued": "output.issuing",
    "LifeStudy": "studies.lives",
    "LoadSpectrum": "studies.spectrum",
    "Plan": "core.plan",
    "Profile": "studies.profile",
    "ReadOptions": "tables",
    "Status": "record.status",
    "StressStudy": "studies.lives",
    "import_plan": "importing.importer",
}

__all__ = [
    "Built",
    "Checked",
    "Decision",
    "Diagnostic",
    "Diff",
    "Evaluation",
    "Imported",
    "InvalidInput",
    "Issued",
    "LifeStudy",
    "LoadSpectrum",
    "Plan",
    "Profile",
    "ReadOptions",
    "Status",
    "StressStudy",
    "UsageError",
    "__version__",
    "accept_change",
    "accept_results",
    "build",
    "check",
    "diff",
    "diff_issued",
    "evaluate",
    "fit",
    "fit_stress",
    "import_plan",
    "init",
    "issue",
    "l9_runs",
    "plan",
    "profile",
    "render_diff",
    "spectrum",
    "status",
    "write_plot",
    "write_report",
]


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module 'bogey' has no attribute {name!r}")
    return getattr(importlib.import_module(f"bogey.{_LATE[name]}"), name)
