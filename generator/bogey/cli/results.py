"""The commands that judge results, and accept their reservations."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bogey.api import results as api
from bogey.cli import accepting, options, terminal
from bogey.cli.options import Output
from bogey_schema.project import display_name

if TYPE_CHECKING:
    from bogey.core.verdict import Reservation
    from bogey.language import Language
    from bogey.results.evaluation import Evaluation
    from bogey.results.rule.judged import Judged

_COLOURS = {"pass": "green", "fail": "red", "incomplete": "yellow"}
_MOST_SAMPLES = 20
Measurements = Annotated[
    Path | None, typer.Option(metavar="TABLE", help="Inspections: sample, length, readings, and OK or NG.")
]


def evaluate(
    spec: Annotated[Path, typer.Argument(help="The spec that the results belong to.")],
    results: Annotated[Path, typer.Argument(help="The returned test sheet, or a table of sample, cycles and status.")],
    test: Annotated[str | None, typer.Option(metavar="ID", help="Judge only this test.")] = None,
    measurements: Measurements = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 3 on a pass with open reservations.")] = False,
    carry_over: Annotated[
        str | None, typer.Option(metavar="REASON", help="Accept a sheet of an earlier revision, and say why.")
    ] = None,
    report: Annotated[Path | None, typer.Option("--output", "-o", help="A folder or file for the test report.")] = None,
    output: options.Format = Output.text,
    language: options.LanguageCode = None,
    templates: options.Templates = None,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
    decimal: options.Decimal = None,
    column: options.Columns = None,
    failed_value: options.FailedValue = None,
    ignore_column: options.IgnoreColumns = None,
) -> None:
    """Judge returned results. The exit code is 3 unless every test passes."""
    table = options.read_options(encoding, sheet, decimal, column, failed_value, ignore_column)
    evaluation = api.evaluate(spec, results, test=test, table=table, measurements=measurements, carry_over=carry_over)
    written = api.write_report(evaluation, report, language=language, templates=templates) if report else None
    warnings = evaluation.warnings if output is Output.json else evaluation.remarks
    terminal.report([*warnings, *(written.diagnostics if written else ())])
    if output is Output.json:
        terminal.emit_json(evaluation.to_json())
    else:
        _show(evaluation)
    for path in written.written if written else ():
        terminal.say(f"wrote {display_name(path)}", error=True)
    if strict and evaluation.open:
        once = {"test": test, "measurements": measurements, "encoding": encoding, "sheet": sheet, "decimal": decimal}
        words = [f"--{flag}={value}" for flag, value in once.items() if value]
        for flag, values in {"column": column, "failed-value": failed_value, "ignore-column": ignore_column}.items():
            words += [f"--{flag}={value}" for value in values or ()]
        if any(found.code == "carried-over" for found in evaluation.open):
            words.append("--carry-over")
        accepting.point_the_way("results", spec, results, *words)
        raise typer.Exit(3)
    raise typer.Exit(0 if evaluation.verdict == "pass" else 3)


def accept_results(
    spec: Annotated[Path, typer.Argument(help="The spec that the results belong to.")],
    results: Annotated[Path, typer.Argument(help="A returned test sheet or table, or a folder of test sheets.")],
    reason: accepting.Reason = None,
    by: accepting.By = None,
    only: accepting.Only = None,
    carry_over: Annotated[bool, typer.Option("--carry-over", help="Let stale runs count for today's spec.")] = False,
    test: Annotated[list[str] | None, typer.Option(metavar="RUN", help="Carry over just this run. Repeatable.")] = None,
    measurements: Measurements = None,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
    decimal: options.Decimal = None,
    column: options.Columns = None,
    failed_value: options.FailedValue = None,
    ignore_column: options.IgnoreColumns = None,
) -> None:
    """Accept the reservations on results. No verdict changes."""
    from bogey.record.decisions import chosen

    table = options.read_options(encoding, sheet, decimal, column, failed_value, ignore_column)
    if reason is None:
        matters = api.open_matters(spec, results, "…" if carry_over else None, test or (), table, measurements)
        only, reason = accepting.ask(chosen(matters, only or ()))
    decision = api.accept_results(
        spec,
        results,
        reason=reason,
        by=by,
        only=only or (),
        carry_over=carry_over,
        tests=test or (),
        table=table,
        measurements=measurements,
    )
    accepting.tell(decision)


def _show(evaluation: "Evaluation") -> None:
    from bogey.language import Language

    say = Language("en", evaluation.plan.citations)
    shown: set[str] = set()
    for key, judged in evaluation.tests.items():
        head, colour = f"{evaluation.plan.id} {key}: {judged.verdict.upper()}", _COLOURS[judged.verdict]
        if judged.reservations:
            head += ", with " + terminal.counted(len(judged.reservations), "reservation")
        if judged.verdict == "pass" and any(found.accepted is None for found in judged.reservations):
            colour = "yellow"
        terminal.say(head, colour, bold=True)
        terminal.columns(_lines(judged, say, shown) if judged.has_results else [("Reason", "no results yet")])
        shown |= {found.id for found in judged.reservations}
    for name, use in evaluation.returned.columns.items():
        terminal.show(use.exhibit(name), say)


def _lines(judged: "Judged", say: "Language", shown: set[str]) -> list[tuple[str, str]]:
    """A reservation that concerns several runs is `shown` under the first alone."""
    from bogey.results import findings

    plan = judged.plan
    odd = [entry for entry in judged.entries if plan.rule.has_failed(entry)]
    odd += [entry for entry in judged.entries if not plan.rule.has_finished(entry)]
    samples = [(f"Sample {entry.sample}", outcome) for entry, outcome in findings.outcomes(judged, odd)]
    if len(samples) > _MOST_SAMPLES:
        samples[_MOST_SAMPLES:] = [("Samples", f"{len(samples) - _MOST_SAMPLES:,} more, which the report lists")]
    lines = [
        *(reservation_line(found, say) for found in judged.reservations if found.id not in shown),
        *findings.facts(judged),
        *(("Measured", found.in_words()) for found in judged.points if found.traces),
        *samples,
        ("Shape", judged.assessment.remark),
        *(("What now", option) for option in findings.what_now(judged)),
    ]
    return [(say(label), say(text)) for label, text in lines if text]


def reservation_line(reservation: "Reservation", say: "Language", *, with_file: bool = False) -> tuple[str, str]:
    """Its label, and its words with its place and its id."""
    place, notes = reservation.place, []
    if place and place.cell:
        notes.append(f"{place.file} {place.cell}" if with_file else place.cell)
    elif place and (place.line or with_file):
        notes.append(str(place))
    if reservation.id:
        notes.append(f"id {reservation.id}")
    return "Accepted" if reservation.accepted else "Reservation", f"{say(reservation.in_words)} ({', '.join(notes)})"
