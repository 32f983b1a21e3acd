from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

from bogey.engine.binning import Reduced, reduce_spectrum


def damage(loads, counts, exponent):
    """Σ n·L^m in exact arithmetic, which cannot overflow."""
    return sum(Fraction(count) * Fraction(load) ** exponent for load, count in zip(loads, counts, strict=True))


@pytest.mark.parametrize("bins", [1, 5, 32])
@pytest.mark.parametrize("exponent", [1, 5, 50])
def test_cycles_and_damage_are_unchanged(exponent, bins):
    rng = np.random.default_rng(0)
    loads, counts = rng.exponential(1e9, 300), rng.exponential(size=300)
    reduced, before = reduce_spectrum(loads, counts, exponent, bins), damage(loads, counts, exponent)
    assert len(reduced.loads) <= bins and list(reduced.loads) == sorted(reduced.loads, reverse=True)
    assert (reduced.cycles, sum(reduced.counts)) == approx((counts.sum(), counts.sum()))
    assert loads.max() - np.ptp(loads) / bins <= reduced.loads[0] <= loads.max()  # The top row holds the peak's bin.
    assert float(damage(reduced.loads, reduced.counts, exponent) / before) == approx(1, rel=1e-12)
    assert float(damage([reduced.equivalent_load], [reduced.cycles], exponent) / before) == approx(1, rel=1e-12)


def test_few_distinct_loads_stay_exact():
    reduced = reduce_spectrum([0.1, 900, 0.3, -0.1, 0, 7], [1, 2, 0.5, 3, 6, 0], exponent=11.36, bins=4)
    assert (reduced.loads, reduced.counts) == ((900, 0.3, 0.1, 0), (2, 0.5, 4, 6))


def test_a_steady_start_does_not_hide_later_loads():
    loads = [5] * 1000 + list(range(100))
    assert len(reduce_spectrum(loads, np.ones(1100), exponent=3, bins=4).loads) == 4


def test_nothing_counted():
    assert reduce_spectrum([], [], 5) == reduce_spectrum([3], [0], 5) == Reduced(0, 0, (), ())


def test_cycles_without_load():
    assert reduce_spectrum([0, 0], [1, 2], 5) == Reduced(3, 0, (0,), (3,))
