"""`model: arrhenius`, for a temperature."""

from typing import Literal

from bogey_schema.laws.base import Energy
from bogey_schema.laws.heat import SteadyHeat
from bogey_schema.model import about


class Arrhenius(SteadyHeat):
    """Heat speeds up ageing: factor = exp(Ea/k · (1/field − 1/test))."""

    model: Literal["arrhenius"] = about("The acceleration model.")
    activation_energy: Energy = about("Ea of the failure mechanism, such as 0.7 eV.")
