"""The phases of a test."""

from collections.abc import Sequence
from typing import Annotated, Any

from bogey_schema.laws.base import Climate
from bogey_schema.model import Either, Model, about, bad_keys
from bogey_schema.procedure import Condition
from bogey_schema.values import Length, Load, PositiveShare, check_distinct, check_whole
from bogey_schema.words import Name, Wording, label_key


class TestPhase(Model):
    """One part of a test. Give every phase a share, or every phase a length."""

    name: Name = about("The phase's name.", shared=True)
    label: Wording | None = label_key("Its name in documents. By default, its `name`.")
    share: PositiveShare | None = about(
        "Its share of the test's length. The shares sum to 100 %.", None, role="number", shared=True
    )
    length: Length | None = about("Its length in one pass.", None, role="number", shared=True)
    conditions: dict[Name, Condition] = about(
        "What the lab holds in this phase, in place of the test's own.", {}, shared=True
    )
    stresses: dict[Name, Annotated[Load | Climate, Either(list, dict)]] = about(
        "Levels that replace the `test` level of a stress.", {}, role="number", shared=True
    )

    def canonical(self) -> dict[str, Any]:
        return super().canonical() | {"name": None}

    def _check(self) -> None:
        self.need_one_of("share", "length")


def check_phases(phases: Sequence[TestPhase]) -> None:
    """Phases have names of their own, and either all have lengths, or shares that make a whole."""
    check_distinct([phase.name for phase in phases], "phases")
    for index, phase in enumerate(phases):
        if (phase.share is None) != (phases[0].share is None):
            message, hint = "some phases have a share, and some a length", "give all of them the one or the other"
            raise bad_keys("conflicting-keys", message, hint, "phases", index, *phase.given("share", "length"))
    if phases and phases[0].share:
        check_whole([phase.share or 0 for phase in phases], "phases")
