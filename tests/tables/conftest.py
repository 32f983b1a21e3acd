import io
import zipfile

import openpyxl
import pytest

from bogey_schema.diagnostics import InvalidInput


@pytest.fixture
def workbook():
    """Make an .xlsx file from rows, or from a mapping of sheet names to rows. `edit` may change the last sheet."""

    def make(sheets, edit=None):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in (sheets if isinstance(sheets, dict) else {"Data": sheets}).items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if edit:
            edit(sheet)
        stream = io.BytesIO()
        book.save(stream)
        return stream.getvalue()

    return make


@pytest.fixture
def repack():
    """Rewrite one part of a workbook, for what openpyxl would not write."""

    def rewrite(data, change, part="xl/worksheets/sheet1.xml"):
        stream = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
            for name in old.namelist():
                new.writestr(name, change(old.read(name)) if name == part else old.read(name))
        return stream.getvalue()

    return rewrite


@pytest.fixture
def refused():
    """The errors that a reader gives for text or bytes."""

    def errors(reader, data, *arguments, **keywords):
        with pytest.raises(InvalidInput) as caught:
            reader(data.encode() if isinstance(data, str) else data, "t.csv", *arguments, **keywords)
        return caught.value.diagnostics

    return errors
