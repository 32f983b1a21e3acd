"""What is known of Bogey's own DVP&R: it puts several values in a cell, and lists its tests a second time."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bogey.importing.boxes import Box
from bogey.importing.layout import FormLayout, PlanRow
from bogey.importing.roles import Column
from bogey.importing.title_block import read_fields
from bogey.importing.words import CELLS, says
from bogey_schema.words import is_identifier

_SPEC_AND_TEST = re.compile(r"(.+?) / (.+)")
# The role of a cell's column → the roles of its first line, and of the rest.
_FIRST_AND_REST = {
    "title": ("title", None),
    "samples": ("samples", "sample_level"),
    "conditions": ("test_length", "conditions"),
}


def listed_specs(layout: FormLayout) -> dict[str, list[PlanRow]]:
    """The list holds several specs, and names each test `SPEC / test`. Any other table gives nothing."""
    groups: dict[str, list[PlanRow]] = {}
    for row in layout.tests:
        found = _SPEC_AND_TEST.fullmatch(row.text("id"))
        if not (found and is_identifier(found[1]) and re.search(r"[^\W\d]", found[2])):
            return {}
        groups.setdefault(found[1], []).append(row)
    return groups


def repeats_forms(layout: FormLayout, layouts: Sequence[FormLayout]) -> bool:
    """Whether a sheet is the list of the tests that the other sheets have as forms, and of no more."""
    forms: Counter[str | None] = Counter()
    for other in layouts:
        forms[_spec_id(other)] += len(other.tests)  # A spec has a form for each supplier.
    listed = listed_specs(layout)
    return bool(listed) and all(forms.get(spec_id) == len(rows) for spec_id, rows in listed.items())


def unpacked(layout: FormLayout) -> FormLayout:
    """A form of Bogey's with one value in each cell. On any other form, a second line may qualify the first."""
    if _spec_id(layout) is None:
        return layout
    # Each of its tests has criteria, unlike the attempts and decisions below them.
    tests = [replace(row, cells=tuple(_unpack(row))) for row in layout.tests if "criteria" in row.roles]
    others = [row.line for row in layout.tests if "criteria" not in row.roles]
    return replace(layout, tests=tests, loose=sorted([*layout.loose, *others], key=lambda line: line.number))


def _spec_id(layout: FormLayout) -> str | None:
    """The spec that a form of Bogey's is for. Its head has a fingerprint."""
    fields = read_fields(layout.title_block)
    if not any(says(CELLS["fingerprint"], field.label) for field in fields):
        return None
    return next((field.value.text for field in fields if field.key == "id"), None)


def _unpack(row: PlanRow) -> Iterator[tuple[Column, Box]]:
    for column, box in row.cells:
        first, _newline, rest = box.text.partition("\n")
        has_no_length = column.role == "conditions" and ": " in first
        if column.role not in _FIRST_AND_REST or has_no_length:
            yield column, box
            continue
        first_role, rest_role = _FIRST_AND_REST[column.role]
        yield replace(column, role=first_role), replace(box, text=first)
        if rest:
            yield replace(column, role=rest_role), replace(box, text=rest, comment="")
