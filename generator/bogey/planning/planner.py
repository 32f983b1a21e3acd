"""One spec file → its plan, or every fault found on the way."""

import importlib
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from bogey.column_use import column_exhibits
from bogey.core.context import Context
from bogey.core.inputs import Inputs
from bogey.core.kind import TestPlan
from bogey.core.plan import AnalysisPlan, Plan, Run, SequencePlan
from bogey.core.steps import Derivation
from bogey.kinds import KINDS
from bogey.language import available
from bogey.planning import citations, portions, sequences
from bogey.planning.figures import with_pictures
from bogey.planning.fmea import fmea_table
from bogey.planning.glyphs import check_glyphs
from bogey.spec_data.psd import with_psd_points
from bogey.wording import Amount, _
from bogey_schema import limits
from bogey_schema.diagnostics import InvalidInput, has_errors, suggestion
from bogey_schema.kinds.base import RunTest, Test
from bogey_schema.loader import Source
from bogey_schema.project import Project
from bogey_schema.spec import Spec
from bogey_schema.words import label_of


def plan_source(project: Project, path: Path, source: Source) -> Plan:
    """Plan a loaded spec. Each test and analysis is tried, whatever the faults of the others."""
    context = Context(project, source, diagnostics=list(source.diagnostics))
    spec = with_pictures(citations.with_scopes(source.spec), context)
    analyses: dict[str, AnalysisPlan] = {}
    tests: dict[str, TestPlan] = {}
    for name, analysis in spec.analyses.items():
        with _collecting(context.inside("analyses", name)) as inner:
            from bogey.analyses import ANALYSES

            analyses[name] = ANALYSES[analysis.type](name, analysis, inner)
    contexts, whole = {}, dict(spec.tests)
    for name, test in spec.tests.items():
        contexts[name] = replace(context.inside("tests", name), waivable=set(test.waive), waived=set())
        with _collecting(contexts[name]) as inner:
            whole[name] = with_psd_points(test, inner)
            tests[name] = _plan_test(name, whole[name], analyses, inner)
    spec = spec.model_copy(update={"tests": whole})
    planned, runs = _plan_runs(spec, tests, contexts, context)
    for name in tests:
        for code in sorted(contexts[name].waivable - contexts[name].waived):
            contexts[name].warn("unused-waiver", f"there is no {code} warning to waive", "remove it", "waive", code)
    for name, patched in source.patched.items():
        with _collecting(context.inside("tests", name)) as inner:
            _read_tables(patched, analyses, replace(inner, diagnostics=[]))
    if spec.language not in available():
        message, hint = f"there is no language {spec.language}", suggestion(spec.language, available())
        context.fault("unknown-language", message, hint, "language")
    cited = citations.citable(tests, analyses)
    context.diagnostics.extend(citations.check_prose(spec, None if has_errors(context.diagnostics) else cited))
    context.diagnostics.extend(check_glyphs(source.tree))
    diagnostics = tuple(dict.fromkeys(context.diagnostics))
    if has_errors(diagnostics):
        raise InvalidInput(*diagnostics)
    inputs = Inputs(spec, tests, context.tables)
    return Plan(
        spec=spec,
        path=path,
        tests=tests,
        analyses=analyses,
        sequences=planned,
        runs=runs,
        inputs=inputs,
        fingerprint=inputs.fingerprint(),
        citations=cited,
        fmea=fmea_table(spec.failure_modes, tests),
        warnings=diagnostics,
        files=dict(project.seen),
    )


@contextmanager
def _collecting(context: Context) -> Iterator[Context]:
    try:
        yield context
    except InvalidInput as fault:
        context.diagnostics.extend(fault.diagnostics)
    except OverflowError:
        # Inputs that are each in range can still combine past what a float holds.
        message = f"the numbers of {context.path[-1]} combine to a value too large or too small to compute"
        context.fault("out-of-range", message, "check the units, and the size of each exponent")
    except (ArithmeticError, ValueError) as error:
        message = f"Bogey failed to compute {context.path[-1]}: {type(error).__name__}: {error}"
        hint = "this is a fault in Bogey, and not in your spec; please report it, with the spec"
        context.fault("internal-error", message, hint)


def _plan_test(name: str, test: Test, analyses: dict[str, AnalysisPlan], context: Context) -> TestPlan:
    plan: TestPlan = importlib.import_module(KINDS[test.type]).plan(name, test, analyses, context)
    _add_multiples(plan.derivation, context)
    for path, table in context.tables.items():
        if path[:2] == context.path:
            plan.derivation.tables[".".join(path[2:])] = table.columns
    plan.derivation.exhibits += column_exhibits(plan.derivation.tables.values())
    for key, measured in test.measurements.items():
        if measured.min_cpk and plan.samples < 2:
            message, hint = "Cpk needs a standard deviation, which one sample does not have", "test more samples"
            raise context.error("too-few-samples", message, hint, "measurements", key, "min_cpk")
    return plan


def _add_multiples(out: Derivation, context: Context) -> None:
    """The multiples of ratings that a test uses come first, since its other steps build on them."""
    first = Derivation()
    own = {(each.name, each.times): each for each in context.source.multiples if each.path[:2] == context.path}
    for each in own.values():
        label = _("{times} × {rating}", times=each.times, rating=label_of(each.name, None))
        inputs = {"j": each.times, "Xr": each.rating.value}
        result = Amount.exact(each.value.value, each.value.unit.symbol)
        first.add(f"ratings.{each.name}.{each.times:g}", label, "X = {j} × {Xr}", inputs, result, _("Rating"))
        out.legend |= {"j": _("Multiple"), "Xr": _("Rating")}
    out.steps[:0] = first.steps


def _read_tables(test: Test, analyses: dict[str, AnalysisPlan], context: Context) -> None:
    """Read the tables of a test that has other faults, so that one run reports theirs too."""
    from bogey.kinds.draft import read_inputs

    whole = with_psd_points(test, context)
    if isinstance(whole, RunTest):
        read_inputs(whole, analyses, context)


def _plan_runs(
    spec: Spec, tests: Mapping[str, TestPlan], contexts: Mapping[str, Context], context: Context
) -> tuple[dict[str, SequencePlan], dict[str, Run]]:
    """`contexts` holds each test's own, which knows its waivers."""
    planned, seen = {}, Counter[str]()
    for name, sequence in spec.sequences.items():
        with _collecting(context.inside("sequences", name)) as inner:
            if tests.keys() >= {step.test for step in sequence.tests}:
                planned[name] = sequences.plan_sequence(name, sequence, tests, seen, inner)
    runs = {run.key: run for sequence in planned.values() for run in sequence.runs}
    for name, plan in tests.items():
        runs.setdefault(name, Run(name, len(runs) + 1, plan, plan.samples, plan.lots))
    cells = 0
    for run in runs.values():
        sequences.check_limits(run, contexts[run.plan.name])
        spares = planned[run.sequence].spares if run.sequence else run.plan.test.spares
        cells += _sheet_cells(run.plan, run.samples + spares, contexts[run.plan.name])
    if cells > 2 * limits.INSPECTION_CELLS:
        message = f"the test sheet passes the limit of {2 * limits.INSPECTION_CELLS:,} cells"
        context.fault("limit", message, "split the spec", "tests")
    if sum(len(run.plan.phases) for run in runs.values()) > limits.PHASES_IN_ALL:
        message = f"the tests have more than {limits.PHASES_IN_ALL:,} phases, counting each step of a sequence"
        context.fault("limit", message, "use repeat, or split the spec", "sequences" if planned else "tests")
    if not has_errors(context.diagnostics):  # With a test or a sequence missing, these checks would mislead.
        sequences.check_first_readings(runs, contexts)
        portions.check_portions(runs, contexts)
    return planned, runs


def _sheet_cells(plan: TestPlan, parts: int, context: Context) -> int:
    """The cells that a run takes. Past these limits the returned sheet is too large to read, and it takes none."""
    # The points are counted and not listed, as a spec far past the limits has very many.
    points = sum(math.prod(map(len, measured.at.values())) for measured in plan.test.measurements.values())
    grid = parts * len(plan.inspections) * (points + 7)
    for count, most, what, key in (
        (len(plan.test.measurements), limits.MEASUREMENTS, "measurements", "measurements"),
        (points, limits.COMBINATIONS, "readings at each inspection, in every combination", "measurements"),
        (grid, limits.INSPECTION_CELLS, "cells in its inspection grid", "inspections"),
    ):
        if count > most:
            context.fault("limit", f"a test has at most {most:,} {what}", f"split it, or give it fewer {key}", key)
            return 0
    return grid + parts * (len(plan.phases) + len(plan.axes) + 10)
