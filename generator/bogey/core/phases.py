"""Phases: the parts of a test that the lab runs in order, and what they come to in the field."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from bogey.core.stress import Law, Level


@dataclass(frozen=True)
class Phase:
    """`length` is one pass, and `share` its part of the test before rounding. A test of one phase gives it no name.

    `levels` holds the stresses that this phase sets otherwise than the test does.
    """

    name: str
    length: float
    share: float = 1.0
    levels: Mapping[str, Level] = field(default_factory=dict)

    def factor(self, laws: Mapping[str, Law]) -> float:
        """The acceleration factor while this phase runs. Stresses act independently, so their factors multiply."""
        return math.prod(
            law.changed(test=self.levels.get(name, law.inputs["test"])).factor() for name, law in laws.items()
        )


def programme_factor(phases: Sequence[Phase], laws: Mapping[str, Law]) -> float:
    """The acceleration factor of a whole test: Σ share × factor."""
    return math.fsum(phase.share * phase.factor(laws) for phase in phases)


@dataclass(frozen=True)
class Applied:
    """What the lab was told to do, in plain numbers. `stresses` holds each one's law, dimension and level."""

    kind: str
    unit: str
    samples: int
    allowed_failures: int
    lots: int
    repeat: int
    phases: tuple[Phase, ...]
    stresses: Mapping[str, tuple[str, str, Level]]

    @property
    def length(self) -> float:
        """What each sample had to reach."""
        return total_length(self.phases, self.repeat)

    def twins_in(self, other: "Applied") -> dict[str, str] | None:
        """Each stress's name in the other test, where it may have been renamed. None unless all pair up by law."""
        renamed = {stress[:2]: name for name, stress in other.stresses.items() if name not in self.stresses}
        twins = {}
        for name, own in self.stresses.items():
            twin = name if name in other.stresses else renamed.get(own[:2])
            if twin and other.stresses[twin][:2] == own[:2]:
                twins[name] = twin
        is_paired = len(twins) == len(self.stresses) and sorted(twins.values()) == sorted(other.stresses)
        return twins if is_paired else None


def total_length(phases: Sequence[Phase], repeat: int) -> float:
    """The length of all passes."""
    return float(f"{repeat * math.fsum(phase.length for phase in phases):.15g}")
