"""A table of lives at several loads or temperatures → life against stress, with any knee at an endurance limit."""

from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import Any

from bogey.chart import Axis, Chart, Series
from bogey.engine.distributions import LOGNORMAL
from bogey.engine.fit import LifeFit
from bogey.engine.life_stress import Model, StressFit
from bogey.engine.lives import NoEstimate
from bogey.engine.straightness import one_line_p_value
from bogey.studies import fit_summary as summary
from bogey.studies.charts import bounds_label
from bogey.studies.endurance import EnduranceStudy, outcome_series, stress_symbol
from bogey.studies.fit_study import FitRequest, FitStudy
from bogey.studies.paper import life_axis
from bogey.studies.study import Charts
from bogey.tables import Lives
from bogey.wording import Amount, Exhibit, _
from bogey_schema.diagnostics import InvalidInput, Place, refusal
from bogey_schema.numbers import figure
from bogey_schema.units import Quantity

_FALSE_ALARMS = 0.01  # The share of straight data that is said to be bent.
_SLOPES = {
    "inverse_power": ("exponent", _("Exponent")),
    "arrhenius": ("activation_energy_ev", _("Activation energy (eV)")),
}


class StressStudy(FitStudy):
    """Stresses are as the file gives them. With `endurance`, `lives` holds only the levels above every run-out.

    The answers are those of `in_service`, the distribution at the service stress.
    """

    def __init__(
        self, lives: Lives, model: Model, request: FitRequest, endurance: EnduranceStudy | None = None
    ) -> None:
        super().__init__(lives, request)
        stresses = _model_stresses(lives, model, self.place)
        self.fit = fit = StressFit(self.data, stresses, model, request.options)
        self.record(*_SLOPES[model], fit.bounded_slope())
        shape_key = "sigma" if fit.distribution == LOGNORMAL else "shape"
        self.record(shape_key, summary.SHAPES.get(fit.distribution), fit.bounded_shape())
        self.endurance = endurance
        if endurance:
            self.warnings = endurance.warnings
            self.estimates |= endurance.estimates
        if fit.slope <= 0:
            message = "life does not fall as the stress rises, so this model does not describe the data"
            self.warn("no-acceleration", message)
        self.one_line_p_value = one_line_p_value(self.data, stresses, model, fit.distribution)
        if self.one_line_p_value is not None and self.one_line_p_value < _FALSE_ALARMS:
            self._warn_of_a_bend(self.one_line_p_value)
        self.in_service: LifeFit | None = None
        if request.use is not None:
            level = _model_stress(request.use, model, lives)
            if level <= 0:
                raise refusal("out-of-range", f"the service stress must be above {_floor(lives)}", self.place)
            self.in_service = fit.at(level)
            self.answer(self.in_service)

    def life_at(self, stress: float, share: float | None = None) -> float:
        """The life by which this share has failed at a stress, or else the scale there."""
        height = self.fit.distribution.paper_height(share) if share else 0
        return self.fit.length_under(_model_stress(stress, self.fit.model, self.lives), height)

    def levels(self) -> list[dict[str, float]]:
        """The fitted lives at each stress tested."""
        tested = sorted(set(self.lives.stresses))
        return [{"stress": level, "scale": self.life_at(level), "b10": self.life_at(level, 0.1)} for level in tested]

    def results(self) -> dict[str, Any]:
        document = {
            "unit": self.unit,
            "distribution": self.fit.distribution.name,
            "model": self.fit.model,
            **self.fit_json(),
            "log_likelihood": self.fit.log_likelihood,
            "levels": self.levels(),
            "one_line_p_value": self.one_line_p_value,
            "comparison": summary.comparison_json(self.fit),
        }
        if self.in_service:
            document |= {"use": self.request.use, "conditional_b10_lower": self.in_service.conditional_b10}
        if self.endurance:
            document["highest_run_out"] = self.endurance.highest_run_out
        return document

    def exhibits(self) -> list[Exhibit]:
        fit, unit, symbol = self.fit, self.unit, stress_symbol(self.lives)
        exhibits = [summary.fit_table(fit, self.rows)]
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
        if self.in_service and self.request.use is not None:
            title = _("In service, at {level}", level=Amount.exact(self.request.use, symbol))
            rows = self.answer_rows(self.answers) + summary.conditional_rows(self.in_service, unit)
            note = _(
                "The bounds allow for the error in the fit, but not for a law or a failure mode that changes on the"
                " way."
            )
            exhibits.append(self.table(title, rows, note))
        return exhibits

    def charts(self) -> Charts:
        return {"stress": self.chart}

    def chart(self) -> Chart:
        """Life against stress, with every sample."""
        levels, limit, service = list(self.lives.stresses), [], []
        if self.endurance and (knee := self.endurance.limit.value):
            levels.append(knee)
            start = self.life_at(knee, 0.5)
            limit = self.endurance.limit_lines(start, 1.5 * max(start, *self.endurance.lives.lower))
        if (use := self.request.use) is not None:
            b10 = self.answers["B10"]
            levels.append(use)
            service = [Series("marker", [(self.life_at(use, 0.1), use)], _("B10 life in service"), 2)]
            if b10.lower and b10.upper:
                label = bounds_label(self.confidence)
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
        return Chart(_("Life against stress (T-N curve)"), life_axis(self.unit), scale, series, 280)

    def _warn_of_a_bend(self, p_value: float) -> None:
        message = f"one straight line with one scatter does not fit these data (likelihood ratio, p = {p_value:.1g})"
        hint = "the failure mode may change with the stress: look at the plot, and fit only the levels that share one"
        if self.fit.model == "inverse_power" and self.data.suspensions:
            hint = (
                "run-outs near an endurance limit bend the line: pass --endurance-limit, or in a spec write"
                " `endurance_limit: true` beside the exponent's `fit`"
            )
        self.warn("poor-fit", message, hint)


def study_stress(
    lives: Lives, model: Model, request: FitRequest, *, endurance_limit: bool
) -> StressStudy | EnduranceStudy:
    """The line through all levels; or with an endurance limit, that and the line through those above every run-out.

    Where those levels do not show that life falls with load, as in a staircase test, the limit alone.
    """
    if not endurance_limit:
        with request.explained():
            return StressStudy(lives, model, request)
    _model_stresses(lives, "inverse_power", request.place)  # refuses a column that holds no loads
    limit = EnduranceStudy(lives, request)
    above = [load > limit.highest_run_out for load in lives.stresses]
    kept: dict[str, Any] = {
        name: tuple(compress(getattr(lives, name), above)) for name in ("lower", "upper", "counts", "stresses", "lines")
    }
    if any(above):
        with suppress(InvalidInput, NoEstimate):
            line = StressStudy(replace(lives, **kept), "inverse_power", request, limit)
            if (line.estimates["exponent"].lower or 0) > 0:
                return line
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


def _model_stress(stress: float, model: Model, lives: Lives) -> float:
    return Quantity(stress, lives.stress_unit).base if model == "arrhenius" and lives.stress_unit else stress
