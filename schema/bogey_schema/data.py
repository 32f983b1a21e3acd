"""How a spec points at a table of data."""

from typing import Literal

from bogey_schema.model import Model, about
from bogey_schema.words import File, Name, PlainText, Texts


class TableFile(Model):
    """A table in a text file or a workbook: its path alone, or the path with hints for the reader."""

    short_form = ("string",)

    file: File = about("Path, relative to the file that names it.")
    sheet: PlainText | None = about("The workbook's sheet, where more than one holds data.", None)
    encoding: PlainText | None = about("Text encoding, such as cp949, where it is not UTF-8 or UTF-16.", None)
    decimal: Literal["point", "comma"] | None = about("The decimal mark, where the numbers do not show it.", None)
    columns: dict[Name, PlainText] = about("The header for each role, such as `cycles` or `load`, where unclear.", {})
    ignore_columns: Texts = about("Columns to leave unread, whatever they hold.", ())
    failed_value: Texts = about("The value that marks a failure in the status column, or several.", ())

    def is_table_of(self, other: "TableFile") -> bool:
        """Whether both name one table. A workbook's sheet need not be named where only one holds data."""
        return self.file == other.file and (self.sheet == other.sheet or None in (self.sheet, other.sheet))
