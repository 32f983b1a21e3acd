"""A raised stress, and its law reduced to numbers so that one of them can be varied."""

import dataclasses
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from bogey.chart import Chart
from bogey.wording import Text, bracketed
from bogey_schema.laws.base import Acceleration
from bogey_schema.numbers import NOISE
from bogey_schema.units import Quantity
from bogey_schema.words import Prose

if TYPE_CHECKING:
    from bogey.studies.stress import StressStudy

# A level on the rig, in base units: a load, or a temperature and a humidity. Each number rises with severity.
Level = tuple[float, ...]


@dataclass(frozen=True)
class Law:
    """A formula for the factor, and its arguments by their keys in the spec. `test` is always one, and is a `Level`."""

    formula: Callable[..., float]
    inputs: Mapping[str, Any]

    def changed(self, **inputs: Any) -> "Law":
        """The same law with other values for some inputs."""
        return replace(self, inputs={**self.inputs, **inputs})

    def factor(self) -> float:
        """Life in the field over life on the rig."""
        return self.formula(**self.inputs)


@dataclass(frozen=True, kw_only=True)
class Stress:
    """`field` and `test` are the main figure of each side, in the unit of the spec's `test`. `level` is in words.

    `settings` holds each number that the lab sets, with its unit. `assumptions` labels the law's inputs that may be
    wrong. `remark` follows the level where the lab reads it. `details` goes into the JSON, and `charts` into
    the appendix. With `is_steady_heat`, `test` is a temperature that the law credits for the whole length.
    `measure` says which figure of a load cycle `test` is.
    `rests_on` names the physical stresses that the factor credits, where that is not just the dimension of `test`.
    """

    spec: Acceleration
    label: Prose
    law: Law
    field: Quantity
    test: Quantity
    level: Text
    limit: Level | None
    settings: Mapping[str, tuple[float, str]]
    assumptions: Mapping[str, Text]
    remark: Text = None
    measure: Text = None
    is_steady_heat: bool = False
    rests_on: tuple[str, ...] = ()
    endurance_limit: Quantity | None = None
    details: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    charts: tuple[Chart, ...] = ()
    fit: "StressStudy | None" = None

    @property
    def in_words(self) -> Text:
        """The level, as the lab is told it."""
        return bracketed(self.level, self.remark) if self.remark else self.level

    def allows(self, level: Level) -> bool:
        """Whether a level lies within the design limit, past which the law does not hold."""
        return all(value <= most + abs(most) * NOISE for value, most in zip(level, self.limit or (), strict=False))
