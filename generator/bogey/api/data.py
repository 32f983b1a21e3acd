"""Each command's work on tables of data, as a function. Heavy modules load only when a function needs them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal

from bogey.arguments import PathName, UsageError, language_code, listed, one_of, open_recording, open_table, within
from bogey_schema.diagnostics import Place
from bogey_schema.project import Project, absolute

if TYPE_CHECKING:
    from bogey.studies.distribution import DistributionStudy
    from bogey.studies.endurance import EnduranceStudy
    from bogey.studies.lives import LifeStudy, StressStudy
    from bogey.studies.modes import ModeStudy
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
    table: ReadOptions | None = None,
) -> LifeStudy | DistributionStudy | ModeStudy:
    """Fit a distribution to a table of lives. `lives` names lives to give, and `at` a length for the reliability.

    With `by`, a Weibull is also fitted to each group, with a test for one shape. With `modes`, one is fitted to each
    failure mode in that column.
    """
    from bogey.api import fitting
    from bogey.studies.distribution import study_distribution
    from bogey.studies.lives import FitOptions, study_lives
    from bogey.tables import read_lives

    options = FitOptions(method, ranks, shape, confidence, bounds, fitting.distribution_named(distribution))
    fitting.check_options(options)
    if distribution != "weibull" and (by is not None or modes is not None):
        raise UsageError(f"groups and modes are fitted with a Weibull, not with the {distribution}")
    if modes is not None and (by is not None or method != "mle"):
        raise UsageError("modes are fitted to all rows by maximum likelihood, so they take neither by nor a method")
    content, name, table = open_table(data, table)
    if table.decimal == "comma" and "," in str(at):
        raise UsageError(f"at is {at}, whose comma reads two ways; write a decimal point, whatever the table has")
    rows = read_lives(content, name, table, by=by, modes=modes)
    options = replace(options, questions=fitting.questions(lives, at, rows.unit))
    place, remedy = Place(name), fitting.remedy_for(options)
    if modes is not None:
        from bogey.studies.modes import study_modes

        if any(target.kind == "mean" for target in options.questions.lives):
            raise UsageError("competing modes give no mean life; ask for B50, the median")
        return study_modes(rows, options, place, remedy)
    if distribution == "weibull":
        return study_lives(rows, options, place, remedy)
    return study_distribution(rows, options, place, remedy)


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
    from bogey.tables import read_lives
    from bogey_schema.units import find_unit

    one_of("model", model, ("inverse_power", "arrhenius"))
    options = FitOptions("mle", "exact", shape, confidence, bounds, fitting.distribution_named(distribution))
    fitting.check_options(options)
    if endurance_limit and model != "inverse_power":
        raise UsageError("an endurance limit is a load, so it goes with the inverse_power model")
    if use is None and (lives is not None or at is not None):
        raise UsageError("a life or a reliability holds at one stress: give the service stress with use")
    content, name, table = open_table(data, table)
    rows = read_lives(content, name, table, stress=stress)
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
    """Usage statistics for each level of each factor, main-effects ANOVA, and correlations."""
    from bogey.studies.profile import study_log
    from bogey.tables import read_log

    within("percentile", percentile, 1, 100, "; write 95 for the 95th")
    factors = listed("by", by)
    content, name, table = open_table(log, table)
    return study_log(read_log(content, name, table, value=value, by=factors), value, percentile, Place(name))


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


def write_plot(
    study: LifeStudy | StressStudy | EnduranceStudy | DistributionStudy | ModeStudy | Profile,
    output: PathName,
    *,
    language: str = "en",
) -> None:
    """Draw the probability plot, the T-N curve or the main-effects plot to an .svg, .png or .pdf file."""
    from bogey.language import Language
    from bogey.output.files import write_named
    from bogey.render.pdf import chart_picture
    from bogey.render.style import load_style
    from bogey.render.svg import draw
    from bogey.studies.charts import main_effects_chart, study_chart
    from bogey.studies.profile import Profile

    path = absolute(output)
    kind = path.suffix[1:].lower()
    one_of("the plot's file type", kind, ("svg", "png", "pdf"))
    chart = main_effects_chart(study) if isinstance(study, Profile) else study_chart(study)
    svg = draw(chart, Language(language_code(language) or "en"), load_style(Project.around(path), path).colour)
    write_named(path, svg.encode() if kind == "svg" else chart_picture(svg, kind))
