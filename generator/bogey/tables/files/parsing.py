"""Bytes → sheets. Each file is parsed here, once."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from bogey.tables.cells.headings import folded
from bogey.tables.files.delimited import read_text
from bogey.tables.files.labview import LabviewText, is_labview
from bogey.tables.files.sheet import Sheet, over_limit
from bogey.tables.options import DEFAULTS, ReadOptions
from bogey_schema import limits
from bogey_schema.diagnostics import Place, refusal, suggestion

_WORKBOOK_STARTS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
# How other files start. Taken for text, they would get advice about their encoding.
_OTHER_FORMATS = {
    "an ASAM MDF recording": rb"(MDF     |UnFinMF )\d",
    "an NI TDMS recording": rb"TDS[mh].\0",
    "an MTS RPC III recording": rb"FORMAT[\0 ]{26}(BINARY|ASCII)",
    "an imc FAMOS recording": rb"\|CF,\d",
    "a Vector BLF log": rb"LOGG.\0",
    "a MATLAB file": rb"MATLAB \d\.\d MAT-file",
    "an HDF5 file": rb"\x89HDF",
    "a Parquet file": rb"PAR1\x15",
    "a WAV file": rb"RIFF....WAVE",
    "a PDF": rb"%PDF-",
}


@dataclass(frozen=True)
class ParsedFile:
    """A file's sheets, hidden ones too, and what the user said about it.

    `names` gives the sheet, line and column at which each named range starts: ("", 0, 0) if it was deleted.
    """

    name: str
    options: ReadOptions
    sheets: Sequence[Sheet]
    names: Mapping[str, tuple[str, int, int]] = field(default_factory=dict)
    is_workbook: bool = False

    def sheet(self, name: str) -> Sheet | None:
        """The sheet with just this name."""
        return next((sheet for sheet in self.sheets if sheet.name == name), None)

    def chosen(self) -> list[Sheet]:
        """The sheet that the options pick, by name or number, or else all that are not hidden."""
        wanted = self.options.sheet
        if wanted is None or not self.is_workbook:
            return [sheet for sheet in self.sheets if not sheet.is_hidden]
        found = [sheet for sheet in self.sheets if folded(sheet.name) == folded(wanted)]
        found = found or [sheet for number, sheet in enumerate(self.sheets, 1) if str(number) == wanted]
        if not found:
            hint = suggestion(wanted, [sheet.name for sheet in self.sheets])
            raise refusal("missing-sheet", f"there is no sheet named {wanted}", Place(self.name), hint)
        return found


def is_workbook(data: bytes) -> bool:
    """Whether the bytes are packed as a spreadsheet is, rather than text."""
    return data.startswith(_WORKBOOK_STARTS)


def check_format(start: bytes, name: str) -> None:
    """Refuse, by its name, a format that is not read."""
    for what, signature in _OTHER_FORMATS.items():
        if re.match(signature, start, re.DOTALL):
            hint = "export the data as CSV, from the program that wrote it"
            raise refusal("unreadable", f"this is {what}, which Bogey does not read", Place(name), hint)


def parse_file(data: bytes, name: str, options: ReadOptions = DEFAULTS) -> ParsedFile:
    r"""Text with any delimiter, or an .xlsx, .xls or .ods workbook.

    >>> parse_file(b"Cycles;Status\n500;F", "a.csv").sheets[0].cell(2, 1).value
    '500'
    """
    check_format(data, name)
    if len(data) > limits.TABLE_BYTES:
        raise over_limit("the file", limits.TABLE_BYTES // limits.MEGABYTE, "MB", Place(name))
    if is_labview(data):
        labview = LabviewText(data)
        data = labview.plain(data)
        options = labview.options(options)
    if not is_workbook(data):
        return ParsedFile(name, options, [read_text(data, name, options)])
    from bogey.tables.files.workbook import read_workbook

    built = read_workbook(data, name)
    return ParsedFile(name, options, built.sheets(), built.names, is_workbook=True)
