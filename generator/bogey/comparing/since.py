"""Whether what a lab was told still shows today's requirement.

The stale-sheet check and the change notice both ask here, so they name the same runs.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from bogey.comparing import strictness
from bogey.comparing.accepted import matter_of
from bogey.comparing.strictness import Inputs
from bogey.comparing.texts import has_same_numbers
from bogey.core.context import KeyPath
from bogey.core.inputs import Input
from bogey.core.matters import Matter
from bogey.core.phases import Applied
from bogey.core.plan import Plan, Run
from bogey.language import ENGLISH
from bogey.wording import Amount, Text, _, joined
from bogey_schema.values import Reading
from bogey_schema.words import Prose, label_of

# Results belong to the part that was tested, however little another one differs.
_PART = {("part", key) for key in ("number", "revision", "drawing", "material")}
_LONGEST_QUOTE = 80


@dataclass(frozen=True)
class Told:
    """What a lab was told of one run. `before` has the keys of the earlier steps of its sequence.

    Without `has_stage`, it comes from a sheet whose format kept no stage or level of sample.
    """

    fingerprint: str
    applied: Applied
    samples: int
    lots: int
    before: tuple[str, ...]
    test_inputs: Inputs
    spec_inputs: Inputs
    has_stage: bool = True

    @staticmethod
    def of(plan: Plan, run: Run) -> "Told":
        """What a sheet built from this plan would record."""
        steps = plan.sequences[run.sequence].runs[: run.position - 1] if run.sequence else ()
        before = tuple(step.key for step in steps)
        inputs = strictness.inputs_of(plan, "tests", run.plan.name), strictness.spec_inputs(plan)
        return Told(plan.fingerprint, run.plan.applied, run.samples, run.lots, before, *inputs)


@dataclass(frozen=True)
class Difference:
    """One thing that is asked otherwise today. If it `voids` the results, the run must be repeated.

    `words` names it by its keys, for an author, and `text` by their labels, as the change notice does.
    A change of words alone has each text then and now in `rewordings`, and the `matter` that `--same-meaning` settles.
    """

    words: str
    text: Text
    voids: bool
    rewordings: tuple[tuple[Prose, Prose], ...] = ()
    matter: Matter | None = None


def shows_numbers(told: Told, run: Run) -> bool:
    """Whether the samples, lengths and levels that were run show today's."""
    return told.applied == run.plan.applied or run.plan.is_covered_by(told.applied)


def differences(told: Told, plan: Plan, run: Run) -> list[Difference]:
    """All that differs for a run, but for the numbers of its own test."""
    today = Told.of(plan, run)
    is_same_plan = told.fingerprint == today.fingerprint
    found = [
        *_of_inputs(plan.id, run.plan.name, told.test_inputs, today.test_inputs, is_same_plan, told.has_stage),
        *_of_inputs(plan.id, "", told.spec_inputs, today.spec_inputs, is_same_plan, told.has_stage),
    ]
    if told.before != today.before:
        then, now = (", ".join(side.before) or "none" for side in (told, today))
        titles = {key: each.plan.title for key, each in plan.runs.items()}
        steps = [tuple(titles.get(key, label_of(key, None)) for key in side.before) for side in (told, today)]
        found.append(Difference(f"earlier steps {then} → {now}", changed(_("Earlier steps"), *steps), voids=True))
    if run.sequence and (run.samples, run.lots) != (told.samples, told.lots):
        has_lots = run.lots == 1 or (run.lots <= told.lots and run.samples // run.lots <= told.samples // told.lots)
        words = f"parts {told.samples} → {run.samples}, lots {told.lots} → {run.lots}"
        text = changed(_("Samples"), told.samples, run.samples)
        if run.lots != told.lots:
            text = joined([text, changed(_("Lots"), told.lots, run.lots)])
        found.append(Difference(words, text, voids=run.samples > told.samples or not has_lots))
    return found


def changed(name: Text, old: Text, new: Text) -> Text:
    """A change, in a line."""
    sides = ["–" if side in (None, ()) else side for side in (old, new)]
    return _("{name}: {old} → {new}", name=name, old=sides[0], new=sides[1])


def labels_of(path: KeyPath, *sides: Inputs) -> list[Text]:
    """Each step's label, from the last side that has it. A sheet keeps none, and a key stands in for a missing one."""
    labels: list[Text] = [label_of(step, None) for step in path]
    for known, given in chain.from_iterable(side.items() for side in sides):
        for index, label in enumerate(given.labels[-len(known) :]):
            if known[: index + 1] == path[: index + 1]:
                labels[index] = label
    return labels


def runs_to_repeat(old: Plan, new: Plan) -> dict[str, str]:
    """The runs whose sheets of the old plan are stale, and all that follow on the same parts, each with its cause."""
    found = {}
    for key, run in new.runs.items():
        if key in old.runs:
            told = Told.of(old, old.runs[key])
            if not shows_numbers(told, run) or any(each.voids for each in differences(told, new, run)):
                found[key] = key
    for sequence in new.sequences.values():
        first = None
        for run in sequence.runs:
            first = first or found.get(run.key)
            if first:
                found.setdefault(run.key, first)
    return found


def _of_inputs(
    spec: str, test: str, old: Inputs, new: Inputs, is_same_plan: bool, has_stage: bool
) -> Iterator[Difference]:
    for path, direction in strictness.directions(old, new).items():
        before, after = old.get(path), new.get(path)
        given = after or old[path]
        if _is_unrecorded(given, is_same_plan, has_stage):
            continue
        words = ".".join(path)
        then, now = (" ".join(ENGLISH(_shown(side, "given")).split()) or "none" for side in (before, after))
        text = joined(labels_of(path, new), " › ")
        if len(then + now) < _LONGEST_QUOTE:
            words += f" {then} → {now}"
            text = changed(text, _shown(before, _("yes")), _shown(after, _("yes")))
        rewordings = strictness.rewordings(path, old, new)
        if before and after and (path in _PART or given.key.hashed == "never"):
            yield Difference(words, text, voids=True)  # Another part, stage or level of sample, though only in words.
        elif direction == "mixed" and rewordings:
            yield Difference(words, text, False, rewordings, matter_of(spec, test, path, before, after))
        else:
            yield Difference(words, text, direction in ("stricter", "mixed") and _asks_of_the_lab(path, old, new))


def _is_unrecorded(given: Input, is_same_plan: bool, has_stage: bool) -> bool:
    """No sheet keeps a waiver. A later release may know inputs that a sheet does not, or spell them otherwise."""
    if given.key.hashed == "never":
        return not has_stage or given.key.stricter == "neither"
    return is_same_plan and given.key.compared != "name"


def _asks_of_the_lab(path: KeyPath, old: Inputs, new: Inputs) -> bool:
    """Which way is harsher asks nothing. Nor does a reference or a figure, unless a number in its words changed."""
    if strictness.gives_a_way(path, old) or strictness.gives_a_way(path, new):
        return False
    if not (new.get(path) or old[path]).key.is_background:
        return True
    if path not in old or path not in new or len(old[path].items) != len(new[path].items):
        return False
    return not has_same_numbers(_all_words(old[path]), _all_words(new[path]))


def _all_words(given: Input) -> Prose:
    return Prose({"": " ".join(term.text() for item in given.items for term in item if isinstance(term, Prose))})


def _shown(given: Input | None, bare: Text) -> Text:
    """`bare` stands for an input that is only there, such as a measurement."""
    if given is None:
        return None
    terms = [item[-1] for item in given.items if item]
    return tuple(Amount.exact(term.value, term.unit) if isinstance(term, Reading) else term for term in terms) or bare
