"""Phrases that several kinds of test use."""

from collections.abc import Iterable, Mapping

from bogey.wording import Amount, Text, _, joined
from bogey_schema.measurement import Allowance, Measurement
from bogey_schema.procedure import Condition
from bogey_schema.words import Prose, label_of

# A name, a value, its tolerance with the sign, and a source.
ConditionRow = tuple[Text, Text, Text, Text]
# A label, a value, and whether it is bold.
Instruction = tuple[Text, Text, bool]


def condition_rows(conditions: Mapping[str, Condition]) -> tuple[ConditionRow, ...]:
    """The conditions that a spec gives, as rows of a table."""
    return tuple(
        (label_of(name, condition.label), condition.value, plus_minus(condition.tolerance), condition.source)
        for name, condition in conditions.items()
    )


def in_a_line(rows: Iterable[ConditionRow]) -> Text:
    """Conditions as one line of text. None if there are none."""
    return joined([_("{name}: {value}", name=name, value=value) for name, value, _is_bold in as_instructions(rows)])


def as_instructions(rows: Iterable[ConditionRow]) -> list[Instruction]:
    """Conditions as rows of a test's box, each under its own name."""
    return [(name, toleranced(value, tolerance), False) for name, value, tolerance, _source in rows]


def box(rows: Iterable[Instruction], passes_when: Text, requirement: Text) -> tuple[Instruction, ...]:
    """The rows of a test's box that have a value, and the two with which every box ends."""
    rows = [*rows, (_("Passes when"), passes_when, True), (_("Requirement"), requirement, False)]
    return tuple(row for row in rows if row[1])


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
    ends = span(measurement)
    parts = [ends]
    if measurement.initial:
        when_new = _("when new {limits}", limits=span(measurement.when_new()))
        parts = [when_new, ends and _("later {limits}", limits=ends)]
    parts += changes(measurement)
    if measurement.min_cpk:
        parts.append(_("Cpk at least {cpk}", cpk=measurement.min_cpk))
    if any(parts):
        return joined([part for part in parts if part])
    return _("record only, in {unit}", unit=measurement.unit) if measurement.unit else _("record only")


def span(measurement: Measurement) -> Text:
    """A measurement's `min` and `max`. None if it has neither."""
    unit, ends = measurement.recorded_in, (measurement.bound("min"), measurement.bound("max"))
    low, high = (None if value is None else Amount.exact(value, unit) for value in ends)
    if low and high:
        return _("{low} to {high}", low=low, high=high)
    if low:
        return _("at least {low}", low=low)
    return high and _("at most {high}", high=high)


def changes(measurement: Measurement) -> list[Text]:
    """How far a reading may move, and from which other."""
    rise, fall = _allowed(measurement.rise, measurement), _allowed(measurement.fall, measurement)
    start = _("the sample's first reading")
    if measurement.change_from == "previous":
        start = _("the sample's last reading before this test")
    if rise and rise == fall:
        return [_("within {change} of {reading}", change=rise, reading=start)]
    found: list[Text] = []
    if rise:
        found.append(_("at most {change} above {reading}", change=rise, reading=start))
    if fall:
        found.append(_("at most {change} below {reading}", change=fall, reading=start))
    return found


def _allowed(allowance: Allowance | None, measurement: Measurement) -> Text:
    if allowance is None:
        return None
    amount = Amount.exact(allowance.amount or 0, "points" if measurement.is_percent else measurement.recorded_in)
    if allowance.share is None:
        return amount
    share = Amount.percent(allowance.share, digits=12)
    if allowance.amount is None:
        return share
    return _("{share} or {amount} (whichever is larger)", share=share, amount=amount)


def read_at(measurement: Measurement) -> Text:
    """The conditions at whose every combination a measurement is read."""
    return in_a_line((label_of(name, None), tuple(values), None, None) for name, values in measurement.at.items())
