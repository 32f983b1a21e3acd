"""A folder of returned test sheets → the results that the DVP&R and the index list."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from bogey.core.plan import Plan
from bogey.language import Language
from bogey.output.request import SpecFile
from bogey.planning.planner import plan_file
from bogey.record.decisions import load_decisions
from bogey.render.dvpr import Reported, lines
from bogey.results import findings
from bogey.results.evaluation import Evaluation, evaluate_sheet
from bogey.results.intake.sheets import read_sheet
from bogey.results.matters import Acceptances
from bogey.results.rule.judged import Judged
from bogey.tables import parse_file
from bogey.wording import Text, _
from bogey_schema import limits
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal, warning
from bogey_schema.project import Project, display_name, read_file

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_OTHER_TABLES = (".csv", ".tsv", ".xlsb")


@dataclass
class ReturnedSheets:
    """`results` is by spec id, and then by the key of a run. `withheld` names the specs whose field data stays out.

    `carry_over` holds the reason for accepting a stale sheet, by spec id.
    """

    sources: Mapping[str, SpecFile]
    language: str
    withheld: frozenset[str]
    carry_over: Mapping[str, str]
    results: dict[str, dict[str, Reported]] = field(default_factory=dict)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    _files: dict[tuple[str, str], str] = field(default_factory=dict)

    def read(self, folder: Path) -> None:
        """A sheet that cannot be judged is noted in its rows and reported, and the others still count."""
        if not folder.is_dir():
            raise refusal("file-not-found", "there is no such folder of results", Place(display_name(folder)))
        refused: list[tuple[Plan, Path]] = []
        for path in _tables(folder):
            name, plan = display_name(path), None
            try:
                is_workbook = path.suffix.lower() in _WORKBOOKS
                sheet = read_sheet(parse_file(read_file(path, limits.TABLE_BYTES), name)) if is_workbook else None
                if sheet is None:
                    self._pass_over(name, "it is not a Bogey test sheet", "judge it with bogey evaluate")
                elif sheet.stamp.id not in self.sources:
                    self._pass_over(name, f"its spec {sheet.stamp.id} is not in this build")
                else:
                    plan = plan_file(*self.sources[sheet.stamp.id])
                    acceptances = Acceptances.of(plan, load_decisions(Project.around(plan.path)))
                    reasons = dict.fromkeys(plan.runs, self.carry_over.get(plan.id, ""))
                    self._add(evaluate_sheet(acceptances, sheet, carry_over=reasons, keep_stale=True), path)
            except InvalidInput as fault:
                self.diagnostics += fault.diagnostics
                # A sheet that has lost its stamp may be of any spec.
                suspects = [plan] if plan else [plan_file(*source) for source in self.sources.values()]
                refused += [(suspect, path) for suspect in suspects]
        for plan, path in refused:
            self._doubt(plan, plan.runs, _("{file} could not be judged.", file=path.name))

    def _add(self, evaluation: Evaluation, path: Path) -> None:
        plan, name = evaluation.plan, display_name(path)
        self.diagnostics += [*evaluation.warnings, *dict.fromkeys(evaluation.stale.values())]
        results = self.results.setdefault(plan.id, {})
        for key, judged in evaluation.tests.items():
            if judged.has_results and self._files.setdefault((plan.id, key), name) != name:
                message = f"{plan.id} {key} also has results in {self._files[plan.id, key]}"
                self.diagnostics.append(
                    Diagnostic("repeated-results", message, Place(name), "keep one sheet for each test")
                )
                results[key] = Reported(
                    reservations=[Language(self.language)(_("Two sheets hold results for this test."))]
                )
            elif judged.has_results:
                earlier = results.get(key, Reported())
                results[key] = self._reported(judged, plan, earlier.reservations)
        stale = _("{file} no longer matches this spec, so its result does not count.", file=path.name)
        self._doubt(plan, evaluation.stale, stale)

    def _reported(self, judged: Judged, plan: Plan, doubts: list[str]) -> Reported:
        say, is_open = Language(self.language, plan.citations), plan.id not in self.withheld
        notes: list[Text] = [*judged.shortfalls, *dict.fromkeys(entry.failure_mode for entry in judged.entries)]
        if judged.verdict != "pass" and (is_open or not judged.assessment.reason):
            notes.insert(0, findings.reason(judged))
        return Reported(
            verdict=judged.verdict,
            report_number=judged.report_number,
            tested=judged.tested,
            failed=judged.failures,
            start=say(judged.started),
            end=say(judged.ended),
            measured=lines([say(point.in_words()) for point in judged.points if point.traces]),
            demonstrated=say(judged.assessment.demonstrated) if is_open else "",
            reservations=[*doubts, *(say(reservation.in_words) for reservation in judged.reservations)],
            notes=[say(note) for note in notes if note],
        )

    def _doubt(self, plan: Plan, keys: Iterable[str], reservation: Text) -> None:
        """A sheet that does not count may hold a failure, so it is a reservation on whatever else there is."""
        results = self.results.setdefault(plan.id, {})
        for key in keys:
            found = results.get(key, Reported())
            results[key] = replace(found, reservations=[*found.reservations, Language(self.language)(reservation)])

    def _pass_over(self, name: str, cause: str, hint: str = "") -> None:
        self.diagnostics.append(warning("other-spec", f"this file is passed over: {cause}", Place(name), hint))


def _tables(folder: Path) -> Iterator[Path]:
    # Excel keeps a lock file named ~$… beside each open workbook.
    return (
        path
        for path in sorted(Project(folder).files_under(folder))
        if path.suffix.lower() in (*_WORKBOOKS, *_OTHER_TABLES) and path.name[0] != "~"
    )
