"""Reduction of counted loads to a short spectrum that does the same damage."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bogey.engine.lives import Floats

_Rows = NDArray[np.unsignedinteger]

# Loads worked on at a time, so that no working array is as long as the recording.
_BLOCK = 1 << 16


@dataclass(frozen=True)
class Reduced:
    """Rows in descending order of load. `cycles` and `equivalent_load` are from before binning."""

    cycles: float
    equivalent_load: float
    loads: tuple[float, ...]
    counts: tuple[float, ...]


def reduce_spectrum(loads: ArrayLike, counts: ArrayLike, exponent: float, bins: int = 32) -> Reduced:
    """At most `bins` rows with the same cycles, and the same Miner's damage at this exponent only.

    Absolute loads fall into bins of equal width, and each row stands at the equivalent load of its own bin,
    (Σ n·L^m / Σ n)^(1/m). No more than `bins` distinct loads are kept as they are.

    >>> reduced = reduce_spectrum([1, 7, 100], [2, 2, 5], exponent=2, bins=2)
    >>> [round(load, 9) for load in reduced.loads], reduced.counts
    ([100.0, 5.0], (5.0, 4.0))
    """
    sizes, cycles = np.asarray(loads, dtype=float), np.asarray(counts, dtype=float)
    if (sizes < 0).any():
        sizes = np.abs(sizes)
    counted = cycles > 0
    if not counted.all():
        sizes, cycles = sizes[counted], cycles[counted]
    if not len(sizes):
        return Reduced(0.0, 0.0, (), ())
    row_loads, row_cycles = _equivalents(sizes, cycles, _rows(sizes, bins), exponent)
    (equivalent,), (total,) = _equivalents(row_loads, row_cycles, np.zeros(len(row_loads), dtype=np.uint8), exponent)
    return Reduced(float(total), float(equivalent), tuple(row_loads[::-1].tolist()), tuple(row_cycles[::-1].tolist()))


def _blocks(length: int) -> list[slice]:
    return [slice(start, start + _BLOCK) for start in range(0, length, _BLOCK)]


def _rows(loads: Floats, bins: int) -> _Rows:
    rows = np.empty(len(loads), dtype=np.min_scalar_type(bins))
    distinct, lowest, span = _few_distinct(loads, bins), loads.min(), np.ptp(loads)
    for block in _blocks(len(loads)):
        if distinct is None:
            rows[block] = np.minimum((loads[block] - lowest) / span * bins, bins - 1)
        else:
            rows[block] = np.searchsorted(distinct, loads[block])
    return rows


def _few_distinct(loads: Floats, most: int) -> Floats | None:
    if len(set(loads[: 4 * most].tolist())) > most:  # a look at the start settles most recordings
        return None
    distinct = np.empty(0)
    for block in _blocks(len(loads)):
        distinct = np.union1d(distinct, loads[block])
        if len(distinct) > most:
            return None
    return distinct


def _equivalents(loads: Floats, cycles: Floats, rows: _Rows, exponent: float) -> tuple[Floats, Floats]:
    """Equivalent load and cycles of each row in use. Powers are of shares of the row's peak, so none overflows."""
    length = int(rows.max()) + 1
    peaks, totals, damage = np.zeros((3, length))
    for block in _blocks(len(loads)):
        np.maximum.at(peaks, rows[block].astype(np.intp), loads[block])
    divisors = np.where(peaks > 0, peaks, 1)
    for block in _blocks(len(loads)):
        indices = rows[block].astype(np.intp)
        totals += np.bincount(indices, cycles[block], length)
        damage += np.bincount(indices, cycles[block] * (loads[block] / divisors[indices]) ** exponent, length)
    used = totals > 0
    return peaks[used] * (damage[used] / totals[used]) ** (1 / exponent), totals[used]
