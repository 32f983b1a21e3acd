"""Phrases that several kinds of test use."""

from collections.abc import Iterable, Mapping
from typing import Literal

from bogey.wording import Amount, Text, _, joined
from bogey_schema.measurement import Measurement
from bogey_schema.procedure import Condition
from bogey_schema.words import Prose, label_of

# A name, a value, its tolerance with the sign, and a source.
ConditionRow = tuple[Text, Text, Text, Text]
_ENDS: tuple[Literal["min", "max"], ...] = ("min", "max")


def condition_rows(conditions: Mapping[str, Condition]) -> tuple[ConditionRow, ...]:
    """The conditions that a spec gives, as rows of a table."""
    return tuple(
        (label_of(name, condition.label), condition.value, plus_minus(condition.tolerance), condition.source)
        for name, condition in conditions.items()
    )


def in_a_line(rows: Iterable[ConditionRow]) -> Text:
    """Conditions as one line of text. None if there are none."""
    return joined(
        [
            _("{name}: {value}", name=name, value=toleranced(value, tolerance))
            for name, value, tolerance, _source in rows
        ]
    )


def as_instructions(rows: Iterable[ConditionRow]) -> list[tuple[Text, Text, bool]]:
    """Conditions as rows of a test's box, each under its own name."""
    return [(name, toleranced(value, tolerance), False) for name, value, tolerance, _source in rows]


def toleranced(value: Text, tolerance: Text) -> Text:
    """A value, and after it its tolerance with the sign."""
    return _("{value} {tolerance}", value=value, tolerance=tolerance) if tolerance else value


def plus_minus(tolerance: Text) -> Text:
    """A tolerance with ± before it. One such as +2/−0 °C has its own signs."""
    is_signed = isinstance(tolerance, Prose) and tolerance.text().startswith(("+", "-", "−", "±"))
    return _("± {tolerance}", tolerance=tolerance) if tolerance and not is_signed else tolerance


def all_reach(samples: int, allowed_failures: int, bogey: Text) -> Text:
    """The rule that a test passes by, where each sample must reach a length or a load."""
    if allowed_failures:
        return _(
            "At most {failures} of the {samples} samples {failures:fails|fail} before {bogey}, and the rest reach it",
            failures=allowed_failures,
            samples=samples,
            bogey=bogey,
        )
    if samples == 1:
        return _("The sample reaches {bogey} without a failure", bogey=bogey)
    if samples == 2:
        return _("Both samples reach {bogey} without a failure", bogey=bogey)
    return _("All {samples} samples reach {bogey} without a failure", samples=samples, bogey=bogey)


def limits(measurement: Measurement) -> Text:
    """What a measurement must stay within."""
    unit, parts = measurement.recorded_in, []
    low, high = (None if value is None else Amount.exact(value, unit) for value in map(measurement.bound, _ENDS))
    if low and high:
        parts.append(_("{low} to {high}", low=low, high=high))
    elif low or high:
        parts.append(_("at least {low}", low=low) if low else _("at most {high}", high=high))
    if measurement.max_change:
        change = Amount.exact(measurement.change_amount or 0, "points" if measurement.is_percent else unit)
        if measurement.change_share is not None:
            change = Amount.percent(measurement.change_share, digits=12)
        parts.append(_("within {change} of the sample's first reading", change=change))
    if measurement.min_cpk:
        parts.append(_("Cpk at least {cpk}", cpk=measurement.min_cpk))
    if parts:
        return joined(parts)
    return _("record only, in {unit}", unit=measurement.unit) if measurement.unit else _("record only")


def read_at(measurement: Measurement) -> Text:
    """The conditions at whose every combination a measurement is read."""
    return joined(
        [
            _("{name}: {value}", name=label_of(name, None), value=tuple(values))
            for name, values in measurement.at.items()
        ]
    )
