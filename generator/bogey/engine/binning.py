"""Reduction of counted loads to a short spectrum that does the same damage."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Reduced:
    """Rows in descending order of load. `cycles`, `equivalent_load` and `peak_load` are from before binning."""

    cycles: float
    equivalent_load: float
    loads: tuple[float, ...]
    counts: tuple[float, ...]
    peak_load: float = 0.0


def reduce_spectrum(loads: ArrayLike, counts: ArrayLike, exponent: float, bins: int = 32) -> Reduced:
    """At most `bins` rows with the same cycles, and the same Miner's damage at this exponent only.

    Absolute loads fall into bins of equal width, and each row stands at the equivalent load of its own bin,
    (Σ n·L^m / Σ n)^(1/m). No more than `bins` distinct loads are kept as they are.

    >>> reduced = reduce_spectrum([1, 7, 100], [2, 2, 5], exponent=2, bins=2)
    >>> [round(load, 9) for load in reduced.loads], reduced.counts
    ([100.0, 5.0], (5.0, 4.0))
    """
    sizes, cycles = np.abs(np.asarray(loads, dtype=float)), np.asarray(counts, dtype=float)
    counted = cycles > 0
    if not counted.all():
        sizes, cycles = sizes[counted], cycles[counted]
    if not len(sizes):
        return Reduced(0.0, 0.0, (), ())
    row_loads, row_cycles = _equivalents(sizes, cycles, _rows(sizes, bins), exponent)
    (equivalent,), (total,) = _equivalents(row_loads, row_cycles, np.zeros(len(row_loads), dtype=np.intp), exponent)
    return Reduced(
        cycles=float(total),
        equivalent_load=float(equivalent),
        loads=tuple(row_loads[::-1].tolist()),
        counts=tuple(row_cycles[::-1].tolist()),
        peak_load=float(sizes.max()),
    )


def _rows(loads: _Floats, bins: int) -> NDArray[np.intp]:
    # A look at the start spares most long recordings the full sort.
    if len(np.unique(loads[: 100 * bins])) <= bins and len(distinct := np.unique(loads)) <= bins:
        return np.searchsorted(distinct, loads)
    rows: NDArray[np.intp] = ((loads - loads.min()) / np.ptp(loads) * bins).astype(np.intp)
    return np.minimum(rows, bins - 1)


def _equivalents(loads: _Floats, cycles: _Floats, rows: NDArray[np.intp], exponent: float) -> tuple[_Floats, _Floats]:
    """Equivalent load and cycles of each row in use. Powers are of shares of the row's peak, so none overflows."""
    totals = np.bincount(rows, cycles).astype(float)
    peaks = np.zeros(len(totals))
    np.maximum.at(peaks, rows, loads)
    damage = np.bincount(rows, cycles * (loads / np.where(peaks > 0, peaks, 1)[rows]) ** exponent)
    used = totals > 0
    return peaks[used] * (damage[used] / totals[used]) ** (1 / exponent), totals[used]
