"""A maximiser and a root finder for the life fits, which so start without importing scipy."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bogey.engine.lives import Floats, NoEstimate

_MAX_STEPS = 300


@dataclass(frozen=True, eq=False)
class Point:
    """A concave function at one place. `curvature` is minus its Hessian; `value` is −∞ outside its domain."""

    at: Floats
    value: float
    gradient: Floats
    curvature: Floats

    @classmethod
    def outside(cls, at: Floats) -> "Point":
        """A place outside the domain."""
        return cls(at, -math.inf, np.zeros_like(at), np.eye(len(at)))


def invert(curvature: Floats) -> Floats:
    """Inverse of a symmetric matrix that is positive definite but for rounding, whatever the units of its rows."""
    size = np.sqrt(np.maximum(np.diagonal(curvature), 1e-60))
    sizes = np.outer(size, size)
    values, vectors = np.linalg.eigh(curvature / sizes)
    inverse: Floats = (vectors / np.maximum(values, 1e-15)) @ vectors.T / sizes
    return inverse


def maximise(function: Callable[[Floats], Point], start: Point, directions: Floats) -> Point:
    """Maximum of a concave function from `start` along the rows of `directions`, by damped Newton steps."""
    if not math.isfinite(start.value):
        raise NoEstimate("no-convergence")
    if not len(directions):
        return start
    point = start
    for _ in range(_MAX_STEPS):
        slopes = directions @ point.gradient
        move = invert(directions @ point.curvature @ directions.T) @ slopes
        step, promised = move @ directions, float(move @ slopes)
        noise = 1e-11 + 1e-14 * abs(point.value)
        trial = function(point.at + step)
        if promised < 100 * noise:
            return trial if trial.value >= point.value - noise else point
        while trial.value < point.value + 0.1 * promised:
            step, promised = step / 4, promised / 4
            if promised < noise:
                # No gain is left that rounding would not hide.
                return point
            trial = function(point.at + step)
        point = trial
    raise NoEstimate("no-convergence")


def find_root(
    function: Callable[[float], float], start: float, f_start: float, step: float, reach: float
) -> float | None:
    """Root of a function of order 1, bracketed by doubling steps from `start`, then found by the Illinois method.

    It is sought on the side of `step`. None if it is not within `reach`.
    """
    kept, f_kept = start, f_start
    while True:
        last = start + math.copysign(min(abs(step), reach), step)
        f_last = function(last)
        if (f_last > 0) != (f_start > 0):
            break
        if abs(step) >= reach:
            return None
        kept, f_kept, step = last, f_last, 2 * step
    for _ in range(_MAX_STEPS):
        if abs(f_last) < 1e-8 or abs(last - kept) <= 1e-14 * abs(last):
            break
        guess = last - f_last * (last - kept) / (f_last - f_kept)
        f_guess = function(guess)
        if (f_guess > 0) == (f_last > 0):
            f_kept /= 2
        else:
            kept, f_kept = last, f_last
        last, f_last = guess, f_guess
    return last


def find_rising_root(function: Callable[[float], float], start: float, step: float, reach: float) -> float | None:
    """`find_root` for a rising function, which itself tells on which side to look."""
    f_start = function(start)
    return find_root(function, start, f_start, -step if f_start > 0 else step, reach)
