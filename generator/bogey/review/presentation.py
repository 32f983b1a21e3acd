"""A diff in words: what the terminal, the pull-request comment and the change notice all show."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from bogey.core.context import KeyPath
from bogey.core.matters import Decision
from bogey.core.plan import Plan
from bogey.language import Citations, Language, available
from bogey.render.templating import View
from bogey.review.changes import WEAKER, Change, DerivedChange, Diff, InputChange, SpecChange, lines_of
from bogey.review.words import Span, changed_lines
from bogey.wording import Text, _, bracketed, joined
from bogey_schema.numbers import figure
from bogey_schema.words import label_of

EFFECT_NAMES = {
    "stricter": _("stricter"),
    "looser": _("looser"),
    "equivalent": _("equivalent"),
    "mixed": _("mixed"),
    "procedure": _("procedure"),
    "editorial": _("editorial"),
    "added": _("added"),
    "removed": _("removed"),
}
_SLIGHT = 0.01  # per cent
_ALWAYS = ("test_length", "required_load", "samples", "system_l10", "system_l10_km")
# These only restate the required life or the length. The JSON has them all.
_RESTATED = ("b10_life", "mean_life", "characteristic_life", "unaccelerated_length", "demonstrated_life", "rig_hours")
_NOTHING = "–"
_Row = tuple[Text, ...]


def present(diff: Diff, language: str, *, for_supplier: bool = False) -> list[View]:
    """For a supplier, costs are left out and keys are put into words."""
    specs = [_Presenter(spec, language, for_supplier).view(spec_id) for spec_id, spec in diff.specs.items()]
    return [spec for spec in specs if spec.changes or spec.inputs or spec.prose]


def decisions_of(specs: Sequence[View], say: Language) -> list[View]:
    """Each decision once: who, when and why, and `what` it accepted, each with the specs in which it did."""
    decisions: dict[str, Decision] = {}
    accepted: dict[str, dict[str, list[str]]] = {}
    for spec in specs:
        for what, decision in spec.accepted:
            decisions[decision.id] = decision
            accepted.setdefault(decision.id, {}).setdefault(say(what), []).append(spec.id)
    views = []
    for key, decision in decisions.items():
        values: dict[str, Text] = {"name": decision.by, "date": decision.date, "reason": decision.reason}
        line = _("Accepted by {name} on {date}: {reason}", **values)
        if decision.kind == "same-meaning":
            line = _("Accepted as meaning the same by {name} on {date}: {reason}", **values)
        views.append(View(line=line, what=[f"{', '.join(ids)} {what}" for what, ids in accepted[key].items()]))
    return views


@dataclass(frozen=True)
class _Presenter:
    spec: SpecChange
    language: str
    for_supplier: bool

    def view(self, spec_id: str) -> View:
        """The spec, with each of its tests that has something to say."""
        spec, plans = self.spec, [plan for plan in (self.spec.old, self.spec.new) if plan]
        changes = [self._change(change) for change in spec.changes if self._says_something(change)]
        old, new = (plan and plan.spec.revision for plan in (spec.old, spec.new))
        inputs = [change for change in spec.inputs if change.path != ("revision",) or not changes]
        inputs = [change for change in inputs if not (self.for_supplier and change.role == "internal")]
        # With one test, the plan's parts are that test's.
        totals = spec.derived.values() if len(spec.plan.runs) > 1 else ()
        resembles = None
        if spec.resembles and spec.resembles.old:
            resembles = _Presenter(spec.resembles, self.language, self.for_supplier).view(spec.resembles.old.id)
        return View(
            id=spec_id,
            title=self._cited(spec.plan.spec.title),
            effect=EFFECT_NAMES[spec.effect],
            kind=spec.effect,
            revision=new if old == new else f"{old or _NOTHING} → {new or _NOTHING}",
            fingerprint=" → ".join(dict.fromkeys(plan.fingerprint for plan in plans)),
            held_by=spec.held_by or None,
            repeat=_runs_to_repeat(spec, self.for_supplier),
            accepted=self._accepted(),
            needs_revision=spec.needs_revision and not self.for_supplier,
            changes=changes,
            derived=[_derived_row(change) for change in totals],
            resembles=resembles,
            comparison=resembles and _comparison(resembles.id, resembles),
            **self._inputs(inputs, ()),
        )

    def _accepted(self) -> list[tuple[Text, Decision]]:
        """What was accepted, by its name alone: the values may be field data."""
        found = {}
        for change in self.spec.changes:
            test = self._cited(change.title) if self.for_supplier else change.name
            for each in change.matters:
                name: Text = each.path
                if self.for_supplier or not each.path:
                    name = test if each.matter.test else _("the whole document")
                elif each.matter.test:
                    name = f"{test}: {each.path}"
                what = bracketed(name, EFFECT_NAMES[each.effect])
                for decision in each.decisions:
                    found[Language(self.language)(what), decision.id] = what, decision
        return list(found.values())

    def _visible(self, change: Change) -> tuple[list[InputChange], dict[str, DerivedChange]]:
        if not self.for_supplier:
            return list(change.inputs), dict(change.derived)
        inputs = [given for given in change.inputs if given.role != "internal"]
        return inputs, {key: result for key, result in change.derived.items() if not result.internal}

    def _says_something(self, change: Change) -> bool:
        """A test that only shares in a new title says nothing that the spec's own lines do not."""
        return any(self._visible(change)) or bool(change.repeat) or change.effect not in ("editorial", "equivalent")

    def _change(self, change: Change, new_name: str | None = None) -> View:
        """`new_name` is for the comparison with a test that went under another name."""
        inputs, derived = self._visible(change)
        place = ("tests" if change.is_test else "analyses", new_name or change.name)
        details = self._inputs(inputs, place, (place[0], change.name))
        outside = joined([self._outside(path, effect) for path, effect in change.outside.items()])
        resembles = comparison = None
        if change.resembles:
            resembles = self._change(change.resembles, change.name)
            is_retitled = self.for_supplier and resembles.title != self._cited(change.title)
            comparison = _comparison(resembles.title if is_retitled else resembles.name, resembles)
        is_unchanged = change.effect == "editorial" and not change.inputs
        return View(
            name=change.name,
            title=self._cited(change.title),
            kind=change.effect,
            effect=_("unchanged") if is_unchanged else EFFECT_NAMES[change.effect],
            consequence=_consequence(change, self.spec.plan, self._cited),
            earlier=_earlier(change),
            decision=_standing(change),
            bogey=_arrow(derived.get("test_length") or derived.get("required_load")),
            rig_time=_arrow(derived.get("calendar_days")),
            derived=self._news(derived, details["inputs"], is_test=change.is_test),
            causes=[(self._name(path, place), _percent(100 * (factor - 1))) for path, factor in change.causes.items()],
            outside=outside and _("From elsewhere in the spec: {changes}", changes=outside),
            resembles=resembles,
            comparison=comparison,
            **details,
        )

    def _outside(self, path: KeyPath, effect: str) -> Text:
        return bracketed(self._name(path, ()), EFFECT_NAMES[effect])

    def _cited(self, text: Text) -> str:
        return Language(self.language, self.spec.plan.citations)(text)

    def _name(self, path: KeyPath, *places: KeyPath) -> Text:
        """An input's name: its keys for an author, and their labels for a supplier. It lies below one of `places`."""
        if not self.for_supplier:
            return ".".join(path)
        return joined(self._labels(path, places), " › ")

    def _labels(self, path: KeyPath, places: Sequence[KeyPath]) -> Sequence[Text]:
        inputs = [plan.inputs for plan in (self.spec.new, self.spec.old) if plan]
        for place in places:
            whole = (*place, *path)
            for known, given in (entry for side in inputs for entry in side.items()):
                if known[: len(whole)] == whole:
                    return given.labels[len(place) : len(whole)]
        return [label_of(step, None) for step in path]

    def _inputs(self, changes: Sequence[InputChange], *places: KeyPath) -> dict[str, list[Any]]:
        """`rows` and `passages` are `inputs` and `prose`, each with its effect at the end."""
        numbers = sum(change.is_number for change in changes)
        values: list[_Row] = []
        passages: list[tuple[Text, list[Span], Text]] = []
        for change in changes:
            name, effect = self._name(change.path, *places), EFFECT_NAMES[change.effect]
            if change.is_number and numbers > 1:
                effect = _("{effect}, with the other numbers", effect=effect)
            old, new, code = self._lines(change)
            if change.is_prose:
                for number, spans in changed_lines(old, new):
                    label = _("{label} {number}", label=name, number=number) if max(len(old), len(new)) > 1 else name
                    passages.append((self._in_language(label, code), spans, effect))
            else:
                name = self._in_language(name, code)
                values.append((name, "; ".join(old) or _NOTHING, "; ".join(new) or _NOTHING, effect))
        return {
            "rows": values,
            "passages": passages,
            "inputs": [row[:-1] for row in values],
            "prose": [row[:-1] for row in passages],
        }

    def _in_language(self, label: Text, code: str) -> Text:
        return label if code == self.language else bracketed(label, code)

    def _lines(self, change: InputChange) -> tuple[list[str], list[str], str]:
        """Both sides in the first language in which they differ, and that language."""
        for old_citations, new_citations in self._citations():
            for code in (self.language, *available()):
                old = lines_of(change.old, Language(code, old_citations))
                new = lines_of(change.new, Language(code, new_citations))
                if old != new:
                    return old, new, code
        say = Language(self.language)
        return lines_of(change.old, say), lines_of(change.new, say), self.language

    def _citations(self) -> Iterator[tuple[Citations, Citations]]:
        """Today's values on both sides show the wording alone. But the change may lie in a cited value, or its name."""
        old, new = (self.spec.old or self.spec.plan).citations, self.spec.plan.citations
        yield {**old, **new}, {**old, **new}
        yield {}, {}
        yield old, new

    def _news(self, derived: Mapping[str, DerivedChange], inputs: Sequence[_Row], *, is_test: bool) -> list[_Row]:
        """The derived values that tell more than the lines before them."""
        say, rows = Language(self.language), []
        shown = {(old, new) for _label, old, new in inputs}
        for key, change in derived.items():
            row = _derived_row(change)
            values = (say(row[1]), say(row[2]))
            is_slight = change.percent is not None and abs(change.percent) < _SLIGHT
            if key.rpartition(".")[2] in _ALWAYS or not (values in shown or is_slight or key in _RESTATED):
                rows.append(row)
                if is_test:
                    shown.add(values)
        return rows


def _comparison(old_name: str, compared: View) -> Text:
    if compared.kind == "editorial":
        return _("looks like {name} renamed, with the same requirements", name=old_name)
    return _("looks like {name} renamed. Against that one: {effect}", name=old_name, effect=compared.effect)


def _consequence(change: Change, plan: Plan, cite: Callable[[Text], str]) -> Text:
    if not change.is_test:
        if change.effect in ("added", "removed"):
            return _("with its results")
        return _("its results changed") if change.derived else _("its results are the same")
    if change.repeat and change.effect not in ("added", "stricter", "mixed"):
        key, cause = next(iter(change.repeat.items()))
        if cause != key:
            title = cite(plan.runs[cause].plan.title)
            return _("but it follows {run} on the same parts, so earlier results no longer cover it", run=title)
        return _("but the parts or their history changed, so earlier results no longer cover it")
    match change.effect:
        case "added":
            return _("so it must be run")
        case "removed":
            return _("so it is no longer required")
        case "looser":
            return _("so a part that failed before may now pass")
        case "mixed" if change.covered:
            return _("so it may be weaker")
        case "mixed":
            return _("so it may be weaker, and earlier results no longer cover it")
        case "stricter":
            return _("so earlier results no longer cover it")
    if change.needs_reading:
        return _("earlier results cover the numbers, but the procedure changed: decide whether they still count")
    return _("so earlier results still cover it")


def _earlier(change: Change) -> Text:
    if not change.is_test or change.effect in ("added", "removed"):
        return _NOTHING
    if change.repeat:
        return _("Retest")
    return _("Review") if change.needs_reading or not change.covered else _("Still count")


def _standing(change: Change) -> Text:
    stopped = change.stopped_by(WEAKER)
    if not all(each.decisions for each in stopped):
        return _("Not accepted")
    return _("Accepted") if any(each.decisions for each in change.matters) else None


def _runs_to_repeat(spec: SpecChange, for_supplier: bool) -> Text:
    names: list[Text] = list(spec.runs_to_repeat)
    if for_supplier:
        runs = [spec.plan.runs[key] for key in spec.runs_to_repeat]
        names = [joined([f"{run.number}.", spec.plan.title_of(run)], " ") for run in runs]
    # With one run, its own line says so.
    return _("Runs to repeat: {runs}", runs=joined(names)) if names and len(spec.plan.runs) > 1 else None


def _derived_row(change: DerivedChange) -> _Row:
    return change.label, _shown(change.old), _shown(change.new), _percent(change.percent)


def _arrow(change: DerivedChange | None) -> Text:
    if change is None:
        return None
    return _("{old} → {new}", old=_shown(change.old), new=_shown(change.new))


def _shown(value: Text) -> Text:
    if isinstance(value, str):
        return value.replace("_", " ")
    return _NOTHING if value is None else value


def _percent(percent: float | None) -> str | None:
    if percent is None:
        return None
    if abs(percent) < _SLIGHT:
        return f"< {_SLIGHT} %"
    sign = "+" if percent > 0 else "−"
    return f"{sign}{figure(abs(percent), 3)} %"
