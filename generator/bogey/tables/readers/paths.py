"""Degradation: a row for each reading of one quantity, with its sample and the length at which it was taken."""

from collections.abc import Mapping
from dataclasses import dataclass

from bogey.tables.files.parsing import ParsedFile
from bogey.tables.layout.column_values import read_labels, read_numbers
from bogey.tables.layout.finding import find_table
from bogey.tables.layout.heading_checks import check_length_heading
from bogey.tables.layout.roles import SAMPLE, ColumnRole, headed, is_exposure
from bogey.tables.layout.table import TableData
from bogey.tables.layout.unused_columns import check_unused
from bogey_schema.diagnostics import Place
from bogey_schema.units import Unit

_SAMPLE = ColumnRole("sample", (*SAMPLE.tests, headed("device", None)), numeric=False)
_LENGTH = ColumnRole("length", (is_exposure, headed("life_symbol", None), headed("read_at", None)))
_READING = ColumnRole("reading", (headed("reading"),))


@dataclass(frozen=True)
class PathPoint:
    """One reading of one sample."""

    length: float
    value: float
    place: Place


@dataclass(frozen=True)
class Paths(TableData):
    """Each sample's readings, by rising length. `reading_symbol` is the readings' unit, known or not."""

    samples: Mapping[str, list[PathPoint]]
    unit: str
    reading_name: str
    reading_unit: Unit | None
    reading_symbol: str


def read_paths(file: ParsedFile) -> Paths:
    """The reading is the one column of numbers that is left beside the sample and the length.

    >>> from bogey.tables import parse_file
    >>> paths = read_paths(parse_file(b"Sample,Hours,Wear (mm)\\nA,200,0.3\\nA,100,0.1", "a.csv"))
    >>> [(point.length, point.value) for point in paths.samples["A"]], paths.unit, paths.reading_symbol
    ([(100.0, 0.1), (200.0, 0.3)], 'h', 'mm')
    """
    table = find_table(file, (_SAMPLE, _LENGTH, _READING))
    sample = table.need(_SAMPLE, '"Sample", and give each reading a row')
    length = table.need(_LENGTH, '"Cycles" or "Hours"')
    check_length_heading(table, "length", any_unit=True)
    if not (reading := table.take("reading", table.candidates(_READING) or table.quantities())):
        raise table.missing("reading", '"Wear (mm)" or the like')
    names = read_labels(table, sample)
    lengths, values = read_numbers(table, length, signed=False), read_numbers(table, reading)
    check_unused(table)
    table.findings.check()
    samples: dict[str, list[PathPoint]] = {}
    for row, name, at, value in zip(table.rows, names, lengths.known, values.known, strict=True):
        samples.setdefault(name, []).append(PathPoint(at, value, table.place(row, reading)))
    for points in samples.values():
        points.sort(key=lambda point: point.length)
    return table.finish(Paths(samples, lengths.symbol, reading.title, values.unit, values.symbol or reading.stray))
