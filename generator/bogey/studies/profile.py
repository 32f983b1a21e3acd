"""A road-trial log → usage statistics and the factors that matter."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, astuple
from statistics import NormalDist
from typing import Any

import numpy as np

from bogey.chart import Axis, Chart, Series
from bogey.engine import usage
from bogey.engine.usage import Correlation, FactorEffect, Summary
from bogey.studies.study import Charts, Study
from bogey.tables import Log
from bogey.wording import Amount, Exhibit, Text, _
from bogey_schema.diagnostics import Place, refusal

_MOST_LEVELS = 1_000
_MOST_CROSSED = 12  # levels of each factor, in a table that can still be read
_GREY = 6
_MOST_BARS = 60
_MOST_BOXES = 14
_HALF_BOX = 0.3


class Profile(Study):
    """The statistics of a usage log. `levels` and `effects` are by factor, and `crossed` by the first two's levels."""

    def __init__(self, log: Log, value: str, percentile: float, place: Place) -> None:
        super().__init__(log.warnings, log.columns, place)
        self.log, self.value, self.percentile = log, value, percentile
        self.levels: dict[str, dict[str, Summary]] = {}
        for name, column in log.factors.items():
            if (count := len(set(column))) > _MOST_LEVELS:
                message = f"{name} has {count:,} levels, past the limit of {_MOST_LEVELS:,}"
                raise refusal("limit", message, place, "leave a continuous column out of --by to get its correlation")
            self.levels[name] = self._summaries(column)
        factors = list(log.factors.values())
        self.crossed: dict[str, dict[str, Summary]] = {}
        if len(factors) > 1 and all(len(set(column)) <= _MOST_CROSSED for column in factors[:2]):
            for (row, cell), each in self._summaries(zip(*factors[:2], strict=True)).items():
                self.crossed.setdefault(row, {})[cell] = each
        tests, self.residual = usage.main_effects(log.values, factors)
        self.effects = dict(zip(self.levels, tests, strict=True))
        for name, effect in self.effects.items():
            if effect.f is None:
                cause = "it has one level or moves with another factor, or no scatter is left over"
                self.warn("no-estimate", f"{name} cannot be tested: {cause}")
        self.correlations: dict[str, Correlation] = {}
        for name, numbers in log.numeric.items():
            if found := usage.correlation(log.values, numbers):
                self.correlations[name] = found
        self.overall, self.normality = usage.summarise(log.values, percentile), usage.normality(log.values)

    def results(self) -> dict[str, Any]:
        factors = _each_as_json(self.effects)
        for name, levels in self.levels.items():
            factors[name]["levels"] = _each_as_json(levels)
        return {
            **asdict(self.overall),
            "percentile_rank": self.percentile,
            "skewness": self.normality.skewness,
            "kurtosis": self.normality.kurtosis,
            "normality": {"a_squared": self.normality.a_squared, "p_value": self.normality.p_value},
            "crossed": {row: _each_as_json(cells) for row, cells in self.crossed.items()},
            "factors": factors,
            "residual": {key: getattr(self.residual, key) for key in ("degrees_of_freedom", "sum_of_squares")},
            "correlations": _each_as_json(self.correlations),
        }

    def exhibits(self) -> list[Exhibit]:
        groups = [(name, level, each) for name, levels in self.levels.items() for level, each in levels.items()]
        rows = tuple(
            (name, level, *_cells(each.count, each.mean, each.deviation, each.minimum, each.percentile, each.maximum))
            for name, level, each in [*groups, ("All", "", self.overall)]
        )
        header = ("Factor", "Level", "Rows", "Mean", "Deviation", "Min", f"P{self.percentile:g}", "Max")
        exhibits = [Exhibit(self.value, header, rows)]
        if self.crossed:
            exhibits.append(self._crossed_exhibit())
        note = "A p below 0.05 marks values that are not normal: go by percentiles, not by mean and deviation."
        figures = ("Skewness", "Kurtosis", "Anderson-Darling A²", "p")
        exhibits.append(Exhibit("Shape of the distribution", figures, (_cells(*astuple(self.normality)),), note))
        sources = [*self.effects.items(), ("Residual", self.residual)]
        tests = tuple((name, *_cells(*astuple(effect))) for name, effect in sources)
        note = "Each factor is adjusted for the others. A p below 0.05 marks a factor that matters."
        exhibits.append(Exhibit("Main-effects ANOVA", ("Source", "DF", "Sum of squares", "F", "p"), tests, note))
        if self.correlations:
            pairs = tuple((name, *_cells(*astuple(each))) for name, each in self.correlations.items())
            exhibits.append(Exhibit(f"Correlation with {self.value}", ("Column", "r", "p", "Rows"), pairs))
        return exhibits

    def charts(self) -> Charts:
        return {"effects": self._effects_chart, "histogram": self._histogram, "box": self._box_plot}

    def _summaries(self, levels: Iterable[Any]) -> dict[Any, Summary]:
        groups: dict[Any, list[float]] = {}
        for level, number in zip(levels, self.log.values, strict=True):
            groups.setdefault(level, []).append(number)
        return {level: usage.summarise(numbers, self.percentile) for level, numbers in groups.items()}

    def _crossed_exhibit(self) -> Exhibit:
        first, second, *_others = self.levels
        names = {"count": "Rows", "mean": "Mean", "deviation": "Deviation", "percentile": f"P{self.percentile:g}"}
        rows = []
        for level, own in self.crossed.items():
            summaries = [*map(own.get, self.levels[second]), self.levels[first][level]]
            for key, name in names.items():
                figures = _cells(*(getattr(each, key, None) for each in summaries))
                rows.append((level if key == "count" else "", name, *figures))
        return Exhibit(f"{self.value}: {first} by {second}", (first, "", *self.levels[second], "All"), tuple(rows))

    def _effects_chart(self) -> Chart:
        """The mean at each level of each factor."""
        series: list[Series] = []
        marks: list[tuple[float, Text]] = []
        for index, (name, levels) in enumerate(self.levels.items()):
            points = [(len(marks) + index / 2 + offset, each.mean) for offset, each in enumerate(levels.values())]
            marks += [(point[0], level) for point, level in zip(points, levels, strict=True)]
            series += [Series("line", points, name, index), Series("dots", points, None, index)]
        span = (-0.5, marks[-1][0] + 0.5)
        mean = Series("dashed", [(end, self.overall.mean) for end in span], _("Overall mean"), _GREY)
        x = Axis(_("Level"), span=span, marks=marks[:: len(marks) // 14 + 1])
        return Chart(_("Main effects"), x, Axis(_("Mean of {value}", value=self.value)), [*series, mean], 260)

    def _histogram(self) -> Chart:
        """How many rows fall in each bin, under the normal curve of the same mean and deviation."""
        values, overall = np.array(self.log.values), self.overall
        start, spread = overall.minimum, overall.maximum - overall.minimum
        width = spread / min(np.ceil(np.sqrt(len(values))), _MOST_BARS) or 1.0
        if np.all(values % 1 == 0):
            # Each bin of counts must hold as many whole numbers as the next.
            start, width = start - 0.5, float(np.ceil(width))
        bins = max(int(np.ceil((overall.maximum - start) / width - 1e-9)), 1)
        counts = np.bincount(np.minimum((values - start) // width, bins - 1).astype(int), minlength=bins)
        bars = [(start + (index + 0.5) * width, float(count)) for index, count in enumerate(counts)]
        series, span = [Series("bars", bars, _("Rows"), width=0.94 * width)], (start, start + bins * width)
        if overall.deviation:
            normal = NormalDist(overall.mean, overall.deviation)
            curve = [(at, len(values) * width * normal.pdf(at)) for at in np.linspace(*span, 101).tolist()]
            series.append(Series("line", curve, _("Normal distribution"), 1))
        top = max(height for drawn in series for _at, height in drawn.points)
        return Chart(_("Histogram"), Axis(self.value, span=span), Axis(_("Rows"), "whole", (0, top)), series, 260)

    def _box_plot(self) -> Chart:
        """A box for all rows, and one for each level of each factor, as far as there is room."""
        values = np.array(self.log.values)
        series = _box(values, 0, _GREY, None)
        marks: list[tuple[float, Text]] = [(0, _("All"))]
        for index, (name, levels) in enumerate(self.levels.items()):
            column = np.array(self.log.factors[name])
            if len(marks) + len(levels) <= _MOST_BOXES:
                for offset, level in enumerate(levels):
                    series += _box(values[column == level], len(marks), index, None if offset else name)
                    marks.append((len(marks), level))
        x = Axis(_("Level"), span=(-0.6, len(marks) - 0.4), marks=marks)
        return Chart(_("Box plot"), x, Axis(self.value), series, 280)


def _box(values: np.ndarray, at: float, colour: int, label: Text) -> list[Series]:
    """The quartiles, whiskers to the last values within 1.5 times the box's height, and rings for those beyond."""
    low, median, high = np.percentile(values, [25, 50, 75]).tolist()
    is_near = (values >= low - 1.5 * (high - low)) & (values <= high + 1.5 * (high - low))
    beyond = np.unique(values[~is_near]).tolist()
    left, right = at - _HALF_BOX, at + _HALF_BOX
    lines = [
        [(left, median), (right, median)],
        [(at, low), (at, min(float(values[is_near].min()), low))],
        [(at, high), (at, max(float(values[is_near].max()), high))],
    ]
    return [
        Series("line", [(left, low), (right, low), (right, high), (left, high), (left, low)], label, colour),
        *(Series("line", line, colour=colour) for line in lines),
        Series("rings", [(at, value) for value in beyond[:: len(beyond) // 100 + 1] + beyond[-1:]], colour=colour),
    ]


def _each_as_json(items: Mapping[str, Summary | FactorEffect | Correlation]) -> dict[str, Any]:
    return {name: asdict(each) for name, each in items.items()}


def _cells(*values: float | None) -> tuple[Text, ...]:
    return tuple("–" if value is None else Amount(value, digits=4) for value in values)
