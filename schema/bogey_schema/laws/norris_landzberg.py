"""`model: norris_landzberg`, for solder joints under temperature cycles."""

from typing import Annotated, Literal

from bogey_schema.laws.base import Acceleration, Energy
from bogey_schema.model import Model, about, bad_keys
from bogey_schema.values import Exponent, Positive, Temperature, number


class TemperatureRange(Model):
    """Two temperatures."""

    low: Temperature = about("The lower temperature.", label="Lower temperature", shared=True)
    high: Temperature = about("The upper temperature.", label="Upper temperature", shared=True)

    def _check(self) -> None:
        if self.low.base >= self.high.base:
            raise bad_keys("out-of-range", "low must be below high", "swap them", "low")


class Cycling(TemperatureRange):
    """A temperature cycle, and how often it comes."""

    cycles_per_day: Positive = about("Cycles in a day.", shared=True)


class NorrisLandzberg(Acceleration):
    """Solder fatigue: factor = (swing ratio)^n × (field rate / test rate)^m × Arrhenius of the highs."""

    model: Literal["norris_landzberg"] = about("The acceleration model.")
    exponent: Exponent = about("n, the exponent of the swing, such as 1.9.")
    frequency_exponent: Annotated[float, number(0, 10, from_low=True)] = about("m, that of the rate, such as 0.33.")
    activation_energy: Energy = about("Ea of the failure mechanism, such as 0.122 eV.")
    field: Cycling = about("The cycle in service.", label="Level in the field")
    test: Cycling | None = about(
        "The cycle on the rig. By default, the `thermal_cycle`.", None, label="Level on the rig", shared=True
    )
    limit: TemperatureRange | None = about(
        "The design limits. A test outside them is an error.", None, label="Design limit"
    )
