"""The plan of a life test."""

import functools
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from bogey.chart import Chart
from bogey.core.context import KeyPath
from bogey.core.decision_rule import DecisionRule
from bogey.core.verdict import Assessment, Entry, Verdict
from bogey.engine.demonstration import Goal
from bogey.engine.selection import Option, Problem
from bogey.kinds import targets
from bogey.kinds.life import charts
from bogey.kinds.life.confidence import Confidence, fitted_exponents
from bogey.kinds.life.risk import Risk
from bogey.kinds.life.yardstick import LifeYardstick
from bogey.kinds.required_life import RequiredLife
from bogey.kinds.running import RunPlan
from bogey.spec_data.fits import fit_view
from bogey.wording import Amount, Exhibit, Phrase, Text, _
from bogey_schema.kinds.life import LifeTest
from bogey_schema.numbers import NOISE, figure
from bogey_schema.values import Proportion

if TYPE_CHECKING:
    from bogey.kinds.life.assessment import Demonstration
    from bogey.studies.lives import LifeStudy, StressStudy

_MOST_OPTIONS = 12
_STEPS_IN_JSON = (
    *("weibull_shape", "lognormal_sigma", "b10_life", "mean_life", "characteristic_life"),
    *("unaccelerated_length", "demonstrated_life", "demonstrated_mileage_km"),
)


@dataclass(frozen=True, kw_only=True)
class LifePlan(RunPlan):
    """`options` spans the spec's sample range. `alternatives` is a handful around the choice, whatever the limits."""

    test: LifeTest
    life: RequiredLife
    problem: Problem
    choice: Option
    options: tuple[Option, ...]
    alternatives: tuple[Option, ...]
    risk: Risk
    confidence: Confidence
    shape_fit: "LifeStudy | StressStudy | None"

    @property
    def goal(self) -> Goal:
        """What a pass must show."""
        return self.problem.goal

    @functools.cached_property
    def rule(self) -> DecisionRule:
        return _LifeRule(**vars(self._counting_rule()), plan=self)

    @property
    def yardstick(self) -> LifeYardstick:
        return LifeYardstick(self.test, self.applied, self, self.life, self.problem)

    def claims(self) -> tuple[Text, Text, Text]:
        target, confidence = self.test.target, self.goal.confidence
        method = _("Accelerated life test") if self.stresses else _("Life test")
        requirement = self.confidence.qualify(targets.requirement(target, confidence, self.life.shown))
        return method, requirement, self.confidence.qualify_code(targets.target_code(target, confidence))

    def broken_limit(self, samples: int) -> tuple[str, KeyPath] | None:
        cost, most = self.problem.at(samples, self.test_length).cost, self.problem.max_cost
        if most is not None and cost > most * (1 + NOISE):
            return f"the test costs {figure(cost, 6, 'up')}", ("cost", "max")
        return super().broken_limit(samples)

    def to_json(self, *, costs: bool) -> dict[str, Any]:
        is_priced = costs and self.test.cost is not None
        document: dict[str, Any] = super().to_json(costs=costs) | {
            "target": str(self.test.target),
            "confidence": self.goal.confidence,
            "effective_confidence": self.confidence.effective,
            "confidence_without_prior": self.confidence.without_prior,
            "calibrated": self.goal.calibrated,
            "producer_risk": self.risk.producer_risk,
            "distribution": self.goal.distribution.name,
            "method": self.goal.method,
            **self.step_values(_STEPS_IN_JSON),
            "options": [],
            "pass_probability": {str(multiple): chance for multiple, chance in self.risk.pass_probability.items()},
            "sensitivity": [
                {"input": row.key, "assumed": row.assumed, "true": row.true, "confidence": row.confidence}
                for row in self.risk.sensitivity
            ],
        }
        if is_priced:
            document["cost"] = self.choice.cost
        for option in self.options:
            row = {"samples": option.samples, "test_length": option.length, "calendar_days": option.days}
            if is_priced:
                row["cost"] = option.cost
            if costs:
                row["within_limits"] = self.problem.allows(option)
            document["options"].append(row)
        return document

    def canonical(self) -> dict[str, Any]:
        given, prior = self.test.samples, self.test.prior
        low, high = (given and given.fewest) or self.test.allowed_failures + 1, given and given.most
        samples = low if low == high else {"min": low, "max": high}
        return (
            super().canonical()
            | self.lengths("max_test_length")
            | {
                "round_up_to": Amount.exact(self.problem.step, self.unit),
                "confidence": Proportion(self.goal.confidence),
                "consumer_risk": None,
                "allowed_failures": self.allowed_failures,
                "prior": prior and prior.model_copy(update={"length": self._exact(prior.length)}),
                "samples": self.test.samples if self.lots > 1 else samples,
            }
        )

    def citable(self) -> dict[str, Text]:
        values = super().citable()
        values["confidence"], values["target"] = Amount.percent(self.goal.confidence), str(self.test.target)
        if self.confidence.effective is not None:
            values["effective_confidence"] = Amount.chance(self.confidence.effective)
        return values

    def view(self) -> dict[str, object]:
        risk = self.risk
        return super().view() | {
            "is_lognormal": self.test.lognormal_sigma is not None,
            "is_calibrated": self.goal.calibrated,
            "has_prior": self.goal.prior is not None,
            "has_doubts": bool(self.confidence.doubts),
            "producer_risk": self._producer_risk(),
            "alternatives": [
                (
                    option.samples,
                    Amount.exact(option.length, self.unit),
                    option.days and Amount(option.days, "days", "up", 3),
                    _("This procedure") if self._is_chosen(option) else None,
                )
                for option in self.alternatives
            ],
            "chances": list(map(Amount.chance, risk.pass_probability.values())),
            "multiples": [f"{multiple} ×" for multiple in risk.pass_probability],
            "sensitivity": [
                (row.label, Amount(row.assumed, digits=4), Amount(row.true, digits=4), Amount.chance(row.confidence))
                for row in risk.sensitivity
            ],
            "length_chart": charts.length_chart(self.choice, self.alternatives, self.unit),
            "pass_chart": charts.pass_chart(risk),
        }

    def fits(self) -> list[dict[str, object]]:
        exponents = fitted_exponents(self.stresses, self.phases, self.shape_fit) if self.shape_fit else []
        if self.shape_fit is None or any(exponent.gives_shape for exponent in exponents):
            return super().fits()
        return [fit_view(_("Fit of the Weibull shape"), self.shape_fit), *super().fits()]

    def choices(self) -> tuple[Exhibit, ...]:
        rows: list[tuple[Text, ...]] = [
            (f"true life {multiple} × the required", "passes", Amount.chance(chance))
            for multiple, chance in self.risk.pass_probability.items()
        ]
        for row in self.risk.sensitivity:
            mistake = Phrase(f"{{label}} is {row.true:.4g}, not {row.assumed:.4g}", {"label": row.label})
            rows.append((mistake, "confidence", Amount.chance(row.confidence)))
        risk = Exhibit("Risk", (), tuple(rows), self._producer_risk())
        return (self._options(), risk) if len(self.options) > 1 else (risk,)

    def _producer_risk(self) -> Text:
        if self.risk.limit is None:
            return None
        return _(
            "A part with {multiple} × the required life fails this test {risk} of the time, where {most} is allowed.",
            multiple=self.risk.limit.life_multiple,
            risk=self.derivation.result("producer_risk"),
            most=Amount.percent(self.risk.limit.most),
        )

    def _options(self) -> Exhibit:
        stride = len(self.options) // (_MOST_OPTIONS + 1) + 1
        shown = [row for index, row in enumerate(self.options) if index % stride == 0 or row.samples == self.samples]
        columns: dict[str, list[Text]] = {
            "Samples": [row.samples for row in shown],
            "Shortest length": [Amount.exact(row.length, self.unit) for row in shown],
            "Days": [row.days and Amount(row.days, "", "up", 3) for row in shown],
            "Cost": [row.cost if self.test.cost else None for row in shown],
            "": list(map(self._standing, shown)),
        }
        filled = {name: cells for name, cells in columns.items() if any(cells)}
        note = "--format json lists every option." if stride > 1 else None
        return Exhibit("Options", tuple(filled), tuple(zip(*filled.values(), strict=True)), note)

    def _is_chosen(self, option: Option) -> bool:
        return option.samples == self.samples and (option.length == self.test_length or not self.problem.fixed_length)

    def _standing(self, option: Option) -> str | None:
        if option.samples == self.samples:
            return "chosen"
        return None if self.problem.allows(option) else "outside the limits"


@dataclass(frozen=True, kw_only=True)
class _LifeRule(DecisionRule):
    plan: LifePlan

    def assess(self, entries: tuple[Entry, ...], verdict: Verdict) -> Assessment:
        return self._demonstration(entries).assess(verdict)

    def result_chart(self, entries: tuple[Entry, ...], assessment: Assessment) -> Chart | None:
        life = assessment.demonstrated_life
        return self._demonstration(entries).chart(life) if life else None

    def _demonstration(self, entries: tuple[Entry, ...]) -> "Demonstration":
        from bogey.kinds.life.assessment import Demonstration

        plan = self.plan
        has_fits = plan.shape_fit is not None or any(stress.fit for stress in plan.stresses.values())
        return Demonstration(
            plan.problem, plan.samples, plan.test.target, plan.life, has_fits, plan.bogey, entries, plan.field_length
        )
