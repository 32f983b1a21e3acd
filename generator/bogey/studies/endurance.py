"""A table of lives at several loads → the T-N line with its knee."""

from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import Any

from bogey.studies.endurance_limit import EnduranceStudy, study_limit
from bogey.studies.lives import FitOptions, StressStudy, model_stresses, study_stress
from bogey.tables import Lives
from bogey_schema.diagnostics import InvalidInput, Place, refusal
from bogey_schema.numbers import figure


def study_endurance(
    lives: Lives, options: FitOptions, place: Place, remedy: str, use: float | None = None
) -> StressStudy | EnduranceStudy:
    """The line through the levels above the highest run-out, with the limit as its `endurance`.

    Where those levels do not show that life falls with load, as in a staircase test, the limit alone.
    """
    model_stresses(lives, "inverse_power", place)  # refuses a column that holds no loads
    limit = study_limit(lives, options.confidence, place)
    above = [load > limit.highest_run_out for load in lives.stresses]
    kept: dict[str, Any] = {
        name: tuple(compress(getattr(lives, name), above)) for name in ("lower", "upper", "counts", "stresses", "lines")
    }
    if any(above):
        with suppress(InvalidInput):
            line = study_stress(
                replace(lives, warnings=limit.warnings, **kept), "inverse_power", options, place, remedy, use
            )
            if (line.fit.slope_bounds.lower or 0) > 0:
                return replace(line, endurance=limit)
    if use is not None:
        message = (
            f"the levels above the highest run-out, {figure(limit.highest_run_out)}, give no line to read a life from"
        )
        raise refusal("no-estimate", message, place, "break samples at two higher loads, or leave out --use")
    return limit
