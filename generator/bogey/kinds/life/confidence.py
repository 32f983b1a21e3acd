"""The confidence that a pass really gives, where a plan rests on fits, an approximation, a prior or a mistake."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING

from bogey.core.context import Context
from bogey.core.phases import Phase, programme_factor
from bogey.engine.demonstration import Goal
from bogey.engine.selection import Option
from bogey.kinds.draft import Draft
from bogey.kinds.running import ShapeFit
from bogey.kinds.stresses import Raised
from bogey.kinds.targets import target_hazard
from bogey.language import ENGLISH
from bogey.wording import Amount, Text, _, bracketed
from bogey_schema.kinds.life import LifeTest

if TYPE_CHECKING:
    from bogey.engine.uncertainty import FittedExponent, Uncertainty

TOLERATED_SHORTFALL = 0.01  # An effective confidence this far below the stated one is not remarked on.
_ERRORS = (0.8, 1.2)
_TOO_FEW = "it takes two failures for a shape, and three for an exponent"


@dataclass(frozen=True)
class Confidence:
    """What the spec states, what a pass gives, and what it gives `without_prior` where there is one.

    `doubts` says why the two may differ. `effective` is None where a fit has too few failures to tell.
    """

    stated: float
    effective: float | None
    without_prior: float | None
    doubts: tuple[Text, ...]

    @property
    def is_overstated(self) -> bool:
        """Whether the documents must print both figures."""
        return self.effective is None or self.effective < self.stated - TOLERATED_SHORTFALL

    def qualify(self, claim: Text) -> Text:
        """A claim at the stated confidence, followed by what a reader must know about that figure."""
        if self.effective is None:
            claim = _(
                "{claim} as calculated. The true confidence may be far lower: a fit rests on too few failures to tell",
                claim=claim,
            )
        elif self.is_overstated:
            claim = _(
                "{claim} as calculated. A pass in fact gives {effective} confidence, because {doubts}",
                claim=claim,
                effective=Amount.chance(self.effective),
                doubts=self.doubts,
            )
        return counting_a_prior(claim, self.without_prior)

    def qualify_code(self, code: Text) -> Text:
        """The same for a target as a DVP&R writes it."""
        remarks = []
        if self.effective is None:
            remarks.append(_("effective confidence unknown"))
        elif self.is_overstated:
            remarks.append(_("in fact {chance}", chance=Amount.chance(self.effective)))
        if self.without_prior is not None:
            remarks.append(_("{chance} by this test alone", chance=Amount.chance(self.without_prior)))
        return bracketed(code, tuple(remarks)) if remarks else code


@dataclass(frozen=True)
class Mistake:
    """The confidence that is left where the input at `key` is not as assumed."""

    key: str
    label: Text
    assumed: float
    true: float
    confidence: float


def counting_a_prior(claim: Text, alone: float | None) -> Text:
    """A claim, followed by the confidence that is left without the prior, where there is one."""
    if alone is None:
        return claim
    chance = Amount.chance(alone)
    return _("{claim}. This counts a predecessor's results; the test alone gives {alone}", claim=claim, alone=chance)


def with_fits(achieved: Text, effective: float | None) -> Text:
    """A confidence that takes fitted values as exact, followed by the one that does not, where that is known."""
    achieved = _("{claim}, if the fitted values are exact", claim=achieved)
    if effective is None:
        return achieved
    return _("{claim}; {chance} allowing for their uncertainty", claim=achieved, chance=Amount.chance(effective))


def fitted_exponents(raised: Raised, phases: Sequence[Phase], shape_fit: ShapeFit = None) -> list["FittedExponent"]:
    """Each exponent that comes from a table, with what another value would do to the whole test's factor."""
    from bogey.engine.uncertainty import FittedExponent

    laws, exponents = raised.laws, []

    def factor_at(name: str, exponent: float) -> float:
        return programme_factor(phases, laws | {name: laws[name].changed(exponent=exponent)})

    for name, stress in raised.stresses.items():
        if study := stress.fit:
            is_same_table = shape_fit is not None and shape_fit.fit.data.lower.tolist() == study.fit.data.lower.tolist()
            factor = functools.cache(functools.partial(factor_at, name))
            exponents.append(FittedExponent(study.fit, factor, is_same_table))
    return exponents


def uncertainty_of(draft: Draft[LifeTest]) -> "Uncertainty | None":
    """What the fits leave unknown. None if nothing is fitted, or if a fit has too few failures to tell."""
    test, shape_fit = draft.test, draft.shape_fit
    if not _fitted(draft):
        return None
    from bogey.engine.lives import NoEstimate
    from bogey.engine.uncertainty import Uncertainty

    try:
        shape_data = shape_fit.fit.data if shape_fit else None
        exponents = fitted_exponents(draft.raised, draft.phases, shape_fit)
        return Uncertainty.of(shape_data, exponents, test.target.kind == "mean")
    except (NoEstimate, ArithmeticError):
        if test.calibrate:
            message = "a fit is too uncertain for any length to make up for it"
            hint = f"test more parts to failure ({_TOO_FEW}), or state the value with its source"
            raise draft.context.error("no-estimate", message, hint, "calibrate") from None
        return None


def weigh(draft: Draft[LifeTest], goal: Goal, choice: Option) -> Confidence:
    """The confidence of the chosen plan, with steps for the figures that may differ from the stated one."""
    doubts, length = _fitted(draft), choice.length * draft.factor
    effective = alone = None
    if goal.uncertainty or not doubts:
        effective = goal.effective_confidence(choice.samples, length)
    if goal.method == "chi_square" and goal.failures:
        doubts += (_("the χ² formula is only an approximation"),)
    if doubts and effective is not None:
        source = _("The exact binomial, averaged over the values that the fitted data allow")
        draft.out.add("effective_confidence", _("Effective confidence"), "Ce", {}, Amount.chance(effective), source)
    if goal.prior:
        alone = replace(goal, prior=None).effective_confidence(choice.samples, length)
        label, source = _("Confidence without the prior"), _("This test's samples alone")
        draft.out.add("confidence_without_prior", label, "Ct", {}, Amount.chance(alone), source)
    confidence = Confidence(goal.confidence, effective, alone, doubts)
    if confidence.is_overstated:
        _warn(confidence, draft.test, draft.context)
    return confidence


def mistakes(draft: Draft[LifeTest], goal: Goal, choice: Option) -> Iterator[Mistake]:
    """Each assumption of the plan, a fifth too low and a fifth too high."""
    key = "weibull_shape"
    label: Text = _("Weibull shape")
    if draft.test.lognormal_sigma:
        key, label = "lognormal_sigma", _("Lognormal σ")
    for error in _ERRORS:
        shape = goal.shape * error
        wrong = replace(goal, shape=shape, hazard=target_hazard(draft.test.target, shape, goal.distribution))
        left = wrong.achieved_confidence(choice.samples, choice.length * draft.factor)
        yield Mistake(key, label, goal.shape, shape, left)
    for name, stress in draft.raised.stresses.items():
        for (key, label), error in product(stress.assumptions.items(), _ERRORS):
            assumed = stress.law.inputs[key]
            shown = assumed / stress.test.unit.scale if key == "knee" else assumed  # A law holds loads in base units.
            laws = draft.raised.laws | {name: stress.law.changed(**{key: assumed * error})}
            left = goal.achieved_confidence(choice.samples, choice.length * programme_factor(draft.phases, laws))
            yield Mistake(f"acceleration.{name}.{key}", label, shown, shown * error, left)


def _warn(confidence: Confidence, test: LifeTest, context: Context) -> None:
    """Tell the author what a pass really gives, and how to mend it."""
    stated = ENGLISH(Amount.percent(confidence.stated))
    if confidence.effective is None:
        if "few-failures" in test.waive and "confidence-overstated" not in test.waive:
            return  # That waiver already accepts this very doubt.
        message = f"a fit rests on too few failures to tell whether a pass gives {stated} confidence"
        hint = f"test more parts to failure ({_TOO_FEW}), or waive this with a reason"
    else:
        effective = ENGLISH(Amount.chance(confidence.effective))
        message = f"a pass gives {effective} confidence, not {stated}, because {ENGLISH(confidence.doubts)}"
        hint = "add calibrate: true to lengthen the test until it holds, or waive this with a reason"
    context.warn("confidence-overstated", message, hint, test.confidence_key)


def _fitted(draft: Draft[LifeTest]) -> tuple[Text, ...]:
    has_exponent = any(stress.fit for stress in draft.raised.stresses.values())
    if draft.shape_fit and has_exponent:
        return (_("the Weibull shape and the exponent are only estimates from earlier tests"),)
    if has_exponent:
        return (_("the exponent is only an estimate from earlier tests"),)
    if draft.shape_fit:
        return (_("the Weibull shape is only an estimate from earlier tests"),)
    return ()
