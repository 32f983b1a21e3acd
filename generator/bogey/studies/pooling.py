"""Lives from several levels of a stress, fitted as one, look far more scattered than the parts are."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from bogey.engine.fit import LifeFit
from bogey.engine.life_stress import StressFit
from bogey.engine.lives import NoEstimate
from bogey.studies.lives import life_data
from bogey.tables import Lives, read_heading
from bogey_schema.diagnostics import InvalidInput

_LIVES = ("time", "cycles")  # A column in these tells the life over again.
_NO_STRESS = (*_LIVES, "length", "mass", "angle", None)  # These may as well be wear, unless they were set at levels.
_CLEAR = 10.83  # χ² on one degree of freedom passes this once in a thousand times.


@dataclass(frozen=True)
class UnusedStress:
    """A column whose levels a fit has pooled. With `moves_the_lives`, the lives clearly depend on it."""

    column: str
    moves_the_lives: bool

    @property
    def message(self) -> str:
        """What is wrong."""
        if self.moves_the_lives:
            return f"the lives depend on {self.column}, so one fit to all of them overstates their scatter"
        return f"the lives may be from several levels of {self.column}, but are fitted as one"


def unused_stresses(lives: Lives, read: Callable[..., Lives]) -> Iterator[UnusedStress]:
    """Each unused column that varies and has a stress's unit, or whose few levels move the lives.

    `read` reads the table again, with a column as its `stress` or to group it `by`.
    """
    for column in lives.columns.unused:
        dimension = read_heading(column).dimension
        if dimension in _LIVES:
            continue
        try:
            levelled = read(stress=column)
        except InvalidInput as fault:
            # Words may name levels, but as well lots or rigs, which are rightly pooled. So they are only in doubt.
            has_gaps = dimension not in _NO_STRESS and any(found.code == "empty-cell" for found in fault.diagnostics)
            if has_gaps or _depend_on_the_words(column, read):
                yield UnusedStress(column, moves_the_lives=False)
            continue
        levels, unit = len(set(levelled.stresses)), levelled.stress_unit
        has_a_stress_unit = unit is not None and unit.dimension not in _NO_STRESS
        do_levels_repeat = 2 * levels <= sum(levelled.counts)
        if levels == 1 or not (has_a_stress_unit or do_levels_repeat):
            continue
        moves_the_lives = _depend_on_the_stress(levelled)
        if moves_the_lives or has_a_stress_unit:
            yield UnusedStress(column, moves_the_lives)


def _depend_on_the_words(column: str, read: Callable[..., Lives]) -> bool:
    """A likelihood-ratio test of one scale for each of a column's words, at the pooled shape."""
    from scipy.special import chdtrc, xlogy

    try:
        lives = read(by=column)
        pooled = LifeFit(life_data(lives))
    except (InvalidInput, NoEstimate):
        return False
    words, groups = np.unique(lives.groups, return_inverse=True)
    data = pooled.data
    lengths = np.where(data.failed, (data.lower + data.upper) / 2, data.lower)
    failures = np.bincount(groups, data.counts * data.failed)
    hazards = np.bincount(groups, data.counts * (lengths / pooled.length_at(0)) ** pooled.shape)
    expected = hazards * failures.sum() / hazards.sum()
    statistic = 2 * (xlogy(failures, failures) - xlogy(failures, expected)).sum()
    return len(words) > 1 and bool(chdtrc(len(words) - 1, statistic) < chdtrc(1, _CLEAR))


def _depend_on_the_stress(lives: Lives) -> bool:
    """A likelihood-ratio test, with ln life linear in the column: that takes codes and temperatures below 0 too."""
    data, levels = life_data(lives), np.array(lives.stresses)
    try:
        joint = StressFit(data, np.exp((levels - levels.min()) / np.ptp(levels)), "inverse_power")
        return 2 * (joint.log_likelihood - LifeFit(data).log_likelihood) > _CLEAR
    except NoEstimate:
        return False
