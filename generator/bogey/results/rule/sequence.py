"""In a sequence, each step decides which parts count in the next."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from bogey.core.kind import MeasuringPoint, TestPlan
from bogey.core.plan import Run
from bogey.core.verdict import Entry
from bogey.results.records import Value
from bogey.results.rule.inspections import Seen, first_reading
from bogey.results.rule.judged import Judged
from bogey.results.rule.measured import Measured
from bogey.wording import Text, _


@dataclass
class Parts:
    """What the steps so far have left of the parts. `sound` is None before the first, and for a test on its own.

    `dropped` went into a step for only some parts, and did not come through it.
    `last_readings` are keyed by sample and measuring point.
    """

    sound: set[str] | None = None
    dropped: set[str] = field(default_factory=set)
    failed: dict[str, Entry] = field(default_factory=dict)
    spoilt: set[str] = field(default_factory=set)
    steps: list[Judged] = field(default_factory=list)
    ended: dict[str, date] = field(default_factory=dict)
    last_readings: dict[tuple[str, str], Value] = field(default_factory=dict)

    def came_through(self, entry: Entry) -> bool:
        """Whether the part finished every earlier step."""
        return entry.sample not in self.dropped and (self.sound is None or entry.sample in self.sound)

    def why_left_out(self, entry: Entry, plan: TestPlan) -> Text:
        """A part that skipped a step cannot help a later one to pass, but its failure still counts."""
        if entry.sample in self.failed:
            return _("failed in an earlier step")
        if entry.sample in self.spoilt:
            return _("spoilt by the rig in an earlier step")
        if self.came_through(entry) or plan.rule.has_failed(entry):
            return None
        return _("did not finish every earlier step")

    def lost_from_the_life_of(self, run: Run) -> tuple[Entry, ...]:
        """The parts that failed in the earlier portions of a run's life, as failures before the run began."""
        portions = [step for step in self.steps if step.run.key in run.earlier_portions]
        lost = [entry for step in portions for entry in step.entries if entry.is_failure]
        return tuple(replace(entry, reached=0, failed=True, fault=None) for entry in lost)

    def measuring(self, point: MeasuringPoint, plan: TestPlan, seen: Seen) -> Measured:
        """What the readings at a point are compared with. `plan` and `seen` are this step's."""
        firsts, new = {}, {}
        steps = [step for step in self.steps if point.is_among(step.plan.points)]
        for sample, own in seen.items():
            readers = [step for step in steps if sample in step.seen or not step.run.is_partial]
            first = _earlier_reading(point, sample, readers) if readers else first_reading(plan, own, point.key)
            if first and point.measurement.limits_change:
                firsts[sample] = first
            if point.measurement.initial and not readers:
                new[sample] = first
        return Measured(point, firsts, new)

    def advance(self, judged: Judged) -> None:
        """Take the parts through a step."""
        finished = filter(judged.plan.rule.has_finished, judged.entries)
        sound = {entry.sample for entry in finished if entry.can_run_on}
        if judged.run.is_partial:
            self.dropped |= {entry.sample for entry in judged.entries} - sound
        else:
            self.sound = sound
        self.failed |= {entry.sample: entry for entry in judged.entries if entry.is_failure}
        self.spoilt |= {entry.sample for entry in judged.entries if entry.spoilt}
        self.ended |= {entry.sample: entry.ended for entry in judged.entries if entry.ended}
        self.steps.append(judged)
        for sample, own in judged.seen.items():
            for inspection in own:
                self.last_readings |= {(sample, key): value for key, value in inspection.values.items()}


def _earlier_reading(point: MeasuringPoint, sample: str, readers: Sequence[Judged]) -> Value | None:
    """The one that a part's change counts from, in the earlier steps that were to read this point on it."""
    if point.measurement.change_from == "previous":
        step, rule = readers[-1], readers[-1].plan.rule
        end = next((rule.end_of(entry) for entry in step.entries if entry.sample == sample), rule.least_length)
        finals = [seen for seen in step.seen.get(sample, ()) if point.key in seen.values and seen.at >= end]
        value = finals[-1].values[point.key] if finals else None
    else:
        step = readers[0]
        value = first_reading(step.plan, step.seen.get(sample, ()), point.key)
    return value and value.converted(step.plan.test.measurements[point.name].recorded_in, point.measurement.recorded_in)
