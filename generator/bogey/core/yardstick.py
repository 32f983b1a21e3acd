"""A test as the measure of another revision. The diff and the stale-sheet check know a kind by this class alone."""

from dataclasses import dataclass

from bogey.core.context import KeyPath
from bogey.core.phases import Applied
from bogey.wording import Amount, Text, _
from bogey_schema.kinds.base import Test


@dataclass(frozen=True)
class Yardstick:
    """This one only counts samples. A kind with a load or a length extends it."""

    test: Test
    applied: Applied

    def is_covered_by(self, run: Applied, claim: "Yardstick | None" = None) -> bool:
        """Whether passing that test would show this requirement's numbers. The models are this test's own.

        Two revisions can tell the lab the same and still claim more or less. A diff knows that one's `claim`; a test
        sheet does not.
        """
        own = self.applied
        is_as_strict = run.samples >= own.samples and run.allowed_failures <= own.allowed_failures
        return run.kind == own.kind and is_as_strict and self.has_parts_of(run)

    def has_parts_of(self, run: Applied) -> bool:
        """Whether that test drew on as many lots, each as large, and on as many readings for any Cpk."""
        own = self.applied
        if run.samples < own.samples and any(measured.min_cpk for measured in self.test.measurements.values()):
            return False
        return own.lots == 1 or (run.lots >= own.lots and run.samples / run.lots >= own.samples / own.lots)

    def gives_away(self, old: "Yardstick") -> bool:
        """Whether it is easier than an old test, although each of the two covers the other."""
        return False

    def assumptions(self) -> dict[KeyPath, float]:
        """The numbers of its models that may be wrong, such as an exponent."""
        return {}

    def figures(self) -> dict[str, tuple[Text, Amount]]:
        """The labelled numbers that a diff compares, besides the steps."""
        return {
            "samples": (_("Samples"), Amount(self.applied.samples)),
            "lots": (_("Lots"), Amount(self.applied.lots)),
            "allowed_failures": (_("Allowed failures"), Amount(self.applied.allowed_failures)),
        }

    def length_causes(self, old: "Yardstick") -> dict[KeyPath, float]:
        """How much of the change in length each input caused, as factors."""
        return {}
