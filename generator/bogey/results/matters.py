"""Reservations → matters: what a person is asked to accept, and whether one has."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

from bogey.core.matters import Decision, Matter, accepted_by_id
from bogey.core.plan import Plan
from bogey.core.verdict import Reservation
from bogey.language import Language
from bogey.results.records import Returned
from bogey_schema.project import digest

_MOST_KEPT = 2000  # Of an added sheet, say, in a decision that someone must review.


@dataclass(frozen=True)
class Acceptances:
    """The decisions on one spec's results from one supplier."""

    plan: Plan
    supplier: str
    decisions: tuple[Decision, ...]
    by_id: Mapping[str, Decision]

    @staticmethod
    def of(plan: Plan, decisions: Iterable[Decision] = (), supplier: str = "") -> "Acceptances":
        """`decisions` are all of the project's."""
        decisions = tuple(decisions)
        return Acceptances(plan, supplier, decisions, accepted_by_id(decisions, "results", "carry-over"))

    def settle(self, reservation: Reservation, key: str, serials: Collection[str]) -> Reservation:
        """The reservation with its matter, which is tied to the run, the supplier, the parts and what was entered."""
        summary = Language("en", self.plan.citations)(reservation.text)
        entered = reservation.entered or summary
        if len(entered) > _MOST_KEPT:
            entered = f"{entered[:_MOST_KEPT]}… (digest {digest(entered.encode(errors='replace'))[:16]})"
        facts = {
            "code": "remark" if reservation.is_a_remark else reservation.code,
            "supplier": self.supplier,
            "serial numbers": ", ".join(sorted(serials)),
            "entered": entered,
        }
        matter = Matter(self.plan.id, key, summary, {name: text for name, text in facts.items() if text})
        return replace(reservation, matter=matter, accepted=self.by_id.get(matter.id, reservation.accepted))

    def on_file(self, reservation: Reservation, key: str, returned: Returned) -> Reservation:
        """Like `settle`, with a file's parts for that run. A general reservation is tied to all its parts."""
        if reservation.matter:
            return reservation
        if reservation.is_general:
            return self.settle(reservation, "", returned.serials)
        return self.settle(reservation, key, returned.records[key].serials)


def distinct(reservations: Iterable[Reservation]) -> tuple[Reservation, ...]:
    """Each matter once."""
    found: dict[object, Reservation] = {}
    for reservation in reservations:
        found.setdefault(reservation.id or id(reservation), reservation)
    return tuple(found.values())
