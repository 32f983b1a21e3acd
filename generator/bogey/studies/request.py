"""What is asked of a table of lives: the answers, or in words why there are none."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from typing import Any

from bogey.engine.estimate import FitOptions
from bogey.engine.fit import Bounded, LifeFit
from bogey.engine.lives import NoEstimate, Reason
from bogey.engine.modes import CompetingModes
from bogey.engine.weibull import CHARACTERISTIC_HAZARD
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
class Answers:
    """Each life that was asked for by its name, and the `reliability` at the length `at`."""

    lives: Mapping[str, Bounded]
    at: float | None = None
    reliability: Bounded | None = None

    def to_json(self) -> dict[str, Any]:
        """Only the keys that were asked for."""
        document: dict[str, Any] = {}
        if self.lives:
            document["lives"] = {name: asdict(life) for name, life in self.lives.items()}
        if self.reliability:
            document["reliability"] = {"at": self.at, **asdict(self.reliability)}
        return document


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

    def answers(self, fit: LifeFit | CompetingModes) -> Answers:
        """The lives at the `targets`, and the reliability `at` a length."""
        lives = {str(target): life_at(target, fit) for target in self.targets}
        return Answers(lives, self.at, fit.reliability(self.at) if self.at else None)

    @contextmanager
    def explained(self, context: str = "") -> Iterator[None]:
        """Turn the engine's NoEstimate into an error at this place, whose message starts with `context`."""
        try:
            yield
        except NoEstimate as fault:
            hint = _HINTS.get(fault.reason, "{remedy}").format(remedy=self.remedy)
            raise refusal("no-estimate", context + CAUSES[fault.reason], self.place, hint) from None


def life_at(target: Target, fit: LifeFit | CompetingModes) -> Bounded:
    """The life that a target names. Competing modes give no mean life."""
    if target.kind == "mean":
        assert isinstance(fit, LifeFit)
        return fit.mean()
    return fit.life(target.failed if target.kind == "quantile" else -math.expm1(-CHARACTERISTIC_HAZARD))
