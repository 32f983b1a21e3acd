"""How far a run has got, and when it should end. Only the record's own dates count, and never today's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from bogey.core.kind import TestPlan
from bogey.core.plan import Run
from bogey.core.verdict import Entry
from bogey.wording import Amount, Text, _


@dataclass(frozen=True)
class Progress:
    """`share` is of all the length that the needed samples must run. `running` counts those on the rig."""

    share: float = 0.0
    running: int = 0
    expected_end: date | None = None

    @property
    def in_words(self) -> Text:
        """For a run that has samples on the rig."""
        done = Amount(math.floor(100 * self.share), "%")
        if self.expected_end:
            return _("Running: {done} done, and expected to end on {day}.", done=done, day=self.expected_end)
        return _("Running: {done} done.", done=done)


def progress_of(run: Run, plan: TestPlan, entries: Sequence[Entry], needed: int, as_of: date | None) -> Progress:
    """A sample that is finished counts whole, and one that the rig spoilt not at all."""
    length, shares, ends = plan.bogey.value, [], []
    for entry in entries:
        if plan.rule.has_finished(entry):
            shares.append(1.0)
        elif length and not entry.spoilt:
            shares.append(min(entry.reached / length, 1.0))
            if entry.is_running and entry.can_run_on:
                ends.append(_expected_end(run, entry, shares[-1], as_of))
    share = math.fsum(sorted(shares, reverse=True)[:needed]) / needed if needed else 1.0
    is_known = bool(ends) and None not in ends and len(shares) >= needed
    return Progress(share, len(ends), max(filter(None, ends)) if is_known else None)


def _expected_end(run: Run, entry: Entry, share: float, as_of: date | None) -> date | None:
    """At the sample's own pace so far, or else at the rig's planned one."""
    if entry.started is None:
        return None
    if share and as_of and as_of > entry.started:
        days = (as_of - entry.started).days / share
    elif run.plan.time:
        days = run.plan.time.days(1)
    else:
        return None
    end = entry.started.toordinal() + days
    return date.fromordinal(math.ceil(end)) if end < date.max.toordinal() else None
