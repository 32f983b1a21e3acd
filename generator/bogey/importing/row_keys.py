"""One row of a plan → the keys of one test."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from bogey.importing import values
from bogey.importing.boxes import Box, Line
from bogey.importing.layout import PlanRow
from bogey.importing.roles import Column
from bogey.importing.words import CELLS, COLUMNS, is_just, says
from bogey.language import CITATION, Language
from bogey.wording import _
from bogey_schema.kinds import KIND
from bogey_schema.model import TO_DO

_STANDARD_NUMBER = re.compile(r"[A-Z]{2,}[A-Z /-]{0,12}[0-9][^\n]{0,40}")
_WANTED = {
    "target": "the reliability target",
    "confidence": "the confidence",
    "samples": "the number of samples",
    "allowed_failures": "the number of failures that still pass",
    "test_length": "the cycles or the time (of one axis, if there are several)",
}


def prose(text: str) -> str:
    """Text as a spec must hold it, so that `${` cites nothing."""
    return CITATION.sub(r"$\g<0>", text)


def slug(text: str) -> str:
    """A key made of the text's first words.

    >>> slug("Salt spray (NSS)"), slug("염수 분무")
    ('salt_spray_nss', '염수_분무')
    """
    joined = "_".join(re.findall(r"[^\W_]+", values.plain(text).partition("\n")[0].lower()))
    return joined if len(joined) <= 40 else joined[:41].rpartition("_")[0] or joined[:40]


def unique(name: str, taken: Iterable[str], joint: str = "_") -> str:
    """The name, numbered if it is taken in any case."""
    folded = {other.casefold() for other in taken}
    names = (name, *(f"{name}{joint}{number}" for number in range(2, len(folded) + 2)))
    return next(candidate for candidate in names if candidate.casefold() not in folded)


def notes_on(label: str, box: Box, say: Language, *, is_kept: bool = False) -> list[str]:
    """The notes that keep a box: its text, unless a key has it as it stands, and its comment."""
    texts = []
    if box.is_struck:
        texts.append(say(_("{text} (struck out)", text=box.text)))
    elif box.text and not is_kept:
        texts.append(box.text)
    if box.comment:
        texts.append(say(_("{text} (comment)", text=box.comment)))
    return [prose(f"{label}: {text}" if label else text) for text in texts]


def line_note(line: Line, say: Language) -> str:
    """A whole row as one note."""
    return " · ".join(note for box in line.own for note in notes_on("", box, say))


class TestBuilder:
    """Builds a test. Whatever no key takes as it stands becomes a note, under its heading."""

    def __init__(self, row: PlanRow, say: Language, *, decimal_commas: bool, spec_id: str = "") -> None:
        self.row, self.say, self.decimal_commas, self.spec_id = row, say, decimal_commas, spec_id
        self.keys: dict[str, Any] = {}
        self.kept: set[Box] = set()

    def build(self, reports: Sequence[PlanRow]) -> dict[str, Any]:
        """`reports` are the rows of other tables that hold this test's results."""
        self._read_names()
        self._read_numbers()
        self._read_procedure()
        self._read_schedule()
        self._ask_for_the_rest()
        self.keys["notes"] = self._notes(reports)
        return {key: value for key, value in self.keys.items() if value not in (None, [], {})}

    def _cells(self, *roles: str) -> list[tuple[Column, Box]]:
        """The cells of some roles that say anything."""
        cells = [(column, box) for column, box in self.row.cells if column.role in roles]
        return [(column, box) for column, box in cells if not is_just(CELLS["nothing"], box.text)]

    def _take(self, role: str, read: Callable[[str], Any] = prose) -> Any:
        """The value of a role's cell, if it has one that `read` accepts."""
        for _column, box in self._cells(role):
            if not box.is_struck and box not in self.kept and (value := read(box.text)) is not None:
                if read is prose or str(value) == box.text:
                    self.kept.add(box)
                return value
        return None

    def _read_names(self) -> None:
        self.keys["type"] = self._take("type", values.kind) or f"{TO_DO} choose one of {', '.join(KIND.models)}"
        self.keys["title"] = self._take("title") or self._take("description")
        self.keys["purpose"] = self._take("purpose") or self._take("description")
        self.keys["requirement"] = self._take("requirement", values.short_line)
        self.keys["standard"] = self._take("standard")
        if not self.keys["standard"] and _STANDARD_NUMBER.fullmatch(self.row.text("method")):
            self.keys["standard"] = self._take("method")

    def _read_numbers(self) -> None:
        """Cells that disagree, or that say more than a number, leave the key to the author."""
        targets = [cell for cell in self._cells("target") if not is_just(CELLS["all_pass"], cell[1].text)]
        for key, wanted in _WANTED.items():
            cells = (targets or self._cells("reliability")) if key == "target" else self._cells(key)
            read = [self._value(column, box) for column, box in cells]
            if None in read or any(other != read[0] for other in read):
                self.keys[key] = f"{TO_DO} write {wanted} from the notes below, or remove this line"
            elif read:
                self.keys[key] = read[0]
                self.kept |= {box for _column, box in cells if box.text == str(read[0])}
        if any(box.text != "1" for _column, box in self._cells("lots")):  # The count may be of one lot, or of all.
            self.keys["samples"] = f"{TO_DO} write lots and per_lot, from the notes below"
            self.kept -= {box for _column, box in self._cells("samples")}

    def _value(self, column: Column, box: Box) -> Any:
        if box.is_struck or values.reads_two_ways(box.text, decimal_commas=self.decimal_commas):
            return None
        readers: dict[str | None, Callable[[str], Any]] = {
            "target": values.target,
            "reliability": values.reliability,
            "confidence": values.per_cent,
            "samples": values.samples,
            "allowed_failures": values.failures,
            "test_length": lambda text: values.length(text, column),
        }
        return readers[column.role](box.text)

    def _read_procedure(self) -> None:
        conditions: dict[str, Any] = {}
        for column, box in self._standing("conditions"):
            value: Any = prose(box.text)
            if values.reads_two_ways(box.text, decimal_commas=self.decimal_commas):
                value = {self.say.code: value}  # As prose it is printed as it stands, and never read as a quantity.
            name = unique(slug(column.heading) or "condition", conditions)
            conditions[name] = {"label": prose(column.heading), "value": value}
        self.keys["conditions"] = conditions
        # In Bogey's own list, the method only points back to the spec.
        if not (self.spec_id and self.spec_id in self.row.text("method")):
            self.keys["steps"] = [prose(box.text) for _column, box in self._standing("method")]
        criteria = [prose(box.text) for _column, box in self._standing("failure_criteria")]
        accepted = self._standing("criteria")
        for column, box in accepted:
            is_bare = len(accepted) == 1 and not column.unit and says(COLUMNS["criteria"], column.heading)
            text = box.text if is_bare else f"{column.heading}: {box.text}"
            unmet = _("The acceptance criterion “{criterion}” is not met.", criterion=text.replace("\n", "; "))
            criteria.append(prose(self.say(unmet)))
        self.keys["failure_criteria"] = criteria

    def _standing(self, role: str) -> list[tuple[Column, Box]]:
        """Takes all the cells of a role that are neither struck out nor taken."""
        cells = [(column, box) for column, box in self._cells(role) if not (box.is_struck or box in self.kept)]
        self.kept |= {box for _column, box in cells}
        return cells

    def _read_schedule(self) -> None:
        self.keys["stage"] = self._take("stage", values.short_line)
        self.keys["responsible"] = self._take("responsible")
        self.keys["sample_level"] = self._take("sample_level")
        self.keys["planned"] = {key: day for key in ("start", "end") if (day := self._take(key, values.date))}

    def _ask_for_the_rest(self) -> None:
        """Which other keys a test needs depends on its kind, so `check` names them once the kind is chosen."""
        if "samples" not in self.keys and "target" not in self.keys:
            self.keys["samples"] = f"{TO_DO} write {_WANTED['samples']}"
        if model := KIND.models.get(self.keys["type"]):
            for key, field in model.model_fields.items():
                if field.is_required():
                    self.keys.setdefault(key, f"{TO_DO} write the {key.replace('_', ' ')}")

    def _notes(self, reports: Sequence[PlanRow]) -> list[str]:
        say = self.say
        notes = [say(_("Section: {name}", name=line_note(line, say))) for line in self.row.sections]
        if self.row.line.is_hidden:
            notes.append(say(_("This row is hidden in the imported table.")))
        for column, box in self.row.cells:
            notes += notes_on(column.heading, box, say, is_kept=box in self.kept)
        for report in reports:
            notes += [line_note(line, say) for line in report.sections]
            for column, box in report.cells:
                is_repeat = bool(column.role) and any(box.text == own.text for own in self.row.line.boxes)
                notes += notes_on(column.heading, box, say, is_kept=is_repeat)
        return list(dict.fromkeys(notes))
