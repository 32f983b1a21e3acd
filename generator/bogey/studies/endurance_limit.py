"""A table of lives at several loads → the endurance limit."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bogey.engine.endurance import Endurance, fit_endurance, run_outs
from bogey.engine.lives import LifeData, NoEstimate
from bogey.tables import ColumnUse, Lives
from bogey_schema.diagnostics import Diagnostic, Place, refusal, warning
from bogey_schema.numbers import figure


@dataclass(frozen=True)
class EnduranceStudy:
    """All rows, and the strength that they show, in the unit `stress_symbol`. `highest_run_out` is a load."""

    data: LifeData
    stresses: tuple[float, ...]
    strength: Endurance
    highest_run_out: float
    unit: str
    stress_name: str
    stress_symbol: str
    confidence: float
    warnings: tuple[Diagnostic, ...]
    columns: ColumnUse

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        document = {"format": 1, "unit": self.unit, "exponent": None, "confidence": self.confidence, "bounds": {}}
        document |= {"failures": self.data.failures, "suspensions": self.data.suspensions}
        return self.added_to(document) | self.columns.to_json()

    def added_to(self, document: dict[str, Any]) -> dict[str, Any]:
        """The JSON of a fit, with the limit."""
        for key, found in (("endurance_limit", self.strength.median), ("strength_sigma", self.strength.sigma)):
            document[key] = found and found.value
            document["bounds"][key] = {"lower": found and found.lower, "upper": found and found.upper}
        return document | {"highest_run_out": self.highest_run_out}


def study_limit(lives: Lives, confidence: float, place: Place) -> EnduranceStudy:
    """The limit that all rows show. Their stresses are loads above 0."""
    loads = np.array(lives.stresses)
    data = LifeData.of(lives.lower, lives.upper, lives.counts)
    ran_out, warnings = run_outs(data, loads), lives.warnings
    tells = ran_out | data.failed
    if not tells.all():
        message = (
            "this sample was stopped before another broke at the same or a higher load, so it is no run-out and does"
            f" not count towards the endurance limit ({np.count_nonzero(~tells):,} such rows in all)"
        )
        warnings += (warning("row-left-out", message, replace(place, line=lives.lines[np.argmin(tells)])),)
    if not ran_out.any():
        hint = "run samples at lower loads until some outlast the test, or fit without the endurance limit"
        raise refusal("no-estimate", "no sample ran out, so the data show no endurance limit", place, hint)
    try:
        strength = fit_endurance(loads[tells], data.failed[tells], data.counts[tells], confidence)
    except NoEstimate:
        message = "the share of samples that broke does not rise with the load, so the data show no endurance limit"
        raise refusal("no-estimate", message, place, "test at loads that lie further apart") from None
    highest = float(loads[ran_out].max())
    if strength.sigma is None:
        message = (
            f"no sample broke below {figure(float(loads[data.failed].min()))} and none ran out above {figure(highest)},"
            " so the scatter in strength is unknown: go by the endurance limit's bounds"
        )
        hint = "test near the limit until two levels each have both failures and run-outs"
        warnings += (warning("few-failures", message, place, hint),)
    return EnduranceStudy(
        data,
        lives.stresses,
        strength,
        highest,
        lives.unit,
        lives.stress_name,
        lives.stress_unit.symbol if lives.stress_unit else "",
        confidence,
        warnings,
        lives.columns,
    )
