"""Each measurement over the test, against its limits."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from bogey.chart import Axis, Chart, Point, Series
from bogey.results.rule.judged import Judged
from bogey.results.rule.measured import Measured, has_drifted, span_of
from bogey.wording import Text, _, bracketed, unit_name
from bogey_schema.measurement import Measurement
from bogey_schema.words import label_of

_MOST_LINES = 30  # Past this, lines hide the readings.
_MOST_NAMED_SAMPLES = 12
_LIMIT_COLOUR, _NEW_COLOUR = 1, 2
_NEW_SHARE = 0.1  # Of the length. A longer line would seem to limit the later readings.
_MARGIN = 0.12


def measurement_charts(judged: Judged) -> Iterator[Chart]:
    """One chart for each measurement that has readings, and one more where its change has a limit."""
    for name, group in groupby((found for found in judged.points if found.traces), lambda found: found.point.name):
        plot = _Plot(judged, list(group))
        measurement = plot.points[0].point.measurement
        label, unit = label_of(name, measurement.label), measurement.recorded_in
        limits, when_new = list(filter(math.isfinite, span_of(measurement))), []
        if any(any(found.new.values()) for found in plot.points):
            when_new = [limit for limit in span_of(measurement.when_new()) if limit not in span_of(measurement)]
        caption = _("{name}: every reading of every sample", name=label)
        yield plot.chart(caption, label, unit, limits, when_new, of_change=False)
        if any(found.largest_change is not None for found in plot.points):
            unit = "%" if measurement.changes_by_share else unit
            caption = _("{name}: the change from each sample's first reading", name=label)
            if measurement.change_from == "previous":
                caption = _("{name}: the change in this test", name=label)
            yield plot.chart(caption, _("Change of reading"), unit, _change_limits(measurement), [], of_change=True)


def _change_limits(measurement: Measurement) -> list[float]:
    """Those that are the same for every sample, in the chart's unit."""
    limits = []
    for sign, allowance in ((-1, measurement.fall), (1, measurement.rise)):
        if allowance and (measurement.changes_by_share or allowance.share is None):
            limits.append(sign * allowance.from_reading(100))
    return limits


class _Plot:
    """Readings go along the test's length. Where all are at one length, they go by sample."""

    def __init__(self, judged: Judged, points: Sequence[Measured]) -> None:
        self.plan, self.points = judged.plan, points
        self.samples = {entry.sample: index for index, entry in enumerate(judged.entries, 1)}
        self.is_over_length = len({at for found in points for own in found.traces.values() for at, _v in own}) > 1

    def chart(
        self, caption: Text, label: Text, unit: str, limits: list[float], when_new: list[float], *, of_change: bool
    ) -> Chart:
        traces = [self._trace(found, sample, of_change) for found in self.points for sample in found.traces]
        inside = sorted({point for trace in traces for point, is_fault in trace if not is_fault})
        outside = sorted({point for trace in traces for point, is_fault in trace if is_fault})
        axis, ends = self._axis([x for x, _y in (*inside, *outside)])
        series = []
        if self.is_over_length and len(traces) <= _MOST_LINES:
            series += [Series("line", [point for point, _is_fault in trace]) for trace in traces if len(trace) > 1]
        for index, limit in enumerate(limits):
            name = None if index else _("Limit")
            series.append(Series("dashed", [(end, limit) for end in ends], name, _LIMIT_COLOUR))
        start = (0, _NEW_SHARE * ends[1]) if self.is_over_length else ends
        for index, limit in enumerate(when_new):
            name = None if index else _("Limit when new")
            series.append(Series("dashed", [(end, limit) for end in start], name, _NEW_COLOUR))
        series += [Series("dots", inside, _("Reading")), Series("marker", outside, _("Out of limits"), _LIMIT_COLOUR)]
        # A limit on the frame's edge could not be seen.
        heights = [*limits, *when_new, *(y for _x, y in (*inside, *outside))]
        margin = _MARGIN * (max(heights) - min(heights))
        span = (min(heights) - margin, max(heights) + margin) if margin else None
        label = bracketed(label, unit) if unit else label
        return Chart(caption, axis, Axis(label, span=span), [line for line in series if line.points], height=170)

    def _trace(self, found: Measured, sample: str, of_change: bool) -> list[tuple[Point, bool]]:
        """A sample's readings, each with whether it misses the limits that the chart shows."""
        measurement, first, trace = found.point.measurement, found.firsts.get(sample), []
        for at, value in found.traces[sample]:
            x = self.plan.amount(at).value if self.is_over_length else self.samples[sample]
            if not of_change:
                limits = measurement.when_new() if value is found.new.get(sample) else measurement
                trace.append(((x, value.number), value.is_outside(*span_of(limits))))
            elif first and (base := abs(first.number) / 100 if measurement.changes_by_share else 1):
                trace.append(((x, (value.number - first.number) / base), has_drifted(first, value, measurement)))
        return trace

    def _axis(self, positions: Sequence[float]) -> tuple[Axis, Point]:
        if self.is_over_length:
            unit = unit_name(self.plan.amount(0).unit)
            end = max(self.plan.amount(self.plan.bogey.value).value, *positions)
            return Axis(_("At ({unit})", unit=unit)), (0, end)
        ends = (0.5, len(self.samples) + 0.5)
        if len(self.samples) > _MOST_NAMED_SAMPLES:
            return Axis(_("Sample, in the order of the table"), "whole"), ends
        return Axis(_("Sample"), span=ends, marks=[(index, name) for name, index in self.samples.items()]), ends
