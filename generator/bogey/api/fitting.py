"""The arguments of `fit` and `fit_stress`, checked, brought into the units of the table, and passed on."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from pydantic_core import PydanticCustomError

from bogey.arguments import UsageError, listed, one_of, within
from bogey.engine.distributions import DISTRIBUTIONS, LOGNORMAL, WEIBULL, Distribution
from bogey.studies.answers import Questions
from bogey.studies.distribution import DistributionStudy, study_distribution
from bogey.studies.lives import FitOptions, LifeStudy, study_lives
from bogey.studies.modes import ModeStudy, study_modes
from bogey.studies.pooling import unused_stresses
from bogey.tables import Lives, ParsedFile, read_lives, read_lives_or_returns
from bogey_schema.diagnostics import InvalidInput, Place, warning
from bogey_schema.life import Target, life_target
from bogey_schema.limits import MAGNITUDE
from bogey_schema.numbers import split_number
from bogey_schema.units import Quantity, Unit, find_unit

_MOST_LIVES = 50


def check_options(options: FitOptions) -> None:
    """Refuse a value that is out of range, and options that do not go together."""
    one_of("method", options.method, ("mle", "rrx", "rry"))
    one_of("ranks", options.ranks, ("exact", "benard"))
    one_of("bounds", options.bounds, ("likelihood", "fisher", "conditional"))
    within("confidence", options.confidence, 0.01, 0.9999, "; write 90% or 0.9")
    if options.shape is not None:
        within("shape", options.shape, 0.05, 100)
        if options.method != "mle":
            raise UsageError("a given shape leaves no slope for rank regression to find")
    if options.distribution != WEIBULL and (options.shape is not None or options.method != "mle"):
        name = options.distribution.name
        raise UsageError(f"the {name} is fitted by maximum likelihood, so it takes neither a shape nor a method")
    if options.distribution == LOGNORMAL and options.bounds == "conditional":
        raise UsageError("conditional bounds are for the Weibull and the exponential; use likelihood or fisher")


def lives_in(file: ParsedFile, by: str | None, modes: str | None) -> Lives:
    """The table's lives, with a warning for each unused column that looks like a stress."""
    rows = read_lives_or_returns(file) if by is None and modes is None else read_lives(file, by=by, modes=modes)
    hint = "pass --stress COLUMN; if it is no stress, --ignore-column COLUMN"
    pooled = unused_stresses(rows, partial(read_lives, file, by=by, modes=modes))
    found = tuple(warning("lives-pooled", each.message, Place(file.name), hint) for each in pooled)
    return replace(rows, warnings=rows.warnings + found)


def lives_at_stress(file: ParsedFile, stress: str, may_be_a_staircase: bool) -> Lives:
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


def fit_lives(rows: Lives, options: FitOptions, place: Place) -> LifeStudy | DistributionStudy:
    """The distribution that the options name, with a Weibull for each group where the rows have groups."""
    if options.distribution == WEIBULL:
        return study_lives(rows, options, place, remedy_for(options))
    if rows.groups:
        raise _only_weibull(options)
    return study_distribution(rows, options, place, remedy_for(options))


def fit_modes(rows: Lives, options: FitOptions, by: str | None, place: Place) -> ModeStudy:
    """A Weibull for each failure mode."""
    if options.distribution != WEIBULL:
        raise _only_weibull(options)
    if by is not None or options.method != "mle":
        raise UsageError("modes are fitted to all rows by maximum likelihood, so they take neither by nor a method")
    if any(target.kind == "mean" for target in options.questions.lives):
        raise UsageError("competing modes give no mean life; ask for B50, the median")
    return study_modes(rows, options, place, remedy_for(options))


def _only_weibull(options: FitOptions) -> UsageError:
    return UsageError(f"groups and modes are fitted with a Weibull, not with the {options.distribution.name}")


def distribution_named(name: str) -> Distribution:
    """The distribution of this name."""
    one_of("distribution", name, tuple(DISTRIBUTIONS))
    return DISTRIBUTIONS[name]


def remedy_for(options: FitOptions) -> str:
    """How to get a fit where the data give none."""
    if options.distribution == WEIBULL:
        return "give the shape with --shape, from earlier tests of like parts"
    return "give a Weibull shape with --shape, in place of --distribution; a shape of 1 is the exponential"


def questions(lives: str | Iterable[str] | None, at: float | str | None, unit: str) -> Questions:
    """The lives and the length that are asked for. `unit` is that of the table's lives."""
    names = [] if lives is None else listed("lives", lives)
    if len(names) > _MOST_LIVES:
        raise UsageError(f"lives names {len(names)}, but the limit is {_MOST_LIVES}")
    length = None if at is None else in_unit_of_column("at", at, find_unit(unit))
    if length is not None and length <= 0:
        raise UsageError(f"at is {at}, but must be above 0")
    return Questions(tuple(map(_target, names)), length)


def in_unit_of_column(name: str, given: float | str, unit: Unit | None) -> float:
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
