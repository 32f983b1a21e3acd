"""The one reader of tables. It never drops or misreads a row in silence.

bytes ─ files ─▶ ParsedFile: Sheets of Cells ─ layout ─▶ Table ─ readers, recordings ─▶ lives, spectra, results, ...
"""

import importlib
from typing import TYPE_CHECKING, Any

from bogey.column_use import ColumnUse

if TYPE_CHECKING:
    from bogey.tables.cells.clock import read_hours
    from bogey.tables.cells.headings import Heading, folded, read_heading
    from bogey.tables.cells.scales import read_scale, unit_named
    from bogey.tables.cells.status import Status, is_phrase, is_rig_fault, parse_status, ran_its_course, split_status
    from bogey.tables.cells.values import UNCALCULATED, Numeral, Percent, parse_cell_number, read_numeral, text_of
    from bogey.tables.files.parsing import ParsedFile, is_workbook, parse_file
    from bogey.tables.files.sheet import Cell, Sheet, over_limit
    from bogey.tables.layout.body import note_rows
    from bogey.tables.layout.column_values import read_numbers_leniently
    from bogey.tables.layout.table import Table
    from bogey.tables.layout.unused_columns import describes
    from bogey.tables.options import DEFAULTS, Mark, ReadOptions
    from bogey.tables.readers.lives import Lives, read_lives
    from bogey.tables.readers.log import Log, read_log
    from bogey.tables.readers.paths import PathPoint, Paths, read_paths
    from bogey.tables.readers.psd import read_psd
    from bogey.tables.readers.results import ReadingRow, ResultRow, read_readings, read_results
    from bogey.tables.readers.returns import read_lives_or_returns, read_returns
    from bogey.tables.readers.spectrum import Spectrum, read_spectrum
    from bogey.tables.readers.survey import Survey, check_options, rows_of, survey
    from bogey.tables.recordings.history import History, read_history

# Each name's module loads at its first use, so that a `check` pays only for the readers that its spec needs.
_MODULES = {
    "cells.clock": "read_hours",
    "cells.headings": "Heading folded read_heading",
    "cells.scales": "read_scale unit_named",
    "cells.status": "Status is_phrase is_rig_fault parse_status ran_its_course split_status",
    "cells.values": "UNCALCULATED Numeral Percent parse_cell_number read_numeral text_of",
    "files.parsing": "ParsedFile is_workbook parse_file",
    "files.sheet": "Cell Sheet over_limit",
    "layout.body": "note_rows",
    "layout.column_values": "read_numbers_leniently",
    "layout.table": "Table",
    "layout.unused_columns": "describes",
    "options": "DEFAULTS Mark ReadOptions",
    "readers.lives": "Lives read_lives",
    "readers.log": "Log read_log",
    "readers.paths": "PathPoint Paths read_paths",
    "readers.psd": "read_psd",
    "readers.results": "ReadingRow ResultRow read_readings read_results",
    "readers.returns": "read_lives_or_returns read_returns",
    "readers.spectrum": "Spectrum read_spectrum",
    "readers.survey": "Survey check_options rows_of survey",
    "recordings.history": "History read_history",
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names.split():
            return getattr(importlib.import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
