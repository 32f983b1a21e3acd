"""The doubling rule: life halves with each step in temperature."""

import math

from bogey.core.stress import Law, Level, Stress
from bogey.laws.temperatures import TemperatureProfile, add_equivalent, profile_of, steady_heat
from bogey.laws.working import Working
from bogey.wording import _
from bogey_schema.laws.doubling import Doubling
from bogey_schema.units import Quantity


def factor(field: TemperatureProfile, test: Level, every: float) -> float:
    """AF = 1 / Σ(share / AFᵢ), where AFᵢ = 2^((test − fieldᵢ) / every)."""
    ageing = math.fsum(share * 2 ** ((kelvin - test[0]) / every) for kelvin, share in field)
    if not ageing:
        raise OverflowError("the doubling factor")
    return 1 / ageing


def plan(spec: Doubling, working: Working) -> Stress:
    """The stress, with its steps."""
    every, hot = spec.every.base, spec.test.base
    law = Law(factor, {"field": profile_of(spec), "test": (hot,), "every": every})
    if isinstance(spec.field, Quantity):
        field = spec.field.base
    else:
        field = hot - every * math.log2(law.factor())
        add_equivalent(
            spec.field,
            law,
            working,
            formula="Tf = {Tt} + {D} × ln {Σ(s/AF)} / ln 2",
            inputs={"Tt": hot, "D": every},
            term="{s} × 2^(({T} − {Tt}) / {D})",
            kelvin=field,
        )
    working.out.legend["D"] = _("Rise that halves the life")
    inputs = {"Tt": hot, "Tf": field, "D": every}
    working.add_factor(law, "2^(({Tt} − {Tf}) / {D})", inputs, (_("Doubling rule, in kelvin"), spec.source))
    assumed = _("{stress}: rise that halves the life (K)", stress=working.label)
    return steady_heat(spec, working, law, field, {"every": assumed})
