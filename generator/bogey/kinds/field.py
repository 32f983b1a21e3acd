"""What a test requires of the field, in the unit in which the field's lives were recorded."""

from typing import Any

from bogey.core.kind import TestPlan
from bogey.kinds.life.plan import LifePlan
from bogey.kinds.running import RunPlan
from bogey.studies.against import FieldRequirement
from bogey_schema.units import UNITS, Quantity, Unit


def field_units(plan: TestPlan) -> list[str]:
    """The units in which the test's required life is known. There are none if it requires no life."""
    return [life.unit.symbol for life in _required_lives(plan)]


def requirement_of(plan: TestPlan, unit: str) -> FieldRequirement | None:
    """None if the test requires no life, or if that life is not known in such a unit."""
    lives = [life for life in _required_lives(plan) if unit in UNITS and _measure(life.unit) == _measure(UNITS[unit])]
    if not lives:
        return None
    test: Any = plan.test
    life = lives[0].to(unit)
    if isinstance(plan, LifePlan):
        goal = plan.goal
        return FieldRequirement(plan.name, test.target, life, goal.confidence, goal.distribution, goal.shape)
    return FieldRequirement(plan.name, test.target, life, plan.to_json(costs=False)["confidence"])


def _required_lives(plan: TestPlan) -> list[Quantity]:
    """The whole life, of which the test may cover a portion, in each of its measures."""
    if not (isinstance(plan, RunPlan) and plan.life and getattr(plan.test, "target", None)):
        return []
    whole = plan.life.value / plan.life.portion
    lives = [Quantity(whole, UNITS[plan.life.unit])]
    if plan.life.cycles_per_km:
        lives.append(Quantity(whole / plan.life.cycles_per_km, UNITS["km"]))
    if period := plan.derivation.result("period"):
        lives.append(Quantity(period.value, UNITS["days"]))
    return lives


def _measure(unit: Unit) -> str:
    """Months in service are not hours of operation, so the one is never turned into the other."""
    if unit.dimension == "time" and unit.scale >= UNITS["days"].scale:
        return "calendar time"
    return unit.dimension
