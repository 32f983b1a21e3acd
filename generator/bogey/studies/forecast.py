"""Warranty returns → the returns still to come."""

from dataclasses import dataclass
from typing import Any

from bogey.chart import Axis, Chart, Series
from bogey.engine.life_fit import Bounded
from bogey.studies.fit_summary import bounded_row, bounds_header
from bogey.wording import Amount, Exhibit, _


@dataclass(frozen=True)
class Forecast:
    """`returns` holds the expected further returns within 1, 2, … periods."""

    returns: list[Bounded]
    in_service: int
    confidence: float

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        return {
            "in_service": self.in_service,
            "forecast": [each.value for each in self.returns],
            "forecast_bounds": [{"lower": each.lower, "upper": each.upper} for each in self.returns],
        }

    def exhibit(self) -> Exhibit:
        """A row for each period to come."""
        title = _("Further returns of the {units} units in service, in all", units=self.in_service)
        rows = tuple(bounded_row(period, each.value, each) for period, each in enumerate(self.returns, 1))
        note = _(
            "The bounds hold the expected number, around which the real count scatters. Later shipments add their own."
        )
        return Exhibit(title, (_("Periods from now"), *bounds_header(self.confidence)[1:]), rows, note)

    def chart(self) -> Chart:
        """The returns, summed over the periods to come."""
        rows = [(0.0, 0.0, 0.0), *((each.value or 0, each.lower or 0, each.upper or 0) for each in self.returns)]
        expected, lower, upper = (list(enumerate(column)) for column in zip(*rows, strict=True))
        bounds = _("{level} bounds", level=Amount.percent(self.confidence))
        series = [Series("line", expected, _("Expected")), Series("dashed", lower, bounds), Series("dashed", upper)]
        return Chart(
            _("Warranty forecast"), Axis(_("Periods from now"), "whole"), Axis(_("Further returns")), series, 280
        )
