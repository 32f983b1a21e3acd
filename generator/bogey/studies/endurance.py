"""A table of lives at several loads → the endurance limit."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from bogey.chart import Axis, Chart, Series
from bogey.engine.endurance import fit_endurance, run_outs
from bogey.engine.fit import Bounded
from bogey.engine.lives import NoEstimate
from bogey.studies.charts import bounds_label
from bogey.studies.fit_study import FitRequest, FitStudy
from bogey.studies.study import Charts
from bogey.tables import Lives
from bogey.wording import Amount, Exhibit, Text, _
from bogey_schema.diagnostics import refusal
from bogey_schema.numbers import figure

_MOST_POINTS = 600


class EnduranceStudy(FitStudy):
    """The `limit` that all rows show. Their stresses are loads above 0, and `highest_run_out` is one of those."""

    def __init__(self, lives: Lives, request: FitRequest) -> None:
        super().__init__(lives, request)
        loads, data = np.array(lives.stresses), self.data
        ran_out = run_outs(data, loads)
        if not ran_out.any():
            hint = "run samples at lower loads until some outlast the test, or fit without the endurance limit"
            raise refusal("no-estimate", "no sample ran out, so the data show no endurance limit", self.place, hint)
        tells = ran_out | data.failed
        if not tells.all():
            message = (
                "this sample was stopped before another broke at the same or a higher load, so it is no run-out and"
                f" does not count towards the endurance limit ({np.count_nonzero(~tells):,} such rows in all)"
            )
            self.warn("row-left-out", message, place=replace(self.place, line=lives.lines[np.argmin(tells)]))
        try:
            self.limit, sigma = fit_endurance(loads[tells], data.failed[tells], data.counts[tells], self.confidence)
        except NoEstimate:
            message = "the share of samples that broke does not rise with the load, so the data show no endurance limit"
            raise refusal("no-estimate", message, self.place, "test at loads that lie further apart") from None
        self.highest_run_out = float(loads[ran_out].max())
        self.record("endurance_limit", _("Median strength"), self.limit, stress_symbol(lives))
        if sigma:
            self.record("strength_sigma", _("Lognormal σ of strength"), sigma)
        else:
            self.estimates["strength_sigma"] = Bounded(None, None, None)
            message = (
                f"no sample broke below {figure(float(loads[data.failed].min()))} and none ran out above"
                f" {figure(self.highest_run_out)}, so the scatter in strength is unknown: go by the endurance limit's"
                " bounds"
            )
            self.warn(
                "few-failures", message, "test near the limit until two levels each have both failures and run-outs"
            )

    def results(self) -> dict[str, Any]:
        return {"unit": self.unit, "exponent": None, **self.fit_json(), "highest_run_out": self.highest_run_out}

    def exhibits(self) -> list[Exhibit]:
        note = _("There is no exponent: it needs lives that fall with the load, at two levels above every run-out.")
        return [self.table(_("Endurance limit"), self.rows, note)]

    def charts(self) -> Charts:
        return {"stress": self.chart}

    def chart(self) -> Chart:
        """The loads in the order of the table, which is how a staircase test is read."""
        count = len(self.lives.stresses)
        series = self.limit_lines(0.5, count + 0.5) + outcome_series(self.lives, by_number=True)
        x = Axis(_("Sample, in the order of the table"), "whole")
        return Chart(_("Endurance limit"), x, Axis(self.lives.stress_name), series, 280)

    def limit_lines(self, start: float, end: float) -> list[Series]:
        """The endurance limit between these ends, and those of its bounds that lie near the loads tested."""
        limit, loads = self.limit, self.lives.stresses
        if not limit.value:
            return []
        amount = Amount(limit.value, stress_symbol(self.lives), digits=4)
        name = _("{name}: {value}", name=_("Endurance limit"), value=amount)
        lines = [Series("line", [(start, limit.value), (end, limit.value)], name, 3)]
        label: Text = bounds_label(self.confidence)
        for bound in (limit.lower, limit.upper):
            if bound and min(loads) / 2 < bound < max(loads) * 2:
                lines.append(Series("dashed", [(start, bound), (end, bound)], label, 3))
                label = None
        return lines


def stress_symbol(lives: Lives) -> str:
    """Empty if the column names no unit."""
    return lives.stress_unit.symbol if lives.stress_unit else ""


def outcome_series(lives: Lives, *, by_number: bool = False) -> list[Series]:
    """The stress of each failure and run-out, against its life or else its number in the table."""
    failures, survivors = [], []
    for row in range(0, len(lives.stresses), len(lives.stresses) // _MOST_POINTS + 1):
        if lives.upper[row] < math.inf:
            failures.append((row + 1 if by_number else lives.upper[row], lives.stresses[row]))
        elif by_number or lives.lower[row]:
            survivors.append((row + 1 if by_number else lives.lower[row], lives.stresses[row]))
    return [Series("dots", failures, _("Failures"), 1), Series("rings", survivors, _("Run-outs"), 1)]
