"""What results and decisions add to a folder's build: the DVP&R's results, and a report on each attempt."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from bogey.arguments import UsageError
from bogey.language import Language
from bogey.output import freshness
from bogey.output.ledger import REPORT, Ledger, Record
from bogey.output.overview import listings_of
from bogey.output.reported import with_decisions, with_status
from bogey.output.request import Request, SpecFile
from bogey.planning.planner import plan_file
from bogey.record.decisions import load_decisions
from bogey.record.gathering import status_of
from bogey.record.status import SpecStatus, Status
from bogey.render.dvpr import Listing
from bogey.render.formats import files_of
from bogey.render.style import load_style
from bogey.results.evaluation import Evaluation
from bogey.results.report import report
from bogey.results.rule.judged import Judged
from bogey_schema.diagnostics import Diagnostic, Place, suggestion, warning
from bogey_schema.project import Project, digest, display_name


def judge(sources: Mapping[str, SpecFile], folder: Path, reasons: Mapping[str, str]) -> Status:
    """The status by a folder of sheets. `reasons` carries stale sheets over, by spec id."""
    for key in reasons.keys() - sources.keys():
        raise UsageError(f"carry-over names {key}, which is no spec of this build: {suggestion(key, sources)}")
    plans = {key: plan_file(*source) for key, source in sources.items()}
    carry_over = {key: dict.fromkeys(plans[key].runs, reason) for key, reason in reasons.items()}
    return status_of(plans, folder, carry_over=carry_over)


def diagnostics_of(status: Status) -> list[Diagnostic]:
    """An error for each sheet that cannot be judged or is stale, and a warning for each open matter."""
    found = list(status.diagnostics)
    for spec in status.specs.values():
        say, place = Language("en", spec.plan.citations), Place(display_name(spec.plan.path))
        found += [remark for sheet in spec.sheets for remark in sheet.evaluation.remarks]
        for matter in spec.open:
            kind = Diagnostic if matter.code == "stale-sheet" else warning
            found.append(kind(matter.code, say(matter.text), matter.place or place))
    return list(dict.fromkeys(found))


def forms_of(
    records: Mapping[str, Record], project: Project, status: Status | None, reports: Mapping[Path, str], language: str
) -> list[Listing]:
    """The DVP&R's forms, with the decisions and any results."""
    decisions, forms = load_decisions(project), []
    for listing in listings_of(records, language):
        is_open = records[listing.id].summary["audience"] != "supplier"
        judged = with_status(listing, status, reports, language, is_open=is_open) if status else [listing]
        own = judged if is_open else [_suppliers_own(judged, listing)]
        forms += with_decisions(own, decisions, Language(language), is_open=is_open)
    return forms


def _suppliers_own(forms: list[Listing], blank: Listing) -> Listing:
    """A supplier sees neither the results nor the name of another."""
    if len(forms) == 1:
        return forms[0]
    filled = [form for form in forms if any(found.file for found in form.results.values())]
    if len(filled) > 1:
        names = " and ".join(form.supplier for form in filled)
        raise UsageError(f"the results of {blank.id} are from {names}: for a supplier, name the folder of its own")
    return filled[0] if filled else replace(blank, missing=forms[0].missing)


def write_reports(status: Status, request: Request, recipe: str, ledger: Ledger) -> dict[Path, str]:
    """One for each sheet that counts in an attempt. Returns the ledger's name for each, by the sheet's path.

    A report sets results beside the field's life, so a supplier's build has none.
    """
    kinds = [kind for kind in ("html", "pdf") if kind in request.formats] or ["html"]
    names = {}
    for spec_id, spec in status.specs.items():
        built = ledger.records[spec_id]
        if built.summary["audience"] == "supplier":
            continue
        project, language = Project.around(spec.plan.path), built.summary["language"]
        style = load_style(project, spec.plan.path, request.templates)
        stems: set[str] = set()
        for path, evaluation in _counted(spec):
            stem = _stem(spec_id, path.relative_to(request.results or ""), language, stems)
            document = report(evaluation, language, style, stem)
            name = names[path] = REPORT + digest(f"{spec_id}/{stem}".encode())[:16]
            key = freshness.key_for(recipe, project, path, built.key, built.inputs, document.markdown, document.drawn)
            if request.force or not freshness.is_fresh(ledger, name, key, project):
                files = {f"{spec_id}/reports/{file}": data for file, data in files_of(document, kinds).items()}
                versions = {spec_id: [spec.plan.fingerprint, built.summary["audience"]]}
                if name in ledger.records:
                    ledger.remove(name, spec_id)  # A file in another format would go on showing the old verdict.
                ledger.commit(name, Record(key=key, summary={"versions": versions}), files)
    return names


def _counted(spec: SpecStatus) -> Iterator[tuple[Path, Evaluation]]:
    """Each sheet, with just the runs for which it is an attempt's latest.

    As in the DVP&R, an earlier attempt stands under its own revision. A stale pass shows nothing, but a failure stays.
    The last attempt has all the matters of its run, also those that other sheets raise.
    """
    tests: dict[Path, dict[str, Judged]] = {}
    for key, test in spec.tests.items():
        for standing in test.standings:
            for attempt in standing.attempts:
                judged = attempt.latest.as_issued
                if attempt is standing.attempts[-1] and (standing.judged or attempt.verdict != "fail"):
                    judged = standing.judged and replace(standing.judged, reservations=standing.reservations)
                if judged:
                    tests.setdefault(attempt.latest.path, {})[key] = judged
    for sheet in sorted(spec.sheets, key=lambda sheet: sheet.path):
        if sheet.path in tests:
            yield sheet.path, replace(sheet.evaluation, tests=tests[sheet.path], stale={})


def _stem(spec_id: str, sheet: Path, language: str, taken: set[str]) -> str:
    """The sheet's own path says which it is. Names that differ only in case would collide on Windows."""
    words = re.sub(r"[^\w.-]+", "-", sheet.with_suffix("").as_posix())[:60]
    suffix = "" if language == "en" else f"_{language}"
    stem, number = f"{spec_id}_report_{words}{suffix}", 1
    while stem.casefold() in taken:
        number += 1
        stem = f"{spec_id}_report_{words}-{number}{suffix}"
    taken.add(stem.casefold())
    return stem
