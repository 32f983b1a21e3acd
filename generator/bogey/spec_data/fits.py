"""Shapes and exponents that a spec takes from life data. This loads numpy, so import it only for a fit."""

from collections.abc import Iterator
from functools import partial

from bogey.core.context import Context
from bogey.engine.estimate import DEFAULT_FIT, FitOptions
from bogey.spec_data.files import parse_named
from bogey.studies.lives import LifeStudy, study_lives
from bogey.studies.pooling import unused_stresses
from bogey.studies.request import FitRequest
from bogey.studies.stress import StressStudy, study_endurance, study_stress
from bogey.tables import Lives, ParsedFile, read_lives, read_lives_or_returns
from bogey_schema.data import TableFile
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
        is_heat = bool(lives.stress_unit and lives.stress_unit.offset)
        study = _against_stress(lives, context, is_heat=is_heat, endurance_limit=naming.endurance_limit)
    else:
        context.report(*lives.warnings)
        _check_one_level(file, lives, context)
        context.note_table(("fit",), lives.columns, lives.lower, lives.upper, lives.counts)
        study = study_lives(lives, FitRequest(FitOptions(shape.method, shape.ranks), context.place("fit"), _REMEDY))
    _check("shape", study.fit.shape, study.fit.data.failures, context)
    return study


def fitted_exponent(exponent: LoadLifeExponent, context: Context) -> StressStudy:
    """The fit of life against load to the table that `exponent` names."""
    assert exponent.fit
    lives = read_lives(parse_named(exponent.fit, context), stress=exponent.stress)
    study = _against_stress(lives, context, is_heat=False, endurance_limit=exponent.endurance_limit)
    _check("exponent", study.fit.slope, study.fit.data.failures, context)
    return study


def _exponents_from(table: TableFile, context: Context) -> Iterator[LoadLifeExponent]:
    """The exponents that the spec fits to this table, those of the test in hand first."""
    tests = context.source.spec.tests
    for name in sorted(tests, key=lambda name: name != context.path[1]):
        for stress in getattr(tests[name], "acceleration", {}).values():
            if isinstance(stress, InversePower) and stress.exponent.fit and stress.exponent.fit.is_table_of(table):
                yield stress.exponent


def _against_stress(lives: Lives, context: Context, *, is_heat: bool, endurance_limit: bool) -> StressStudy:
    context.note_table(("fit",), lives.columns, lives.lower, lives.upper, lives.counts, lives.stresses)
    request = FitRequest(DEFAULT_FIT, context.place("fit"), _REMEDY)
    if endurance_limit:
        study = study_endurance(lives, request)
    else:
        study = study_stress(lives, "arrhenius" if is_heat else "inverse_power", request)
    if not isinstance(study, StressStudy):
        message = f"the levels above the highest run-out, {figure(study.highest_run_out)}, give no line"
        raise context.error("no-estimate", message, f"break samples at two higher loads, or {_REMEDY}", "fit")
    # A slope that does not fall is an error for an exponent, and no fault of a shape.
    context.report(*(found for found in study.warnings if found.code != "no-acceleration"))
    return study


def _check_one_level(file: ParsedFile, lives: Lives, context: Context) -> None:
    for found in unused_stresses(lives, partial(read_lives, file)):
        hint = f"write `stress: {found.column}` beside `fit:`, with its levels as numbers; "
        hint += "if it is no stress, list it under ignore_columns"
        if found.moves_the_lives:
            raise context.error("lives-pooled", found.message, hint, "fit")
        context.warn("lives-pooled", found.message, hint, "fit")


def _check(what: str, value: float, failures: int, context: Context) -> None:
    if not 0.05 <= value <= 100:
        message = f"the fitted {what} is {figure(value)}, outside the usable range of 0.05 to 100"
        raise context.error("no-estimate", message, f"check the table, or {_REMEDY}", "fit")
    if failures < 3:
        message = f"the {what} {figure(value, 4)} is fitted to only {failures} failure{'s' * (failures != 1)}"
        hint = "it is very uncertain: test more parts to failure, or waive this with a reason"
        context.warn("few-failures", message, hint, "fit")
