"""What a shaker does: vibration and shock."""

import math
import re
import unicodedata
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from bogey_schema import limits
from bogey_schema.data import TableFile
from bogey_schema.model import Either, Model, Parsed, about, bad_keys, bad_value
from bogey_schema.numbers import figure, split_number
from bogey_schema.sweeps import Band, Sweep, bands_of
from bogey_schema.units import UNITS, Quantity, Unit
from bogey_schema.values import Duration, at_most, check_distinct, number, quantity, single
from bogey_schema.words import Name

Names = Annotated[list[Name], at_most(limits.AXES)]
_FIGURE = number(units={"Hz": 1})
_STEEPEST = 100  # dB/oct
_SEVERAL = re.compile(r"(?:[-+±]?[XYZ](?:[ /&;]|and)*){2,}", re.IGNORECASE)
_LONGEST_PULSE = 1  # s
# What turns a density in each unit into (m/s²)²/Hz.
DENSITIES = {"g²/Hz": UNITS["g"].scale ** 2, "(m/s²)²/Hz": 1.0}


def _check_names(names: list[str], key: str) -> None:
    """Each name gets the whole length, so one that stands for several would cut the test short."""
    for index, name in enumerate(names):
        is_count = len(names) == 1 and name.isdecimal() and int(name) > 1
        if is_count or _SEVERAL.fullmatch(name) or (key == "directions" and name.startswith(("±", "+/-", "+-"))):
            hint = "list each by itself, as [+X, -X]" if key == "directions" else "list each by itself, as [X, Y, Z]"
            raise bad_keys("ambiguous-number", f"{name} could be one of the {key} or several", hint, key, index)
    check_distinct(names, key)


def _joined(shape: Any) -> Any:
    return "half_sine" if isinstance(shape, str) and re.fullmatch("half[ -]?sine", shape.lower()) else shape


def _as_pair(point: Any) -> Any:
    if isinstance(point, list) and len(point) != 2:
        hint = "write [Hz, level], without commas inside the numbers"
        raise bad_value("wrong-type", f"has {len(point)} numbers, not 2", hint)
    return point


def density_in(text: str) -> str | None:
    """The unit of a PSD that a text ends in, such as a column's heading."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("^", "")
    if re.search(r"(?<![^\W_])g\s*n?\s*2\s*/\s*hz\W*$", plain):
        return "g²/Hz"
    is_metric = re.search(r"(\(m/s2\)2/hz|(?<![mc])m2/s3)\W?$", "".join(plain.split()))
    return "(m/s²)²/Hz" if is_metric else None


def _density_unit(value: Any) -> str:
    if unit := density_in(single(value, "a unit")):
        return unit
    raise bad_value("unknown-unit", f"has the unknown unit {value[:40]!r}", "write g²/Hz or (m/s²)²/Hz")


class Slope(float):
    """In place of an end point's level: the rise with frequency, in dB an octave."""

    has_sign: bool


def _figure_or_slope(value: Any) -> float:
    rise, unit = split_number(single(value, "a number")) or (0, "")
    if not unit.lower().startswith("db"):
        return float(_FIGURE.parse(value))
    if not re.fullmatch(r"db ?/ ?oct(ave)?", unit.lower()) or abs(rise) > _STEEPEST:
        raise bad_value(
            "out-of-range", f"is {value[:40]}, which is no slope of up to {_STEEPEST} dB/oct", "write +3 dB/oct"
        )
    slope = Slope(rise)
    slope.has_sign = rise <= 0 or value.strip().startswith("+")
    return slope


_Figure = Annotated[float, Parsed(_figure_or_slope, _FIGURE.schema | {"x-kind": "a number, or a slope"})]
_Points = Annotated[list[Annotated[list[_Figure], BeforeValidator(_as_pair)]], at_most(limits.PSD_POINTS)]


class Vibration(Model):
    """Random vibration, or a sine sweep. The test's length is for each axis."""

    psd: Annotated[_Points | TableFile, Either(str, dict)] | None = about(
        "Points as [Hz, level] by rising frequency, or a table of them. They are joined by straight lines on log-log"
        " axes. An end point may give a slope, as in [20, +3 dB/oct].",
        None,
        label="PSD",
        compared="curve",
        stricter="higher",
        shared=True,
    )
    unit: Annotated[str, Parsed(_density_unit, {"type": "string", "x-kind": "g²/Hz or (m/s²)²/Hz"})] | None = about(
        "The unit of the PSD's levels.", None, shared=True
    )
    sweep: Sweep | None = about(
        "In place of `psd`: a sine sweep, as one band or several. One cycle is up and back.", None, shared=True
    )
    sweep_time: Duration | None = about(
        "In place of each band's `rate`: the time up and back, for a logarithmic sweep.",
        None,
        label="Time of one sweep",
        stricter="higher",
        shared=True,
    )
    axes: Names = about("The axes, which run one after another.", [], stricter="more", ordered=False, shared=True)

    @property
    def points(self) -> list[list[float]]:
        """The PSD, with the level that each slope comes to. A table's are here once it has been read."""
        points = [list(point) for point in self.psd] if isinstance(self.psd, list) else []
        for end, inner in ((0, 1), (-1, -2)):
            if points and isinstance(slope := points[end][1], Slope):
                decades = slope / 10 * math.log2(points[end][0] / points[inner][0])
                points[end][1] = float(f"{points[inner][1] * 10 ** min(decades, 100):.6g}")
        return points

    @property
    def bands(self) -> list[Band]:
        """The sweep's bands, if it is one."""
        written = self.sweep if isinstance(self.sweep, list) else list(filter(None, [self.sweep]))
        return bands_of(written, self.sweep_time)

    @property
    def sweep_minutes(self) -> float:
        """Up and back. It is 0 for a PSD."""
        return self.sweep_time.to("min") if self.sweep_time else math.fsum(band.minutes for band in self.bands)

    def canonical(self) -> dict[str, Any]:
        unit = Unit(self.unit or "", "acceleration", DENSITIES.get(self.unit or "", 1))
        points = {f"{figure(hertz, 12)} Hz": Quantity(level, unit) for hertz, level in self.points}
        bands = {str(n): band.written.model_copy(update={"rate": band.rate}) for n, band in enumerate(self.bands, 1)}
        return super().canonical() | {"psd": points, "unit": None, "sweep": bands, "sweep_time": None}

    def _check(self) -> None:
        self.need_one_of("psd", "sweep")
        key, other = ("unit", "psd") if self.sweep else ("sweep_time", "sweep")
        if self.given(key):
            raise bad_keys("conflicting-keys", f"{key} goes with a {other}", "remove it", key)
        if isinstance(self.psd, list):
            self._check_points(self.psd)
        for index, band in enumerate(self.sweep if isinstance(self.sweep, list) else filter(None, [self.sweep])):
            at = ("sweep", index) if isinstance(self.sweep, list) else ("sweep",)
            if band.rate and self.sweep_time:
                raise bad_keys("conflicting-keys", "rate and sweep_time cannot both be given", "keep one", *at, "rate")
            if not (band.rate or self.sweep_time):
                raise bad_keys(
                    "missing-key", "the band lacks rate", "add rate: 1 oct/min, or sweep_time beside sweep", *at
                )
        _check_names(self.axes, "axes")

    def _check_points(self, psd: list[list[float]]) -> None:
        if not self.unit:
            raise bad_keys("missing-key", "vibration lacks unit", "add unit: g²/Hz or (m/s²)²/Hz")
        if len(psd) < 2:
            raise bad_keys("missing-key", "a PSD needs at least two points", "write [[20, 0.01], [2000, 0.01]]", "psd")
        for index, (hertz, level) in enumerate(psd):
            if isinstance(hertz, Slope):
                raise bad_keys(
                    "wrong-type", "a point starts with its frequency", "write [20, +3 dB/oct]", "psd", index, 0
                )
            if index and hertz <= psd[index - 1][0]:
                message = f"{figure(hertz)} Hz follows {figure(psd[index - 1][0])} Hz"
                raise bad_keys("out-of-order", message, "list the points by rising frequency", "psd", index, 0)
            inner = {0: 1, len(psd) - 1: -2}.get(index)
            if isinstance(level, Slope) and (inner is None or isinstance(psd[inner][1], Slope)):
                hint = "only the first and the last point may give a slope, and the point beside it needs a level"
                raise bad_keys("missing-key", "this slope has no level to hang from", hint, "psd", index, 1)
            if index and isinstance(level, Slope) and not level.has_sign:
                hint = f"write -{figure(level)} dB/oct if the level falls, or +{figure(level)} dB/oct if it rises"
                raise bad_keys("ambiguous-number", "the last slope has no sign", hint, "psd", index, 1)
        for index, (_hertz, level) in enumerate(self.points):
            if not 1 / limits.MAGNITUDE <= level <= limits.MAGNITUDE:
                raise bad_keys("limit", "this slope leads to a level outside 1e-18 to 1e18", "", "psd", index, 1)


class Shock(Model):
    """A shock pulse. The test's length is the count in each direction."""

    peak: Annotated[Quantity, quantity("acceleration")] = about(
        "The peak, such as 100 g.", stricter="higher", shared=True
    )
    duration: Duration = about("The pulse's length, such as 6 ms.", stricter="higher", shared=True)
    shape: Annotated[Literal["half_sine", "sawtooth", "triangle", "square"], BeforeValidator(_joined)] = about(
        "The pulse's shape.", "half_sine", shared=True
    )
    directions: Names = about("The directions, such as +X and -X.", [], stricter="more", ordered=False, shared=True)

    def _check(self) -> None:
        if self.duration.to("s") > _LONGEST_PULSE:
            raise bad_keys("out-of-range", f"a pulse lasts at most {_LONGEST_PULSE} s", "is it in ms?", "duration")
        _check_names(self.directions, "directions")
