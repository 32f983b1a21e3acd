"""Revolutions at each torque: the cycles that a rotating shaft, gear or bearing sees."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def revolutions(
    seconds: ArrayLike, torques: ArrayLike, turns_per_second: ArrayLike
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The absolute torque of each sample that turned, and the revolutions made at it.

    nᵢ = |speedᵢ| · (tᵢ₊₁ − tᵢ₋₁) / 2, with half a step at either end, so Σ n is the trapezoidal integral of
    absolute speed. Reverse torque and reverse rotation are taken to do the same damage as forward.
    Samples of equal torque are not merged. Time must not run backwards.

    >>> loads, turns = revolutions([0, 1, 4], [100, -200, 50], [10, 10, 0])
    >>> loads.tolist(), turns.tolist()
    ([100.0, 200.0], [5.0, 20.0])
    """
    times, loads, speeds = (np.asarray(column, dtype=float) for column in (seconds, torques, turns_per_second))
    half_steps = np.diff(times) / 2
    if np.any(half_steps < 0):
        raise ValueError("time must not run backwards")
    turns = np.zeros(len(times))
    turns[1:] = half_steps
    turns[:-1] += half_steps
    turns *= np.abs(speeds)
    turned = turns > 0
    return np.abs(loads[turned]), turns[turned]
