"""What the acceleration laws share."""

from typing import Annotated

from bogey_schema import limits
from bogey_schema.model import Either, Model, about, instruction
from bogey_schema.units import Quantity
from bogey_schema.values import WHOLE, PositiveShare, Share, Temperature, at_most, quantity
from bogey_schema.words import Tolerance, Wording, label_key

Energy = Annotated[Quantity, quantity("energy")]


class Climate(Model):
    """Temperature and humidity together."""

    temperature: Temperature = about("The part's temperature.", shared=True)
    humidity: PositiveShare = about("Relative humidity.", shared=True)


class Acceleration(Model):
    """What every raised stress has."""

    model: str = about("The acceleration model.")
    label: Wording | None = label_key("The stress's name in documents, such as Peak torque.")
    tolerance: Tolerance | None = instruction(
        "How far the rig may stray from the test value, such as 2%.", None, stricter="lower", compared="difference"
    )
    source: Wording | None = about("Where these figures come from.", None, role="editorial")


class ClimateShare(Climate):
    """One of several climates."""

    share: Share = about("Share of the life spent in it.")


class DampHeat(Acceleration):
    """What the laws of damp heat have."""

    activation_energy: Energy = about("Ea of the failure mechanism, such as 0.8 eV.")
    field: Annotated[Climate | Annotated[list[ClimateShare], at_most(limits.CLIMATES), WHOLE], Either(list)] = about(
        "The climate in service, or a list of climates with their shares.", label="Level in the field", ordered=False
    )
    test: Climate = about("The climate on the rig.", label="Level on the rig", shared=True)
    limit: Climate | None = about("The design limit. A test climate above it is an error.", None, label="Design limit")
