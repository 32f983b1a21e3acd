"""The confidence left in a test that is extended whenever it fails.

After r failures, more than allowed, the survivors run on or samples are added until a part exactly on target
would be expected to show χ²(C; 2r + 2) / 2 failures. The test then passes if no other sample fails.
That is a second chance, so such a part passes more often than the plan says.
"""

import math

import numpy as np
from scipy.special import gammaln

from bogey.engine.demonstration import Goal, poisson_bound
from bogey.engine.lives import Floats
from bogey.engine.uncertainty import Uncertainty

_KNOWN = Uncertainty(np.ones(1), np.zeros(1))
_FAILURE_QUANTILES = (np.arange(24) + 0.5) / 24


def extended_confidence(goal: Goal, samples: int, length: float) -> float:
    """1 − the chance that a part exactly on target passes the plan either at first or by one extension.

    It allows for the goal's uncertainty, and is for whichever way of extending is the easier to pass.
    Rounding the extension up only adds to it. `length` is at field stress.

    >>> goal = Goal(1000, hazard=0.1, shape=2, confidence=0.9)
    >>> round(extended_confidence(goal, 6, goal.length(6)), 3)
    0.841
    """
    cases = goal.uncertainty if isinstance(goal.uncertainty, Uncertainty) else _KNOWN
    distribution = goal.distribution
    target_heights, slopes = (values[:, None] for values in cases.line(goal))
    assumed_height, assumed_slope = distribution.height(goal.hazard), distribution.slope(goal.shape)
    at_life = target_heights + slopes * cases.shifts[:, None]

    def true_hazards(assumed: Floats) -> Floats:
        log_lengths = (distribution.heights(assumed) - assumed_height) / assumed_slope
        return np.clip(distribution.hazards(at_life + slopes * log_lengths), 1e-100, 1e100)

    planned = max(goal.hazard_at(length), 1e-100)
    hazards = true_hazards(np.array([planned]))
    failing = -np.expm1(-hazards)
    # A failed sample is credited with the hazard that the plan assumes up to its failure.
    failed_at = (distribution.heights(-np.log1p(-failing * _FAILURE_QUANTILES)) - at_life) / slopes
    credits = distribution.hazards(assumed_height + assumed_slope * failed_at)
    mean, deviation = credits.mean(axis=1, keepdims=True), credits.std(axis=1, keepdims=True)
    # The sum of the credits varies little, and is taken as normal.
    scores, score_weights = np.polynomial.hermite_e.hermegauss(7)
    weights = np.outer(cases.weights, score_weights / score_weights.sum())

    second_chance, unaccounted = 0.0, 1 - cases.risk(goal, samples, length)
    for failures in range(goal.failures + 1, samples + 1):
        survivors = samples - failures
        log_ways = gammaln(samples + 1) - gammaln(failures + 1) - gammaln(survivors + 1)
        chances = weights * np.exp(log_ways + failures * np.log(failing) - survivors * hazards)
        credit = survivors * planned + failures * mean + math.sqrt(failures) * deviation * scores
        shortfall = np.maximum(poisson_bound(failures, goal.confidence) - credit, 0)
        passes = float(np.sum(chances * np.exp(-shortfall * hazards / planned)))
        if survivors:
            running_on = survivors * (true_hazards(planned + shortfall / survivors) - hazards)
            passes = max(passes, float(np.sum(chances * np.exp(-np.maximum(running_on, 0)))))
        second_chance += passes
        unaccounted -= float(chances.sum())
        if unaccounted < 1e-7 or (passes < 1e-9 and shortfall.min() > 0):
            break
    return max(goal.effective_confidence(samples, length) - second_chance, 0.0)
