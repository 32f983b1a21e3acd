"""The steps that lead from a life test's goal to its length, and to what a pass demonstrates."""

from bogey.core.steps import Derivation, stated
from bogey.engine import weibull
from bogey.engine.demonstration import Goal
from bogey.engine.distributions import LOGNORMAL
from bogey.engine.selection import Option, Problem
from bogey.kinds.required_life import RequiredLife
from bogey.wording import Amount, Text, _
from bogey_schema.kinds.life import LifeTest
from bogey_schema.life import Target

_LEGEND = {
    "C": _("Confidence"),
    "n": _("Samples"),
    "c": _("Allowed failures"),
    "p": _("Share failed at the required life"),
}
# A formula's right side, and its inputs.
_Term = tuple[str, dict[str, float]]


def derive_field_length(test: LifeTest, goal: Goal, samples: int, unit: str, out: Derivation) -> None:
    """From the distribution of a part exactly on target to the length at field stress."""
    source: Text
    if goal.distribution == LOGNORMAL:
        source = _("Lognormal distribution")
        line = _derive_lognormal(test.target, goal, unit, source, out)
        b10, mean = "{M} × exp({σ} × Φ⁻¹(0.1))", "{M} × exp({σ}^2 / 2)"
        length_at, hazard_at = "{M} × exp({σ} × Φ⁻¹(1 − exp(−{H})))", "(−ln(Φ(ln({M} / {tp}) / {σ})))"
    else:
        source = _("Weibull distribution")
        line = _derive_weibull(test.target, goal, unit, source, out)
        b10, mean = "{η} × (−ln 0.9)^(1/{β})", "{η} × Γ(1 + 1/{β})"
        length_at, hazard_at = "{η} × {H}^(1/{β})", "({tp} / {η})^{β}"
    out.add("b10_life", _("B10 life"), f"B10 = {b10}", line, Amount(goal.length_at(weibull.B10_HAZARD), unit), source)
    mean_life = goal.length_at(goal.distribution.mean_hazard(goal.shape))
    out.add("mean_life", _("Mean life"), f"μ = {mean}", line, Amount(mean_life, unit), source)
    if goal.prior:
        _derive_prior(test, goal, (hazard_at, line), unit, out)
    (pattern, inputs), source = _sample_hazard(goal, samples)
    label, hazard = _("Cumulative hazard for each sample"), goal.sample_hazard(samples)
    out.add("sample_hazard", label, f"H = {pattern}", inputs, Amount(hazard), source)
    inputs, nominal = line | {"H": hazard}, goal.nominal_length(samples)
    if goal.calibrated:
        label = _("Length before calibration")
        out.add("nominal_length", label, f"tn = {length_at}", inputs, Amount(nominal, unit, "up"), source)
        stretch, source = goal.length(samples) / nominal, _("Solved so that a pass gives the stated confidence")
        out.add("calibration_factor", _("Calibration factor"), "kc", {}, Amount(stretch), source)
        length_at, inputs, source = "{kc} × {tn}", {"kc": stretch, "tn": nominal}, _("Calibration")
    result = Amount(goal.length(samples), unit, "up")
    out.add("unaccelerated_length", _("Length at field stress"), f"t0 = {length_at}", inputs, result, source)
    out.legend.update(_LEGEND)


def derive_outcome(test: LifeTest, problem: Problem, choice: Option, life: RequiredLife, out: Derivation) -> None:
    """The life that a pass demonstrates, and the risk to a good part where that is limited."""
    goal, length, down = problem.goal, choice.length * problem.factor, _("Rounded down")
    shown = goal.demonstrated_life(choice.samples, length)
    formula, source = "Ld = {L} × {t} / {t0}", down
    inputs = {"L": goal.life, "t": choice.length, "t0": goal.length(choice.samples)}
    if goal.prior:
        formula, inputs, source = "Ld", {}, _("Solved from the test and the prior together, and rounded down")
    elif test.acceleration:
        formula, inputs["AF"] = "Ld = {L} × {t} × {AF} / {t0}", problem.factor
    out.add("demonstrated_life", _("Demonstrated life"), formula, inputs, Amount(shown, life.unit, "down"), source)
    if rate := life.cycles_per_km:
        inputs, result = {"Ld": shown, "u": rate}, Amount(shown / rate, "km", "down", 5)
        out.add("demonstrated_mileage_km", _("Demonstrated mileage"), "Dd = {Ld} / {u}", inputs, result, down)
    if risk := problem.producer_risk:
        label = _("Chance that a part with {multiple} × the required life fails", multiple=risk.life_multiple)
        chance = Amount.percent(round(risk.of(goal, choice.samples, length), 6), "up", 3)
        source = _("At most {most} is allowed", most=Amount.percent(risk.most))
        out.add("producer_risk", label, "α", {}, chance, source)


def _derive_weibull(target: Target, goal: Goal, unit: str, source: Text, out: Derivation) -> dict[str, float]:
    """The lives of a part exactly on target. Gives its two parameters by their symbols."""
    formula, inputs = {
        "quantile": ("h = −ln(1 − {p})", {"p": target.failed}),
        "mean": ("h = Γ(1 + 1/{β})^{β}", {"β": goal.shape}),
        "characteristic": ("h", {}),
    }[target.kind]
    out.add("target_hazard", _("Cumulative hazard at the required life"), formula, inputs, Amount(goal.hazard), source)
    scale, inputs = goal.length_at(weibull.CHARACTERISTIC_HAZARD), {"L": goal.life, "h": goal.hazard, "β": goal.shape}
    formula = "η = {L} / {h}^(1/{β})"
    out.add("characteristic_life", _("Characteristic life"), formula, inputs, Amount(scale, unit), source)
    return {"η": scale, "β": goal.shape}


def _derive_lognormal(target: Target, goal: Goal, unit: str, source: Text, out: Derivation) -> dict[str, float]:
    """Likewise."""
    height, inputs = {
        "quantile": ("Φ⁻¹({p})", {"p": target.failed}),
        "mean": ("{σ} / 2", {}),
        "characteristic": ("Φ⁻¹(1 − exp(−1))", {}),
    }[target.kind]
    median = goal.length_at(weibull.quantile_hazard(0.5))
    formula, inputs = f"M = {{L}} / exp({{σ}} × {height})", {"L": goal.life, "σ": goal.shape, **inputs}
    out.add("median_life", _("Median life"), formula, inputs, Amount(median, unit), source)
    return {"M": median, "σ": goal.shape}


def _derive_prior(test: LifeTest, goal: Goal, hazard_at: _Term, unit: str, out: Derivation) -> None:
    assert test.prior and goal.prior
    prior, source = goal.prior, stated(test.prior.source)
    out.add("prior_samples", _("Prior: samples that survived"), "n0", {}, Amount(prior.samples), source)
    label, length = _("Prior: length at field stress"), Amount.exact(prior.length, unit)
    if portion := test.life.portion:
        whole = Amount.exact(prior.length / portion, unit)
        out.add("prior_whole_length", label, "tw", {}, whole, source)
        inputs, label = {"q": portion, "tw": whole.value}, _("Prior: this test's portion of that")
        out.add("prior_length", label, "tp = {q} × {tw}", inputs, length, _("Miner's rule"))
    else:
        out.add("prior_length", label, "tp", {}, length, source)
    out.add("prior_weight", _("Prior: weight"), "w", {}, Amount(prior.weight), source)
    inputs = {"w": prior.weight, "n0": prior.samples, "tp": prior.length, **hazard_at[1]}
    label, formula = _("Prior: cumulative hazard credited"), "H0 = {w} × {n0} × " + hazard_at[0]
    out.add("prior_hazard", label, formula, inputs, Amount(goal.prior_failures), _("Beyer and Lauster"))


def _sample_hazard(goal: Goal, samples: int) -> tuple[_Term, Text]:
    inputs, no_failure = {"C": goal.confidence, "n": samples}, _("Zero-failure demonstration")
    if goal.prior_suffices:
        return ("−0.01 × ln(1 − {C}) / {n}", inputs), _("The test supplies at least 1 % of the evidence")
    if goal.prior:
        return ("(−ln(1 − {C}) − {H0}) / {n}", inputs | {"H0": goal.prior_failures}), no_failure
    if goal.failures == 0:
        return ("−ln(1 − {C}) / {n}", inputs), no_failure
    inputs["c"] = goal.failures
    if goal.method == "chi_square":
        return ("χ²({C}; 2 × {c} + 2) / (2 × {n})", inputs), _("Chi-square demonstration")
    return ("−ln(1 − Beta⁻¹({C}; {c} + 1; {n} − {c}))", inputs), _("Exact binomial demonstration")
