from math import inf, nan

import pytest

from bogey.engine.lives import LifeData


def test_counts_each_kind_of_row():
    data = LifeData.of([5, 0, 3, 9, 0], [5, 2, 4, inf, inf], [2, 1, 3, 40, 1])
    assert (data.failures, data.suspensions, data.has_intervals) == (6, 41, True)


def test_an_interval_with_no_samples_is_no_interval():
    assert not LifeData.of([5, 1], [5, 2], [1, 0]).has_intervals


@pytest.mark.parametrize(
    ("lower", "upper", "count"),
    [(0, 0, 1), (-1, 5, 1), (5, 4, 1), (inf, inf, 1), (nan, 5, 1), (5, nan, 1), (5, 5, -1), (5, 5, inf)],
)
def test_refuses_a_row_that_cannot_have_been_observed(lower, upper, count):
    with pytest.raises(ValueError):
        LifeData.of([lower], [upper], [count])


def test_refuses_columns_of_different_lengths():
    with pytest.raises(ValueError, match="one length"):
        LifeData.of([1, 2], [1])
