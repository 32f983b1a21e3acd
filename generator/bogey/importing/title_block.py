"""The rows above a table → the keys at the top of a spec."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from bogey.importing.boxes import Box, Line
from bogey.importing.words import CELLS, LABELS, meaning, says

_WITH_REVISION = re.compile(r"(.+?)(?: ·|,)? (revision|rev\.?|개정) (.+)", re.IGNORECASE)
_COLON = re.compile("[:：]")


@dataclass(frozen=True)
class Field:
    """A label and its value. `key` is a path in a spec, such as `part.number`. Text that stands alone has no label."""

    key: str | None
    label: str
    value: Box


def read_fields(lines: Sequence[Line]) -> list[Field]:
    """Every box of the lines is in a field. A value shares its label's cell, or stands beside it or below it."""
    fields: list[Field] = []
    waiting = list(lines)
    while waiting:
        line = waiting.pop(0)
        if waiting and _stands_over(line, waiting[0]):
            below = {box.left: box for box in waiting.pop(0).own}
            for label in line.own:
                fields.append(_field(label.text, below[label.left]) if label.left in below else Field(None, "", label))
        else:
            fields += _in_a_row(line.own)
    return [part for field in fields for part in _without_revision(field)]


def _without_revision(field: Field) -> list[Field]:
    """A number such as `DV-204 · Revision A` is two fields."""
    found = _WITH_REVISION.fullmatch(field.value.text)
    if field.key != "id" or found is None:
        return [field]
    number, revision = replace(field.value, text=found[1]), replace(field.value, text=found[3], comment="")
    return [replace(field, value=number), Field("revision", found[2], revision)]


def _is_label(box: Box) -> bool:
    label, *value = _COLON.split(box.text, maxsplit=1)
    is_other = any(says(CELLS[kind], label) for kind in ("aside", "fingerprint", "other_label"))
    return is_other or bool(meaning(LABELS, label)) or value == [""]


def _field(label: str, value: Box) -> Field:
    label = " ".join(label.split()).rstrip(":： ")
    return Field(meaning(LABELS, label), label, value)


def _stands_over(line: Line, below: Line) -> bool:
    """Whether a row holds only labels, and the next their values."""
    labels = [box for box in line.own if _is_label(box) and not _COLON.search(box.text[:-1])]
    is_all_labels = len(labels) > 1 and 2 * len(labels) > len(line.own) + 1
    lefts = {box.left for box in line.own}
    return is_all_labels and all(box.left in lefts and not _is_label(box) for box in below.own)


def _is_value_of(label: Box, beside: Box) -> bool:
    is_close = beside.left == label.right + 1 or label.text.endswith((":", "："))
    return is_close and not (_is_label(beside) or label.comment)


def _in_a_row(boxes: list[Box]) -> Iterator[Field]:
    has_labels = any(map(_is_label, boxes))  # Then an unknown word with a value beside it is a label too.
    while boxes:
        box = boxes.pop(0)
        label, *rest = _COLON.split(box.text, maxsplit=1)
        value = "".join(rest).strip()
        if value and _is_label(box):
            yield _field(label, replace(box, text=value))
        elif has_labels and not value and boxes and _is_value_of(box, boxes[0]):
            yield _field(label, boxes.pop(0))
        else:
            yield Field(None, "", box)


def find_title(fields: Sequence[Field]) -> Field | None:
    """The field that is labelled as the title, or else the first text that stands alone.

    Where that only names the form, a line right below it is the better title.
    """
    alone = [field for field in fields if not field.label and len(field.value.text) > 3 and not _is_label(field.value)]
    candidates = [field for field in fields if field.key == "title"] or alone
    if not candidates:
        return None
    first, *others = candidates
    if says(CELLS["form_name"], first.value.text):
        below = [field for field in fields if field.value.line == first.value.line + 1]
        if len(below) == 1 and below[0] in others:
            return below[0]
    return first
