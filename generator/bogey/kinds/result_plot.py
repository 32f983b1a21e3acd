"""A test's results as life data, and on probability paper at the load on the rig."""

import math
from collections.abc import Callable, Sequence

from bogey.chart import Chart, Point, Series
from bogey.core.verdict import Entry
from bogey.engine.distributions import Distribution
from bogey.engine.lives import LifeData
from bogey.engine.ranks import plotting_positions
from bogey.studies.paper import paper, straight_line
from bogey.wording import Text, _


def life_data(entries: Sequence[Entry], scaled: Callable[[float], float] = float) -> LifeData:
    """The samples that ran at all, as failures and suspensions. Their lives may be `scaled` to the field's."""
    ran = [entry for entry in entries if entry.life > 0]
    ends = [scaled(entry.life) if entry.is_failure else math.inf for entry in ran]
    return LifeData.of([scaled(entry.life) for entry in ran], ends)


class ResultPlot:
    """`life` is the required one on the rig, and `hazard` the cumulative hazard that is allowed there.

    `required` is that as a point. `failures` stand at their median ranks, and `base` is the lowest share shown.
    """

    def __init__(self, entries: tuple[Entry, ...], distribution: Distribution, life: float, hazard: float) -> None:
        self.entries, self.distribution, self.life, self.hazard = entries, distribution, life, hazard
        self.required = (life, -math.expm1(-hazard))
        self.failures = list(zip(*plotting_positions(life_data(entries)), strict=True))
        self.base = min(0.01, self.required[1], *(share for _life, share in self.failures))

    def line(self, life: float, shape: float) -> list[Point]:
        """The distribution of this shape whose target life is `life`."""
        return straight_line(self.distribution, life, self.hazard, shape, (self.base, 0.99))

    def chart(self, caption: Text, unit: str, lines: Sequence[Series]) -> Chart:
        """These lines, with the failures and the survivors."""
        survivors = sorted({entry.life for entry in self.entries if entry.life > 0 and not entry.is_failure})
        samples = [
            Series("dots", self.failures, _("Failures")),
            Series("rings", [(life, self.base) for life in survivors], _("Survivors, on the base line")),
        ]
        return paper(self.distribution, caption, unit, [*lines, *samples])
