"""The sheets of a plan → draft specs, as YAML that reads back as the same text."""

import re
import sys
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import yaml

from bogey.importing import values
from bogey.importing.layout import FormLayout, PlanRow, planned_in
from bogey.importing.own_form import listed_specs
from bogey.importing.row_keys import TestBuilder, line_note, notes_on, prose, slug, unique
from bogey.importing.title_block import Field, find_title, read_fields
from bogey.importing.words import CELLS, is_just
from bogey.language import Language
from bogey_schema import limits
from bogey_schema.diagnostics import printable
from bogey_schema.json_schema import MODELINE
from bogey_schema.model import TO_DO
from bogey_schema.project import SETTINGS_NAME
from bogey_schema.spec import FORMAT, Spec
from bogey_schema.words import is_identifier

_READERS: dict[str, Callable[[str], Any]] = {
    "revision": values.short_line,
    "date": values.date,
    "part.number": str,
    "part.revision": str,
    "part.drawing": str,
}
# The loader straightens full-width marks in text without quotes, so only the plainest text goes without.
_PLAIN = re.compile(r"[A-Za-z0-9가-힣][A-Za-z0-9가-힣_ .,/()%°±&+-]*")

DraftTest = tuple[int, dict[str, Any]]
"""The row that a test comes from, and its keys."""


@dataclass(frozen=True)
class Draft:
    """One spec to write. `labels` pairs each key of the title block with the label that gave it."""

    id: str
    layout: FormLayout
    head: dict[str, Any]
    labels: tuple[tuple[str, str], ...]
    tests: dict[str, DraftTest]


def make_drafts(layouts: Sequence[FormLayout], stem: str) -> list[Draft]:
    """A draft for each sheet with tests. The other sheets, such as a cover, are title block to all of them."""
    plans = [layout for layout in layouts if layout.tests]
    covers = [field for layout in layouts if not layout.tests for field in read_fields(layout.title_block)]
    drafts: list[Draft] = []
    for layout in plans:
        fields = [*read_fields(layout.title_block), *covers]
        fallback = f"{stem} {layout.sheet.name}" if len(plans) > 1 else stem
        for draft in _drafts_of(layout, fields, fallback):
            taken = [SETTINGS_NAME.partition(".")[0], *(earlier.id for earlier in drafts)]
            drafts.append(replace(draft, id=unique(draft.id, taken, "-")))
    return drafts


def _drafts_of(layout: FormLayout, fields: Sequence[Field], fallback: str) -> Iterator[Draft]:
    is_korean = any(re.search("[가-힣]", column.heading) for column in layout.headers[0].columns if column.role)
    say = Language("ko" if is_korean else "en")
    head, labels = _head(fields, say)
    head.setdefault("title", prose(fallback))
    if "name" in head["part"] and is_just(CELLS["form_name"], head["title"]):
        head["notes"].insert(0, head["title"])
        head["title"] = head["part"]["name"]
    head["notes"] += [line_note(line, say) for line in layout.loose]
    for header in layout.headers:
        boxes = [box for line in header.lines for box in line.own if box.comment]
        head["notes"] += [note for box in boxes for note in notes_on(box.text, box, say, is_kept=True)]
    head = {key: head[key] for key in Spec.model_fields if head.get(key)}
    for spec_id, rows in (listed_specs(layout) or {"": list(layout.tests)}).items():
        name = spec_id or head.get("id") or _as_identifier(fallback)
        for start in range(0, len(rows), limits.TESTS):
            yield Draft(name, layout, head, labels, _tests(rows[start : start + limits.TESTS], layout, say, spec_id))


def _head(fields: Sequence[Field], say: Language) -> tuple[dict[str, Any], tuple[tuple[str, str], ...]]:
    """The keys at the top of the spec, and the label that gave each."""
    head: dict[str, Any] = {"format": FORMAT, "language": say.code, "part": {}, "notes": []}
    labels: dict[str, str] = {}
    title = find_title(fields)
    for field in fields:
        key, text = "title" if field is title else field.key, field.value.text
        value = None
        if key and key not in labels and text and not field.value.is_struck:
            value = _as_identifier(text) if key == "id" else _READERS.get(key, prose)(text)
        if key and value:
            group, _dot, name = key.rpartition(".")
            (head[group] if group else head)[name] = value
            labels[key] = field.label
        is_kept = value is not None and str(value) in (text, prose(text))
        head["notes"] += notes_on(field.label, field.value, say, is_kept=is_kept)
    return head, tuple((key, label) for key, label in labels.items() if label)


def _as_identifier(text: str) -> str:
    """An id names a file and a folder, and leaves room for a number after it."""
    if is_identifier(text) and len(text) <= 45:
        return text
    name = "-".join(re.findall(r"[^\W_]+", values.plain(text)))[:45].rstrip("-")
    return name if is_identifier(name) else "plan"


def _tests(rows: Sequence[PlanRow], layout: FormLayout, say: Language, spec_id: str) -> dict[str, DraftTest]:
    tests: dict[str, DraftTest] = {}
    for row in rows:
        own_name = row.text("id").removeprefix(f"{spec_id} / ") if spec_id else ""
        names = (own_name, row.text("title"), row.text("description"), f"test {row.text('id') or row.line.number}")
        name = unique(next(filter(None, map(slug, names))), tests)
        builder = TestBuilder(row, say, decimal_commas=layout.sheet.delimiter == ";", spec_id=spec_id)
        reports = [report for report in layout.reports if planned_in(report, layout.tests) is row]
        tests[name] = row.line.number, builder.build(reports)
    return tests


class _Dumper(yaml.SafeDumper):
    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def ignore_aliases(self, data: Any) -> bool:
        return True


def _text_node(dumper: yaml.SafeDumper, text: str) -> yaml.ScalarNode:
    style = None
    if "\n" in text:
        style = "|"
    elif not _PLAIN.fullmatch(text):
        style = "'" if re.search(r'["\\]', text) else '"'
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, style)


_Dumper.add_representer(str, _text_node)


def draft_text(draft: Draft, file: str) -> str:
    """The spec, under a comment that says where each key came from."""
    sheet = draft.layout.sheet.name
    source = f"{file}, sheet {sheet}" if sheet else file
    parts = [
        MODELINE,
        _comment(f"A draft imported from {source}."),
        _comment(f"Fill in each {TO_DO}, and move any requirement in the notes to its key. Then run bogey check."),
        *(_comment(f"  {label} → {key}") for key, label in draft.labels),
        *dict.fromkeys(
            _comment(f"  {' / '.join(column.captions)} → {column.role or 'notes'}")
            for header in draft.layout.headers
            for column in header.columns
        ),
        _dump({"format": None, "id": None} | draft.head | {"id": draft.id}),
        "\ntests:",
    ]
    for name, (line, keys) in draft.tests.items():
        parts.append(textwrap.indent(f"\n# Row {line}\n{_dump({name: keys})}", "  "))
    return "".join(parts)


def _dump(keys: dict[str, Any]) -> str:
    return yaml.dump(keys, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=sys.maxsize)


def _comment(text: str) -> str:
    indent = "  " if text.startswith(" ") else ""
    return f"# {indent}{printable(' '.join(text.split()))}\n"
