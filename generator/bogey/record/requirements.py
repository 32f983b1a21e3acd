"""The requirements and failure modes that no test covers."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from bogey.core.plan import Plan
from bogey.core.verdict import Reservation
from bogey.language import ENGLISH
from bogey.results.matters import Acceptances
from bogey.tables import parse_file, text_of
from bogey.tables.cells.headings import words
from bogey.wording import _
from bogey_schema import limits
from bogey_schema.diagnostics import Diagnostic, Place, refusal, suggestion, warning
from bogey_schema.loader import load_settings
from bogey_schema.project import Project, display_name

_SEVERE = 8


@dataclass(frozen=True)
class Requirement:
    """One row of the table. `tests` has the spec's id and the name of each test that verifies it."""

    id: str
    text: str
    tests: tuple[tuple[str, str], ...]


def read_requirements(project: Project, settings: Path) -> dict[str, str]:
    """Each id with its text, if the settings name a table. The ids stand under the heading ID, or else first.

    Without that heading, the first row is a header if it alone has no digit.
    """
    table = load_settings(project, settings).requirements
    if table is None:
        return {}
    file = parse_file(project.read(table.path, limits.TABLE_BYTES, table.place), project.name(table.path))
    texts: dict[str, str] = {}
    for sheet in file.chosen():
        rows, column = sheet.rows, 0
        headed = [
            (row, index) for row in rows[:20] for index, cell in enumerate(row.cells) if _heads_ids(text_of(cell))
        ]
        if headed:
            header, column = headed[0]
            rows = [row for row in rows if row.line > header.line]
        elif [row for row in rows if not any(map(str.isdigit, text_of(row.at(0))))] == rows[:1]:
            rows = rows[1:]
        for row in rows:
            name = text_of(row.at(column))
            if not name:
                raise refusal("empty-cell", "this requirement has no id", sheet.place(row.line, column), "give it one")
            texts.setdefault(name, text_of(row.at(column + 1)))
    if not texts:
        raise refusal("no-data", "the table holds no requirements", Place(file.name), "head its columns ID and Text")
    return texts


def _heads_ids(text: str) -> bool:
    said = words(text).split()
    return said[-1:] == ["id"] and len(said) <= 2


def traced(texts: Mapping[str, str], plans: Iterable[Plan]) -> tuple[list[Requirement], list[Diagnostic]]:
    """Each requirement with its tests, and a warning for each test that names one which is not in the table."""
    tests: dict[str, list[tuple[str, str]]] = {name: [] for name in texts}
    warnings = []
    for plan in plans:
        for name, test in plan.tests.items():
            wanted = test.test.requirement
            if wanted in tests:
                tests[wanted].append((plan.id, name))
            elif wanted:
                message = f"the test {name} verifies {wanted}, which is not among the requirements"
                place = Place(display_name(plan.path))
                warnings.append(warning("unknown-requirement", message, place, suggestion(wanted, texts)))
    return [Requirement(name, text, tuple(tests[name])) for name, text in texts.items()], warnings


def untested_failure_modes(acceptances: Acceptances) -> Iterator[Reservation]:
    """A severe one may be covered in another way than by a test, so a person can accept it."""
    plan = acceptances.plan
    for mode in plan.spec.failure_modes:
        if mode.severity >= _SEVERE and not mode.test:
            text = _(
                "No test covers the failure mode “{mode}”, of severity {severity}.",
                mode=mode.mode,
                severity=mode.severity,
            )
            found = Reservation("untested-failure-mode", text, Place(display_name(plan.path)), ENGLISH(mode.mode))
            yield acceptances.settle(found, "", ())
