"""What the laws of a steady temperature share."""

from typing import Annotated

from bogey_schema import limits
from bogey_schema.laws.base import Acceleration
from bogey_schema.model import Either, Model, about
from bogey_schema.values import WHOLE, Share, Temperature, at_most


class TemperatureShare(Model):
    """One row of a temperature profile."""

    temperature: Temperature = about("The part's temperature.")
    share: Share = about("Share of the life spent at it.")


_Profile = Annotated[list[TemperatureShare], at_most(limits.CLIMATES), WHOLE]


class SteadyHeat(Acceleration):
    """What the laws of a steady temperature have."""

    field: Annotated[Temperature | _Profile, Either(list, dict)] = about(
        "The temperature in service, or a list of temperatures with their shares.",
        label="Level in the field",
        ordered=False,
    )
    test: Temperature = about("The temperature on the rig.", label="Level on the rig", shared=True)
    limit: Temperature | None = about(
        "The design limit. A test temperature above it is an error.", None, label="Design limit"
    )
