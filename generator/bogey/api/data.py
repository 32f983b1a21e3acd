"""Each command's work on tables of data, as a function. Heavy modules load only when a function needs them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal

from bogey.arguments import PathName, UsageError, language_code, listed, one_of, open_recording, parse_table, within
from bogey_schema.diagnostics import Place
from bogey_schema.project import Project, absolute

if TYPE_CHECKING:
    from bogey.studies.distribution import DistributionStudy
    from bogey.studies.endurance_limit import EnduranceStudy
    from bogey.studies.field import FieldStudy
    from bogey.studies.lives import LifeStudy, StressStudy
    from bogey.studies.modes import ModeStudy
    from bogey.studies.plots import Study
    from bogey.studies.profile import Profile
    from bogey.studies.spectrum import LoadSpectrum
    from bogey.tables import ReadOptions


def fit(
    data: PathName,
    *,
    method: Literal["mle", "rrx", "rry"] = "mle",
    ranks: Literal["exact", "benard"] = "exact",
    shape: float | None = None,
    confidence: float = 0.9,
    bounds: Literal["likelihood", "fisher", "conditional"] = "likelihood",
    by: str | None = None,
    distribution: Literal["weibull", "lognormal", "exponential"] = "weibull",
    lives: str | Iterable[str] | None = None,
    at: float | str | None = None,
    modes: str | None = None,
    warranty: bool = False,
    forecast: int | None = None,
    against: PathName | None = None,
    degradation: float | str | None = None,
    path: Literal["linear", "power", "exponential"] = "linear",
    table: ReadOptions | None = None,
) -> LifeStudy | DistributionStudy | ModeStudy | FieldStudy:
    """Fit a distribution to a table of lives. `lives` names lives to give, and `at` a length for the reliability.

    With `by`, a Weibull is also fitted to each group, with a test for one shape. With `modes`, one is fitted to each
    failure mode in that column.

    With `warranty`, the table holds shipments and returns, and `forecast` is a number of periods to come. With the
    limit `degradation`, it holds readings, and a life ends where its `path` reaches that limit. `against` names a spec
    whose required lives and assumed shapes are set beside the fit.
    """
    from bogey.api import field, fitting
    from bogey.studies.field import FieldStudy
    from bogey.studies.lives import FitOptions
    from bogey.tables import read_returns

    options = FitOptions(method, ranks, shape, confidence, bounds, fitting.distribution_named(distribution))
    fitting.check_options(options)
    is_plain = not warranty and degradation is None and against is None
    if not is_plain and (by is not None or modes is not None):
        raise UsageError("warranty, degradation and against take one fit to all rows, so neither by nor modes")
    if warranty and degradation is not None:
        raise UsageError("a table holds warranty returns or degradation readings, not both")
    if forecast is not None and not warranty:
        raise UsageError("a forecast is of warranty returns, so it goes with warranty")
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
        paths = field.degradation_of(file, degradation, path)
        rows = paths.lives()
    elif warranty:
        rows = read_returns(file)
        field.check_returns(rows, options, file.name)
    else:
        rows = fitting.lives_in(file, by, modes)
    options = replace(options, questions=fitting.questions(lives, at, rows.unit))
    if modes is not None:
        return fitting.fit_modes(rows, options, by, Place(file.name))
    study = fitting.fit_lives(rows, options, Place(file.name))
    if paths is None and forecast is None and against is None:
        return study
    to_come = None if forecast is None else field.forecast_of(study, forecast, confidence)
    compared, warnings = ((), ()) if against is None else field.comparisons(study, against, options)
    return FieldStudy(study, paths, to_come, compared, study.warnings + warnings)


def fit_stress(
    data: PathName,
    stress: str,
    *,
    model: Literal["inverse_power", "arrhenius"] = "inverse_power",
    stress_unit: str | None = None,
    shape: float | None = None,
    confidence: float = 0.9,
    bounds: Literal["likelihood", "fisher", "conditional"] = "likelihood",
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
    from bogey.api import fitting
    from bogey.studies.endurance import study_endurance
    from bogey.studies.lives import FitOptions, study_stress
    from bogey_schema.units import find_unit

    one_of("model", model, ("inverse_power", "arrhenius"))
    options = FitOptions("mle", "exact", shape, confidence, bounds, fitting.distribution_named(distribution))
    fitting.check_options(options)
    if endurance_limit and model != "inverse_power":
        raise UsageError("an endurance limit is a load, so it goes with the inverse_power model")
    if use is None and (lives is not None or at is not None):
        raise UsageError("a life or a reliability holds at one stress: give the service stress with use")
    file = parse_table(data, table)
    rows, name = fitting.lives_at_stress(file, stress, endurance_limit), file.name
    if stress_unit is not None:
        unit = find_unit(stress_unit) or find_unit(f"°{stress_unit}")
        if unit is None or rows.stress_unit not in (None, unit):
            raise UsageError(f"the stress unit {stress_unit!r} is unknown, or is not the one in the column's header")
        rows = replace(rows, stress_unit=unit)
    if use is not None:
        use = fitting.in_unit_of_column("use", use, rows.stress_unit)
        asked = ["B10"] if lives is None else ["B10", *listed("lives", lives)]
        options = replace(options, questions=fitting.questions(asked, at, rows.unit))
    if endurance_limit:
        return study_endurance(rows, options, Place(name), fitting.remedy_for(options), use)
    return study_stress(rows, model, options, Place(name), fitting.remedy_for(options), use)


def profile(
    log: PathName, *, value: str, by: str | Iterable[str], percentile: float = 95, table: ReadOptions | None = None
) -> Profile:
    """Usage statistics for each level of each factor, the shape of the distribution, ANOVA, and correlations."""
    from bogey.studies.profile import study_log
    from bogey.tables import read_log

    within("percentile", percentile, 1, 100, "; write 95 for the 95th")
    factors = listed("by", by)
    file = parse_table(log, table)
    return study_log(read_log(file, value=value, by=factors), value, percentile, Place(file.name))


def l9_runs(factors: Mapping[str, Sequence[str]]) -> list[dict[str, str]]:
    """The nine runs that balance three factors at three levels each."""
    from bogey.engine.usage import L9

    if len(factors) != 3 or any(len(levels) != 3 or len(set(levels)) != 3 for levels in factors.values()):
        raise UsageError("an L9 table needs three factors, each with three different levels")
    return [{name: levels[index] for (name, levels), index in zip(factors.items(), run, strict=True)} for run in L9]


def spectrum(
    history: PathName,
    *,
    counting: Literal["rainflow", "revolutions"],
    exponent: float,
    bins: int = 32,
    table: ReadOptions | None = None,
    progress: Callable[[float], None] | None = None,
) -> LoadSpectrum:
    """Reduce a recording to at most `bins` rows that do the same damage at `exponent`."""
    from bogey.studies.spectrum import study_history
    from bogey.tables import ReadOptions

    one_of("counting", counting, ("rainflow", "revolutions"))
    within("exponent", exponent, 0.1, 100)
    within("bins", bins, 1, 10_000)
    with open_recording(history) as (stream, name):
        return study_history(stream, name, table or ReadOptions(), counting, exponent, bins, progress)


def write_plot(study: Study, output: PathName, *, language: str = "en", chart: str | None = None) -> None:
    """Draw a fit or a profile to an .svg, .png or .pdf file. `chart` names another of its charts than the first."""
    from bogey.language import Language
    from bogey.output.files import write_named
    from bogey.render.pdf import chart_picture
    from bogey.render.style import load_style
    from bogey.render.svg import draw
    from bogey.studies.plots import charts_of

    path = absolute(output)
    kind = path.suffix[1:].lower()
    one_of("the plot's file type", kind, ("svg", "png", "pdf"))
    charts = charts_of(study)
    chart = chart or next(iter(charts))
    one_of("chart", chart, list(charts))
    svg = draw(
        charts[chart](), Language(language_code(language) or "en"), load_style(Project.around(path), path).colour
    )
    write_named(path, svg.encode() if kind == "svg" else chart_picture(svg, kind))
