"""Specs, a folder of sheets and the decisions → the status."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from bogey.arguments import UsageError
from bogey.core.matters import Matter
from bogey.core.plan import Plan
from bogey.core.verdict import Reservation
from bogey.planning.batch import plan_each
from bogey.record.attempts import Attempt, attempts_of, matters_of
from bogey.record.decisions import load_decisions
from bogey.record.requirements import Requirement, read_requirements, traced, untested_failure_modes
from bogey.record.returns import Return, read_folder, supplier_of
from bogey.record.status import RunStatus, SpecStatus, Standing, Status
from bogey.record.submissions import JudgedSheet, Submission, in_brief, judge_sheet
from bogey.results.matters import Acceptances, distinct
from bogey.results.rule.paperwork import shared_parts
from bogey.review.coverage import coverage
from bogey.wording import _
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, warning
from bogey_schema.discovery import nearest_settings, specs_under
from bogey_schema.project import Project, display_name

CarryOver = Mapping[str, Mapping[str, str]]
"""The reason for carrying a stale run over, by the spec's id and the run's key."""
_Covers = dict[str, tuple[Plan, Mapping[str, tuple[Matter, ...]]]]
"""Each covering spec by its id, with what the diff cannot tell of each run that it may show."""


def status_of(
    plans: Mapping[str, Plan],
    folder: Path,
    *,
    supplier: str | None = None,
    carry_over: CarryOver | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Status:
    """With `supplier`, the results of a spec's other suppliers are left out."""
    names = {name.casefold(): name for plan in plans.values() for name in plan.spec.suppliers}
    if supplier is not None and supplier.casefold() not in names:
        raise UsageError(f"{supplier} is not among the specs' suppliers: {', '.join(names.values()) or 'none'}")
    returns, warnings = read_folder(folder, progress)
    gatherer = _Gatherer(plans, carry_over or {}, supplier, warnings)
    for found in returns:
        gatherer.returns.setdefault(found.spec, []).append(found)
    specs = {}
    for name, plan in plans.items():
        if gatherer.suppliers_of(plan):
            specs[name] = gatherer.spec_status(plan)
    requirements = tuple(gatherer.requirements())
    for found in returns:
        if found.spec and found.spec not in gatherer.judged and found.spec not in plans:
            message = f"this file is passed over: its spec {found.spec} is not among these"
            warnings.append(warning("other-spec", message, Place(display_name(found.path))))
    errors = [error for spec in specs.values() for error in spec.errors]
    return Status(specs, requirements, tuple(dict.fromkeys([*errors, *warnings])))


@dataclass(frozen=True)
class _Results:
    """The sheets of one spec: those that were judged, and the errors of the others with their files."""

    sheets: Sequence[JudgedSheet]
    unread: Sequence[Return]


@dataclass
class _Gatherer:
    plans: Mapping[str, Plan]
    carry_over: CarryOver
    supplier: str | None
    warnings: list[Diagnostic]
    returns: dict[str, list[Return]] = field(default_factory=dict)
    judged: dict[str, _Results] = field(default_factory=dict)
    _projects: dict[Path, Project] = field(default_factory=dict)
    _acceptances: dict[Path, Acceptances] = field(default_factory=dict)
    _neighbours: dict[Path, dict[str, Plan]] = field(default_factory=dict)

    def suppliers_of(self, plan: Plan) -> list[str]:
        """Those that were asked about. A spec that names none has one, without a name."""
        return list(filter(self._is_wanted, plan.spec.suppliers)) if plan.spec.suppliers else [""]

    def spec_status(self, plan: Plan) -> SpecStatus:
        own, covers, suppliers = self._results(plan), self._covers(plan), self.suppliers_of(plan)
        sources = [own, *(self._results(other) for other, _shown in covers.values())]
        unread = [*self.returns.get("", ()), *(found for source in sources for found in source.unread)]
        errors = [error for found in unread if self._concerns(plan, found) for error in found.errors]
        sheets: dict[str, list[JudgedSheet]] = {}
        for sheet in (sheet for source in sources for sheet in source.sheets):
            name = supplier_of(plan, sheet.path, sheet.sheet) if plan.spec.suppliers else ""
            sheets.setdefault(name, []).append(sheet)
            if sheet.submissions or sheet.strays:
                errors += self._check_supplier(plan, sheet, name)
        standings = [self._standings(plan, name, sheets.get(name, ()), covers) for name in suppliers]
        tests = {key: RunStatus(run, tuple(own[key] for own in standings)) for key, run in plan.runs.items()}
        counted = [sheet for name in suppliers for sheet in sheets.get(name, ())]
        strays = [*(found for sheet in counted for found in sheet.strays), *self._orphans(plan)]
        strays.sort(key=lambda found: found.id)
        reservations = distinct([*strays, *untested_failure_modes(self._acceptances_of(plan, ""))])
        own_sheets = tuple(sheet for sheet in counted if sheet.sheet.stamp.id == plan.id)
        return SpecStatus(plan, tests, own_sheets, reservations, tuple(dict.fromkeys(errors)))

    def requirements(self) -> Iterator[Requirement]:
        """Any spec under the same settings may cover one, also a spec that was not asked about."""
        governing = {self._settings_of(plan): plan for plan in self.plans.values()}
        for settings, plan in governing.items():
            texts = settings and read_requirements(self._project(plan), settings)
            if texts:
                plans = [other for other in self._all_plans(plan).values() if self._settings_of(other) == settings]
                requirements, warnings = traced(texts, plans)
                self.warnings += warnings
                yield from requirements

    def _standings(
        self, plan: Plan, supplier: str, sheets: Sequence[JudgedSheet], covers: _Covers
    ) -> dict[str, Standing]:
        acceptances, submissions = self._acceptances_of(plan, supplier), dict[str, list[Submission]]()
        for submission in (each for sheet in sheets for each in sheet.submissions):
            key, spec = submission.key, submission.sheet.stamp.id
            if spec == plan.id or (key in covers[spec][1] and spec in _covering_ids(plan, key)):
                submissions.setdefault(key, []).append(submission)
        attempts = {key: attempts_of(own) for key, own in submissions.items()}
        standings = dict.fromkeys(plan.runs, Standing(supplier))
        for key, own in attempts.items():
            last = own[-1]
            found = [*_stale(last), *matters_of(own, acceptances, key)]
            source = last.latest.evaluation.plan
            records = {name: each[-1].latest.record for name, each in attempts.items() if each[-1].spec == source.id}
            for shared in shared_parts(source.runs[key], records, source):
                found.append(replace(acceptances, plan=source).settle(shared, key, records[key].serials))
            if source.id != plan.id:
                found += _untold(acceptances, last.spec, covers[last.spec][1][key])
            standings[key] = Standing(supplier, own, distinct(found))
        return standings

    def _orphans(self, plan: Plan) -> Iterator[Reservation]:
        """Changing a spec's id must not take its failures along. Any spec may be the one that it became."""
        for name, returns in self.returns.items():
            if name and name not in self.plans and name not in self._all_plans(plan):
                text = _("The sheet has results for {id}, and the project has no valid spec with that id.", id=name)
                for found in returns:
                    records = found.sheet.returned.records.values() if found.sheet else ()
                    if found.errors or any(record.entries or record.errors for record in records):
                        entered = "; ".join([name, *filter(None, map(in_brief, records))])
                        reservation = Reservation("unknown-verdict", text, Place(display_name(found.path)), entered)
                        yield self._acceptances_of(plan, "").settle(reservation, "", ())

    def _results(self, plan: Plan) -> _Results:
        if plan.id not in self.judged:
            sheets, unread = [], []
            for found in self.returns.get(plan.id, ()):
                if found.sheet is None:
                    unread.append(found)
                    continue
                try:
                    acceptances = self._acceptances_of(plan, supplier_of(plan, found.path, found.sheet))
                    sheets.append(judge_sheet(acceptances, found.path, found.sheet, self.carry_over.get(plan.id, {})))
                except InvalidInput as fault:
                    unread.append(replace(found, errors=fault.diagnostics))
            self.judged[plan.id] = _Results(sheets, unread)
        return self.judged[plan.id]

    def _covers(self, plan: Plan) -> _Covers:
        """Each spec that is said to cover some run, with the runs that it may show."""
        covers: _Covers = {}
        place = Place(display_name(plan.path))
        for key in plan.runs:
            for name in _covering_ids(plan, key):
                other = self.plans.get(name) or self._all_plans(plan).get(name)
                if other is None:
                    message = f"covered_by names {name}, and the project has no valid spec with that id"
                    self.warnings.append(warning("not-covered", message, place))
                    continue
                if name not in covers:
                    covers[name] = other, coverage(plan, other)
                if key not in covers[name][1]:
                    message = f"{name} does not show what {key} requires, so its results do not count for it"
                    hint = f"see bogey diff {place.file} {display_name(other.path)}"
                    self.warnings.append(warning("not-covered", message, place, hint))
        return covers

    def _check_supplier(self, plan: Plan, sheet: JudgedSheet, name: str) -> Iterator[Diagnostic]:
        place, listed = Place(sheet.sheet.name), ", ".join(plan.spec.suppliers)
        if plan.spec.suppliers and not name:
            message = f"this sheet does not say which supplier of {plan.id} it is from"
            yield Diagnostic("unknown-supplier", message, place, f"put it in a folder named as one of: {listed}")
        elif name and name not in plan.spec.suppliers:
            message = f"this sheet does not count for {plan.id}: it was issued to {name}, who is not among {listed}"
            self.warnings.append(warning("unknown-supplier", message, place))

    def _is_wanted(self, supplier: str) -> bool:
        return self.supplier is None or supplier.casefold() == self.supplier.casefold()

    def _concerns(self, plan: Plan, unread: Return) -> bool:
        supplier = supplier_of(plan, unread.path, unread.sheet) if self.supplier else ""
        return not supplier or self._is_wanted(supplier)

    def _project(self, plan: Plan) -> Project:
        if plan.path.parent not in self._projects:
            self._projects[plan.path.parent] = Project.around(plan.path)
        return self._projects[plan.path.parent]

    def _settings_of(self, plan: Plan) -> Path | None:
        return nearest_settings(self._project(plan), plan.path)

    def _acceptances_of(self, plan: Plan, supplier: str) -> Acceptances:
        project = self._project(plan)
        if project.root not in self._acceptances:
            self._acceptances[project.root] = Acceptances.of(plan, load_decisions(project))
        return replace(self._acceptances[project.root], plan=plan, supplier=supplier)

    def _all_plans(self, plan: Plan) -> dict[str, Plan]:
        """Every valid spec in a plan's project."""
        project = self._project(plan)
        if project.root not in self._neighbours:
            known = {each.path for each in self.plans.values()}
            outcomes = plan_each((project, path) for path in specs_under(project, project.root) if path not in known)
            others = {outcome.plan.id: outcome.plan for outcome in outcomes if outcome.plan}
            self._neighbours[project.root] = others | dict(self.plans)
        return self._neighbours[project.root]


def _covering_ids(plan: Plan, key: str) -> list[str]:
    """A deviation that extends a spec inherits the key, and so names itself."""
    return [name for name in (*plan.spec.covered_by, *plan.runs[key].plan.test.covered_by) if name != plan.id]


def _stale(attempt: Attempt) -> Iterator[Reservation]:
    if error := attempt.latest.evaluation.stale.get(attempt.latest.key):
        text = _("Stale, unless carried over: {changes}.", changes=error.message)
        yield Reservation("stale-sheet", text, error.place)


def _untold(acceptances: Acceptances, other: str, matters: Sequence[Matter]) -> Iterator[Reservation]:
    place = Place(display_name(acceptances.plan.path))
    for matter in matters:
        text = _("The diff cannot tell whether {id} shows this: {change}.", id=other, change=matter.summary)
        yield Reservation("covered-by", text, place, matter=matter, accepted=acceptances.by_id.get(matter.id))
