"""Readings over a test → the length at which each sample reaches a limit, as a table of lives."""

import math
import statistics
from typing import Any

from bogey.chart import Axis, Chart, Series
from bogey.engine.degradation import FittedPath, PathForm
from bogey.tables import Lives, PathPoint, Paths
from bogey.tables.findings import Findings
from bogey.wording import Amount, Exhibit, Text, _, unit_name
from bogey_schema.numbers import figure

_FORMS = {"linear": _("linear"), "power": _("power"), "exponential": _("exponential")}
_MOST_DRAWN = 30


class Degradation:
    """Each sample's path, and its crossing, which is None where the path never reaches the limit.

    The readings are taken to rise if the limit lies above the median first reading, and else to fall.
    """

    def __init__(self, readings: Paths, limit: float, form: PathForm, file: str) -> None:
        self.readings, self.limit, self.form = readings, limit, form
        self.is_rising = limit > statistics.median(points[0].value for points in readings.samples.values())
        self.paths: dict[str, FittedPath] = {}
        self.crossings: dict[str, float | None] = {}
        findings = Findings(file, readings.warnings)
        for name, points in readings.samples.items():
            if path := _path(name, points, form, findings):
                self.paths[name], self.crossings[name] = path, path.crossing(limit, is_rising=self.is_rising)
                self._check_crossing(name, findings)
        self.warnings = findings.check()
        if not any(self.crossings.values()):
            message = f"no sample's path {'rises' if self.is_rising else 'falls'} to {figure(limit)}"
            first = next(iter(readings.samples.values()))[-1].place
            raise findings.refusal("no-estimate", message, first, "check the limit and its unit, or measure for longer")

    def lives(self) -> Lives:
        """Each crossing is a failure. A sample without one is suspended at its last reading."""
        lower = tuple(at or self.readings.samples[name][-1].length for name, at in self.crossings.items())
        upper = tuple(at or math.inf for at in self.crossings.values())
        readings = self.readings
        return Lives(lower, upper, (1,) * len(lower), readings.unit, warnings=self.warnings, columns=readings.columns)

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        return {"limit": self.limit, "path": self.form, "crossings": dict(self.crossings)}

    def exhibit(self) -> Exhibit:
        """Each sample's crossing beside its last reading, to show how far the path was extended."""
        rows: list[tuple[Text, ...]] = []
        unit, symbol = self.readings.unit, self.readings.reading_symbol
        for name, at in self.crossings.items():
            last = self.readings.samples[name][-1]
            crossing = Amount(at, unit, digits=4) if at else _("never")
            rows.append((name, Amount(last.value, symbol), Amount(last.length, unit), crossing))
        title = _(
            "Each sample's {form} path to {limit}", form=_FORMS[self.form], limit=Amount.exact(self.limit, symbol)
        )
        note = _(
            "The fit takes these lengths as exact. Its bounds do not allow for a path that bends after the last"
            " reading."
        )
        return Exhibit(
            title, (_("Sample"), _("Last reading"), _("Read at"), _("Reaches the limit at")), tuple(rows), note
        )

    def chart(self) -> Chart:
        """The readings, and each path as far as its crossing."""
        series, furthest = [], 0.0
        for index, name in enumerate(list(self.paths)[:_MOST_DRAWN]):
            points, crossing = self.readings.samples[name], self.crossings[name]
            end = max(crossing or 0, points[-1].length)
            start, furthest = min(points[0].length, crossing or end), max(furthest, end)
            grid = [start + (end - start) * step / 30 for step in range(31)]
            curve = [(at, self.paths[name].value_at(at)) for at in grid if at or self.form != "power"]
            series += [
                Series("dashed", curve, colour=index),
                Series("dots", [(point.length, point.value) for point in points], name, index),
                Series("marker", [(crossing, self.limit)] if crossing else [], colour=index),
            ]
        limit = Series("line", [(0, self.limit), (furthest, self.limit)], _("Limit"), 6)
        unit = self.readings.unit
        x = Axis(_("At ({unit})", unit=unit_name(unit)) if unit else _("Read at"))
        return Chart(_("Degradation paths"), x, Axis(self.readings.reading_name), [limit, *series], 280)

    def _check_crossing(self, name: str, findings: Findings) -> None:
        """A sample that is past the limit must never count as a survivor."""
        points, crossing, limit = self.readings.samples[name], self.crossings[name], self.limit
        past = [point for point in points if (point.value >= limit if self.is_rising else point.value <= limit)]
        if crossing == 0 or (past and crossing is None):
            message = f"sample {name} is past the limit, but its path does not cross it on the way from new"
            hint = "check its readings, or try another --path"
            findings.error("no-estimate", message, (past or points)[0].place, hint)
        elif crossing is None:
            message = (
                f"the path of sample {name} never reaches {figure(limit)}, so it counts as a suspension at this reading"
            )
            findings.warn("no-crossing", message, points[-1].place, "check its readings, or measure it for longer")


def _path(name: str, points: list[PathPoint], form: PathForm, findings: Findings) -> FittedPath | None:
    if form == "power" and points[0].length == 0:
        message = "a power path cannot use a reading at 0, so it is left out"
        findings.warn("row-left-out", message, points[0].place, "if it is not 0, give each reading's change from it")
    used = [point for point in points if point.length or form != "power"]
    if len({point.length for point in used}) < 2:
        message = f"sample {name} needs readings at two lengths to have a path"
        findings.error("no-estimate", message, points[-1].place, "add another reading, or delete the row")
        return None
    lowest = min(used, key=lambda point: point.value)
    if form != "linear" and lowest.value <= 0:
        message = f"the {form} path takes the log of each reading, and {figure(lowest.value)} has none"
        findings.error("out-of-range", message, lowest.place, "use --path linear, or delete the row")
        return None
    return FittedPath.through([point.length for point in used], [point.value for point in used], form)
