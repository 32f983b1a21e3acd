"""The commands that read tables of data: fit, profile and spectrum."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bogey.api import data as api
from bogey.arguments import UsageError
from bogey.cli import options, terminal
from bogey.cli.options import Output
from bogey_schema.numbers import split_number
from bogey_schema.project import absolute

if TYPE_CHECKING:
    from bogey.studies.study import Study
    from bogey.wording import Exhibit


def _choice(choices: str, help: str) -> Any:
    return typer.Option(metavar=choices, help=help)


def fit(
    data: Annotated[Path, typer.Argument(help="A table of lives and their status.")],
    method: Annotated[str, _choice("mle|rrx|rry", "Maximum likelihood, or rank regression on X or Y.")] = "mle",
    ranks: Annotated[str, _choice("exact|benard", "Median ranks.")] = "exact",
    shape: Annotated[float | None, typer.Option(help="Take the shape as known (Weibayes).")] = None,
    confidence: Annotated[str, typer.Option(metavar="SHARE", help="Of the two-sided bounds.")] = "90%",
    bounds: Annotated[str, _choice("likelihood|fisher|conditional", "How bounds are found.")] = "likelihood",
    distribution: Annotated[
        str | None, _choice("weibull|lognormal|exponential", "Weibull by default. Naming one also compares them.")
    ] = None,
    lives: Annotated[str | None, _choice("B1,B50,mean", "Give these lives, with bounds.")] = None,
    at: Annotated[str | None, _choice("LENGTH", "Give the reliability at this length, with bounds.")] = None,
    modes: Annotated[str | None, _choice("COLUMN", "Fit each failure mode, and the whole part.")] = None,
    by: Annotated[str | None, _choice("COLUMN", "Fit each group, and test for a common shape.")] = None,
    stress: Annotated[str | None, _choice("COLUMN", "Fit life against this load or temperature.")] = None,
    model: Annotated[str | None, _choice("inverse_power|arrhenius", "With --stress; inverse_power by default.")] = None,
    stress_unit: Annotated[str | None, _choice("UNIT", "The stress's unit, if its header has none.")] = None,
    use: Annotated[str | None, _choice("LEVEL", "With --stress: give lives at this service stress.")] = None,
    endurance_limit: Annotated[
        bool, typer.Option("--endurance-limit", help="With --stress: fit that limit, and the line above it.")
    ] = False,
    warranty: Annotated[bool, typer.Option("--warranty", help="The table holds shipments and returns.")] = False,
    forecast: Annotated[int | None, _choice("N", "With --warranty: the returns of N more periods.")] = None,
    against: Annotated[Path | None, _choice("SPEC", "Set the lives beside what this spec requires.")] = None,
    degradation: Annotated[str | None, _choice("LIMIT", "The table holds readings; a life ends at this limit.")] = None,
    path: Annotated[str, _choice("FORM", "With --degradation: linear, power or exponential.")] = "linear",
    plot: options.Plot = None,
    chart: Annotated[
        str | None, _choice("NAME", "For --plot: probability, hazard, density, forecast or paths.")
    ] = None,
    language: options.LanguageCode = None,
    output: options.Format = Output.text,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
    decimal: options.Decimal = None,
    column: options.Columns = None,
    failed_value: options.FailedValue = None,
    ignore_column: options.IgnoreColumns = None,
) -> None:
    """Fit a Weibull, lognormal or exponential distribution to life data."""
    from bogey.api import fitting
    from bogey.studies.fit_summary import comparison_table

    table = options.read_options(encoding, sheet, decimal, column, failed_value, ignore_column)
    shared: dict[str, Any] = {"shape": shape, "confidence": _share(confidence), "bounds": bounds, "table": table}
    shared.update(distribution=distribution or "weibull", lives=lives, at=at)
    study: Study
    if stress is None and (model or stress_unit or use is not None or endurance_limit):
        raise UsageError("--model, --stress-unit, --use and --endurance-limit go with --stress")
    if stress is None:
        shared.update(method=method, ranks=ranks, by=by, modes=modes, against=against)
        shared.update(warranty=warranty, forecast=forecast, degradation=degradation, path=path)
        study = fitting.fit(data, **shared)
    elif by or modes or method != "mle":
        raise UsageError("--stress fits all rows by maximum likelihood, so it takes no --by, --modes or --method")
    elif warranty or against or forecast is not None or degradation is not None or path != "linear":
        raise UsageError("--stress takes lives from a rig, so no --warranty, --forecast, --against or --degradation")
    else:
        shared.update(model=model or "inverse_power", stress_unit=stress_unit, use=use, endurance_limit=endurance_limit)
        study = fitting.fit_stress(data, stress, **shared)
    _draw(study, plot, chart, language)
    exhibits = study.exhibits()
    if distribution and hasattr(study, "fit"):
        exhibits.append(comparison_table(study.fit))
    _print(study, exhibits, output)


def profile(
    log: Annotated[Path | None, typer.Argument(help="A road-trial log.")] = None,
    value: Annotated[str | None, _choice("COLUMN", "The column to study.")] = None,
    by: Annotated[str | None, _choice("A,B,C", "The factors' columns.")] = None,
    percentile: Annotated[float, typer.Option(help="From 1 to 100.")] = 95,
    l9: Annotated[
        list[str] | None, typer.Option("--l9", metavar="FACTOR=A,B,C", help="Give three, to print the L9 run table.")
    ] = None,
    plot: options.Plot = None,
    chart: Annotated[str | None, _choice("NAME", "For --plot: effects, histogram or box.")] = None,
    language: options.LanguageCode = None,
    output: options.Format = Output.text,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
    decimal: options.Decimal = None,
    ignore_column: options.IgnoreColumns = None,
) -> None:
    """Usage statistics and main-effects ANOVA from a road-trial log, or the run table for such a trial."""
    if l9 and log is None:
        factors = options.assignments("--l9", l9)
        runs = api.l9_runs({name: [level.strip() for level in levels.split(",")] for name, levels in factors.items()})
        if output is Output.json:
            terminal.emit_json({"format": 1, "runs": runs})
        else:
            terminal.columns(
                [["run", *factors], *([str(index), *run.values()] for index, run in enumerate(runs, 1))], header=True
            )
        return
    if l9 or log is None or value is None or by is None:
        raise UsageError("give LOG with --value and --by, or else --l9 three times")
    table = options.read_options(encoding, sheet, decimal, None, None, ignore_column)
    study = api.profile(log, value=value, by=by, percentile=percentile, table=table)
    _draw(study, plot, chart, language)
    _print(study, study.exhibits(), output)


def spectrum(
    history: Annotated[Path, typer.Argument(help="A recording of load; for revolutions, also time and speed.")],
    counting: Annotated[str, _choice("rainflow|revolutions", "How cycles are counted.")],
    exponent: Annotated[float, _choice("M", "The load-life exponent at which damage is kept.")],
    table: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="TABLE", help="Write the spectrum as CSV.")
    ] = None,
    bins: Annotated[int, typer.Option(help="The most rows.")] = 32,
    output: options.Format = Output.text,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
    decimal: options.Decimal = None,
    column: options.Columns = None,
    ignore_column: options.IgnoreColumns = None,
) -> None:
    """Reduce a load history to a spectrum that is small enough for git, and does the same damage."""
    from bogey.output.files import write_named

    if table and table.suffix.lower() in (".xlsx", ".xls"):
        raise UsageError("the spectrum is written as CSV, so that git can show its changes: name a .csv file")
    reading = options.read_options(encoding, sheet, decimal, column, None, ignore_column)
    arguments: dict[str, Any] = {"counting": counting, "table": reading}
    with terminal.progress_bar("Reading") as advance:
        study = api.spectrum(history, exponent=exponent, bins=bins, progress=lambda done: advance(done, 1), **arguments)
    if table:
        write_named(absolute(table), study.to_csv().encode(), history)
    _print(study, study.exhibits()[: 1 if table else None], output)


def _draw(study: "Study", plot: Path | None, chart: str | None, language: str | None) -> None:
    if plot:
        api.write_plot(study, plot, language=language or "en", chart=chart)
    elif chart:
        raise UsageError("--chart says what --plot draws: give the file with --plot")


def _share(text: str) -> float:
    parts = split_number(text)
    if parts is None or parts[1] not in ("", "%"):
        raise UsageError(f"--confidence is {text!r}; write 90% or 0.9")
    return parts[0] / 100 if parts[1] else parts[0]


def _print(study: "Study", exhibits: Iterable["Exhibit"], output: Output) -> None:
    from bogey.language import ENGLISH

    terminal.report(study.warnings)
    if output is Output.json:
        terminal.emit_json(study.to_json())
        return
    for exhibit in (study.columns.exhibit(), *exhibits):
        terminal.show(exhibit, ENGLISH)
