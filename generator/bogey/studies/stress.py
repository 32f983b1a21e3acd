"""A table of lives at several loads or temperatures → life against stress, with any knee at an endurance limit."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

from bogey.chart import Axis, Chart, Series
from bogey.engine.distributions import LOGNORMAL
from bogey.engine.fit import Bounded, LifeFit
from bogey.engine.life_stress import Model, StressFit
from bogey.engine.straightness import one_line_p_value
from bogey.studies import fit_summary as summary
from bogey.studies.charts import bounds_label
from bogey.studies.endurance import EnduranceStudy, outcome_series, stress_symbol, study_limit
from bogey.studies.lives import life_data
from bogey.studies.paper import life_axis
from bogey.studies.request import Answers, FitRequest
from bogey.studies.study import Charts, Study
from bogey.tables import Lives
from bogey.wording import Amount, Exhibit, _
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal, warning
from bogey_schema.numbers import figure
from bogey_schema.units import Quantity

_FALSE_ALARMS = 0.01  # The share of straight data that is said to be bent.
_SLOPES = {
    "inverse_power": ("exponent", _("Exponent")),
    "arrhenius": ("activation_energy_ev", _("Activation energy (eV)")),
}


@dataclass(frozen=True)
class InService:
    """The distribution at a service stress, and the answers that hold there."""

    stress: float
    fit: LifeFit
    answers: Answers


@dataclass(frozen=True)
class StressStudy(Study):
    """Stresses are as the file gives them. With `endurance`, `lives` holds only the levels above every run-out."""

    lives: Lives
    fit: StressFit
    shape: Bounded
    slope: Bounded
    one_line_p_value: float | None
    use: InService | None
    endurance: EnduranceStudy | None = None

    def life_at(self, stress: float, share: float | None = None) -> float:
        """The life by which this share has failed at a stress, or else the scale there."""
        height = self.fit.distribution.paper_height(share) if share else 0
        return self.fit.length_under(_model_stress(stress, self.fit.model, self.lives), height)

    def levels(self) -> list[dict[str, float]]:
        """The fitted lives at each stress tested."""
        tested = sorted(set(self.lives.stresses))
        return [{"stress": level, "scale": self.life_at(level), "b10": self.life_at(level, 0.1)} for level in tested]

    def results(self) -> dict[str, Any]:
        fit = self.fit
        shape = "sigma" if fit.distribution == LOGNORMAL else "shape"
        estimates = {shape: self.shape, _SLOPES[fit.model][0]: self.slope}
        document = {
            "unit": self.lives.unit,
            "distribution": fit.distribution.name,
            "model": fit.model,
            "log_likelihood": fit.log_likelihood,
            "failures": fit.data.failures,
            "suspensions": fit.data.suspensions,
            "confidence": fit.options.confidence,
            "levels": self.levels(),
            "one_line_p_value": self.one_line_p_value,
            "comparison": summary.comparison_json(fit),
        }
        if use := self.use:
            document |= {"use": use.stress, "conditional_b10_lower": use.fit.conditional_b10, **use.answers.to_json()}
        if self.endurance:
            document["highest_run_out"] = self.endurance.highest_run_out
            estimates |= self.endurance.estimates
        return document | summary.estimates_json(estimates)

    def exhibits(self) -> list[Exhibit]:
        fit, unit, symbol = self.fit, self.lives.unit, stress_symbol(self.lives)
        rows = [summary.bounded_row(_SLOPES[fit.model][1], self.slope)]
        if fit.distribution in summary.SHAPES:
            rows.append(summary.bounded_row(summary.SHAPES[fit.distribution], self.shape))
        exhibits = [summary.fit_table(fit, rows)]
        if self.endurance:
            note = _(
                "Half of all parts run out at this load. It comes from every level, and the line from those above"
                " {load}, the highest with a run-out.",
                load=Amount.exact(self.endurance.highest_run_out, symbol),
            )
            exhibits.append(replace(self.endurance.exhibits()[0], note=note))
        levels = self.levels()
        lives = tuple(
            (level["stress"], Amount(level["scale"], unit, digits=4), Amount(level["b10"], unit, digits=4))
            for level in levels[:: len(levels) // 20 + 1]
        )
        header = (self.lives.stress_name, summary.SCALES[fit.distribution], _("B10 life"))
        exhibits.append(Exhibit(_("Fitted life at each stress"), header, lives))
        if use := self.use:
            title = _("In service, at {level}", level=Amount.exact(use.stress, symbol))
            at_use = (*summary.answer_rows(use.answers, unit), *summary.conditional_rows(use.fit, unit))
            note = _(
                "The bounds allow for the error in the fit, but not for a law or a failure mode that changes on the"
                " way."
            )
            exhibits.append(Exhibit(title, summary.bounds_header(fit.options.confidence), at_use, note))
        return exhibits

    def charts(self) -> Charts:
        return {"stress": self.chart}

    def chart(self) -> Chart:
        """Life against stress, with every sample."""
        levels, limit, service = list(self.lives.stresses), [], []
        if self.endurance and (knee := self.endurance.strength.median.value):
            levels.append(knee)
            start = self.life_at(knee, 0.5)
            limit = self.endurance.limit_lines(start, 1.5 * max(start, *self.endurance.lives.lower))
        if self.use:
            use, b10 = self.use.stress, self.use.answers.lives["B10"]
            levels.append(use)
            service = [Series("marker", [(self.life_at(use, 0.1), use)], _("B10 life in service"), 2)]
            if b10.lower and b10.upper:
                label = bounds_label(self.fit.options.confidence)
                service.append(Series("line", [(b10.lower, use), (b10.upper, use)], label, 2))
        low, high = min(levels), max(levels)
        grid = [low + (high - low) * index / 20 for index in range(21)]
        series = [
            Series("line", [(self.life_at(stress, 0.5), stress) for stress in grid], _("Median life")),
            Series("dashed", [(self.life_at(stress, 0.1), stress) for stress in grid], _("B10 life")),
            *limit,
            *outcome_series((self.endurance or self).lives),
            *service,
        ]
        scale = Axis(self.lives.stress_name, "log" if self.fit.model == "inverse_power" else "linear")
        return Chart(_("Life against stress (T-N curve)"), life_axis(self.lives.unit), scale, series, 280)


def study_stress(lives: Lives, model: Model, request: FitRequest) -> StressStudy:
    """Life against stress; with a service stress, also the answers there."""
    place, data = request.place, life_data(lives)
    stresses = _model_stresses(lives, model, place)
    with request.explained():
        fit = StressFit(data, stresses, model, request.options)
        shape, slope = fit.bounded_shape(), fit.bounded_slope()
    warnings, use = lives.warnings, None
    if fit.slope <= 0:
        message = "life does not fall as the stress rises, so this model does not describe the data"
        warnings += (warning("no-acceleration", message, place),)
    p_value = one_line_p_value(data, stresses, model, fit.distribution)
    if p_value is not None and p_value < _FALSE_ALARMS:
        warnings += (_poor_fit(p_value, model == "inverse_power" and data.suspensions > 0, place),)
    if request.use is not None:
        level = _model_stress(request.use, model, lives)
        if level <= 0:
            raise refusal("out-of-range", f"the service stress must be above {_floor(lives)}", place)
        at_use = fit.at(level)
        use = InService(request.use, at_use, request.answers(at_use))
    return StressStudy(warnings, lives.columns, lives, fit, shape, slope, p_value, use)


def study_endurance(lives: Lives, request: FitRequest) -> StressStudy | EnduranceStudy:
    """The line through the levels above the highest run-out, with the limit as its `endurance`.

    Where those levels do not show that life falls with load, as in a staircase test, the limit alone.
    """
    _model_stresses(lives, "inverse_power", request.place)  # refuses a column that holds no loads
    limit = study_limit(lives, request.options.confidence, request.place)
    above = [load > limit.highest_run_out for load in lives.stresses]
    kept: dict[str, Any] = {
        name: tuple(compress(getattr(lives, name), above)) for name in ("lower", "upper", "counts", "stresses", "lines")
    }
    if any(above):
        with suppress(InvalidInput):
            line = study_stress(replace(lives, warnings=limit.warnings, **kept), "inverse_power", request)
            if (line.slope.lower or 0) > 0:
                return replace(line, endurance=limit)
    if request.use is not None:
        message = (
            f"the levels above the highest run-out, {figure(limit.highest_run_out)}, give no line to read a life from"
        )
        raise refusal("no-estimate", message, request.place, "break samples at two higher loads, or leave out --use")
    return limit


def _model_stresses(lives: Lives, model: Model, place: Place) -> list[float]:
    """The stress of each row as the law takes it, once the column is known to suit that law."""
    unit = lives.stress_unit
    is_heat = unit is not None and unit.dimension == "temperature"
    if model == "arrhenius" and not is_heat:
        hint = "put °C, K or °F in its header, as in Temperature (°C), or give --stress-unit"
        raise refusal("missing-unit", f"the column {lives.stress_name} does not say its temperature scale", place, hint)
    if model == "inverse_power" and is_heat and unit and unit.offset:
        message = f"{lives.stress_name} is a temperature, which follows no power law"
        raise refusal("wrong-unit", message, place, "use --model arrhenius; give a temperature swing in K")
    stresses = [_model_stress(level, model, lives) for level in lives.stresses]
    if min(stresses) <= 0:
        raise refusal("out-of-range", f"every value of {lives.stress_name} must be above {_floor(lives)}", place)
    return stresses


def _floor(lives: Lives) -> str:
    return "absolute zero" if lives.stress_unit and lives.stress_unit.dimension == "temperature" else "0"


def _poor_fit(p_value: float, has_run_outs: bool, place: Place) -> Diagnostic:
    message = f"one straight line with one scatter does not fit these data (likelihood ratio, p = {p_value:.1g})"
    hint = "the failure mode may change with the stress: look at the plot, and fit only the levels that share one"
    if has_run_outs:
        hint = (
            "run-outs near an endurance limit bend the line: pass --endurance-limit, or in a spec write"
            " `endurance_limit: true` beside the exponent's `fit`"
        )
    return warning("poor-fit", message, place, hint)


def _model_stress(stress: float, model: Model, lives: Lives) -> float:
    return Quantity(stress, lives.stress_unit).base if model == "arrhenius" and lives.stress_unit else stress
