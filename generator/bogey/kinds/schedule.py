"""A test's `phases` as the schedule that the lab follows."""

from collections.abc import Sequence

from bogey.chart import Axis, Chart, Point, Series
from bogey.core import describing
from bogey.core.kind import Section, converted
from bogey.core.phases import Phase, total_length
from bogey.core.stress import Stress
from bogey.kinds import rig
from bogey.kinds.stresses import Raised
from bogey.wording import Amount, Exhibit, Text, _, bracketed, joined, unit_name
from bogey_schema.kinds.base import RunTest
from bogey_schema.units import Quantity
from bogey_schema.words import label_of

_NARROWEST = 0.02  # A phase with less of a pass than this would vanish from a picture drawn to scale.
_MOST_LABELS = 12


def section(test: RunTest, phases: Sequence[Phase], raised: Raised, unit: str) -> Section:
    """The schedule as a table and a picture."""
    varied = {name: stress for name, stress in raised.stresses.items() if any(name in own for own in raised.in_phases)}
    rows, lines = [], []
    for number, (phase, given, own) in enumerate(zip(phases, test.phases, raised.in_phases, strict=True), 1):
        label, stresses = label_of(given.name, given.label), (varied | own).values()
        conditions = describing.condition_rows(given.conditions)
        one_pass = _plainly(phase.length, unit)
        in_all = Amount.exact(total_length([phase], test.repeat), unit) if test.repeat > 1 else None
        levels = (describing.toleranced(*row(stress)[1:3]) for stress in stresses)
        share = Amount.percent(phase.share, digits=3)
        rows.append((number, label, *levels, describing.in_a_line(conditions), share, one_pass, in_all))
        held = [describing.toleranced(*condition[1:3]) for condition in conditions]
        lines.append((_("{name}: {value}", name=label, value=one_pass), *map(_briefly, stresses), *held))
    length, order = _("Length"), _("Run the phases once, in this order")
    if test.repeat > 1:
        length, order = _("One pass"), _("Run the phases in this order, {repeat} times over", repeat=test.repeat)
    named = [stress.label for stress in varied.values()]
    header: tuple[Text, ...] = (_("No."), _("Phase"), *named, _("Conditions"), _("Share"), length, _("All passes"))
    note = _("What a phase does not set is as in the test's box.") if test.conditions else None
    table = Exhibit(order, header, tuple(rows), note)
    return Section(_("Schedule"), joined([order, *lines], "\n"), (table,), _chart(test, phases, raised, unit))


def _briefly(stress: Stress) -> Text:
    level = describing.toleranced(stress.level, describing.plus_minus(stress.spec.tolerance))
    return bracketed(level, stress.measure) if stress.measure else level


def _plainly(length: float, unit: str) -> Amount:
    """A time goes into hours if it fills one, and else stays in the test's unit where that is plain."""
    if unit not in ("h", "min", "s"):
        return Amount.exact(length, unit)
    hours = converted(length, unit, "h")
    own = rig.plain_unit([hours]) if hours >= 1 or unit == "h" else unit
    return Amount.exact(float(f"{converted(length, unit, own):.11g}"), own)


def row(stress: Stress) -> describing.ConditionRow:
    """A stress as a row of conditions."""
    return stress.label, stress.in_words, describing.plus_minus(stress.spec.tolerance), None


def _chart(test: RunTest, phases: Sequence[Phase], raised: Raised, unit: str) -> Chart:
    heights, y = _heights(test, raised)
    is_to_scale = min(phase.share for phase in phases) >= _NARROWEST
    points: list[Point] = []
    start = 0.0
    for phase, height in zip(phases, heights, strict=True):
        end = start + (phase.length if is_to_scale else 1)
        points += [(start, height), (end, height)]
        start = end
    if is_to_scale:
        x = Axis(_("Length within one pass ({unit})", unit=unit_name(unit)), span=(0, start))
    else:
        marks = [(index + 0.5, index + 1) for index in range(0, len(phases), len(phases) // (2 * _MOST_LABELS) + 1)]
        x = Axis(_("Phase number, not to scale"), span=(0, start), marks=marks)
    return Chart(_("One pass of the phases"), x, y, [Series("line", points)], 170)


def _heights(test: RunTest, raised: Raised) -> tuple[list[float], Axis]:
    """The first stress or condition that has a number in every phase and varies; or else the phases by name."""
    candidates: list[tuple[Text, list[object]]] = [
        (stress.label, [levels.get(name, stress).test for levels in raised.in_phases])
        for name, stress in raised.stresses.items()
    ]
    for name, condition in {key: value for phase in test.phases for key, value in phase.conditions.items()}.items():
        held = [{**test.conditions, **phase.conditions}.get(name) for phase in test.phases]
        candidates.append((label_of(name, condition.label), [own and own.value for own in held]))
    for label, values in candidates:
        numbers = [value for value in values if isinstance(value, Quantity)]
        if len(numbers) == len(values) and len({number.unit.dimension for number in numbers}) == 1:
            symbol = numbers[0].unit.symbol
            heights = [number.to(symbol) for number in numbers]
            if len(set(heights)) > 1:
                span = (min(0, *heights), max(0, *heights))
                return heights, Axis(bracketed(label, symbol), span=span)
    count = len(test.phases)
    marks = [(count - index, index + 1) for index in range(0, count, count // _MOST_LABELS + 1)]
    return [float(count - index) for index in range(count)], Axis(_("Phase"), span=(0.5, count + 0.5), marks=marks)
