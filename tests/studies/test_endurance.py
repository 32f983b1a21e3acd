"""The endurance limit, and the warning for a T-N line that misses its own data. All lives are synthetic."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

import bogey
from bogey.engine.lives import LifeData
from bogey.engine.straightness import one_line_p_value
from kit import ROOT, write

FINITE = {500: (21e3, 26e3, 33e3), 400: (90e3, 110e3, 135e3), 340: (260e3, 330e3, 380e3)}
NEAR_THE_LIMIT = {300: (640e3, 810e3, None), 280: (1.1e6, None, None), 260: (None, None)}


def table(levels):
    rows = [f"{load},{life or 1e7:.0f},{'F' if life else 'runout'}\n" for load in levels for life in levels[load]]
    return write("tn.csv", "Torque (Nm),Cycles,Status\n" + "".join(rows))


def fitted(levels, **options):
    return bogey.fit_stress(table(levels), "Torque", endurance_limit=True, **options)


def probit(levels, median, sigma):
    signed = [(1 if life else -1) * math.log(load / median) for load in levels for life in levels[load]]
    return stats.norm.logcdf(np.array(signed) / sigma).sum()


def profile(levels, median):
    return -optimize.minimize_scalar(lambda log: -probit(levels, median, math.exp(log)), bounds=(-12, 3)).fun


def test_the_limit_is_the_probit_median_and_the_line_leaves_out_the_run_outs():
    levels = FINITE | NEAR_THE_LIMIT
    study = fitted(levels)
    fit = study.to_json()
    peak = optimize.minimize(lambda at: -probit(levels, *np.exp(at)), [5.6, -3], method="Nelder-Mead", tol=1e-10)
    assert (fit["endurance_limit"], fit["strength_sigma"]) == pytest.approx(np.exp(peak.x), rel=1e-5)
    for end in fit["bounds"]["endurance_limit"].values():
        assert 2 * (-peak.fun - profile(levels, end)) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-3)
    assert fit["exponent"] == pytest.approx(bogey.fit_stress(table(FINITE), "Torque").fit.slope)
    assert not study.warnings
    bogey.write_plot(study, "tn.svg")


def test_without_overlap_the_limit_lies_in_the_gap_and_is_doubted():
    levels = FINITE | {260: (None, None, None)}
    study = fitted(levels)
    fit = study.to_json()
    assert (fit["endurance_limit"], fit["strength_sigma"]) == (pytest.approx(math.sqrt(260 * 340)), None)
    assert list(fit["bounds"]["endurance_limit"].values()) == pytest.approx([260, 340], rel=1e-3)
    assert [each.code for each in study.warnings] == ["few-failures"]


def test_a_staircase_gives_the_limit_alone():
    study = fitted(NEAR_THE_LIMIT | {320: (500e3,)})
    assert study.to_json()["exponent"] is None
    assert 280 < study.to_json()["endurance_limit"] < 300
    bogey.write_plot(study, "staircase.svg")
    with pytest.raises(bogey.InvalidInput, match="no line"):
        fitted(NEAR_THE_LIMIT, use=250)


def test_a_sample_stopped_early_is_no_run_out():
    whole = fitted(FINITE | NEAR_THE_LIMIT).to_json()
    study = bogey.fit_stress(
        write("more.csv", table(FINITE | NEAR_THE_LIMIT).read_text() + "500,900,S\n"), "Torque", endurance_limit=True
    )
    assert [(each.code, each.place.line) for each in study.warnings] == [("row-left-out", 19)]
    assert study.to_json()["endurance_limit"] == pytest.approx(whole["endurance_limit"])


@pytest.mark.parametrize(
    ("levels", "words"), [(FINITE, "no sample ran out"), ({300: (None, None), 200: (1e6, 2e6)}, "does not rise")]
)
def test_data_that_show_no_limit(levels, words):
    with pytest.raises(bogey.InvalidInput, match=words):
        fitted(levels)


@pytest.mark.parametrize(
    ("levels", "hint"),
    [(FINITE | NEAR_THE_LIMIT, "--endurance-limit"), (FINITE | {300: (7e6, 8e6, 9e6)}, "failure mode")],
)
def test_a_bent_line_is_named(levels, hint):
    (found,) = bogey.fit_stress(table(levels), "Torque").warnings
    assert (found.code, hint in found.hint) == ("poor-fit", True)


def test_straight_data_are_seldom_called_bent():
    random, loads, alarms = np.random.default_rng(1), np.repeat([1, 1.2, 1.4], 3), 0
    for _ in range(200):
        lives = loads**-6.0 * random.weibull(3, len(loads))
        data = LifeData.of(np.minimum(lives, 1), np.where(lives > 1, np.inf, lives))
        alarms += (one_line_p_value(data, loads, "inverse_power") or 1) < 0.05
    assert 2 <= alarms <= 20


def test_the_example_holds_the_values_that_it_was_drawn_with():
    study = bogey.fit_stress(ROOT / "specs/input-shaft/synthetic-tn-limit.csv", "Torque", endurance_limit=True)
    bounds = study.to_json()["bounds"]
    assert bounds["endurance_limit"]["lower"] < 310 < bounds["endurance_limit"]["upper"]
    assert study.fit.slope == pytest.approx(11.36, rel=0.05)


def test_a_staircase_needs_no_lives():
    rows = [f"{load},{'broken' if life else 'runout'}\n" for load, lives in NEAR_THE_LIMIT.items() for life in lives]
    study = bogey.fit_stress(write("a.csv", "Torque (Nm),Result\n" + "".join(rows)), "Torque", endurance_limit=True)
    assert study.to_json()["endurance_limit"] == pytest.approx(fitted(NEAR_THE_LIMIT).to_json()["endurance_limit"])
