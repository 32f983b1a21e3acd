"""A table of lives → a Weibull fit, by group or against stress."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from bogey.engine.bounds import BoundsMethod
from bogey.engine.common_shape import CommonShape, common_shape
from bogey.engine.conditional import lower_bound
from bogey.engine.distributions import DISTRIBUTIONS, LOGNORMAL, WEIBULL, Distribution
from bogey.engine.fit import WeibullFit, fit_weibull, weibayes, weibull_lives
from bogey.engine.life_fit import LifeFit, Score, compare_distributions
from bogey.engine.life_stress import LifeStressFit, Model, fit_at_stress, fit_life_stress
from bogey.engine.lives import LifeData, NoEstimate
from bogey.engine.straightness import one_line_p_value
from bogey.engine.weibull import B10_HAZARD
from bogey.studies.answers import Answers, Questions, answer
from bogey.studies.no_estimate import CAUSES, explained
from bogey.tables import ColumnUse, Lives
from bogey_schema.diagnostics import Diagnostic, Place, refusal, warning
from bogey_schema.units import Quantity, Unit

if TYPE_CHECKING:
    from bogey.studies.endurance_limit import EnduranceStudy

FEW_FAILURES = 20  # Below this, likelihood and Fisher bounds are too narrow.
_MOST_GROUPS = 200
_FALSE_ALARMS = 0.01  # The share of straight data that is said to be bent.


@dataclass(frozen=True)
class FitOptions:
    """How to fit, and what to ask of the fit. A `shape` is taken as known."""

    method: Literal["mle", "rrx", "rry"] = "mle"
    ranks: Literal["exact", "benard"] = "exact"
    shape: float | None = None
    confidence: float = 0.9
    bounds: BoundsMethod = "likelihood"
    distribution: Distribution = WEIBULL
    questions: Questions = field(default_factory=Questions)


@dataclass(frozen=True)
class LifeStudy:
    """A Weibull fit to all rows, and to each group. A group without an estimate is None."""

    data: LifeData
    fit: WeibullFit
    unit: str
    ranks: Literal["exact", "benard"] = "exact"
    groups: Mapping[str, "LifeStudy | None"] = field(default_factory=dict)
    common: CommonShape | None = None
    warnings: tuple[Diagnostic, ...] = ()
    columns: ColumnUse = field(default_factory=ColumnUse)
    answers: Answers = field(default_factory=Answers)

    @cached_property
    def comparison(self) -> Mapping[str, Score]:
        """How well each distribution fits all rows, by maximum likelihood."""
        return compare_distributions(self.data)

    @cached_property
    def line(self) -> LifeFit:
        """The fit as a line from which any life can be read, with its bounds."""
        return weibull_lives(self.data, self.fit)

    @cached_property
    def conditional_b10(self) -> float | None:
        """The lower of the two-sided conditional bounds on B10, where a fitted shape rests on few failures."""
        if self.fit.method == "weibayes" or self.fit.failures >= FEW_FAILURES:
            return None
        with suppress(NoEstimate):
            return lower_bound(self.data, B10_HAZARD, (1 + self.fit.confidence) / 2)
        return None

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        document = {"format": 1, "unit": self.unit, "distribution": WEIBULL.name, **self.fit_json()}
        document["comparison"] = comparison_json(self.comparison)
        if self.groups:
            document["groups"] = {name: group and group.fit_json() for name, group in self.groups.items()}
            keys = ("shape", "statistic", "degrees_of_freedom", "p_value")
            document["common_shape"] = {key: getattr(self.common, key, None) for key in keys}
        return document | self.columns.to_json()

    def fit_json(self) -> dict[str, Any]:
        """The keys that a group or a mode has too."""
        fit = self.fit
        keys = ("method", "shape", "scale", "b10", "log_likelihood", "failures", "suspensions", "r_squared")
        return {key: getattr(fit, key) for key in (*keys, "assumed_failure", "confidence", "bounds_method")} | {
            "bounds": {key: asdict(getattr(fit, f"{key}_bounds")) for key in ("shape", "scale", "b10")},
            "conditional_b10_lower": self.conditional_b10,
            **self.answers.to_json(),
        }


@dataclass(frozen=True)
class StressStudy:
    """Life against stress. `stresses` are as the file gives them, in `stress_unit`.

    `use` is a service stress in that unit too. `answers` and `conditional_b10` hold there.
    With `endurance`, `data` and `stresses` are only the levels above the highest run-out.
    """

    data: LifeData
    fit: LifeStressFit
    unit: str
    stresses: tuple[float, ...]
    stress_name: str
    stress_unit: Unit | None
    confidence: float
    warnings: tuple[Diagnostic, ...] = ()
    columns: ColumnUse = field(default_factory=ColumnUse)
    bounds: BoundsMethod = "likelihood"
    use: float | None = None
    answers: Answers = field(default_factory=Answers)
    conditional_b10: float | None = None
    one_line_p_value: float | None = None
    endurance: "EnduranceStudy | None" = None

    @property
    def stress_symbol(self) -> str:
        """Empty if the column names no unit."""
        return self.stress_unit.symbol if self.stress_unit else ""

    @property
    def model_stresses(self) -> list[float]:
        """The stress of each row as the law takes it."""
        return [_model_stress(level, self.fit.model, self.stress_unit) for level in self.stresses]

    @cached_property
    def comparison(self) -> Mapping[str, Score]:
        """How well each distribution fits under the same law."""
        stresses, scores = self.model_stresses, {}
        for name, distribution in DISTRIBUTIONS.items():
            with suppress(NoEstimate):
                fit = fit_life_stress(self.data, stresses, self.fit.model, bounds="fisher", distribution=distribution)
                scores[name] = Score(fit.log_likelihood, fit.aicc)
        return scores

    def life_at(self, stress: float, probability: float) -> float:
        """The life by which this share has failed at a stress."""
        return self.fit.life_at(_model_stress(stress, self.fit.model, self.stress_unit), probability)

    def levels(self) -> list[dict[str, float]]:
        """The fitted lives at each stress tested."""
        absolute = {level: _model_stress(level, self.fit.model, self.stress_unit) for level in set(self.stresses)}
        return [
            {"stress": level, "scale": self.fit.scale_at(absolute[level]), "b10": self.life_at(level, 0.1)}
            for level in sorted(absolute)
        ]

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        fit = self.fit
        slope = "exponent" if fit.model == "inverse_power" else "activation_energy_ev"
        shape = "sigma" if fit.distribution == LOGNORMAL else "shape"
        document = {
            "format": 1,
            "unit": self.unit,
            "distribution": fit.distribution.name,
            **{key: getattr(fit, key) for key in ("model", "log_likelihood", "failures", "suspensions")},
            shape: fit.shape,
            slope: fit.slope,
            "confidence": self.confidence,
            "bounds": {shape: asdict(fit.shape_bounds), slope: asdict(fit.slope_bounds)},
            "levels": self.levels(),
            "one_line_p_value": self.one_line_p_value,
            "comparison": comparison_json(self.comparison),
        }
        if self.use is not None:
            document |= {"use": self.use, "conditional_b10_lower": self.conditional_b10, **self.answers.to_json()}
        if self.endurance:
            document = self.endurance.added_to(document)
        return document | self.columns.to_json()


def comparison_json(scores: Mapping[str, Score]) -> dict[str, Any]:
    """Every distribution has its keys, which are null where it has no estimate."""
    blank = {"log_likelihood": None, "aicc": None}
    return {name: asdict(scores[name]) if name in scores else blank for name in DISTRIBUTIONS}


def study_lives(lives: Lives, options: FitOptions, place: Place, remedy: str) -> LifeStudy:
    """`remedy` tells the user how to supply the shape where the data cannot."""
    with explained(place, remedy):
        study = _study(LifeData.of(lives.lower, lives.upper, lives.counts), lives.unit, options)
    study = replace(study, warnings=lives.warnings, columns=lives.columns)
    return _by_group(study, lives.groups, options, place) if lives.groups else study


def study_stress(
    lives: Lives,
    model: Model,
    options: FitOptions,
    place: Place,
    remedy: str,
    use: float | None = None,
) -> StressStudy:
    """Life against stress; with `use`, also the answers at that service stress."""
    unit = lives.stress_unit
    stresses = model_stresses(lives, model, place)
    with explained(place, remedy):
        data = LifeData.of(lives.lower, lives.upper, lives.counts)
        fit = fit_life_stress(
            data, stresses, model, options.confidence, options.bounds, options.shape, options.distribution
        )
    warnings = lives.warnings
    if fit.slope <= 0:
        message = "life does not fall as the stress rises, so this model does not describe the data"
        warnings += (warning("no-acceleration", message, place),)
    p_value = one_line_p_value(data, stresses, model, options.distribution)
    if p_value is not None and p_value < _FALSE_ALARMS:
        warnings += (_poor_fit(p_value, model == "inverse_power" and data.suspensions > 0, place),)
    study = StressStudy(
        data,
        fit,
        lives.unit,
        lives.stresses,
        lives.stress_name,
        unit,
        options.confidence,
        warnings,
        lives.columns,
        options.bounds,
        one_line_p_value=p_value,
    )
    if use is None:
        return study
    level = _model_stress(use, model, unit)
    if level <= 0:
        raise refusal("out-of-range", f"the service stress must be above {_floor(unit)}", place)
    at_use = partial(fit_at_stress, data, stresses, model, level, options.confidence)
    answers = answer(options.questions, at_use(options.bounds, options.shape, options.distribution))
    study = replace(study, use=use, answers=answers)
    if options.distribution == WEIBULL and options.shape is None and fit.failures < FEW_FAILURES:
        with suppress(NoEstimate):
            study = replace(study, conditional_b10=at_use("conditional").life(0.1).lower or 0.0)
    return study


def model_stresses(lives: Lives, model: Model, place: Place) -> list[float]:
    """The stress of each row as the law takes it, once the column is known to suit that law."""
    unit = lives.stress_unit
    is_heat = unit is not None and unit.dimension == "temperature"
    if model == "arrhenius" and not is_heat:
        hint = "put °C, K or °F in its header, as in Temperature (°C), or give --stress-unit"
        raise refusal("missing-unit", f"the column {lives.stress_name} does not say its temperature scale", place, hint)
    if model == "inverse_power" and is_heat and unit and unit.offset:
        message = f"{lives.stress_name} is a temperature, which follows no power law"
        raise refusal("wrong-unit", message, place, "use --model arrhenius; give a temperature swing in K")
    stresses = [_model_stress(level, model, unit) for level in lives.stresses]
    if min(stresses) <= 0:
        raise refusal("out-of-range", f"every value of {lives.stress_name} must be above {_floor(unit)}", place)
    return stresses


def _floor(unit: Unit | None) -> str:
    return "absolute zero" if unit and unit.dimension == "temperature" else "0"


def _poor_fit(p_value: float, has_run_outs: bool, place: Place) -> Diagnostic:
    message = f"one straight line with one scatter does not fit these data (likelihood ratio, p = {p_value:.1g})"
    hint = "the failure mode may change with the stress: look at the plot, and fit only the levels that share one"
    if has_run_outs:
        hint = (
            "run-outs near an endurance limit bend the line: pass --endurance-limit, or in a spec write"
            " `endurance_limit: true` beside the exponent's `fit`"
        )
    return warning("poor-fit", message, place, hint)


def _model_stress(stress: float, model: str, unit: Unit | None) -> float:
    return Quantity(stress, unit).base if model == "arrhenius" and unit else stress


def _study(data: LifeData, unit: str, options: FitOptions) -> LifeStudy:
    if options.shape is None:
        fit = fit_weibull(data, options.method, options.ranks, options.confidence, options.bounds)
    else:
        fit = weibayes(data, options.shape, options.confidence, options.bounds)
    answers = answer(options.questions, weibull_lives(data, fit)) if options.questions else Answers()
    return LifeStudy(data, fit, unit, options.ranks, answers=answers)


def _by_group(study: LifeStudy, labels: tuple[str, ...], options: FitOptions, place: Place) -> LifeStudy:
    names, column = list(dict.fromkeys(labels)), np.array(labels)
    if len(names) > _MOST_GROUPS:
        raise refusal("limit", f"--by gives {len(names):,} groups, past the limit of {_MOST_GROUPS}", place)
    parts = {name: study.data.rows(column == name) for name in names}
    groups: dict[str, LifeStudy | None] = dict.fromkeys(names)
    warnings = list(study.warnings)
    for name, data in parts.items():
        try:
            groups[name] = _study(data, study.unit, options)
        except NoEstimate as fault:
            warnings.append(warning("no-estimate", f"group {name} has no fit: {CAUSES[fault.reason]}", place))
    common = None
    with suppress(NoEstimate):
        common = common_shape(list(parts.values()))
    if common is None:
        warnings.append(warning("no-estimate", "a common shape needs two groups that each have a shape", place))
    return replace(study, groups=groups, common=common, warnings=tuple(warnings))
