"""A plan on the terminal."""

from bogey.cli import terminal
from bogey.core.kind import TestPlan
from bogey.core.plan import Plan
from bogey.core.steps import Derivation
from bogey.language import Language
from bogey.render import summary
from bogey.wording import Amount, Exhibit, Text

_MOST_ROWS = 40


def print_plan(plan: Plan) -> None:
    """Each test, sequence and analysis, with its steps."""
    say = Language("en", plan.citations)
    heading = f"{summary.reference(plan.id, plan.spec.revision, say)}: {say(plan.spec.title)}"
    terminal.say_painted(terminal.paint(heading, "cyan", bold=True) + f"  (fingerprint {plan.fingerprint})")
    for test in plan.tests.values():
        _print_test(test, min(run.samples for run in plan.runs.values() if run.plan is test), say)
    for sequence in plan.sequences.values():
        title = f"sequence {sequence.name}: {terminal.counted(sequence.samples, 'part')}"
        rows: list[tuple[Text, ...]] = [
            (run.position, run.plan.name, terminal.counted(run.samples, "part"), Amount.calendar(run.days))
            for run in sequence.runs
        ]
        terminal.show(Exhibit(title, (), (*rows, (None, "in all", None, Amount.calendar(sequence.calendar_days)))), say)
    if len(plan.runs) > 1:
        terminal.say(f"\n{terminal.counted(plan.total_samples, 'part')} in all, without spares")
    for analysis in plan.analyses.values():
        terminal.show(Exhibit(f"{plan.id} {analysis.name}", (), tuple((each,) for each in analysis.findings)), say)
        _print_derivation(analysis.derivation, say)
    terminal.say()


def _print_test(plan: TestPlan, samples: int, say: Language) -> None:
    """`samples` are those that the procedure tells the lab to run: a sequence may bring more than the test needs."""
    wording = plan.with_samples(samples).describe()
    facts: list[tuple[Text, Text]] = [
        ("samples", f"it needs {plan.samples}, and its sequence brings {samples}" if samples > plan.samples else None),
        ("requirement", wording.requirement),
        ("load", wording.load),
        ("passes when", wording.passes_when),
        ("rig time", wording.rig_time),
        ("cost", plan.derivation.result("cost")),
    ]
    title = f"{plan.name}: {terminal.counted(samples, 'sample')}"
    if wording.goal:
        title += f" × {say(wording.goal)}"
    terminal.show(Exhibit(title, (), tuple(fact for fact in facts if fact[1])), say)
    for section in wording.programme:
        for exhibit in section.exhibits:
            terminal.show(exhibit.first(_MOST_ROWS), say)
    _print_derivation(plan.derivation, say)
    for exhibit in plan.choices():
        terminal.show(exhibit, say)


def _print_derivation(derivation: Derivation, say: Language) -> None:
    steps = tuple(
        (step.label, step.result, " = ".join(filter(None, (step.formula, step.substituted))))
        for step in derivation.steps
    )
    if steps:
        terminal.show(Exhibit("Derivation", (), steps), say)
    for exhibit in derivation.exhibits:
        terminal.show(exhibit.first(_MOST_ROWS), say)
