"""How a test's samples decide its verdict. The test sheet's formulas and `evaluate` both follow this."""

from dataclasses import dataclass

from bogey.core.verdict import Entry, Verdict


@dataclass(frozen=True, kw_only=True)
class DecisionRule:
    """This one counts failures. A kind that decides otherwise extends it.

    A sample is through at `least_length`, the lower end of the tolerance on `length`, or where an ending event came.
    One that breaks at or below `last_counted_break` has failed. With `needs_inspection`, a sample is finished only with
    its final inspection. Only a rule that `decides_by_count` is repeated in a sheet's formulas.
    """

    length: float
    least_length: float
    last_counted_break: float
    allowed_failures: int
    has_ending_event: bool
    needs_inspection: bool
    decides_by_count: bool = True

    def end_of(self, entry: Entry) -> float:
        """The length at which a sample's run is over."""
        if self.has_ending_event and entry.event_came and entry.reached > 0:
            return min(entry.reached, self.least_length)
        return self.least_length

    def has_failed(self, entry: Entry) -> bool:
        """Whether the sample failed within the test. A fault arose after the last clean inspection."""
        if entry.failed and (entry.is_short or entry.reached <= self.last_counted_break):
            return True
        return entry.fault is not None and (entry.fault.clean is None or entry.life < self.length)

    def has_finished(self, entry: Entry) -> bool:
        """Whether the sample's outcome is known: it failed within the test, or came through it whole."""
        if self.has_failed(entry):
            return True
        return entry.reached >= self.end_of(entry) and not (entry.spoilt or entry.is_short or entry.lacks)

    def decide(self, entries: tuple[Entry, ...], needed: int) -> Verdict:
        """The verdict, where `needed` samples must finish. Lots and Cpk are judged after it."""
        if sum(map(self.has_failed, entries)) > self.allowed_failures:
            return "fail"
        return "pass" if sum(map(self.has_finished, entries)) >= needed else "incomplete"
