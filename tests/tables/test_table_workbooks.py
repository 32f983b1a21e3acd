"""What only a workbook can hold."""

import datetime
import io
import math
import re
import zipfile
from pathlib import Path

import pytest
from openpyxl.chart import BarChart
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName

from bogey.tables import UNCALCULATED, ReadOptions, is_workbook, parse_file
from bogey.tables.files import building
from bogey_schema import limits
from table_kit import read_lives, read_log, read_spectrum

ROWS = [["cycles", "status"], [100, "F"], [200, "S"]]


def test_text_and_numbers_below_a_title(workbook):
    data = workbook([["Report 7"], [], [None, "cycles", "failed"], [None, "1 000", True], [None, 1.234, False]])
    read = read_lives(data, "t.xlsx")
    assert (read.lower, read.upper[0], read.lines, read.warnings) == ((1000, 1.234), 1000, (4, 5), ())


@pytest.mark.parametrize(
    ("value", "code"),
    [
        ("=A2*2", "uncalculated"),
        ("#REF!", "error-cell"),
        (True, "not-a-number"),
        (datetime.date(2024, 1, 2), "not-a-number"),
        (datetime.timedelta(hours=30), "not-a-number"),
        (None, "empty-cell"),
    ],
)
def test_a_bad_cell_is_named(workbook, refused, value, code):
    [error] = refused(read_lives, workbook([*ROWS, [value, "F"]]))
    assert (error.code, error.place.cell, error.place.line) == (code, "Data!A4", 4)


def test_a_formula_gives_its_stored_value(workbook, repack):
    def calculated(xml):
        assert xml.count(b"<f>") == 2
        start, end = xml.index(b'<c r="A4"'), xml.rindex(b"</row>")
        cells = b'<c r="A4"><f>A2*3</f><v>300</v></c></row><row r="5"><c r="A5" t="str"><f>""</f><v></v></c>'
        return xml[:start] + cells + xml[end:]

    data = repack(workbook([["cycles"], [100], [200], ["=A2*3"], ['=""']]), calculated)
    assert read_lives(data, "t.xlsx").lower == (100, 200, 300)


def test_choosing_a_sheet(workbook, refused):
    notes = [["Author", "Kim"], ["Version", 2]]
    assert read_lives(workbook({"Notes": notes, "Data": ROWS, "Blank": ROWS[:1]}), "t.xlsx").lower == (100, 200)
    two = {"A": ROWS, "B": ROWS[:2]}
    [error] = refused(read_lives, workbook(two))
    assert (error.code, error.hint) == ("ambiguous-sheet", "pass --sheet NAME")
    assert read_lives(workbook(two), "t.xlsx", ReadOptions(sheet="b")).lower == (100,)
    assert refused(read_lives, workbook(two), ReadOptions(sheet="C"))[0].code == "missing-sheet"
    assert read_lives(workbook(two, lambda sheet: setattr(sheet, "sheet_state", "hidden")), "t.xlsx").lower == (
        100,
        200,
    )


def test_hidden_rows_count_and_are_pointed_out(workbook):
    read = read_lives(workbook(ROWS, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True)), "t.xlsx")
    assert (read.lower, [(w.code, w.place.line) for w in read.warnings]) == ((100, 200), [("hidden-rows", 3)])


def test_merged_cells(workbook):
    def merge(sheet):
        for area in ("A1:A2", "A3:A4", "A5:A6", "B5:B6"):
            sheet.merge_cells(area)

    read = read_log(
        workbook([["road", "rate"], [None, "(Hz)"], ["city", 1], [None, 2], ["hill", 3]], merge),
        "t.xlsx",
        value="rate",
        by=["road"],
    )
    assert (read.values, read.factors["road"], read.value_unit) == ((1, 2, 3), ("city", "city", "hill"), "Hz")


def test_a_percentage_is_read_as_shown(workbook):
    def show_percent(sheet):
        sheet["B2"].number_format = "0.0%"

    data = workbook([["Torque (Nm)", "Share (%)"], [5, 0.3], [6, 70]], show_percent)
    assert read_spectrum(data, "t.xlsx", load="torque").cycles == (30, 70)


def test_a_workbook_keeps_names_and_forgets_far_formatting(workbook):
    def edit(sheet):
        sheet.parent.defined_names["first"] = DefinedName("first", attr_text="Data!$A$2")
        sheet["XFD1048576"].number_format = "0.0"

    data = workbook(ROWS, edit)
    book = parse_file(data, "t.xlsx")
    assert (is_workbook(data), is_workbook(b"PK,cycles")) == (True, False)
    assert (book.names, len(list(book.sheet("Data").cells()))) == ({"first": ("Data", 2, 1)}, 6)


def test_files_that_are_not_workbooks(workbook, refused):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as other:
        other.writestr("content.xml", "<a/>")
    compound = bytes.fromhex("d0cf11e0a1b11ae1")
    for data, cause in (
        (compound, ".xls"),
        (compound + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        (archive.getvalue(), "not an .xlsx"),
        (workbook(ROWS)[:-200], "damaged"),
    ):
        [error] = refused(parse_file, data)
        assert (error.code, cause in error.message) == ("workbook", True)


@pytest.mark.parametrize(
    "ending",
    [
        b'<row r="900000"><c r="ALL900000"><v>1</v></c></row></sheetData>',
        b'<row r="9"><c r="XFD9"><v>1</v></c></row></sheetData>',
        b'</sheetData><mergeCells><mergeCell ref="C1:XFD1048576"/></mergeCells>',
        b'</sheetData><hyperlinks><hyperlink ref="C1:XFD1048576" location="A1"/></hyperlinks>',
    ],
)
def test_a_small_file_with_a_huge_sheet(workbook, repack, refused, ending):
    data = repack(workbook(ROWS), lambda xml: xml.replace(b"</sheetData>", ending))
    assert refused(read_lives, data)[0].code == "limit"


def test_strict_open_xml(workbook, repack):
    def strict(xml):
        for area in (b"spreadsheetml", b"officeDocument"):
            xml = xml.replace(b"schemas.openxmlformats.org/%s/2006/" % area, b"purl.oclc.org/ooxml/%s/" % area)
        return xml.replace(b"<workbook ", b'<workbook conformance="strict" ')

    data = workbook(ROWS)
    for part in zipfile.ZipFile(io.BytesIO(data)).namelist():
        data = repack(data, strict, part)
    assert read_lives(data, "t.xlsx").lower == (100, 200)
    assert parse_file(data, "t.xlsx").sheet("Data").cell(3, 2).value == "S"


@pytest.mark.parametrize("number", [27, 31, 34, 55, 58])
def test_a_date_in_a_built_in_korean_format_is_no_number(workbook, repack, refused, number):
    data = workbook([*ROWS, [45293, "F"]], lambda sheet: setattr(sheet["A4"], "number_format", "0.00"))
    data = repack(data, lambda xml: xml.replace(b'numFmtId="2"', b'numFmtId="%d"' % number), "xl/styles.xml")
    assert parse_file(data, "t.xlsx").sheet("Data").cell(4, 1).stored == datetime.datetime(2024, 1, 2)
    assert refused(read_lives, data)[0].place.cell == "Data!A4"


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_formats_keep_what_matters(refused, suffix):
    """Both files are one small synthetic workbook, saved by LibreOffice."""
    data = Path(__file__).with_name(f"synthetic.{suffix}").read_bytes()
    read = read_lives(data, "t", by="Rig")
    assert (read.lower, read.upper[1:], read.groups) == ((100, 200, 450), (200, math.inf), ("A", "A", "B"))
    assert [(warning.code, warning.place.cell) for warning in read.warnings] == [("hidden-rows", "Lives!A4")]
    assert read_spectrum(data, "t", ReadOptions(sheet="Duty"), load="torque").cycles == (30, 70)
    errors = refused(read_lives, data, ReadOptions(sheet="Faults"))
    assert [(error.code, error.place.line) for error in errors] == [("error-cell", 3), ("not-a-number", 4)]
    assert parse_file(data, "t").names["lives"] == ("Lives", 3, 2)
    assert refused(read_lives, data[:-900])[0].code == "workbook"


@pytest.mark.parametrize("repeated", [b"rows", b"columns"])
def test_a_small_ods_file_with_a_huge_sheet(repack, refused, monkeypatch, repeated):
    monkeypatch.setattr(building, "MOST_CELLS", 5000)
    tag = b"<table:table-row " if repeated == b"rows" else b'<table:table-cell office:value-type="float" '
    data = Path(__file__).with_name("synthetic.ods").read_bytes()
    more = b'table:number-%s-repeated="999999999" ' % repeated
    assert (
        refused(read_lives, repack(data, lambda xml: xml.replace(tag, tag + more, 1), "content.xml"))[0].code == "limit"
    )


def test_unpacked_size(workbook, repack, refused, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_UNPACKED_BYTES", limits.MEGABYTE)
    assert refused(parse_file, repack(workbook(ROWS), lambda xml: xml + b" " * limits.MEGABYTE))[0].code == "limit"


def test_all_that_a_cell_shows_comes_from_one_reading(workbook, repack):
    def edit(sheet):
        sheet["A2"].font, sheet["A2"].number_format = Font(bold=True, strike=True), "0000"
        sheet["D1"].comment = Comment("in an empty cell", "Lab")
        sheet["C2"], sheet["C3"] = "=A2*2", "=A3*2"
        sheet.add_chart(BarChart(), "F7")

    def calculated_and_merged(xml):
        xml = re.sub(rb"A2\*2</f><v ?(/>|></v>)", b"A2*2</f><v>200</v>", xml)
        return xml.replace(b"</sheetData>", b'</sheetData><mergeCells><mergeCell ref="A3:B3"/></mergeCells>')

    [sheet] = parse_file(repack(workbook(ROWS, edit), calculated_and_merged), "t.xlsx").sheets
    assert sheet.cell(2, 1).look[:3] == ("0000", True, True)
    assert (sheet.cell(1, 4).look.comment, list(sheet.pictures)) == ("in an empty cell", [(7, 6)])
    assert [(cell.value, cell.look.formula) for cell in (sheet.cell(2, 3), sheet.cell(3, 3))] == [
        (200, "=A2*2"),
        (UNCALCULATED, "=A3*2"),
    ]
    assert (sheet.merges, sheet.cell(3, 2).value) == ([(3, 1, 3, 2)], "")


def test_an_archive_under_a_password_is_called_encrypted(refused):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
        archive.infolist()[0].flag_bits |= 1
    [error] = refused(parse_file, stream.getvalue())
    assert error.message == "the workbook is encrypted"
