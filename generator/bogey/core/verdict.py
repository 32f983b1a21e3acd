"""What a lab sends back for each sample, and the words of a verdict."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from bogey.core.matters import Decision, Matter
from bogey.language import ENGLISH
from bogey.wording import Text, _
from bogey_schema.diagnostics import Place

Verdict = Literal["pass", "fail", "incomplete"]
VERDICTS = {"pass": _("PASS"), "fail": _("FAIL"), "incomplete": _("INCOMPLETE")}
_WORST_FIRST: tuple[Verdict | None, ...] = ("fail", None, "incomplete", "pass")


def worst(verdicts: Iterable[Verdict | None]) -> Verdict | None:
    """None stands for no result at all, which is worse than an incomplete one."""
    return min(verdicts, key=_WORST_FIRST.index, default="pass")


@dataclass(frozen=True)
class Fault:
    """A failure found at the inspection `at`. It arose after `clean`, the sample's last clean one, if it had any."""

    at: float
    finding: Text
    clean: float | None = None


@dataclass(frozen=True)
class Entry:
    """One sample. `reached` is in the plan's unit. A `spoilt` sample was damaged by the rig, and cannot run on.

    `lacks` says why the sample is unfinished whatever it reached, such as a missing final inspection.
    One that `is_short` did not complete some phase or axis. `hours_taken` is known where its dates have times of day.
    `seconds_held` is how long it held a static load, where the lab said. With `event_came`, its run ended on the
    test's ending event.
    """

    sample: str
    reached: float
    failed: bool
    status: str
    place: Place
    serial: str = ""
    failure_mode: str = ""
    ended: date | None = None
    spoilt: bool = False
    fault: Fault | None = None
    lot: str = ""
    started: date | None = None
    lacks: Text = None
    is_short: bool = False
    hours_taken: float | None = None
    station: str = ""
    is_running: bool = False
    seconds_held: float | None = None
    event_came: bool = False

    @property
    def part(self) -> str:
        """The serial number in one spelling: SN-1 is sn 1, but 1-23 is not 12-3."""
        bare = re.sub(r"(?<!\d)[\W_]+|[\W_]+(?!\d)", "", self.serial.casefold())
        return re.sub(r"[\W_]+", "-", bare)

    @property
    def is_failure(self) -> bool:
        """Whether it failed at all, within the test or after it."""
        return self.failed or self.fault is not None

    @property
    def can_run_on(self) -> bool:
        """Whether it could go back on the rig."""
        return not (self.is_failure or self.spoilt)

    @property
    def life(self) -> float:
        """The length that a bound may credit: how far it got, but with a fault only to its last clean inspection."""
        if self.fault is None:
            return self.reached
        return min(self.fault.clean or 0.0, self.reached)


@dataclass(frozen=True)
class Reservation:
    """Something that whoever signs a verdict must know, though it does not change the verdict.

    `entered` is all that it rests on, where its text does not say all: accepting it holds for just that. One that
    `is_general` concerns the whole sheet, and one that `is_a_remark` is the lab's free text.
    An evaluation gives each its `matter`, and the decision that `accepted` it.
    """

    code: str
    text: Text
    place: Place | None = None
    entered: str = ""
    is_general: bool = False
    is_a_remark: bool = False
    matter: Matter | None = None
    accepted: Decision | None = None

    @property
    def id(self) -> str:
        """What `bogey accept results --only` takes."""
        return self.matter.id if self.matter else ""

    @property
    def in_words(self) -> Text:
        """Its text, with who accepted it and why."""
        if self.accepted is None:
            return self.text
        by, day, reason = self.accepted.by, self.accepted.date, self.accepted.reason
        if self.code == "carried-over":  # Its text gives the reason.
            return _("{text} Accepted by {by} on {date}.", text=self.text, by=by, date=day)
        return _("{text} Accepted by {by} on {date}: “{reason}”.", text=self.text, by=by, date=day, reason=reason)

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        place = self.place
        return {
            "id": self.id,
            "code": self.code,
            "message": ENGLISH(self.text),
            "file": place and place.file,
            "line": (place and place.line) or None,
            "cell": (place and place.cell) or None,
            "accepted": self.accepted and self.accepted.to_json(),
        }


@dataclass(frozen=True)
class Assessment:
    """What a kind of test reads in the results, beyond their count.

    `facts` stand beside the verdict, `advice` under "What now", and `remark` above the chart. `details` are for JSON.
    A kind that does not decide by count gives its own `reason`, and says by what `method` it shows a life.
    """

    demonstrated_life: float | None = None
    demonstrated_mileage_km: float | None = None
    achieved_confidence: float | None = None
    demonstrated: Text = None
    facts: tuple[tuple[Text, Text], ...] = ()
    advice: tuple[Text, ...] = ()
    remark: Text = None
    reason: Text = None
    method: Text = None
    reservations: tuple[Reservation, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)
