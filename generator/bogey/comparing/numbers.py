"""What a change does to a test's numbers: whether each plan shows the other's requirement, and by a fair trade."""

from contextlib import suppress
from typing import Literal

from bogey.comparing.strictness import Inputs
from bogey.core.kind import TestPlan
from bogey.core.stress import Stress
from bogey_schema.numbers import is_less


def effect_of_numbers(
    old: TestPlan, new: TestPlan, old_inputs: Inputs, new_inputs: Inputs
) -> Literal["stricter", "looser", "mixed", "equivalent"]:
    """The one effect that all inputs to the numbers share."""
    new_covers_old = old.is_covered_by(new.applied, new)
    old_covers_new = new.is_covered_by(old.applied, old)
    if _shortens_a_curve(old, new, old_inputs, new_inputs) or _unloads(old, new) or _widens_a_design_limit(old, new):
        new_covers_old = False
    if not new_covers_old:
        return "looser" if old_covers_new and not _credits_more(new, old) else "mixed"
    if _pauses_more(old, new, new_inputs) or old.stresses.keys() != new.stresses.keys():
        return "mixed"  # A stress's key is its name in documents, unless it has a label.
    if not old_covers_new:
        return "mixed" if _spares_its_conditions(old, new) or _credits_more(old, new) else "stricter"
    if _assumes_otherwise(old, new):
        return "mixed"
    is_less_of_a_test = new.gives_away(old) or _claims_less(old, new) or _spares_its_conditions(old, new)
    return "looser" if is_less_of_a_test else "equivalent"


def _shortens_a_curve(old: TestPlan, new: TestPlan, old_inputs: Inputs, new_inputs: Inputs) -> bool:
    """A law sees a curve as one number. Neither one band nor another stress may buy less time in all the bands."""
    curves = (("vibration", "psd"), ("vibration", "sweep"))
    before, after = (
        {path: given.items for path, given in side.items() if path[:2] in curves} for side in (old_inputs, new_inputs)
    )
    if new.bogey.value >= old.bogey.value or not after:
        return False
    return before != after or old.applied.stresses != new.applied.stresses


def _pauses_more(old: TestPlan, new: TestPlan, inputs: Inputs) -> bool:
    """Hours in a condition are not the same hours if the part can dry or cool each night."""
    has_conditions = any(given.key.stricter_by for given in inputs.values())
    if not (has_conditions and new.unit == "h" and old.time and new.time):
        return False
    return is_less(new.time.hours_per_day, old.time.hours_per_day)


def _spares_its_conditions(old: TestPlan, new: TestPlan) -> bool:
    """No law weighs a harsh condition, so only more samples make up for less time in it."""
    if not (new.time and old.time and any(condition.harsher for condition in new.test.conditions.values())):
        return False
    hours = new.time.hours
    if new.samples > old.samples:
        hours *= new.samples / old.samples * (1 + old.derivation.rounding("test_length") / (old.bogey.value or 1))
    return is_less(hours, old.time.hours)


def _unloads(old: TestPlan, new: TestPlan) -> bool:
    """Factors multiply, but more heat does not make up for a load that falls below the field's."""
    factors = [(before.law.factor(), after.law.factor()) for before, after in _shared(old, new)]
    has_fallen = any(after < min(before, 1) for before, after in factors)
    return has_fallen and any(after > before for before, after in factors)


def _widens_a_design_limit(old: TestPlan, new: TestPlan) -> bool:
    """That alone changes no test, but lets the next change trade length for a level that the part cannot bear."""
    return any(before.limit and not (after.limit and before.allows(after.limit)) for before, after in _shared(old, new))


def _assumes_otherwise(old: TestPlan, new: TestPlan) -> bool:
    """At the field's level an exponent has no effect, but the next change can raise the level and gain by it."""
    before, after = old.assumptions(), new.assumptions()
    return any(is_less(*sorted((before[key], after[key]))) for key in before.keys() & after.keys())


def _credits_more(old: TestPlan, new: TestPlan) -> bool:
    """Whether a law's new assumptions make more of a raised level. A longer test today must not smuggle them in."""
    for before, after in _shared(old, new):
        if before.spec.model != after.spec.model:
            continue
        law = after.law.changed(test=tuple(1.01 * level for level in after.law.inputs["test"]))
        assumed = {key: before.law.inputs[key] for key in before.assumptions.keys() & after.assumptions.keys()}
        with suppress(ArithmeticError):
            if is_less(law.changed(**assumed).factor(), law.factor()):
                return True
    return False


def _claims_less(old: TestPlan, new: TestPlan) -> bool:
    """A fixed number of samples may lie far above what the target needs."""
    before, after = (plan.derivation.result("fewest_samples") for plan in (old, new))
    return before is not None and (after is None or after.value < before.value)


def _shared(old: TestPlan, new: TestPlan) -> list[tuple[Stress, Stress]]:
    return [(stress, new.stresses[name]) for name, stress in old.stresses.items() if name in new.stresses]
