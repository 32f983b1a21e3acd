"""`model: inverse_power`, for a load."""

from typing import Annotated, Any, Literal

from bogey_schema.data import TableFile
from bogey_schema.laws.base import Acceleration
from bogey_schema.model import Either, Model, about, bad_keys, instruction
from bogey_schema.units import Quantity
from bogey_schema.values import Exponent, Flag, Load
from bogey_schema.words import PlainText, Wording


class LoadLifeExponent(Model):
    """The exponent of the inverse power law: a number, a number with its source, or a fit to life data."""

    short_form = ("number", "string")

    value: Exponent | None = about("The exponent.", None)
    source: Wording | None = about("Where the exponent comes from.", None, role="editorial")
    fit: TableFile | None = about("A table of lives at two or more loads.", None, label="Fit to life data")
    stress: PlainText | None = about("The column of that table that holds the load.", None)
    endurance_limit: Flag = about("Fit only the loads above the highest with a run-out, and find the limit.", False)

    def canonical(self) -> dict[str, Any]:
        # What a column holds stands for its name.
        return super().canonical() | {"stress": None, "endurance_limit": self.endurance_limit or None}

    def _check(self) -> None:
        self.need_one_of("value", "fit")
        self.need("fit", "stress", hint="name the column that holds the load")
        self.need("endurance_limit", "fit", hint="remove it; a known limit is the stress's knee")


class FieldSpectrum(Model):
    """A field load that varies."""

    spectrum: TableFile = about("A load spectrum. Miner's rule gives its equivalent load.", label="Load spectrum")


class InversePower(Acceleration):
    """Life falls with a power of load: factor = (test / field)^exponent."""

    model: Literal["inverse_power"] = about("The acceleration model.")
    exponent: LoadLifeExponent = about("The slope of the load-life curve.")
    field: Annotated[Load | FieldSpectrum, Either(list, dict)] = about(
        "The load in service, or `{spectrum: FILE}`.", label="Level in the field"
    )
    test: Load | None = about(
        "The load on the rig. By default, the r.m.s. of the `vibration`, or the phases' highest.",
        None,
        label="Level on the rig",
        shared=True,
    )
    limit: Load | None = about("The design limit. A test load above it is an error.", None, label="Design limit")

    knee: Load | None = about("Below this load the exponent is 2m − 1, after Haibach.", None)
    load: Literal["peak", "amplitude", "range"] | None = instruction(
        "What this stress's levels measure of a load cycle.", None, label="Levels are"
    )

    def _check(self) -> None:
        keys = [key for key in ("test", "field", "limit", "knee") if isinstance(getattr(self, key), Quantity)]
        measures = [getattr(self, key).unit.dimension for key in keys]
        for key, dimension in zip(keys, measures, strict=True):
            if dimension != measures[0]:
                message = f"{key} measures {dimension}, but {keys[0]} measures {measures[0]}"
                raise bad_keys("wrong-unit", message, "give both in the same kind of unit", key)
            if dimension == "temperature":
                hint = "use a law for heat, or for temperature swings"
                raise bad_keys("wrong-unit", "inverse_power does not take a temperature", hint, key)
