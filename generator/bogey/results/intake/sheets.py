"""Telling a test sheet by its stamp, and giving it to the reader of its format."""

import json
from dataclasses import dataclass

from bogey.results.intake.filled_sheet import read_filled
from bogey.results.intake.format_2 import Format2
from bogey.results.intake.format_3 import Format3
from bogey.results.intake.issued_pages import marked_pages
from bogey.results.records import Returned
from bogey.sheet.stamp import FORMAT, SHEET_NAME, Stamp
from bogey.tables import ParsedFile
from bogey_schema.diagnostics import InvalidInput, Place, refusal


@dataclass(frozen=True)
class ReturnedSheet:
    """What the lab was told, and what it entered."""

    name: str
    stamp: Stamp
    returned: Returned


class UnreadableSheet(InvalidInput):
    """A sheet that cannot be read, though its stamp names its `spec`."""

    spec = ""


def read_sheet(file: ParsedFile) -> ReturnedSheet | None:
    """None for a file that Bogey did not write."""
    stamp = _read_stamp(file)
    if stamp is None:
        return None
    try:
        if stamp.form is None:
            return ReturnedSheet(file.name, stamp, read_filled(Format2(file, stamp)))
        sheet = Format3(file, stamp, stamp.form)
        return ReturnedSheet(file.name, stamp, sheet.completed(read_filled(sheet)))
    except InvalidInput as fault:
        unreadable = UnreadableSheet(*fault.diagnostics)
        unreadable.spec = stamp.id
        raise unreadable from None


def _read_stamp(file: ParsedFile) -> Stamp | None:
    place, hint = Place(file.name), "copy the entries into a freshly built test sheet"
    hidden = file.sheet(SHEET_NAME)
    if hidden is None:
        if marked_pages(file) or any(name.startswith("bogey_") for name in file.names):
            message = f"the hidden sheet {SHEET_NAME}, which holds the plan, was deleted"
            raise refusal("edited-sheet", message, place, hint)
        return None
    try:
        content = json.loads("".join(_stored_text(cell.stored) for cell in hidden.cells()))
        if content["format"] > FORMAT:
            message = f"this test sheet has format {content['format']}, but this release reads format {FORMAT}"
            raise refusal("unknown-format", message, place, "upgrade Bogey")
        return Stamp.model_validate(content)
    except (ValueError, LookupError, TypeError, RecursionError):
        message = f"the hidden sheet {SHEET_NAME}, which holds the plan, was changed"
        raise refusal("edited-sheet", message, place, hint) from None


def _stored_text(stored: object) -> str:
    return "" if stored is None else str(stored)
