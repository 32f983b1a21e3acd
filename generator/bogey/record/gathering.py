"""Specs, a folder of results and the decisions → the status.

Results that may concern a spec, and cannot count for it, are a matter unless they are seen to hold no failure.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from bogey.arguments import UsageError
from bogey.core.matters import Matter
from bogey.core.plan import Plan
from bogey.core.verdict import Reservation
from bogey.planning.batch import plan_each
from bogey.record.attempts import Attempt, in_brief, in_order, matters_of
from bogey.record.decisions import load_decisions
from bogey.record.own_revision import judge_as_issued
from bogey.record.requirements import Requirement, read_requirements, traced, untested_failure_modes
from bogey.record.returns import Return, read_folder, supplier_of
from bogey.record.status import RunStatus, SpecStatus, Standing, Status
from bogey.results.evaluation import evaluate_sheet
from bogey.results.matters import Acceptances, distinct
from bogey.results.rule import remarks
from bogey.results.rule.reservations import shared_parts
from bogey.review.coverage import coverage
from bogey.wording import _
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, warning
from bogey_schema.discovery import nearest_settings, specs_under
from bogey_schema.project import Project, display_name

# Each spec whose results may count, by its id: the runs that it shows, with what the diff cannot tell about them.
_Shown = dict[str, Mapping[str, Sequence[Matter]]]


def status_of(
    plans: Mapping[str, Plan],
    folder: Path,
    *,
    supplier: str | None = None,
    carry_over: Mapping[str, Mapping[str, str]] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Status:
    """With `supplier`, the results of a spec's other suppliers are left out.

    `carry_over` has the reason for carrying a stale run over, by the spec's id and the run's key.
    """
    names = {name.casefold(): name for plan in plans.values() for name in plan.spec.suppliers}
    if supplier is not None and supplier.casefold() not in names:
        raise UsageError(f"{supplier} is not among the specs' suppliers: {', '.join(names.values()) or 'none'}")
    returns, warnings = read_folder(folder, progress)
    gatherer = _Gatherer(plans, carry_over or {}, warnings)
    for found in returns:
        gatherer.returns.setdefault(found.spec, []).append(found)
    specs = {}
    for name, plan in plans.items():
        wanted = [each for each in plan.spec.suppliers if not supplier or each.casefold() == supplier.casefold()]
        if wanted or not plan.spec.suppliers:
            specs[name] = gatherer.spec_status(plan, wanted or [""])
    requirements = tuple(gatherer.requirements())
    for found in returns:
        if found.spec and found.spec not in gatherer.judged and found.spec not in plans:
            message = f"this file is passed over: its spec {found.spec} is not among these"
            warnings.append(warning("other-spec", message, Place(display_name(found.path))))
    errors = [error for spec in specs.values() for error in spec.errors]
    return Status(specs, requirements, tuple(dict.fromkeys([*errors, *warnings])))


@dataclass
class _Gatherer:
    """Each project's decisions and specs are read once, and each sheet is judged once, for whichever spec needs it."""

    plans: Mapping[str, Plan]
    carry_over: Mapping[str, Mapping[str, str]]
    warnings: list[Diagnostic]
    returns: dict[str, list[Return]] = field(default_factory=dict)
    judged: dict[str, list[Return]] = field(default_factory=dict)
    _acceptances: dict[Path, Acceptances] = field(default_factory=dict)
    _neighbours: dict[Path, dict[str, Plan]] = field(default_factory=dict)

    def spec_status(self, plan: Plan, suppliers: Sequence[str]) -> SpecStatus:
        """`suppliers` are those that were asked about. A spec that names none has one, without a name."""
        acceptances, shown = self._acceptances_of(plan), self._shown(plan)
        by_supplier: dict[str, list[Return]] = {name: [] for name in suppliers}
        for found in chain(self._nameless(acceptances), *(self.judged[spec] for spec in shown)):
            name = supplier_of(plan, found.path, found.sheet) if plan.spec.suppliers else ""
            by_supplier.setdefault(name, []).append(found)
        diagnostics: list[Diagnostic] = []
        standings, strays = [], list(_copies(by_supplier, acceptances))
        for name, returns in by_supplier.items():
            if name in plan.spec.suppliers and name not in suppliers:
                continue
            own, counted = replace(acceptances, supplier=name), dict[str, list[Attempt]]()
            for found in returns:
                diagnostics += [*found.diagnostics, *self._check_supplier(plan, found, name)]
                strays += [each if each.matter else own.settle(each, "", ()) for each in found.strays]
                for attempt in found.attempts:
                    if attempt.key not in plan.runs or attempt.spec not in _shown_by(plan, attempt.key):
                        continue
                    if name in suppliers and attempt.key in shown[attempt.spec]:
                        counted.setdefault(attempt.key, []).append(attempt)
                    elif name or not plan.spec.suppliers:  # A sheet of no known supplier is an error already.
                        strays += _uncounted(attempt, own)
            if name in suppliers:
                standings.append(_standings(own, counted, shown))
        tests = {key: RunStatus(tuple(each[key] for each in standings)) for key in plan.runs}
        reservations = [*sorted(strays, key=lambda found: found.id), *untested_failure_modes(acceptances)]
        return SpecStatus(plan, tests, distinct(reservations), tuple(dict.fromkeys(diagnostics)))

    def requirements(self) -> Iterator[Requirement]:
        """Any spec under the same settings may cover one, also a spec that was not asked about."""
        for settings, plan in {_settings_of(plan): plan for plan in self.plans.values()}.items():
            if texts := settings and read_requirements(Project.around(plan.path), settings):
                plans = [other for other in self._all_plans(plan).values() if _settings_of(other) == settings]
                requirements, warnings = traced(texts, plans)
                self.warnings += warnings
                yield from requirements

    def _shown(self, plan: Plan) -> _Shown:
        """By the spec itself, and by each that is said to cover some run. Their sheets are then `judged`."""
        shown: _Shown = {plan.id: dict.fromkeys(plan.runs, ())}
        self._judge_sheets(plan)
        place = Place(display_name(plan.path))
        for key in plan.runs:
            for name in _shown_by(plan, key):
                other = self.plans.get(name) or self._all_plans(plan).get(name)
                if other is None:
                    message = f"covered_by names {name}, and the project has no valid spec with that id"
                    self.warnings.append(warning("not-covered", message, place))
                    continue
                if name not in shown:
                    shown[name] = coverage(plan, other)
                    self._judge_sheets(other)
                if key not in shown[name]:
                    message = f"{name} does not show what {key} requires, so its results do not count for it"
                    hint = f"see bogey diff {place.file} {display_name(other.path)}"
                    self.warnings.append(warning("not-covered", message, place, hint))
        return shown

    def _nameless(self, acceptances: Acceptances) -> Iterator[Return]:
        """The files that may be any spec's. Changing a spec's id must not take its failures along."""
        yield from self.returns.get("", ())
        others = self.returns.keys() - {"", *self.plans}
        for name in sorted(others and others - self._all_plans(acceptances.plan).keys()):
            text = _("The sheet has results for {id}, and the project has no valid spec with that id.", id=name)
            for found in self.returns[name]:
                records = found.sheet.returned.records.values() if found.sheet else ()
                if found.diagnostics or any(record.entries or record.errors for record in records):
                    entered = "; ".join([name, *filter(None, map(in_brief, records))])
                    stray = Reservation("unknown-verdict", text, Place(display_name(found.path)), entered)
                    yield Return(found.path, sheet=found.sheet, strays=(acceptances.settle(stray, "", ()),))

    def _check_supplier(self, plan: Plan, found: Return, name: str) -> Iterator[Diagnostic]:
        if not (plan.spec.suppliers and found.spec and (found.attempts or found.strays)):
            return
        place, listed = Place(display_name(found.path)), ", ".join(plan.spec.suppliers)
        if not name:
            message = f"this sheet does not say which supplier of {plan.id} it is from"
            yield Diagnostic("unknown-supplier", message, place, f"put it in a folder named as one of: {listed}")
        elif name not in plan.spec.suppliers:
            message = f"this sheet does not count for {plan.id}: it was issued to {name}, who is not among {listed}"
            self.warnings.append(warning("unknown-supplier", message, place))

    def _judge_sheets(self, plan: Plan) -> None:
        if plan.id not in self.judged:
            acceptances, reasons = self._acceptances_of(plan), self.carry_over.get(plan.id, {})
            self.judged[plan.id] = [_judge(found, acceptances, reasons) for found in self.returns.get(plan.id, ())]

    def _acceptances_of(self, plan: Plan) -> Acceptances:
        project = Project.around(plan.path)
        if project.root not in self._acceptances:
            self._acceptances[project.root] = Acceptances.of(plan, load_decisions(project))
        return replace(self._acceptances[project.root], plan=plan)

    def _all_plans(self, plan: Plan) -> dict[str, Plan]:
        """Every valid spec in a plan's project."""
        project = Project.around(plan.path)
        if project.root not in self._neighbours:
            known = {each.path for each in self.plans.values()}
            outcomes = plan_each((project, path) for path in specs_under(project, project.root) if path not in known)
            others = {outcome.plan.id: outcome.plan for outcome in outcomes if outcome.plan}
            self._neighbours[project.root] = others | dict(self.plans)
        return self._neighbours[project.root]


def _settings_of(plan: Plan) -> Path | None:
    return nearest_settings(Project.around(plan.path), plan.path)


def _shown_by(plan: Plan, key: str) -> tuple[str, ...]:
    """The ids of the specs that are said to show a run."""
    return plan.id, *plan.spec.covered_by, *plan.runs[key].plan.test.covered_by


def _judge(found: Return, acceptances: Acceptances, carry_over: Mapping[str, str]) -> Return:
    """An entry that cannot be read is an error even in a stale run: it may be a failure."""
    plan, sheet = acceptances.plan, found.sheet
    if sheet is None:
        return found
    acceptances, returned = replace(acceptances, supplier=supplier_of(plan, found.path, sheet)), sheet.returned
    if errors := [error for record in returned.records.values() for error in record.errors]:
        return replace(found, diagnostics=tuple(errors))
    try:
        evaluation = evaluate_sheet(acceptances, sheet, carry_over=carry_over, keep_stale=True)
        is_todays = sheet.stamp.fingerprint == plan.fingerprint and not evaluation.stale
        as_issued = evaluation.tests if is_todays else judge_as_issued(plan, sheet)
    except InvalidInput as fault:
        return replace(found, diagnostics=fault.diagnostics)
    attempts, strays = [], []
    for key, record in returned.records.items():
        if record.entries and key in plan.runs:
            said = tuple(acceptances.on_file(each, key, returned) for each in remarks.of_run(returned, key))
            attempts.append(Attempt(key, sheet, evaluation, as_issued.get(key), said))
        elif record.entries:  # Renaming or removing a test must not take its failures along.
            text = _("The sheet has results for {name}, which is no longer in the spec.", name=key)
            stray = Reservation("unknown-verdict", text, Place(sheet.name), in_brief(record))
            strays.append(acceptances.settle(stray, key, record.serials))
    if not attempts:
        strays += [acceptances.on_file(each, "", returned) for each in remarks.of_run(returned, "")]
    return replace(found, diagnostics=evaluation.remarks, attempts=tuple(attempts), strays=tuple(strays))


def _standings(acceptances: Acceptances, sheets: Mapping[str, list[Attempt]], shown: _Shown) -> dict[str, Standing]:
    plan, attempts = acceptances.plan, {key: in_order(own) for key, own in sheets.items()}
    standings = dict.fromkeys(plan.runs, Standing(acceptances.supplier))
    for key, own in attempts.items():
        found, source = list(matters_of(own, acceptances)), own[-1].evaluation.plan
        records = {name: each[-1].record for name, each in attempts.items() if each[-1].spec == source.id}
        for shared in shared_parts(source.runs[key], records, source):
            found.append(replace(acceptances, plan=source).settle(shared, key, records[key].serials))
        for matter in shown[source.id][key]:
            text = _("The diff cannot tell whether {id} shows this: {change}.", id=source.id, change=matter.summary)
            place, accepted = Place(display_name(plan.path)), acceptances.by_id.get(matter.id)
            found.append(Reservation("covered-by", text, place, matter=matter, accepted=accepted))
        standings[key] = Standing(acceptances.supplier, own, distinct(found))
    return standings


def _uncounted(attempt: Attempt, acceptances: Acceptances) -> Iterator[Reservation]:
    """A run by a supplier whom the spec does not name, or under a cover that is weaker."""
    said = sorted(remark.id for remark in attempt.remarks if remark.accepted is None)
    if attempt.has_failed or attempt.failures or attempt.verdict is None or said:
        text = _(
            "{file} may hold a failure in {name}, and does not count: it is from another supplier, or a weaker test.",
            file=Path(attempt.sheet.name).name,
            name=attempt.key,
        )
        entered = "; ".join([f"{attempt.spec} {attempt.key}: {attempt.verdict}", in_brief(attempt.record), *said])
        yield acceptances.settle(Reservation("uncounted-results", text, Place(attempt.sheet.name), entered), "", ())


def _copies(by_supplier: Mapping[str, Sequence[Return]], acceptances: Acceptances) -> Iterator[Reservation]:
    """One sheet in the folders of two suppliers can be the work of only one. An issued sheet says whose it is."""
    owners: dict[str, str] = {}
    for name in sorted(by_supplier):
        for found in by_supplier[name]:
            if name and found.sheet and found.attempts and not found.sheet.stamp.supplier:
                runs = [f"{each.spec} {each.key}, {each.day}: {in_brief(each.record)}" for each in found.attempts]
                entered = "; ".join(runs)
                if owners.setdefault(entered, name) != name:
                    text = _("{file} has the same results as another supplier's sheet.", file=found.path.name)
                    copy = Reservation("uncounted-results", text, Place(found.sheet.name), entered)
                    yield replace(acceptances, supplier=name).settle(copy, "", ())
