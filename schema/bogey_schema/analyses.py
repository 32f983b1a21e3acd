"""Calculations on the design that stand beside the tests."""

from typing import Annotated, Literal

from bogey_schema.analysis import Analysis
from bogey_schema.diagnostics import suggestion
from bogey_schema.model import Model, about, bad_keys
from bogey_schema.units import Quantity
from bogey_schema.values import WHOLE, Distance, Exponent, Positive, Shape, Share, Torque, number, quantity
from bogey_schema.words import Name, Wording

Pressure = Annotated[Quantity, quantity("pressure")]
PartLife = Annotated[Quantity, quantity("cycles", "time", "length", bare="cycles")]
RangeName = Literal["first", "second", "third", "fourth", "fifth", "reverse", "fast_reverse"]

GEARS = {
    "ravigneaux": ("forward_sun", "reverse_sun", "short_pinion", "long_pinion", "annulus"),
    "simple": ("sun", "planet", "annulus"),
}


class PowerScrew(Analysis):
    """Efficiency, thrust and self-locking of a screw."""

    type: Literal["power_screw"] = about("The kind of analysis.")
    lead: Distance = about("Advance in one turn.")
    pitch_diameter: Distance = about("The thread's pitch diameter.")
    torque: Torque = about("The driving torque.")
    friction: Annotated[float, number(0, 2, from_low=True)] | None = about("The thread's friction coefficient.", None)
    measured_thrust: Annotated[Quantity, quantity("force")] | None = about("Thrust measured at that torque.", None)

    def _check(self) -> None:
        self.need_one_of("friction", "measured_thrust")


class SystemPart(Model):
    """One part of a system in series."""

    weibull_shape: Shape = about("The part's Weibull shape.")
    b10: PartLife | None = about(
        "Its B10 in cycles, time or distance. Leave it out to have one allocated.", None, label="B10 life"
    )
    weight: Positive = about("Its claim on the failures that the target leaves to allocate.", 1.0, hashed="always")
    label: Wording | None = about("Its name in documents. By default, its key.", None, label="Name", role="editorial")


class System(Analysis):
    """Parts in series: the system fails when any part does."""

    type: Literal["system"] = about("The kind of analysis.")
    parts: dict[Name, SystemPart] = about("The parts.")
    target_b10: PartLife | None = about(
        "The system's required B10. Parts without a B10 get one allocated.", None, label="System B10"
    )

    def _check(self) -> None:
        if not self.parts:
            raise bad_keys("missing-key", "the system has no parts", "add one", "parts")
        first = self.target_b10
        for name, part in self.parts.items():
            if part.b10 is None and self.target_b10 is None:
                hint = "add it, or give the system a target_b10 to allocate from"
                raise bad_keys("missing-key", f"{name} lacks b10", hint, "parts", name)
            first = first or part.b10
            if first and part.b10 and part.b10.unit.dimension != first.unit.dimension:
                message = f"b10 is in {part.b10.unit.symbol}, but the system's life is in {first.unit.symbol}"
                raise bad_keys("wrong-unit", message, "give every life in one kind of unit", "parts", name, "b10")


class Gear(Model):
    """One gear of a train."""

    teeth: Annotated[int, number(3, 1000, whole=True)] = about("The number of teeth.")
    width: Distance = about("The face width.", label="Face width")
    weibull_shape: Shape | None = about("This gear's own shape, if not the train's.", None)
    load_life_exponent: Exponent | None = about(
        "This gear's own exponent, if not the train's.", None, label="Load-life exponent"
    )
    material_constant: Pressure | None = about("This gear's own constant, if not the train's.", None)


class RangeDuty(Model):
    """Driving in one range: its share alone, or its share and torque."""

    short_form = ("number", "string")

    share: Share = about("Share of the distance driven in this range.")
    input_torque: Torque | None = about("The equivalent input torque in it, if not the train's.", None)


class Duty(Model):
    """How the vehicle uses the train."""

    tyre_radius: Distance = about("The tyre's rolling radius.")
    final_drive: Positive = about("Output turns of the train for one turn of the wheel.")
    ranges: Annotated[dict[RangeName, RangeDuty], WHOLE] = about(
        "Each range's share of the distance. They sum to 100 %. Only a simple set has fifth and fast_reverse."
    )


class GearTrain(Analysis):
    """Pitting life of a planetary gear train, by Lundberg-Palmgren and Weibull."""

    type: Literal["gear_train"] = about("The kind of analysis.")
    layout: Literal["ravigneaux", "simple"] = about("The kind of planetary set.")
    input_torque: Torque = about("Torque into the train.")
    input_speed: Annotated[Quantity, quantity("frequency")] | None = about("Input speed, for life in hours.", None)
    planets: Annotated[int, number(0, 20, whole=True)] = about("The number of planets, or of pinion pairs.")
    module: Distance = about("The gears' module.")
    pressure_angle: Annotated[Quantity, quantity("angle")] = about("The pressure angle.")
    material_constant: Pressure = about("Buckingham's load-stress factor B1.")
    load_life_exponent: Exponent = about("The exponent p of a tooth's life.", label="Load-life exponent")
    weibull_shape: Shape = about("The Weibull shape of a tooth's life.")
    gears: dict[Name, Gear] = about(
        "ravigneaux: forward_sun, reverse_sun, short_pinion, long_pinion, annulus. simple: sun, planet, annulus.",
        label="Gear",
    )
    duty: Duty | None = about("The duty mix, for life in km.", None)

    def _check(self) -> None:
        names = GEARS[self.layout]
        for name in self.gears:
            if name not in names:
                message = f"a {self.layout} set has no gear {name}"
                raise bad_keys("unknown-key", message, suggestion(name, names), "gears", name)
        if missing := [name for name in names if name not in self.gears]:
            raise bad_keys("missing-key", f"gears lacks {', '.join(missing)}", "", "gears")
        if any(self.gears[name].teeth >= self.gears["annulus"].teeth for name in names[:-1]):
            message = "the annulus must have more teeth than any gear inside it"
            raise bad_keys("out-of-range", message, "", "gears", "annulus", "teeth")
        if self.pressure_angle.to("deg") >= 45:
            raise bad_keys("out-of-range", "pressure_angle must be below 45 deg", "", "pressure_angle")
