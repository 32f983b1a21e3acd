"""Statistics of a usage log: summaries, main effects and correlation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bogey.engine.lives import Floats
from bogey.engine.percentile import percentile_of

_Codes = NDArray[np.intp]

L9: tuple[tuple[int, int, int], ...] = tuple((a, b, (a + b) % 3) for a in range(3) for b in range(3))
"""Nine runs of three factors at three levels, in which any two factors meet once at each pair of levels."""


@dataclass(frozen=True)
class Summary:
    """The statistics of a group of values."""

    count: int
    mean: float
    deviation: float | None
    minimum: float
    maximum: float
    percentile: float


@dataclass(frozen=True)
class FactorEffect:
    """One factor's test, or the residual. There is no F without degrees of freedom, or without residual scatter."""

    degrees_of_freedom: int
    sum_of_squares: float
    f: float | None = None
    p_value: float | None = None


@dataclass(frozen=True)
class Correlation:
    """Pearson's r, with its test against zero."""

    r: float
    p_value: float
    count: int


@dataclass(frozen=True)
class Normality:
    """Skewness and A² need three values that differ, kurtosis four, and the p-value of A² eight."""

    skewness: float | None = None
    kurtosis: float | None = None
    a_squared: float | None = None
    p_value: float | None = None


def summarise(values: ArrayLike, percentile: float) -> Summary:
    """Summary of one or more values. The deviation divides by n − 1; the percentile is Excel's PERCENTILE.INC.

    >>> summarise([1, 2, 3, 5], percentile=75).percentile
    3.5
    """
    sample = np.asarray(values, dtype=float)
    return Summary(
        count=len(sample),
        mean=float(sample.mean()),
        deviation=float(sample.std(ddof=1)) if len(sample) > 1 else None,
        minimum=float(sample.min()),
        maximum=float(sample.max()),
        percentile=percentile_of(sample.tolist(), percentile),
    )


def normality(values: ArrayLike) -> Normality:
    """Excel's SKEW and KURT, and the Anderson-Darling test against the normal with the sample's mean and deviation.

    >>> found = normality([3, 4, 5, 2, 3, 4, 5, 6, 4, 7])
    >>> round(found.skewness, 6), round(found.kurtosis, 6)
    (0.359543, -0.1518)
    """
    from scipy.special import log_ndtr

    sample = np.asarray(values, dtype=float)
    n, kurtosis, p_value = len(sample), None, None
    if n < 3 or np.ptp(sample) == 0:
        return Normality()
    z = np.sort((sample - sample.mean()) / sample.std(ddof=1))
    skewness = n / (n - 1) / (n - 2) * float(np.sum(z**3))
    a_squared = -n - float(np.mean(np.arange(1, 2 * n, 2) * (log_ndtr(z) + log_ndtr(-z[::-1]))))
    if n > 3:
        kurtosis = (n * (n + 1) / (n - 1) * float(np.sum(z**4)) - 3 * (n - 1) ** 2) / (n - 2) / (n - 3)
    if n > 7:
        p_value = _normal_p_value(a_squared * (1 + 0.75 / n + 2.25 / n**2))
    return Normality(skewness, kurtosis, a_squared, p_value)


def _normal_p_value(a: float) -> float:
    """D'Agostino and Stephens's approximation, from the adjusted A²."""
    if a < 0.2:
        return 1 - math.exp(-13.436 + 101.14 * a - 223.73 * a * a)
    if a < 0.34:
        return 1 - math.exp(-8.318 + 42.796 * a - 59.938 * a * a)
    if a < 0.6:
        return math.exp(0.9177 - 4.279 * a - 1.38 * a * a)
    # The last formula turns upwards far out, where p is long since nothing.
    return math.exp(1.2937 - 5.709 * a + 0.0186 * a * a) if a < 13 else 0.0


def main_effects(values: ArrayLike, factors: Sequence[Sequence[str]]) -> tuple[list[FactorEffect], FactorEffect]:
    """Each factor's effect, and the residual, without interactions. A factor gives a level for every value.

    A factor's sum of squares is what it explains after all the others, so neither imbalance nor the order
    of factors matters. F assumes independent rows with normal scatter of one size.

    >>> (effect,), residual = main_effects([1, 3, 5, 7], [["a", "a", "b", "b"]])
    >>> round(effect.f, 9)
    8.0
    """
    from scipy.special import fdtrc

    sample = np.asarray(values, dtype=float)
    rounding = len(sample) * (1e-14 * float(np.abs(sample).max())) ** 2
    sample = sample - sample.mean()
    codes = [_codes(factor) for factor in factors]
    residuals, rank = _residuals(sample, codes)
    residual_freedom, residual_squares = len(sample) - rank, float(np.sum(residuals**2))
    if residual_freedom == 0 or residual_squares <= rounding + 1e-20 * float(np.sum(sample**2)):
        residual_squares = 0.0
    effects = []
    for index in range(len(codes)):
        without, rank_without = _residuals(sample, codes[:index] + codes[index + 1 :])
        freedom = rank - rank_without
        squares = float(np.sum((without - residuals) ** 2)) if freedom else 0.0
        f = p_value = None
        if freedom and residual_squares:
            f = (squares / freedom) / (residual_squares / residual_freedom)
            p_value = float(fdtrc(freedom, residual_freedom, f))
        effects.append(FactorEffect(freedom, squares, f, p_value))
    return effects, FactorEffect(residual_freedom, residual_squares)


def correlation(x: ArrayLike, y: Sequence[float | None] | Floats) -> Correlation | None:
    """Pearson's r and its two-sided t test, over rows with no blank; None under three rows or for a constant.

    >>> round(correlation([1, 2, 3, 4], [1, 3, 2, None]).r, 9)
    0.5
    """
    from scipy.special import betainc

    pairs = np.array([np.asarray(x, dtype=float), np.asarray(y, dtype=float)])
    pairs = pairs[:, ~np.isnan(pairs).any(axis=0)]
    count = pairs.shape[1]
    if count < 3 or not np.ptp(pairs, axis=1).all():
        return None
    across, up = (pairs - pairs.mean(axis=1, keepdims=True)) / np.ptp(pairs, axis=1, keepdims=True)
    r = min(max(float(np.sum(across * up)) / math.sqrt(np.sum(across**2) * np.sum(up**2)), -1.0), 1.0)
    return Correlation(r, float(betainc((count - 2) / 2, 0.5, (1 - r) * (1 + r))), count)


def _codes(factor: Sequence[str]) -> _Codes:
    numbers = {level: number for number, level in enumerate(dict.fromkeys(factor))}
    return np.fromiter(map(numbers.__getitem__, factor), dtype=np.intp, count=len(factor))


def _residuals(values: Floats, factors: list[_Codes]) -> tuple[Floats, int]:
    """Residuals and rank of the additive model.

    The factor with most levels is taken out by subtracting its level means. The rest are solved from
    sparse tables of counts, so the only dense matrix has a row and a column for each of their levels.
    """
    widest, *rest = sorted(factors, key=lambda codes: -codes.max()) or [np.zeros(len(values), dtype=np.intp)]
    sizes = np.bincount(widest)

    def within(column: Floats) -> Floats:
        return column - (np.bincount(widest, column) / sizes)[widest]

    if not rest:
        return within(values), len(sizes)
    from scipy.sparse import csr_array, diags_array, hstack

    def indicators(codes: _Codes) -> "csr_array[np.float64, tuple[int, int]]":
        return csr_array((np.ones(len(codes)), codes, np.arange(len(codes) + 1)))

    design = hstack([indicators(codes) for codes in rest], format="csr")
    crossed = indicators(widest).T @ design
    normal = (design.T @ design - crossed.T @ diags_array(1 / sizes) @ crossed).toarray()
    # Scaled by level counts, a real contrast has an eigenvalue of about 1 / rows at least.
    scale = np.sqrt(np.concatenate([np.bincount(codes) for codes in rest]))
    eigenvalues, vectors = np.linalg.eigh(normal / np.outer(scale, scale))
    real = eigenvalues > 1e-9
    contrasts = vectors[:, real] / scale[:, None]
    residuals = within(values)
    coefficients = contrasts @ (contrasts.T @ (design.T @ residuals) / eigenvalues[real])
    return residuals - within(design @ coefficients), len(sizes) + int(real.sum())
