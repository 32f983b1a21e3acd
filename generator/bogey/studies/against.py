"""Lives from the field, beside what a spec required and assumed."""

from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Any

from bogey.chart import Series
from bogey.engine.distributions import WEIBULL, Distribution
from bogey.engine.estimate import FitOptions
from bogey.engine.fit import FEW_FAILURES, Bounded, LifeFit
from bogey.engine.lives import LifeData, NoEstimate
from bogey.studies.fit_study import life_at
from bogey.studies.fit_summary import SHAPES, bounded_row, bounds_header, life_name
from bogey.studies.paper import straight_line
from bogey.wording import Amount, Exhibit, _
from bogey_schema.life import Target

_FINDINGS = {
    "met": _("The field meets the requirement: even the lower bound reaches it."),
    "missed": _("The field misses the requirement: even the upper bound falls short."),
    "undecided": _("The data do not yet show whether the field meets the requirement: it lies between the bounds."),
}
_SHAPE_FINDINGS = {
    True: _("The assumed shape lies within the field's bounds."),
    False: _("The assumed shape does not hold: plan the next test with the field's."),
    None: _("The failures are too few to check the assumed shape."),
}


@dataclass(frozen=True)
class FieldRequirement:
    """What one test was planned for. `life` is in the unit of the field's lives; `shape` is None if it assumed none."""

    test: str
    target: Target
    life: float
    confidence: float
    distribution: Distribution = WEIBULL
    shape: float | None = None


class FieldComparison:
    """The field's `life` at the requirement's target, and its `shape` in the distribution that the test assumed.

    Both are by maximum likelihood, at the spec's own confidence where that is the higher.
    """

    def __init__(self, required: FieldRequirement, field: LifeFit, unit: str) -> None:
        self.required, self.unit = required, unit
        self.confidence = max(field.options.confidence, round(2 * required.confidence - 1, 12))
        self.fit = _fit(field.data, replace(field.options, method="mle", confidence=self.confidence))
        self.life = life_at(required.target, self.fit)
        self.shape: Bounded | None = None
        with suppress(NoEstimate):
            options = FitOptions(confidence=self.confidence, distribution=required.distribution)
            self.shape = _fit(field.data, options).bounded_shape()

    @property
    def finding(self) -> str:
        """Met or missed only where the bounds show it."""
        if (self.life.lower or 0) >= self.required.life:
            return "met"
        return "missed" if self.life.upper and self.life.upper < self.required.life else "undecided"

    @property
    def shape_holds(self) -> bool | None:
        """Whether the assumed shape lies within the field's bounds. None without one of the two."""
        assumed = self.required.shape
        if assumed is None or self.shape is None:
            return None
        return (self.shape.lower or 0) <= assumed <= (self.shape.upper or assumed)

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        return {
            "target": str(self.required.target),
            "required_life": self.required.life,
            "life": asdict(self.life),
            "finding": self.finding,
            "assumed_shape": self.required.shape,
            "shape": self.shape and asdict(self.shape),
            "shape_holds": self.shape_holds,
            "confidence": self.confidence,
        }

    def exhibit(self) -> Exhibit:
        """The field's figures, each beside the spec's."""
        required, note = self.required, _FINDINGS[self.finding]
        life = bounded_row(life_name(str(required.target)), self.life, self.unit)
        rows = [(*life, Amount(required.life, self.unit, "up"))]
        if required.shape and self.shape:
            shape = bounded_row(SHAPES[required.distribution], self.shape)
            rows.append((*shape, Amount(required.shape, digits=4)))
        if required.shape:
            note = _("{name} {value}", name=note, value=_SHAPE_FINDINGS[self.shape_holds])
        title = _("The field against the test {test}", test=required.test)
        return Exhibit(title, (*bounds_header(self.confidence), _("In the spec")), tuple(rows), note)

    def series(self, colour: int) -> list[Series]:
        """For probability paper: the requirement, and the line that the test assumed through it."""
        required = self.required
        hazard = self.fit.distribution.hazard(self.fit.height_at(self.life.value or 1e300))
        share = WEIBULL.probability(WEIBULL.height(hazard))
        drawn = [Series("marker", [(required.life, share)], _("Required by {test}", test=required.test), colour)]
        if required.shape:
            shares = [share / 10, share / 3, share, max(share, 0.5), max(share, 0.9)]
            line = straight_line(required.distribution, required.life, hazard, required.shape, shares)
            drawn.append(Series("dashed", line, _("Assumed shape"), colour))
        return drawn


def _fit(data: LifeData, options: FitOptions) -> LifeFit:
    """Other bounds are too narrow on few failures, so a Weibull then gets the conditional ones where it can."""
    if options.distribution == WEIBULL and data.failures < FEW_FAILURES:
        with suppress(NoEstimate):
            return LifeFit(data, replace(options, bounds="conditional"))
    return LifeFit(data, options)
