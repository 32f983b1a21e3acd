"""`bogey fit` with other distributions, named lives, a service stress and competing modes. The lives are synthetic."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats

import bogey
from kit import write

LIVES = np.array([52_000, 71_000, 88_000, 104_000, 139_000, 215_000])
TABLES = {
    "lives.csv": "cycles,status\n" + "".join(f"{life},F\n" for life in LIVES),
    "modes.csv": "cycles,status,mode\n41000,F,seal\n63000,F,Seal\n70000,F,seal\n56000,F,spring\n78000,F,spring\n"
    "99000,F,spring\n108900,S,\n",
    "heat.csv": "Temperature (°C),Hours,Status\n"
    + "".join(
        f"{heat},{life},F\n" for heat, lives in ((125, (900, 1400, 2100)), (150, (210, 330, 400))) for life in lives
    ),
    "seen.csv": "from (h),to (h),count\n0,100,2\n100,200,3\n200,400,4\n400,,5\n",
    "one.csv": "cycles,status,mode\n100,F,seal\n150,F,seal\n200,F,spring\n",
    "lone.csv": "cycles,status\n100,F\n",
    "same.csv": "cycles,status\n100,F\n100,F\n100,F\n",
}


@pytest.fixture(autouse=True)
def tables():
    for name, text in TABLES.items():
        write(name, text)


@pytest.fixture
def fitted(run):
    def fit(*arguments):
        done = run("fit", *arguments, "--format", "json")
        assert done.code == 0, done.err
        return json.loads(done.out, parse_constant=pytest.fail)

    return fit


def test_a_lognormal_fit_and_the_comparison(fitted):
    fit = fitted("lives.csv", "--distribution", "lognormal", "--lives", "b1,R97,mean", "--at", "60000 cycles")
    part = stats.lognorm(np.log(LIVES).std(), scale=stats.gmean(LIVES))
    assert (fit["mu"], fit["sigma"]) == pytest.approx((np.log(LIVES).mean(), np.log(LIVES).std()))
    lives = {name: life["value"] for name, life in fit["lives"].items()}
    assert lives == pytest.approx({"B1": part.ppf(0.01), "R97": part.isf(0.97), "mean": part.mean()})
    assert fit["reliability"]["value"] == pytest.approx(part.sf(60_000))
    assert fit["comparison"]["lognormal"]["aicc"] == pytest.approx(-2 * part.logpdf(LIVES).sum() + 4 + 12 / 3)
    exponential = stats.expon(scale=LIVES.mean()).logpdf(LIVES).sum()
    assert fit["comparison"]["exponential"]["aicc"] == pytest.approx(-2 * exponential + 2 + 4 / 4)


def test_conditional_bounds_on_an_exponential_are_the_chi_square_ones(fitted):
    fit = fitted("lives.csv", "--distribution", "exponential", "--bounds", "conditional")
    expected = 2 * LIVES.sum() / stats.chi2.ppf([0.95, 0.05], 12)
    assert (fit["scale"], *fit["bounds"]["scale"].values()) == pytest.approx((LIVES.mean(), *expected), rel=1e-5)


def test_few_failures_get_the_conditional_bound_beside_any_other(run, fitted):
    lower = fitted("lives.csv", "--bounds", "conditional")["bounds"]["b10"]["lower"]
    assert fitted("lives.csv", "--bounds", "fisher")["conditional_b10_lower"] == pytest.approx(lower)
    assert f"{int(lower):,} cycles" in run("fit", "lives.csv").out
    write("many.csv", "cycles,status\n" + "".join(f"{life},F\n" for life in range(100, 120)))
    assert "conditional" not in run("fit", "many.csv").out


def test_lives_at_a_service_temperature_in_any_unit(fitted):
    """On complete data a lognormal fit is least squares on ln life."""
    slope, intercept = np.polyfit(1 / np.repeat([398.15, 423.15], 3), np.log([900, 1400, 2100, 210, 330, 400]), 1)
    common = ("heat.csv", "--stress", "Temperature", "--model", "arrhenius", "--distribution", "lognormal")
    for level in ("85", "85 °C", "358.15 K", "185 F"):
        fit = fitted(*common, "--use", level, "--lives", "B50", "--at", "1 year")
        assert fit["lives"]["B50"]["value"] == pytest.approx(math.exp(intercept + slope / 358.15), rel=1e-6)
        assert (fit["use"], fit["reliability"]["at"]) == (85, 8760)


def test_the_whole_part_fails_in_whichever_mode_comes_first(fitted):
    fit = fitted("modes.csv", "--modes", "mode", "--at", "30000")
    seal, spring, running = [41_000, 63_000, 70_000], [56_000, 78_000, 99_000], [108_900]
    parts = [
        stats.weibull_min(*stats.weibull_min.fit(stats.CensoredData(own, right=other + running), 3, floc=0, scale=1e5))
        for own, other in ((seal, spring), (spring, seal))
    ]
    assert list(fit["modes"]) == ["seal", "spring"]
    assert fit["reliability"]["value"] == pytest.approx(parts[0].sf(30_000) * parts[1].sf(30_000), rel=1e-4)
    b10 = optimize.brentq(lambda life: parts[0].sf(life) * parts[1].sf(life) - 0.9, 1, 1e6)
    assert fit["b10"] == pytest.approx(b10, rel=1e-4)


@pytest.mark.parametrize(
    "arguments",
    [
        "seen.csv --distribution lognormal",
        "seen.csv --distribution exponential",
        "seen.csv --bounds conditional",
        "lives.csv --method rrx",
        "same.csv --shape 2",
        "modes.csv --modes mode",
        "one.csv --modes mode --shape 2",
        "heat.csv --stress Temperature --model arrhenius --use 85 --bounds conditional",
    ],
)
def test_answers_lie_within_their_bounds_and_are_drawn(arguments, fitted):
    fit = fitted(
        *arguments.split(), "--lives", "B1,characteristic", "--at", "150", "--plot", "p.svg", "--language", "ko"
    )
    for answer in (*fit["lives"].values(), fit["reliability"]):
        assert answer["lower"] <= answer["value"] <= answer["upper"]
    picture = Path("p.svg").read_text(encoding="utf-8")
    assert "수명" in picture
    assert "nan" not in picture


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ("one.csv --modes mode", 1, "mode spring has no fit"),
        ("lone.csv --bounds conditional", 1, "hint: give the shape"),
        ("modes.csv --modes mode --distribution lognormal", 2, "with a Weibull"),
        ("same.csv --distribution lognormal", 1, "--shape"),
        ("lives.csv --distribution normal", 2, "lognormal"),
        ("lives.csv --distribution lognormal --bounds conditional", 2, "use likelihood"),
        ("lives.csv --distribution exponential --shape 2", 2, "neither a shape"),
        ("lives.csv --lives B100", 2, "write B1"),
        ("lives.csv --at 0", 2, "above 0"),
        ("lives.csv --at 5h", 2, "the column is in cycles"),
        ("lives.csv --use 5", 2, "go with --stress"),
        ("modes.csv --modes mode --lives mean", 2, "B50"),
        ("heat.csv --stress Temperature --model arrhenius --at 5", 2, "service stress"),
        ("heat.csv --stress Temperature --model arrhenius --use=-300", 1, "absolute zero"),
    ],
)
def test_what_cannot_be_done_says_what_would_work(arguments, code, words, run):
    done = run("fit", *arguments.split())
    assert (done.code, words in done.err) == (code, True), done.err


def test_a_mode_with_one_failure_is_remarked_on():
    write("one.csv", TABLES["one.csv"] + "300,S,\n")
    assert [found.code for found in bogey.fit("one.csv", modes="mode").warnings] == ["few-failures"]


def test_groups_without_a_shape_are_named_and_left_out_of_the_common_one():
    rows = [f"{lot},{life * scale},F\n" for lot, scale in (("b", 1), ("d", 3)) for life in LIVES]
    study = bogey.fit(write("lots.csv", "lot,cycles,status\na,9000,S\nc,7000,F\n" + "".join(rows)), by="lot")
    fit = study.to_json()
    assert [name for name, group in fit["groups"].items() if group is None] == ["a", "c"]
    assert [found.message.partition(":")[0] for found in study.warnings] == ["group a has no fit", "group c has no fit"]
    assert fit["common_shape"]["shape"] == pytest.approx(stats.weibull_min.fit(LIVES, floc=0)[0], rel=1e-4)
    assert fit["common_shape"]["degrees_of_freedom"] == 1


@pytest.mark.parametrize(("status", "is_assumed", "method"), [("S", True, "chi-square"), ("F", False, "likelihood")])
def test_weibayes_says_when_it_assumes_a_failure(status, is_assumed, method, fitted):
    write("four.csv", f"cycles,status\n1000,{status}\n" + "1000,S\n" * 3)
    fit = fitted("four.csv", "--shape", "2")
    assert (fit["assumed_failure"], fit["bounds_method"], fit["scale"]) == (is_assumed, method, pytest.approx(2000))
    assert (fit["log_likelihood"] is None) == is_assumed
