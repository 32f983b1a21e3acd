"""What every study of lives has: what was asked, and the answers or the reason that there are none."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from typing import Any

from bogey.engine.estimate import FitOptions
from bogey.engine.fit import Bounded, LifeFit
from bogey.engine.lives import LifeData, NoEstimate, Reason
from bogey.engine.modes import CompetingModes
from bogey.engine.weibull import CHARACTERISTIC_HAZARD
from bogey.studies.fit_summary import TableRow, bounded_row, bounds_header, life_name, reliability_row
from bogey.studies.study import Study
from bogey.tables import Lives
from bogey.wording import Amount, Exhibit, Text
from bogey_schema.diagnostics import Place, refusal
from bogey_schema.life import Target

CAUSES: dict[Reason, str] = {
    "no-failures": "no sample failed, so the data say nothing about the shape",
    "no-spread": "the failures have no spread below the longest life, so the shape has no finite estimate",
    "too-few-failures": "rank regression needs failures at two different lives",
    "intervals": "rank regression cannot use intervals",
    "one-level": "failures are needed at two or more levels",
    "no-convergence": "the likelihood has no maximum that can be found",
    "needs-two-failures": "conditional bounds need at least two failures",
    "needs-three-failures": "conditional bounds against stress need at least three failures",
}
_HINTS: dict[Reason, str] = {
    "too-few-failures": "use maximum likelihood (mle), or {remedy}",
    "intervals": "use maximum likelihood (mle)",
    "one-level": "test at another stress",
    "needs-two-failures": "use likelihood bounds, or {remedy}",
    "needs-three-failures": "use likelihood bounds, or {remedy}",
}


@dataclass(frozen=True)
class FitRequest:
    """`remedy` tells the user how to supply the shape where the data cannot.

    `at` is in the unit of the lives. `use` is a service stress, in the unit of its column.
    """

    options: FitOptions
    place: Place
    remedy: str
    targets: tuple[Target, ...] = ()
    at: float | None = None
    use: float | None = None

    @contextmanager
    def explained(self, context: str = "") -> Iterator[None]:
        """Turn the engine's NoEstimate into an error at this place, whose message starts with `context`."""
        try:
            yield
        except NoEstimate as fault:
            hint = _HINTS.get(fault.reason, "{remedy}").format(remedy=self.remedy)
            raise refusal("no-estimate", context + CAUSES[fault.reason], self.place, hint) from None


class FitStudy(Study):
    """A study of `data`, which are all of these lives by default. Make it within `request.explained()`.

    `estimates` are by their keys in the JSON, and `rows` show them. `answers` are the lives asked for, by name.
    """

    def __init__(self, lives: Lives, request: FitRequest, data: LifeData | None = None) -> None:
        super().__init__(lives.warnings, lives.columns, request.place)
        self.lives, self.request, self.data = lives, request, data or life_data(lives)
        self.unit, self.confidence = lives.unit, request.options.confidence
        self.estimates: dict[str, Bounded] = {}
        self.rows: list[TableRow] = []
        self.answers: dict[str, Bounded] = {}
        self.reliability: Bounded | None = None

    def record(self, key: str, label: Text, found: Bounded, unit: str = "") -> None:
        """Add an estimate. One without a label is for the JSON alone."""
        self.estimates[key] = found
        if label:
            self.rows.append(bounded_row(label, found, unit))

    def answer(self, fit: LifeFit | CompetingModes) -> None:
        """Find the lives and the reliability that were asked for."""
        self.answers = {str(target): life_at(target, fit) for target in self.request.targets}
        if self.request.at:
            self.reliability = fit.reliability(self.request.at)

    def fit_json(self) -> dict[str, Any]:
        """The estimates, what they rest on, and any answers."""
        document: dict[str, Any] = {key: found.value for key, found in self.estimates.items()}
        document["bounds"] = {key: {"lower": each.lower, "upper": each.upper} for key, each in self.estimates.items()}
        document.update(failures=self.data.failures, suspensions=self.data.suspensions, confidence=self.confidence)
        if self.answers:
            document["lives"] = {name: asdict(life) for name, life in self.answers.items()}
        if self.reliability:
            document["reliability"] = {"at": self.request.at, **asdict(self.reliability)}
        return document

    def answer_rows(self, lives: Mapping[str, Bounded]) -> list[TableRow]:
        """A row for each of these lives, and one for the reliability."""
        rows = [bounded_row(life_name(name), life, self.unit) for name, life in lives.items()]
        if self.reliability and self.request.at:
            rows.append(reliability_row(Amount.exact(self.request.at, self.unit), self.reliability))
        return rows

    def table(self, title: Text, rows: Sequence[TableRow], note: Text = None) -> Exhibit:
        """Rows of estimates with their bounds."""
        return Exhibit(title, bounds_header(self.confidence), tuple(rows), note)


def life_data(lives: Lives) -> LifeData:
    """A table's lives as the engine takes them."""
    return LifeData.of(lives.lower, lives.upper, lives.counts)


def life_at(target: Target, fit: LifeFit | CompetingModes) -> Bounded:
    """The life that a target names. Competing modes give no mean life."""
    if target.kind == "mean":
        assert isinstance(fit, LifeFit)
        return fit.mean()
    return fit.life(target.failed if target.kind == "quantile" else -math.expm1(-CHARACTERISTIC_HAZARD))
