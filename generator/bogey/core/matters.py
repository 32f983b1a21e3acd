"""What only a person can settle, and what that person decided."""

import datetime
import json
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from bogey_schema.project import digest
from bogey_schema.records import storable

DecisionKind = Literal["change", "same-meaning", "results", "carry-over"]


@dataclass(frozen=True)
class Matter:
    """A change that the gate stops, or a reservation on a result.

    What was decided is in words: `old` and `new` hold a change's values by key, and `facts` all that a result's
    matter rests on. The id is their digest, so a decision's file cannot show one thing and clear another.
    `summary` is for the reader alone.
    """

    spec: str
    test: str
    summary: str = field(default="", compare=False)
    facts: Mapping[str, str] = field(default_factory=dict)
    old: Mapping[str, str] = field(default_factory=dict)
    new: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("facts", "old", "new"):
            stored = {_plain(key): _plain(text) for key, text in getattr(self, name).items()}
            object.__setattr__(self, name, stored)

    @property
    def id(self) -> str:
        """A digest of just what was decided."""
        decided = [self.spec, self.test, self.facts, self.old, self.new]
        return digest(json.dumps(decided, sort_keys=True).encode())[:12]


@dataclass(frozen=True)
class Decision:
    """One call of `bogey accept`, kept in `file`. Its `id` tells it from a later one on the same matters."""

    id: str
    kind: DecisionKind
    by: str
    when: datetime.datetime
    reason: str
    matters: tuple[Matter, ...]
    file: str = field(default="", compare=False)

    @property
    def date(self) -> datetime.date:
        """The day on which it was made, where it was made."""
        return self.when.date()

    def to_json(self) -> dict[str, str]:
        """Who decided, why and when."""
        return {"by": self.by, "reason": self.reason, "date": self.date.isoformat()}


def accepted_by_id(decisions: Iterable[Decision], *kinds: DecisionKind) -> dict[str, Decision]:
    """The decision that settles each matter, by the matter's id. Of several, the last one counts."""
    found: dict[str, Decision] = {}
    for decision in decisions:
        if decision.kind in kinds:
            found |= dict.fromkeys((matter.id for matter in decision.matters), decision)
    return found


def _plain(text: str) -> str:
    return storable(unicodedata.normalize("NFC", text))
