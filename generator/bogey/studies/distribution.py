"""A table of lives → a lognormal or an exponential fit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bogey.engine.distributions import LOGNORMAL
from bogey.engine.life_fit import Bounded, LifeFit, Score, compare_distributions, fit_distribution
from bogey.engine.lives import LifeData
from bogey.studies.answers import Answers, answer
from bogey.studies.lives import FitOptions, comparison_json
from bogey.studies.no_estimate import explained
from bogey.tables import ColumnUse, Lives
from bogey_schema.diagnostics import Diagnostic, Place


@dataclass(frozen=True)
class DistributionStudy:
    """A fit by maximum likelihood to all rows."""

    data: LifeData
    fit: LifeFit
    unit: str
    options: FitOptions
    answers: Answers
    warnings: tuple[Diagnostic, ...]
    columns: ColumnUse

    @property
    def line(self) -> LifeFit:
        """The fit, under the name that a Weibull study gives it too."""
        return self.fit

    @cached_property
    def comparison(self) -> Mapping[str, Score]:
        """How well each distribution fits these rows."""
        return compare_distributions(self.data)

    @cached_property
    def estimates(self) -> Mapping[str, Bounded]:
        """The parameters and the B10 life, by their keys in the JSON."""
        fit, scale = self.fit, self.fit.scale()
        if fit.distribution != LOGNORMAL:
            return {"scale": scale, "b10": fit.life(0.1)}
        mu = Bounded(fit.log_scale, scale.lower and math.log(scale.lower), scale.upper and math.log(scale.upper))
        return {"mu": mu, "sigma": fit.bounded_shape(), "median": scale, "b10": fit.life(0.1)}

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        fit = self.fit
        return {
            "format": 1,
            "unit": self.unit,
            "distribution": fit.distribution.name,
            "method": "mle",
            **{key: estimate.value for key, estimate in self.estimates.items()},
            **{key: getattr(fit, key) for key in ("log_likelihood", "failures", "suspensions")},
            "confidence": self.options.confidence,
            "bounds_method": self.options.bounds,
            "bounds": {key: {"lower": found.lower, "upper": found.upper} for key, found in self.estimates.items()},
            "comparison": comparison_json(self.comparison),
            **self.answers.to_json(),
            **self.columns.to_json(),
        }


def study_distribution(lives: Lives, options: FitOptions, place: Place, remedy: str) -> DistributionStudy:
    """Fit the distribution that the options name."""
    with explained(place, remedy):
        data = LifeData.of(lives.lower, lives.upper, lives.counts)
        fit = fit_distribution(data, options.distribution, options.confidence, options.bounds)
    answers = answer(options.questions, fit)
    return DistributionStudy(data, fit, lives.unit, options, answers, lives.warnings, lives.columns)
