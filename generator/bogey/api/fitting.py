"""`fit` and `fit_stress`: their arguments, checked, brought into the units of the table, and passed on."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, get_args

from pydantic_core import PydanticCustomError

from bogey.arguments import PathName, UsageError, listed, one_of, parse_table, within
from bogey.engine.degradation import PathForm
from bogey.engine.distributions import DISTRIBUTIONS, WEIBULL
from bogey.engine.estimate import BoundsMethod, FitMethod, FitOptions
from bogey.engine.life_stress import Model
from bogey.engine.ranks import Ranks
from bogey.studies.against import FieldRequirement
from bogey.studies.degradation import Degradation
from bogey.studies.endurance import EnduranceStudy
from bogey.studies.field import FieldStudy
from bogey.studies.fit_study import FitRequest
from bogey.studies.lives import LifeStudy
from bogey.studies.modes import ModeStudy
from bogey.studies.pooling import pooling_faults
from bogey.studies.stress import StressStudy, study_stress
from bogey.tables import Lives, ParsedFile, ReadOptions, read_lives, read_lives_or_returns, read_paths, read_returns
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal
from bogey_schema.life import Target, life_target
from bogey_schema.limits import MAGNITUDE
from bogey_schema.numbers import split_number
from bogey_schema.project import absolute, display_name
from bogey_schema.units import Quantity, Unit, find_unit

_MOST_LIVES = 50
_MOST_PERIODS = 600


def fit(
    data: PathName,
    *,
    method: FitMethod = "mle",
    ranks: Ranks = "exact",
    shape: float | None = None,
    confidence: float = 0.9,
    bounds: BoundsMethod = "likelihood",
    by: str | None = None,
    distribution: Literal["weibull", "lognormal", "exponential"] = "weibull",
    lives: str | Iterable[str] | None = None,
    at: float | str | None = None,
    modes: str | None = None,
    warranty: bool = False,
    forecast: int | None = None,
    against: PathName | None = None,
    degradation: float | str | None = None,
    path: PathForm = "linear",
    table: ReadOptions | None = None,
) -> LifeStudy | ModeStudy:
    """Fit a distribution to a table of lives. `lives` names lives to give, and `at` a length for the reliability.

    With `by`, a Weibull is also fitted to each group, with a test for one shape. With `modes`, one is fitted to each
    failure mode in that column.

    With `warranty`, the table holds shipments and returns, and `forecast` is a number of periods to come. With the
    limit `degradation`, it holds readings, and a life ends where its `path` reaches that limit. `against` names a spec
    whose required lives and assumed shapes are set beside the fit.
    """
    options = _options(method, ranks, shape, confidence, bounds, distribution)
    if by is not None or modes is not None:
        if warranty or degradation is not None or against is not None:
            raise UsageError("warranty, degradation and against take one fit to all rows, so neither by nor modes")
        if options.distribution != WEIBULL:
            raise UsageError(f"groups and modes are fitted with a Weibull, not with the {distribution}")
    if modes is not None and (by is not None or method != "mle"):
        raise UsageError("modes are fitted to all rows by maximum likelihood, so they take neither by nor a method")
    if warranty and degradation is not None:
        raise UsageError("a table holds warranty returns or degradation readings, not both")
    if forecast is not None:
        if not warranty:
            raise UsageError("a forecast is of warranty returns, so it goes with warranty")
        within("forecast", forecast, 1, _MOST_PERIODS)
    if path != "linear" and degradation is None:
        raise UsageError("a path leads to a limit: give that with degradation")
    file = parse_table(data, table)
    for name, given in (("at", at), ("degradation", degradation)):
        if file.options.decimal == "comma" and "," in str(given):
            raise UsageError(
                f"{name} is {given}, whose comma reads two ways; write a decimal point, whatever the table has"
            )
    paths = None
    if degradation is not None:
        paths = _degradation(file, degradation, path)
        rows = paths.lives()
    elif warranty:
        rows = _returns(file, options)
    else:
        rows = _lives(file, by, modes)
    request = _request(options, file, lives, at, rows.unit)
    if modes is not None and any(target.kind == "mean" for target in request.targets):
        raise UsageError("competing modes give no mean life; ask for B50, the median")
    required: list[FieldRequirement] = []
    if against is not None:
        required, warnings = _requirements(against, rows.unit)
        rows = replace(rows, warnings=(*rows.warnings, *warnings))
    with request.explained():
        if modes is not None:
            return ModeStudy(rows, request)
        if paths or forecast or required:
            return FieldStudy(rows, request, paths, forecast, required)
        return LifeStudy(rows, request)


def fit_stress(
    data: PathName,
    stress: str,
    *,
    model: Model = "inverse_power",
    stress_unit: str | None = None,
    shape: float | None = None,
    confidence: float = 0.9,
    bounds: BoundsMethod = "likelihood",
    distribution: Literal["weibull", "lognormal", "exponential"] = "weibull",
    use: float | str | None = None,
    lives: str | Iterable[str] | None = None,
    at: float | str | None = None,
    endurance_limit: bool = False,
    table: ReadOptions | None = None,
) -> StressStudy | EnduranceStudy:
    """Fit life against the load or temperature in the column `stress`, by maximum likelihood.

    `use` is a service stress, at which it gives the B10 life, any other `lives`, and the reliability `at` a length.
    With `endurance_limit` it fits that too, and the line only above the run-outs. A staircase test has no line.
    """
    one_of("model", model, get_args(Model))
    options = _options("mle", "exact", shape, confidence, bounds, distribution)
    if endurance_limit and model != "inverse_power":
        raise UsageError("an endurance limit is a load, so it goes with the inverse_power model")
    if use is None and (lives is not None or at is not None):
        raise UsageError("a life or a reliability holds at one stress: give the service stress with use")
    file = parse_table(data, table)
    rows = _lives_at_stress(file, stress, endurance_limit)
    if stress_unit is not None:
        unit = find_unit(stress_unit) or find_unit(f"°{stress_unit}")
        if unit is None or rows.stress_unit not in (None, unit):
            raise UsageError(f"the stress unit {stress_unit!r} is unknown, or is not the one in the column's header")
        rows = replace(rows, stress_unit=unit)
    asked = ["B10"] if lives is None else ["B10", *listed("lives", lives)]
    request = _request(options, file, asked, at, rows.unit)
    if use is not None:
        request = replace(request, use=_in_unit_of_column("use", use, rows.stress_unit))
    return study_stress(rows, model, request, endurance_limit=endurance_limit)


def _options(
    method: FitMethod, ranks: Ranks, shape: float | None, confidence: float, bounds: BoundsMethod, distribution: str
) -> FitOptions:
    """Refuse a value that is out of range, and options that do not go together."""
    one_of("distribution", distribution, tuple(DISTRIBUTIONS))
    one_of("method", method, get_args(FitMethod))
    one_of("ranks", ranks, get_args(Ranks))
    one_of("bounds", bounds, get_args(BoundsMethod))
    within("confidence", confidence, 0.01, 0.9999, "; write 90% or 0.9")
    if shape is not None:
        within("shape", shape, 0.05, 100)
        if method != "mle":
            raise UsageError("a given shape leaves no slope for rank regression to find")
    if distribution != "weibull" and (shape is not None or method != "mle"):
        raise UsageError(
            f"the {distribution} is fitted by maximum likelihood, so it takes neither a shape nor a method"
        )
    if distribution == "lognormal" and bounds == "conditional":
        raise UsageError("conditional bounds are for the Weibull and the exponential; use likelihood or fisher")
    return FitOptions(method, ranks, shape, confidence, bounds, DISTRIBUTIONS[distribution])


def _request(
    options: FitOptions, file: ParsedFile, lives: str | Iterable[str] | None, at: float | str | None, unit: str
) -> FitRequest:
    """The lives and the length that are asked for. `unit` is that of the table's lives."""
    names = [] if lives is None else listed("lives", lives)
    if len(names) > _MOST_LIVES:
        raise UsageError(f"lives names {len(names)}, but the limit is {_MOST_LIVES}")
    length = None if at is None else _in_unit_of_column("at", at, find_unit(unit))
    if length is not None and length <= 0:
        raise UsageError(f"at is {at}, but must be above 0")
    return FitRequest(options, Place(file.name), _remedy(options), tuple(map(_target, names)), length)


def _remedy(options: FitOptions) -> str:
    """How to get a fit where the data give none."""
    if options.distribution == WEIBULL:
        return "give the shape with --shape, from earlier tests of like parts"
    return "give a Weibull shape with --shape, in place of --distribution; a shape of 1 is the exponential"


def _lives(file: ParsedFile, by: str | None, modes: str | None) -> Lives:
    """The table's lives, with a warning for each unused column that looks like a stress."""
    rows = read_lives_or_returns(file) if by is None and modes is None else read_lives(file, by=by, modes=modes)
    pooled = pooling_faults(rows, file, Place(file.name), by=by, modes=modes)
    found = tuple(replace(each, severity="warning") for each in pooled)
    return replace(rows, warnings=rows.warnings + found)


def _lives_at_stress(file: ParsedFile, stress: str, may_be_a_staircase: bool) -> Lives:
    """A staircase test may record only each sample's load and outcome. Its lives are then all 1: one test long."""
    try:
        return read_lives(file, stress=stress)
    except InvalidInput as fault:
        if not may_be_a_staircase or any(found.code != "missing-column" for found in fault.diagnostics):
            raise
    loads = read_lives(replace(file, options=replace(file.options, columns={**file.options.columns, "life": stress})))
    roles = tuple(("stress" if role == "life" else role, heading) for role, heading in loads.columns.roles)
    return replace(
        loads,
        lower=(1.0,) * len(loads.lower),
        upper=tuple(1.0 if math.isfinite(upper) else upper for upper in loads.upper),
        unit="",
        stresses=loads.lower,
        stress_unit=find_unit(loads.unit),
        stress_name=dict(roles)["stress"],
        columns=replace(loads.columns, roles=roles),
    )


def _returns(file: ParsedFile, options: FitOptions) -> Lives:
    """Returns that cannot show how their rate changes with age are refused, unless the shape is known."""
    rows = read_returns(file)
    ages = {upper: line for upper, line in zip(rows.upper, rows.lines, strict=True) if upper < math.inf}
    if len(ages) < 2 and options.shape is None and not options.distribution.fixed_shape:
        message = "every return came at the same age" if ages else "no unit has come back"
        place = Place(file.name, next(iter(ages.values()), 0))
        hint = f"wait for returns at two ages, or {_remedy(options)}"
        raise refusal("no-estimate", f"{message}, so the returns are too few to show a shape", place, hint)
    return rows


def _degradation(file: ParsedFile, limit: float | str, form: PathForm) -> Degradation:
    """Each sample's path to a limit, which is a number in the readings' unit or a quantity."""
    one_of("path", form, get_args(PathForm))
    readings = read_paths(file)
    if isinstance(limit, str) and not readings.reading_unit:
        limit = limit.removesuffix(readings.reading_symbol).strip()
    level = _in_unit_of_column("degradation", limit, readings.reading_unit)
    if form != "linear" and level <= 0:
        raise UsageError(f"the {form} path never reaches {level:g}; use the linear one")
    return Degradation(readings, level, form, file.name)


def _requirements(spec: PathName, unit: str) -> tuple[list[FieldRequirement], list[Diagnostic]]:
    """One for each of the spec's tests that requires a life in a unit like the table's, and a warning for the rest."""
    from bogey.api.specs import plan
    from bogey.kinds.field import field_units, requirement_of

    plans, place = list(plan(spec).specs.values()), Place(display_name(absolute(spec)))
    if len(plans) != 1:
        raise UsageError(f"against names {len(plans)} specs, but takes one")
    found, others = [], []
    for name, test in plans[0].tests.items():
        if required := requirement_of(test, unit):
            found.append(required)
        elif units := field_units(test):
            message = f"the lives are in {unit or 'no named unit'}, which says nothing of the life that {name} requires"
            hint = f"give lives in {' or '.join(units)}, and name the unit in their heading"
            others.append(Diagnostic("wrong-unit", message, place, hint))
    if others and not found:
        raise InvalidInput(*others)
    if not found:
        raise refusal("missing-key", "no test of this spec requires a life", place, "name a spec with life and target")
    return found, [replace(each, severity="warning") for each in others]


def _in_unit_of_column(name: str, given: float | str, unit: Unit | None) -> float:
    """A number in a column's unit, or a quantity brought into it."""
    parts = split_number(given) if isinstance(given, str) else (float(given), "")
    if parts is None or not math.isfinite(parts[0]) or abs(parts[0]) > MAGNITUDE:
        raise UsageError(f"{name} is {given!r}, which is not a usable number; write it as 60000, or with its unit")
    value, symbol = parts
    if not symbol:
        return value
    own = find_unit(symbol) or find_unit(f"°{symbol}")
    if unit is None:
        raise UsageError(f"{name} is in {symbol}, but the column names no unit; write a plain number")
    if own is None or own.dimension != unit.dimension:
        raise UsageError(f"{name} is in {symbol}, but the column is in {unit.symbol}")
    return float(f"{Quantity(value, own).to(unit.symbol):.14g}")


def _target(name: str) -> Target:
    try:
        return life_target(name)
    except PydanticCustomError:
        raise UsageError(
            f"lives cannot hold {name!r}: write B1, B50, R97 or the like, mean, or characteristic"
        ) from None
