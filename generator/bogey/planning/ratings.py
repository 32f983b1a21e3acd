"""The multiples of ratings that a test uses → steps of its derivation."""

from collections.abc import Sequence

from bogey.core.steps import Derivation
from bogey.wording import Amount, _
from bogey_schema.ratings import Multiple
from bogey_schema.words import label_of


def add_multiples(out: Derivation, test: str, multiples: Sequence[Multiple]) -> None:
    """They come first, since the other steps build on them."""
    first = Derivation()
    own = {(each.name, each.times): each for each in multiples if each.path[:2] == ("tests", test)}
    for each in own.values():
        label = _("{times} × {rating}", times=each.times, rating=label_of(each.name, None))
        inputs = {"j": each.times, "Xr": each.rating.value}
        result = Amount.exact(each.value.value, each.value.unit.symbol)
        first.add(f"ratings.{each.name}.{each.times:g}", label, "X = {j} × {Xr}", inputs, result, _("Rating"))
        out.legend |= {"j": _("Multiple"), "Xr": _("Rating")}
    out.steps[:0] = first.steps
