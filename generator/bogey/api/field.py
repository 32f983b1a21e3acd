"""The arguments of `fit` for lives from the field or from wear: `forecast`, `against` and `degradation`."""

import math
from dataclasses import replace

from bogey.api import fitting
from bogey.arguments import PathName, UsageError, one_of, within
from bogey.engine.degradation import PathForm
from bogey.engine.forecast import forecast
from bogey.studies.against import FieldComparison, compare_with
from bogey.studies.degradation import Degradation, study_paths
from bogey.studies.distribution import DistributionStudy
from bogey.studies.forecast import Forecast
from bogey.studies.lives import FitOptions, LifeStudy
from bogey.tables import Lives, ParsedFile, read_paths
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place, refusal
from bogey_schema.project import absolute, display_name

_MOST_PERIODS = 600


def check_returns(rows: Lives, options: FitOptions, name: str) -> None:
    """Refuse returns that cannot show how their rate changes with age, unless the shape is known."""
    ages = {upper: line for upper, line in zip(rows.upper, rows.lines, strict=True) if upper < math.inf}
    if len(ages) < 2 and options.shape is None and not options.distribution.fixed_shape:
        message = "every return came at the same age" if ages else "no unit has come back"
        place = Place(name, next(iter(ages.values()), 0))
        hint = f"wait for returns at two ages, or {fitting.remedy_for(options)}"
        raise refusal("no-estimate", f"{message}, so the returns are too few to show a shape", place, hint)


def degradation_of(file: ParsedFile, limit: float | str, form: PathForm) -> Degradation:
    """Each sample's path to a limit, which is a number in the readings' unit or a quantity."""
    one_of("path", form, ("linear", "power", "exponential"))
    readings = read_paths(file)
    if isinstance(limit, str) and not readings.reading_unit:
        limit = limit.removesuffix(readings.reading_symbol).strip()
    level = fitting.in_unit_of_column("degradation", limit, readings.reading_unit)
    if form != "linear" and level <= 0:
        raise UsageError(f"the {form} path never reaches {level:g}; use the linear one")
    return study_paths(readings, level, form, Place(file.name))


def forecast_of(study: LifeStudy | DistributionStudy, periods: int, confidence: float) -> Forecast:
    """The returns to come from the units that the study holds as suspended."""
    within("forecast", periods, 1, _MOST_PERIODS)
    return Forecast(forecast(study.data, study.line, periods, confidence), study.data.suspensions, confidence)


def comparisons(
    study: LifeStudy | DistributionStudy, spec: PathName, options: FitOptions
) -> tuple[tuple[FieldComparison, ...], tuple[Diagnostic, ...]]:
    """One for each of the spec's tests that requires a life in a unit like the table's, and a warning for the rest."""
    from bogey.api.specs import plan
    from bogey.kinds.field import field_units, requirement_of

    plans, place = list(plan(spec).specs.values()), Place(display_name(absolute(spec)))
    if len(plans) != 1:
        raise UsageError(f"against names {len(plans)} specs, but takes one")
    found, others = [], list[Diagnostic]()
    for name, test in plans[0].tests.items():
        if required := requirement_of(test, study.unit):
            found.append(compare_with(required, study.data, study.unit, options))
        elif units := field_units(test):
            unit = study.unit or "no named unit"
            message = f"the lives are in {unit}, which says nothing of the life that {name} requires"
            hint = f"give lives in {' or '.join(units)}, and name the unit in their heading"
            others.append(Diagnostic("wrong-unit", message, place, hint))
    if others and not found:
        raise InvalidInput(*others)
    if not found:
        raise refusal("missing-key", "no test of this spec requires a life", place, "name a spec with life and target")
    return tuple(found), tuple(replace(each, severity="warning") for each in others)
