"""The same table as people save it, and rows that are not data."""

import subprocess
import sys

import pytest

from bogey.tables import ReadOptions
from bogey_schema import limits
from table_kit import read_lives, read_spectrum

PLAIN = "Mode,Torque (Nm),Cycles\nA,120.5,5000\nB,1300,250\n"
SAME = {
    "plain": PLAIN,
    "line ends": PLAIN.replace("\n", "\r\n", 1).replace("0\n", "0\r"),
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", " "),
    "aligned": "Rig 2 export\n Mode   Torque (Nm)   Cycles\n A    120.5    5000\n B     1300     250\n",
    "bars": PLAIN.replace(",", "|"),
    "spaces and case": " MODE , TORQUE (NM) , CYCLES \n\n A , 120.5 , 5000 \n   \nB, 1300, 250",
    "semicolons": "Mode;Torque (Nm);Cycles\nA;120,5;5.000\nB;1.300;250\n",
    "declared": "sep=:\n" + PLAIN.replace(",", ":"),
    "thousands": 'Mode,Torque (Nm),Cycles\nA,120.5,"5,000"\nB, "1,300" ,250\n',
    "title": "Rig 2, bay 4\nExported,2024-01-02\nSamples,5\nLoad (Nm),500\n\n" + PLAIN,
    "numbers in the titles": "From Table 4 of 2017\nRig 2 in bay 4\n" + PLAIN,
    "margins": ",,,,\n,Mode,Torque (Nm),,Cycles,\n,A,120.5,,5000,\n,B,1300,,250,\n,,,,\n,,,,\n",
    "units row": "Mode,Torque,Cycles\n-,Nm,x1000\nA,120.5,5\nB,1300,0.25\n",
    "group row": "Case,Duty,\nMode,Torque (Nm),Cycles\nA,120.5,5000\nB,1300,250\n",
    "units in cells": "Mode,Torque,Cycles\nA,120.5 Nm,5k\nB,1.3kNm,250 cycles\n",
    "korean": "모드,토크 (Nm),횟수\n가,120.5,5천 회\n나,1300,250회\n합계,,5250\n",
    "total": PLAIN + "Total,,5250\n",
    "total of everything": PLAIN + "Sum:,1420.5,5250\n",
    "subtotals": "Mode,Torque (Nm),Cycles\nA,120.5,5000\nSubtotal,,5000\nB,1300,250\nSubtotal,,250\nTotal,,5250\n",
    "repeated header": PLAIN.replace("B,", "Mode,Torque (Nm),Cycles\nB,"),
    "quoted line break": 'Mode,"Torque\n(Nm)",Cycles\n"A\nuphill, 2nd",120.5,5000\nB,1300,250\n',
    "semicolons in a note": "Mode,Torque (Nm),Cycles\nA;x,120.5,5000\nB;y,1300,250\n",
    "code fence": f"```csv\n{PLAIN}```\n",
}


def spectrum(text, **options):
    return read_spectrum(text.encode(), "t.csv", ReadOptions(**options), load="torque")


@pytest.mark.parametrize("form", SAME)
def test_every_form_reads_the_same(form):
    read = spectrum(SAME[form])
    assert (read.loads, read.cycles, read.load_unit.symbol, read.warnings) == ((120.5, 1300), (5000, 250), "Nm", ())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp949"])
def test_encodings(encoding):
    assert read_spectrum(SAME["korean"].encode(encoding), "t.csv", load="torque").cycles == (5000, 250)


@pytest.mark.parametrize(("word", "encoding", "shown"), [("Вал", "cp1251", "Âàë"), ("주행", "cp949", "주행")])
def test_a_guessed_code_page_is_pointed_out(word, encoding, shown):
    [warning] = read_lives(f"cycles,status,part\n5,F,{word}".encode(encoding), "t.csv").warnings
    assert (warning.code, warning.place.line, shown in warning.message) == ("encoding-assumed", 2, True)


def test_a_named_encoding():
    data = "cycles,group\n5,Москва\n".encode("cp1251")
    assert read_lives(data, "t.csv", ReadOptions(encoding="cp1251"), by="group").groups == ("Москва",)


@pytest.mark.parametrize("name", ["Total loss of grip", "Summer", "Max", "Sump test", "#3"])
def test_an_oddly_named_row_is_data(name):
    read = spectrum(f"{PLAIN}{name},1420.5,5250\n")
    assert (read.cycles, read.warnings) == ((5000, 250, 5250), ())


@pytest.mark.parametrize(
    "below",
    ["\nChecked by Kim\n", "Note: see the report\n", "# exported\n", "Total,,9999\n", ",,5250\n", "Mean,710.25,2625\n"],
)
def test_other_rows_are_left_out_with_a_warning(below):
    read = spectrum(PLAIN + below)
    assert (read.cycles, [warning.code for warning in read.warnings]) == ((5000, 250), ["row-left-out"])


def test_an_earlier_table_is_not_passed_over_in_silence():
    read = spectrum("a,b\n1,2\n\n" + PLAIN)
    assert [(warning.code, warning.place.line) for warning in read.warnings] == [("row-left-out", 2)]


def test_a_multiplier_in_the_title_is_pointed_out():
    assert [warning.code for warning in spectrum("(단위: 천 회)\n" + PLAIN).warnings] == ["unknown-unit"]


@pytest.mark.parametrize(
    ("row", "code", "column"),
    [
        ("Total,700,9999", "doubtful-total", 0),
        ("C,1,200,50", "ragged-row", 4),
        ("C,100", "empty-cell", 3),
        ("C,n/a,n/a", "not-a-number", 2),
        ("C,NaN,5", "not-a-number", 2),
        ("C,#DIV/0!,5", "error-cell", 2),
        ("C,5 kN,5", "wrong-unit", 2),
        ("C,1e30,5", "limit", 2),
        ("C,5,-5", "out-of-range", 3),
        ('C,"7,5",5', "ambiguous-number", 2),
        ('",5,5\n",6,6', "open-quote", 0),
    ],
)
def test_a_bad_row_is_named(refused, row, code, column):
    error = refused(read_spectrum, PLAIN + row, load="torque")[0]
    assert (error.code, error.place.line, error.place.column) == (code, 4, column)


def test_lines_count_as_an_editor_shows_them(refused):
    [error] = refused(read_lives, 'sep=,\ntitle\n\ncycles,note\n5,"two\nlines"\nx1,b\n6,c\n')
    assert error.place.line == 7


def test_an_ambiguous_number_names_the_option(refused):
    text = "sample;cycles;status\n1.1;1,200;F\n"
    [error] = refused(read_lives, text)
    assert (error.code, error.place.line, error.place.column) == ("ambiguous-number", 2, 2)
    assert "--decimal point" in error.hint
    assert "`decimal: point`" in refused(read_lives, text, ReadOptions(in_spec=True))[0].hint
    assert read_lives(text.encode(), "t.csv", ReadOptions(decimal="point")).lower == (1200,)
    assert read_lives(text.encode(), "t.csv", ReadOptions(decimal="comma")).lower == (1.2,)


@pytest.mark.parametrize(
    ("text", "lives", "assumed"),
    [
        ("hours;status\n1,200;F\n2,5;F", (1.2, 2.5), False),
        ("hours;load\n1,200;0,5\n2,500;1", (1.2, 2.5), False),
        ("cycles;status\n1,200;F\n1,200,000;F", (1200, 1.2e6), True),
        ("cycles\tstatus\n200,000\tF", (200_000,), True),
        ("hours\tstatus\n1.200\tF", (1.2,), True),
        ("hours\n12,5\n1,200", (12.5, 1.2), True),
        ('hours,status\n"1,200",F\n1.200,F', (1200, 1.2), False),
    ],
)
def test_what_decides_the_decimal_mark(text, lives, assumed):
    read = read_lives(text.encode(), "t.csv")
    assert (read.lower, any(warning.code == "decimal-assumed" for warning in read.warnings)) == (lives, assumed)


@pytest.mark.parametrize("text", ["cycles\tstatus\n116.934\tF", "hours\tstatus\n1,200\tF"])
def test_nothing_decides_the_decimal_mark(refused, text):
    assert refused(read_lives, text)[0].code == "ambiguous-number"


def test_two_columns_without_a_header_are_not_one_with_a_decimal_comma(refused):
    assert refused(read_lives, "100,1\n150,3\n")[0].code == "missing-column"
    assert read_lives(b"100,1\n150,3\n", "t.csv", ReadOptions(columns={"life": "1", "count": "2"})).counts == (1, 3)


def test_errors_are_capped_and_counted(refused):
    errors = refused(read_lives, "cycles,status\n" + "-1,F\n" * 50)
    assert (len(errors), errors[-1].message) == (21, "and 30 more")


@pytest.mark.parametrize("text", ["", "\n\n", "cycles,status\n", "just some words\n"])
def test_no_data(refused, text):
    assert refused(read_lives, text)[0].code == "no-data"


def test_limits(refused, monkeypatch):
    assert refused(read_lives, "cycles\n" + "1\n" * (limits.TABLE_ROWS + 1))[0].code == "limit"
    assert refused(read_lives, "cycles\n" + "1," * (limits.TABLE_COLUMNS + 1) + "\nx,y,1")[0].code == "limit"
    assert refused(read_lives, "cycles,note\n1," + "x" * 200_000)[0].code == "limit"
    monkeypatch.setattr(limits, "TABLE_BYTES", 5)
    assert refused(read_lives, "cycles\n1\n")[0].code == "limit"


def test_reading_a_spectrum_imports_nothing_heavy():
    script = (
        "import sys, bogey.tables as t; t.read_spectrum(t.parse_file(b'Load,Cycles\\n1,2', 'a'), load='force');"
        "sys.exit(bool({'numpy', 'openpyxl', 'pyarrow', 'pydantic'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_total_under_another_name_is_not_counted(refused):
    assert refused(read_spectrum, "Torque (Nm),Cycles\n1,5\n2,6\nTotaal,11", load=None)[0].code == "doubtful-total"


def test_a_column_of_units_is_pointed_out():
    assert read_lives(b"cycles,unit,status\n5,cycles,F", "t.csv").warnings == ()
    [warning] = read_lives(b"life,unit,status\n5,days,F", "t.csv").warnings
    assert warning.code == "unknown-unit"


# Of the loads 120.5 and 1300, and of the cycles 5000 and 250. Two values deviate by their difference over √2.
@pytest.mark.parametrize("summary", ["Median,710.25,2625", "SD,834.03,3358.76", "Min,120.5,250"])
def test_a_summary_is_left_out_only_if_it_fits(summary):
    assert spectrum(PLAIN + summary).cycles == (5000, 250)
    assert spectrum(PLAIN + summary.rpartition(",")[0] + ",77").cycles == (5000, 250, 77)


def test_hours_in_german_are_no_standard_deviation():
    read = read_lives(b"Life (h),Status\n100,F\n100 Std,F\n250,S", "t.csv")
    assert (read.lower, read.warnings) == ((100, 100, 250), ())


@pytest.mark.parametrize("rows", ["100 Std.,F\n250,S", "\n100 Std.,F", "\n250 heures,S"])
def test_a_life_in_an_unknown_unit_is_neither_a_summary_nor_a_note(rows, refused):
    [error] = refused(read_lives, "Life (h),Status\n80,F\n100,F\n" + rows)
    assert error.code == "not-a-number"


@pytest.mark.parametrize("row", ["100 Total,5", "100 StdDev,0.7", "\n2 samples"])
def test_a_subtotal_or_a_note_may_start_with_a_number(row):
    read = read_lives(f"Life (h),Count\n100,2\n100,3\n{row}".encode(), "t.csv")
    assert (read.counts, "row-left-out" in [warning.code for warning in read.warnings]) == ((2, 3), True)
