"""Rainflow counting, as in ASTM E1049."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Floats = NDArray[np.float64]

# Samples worked on at a time: few enough to stay in the processor's cache.
_BLOCK = 1 << 16


def rainflow(signal: ArrayLike) -> tuple[_Floats, _Floats]:
    """The range of each cycle in a finite signal, and its count: 1, or 0.5 for the residue.

    A range no larger than the ranges on either side of it is a cycle, and its two reversals are removed.
    The order of removal changes no total, so many are removed at once, and the totals for each range are
    those of the standard's three-point rule. The result is in no particular order, and has no range of 0.

    >>> ranges, counts = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    >>> sorted(zip(ranges.tolist(), counts.tolist()))
    [(3.0, 0.5), (4.0, 0.5), (4.0, 1.0), (6.0, 0.5), (8.0, 0.5), (8.0, 0.5), (9.0, 0.5)]
    """
    samples = np.asarray(signal, dtype=float)
    cycles: list[_Floats] = []
    # A cycle that closes within a block closes in the whole signal too.
    leftovers = [
        _sweep(_reversals(samples[start : start + _BLOCK]), cycles, until=256)
        for start in range(0, len(samples), _BLOCK)
    ]
    points = _sweep(_reversals(np.concatenate([samples[:0], *leftovers])), cycles, until=3)
    if _closing(np.abs(np.diff(points))).any():
        points = _unwind(points, cycles)
    halves = np.abs(np.diff(points))
    ranges = np.concatenate([*cycles, halves])
    counts = np.ones(len(ranges))
    counts[len(ranges) - len(halves) :] = 0.5
    return ranges, counts


def _reversals(samples: _Floats) -> _Floats:
    """Peaks and valleys, with the first and the last sample. A flat stretch is one sample."""
    moved = samples[1:] != samples[:-1]
    if not moved.all():
        samples = samples.compress(np.append(True, moved))
    rising = samples[1:] > samples[:-1]
    turns = np.ones(len(samples), dtype=bool)
    turns[1:-1] = rising[1:] != rising[:-1]
    return samples.compress(turns)


def _closing(ranges: _Floats) -> NDArray[np.bool_]:
    """Which of the inner ranges can be removed together."""
    inner = ranges[1:-1]
    closing = (inner <= ranges[:-2]) & (inner <= ranges[2:])
    # Equal neighbours share a reversal, so only every other one may go.
    shared = closing[:-1] & closing[1:]
    if shared.any():
        closing[1::2] &= ~shared[0::2]
        closing[1:-1:2] &= ~shared[1::2]
    return closing


def _sweep(points: _Floats, cycles: list[_Floats], until: int) -> _Floats:
    """Move cycles from `points` to `cycles` while each pass removes a fair share, which keeps the work linear."""
    while len(points) > until:
        ranges = np.abs(np.diff(points))
        closing = _closing(ranges)
        if np.count_nonzero(closing) * 64 < len(points):
            break
        cycles.append(ranges[1:-1].compress(closing))
        kept = np.ones(len(points), dtype=bool)
        kept[1:-2] = ~closing
        kept[2:-1] &= ~closing
        points = points.compress(kept)
    return points


def _unwind(points: _Floats, cycles: list[_Floats]) -> _Floats:
    """Finish with a stack. In a beat each cycle closes only after the one inside it, so passes would crawl."""
    # With valleys negated, a range is a sum and "reaches at least as far" is one comparison.
    signs = np.ones(len(points))
    signs[int(points[0] > points[1]) :: 2] = -1
    heights = points * signs
    # The two latest reversals are held apart. Nothing compares true with the NaN padding, so it stays.
    stack, before, last = [np.nan], np.nan, np.nan
    for start in range(0, len(heights), _BLOCK):
        closed = []
        for height in heights[start : start + _BLOCK].tolist():
            while height >= before and stack[-1] >= last:
                closed.append(before + last)
                last = stack.pop()
                before = stack.pop()
            stack.append(before)
            before, last = last, height
        cycles.append(np.array(closed))
    residue = np.array([*stack, before, last][3:])
    residue *= signs[: len(residue)]
    return residue
