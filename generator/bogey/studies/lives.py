"""A table of lives → a distribution fitted to all rows, and a Weibull to each group."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bogey.chart import Chart, Series
from bogey.engine.common_shape import CommonShape, common_shape
from bogey.engine.distributions import EXPONENTIAL, LOGNORMAL, WEIBULL
from bogey.engine.fit import Bounded, LifeFit
from bogey.engine.lives import LifeData, NoEstimate
from bogey.studies import fit_summary as summary
from bogey.studies.charts import band_series, fit_series, rate_charts
from bogey.studies.fit_study import CAUSES, FitRequest, FitStudy
from bogey.studies.paper import paper
from bogey.studies.study import Charts
from bogey.tables import Lives
from bogey.wording import Amount, Exhibit, Text, _, joined
from bogey_schema.diagnostics import refusal

_MOST_GROUPS = 200
_CAPTIONS = {
    WEIBULL: _("Weibull probability plot"),
    LOGNORMAL: _("Lognormal probability plot"),
    EXPONENTIAL: _("Exponential fit, on Weibull paper"),
}


class LifeStudy(FitStudy):
    """Where the lives have groups, each has a study too, or None if it has no fit. `common` tests for one shape."""

    def __init__(self, lives: Lives, request: FitRequest, data: LifeData | None = None) -> None:
        super().__init__(lives, request, data)
        self.fit = fit = LifeFit(self.data, request.options)
        scale, scale_key = fit.scale(), "scale"
        if fit.distribution == LOGNORMAL:
            mu = Bounded(fit.log_scale, scale.lower and math.log(scale.lower), scale.upper and math.log(scale.upper))
            self.record("mu", _("μ, the mean of ln life"), mu)
            self.record("sigma", summary.SHAPES[LOGNORMAL], fit.bounded_shape())
            scale_key = "median"
        elif fit.distribution == WEIBULL:
            self.record("shape", summary.SHAPES[WEIBULL], fit.bounded_shape())
        self.record(scale_key, summary.SCALES[fit.distribution], scale, self.unit)
        self.record("b10", _("B10 life"), fit.life(0.1), self.unit)
        self.answer(fit)
        self.groups: dict[str, LifeStudy | None] = dict.fromkeys(lives.groups)
        self.common: CommonShape | None = None
        if self.groups:
            self._fit_groups()

    def results(self) -> dict[str, Any]:
        document = {"unit": self.unit, "distribution": self.fit.distribution.name, **self.fit_json()}
        document["comparison"] = summary.comparison_json(self.fit)
        if self.groups:
            document["groups"] = {name: group and group.fit_json() for name, group in self.groups.items()}
            keys = ("shape", "statistic", "degrees_of_freedom", "p_value")
            document["common_shape"] = {key: getattr(self.common, key, None) for key in keys}
        return document

    def fit_json(self) -> dict[str, Any]:
        """The keys that a group or a mode has too."""
        fit = self.fit
        document = {"method": fit.method, **super().fit_json()}
        document["log_likelihood"] = fit.log_likelihood if math.isfinite(fit.log_likelihood) else None
        document["bounds_method"] = fit.options.bounds if fit.data.failures else "chi-square"
        if fit.distribution == WEIBULL:
            document["r_squared"], document["assumed_failure"] = fit.r_squared, not fit.data.failures
            document["conditional_b10_lower"] = fit.conditional_b10
        return document

    def exhibits(self) -> list[Exhibit]:
        exhibits = [self._group_table() if self.groups else self.fit_table()]
        for name, part in self._parts().items():
            title = _("Lives and reliability")
            if name:
                title = _("{name}: {value}", name=title, value=name)
            if rows := part.answer_rows(part.answers):
                exhibits.append(self.table(title, rows))
        return exhibits

    def fit_table(self) -> Exhibit:
        """The `estimates`."""
        return summary.fit_table(self.fit, self.rows + summary.conditional_rows(self.fit, self.unit))

    def charts(self) -> Charts:
        fits = {name: part.fit for name, part in self._parts().items()}
        return {"probability": self.chart, **rate_charts(fits, self.unit)}

    def chart(self, marks: Sequence[Series] = ()) -> Chart:
        """The probability plot, with any further `marks` on it."""
        fit, series = self.fit, []
        if any(self.groups.values()):
            for index, (name, part) in enumerate(self._parts().items()):
                series += fit_series(part.fit, name, index)
        else:
            shape = Amount(fit.shape, digits=3)
            label = _("Fit, β = {shape}", shape=shape)
            if fit.distribution == LOGNORMAL:
                label = _("Fit, σ = {sigma}", sigma=shape)
            line, dots = fit_series(fit, label)
            series = [line, dots, *band_series(fit, line)]
        return paper(fit.distribution, _CAPTIONS[fit.distribution], self.unit, [*series, *marks])

    def _fit_groups(self) -> None:
        if len(self.groups) > _MOST_GROUPS:
            message = f"--by gives {len(self.groups):,} groups, past the limit of {_MOST_GROUPS}"
            raise refusal("limit", message, self.place)
        column = np.array(self.lives.groups)
        parts = {name: self.data.rows(column == name) for name in self.groups}
        for name, data in parts.items():
            try:
                self.groups[name] = LifeStudy(replace(self.lives, groups=()), self.request, data)
            except NoEstimate as fault:
                self.warn("no-estimate", f"group {name} has no fit: {CAUSES[fault.reason]}")
        try:
            self.common = common_shape(list(parts.values()))
        except NoEstimate:
            self.warn("no-estimate", "a common shape needs two groups that each have a shape")

    def _parts(self) -> dict[str | None, "LifeStudy"]:
        """The groups that have a fit, or else the whole, which has no name."""
        return {name: group for name, group in self.groups.items() if group} or {None: self}

    def _group_table(self) -> Exhibit:
        rows: list[summary.TableRow] = []
        for name, group in self.groups.items():
            if group is None:
                rows.append((name, *["–"] * 6))
                continue
            shape, scale, b10 = group.estimates.values()
            lives = [Amount(life, self.unit) if life else "–" for life in (scale.value, b10.value)]
            rows.append((*summary.bounded_row(name, shape), *lives, group.data.failures))
        notes: list[Text] = []
        if self.common:
            values = {"p": Amount(self.common.p_value, digits=3), "shape": Amount(self.common.shape, digits=4)}
            note = _(
                "The groups fit one shape of {shape} (likelihood ratio, p = {p}): no sign of another failure mode.",
                **values,
            )
            if self.common.p_value < 1 - self.confidence:
                note = _("The shapes differ (likelihood ratio, p = {p}): the failure mode may have changed.", **values)
            notes.append(note)
        fewest = min(self._parts().values(), key=lambda part: part.data.failures)
        if bias := summary.bias_note(fewest.fit):
            notes.append(bias)
        header = (
            _("Group"),
            _("Weibull shape"),
            _("Lower"),
            _("Upper"),
            _("Characteristic life"),
            "B10",
            _("Failures"),
        )
        return replace(summary.fit_table(self.fit, rows), header=header, note=joined(notes, " "))
