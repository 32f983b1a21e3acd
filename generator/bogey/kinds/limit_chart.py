"""Where a stress's level on the rig lies: above the field's, and within the design limit."""

import math
from collections.abc import Sequence

from bogey.chart import Axis, Chart, Series
from bogey.core.phases import Phase
from bogey.core.stress import Stress
from bogey.wording import Amount, Text, _, bracketed
from bogey_schema.units import from_base


def limit_chart(name: str, stress: Stress, phases: Sequence[Phase]) -> Chart | None:
    """A bar for each level. None without a limit, or where the law's level is more than one figure can show."""
    usual, unit = stress.law.inputs["test"], stress.test.unit
    if not (stress.limit or stress.endurance_limit) or not math.isclose(usual[0], stress.test.base):
        return None
    highest = max(phase.levels.get(name, usual)[0] for phase in phases)
    levels: list[tuple[float, Text, int]] = [(stress.field.base, _("Level in the field"), 2)]
    if stress.endurance_limit:
        levels.append((stress.endurance_limit.base, _("Endurance limit"), 6))
    levels.append((highest, _("Level on the rig"), 0))
    if stress.limit:
        levels.append((stress.limit[0], _("Design limit"), 1))
    levels.sort(key=lambda level: level[0])
    values = [from_base(level, unit).value for level, _label, _colour in levels]
    start, marks, series = min(0, *values), [], []
    for row, (value, (_level, label, colour)) in enumerate(zip(values, levels, strict=True)):
        marks.append((-row, _("{name}: {value}", name=label, value=Amount(value, unit.symbol, digits=5))))
        series.append(Series("line", [(start, -row), (value, -row)], colour=colour))
        series.append(Series("marker", [(value, -row)], colour=colour))
    return Chart(
        _("Field, test and design limits: {stress}", stress=stress.label),
        Axis(bracketed(stress.label, unit.symbol)),
        Axis("", span=(0.5 - len(levels), 0.5), marks=marks),
        series,
        45 + 26 * len(levels),
    )
