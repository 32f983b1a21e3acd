"""Whether a file among the results, which is no test sheet, may hold a failure. Raw data and photographs do not."""

import hashlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath
from zipfile import BadZipFile, ZipFile

from bogey.tables import ParsedFile, Status, split_status, survey, text_of
from bogey.tables.cells.headings import words
from bogey.tables.words import find_word
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.limits import MEGABYTE

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
TEXT_TABLES = (".csv", ".tsv")
PACKED = (".zip", ".7z", ".rar", ".tar", ".gz", ".tgz", ".xlsb")
_BYPRODUCTS = ("~$", "._")  # Excel's lock files, and the attributes that macOS keeps beside a file.


def suffix_of(path: PurePath) -> str:
    """In small letters. What a program leaves beside a file has none."""
    return "" if path.name.startswith(_BYPRODUCTS) else path.suffix.lower()


def may_hold_results(path: PurePath, size: int) -> bool:
    """By its name and size. Results have a row for each sample, so a longer text is a recording."""
    return suffix_of(path) in (*WORKBOOKS, *PACKED) or (suffix_of(path) in TEXT_TABLES and 0 < size <= MEGABYTE)


def results_in_table(file: ParsedFile) -> str:
    """Its rows as text, if any tab has a word of failure or a column of statuses."""
    rows = [row for sheet in file.sheets for row in sheet.rows]
    is_doubtful = any(_may_tell_of_failure(text_of(cell), row.has_numbers) for row in rows for cell in row.filled)
    for sheet in file.sheets:
        with suppress(InvalidInput):
            is_doubtful = is_doubtful or survey(replace(file, sheets=[sheet])).has_status
    return "\n".join(", ".join(map(text_of, row.filled)) for row in rows) if is_doubtful else ""


def _may_tell_of_failure(text: str, is_beside_numbers: bool) -> bool:
    """In a heading, a letter alone is as likely a unit or a force."""
    if sum(map(str.isalpha, text)) < (1 if is_beside_numbers else 2):
        return False
    return split_status(text)[0] not in (None, Status.SUSPENDED) or bool(find_word("failed", words(text)))


def results_in_unread(path: Path) -> str:
    """The tables that a zip lists, each with its checksum. Any other file that cannot be read may hold anything."""
    if suffix_of(path) == ".zip":
        with suppress(OSError, ValueError, NotImplementedError, BadZipFile), ZipFile(path) as archive:
            tables = [each for each in archive.infolist() if may_hold_results(PurePath(each.filename), each.file_size)]
            return "\n".join(sorted(f"{each.filename} {each.CRC:08x}" for each in tables))
    with path.open("rb") as stream:
        return "a file with the digest " + hashlib.file_digest(stream, "sha256").hexdigest()
