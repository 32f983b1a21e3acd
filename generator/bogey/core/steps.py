"""A derivation: each number with its name, formula, inputs and unit."""

import functools
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from bogey.column_use import ColumnUse
from bogey.language import ENGLISH
from bogey.wording import Amount, Exhibit, Text, _
from bogey_schema.numbers import figure

_INPUT = re.compile(r"\{([^{}]+)\}")


@dataclass(frozen=True)
class Summation:
    """The rows that a step sums over, so that a sheet can sum them again.

    `columns` holds a heading and values by symbol. `terms` gives, for each input that is a sum, the pattern of one row.
    """

    title: Text
    columns: Mapping[str, tuple[Text, Sequence[float]]]
    terms: Mapping[str, str]


@dataclass(frozen=True)
class Step:
    """`pattern` is the formula with each input's symbol in braces. An `internal` step never goes to a supplier.

    With a `multiple`, the formula's value was rounded up to a multiple of it.
    """

    name: str
    label: Text
    symbol: str
    pattern: str
    inputs: Mapping[str, float]
    result: Amount
    source: Text = None
    internal: bool = False
    multiple: float | None = None
    summation: Summation | None = None

    @functools.cached_property
    def formula(self) -> str:
        """The formula in symbols."""
        return f"{self.symbol} = " + "".join(_INPUT.split(self.pattern)) if self.pattern else self.symbol

    @functools.cached_property
    def substituted(self) -> str:
        """The formula's right side with the values in it."""
        if not self.inputs or _INPUT.fullmatch(self.pattern):
            return ""
        return _INPUT.sub(lambda found: figure(self.inputs[found[1]], 7), self.pattern)

    def to_json(self) -> dict[str, Any]:
        """The step as `plan --format json` gives it."""
        return {
            "name": self.name,
            "label": ENGLISH(self.label),
            "formula": self.formula,
            "substituted": self.substituted,
            "inputs": dict(self.inputs),
            "value": self.result.value,
            "unit": self.result.unit,
            "source": ENGLISH(self.source),
        }


@dataclass
class Derivation:
    """The steps and tables of one test or analysis, in the order of calculation. `legend` names their symbols."""

    steps: list[Step] = field(default_factory=list)
    exhibits: list[Exhibit] = field(default_factory=list)
    legend: dict[str, Text] = field(default_factory=dict)
    tables: dict[str, ColumnUse] = field(default_factory=dict)
    """How each table of data was read, by its key in the test."""

    def add(
        self,
        name: str,
        label: Text,
        formula: str,
        inputs: Mapping[str, float],
        result: Amount,
        source: Text = None,
        **details: Any,
    ) -> float:
        """Record a step written as `symbol = pattern`, and return its value. `details` are fields of `Step`."""
        if not math.isfinite(result.value):
            raise OverflowError(name)
        symbol, _equals, pattern = formula.partition(" = ")
        self.steps.append(Step(name, label, symbol, pattern, inputs, result, source, **details))
        return result.value

    def rounding(self, name: str) -> float:
        """The multiple that the step with this name was rounded up to, or 0."""
        return next((step.multiple or 0 for step in self.steps if step.name == name), 0)

    def result(self, name: str) -> Amount | None:
        """The result of the step with this name, if there is one."""
        return next((step.result for step in self.steps if step.name == name), None)


def stated(source: Text) -> Text:
    """The source of an input: what the author gave, or else the requirement itself."""
    return source or _("Requirement")
