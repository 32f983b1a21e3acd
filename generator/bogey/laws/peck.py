"""Peck: damp heat speeds up corrosion by a power of the humidity."""

from bogey.core.stress import Law, Level, Stress
from bogey.engine import acceleration
from bogey.laws import climates
from bogey.laws.working import Working
from bogey.wording import _
from bogey_schema.laws.peck import Peck


def factor(field: climates.ClimateProfile, test: Level, exponent: float, activation_energy: float) -> float:
    """AF = (RH_test / RH_field)^m × Arrhenius."""
    return climates.factor(
        field, test, activation_energy, lambda dry: acceleration.inverse_power(dry, test[1], exponent)
    )


def plan(spec: Peck, working: Working) -> Stress:
    """The stress, with its steps."""
    law = Law(factor, climates.inputs(spec) | {"exponent": spec.exponent})
    source = (_("Peck's model, in kelvin"), spec.source)
    climates.derive(spec, law, "({RHt} / {RHf})^{m}", {"m": spec.exponent}, source, working)
    return climates.stress(spec, law, {"exponent": working.exponent}, working)
