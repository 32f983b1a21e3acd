"""A plan and a file of results → the verdict on each run, with its reservations."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from bogey.core.plan import Plan, Run
from bogey.core.verdict import Reservation, Verdict, worst
from bogey.language import Language
from bogey.results.intake.plain_table import add_readings, read_plain
from bogey.results.intake.sheets import ReturnedSheet
from bogey.results.matters import Acceptances, distinct
from bogey.results.records import Record, Returned
from bogey.results.rule import remarks
from bogey.results.rule.decision import Basis, judge
from bogey.results.rule.judged import Judged
from bogey.results.rule.reservations import shared_parts
from bogey.results.rule.sequence import Parts
from bogey.results.staleness import Comparison
from bogey.sheet.stamp import Stamp
from bogey.tables import ColumnUse, ParsedFile
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal, suggestion, warning
from bogey_schema.project import display_name


@dataclass(frozen=True)
class Evaluation:
    """`tests` is keyed as `Plan.runs` is. `remarks` are the warnings that are no reservation on a verdict.

    `stale` holds the runs that were not judged, each with its error. It is empty unless they were asked to be kept.
    A plain table has no `stamp`.
    """

    plan: Plan
    tests: Mapping[str, Judged]
    returned: Returned
    remarks: tuple[Diagnostic, ...]
    stale: Mapping[str, Diagnostic] = field(default_factory=dict)
    stamp: Stamp | None = None

    @property
    def verdict(self) -> Verdict:
        """The worst of the runs' verdicts. A stale run has none, and leaves the whole incomplete."""
        verdicts = [judged.verdict for judged in self.tests.values()]
        return worst([*verdicts, *(None for _key in self.stale)]) or "incomplete"

    @property
    def reservations(self) -> tuple[Reservation, ...]:
        """Those of all runs. One that concerns several comes once."""
        return distinct(found for judged in self.tests.values() for found in judged.reservations)

    @property
    def open(self) -> tuple[Reservation, ...]:
        """The reservations that nobody has accepted."""
        return tuple(found for found in self.reservations if found.accepted is None)

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """The remarks, and each open reservation as a warning."""
        say, spec = Language("en", self.plan.citations), Place(display_name(self.plan.path))
        reserved = (warning(found.code, say(found.text), found.place or spec) for found in self.open)
        return (*self.remarks, *dict.fromkeys(reserved))

    def to_json(self) -> dict[str, Any]:
        """These keys are public: add to them, and never rename one."""
        head = {"format": 1, "id": self.plan.id, "revision": self.plan.spec.revision, "verdict": self.verdict}
        tables = [{"file": name, **use.to_json()} for name, use in self.returned.columns.items()]
        first = next(iter(self.returned.columns.values()), ColumnUse())
        tests = {key: judged.to_json() for key, judged in self.tests.items()}
        return head | first.to_json() | {"tables": tables, "tests": tests}


def evaluate_table(
    acceptances: Acceptances,
    table: ParsedFile,
    test: str | None = None,
    readings: ParsedFile | None = None,
    *,
    carry_over: bool = False,
) -> Evaluation:
    """A plain table does not say which revision was run, so it is judged against the spec as it stands."""
    plan, place = acceptances.plan, Place(table.name)
    picked = pick(plan, test)
    returned = read_plain(plan, _with_earlier_steps(plan, picked), picked, table, readings)
    warnings = returned.warnings
    if carry_over:
        message = "a plain table does not say which revision was run, so nothing is carried over"
        warnings += (warning("stale-sheet", message, place, "it is judged against the spec as it stands"),)
    tests, _stale = _Judging(acceptances, returned, place).verdicts(picked)
    return Evaluation(plan, tests, returned, warnings)


def evaluate_sheet(
    acceptances: Acceptances,
    sheet: ReturnedSheet,
    test: str | None = None,
    *,
    readings: ParsedFile | None = None,
    carry_over: Mapping[str, str] | None = None,
    keep_stale: bool = False,
) -> Evaluation:
    """`carry_over` has the reason for each run that may be stale. With `keep_stale`, other stale runs are listed."""
    plan, stamp, place = acceptances.plan, sheet.stamp, Place(sheet.name)
    picked = pick(plan, test)
    if stamp.id != plan.id:
        raise refusal("other-spec", f"this sheet is from another spec: {stamp.id}, not {plan.id}", place)
    if not (keep_stale or any(run.key in stamp.tests for run in picked)):
        message = f"the plan has changed since this sheet was built: it holds only {', '.join(stamp.tests)}"
        raise refusal("stale-sheet", message, place, "judge it against the spec that it was built from")
    returned = add_readings(plan, picked, sheet.returned, readings) if readings else sheet.returned
    tests, stale = _Judging(acceptances, returned, place, stamp, carry_over or {}).verdicts(picked)
    if stale and not keep_stale:
        raise InvalidInput(*dict.fromkeys(stale.values()))
    added = [run.key for run in picked if run.key not in stamp.tests]
    messages = [f"{key} was added after this sheet was built, so it has no results" for key in added]
    dropped = [key for key in stamp.tests if key not in plan.runs]
    messages += [f"{key} is no longer in the spec, so its results are not judged" for key in dropped]
    warnings = (*returned.warnings, *(warning("stale-sheet", message, place) for message in messages))
    return Evaluation(plan, tests, returned, warnings, stale, stamp)


def pick(plan: Plan, test: str | None) -> list[Run]:
    """A test's name picks all its runs; `name#1`, `name#2` and so on pick one."""
    place = Place(display_name(plan.path))
    if not plan.runs:
        raise refusal("unknown-test", f"{plan.id} has no tests to judge", place)
    picked = [run for run in plan.runs.values() if test in (None, run.plan.name, run.key, f"{run.key}#1")]
    if not picked:
        raise refusal("unknown-test", f"{plan.id} has no test {test}", place, suggestion(test or "", plan.runs))
    return picked


@contextmanager
def within_range(name: str) -> Iterator[None]:
    """Turn an overflow in the arithmetic on a file's entries into its error."""
    try:
        yield
    except ArithmeticError:
        message = "the entries are too large or too small to judge"
        raise refusal("out-of-range", message, Place(name), "check their unit") from None


def _with_earlier_steps(plan: Plan, picked: Sequence[Run]) -> list[Run]:
    keys, last = {run.key for run in picked}, {run.sequence: run.position for run in picked if run.sequence}
    return [run for run in plan.runs.values() if run.key in keys or 0 < run.position < last.get(run.sequence or "", 0)]


@dataclass(frozen=True)
class _Judging:
    """One file's runs, each by what the lab was told. Without a `stamp`, that is taken to be today's plan."""

    acceptances: Acceptances
    returned: Returned
    place: Place
    stamp: Stamp | None = None
    carry_over: Mapping[str, str] = field(default_factory=dict)

    def verdicts(self, picked: Sequence[Run]) -> tuple[dict[str, Judged], dict[str, Diagnostic]]:
        """The picked runs that could be judged, and the stale ones among them and their earlier steps."""
        plan = self.acceptances.plan
        with within_range(self.place.file):
            tests, stale = self._in_order(_with_earlier_steps(plan, picked))
        if any(judged.has_results for judged in tests.values()):
            # What changed in a run that is blank here is no objection to the others.
            for key in [key for key in stale if not self.returned.records.get(key, Record()).entries]:
                tests[key] = judge(plan.runs[key], Basis.of(plan.runs[key]), Record(), Parts())
                del stale[key]
        return {run.key: self._settled(tests[run.key]) for run in picked if run.key in tests}, stale

    def _in_order(self, runs: Sequence[Run]) -> tuple[dict[str, Judged], dict[str, Diagnostic]]:
        """A step is as stale, or carried over, as any before it."""
        tests, stale, errors = dict[str, Judged](), dict[str, Diagnostic](), list[Diagnostic]()
        parts, before = Parts(), ""
        for run in runs:
            if run.position <= 1:
                parts, before = Parts(), ""
            try:
                found = stale.get(before) or self._judge_run(run, parts)
            except InvalidInput as fault:
                errors += fault.diagnostics
                continue
            if isinstance(found, Diagnostic):
                stale[run.key] = found
            else:
                if before in tests and found.has_results and not _carried_over(found):
                    found = replace(found, reservations=(*_carried_over(tests[before]), *found.reservations))
                tests[run.key] = found
                parts.advance(found)
            before = run.key
        if errors:
            raise InvalidInput(*dict.fromkeys(errors))
        return tests, stale

    def _judge_run(self, run: Run, parts: Parts) -> Judged | Diagnostic:
        """By what the lab was told, if that shows today's requirement; else by today's plan, or as carried over."""
        acceptances, record = self.acceptances, self.returned.records.get(run.key, Record())
        if self.stamp is None or run.key not in self.stamp.tests:
            return judge(run, Basis.of(run), record, parts)
        comparison = Comparison(acceptances.plan, run, self.stamp, self.place)
        as_run, as_of = None, self.returned.last_day
        if not comparison.is_stale:
            as_run = judge(run, comparison.as_run(acceptances.decisions), record, parts, as_of)
            if as_run.verdict != "incomplete":
                return as_run
        elif comparison.can_carry_over:
            # The later steps of its sequence share this matter, so it is settled here.
            decision = acceptances.settle(comparison.carrying(""), run.key, record.serials).accepted
            if reason := decision.reason if decision else self.carry_over.get(run.key):
                carrying = acceptances.settle(comparison.carrying(reason), run.key, record.serials)
                return judge(run, comparison.carried_over(carrying), record, parts, as_of)
        if today := comparison.as_asked_today():
            in_full = judge(run, today, record, parts, as_of)
            if in_full.verdict == "pass":
                return in_full
        return as_run or comparison.error()

    def _settled(self, judged: Judged) -> Judged:
        """With all that the file leaves in doubt about the run, and with what was decided."""
        if not judged.has_results:
            return judged
        returned, key, plan = self.returned, judged.run.key, self.acceptances.plan
        found = [
            *judged.reservations,
            *remarks.of_run(returned, key),
            *shared_parts(judged.run, returned.records, plan),
        ]
        found += returned.records[key].out_of_date
        found += [replace(each, is_general=True) for each in returned.reservations]
        return replace(judged, reservations=distinct(self.acceptances.on_file(each, key, returned) for each in found))


def _carried_over(judged: Judged) -> list[Reservation]:
    return [found for found in judged.reservations if found.code == "carried-over"]
