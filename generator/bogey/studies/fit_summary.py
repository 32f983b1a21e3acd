"""A fit in words and tables, the same on the terminal and in a document."""

from bogey.engine.fit import Bounds, WeibullFit
from bogey.studies.lives import LifeStudy, StressStudy
from bogey.wording import Amount, Exhibit, Text, _

_METHODS = {
    "mle": _("maximum likelihood"),
    "rrx": _("rank regression on X"),
    "rry": _("rank regression on Y"),
    "weibayes": _("Weibayes, with the shape given"),
}
_FEW_FAILURES = 20


def summarise(study: LifeStudy | StressStudy) -> list[Exhibit]:
    if isinstance(study, StressStudy):
        return _stress_exhibits(study)
    return [_group_exhibit(study) if study.groups else _fit_exhibit(study.fit, study.unit)]


def _header(confidence: float) -> tuple[Text, ...]:
    level = Amount.percent(confidence)
    return (_("Quantity"), _("Estimate"), _("Lower, {level} two-sided", level=level), _("Upper"))


def _row(label: Text, value: float | None, bounds: Bounds, unit: str = "") -> tuple[Text, ...]:
    digits = max(4, min(9, 2 - _magnitude(bounds)))
    cells = [
        _("open") if end is None else Amount(end, unit, digits=digits) for end in (value, bounds.lower, bounds.upper)
    ]
    return (label, *cells)


def _magnitude(bounds: Bounds) -> int:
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


def _bias_note(method: str, failures: int) -> Text:
    if failures >= _FEW_FAILURES or method == "weibayes":
        return None
    if method == "mle":
        return _(
            "With so few failures, maximum likelihood is biased: the shape tends to read high, and the bounds"
            " too narrow."
        )
    return _("With so few failures, the shape is uncertain and may be biased. The bounds come from the likelihood.")


def _fit_exhibit(fit: WeibullFit, unit: str) -> Exhibit:
    rows = (
        _row(_("Weibull shape"), fit.shape, fit.shape_bounds),
        _row(_("Characteristic life"), fit.scale, fit.scale_bounds, unit),
        _row(_("B10 life"), fit.b10, fit.b10_bounds, unit),
    )
    note = _bias_note(fit.method, fit.failures)
    if fit.assumed_failure:
        note = _("No sample failed. The estimates assume that one was about to, so they are 63 % lower bounds.")
    return Exhibit(_counts(fit.method, fit.failures, fit.suspensions), _header(fit.confidence), rows, note)


def _group_exhibit(study: LifeStudy) -> Exhibit:
    rows: list[tuple[Text, ...]] = []
    for name, group in study.groups.items():
        fit = group.fit if group else None
        shape = _row(name, fit.shape, fit.shape_bounds) if fit else (name, "–", "–", "–")
        lives = [Amount(life, study.unit) if life else "–" for life in ((fit.scale, fit.b10) if fit else (None, None))]
        rows.append((*shape, *lives, fit.failures if fit else "–"))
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
    bias = _bias_note(study.fit.method, fewest)
    title = _counts(study.fit.method, study.fit.failures, study.fit.suspensions)
    return Exhibit(
        title, header, tuple(rows), _("{name} {value}", name=note, value=bias) if note and bias else note or bias
    )


def _stress_exhibits(study: StressStudy) -> list[Exhibit]:
    fit = study.fit
    slope = _("Exponent") if fit.model == "inverse_power" else _("Activation energy (eV)")
    rows = (_row(slope, fit.slope, fit.slope_bounds), _row(_("Weibull shape"), fit.shape, fit.shape_bounds))
    title, note = _counts("mle", fit.failures, fit.suspensions), _bias_note("mle", fit.failures)
    levels = study.levels()
    lives = tuple(
        (level["stress"], Amount(level["scale"], study.unit, digits=4), Amount(level["b10"], study.unit, digits=4))
        for level in levels[:: len(levels) // 20 + 1]
    )
    return [
        Exhibit(title, _header(study.confidence), rows, note),
        Exhibit(_("Fitted life at each stress"), (study.stress_name, _("Characteristic life"), _("B10 life")), lives),
    ]
