"""What the laws of damp heat share: a term for the humidity times one for the heat, in one climate or several."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from bogey.core.stress import Law, Level, Stress
from bogey.engine import acceleration
from bogey.laws.working import HEAT, Working
from bogey.wording import Amount, Text, _
from bogey_schema.laws.base import Climate, DampHeat
from bogey_schema.units import from_base

# Each climate of the field as its kelvin, its humidity and its share of the life.
ClimateProfile = Sequence[tuple[float, float, float]]


def factor(field: ClimateProfile, test: Level, energy: float, humidity_term: Callable[[float], float]) -> float:
    """AF = 1 / Σ(share / AFᵢ). `humidity_term` takes the field's humidity."""
    return 1 / math.fsum(
        share / (humidity_term(humidity) * acceleration.arrhenius(kelvin, test[0], energy))
        for kelvin, humidity, share in field
    )


def inputs(spec: DampHeat) -> dict[str, Any]:
    """The inputs that each of these laws has."""
    if isinstance(spec.field, Climate):
        field = [(*_level(spec.field), 1.0)]
    else:
        field = [(*_level(row), row.share) for row in spec.field]
    return {"field": tuple(field), "test": _level(spec.test), "activation_energy": spec.activation_energy.to("eV")}


def derive(spec: DampHeat, law: Law, humidity_term: str, own: dict[str, float], source: Text, working: Working) -> None:
    """Write the steps. `own` holds the inputs of the humidity term's pattern, besides RHt and RHf."""
    (hot, wet), pattern = law.inputs["test"], f"{humidity_term} × {HEAT}"
    terms, rows = [], []
    weighted: dict[str, float] = {}
    for index, (kelvin, humidity, share) in enumerate(law.inputs["field"], 1):
        values = {"RHt": wet, "RHf": humidity, **own, "Ea": law.inputs["activation_energy"]}
        values |= {"k": acceleration.BOLTZMANN, "Tf": kelvin, "Tt": hot}
        if isinstance(spec.field, Climate):
            working.add_factor(law, pattern, values, source)
            return
        label = _("{stress}: factor in climate {number}", stress=working.label, number=index)
        result = Amount(law.changed(field=((kelvin, humidity, 1.0),)).factor())
        working.add(f"climate_{index}", label, f"AF{index} = {pattern}", values, result, source)
        weighted |= {f"w{index}": share, f"AF{index}": result.value}
        terms.append(f"{{w{index}}} / {{AF{index}}}")
        rows.append((index, from_base(kelvin, spec.test.temperature.unit), Amount.percent(humidity)))
    working.add_profile(law, [_("Climate"), _("Temperature"), _("Humidity")], rows)
    working.out.legend["w#"] = _("Share of life")
    working.add_factor(law, f"1 / ({' + '.join(terms)})", weighted, _("Miner's rule"))


def stress(spec: DampHeat, law: Law, assumptions: Mapping[str, Text], working: Working) -> Stress:
    """The stress. Of several climates, its field temperature is the mean."""
    heat, humidity = spec.test.temperature, spec.test.humidity
    is_hotter = any(not math.isclose(kelvin, heat.base) for kelvin, _humidity, _share in law.inputs["field"])
    return Stress(
        spec=spec,
        label=working.label,
        law=law,
        field=from_base(math.fsum(kelvin * share for kelvin, _humidity, share in law.inputs["field"]), heat.unit),
        test=heat,
        is_steady_heat=True,
        rests_on=("humidity", "temperature") if is_hotter else ("humidity",),
        level=_("{heat} and {humidity} RH", heat=heat, humidity=Amount.percent(humidity)),
        limit=_level(spec.limit) if spec.limit else None,
        settings={"stress": (heat.value, heat.unit.symbol), "humidity": (100 * humidity, "%")},
        assumptions={**assumptions, "activation_energy": working.energy},
    )


def _level(climate: Climate) -> tuple[float, float]:
    return climate.temperature.base, climate.humidity
