"""Sequences: which parts go through which tests, how many they are, and how long it takes."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bogey.core import describing
from bogey.core.context import Context
from bogey.core.kind import TestPlan
from bogey.core.plan import Run, SequencePlan
from bogey.planning.portions import earlier_portions
from bogey.wording import Text
from bogey_schema.measurement import CHANGES
from bogey_schema.spec import TestSequence
from bogey_schema.words import label_of


def plan_sequence(
    name: str, sequence: TestSequence, tests: Mapping[str, TestPlan], seen: Counter[str], context: Context
) -> SequencePlan:
    """`seen` counts the runs of each test so far, and is brought up to date."""
    plans = [tests[step.test] for step in sequence.steps]
    samples, lots = _parts(sequence, plans, context)
    runs: list[Run] = []
    for position, (step, plan) in enumerate(zip(sequence.steps, plans, strict=True), 1):
        seen[plan.name] += 1
        key = plan.name if seen[plan.name] == 1 else f"{plan.name}#{seen[plan.name]}"
        if key != plan.name and key in tests:
            message = f"{key} names a test, and also a later run of {plan.name}"
            raise context.error("repeated-key", message, "rename that test", "tests", position - 1)
        run = Run(key, seen.total(), plan, samples, lots, _days(plan, samples), name, position)
        if step.samples and step.samples != samples:
            _check_step(step.samples, run, context)
            run = replace(run, samples=step.samples, lots=plan.lots, days=_days(plan, step.samples), is_partial=True)
        runs.append(replace(run, earlier_portions=earlier_portions(plan, runs)))
    days = math.fsum(run.days or 0 for run in runs)
    spares = max(plan.test.spares for plan in plans)
    return SequencePlan(name, label_of(name, sequence.title), samples, lots, spares, tuple(runs), days)


def all_runs(sequences: Mapping[str, SequencePlan], tests: Mapping[str, TestPlan]) -> dict[str, Run]:
    """The sequences' runs, and then the tests that stand alone."""
    runs = {run.key: run for sequence in sequences.values() for run in sequence.runs}
    for name, plan in tests.items():
        if name not in runs:
            runs[name] = Run(name, len(runs) + 1, plan, plan.samples, plan.lots, _days(plan, plan.samples))
    return runs


def check_limits(run: Run, context: Context) -> None:
    """A test was planned for its own samples, and its sequence may bring more. `context` is the test's."""
    if run.samples > run.plan.samples and (broken := run.plan.broken_limit(run.samples)):
        message = f"on the {run.samples} parts of the sequence {run.sequence}, {broken[0]}"
        hint = f"raise this limit, or write samples: {run.samples} so that the test is planned for them"
        raise context.error("no-feasible-plan", message, hint, *broken[1])


def check_first_readings(runs: Mapping[str, Run], context: Context) -> None:
    """A first reading needs a later one of the same parts, and has the `initial` limits of the test that takes it."""
    readings: Counter[tuple[str, str]] = Counter()
    firsts: dict[tuple[str, str], tuple[str, Text]] = {}
    for run in runs.values():
        readings.update({(_parts_of(run), point.key): len(run.plan.inspections) for point in run.plan.points})
    for run in runs.values():
        for point in run.plan.points:
            measurement, at = point.measurement, ("tests", run.plan.name, "measurements", point.name)
            if measurement.needs_first_reading and readings[_parts_of(run), point.key] < 2:
                message = f"{point.name} is read only once, so it shows no change"
                hint = "put the test in a sequence twice, before and after what may change the part"
                raise context.error("missing-key", message, hint, *at, measurement.given(*CHANGES, "initial")[0])
            when_new = describing.span(measurement.when_new())
            reader, limits = firsts.setdefault((_parts_of(run), point.key), (run.plan.name, when_new))
            if measurement.initial and limits != when_new:
                message = f"{reader} takes the first reading of {point.name}, with other limits than these"
                raise context.error("conflicting-keys", message, f"give initial in {reader}", *at, "initial")


def _parts_of(run: Run) -> str:
    return f"sequence {run.sequence}" if run.sequence else f"test {run.key}"


def _parts(sequence: TestSequence, plans: Sequence[TestPlan], context: Context) -> tuple[int, int]:
    """The number of parts, and of lots. Every lot is as large as the largest that a test asks for."""
    lots, neediest = max(plan.lots for plan in plans), max(plans, key=lambda plan: plan.samples)
    per_lot = max(math.ceil(plan.samples / (plan.lots if plan.lots > 1 else lots)) for plan in plans)
    needed, samples = lots * per_lot, sequence.samples or lots * per_lot
    if samples < needed:
        message = f"the sequence has {samples} parts, but {neediest.name} needs {neediest.samples}"
        if needed > neediest.samples:
            message = f"the sequence has {samples} parts, but its tests need {lots} lots of {per_lot}"
        raise context.error("too-few-samples", message, f"write samples: {needed}, or leave it out", "samples")
    if samples % lots:
        message = f"{samples} parts do not divide into {lots} equal lots"
        raise context.error("out-of-range", message, f"write samples: {lots * math.ceil(samples / lots)}", "samples")
    return samples, lots


def _check_step(count: int, run: Run, context: Context) -> None:
    """`run` is the step as it would be on all the parts."""
    plan, at = run.plan, ("tests", run.position - 1, "samples")
    if count > run.samples:
        message = f"this step takes {count} parts, but the sequence has {run.samples}"
        raise context.error("out-of-range", message, f"lower it, or give the sequence samples: {count}", *at)
    if count < plan.samples:
        message = f"this step takes {count} parts, but {plan.name} needs {plan.samples}"
        raise context.error("too-few-samples", message, "raise it, or lower the test's own samples", *at)
    if count % plan.lots:
        message = f"{count} parts do not divide into {plan.lots} equal lots"
        raise context.error("out-of-range", message, f"write samples: {count - count % plan.lots}", *at)


def _days(plan: TestPlan, samples: int) -> float | None:
    """None if a run's time is unknown. A load or an inspection takes none worth planning, but for its rests."""
    rests = sum(at > 0 for at in plan.inspections) or 1
    resting = rests * plan.test.recovery.to("days") if plan.test.recovery else 0.0
    if plan.time:
        return plan.time.days(samples) + resting
    return None if plan.unit in ("cycles", "h") else resting
