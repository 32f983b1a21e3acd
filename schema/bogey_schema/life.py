"""The life that a part must reach in the field, and what that life means."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal

from bogey_schema.data import TableFile
from bogey_schema.model import Model, Parsed, about, bad_keys, bad_value
from bogey_schema.units import Quantity
from bogey_schema.values import WHOLE, Distance, Flag, Positive, PositiveShare, Shape, Share, number, quantity, single
from bogey_schema.words import Name, PlainText, Wording

_FORMS = (
    ("cycles",),
    ("hours",),
    ("mileage", "cycles_per_km"),
    ("mileage", "roads"),
    ("mileage", "roads", "field_data"),
    ("period", "cycles_per_day"),
    ("mileage", "spectrum"),
    ("mileage", "spectrum", "spectrum_mileage"),
    ("allocation",),
    ("allocation", "cycles_per_km"),
)


@dataclass(frozen=True)
class Target:
    """What the required life is. `failed` is the share that may have failed by then, for a Bx or Rx life."""

    kind: Literal["quantile", "mean", "characteristic"]
    failed: float = 0.0
    spelling: str = field(default="", compare=False)
    confidence: float | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return self.spelling


def _target(value: Any) -> Target:
    text = unicodedata.normalize("NFKC", single(value, "a target"))
    both = re.fullmatch(r"(.+?) *[/ ]? *C ?([0-9]{1,2}(?:\.[0-9]{1,6})?) ?%?", text, re.IGNORECASE)
    if both is None:
        return life_target(text)
    if float(both[2]) < 1:
        raise bad_value("unknown-target", f"is {text}, but C counts in per cent", "write it as R97/C50")
    return replace(life_target(both[1]), confidence=round(float(both[2]) / 100, 10))


def life_target(text: str) -> Target:
    """The target that a name such as B10, R97 or mean stands for."""
    for kind in ("mean", "characteristic"):
        if text.lower() == kind:
            return Target(kind, spelling=kind)
    found = re.fullmatch(r"([BLR])([0-9]{1,2}(?:\.[0-9]{1,6})?)", text.upper())
    if not found or not float(found[2]):
        hint = "write B10, B0.5 or the like, R97 or R97/C50 or the like, mean, or characteristic"
        raise bad_value("unknown-target", f"is {text[:40]!r}, which is not a life target", hint)
    if found[1] == "R" and float(found[2]) < 1:
        hint = f"R counts in per cent: write R{100 * float(found[2]):.6g}"
        raise bad_value("unknown-target", f"is {text}, which lets over 99 % of parts fail", hint)
    percent = float(found[2]) if found[1] != "R" else 100 - float(found[2])
    return Target("quantile", round(percent / 100, 10), found[0])


_TARGET_SCHEMA = {
    "type": "string",
    "examples": ["B10", "B1", "R97", "R97/C50", "mean", "characteristic"],
    "x-kind": "a target",
}
LifeTarget = Annotated[Target, Parsed(_target, _TARGET_SCHEMA)]


class Road(Model):
    """One kind of road in a market."""

    share: Share = about("Share of the distance driven on this road.")
    cycles_per_km: Annotated[float, number(from_low=True)] | None = about(
        "Cycles per km on this road. Leave it out where `field_data` gives it.", None
    )
    label: Wording | None = about("The road's name in documents.", None, label="Name", role="editorial")


class FieldData(Model):
    """A road-trial log with one row for each km driven."""

    file: TableFile = about("The log.")
    value: PlainText = about("The column that holds cycles per km.")
    by: PlainText = about("The column that names the road.")
    percentile: Annotated[float, number(0, 100, units={"%": 1})] = about(
        "The percentile of each road's single kilometres, such as 95. It is not a percentile of drivers."
    )

    def canonical(self) -> dict[str, Any]:
        return super().canonical() | {"value": None, "by": None}  # What a column holds stands for its name.

    def _check(self) -> None:
        if self.percentile < 1:
            hint = f"write {self.percentile * 100:g}"
            raise bad_keys("out-of-range", "percentile counts from 1 to 100", hint, "percentile")


class Allocation(Model):
    """A part of a `system` analysis in the same spec."""

    analysis: Name = about("The analysis's name.")
    part: Name = about("The part whose B10 becomes the required life.")


class Life(Model):
    """The required life, in one of several forms."""

    cycles: Annotated[Quantity, quantity("cycles", bare="cycles")] | None = about("Life in cycles.", None)
    hours: Annotated[Quantity, quantity("time", bare="h")] | None = about("Life in hours of operation.", None)
    mileage: Distance | None = about(
        "Life as a distance. Add `cycles_per_km`, `roads` or `spectrum`.", None, label="Design mileage"
    )
    cycles_per_km: Positive | None = about("Load cycles in each km driven.", None)
    roads: Annotated[dict[Name, Road], WHOLE] | None = about(
        "The market's roads. Their shares sum to 100 %.", None, label="Road"
    )
    field_data: FieldData | None = about("A log that gives each road's cycles per km.", None)
    period: Annotated[Quantity, quantity("time")] | None = about(
        "Life as a period. A year is 365 days.", None, label="Service period"
    )
    cycles_per_day: Positive | None = about("Load cycles in each day of the period.", None)
    spectrum: TableFile | None = about("A load spectrum whose cycles sum to the life.", None, label="Load spectrum")
    spectrum_mileage: Distance | None = about("The distance that the spectrum covers, if not `mileage`.", None)
    allocation: Allocation | None = about("Take the B10 from a system. Add `cycles_per_km` if it is a distance.", None)
    portion: PositiveShare | None = about(
        "The share of the life's damage that this test covers, where a sequence splits it.", None
    )
    source: Wording | None = about("Where these figures come from.", None, role="editorial")

    def _check(self) -> None:
        given = self.given(*(key for key in Life.model_fields if key not in ("source", "portion")))
        if set(given) not in map(set, _FORMS):
            begun = [form for form in _FORMS if set(given) < set(form)]
            forms = " · ".join("{" + ", ".join(form) + "}" for form in begun or _FORMS)
            if begun:
                raise bad_keys("life-form", "life is incomplete", f"write one of: {forms}")
            hint = f"write one of: {forms}\nnull removes a key that comes from a fragment"
            raise bad_keys("life-form", f"life cannot be given by {' and '.join(given)} together", hint)
        for name, road in (self.roads or {}).items():
            if road.cycles_per_km is None and not self.field_data:
                raise bad_keys("missing-key", f"{name} lacks cycles_per_km", "add it, or field_data", "roads", name)
            if road.cycles_per_km is not None and self.field_data:
                message = f"{name} has cycles_per_km, but field_data gives it too"
                raise bad_keys("conflicting-keys", message, "keep one", "roads", name, "cycles_per_km")


class WeibullShape(Model):
    """The Weibull shape β: a number, a number with its source, or a fit to life data."""

    short_form = ("number", "string")

    value: Shape | None = about("The shape. Above 1, parts wear out.", None)
    source: Wording | None = about("Where the shape comes from.", None, role="editorial")
    fit: TableFile | None = about("A table of lives to fit the shape to.", None, label="Fit to life data")
    stress: PlainText | None = about(
        "The column that holds the load or temperature, in a table of several levels. By default, the one that an"
        " exponent names in the same table.",
        None,
    )
    endurance_limit: Flag = about("With `stress`: fit only the loads above the highest with a run-out.", False)
    method: Literal["mle", "rrx", "rry"] = about(
        "Maximum likelihood, or rank regression on X or on Y.", "mle", hashed="always"
    )
    ranks: Literal["exact", "benard"] = about("Median ranks for rank regression.", "exact", hashed="always")

    def canonical(self) -> dict[str, Any]:
        values = super().canonical() | {"stress": None}  # What a column holds stands for its name.
        values["endurance_limit"] = self.endurance_limit or None
        return values if self.fit else values | {"method": None, "ranks": None}

    def _check(self) -> None:
        self.need_one_of("value", "fit")
        self.need("stress", "fit", hint="remove it; it names a column of the table under fit")
        self.need("endurance_limit", "stress", hint="name the load's column, or write this beside the exponent's fit")


class LognormalSigma(Model):
    """The standard deviation σ of ln life: a number, or a number with its source."""

    short_form = ("number", "string")

    value: Annotated[float, number(0.01, 10, from_low=True)] = about("The deviation, in natural logarithms.")
    source: Wording | None = about("Where it comes from.", None, role="editorial")
