"""The one reader of tables. It never drops or misreads a row in silence.

bytes ─ files ─▶ ParsedFile: Sheets of Cells ─ layout ─▶ Table ─ readers, recordings ─▶ lives, spectra, results, ...
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bogey.tables.cells.clock import read_hours
    from bogey.tables.cells.headings import Heading, folded, read_heading
    from bogey.tables.cells.numerals import Numeral, parse_cell_number, read_numeral
    from bogey.tables.cells.scales import read_scale
    from bogey.tables.cells.status import Status, is_phrase, is_rig_fault, parse_status, split_status
    from bogey.tables.cells.values import UNCALCULATED, Percent, text_of
    from bogey.tables.column_use import ColumnUse, column_exhibits
    from bogey.tables.files.parsing import ParsedFile, is_workbook, parse_file
    from bogey.tables.files.sheet import Area, Cell, Look, Row, Sheet, over_limit
    from bogey.tables.from_bytes import read_lives, read_log, read_spectrum
    from bogey.tables.layout.body import note_rows
    from bogey.tables.layout.column_values import read_numbers_leniently
    from bogey.tables.layout.finding import find_table
    from bogey.tables.layout.table import Table
    from bogey.tables.layout.unused_columns import describes
    from bogey.tables.options import DEFAULTS, Mark, ReadOptions
    from bogey.tables.readers.lives import Lives
    from bogey.tables.readers.log import Log
    from bogey.tables.readers.paths import PathPoint, Paths, read_paths
    from bogey.tables.readers.readings import MeasuredCell, ReadingRow, read_readings
    from bogey.tables.readers.results import ResultRow, read_results
    from bogey.tables.readers.returns import read_lives_or_returns, read_returns
    from bogey.tables.readers.spectrum import Spectrum
    from bogey.tables.readers.survey import Survey, check_options, rows_of, survey
    from bogey.tables.recordings.history import History, read_history

# A reader compiles many patterns as it loads, so each name's module loads at its first use.
_MODULES = {
    "from_bytes": "read_lives read_log read_spectrum",
    "cells.clock": "read_hours",
    "cells.headings": "Heading folded read_heading",
    "cells.numerals": "Numeral parse_cell_number read_numeral",
    "cells.scales": "read_scale",
    "cells.status": "Status is_phrase is_rig_fault parse_status split_status",
    "cells.values": "UNCALCULATED Percent text_of",
    "column_use": "ColumnUse column_exhibits",
    "files.parsing": "ParsedFile is_workbook parse_file",
    "files.sheet": "Area Cell Look Row Sheet over_limit",
    "layout.body": "note_rows",
    "layout.column_values": "read_numbers_leniently",
    "layout.finding": "find_table",
    "layout.table": "Table",
    "layout.unused_columns": "describes",
    "options": "DEFAULTS Mark ReadOptions",
    "readers.lives": "Lives",
    "readers.log": "Log",
    "readers.paths": "PathPoint Paths read_paths",
    "readers.readings": "MeasuredCell ReadingRow read_readings",
    "readers.results": "ResultRow read_results",
    "readers.returns": "read_lives_or_returns read_returns",
    "readers.spectrum": "Spectrum",
    "readers.survey": "Survey check_options rows_of survey",
    "recordings.history": "History read_history",
}

__all__ = [
    "DEFAULTS",
    "UNCALCULATED",
    "Area",
    "Cell",
    "ColumnUse",
    "Heading",
    "History",
    "Lives",
    "Log",
    "Look",
    "Mark",
    "MeasuredCell",
    "Numeral",
    "ParsedFile",
    "PathPoint",
    "Paths",
    "Percent",
    "ReadOptions",
    "ReadingRow",
    "ResultRow",
    "Row",
    "Sheet",
    "Spectrum",
    "Status",
    "Survey",
    "Table",
    "check_options",
    "column_exhibits",
    "describes",
    "find_table",
    "folded",
    "is_phrase",
    "is_rig_fault",
    "is_workbook",
    "note_rows",
    "over_limit",
    "parse_cell_number",
    "parse_file",
    "parse_status",
    "read_heading",
    "read_history",
    "read_hours",
    "read_lives",
    "read_lives_or_returns",
    "read_log",
    "read_numbers_leniently",
    "read_numeral",
    "read_paths",
    "read_readings",
    "read_results",
    "read_returns",
    "read_scale",
    "read_spectrum",
    "rows_of",
    "split_status",
    "survey",
    "text_of",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names.split():
            return getattr(importlib.import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
