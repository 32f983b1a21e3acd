"""The status command."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bogey.api import results as api
from bogey.cli import accepting, options, terminal
from bogey.cli.options import Output
from bogey.cli.results import reservation_line
from bogey_schema.project import display_name

if TYPE_CHECKING:
    from bogey.core.verdict import Reservation
    from bogey.record.status import SpecStatus, Standing, Status

_MOST_COMMANDS = 4


def status(
    results: Annotated[Path, typer.Option(metavar="DIR", help="The folder of returned test sheets.")],
    paths: Annotated[list[Path] | None, typer.Argument(help="Specs, or folders of them.", show_default=False)] = None,
    supplier: Annotated[str | None, typer.Option(metavar="NAME", help="Only this supplier's results.")] = None,
    output: options.Format = Output.text,
) -> None:
    """Say whether specs can be signed, and what is missing. The exit code is 3 unless all can."""
    with terminal.progress_bar("Reading sheets") as progress:
        found = api.status(*paths or (), results=results, supplier=supplier, progress=progress)
    terminal.report(found.diagnostics)
    if output is Output.json:
        terminal.emit_json(found.to_json())
    else:
        _show(found)
    for arguments in list(dict.fromkeys(_ways_through(found, results)))[:_MOST_COMMANDS]:
        accepting.point_the_way("results", *arguments)
    raise typer.Exit(0 if found.ready else 3)


def _ways_through(found: "Status", results: Path) -> Iterator[tuple[object, ...]]:
    """The arguments of each `accept results` that would settle something."""
    for spec in found.specs.values():
        name = display_name(spec.plan.path)
        if any(reservation.matter for reservation in spec.open):
            yield name, results
        stale: dict[str, list[str]] = {}
        for standing in spec.standings:
            if standing.attempts and standing.verdict is None:
                last = standing.attempts[-1]
                flag = f"--test={last.key}#1" if f"{last.key}#2" in spec.tests else f"--test={last.key}"
                stale.setdefault(display_name(last.evaluation.plan.path), []).append(flag)
        for owner, runs in stale.items():
            yield owner, results, "--carry-over", *dict.fromkeys(runs)


def _show(found: "Status") -> None:
    for spec in found.specs.values():
        _show_spec(spec)
    untested = [(each.id, each.text) for each in found.requirements if not each.tests]
    if untested:
        terminal.say("Requirements without a test", "yellow", bold=True)
        terminal.columns(untested)
        terminal.say()
    if found.ready:
        terminal.say("Ready to sign.", "green", bold=True)
    else:
        ready = sum(spec.ready for spec in found.specs.values())
        counts = f"{ready} of {terminal.counted(len(found.specs), 'spec')} complete"
        if found.uncovered:
            counts += f", {len(found.uncovered)} uncovered"
        terminal.say(f"Not ready to sign: {counts}.", "yellow", bold=True)


def _show_spec(spec: "SpecStatus") -> None:
    from bogey.language import Language

    plan, say = spec.plan, Language("en", spec.plan.citations)
    name = f"{plan.id}, revision {plan.spec.revision}" if plan.spec.revision else plan.id
    if spec.ready:
        terminal.say(f"{name}: ready", "green", bold=True)
    else:
        terminal.say(f"{name}: not ready", "red" if spec.verdict == "fail" else "yellow", bold=True)
    rows = [("Run", "Test", "Supplier", "Verdict", "Open", "Attempts, oldest first")]
    reservations: dict[object, tuple[str, Reservation]] = {}
    for key, test in spec.tests.items():
        number = str(plan.runs[key].number)
        for standing in test.standings:
            count = str(len(standing.open) or "")
            rows.append((number, key, standing.supplier, _verdict(standing), count, _attempts(standing, plan.id)))
            for found in standing.reservations:
                whose = standing.supplier if found.is_general else f"{key} {standing.supplier}"
                reservations.setdefault(found.id or whose, (whose, found))
    matters = [(whose, *reservation_line(found, say, with_file=True)) for whose, found in reservations.values()]
    matters += [("", *reservation_line(found, say, with_file=True)) for found in spec.reservations]
    matters += [("", "Not judged", file) for file in dict.fromkeys(error.place.file for error in spec.errors)]
    terminal.columns(rows if plan.spec.suppliers else [row[:2] + row[3:] for row in rows], header=True)
    if matters:
        terminal.say()
        terminal.columns(matters)
    terminal.say()


def _verdict(standing: "Standing") -> str:
    progress = standing.progress
    if standing.verdict == "incomplete" and progress.running:
        running = f"running, {int(100 * progress.share)} %"
        return f"{running}, to {progress.expected_end}" if progress.expected_end else running
    if standing.verdict:
        return standing.verdict.upper()
    return "stale" if standing.attempts else "no results"


def _attempts(standing: "Standing", spec: str) -> str:
    told = []
    for attempt in standing.attempts:
        facts = [] if attempt.spec == spec else [attempt.spec]
        if revision := attempt.sheet.stamp.revision:
            facts.append(f"revision {revision}")
        told.append(f"{attempt.verdict or 'unknown'} ({', '.join([*facts, attempt.sheet.name])})")
    return " → ".join(told)
