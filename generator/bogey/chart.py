"""A chart as data. `render/svg.py` draws it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from bogey.wording import Text

Point = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    """`marks` names the positions of a category axis. `span` fixes the ends of a linear one.

    A `log` axis over a short range gets even ticks; one of `decades` never does.
    """

    label: Text
    scale: Literal["linear", "whole", "log", "decades", "weibull"] = "linear"
    span: Point | None = None
    marks: Sequence[tuple[float, Text]] = ()


@dataclass(frozen=True)
class Series:
    """Colour 0 is the house colour. A bar is `width` wide, in the x axis's units."""

    kind: Literal["line", "dashed", "dots", "rings", "marker", "bars"]
    points: Sequence[Point]
    label: Text = None
    colour: int = 0
    width: float = 1


@dataclass(frozen=True)
class Chart:
    """`height` is in pixels, without the legend."""

    caption: Text
    x: Axis
    y: Axis
    series: Sequence[Series]
    height: int = 230


@dataclass(frozen=True)
class Flow:
    """A flow chart: boxes in order, each with a name and a detail. They are numbered on from `first`."""

    caption: Text
    boxes: Sequence[tuple[Text, Text]]
    first: int = 1
