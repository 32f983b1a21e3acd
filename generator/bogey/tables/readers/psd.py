"""A power spectral density: a row for each point, with its frequency and its level."""

from dataclasses import dataclass

from bogey.tables.files.parsing import ParsedFile
from bogey.tables.files.sheet import over_limit
from bogey.tables.layout.column_values import check_unit, read_numbers
from bogey.tables.layout.finding import find_table
from bogey.tables.layout.heading_checks import refuse_transformed
from bogey.tables.layout.roles import ColumnRole, headed, with_unit, with_word
from bogey.tables.layout.table import TableData
from bogey_schema import limits
from bogey_schema.numbers import figure
from bogey_schema.profiles import density_in

_FREQUENCY = ColumnRole("frequency", (with_unit("frequency"), headed("frequency")))
_LEVEL = ColumnRole("level", (lambda heading: density_in(heading.text) is not None, with_word("density")))


@dataclass(frozen=True)
class Psd(TableData):
    """Points as [Hz, level]. `unit` is the levels', if their heading names one."""

    points: list[list[float]]
    unit: str | None


def read_psd(file: ParsedFile) -> Psd:
    """Two columns without a header are the frequency and the level.

    >>> from bogey.tables import parse_file
    >>> psd = read_psd(parse_file(b"f (kHz),PSD (g^2/Hz)\\n0.02,0.01\\n2,0.04", "a.csv"))
    >>> psd.points, psd.unit
    ([[20.0, 0.01], [2000.0, 0.04]], 'g²/Hz')
    """
    table = find_table(file, (_FREQUENCY, _LEVEL))
    if not table.header.line and len(table.free()) == 2:
        table.taken.update(zip(("frequency", "level"), table.free(), strict=True))
    level = table.need(_LEVEL, '"PSD (g²/Hz)"')
    frequency = table.need(_FREQUENCY, '"Frequency (Hz)"')
    if len(table.rows) > limits.PSD_POINTS:
        raise over_limit("the PSD", limits.PSD_POINTS, "points", table.heading_place(), "give its breakpoints alone")
    unit = density_in(level.text)
    if not refuse_transformed(table, level) and not unit and (level.unit or level.stray):
        message = f"{level.label} is not in a unit of a PSD"
        table.findings.error("wrong-unit", message, table.heading_place(level), "write g²/Hz or (m/s²)²/Hz")
    hertz, levels = read_numbers(table, frequency), read_numbers(table, level)
    check_unit(table, "frequency", hertz.unit, "frequency")
    table.findings.check()
    points: list[list[float]] = []
    for row, at, value in zip(table.rows, hertz.known, levels.known, strict=True):
        point = [float(f"{at * (hertz.unit.scale if hertz.unit else 1):.14g}"), value]
        if min(point) <= 0:
            message, hint = "a PSD's frequencies and levels must be above 0", "delete the row"
            table.findings.error("out-of-range", message, table.sheet.place(row.line), hint)
        elif points and point[0] <= points[-1][0]:
            message = f"{figure(point[0])} Hz follows {figure(points[-1][0])} Hz"
            table.findings.error("out-of-order", message, table.place(row, frequency), "list them by rising frequency")
        points.append(point)
    if len(points) < 2:
        table.findings.error("no-data", "a PSD needs at least two points", table.heading_place())
    return table.finish(Psd(points, unit))
