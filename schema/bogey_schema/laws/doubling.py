"""`model: doubling`, for a temperature."""

from typing import Literal

from bogey_schema.laws.heat import SteadyHeat
from bogey_schema.model import about
from bogey_schema.values import Swing


class Doubling(SteadyHeat):
    """Life halves with each step in temperature: factor = 2^((test − field) / every)."""

    model: Literal["doubling"] = about("The acceleration model.")
    every: Swing = about(
        "The rise in temperature that halves the life, such as 10 K.", label="Rise that halves the life"
    )
