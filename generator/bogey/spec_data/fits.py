"""Shapes and exponents that a spec takes from life data. This loads numpy, so import it only for a fit."""

from collections.abc import Iterator

from bogey.core.context import Context
from bogey.engine.estimate import DEFAULT_FIT, FitOptions
from bogey.engine.life_stress import Model
from bogey.spec_data.files import parse_named
from bogey.studies.fit_study import FitRequest
from bogey.studies.lives import LifeStudy
from bogey.studies.pooling import pooling_faults
from bogey.studies.stress import StressStudy, study_stress
from bogey.tables import Lives, read_lives, read_lives_or_returns
from bogey_schema.data import TableFile
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.laws.inverse_power import InversePower, LoadLifeExponent
from bogey_schema.life import WeibullShape
from bogey_schema.numbers import figure

_REMEDY = "state the value in the spec, with its source"


def fitted_shape(shape: WeibullShape, context: Context) -> LifeStudy | StressStudy:
    """The Weibull fit to the table that `weibull_shape` names: with its stress, if that has several levels."""
    assert shape.fit
    naming = shape if shape.stress else next(_exponents_from(shape.fit, context), shape)
    table = shape.fit
    if naming is not shape:
        kept = tuple(column for column in table.ignore_columns if column != naming.stress)
        table = table.model_copy(update={"ignore_columns": kept})
    file = parse_named(table, context)
    lives = read_lives(file, stress=naming.stress) if naming.stress else read_lives_or_returns(file)
    study: LifeStudy | StressStudy
    if len(set(lives.stresses)) > 1:
        if shape.method != "mle":
            message = f"lives at several levels of {lives.stress_name} are fitted by maximum likelihood"
            context.warn("method-unused", message, "remove method", "method")
        model: Model = "arrhenius" if lives.stress_unit and lives.stress_unit.offset else "inverse_power"
        study = _against_stress(lives, model, context, endurance_limit=naming.endurance_limit)
    else:
        context.report(*lives.warnings)
        request = FitRequest(FitOptions(shape.method, shape.ranks), context.place("fit"), _REMEDY)
        for found in pooling_faults(lives, file, request.place):
            if found.severity == "error":
                raise InvalidInput(found)
            context.report(found)
        context.note_table(("fit",), lives.columns, lives.lower, lives.upper, lives.counts)
        with request.explained():
            study = LifeStudy(lives, request)
    _check("shape", study.fit.shape, study.fit.data.failures, context)
    return study


def fitted_exponent(exponent: LoadLifeExponent, context: Context) -> StressStudy:
    """The fit of life against load to the table that `exponent` names."""
    assert exponent.fit
    lives = read_lives(parse_named(exponent.fit, context), stress=exponent.stress)
    study = _against_stress(lives, "inverse_power", context, endurance_limit=exponent.endurance_limit)
    _check("exponent", study.fit.slope, study.fit.data.failures, context)
    return study


def _exponents_from(table: TableFile, context: Context) -> Iterator[LoadLifeExponent]:
    """The exponents that the spec fits to this table, those of the test in hand first."""
    tests = context.source.spec.tests
    for name in sorted(tests, key=lambda name: name != context.path[1]):
        for stress in getattr(tests[name], "acceleration", {}).values():
            if isinstance(stress, InversePower) and stress.exponent.fit and stress.exponent.fit.is_table_of(table):
                yield stress.exponent


def _against_stress(lives: Lives, model: Model, context: Context, *, endurance_limit: bool) -> StressStudy:
    context.note_table(("fit",), lives.columns, lives.lower, lives.upper, lives.counts, lives.stresses)
    request = FitRequest(DEFAULT_FIT, context.place("fit"), _REMEDY)
    study = study_stress(lives, model, request, endurance_limit=endurance_limit)
    if not isinstance(study, StressStudy):
        message = f"the levels above the highest run-out, {figure(study.highest_run_out)}, give no line"
        raise context.error("no-estimate", message, f"break samples at two higher loads, or {_REMEDY}", "fit")
    # A slope that does not fall is an error for an exponent, and no fault of a shape.
    context.report(*(found for found in study.warnings if found.code != "no-acceleration"))
    return study


def _check(what: str, value: float, failures: int, context: Context) -> None:
    if not 0.05 <= value <= 100:
        message = f"the fitted {what} is {figure(value)}, outside the usable range of 0.05 to 100"
        raise context.error("no-estimate", message, f"check the table, or {_REMEDY}", "fit")
    if failures < 3:
        message = f"the {what} {figure(value, 4)} is fitted to only {failures} failure{'s' * (failures != 1)}"
        hint = "it is very uncertain: test more parts to failure, or waive this with a reason"
        context.warn("few-failures", message, hint, "fit")
