"""A table of lives with their failure modes → a Weibull fit to each mode, and the life of the whole part."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bogey.chart import Chart, Series
from bogey.engine.distributions import WEIBULL
from bogey.engine.estimate import FitOptions
from bogey.engine.fit import Bounded, LifeFit
from bogey.engine.lives import LifeData
from bogey.engine.modes import CompetingModes, split_modes
from bogey.engine.ranks import plotting_positions
from bogey.studies.charts import fit_series, line_ends, rate_charts
from bogey.studies.fit_summary import answer_rows, bounds_header, estimates_json
from bogey.studies.lives import LifeStudy, life_data
from bogey.studies.paper import paper
from bogey.studies.request import CAUSES, Answers, FitRequest
from bogey.studies.study import Charts, Study
from bogey.tables import Lives
from bogey.wording import Amount, Exhibit, _
from bogey_schema.diagnostics import refusal, warning

_MOST_MODES = 20


@dataclass(frozen=True)
class ModeStudy(Study):
    """`b10` and `answers` are the whole part's. In each of `modes`, the other modes' failures are suspended."""

    unit: str
    data: LifeData
    options: FitOptions
    modes: Mapping[str, LifeStudy]
    whole: CompetingModes
    b10: Bounded
    answers: Answers

    def results(self) -> dict[str, Any]:
        return {
            "unit": self.unit,
            "distribution": "weibull",
            "modes": {name: mode.fit_json() for name, mode in self.modes.items()},
            **estimates_json({"b10": self.b10}),
            "failures": self.data.failures,
            "suspensions": self.data.suspensions,
            "confidence": self.options.confidence,
            "bounds_method": "likelihood",
            **self.answers.to_json(),
        }

    def exhibits(self) -> list[Exhibit]:
        exhibits = []
        for name, mode in self.modes.items():
            table = mode.fit_table()
            title = _("{first}. {second}", first=_("Mode {name}", name=name), second=table.title)
            exhibits.append(Exhibit(title, table.header, table.rows))
        rows = answer_rows(replace(self.answers, lives={"B10": self.b10, **self.answers.lives}), self.unit)
        note = _(
            "In each mode, the other modes' failures count as suspensions. The modes are taken to be independent. The"
            " whole part has likelihood bounds, which are too narrow on few failures."
        )
        return [*exhibits, Exhibit(_("The whole part"), bounds_header(self.options.confidence), rows, note)]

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
        failures = list(zip(*plotting_positions(self.data, self.options.ranks), strict=True))
        first, last = (min(drawn.points[end][0] for drawn in series[::2]) for end in (0, 1))
        grid, top = np.geomspace(first, last, 31).tolist(), line_ends(failures)[1]
        curve = [(life, min(max(self.whole.probability(life), 1e-12), 0.9999)) for life in grid]
        whole = [
            Series("line", [point for point in curve if point[1] <= top], _("The whole part")),
            Series("rings", failures, _("All failures")),
        ]
        return paper(WEIBULL, _("Weibull probability plot of competing failure modes"), self.unit, whole + series)


def study_modes(lives: Lives, request: FitRequest) -> ModeStudy:
    """Modes that differ only in capitals or spaces are one, under their first spelling."""
    spellings: dict[str, str] = {}
    labels = [spellings.setdefault(" ".join(label.casefold().split()), label) for label in lives.modes]
    count, place, data = len(set(labels) - {""}), request.place, life_data(lives)
    if count > _MOST_MODES:
        message = f"--modes gives {count:,} modes, past the limit of {_MOST_MODES}"
        raise refusal("limit", message, place, "give each mode one name, in place of a description of each failure")
    if not data.failures:
        hint = "fit without --modes, and give the shape with --shape"
        raise refusal("no-estimate", CAUSES["no-failures"], place, hint)
    modes, warnings = {}, lives.warnings
    of_one_mode = FitRequest(request.options, place, f"count it with a like mode, or {request.remedy}")
    for name, own in split_modes(data, labels).items():
        # Leaving a mode out would flatter the part.
        with of_one_mode.explained(f"mode {name} has no fit, and so neither has the part: "):
            modes[name] = LifeStudy.of(lives, own, of_one_mode)
        if own.failures == 1 and request.options.shape is None:
            message = f"mode {name} has one failure, so its shape is little more than a guess"
            warnings += (warning("few-failures", message, place, f"test more parts, or {request.remedy}"),)
    whole = CompetingModes([mode.fit for mode in modes.values()])
    b10, answers = whole.life(0.1), request.answers(whole)
    return ModeStudy(warnings, lives.columns, lives.unit, data, request.options, modes, whole, b10, answers)
