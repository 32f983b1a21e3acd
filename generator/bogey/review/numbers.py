"""What a change does to a test's numbers: whether each plan shows the other's requirement, and by a fair trade."""

from collections.abc import Sequence

from bogey.comparing.strictness import Inputs
from bogey.core.kind import TestPlan
from bogey.review.changes import Effect, InputChange
from bogey_schema.numbers import is_much_less


def effect_of_numbers(old: TestPlan, new: TestPlan, changes: Sequence[InputChange], inputs: Inputs) -> Effect:
    """The one effect that all inputs to the numbers share. `inputs` are the new test's."""
    new_covers_old, old_covers_new = old.is_covered_by(new.applied), new.is_covered_by(old.applied)
    if _shortens_a_curve(old, new, changes, inputs) or _unloads(old, new) or _widens_a_design_limit(old, new):
        new_covers_old = False
    if new_covers_old and _pauses_more(old, new):
        return "mixed"
    match new_covers_old, old_covers_new:
        case True, True if not _assumes_otherwise(old, new):
            return "looser" if new.gives_away(old) or new.spares_its_conditions(old) else "equivalent"
        case True, False:
            return "mixed" if new.spares_its_conditions(old) else "stricter"
        case False, True:
            return "looser"
    return "mixed"


def _shortens_a_curve(old: TestPlan, new: TestPlan, changes: Sequence[InputChange], inputs: Inputs) -> bool:
    """A law sees a curve as one number. Neither one band nor another stress may buy less time in all the bands."""
    if new.bogey.value >= old.bogey.value or not any(given.key.compared == "curve" for given in inputs.values()):
        return False
    is_reshaped = any(change.new and change.new.key.compared == "curve" for change in changes)
    return is_reshaped or old.applied.stresses != new.applied.stresses


def _pauses_more(old: TestPlan, new: TestPlan) -> bool:
    """Hours in a condition are not the same hours if the part can dry or cool each night."""
    if not (new.has_conditions and new.unit == "h" and old.time and new.time):
        return False
    return is_much_less(new.time.hours_per_day, old.time.hours_per_day)


def _unloads(old: TestPlan, new: TestPlan) -> bool:
    """Factors multiply, but more heat does not make up for a load that falls below the field's."""
    factors = [(old.stresses[name].law.factor(), new.stresses[name].law.factor()) for name in _shared(old, new)]
    has_fallen = any(after < min(before, 1) for before, after in factors)
    return has_fallen and any(after > before for before, after in factors)


def _widens_a_design_limit(old: TestPlan, new: TestPlan) -> bool:
    """That alone changes no test, but lets the next change trade length for a level that the part cannot bear."""
    for name in _shared(old, new):
        limit = new.stresses[name].limit
        if old.stresses[name].limit and not (limit and old.stresses[name].allows(limit)):
            return True
    return False


def _assumes_otherwise(old: TestPlan, new: TestPlan) -> bool:
    """At the field's level an exponent has no effect, but the next change can raise the level and gain by it."""
    before, after = old.assumptions(), new.assumptions()
    return any(is_much_less(*sorted((before[key], after[key]))) for key in before.keys() & after.keys())


def _shared(old: TestPlan, new: TestPlan) -> set[str]:
    return old.stresses.keys() & new.stresses.keys()
