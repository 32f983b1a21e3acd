"""A fit in words and tables, the same on the terminal and in a document."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from bogey.engine.bounds import Bounds
from bogey.engine.distributions import DISTRIBUTIONS, EXPONENTIAL, LOGNORMAL, WEIBULL
from bogey.engine.life_fit import Bounded, Score
from bogey.studies.answers import Answers
from bogey.studies.distribution import DistributionStudy
from bogey.studies.endurance_limit import EnduranceStudy
from bogey.studies.lives import FEW_FAILURES, LifeStudy, StressStudy
from bogey.wording import Amount, Exhibit, Text, _, joined

if TYPE_CHECKING:
    from bogey.studies.modes import ModeStudy

_METHODS = {
    "mle": _("maximum likelihood"),
    "rrx": _("rank regression on X"),
    "rry": _("rank regression on Y"),
    "weibayes": _("Weibayes, with the shape given"),
}
_NAMES = {"weibull": _("Weibull"), "lognormal": _("Lognormal"), "exponential": _("Exponential")}
_SCALES = {WEIBULL: _("Characteristic life"), LOGNORMAL: _("Median life"), EXPONENTIAL: _("Mean life")}
_LIVES = {"mean": _("Mean life"), "characteristic": _("Characteristic life")}
_LOGNORMAL_BIAS = _(
    "With so few failures, maximum likelihood is biased: σ tends to read low, and the bounds too narrow."
)
_CLEAR_LEAD = 2  # in AICc


def summarise(study: "LifeStudy | StressStudy | DistributionStudy | ModeStudy | EnduranceStudy") -> list[Exhibit]:
    """The fit, and the answers to what was asked of it."""
    if isinstance(study, StressStudy):
        return _stress_exhibits(study)
    if isinstance(study, EnduranceStudy):
        note = _("There is no exponent: it needs lives that fall with the load, at two levels above every run-out.")
        return [_endurance_exhibit(study, note)]
    if isinstance(study, DistributionStudy):
        return [_distribution_exhibit(study), *_asked(study.answers, study.unit, study.options.confidence)]
    if not isinstance(study, LifeStudy):
        return _mode_exhibits(study)
    if not study.groups:
        return [_fit_exhibit(study), *_asked(study.answers, study.unit, study.fit.confidence)]
    exhibits = [_group_exhibit(study)]
    for name, group in study.groups.items():
        exhibits += _asked(group.answers, study.unit, study.fit.confidence, name) if group else []
    return exhibits


def compare(scores: Mapping[str, Score]) -> Exhibit:
    """How well each distribution fits, and whether the data can tell them apart."""
    rows: list[tuple[Text, ...]] = []
    for name in DISTRIBUTIONS:
        values = (scores[name].log_likelihood, scores[name].aicc) if name in scores else (None, None)
        rows.append((_NAMES[name], *("–" if value is None else Amount.exact(round(value, 2)) for value in values)))
    ranked = sorted((score.aicc, name) for name, score in scores.items() if score.aicc is not None)
    close = tuple(_NAMES[name] for aicc, name in ranked if aicc < ranked[0][0] + _CLEAR_LEAD)
    if len(ranked) < len(DISTRIBUTIONS):
        note = _("These data are too few to compare all the distributions.")
    elif len(close) > 1:
        note = _("A lower AICc is better. The data cannot tell these apart: {names}.", names=close)
    else:
        note = _("A lower AICc is better. The best fit is: {names}.", names=close)
    return Exhibit(_("Comparison"), (_("Distribution"), _("Log-likelihood"), "AICc"), tuple(rows), note)


def bounds_header(confidence: float) -> tuple[Text, ...]:
    """The header over rows of `bounded_row`."""
    level = Amount.percent(confidence)
    return (_("Quantity"), _("Estimate"), _("Lower, {level} two-sided", level=level), _("Upper"))


def bounded_row(label: Text, value: float | None, bounds: Bounds | Bounded, unit: str = "") -> tuple[Text, ...]:
    """An estimate and its bounds, with enough digits to tell them apart."""
    digits = max(4, min(9, 2 - _magnitude(bounds)))
    cells = [
        _("open") if end is None else Amount(end, unit, digits=digits) for end in (value, bounds.lower, bounds.upper)
    ]
    return (label, *cells)


def _magnitude(bounds: Bounds | Bounded) -> int:
    """The power of ten of the bounds' relative width, so that narrow bounds get enough digits to differ."""
    width = abs(1 - bounds.lower / bounds.upper) if bounds.lower and bounds.upper else 1
    return int(f"{width or 1:e}".partition("e")[2])


def _counts(method: str, failures: int, suspensions: int) -> Text:
    return _(
        "Fit by {method}: {failures} {failures:failure|failures}, {suspensions} {suspensions:suspension|suspensions}",
        method=_METHODS[method],
        failures=failures,
        suspensions=suspensions,
    )


def _bias_note(method: str, failures: int, bounds: str) -> Text:
    if failures >= FEW_FAILURES or method == "weibayes":
        return None
    if bounds == "conditional":
        return _(
            "With so few failures, the shape is uncertain and may be biased. The conditional bounds allow for that."
        )
    if method == "mle":
        return _(
            "With so few failures, maximum likelihood is biased: the shape tends to read high, and the bounds"
            " too narrow."
        )
    return _("With so few failures, the shape is uncertain and may be biased. The bounds come from the likelihood.")


def _conditional_rows(lower: float | None, unit: str, bounds: str) -> tuple[tuple[Text, ...], ...]:
    if lower is None or bounds == "conditional":
        return ()
    return ((_("B10 life, conditional bound"), None, Amount(lower, unit, "down", 4), None),)


def life_name(target: str) -> Text:
    """What a target such as B10 or mean is called in a table."""
    return _LIVES.get(target) or _("{target} life", target=target)


def _answer_rows(answers: Answers, unit: str) -> tuple[tuple[Text, ...], ...]:
    rows = [bounded_row(life_name(name), life.value, life, unit) for name, life in answers.lives.items()]
    if (share := answers.reliability) and answers.at:
        label = _("Reliability at {length}", length=Amount.exact(answers.at, unit))
        rows.append((label, _reliability(share.value), _reliability(share.lower), _reliability(share.upper)))
    return tuple(rows)


def _reliability(share: float | None) -> Amount:
    """Rounded down, with enough digits to show the share that fails, and never shown as certain."""
    share = min(share or 0, 1 - 1e-9)
    return Amount.percent(round(share, 12), "down", max(4, 2 - math.floor(math.log10(1 - share))))


def _asked(answers: Answers, unit: str, confidence: float, group: Text = None) -> list[Exhibit]:
    rows, title = _answer_rows(answers, unit), _("Lives and reliability")
    if group:
        title = _("{name}: {value}", name=title, value=group)
    return [Exhibit(title, bounds_header(confidence), rows)] if rows else []


def _distribution_exhibit(study: DistributionStudy) -> Exhibit:
    fit, note = study.fit, None
    labels: dict[str, tuple[Text, str]] = {
        "mu": (_("μ, the mean of ln life"), ""),
        "sigma": (_("Lognormal σ"), ""),
        "median": (_("Median life"), study.unit),
        "scale": (_("Mean life"), study.unit),
        "b10": (_("B10 life"), study.unit),
    }
    rows = tuple(
        bounded_row(labels[key][0], found.value, found, labels[key][1]) for key, found in study.estimates.items()
    )
    if fit.distribution == LOGNORMAL and fit.failures < FEW_FAILURES:
        note = _LOGNORMAL_BIAS
    counts = _counts("mle", fit.failures, fit.suspensions)
    title = _("{first}. {second}", first=_NAMES[fit.distribution.name], second=counts)
    return Exhibit(title, bounds_header(study.options.confidence), rows, note)


def _mode_exhibits(study: "ModeStudy") -> list[Exhibit]:
    exhibits = []
    for name, mode in study.modes.items():
        exhibit = _fit_exhibit(mode)
        title = _("{first}. {second}", first=_("Mode {name}", name=name), second=exhibit.title)
        exhibits.append(Exhibit(title, exhibit.header, exhibit.rows))
    rows = _answer_rows(replace(study.answers, lives={"B10": study.b10, **study.answers.lives}), study.unit)
    note = _(
        "In each mode, the other modes' failures count as suspensions. The modes are taken to be independent. The whole"
        " part has likelihood bounds, which are too narrow on few failures."
    )
    return [*exhibits, Exhibit(_("The whole part"), bounds_header(study.options.confidence), rows, note)]


def _fit_exhibit(study: LifeStudy) -> Exhibit:
    fit, unit = study.fit, study.unit
    rows = (
        bounded_row(_("Weibull shape"), fit.shape, fit.shape_bounds),
        bounded_row(_("Characteristic life"), fit.scale, fit.scale_bounds, unit),
        bounded_row(_("B10 life"), fit.b10, fit.b10_bounds, unit),
        *_conditional_rows(study.conditional_b10, unit, fit.bounds_method),
    )
    note = _bias_note(fit.method, fit.failures, fit.bounds_method)
    if fit.assumed_failure:
        note = _("No sample failed. The estimates assume that one was about to, so they are 63 % lower bounds.")
    return Exhibit(_counts(fit.method, fit.failures, fit.suspensions), bounds_header(fit.confidence), rows, note)


def _group_exhibit(study: LifeStudy) -> Exhibit:
    rows: list[tuple[Text, ...]] = []
    for name, group in study.groups.items():
        if group is None:
            rows.append((name, *["–"] * 6))
            continue
        fit = group.fit
        lives = [Amount(life, study.unit) if life else "–" for life in (fit.scale, fit.b10)]
        rows.append((*bounded_row(name, fit.shape, fit.shape_bounds), *lives, fit.failures))
    note = None
    if common := study.common:
        values = {"p": Amount(common.p_value, digits=3), "shape": Amount(common.shape, digits=4)}
        note = _(
            "The groups fit one shape of {shape} (likelihood ratio, p = {p}): no sign of another failure mode.",
            **values,
        )
        if common.p_value < 1 - study.fit.confidence:
            note = _("The shapes differ (likelihood ratio, p = {p}): the failure mode may have changed.", **values)
    header = (_("Group"), _("Weibull shape"), _("Lower"), _("Upper"), _("Characteristic life"), "B10", _("Failures"))
    fewest = min((group.fit.failures for group in study.groups.values() if group), default=0)
    bias = _bias_note(study.fit.method, fewest, study.fit.bounds_method)
    title = _counts(study.fit.method, study.fit.failures, study.fit.suspensions)
    return Exhibit(title, header, tuple(rows), joined([each for each in (note, bias) if each], " "))


def _endurance_exhibit(study: EnduranceStudy, note: Text) -> Exhibit:
    median, sigma = study.strength.median, study.strength.sigma
    rows = [bounded_row(_("Median strength"), median.value, median, study.stress_symbol)]
    if sigma:
        rows.append(bounded_row(_("Lognormal σ of strength"), sigma.value, sigma))
    return Exhibit(_("Endurance limit"), bounds_header(study.confidence), tuple(rows), note)


def _stress_exhibits(study: StressStudy) -> list[Exhibit]:
    fit = study.fit
    slope = _("Exponent") if fit.model == "inverse_power" else _("Activation energy (eV)")
    rows = [bounded_row(slope, fit.slope, fit.slope_bounds)]
    title, note = _counts("mle", fit.failures, fit.suspensions), None
    if fit.distribution == WEIBULL:
        rows.append(bounded_row(_("Weibull shape"), fit.shape, fit.shape_bounds))
        note = _bias_note("mle", fit.failures, study.bounds)
    else:
        title = _("{first}. {second}", first=_NAMES[fit.distribution.name], second=title)
    if fit.distribution == LOGNORMAL:
        rows.append(bounded_row(_("Lognormal σ"), fit.shape, fit.shape_bounds))
        note = _LOGNORMAL_BIAS if fit.failures < FEW_FAILURES else None
    levels = study.levels()
    lives = tuple(
        (level["stress"], Amount(level["scale"], study.unit, digits=4), Amount(level["b10"], study.unit, digits=4))
        for level in levels[:: len(levels) // 20 + 1]
    )
    exhibits = [
        Exhibit(title, bounds_header(study.confidence), tuple(rows), note),
        Exhibit(_("Fitted life at each stress"), (study.stress_name, _SCALES[fit.distribution], _("B10 life")), lives),
    ]
    if study.endurance:
        highest = Amount.exact(study.endurance.highest_run_out, study.stress_symbol)
        note = _(
            "Half of all parts run out at this load. It comes from every level, and the line from those above {load},"
            " the highest with a run-out.",
            load=highest,
        )
        exhibits.insert(1, _endurance_exhibit(study.endurance, note))
    if study.use is not None:
        title = _("In service, at {level}", level=Amount.exact(study.use, study.stress_symbol))
        at_use = _answer_rows(study.answers, study.unit)
        at_use += _conditional_rows(study.conditional_b10, study.unit, study.bounds)
        note = _(
            "The bounds allow for the error in the fit, but not for a law or a failure mode that changes on the way."
        )
        exhibits.append(Exhibit(title, bounds_header(study.confidence), at_use, note))
    return exhibits
