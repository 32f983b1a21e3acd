"""Readings that meet their limits, and yet may not be what was measured."""

from collections.abc import Iterator, Mapping, Sequence

from bogey.core.verdict import Reservation
from bogey.results.records import Value
from bogey.results.rule.judged import Judged
from bogey.results.rule.measured import Measured
from bogey.wording import Amount, _

_MOST_TIMES_THE_MINIMUM = 200  # A lost decimal mark makes a reading 1,000 times as large.
_FEWEST_REPEATS = 6
_FEWEST_FOR_A_CPK = 10


def of_run(judged: Judged, earlier: Mapping[tuple[str, str], Value]) -> Iterator[Reservation]:
    """`earlier` has the last reading from the steps before, by sample and measuring point."""
    for measured in judged.points:
        yield from _on_the_open_side(measured)
        if measured.point.measurement.min_cpk and measured.has_no_spread and measured.is_capable:
            value = Amount.exact(measured.finals[0].number, measured.point.measurement.recorded_in)
            text = _(
                "Every final reading of {name} is {value}, so there is no Cpk. The gauge may be too coarse.",
                name=measured.point.label,
                value=value,
            )
            yield Reservation("no-spread", text, entered=_listed(measured.point.key, measured.finals))
        if measured.cpk_in_words() and len(measured.finals) < _FEWEST_FOR_A_CPK:
            text = _(
                "The Cpk of {name} rests on only {count} readings. With 90 % confidence, it is at least {bound}.",
                name=measured.point.label,
                count=len(measured.finals),
                bound=measured.cpk_lower_in_words(),
            )
            yield Reservation("few-readings", text, entered=_listed(measured.point.key, measured.finals))
    yield from _copied(judged, dict(earlier))


def _on_the_open_side(measured: Measured) -> Iterator[Reservation]:
    """With one limit alone, a slip of the sign or of the decimal mark passes unnoticed."""
    point = measured.point
    low, high = (point.measurement.bound(key) for key in ("min", "max"))
    odd = []
    if low is None and high is not None and high > 0:
        odd = [value for value in measured.values if value.number < 0]
    elif high is None and low is not None and low > 0:
        odd = [value for value in measured.values if value.number > _MOST_TIMES_THE_MINIMUM * low]
    if odd:
        text = _(
            "{name} is {value}, far from its only limit. Check the sign, the unit and the decimal mark.",
            name=point.label,
            value=odd[0].shown(point.measurement.recorded_in),
        )
        yield Reservation("doubtful-reading", text, odd[0].place, entered=_listed(point.key, odd))


def _copied(judged: Judged, last: dict[tuple[str, str], Value]) -> Iterator[Reservation]:
    """An inspection, of all samples or of one, in which every number repeats the one before."""
    groups: dict[tuple[float, str | None], list[tuple[Value, bool]]] = {}
    for sample, own in judged.seen.items():
        for inspection in own:
            for key, value in inspection.values.items():
                if value.is_exact:
                    for whose in (None, sample):
                        groups.setdefault((inspection.at, whose), []).append((value, value == last.get((sample, key))))
                last[sample, key] = value
    copies: dict[object, Value] = {}
    for group in groups.values():
        if len(group) >= _FEWEST_REPEATS and all(is_repeated for _value, is_repeated in group):
            copies |= {value.place or id(value): value for value, _is_repeated in group}
    if values := list(copies.values()):
        text = _("{count} readings all repeat those of the inspection before.", count=len(values))
        yield Reservation("repeated-readings", text, values[0].place, entered=_listed("readings", values))


def _listed(name: str, values: Sequence[Value]) -> str:
    return f"{name}: " + ", ".join(f"{value.number:.12g}" for value in values)
