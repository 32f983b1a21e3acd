"""The shape of a usage log, and the further charts of logs and fits. The logs are synthetic."""

import numpy as np
import pytest
from scipy import stats

import bogey
from bogey.engine.usage import Normality, normality
from kit import SPECS, write

VALUES = [3, 0, 1, 7, 2, 2, 0, 15, 4, 1, 5, 2]


@pytest.fixture
def profile():
    rows = [f"{'ab'[index % 2]},{'xyz'[index % 3]},{value}\n" for index, value in enumerate(VALUES)]
    return bogey.profile(write("log.csv", "road,time,presses\n" + "".join(rows)), value="presses", by="road,time")


def test_the_shape_of_a_log_and_its_table_of_two_factors(profile):
    found = profile.to_json()
    assert found["skewness"] == pytest.approx(stats.skew(VALUES, bias=False))
    assert found["kurtosis"] == pytest.approx(stats.kurtosis(VALUES, bias=False))
    fitted = stats.goodness_of_fit(stats.norm, VALUES, statistic="ad", n_mc_samples=10)
    assert found["normality"]["a_squared"] == pytest.approx(fitted.statistic)
    assert found["crossed"]["b"]["y"]["mean"] == (0 + 15) / 2


def test_the_p_value_of_normal_values_is_uniform():
    found = [normality(row).p_value for row in np.random.default_rng(1).normal(size=(2000, 20))]
    assert np.quantile(found, [0.05, 0.1]) == pytest.approx([0.05, 0.1], abs=0.015)
    # The published formulas read 0.03 low near 0.6, where nothing is decided.
    assert np.quantile(found, [0.3, 0.6, 0.9]) == pytest.approx([0.3, 0.6, 0.9], abs=0.05)


@pytest.mark.parametrize("values", [[4], [4, 5], [0.1] * 9])
def test_values_without_a_shape(values):
    assert normality(values) == Normality(None, None, None, None)
    log = write("log.csv", "road,presses\n" + "".join(f"a,{value}\n" for value in values))
    for chart in ("histogram", "box"):
        bogey.write_plot(bogey.profile(log, value="presses", by="road"), f"{chart}.svg", chart=chart)


def test_the_histogram_counts_every_row_and_the_box_shows_the_outlier(profile):
    charts = profile.charts()
    assert charts["histogram"]().series[0].points == [(1.5, 8), (5.5, 3), (9.5, 0), (13.5, 1)]
    box, median, _low, high, rings = charts["box"]().series[:5]
    assert (box.points[0][1], median.points[0][1], box.points[2][1]) == (1, 2, 4.25)
    assert (high.points[1], set(rings.points)) == ((0, 7), {(0, 15)})


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
def test_hazard_and_density(distribution):
    study = bogey.fit(SPECS / "input-shaft/results.csv", distribution=distribution)
    fit = study.to_json()
    part = (
        stats.lognorm(fit["sigma"], scale=fit["median"])
        if "mu" in fit
        else stats.weibull_min(fit["shape"], scale=fit["scale"])
    )
    for name, rate in (("density", part.pdf), ("hazard", lambda at: part.pdf(at) / part.sf(at))):
        chart = study.charts()[name]()
        lengths, rates = np.array(chart.series[0].points).T
        assert rates == pytest.approx(100 * chart.y.label.values["length"].value * rate(lengths), rel=1e-5)
    with pytest.raises(bogey.UsageError, match="probability"):
        bogey.write_plot(study, "a.svg", chart="forecast")
