"""Sequences: which parts go through which tests, how many they are, and how long it takes."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bogey.core import describing
from bogey.core.context import Context
from bogey.core.kind import MeasuringPoint, TestPlan
from bogey.core.plan import Run, SequencePlan
from bogey.planning.portions import earlier_portions
from bogey_schema.measurement import CHANGES
from bogey_schema.spec import TestSequence
from bogey_schema.words import label_of


def plan_sequence(
    name: str, sequence: TestSequence, tests: Mapping[str, TestPlan], seen: Counter[str], context: Context
) -> SequencePlan:
    """`seen` counts the runs of each test so far, and is brought up to date."""
    plans = [tests[step.test] for step in sequence.tests]
    samples, lots = _parts(plans, sequence.samples, context)
    runs: list[Run] = []
    for position, (step, plan) in enumerate(zip(sequence.tests, plans, strict=True), 1):
        at = context.inside("tests", position - 1)
        seen[plan.name] += 1
        key = plan.name if seen[plan.name] == 1 else f"{plan.name}#{seen[plan.name]}"
        if key != plan.name and key in tests:
            message = f"{key} names a test, and also a later run of {plan.name}"
            raise at.error("repeated-key", message, "rename that test")
        run = Run(key, seen.total(), plan, samples, lots, name, position, earlier_portions(plan, runs))
        if step.samples and step.samples > samples:
            message = f"this step takes {step.samples} parts, but the sequence has {samples}"
            hint = f"lower it, or give the sequence samples: {step.samples}"
            raise at.error("out-of-range", message, hint, "samples")
        if step.samples and step.samples < samples:
            some, own_lots = _parts([plan], step.samples, at)
            run = replace(run, samples=some, lots=own_lots, is_partial=True)
        runs.append(run)
    days = math.fsum(run.days or 0 for run in runs)
    spares = max(plan.test.spares for plan in plans)
    return SequencePlan(name, label_of(name, sequence.title), samples, lots, spares, tuple(runs), days)


def check_limits(run: Run, context: Context) -> None:
    """A run keeps to its test's limits, also where its sequence brings more parts. `context` is the test's."""
    if broken := run.plan.broken_limit(run.samples):
        message, hint, keys = broken
        if run.samples > run.plan.samples:
            message = f"on the {run.samples} parts of the sequence {run.sequence}, {message}"
            hint += f", or write samples: {run.samples} so that the test is planned for them"
        context.fault("no-feasible-plan", message, hint, *keys)


def check_first_readings(runs: Mapping[str, Run], contexts: Mapping[str, Context]) -> None:
    """A first reading needs a later one of the same parts, and has the `initial` limits of the test that takes it."""
    takers: dict[tuple[str | int, str], list[tuple[TestPlan, MeasuringPoint]]] = {}
    for run in runs.values():
        for point in run.plan.points:
            takers.setdefault((run.sequence or run.number, point.key), []).append((run.plan, point))
    for readings in takers.values():
        first, first_point = readings[0]
        when_new = describing.span(first_point.measurement.when_new())
        for plan, point in readings:
            measurement, context = point.measurement, contexts[plan.name].inside("measurements", point.name)
            if measurement.needs_first_reading and len(readings) == len(plan.inspections) == 1:
                message = f"{point.name} is read only once, so it shows no change"
                hint = "put the test in a sequence twice, before and after what may change the part"
                context.fault("missing-key", message, hint, measurement.given(*CHANGES, "initial")[0])
            elif measurement.initial and describing.span(measurement.when_new()) != when_new:
                message = f"{first.name} takes the first reading of {point.name}, with other limits than these"
                context.fault("conflicting-keys", message, f"give initial in {first.name}", "initial")


def _parts(plans: Sequence[TestPlan], given: int | None, context: Context) -> tuple[int, int]:
    """The parts that go through these tests, and their lots. Every lot is as large as the largest that one asks for."""
    lots, neediest = max(plan.lots for plan in plans), max(plans, key=lambda plan: plan.samples)
    per_lot = max(math.ceil(plan.samples / (plan.lots if plan.lots > 1 else lots)) for plan in plans)
    needed, samples = lots * per_lot, given or lots * per_lot
    if samples < needed:
        message = f"{samples} parts are too few: {neediest.name} needs {neediest.samples}"
        if needed > neediest.samples:
            message = f"{samples} parts are too few: these tests need {lots} lots of {per_lot}"
        raise context.error("too-few-samples", message, f"write samples: {needed}, or leave it out", "samples")
    if samples % lots:
        message = f"{samples} parts do not divide into {lots} equal lots"
        raise context.error("out-of-range", message, f"write samples: {samples - samples % lots}", "samples")
    return samples, lots
