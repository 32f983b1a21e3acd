"""One spec file → its plan, or every fault found on the way."""

import importlib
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
from bogey.kinds import KINDS
from bogey.language import available
from bogey.planning import citations, portions, sequences
from bogey.planning.figures import with_pictures
from bogey.planning.fmea import fmea_table
from bogey.planning.glyphs import check_glyphs
from bogey.planning.ratings import add_multiples
from bogey.spec_data.psd import with_psd_points
from bogey_schema import limits
from bogey_schema.diagnostics import Diagnostic, InvalidInput, has_errors, suggestion
from bogey_schema.kinds.base import RunTest, Test
from bogey_schema.loader import Source, load_spec
from bogey_schema.project import Project
from bogey_schema.spec import Spec


def plan_file(project: Project, path: Path) -> Plan:
    """Load a spec and plan it."""
    return plan_source(project, path, load_spec(project, path))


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
        context.diagnostics.append(Diagnostic("unknown-language", message, source.place("language"), hint))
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
        hint = "check the units, and the size of each exponent"
        context.diagnostics.append(Diagnostic("out-of-range", message, context.place(), hint))
    except (ArithmeticError, ValueError) as error:
        message = f"Bogey failed to compute {context.path[-1]}: {type(error).__name__}: {error}"
        hint = "this is a fault in Bogey, and not in your spec; please report it, with the spec"
        context.diagnostics.append(Diagnostic("internal-error", message, context.place(), hint))


def _plan_test(name: str, test: Test, analyses: dict[str, AnalysisPlan], context: Context) -> TestPlan:
    plan: TestPlan = importlib.import_module(KINDS[test.type]).plan(name, test, analyses, context)
    add_multiples(plan.derivation, name, context.source.multiples)
    plan.derivation.tables = context.column_uses()
    plan.derivation.exhibits += column_exhibits(plan.derivation.tables.values())
    for key, measured in test.measurements.items():
        if measured.min_cpk and plan.samples < 2:
            message, hint = "Cpk needs a standard deviation, which one sample does not have", "test more samples"
            raise context.error("too-few-samples", message, hint, "measurements", key, "min_cpk")
    return plan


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
            if tests.keys() >= {step.test for step in sequence.steps}:
                planned[name] = sequences.plan_sequence(name, sequence, tests, seen, inner)
    runs = sequences.all_runs(planned, tests)
    cells = 0
    for run in runs.values():
        with _collecting(contexts[run.plan.name]) as inner:
            sequences.check_limits(run, inner)
            spares = planned[run.sequence].spares if run.sequence else run.plan.test.spares
            cells += _check_sheet_size(run, spares, inner)
    if cells > 2 * limits.INSPECTION_CELLS:
        with _collecting(context):
            message = f"the test sheet passes the limit of {2 * limits.INSPECTION_CELLS:,} cells"
            raise context.error("limit", message, "split the spec", "tests")
    if sum(len(run.plan.phases) for run in runs.values()) > limits.PHASES_IN_ALL:
        with _collecting(context):
            message = f"the tests have more than {limits.PHASES_IN_ALL:,} phases, counting each step of a sequence"
            raise context.error("limit", message, "use repeat, or split the spec", "sequences" if planned else "tests")
    if has_errors(context.diagnostics):
        return planned, runs  # With a test or a sequence missing, the checks below would mislead.
    with _collecting(context):
        sequences.check_first_readings(runs, context)
    for name, message, hint in portions.uncovered_portions(runs):
        contexts[name].warn("portion-alone", message, hint, "life", "portion")
    return planned, runs


def _check_sheet_size(run: Run, spares: int, context: Context) -> int:
    """The cells that a run takes. Past these limits, the returned sheet is too large to read."""
    plan, test = run.plan, run.plan.test
    if len(test.measurements) > limits.MEASUREMENTS:
        message = f"a test has at most {limits.MEASUREMENTS} measurements"
        raise context.error("limit", message, "", "measurements")
    if len(plan.points) > limits.COMBINATIONS:
        message = (
            f"a test has at most {limits.COMBINATIONS} readings at each inspection, with every combination counted"
        )
        raise context.error("limit", message, "split the test", "measurements")
    grid = (run.samples + spares) * len(plan.inspections) * (len(plan.points) + 7)
    if grid > limits.INSPECTION_CELLS:
        message = f"the inspection grid passes the limit of {limits.INSPECTION_CELLS:,} cells"
        raise context.error("limit", message, "inspect less often", "inspections")
    return grid + (run.samples + spares) * (len(plan.phases) + len(plan.axes) + 10)
