"""The endurance limit: the load that half of all parts bear without end, from which samples broke and which ran out."""

import math

import numpy as np
from numpy.typing import NDArray

from bogey.engine.distributions import LOGNORMAL
from bogey.engine.estimate import LIFE_REACH, FitOptions, from_log, likelihood_end
from bogey.engine.fit import Bounded, LifeFit
from bogey.engine.likelihood import SHAPE, LognormalLikelihood
from bogey.engine.lives import Floats, LifeData, NoEstimate
from bogey.engine.solvers import maximise


def run_outs(data: LifeData, loads: Floats) -> NDArray[np.bool_]:
    """Which rows ran out: they did not break, and ran no shorter than any that broke at their load or above."""
    distinct, level = np.unique(loads, return_inverse=True)
    longest = np.zeros(len(distinct))
    np.maximum.at(longest, level[data.failed], data.upper[data.failed])
    longest = np.maximum.accumulate(longest[::-1])[::-1]
    return ~data.failed & (data.lower >= longest[level])


def fit_endurance(
    loads: Floats, broke: NDArray[np.bool_], counts: Floats, confidence: float = 0.9
) -> tuple[Bounded, Bounded | None]:
    """The median and σ of a lognormal strength, with likelihood bounds. σ is None where the outcomes do not overlap.

    A sample that broke is weaker than its load, and a run-out stronger.

    >>> loads, broke = np.array([100.0, 100, 400, 400]), np.array([True, False, True, False])
    >>> round(fit_endurance(loads, broke, np.array([1.0, 3, 3, 1]))[0].value)
    200
    """
    if broke.all() or not broke.any() or np.ptp(loads) == 0:
        raise NoEstimate("one-level")
    strengths = LifeData.of(np.where(broke, 0, loads), np.where(broke, loads, math.inf), counts)
    options = FitOptions(confidence=confidence, distribution=LOGNORMAL)
    highest_borne, lowest_broken = float(loads[~broke].max()), float(loads[broke].min())
    if highest_borne <= lowest_broken:
        return _without_overlap(strengths, highest_borne, lowest_broken, options.z), None
    logs = np.log(loads)
    if np.average(logs[broke], weights=counts[broke]) <= np.average(logs[~broke], weights=counts[~broke]):
        raise NoEstimate("no-spread")
    fit = LifeFit(strengths, options)
    return fit.scale(), fit.bounded_shape()


def _without_overlap(strengths: LifeData, borne: float, broken: float, z: float) -> Bounded:
    """The likeliest σ is 0. As σ falls to it, the likeliest median tends to the middle of the gap, in logs."""
    peak = 0.0
    if borne == broken:
        counts = [float(strengths.counts[ends == borne].sum()) for ends in (strengths.lower, strengths.upper)]
        peak = sum(count * math.log(count / sum(counts)) for count in counts)
    likelihood = LognormalLikelihood(strengths)

    def loss(log_median: float) -> float:
        through_median = np.array([[1, likelihood.origin - log_median]])
        level = likelihood(np.zeros(2))
        best = maximise(likelihood, level, through_median)
        return peak - (best.value if best.at[SHAPE] > 0 else level.value)

    middle = (math.log(borne) + math.log(broken)) / 2
    lower, upper = (from_log(likelihood_end(loss, middle, step, LIFE_REACH, z)) for step in (-0.01, 0.01))
    return Bounded(math.sqrt(borne * broken), lower, upper)
