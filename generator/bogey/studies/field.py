"""A fit to lives from the field or from wear, with what went before it and what follows from it."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from bogey.chart import Axis, Chart, Series
from bogey.engine.forecast import expected_failures
from bogey.studies.against import FieldComparison, FieldRequirement
from bogey.studies.charts import bounds_label
from bogey.studies.degradation import Degradation
from bogey.studies.fit_study import FitRequest
from bogey.studies.fit_summary import bounded_row, bounds_header
from bogey.studies.lives import LifeStudy
from bogey.studies.study import Charts
from bogey.tables import Lives
from bogey.wording import Exhibit, _


class FieldStudy(LifeStudy):
    """The usual fit, and whichever of the rest was asked for. `forecast` is of returns within 1, 2, … `periods`."""

    def __init__(
        self,
        lives: Lives,
        request: FitRequest,
        degradation: Degradation | None,
        periods: int | None,
        required: Sequence[FieldRequirement],
    ) -> None:
        super().__init__(lives, request)
        self.degradation = degradation
        self.forecast = expected_failures(self.fit, periods) if periods else []
        self.against = [FieldComparison(each, self.fit, self.unit) for each in required]

    def results(self) -> dict[str, Any]:
        document = super().results()
        if self.degradation:
            document |= self.degradation.to_json()
        if self.forecast:
            document["in_service"] = self.data.suspensions
            document["forecast"] = [each.value for each in self.forecast]
            document["forecast_bounds"] = [{"lower": each.lower, "upper": each.upper} for each in self.forecast]
        if self.against:
            document["against"] = {each.required.test: each.to_json() for each in self.against}
        return document

    def exhibits(self) -> list[Exhibit]:
        exhibits = super().exhibits()
        if self.degradation:
            exhibits.insert(0, self.degradation.exhibit())
        if self.forecast:
            exhibits.append(self._forecast_table())
        return exhibits + [each.exhibit() for each in self.against]

    def charts(self) -> Charts:
        own: Charts = {}
        if self.against:
            marks = [drawn for index, each in enumerate(self.against, 1) for drawn in each.series(index)]
            own["probability"] = partial(self.chart, marks)
        if self.forecast:
            own["forecast"] = self._forecast_chart
        if self.degradation:
            own["paths"] = self.degradation.chart
        return own | super().charts() | own  # Its own come first, and also replace the plain ones.

    def _forecast_table(self) -> Exhibit:
        title = _("Further returns of the {units} units in service, in all", units=self.data.suspensions)
        rows = tuple(bounded_row(period, each) for period, each in enumerate(self.forecast, 1))
        note = _(
            "The bounds hold the expected number, around which the real count scatters. Later shipments add their own."
        )
        return Exhibit(title, (_("Periods from now"), *bounds_header(self.confidence)[1:]), rows, note)

    def _forecast_chart(self) -> Chart:
        rows = [(0.0, 0.0, 0.0), *((each.value or 0, each.lower or 0, each.upper or 0) for each in self.forecast)]
        expected, lower, upper = (list(enumerate(column)) for column in zip(*rows, strict=True))
        bounds = bounds_label(self.confidence)
        series = [Series("line", expected, _("Expected")), Series("dashed", lower, bounds), Series("dashed", upper)]
        x = Axis(_("Periods from now"), "whole")
        return Chart(_("Warranty forecast"), x, Axis(_("Further returns")), series, 280)
