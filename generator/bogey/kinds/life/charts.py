"""The charts of a life test's plan."""

from collections.abc import Callable, Sequence

from bogey.chart import Axis, Chart, Series
from bogey.engine.selection import Option, ProducerRisk
from bogey.wording import _, unit_name


def length_chart(choice: Option, alternatives: Sequence[Option], unit: str) -> Chart:
    """How samples trade against length."""
    points = [(option.samples, option.length) for option in alternatives]
    top = max([choice.length, *(option.length for option in alternatives)])
    return Chart(
        _("Shortest test length against the number of samples"),
        Axis(_("Samples"), "whole"),
        Axis(_("Test length ({unit})", unit=unit_name(unit)), span=(0, top)),
        [
            Series("line", points, _("Equivalent plans")),
            Series("dots", points),
            Series("marker", [(choice.samples, choice.length)], _("This procedure"), 1),
        ],
        175,
    )


def pass_chart(chance: Callable[[float], float], limit: ProducerRisk | None) -> Chart:
    """The `chance` of passing by life multiple, with the point that a producer's risk keeps it above."""
    widest = max(5, 1.25 * limit.life_multiple) if limit else 5
    multiples = [0.5 + (widest - 0.5) * index / 90 for index in range(91)]
    series = [
        Series("line", [(multiple, 100 * chance(multiple)) for multiple in multiples]),
        Series("marker", [(1, 100 * chance(1))], _("A part exactly on target"), 1),
    ]
    if limit:
        least = (limit.life_multiple, 100 * (1 - limit.most))
        series.append(Series("marker", [least], _("The least that the producer's risk allows"), 2))
    return Chart(
        _("Chance of passing against the part's true life"),
        Axis(_("True life as a multiple of the required life"), span=(0, multiples[-1])),
        Axis(_("Chance of passing (%)"), span=(0, 100)),
        series,
        175,
    )
