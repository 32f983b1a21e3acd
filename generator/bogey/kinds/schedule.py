"""A test's `phases` → their lengths, and the schedule that the lab follows."""

import math
from collections.abc import Sequence
from dataclasses import replace

from bogey.chart import Axis, Chart, Point, Series
from bogey.core import describing
from bogey.core.context import Context
from bogey.core.kind import Section, converted
from bogey.core.phases import Phase, total_length
from bogey.core.steps import Derivation
from bogey.core.stress import Stress
from bogey.engine.selection import round_up
from bogey.kinds import rig
from bogey.kinds.stresses import Raised
from bogey.wording import Amount, Exhibit, Text, _, bracketed, joined, unit_name
from bogey_schema.kinds.base import RunTest
from bogey_schema.numbers import NOISE, figure
from bogey_schema.units import Quantity
from bogey_schema.words import label_of

_NARROWEST = 0.02  # A phase with less of a pass than this would vanish from a picture drawn to scale.
_MOST_LABELS = 12
_STEPS_OF_TIME = (rig.RESOLUTION["h"], 1 / 60, 1 / 3600)
_SLIGHT_GROWTH, _MUCH_GROWTH = 0.01, 0.1


def outline(test: RunTest, raised: Raised, unit: str, context: Context) -> tuple[Phase, ...]:
    """The phases with their shares and levels. Their lengths are 0 until `divide`, unless the spec gives them."""
    if not test.phases:
        return (Phase("", 0),)
    lengths = [
        rig.in_unit(phase.length, unit, context, "phases", index, "length") or 0
        for index, phase in enumerate(test.phases)
    ]
    weights = [phase.share or length for phase, length in zip(test.phases, lengths, strict=True)]
    whole = math.fsum(weights)
    return tuple(
        Phase(
            phase.name, length, weight / whole, {name: stress.law.inputs["test"] for name, stress in stresses.items()}
        )
        for phase, length, weight, stresses in zip(test.phases, lengths, weights, raised.in_phases, strict=True)
    )


def divide(
    test: RunTest, phases: Sequence[Phase], length: Amount, context: Context, out: Derivation
) -> tuple[Phase, ...]:
    """Share out a length, whose step is the last so far. Each phase is rounded up, so the test may grow a little."""
    if not test.phases:
        return (Phase("", length.value),)
    step, symbols = _step(test, phases, length), [f"l{index}" for index in range(1, len(phases) + 1)]
    undivided, divided = out.steps.pop(), []
    if not test.has_phase_lengths:
        out.steps.append(replace(undivided, name="undivided_length", label=_("Length before it is divided")))
    for index, (phase, label) in enumerate(zip(phases, labels(test), strict=True), 1):
        name, label = f"phases.{phase.name}.length", _("{phase}: length of one pass", phase=label)
        if test.has_phase_lengths:
            out.add(
                name, label, f"l{index}", {}, Amount.exact(phase.length, length.unit), _("Fixed by the requirement")
            )
        else:
            phase = replace(phase, length=round_up(phase.share * length.value / test.repeat, step))
            inputs = {f"w{index}": phase.share, "t": length.value, "r": test.repeat}
            formula, result = f"l{index} = {{w{index}}} × {{t}} / {{r}}", Amount.exact(phase.length, length.unit)
            out.add(name, label, formula, inputs, result, _("Rounded up"), multiple=step)
        divided.append(phase)
    inputs = {"r": test.repeat} | {symbol: phase.length for symbol, phase in zip(symbols, divided, strict=True)}
    formula = "t = {r} × (" + " + ".join(f"{{{symbol}}}" for symbol in symbols) + ")"
    whole = Amount.exact(total_length(divided, test.repeat), length.unit)
    out.add("test_length", _("Test length"), formula, inputs, whole, _("All phases, in all passes"))
    out.legend.update({"r": _("Passes"), "w#": _("Share")})
    if whole.value > length.value * (1 + _MUCH_GROWTH) and not test.has_phase_lengths:
        grown = f"from {figure(length.value)} to {figure(whole.value)} {length.unit}"
        message = f"rounding each pass up takes the test {grown}, and moves its shares"
        context.warn("phases-rounded", message, "lower repeat, or give each phase a length", "repeat")
    return tuple(divided)


def _step(test: RunTest, phases: Sequence[Phase], length: Amount) -> float:
    """Short passes in hours go up to a minute or a second. A length that the spec fixes is kept, if any step can."""
    if length.unit != "h":
        return rig.RESOLUTION[length.unit]
    passes = [phase.share * length.value / test.repeat for phase in phases]
    totals = {step: test.repeat * math.fsum(round_up(one, step) for one in passes) for step in _STEPS_OF_TIME}
    for growth in (NOISE, _SLIGHT_GROWTH) if getattr(test, "test_length", None) else (_SLIGHT_GROWTH,):
        for step, total in totals.items():
            if total <= length.value * (1 + growth):
                return step
    return _STEPS_OF_TIME[-1]


def labels(test: RunTest) -> tuple[Text, ...]:
    """Each phase's name in documents."""
    return tuple(label_of(phase.name, phase.label) for phase in test.phases)


def section(test: RunTest, phases: Sequence[Phase], raised: Raised, unit: str) -> Section:
    """The schedule as a table and a picture."""
    varied = [name for name in raised.stresses if any(name in levels for levels in raised.in_phases)]
    rows, lines = [], []
    for index, (phase, label) in enumerate(zip(phases, labels(test), strict=True)):
        stresses = [{**raised.stresses, **raised.in_phases[index]}[name] for name in varied]
        conditions = describing.condition_rows(test.phases[index].conditions)
        one_pass = _plainly(phase.length, unit)
        in_all = Amount.exact(total_length([phase], test.repeat), unit) if test.repeat > 1 else None
        levels = (describing.toleranced(*row(stress)[1:3]) for stress in stresses)
        share = Amount.percent(phase.share, digits=3)
        rows.append((index + 1, label, *levels, describing.in_a_line(conditions), share, one_pass, in_all))
        held = [_briefly(stress) for stress in stresses]
        held += [describing.toleranced(*condition[1:3]) for condition in conditions]
        lines.append((_("{name}: {value}", name=label, value=one_pass), *held))
    length = _("One pass") if test.repeat > 1 else _("Length")
    named = [raised.stresses[name].label for name in varied]
    header: list[Text] = [_("No."), _("Phase"), *named, _("Conditions"), _("Share"), length, _("All passes")]
    order = _("Run the phases once, in this order")
    if test.repeat > 1:
        order = _("Run the phases in this order, {repeat} times over", repeat=test.repeat)
    note = _("What a phase does not set is as in the test's box.") if test.conditions else None
    summary = joined([order, *lines], "\n")
    return Section(
        _("Schedule"), summary, (Exhibit(order, tuple(header), tuple(rows), note),), _chart(test, phases, raised, unit)
    )


def _briefly(stress: Stress) -> Text:
    level = describing.toleranced(stress.level, describing.plus_minus(stress.spec.tolerance))
    return _("{first} ({second})", first=level, second=stress.measure) if stress.measure else level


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
