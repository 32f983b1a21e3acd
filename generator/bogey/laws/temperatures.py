"""What the laws of a steady temperature share: the field's profile, and the stress."""

from collections.abc import Mapping, Sequence

from bogey.core.steps import Summation
from bogey.core.stress import Law, Stress
from bogey.laws.working import IN_THE_FIELD, Working
from bogey.wording import Amount, Text, _, bracketed
from bogey_schema.laws.heat import SteadyHeat, TemperatureShare
from bogey_schema.units import Quantity, from_base

TemperatureProfile = Sequence[tuple[float, float]]
"""The field's temperatures in kelvin, each with its share of the life."""


def profile_of(spec: SteadyHeat) -> TemperatureProfile:
    """One temperature is a profile of one row."""
    if isinstance(spec.field, Quantity):
        return ((spec.field.base, 1.0),)
    return tuple((row.temperature.base, row.share) for row in spec.field)


def add_equivalent(
    profile: Sequence[TemperatureShare],
    law: Law,
    working: Working,
    *,
    formula: str,
    inputs: Mapping[str, float],
    term: str,
    kelvin: float,
) -> None:
    """The profile's table, and the step to the one temperature that does as much damage.

    `formula` uses the sum Σ(s/AF). `term` is one row of that sum, for its share s and its temperature T.
    """
    working.add_profile(law, [_("Temperature")], [[row.temperature] for row in profile])
    columns = {
        "T": (bracketed(IN_THE_FIELD, "K"), [row.temperature.base for row in profile]),
        "s": (_("Share of life"), [row.share for row in profile]),
    }
    working.add(
        "field_kelvin",
        _("{stress}: equivalent field temperature", stress=working.label),
        formula,
        {**inputs, "Σ(s/AF)": 1 / law.factor()},
        Amount(kelvin, "K"),
        _("Miner's rule"),
        summation=Summation(working.label, columns, {"Σ(s/AF)": term}),
    )


def steady_heat(spec: SteadyHeat, working: Working, law: Law, field: float, assumptions: Mapping[str, Text]) -> Stress:
    """The stress, where `field` is the field's one or equivalent temperature in kelvin."""
    return Stress(
        spec=spec,
        label=working.label,
        law=law,
        field=from_base(field, spec.test.unit),
        test=spec.test,
        level=spec.test,
        is_steady_heat=True,
        limit=(spec.limit.base,) if spec.limit else None,
        settings={"stress": (spec.test.value, spec.test.unit.symbol)},
        assumptions=assumptions,
    )
