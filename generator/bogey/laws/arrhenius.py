"""Arrhenius: heat speeds up ageing."""

from bogey.core.stress import Law, Level, Stress
from bogey.engine import acceleration
from bogey.laws.temperatures import TemperatureProfile, add_equivalent, profile_of, steady_heat
from bogey.laws.working import HEAT, Working
from bogey.wording import _
from bogey_schema.laws.arrhenius import Arrhenius
from bogey_schema.units import Quantity


def factor(field: TemperatureProfile, test: Level, activation_energy: float) -> float:
    """AF = 1 / Σ(share / AFᵢ)."""
    temperatures, shares = zip(*field, strict=True)
    return acceleration.arrhenius_profile(temperatures, shares, test[0], activation_energy)


def plan(spec: Arrhenius, working: Working) -> Stress:
    """The stress, with its steps."""
    energy, hot = spec.activation_energy.to("eV"), spec.test.base
    law = Law(factor, {"field": profile_of(spec), "test": (hot,), "activation_energy": energy})
    if isinstance(spec.field, Quantity):
        field = spec.field.base
    else:
        field = acceleration.equivalent_temperature(law.factor(), hot, energy)
        add_equivalent(
            spec.field,
            law,
            working,
            formula="Tf = 1 / (1 / {Tt} − {k} / {Ea} × ln {Σ(s/AF)})",
            inputs={"Tt": hot, "k": acceleration.BOLTZMANN, "Ea": energy},
            term="{s} × exp({Ea} / {k} × (1 / {Tt} − 1 / {T}))",
            kelvin=field,
        )
    inputs = {"Ea": energy, "k": acceleration.BOLTZMANN, "Tf": field, "Tt": hot}
    working.add_factor(law, HEAT, inputs, (_("Arrhenius model, in kelvin"), spec.source))
    return steady_heat(spec, working, law, field, {"activation_energy": working.energy})
