"""A closed table of units, and quantities that carry one."""

import functools
import math
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from typing import Literal

Dimension = Literal[
    "length", "torque", "force", "pressure", "temperature", "frequency", "time", "cycles",
    "energy", "angle", "voltage", "current", "speed", "acceleration", "percent",
    "resistance", "power", "capacitance", "inductance", "charge", "work", "mass", "volume", "flow", "temperature rate",
    "alternating voltage",
]  # fmt: skip

_G = 9.80665
_LBF = 4.4482216152605
_DAY = 86_400.0


@dataclass(frozen=True)
class Unit:
    """A value in this unit is `value × scale + offset` in the dimension's base unit."""

    symbol: str
    dimension: Dimension
    scale: float
    offset: float = 0.0


# Symbol, scale to the base unit (SI, but eV and per cent), then other spellings.
_TABLE: dict[Dimension, list[tuple[str, float, str]]] = {
    "length": [
        ("km", 1e3, "kilometres kilometers 킬로미터"), ("mi", 1609.344, "mile miles"), ("m", 1, ""), ("cm", 1e-2, ""),
        ("mm", 1e-3, ""), ("μm", 1e-6, "um"), ("in", 0.0254, "inch"),
    ],
    "torque": [
        ("Nm", 1, "N·m"), ("kNm", 1e3, "kN·m"), ("Nmm", 1e-3, "N·mm"), ("kgf·m", _G, "kgfm kg·m"),
        ("kgf·cm", _G / 100, ""), ("lbf·ft", _LBF * 0.3048, "ft·lbf lb·ft ft·lb ft·lbs"),
        ("lbf·in", _LBF * 0.0254, "in·lbf"),
    ],
    "force": [("N", 1, ""), ("kN", 1e3, ""), ("daN", 10, ""), ("kgf", _G, ""), ("lbf", _LBF, "")],
    "pressure": [
        ("Pa", 1, ""), ("hPa", 1e2, ""), ("kPa", 1e3, ""), ("MPa", 1e6, "N/mm2"), ("GPa", 1e9, ""), ("bar", 1e5, ""),
        ("mbar", 1e2, ""), ("psi", _LBF / 0.0254**2, ""), ("ksi", 1e3 * _LBF / 0.0254**2, ""),
        ("kgf/cm²", _G * 1e4, ""), ("kgf/mm²", _G * 1e6, ""), ("atm", 101_325, ""), ("mmHg", 133.322387415, ""),
        ("Torr", 101_325 / 760, ""), ("psig", _LBF / 0.0254**2, ""), ("barg", 1e5, ""),
    ],
    "temperature": [("°C", 1, "degC deg·C oC"), ("K", 1, ""), ("°F", 5 / 9, "degF deg·F oF")],
    "frequency": [
        ("Hz", 1, "1/s"), ("kHz", 1e3, ""), ("MHz", 1e6, ""), ("rpm", 1 / 60, "RPM r/min 1/min"),
        ("cycles/min", 1 / 60, "cpm /min strokes/min 회/분"), ("cycles/h", 1 / 3600, "cph /h 1/h strokes/h 회/시간"),
        ("cycles/day", 1 / _DAY, "/day"), ("rad/s", 1 / math.tau, ""),
    ],
    "time": [
        ("s", 1, "sec secs second seconds 초"), ("ms", 1e-3, "msec"), ("μs", 1e-6, "µsec"),
        ("min", 60, "mins minute minutes 분"),
        ("h", 3600, "hr hrs hour hours 시간"), ("days", _DAY, "d day 일"), ("weeks", 7 * _DAY, "week 주"),
        ("months", 365 / 12 * _DAY, "month 개월"), ("years", 365 * _DAY, "y yr yrs year 년"),
    ],
    "cycles": [("cycles", 1, "cycle 회 사이클 strokes shocks pulses operations")],
    "energy": [("eV", 1, ""), ("kJ/mol", 1 / 96.48533212, "")],
    "angle": [("deg", math.pi / 180, "° degree degrees"), ("rad", 1, "")],
    "voltage": [("V", 1, "VDC Vdc"), ("mV", 1e-3, ""), ("kV", 1e3, ""), ("μV", 1e-6, "uV")],
    "alternating voltage": [("VAC", 1, "Vac Vrms"), ("kVAC", 1e3, "kVac")],
    "current": [("A", 1, ""), ("mA", 1e-3, ""), ("μA", 1e-6, "uA"), ("nA", 1e-9, ""), ("kA", 1e3, "")],
    "speed": [
        ("km/h", 1 / 3.6, "kph"), ("mph", 0.44704, ""), ("m/s", 1, ""),
        ("mm/s", 1e-3, ""), ("mm/min", 1e-3 / 60, ""),
    ],
    "acceleration": [("m/s²", 1, ""), ("grms", _G, "Grms gRMS g·rms g·RMS"), ("g", _G, "G gn")],
    "percent": [("%", 1, "%RH")],
    "resistance": [
        ("Ω", 1, "Ohm ohm ohms"), ("μΩ", 1e-6, "uOhm μOhm"), ("mΩ", 1e-3, "mOhm mohm"), ("kΩ", 1e3, "kOhm kohm"),
        ("MΩ", 1e6, "MOhm Mohm"), ("GΩ", 1e9, "GOhm Gohm"),
    ],
    "power": [("W", 1, ""), ("mW", 1e-3, ""), ("kW", 1e3, "")],
    # A bare F or H would be taken for Fahrenheit or hours.
    "capacitance": [("μF", 1e-6, "uF"), ("nF", 1e-9, ""), ("pF", 1e-12, "")],
    "inductance": [("mH", 1e-3, ""), ("μH", 1e-6, "uH")],
    "charge": [("Ah", 3600, ""), ("mAh", 3.6, "")],
    "work": [("J", 1, ""), ("mJ", 1e-3, ""), ("kJ", 1e3, ""), ("Wh", 3600, ""), ("kWh", 3.6e6, "")],
    "mass": [("kg", 1, ""), ("gram", 1e-3, "grams"), ("mg", 1e-6, "")],
    "volume": [("L", 1e-3, "litre litres liter liters"), ("mL", 1e-6, "ml cc cm3"), ("m³", 1, "")],
    "flow": [
        ("L/min", 1e-3 / 60, "l/min lpm"), ("L/h", 1e-3 / 3600, "l/h"), ("L/s", 1e-3, "l/s"), ("m³/h", 1 / 3600, ""),
        ("mL/min", 1e-6 / 60, "ml/min cc/min cm3/min"), ("mL/h", 1e-6 / 3600, "ml/h"), ("mL/s", 1e-6, "ml/s"),
    ],
    "temperature rate": [
        ("K/min", 1 / 60, "°C/min degC/min"), ("K/s", 1, "°C/s"), ("K/h", 1 / 3600, "°C/h"),
        ("°F/min", 5 / 9 / 60, ""),
    ],
}  # fmt: skip
_OFFSETS = {"°C": 273.15, "°F": 459.67 * 5 / 9}


@functools.lru_cache(maxsize=1024)
def _spelling(text: str) -> str:
    """One spelling for `N·m`, `N.m`, `N-m`, `N m` and their full-width forms."""
    text = unicodedata.normalize("NFKC", text).strip().replace("° ", "°")
    return re.sub(r"\s*[·⋅∙•*.\-\s]\s*", "·", text)


UNITS = {
    symbol: Unit(symbol, dimension, scale, _OFFSETS.get(symbol, 0.0))
    for dimension, rows in _TABLE.items()
    for symbol, scale, _ in rows
}
_SPELLINGS = {
    _spelling(spelling): UNITS[symbol]
    for rows in _TABLE.values()
    for symbol, _, others in rows
    for spelling in (symbol, *others.split())
}
# Never add to this.
_FIRST_SPELLINGS = frozenset(
    """
    km kilometres kilometers 킬로미터 mi mile miles m cm mm μm um in inch Nm N·m kNm kN·m Nmm N·mm kgf·m kgfm
    kg·m kgf·cm lbf·ft ft·lbf lb·ft ft·lb ft·lbs lbf·in in·lbf N kN daN kgf lbf Pa hPa kPa MPa N/mm2 GPa bar
    mbar psi ksi kgf/cm2 kgf/mm2 °C degC deg·C oC K °F degF deg·F oF Hz 1/s kHz rpm RPM r/min 1/min
    cycles/min cpm cycles/h cph rad/s s sec second seconds 초 ms μs μsec min minute minutes 분 h hr hrs hour
    hours 시간 days d day 일 weeks week 주 months month 개월 years y yr yrs year 년 cycles cycle 회 사이클 eV kJ/mol
    deg ° degree degrees rad V mV kV A mA km/h kph mph m/s m/s2 grms Grms % %RH
    """.split()  # noqa: SIM905
)
# In any case, mΩ could be MΩ. Such a spelling must be exact.
_FOLDED = Counter(folded for folded, _unit in {(spelling.casefold(), unit) for spelling, unit in _SPELLINGS.items()})
_ANY_CASE = {spelling.casefold(): unit for spelling, unit in _SPELLINGS.items() if _FOLDED[spelling.casefold()] == 1}


def symbols_of(*dimensions: Dimension) -> list[str]:
    return [unit.symbol for unit in UNITS.values() if unit.dimension in dimensions]


def find_unit(text: str, *, any_case: bool = False) -> Unit | None:
    """The unit with this spelling. Table headers may use any case; a spec may not, as mPa is not MPa.

    >>> find_unit("N-m").symbol, find_unit("℃").symbol, find_unit("KGF", any_case=True).symbol
    ('Nm', '°C', 'kgf')
    """
    spelling = _spelling(text)
    return _SPELLINGS.get(spelling) or (_ANY_CASE.get(spelling.casefold()) if any_case else None)


def find_first_unit(text: str) -> Unit | None:
    """Like `find_unit`, but blind to spellings that came after the first release.

    Where a spec may hold any text, a fingerprint reads only these as units, and so outlives every addition.
    """
    return find_unit(text) if _spelling(text) in _FIRST_SPELLINGS else None


@dataclass(frozen=True)
class Quantity:
    """A value in the unit that its author chose."""

    value: float
    unit: Unit

    @property
    def base(self) -> float:
        """The value in the dimension's base unit; a temperature is in kelvin."""
        return self.value * self.unit.scale + self.unit.offset

    def to(self, symbol: str) -> float:
        """The value in another unit of the same dimension.

        >>> Quantity(8, UNITS["kNm"]).to("Nm")
        8000.0
        """
        unit = UNITS[symbol]
        return float(self.value) if unit == self.unit else (self.base - unit.offset) / unit.scale

    def as_difference(self) -> "Quantity":
        """The same number read as a swing or a tolerance, so that 10 °C is 10 K."""
        unit = self.unit
        return Quantity(self.value, Unit(unit.symbol, unit.dimension, unit.scale))


def from_base(value: float, unit: Unit) -> Quantity:
    """A value in the base unit, as a quantity in this one."""
    return Quantity(float(f"{(value - unit.offset) / unit.scale:.14g}"), unit)
