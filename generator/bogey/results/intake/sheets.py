"""Telling a test sheet by its stamp, and reading it."""

import json
from dataclasses import dataclass

from bogey.results.intake import format_2, format_3
from bogey.results.intake.filled_run import RunReader
from bogey.results.intake.filled_sheet import FilledSheet
from bogey.results.intake.paperwork import with_paperwork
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
        sheet = format_3.find_cells(file, stamp, stamp.form) if stamp.form else format_2.find_cells(file, stamp)
    except InvalidInput as fault:
        unreadable = UnreadableSheet(*fault.diagnostics)
        unreadable.spec = stamp.id
        raise unreadable from None
    return ReturnedSheet(file.name, stamp, _read_cells(sheet))


def _read_cells(sheet: FilledSheet) -> Returned:
    records, remarks = {}, []
    for key in sheet.runs:
        reader = RunReader(sheet, key)
        records[key] = reader.record()
        remarks += reader.remarks
    # A failure that is typed over a formula is weighed against the verdict, where there is one.
    live = {(cell.place, cell.text) for record in records.values() if record.entries for cell in record.live_failures}
    remarks += [remark for remark in sheet.strays if (remark.place, remark.words) not in live]
    return with_paperwork(sheet, records, remarks)


def _read_stamp(file: ParsedFile) -> Stamp | None:
    place, hint = Place(file.name), "copy the entries into a freshly built test sheet"
    hidden = file.sheet(SHEET_NAME)
    if hidden is None:
        if format_3.marked_pages(file) or any(name.startswith("bogey_") for name in file.names):
            message = f"the hidden sheet {SHEET_NAME}, which holds the plan, was deleted"
            raise refusal("edited-sheet", message, place, hint)
        return None
    try:
        content = json.loads("".join(str(cell.stored) for cell in hidden.cells() if cell.stored is not None))
        if content["format"] > FORMAT:
            message = f"this test sheet has format {content['format']}, but this release reads format {FORMAT}"
            raise refusal("unknown-format", message, place, "upgrade Bogey")
        return Stamp.model_validate(content)
    except (ValueError, LookupError, TypeError, RecursionError):
        message = f"the hidden sheet {SHEET_NAME}, which holds the plan, was changed"
        raise refusal("edited-sheet", message, place, hint) from None
