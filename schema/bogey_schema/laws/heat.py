"""What the laws of a steady temperature share."""

from typing import Annotated, Self

from pydantic import Discriminator, Tag, model_validator

from bogey_schema import limits
from bogey_schema.laws.base import Acceleration, one_or_many
from bogey_schema.model import Model, about
from bogey_schema.values import Share, Temperature, at_most, check_whole


class TemperatureShare(Model):
    """One row of a temperature profile."""

    temperature: Temperature = about("The part's temperature.")
    share: Share = about("Share of the life spent at it.")


class SteadyHeat(Acceleration):
    """What the laws of a steady temperature have."""

    field: Annotated[
        Annotated[Temperature, Tag("<one>")]
        | Annotated[list[TemperatureShare], at_most(limits.CLIMATES), Tag("<many>")],
        Discriminator(one_or_many),
    ] = about(
        "The temperature in service, or a list of temperatures with their shares.",
        label="Level in the field",
        ordered=False,
    )
    test: Temperature = about("The temperature on the rig.", label="Level on the rig", shared=True)
    limit: Temperature | None = about(
        "The design limit. A test temperature above it is an error.", None, label="Design limit"
    )

    @model_validator(mode="after")
    def _shares_are_whole(self) -> Self:
        if isinstance(self.field, list):
            check_whole([row.share for row in self.field], "field")
        return self
