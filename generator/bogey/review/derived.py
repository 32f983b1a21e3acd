"""The computed values that moved between two versions of a test, an analysis or a whole spec."""

from dataclasses import replace

from bogey.core.kind import TestPlan
from bogey.core.plan import AnalysisPlan, Plan
from bogey.review.changes import DerivedChange
from bogey.wording import Amount, Text, _
from bogey_schema.values import Reading

_MAIN = ("test_length", "required_load", "samples", "allowed_failures", "calendar_days", "rig_hours")
_WORKINGS = ("target_hazard", "sample_hazard", "mileage", "period", "ratings")
_Figures = dict[str, tuple[Text, Amount | bool | str | None]]  # Each with its label.
_Planned = Plan | TestPlan | AnalysisPlan | None


def moved(old: _Planned, new: _Planned) -> dict[str, DerivedChange]:
    """By their names in the JSON."""
    olds, news, changes = _figures(old), _figures(new), {}
    for key in news | olds:
        old_label, before = olds.get(key, (None, None))
        label, after = news.get(key, (old_label, None))
        if isinstance(before, Amount) and isinstance(after, Amount):
            before = _in_unit_of(before, after)
        if before != after:
            changes[key] = DerivedChange(label, before, after, internal=key == "cost")
    return changes


def main_figures(old: _Planned, new: _Planned) -> dict[str, DerivedChange]:
    """Those that sum up a test or an analysis that is on one side only."""
    figures, is_test = moved(old, new), isinstance(old or new, TestPlan)
    main = {key: figure for key, figure in figures.items() if key in _MAIN or not (is_test or key.count(".") > 1)}
    return main or figures


def _figures(plan: _Planned) -> _Figures:
    """A whole spec has its parts, and the parts and the calendar time of each sequence."""
    figures: _Figures = {}
    if isinstance(plan, Plan):
        for name, sequence in plan.sequences.items():
            parts, days = Amount(sequence.samples), Amount(sequence.calendar_days, "days", "up", 3)
            figures[f"sequences.{name}.samples"] = _("{sequence}: parts", sequence=sequence.title), parts
            figures[f"sequences.{name}.calendar_days"] = _("{sequence}: calendar time", sequence=sequence.title), days
        figures["total_samples"] = _("Parts for the whole plan"), Amount(plan.total_samples)
    elif isinstance(plan, AnalysisPlan):
        return {".".join(path): (figure.label, figure.value) for path, figure in plan.figures.items()}
    elif plan:
        for step in plan.derivation.steps:
            if step.name.partition(".")[0] not in _WORKINGS:
                figures[step.name] = step.label, step.result
        figures.update(plan.figures())
    return {name: figures[name] for name in (*_MAIN, *figures) if name in figures}


def _in_unit_of(old: Amount, new: Amount) -> Amount:
    """The old amount in the new one's unit; the new one itself, if only noise sets them apart."""
    value = Reading(old.value, old.unit).to(new.unit)
    if value is None:
        return old
    slack = 1e-9 if old.unit == new.unit else 1e-6  # A static load is rounded up to seven digits in its own unit.
    if abs(value - new.value) <= slack * abs(new.value):
        return new
    return replace(new, value=value)
