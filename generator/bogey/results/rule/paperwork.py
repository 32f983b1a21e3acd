"""What a whole sheet leaves in doubt: who ran the tests, with what, and on which parts."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from bogey.core.plan import Plan, Run
from bogey.core.verdict import Reservation
from bogey.results.records import Paperwork, Record, Returned
from bogey.wording import _, some_of


def of_run(plan: Plan, returned: Returned, key: str) -> Iterator[Reservation]:
    """Those of the sheet that touch this run."""
    yield from shared_parts(plan.runs[key], returned.records, plan)
    general = list(returned.reservations)
    if returned.paperwork:
        yield from _out_of_date(returned.paperwork, returned.records[key])
        general += _missing(returned.paperwork, returned.last_day)
    for reservation in general:
        yield replace(reservation, is_general=True)


def _missing(paperwork: Paperwork, day: date | None) -> Iterator[Reservation]:
    """To accept one week's sheet unsigned is not to accept the next one so."""
    if not paperwork.laboratory:
        yield Reservation("no-laboratory", _("The sheet does not name the laboratory."), paperwork.place, "no name")
    if not any(signature.name and signature.day for signature in paperwork.signatures):
        text = _("Nobody at the laboratory has signed the sheet, with a name and a date.")
        yield Reservation("no-sign-off", text, paperwork.place, f"no signature up to {day or 'any date'}")


def _out_of_date(paperwork: Paperwork, record: Record) -> Iterator[Reservation]:
    """A certificate that ran out, or a signature given, before a run's last date."""
    last = record.last_day
    expired = [item for item in paperwork.equipment if last and item.day and item.day < last]
    if expired:
        text = _("A calibration ran out on {day}, before this test ended.", day=expired[0].day)
        entered = "; ".join(f"{item.name} until {item.day}" for item in expired)
        yield Reservation("calibration-expired", text, expired[0].place, f"{entered}; run until {last}")
    early = [signature for signature in paperwork.signatures if last and signature.day and signature.day < last]
    if early:
        text = _("The sheet was signed on {day}, before this test ended.", day=early[0].day)
        yield Reservation("too-quick", text, early[0].place, f"signed {early[0].day}; run until {last}")


def shared_parts(run: Run, records: Mapping[str, Record], plan: Plan) -> Iterator[Reservation]:
    """Each leg has parts of its own. `records` are by the keys of their runs."""
    if run.position > 1:
        return
    others: set[str] = set()
    for key, record in records.items():
        if key in plan.runs and key != run.key and plan.runs[key].position <= 1:
            others |= record.serials
    shared = [entry for entry in records[run.key].entries if entry.part in others]
    if shared:
        names = some_of([entry.serial for entry in shared])
        text = _("The serial number {names} is also in another test, which needs parts of its own.", names=names)
        entered = "also elsewhere: " + ", ".join(entry.part for entry in shared)
        yield Reservation("repeated-serial", text, shared[0].place, entered)
