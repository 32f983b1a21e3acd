"""What is measured at an inspection, and its limits."""

import itertools
import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from bogey_schema import limits
from bogey_schema.model import Either, Model, about, bad_keys
from bogey_schema.numbers import NOISE
from bogey_schema.units import Quantity
from bogey_schema.values import (
    PER_CENT,
    Difference,
    EitherWay,
    Limit,
    Positive,
    Proportion,
    Reading,
    at_most,
    check_distinct,
)
from bogey_schema.words import Name, Prose, Setting, Wording, label_key

_POINTS = ("points", "point")
CHANGES = ("max_change", "max_increase", "max_decrease")


class LargerOf(Model):
    """A limit on a change that is a share or a quantity, whichever is larger."""

    larger_of: Annotated[list[Difference], at_most(2)] = about(
        "A share and a quantity, such as [10%, 5 mΩ].", shared=True
    )


ChangeLimit = Annotated[Difference | LargerOf, Either(dict)]
_LOWER: dict[str, Any] = {"label": "Lower limit", "stricter": "higher", "shared": True}
_UPPER: dict[str, Any] = {"label": "Upper limit", "stricter": "lower", "shared": True}
_CHANGE: dict[str, Any] = {"stricter": "lower", "unit_by": "recorded_in", "compared": "difference", "shared": True}


@dataclass(frozen=True)
class Allowance:
    """How far a reading may move: a `share` of the one that it counts from, an `amount`, or the larger of the two."""

    share: float | None
    amount: float | None

    def from_reading(self, reading: float) -> float:
        """The largest difference from this reading, in the unit that the lab records."""
        return max((self.share or 0.0) * abs(reading), self.amount or 0.0)


class Initial(Model):
    """The limits of a part's first reading. Each takes the place of the measurement's own."""

    min: Limit | None = about("The lowest acceptable first reading.", None, otherwise="../min", **_LOWER)
    max: Limit | None = about("The highest acceptable first reading.", None, otherwise="../max", **_UPPER)


class Measurement(Model):
    """Something measured on every sample at every inspection. A value out of limits is a failure."""

    min: Limit | None = about("The lowest acceptable value, with its unit.", None, unit_by="recorded_in", **_LOWER)
    max: Limit | None = about("The highest acceptable value, with its unit.", None, unit_by="recorded_in", **_UPPER)
    initial: Initial | None = about(
        "The limits when new: those of each part's first reading.", None, label="When new", shared=True
    )
    max_change: ChangeLimit | None = about(
        "How far a reading may move, either way, from that sample's first: a share such as 20%, a quantity, or"
        " `{larger_of: [10%, 5 mΩ]}`. For a measurement in % or without a unit, write a difference as `2 points`.",
        None,
        label="Largest change",
        **_CHANGE,
    )
    max_increase: ChangeLimit | None = about(
        "As `max_change`, for a rise alone.", None, label="Largest rise", otherwise="max_change", **_CHANGE
    )
    max_decrease: ChangeLimit | None = about(
        "As `max_change`, for a fall alone.", None, label="Largest fall", otherwise="max_change", **_CHANGE
    )
    change_from: Literal["first", "previous"] | None = about(
        "With `previous`, a change counts from the part's last reading before this test, or else from its first in it.",
        None,
        label="Change counts from",
        shared=True,
    )
    min_cpk: Positive | None = about(
        "The lowest Cpk of the final readings, with the sample standard deviation.",
        None,
        label="Lowest Cpk",
        stricter="higher",
        shared=True,
    )
    at: dict[Name, Annotated[list[Setting], at_most(limits.COMBINATIONS)]] = about(
        "Conditions with their values. It is read at each combination of them.",
        {},
        label="Read at",
        stricter="more",
        compared="value",
        has_fallback=True,
        ordered=False,
        shared=True,
    )
    unit: Name | None = about(
        "The unit, for a measurement that is only recorded.", None, stricter="neither", compared="unit", shared=True
    )
    label: Wording | None = label_key("Its name in documents. By default, its key.")
    method: Wording | None = about("How to measure it.", None, shared=True)
    source: Wording | None = about("Where the limits come from.", None, role="editorial")

    @property
    def recorded_in(self) -> str:
        """The unit in which the lab records it."""
        ends = [self.max, self.min]
        if self.initial:
            ends += [self.initial.max, self.initial.min]
        units = [limit.unit for limit in ends if limit]
        units += [term.unit for key in CHANGES for term in self._terms(key) if term.unit not in ("%", *_POINTS)]
        return self.unit or next(filter(None, units), "")

    @property
    def is_percent(self) -> bool:
        """Whether it is recorded in per cent."""
        return self.recorded_in.startswith("%")

    @property
    def limits_change(self) -> bool:
        """Whether a reading may move only so far, one way or both."""
        return bool(self.given(*CHANGES))

    @property
    def needs_first_reading(self) -> bool:
        """Whether each part must be read before the test, too."""
        return self.limits_change or self.initial is not None

    @property
    def has_limits(self) -> bool:
        """Whether a reading after the first can fail."""
        return bool(self.min or self.max) or self.limits_change

    @property
    def rise(self) -> Allowance | None:
        """How far a reading may go up."""
        return self._allowance("max_increase") or self._allowance("max_change")

    @property
    def fall(self) -> Allowance | None:
        """How far a reading may go down."""
        return self._allowance("max_decrease") or self._allowance("max_change")

    @property
    def changes_by_share(self) -> bool:
        """Whether its limits on a change are shares alone."""
        return self.limits_change and not any(way and way.amount is not None for way in (self.rise, self.fall))

    def when_new(self) -> Self:
        """This measurement with the limits of a first reading as its `min` and `max`."""
        if self.initial is None:
            return self
        ends = {"min": self.initial.min or self.min, "max": self.initial.max or self.max}
        return self.model_copy(update=ends | {"unit": self.recorded_in})

    def combinations(self) -> list[tuple[Quantity | Prose, ...]]:
        """Each combination of the values in `at`. Without any, there is one that is empty."""
        return list(itertools.product(*self.at.values()))

    def canonical(self) -> dict[str, Any]:
        values = super().canonical()
        for key in CHANGES:
            allowance = self._allowance(key)
            if allowance and allowance.share is not None:
                values[key] = Proportion(allowance.share)
                if allowance.amount is not None:
                    values[key] = [values[key], Reading(allowance.amount, self.recorded_in)]
        if self.initial:
            ends = {key: getattr(self.initial, key) for key in self.initial.given("min", "max")}
            with_units = {key: Reading(end.value, end.unit or self.recorded_in) for key, end in ends.items()}
            values["initial"] = self.initial.model_copy(update=with_units)
        if self.change_from == "first":
            values["change_from"] = None
        return values

    def bound(self, key: Literal["min", "max"]) -> float | None:
        """A limit in the unit that the lab records. A bare number is in that unit already."""
        limit = self.min if key == "min" else self.max
        if limit is None:
            return None
        return limit.to(self.recorded_in) if limit.unit else limit.value

    def _terms(self, key: str) -> list[Reading]:
        change = getattr(self, key)
        if isinstance(change, LargerOf):
            return change.larger_of
        return [change] if change else []

    def _allowance(self, key: str) -> Allowance | None:
        share = amount = None
        for term in self._terms(key):
            if term.unit == "%":
                share = term.value / 100
            elif not term.unit:
                share = term.value
            else:
                amount = self._difference(term)
        return None if share is None and amount is None else Allowance(share, amount)

    def _difference(self, change: Reading) -> float | None:
        return change.value if change.unit in _POINTS else change.difference_in(self.recorded_in)

    def _check(self) -> None:
        self._check_ends("swap them")
        self.need("min_cpk", "min", "max", hint="add the limits that it is taken against")
        for key in self.given(*CHANGES):
            self._check_change(key)
        self.need("change_from", *CHANGES, hint="add a limit on the change, or remove it")
        if self.initial:
            self._check_initial(self.initial)
        for name, values in self.at.items():
            if not values:
                raise bad_keys("missing-key", f"{name} has no values", "list them, or remove it", "at", name)
            check_distinct(values, "at", name)
        if math.prod(map(len, self.at.values())) > limits.COMBINATIONS:
            raise bad_keys("limit", f"at gives more than {limits.COMBINATIONS} combinations", "split the test", "at")

    def _check_ends(self, hint: str, *above: str) -> None:
        low, high = self.bound("min"), self.bound("max")
        for key, value in (("min", low), ("max", high)):
            if getattr(self, key) and value is None:
                message = f"{key} is not in {self.recorded_in}"
                raise bad_keys("wrong-unit", message, "use one unit throughout", *above, key)
        if low is not None and high is not None and low > high:
            raise bad_keys("out-of-range", "min is above max", hint, *(above or ("min",)))

    def _check_initial(self, initial: Initial) -> None:
        if not (initial.min or initial.max):
            raise bad_keys("missing-key", "initial has no limit", "add min or max", "initial")
        new = self.when_new()
        new._check_ends("a limit that initial leaves out stays as it is, so give both", "initial")
        low, high, lowest_new, highest_new = self.bound("min"), self.bound("max"), new.bound("min"), new.bound("max")
        is_stuck_low = _is_beyond(highest_new, low, self.rise, 1)
        if is_stuck_low or _is_beyond(lowest_new, high, self.fall, -1):
            message = "no part that meets initial can come within min and max by the change that is allowed"
            raise bad_keys("conflicting-keys", message, "check the limits and their units", "initial")

    def _check_change(self, key: str) -> None:
        for term in self._terms(key):
            if term.value < 0:
                raise bad_keys("out-of-range", f"{key} is below 0", "the key says which way: drop the sign", key)
            if isinstance(term, EitherWay) and key != "max_change":
                raise bad_keys("conflicting-keys", f"{key} is for one way", "drop the ±, or write max_change", key)
            if self._is_a_share_with_words(term):
                hint = "write a share alone, or {larger_of: [10%, 5 mΩ]}; if that is the readings' unit, add it as unit"
                raise bad_keys("ambiguous-number", f"{key} would be a difference in the unit {term.unit!r}", hint, key)
            if not term.unit and term.value > 1:
                hint = f"write {term.value:g}% or {term.value:g} {self.recorded_in or 'points'}"
                raise bad_keys("missing-unit", f"{key} is {term.value:g}, without a unit", hint, key)
            if term.unit == "%" and self.is_percent:
                hint = f"write {term.value:g} points for a difference, or {term.value / 100:g} for a share"
                raise bad_keys("ambiguous-number", "of a measurement in %, a change in % reads two ways", hint, key)
            if term.unit not in ("", "%") and self._difference(term) is None:
                raise bad_keys("wrong-unit", f"{key} is not in {self.recorded_in}", "use one unit, or %", key)
        own, both_ways = self._allowance(key), self._allowance("max_change")
        if own is None or (isinstance(getattr(self, key), LargerOf) and None in (own.share, own.amount)):
            message, hint = "larger_of needs one share and one quantity", "write {larger_of: [10%, 5 mΩ]}"
            raise bad_keys("missing-key", message, hint, key)
        if both_ways and ((own.share or 0) > (both_ways.share or 0) or (own.amount or 0) > (both_ways.amount or 0)):
            hint = "write max_increase and max_decrease, without max_change"
            raise bad_keys("conflicting-keys", f"{key} may allow more than max_change does", hint, key)

    def _is_a_share_with_words(self, term: Reading) -> bool:
        """Any words may be a unit, so `5% of initial` would be read as 5 points where nothing else gives the unit."""
        is_declared = self.unit or self.min or self.max or self.initial
        return "%" in term.unit and " " in term.unit and term.unit not in PER_CENT and not is_declared


def _is_beyond(start: float | None, limit: float | None, allowance: Allowance | None, way: int) -> bool:
    """Whether a reading cannot get from `start` to a limit above it (`way` 1) or below it (−1)."""
    if start is None or limit is None or allowance is None:
        return False
    return way * (limit - start) > allowance.from_reading(start) * (1 + NOISE)
