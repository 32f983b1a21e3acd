"""A fit to lives from the field or from wear, with what went before it and what follows from it."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from bogey.chart import Axis, Chart, Series
from bogey.engine.fit import Bounded, LifeFit
from bogey.studies.against import FieldComparison
from bogey.studies.charts import bounds_label
from bogey.studies.degradation import Degradation
from bogey.studies.fit_summary import bounded_row, bounds_header
from bogey.studies.lives import LifeStudy
from bogey.studies.study import Charts, Study
from bogey.wording import Exhibit, _


@dataclass(frozen=True)
class FieldStudy(Study):
    """`life` is the usual fit. Each of the rest is there only if it was asked for.

    `forecast` holds the expected further returns within 1, 2, … periods.
    """

    life: LifeStudy
    degradation: Degradation | None
    forecast: list[Bounded]
    against: list[FieldComparison]

    @property
    def fit(self) -> LifeFit:
        """The distribution of the lives."""
        return self.life.fit

    def results(self) -> dict[str, Any]:
        document = self.life.results()
        if self.degradation:
            document |= self.degradation.to_json()
        if self.forecast:
            document["in_service"] = self.fit.data.suspensions
            document["forecast"] = [each.value for each in self.forecast]
            document["forecast_bounds"] = [{"lower": each.lower, "upper": each.upper} for each in self.forecast]
        if self.against:
            document["against"] = {each.required.test: each.to_json() for each in self.against}
        return document

    def exhibits(self) -> list[Exhibit]:
        exhibits = self.life.exhibits()
        if self.degradation:
            exhibits.insert(0, self.degradation.exhibit())
        if self.forecast:
            exhibits.append(self._forecast_table())
        return exhibits + [each.exhibit() for each in self.against]

    def charts(self) -> Charts:
        own: Charts = {}
        if self.against:
            marks = [drawn for index, each in enumerate(self.against, 1) for drawn in each.series(index)]
            own["probability"] = partial(self.life.chart, marks)
        if self.forecast:
            own["forecast"] = self._forecast_chart
        if self.degradation:
            own["paths"] = self.degradation.chart
        return own | self.life.charts() | own  # Its own come first, and also replace the plain ones.

    def _forecast_table(self) -> Exhibit:
        title = _("Further returns of the {units} units in service, in all", units=self.fit.data.suspensions)
        rows = tuple(bounded_row(period, each) for period, each in enumerate(self.forecast, 1))
        note = _(
            "The bounds hold the expected number, around which the real count scatters. Later shipments add their own."
        )
        return Exhibit(title, (_("Periods from now"), *bounds_header(self.fit.options.confidence)[1:]), rows, note)

    def _forecast_chart(self) -> Chart:
        rows = [(0.0, 0.0, 0.0), *((each.value or 0, each.lower or 0, each.upper or 0) for each in self.forecast)]
        expected, lower, upper = (list(enumerate(column)) for column in zip(*rows, strict=True))
        bounds = bounds_label(self.fit.options.confidence)
        series = [Series("line", expected, _("Expected")), Series("dashed", lower, bounds), Series("dashed", upper)]
        x = Axis(_("Periods from now"), "whole")
        return Chart(_("Warranty forecast"), x, Axis(_("Further returns")), series, 280)
