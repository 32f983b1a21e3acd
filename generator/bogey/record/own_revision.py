"""The verdicts that a sheet had under the revision that it was built from."""

from dataclasses import replace

from bogey.comparing.strictness import Inputs, directions, inputs_of
from bogey.core.context import KeyPath
from bogey.core.kind import TestPlan
from bogey.core.plan import Plan, Run
from bogey.planning.issued import issues_of
from bogey.record.issues import issued_plan
from bogey.results.as_run import with_lengths_of
from bogey.results.evaluation import within_range
from bogey.results.intake.sheets import ReturnedSheet
from bogey.results.rule.decision import Basis, judge
from bogey.results.rule.judged import Judged
from bogey.results.rule.sequence import Parts
from bogey.sheet.stamp import Stamp, TestStamp
from bogey_schema.project import Project
from bogey_schema.values import Reading

# Besides the lengths, the criteria and the limits, these keys decide a verdict.
_DECIDING = {"axes", "length_tolerance", "hold", "until", "max_change", "max_increase", "max_decrease", "min_cpk"}
_DECIDING |= {"initial", "change_from", "at"}


def judge_as_issued(plan: Plan, sheet: ReturnedSheet) -> dict[str, Judged]:
    """By what the sheet records, or else by the record of its issue. A run is left out if neither can tell."""
    tests = _judge(plan, sheet)
    if any(record.entries and key not in tests for key, record in sheet.returned.records.items()):
        project = Project.around(plan.path)
        for issue in issues_of(project, plan.id):
            if issue.fingerprint == sheet.stamp.fingerprint:
                tests = _judge(issued_plan(project, issue), sheet)
                break
    is_earlier = sheet.stamp.fingerprint != plan.fingerprint
    return {key: replace(judged, is_as_issued=is_earlier) for key, judged in tests.items()}


def _judge(plan: Plan, sheet: ReturnedSheet) -> dict[str, Judged]:
    tests: dict[str, Judged] = {}
    parts = Parts()
    for key, issued in sheet.stamp.tests.items():
        before = issued.run.before if issued.run else ()
        if key not in plan.runs or (before and before[-1] not in tests):
            continue
        if not before:
            parts = Parts()
        if basis := _basis(plan, plan.runs[key], sheet.stamp):
            with within_range(sheet.name):
                tests[key] = judge(plan.runs[key], basis, sheet.returned.records[key], parts)
            parts.advance(tests[key])
    return tests


def _basis(plan: Plan, run: Run, stamp: Stamp) -> Basis | None:
    """A sheet holds no field data, so it can restore only a rule that counts failures."""
    if stamp.fingerprint == plan.fingerprint:
        return Basis.of(run)
    issued, test = stamp.tests[run.key], run.plan
    told = issued.run
    if told is None or told.applied.kind != test.applied.kind or not test.rule.decides_by_count:
        return None
    if Reading(1, issued.unit).to(test.unit) is None or not issued.units.keys() <= {each.key for each in test.points}:
        return None
    then = stamp.told(told).test_inputs
    if any(map(_decides, directions(then, inputs_of(plan, "tests", test.name)))):
        return None
    test = _with_limits_of(with_lengths_of(test, told.applied, told.inspections), issued, then)
    return Basis(test, told.samples, told.lots, knows_levels=False)


def _with_limits_of(plan: TestPlan, issued: TestStamp, then: Inputs) -> TestPlan:
    """This test with the limits and criteria that a sheet was built with."""
    measurements = {}
    for point in plan.points:
        if point.key in issued.units:
            limits = {key: issued.plan.get(f"{point.name} {key}") for key in ("min", "max")}
            restored = {key: limit and Reading(*limit) for key, limit in limits.items()}
            measurements[point.name] = point.measurement.model_copy(update=restored | {"unit": issued.units[point.key]})
    criteria = [item[0] for item in then["failure_criteria",].items] if ("failure_criteria",) in then else []
    test = plan.test.model_copy(update={"measurements": measurements, "failure_criteria": criteria})
    return replace(plan, test=test)


def _decides(path: KeyPath) -> bool:
    if path[0] in ("conditions", "phases"):
        return False
    return path == ("load", "tolerance") or not _DECIDING.isdisjoint(path)
