"""`model: doubling`, for a temperature."""

from typing import Annotated, Literal

from bogey_schema.laws.heat import SteadyHeat
from bogey_schema.model import about
from bogey_schema.units import Quantity
from bogey_schema.values import quantity


class Doubling(SteadyHeat):
    """Life halves with each step in temperature: factor = 2^((test − field) / every)."""

    model: Literal["doubling"] = about("The acceleration model.")
    every: Annotated[Quantity, quantity("temperature", difference=True)] = about(
        "The rise in temperature that halves the life, such as 10 K.", label="Rise that halves the life"
    )
