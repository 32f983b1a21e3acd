"""Rainflow counting, as in ASTM E1049."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bogey.engine.lives import Floats

# Samples worked on at a time: few enough to stay in the processor's cache.
_BLOCK = 1 << 16


def rainflow(signal: ArrayLike) -> tuple[Floats, Floats]:
    """The range of each cycle in a finite signal, and its count: 1, or 0.5 for the residue.

    A range no larger than the ranges on either side of it is a cycle, and its two reversals are removed.
    The order of removal changes no total, so many are removed at once, and the totals for each range are
    those of the standard's three-point rule. The result is in no particular order, and has no range of 0.

    >>> ranges, counts = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    >>> sorted(zip(ranges.tolist(), counts.tolist()))
    [(3.0, 0.5), (4.0, 0.5), (4.0, 1.0), (6.0, 0.5), (8.0, 0.5), (8.0, 0.5), (9.0, 0.5)]
    """
    counter = RainflowCounter()
    counter.add(signal)
    return counter.finish()


class RainflowCounter:
    """Counts a signal that arrives in parts. It keeps the range of each cycle, and the reversals still open."""

    def __init__(self) -> None:
        self._cycles: list[Floats] = []
        self._open: list[Floats] = []
        # The last sample may not be a reversal, so it is counted again with the next, after the reversal before it.
        self._latest = np.empty(0)

    def add(self, signal: ArrayLike) -> None:
        """Count the next samples. A cycle that closes within a block closes in the whole signal too.

        The counter may keep a view of them, so do not change them afterwards.
        """
        samples = np.asarray(signal, dtype=float)
        for start in range(0, len(samples), _BLOCK):
            if start and np.array_equal(self._latest, samples[start - 2 : start]):
                block = samples[start - 2 : start + _BLOCK]  # Spares a copy, where every sample is a reversal.
            else:
                block = np.concatenate((self._latest, samples[start : start + _BLOCK]))
            points = _sweep(_reversals(block), self._cycles, until=256)
            self._open.append(points[:-2])
            self._latest = points[-2:]

    def finish(self) -> tuple[Floats, Floats]:
        """The ranges and their counts, as `rainflow` gives them. The counter is then spent."""
        stretches, cycles = [*self._open, self._latest], self._cycles
        self._open, self._cycles = [], []
        ranges, halves = _joined(cycles, stretches)
        if _any_closes(ranges[len(ranges) - halves :]):
            del ranges
            points = _sweep(np.concatenate(stretches), cycles, until=3)
            if _any_closes(np.abs(np.diff(points))):
                points = _unwind(points, cycles)
            ranges, halves = _joined(cycles, [points])
        del cycles, stretches
        counts = np.empty(len(ranges))
        counts[: len(ranges) - halves] = 1
        counts[len(ranges) - halves :] = 0.5
        return ranges, counts


def _joined(cycles: list[Floats], stretches: list[Floats]) -> tuple[Floats, int]:
    """The cycles' ranges followed by those between the open reversals, and the number of the latter."""
    end = sum(map(len, cycles))
    halves = max(sum(map(len, stretches)) - 1, 0)
    ranges = np.empty(end + halves)
    np.concatenate([np.empty(0), *cycles], out=ranges[:end])
    last = np.empty(0)
    for stretch in stretches:
        steps = np.diff(np.concatenate((last, stretch)))
        np.abs(steps, out=ranges[end : end + len(steps)])
        end += len(steps)
        last = stretch[-1:] if len(stretch) else last
    return ranges, halves


def _any_closes(ranges: Floats) -> bool:
    return any(_closing(ranges[start : start + _BLOCK + 2]).any() for start in range(0, len(ranges), _BLOCK))


def _reversals(samples: Floats) -> Floats:
    """Peaks and valleys, with the first and the last sample. A flat stretch is one sample."""
    moved = samples[1:] != samples[:-1]
    if not moved.all():
        samples = samples.compress(np.append(True, moved))
    rising = samples[1:] > samples[:-1]
    turns = np.ones(len(samples), dtype=bool)
    turns[1:-1] = rising[1:] != rising[:-1]
    return samples if turns.all() else samples.compress(turns)


def _closing(ranges: Floats) -> NDArray[np.bool_]:
    """Which of the inner ranges can be removed together."""
    inner = ranges[1:-1]
    closing = (inner <= ranges[:-2]) & (inner <= ranges[2:])
    # Equal neighbours share a reversal, so only every other one may go.
    shared = closing[:-1] & closing[1:]
    if shared.any():
        closing[1::2] &= ~shared[0::2]
        closing[1:-1:2] &= ~shared[1::2]
    return closing


def _sweep(points: Floats, cycles: list[Floats], until: int) -> Floats:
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


def _unwind(points: Floats, cycles: list[Floats]) -> Floats:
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
