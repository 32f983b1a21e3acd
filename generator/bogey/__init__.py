"""Bogey compiles component test requirements into test procedures and test sheets.

`__all__` is the public API. docs/python.md describes it; the modules below are not part of it.
"""

import importlib
from itertools import chain
from typing import TYPE_CHECKING, Any

from bogey.arguments import UsageError
from bogey.version import VERSION as __version__
from bogey_schema.diagnostics import Diagnostic, InvalidInput

if TYPE_CHECKING:
    from bogey.api.changes import accept_change as accept_change
    from bogey.api.changes import diff as diff
    from bogey.api.changes import diff_issued as diff_issued
    from bogey.api.changes import render_diff as render_diff
    from bogey.api.data import l9_runs as l9_runs
    from bogey.api.data import profile as profile
    from bogey.api.data import spectrum as spectrum
    from bogey.api.data import write_plot as write_plot
    from bogey.api.fitting import fit as fit
    from bogey.api.fitting import fit_stress as fit_stress
    from bogey.api.issuing import Issued as Issued
    from bogey.api.issuing import issue as issue
    from bogey.api.results import accept_results as accept_results
    from bogey.api.results import evaluate as evaluate
    from bogey.api.results import status as status
    from bogey.api.results import write_report as write_report
    from bogey.api.specs import build as build
    from bogey.api.specs import check as check
    from bogey.api.specs import plan as plan
    from bogey.api.starting import init as init
    from bogey.core.matters import Decision as Decision
    from bogey.core.plan import Plan as Plan
    from bogey.importing.importer import Imported as Imported
    from bogey.importing.importer import import_plan as import_plan
    from bogey.output.request import Built as Built
    from bogey.planning.batch import Checked as Checked
    from bogey.record.status import Status as Status
    from bogey.results.evaluation import Evaluation as Evaluation
    from bogey.review.changes import Diff as Diff
    from bogey.studies.lives import LifeStudy as LifeStudy
    from bogey.studies.profile import Profile as Profile
    from bogey.studies.spectrum import LoadSpectrum as LoadSpectrum
    from bogey.studies.stress import StressStudy as StressStudy
    from bogey.tables import ReadOptions as ReadOptions

# Each module loads when one of its names is first used, so a command pays for no other.
_LATE = {
    "api.changes": ["accept_change", "diff", "diff_issued", "render_diff"],
    "api.data": ["l9_runs", "profile", "spectrum", "write_plot"],
    "api.fitting": ["fit", "fit_stress"],
    "api.issuing": ["Issued", "issue"],
    "api.results": ["accept_results", "evaluate", "status", "write_report"],
    "api.specs": ["build", "check", "plan"],
    "api.starting": ["init"],
    "core.matters": ["Decision"],
    "core.plan": ["Plan"],
    "importing.importer": ["Imported", "import_plan"],
    "output.request": ["Built"],
    "planning.batch": ["Checked"],
    "record.status": ["Status"],
    "results.evaluation": ["Evaluation"],
    "review.changes": ["Diff"],
    "studies.lives": ["LifeStudy"],
    "studies.stress": ["StressStudy"],
    "studies.profile": ["Profile"],
    "studies.spectrum": ["LoadSpectrum"],
    "tables": ["ReadOptions"],
}

__all__ = ["Diagnostic", "InvalidInput", "UsageError", "__version__"]
__all__ += chain.from_iterable(_LATE.values())


def __getattr__(name: str) -> Any:
    for module, names in _LATE.items():
        if name in names:
            return getattr(importlib.import_module(f"bogey.{module}"), name)
    raise AttributeError(f"module 'bogey' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
