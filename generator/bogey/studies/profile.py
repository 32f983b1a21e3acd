"""A road-trial log → usage statistics and the factors that matter."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from bogey.engine.usage import (
    Anova,
    Correlation,
    Normality,
    Summary,
    correlation,
    main_effects,
    normality,
    skewness_and_kurtosis,
    summarise,
)
from bogey.tables import ColumnUse, Log
from bogey.wording import Amount, Exhibit, Text
from bogey_schema.diagnostics import Diagnostic, Place, refusal, warning

_MOST_LEVELS = 1_000
_MOST_CROSSED = 12  # levels of each factor, in a table that can still be read


@dataclass(frozen=True)
class Profile:
    """`levels` and `anova.effects` follow the order of the factors. `crossed` is by the first two factors' levels."""

    value: str
    percentile: float
    overall: Summary
    levels: Mapping[str, Mapping[str, Summary]]
    anova: Anova
    correlations: Mapping[str, Correlation]
    warnings: tuple[Diagnostic, ...]
    log: Log
    skewness: float | None
    kurtosis: float | None
    normality: Normality
    crossed: Mapping[str, Mapping[str, Summary]]
    columns: ColumnUse = field(default_factory=ColumnUse)

    def to_json(self) -> dict[str, Any]:
        """What `profile --format json` prints."""
        return {
            "format": 1,
            **asdict(self.overall),
            "percentile_rank": self.percentile,
            "skewness": self.skewness,
            "kurtosis": self.kurtosis,
            "normality": asdict(self.normality),
            "crossed": {
                row: {column: asdict(each) for column, each in cells.items()} for row, cells in self.crossed.items()
            },
            "factors": {
                name: asdict(effect) | {"levels": {level: asdict(each) for level, each in levels.items()}}
                for (name, levels), effect in zip(self.levels.items(), self.anova.effects, strict=True)
            },
            "residual": {
                "degrees_of_freedom": self.anova.residual_degrees_of_freedom,
                "sum_of_squares": self.anova.residual_sum_of_squares,
            },
            "correlations": {name: asdict(each) for name, each in self.correlations.items()},
            **self.columns.to_json(),
        }

    def exhibits(self) -> list[Exhibit]:
        """The tables that `profile` prints."""
        groups = [(name, level, each) for name, levels in self.levels.items() for level, each in levels.items()]
        rows = tuple(
            (name, level, *_cells(each.count, each.mean, each.deviation, each.minimum, each.percentile, each.maximum))
            for name, level, each in [*groups, ("All", "", self.overall)]
        )
        header = ("Factor", "Level", "Rows", "Mean", "Deviation", "Min", f"P{self.percentile:g}", "Max")
        tests = [
            (name, *_cells(effect.degrees_of_freedom, effect.sum_of_squares, effect.f, effect.p_value))
            for name, effect in zip(self.levels, self.anova.effects, strict=True)
        ]
        residual = _cells(self.anova.residual_degrees_of_freedom, self.anova.residual_sum_of_squares, None, None)
        tests.append(("Residual", *residual))
        note = "Each factor is adjusted for the others. A p below 0.05 marks a factor that matters."
        shape = _cells(self.skewness, self.kurtosis, self.normality.a_squared, self.normality.p_value)
        exhibits = [
            Exhibit(self.value, header, rows),
            *self._crossed_exhibit(),
            Exhibit(
                "Shape of the distribution",
                ("Skewness", "Kurtosis", "Anderson-Darling A²", "p"),
                (shape,),
                "A p below 0.05 marks values that are not normal: go by percentiles, not by mean and deviation.",
            ),
            Exhibit("Main-effects ANOVA", ("Source", "DF", "Sum of squares", "F", "p"), tuple(tests), note),
        ]
        if self.correlations:
            pairs = tuple((name, *_cells(each.r, each.p_value, each.count)) for name, each in self.correlations.items())
            exhibits.append(Exhibit(f"Correlation with {self.value}", ("Column", "r", "p", "Rows"), pairs))
        return exhibits

    def _crossed_exhibit(self) -> list[Exhibit]:
        if not self.crossed:
            return []
        first, second, *_others = self.levels
        names = {"count": "Rows", "mean": "Mean", "deviation": "Deviation", "percentile": f"P{self.percentile:g}"}
        rows = []
        for level, own in self.crossed.items():
            summaries = [*map(own.get, self.levels[second]), self.levels[first][level]]
            for key, name in names.items():
                figures = _cells(*(getattr(each, key, None) for each in summaries))
                rows.append((level if key == "count" else "", name, *figures))
        return [Exhibit(f"{self.value}: {first} by {second}", (first, "", *self.levels[second], "All"), tuple(rows))]


def _cells(*values: float | None) -> tuple[Text, ...]:
    return tuple("–" if value is None else Amount(value, digits=4) for value in values)


def study_log(log: Log, value: str, percentile: float, place: Place) -> Profile:
    """The statistics of a usage log, by factor and level."""
    levels = {}
    for name, column in log.factors.items():
        groups: dict[str, list[float]] = {}
        for level, number in zip(column, log.values, strict=True):
            groups.setdefault(level, []).append(number)
        if len(groups) > _MOST_LEVELS:
            message = f"{name} has {len(groups):,} levels, past the limit of {_MOST_LEVELS:,}"
            raise refusal("limit", message, place, "leave a continuous column out of --by to get its correlation")
        levels[name] = {level: summarise(numbers, percentile) for level, numbers in groups.items()}
    anova = main_effects(log.values, list(log.factors.values()))
    cause = "it has one level or moves with another factor, or no scatter is left over"
    untested = [
        warning("no-estimate", f"{name} cannot be tested: {cause}", place)
        for name, effect in zip(levels, anova.effects, strict=True)
        if effect.f is None
    ]
    correlations = {name: found for name, column in log.numeric.items() if (found := correlation(log.values, column))}
    overall = summarise(log.values, percentile)
    skewness, kurtosis = skewness_and_kurtosis(log.values)
    return Profile(
        value,
        percentile,
        overall,
        levels,
        anova,
        correlations,
        warnings=(*log.warnings, *untested),
        log=log,
        skewness=skewness,
        kurtosis=kurtosis,
        normality=normality(log.values),
        crossed=_crossed(log, percentile),
        columns=log.columns,
    )


def _crossed(log: Log, percentile: float) -> dict[str, dict[str, Summary]]:
    factors = list(log.factors.values())[:2]
    if len(factors) < 2 or any(len(set(column)) > _MOST_CROSSED for column in factors):
        return {}
    groups: dict[str, dict[str, list[float]]] = {}
    for row, column, number in zip(*factors, log.values, strict=True):
        groups.setdefault(row, {}).setdefault(column, []).append(number)
    return {row: {column: summarise(each, percentile) for column, each in own.items()} for row, own in groups.items()}
