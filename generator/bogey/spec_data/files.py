"""Opening a table that a spec names."""

from typing import TYPE_CHECKING

from bogey.core.context import Context
from bogey_schema import limits
from bogey_schema.data import TableFile

if TYPE_CHECKING:
    from bogey.tables import ParsedFile


def parse_named(table: TableFile, context: Context) -> "ParsedFile":
    """The file, with the options that stand beside its name."""
    from bogey.tables import ReadOptions, parse_file

    data = context.project.read(table.file.path, limits.TABLE_BYTES, table.file.place)
    options = ReadOptions(
        encoding=table.encoding,
        sheet=table.sheet,
        decimal=table.decimal,
        columns=table.columns,
        failed_value=table.failed_value,
        ignore_columns=table.ignore_columns,
        in_spec=True,
    )
    return parse_file(data, context.project.name(table.file.path), options)
