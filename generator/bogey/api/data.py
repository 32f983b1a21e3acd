"""The work of `profile` and `spectrum`, and plots of any study. Heavy modules load only when a function needs them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal

from bogey.arguments import PathName, UsageError, language_code, listed, one_of, open_recording, parse_table, within
from bogey_schema.diagnostics import Place
from bogey_schema.project import Project, absolute

if TYPE_CHECKING:
    from bogey.studies.profile import Profile
    from bogey.studies.spectrum import LoadSpectrum
    from bogey.studies.study import Study
    from bogey.tables import ReadOptions


def profile(
    log: PathName, *, value: str, by: str | Iterable[str], percentile: float = 95, table: ReadOptions | None = None
) -> Profile:
    """Usage statistics for each level of each factor, the shape of the distribution, ANOVA, and correlations."""
    from bogey.studies.profile import Profile
    from bogey.tables import read_log

    within("percentile", percentile, 1, 100, "; write 95 for the 95th")
    factors = listed("by", by)
    file = parse_table(log, table)
    return Profile(read_log(file, value=value, by=factors), value, percentile, Place(file.name))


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
    from bogey.studies.spectrum import LoadSpectrum
    from bogey.tables import ReadOptions

    one_of("counting", counting, ("rainflow", "revolutions"))
    within("exponent", exponent, 0.1, 100)
    within("bins", bins, 1, 10_000)
    with open_recording(history) as (stream, name):
        return LoadSpectrum(stream, name, table or ReadOptions(), counting, exponent, bins, progress)


def write_plot(study: Study, output: PathName, *, language: str = "en", chart: str | None = None) -> None:
    """Draw a fit or a profile to an .svg, .png or .pdf file. `chart` names another of its charts than the first."""
    from bogey.language import Language
    from bogey.output.files import write_named
    from bogey.render.pdf import chart_picture
    from bogey.render.style import load_style
    from bogey.render.svg import draw

    path = absolute(output)
    kind = path.suffix[1:].lower()
    one_of("the plot's file type", kind, ("svg", "png", "pdf"))
    charts = study.charts()
    chart = chart or next(iter(charts), "")
    one_of("chart", chart, list(charts))
    svg = draw(
        charts[chart](), Language(language_code(language) or "en"), load_style(Project.around(path), path).colour
    )
    write_named(path, svg.encode() if kind == "svg" else chart_picture(svg, kind))
