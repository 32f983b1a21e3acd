"""What a fitted shape and fitted exponents leave unknown about a plan, and the length that makes up for it."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from bogey.engine.conditional import Conditional
from bogey.engine.demonstration import Goal
from bogey.engine.distributions import WEIBULL
from bogey.engine.life_stress import StressFit
from bogey.engine.lives import Floats, LifeData
from bogey.engine.solvers import find_rising_root

_NEGLIGIBLE = 1e-9  # weight of a case
_REACH = 230.0  # Calibration multiplies a length by at most e^230, or 1e100.
_MOST_SHIFTS = 400
_SOLVED_SURVIVORS, _KNOT_RATIO, _KNOT_MARGIN = 60, 1.06, 1.0002


@dataclass(frozen=True, eq=False)
class FittedExponent:
    """An inverse-power exponent from lives at several loads, whose `fit` gives the plan its value, above 0.

    `factor` gives the plan's acceleration factor at any exponent from value / 20 to 5 × value. Beyond those its
    logarithm is continued in a straight line. With `gives_shape`, the plan's shape is from this table too.
    """

    fit: StressFit
    factor: Callable[[float], float]
    gives_shape: bool = False

    def shift(self, exponent: float) -> float:
        """ln(true factor / planned factor), if this is the true exponent."""
        value = self.fit.slope
        nearest = min(max(exponent, value / 20), 5 * value)
        shift = math.log(self.factor(nearest) / self.factor(value))
        if nearest != exponent:
            rise = math.log(self.factor(nearest * 1.001) / self.factor(nearest)) / (0.001 * nearest)
            shift += rise * (exponent - nearest)
        return shift


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """Weighted cases of what may be true. Each has a Weibull shape, and a shift: ln(true factor / planned factor).

    `shapes` is None where the goal's shape is known. `target_heights` is None unless the target is a mean life,
    whose cumulative hazard depends on the shape.
    """

    weights: Floats
    shifts: Floats
    shapes: Floats | None = None
    target_heights: Floats | None = None
    _stretches: dict[tuple[Goal, int], float] = field(default_factory=dict, repr=False)

    @classmethod
    def of(
        cls,
        shape_data: LifeData | None = None,
        exponents: Sequence[FittedExponent] = (),
        mean_target: bool = False,
    ) -> "Uncertainty":
        """From the lives that the shape was fitted to, by whatever method, and from each fitted exponent.

        Tables are taken to be independent, and factors to multiply. An exponent that `gives_shape` takes the
        place of `shape_data`. NoEstimate if a table has too few failures, or no spread.
        """
        # Rows are shapes, and columns are shifts.
        shapes, shifts, weights = None, np.zeros(1), np.ones((1, 1))
        shared = next((exponent for exponent in exponents if exponent.gives_shape), None)
        if shared:
            shapes, shifts, weights = _shapes_and_shifts(shared)
        elif shape_data is not None:
            conditional = Conditional(shape_data)
            every = 4 if exponents and shape_data.stress is None else 1
            shapes, weights = conditional.shapes[::every], conditional.weights[::every].sum(axis=1, keepdims=True)
        for exponent in exponents:
            if exponent is not shared:
                _, own_shifts, own_weights = _shapes_and_shifts(exponent)
                shifts, weights = _added(shifts, weights, own_shifts, own_weights.sum(axis=0))
        rows, columns = np.nonzero(weights > _NEGLIGIBLE)
        kept = weights[rows, columns] / weights[rows, columns].sum()
        if shapes is None:
            return cls(kept, shifts[columns])
        mean_heights = np.array([WEIBULL.mean_height(shape) for shape in shapes])
        return cls(kept, shifts[columns], shapes[rows], mean_heights[rows] if mean_target else None)

    def line(self, goal: Goal) -> tuple[Floats, Floats]:
        """In each case, the height at the required life of a part exactly on target, and its slope."""
        heights = np.full(len(self.weights), goal.distribution.height(goal.hazard))
        slopes = np.full(len(self.weights), goal.distribution.slope(goal.shape))
        return (
            heights if self.target_heights is None else self.target_heights,
            slopes if self.shapes is None else self.shapes,
        )

    def risk(self, goal: Goal, samples: int, length: float) -> float:
        """The chance that a part exactly on target passes, and survives the runs of any prior.

        `length` is the rig's length times the planned factor.
        """
        heights, slopes = self.line(goal)
        hazards = goal.distribution.hazards(heights + slopes * (math.log(length / goal.life) + self.shifts))
        if goal.failures == 0:
            passes = np.exp(-samples * hazards)
        else:
            from scipy.special import betainc

            passes = betainc(samples - goal.failures, goal.failures + 1, np.exp(-hazards))
        passes *= np.exp(-_prior_failures(goal, heights, slopes))
        return min(float(np.sum(self.weights * passes)), 1.0)

    def calibrated_length(self, goal: Goal, samples: int) -> float:
        """The length at which `risk` is 1 − confidence, or the nominal length if that is enough.

        A search over thousands of sample counts solves only some. Between those the stretch is interpolated,
        with a margin that covers the error of doing so.
        """
        survivors = samples - goal.failures
        if survivors <= _SOLVED_SURVIVORS:
            return goal.nominal_length(samples) * math.exp(self._stretch(goal, samples))
        knot = math.floor(math.log(survivors / _SOLVED_SURVIVORS, _KNOT_RATIO))
        fewer = math.floor(_SOLVED_SURVIVORS * _KNOT_RATIO**knot)
        more = math.floor(_SOLVED_SURVIVORS * _KNOT_RATIO ** (knot + 1))
        stretches = [self._stretch(goal, count + goal.failures) for count in (fewer, more)]
        if max(stretches) == 0:
            return goal.nominal_length(samples)
        stretch = float(np.interp(math.log(survivors), np.log([fewer, more]), stretches))
        return goal.nominal_length(samples) * math.exp(stretch) * math.pow(_KNOT_MARGIN, 1 + stretch)

    def _stretch(self, goal: Goal, samples: int) -> float:
        """ln(calibrated length / nominal length), from 0 up to `_REACH`."""
        # A goal that led back to this object could not be hashed while a worker unpickles it.
        key = replace(goal, uncertainty=None), samples
        if key not in self._stretches:
            nominal = goal.nominal_length(samples)

            def excess(stretch: float) -> float:
                # Aim just past the goal, by more than the solver's tolerance.
                return 1 - 1e-7 - self.risk(goal, samples, nominal * math.exp(stretch)) / (1 - goal.confidence)

            stretch = 0.0 if excess(0) >= 0 else find_rising_root(excess, 0, 0.25, _REACH)
            self._stretches[key] = _REACH if stretch is None else stretch
        return self._stretches[key]


def effective_weibayes_confidence(goal: Goal, lengths: Sequence[float], failures: int) -> float:
    """`Goal.weibayes_confidence`, averaged over the goal's uncertainty. `lengths` are at the planned factor."""
    from scipy.special import gammainc

    cases = goal.uncertainty
    if not isinstance(cases, Uncertainty):
        return goal.weibayes_confidence(lengths, failures)
    heights, slopes = cases.line(goal)
    expected = np.zeros(len(cases.weights))
    for length, count in Counter(lengths).items():
        if length > 0:
            log_ratios = math.log(length) - math.log(goal.life) + cases.shifts
            expected += count * goal.distribution.hazards(heights + slopes * log_ratios)
    if failures == 0:
        expected += _prior_failures(goal, heights, slopes)
    return min(float(np.sum(cases.weights * gammainc(failures + 1, expected))), 1.0)


def _prior_failures(goal: Goal, heights: Floats, slopes: Floats) -> Floats | float:
    """`Goal.prior_failures` on each of these lines."""
    if goal.prior is None:
        return 0.0
    hazards = goal.distribution.hazards(heights + slopes * math.log(goal.prior.length / goal.life))
    return goal.prior.weight * goal.prior.samples * hazards


def _shapes_and_shifts(exponent: FittedExponent) -> tuple[Floats, Floats, Floats]:
    """The shapes and shifts that an exponent's table allows, and their joint weights."""
    conditional = Conditional(exponent.fit.data)
    shifts = np.array([exponent.shift(float(slope) / exponent.fit.span) for slope in conditional.slopes])
    return conditional.shapes, shifts, conditional.weights


def _added(shifts: Floats, weights: Floats, other_shifts: Floats, other_weights: Floats) -> tuple[Floats, Floats]:
    """The shifts and weights after adding an independent shift. Neighbouring sums are merged, to keep them few."""
    if len(shifts) == 1:
        return shifts + other_shifts, weights * other_weights
    sums = np.add.outer(shifts, other_shifts).ravel()
    shares = np.outer(weights.sum(axis=0), other_weights).ravel()
    order = np.argsort(sums)
    # Groups narrow towards both tails, where the risk is decided.
    angles = np.arccos(np.clip(1 - 2 * np.cumsum(shares[order]) / shares.sum(), -1, 1))
    groups = np.empty(len(sums), dtype=np.intp)
    groups[order] = angles / math.pi * _MOST_SHIFTS
    merged = np.bincount(groups, shares * sums) / np.maximum(np.bincount(groups, shares), 1e-300)
    return merged, np.array([np.bincount(groups, np.outer(row, other_weights).ravel()) for row in weights])
