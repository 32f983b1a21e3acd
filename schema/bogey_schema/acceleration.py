"""The acceleration models."""

from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from bogey_schema.data import Table
from bogey_schema.model import Model, about, bad_keys, short_form
from bogey_schema.units import Quantity
from bogey_schema.values import Exponent, Load, Share, Temperature, check_whole, number, quantity, share
from bogey_schema.words import Text, Tolerance, Wording

Energy = Annotated[Quantity, quantity("energy")]
Swing = Annotated[Quantity, quantity("temperature", difference=True)]


def _one_or_many(value: Any) -> str:
    return "<one>" if isinstance(value, str) else "<many>"


class LoadLifeExponent(Model):
    """The exponent of the inverse power law: a number, a number with its source, or a fit to life data."""

    model_config = short_form({"type": ["number", "string"]})

    value: Annotated[float, number(0, 100)] | None = about("The exponent.", None)
    source: Wording | None = about("Where the exponent comes from.", None)
    fit: Table | None = about("A table of lives at two or more loads.", None)
    stress: Text | None = about("The column of that table that holds the load.", None)

    @classmethod
    def _expand(cls, value: Any) -> Any:
        return {"value": value}

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        self.need_one_of("value", "fit")
        if self.fit and not self.stress:
            raise bad_keys("missing-key", "a fitted exponent needs stress", "name the column that holds the load")
        return self


class FieldSpectrum(Model):
    """A field load that varies."""

    spectrum: Table = about("A load spectrum. Miner's rule gives its equivalent load.")


class TemperatureShare(Model):
    """One row of a temperature profile."""

    temperature: Temperature = about("The part's temperature.")
    share: Share = about("Share of the life spent at it.")


class Climate(Model):
    """Temperature and humidity together."""

    temperature: Temperature = about("The part's temperature.")
    humidity: Annotated[float, share(ends=True)] = about("Relative humidity.")

    @model_validator(mode="after")
    def _is_humid(self) -> Self:
        if not self.humidity:
            raise bad_keys("out-of-range", "humidity must be above 0 %", "", "humidity")
        return self


class _Stress(Model):
    label: Wording | None = about("The stress's name in documents, such as Peak torque.", None)
    tolerance: Tolerance | None = about("How far the rig may stray from the test value, such as 2%.", None)
    source: Wording | None = about("Where these figures come from.", None)


class InversePower(_Stress):
    """Life falls with a power of load: factor = (test / field)^exponent."""

    model: Literal["inverse_power"] = about("The acceleration model.")
    exponent: LoadLifeExponent = about("The slope of the load-life curve.")
    field: Annotated[
        Annotated[Load, Tag("<one>")] | Annotated[FieldSpectrum, Tag("<many>")], Discriminator(_one_or_many)
    ] = about("The load in service, or `{spectrum: FILE}`.")
    test: Load = about("The load on the rig.")
    limit: Load | None = about("The design limit. A test load above it is an error.", None)

    @model_validator(mode="after")
    def _loads_match(self) -> Self:
        if self.test.unit.dimension == "temperature":
            hint = "use arrhenius, or coffin_manson for a swing"
            raise bad_keys("wrong-unit", "inverse_power does not take a temperature", hint, "test")
        for key in ("field", "limit"):
            load = getattr(self, key)
            if isinstance(load, Quantity) and load.unit.dimension != self.test.unit.dimension:
                message = f"{key} measures {load.unit.dimension}, but test measures {self.test.unit.dimension}"
                raise bad_keys("wrong-unit", message, "give both in the same kind of unit", key)
        return self


class Arrhenius(_Stress):
    """Heat speeds up ageing: factor = exp(Ea/k · (1/field − 1/test))."""

    model: Literal["arrhenius"] = about("The acceleration model.")
    activation_energy: Energy = about("Ea of the failure mechanism, such as 0.7 eV.")
    field: Annotated[
        Annotated[Temperature, Tag("<one>")] | Annotated[list[TemperatureShare], Tag("<many>")],
        Discriminator(_one_or_many),
    ] = about("The temperature in service, or a list of temperatures with their shares.")
    test: Temperature = about("The temperature on the rig.")
    limit: Temperature | None = about("The design limit. A test temperature above it is an error.", None)

    @model_validator(mode="after")
    def _shares_are_whole(self) -> Self:
        if isinstance(self.field, list):
            check_whole([row.share for row in self.field], "field")
        return self


class CoffinManson(_Stress):
    """Wider temperature swings speed up fatigue: factor = (test / field)^exponent."""

    model: Literal["coffin_manson"] = about("The acceleration model.")
    exponent: Exponent = about("The Coffin-Manson exponent.")
    field: Swing = about("The temperature swing in service.")
    test: Swing = about("The temperature swing on the rig.")
    limit: Swing | None = about("The design limit. A test swing above it is an error.", None)


class Peck(_Stress):
    """Damp heat: factor = (humidity ratio)^exponent × Arrhenius."""

    model: Literal["peck"] = about("The acceleration model.")
    exponent: Exponent = about("The humidity exponent.")
    activation_energy: Energy = about("Ea of the failure mechanism, such as 0.8 eV.")
    field: Climate = about("The climate in service.")
    test: Climate = about("The climate on the rig.")
    limit: Climate | None = about("The design limit. A test climate above it is an error.", None)


Acceleration = Annotated[InversePower | Arrhenius | CoffinManson | Peck, Field(discriminator="model")]
