"""Lawson: damp heat speeds up ageing by the square of the humidity."""

from bogey.core.stress import Law, Level, Stress
from bogey.engine import acceleration
from bogey.laws import climates
from bogey.laws.working import Working
from bogey.wording import _
from bogey_schema.laws.lawson import Lawson


def factor(field: climates.ClimateProfile, test: Level, humidity_constant: float, activation_energy: float) -> float:
    """AF = exp(b · (RH_test² − RH_field²)) × Arrhenius, with RH in per cent."""
    return climates.factor(
        field, test, activation_energy, lambda dry: acceleration.lawson_humidity(dry, test[1], humidity_constant)
    )


def plan(spec: Lawson, working: Working) -> Stress:
    """The stress, with its steps."""
    law = Law(factor, climates.inputs(spec) | {"humidity_constant": spec.humidity_constant})
    humidity_term = "exp({bh} × ((100 × {RHt})^2 − (100 × {RHf})^2))"
    source = (_("Lawson's model, in kelvin"), spec.source)
    climates.derive(spec, law, humidity_term, {"bh": spec.humidity_constant}, source, working)
    working.out.legend["bh"] = _("Humidity constant")
    label = _("{stress}: humidity constant", stress=working.label)
    return climates.stress(spec, law, {"humidity_constant": label}, working)
