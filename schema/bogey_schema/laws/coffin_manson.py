"""`model: coffin_manson`, for a temperature swing."""

from typing import Literal

from bogey_schema.laws.base import Acceleration
from bogey_schema.model import about
from bogey_schema.values import Exponent, Swing


class CoffinManson(Acceleration):
    """Wider temperature swings speed up fatigue: factor = (test / field)^exponent."""

    model: Literal["coffin_manson"] = about("The acceleration model.")
    exponent: Exponent = about("The Coffin-Manson exponent.")
    field: Swing = about("The temperature swing in service.", label="Level in the field")
    test: Swing | None = about(
        "The swing on the rig. By default, that of the `thermal_cycle`.", None, label="Level on the rig", shared=True
    )
    limit: Swing | None = about("The design limit. A test swing above it is an error.", None, label="Design limit")
