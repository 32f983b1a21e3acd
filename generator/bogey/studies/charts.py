"""The charts of measured data: probability plots, and life against stress."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from bogey.chart import Axis, Chart, Series
from bogey.engine.distributions import LOGNORMAL, WEIBULL
from bogey.engine.life_fit import LifeFit
from bogey.engine.positions import plotting_positions
from bogey.studies.distribution import DistributionStudy
from bogey.studies.endurance_limit import EnduranceStudy
from bogey.studies.lives import LifeStudy, StressStudy
from bogey.studies.paper import life_axis, paper, shares_between, straight_line
from bogey.wording import Amount, Text, _

if TYPE_CHECKING:
    from bogey.studies.modes import ModeStudy

_MOST_POINTS = 600


def study_chart(
    study: "LifeStudy | StressStudy | DistributionStudy | ModeStudy | EnduranceStudy", marks: Sequence[Series] = ()
) -> Chart:
    """A fit's probability plot, with any further `marks` on it, or its curve of life against stress."""
    if isinstance(study, StressStudy):
        return _stress_chart(study)
    if isinstance(study, EnduranceStudy):
        return _staircase_chart(study)
    if isinstance(study, DistributionStudy):
        return _distribution_chart(study, marks)
    if not isinstance(study, LifeStudy):
        return _modes_chart(study)
    groups = [(name, group) for name, group in study.groups.items() if group]
    if groups:
        series = [drawn for index, (name, group) in enumerate(groups) for drawn in _fit_series(group, name, index)]
    else:
        series = _fit_series(study, _("Fit, β = {shape}", shape=Amount(study.fit.shape, digits=3)), 0)
        series += _band(study.line, series[0], study.fit.confidence)
    return paper(WEIBULL, _("Weibull probability plot"), study.unit, [*series, *marks])


def _ends(shares: Sequence[float]) -> tuple[float, float]:
    """The shares failed between which a line is drawn through these points."""
    highest = 0.99 if max(shares, default=1) > 0.05 else 0.2
    return min((0.01, *shares)), max((highest, *shares))


def _fit_series(study: LifeStudy, label: Text, colour: int) -> list[Series]:
    lives, shares = plotting_positions(study.data, study.ranks)
    line = straight_line(WEIBULL, study.fit.scale or 1e290, 1, study.fit.shape, _ends(shares))
    return [Series("line", line, label, colour), Series("dots", list(zip(lives, shares, strict=True)), colour=colour)]


def _band(fit: LifeFit, line: Series, confidence: float) -> list[Series]:
    """The bounds, cut off where they run more than a decade past the line."""
    (first, low), (last, high) = line.points
    shares = shares_between(fit.distribution, low, high)
    band, sides = fit.band(shares), []
    for lives in ([bounds.lower for bounds in band], [bounds.upper for bounds in band]):
        points = [(life, share) for life, share in zip(lives, shares, strict=True) if life]
        sides.append(Series("dashed", [point for point in points if first / 10 < point[0] < last * 10]))
    return [replace(sides[0], label=_("{level} bounds", level=Amount.percent(confidence))), sides[1]]


def _distribution_chart(study: DistributionStudy, marks: Sequence[Series]) -> Chart:
    fit, (lives, shares) = study.fit, plotting_positions(study.data, study.options.ranks)
    caption, label = _("Exponential fit, on Weibull paper"), _("Fit, β = {shape}", shape=1)
    if fit.distribution == LOGNORMAL:
        caption, label = _("Lognormal probability plot"), _("Fit, σ = {sigma}", sigma=Amount(fit.shape, digits=3))
    ends = _ends(shares)
    line = Series("line", list(zip(fit.line(ends), ends, strict=True)), label)
    series = [line, Series("dots", list(zip(lives, shares, strict=True))), *_band(fit, line, study.options.confidence)]
    return paper(fit.distribution, caption, study.unit, [*series, *marks])


def _modes_chart(study: "ModeStudy") -> Chart:
    """Each mode in its colour. The whole part's curve follows whichever mode comes first."""
    series: list[Series] = []
    for index, (name, mode) in enumerate(study.modes.items(), 1):
        label = _("{name}, β = {shape}", name=name, shape=Amount(mode.fit.shape, digits=3))
        line, dots = _fit_series(mode, label, index)
        series += [replace(line, kind="dashed"), dots]
    lives, shares = plotting_positions(study.data, study.options.ranks)
    first, last = (min(drawn.points[end][0] for drawn in series[::2]) for end in (0, 1))
    grid = [math.exp(math.log(first) + (math.log(last) - math.log(first)) * index / 30) for index in range(31)]
    curve = [(life, min(max(study.whole.probability(life), 1e-12), 0.9999)) for life in grid]
    whole = [
        Series("line", [point for point in curve if point[1] <= _ends(shares)[1]], _("The whole part")),
        Series("rings", list(zip(lives, shares, strict=True)), _("All failures")),
    ]
    return paper(WEIBULL, _("Weibull probability plot of competing failure modes"), study.unit, whole + series)


def _outcomes(study: StressStudy | EnduranceStudy) -> list[Series]:
    rows = list(zip(study.data.lower.tolist(), study.data.upper.tolist(), study.stresses, strict=True))
    rows = rows[:: len(rows) // _MOST_POINTS + 1]
    failures = [(upper, stress) for _lower, upper, stress in rows if upper < math.inf]
    run_outs = [(lower, stress) for lower, upper, stress in rows if upper == math.inf and lower]
    return [Series("dots", failures, _("Failures"), 1), Series("rings", run_outs, _("Run-outs"), 1)]


def _limit_lines(study: EnduranceStudy, start: float, end: float) -> list[Series]:
    """The endurance limit between these ends, and those of its bounds that lie near the loads tested."""
    limit = study.strength.median
    if not limit.value:
        return []
    amount = Amount(limit.value, study.stress_symbol, digits=4)
    name = _("{name}: {value}", name=_("Endurance limit"), value=amount)
    lines = [Series("line", [(start, limit.value), (end, limit.value)], name, 3)]
    label: Text = _("{level} bounds", level=Amount.percent(study.confidence))
    for bound in (limit.lower, limit.upper):
        if bound and min(study.stresses) / 2 < bound < max(study.stresses) * 2:
            lines.append(Series("dashed", [(start, bound), (end, bound)], label, 3))
            label = None
    return lines


def _staircase_chart(study: EnduranceStudy) -> Chart:
    """The loads in the order of the table, which is how a staircase test is read."""
    rows = list(zip(enumerate(study.stresses, 1), study.data.failed.tolist(), strict=True))
    shown = rows[:: len(rows) // _MOST_POINTS + 1]
    series = [
        *_limit_lines(study, 0.5, len(rows) + 0.5),
        Series("dots", [point for point, broke in shown if broke], _("Failures"), 1),
        Series("rings", [point for point, broke in shown if not broke], _("Run-outs"), 1),
    ]
    x = Axis(_("Sample, in the order of the table"), "whole")
    return Chart(_("Endurance limit"), x, Axis(study.stress_name), series, 280)


def _stress_chart(study: StressStudy) -> Chart:
    levels, limit = list(study.stresses), []
    if study.use is not None:
        levels.append(study.use)
    if study.endurance and (knee := study.endurance.strength.median.value):
        levels.append(knee)
        start = study.life_at(knee, 0.5)
        limit = _limit_lines(study.endurance, start, 1.5 * max(start, float(study.endurance.data.lower.max())))
    low, high = min(levels), max(levels)
    grid = [low + (high - low) * index / 20 for index in range(21)]
    series = [
        Series("line", [(study.life_at(stress, 0.5), stress) for stress in grid], _("Median life")),
        Series("dashed", [(study.life_at(stress, 0.1), stress) for stress in grid], _("B10 life")),
        *limit,
        *_outcomes(study.endurance or study),
    ]
    if study.use is not None:
        series.append(Series("marker", [(study.life_at(study.use, 0.1), study.use)], _("B10 life in service"), 2))
        b10 = study.answers.lives.get("B10")
        if b10 and b10.lower and b10.upper:
            label = _("{level} bounds", level=Amount.percent(study.confidence))
            series.append(Series("line", [(b10.lower, study.use), (b10.upper, study.use)], label, 2))
    scale = Axis(study.stress_name, "log" if study.fit.model == "inverse_power" else "linear")
    return Chart(_("Life against stress (T-N curve)"), life_axis(study.unit), scale, series, 280)
