"""The charts of a usage log: main effects, histogram and box plot."""

from statistics import NormalDist

import numpy as np

from bogey.chart import Axis, Chart, Series
from bogey.studies.profile import Profile
from bogey.wording import Text, _

_GREY = 6
_MOST_BARS = 60
_MOST_BOXES = 14
_HALF_BOX = 0.3


def main_effects(profile: Profile) -> Chart:
    """The mean at each level of each factor."""
    series: list[Series] = []
    marks: list[tuple[float, Text]] = []
    for index, (name, levels) in enumerate(profile.levels.items()):
        points = [(len(marks) + index / 2 + offset, each.mean) for offset, each in enumerate(levels.values())]
        marks += [(point[0], level) for point, level in zip(points, levels, strict=True)]
        series += [Series("line", points, name, index), Series("dots", points, None, index)]
    span = (-0.5, marks[-1][0] + 0.5)
    mean = Series("dashed", [(end, profile.overall.mean) for end in span], _("Overall mean"), _GREY)
    x = Axis(_("Level"), span=span, marks=marks[:: len(marks) // 14 + 1])
    return Chart(_("Main effects"), x, Axis(_("Mean of {value}", value=profile.value)), [*series, mean], 260)


def histogram(profile: Profile) -> Chart:
    """How many rows fall in each bin, under the normal curve of the same mean and deviation."""
    values, overall = np.array(profile.log.values), profile.overall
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
    return Chart(_("Histogram"), Axis(profile.value, span=span), Axis(_("Rows"), "whole", (0, top)), series, 260)


def box_plot(profile: Profile) -> Chart:
    """A box for all rows, and one for each level of each factor, as far as there is room."""
    values = np.array(profile.log.values)
    series = _box(values, 0, _GREY, None)
    marks: list[tuple[float, Text]] = [(0, _("All"))]
    for index, (name, levels) in enumerate(profile.levels.items()):
        column = np.array(profile.log.factors[name])
        if len(marks) + len(levels) <= _MOST_BOXES:
            for offset, level in enumerate(levels):
                series += _box(values[column == level], len(marks), index, None if offset else name)
                marks.append((len(marks), level))
    x = Axis(_("Level"), span=(-0.6, len(marks) - 0.4), marks=marks)
    return Chart(_("Box plot"), x, Axis(profile.value), series, 280)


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
