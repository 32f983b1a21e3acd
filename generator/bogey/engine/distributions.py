"""Life distributions behind one interface. Each is a straight line on its own probability paper.

The height on that paper is z = slope · (ln t − ln scale), and a distribution says what cumulative hazard
H = −ln R a height stands for. `shape` is β for the Weibull, and σ, the deviation of ln life, for the lognormal.
Only the methods for arrays load numpy or scipy.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from statistics import NormalDist
from typing import TYPE_CHECKING, ClassVar

from bogey.engine import weibull

if TYPE_CHECKING:
    from bogey.engine.lives import Floats

_HIGHEST = 300.0  # Failure is long since certain at this height.


@dataclass(frozen=True)
class Distribution(ABC):
    """A family of life distributions. `fixed_shape` is None where the shape is a parameter."""

    name: ClassVar[str]
    fixed_shape: ClassVar[float | None] = None

    @abstractmethod
    def slope(self, shape: float) -> float:
        """The slope on probability paper at this shape. It is its own inverse."""

    @abstractmethod
    def hazard(self, height: float) -> float:
        """The cumulative hazard at a height."""

    @abstractmethod
    def height(self, hazard: float) -> float:
        """The inverse of `hazard`."""

    @abstractmethod
    def hazards(self, heights: "Floats") -> "Floats":
        """`hazard` for an array."""

    @abstractmethod
    def heights(self, hazards: "Floats") -> "Floats":
        """`height` for an array."""

    @abstractmethod
    def mean_height(self, slope: float) -> float:
        """The height at the mean life."""

    def mean_hazard(self, shape: float) -> float:
        """The cumulative hazard at the mean life."""
        return self.hazard(self.mean_height(self.slope(shape)))

    def paper_height(self, probability: float) -> float:
        """The height at which a failure probability is plotted, against ln life."""
        return self.height(weibull.quantile_hazard(probability))

    def probability(self, height: float) -> float:
        """The inverse of `paper_height`."""
        return -math.expm1(-self.hazard(height))

    def convert_life(self, life: float, hazard: float, to_hazard: float, shape: float) -> float:
        """The life at another cumulative hazard."""
        return life * math.exp((self.height(to_hazard) - self.height(hazard)) / self.slope(shape))

    def hazard_at(self, time: float, life: float, hazard: float, shape: float) -> float:
        """The cumulative hazard at `time`, given that at `life`."""
        if time <= 0:
            return 0.0
        return self.hazard(self.height(hazard) + self.slope(shape) * math.log(time / life))


class Weibull(Distribution):
    """H = e^z, with the slope β and the characteristic life as the scale."""

    name = "weibull"

    def slope(self, shape: float) -> float:
        return shape

    def hazard(self, height: float) -> float:
        return math.exp(min(height, _HIGHEST))

    def height(self, hazard: float) -> float:
        return math.log(hazard)

    def hazards(self, heights: "Floats") -> "Floats":
        import numpy as np

        return np.exp(np.minimum(heights, _HIGHEST))

    def heights(self, hazards: "Floats") -> "Floats":
        import numpy as np

        return np.log(hazards)

    def mean_height(self, slope: float) -> float:
        return slope * math.lgamma(1 + 1 / slope)

    def convert_life(self, life: float, hazard: float, to_hazard: float, shape: float) -> float:
        return weibull.convert_life(life, hazard, to_hazard, shape)

    def hazard_at(self, time: float, life: float, hazard: float, shape: float) -> float:
        return weibull.hazard_at(time, life, hazard, shape)


class Exponential(Weibull):
    """The Weibull with β = 1: a constant failure rate, whose scale is the mean life."""

    name = "exponential"
    fixed_shape = 1.0


class Lognormal(Distribution):
    """H = −ln Φ(−z), with the slope 1/σ and the median as the scale.

    >>> round(LOGNORMAL.convert_life(1000, math.log(2), LOGNORMAL.mean_hazard(0.5), 0.5), 2)
    1133.15
    """

    name = "lognormal"

    def slope(self, shape: float) -> float:
        return 1 / shape

    def hazard(self, height: float) -> float:
        tail = math.erfc(abs(height) / math.sqrt(2)) / 2
        if height < 0:
            return -math.log1p(-tail)
        if tail > 1e-300:
            return -math.log(tail)
        # The tail is too thin for a float, and as good as φ(z) / z.
        return height * height / 2 + math.log(height * math.sqrt(math.tau))

    def height(self, hazard: float) -> float:
        if hazard < 1:
            return NormalDist().inv_cdf(-math.expm1(-hazard))
        if hazard < 690:
            return -NormalDist().inv_cdf(math.exp(-hazard))
        return math.sqrt(2 * hazard - math.log(2 * math.tau * hazard))

    def hazards(self, heights: "Floats") -> "Floats":
        from scipy.special import log_ndtr

        return -log_ndtr(-heights)

    def heights(self, hazards: "Floats") -> "Floats":
        from scipy.special import ndtri_exp

        return -ndtri_exp(-hazards)

    def mean_height(self, slope: float) -> float:
        return 1 / (2 * slope)


WEIBULL, LOGNORMAL, EXPONENTIAL = Weibull(), Lognormal(), Exponential()
DISTRIBUTIONS: dict[str, Distribution] = {family.name: family for family in (WEIBULL, LOGNORMAL, EXPONENTIAL)}
