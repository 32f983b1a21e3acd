"""Competing failure modes: independent Weibull lives, of which a part reaches the shortest."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from bogey.engine.distributions import WEIBULL
from bogey.engine.estimate import LIFE_REACH, from_log, likelihood_end, likelihood_heights
from bogey.engine.fit import Bounded, LifeFit
from bogey.engine.likelihood import LEVEL
from bogey.engine.lives import Floats, LifeData
from bogey.engine.solvers import find_rising_root

_HOPELESS = 1e6  # a loss in log-likelihood


def split_modes(data: LifeData, labels: Sequence[str]) -> dict[str, LifeData]:
    """Each mode's data, in which the other modes' failures are suspended. The labels of suspensions are ignored.

    A failure within an interval is suspended at its start, the last life that the other modes are known to have lasted.
    """
    column, modes = np.array(labels), {}
    for name in dict.fromkeys(column[data.failed & data.informative].tolist()):
        modes[name] = LifeData(data.lower, np.where(column == name, data.upper, np.inf), data.counts)
    return modes


class CompetingModes:
    """The whole part, whose cumulative hazard is the sum of its modes'. Each of those is fitted by maximum likelihood.

    Its bounds are always likelihood bounds, from all modes' parameters together.
    """

    def __init__(self, modes: Sequence[LifeFit]) -> None:
        self._estimates = [mode.estimate for mode in modes]
        self._z = modes[0].options.z
        self._step = 0.5 / max(estimate.shape for estimate in self._estimates)

    def probability(self, length: float) -> float:
        """The share of parts that have failed by a length above 0, for a plot."""
        return WEIBULL.probability(self._height(math.log(length)))

    def life(self, probability: float) -> Bounded:
        """The life by which this share of parts has failed, in any mode."""
        height = WEIBULL.paper_height(probability)
        first = min(estimate.log_life(height) for estimate in self._estimates)
        centre = find_rising_root(lambda log_life: self._height(log_life) - height, first, self._step, LIFE_REACH)
        if centre is None:
            return Bounded(None, None, None)
        loss = partial(self._loss, height=height)
        lower, upper = (likelihood_end(loss, centre, side * self._step, LIFE_REACH, self._z) for side in (-1, 1))
        return Bounded(from_log(centre), from_log(lower), from_log(upper))

    def reliability(self, length: float) -> Bounded:
        """The share of parts that survive a length above 0 in every mode."""
        log_life = math.log(length)
        centre = self._height(log_life)
        heights = likelihood_heights(partial(self._loss, log_life), centre, 0.5, self._z)
        return Bounded.reliability(WEIBULL, centre, *heights)

    def _heights(self, log_life: float) -> Floats:
        return np.array([estimate.shape * (log_life - estimate.log_life(0)) for estimate in self._estimates])

    def _height(self, log_life: float) -> float:
        return float(np.logaddexp.reduce(self._heights(log_life)))

    def _loss(self, log_life: float, height: float) -> float:
        """The least loss in log-likelihood with which the modes' hazards at this life can sum to e^height."""
        from scipy.optimize import minimize
        from scipy.special import log_softmax

        def loss_and_gradient(logits: Floats) -> tuple[float, Floats]:
            log_shares = log_softmax(logits)
            loss, pulls = 0.0, []
            for estimate, log_share in zip(self._estimates, log_shares, strict=True):
                peak = estimate.peak_through(log_life, height + float(log_share))
                loss += estimate.log_likelihood - peak.value
                pulls.append(peak.gradient[LEVEL])
            return min(loss, _HOPELESS), np.exp(log_shares) * sum(pulls) - np.array(pulls)

        fitted = self._heights(log_life)
        starts = [fitted]
        if height > self._height(log_life):
            # Extra hazard may be cheapest when one mode takes it all, and each such choice can be a local best.
            starts += [np.where(taker, height, fitted) for taker in np.eye(len(fitted), dtype=bool)]
        start = min(starts, key=lambda logits: loss_and_gradient(logits)[0])
        span = [(logit - 30, logit + 30) for logit in start]
        return float(minimize(loss_and_gradient, start, jac=True, method="L-BFGS-B", bounds=span).fun)
