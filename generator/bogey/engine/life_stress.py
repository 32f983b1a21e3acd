"""Life against load or temperature: a distribution whose scale follows the stress and whose shape does not."""

from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bogey.engine.acceleration import BOLTZMANN
from bogey.engine.estimate import DEFAULT_FIT, FitOptions
from bogey.engine.fit import Bounded, LifeFit
from bogey.engine.lives import Floats, LifeData, NoEstimate

Model = Literal["inverse_power", "arrhenius"]


class StressFit(LifeFit):
    """Maximum likelihood for η = A·S^−m or η = A·exp(Ea / kT), from one stress for each row; T in kelvin.

    Assumes a constant stress on each sample and one failure mode, so one shape, at all stresses. ln η rises by `slope`,
    which is m or Ea in eV, for each unit of −ln S or of 1/kT. The fit's own line is the one amid the failures, and
    `data` holds that variable as (variable − `centre`) / `span`.

    >>> lives = [800, 1600, 100, 200]
    >>> fit = StressFit(LifeData.of(lives, lives), [10, 10, 20, 20], "inverse_power")
    >>> round(fit.slope, 6), 6400 < fit.at(5).life(0.5).value < 12800
    (3.0, True)
    """

    def __init__(self, data: LifeData, stresses: ArrayLike, model: Model, options: FitOptions = DEFAULT_FIT) -> None:
        levels = np.asarray(stresses, dtype=float)
        if levels.shape != data.lower.shape or not np.all(np.isfinite(levels) & (levels > 0)):
            raise ValueError("each row needs one finite stress above 0")
        if data.failures == 0:
            raise NoEstimate("no-failures")
        self.model = model
        x = self._variable(levels)
        failed, ran = x[data.informative & data.failed], x[data.informative & (data.lower > 0)]
        if not _fixes_slope(failed, ran):
            raise NoEstimate("one-level")
        self.centre, self.span = float(failed.mean()), float(np.ptp(x[data.informative]))
        self._x = (x - self.centre) / self.span
        super().__init__(replace(data, stress=self._x), options)
        self.slope = self.estimate.slope() / self.span

    def bounded_slope(self) -> Bounded:
        """The exponent, or the activation energy."""
        lower, upper = self.estimate.slope_bounds()
        return Bounded(self.slope, lower and lower / self.span, upper and upper / self.span)

    def at(self, stress: float) -> LifeFit:
        """The distribution at a stress, with bounds that allow for the error in the slope."""
        return LifeFit(replace(self.data, stress=self._x - self._offset(stress) / self.span), self.options)

    def length_under(self, stress: float, height: float) -> float:
        """`length_at` a height on probability paper, at a stress."""
        return self.length_at(height, self.slope * self._offset(stress))

    def _offset(self, stress: float) -> float:
        return float(self._variable(np.array(stress, dtype=float))) - self.centre

    def _variable(self, levels: Floats) -> Floats:
        return -np.log(levels) if self.model == "inverse_power" else 1 / (BOLTZMANN * levels)


def _fixes_slope(failed: Floats, ran: Floats) -> bool:
    """Whether there are failures at two levels, and no level parts all failures from all known survival."""
    if len(ran) == 0 or np.ptp(failed) <= 1e-12 * np.abs(failed).max():
        return False
    return bool(ran.max() > failed.min() and failed.max() > ran.min())
