"""`{times: 2, of: NAME}` → the quantity that it stands for, so that no later stage need know of ratings."""

from dataclasses import dataclass
from typing import Annotated

from pydantic_core import PydanticCustomError

from bogey_schema.diagnostics import refusal, suggestion
from bogey_schema.faults import validate
from bogey_schema.model import Model, about
from bogey_schema.numbers import without_noise
from bogey_schema.units import Quantity
from bogey_schema.values import number, quantity
from bogey_schema.words import Name
from bogey_schema.yaml_tree import Keyed, Location, Scalar, locate


class _Written(Model):
    times: Annotated[float, number(units={"%": 0.01})] = about("The factor.", label="Multiple")
    of: Name = about("The rating's name.", label="Rating")


@dataclass(frozen=True)
class Multiple:
    """The value at `path` is `times` the rating of that `name`."""

    path: Location
    times: float
    name: str
    rating: Quantity

    @property
    def value(self) -> Quantity:
        """The product."""
        return Quantity(without_noise(self.times * self.rating.value), self.rating.unit)

    def written_at(self, at: Scalar) -> Scalar:
        """The product, as if it had been typed there."""
        text = Scalar(f"{self.value.value:.12g} {self.rating.unit.symbol}")
        text.place, text.origin = at.place, at.origin
        return text


def read_multiple(tree: Keyed, node: Keyed, path: Location) -> Multiple:
    """The multiple that a mapping of a spec's tree gives."""
    written = validate(_Written, node)
    ratings = tree.get("ratings")
    if not isinstance(ratings, Keyed) or written.of not in ratings:
        hint = f"add it at the top, as in ratings: {{{written.of}: 12 V}}"
        if ratings and isinstance(ratings, Keyed):
            hint = suggestion(written.of, ratings)
        raise refusal("unknown-rating", f"there is no rating {written.of}", locate(node, ("of",)), hint)
    try:
        rating = quantity().parse(ratings[written.of])
    except PydanticCustomError as error:
        fault, place = error.context or {}, locate(ratings, (written.of,))
        raise refusal(fault["code"], f"{written.of} {fault['predicate']}", place, fault["hint"]) from None
    if rating.unit.dimension == "temperature" and written.times != 1:
        message = f"{written.times:g} times a temperature depends on its scale"
        raise refusal("wrong-unit", message, locate(node, ("times",)), "write times: 1, or the temperature itself")
    return Multiple(path, written.times, written.of, rating)
