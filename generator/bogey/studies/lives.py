"""A table of lives → a distribution fitted to all rows, and a Weibull to each group."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from bogey.chart import Chart, Series
from bogey.engine.common_shape import CommonShape, common_shape
from bogey.engine.distributions import EXPONENTIAL, LOGNORMAL, WEIBULL
from bogey.engine.fit import Bounded, LifeFit
from bogey.engine.lives import LifeData, NoEstimate
from bogey.studies import fit_summary as summary
from bogey.studies.charts import band_series, fit_series, rate_charts
from bogey.studies.paper import paper
from bogey.studies.request import CAUSES, Answers, FitRequest
from bogey.studies.study import Charts, Study
from bogey.tables import Lives
from bogey.wording import Amount, Exhibit, Text, _, joined
from bogey_schema.diagnostics import refusal, warning

_MOST_GROUPS = 200
_CAPTIONS = {
    WEIBULL: _("Weibull probability plot"),
    LOGNORMAL: _("Lognormal probability plot"),
    EXPONENTIAL: _("Exponential fit, on Weibull paper"),
}


@dataclass(frozen=True)
class LifeStudy(Study):
    """`estimates` holds the parameters and the B10 life by their keys in the JSON. A group without a fit is None."""

    unit: str
    fit: LifeFit
    estimates: Mapping[str, Bounded]
    answers: Answers
    groups: Mapping[str, "LifeStudy | None"] = field(default_factory=dict)
    common: CommonShape | None = None

    @classmethod
    def of(cls, lives: Lives, data: LifeData, request: FitRequest) -> "LifeStudy":
        """One fit to `data`, which are all or some of these lives. It may raise NoEstimate."""
        fit = LifeFit(data, request.options)
        scale = fit.scale()
        if fit.distribution == LOGNORMAL:
            mu = Bounded(fit.log_scale, scale.lower and math.log(scale.lower), scale.upper and math.log(scale.upper))
            estimates = {"mu": mu, "sigma": fit.bounded_shape(), "median": scale}
        elif fit.distribution == WEIBULL:
            estimates = {"shape": fit.bounded_shape(), "scale": scale}
        else:
            estimates = {"scale": scale}
        estimates["b10"] = fit.life(0.1)
        return cls(lives.warnings, lives.columns, lives.unit, fit, estimates, request.answers(fit))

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
        document = {
            "method": fit.method,
            **summary.estimates_json(self.estimates),
            "log_likelihood": fit.log_likelihood if math.isfinite(fit.log_likelihood) else None,
            "failures": fit.data.failures,
            "suspensions": fit.data.suspensions,
            "confidence": fit.options.confidence,
            "bounds_method": fit.options.bounds if fit.data.failures else "chi-square",
        }
        if fit.distribution == WEIBULL:
            document["r_squared"], document["assumed_failure"] = fit.r_squared, not fit.data.failures
            document["conditional_b10_lower"] = fit.conditional_b10
        return document | self.answers.to_json()

    def exhibits(self) -> list[Exhibit]:
        exhibits = [self._group_table() if self.groups else self.fit_table()]
        for name, part in self._parts().items():
            title = _("Lives and reliability")
            if name:
                title = _("{name}: {value}", name=title, value=name)
            if rows := summary.answer_rows(part.answers, self.unit):
                exhibits.append(Exhibit(title, summary.bounds_header(self.fit.options.confidence), rows))
        return exhibits

    def fit_table(self) -> Exhibit:
        """The `estimates`."""
        distribution, rows = self.fit.distribution, []
        for key, found in self.estimates.items():
            if key == "mu":
                rows.append(summary.bounded_row(_("μ, the mean of ln life"), found))
            elif key in ("shape", "sigma"):
                rows.append(summary.bounded_row(summary.SHAPES[distribution], found))
            else:
                label = _("B10 life") if key == "b10" else summary.SCALES[distribution]
                rows.append(summary.bounded_row(label, found, self.unit))
        return summary.fit_table(self.fit, rows + summary.conditional_rows(self.fit, self.unit))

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
            rows.append((*summary.bounded_row(name, shape), *lives, group.fit.data.failures))
        notes: list[Text] = []
        if self.common:
            values = {"p": Amount(self.common.p_value, digits=3), "shape": Amount(self.common.shape, digits=4)}
            note = _(
                "The groups fit one shape of {shape} (likelihood ratio, p = {p}): no sign of another failure mode.",
                **values,
            )
            if self.common.p_value < 1 - self.fit.options.confidence:
                note = _("The shapes differ (likelihood ratio, p = {p}): the failure mode may have changed.", **values)
            notes.append(note)
        fewest = min(self._parts().values(), key=lambda part: part.fit.data.failures)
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


def life_data(lives: Lives) -> LifeData:
    """A table's lives as the engine takes them."""
    return LifeData.of(lives.lower, lives.upper, lives.counts)


def study_lives(lives: Lives, request: FitRequest) -> LifeStudy:
    """The fit to all rows, and where they have groups, to each of those, with a test for one shape."""
    with request.explained():
        study = LifeStudy.of(lives, life_data(lives), request)
    if not lives.groups:
        return study
    groups: dict[str, LifeStudy | None] = dict.fromkeys(lives.groups)
    if len(groups) > _MOST_GROUPS:
        raise refusal("limit", f"--by gives {len(groups):,} groups, past the limit of {_MOST_GROUPS}", request.place)
    column = np.array(lives.groups)
    parts = {name: study.fit.data.rows(column == name) for name in groups}
    faults, common = [], None
    for name, data in parts.items():
        try:
            groups[name] = LifeStudy.of(lives, data, request)
        except NoEstimate as fault:
            faults.append(f"group {name} has no fit: {CAUSES[fault.reason]}")
    try:
        common = common_shape(list(parts.values()))
    except NoEstimate:
        faults.append("a common shape needs two groups that each have a shape")
    warnings = tuple(warning("no-estimate", message, request.place) for message in faults)
    return replace(study, groups=groups, common=common, warnings=lives.warnings + warnings)
