"""A house template that never reads something which the lab needs would leave it out in silence. This notices."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from pathlib import Path

from bogey.render.templating import Lookup, View
from bogey_schema.diagnostics import Diagnostic, InvalidInput, Place
from bogey_schema.project import display_name

# A template may have been written before these fields were, so leaving one out is not taken for a choice.
_TEST_FIELDS = {
    "figures": "the figures",
    "programme": "the phases and profiles",
    "standard": "the standard",
    "monitoring": "what to monitor",
    "recovery": "the recovery time",
    "sequences": "the sequence",
    "some_parts": "the number of parts",
    "tracks_change": "the limits on change",
    "has_cpk": "the Cpk limits",
    "starts_inspected": "the first inspection",
}
# The first release's templates have their own words for these kinds, and take any other kind for one of them.
_FIRST_KINDS = ("life", "static")


@dataclass(frozen=True)
class _Need:
    """Any of `readings` shows it. `template` is the built-in one that does, and `name` is what `omit` takes."""

    what: str
    template: str
    name: str
    readings: tuple[Lookup, ...]


def check_procedure(
    spec: View, tests: Sequence[View], sequences: Sequence[View], read: Set[Lookup], folder: Path, spec_id: str
) -> None:
    """Refuse the templates in `folder` unless they read, or say that they omit, all that the lab needs."""
    missed: dict[Path, list[_Need]] = {}
    for need in _needs(spec, tests, sequences, read):
        if ("omit", need.name) not in read and read.isdisjoint(need.readings):
            suspects = (folder / name for name in (need.template, "procedure.md.j2", "test.md.j2"))
            missed.setdefault(next((path for path in suspects if path.exists()), folder), []).append(need)
    if missed:
        raise InvalidInput(*(_diagnostic(path, needs, spec_id) for path, needs in missed.items()))


def _needs(spec: View, tests: Sequence[View], sequences: Sequence[View], read: Set[Lookup]) -> Iterator[_Need]:
    if spec.figures:
        yield _Need("the figures", "procedure.md.j2", "figures", ((id(spec), "figures"),))
    for sequence in sequences:
        what = f"the order of the sequence {sequence.name}"
        yield _Need(what, "procedure.md.j2", "sequences", ((id(sequence), "chart"),))
    for test in tests:
        for field, what in _TEST_FIELDS.items():
            if getattr(test, field, None):
                yield _Need(f"{what} of {test.name}", "test.md.j2", field, ((id(test), field),))
        if test.lots > 1:
            yield _Need(f"the lots of {test.name}", "test.md.j2", "lots", ((id(test), "lots"), (id(test), "parts")))
        for field in ("conditions", "hold"):
            if getattr(test, field, None):
                either = ((id(test), field), (id(test), "instructions"))
                yield _Need(f"the {field} of {test.name}", "box.md.j2", field, either)
        if test.type not in _FIRST_KINDS:
            yield from _own_wording(test, read)


def _own_wording(test: View, read: Set[Lookup]) -> Iterator[_Need]:
    whose, macros = f"the {test.type} test {test.name}", f"kinds/{test.type}.md.j2"
    yield _Need(f"what to do in {whose}", "box.md.j2", "instructions", ((id(test), "instructions"),))
    yield _Need(f"the inspections of {whose}", "test.md.j2", "inspections", ((macros, "inspections"),))
    yield _Need(f"the decision rule of {whose}", "rule.md.j2", "rule", ((macros, "rule"),))
    if test.derivation and (id(test), "derivation") in read:
        yield _Need(f"the right symbols for {whose}", "derivation.md.j2", "symbols", ((macros, "symbols"),))


def _diagnostic(template: Path, needs: Sequence[_Need], spec_id: str) -> Diagnostic:
    message = f"for {spec_id}, this template would leave out " + "; ".join(need.what for need in needs)
    names = ", ".join(f'"{name}"' for name in dict.fromkeys(need.name for need in needs))
    hint = (
        'start it with {% extends "bogey/NAME" %} and keep only the blocks that you changed,'
        " or copy it afresh with bogey init --templates\n"
        f"to leave these out on purpose, write {{{{ omit({names}) }}}} in it"
    )
    return Diagnostic("template", message, Place(display_name(template)), hint)
