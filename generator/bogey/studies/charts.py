"""The charts of fitted lives: probability plots, hazard and density."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from bogey.chart import Axis, Chart, Point, Series
from bogey.engine.fit import LifeFit
from bogey.engine.ranks import plotting_positions
from bogey.studies.paper import life_axis, shares_between
from bogey.studies.study import Charts
from bogey.wording import Amount, Text, _

_STEPS = 100


def bounds_label(confidence: float) -> Text:
    """The name of bounds in a legend."""
    return _("{level} bounds", level=Amount.percent(confidence))


def line_ends(points: Sequence[Point]) -> tuple[float, float]:
    """The shares failed between which a line is drawn through these points."""
    shares = [share for _life, share in points]
    highest = 0.99 if max(shares, default=1) > 0.05 else 0.2
    return min((0.01, *shares)), max((highest, *shares))


def fit_series(fit: LifeFit, label: Text, colour: int = 0) -> list[Series]:
    """For probability paper: the fit's line, and its failures."""
    points = list(zip(*plotting_positions(fit.data, fit.options.ranks), strict=True))
    line = [(fit.length_at(fit.distribution.paper_height(share)), share) for share in line_ends(points)]
    return [Series("line", line, label, colour), Series("dots", points, colour=colour)]


def band_series(fit: LifeFit, line: Series) -> list[Series]:
    """The bounds on each life, cut off where they run more than a decade past the line."""
    (first, low), (last, high) = line.points
    lower: list[Point] = []
    upper: list[Point] = []
    for share in shares_between(fit.distribution, low, high):
        life = fit.life(share)
        for side, end in ((lower, life.lower), (upper, life.upper)):
            if end and first / 10 < end < last * 10:
                side.append((end, share))
    return [Series("dashed", lower, bounds_label(fit.options.confidence)), Series("dashed", upper)]


def rate_charts(fits: Mapping[str | None, LifeFit], unit: str) -> Charts:
    """Hazard and density against length, with a curve for each fit."""
    hazard = _("Hazard: the failure rate of the parts that are left")
    density = _("Density: the failure rate of all parts")
    return {
        "hazard": partial(_rate_chart, fits, unit, LifeFit.hazard_rate, _("Hazard"), hazard),
        "density": partial(_rate_chart, fits, unit, LifeFit.density, _("Density"), density),
    }


def _rate_chart(
    fits: Mapping[str | None, LifeFit], unit: str, rate: Callable[[LifeFit, float], float], name: Text, caption: Text
) -> Chart:
    """Each curve runs until 99 % have failed. Rates count in a round length, so that the axis is easy to read."""
    ends = [fit.length_at(fit.distribution.paper_height(0.99)) for fit in fits.values()]
    per = 10.0 ** math.floor(math.log10(max(ends) / 10))
    series = []
    for index, ((label, fit), end) in enumerate(zip(fits.items(), ends, strict=True)):
        lengths = [end * step / _STEPS for step in range(1, _STEPS + 1)]
        series.append(Series("line", [(length, 100 * per * rate(fit, length)) for length in lengths], label, index))
    top = max(height for drawn in series for _length, height in drawn.points)
    x = Axis(life_axis(unit).label, span=(0, max(ends)))
    y = Axis(_("{name} (% per {length})", name=name, length=Amount(per, unit)), span=(0, top))
    return Chart(caption, x, y, series, 280)
