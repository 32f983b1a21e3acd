"""A fitted life's hazard and density, drawn against length."""

import math
from collections.abc import Mapping
from typing import Literal

from bogey.chart import Axis, Chart, Series
from bogey.engine.life_fit import LifeFit
from bogey.studies.paper import life_axis
from bogey.wording import Amount, Text, _

_STEPS = 100


def rate_chart(fits: Mapping[Text, LifeFit], unit: str, curve: Literal["hazard", "density"]) -> Chart:
    """A curve for each fit, until 99 % have failed. Rates count in a round length, so that the axis is easy to read."""
    ends = [fit.line([0.99])[0] for fit in fits.values()]
    per = 10.0 ** math.floor(math.log10(max(ends) / 10))
    series = []
    for index, ((label, fit), end) in enumerate(zip(fits.items(), ends, strict=True)):
        points = []
        for step in range(1, _STEPS + 1):
            length = end * step / _STEPS
            rate = fit.hazard_rate(length) if curve == "hazard" else fit.density(length)
            points.append((length, 100 * per * rate))
        series.append(Series("line", points, label, index))
    caption = _("Hazard: the failure rate of the parts that are left")
    name = _("Hazard")
    if curve == "density":
        caption, name = _("Density: the failure rate of all parts"), _("Density")
    top = max(rate for drawn in series for _length, rate in drawn.points)
    x = Axis(life_axis(unit).label, span=(0, max(ends)))
    y = Axis(_("{name} (% per {length})", name=name, length=Amount(per, unit)), span=(0, top))
    return Chart(caption, x, y, series, 280)
