"""The diff and accept change commands, and the git diff driver."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import bogey
from bogey.arguments import UsageError, language_code, listed, one_of
from bogey.cli import accepting, terminal
from bogey.cli.options import LanguageCode, Templates
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.project import absolute

if TYPE_CHECKING:
    from bogey.language import Language
    from bogey.render.templating import View

_COLOURS = {
    "stricter": "yellow",
    "looser": "red",
    "mixed": "magenta",
    "removed": "red",
    "added": "green",
    "procedure": "cyan",
}
_MARKS = {"same": ("{}", None), "old": ("[-{}-]", "red"), "new": ("{{+{}+}}", "green")}
_FORMATS = ("text", "markdown", "md", "json", "html")

_OLD = "main... for your own changes; or a revision, A..B, a file or a folder."
_New = Annotated[str | None, typer.Argument(help="Likewise. By default, the work tree.")]
_Paths = Annotated[list[Path] | None, typer.Option(help="Only specs that use this file or folder.")]
_Issued = Annotated[
    bool, typer.Option("--issued", help="Compare with what suppliers hold. OLD is then a path, or none.")
]
_To = Annotated[str | None, typer.Option(metavar="NAME", help="With --issued: only this supplier.")]


def diff(
    old: Annotated[str | None, typer.Argument(help=_OLD)] = None,
    new: _New = None,
    issued: _Issued = False,
    to: _To = None,
    path: _Paths = None,
    format: Annotated[str, typer.Option(metavar="|".join(_FORMATS), help="html is the change notice.")] = "text",
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write markdown or html to this file.")] = None,
    fail_on: Annotated[
        str | None,
        typer.Option(metavar="EFFECTS", help="Exit with 3 on these. weaker stands for looser,mixed,removed."),
    ] = None,
    require_revision: Annotated[
        bool, typer.Option("--require-revision", help="Exit with 3 on a change without a new revision.")
    ] = False,
    language: LanguageCode = None,
    templates: Templates = None,
) -> None:
    """Show what a change does to each test, and whether earlier results still cover it."""
    from bogey.output.files import write_named
    from bogey.review.changes import GATES

    one_of("--format", format, _FORMATS)
    gates = listed("--fail-on", fail_on, GATES) if fail_on is not None else []
    if output and format in ("text", "json"):
        raise UsageError("--output goes with --format markdown or html")
    changes = _compared(old, new, path or [], issued, to)
    terminal.report(changes.diagnostics)
    if format == "json":
        terminal.emit_json(changes.to_json(gates))
    elif format == "text":
        _print(changes, language_code(language) or "en")
    else:
        kind: Literal["html", "markdown"] = "html" if format == "html" else "markdown"
        text = bogey.render_diff(changes, kind, language=language, templates=templates)
        if output:
            write_named(absolute(output), text.encode(), *map(Path, filter(None, (old, new))))
        else:
            terminal.emit(text)
    objections = changes.objections(gates, require_revision)
    for objection in objections:
        terminal.say(f"gate: {objection}", "red", error=True)
    if changes.invalid:
        raise typer.Exit(1)
    if stopped := changes.open(gates):
        arguments = [*filter(None, (old, new, issued and "--issued", to and f"--to={to}"))]
        arguments += [f"--path={each}" for each in path or ()]
        if gates != ["weaker"]:
            arguments.append(f"--fail-on={','.join(gates)}")
        accepting.point_the_way("change", *arguments)
        if any(each.is_reworded for each in stopped):
            terminal.say("For other words that mean the same, add --same-meaning.", error=True)
    if objections:
        raise typer.Exit(3)


def accept_change(
    old: Annotated[str | None, typer.Argument(help=_OLD)] = None,
    new: _New = None,
    reason: accepting.Reason = None,
    by: accepting.By = None,
    only: accepting.Only = None,
    same_meaning: Annotated[
        bool, typer.Option("--same-meaning", help="Take only other words, and let earlier results count.")
    ] = False,
    issued: _Issued = False,
    to: _To = None,
    path: _Paths = None,
    fail_on: Annotated[str, typer.Option(metavar="EFFECTS", help="Accept what this gate stops.")] = "weaker",
) -> None:
    """Accept the changes that the gate stops, in one new file under decisions/."""
    from bogey.api import changes as api

    changes, ids = _compared(old, new, path or [], issued, to), only or []
    if reason is None:
        ids, reason = accepting.ask(api.matters_to_accept(changes, ids, same_meaning, fail_on))
    decision = api.accept_change(changes, reason, by=by, only=ids, same_meaning=same_meaning, fail_on=fail_on)
    accepting.tell(decision)
    for each in changes.open(fail_on):
        if decision and each.matter not in decision.matters:
            terminal.say(f"still open: {accepting.headline(each.matter)}", "yellow")


def _compared(old: str | None, new: str | None, paths: list[Path], issued: bool, to: str | None) -> "bogey.Diff":
    if issued:
        return bogey.diff_issued(*filter(None, (old, new)), *paths, to=to)
    if old is None or to is not None:
        raise UsageError("--to goes with --issued" if old else "name the old side, such as main..., or give --issued")
    return bogey.diff(old, new, paths=paths)


def diff_driver(arguments: Annotated[list[str], typer.Argument(help="What git passes to an external diff.")]) -> None:
    """For git's diff.NAME.command: a spec's consequences, and then its text diff."""
    from bogey.review.driver import compare_versions

    if len(arguments) < 7:
        terminal.say(f"* Unmerged path {arguments[0]}")
        return
    old, new = (None if arguments[index + 2] == "." else Path(arguments[index]) for index in (1, 4))
    try:
        changes, text = compare_versions(arguments[0], old, arguments[7] if len(arguments) > 7 else arguments[0], new)
    except InvalidInput as fault:  # Any exit code but 0 would end git's whole diff.
        changes, text = None, [f"* {arguments[0]} differs, but {fault.diagnostics[0].message}"]
    if changes and not changes.invalid:
        _print(changes, "en")
    for line in text:
        terminal.say(line, {"+": "green", "-": "red"}.get(line[:1]))


def _print(changes: "bogey.Diff", language: str) -> None:
    from bogey.language import Language
    from bogey.review.presentation import decisions_of, present

    say, specs = Language(language), present(changes, language)
    for issue in changes.issues:
        held = f"{issue.spec} revision {issue.revision}" if issue.revision else issue.spec
        terminal.say(f"{issue.to} holds {held}, issued on {issue.when.date()}")
    for spec in specs:
        if spec.held_by:
            terminal.say(f"\nFor {say(spec.held_by)}:", bold=True)
        _print_spec(spec, spec.id, say)
        if spec.resembles:
            terminal.say(f"{spec.id} {say(spec.comparison)}", bold=True)
            _print_spec(spec.resembles, f"{spec.resembles.id} → {spec.id}", say)
        if spec.repeat:
            terminal.say(f"{spec.id} {say(spec.repeat)}", "yellow")
        if spec.needs_revision:
            terminal.say(f"{spec.id} changed, but its revision did not", "yellow")
        terminal.say()
    for decision in decisions_of(specs):
        terminal.say(decision.line, "green", bold=True)
        terminal.columns([[what] for what in decision.what])
    if changes.invalid:
        terminal.say(f"Not compared, because one side is invalid: {', '.join(changes.invalid)}", "red")
    elif not specs:
        terminal.say("No requirement changed.")


def _print_spec(spec: "View", name: str, say: "Language") -> None:
    if spec.rows or spec.passages or spec.derived:
        terminal.say(f"{name}: {spec.title} ({say(spec.effect)})", _COLOURS.get(spec.kind), bold=True)
        _print_details(spec, say)
    for change in spec.changes:
        headline = f"{name} {change.name}: {say(change.effect)}, {say(change.consequence)}"
        terminal.say(headline, _COLOURS.get(change.kind), bold=True)
        _print_test(change, say)
        if change.resembles:
            terminal.say(f"  {say(change.comparison)}", _COLOURS.get(change.resembles.kind), bold=True)
            _print_test(change.resembles, say)


def _print_test(change: "View", say: "Language") -> None:
    _print_details(change, say)
    if change.outside:
        terminal.say(f"  {say(change.outside)}")
    if change.causes:
        parts = ", ".join(f"{say(name)} {share}" for name, share in change.causes)
        terminal.say(f"  the length changed by: {parts}")


def _print_details(changed: "View", say: "Language") -> None:
    rows = [(say(name), f"{old} → {new}", say(effect)) for name, old, new, effect in changed.rows]
    for label, old, new, share in changed.derived:
        rows.append((say(label), f"{say(old)} → {say(new)}" + (f" ({share})" if share else ""), ""))
    terminal.columns(rows)
    for label, spans, effect in changed.passages:
        words = " ".join(terminal.paint(_MARKS[kind][0].format(text), _MARKS[kind][1]) for kind, text in spans)
        terminal.say_painted(f"  {terminal.paint(say(label))}: {words}  {say(effect)}")
