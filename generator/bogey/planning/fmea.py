"""A spec's failure modes → the FMEA table."""

from collections.abc import Mapping, Sequence

from bogey.core.kind import TestPlan
from bogey.wording import Exhibit, Text, _
from bogey_schema.procedure import FailureMode

_WORDS = {
    "component": _("Component"),
    "function": _("Function"),
    "mode": _("Failure mode"),
    "mechanism": _("Mechanism"),
    "cause": _("Cause"),
    "effect": _("Effect"),
}


def fmea_table(modes: Sequence[FailureMode], tests: Mapping[str, TestPlan]) -> Exhibit | None:
    """The highest risk priority number comes first. A column of words that no row fills is left out."""
    if not modes:
        return None
    keys = [key for key in _WORDS if any(getattr(mode, key) for mode in modes)]
    rows: list[tuple[Text, ...]] = []
    for mode in sorted(modes, key=_risk_priority, reverse=True):
        words = [getattr(mode, key) for key in keys]
        covered_by = mode.test and tests[mode.test].title
        rows.append((*words, mode.severity, mode.occurrence, mode.detection, _risk_priority(mode), covered_by))
    header: tuple[Text, ...] = (*(_WORDS[key] for key in keys), "S", "O", "D", "RPN", _("Covered by"))
    note = _("S is severity, O occurrence and D detection, each from 1 to 10. RPN = S × O × D.")
    return Exhibit(_("Failure modes"), header, tuple(rows), note)


def _risk_priority(mode: FailureMode) -> int:
    return mode.severity * mode.occurrence * mode.detection
