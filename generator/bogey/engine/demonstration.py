"""Reliability demonstration: test length, samples, life and confidence, each from the others.

The Weibull shape is taken as known. `binomial` is exact when failed samples are not replaced.
`chi_square` treats failures as Poisson events. The two agree at zero failures.
"""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from bogey.engine.weibull import convert_life, hazard_at

Method = Literal["binomial", "chi_square"]


@dataclass(frozen=True)
class Goal:
    """Show, at this confidence, that the cumulative hazard at `life` is at most `hazard`.

    Lengths here are at field stress, in the unit of `life`.
    """

    life: float
    hazard: float
    shape: float
    confidence: float
    failures: int = 0
    method: Method = "binomial"

    def sample_hazard(self, samples: int) -> float:
        """The cumulative hazard that the test must put on each sample of a part exactly on target."""
        if self.failures == 0 or self.method == "chi_square":
            return poisson_bound(self.failures, self.confidence) / samples
        from scipy.special import betaincinv

        survives = float(betaincinv(samples - self.failures, self.failures + 1, 1 - self.confidence))
        return -math.log(survives)

    def length(self, samples: int) -> float:
        """The length that demonstrates the goal: t = L · (H / h)^(1/β).

        >>> round(Goal(1000, hazard=1, shape=1.3, confidence=0.95).length(samples=3), 3)
        998.906
        """
        return convert_life(self.life, self.hazard, self.sample_hazard(samples), self.shape)

    def fewest_samples(self, length: float, most: int) -> int | None:
        """The fewest samples that demonstrate the goal at this length, if `most` are enough."""
        counts = range(self.failures + 1, most + 1)
        index = bisect.bisect_left(counts, True, key=lambda samples: self.is_met(samples, length))
        return counts[index] if index < len(counts) else None

    def demonstrated_life(self, samples: int, length: float) -> float:
        """The life that a pass demonstrates at the goal's confidence."""
        return self.life * length / self.length(samples)

    def achieved_confidence(self, samples: int, length: float) -> float:
        """The confidence in the goal's life that a pass gives."""
        if self.method == "chi_square":
            return poisson_confidence(self.failures, samples * self._hazard_at(length))
        return 1 - self.pass_probability(samples, length)

    def pass_probability(self, samples: int, length: float, multiple: float = 1) -> float:
        """The chance of at most the allowed failures, when the true life is a multiple of the required."""
        hazard = self._hazard_at(length / multiple)
        if self.failures == 0:
            return math.exp(-samples * hazard)
        from scipy.special import betainc

        return float(betainc(samples - self.failures, self.failures + 1, math.exp(-hazard)))

    def is_met(self, samples: int, length: float) -> bool:
        return length >= self.length(samples) * (1 - 2e-12)

    def exposure(self, lengths: Sequence[float]) -> float:
        """The failures that a part exactly on target would be expected to show over these runs."""
        return math.fsum(map(self._hazard_at, lengths))

    def weibayes_life(self, lengths: Sequence[float], failures: int) -> float:
        """The lower Weibayes bound on the goal's life: (2 h Σ t^β / χ²(C; 2r + 2))^(1/β)."""
        longest = max(lengths, default=0)
        if longest <= 0:
            return 0.0
        exposure = replace(self, life=longest).exposure(lengths)
        return convert_life(longest, poisson_bound(failures, self.confidence), exposure, self.shape)

    def _hazard_at(self, length: float) -> float:
        return hazard_at(length, self.life, self.hazard, self.shape)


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
