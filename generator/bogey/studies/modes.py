"""A table of lives with their failure modes → a Weibull fit to each mode, and the life of the whole part."""

from dataclasses import replace
from typing import Any

import numpy as np

from bogey.chart import Chart, Series
from bogey.engine.distributions import WEIBULL
from bogey.engine.fit import LifeFit
from bogey.engine.modes import CompetingModes, split_modes
from bogey.engine.ranks import plotting_positions
from bogey.studies.charts import fit_series, line_ends, rate_charts
from bogey.studies.fit_study import CAUSES, FitRequest, FitStudy
from bogey.studies.lives import LifeStudy
from bogey.studies.paper import paper
from bogey.studies.study import Charts
from bogey.tables import Lives
from bogey.wording import Amount, Exhibit, _
from bogey_schema.diagnostics import refusal

_MOST_MODES = 20


class ModeStudy(FitStudy):
    """The estimate and the answers are the whole part's. In each of `modes`, the others' failures are suspended.

    Modes that differ only in capitals or spaces are one, under their first spelling.
    """

    def __init__(self, lives: Lives, request: FitRequest) -> None:
        super().__init__(lives, request)
        spellings: dict[str, str] = {}
        labels = [spellings.setdefault(" ".join(label.casefold().split()), label) for label in lives.modes]
        if (count := len(set(labels) - {""})) > _MOST_MODES:
            hint = "give each mode one name, in place of a description of each failure"
            raise refusal("limit", f"--modes gives {count:,} modes, past the limit of {_MOST_MODES}", self.place, hint)
        if not self.data.failures:
            hint = "fit without --modes, and give the shape with --shape"
            raise refusal("no-estimate", CAUSES["no-failures"], self.place, hint)
        self.modes: dict[str, LifeStudy] = {}
        of_one_mode = FitRequest(request.options, self.place, f"count it with a like mode, or {request.remedy}")
        for name, own in split_modes(self.data, labels).items():
            # Leaving a mode out would flatter the part.
            with of_one_mode.explained(f"mode {name} has no fit, and so neither has the part: "):
                self.modes[name] = LifeStudy(lives, of_one_mode, own)
            if own.failures == 1 and request.options.shape is None:
                message = f"mode {name} has one failure, so its shape is little more than a guess"
                self.warn("few-failures", message, f"test more parts, or {request.remedy}")
        self.whole = CompetingModes([mode.fit for mode in self.modes.values()])
        self.estimates["b10"] = self.whole.life(0.1)
        self.answer(self.whole)

    def results(self) -> dict[str, Any]:
        document = {"unit": self.unit, "distribution": "weibull", **self.fit_json(), "bounds_method": "likelihood"}
        return document | {"modes": {name: mode.fit_json() for name, mode in self.modes.items()}}

    def exhibits(self) -> list[Exhibit]:
        exhibits = []
        for name, mode in self.modes.items():
            table = mode.fit_table()
            title = _("{first}. {second}", first=_("Mode {name}", name=name), second=table.title)
            exhibits.append(Exhibit(title, table.header, table.rows))
        rows = self.answer_rows({"B10": self.estimates["b10"], **self.answers})
        note = _(
            "In each mode, the other modes' failures count as suspensions. The modes are taken to be independent. The"
            " whole part has likelihood bounds, which are too narrow on few failures."
        )
        return [*exhibits, self.table(_("The whole part"), rows, note)]

    def charts(self) -> Charts:
        fits: dict[str | None, LifeFit] = {name: mode.fit for name, mode in self.modes.items()}
        return {"probability": self.chart, **rate_charts(fits, self.unit)}

    def chart(self) -> Chart:
        """Each mode in its colour. The whole part's curve follows whichever mode comes first."""
        series: list[Series] = []
        for index, (name, mode) in enumerate(self.modes.items(), 1):
            label = _("{name}, β = {shape}", name=name, shape=Amount(mode.fit.shape, digits=3))
            line, dots = fit_series(mode.fit, label, index)
            series += [replace(line, kind="dashed"), dots]
        failures = list(zip(*plotting_positions(self.data, self.request.options.ranks), strict=True))
        first, last = (min(drawn.points[end][0] for drawn in series[::2]) for end in (0, 1))
        grid, top = np.geomspace(first, last, 31).tolist(), line_ends(failures)[1]
        curve = [(life, min(max(self.whole.probability(life), 1e-12), 0.9999)) for life in grid]
        whole = [
            Series("line", [point for point in curve if point[1] <= top], _("The whole part")),
            Series("rings", failures, _("All failures")),
        ]
        return paper(WEIBULL, _("Weibull probability plot of competing failure modes"), self.unit, whole + series)
