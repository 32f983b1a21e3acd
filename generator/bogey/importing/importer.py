"""The work of `bogey import`, as a function."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bogey.arguments import PathName, one_of, parse_table
from bogey.importing.boxes import lines_of
from bogey.importing.drafts import Draft, draft_text, make_drafts
from bogey.importing.header import count_captions
from bogey.importing.layout import FormLayout, lay_out
from bogey.importing.own_form import repeats_forms, unpacked
from bogey.importing.roles import Told, texts_under
from bogey.importing.words import COLUMNS
from bogey.output.files import write_together
from bogey.tables import ParsedFile, ReadOptions
from bogey_schema.diagnostics import Diagnostic, Place, refusal, suggestion, warning
from bogey_schema.json_schema import SPEC_SCHEMA, schema_text
from bogey_schema.model import is_to_do
from bogey_schema.project import absolute, display_name

ROLES = tuple(COLUMNS)
Ask = Callable[[str, Sequence[str], str | None], str | None]
"""From a heading, the cells below it and the role that it would get, to one of `ROLES`, or None for a note."""


@dataclass(frozen=True)
class ImportedSpec:
    """One draft. `columns` pairs each role with its heading. The other columns and rows are kept as notes."""

    id: str
    path: Path
    sheet: str
    tests: tuple[str, ...]
    to_do: int
    labels: tuple[tuple[str, str], ...]
    columns: tuple[tuple[str, str], ...]
    unused_columns: tuple[str, ...]
    other_rows: tuple[int, ...]


@dataclass(frozen=True)
class Imported:
    """The drafts that were written, and warnings about what was left out."""

    specs: tuple[ImportedSpec, ...]
    diagnostics: tuple[Diagnostic, ...]

    def to_json(self) -> dict[str, Any]:
        """What `import --format json` prints. `columns` and `unused_columns` at the top cover all sheets."""
        return {
            "format": 1,
            **_column_use(self.specs),
            "specs": {
                spec.id: {
                    "file": display_name(spec.path),
                    "sheet": spec.sheet or None,
                    "tests": list(spec.tests),
                    "to_do": spec.to_do,
                    "labels": dict(spec.labels),
                    **_column_use([spec]),
                    "other_rows": list(spec.other_rows),
                }
                for spec in self.specs
            },
            "diagnostics": [diagnostic.to_json() for diagnostic in self.diagnostics],
        }


def _column_use(specs: Sequence[ImportedSpec]) -> dict[str, Any]:
    headings: dict[str, list[str]] = {}
    for role, heading in dict.fromkeys(pair for spec in specs for pair in spec.columns):
        headings.setdefault(role, []).append(heading)
    return {
        "columns": {role: ", ".join(names) for role, names in headings.items()},
        "unused_columns": list(dict.fromkeys(name for spec in specs for name in spec.unused_columns)),
    }


def import_plan(
    file: PathName, output: PathName = ".", *, table: ReadOptions | None = None, ask: Ask | None = None
) -> Imported:
    """Write draft specs from an existing DVP&R, with one test for each row. If one of them exists, none is written.

    `ask` is called for each column that cannot be placed.
    """
    parsed = parse_table(file, table)
    told: dict[str, str | None] = {}
    for role, name in parsed.options.columns.items():
        one_of("a column's role", role, ROLES)
        told[name] = role
    layouts = _lay_out_all(parsed, told, can_ask=ask is not None)
    _check_found(layouts, parsed)
    if ask and (answers := _answers(layouts, ask)):
        layouts = _lay_out_all(parsed, told | answers, can_ask=True)
    repeats = [layout for layout in layouts if repeats_forms(layout, layouts)]
    layouts = [layout for layout in layouts if layout not in repeats]
    folder = absolute(output)
    drafts = {folder / f"{draft.id}.yaml": draft for draft in make_drafts(layouts, Path(file).stem)}
    for path in filter(os.path.lexists, drafts):
        message = "this file exists already, and import never overwrites one"
        raise refusal("cannot-write", message, Place(display_name(path)), "name another folder with -o")
    files = {path: draft_text(draft, Path(file).name).encode() for path, draft in drafts.items()}
    if not os.path.lexists(folder / SPEC_SCHEMA):
        files[folder / SPEC_SCHEMA] = schema_text(SPEC_SCHEMA).encode()
    write_together(files)
    specs = tuple(_summary(path, draft) for path, draft in drafts.items())
    return Imported(specs, tuple(_left_out(parsed, repeats)))


def _lay_out_all(parsed: ParsedFile, told: Told, *, can_ask: bool) -> list[FormLayout]:
    """Where no sheet has a plain header, the row with most captions will do, given two roles or a user to ask."""
    layouts = [lay_out(sheet, lines_of(sheet), told) for sheet in parsed.chosen()]
    if any(layout.headers for layout in layouts):
        return [unpacked(layout) for layout in layouts]
    tried = []
    for layout in layouts:
        head = max(layout.title_block, key=lambda line: (count_captions(line, told), len(line.own)), default=None)
        tried.append(lay_out(layout.sheet, layout.title_block, told, head))
    if any(map(_has_known_header, tried)):
        return [new if _has_known_header(new) else old for old, new in zip(layouts, tried, strict=True)]
    return tried if can_ask or told else layouts


def _has_known_header(layout: FormLayout) -> bool:
    return any(len({each.role for each in header.columns if each.is_placed} - {None}) > 1 for header in layout.headers)


def _answers(layouts: Sequence[FormLayout], ask: Ask) -> dict[str, str | None]:
    answers: dict[str, str | None] = {}
    for layout in layouts:
        for header in dict.fromkeys(row.header for row in layout.tests):
            for column in header.columns:
                texts = texts_under(column, [row.line for row in layout.tests if row.header is header])
                if texts and not column.is_placed and column.heading not in answers:
                    answers[column.heading] = ask(column.heading, texts, column.role)
    return answers


def _check_found(layouts: Sequence[FormLayout], parsed: ParsedFile) -> None:
    headers = [header for layout in layouts for header in layout.headers]
    if not headers:
        hint = f"head a column Test or 시험 항목, or {parsed.options.column_remedy('title')}"
        raise refusal("missing-column", "no row has the headings of a test plan", Place(parsed.name), hint)
    columns = [column for header in headers for column in header.columns]
    for wanted in parsed.options.columns.values():
        if not any(column.is_called(wanted) for column in columns):
            hint = suggestion(wanted, [column.heading for column in columns])
            raise refusal("missing-column", f"there is no column {wanted}", Place(parsed.name), hint)
    if not any(layout.tests for layout in layouts):
        place = Place(parsed.name, headers[0].lines[0].number)
        raise refusal("no-data", "there is no test below these headings", place, "fill in the form first")


def _left_out(parsed: ParsedFile, repeats: Sequence[FormLayout]) -> Iterator[Diagnostic]:
    place, remedy = Place(parsed.name), f"to import it, {parsed.options.remedy('sheet', 'NAME')}"
    for sheet in parsed.sheets:
        if sheet.is_hidden and parsed.options.sheet is None:
            yield warning("not-imported", f"the sheet {sheet.name} is hidden, and is left out", place, remedy)
    for sheet in parsed.chosen():
        if not parsed.is_workbook:  # A workbook's warnings are about reading its numbers as data.
            yield from sheet.warnings
        if sheet.pictures:
            message = f"the pictures on the sheet {sheet.name} are left out"
            yield warning("not-imported", message, place, "save any drawing, and list it under figures")
    for layout in repeats:
        message = f"the sheet {layout.sheet.name} lists the tests of the other sheets again, and is left out"
        yield warning("not-imported", message, place, remedy)


def _summary(path: Path, draft: Draft) -> ImportedSpec:
    layout = draft.layout
    columns = [column for header in dict.fromkeys(row.header for row in layout.tests) for column in header.columns]
    columns += [column for row in layout.tests for column, _box in row.cells]
    unused = [column.heading for header in layout.headers for column in header.columns if not column.role]
    others = {*layout.loose, *(line for row in layout.tests for line in row.sections)}
    return ImportedSpec(
        id=draft.id,
        path=path,
        sheet=layout.sheet.name,
        tests=tuple(draft.tests),
        to_do=sum(is_to_do(value) for _line, keys in draft.tests.values() for value in keys.values()),
        labels=draft.labels,
        columns=tuple(dict.fromkeys((column.role, column.heading) for column in columns if column.role)),
        unused_columns=tuple(dict.fromkeys(unused)),
        other_rows=tuple(sorted(line.number for line in others)),
    )
