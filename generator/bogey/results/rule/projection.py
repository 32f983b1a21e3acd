"""When a measurement would reach its limit, if each sample went on along the straight line through its readings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bogey.engine.degradation import FittedPath
from bogey.results.records import Value
from bogey_schema.measurement import Measurement


@dataclass(frozen=True, order=True)
class Projection:
    """The length at which a sample's line reaches a limit. It is information, and decides nothing."""

    length: float
    sample: str


def first_projection(
    measurement: Measurement, traces: Mapping[str, Sequence[tuple[float, Value]]], firsts: Mapping[str, Value]
) -> Projection | None:
    """That of the sample which gets there first. None if no line leads to a limit."""
    found = []
    for sample, trace in traces.items():
        exact = [(at, value.number) for at, value in trace if value.is_exact]
        if len({at for at, _number in exact}) < 2:
            continue
        lengths, numbers = zip(*exact, strict=True)
        path = FittedPath.through(lengths, numbers)
        for limit, is_rising in _limits(measurement, firsts.get(sample)):
            if (length := path.crossing(limit, is_rising=is_rising)) is not None:
                found.append(Projection(length, sample))
    return min(found, default=None)


def _limits(measurement: Measurement, first: Value | None) -> list[tuple[float, bool]]:
    """Each level that a sample must not pass, and whether that is on the way up."""
    limits = [(measurement.bound("max"), True), (measurement.bound("min"), False)]
    if first and first.is_exact:
        if measurement.rise:
            limits.append((first.number + measurement.rise.from_reading(first.number), True))
        if measurement.fall:
            limits.append((first.number - measurement.fall.from_reading(first.number), False))
    return [(limit, is_rising) for limit, is_rising in limits if limit is not None]
