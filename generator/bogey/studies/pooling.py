"""Lives from several levels of a stress, fitted as one, look far more scattered than the parts are."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from bogey.engine.fit import LifeFit
from bogey.engine.life_stress import StressFit
from bogey.engine.lives import NoEstimate
from bogey.studies.fit_study import life_data
from bogey.tables import Lives, ParsedFile, read_heading, read_lives
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, warning

_LIVES = ("time", "cycles")  # A column in these tells the life over again.
_NO_STRESS = (*_LIVES, "length", "mass", "angle", None)  # These may as well be wear, unless they were set at levels.
_CLEAR = 10.83  # χ² on one degree of freedom passes this once in a thousand times.


def pooling_faults(lives: Lives, file: ParsedFile, place: Place, **roles: str | None) -> Iterator[Diagnostic]:
    """An error for each unused column on which the lives clearly depend, and a warning for each that may be a stress.

    Those are the columns that vary and have a stress's unit, or have few levels. The file was read with these `roles`.
    """
    read = partial(read_lives, file, **roles)
    for column in lives.columns.unused:
        dimension = read_heading(column).dimension
        if dimension in _LIVES:
            continue
        hint = "pass --stress COLUMN; if it is no stress, --ignore-column COLUMN"
        if file.options.in_spec:
            hint = f"write `stress: {column}` beside `fit:`, with its levels as numbers; "
            hint += "if it is no stress, list it under ignore_columns"
        doubt = f"the lives may be from several levels of {column}, but are fitted as one"
        try:
            levelled = read(stress=column)
        except InvalidInput as fault:
            # Words may name levels, but as well lots or rigs, which are rightly pooled. So they are only in doubt.
            has_gaps = dimension not in _NO_STRESS and any(found.code == "empty-cell" for found in fault.diagnostics)
            if has_gaps or _depend_on_the_words(column, read):
                yield warning("lives-pooled", doubt, place, hint)
            continue
        levels, unit = len(set(levelled.stresses)), levelled.stress_unit
        has_a_stress_unit = unit is not None and unit.dimension not in _NO_STRESS
        do_levels_repeat = 2 * levels <= sum(levelled.counts)
        if levels == 1 or not (has_a_stress_unit or do_levels_repeat):
            continue
        if _depend_on_the_stress(levelled):
            message = f"the lives depend on {column}, so one fit to all of them overstates their scatter"
            yield Diagnostic("lives-pooled", message, place, hint)
        elif has_a_stress_unit:
            yield warning("lives-pooled", doubt, place, hint)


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
