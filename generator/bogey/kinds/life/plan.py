"""The plan of a life test."""

from dataclasses import dataclass
from typing import Any

from bogey.chart import Axis, Chart, Series
from bogey.core.context import KeyPath
from bogey.core.verdict import Assessment, Entry, Verdict
from bogey.engine.selection import Option
from bogey.kinds import targets
from bogey.kinds.life.confidence import Confidence, Mistake, fitted_exponents
from bogey.kinds.life.goal import GoalPlan
from bogey.wording import Amount, Exhibit, Phrase, Text, _, unit_name
from bogey_schema.numbers import NOISE, figure

_MOST_OPTIONS = 12
_MULTIPLES = (1, 2, 3, 4)
_STEPS_IN_JSON = (
    *("weibull_shape", "lognormal_sigma", "b10_life", "mean_life", "characteristic_life"),
    *("unaccelerated_length", "demonstrated_life", "demonstrated_mileage_km"),
)


@dataclass(frozen=True, kw_only=True)
class LifePlan(GoalPlan):
    """`options` spans the spec's sample range. `alternatives` is a handful around the choice, whatever the limits."""

    choice: Option
    options: tuple[Option, ...]
    alternatives: tuple[Option, ...]
    sensitivity: tuple[Mistake, ...]
    confidence: Confidence

    def chance(self, multiple: float) -> float:
        """The chance that a part passes whose true life is this multiple of the required."""
        return self.goal.pass_probability(self.choice.samples, self.choice.length * self.problem.factor, multiple)

    def assess(self, entries: tuple[Entry, ...], verdict: Verdict) -> Assessment:
        from bogey.kinds.life.assessment import Demonstration

        return Demonstration(self, entries).assess(verdict)

    def result_chart(self, entries: tuple[Entry, ...], assessment: Assessment) -> Chart | None:
        from bogey.kinds.life.assessment import Demonstration

        life = assessment.demonstrated_life
        return Demonstration(self, entries).chart(life) if life else None

    def claims(self) -> tuple[Text, Text, Text]:
        target, confidence = self.test.target, self.goal.confidence
        method = _("Accelerated life test") if self.stresses else _("Life test")
        requirement = self.confidence.qualify(targets.requirement(target, confidence, self.life.shown))
        return method, requirement, self.confidence.qualify_code(targets.target_code(target, confidence))

    def broken_limit(self, samples: int) -> tuple[str, str, KeyPath] | None:
        cost, most = self.problem.at(samples, self.test_length).cost, self.problem.max_cost
        if most is not None and cost > most * (1 + NOISE):
            return f"the test costs {figure(cost, 6, 'up')}", "raise it", ("cost", "max")
        return super().broken_limit(samples)

    def to_json(self, *, costs: bool) -> dict[str, Any]:
        is_priced, limit = costs and self.test.cost is not None, self.problem.producer_risk
        document: dict[str, Any] = super().to_json(costs=costs) | {
            "target": str(self.test.target),
            "confidence": self.goal.confidence,
            "effective_confidence": self.confidence.effective,
            "confidence_without_prior": self.confidence.without_prior,
            "calibrated": self.goal.calibrated,
            "producer_risk": limit and 1 - self.chance(limit.life_multiple),
            "distribution": self.goal.distribution.name,
            "method": self.goal.method,
            **self.step_values(_STEPS_IN_JSON),
            "options": [],
            "pass_probability": {str(multiple): self.chance(multiple) for multiple in _MULTIPLES},
            "sensitivity": [
                {"input": row.key, "assumed": row.assumed, "true": row.true, "confidence": row.confidence}
                for row in self.sensitivity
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
        values = super().canonical() | self.lengths("max_test_length")
        return values | {
            "round_up_to": Amount.exact(self.problem.step, self.unit),
            "allowed_failures": self.allowed_failures,
            "prior": prior and prior.model_copy(update={"length": self._exact(prior.length)}),
            "samples": self.test.samples if self.lots > 1 else samples,
        }

    def citable(self) -> dict[str, Text]:
        values = super().citable()
        if self.confidence.effective is not None:
            values["effective_confidence"] = Amount.chance(self.confidence.effective)
        return values

    def view(self) -> dict[str, object]:
        return super().view() | {
            "is_lognormal": self.test.lognormal_sigma is not None,
            "is_calibrated": self.goal.calibrated,
            "has_prior": self.goal.prior is not None,
            "has_doubts": bool(self.confidence.doubts),
            "producer_risk": self._producer_risk(),
            "alternatives": list(map(self._alternative, self.alternatives)),
            "chances": [Amount.chance(self.chance(multiple)) for multiple in _MULTIPLES],
            "multiples": [f"{multiple} ×" for multiple in _MULTIPLES],
            "sensitivity": [
                (row.label, Amount(row.assumed, digits=4), Amount(row.true, digits=4), Amount.chance(row.confidence))
                for row in self.sensitivity
            ],
            "length_chart": self._length_chart(),
            "pass_chart": self._pass_chart(),
        }

    def fits(self) -> list[dict[str, object]]:
        fit = self.shape_fit
        if fit is None or any(exponent.gives_shape for exponent in fitted_exponents(self.raised, self.phases, fit)):
            return super().fits()
        return [fit.view(_("Fit of the Weibull shape")), *super().fits()]

    def choices(self) -> tuple[Exhibit, ...]:
        rows: list[tuple[Text, ...]] = [
            (f"true life {multiple} × the required", "passes", Amount.chance(self.chance(multiple)))
            for multiple in _MULTIPLES
        ]
        for row in self.sensitivity:
            mistake = Phrase(f"{{label}} is {row.true:.4g}, not {row.assumed:.4g}", {"label": row.label})
            rows.append((mistake, "confidence", Amount.chance(row.confidence)))
        risk = Exhibit("Risk", (), tuple(rows), self._producer_risk())
        return (self._options(), risk) if len(self.options) > 1 else (risk,)

    def _producer_risk(self) -> Text:
        limit = self.problem.producer_risk
        if limit is None:
            return None
        return _(
            "A part with {multiple} × the required life fails this test {risk} of the time, where {most} is allowed.",
            multiple=limit.life_multiple,
            risk=self.derivation.result("producer_risk"),
            most=Amount.percent(limit.most),
        )

    def _length_chart(self) -> Chart:
        """How samples trade against length."""
        points = [(option.samples, option.length) for option in self.alternatives]
        chosen = (self.choice.samples, self.choice.length)
        top = max(length for _samples, length in (chosen, *points))
        return Chart(
            _("Shortest test length against the number of samples"),
            Axis(_("Samples"), "whole"),
            Axis(_("Test length ({unit})", unit=unit_name(self.unit)), span=(0, top)),
            [
                Series("line", points, _("Equivalent plans")),
                Series("dots", points),
                Series("marker", [chosen], _("This procedure"), 1),
            ],
            175,
        )

    def _pass_chart(self) -> Chart:
        """The operating characteristic, with the point that a producer's risk keeps it above."""
        limit = self.problem.producer_risk
        widest = max(5, 1.25 * limit.life_multiple) if limit else 5
        multiples = [0.5 + (widest - 0.5) * index / 90 for index in range(91)]
        series = [
            Series("line", [(multiple, 100 * self.chance(multiple)) for multiple in multiples]),
            Series("marker", [(1, 100 * self.chance(1))], _("A part exactly on target"), 1),
        ]
        if limit:
            least = (limit.life_multiple, 100 * (1 - limit.most))
            series.append(Series("marker", [least], _("The least that the producer's risk allows"), 2))
        return Chart(
            _("Chance of passing against the part's true life"),
            Axis(_("True life as a multiple of the required life"), span=(0, multiples[-1])),
            Axis(_("Chance of passing (%)"), span=(0, 100)),
            series,
            175,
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

    def _alternative(self, option: Option) -> tuple[Text, ...]:
        days = option.days and Amount(option.days, "days", "up", 3)
        is_as_long = option.length == self.test_length or not self.problem.fixed_length
        mark = _("This procedure") if is_as_long and option.samples == self.samples else None
        return option.samples, Amount.exact(option.length, self.unit), days, mark

    def _standing(self, option: Option) -> str | None:
        if option.samples == self.samples:
            return "chosen"
        return None if self.problem.allows(option) else "outside the limits"
