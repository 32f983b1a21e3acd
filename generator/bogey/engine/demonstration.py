"""Reliability demonstration: test length, samples, life and confidence, each from the others.

`binomial` is exact when failed samples are not replaced. `chi_square` treats failures as Poisson events.
The two agree at zero failures. The shape is taken as known, except by the effective confidence and calibration.
"""

import bisect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Protocol

from bogey.engine.distributions import WEIBULL, Distribution
from bogey.engine.system import solve_rising

Method = Literal["binomial", "chi_square"]

_LEAST_OWN_SHARE = 0.01  # of the evidence, which the test supplies however strong the prior


@dataclass(frozen=True)
class Prior:
    """A predecessor's survivors at a field length, which count as weight × samples (Beyer and Lauster)."""

    samples: int
    length: float
    weight: float


class Cases(Protocol):
    """What a goal asks of `uncertainty.Uncertainty`, which needs numpy."""

    def risk(self, goal: "Goal", samples: int, length: float) -> float:
        """The chance that a part exactly on target passes."""

    def calibrated_length(self, goal: "Goal", samples: int) -> float:
        """The length at which that risk is the goal's."""


@dataclass(frozen=True)
class Goal:
    """Show, at this confidence, that the cumulative hazard at `life` is at most `hazard`.

    Lengths here are at field stress, in the unit of `life`. `shape` is that of the `distribution`.
    `uncertainty` is that of a fitted shape or exponent. A `calibrated` goal asks for a length
    whose effective confidence is the stated one.
    """

    life: float
    hazard: float
    shape: float
    confidence: float
    failures: int = 0
    method: Method = "binomial"
    distribution: Distribution = WEIBULL
    prior: Prior | None = None
    uncertainty: Cases | None = field(default=None, compare=False)
    calibrated: bool = False

    def __post_init__(self) -> None:
        if self.prior and self.failures:
            raise ValueError("a prior counts only in a test that allows no failure")

    @property
    def prior_failures(self) -> float:
        """The failures that a part exactly on target would be expected to show over the prior's weighted runs."""
        if self.prior is None:
            return 0.0
        return self.prior.weight * self.prior.samples * self.hazard_at(self.prior.length)

    @property
    def prior_suffices(self) -> bool:
        """Whether the prior leaves under 1 % of the evidence to the test. The length then supplies that 1 %."""
        return self.prior_failures > (1 - _LEAST_OWN_SHARE) * poisson_bound(0, self.confidence)

    def sample_hazard(self, samples: int) -> float:
        """The cumulative hazard that the test must put on each sample of a part exactly on target."""
        if self.failures == 0 or self.method == "chi_square":
            needed = poisson_bound(self.failures, self.confidence)
            return max(needed - self.prior_failures, _LEAST_OWN_SHARE * needed) / samples
        from scipy.special import betaincinv

        survives = float(betaincinv(samples - self.failures, self.failures + 1, 1 - self.confidence))
        return -math.log(survives)

    def nominal_length(self, samples: int) -> float:
        """The length by the textbook, before any calibration: t = L · (H / h)^(1/β) for a Weibull."""
        return self.length_at(self.sample_hazard(samples))

    def length(self, samples: int) -> float:
        """The length that demonstrates the goal. Calibration never makes it shorter than the nominal length.

        >>> round(Goal(1000, hazard=1, shape=1.3, confidence=0.95).length(samples=3), 3)
        998.906
        """
        nominal = self.nominal_length(samples)
        if not self.calibrated:
            return nominal
        if self.uncertainty is None:
            return max(nominal, replace(self, method="binomial").nominal_length(samples))
        return max(nominal, self.uncertainty.calibrated_length(self, samples))

    def fewest_samples(self, length: float, most: int) -> int | None:
        """The fewest samples that demonstrate the goal at this length, if `most` are enough."""
        return first_count(range(self.failures + 1, most + 1), lambda samples: self.is_met(samples, length))

    def demonstrated_life(self, samples: int, length: float) -> float:
        """The life that a pass demonstrates at the goal's confidence."""
        if self.prior is None:
            return self.life * length / self.length(samples)

        def shortfall(life: float) -> float:
            other = replace(self, life=life)
            confidence = other.achieved_confidence(samples, length)
            if self.calibrated:
                confidence = min(confidence, other.effective_confidence(samples, length))
            return self.confidence - confidence

        return solve_rising(shortfall, length * 1e-100, length * 1e100)

    def achieved_confidence(self, samples: int, length: float) -> float:
        """The confidence in the goal's life that a pass gives, by the goal's method, with everything known."""
        if self.method == "chi_square" or self.prior:
            return poisson_confidence(self.failures, samples * self.hazard_at(length) + self.prior_failures)
        return 1 - self.pass_probability(samples, length)

    def effective_confidence(self, samples: int, length: float) -> float:
        """The confidence that a pass really gives: by the exact binomial, averaged over whatever was fitted.

        >>> goal = Goal(1000, hazard=0.1, shape=2, confidence=0.9, failures=2, method="chi_square")
        >>> round(goal.effective_confidence(6, goal.length(6)), 3)
        0.804
        """
        if self.uncertainty is None:
            return 1 - self.pass_probability(samples, length) * math.exp(-self.prior_failures)
        return 1 - self.uncertainty.risk(self, samples, length)

    def pass_probability(self, samples: int, length: float, multiple: float = 1) -> float:
        """The chance of at most the allowed failures, when the true life is a multiple of the required."""
        hazard = self.hazard_at(length / multiple)
        if self.failures == 0:
            return math.exp(-samples * hazard)
        from scipy.special import betainc

        return float(betainc(samples - self.failures, self.failures + 1, math.exp(-hazard)))

    def is_met(self, samples: int, length: float) -> bool:
        """Whether so many samples at this length demonstrate the goal."""
        return length >= self.length(samples) * (1 - 2e-12)

    def expected_failures(self, lengths: Sequence[float]) -> float:
        """The failures that a part exactly on target would be expected to show over these runs."""
        return math.fsum(map(self.hazard_at, lengths))

    def weibayes_confidence(self, lengths: Sequence[float], failures: int) -> float:
        """The confidence in the goal's life that these runs give. A prior counts only while no sample has failed."""
        expected = self.expected_failures(lengths)
        if failures == 0:
            expected += self.prior_failures
        return poisson_confidence(failures, expected)

    def weibayes_life(self, lengths: Sequence[float], failures: int) -> float:
        """The life that `weibayes_confidence` supports: (2 h Σ t^β / χ²(C; 2r + 2))^(1/β) for a Weibull."""
        longest = max(lengths, default=0)
        if longest <= 0:
            return 0.0
        if self.distribution == WEIBULL and self.prior is None:
            expected = replace(self, life=longest).expected_failures(lengths)
            return WEIBULL.convert_life(longest, poisson_bound(failures, self.confidence), expected, self.shape)

        def shortfall(life: float) -> float:
            return self.confidence - replace(self, life=life).weibayes_confidence(lengths, failures)

        return solve_rising(shortfall, longest * 1e-100, longest * 1e100)

    def hazard_at(self, length: float) -> float:
        """The cumulative hazard of a part exactly on target at this length."""
        return self.distribution.hazard_at(length, self.life, self.hazard, self.shape)

    def length_at(self, hazard: float) -> float:
        """The inverse of `hazard_at`."""
        return self.distribution.convert_life(self.life, self.hazard, hazard, self.shape)


def first_count(counts: range, suffices: Callable[[int], bool]) -> int | None:
    """The first of these counts that suffices, if any does. All after it must suffice too."""
    index = bisect.bisect_left(counts, True, key=suffices)
    return counts[index] if index < len(counts) else None


def poisson_bound(failures: int, confidence: float) -> float:
    """The upper bound on expected failures after seeing so many: χ²(C; 2r + 2) / 2."""
    if failures == 0:
        return -math.log1p(-confidence)
    from scipy.special import gammaincinv

    return float(gammaincinv(failures + 1, confidence))


def poisson_confidence(failures: int, expected: float) -> float:
    """The inverse of `poisson_bound`: the chance of more than so many failures."""
    if failures == 0:
        return -math.expm1(-expected)
    from scipy.special import gammainc

    return float(gammainc(failures + 1, expected))
