"""A fit in words and tables, and beside the other distributions."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from bogey.engine.distributions import EXPONENTIAL, LOGNORMAL, WEIBULL
from bogey.engine.fit import FEW_FAILURES, Bounded, LifeFit, compare_distributions
from bogey.wording import Amount, Exhibit, Text, _

TableRow = tuple[Text, ...]

SCALES = {WEIBULL: _("Characteristic life"), LOGNORMAL: _("Median life"), EXPONENTIAL: _("Mean life")}
SHAPES = {WEIBULL: _("Weibull shape"), LOGNORMAL: _("Lognormal σ")}
_METHODS = {
    "mle": _("maximum likelihood"),
    "rrx": _("rank regression on X"),
    "rry": _("rank regression on Y"),
    "weibayes": _("Weibayes, with the shape given"),
}
_NAMES = {"weibull": _("Weibull"), "lognormal": _("Lognormal"), "exponential": _("Exponential")}
_LIVES = {"mean": _("Mean life"), "characteristic": _("Characteristic life")}
_CLEAR_LEAD = 2  # in AICc


def comparison_json(fit: LifeFit) -> dict[str, Any]:
    """How well each distribution fits the same data, by maximum likelihood."""
    return {name: asdict(score) for name, score in compare_distributions(fit.data).items()}


def comparison_table(fit: LifeFit) -> Exhibit:
    """The same, and whether the data can tell the distributions apart."""
    scores = compare_distributions(fit.data)
    rows: list[TableRow] = []
    for name, score in scores.items():
        values = (score.log_likelihood, score.aicc)
        rows.append((_NAMES[name], *("–" if value is None else Amount.exact(round(value, 2)) for value in values)))
    ranked = sorted((score.aicc, name) for name, score in scores.items() if score.aicc is not None)
    close = tuple(_NAMES[name] for aicc, name in ranked if aicc < ranked[0][0] + _CLEAR_LEAD)
    if len(ranked) < len(scores):
        note = _("These data are too few to compare all the distributions.")
    elif len(close) > 1:
        note = _("A lower AICc is better. The data cannot tell these apart: {names}.", names=close)
    else:
        note = _("A lower AICc is better. The best fit is: {names}.", names=close)
    return Exhibit(_("Comparison"), (_("Distribution"), _("Log-likelihood"), "AICc"), tuple(rows), note)


def bounds_header(confidence: float) -> TableRow:
    """The header over rows of `bounded_row`."""
    level = Amount.percent(confidence)
    return (_("Quantity"), _("Estimate"), _("Lower, {level} two-sided", level=level), _("Upper"))


def bounded_row(label: Text, found: Bounded, unit: str = "") -> TableRow:
    """An estimate and its bounds, with enough digits to tell them apart."""
    width = abs(1 - found.lower / found.upper) if found.lower and found.upper else 1
    digits = max(4, min(9, 2 - math.floor(math.log10(width or 1))))
    ends = (found.value, found.lower, found.upper)
    return (label, *(_("open") if end is None else Amount(end, unit, digits=digits) for end in ends))


def fit_table(fit: LifeFit, rows: Sequence[TableRow]) -> Exhibit:
    """Rows of `bounded_row`, under how the fit was made and over any doubt in it."""
    title = _(
        "Fit by {method}: {failures} {failures:failure|failures}, {suspensions} {suspensions:suspension|suspensions}",
        method=_METHODS[fit.method],
        failures=fit.data.failures,
        suspensions=fit.data.suspensions,
    )
    if fit.distribution != WEIBULL:
        title = _("{first}. {second}", first=_NAMES[fit.distribution.name], second=title)
    note = bias_note(fit)
    if not fit.data.failures:
        note = _("No sample failed. The estimates assume that one was about to, so they are 63 % lower bounds.")
    return Exhibit(title, bounds_header(fit.options.confidence), tuple(rows), note)


def bias_note(fit: LifeFit) -> Text:
    """What few failures do to a fitted shape."""
    if fit.data.failures >= FEW_FAILURES or fit.method == "weibayes" or fit.distribution.fixed_shape:
        return None
    if fit.distribution == LOGNORMAL:
        return _("With so few failures, maximum likelihood is biased: σ tends to read low, and the bounds too narrow.")
    if fit.options.bounds == "conditional":
        return _(
            "With so few failures, the shape is uncertain and may be biased. The conditional bounds allow for that."
        )
    if fit.method == "mle":
        return _(
            "With so few failures, maximum likelihood is biased: the shape tends to read high, and the bounds"
            " too narrow."
        )
    return _("With so few failures, the shape is uncertain and may be biased. The bounds come from the likelihood.")


def conditional_rows(fit: LifeFit, unit: str) -> list[TableRow]:
    """The conditional bound on B10, to set beside bounds that are too narrow."""
    if fit.options.bounds == "conditional" or fit.conditional_b10 is None:
        return []
    return [(_("B10 life, conditional bound"), None, Amount(fit.conditional_b10, unit, "down", 4), None)]


def life_name(target: str) -> Text:
    """What a target such as B10 or mean is called in a table."""
    return _LIVES.get(target) or _("{target} life", target=target)


def reliability_row(length: Amount, found: Bounded) -> TableRow:
    """Rounded down, with enough digits to show the share that fails, and never shown as certain."""
    cells = []
    for end in (found.value, found.lower, found.upper):
        share = min(end or 0, 1 - 1e-9)
        cells.append(Amount.percent(round(share, 12), "down", max(4, 2 - math.floor(math.log10(1 - share)))))
    return (_("Reliability at {length}", length=length), *cells)
