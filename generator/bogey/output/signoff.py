"""What a folder of results adds to a build: its status, and a report on each attempt."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from bogey.arguments import UsageError
from bogey.core.plan import Plan
from bogey.language import Language
from bogey.output import freshness
from bogey.output.ledger import REPORT, FileGroup, Ledger
from bogey.output.request import Request
from bogey.record.gathering import status_of
from bogey.record.status import SpecStatus, Status
from bogey.render.formats import files_of
from bogey.render.style import load_style
from bogey.results.evaluation import Evaluation
from bogey.results.report import report
from bogey_schema.diagnostics import Diagnostic, Place, suggestion, warning
from bogey_schema.project import Project, absolute, digest, display_name


def judge(plans: Mapping[str, Plan], folder: Path, reasons: Mapping[str, str]) -> tuple[Status, list[Diagnostic]]:
    """The status, with an error for each sheet that cannot be judged or is stale, and a warning for each open matter.

    `reasons` carries stale sheets over, by spec id.
    """
    for key in reasons.keys() - plans.keys():
        raise UsageError(f"carry-over names {key}, which is no spec of this build: {suggestion(key, plans)}")
    carry_over = {key: dict.fromkeys(plans[key].runs, reason) for key, reason in reasons.items()}
    status = status_of(plans, folder, carry_over=carry_over)
    found = list(status.diagnostics)
    for spec in status.specs.values():
        say, place = Language("en", spec.plan.citations), Place(display_name(spec.plan.path))
        found += spec.diagnostics
        for matter in spec.open:
            kind = Diagnostic if matter.code == "stale-sheet" else warning
            found.append(kind(matter.code, say(matter.text), matter.place or place))
    return status, list(dict.fromkeys(found))


def write_reports(status: Status, request: Request, ledger: Ledger, recipe: str) -> dict[str, str]:
    """One for each sheet that counts in an attempt. Returns the ledger's name for each, by the sheet's name.

    A report sets results beside the field's life, so a supplier's build has none.
    """
    kinds = [kind for kind in ("html", "pdf") if kind in request.formats] or ["html"]
    names = {}
    for spec_id, spec in status.specs.items():
        built = ledger.records[spec_id]
        if built.is_for_supplier:
            continue
        project, language = Project.around(spec.plan.path), built.summary["language"]
        style = load_style(project, spec.plan.path, request.templates)
        stems: set[str] = set()
        for path, evaluation in sorted(_counted(spec).items()):
            stem = _stem(spec_id, path.relative_to(request.results or ""), language, stems)
            document = report(evaluation, language, style, stem)
            name = names[display_name(path)] = REPORT + digest(f"{spec_id}/{stem}".encode())[:16]
            key = freshness.key_for(recipe, project, path, built.key, built.inputs, document.markdown, document.drawn)
            if request.force or not freshness.is_fresh(ledger, name, key, project):
                files = {f"{spec_id}/reports/{file}": data for file, data in files_of(document, kinds).items()}
                if name in ledger.records:
                    ledger.remove(name, spec_id)  # A file in another format would go on showing the old verdict.
                ledger.commit(name, FileGroup(key=key, summary={"versions": {spec_id: built.version}}), files)
    return names


def _counted(spec: SpecStatus) -> dict[Path, Evaluation]:
    """Each of the spec's own sheets, with just the runs for which it is an attempt's latest.

    As in the DVP&R, an earlier attempt stands under its own revision. A stale pass shows nothing, but a failure stays.
    The last attempt has all the matters of its run, also those that other sheets raise.
    """
    counted: dict[Path, Evaluation] = {}
    for standing in spec.standings:
        for attempt in standing.attempts:
            judged, path = attempt.as_issued, absolute(attempt.sheet.name)
            if attempt is standing.attempts[-1] and (standing.judged or attempt.verdict != "fail"):
                judged = standing.judged and replace(standing.judged, reservations=standing.reservations)
            if judged and attempt.spec == spec.plan.id:
                before = counted[path].tests if path in counted else {}
                counted[path] = replace(attempt.evaluation, tests={**before, attempt.key: judged}, stale={})
    return counted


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
